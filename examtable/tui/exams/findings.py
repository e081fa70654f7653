"""One state of the timetable, with what the lists need to know of it."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from examtable.exams.values.alternatives import AlternativeSitting, alternative_sittings
from examtable.exams.values.own_seats import SeatFinder
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import student_names
from examtable.tui.widgets.listing import Shown, Tone, Value
from solvers.common.words import count
from solvers.timetabling.check import Hardship, Problem
from solvers.timetabling.clock import DAY, datetime_of
from solvers.timetabling.editing.editor import Editor
from solvers.timetabling.editing.effect import Effect
from solvers.timetabling.sessions import Session
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Booking
from solvers.timetabling.words import at_minute, day_and_time

SHORT = {
    Problem.CLASH: "Clash",
    Problem.THREE_IN_24H: "3 in 24h",
    Problem.BACK_TO_BACK: "Back to back",
    Problem.TWO_IN_A_DAY: "2 in a day",
}
TONES: dict[Problem | None, Tone] = dict.fromkeys([None, *Problem], "")
TONES.update({Problem.CLASH: "bad", Problem.THREE_IN_24H: "warn"})
EFFECT_HEADERS = ("Clash", "Rules", "Seats", "3 in 24h", "In a row", "2 a day", "Cost")


@dataclass(frozen=True, eq=False)
class Findings:
    result: ScoredTimetable
    editor: Editor
    seats: SeatFinder
    """It knows the seats as they were last saved, which are those that an export would keep."""

    @property
    def term(self) -> Term:
        return self.editor.index.term

    @cached_property
    def hardships(self) -> list[Hardship]:
        """Worst first. Students who have the same trouble with the same sessions are together."""
        merged: dict[tuple[Problem, tuple[int, ...], tuple[int, ...]], list[int]] = {}
        for problem, exams, students, starts in self.result.report.hardships:
            merged.setdefault((problem, exams, starts), []).extend(students)
        rank = {problem: at for at, problem in enumerate(Problem)}
        found = (
            Hardship(problem, exams, tuple(sorted(students)), starts)
            for (problem, exams, starts), students in merged.items()
        )
        return sorted(found, key=lambda each: (rank[each.problem], -len(each.students), each.exams))

    @cached_property
    def by_student(self) -> dict[Problem, Counter[int]]:
        counts = {problem: Counter[int]() for problem in Problem}
        for problem, _, students, _ in self.hardships:
            counts[problem].update(students)
        return counts

    @cached_property
    def worst(self) -> dict[int, Problem]:
        """The worst problem that each exam is part of."""
        return {exam: each.problem for each in reversed(self.hardships) for exam in each.exams}

    @cached_property
    def broken(self) -> set[int]:
        """The exams that break a hard rule."""
        return {exam for violation in self.result.report.violations for exam in violation.exams}

    @cached_property
    def names(self) -> list[str]:
        """The students' names, blank where none is known."""
        return student_names(self.result.term)

    @cached_property
    def times(self) -> list[Shown]:
        return [Shown(at, day_and_time(self.term, at)) for at in range(len(self.term.periods))]

    @cached_property
    def by_period(self) -> list[list[Session]]:
        """The public sessions, the largest first."""
        found: list[list[Session]] = [[] for _ in self.term.periods]
        for session in sorted(self.editor.sessions, key=lambda each: -each.size):
            found[session.period] += [session] * session.is_public
        return found

    @cached_property
    def in_room(self) -> list[list[tuple[Session, Booking]]]:
        """Each room's bookings in time order, with those of alternative sittings."""
        found: list[list[tuple[Session, Booking]]] = [[] for _ in self.term.rooms]
        for session in sorted(self.editor.sessions, key=lambda each: each.start):
            for booking in session.bookings:
                found[booking.room].append((session, booking))
        return found

    @cached_property
    def alternatives(self) -> list[AlternativeSitting]:
        return alternative_sittings(self.term, self.editor.timetable)

    @cached_property
    def _moments(self) -> dict[int, Shown]:
        return {start: Shown(start, at_minute(self.term, start)) for start in self.term.calendar.moments}

    def at(self, minute: int) -> Shown:
        """A time on the clock."""
        return self._moments.get(minute) or Shown(minute, at_minute(self.term, minute))

    def until(self, session: Session, end: int) -> str:
        """An end, with its day if that is not the start's. Blank in a term with no dates."""
        if not self.term.dated:
            return ""
        return f"{datetime_of(end):%H:%M}" if end // DAY == session.start // DAY else self.at(end).text

    def when(self, exam: int) -> Shown:
        """Its first session, and how many later ones it has."""
        if not (public := self.editor.sessions.public(exam)):
            return Shown(-1, "no period")
        first = self.at(public[0].start)
        return first._replace(text=f"{first.text} +{len(public) - 1}") if public[1:] else first

    def when_for(self, student: int, exam: int) -> Shown:
        session = self.editor.sessions.sat_by(student, exam)
        return self.at(session.start) if session else self.when(exam)

    def code(self, exam: int) -> str:
        return self.term.exams[exam].code

    def rooms(self, exam: int, session: Session | None = None) -> str:
        """Of one of its sessions, or of all the public ones. If it is not in person, its mode instead."""
        if (mode := self.term.exams[exam].mode) != "in person":
            return mode
        held = [session] if session else self.editor.sessions.public(exam)
        bookings = sorted(
            (booking for each in held for booking in each.bookings), key=lambda each: each.apart
        )
        return ", ".join(dict.fromkeys(self.term.rooms[each.room].name for each in bookings))

    def lock(self, exam: int) -> str:
        lock = self.editor.index.lock(exam)
        return " and ".join(["period"] * (lock.period is not None) + ["rooms"] * bool(lock.bookings))

    def trouble(self, exam: int) -> tuple[str, Tone]:
        problem = self.worst.get(exam)
        if exam in self.broken and problem is not Problem.CLASH:
            return "Broken rule", "bad"
        return SHORT[problem] if problem else "", TONES[problem]


def signed(change: float) -> Value:
    digits = 1 if isinstance(change, float) and abs(change) < 100 else 0
    return Shown(change, f"{change:+,.{digits}f}" if round(change, digits) else "·", right=True)


def effect_cells(effect: Effect) -> list[Value]:
    students = effect.students_three_in_24h, effect.students_back_to_back, effect.students_two_in_a_day
    # A fault has no cost, so beside one the cost would mislead.
    cost = signed(float(effect.cost)) if effect.harmless else ""
    return [*map(signed, (effect.clashes, effect.broken, effect.unseated, *students)), cost]


def effect_tone(effect: Effect) -> Tone:
    return "bad" if not effect.harmless else "good" if (effect.faults, effect.cost) < (0, -1e-6) else ""


def effect_words(effect: Effect) -> str:
    changes = (
        (effect.clashes, "clash", "clashes"),
        (effect.broken, "broken rule", ""),
        (effect.unseated, "student with no seat", "students with no seat"),
        (effect.students_three_in_24h, "student with three in 24 hours", "students with three in 24 hours"),
        (effect.students_back_to_back, "student with a back to back", "students with a back to back"),
        (effect.students_two_in_a_day, "student with two in a day", "students with two in a day"),
    )
    parts = [
        count(abs(change), *nouns).replace(" ", " more " if change > 0 else " fewer ", 1)
        for change, *nouns in changes
        if change
    ]
    return (", ".join(parts) or "No count changes") + f"; cost {effect.cost:+,.1f}" * effect.harmless + "."
