"""A timetable's workbook while it is open in a review."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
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

    @cached_property
    def _indexes(self) -> list[Index]:
        return [Index(self.result.term.problem)]

    def previewer(self, result: ScoredTimetable | None = None) -> Editor:
        result, (index,) = result or self.result, self._indexes
        if index.term is not result.term.problem:
            self._indexes[0] = index = Index(result.term.problem)
        return Editor(index, result.timetable)
