"""Keeps compiled kernels on disk. Whatever goes wrong here, a kernel is just compiled again.

numba's own cache would not do. Its key misses edits to the steps that a kernel calls. Two first runs at once
can file one signature's code under another's number. And it raises on a full disk, or a damaged file.
"""

import hashlib
import os
import pickle
import re
import secrets
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from platformdirs import user_cache_path

_SOLVERS = Path(__file__).parents[1]
_KEEP_SECONDS = 60 * 24 * 3600


@cache
def _folder(package: str) -> Path | None:
    """Named after all the source behind a package's kernels, and what compiles it. None with no home."""
    versions = numba.__version__, llvmlite.__version__, sys.implementation.cache_tag, numba.config.BOUNDSCHECK
    digest = hashlib.sha256(repr(versions).encode())
    for name in ("common", package):
        for path in sorted((_SOLVERS / name).rglob("*.py")):
            digest.update(path.read_bytes())
    try:
        root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("examtable", appauthor=False))
    except RuntimeError:
        return None
    return root / f"{package}-{digest.hexdigest()[:16]}"


class KernelCache(NullCache):  # type: ignore[misc]
    """A file for each signature and processor, which begins with a digest of the rest."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._package, self._name = (
            function.__module__.split(".")[1],
            f"{function.__module__}.{function.__qualname__}",
        )
        self._folder = _folder(self._package)  # Now, while the source on disk is what was imported.

    def _path(self, signature: Any, context: Any) -> Path | None:
        key = repr((self._name, signature, context.codegen().magic_tuple()))
        return self._folder and self._folder / hashlib.sha256(key.encode()).hexdigest()[:32]

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        with suppress(OSError):
            content = path.read_bytes() if (path := self._path(signature, context)) else b""
            if content[:32] == hashlib.sha256(content[32:]).digest():
                return CompileResult._rebuild(context, *pickle.loads(content[32:]))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals or not (
            path := self._path(signature, compiled.target_context)
        ):
            return
        content = dumps(compiled._reduce())
        draft = path.with_suffix(f".{secrets.token_hex(4)}")
        with suppress(OSError):
            if not path.parent.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                self._remove_old(path.parent.parent)
            draft.write_bytes(hashlib.sha256(content).digest() + content)
            draft.replace(path)
        with suppress(OSError):
            draft.unlink()

    def _remove_old(self, root: Path) -> None:
        """Folders of earlier releases. A recent one may belong to another environment."""
        for folder in root.iterdir():
            is_ours = re.fullmatch(rf"{self._package}-[0-9a-f]{{16}}", folder.name)
            if is_ours and folder.stat().st_mtime < time.time() - _KEEP_SECONDS:
                shutil.rmtree(folder, ignore_errors=True)
