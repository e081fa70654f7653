"""How kernels are compiled and cached.

Kernels are compiled without numba's reference counting, so they cannot allocate: scratch space is part
of the `Struct` that holds their state.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

from solvers.common.cache import KernelCache
from solvers.common.clock import CLOCK
from solvers.common.progress import Listener, Progress

Function = TypeVar("Function", bound=Callable[..., Any])

OPTIONS = {"error_model": "numpy", "_nrt": False}
STEP_OPTIONS = {**OPTIONS, "forceinline": True}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL, and is cached where a folder is writable."""
    compiled = numba.njit(nogil=True, no_cfunc_wrapper=True, **OPTIONS)(function)
    compiled._cache = KernelCache(function)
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
