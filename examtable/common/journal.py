"""Unsaved edits, kept in the user's own folder so that they outlive a crash. They name no student."""

import hashlib
import json
import os
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import platformdirs

from examtable.output.files import write_atomically
from importers.errors import InputError
from importers.grids import Cell

Rows = list[list[Cell]]
"""A header, and then the rows under it."""


@dataclass(frozen=True)
class Unsaved:
    workbook: Path
    when: datetime
    stamp: str
    """The SHA-256 digest of the workbook as it was when the edits were made."""
    rules: Rows
    timetable: Rows


def _folder() -> Path:
    return Path(os.environ.get("EXAMTABLE_STATE_DIR") or platformdirs.user_state_dir("examtable")) / "unsaved"


def _file(workbook: Path) -> Path:
    return _folder() / f"{hashlib.sha256(os.fsencode(workbook.resolve())).hexdigest()[:20]}.json"


def keep(workbook: Path, stamp: str, rules: Rows, timetable: Rows) -> bool:
    """Record a workbook's unsaved edits. Returns whether they could be written."""
    content = {"workbook": str(workbook.resolve()), "stamp": stamp, "rules": rules, "timetable": timetable}
    try:
        _folder().mkdir(parents=True, exist_ok=True)
        write_atomically(_file(workbook), json.dumps(content, default=str).encode())
    except (OSError, InputError, RuntimeError):  # The last is for a user with no home.
        return False
    return True


def forget(workbook: Path) -> None:
    with suppress(OSError, RuntimeError):
        _file(workbook).unlink()


def unsaved(workbook: Path | None = None) -> list[Unsaved]:
    """The unsaved edits of one workbook, or of every workbook that still exists; the latest first."""
    found, files = [], []
    with suppress(RuntimeError):
        files = [_file(workbook)] if workbook else list(_folder().glob("*.json"))
    for file in files:
        with suppress(OSError, ValueError, KeyError, TypeError):
            content, when = json.loads(file.read_bytes()), datetime.fromtimestamp(file.stat().st_mtime)
            if (path := Path(content["workbook"])).exists():
                found.append(Unsaved(path, when, content["stamp"], content["rules"], content["timetable"]))
    return sorted(found, key=lambda each: each.when, reverse=True)
