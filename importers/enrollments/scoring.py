"""Scores the readings of a sheet and chooses the best, or asks the user where two are about as likely."""

import math
import shlex
from dataclasses import dataclass, replace

from importers.enrollments.choices import LAYOUTS, Choices
from importers.enrollments.layouts import MODULES
from importers.enrollments.patterns import SECTIONED, mean_student_likelihood
from importers.enrollments.reading import Entries, Reading
from importers.enrollments.sheet import Sheet
from importers.errors import InputError
from importers.tables.noise import Skipped
from importers.tables.values import key

_PLAUSIBLE = 0.9
"""The least score of a reading that is considered at all, unless the user asked for it."""
_TOO_CLOSE = 0.3
"""Where two different readings score within this of each other, the user is asked which is right."""
_MOST_USUAL_EXAMS = 15
"""A reading loses score if it gives the average student more exams than this."""


@dataclass(frozen=True)
class ScoredReading:
    reading: Reading
    score: float
    counts: tuple[int, int, int]
    """Students, exams and enrollments in the sample. Readings that agree on these differ only in labels."""
    first: tuple[str, str]
    """The student and the exam of the first enrollment, to show as an example."""

    @property
    def is_class_list(self) -> bool:
        return self.reading.layout == "class-lists"

    def __str__(self) -> str:
        options = [f"--layout {self.reading.layout}"]
        options += (f"--{role}-column {shlex.quote(name)}" for role, name in self.reading.columns.items())
        student, exam = self.first
        layout = LAYOUTS[self.reading.layout]
        example = f', in which student "{student}" sits "{exam}"' if student and exam else ""
        return f"{layout}{example} ({' '.join(options)})"


def scored_readings(sheet: Sheet, choices: Choices, among_several: bool) -> list[ScoredReading]:
    """The plausible readings, best first.

    A class list counts only among several sheets, or if the user asked for it: one exam needs no timetable.
    """
    sample, found = sheet.sample(), []
    for reading in (reading for module in MODULES for reading in module.readings(sample, choices)):
        if choices.layout not in (None, reading.layout) or (
            reading.layout == "class-lists" and not (among_several or choices.layout)
        ):
            continue
        try:
            entries = reading.read(replace(sample, skipped=Skipped()))
        except InputError:  # If it is the best even so, reading the whole sheet will raise this again.
            found.append(ScoredReading(reading, reading.fit + 1, (0, 0, 0), ("", "")))
            continue
        if pairs := {
            pair
            for pair in zip(map(key, entries.students), map(key, entries.exams), strict=True)
            if all(pair)
        }:
            counts = len({student for student, _ in pairs}), len({exam for _, exam in pairs}), len(pairs)
            score = reading.fit + _plausibility(entries, counts, reading)
            found.append(ScoredReading(reading, score, counts, (entries.students[0], entries.exams[0])))
    # A column that only repeats the exam in a class list's name adds nothing to it.
    named = tuple(each.first[1] for each in found if each.is_class_list and not choices.keep_sections)
    found = [each for each in found if each.is_class_list or each.counts[1] != 1 or not _repeats(each, named)]
    insisted = choices.layout or (choices.student_column and choices.exam_column)
    return sorted(
        (each for each in found if each.score >= _PLAUSIBLE or insisted), key=lambda each: -each.score
    )


def _repeats(scored: ScoredReading, named: tuple[str, ...]) -> bool:
    section = SECTIONED.fullmatch(scored.first[1])
    return section is not None and section[1] in named


def _plausibility(entries: Entries, counts: tuple[int, int, int], reading: Reading) -> float:
    """A score for the values that a reading gives.

    It is high where students look like ids and exams like codes, students outnumber exams, each student has a
    few exams, and no enrollment is repeated.
    """
    students, exams, enrollments = counts
    score = 2 * (
        (0.7 if reading.invents_ids else mean_student_likelihood(entries.students))
        - mean_student_likelihood(entries.exams)
    )
    if not reading.invents_ids and reading.layout != "class-lists":
        score += min(1, max(-1, math.log2(students / exams) / 2)) * (
            1 if exams > 1 else -1 if enrollments > 3 else 0
        )
    score -= 3 * (enrollments > _MOST_USUAL_EXAMS * students) + 3 * (1 - enrollments / len(entries.rows))
    return score + 0.6 * (enrollments > 1.1 * students) - 0.3 * (reading.layout != "class-lists")


def choose(sheet: Sheet, found: list[ScoredReading]) -> Reading:
    """The best reading. It is an error if a different one scores nearly as well."""
    best = found[0]
    for other in found[1:]:
        if best.score - other.score < _TOO_CLOSE and _differ(best, other):
            problem = f"it can be read in two ways: as {best}; or as {other}."
            raise InputError(
                sheet.place, problem, "Add the options of the right one, or your own if neither is."
            )
    return best.reading


def _differ(a: ScoredReading, b: ScoredReading) -> bool:
    return (a.counts != b.counts and str(a) != str(b)) or (
        a.first == b.first[::-1] and a.first[0] != a.first[1]
    )
