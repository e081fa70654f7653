"""A table whose cursor is on one cell."""

from bisect import bisect
from typing import ClassVar

from rich.segment import Segment
from textual.binding import Binding, BindingType

from examtable.tui.widgets.listing import Shown, Target
from examtable.tui.widgets.table import Table


class Grid(Table):
    """The first column is a heading, and a row with none continues the one above.

    Any other cell is `Shown`, and its order is the key of its target.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "across(-1)", show=False),
        Binding("right", "across(1)", show=False),
    ]
    column = 1

    @property
    def target(self) -> Target | None:
        row = self.rows[self.cursor] if self.rows else None
        cell = row.cells[self.column] if row else ""
        return (
            Target(row.target.kind, int(cell.order))
            if row and row.target and isinstance(cell, Shown)
            else None
        )

    def go_to(self, target: Target) -> None:
        for at, row in enumerate(self.rows):
            for column, cell in enumerate(row.cells):
                if isinstance(cell, Shown) and cell.order == target.key:
                    return self._clicked(at, column)
        return None

    def action_step(self, rows: int) -> None:
        headed = [at for at, row in enumerate(self.rows) if row.cells[0]]
        if headed:
            self._place(headed[max(0, min(bisect(headed, self.cursor) - 1 + rows, len(headed) - 1))])

    def action_across(self, columns: int) -> None:
        self._clicked(self.cursor, self.column + columns)

    def action_sort(self, column: int | None = None) -> None:
        """A grid keeps its order."""

    def _clicked(self, row: int, column: int) -> None:
        self.column = max(1, min(column, len(self.listing.headers) - 1))
        self._place(row)

    def _row(self, at: int) -> list[Segment]:
        segments, after = [], " " * (self._layout()[1] - 1)
        for column, text in enumerate(self._cells(self.rows[at].cells)):
            if column == self.column and self.rows[at].target == self.rows[self.cursor].target:
                segments.append(
                    Segment(f"{'>' if at == self.cursor else ' '}{text}{after}", self._style("cursor"))
                )
            elif not self.rows[at].cells[0]:
                segments.append(Segment(f" {text}{after}", self._style("quiet")))
            else:
                segments.append(
                    Segment(
                        f" {text}{after}",
                        self._style("bad" if "!" in text else "warn" if "*" in text else ""),
                    )
                )
        return segments
