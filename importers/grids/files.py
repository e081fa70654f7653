"""Reads a file's bytes, within the limit on its size."""

import gzip
import os
import zlib
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import IO

from importers import limits
from importers.errors import InputError, did_you_mean

_GZIP = b"\x1f\x8b"
"""The first bytes of a gzipped file."""


def read_bytes(path: Path) -> bytes:
    """A file's content, unpacked if it is gzipped. A missing or oversized file is an `InputError`."""
    try:
        with path.open("rb") as file:
            if os.fstat(file.fileno()).st_size > limits.FILE_MEGABYTES << 20:
                raise limits.too_large(str(path), "", limits.FILE_MEGABYTES)
            content = file.read() if path.is_file() else b"".join(_megabytes(file, str(path), ""))
    except FileNotFoundError:
        siblings = [entry.name for entry in path.parent.glob("*")]
        remedy = did_you_mean(path.name, siblings) + "Check the name and the folder."
        raise InputError(str(path), "there is no such file.", remedy) from None
    except OSError as error:
        problem = "this is a folder." if path.is_dir() else f"it cannot be read ({error.strerror})."
        raise InputError(str(path), problem, "Name a file that you can open.") from None
    return _unpacked(content, str(path)) if content.startswith(_GZIP) else content


def _megabytes(stream: IO[bytes] | gzip.GzipFile, file: str, how: str) -> Iterator[bytes]:
    for number, chunk in enumerate(iter(lambda: stream.read(1 << 20), b"")):
        if number >= limits.FILE_MEGABYTES:
            raise limits.too_large(file, how, limits.FILE_MEGABYTES)
        yield chunk


def _unpacked(content: bytes, file: str) -> bytes:
    """A gzipped file's content. It is measured first, so that too large a one never fills the memory."""
    try:
        with gzip.GzipFile(fileobj=BytesIO(content)) as packed:
            size = sum(map(len, _megabytes(packed, file, " once unpacked")))
            packed.rewind()
            return packed.read(size)
    except (OSError, EOFError, zlib.error):
        raise InputError(file, "this gzip file is damaged or half copied.", "Copy it again.") from None
