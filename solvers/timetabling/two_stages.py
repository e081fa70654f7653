"""Runs a search on whole exams, and then places the individual students.

The search knows only the price of an alternative sitting, and only one division of an exam's students. Where
the second stage then finds no way, the exams in trouble get another session, or are barred from their period,
or a room is kept free, and the nearest timetable without that is tried.
"""

from collections.abc import Iterator
from dataclasses import replace

from solvers.coloring.graph import Graph
from solvers.common.progress import Offer, Progress
from solvers.timetabling import rules
from solvers.timetabling.check import Report, check
from solvers.timetabling.individuals.alternatives import with_alternatives
from solvers.timetabling.individuals.dividing import divided
from solvers.timetabling.individuals.expansion import Expansion, even_shares
from solvers.timetabling.lowering import Forms, lower
from solvers.timetabling.rolls import named
from solvers.timetabling.run import Run
from solvers.timetabling.search.repair import nearest_valid
from solvers.timetabling.seats import Earlier
from solvers.timetabling.sessions import Sessions, end_for
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.vacancy import RoomLimits

_MOST_ROUNDS = 12
"""Of repair after the second stage. Each bars more, so that later ones seldom help."""
_ROUND_SHARE = 0.3
"""Of the budget that is left, for one round."""
_ROUND_ITERATIONS = 3000
"""For each exam, the most that a round takes: a dozen sweeps, which find a remedy if one is near."""


class TwoStages:
    def __init__(
        self,
        term: Term,
        graph: Graph,
        start: Timetable | None = None,
        earlier: Earlier | None = None,
        exact_forms: Forms | None = None,
    ) -> None:
        """Students keep the sessions that they have in `start`, and were told `earlier`, where they can."""
        self.term, self._graph, self._earlier = term, graph, earlier
        self._alternatives = start.alternatives if start else ()
        self._expansion = Expansion.of(term, start)
        self.forms = exact_forms or self._lowered(self._expansion)
        """What the search reads."""
        self.has_second_stage = term.moves_students or bool(term.windowed)

    def _lowered(self, expansion: Expansion) -> Forms:
        return lower(expansion.term, self._graph if expansion.term is self.term else None)

    def searched(self, timetable: Timetable) -> Timetable:
        """A timetable of the term, as the search takes it."""
        return self._expansion.searched(timetable)

    def watched(self, run: Run) -> Run:
        """For the search: the timetables that it offers on the way are turned into the term's."""
        return _watched(self._expansion, run)

    def finished(self, found: Timetable, run: Run) -> Timetable:
        """The search's result, with every student placed."""
        if not self.has_second_stage:
            return named(self.term, found)
        run.listener(Progress("placing students"))
        expansion = self._expansion
        best, best_report = timetable, report = self._placed(expansion, found)
        for done in range(_MOST_ROUNDS):
            if report.valid or run.budget.exhausted:
                break
            expansion = self._tightened(expansion, timetable, report, run, done)
            part = _watched(expansion, run.part(_ROUND_SHARE, _ROUND_ITERATIONS * len(expansion.term.exams)))
            found = nearest_valid(self._lowered(expansion), expansion.searched(timetable), part)
            timetable, report = self._placed(expansion, found)
            best, best_report = (timetable, report) if report.rank < best_report.rank else (best, best_report)
        return best

    def _placed(self, expansion: Expansion, found: Timetable) -> tuple[Timetable, Report]:
        """Dividing does not see limits on all who sit at once, so the search's own division may be the
        better.
        """
        term, timetable = self.term, expansion.back(found)
        plain = term.less_appointments  # No place has been booked for an appointment's student.
        tries = [named(plain, timetable)]
        if timetable.later:
            tries = [divided(plain, timetable, self._earlier, may_resize) for may_resize in (True, False)]
        placed = (
            named(term, with_alternatives(term, each, self._alternatives)) for each in dict.fromkeys(tries)
        )
        return min(((each, check(term, each)) for each in placed), key=lambda each: each[1].rank)

    def _tightened(
        self, expansion: Expansion, timetable: Timetable, report: Report, run: Run, done: int
    ) -> Expansion:
        """The students' new division may be enough. Next come more sessions, and then bars."""
        term, redivided = self.term, Expansion.of(self.term, timetable)
        if redivided.copies == expansion.copies:
            redivided = replace(redivided, bars=expansion.bars)
        if not done and redivided.shares:
            return redivided
        troubled, plain = {exam for exams in report.troubles for exam in exams}, term.less_appointments
        sessions = {exam: len(expansion.copies.get(exam, [exam])) + 1 for exam in sorted(troubled)}
        more = {
            exam: even_shares(plain, exam, number)
            for exam, number in sessions.items()
            if number <= min(term.exams[exam].sittings, plain.sizes[exam])
        }
        if more:
            return Expansion(term, {**redivided.shares, **more})
        periods, bars = redivided.searched(timetable).periods, list(_rooms_kept_free(term, timetable, run))
        for exams in filter(None, report.troubles) if not bars else ():
            numbers = [number for exam in exams for number in redivided.copies.get(exam, [exam])]
            number = numbers[run.random.integers(len(numbers))]
            bars.append(rules.NotIn(exams=(number,), periods=frozenset([periods[number] or 0])))
        return replace(redivided, bars=tuple(dict.fromkeys([*redivided.bars, *bars])))


def _rooms_kept_free(term: Term, timetable: Timetable, run: Run) -> Iterator[rules.Rule]:
    """For each alternative sitting that found no seat, one of the smallest rooms that would do."""
    sessions, limits = Sessions(term, timetable), RoomLimits(term)
    for student, exam, start, room in timetable.alternatives:
        if room is None and term.needs_room(exam) and (own := sessions.sat_by(student, exam)):
            rooms = sorted(limits.suitable(exam, term.party(student), True), key=limits.seats.__getitem__)
            for chosen in rooms[run.random.integers(min(2, len(rooms)) or 1) :][:1]:
                yield rules.RoomClosed(
                    rooms=frozenset([chosen]), hours=((start, end_for(term, own, student)),)
                )


def _watched(expansion: Expansion, run: Run) -> Run:
    def listener(event: Progress) -> None:
        if isinstance(offer := event, Offer):
            event = replace(offer, best=lambda: expansion.back(offer.best()))
        run.listener(event)

    return replace(run, listener=listener) if expansion.shares else run
