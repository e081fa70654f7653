"""Users' text on a terminal, and the names of new files. It imports nothing heavy."""

import os
import re
from itertools import count
from pathlib import Path

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Replace control characters, so that users' text cannot send commands to the terminal."""
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", text)


def unused_name(name: str | Path) -> Path:
    """A default output never replaces a file: timetable.xlsx, then timetable-2.xlsx."""
    path = Path(name)
    names = (path if number == 1 else path.with_stem(f"{path.stem}-{number}") for number in count(1))
    return next(path for path in names if not path.exists())


def typed_path(typed: str) -> Path:
    """A path that a user typed, with ~ expanded. `Path.expanduser` would raise for ~old.xlsx."""
    return Path(os.path.expanduser(typed))  # noqa: PTH111
