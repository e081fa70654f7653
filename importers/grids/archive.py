"""Refuses a workbook that would unpack to too much."""

import zipfile
from collections import deque
from collections.abc import Iterator
from copy import copy

from importers import limits

_CHUNK = 1 << 22
"""Bytes unpacked at a time."""
_DEFLATES_AT_MOST = 1100
"""A bound on how many times larger an entry becomes when it is unpacked."""
_SHARED_MEGABYTES = 256  # in a part that is not a sheet's cells, such as its texts


def check_unpacked_size(archive: zipfile.ZipFile, file: str) -> None:
    """zipfile stops at an entry's stated size, but calamine does not, so a large entry is measured."""
    room = limits.UNPACKED_MEGABYTES << 20
    if sum(entry.file_size for entry in archive.infolist()) > room:
        raise limits.too_large(file, " once unpacked", limits.UNPACKED_MEGABYTES)
    for entry in archive.infolist():
        is_sheet = entry.filename.startswith("xl/worksheets/sheet")
        most = limits.UNPACKED_MEGABYTES if is_sheet or entry.filename == "content.xml" else _SHARED_MEGABYTES
        if entry.file_size > most << 20:
            raise limits.too_large(file, f" once its {entry.filename} is unpacked", most)
        if entry.compress_size * _DEFLATES_AT_MOST > _SHARED_MEGABYTES << 20 and not (
            is_sheet and entry.filename.endswith(".xml")
        ):
            deque(chunks_of(archive, entry), 0)  # A sheet is measured when it is read.


def chunks_of(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> Iterator[bytes]:
    """An entry's content, piece by piece. One that is longer than its stated size is refused as damaged."""
    unbounded, left = copy(entry), entry.file_size
    unbounded.file_size = 1 << 62
    with archive.open(unbounded) as part:
        while chunk := part.read(_CHUNK):
            if (left := left - len(chunk)) < 0:
                raise zipfile.BadZipFile(entry.filename)
            yield chunk
