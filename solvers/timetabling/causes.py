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


def too_few_periods(term: Term, needed: int, clique: Sequence[int]) -> str:
    """`needed` is a proved bound, and `clique` a set of exams of which every two share a student."""
    periods = len(term.periods)
    remedy = f"Add {count(max(needed, len(clique)) - periods, 'period')} at least."
    if len(clique) <= periods:
        return f"The students in common make {needed} periods necessary, and the term has {periods}. {remedy}"
    return (
        f"Every two of these {len(clique)} exams share a student, so they need {len(clique)} periods, "
        f"and the term has {periods}: {exam_codes(term, clique, most=60)}. {remedy}"
    )
