"""One state of the timetable, with what the lists need to know of it."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import student_names
from examtable.tui.widgets.listing import Shown, Tone, Value
from solvers.common.words import count
from solvers.timetabling.check import Hardship, Problem
from solvers.timetabling.editing.editor import Editor
from solvers.timetabling.editing.effect import Effect
from solvers.timetabling.term import Term
from solvers.timetabling.words import day_and_time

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

    @property
    def term(self) -> Term:
        return self.editor.index.term

    @cached_property
    def hardships(self) -> list[Hardship]:
        """Worst first. Students who have the same trouble with the same exams are together."""
        merged: dict[tuple[Problem, tuple[int, ...]], list[int]] = {}
        for problem, exams, students in self.result.report.hardships:
            merged.setdefault((problem, exams), []).extend(students)
        rank = {problem: at for at, problem in enumerate(Problem)}
        found = (Hardship(*subject, tuple(sorted(students))) for subject, students in merged.items())
        return sorted(found, key=lambda each: (rank[each.problem], -len(each.students), each.exams))

    @cached_property
    def by_student(self) -> dict[Problem, Counter[int]]:
        counts = {problem: Counter[int]() for problem in Problem}
        for problem, _, students in self.hardships:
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

    def when(self, exam: int) -> Shown:
        period = self.editor.timetable.periods[exam]
        return Shown(-1, "no period") if period is None else self.times[period]

    def code(self, exam: int) -> str:
        return self.term.exams[exam].code

    def rooms(self, exam: int) -> str:
        return ", ".join(self.term.rooms[each.room].name for each in self.editor.timetable.bookings[exam])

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
