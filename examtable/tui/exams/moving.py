"""Dialogs that show what a change of period or rooms would do, before it is made."""

from functools import partial
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Button
from textual.worker import get_current_worker

from examtable import Move, Review
from examtable.tui.exams.findings import EFFECT_HEADERS, Findings, effect_cells, effect_tone, effect_words
from examtable.tui.widgets.browser import Search
from examtable.tui.widgets.dialogs import Dialog, Words
from examtable.tui.widgets.listing import Listing, Row, Target
from examtable.tui.widgets.table import Table
from solvers.common.words import count, listing
from solvers.timetabling.editing.rooms import suitable

_PAUSE = 0.2
"""Seconds that the cursor must rest on a blocked period before a chain of moves is sought."""


class MoveExam(Dialog[Move]):
    """Enter on a blocked period takes the chain that frees it. Only a button makes a clash."""

    def __init__(self, review: Review, found: Findings, exam: int, period: int | None = None) -> None:
        title = f"Move {found.code(exam)} ({count(found.term.sizes[exam], 'student')})"
        super().__init__(title, ["Move (Enter)", "Move it alone, even so"], large=True)
        self._review, self._code, self._now = review, found.code(exam), found.editor.timetable.periods[exam]
        self._options, self._chains = review.options(self._code), dict[int, Move | None]()
        rows = []
        for at, move in enumerate(self._options):
            state = "clashes" if move.blockers else "broken" if move.faults else "free"
            state = "now" if at == self._now else state if move.effect.harmless else "blocked"
            cells = found.times[at], state, *effect_cells(move.effect)
            rows.append(Row(cells, Target("period", at), effect_tone(move.effect)))
        self._table, self._words = (
            Table(Listing(("Period", "", *EFFECT_HEADERS), rows)),
            Words(" ", "outcome"),
        )
        self._first = period if period is not None else self._now

    def body(self) -> ComposeResult:
        yield Words("+ is more, - is fewer. Seats: students with none. In a row: back to back.", "quiet")
        yield from (self._table, self._words)

    def on_mount(self) -> None:
        self._table.go_to(Target("period", self._first))

    @property
    def _period(self) -> int:
        target = self._table.target
        assert target and isinstance(target.key, int)
        return target.key

    @on(Table.Highlighted)
    def _explain(self) -> None:
        period, move = self._period, self._options[self._period]
        self.query_one("#answer-1", Button).display = not move.effect.harmless
        chain = None if move.effect.harmless else self._chains.get(period)
        usual = self.query_one("#answer-0", Button)
        usual.label = f"Move {count(len(chain.steps), 'exam')} (Enter)" if chain else "Move (Enter)"
        usual.disabled = period == self._now or not (chain or move.effect.harmless)
        usual.refresh(layout=True)
        clashes = listing((f"{code} ({students:,})" for code, students in move.blockers.items()), 6)
        lines = [f"Clashes with {clashes}."] * bool(clashes) + list(move.faults[:2])
        if period == self._now:
            lines.insert(0, "It is here now. Choose another period with the arrow keys.")
        elif move.effect.harmless:
            lines += [f"{move.steps[0]}.", effect_words(move.effect)]
        elif period not in self._chains:
            lines.append("Looking for moves that would free this period…")
            self.run_worker(partial(self._find_chain, period), thread=True, exclusive=True)
        elif chain:
            lines.append(f"Enter frees it by also moving {'; '.join(chain.steps[1:])}.")
            lines.append(f"In all: {effect_words(chain.effect)}")
        else:
            lines.append(
                "No short chain of moves was found that frees it. You can move it alone, lock it (l), "
                "and let Improve (i) fix what is broken."
            )
        self._words.say("\n".join(lines))

    def _find_chain(self, period: int) -> None:
        if not get_current_worker().cancelled_event.wait(_PAUSE):
            self._chains[period] = self._review.chain(self._code, period + 1)
            self.post_message(Table.Highlighted(self._table))

    @on(Table.Opened)
    def _opened(self, event: Table.Opened) -> None:
        event.stop()
        self.answer(0)

    def answer(self, button: int) -> None:
        move = self._options[self._period]
        chosen = move if button or move.effect.harmless else self._chains.get(self._period)
        if chosen and self._period != self._now:
            self.dismiss(chosen)


class ChangeRooms(Dialog[Move]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("space", "toggle_room", show=False)]

    def __init__(self, review: Review, found: Findings, exam: int, period: int) -> None:
        size = count(found.term.sizes[exam], "student")
        title = f"Rooms for {found.code(exam)} ({size}), {found.when(exam).text}"
        super().__init__(title, ["Use these rooms"], large=True)
        self._review, self._found, self._exam = review, found, exam
        self._chosen, self._free = found.editor.timetable.rooms(exam), found.editor.free_seats(exam, period)
        self._order = sorted(range(len(self._free)), key=lambda at: (at not in self._chosen, -self._free[at]))
        self._table, self._words = Table(), Words(" ", "outcome")

    def body(self) -> ComposeResult:
        yield Words("Space or a double click ticks a room. Then press Tab and Enter.", "quiet")
        yield from (Search(self._table, "Type to search"), self._table, self._words)

    def on_mount(self) -> None:
        self._table.focus()
        self._update()

    def _move(self) -> Move:
        names = [self._found.term.rooms[room].name for room in self._chosen]
        return self._review.rooms(self._found.code(self._exam), names)

    def _update(self) -> None:
        rows, allowed = [], set(suitable(self._found.editor.index, self._exam))
        for at in self._order:
            room = self._found.term.rooms[at]
            note = "reserved" if room.reserved else "" if at in allowed else "against a rule"
            cells = (
                "[x]" if at in self._chosen else "[ ]",
                room.name,
                room.site,
                room.building,
                self._free[at],
                room.seats,
                note,
            )
            rows.append(Row(cells, Target("room", at), "" if self._free[at] and not note else "quiet"))
        self._table.show(
            Listing(("Use", "Room", "Site", "Building", "Free", "Seats", ""), rows).without_blank_columns()
        )
        move = self._move()
        self._words.say(f"{move.steps[0]}.\n{effect_words(move.effect)}")

    @on(Table.Opened)
    def _opened(self, event: Table.Opened) -> None:
        event.stop()
        self.action_toggle_room()

    def action_toggle_room(self) -> None:
        if (target := self._table.target) and isinstance(room := target.key, int):
            self._chosen = [at for at in self._chosen if at != room] + [room] * (room not in self._chosen)
            self._update()

    def answer(self, button: int) -> None:
        self.dismiss(self._move())
