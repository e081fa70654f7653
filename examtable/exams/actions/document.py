"""A timetable's workbook while it is open in a review."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from examtable.common.document import Document
from examtable.common.facade import inside
from examtable.common.journal import Rows
from examtable.exams.actions import edits
from examtable.exams.actions.checking import check
from examtable.exams.actions.reading import read_term
from examtable.exams.actions.saving import check_timetable_path, save_timetable
from examtable.exams.values.scored import ScoredTimetable
from solvers.timetabling.editing.editor import Editor
from solvers.timetabling.editing.index import Index


class TimetableDocument(Document[ScoredTimetable]):
    """The inside of a `Review`."""

    _editor: Editor | None = None

    def _open(self) -> ScoredTimetable:
        opened = inside(check(read_term(self.path)))
        self._kept = opened.term.kept
        return opened

    def _as_rows(self) -> tuple[Rows, Rows]:
        return edits.rule_rows(self.result), edits.timetable_rows(self.result)

    def _from_rows(self, rules: Rows, solution: Rows) -> ScoredTimetable:
        return edits.rebuilt(self.result, rules, solution)

    def _write(self, path: Path, opened: Path | None, refuse_loss: Callable[[], None]) -> None:
        result = self.result
        term = replace(result.term, found=replace(result.term.found, workbook=opened, files=[]))
        check_timetable_path(term, path, (".xlsx",))
        refuse_loss()
        save_timetable(written := replace(result, term=term).with_kept(self._kept), path)
        self._kept = written.to_keep()

    @property
    def seated(self) -> ScoredTimetable:
        """`result`, with the seats as they were last saved: the one to give to `examtable.export`."""
        return self.result.with_kept(self._kept)

    def previewer(self, result: ScoredTimetable | None = None) -> Editor:
        """The last one is used again where it can be, as its tables are slow to make."""
        result, editor = result or self.result, self._editor
        index = (
            editor.index
            if editor and editor.index.term is result.term.problem
            else Index(result.term.problem)
        )
        if editor is None or editor.index is not index or editor.timetable is not result.timetable:
            editor = self._editor = Editor(index, result.timetable)
        return editor
