"""An open workbook: its history of edits, and saving without loss."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Generic, NamedTuple, Protocol, TypeVar

from examtable.common import journal
from examtable.common.journal import Rows
from examtable.output import files
from importers.errors import InputError


class Scored(Protocol):
    """A timetable or a plan."""

    def forget_reports(self) -> None: ...


State = TypeVar("State", bound=Scored)


class _Step(NamedTuple, Generic[State]):
    result: State
    label: str


def _digest_of(path: Path) -> str:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return ""


class Document(ABC, Generic[State]):
    def __init__(self, workbook: str | PathLike[str]) -> None:
        self.path = Path(workbook)
        self._stamp = _digest_of(self.path)
        self._saved: State = self._open()
        self._done: list[_Step[State]] = [_Step(self._saved, "")]
        self._undone: list[_Step[State]] = []
        self.protected = True
        """Whether the last edit could be kept where a crash would not lose it."""

    @abstractmethod
    def _open(self) -> State: ...

    @abstractmethod
    def _as_rows(self) -> tuple[Rows, Rows]:
        """The two tables that edits can change, for the journal: rules or locks, and timetable or plan."""

    @abstractmethod
    def _from_rows(self, rules: Rows, solution: Rows) -> State: ...

    @abstractmethod
    def _write(self, path: Path, opened: Path | None, refuse_loss: Callable[[], None]) -> None:
        """Save to `path`, with the user's own sheets from the `opened` workbook as it is on disk.

        Call `refuse_loss` just before writing. It raises if that would overwrite someone's changes.
        """

    @property
    def result(self) -> State:
        """The timetable or plan as it now stands."""
        return self._done[-1].result

    @property
    def modified(self) -> bool:
        return self.result is not self._saved

    def record(self, result: State, label: str) -> str:
        before = self._done[-1]
        self._done.append(_Step(result, label))
        self._undone.clear()
        self._after_leaving(before.result)
        return label

    def undo(self) -> str | None:
        """Take back the last edit. Returns its description, or None if there is nothing to undo."""
        if len(self._done) == 1:
            return None
        self._undone.append(step := self._done.pop())
        self._after_leaving(step.result)
        return step.label

    def redo(self) -> str | None:
        if not self._undone:
            return None
        self._done.append(step := self._undone.pop())
        self._after_leaving(self._done[-2].result)
        return step.label

    def _after_leaving(self, result: State) -> None:
        result.forget_reports()
        self._write_journal()

    def _write_journal(self) -> None:
        if self.modified:
            self.protected = journal.keep(self.path, self._stamp, *self._as_rows())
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
            self.record(self._from_rows(found.rules, found.timetable), "Recovered the unsaved edits")

    def discard(self) -> None:
        """Do not offer the unsaved edits again."""
        journal.forget(self.path)

    def save(self, path: str | PathLike[str] | None = None, *, overwrite: bool = False) -> None:
        """Write the workbook, or continue under another name.

        Unless `overwrite`, another file, or this one if it has changed on disk, raises `InputError`.
        """
        target, result = Path(path or self.path), self.result
        self._write(
            target, self.path if self.path.exists() else None, lambda: self._refuse_loss(target, overwrite)
        )
        journal.forget(self.path)
        self.path, self._stamp, self._saved = target, _digest_of(target), result
        self._write_journal()

    def _refuse_loss(self, path: Path, overwrite: bool) -> None:
        if overwrite or not path.exists():
            return
        if not files.same_file(path, self.path):
            raise InputError(path.name, "this file already exists.", "Use another name.")
        if _digest_of(path) != self._stamp:
            raise InputError(path.name, "it has changed on disk since it was opened.", "Use another name.")
