"""What `Review` and `PlanReview` have in common."""

from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from examtable.common.document import Document
from examtable.common.facade import Facade

Opened = TypeVar("Opened", bound=Document[Any])


class BaseReview(Facade[Opened]):
    """An open workbook, with undo, saving and recovery after a crash."""

    @property
    def path(self) -> Path:
        """The workbook that `save` writes."""
        return self._inside.path

    @property
    def protected(self) -> bool:
        """Whether the last edit could be kept where a crash would not lose it."""
        return self._inside.protected

    @property
    def modified(self) -> bool:
        return self._inside.modified

    def undo(self) -> str | None:
        """Take back the last edit. Returns its description, or None if there is nothing to undo."""
        return self._inside.undo()

    def redo(self) -> str | None:
        return self._inside.redo()

    def unsaved_edits(self) -> str | None:
        """A sentence about any edits that an earlier review of this workbook left unsaved."""
        return self._inside.unsaved_edits()

    def recover(self) -> None:
        """Bring those edits back, as one step that can be undone."""
        self._inside.recover()

    def discard(self) -> None:
        """Do not offer the unsaved edits again."""
        self._inside.discard()

    def save(self, path: str | PathLike[str] | None = None, *, overwrite: bool = False) -> None:
        """Write the workbook, or continue under another name.

        Unless `overwrite`, another file, or this one if it has changed on disk, raises `InputError`.
        """
        self._inside.save(path, overwrite=overwrite)
