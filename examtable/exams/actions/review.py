"""Edits a saved timetable by hand."""

from __future__ import annotations

import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from os import PathLike
from typing import Literal, NamedTuple

from examtable.common.facade import Facade, inside
from examtable.common.journal import Rows
from examtable.common.review import BaseReview
from examtable.common.search import Search
from examtable.exams.actions import edits
from examtable.exams.actions.document import TimetableDocument
from examtable.exams.actions.solving import search_onward, search_timetable
from examtable.exams.public import Result
from examtable.exams.values.scored import ScoredTimetable
from importers.errors import InputError, did_you_mean, quoted
from importers.grids import Cell
from importers.tables.values import BadValue, key, number
from solvers.common.progress import Listener
from solvers.common.words import count, listing
from solvers.timetabling.editing.chain import shortest_chain
from solvers.timetabling.editing.effect import Effect, Placement
from solvers.timetabling.term import Term
from solvers.timetabling.words import day_and_time


class PlannedMove(NamedTuple):
    """The inside of a `Move`: where exams would go, and the timetable that this was worked out for."""

    placements: tuple[Placement, ...]
    start: ScoredTimetable


@dataclass(frozen=True)
class Move(Facade[PlannedMove]):
    """One or more exams going elsewhere, and what that would do. `Review.apply` makes it."""

    steps: tuple[str, ...]
    """A sentence for each exam."""
    effect: Effect
    """The rise in `clashes`, `broken`, `unseated`, `cost` and the three `students_` figures of a result."""
    blockers: Mapping[str, int] = field(default_factory=dict)
    """The exams that it would clash with, and for how many students."""
    faults: tuple[str, ...] = ()
    """What else it would break."""
    _inside: PlannedMove = field(repr=False, kw_only=True)


class Review(BaseReview[TimetableDocument]):
    """A workbook that `solve` wrote, with undo. Exams and rooms go by name, and periods count from 1.

    Each edit returns a sentence that says what it did. Nothing is written to the workbook until `save`.
    """

    def __init__(self, workbook: str | PathLike[str]) -> None:
        self._inside = TimetableDocument(workbook)

    @property
    def _now(self) -> ScoredTimetable:
        return self._inside.result

    @property
    def result(self) -> Result:
        """The timetable as it now stands."""
        return Result(self._now)

    @property
    def seated(self) -> Result:
        """`result`, with the seats as they were last saved: the one to give to `examtable.export`."""
        return Result(self._inside.seated)

    def _exam(self, code: str) -> int:
        codes = self._now.term.exams
        return codes.index(code) if code in codes else _position(code, codes, "exam")

    def _period(self, period: int) -> int:
        if not 1 <= period <= (last := len(self._now.term.problem.periods)):
            raise InputError("period", f"there is no period {period}.", f"Give 1 to {last}.")
        return period - 1

    def _move(
        self, result: ScoredTimetable, placements: Sequence[Placement], effect: Effect | None = None
    ) -> Move:
        steps = tuple(_step(result.term.problem, placement) for placement in placements)
        effect = effect or self._inside.previewer(result).effect_of(placements)
        return Move(steps, effect, _inside=PlannedMove(tuple(placements), result))

    def options(self, exam: str) -> list[Move]:
        """A move to each period, with rooms that are free then.

        Its later sittings move with it. Its alternative sittings stay where they are.
        """
        result, chosen = self._now, self._exam(exam)
        codes = result.term.exams
        return [
            replace(
                self._move(result, [each.placement], each.effect),
                blockers={codes[other]: students for other, students in each.clashing.items()},
                faults=each.faults,
            )
            for each in self._inside.previewer(result).options(chosen)
        ]

    def chain(self, exam: str, period: int) -> Move | None:
        """The fewest moves found that put an exam in a period and add no fault; None if none is found."""
        result = self._now
        found = shortest_chain(self._inside.previewer(result), self._exam(exam), self._period(period))
        return self._move(result, found) if found else None

    def swap(self, first: str, second: str) -> Move:
        a, b = self._exam(first), self._exam(second)
        p, q = self._placed(a).period, self._placed(b).period
        return self._move(self._now, self._inside.previewer().arranged({a: q, b: p}))

    def rooms(self, exam: str, rooms: Sequence[str]) -> Move:
        """The exam in these rooms, which each of its sittings fills in order.

        Students who are seated apart keep their rooms, or are given others that suit them.
        """
        now, editor = self._placed(self._exam(exam)), self._inside.previewer()
        if (own := editor.index.term.exams[now.exam]).mode != "in person":
            remedy = "To give it rooms, change its mode in the exams sheet."
            raise InputError(own.code, f"it is {own.mode}, so it has no rooms.", remedy)
        names = [room.name for room in editor.index.term.rooms]
        numbers = list(dict.fromkeys(_position(room, names, "room") for room in rooms))
        return self._move(self._now, [editor.with_rooms(now.exam, now.period, numbers)])

    def _placed(self, exam: int) -> Placement:
        if (now := self._inside.previewer().current(exam)) is None:
            raise InputError(self._now.term.exams[exam], "it has no period.", "Move it to one first.")
        return now

    def apply(self, move: Move) -> str:
        if inside(move).start is not self._now:
            raise InputError(
                "move", "the timetable has changed since it was worked out.", "Ask for it again."
            )
        timetable, index = self._now.timetable, self._inside.previewer().index
        for exam, period, bookings, later in inside(move).placements:
            lock = index.lock(exam)
            other_rooms = {each.room for each in bookings if not each.apart} - set(timetable.rooms(exam))
            if lock.period not in (None, period) or (lock.bookings and other_rooms):
                raise InputError(index.term.exams[exam].code, "it is locked.", "Unlock it first.")
            timetable = timetable.with_exam(exam, period, bookings, later)
        return self._inside.record(
            ScoredTimetable(self._now.term, timetable), f"Moved {listing(move.steps, 4)}"
        )

    def lock(self, exam: str, what: Literal["period", "rooms", "both"] | None = "both") -> str:
        """Lock the exam's period, its rooms or both, so that no search changes them. None unlocks it."""
        chosen = self._exam(exam)
        if what:
            self._placed(chosen)
        result = edits.with_lock(self._now, chosen, what in ("period", "both"), what in ("rooms", "both"))
        held = "period and rooms" if what == "both" else what
        return self._inside.record(result, f"Locked the {held} of {exam}" if what else f"Unlocked {exam}")

    @property
    def rules(self) -> list[tuple[Cell, ...]]:
        """The rows of the rules table: rule, applies_to, value and weight."""
        return [tuple(row[:4]) for row in edits.rule_rows(self._now)[1:]]

    def set_rule(
        self,
        rule: str,
        applies_to: str = "",
        value: str = "",
        weight: float | str = "",
        *,
        row: int | None = None,
    ) -> str:
        """Add a rule, or replace the one at that position of `rules`. A blank weight makes it hard."""
        header, *rows = edits.rule_rows(self._now)
        with suppress(BadValue):
            weight = weight and number(weight)
        own: list[Cell] = [rule, applies_to, value, weight]
        if row is None:
            rows.append(own)
        else:
            rows[row][:4] = own
        words = " ".join(filter(None, [applies_to, rule, value]))
        return self._with_rules([header, *rows], f"{'Added' if row is None else 'Changed'} the rule: {words}")

    def remove_rule(self, row: int) -> str:
        header, *rows = edits.rule_rows(self._now)
        removed = rows.pop(row)
        return self._with_rules([header, *rows], f"Removed the rule {quoted(removed[0])}")

    def _with_rules(self, rows: Rows, label: str) -> str:
        return self._inside.record(edits.rebuilt(self._now, rows, edits.timetable_rows(self._now)), label)

    def improve(
        self,
        *,
        few_changes: bool = False,
        now: str | date | None = None,
        time_limit: float | None = None,
        iterations: int | None = None,
        seed: int = 0,
        workers: int | None = None,
        progress: Listener | None = None,
        stop: threading.Event | None = None,
    ) -> Result:
        """Search again around the locks, as `solve` does, and list the `changes`. `accept` takes the result.

        With `few_changes`, only what is broken is repaired, and nothing that began before `now` changes.
        """
        if now is not None and not few_changes:
            raise InputError("now", "it needs few_changes.", "Give few_changes=True, or leave out now.")
        was, search = self._now, Search.of(time_limit, iterations, seed, workers, progress, stop)
        found = (
            search_timetable(was.term, search, Result(was), now=now)
            if few_changes
            else search_onward(was, search)
        )
        best = was if was.report.rank <= found.report.rank else found
        result = ScoredTimetable(was.term, best.timetable, found.causes, found.cost_bound).since(was)
        if best is found and found.late and result.late:
            result = replace(result, late=replace(found.late, told=result.late.told))
        return Result(result)

    def accept(self, result: Result) -> str:
        if inside(result).term is not self._now.term:
            raise InputError("result", "the rules or locks have changed since its search.", "Improve again.")
        label = f"Improved the timetable, changing {count(len(result.changes or ()), 'exam')}"
        return self._inside.record(replace(inside(result), changes=None, late=None), label)


def _step(term: Term, placement: Placement) -> str:
    """The rooms of students who are seated apart can be many, so they are only counted."""
    sessions, later = [], ((each.period, each.bookings) for each in placement.later)
    for period, bookings in ((placement.period, placement.bookings), *later):
        rooms = [term.rooms[each.room].name for each in bookings if not each.apart]
        apart = sum(each.apart for each in bookings)
        rooms += [f"{count(apart, 'room')} for students seated apart"] * bool(apart)
        sessions.append(day_and_time(term, period) + f" in {listing(rooms)}" * bool(rooms))
    return f"{term.exams[placement.exam].code} to {', then '.join(sessions)}"


def _position(name: str, names: Sequence[str], noun: str) -> int:
    keys = [key(each) for each in names]
    if key(name) not in keys:
        remedy = did_you_mean(name, names) + f"Name one of the term's {noun}s."
        raise InputError(noun, f"there is no {quoted(name)}.", remedy)
    return keys.index(key(name))
