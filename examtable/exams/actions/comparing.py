"""Timetables side by side: two that exist, or one for each length of the exam period."""

from __future__ import annotations

import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from examtable.common.facade import inside
from examtable.common.search import Search
from examtable.exams.actions.solving import search_timetable
from examtable.exams.public import Result, Term
from examtable.exams.values.changes import Change
from examtable.exams.values.late_change import disturbed_in_words
from importers.term.kept import WEEKEND
from importers.term.periods import resized_periods
from solvers.common.progress import Listener, Progress
from solvers.common.words import count

if TYPE_CHECKING:
    import pandas as pd

_FIGURES = (
    *("status", "periods", "clashes", "other_violations", "students_three_in_24h"),
    *("students_back_to_back", "students_two_in_a_day", "split_exams", "cost"),
)


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Results by their names, and for two timetables what differs between them."""

    results: dict[str, Result]
    changes: tuple[Change, ...] | None = None
    disturbed: Mapping[str, int] = field(default_factory=dict)
    """With `changes`: `students_disturbed`, and `students_new_time`, `_room` and `_seat`."""

    @property
    def students_disturbed(self) -> int | None:
        """Those to whom the second timetable gives another time, room or seat for an exam."""
        return self.disturbed.get("students_disturbed")

    @property
    def disturbance(self) -> str | None:
        """The same in words, with how many have each."""
        return disturbed_in_words(self.disturbed) if self.disturbed else None

    def to_dict(self) -> dict[str, Any]:
        """What `compare --json` and `what-if --json` print."""
        rows = [
            {"name": name, **{key: figures[key] for key in (*_FIGURES, "explanations")}}
            for name, figures in ((name, result.to_dict()) for name, result in self.results.items())
        ]
        if self.changes is None:
            return {"timetables": rows}
        moved = sum(change.kind == "time" for change in self.changes)
        changes = [change.to_dict() for change in self.changes]
        return {"timetables": rows, "moved": moved, **self.disturbed, "changes": changes}

    def frame(self) -> pd.DataFrame:
        """A row for each timetable."""
        import pandas as pd  # It is slow to import.

        return pd.DataFrame(self.to_dict()["timetables"], columns=["name", *_FIGURES])


def compare(a: Result, b: Result, names: Sequence[str] = ("A", "B")) -> Comparison:
    """Exams are matched by their codes, or else by their students, and periods by date and time."""
    later = inside(b).since(inside(a))
    results = dict(zip(names if names[0] != names[1] else "AB", (a, b), strict=True))
    return Comparison(results, later.changes, later.disturbed)


def what_if(
    term: Term,
    *,
    fewer: int = 1,
    more: int = 1,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Listener | None = None,
    stop: threading.Event | None = None,
) -> Comparison:
    """Solve the term with up to so many days fewer and more, or periods if it has no dates.

    Days go from the end, or are added there with the times of a full day. The runs share the time limit.
    """
    search = Search.of(time_limit, iterations, seed, workers, progress, stop)
    loaded = inside(term)
    tables = resized_periods(
        loaded.tables.get("periods"), range(-fewer, more + 1), loaded.kept.settings[WEEKEND]
    )
    results: dict[str, Result] = {}
    for done, (length, table) in enumerate(tables.items()):
        name = count(length, "day" if loaded.problem.dated else "period")

        def listener(event: Progress, name: str = name) -> None:
            search.listener(
                event if event.stage == "compiling" else replace(event, stage=f"{name}, {event.stage}")
            )

        share = replace(search, budget=search.budget.part(1 / (len(tables) - done)), listener=listener)
        if not (results and search.budget.stop.is_set()):
            results[name] = Result(search_timetable(loaded.with_periods(table), share))
    return Comparison(results)
