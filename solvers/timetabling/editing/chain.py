"""The fewest moves that let an exam into a period: those in its way leave, and then those in theirs.

The limit on moves rises one at a time, so the first chain found is the shortest among those tried.
"""

from collections.abc import Iterator
from functools import cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from solvers.timetabling import rules
from solvers.timetabling.editing.editor import Editor
from solvers.timetabling.editing.effect import Placement
from solvers.timetabling.editing.index import Numbers

MOST_MOVES = 12
"""The longest chain. A person would not want to review a longer one."""
_MOST_STEPS = 3000
"""The partial chains that are tried in all, so that the review answers within moments."""
_MOST_TRIALS = 25
"""The whole chains of one length that are given rooms and checked, which is the slow part."""
_MOST_EVICTIONS = 4
"""The exams that are tried, one by one, as the next to leave when a chain lacks seats or breaks a rule."""
_CHAINS_COMPARED = 3
"""Of so many equally short chains, the cheapest is offered."""


def shortest_chain(editor: Editor, exam: int, period: int) -> list[Placement] | None:
    """It begins with that move, and adds no fault. None if the search gives up."""
    search = _Search(editor)
    for limit in range(1, MOST_MOVES + 1):
        search.trials = 0
        found = search.placing({}, [exam], limit, period)
        if chains := list(islice(found, _CHAINS_COMPARED)):
            return min(chains, key=lambda chain: editor.effect_of(chain).cost)
    return None


class _Search:
    """Depth-first search over the exams that must give way."""

    def __init__(self, editor: Editor) -> None:
        self.editor, self.index, self.steps, self.trials = editor, editor.index, 0, 0
        self.shared, self.ways = cache(editor.index.shared), cache(self._ways)

    def placing(
        self, moved: dict[int, int], waiting: list[int], limit: int, only: int | None = None
    ) -> Iterator[list[Placement]]:
        self.steps += 1
        if self.steps > _MOST_STEPS or self.trials > _MOST_TRIALS:
            return
        if not waiting:
            yield from self._seated(moved, limit)
            return
        exam, *rest = waiting
        for period, blockers in self.ways(exam):
            more = [other for other in blockers if other not in moved and other not in rest]
            if only not in (None, period) or len(moved) + len(waiting) + len(more) > limit:
                continue
            met = (self._overlap(exam, period, o, at) for o, at in moved.items() if o in self.shared(exam))
            if not any(met) and all(map(self._is_movable, more)):
                yield from self.placing({**moved, exam: period}, [*rest, *more], limit)

    def _seated(self, moved: dict[int, int], limit: int) -> Iterator[list[Placement]]:
        """Where seats are short, a large exam leaves too; where a rule is broken, an exam that it names."""
        self.trials += 1
        chain, sizes = self.editor.arranged(moved), self.index.term.sizes
        if (effect := self.editor.effect_of(chain)).harmless:
            yield chain
        elif len(moved) < limit:
            starts = self.index.term.calendar.starts
            short = (
                starts[p] for e, p, bookings, _ in chain if sum(each.students for each in bookings) < sizes[e]
            )
            others = [other for start in short for other in self.editor.near(start)] * bool(effect.unseated)
            others = sorted(set(others), key=lambda other: -sizes[other])
            named = (r for exam in moved for r in self.index.rules_of[exam] if r.hard and effect.broken > 0)
            others += (other for rule in named for other in rule.exams)
            movable = (
                other for other in dict.fromkeys(others) if other not in moved and self._is_movable(other)
            )
            for other in islice(movable, _MOST_EVICTIONS):
                yield from self.placing(moved, [other], limit)

    def _is_movable(self, exam: int) -> bool:
        return self.index.lock(exam).period is None

    def _overlap(self, a: int, p: Numbers | int, b: Numbers | int, q: Numbers | int) -> NDArray[np.bool_]:
        first, second = self.index.starts[p], self.index.starts[q]
        overlap = (first < second + self.index.lengths(b, q)) & (second < first + self.index.lengths(a, p))
        return np.asarray(overlap)

    def _ways(self, exam: int) -> list[tuple[int, list[int]]]:
        """The other periods that it may have, each with the exams in the way; the likely best first."""
        term, placed = self.index.term, self.editor.placed
        shared = {other: students for other, students in self.shared(exam).items() if placed[other] >= 0}
        others, students = np.array([*shared], np.int64), np.array([*shared.values()], np.int64)
        periods = {period for period in range(len(term.periods)) if term.fits(exam, period)}
        for rule in (rule for rule in self.index.rules_of[exam] if rule.hard):
            periods &= rule.periods if isinstance(rule, rules.OnlyIn) else periods
            periods -= rule.periods if isinstance(rule, rules.NotIn) else set()
        blocked = self._overlap(exam, np.arange(len(term.periods))[:, None], others, placed[others])
        tables = (self.index.pair_table(rule) for rule in (rules.BackToBack(), rules.TwoInADay()))
        burden = (10 * next(tables) + next(tables))[:, placed[others]] @ students
        ways = ((at, others[blocked[at]].tolist()) for at in sorted(periods - {placed[exam]}))
        return sorted(ways, key=lambda way: (len(way[1]), burden[way[0]]))
