"""What the rules ask of one student's own sessions. Each function takes them in time order."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from solvers.timetabling import rules
from solvers.timetabling.clock import DAY, NEVER, Hours, Slot, overlaps
from solvers.timetabling.sessions import Session, end_for
from solvers.timetabling.term import Term

_NOON = DAY // 2
_MOST_WINDOWS = 12
"""Of one student's that overlap.

Every subset is tried, so more are only tried in the order that they close.
"""


def same_day(term: Term, first: Slot, second: Slot) -> bool:
    return term.dated and first.start // DAY == second.start // DAY


def follows(first: Slot, second: Slot) -> bool:
    """Whether the second starts later than the first, and no whole period fits in between."""
    return first.start < second.start < first.next_end


def back_to_back(term: Term, first: Slot, second: Slot) -> bool:
    return same_day(term, first, second) and follows(first, second)


def pair_times(rule: rules.PairRule, term: Term, first: Slot, second: Slot) -> int:
    """How often a student breaks it with exams in two slots."""
    days = second.start // DAY - first.start // DAY if term.dated else 0
    match rule:
        case rules.BackToBack():
            return back_to_back(term, first, second)
        case rules.TwoInADay():
            return same_day(term, first, second) and not (rule.apart_only and follows(first, second))
        case rules.EveningThenMorning():
            return days == 1 and follows(first, second) and second.start % DAY < _NOON <= first.start % DAY
        case rules.Spread():
            apart = days if rule.unit == "days" else term.calendar.periods_apart(first.start, second.start)
            return rule.steps[apart - 1] if apart and apart <= len(rule.steps) else 0
    raise NotImplementedError(f"the checker does not know the rule {rule.name!r}")


def is_run(rule: rules.AtMost, first: Session, last: Session) -> bool:
    """Whether two sessions lie within one of the rule's spans."""
    if rule.unit == "days":
        return last.start // DAY - first.start // DAY < rule.span
    if rule.to_last_end:
        return last.end - first.start <= 60 * rule.span
    return last.start - first.start < 60 * rule.span


def runs_in(rule: rules.AtMost, own: Sequence[Session]) -> Iterator[Sequence[Session]]:
    """Each run that breaks the limit. No session is of a windowed exam."""
    for first in range(len(own) - rule.limit):
        run = own[first : first + rule.limit + 1]
        if all(is_run(rule, run[0], each) for each in reversed(run)):
            yield run


def clashes_in(term: Term, student: int, own: Sequence[Session]) -> Iterator[tuple[Session, Session]]:
    """Each two that overlap, to the student's own end. No session is of a windowed exam."""
    return ((a, b) for a, b in combinations(own, 2) if b.start < end_for(term, a, student))


def site_in(term: Term, session: Session, student: int) -> str:
    """Blank if they have no room."""
    sites = {term.rooms[booking.room].site for booking in session.bookings}
    if len(sites) == 1:
        return sites.pop()
    return next((term.rooms[each.room].site for each in session.bookings if student in each.named), "")


def is_rushed(rule: rules.TravelTime, term: Term, student: int, first: Session, second: Session) -> bool:
    """Whether the student lacks the time to get from one to the other. An overlap is a clash instead."""
    if not 0 <= second.start - end_for(term, first, student) < rule.minutes:
        return False
    sites = {site_in(term, first, student), site_in(term, second, student)}
    return len(sites) == 2 and sites <= rule.sites


def is_barred(term: Term, student: int, session: Session, hours: Hours) -> bool:
    """Whether the hours keep a student from a session. A window needs only one free stretch."""
    if session.exam in term.windowed:
        return not has_time(term, student, [session], hours)
    return overlaps(hours, session.start, end_for(term, session, student))


def has_time(term: Term, student: int, windows: Sequence[Session], busy: Hours) -> bool:
    """Whether the student can sit each windowed exam in one piece, one at a time, outside the busy hours."""
    busy = tuple(sorted(busy))

    def done_by(session: Session, free_from: int) -> int:
        start, work = (
            max(free_from, session.start),
            term.work(session.exam, session.period, term.arrangement(student)),
        )
        for first, last in busy:
            if first < start + work and start < last:
                start = last
        return start + work if start + work <= end_for(term, session, student) else NEVER

    done = 0
    for session in sorted(windows, key=lambda each: each.end):
        done = done_by(session, done)
    if done < NEVER or len(windows) > _MOST_WINDOWS:
        return done < NEVER
    earliest = [0]  # For each subset as bits, how soon all of it can be done.
    for subset in range(1, 1 << len(windows)):
        last_ones = (at for at in range(len(windows)) if subset >> at & 1)
        earliest.append(min(done_by(windows[at], earliest[subset ^ 1 << at]) for at in last_ones))
    return earliest[-1] < NEVER


def crowded_windows(term: Term, student: int, own: Sequence[Session]) -> Iterator[tuple[Session, Session]]:
    """For each run of overlapping windows that the student has no time for, one of them and an exam in its
    way.

    A window that their unavailable hours alone rule out is left to that rule.
    """
    away = tuple(each for rule in term.unavailable_for(student) if rule.hard for each in rule.hours)
    windows = [
        each for each in own if each.exam in term.windowed and not is_barred(term, student, each, away)
    ]
    timed = [each for each in own if each.exam not in term.windowed]
    busy = (*away, *((each.start, end_for(term, each, student)) for each in timed))
    runs, closes = list[list[Session]](), 0
    for session in windows:
        if session.start >= closes:
            runs.append([])
        runs[-1].append(session)
        closes = max(closes, end_for(term, session, student))
    for run in (run for run in runs if not has_time(term, student, run, busy)):
        hardest = next((each for each in run if not has_time(term, student, [each], busy)), run[0])
        hours = ((hardest.start, end_for(term, hardest, student)),)
        others = (each for each in (*timed, *run) if each is not hardest)
        other = next(each for each in others if overlaps(hours, each.start, end_for(term, each, student)))
        yield (hardest, other) if hardest.start <= other.start else (other, hardest)


def troubles_in(term: Term, student: int, own: Sequence[Session]) -> dict[rules.Remedy, set[int]]:
    """The exams that take part in each kind of trouble that an alternative sitting can remedy."""
    timed = [each for each in own if each.exam not in term.windowed]
    limits = term.limits_for(student) if term.dated else ()
    return {
        rules.Remedy.CLASH: {each.exam for pair in clashes_in(term, student, timed) for each in pair},
        rules.Remedy.UNAVAILABLE: {
            each.exam
            for rule in term.unavailable_for(student)
            for each in timed
            if each.exam in rule.exams and is_barred(term, student, each, rule.hours)
        },
        rules.Remedy.AT_MOST: {each.exam for rule in limits for run in runs_in(rule, timed) for each in run},
    }


def allowing(
    term: Term, exam: int, troubles: dict[rules.Remedy, set[int]]
) -> rules.AlternativeSitting | None:
    """The cheapest rule that lets a student with these troubles sit an exam at another time."""
    useful = (
        rule for rule in term.alternative_rules[exam] if any(exam in troubles[each] for each in rule.remedies)
    )
    return next(useful, None)
