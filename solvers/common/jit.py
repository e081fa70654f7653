"""How kernels are compiled and cached.

Kernels are compiled without numba's reference counting, so they cannot allocate: scratch space is part
of the `Struct` that holds their state.
"""

import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable
from platformdirs import user_cache_path

from solvers.common.clock import CLOCK
from solvers.common.progress import Listener, Progress

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"error_model": "numpy", "_nrt": False}
STEP_OPTIONS = {**OPTIONS, "forceinline": True}

_SOLVERS = Path(__file__).parents[1]


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached where a folder is writable."""
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **OPTIONS)(function)
    folder = _cache_folder(Path(inspect.getfile(function)).relative_to(_SOLVERS).parts[0])
    if folder:
        usual, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = usual
    return cast(Function, compiled)


def step(function: Function) -> Function:
    """Compile a function that only kernels call, into each of them."""
    return cast(Function, register_jitable(**STEP_OPTIONS)(function))


def routine(function: Function) -> Function:
    """Like `step`, but compiled once and called: for one that is large, or used in several places."""
    return cast(Function, register_jitable(**OPTIONS, no_cpython_wrapper=True)(function))


def stage(function: Function) -> Function:
    """Like `step`, for a large one that is called from one place. Its code is pasted in before compilation.

    Any other function is optimized by itself and again in each caller, so layers multiply the time.
    """
    return cast(Function, numba.njit(**OPTIONS, inline="always")(function))


@cache
def _cache_folder(package: str) -> Path | None:
    """A folder named after all the source behind a package's kernels.

    numba's own key covers only the file that defines a kernel, and misses edits to the steps it calls.
    """
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for name in ("common", package):
        for path in sorted((_SOLVERS / name).rglob("*.py")):
            digest.update(path.read_bytes())
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("examtable", appauthor=False))
    folder = root / f"{package}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


class _CompileWatch(event.Listener):  # type: ignore[misc]
    """Stops the search clock during compilation. numba holds one lock throughout, so calls nest."""

    def __init__(self) -> None:
        self.depth = 0
        self.untold: list[Listener] = []

    def on_start(self, _: object) -> None:
        self.depth += 1
        if self.depth == 1:
            CLOCK.pause()
            while self.untold:
                self.untold.pop()(Progress("compiling"))

    def on_end(self, _: object) -> None:
        self.depth -= 1
        if self.depth == 0:
            CLOCK.resume()


_WATCH = _CompileWatch()
event.register("numba:compile", _WATCH)


@contextmanager
def announcing_compilation(listener: Listener) -> Iterator[None]:
    """Tell the listener, once, if a kernel has to be compiled within the block."""
    _WATCH.untold.append(listener)
    try:
        yield
    finally:
        if listener in _WATCH.untold:
            _WATCH.untold.remove(listener)
