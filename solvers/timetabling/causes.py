"""Proofs that a term has no valid timetable, each said with what would fix it."""

from collections.abc import Iterator, Sequence

from solvers.timetabling.term import Term
from solvers.timetabling.words import count, exam_codes


def plain_causes(term: Term) -> Iterator[str]:
    """What rules out every timetable, by counting alone."""
    longest = max((period.minutes or 0 for period in term.periods), default=0)
    for exam, size in zip(term.exams, term.sizes, strict=True):
        if term.periods and not any(period.fits(exam) for period in term.periods):
            yield (
                f"{exam.code} takes {exam.minutes} minutes, but the longest period has {longest}. "
                "Shorten the exam, or add a longer period."
            )
        if term.rooms and size > term.seats:
            yield (
                f"{exam.code} has {count(size, 'student')}, but all rooms together seat {term.seats:,}. "
                "Add a room, or divide the exam in two."
            )
    if term.rooms and term.periods and term.enrollments > term.seats * len(term.periods):
        yield (
            f"The exams need {count(term.enrollments, 'seat')}, but {count(len(term.periods), 'period')} of "
            f"{count(term.seats, 'seat')} give {term.seats * len(term.periods):,}. Add rooms or periods."
        )


def clique_cause(term: Term, clique: Sequence[int]) -> Iterator[str]:
    """`clique` is a set of exams of which every two share a student."""
    if len(clique) > len(term.periods):
        yield (
            f"Every two of these {len(clique)} exams share a student, so they need {len(clique)} periods, "
            f"and the term has {len(term.periods)}: {exam_codes(term, clique, most=60)}. "
            f"Add {count(len(clique) - len(term.periods), 'period')} at least."
        )
