"""An open workbook: its history of edits, and saving without loss."""

import hashlib
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from examtable import files
from examtable.api import journal
from examtable.api.edits import rebuilt, rule_rows, timetable_rows
from examtable.api.result import Result
from examtable.api.saving import check_output, save
from examtable.api.solving import check
from examtable.api.term import read_term
from examtable.seating import kept_by, with_kept
from importers.errors import InputError


class _Step(NamedTuple):
    result: Result
    label: str


def _stamp(path: Path) -> str:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return ""


class Document:
    def __init__(self, workbook: str | PathLike[str]) -> None:
        self.path = Path(workbook)
        self._stamp = _stamp(self.path)
        self._saved = check(read_term(self.path))
        self._kept = self._saved.term._kept
        self._done, self._undone = [_Step(self._saved, "")], list[_Step]()
        self.protected = True
        """Whether the last edit could be kept where a crash would not lose it."""

    @property
    def result(self) -> Result:
        """The timetable as it now stands."""
        return self._done[-1].result

    @property
    def modified(self) -> bool:
        return self.result is not self._saved

    def _record(self, result: Result, label: str) -> str:
        before = self._done[-1]
        self._done.append(_Step(result, label))
        self._undone.clear()
        self._left(before.result)
        return label

    def undo(self) -> str | None:
        """Returns what was undone, if anything."""
        if len(self._done) == 1:
            return None
        self._undone.append(step := self._done.pop())
        self._left(step.result)
        return step.label

    def redo(self) -> str | None:
        if not self._undone:
            return None
        self._done.append(step := self._undone.pop())
        self._left(self._done[-2].result)
        return step.label

    def _left(self, result: Result) -> None:
        result._forget_reports()
        self._write_journal()

    def _write_journal(self) -> None:
        if self.modified:
            tables = rule_rows(self.result), timetable_rows(self.result)
            self.protected = journal.keep(self.path, self._stamp, *tables)
        else:
            journal.forget(self.path)

    def unsaved_edits(self) -> str | None:
        """A sentence about any edits that an earlier review of this workbook left unsaved."""
        for found in journal.unsaved(self.path):
            since = " The workbook has been changed since." * (found.stamp != self._stamp)
            return f"{self.path.name} has edits from {found.when:%d %B, %H:%M} that were never saved.{since}"
        return None

    def recover(self) -> None:
        """Bring those edits back, as one step that can be undone."""
        for found in journal.unsaved(self.path):
            self._record(rebuilt(self.result, found.rules, found.timetable), "Recovered the unsaved edits")

    def discard(self) -> None:
        """Do not offer the unsaved edits again."""
        journal.forget(self.path)

    def save(self, path: str | PathLike[str] | None = None, *, overwrite: bool = False) -> None:
        """Write the workbook, or continue under another name.

        Unless `overwrite`, another file, or this one if it has changed on disk, raises `InputError`.
        """
        target, result = Path(path or self.path), self.result
        self._kept = kept_by(self._write(result, target, overwrite))
        journal.forget(self.path)
        self.path, self._stamp, self._saved = target, _stamp(target), result
        self._write_journal()

    @property
    def seated(self) -> Result:
        """`result`, with the seats as they were last saved: the one to give to `examtable.export`."""
        return with_kept(self.result, self._kept)

    def _write(self, result: Result, path: Path, overwrite: bool) -> Result:
        """The user's own sheets come from the open workbook as it now is on disk."""
        opened = self.path if self.path.exists() else None
        term = replace(result.term, _found=replace(result.term._found, workbook=opened, files=[]))
        check_output(term, path, (".xlsx",))
        self._refuse_loss(path, overwrite)
        save(written := with_kept(replace(result, term=term), self._kept), path)
        return written

    def _refuse_loss(self, path: Path, overwrite: bool) -> None:
        if any(path.with_name(name).exists() for name in (f"~${path.name}", f".~lock.{path.name}#")):
            raise InputError(
                path.name, "it is open in a spreadsheet program.", "Close it, or use another name."
            )
        if overwrite or not path.exists():
            return
        if not files.same_file(path, self.path):
            raise InputError(path.name, "this file already exists.", "Use another name.")
        if _stamp(path) != self._stamp:
            raise InputError(path.name, "it has changed on disk since it was opened.", "Use another name.")
