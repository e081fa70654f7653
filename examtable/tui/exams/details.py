"""What is shown beside the row that the cursor is on."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from examtable.tui.exams import lists
from examtable.tui.exams.findings import EFFECT_HEADERS, SHORT, TONES, Findings, effect_cells, effect_tone
from examtable.tui.exams.student import own_sittings, remarks_on
from examtable.tui.widgets.listing import Detail, Listing, Row, Shown, Target
from solvers.common.words import count
from solvers.timetabling.check import Hardship, Problem, Violation
from solvers.timetabling.editing.editor import Outcome
from solvers.timetabling.editing.excerpt import hardships_of
from solvers.timetabling.sessions import end_for

_MOST_SUGGESTIONS = 6
"""How many moves are suggested for a problem."""
_MOST_EXAMS_TRIED = 6
"""Only so many of a problem's exams are previewed, to keep the detail quick."""
_FOR_EVERYONE = "Each move below helps this student. Its figures count all students."
_SUPERVISED = "Those who are supervised must not meet the others between the two sittings."
_CALENDAR_KEY = "Bars show students.  ! a clash or broken rule   * three in 24 hours"
_RULES_HELP = (
    "Enter changes this rule or its weight. A weight is the cost of each violation: "
    "a higher one is avoided more, 0 turns the rule off, and a blank makes it hard. "
    "Nothing moves until you choose Improve (i)."
)


def describe(found: Findings, target: Target) -> Detail:
    return _DESCRIBERS[target.kind](found, target.key)


def _figure(found: Findings, key: str) -> Detail:
    verdict, everyone = found.result.verdict, range(len(found.term.exams))
    if key == "seats":
        return Detail("Rooms", verdict, [lists.rooms(found)])
    if key == "split":
        split = (exam for exam in everyone if len(found.editor.timetable.rooms(exam)) > 1)
        return Detail("Split exams", verdict, [lists.exams(found, split)])
    if key == "several":
        several = dict.fromkeys(each.exam for each in found.editor.timetable.later)
        return Detail("Exams with several sittings", verdict, [lists.exams(found, several)])
    if key == lists.ALTERNATIVES:
        return Detail("Alternative sittings", _SUPERVISED, [lists.alternatives(found)])
    if key == "cost":
        return Detail("What the cost is made of", verdict, [_costs(found)])
    causes = "\n".join([verdict, *found.result.causes[:2]])
    return Detail(str(key).capitalize(), causes, [lists.conflicts(found, key)])


def _costs(found: Findings) -> Listing:
    charges = sorted(found.result.report.charges, key=lambda each: -each.cost)
    rows = [Row((name, times, Shown(cost, f"{cost:,.1f}", True))) for name, times, cost in charges]
    return Listing(("Rule", "Count", "Cost"), rows)


def _period(found: Findings, period: int) -> Detail:
    held, start = found.by_period[period], found.term.calendar.starts[period]
    title = f"{found.times[period].text}: {count(len(held), 'exam')}"
    if private := sum(each.start == start for each in found.editor.timetable.alternatives):
        title += f", and {count(private, 'alternative sitting')}"
    return Detail(title, _CALENDAR_KEY, [lists.sessions(found, held)])


def _problem_counts(
    found: Findings, student: int, exams: Sequence[int], outcome: Outcome | None = None
) -> list[int]:
    """How often a student has each kind of problem, worst kind first; after the move, if one is given."""
    timetable = found.editor.timetable.with_exam(*outcome.placement) if outcome else found.editor.timetable
    counts = Counter(each.problem for each in hardships_of(found.term, timetable, student, exams))
    return [counts[problem] for problem in Problem]


def _moves(found: Findings, exams: Iterable[int], helps: Callable[[Outcome], bool]) -> Listing:
    """The best moves that help. Blocked ones come last, since a chain of moves may still free them."""
    movable = [exam for exam in dict.fromkeys(exams) if found.editor.index.lock(exam).period is None]
    outcomes = [each for exam in movable[:_MOST_EXAMS_TRIED] for each in found.editor.options(exam)]
    outcomes.sort(key=lambda each: (not each.effect.harmless, each.effect.faults, each.effect.cost))
    rows: list[Row] = []
    for outcome in outcomes:
        (exam, period, *_), effect = outcome.placement, outcome.effect
        if (
            len(rows) < _MOST_SUGGESTIONS
            and period != found.editor.timetable.periods[exam]
            and helps(outcome)
        ):
            clashes, _, _, *figures = effect_cells(effect)
            to = found.times[period].text + ", blocked" * (not effect.harmless)
            rows.append(
                Row(
                    (found.code(exam), to, clashes, *figures),
                    Target("move", (exam, period)),
                    effect_tone(effect),
                )
            )
    empty = "No single move helps. Try Improve (i)." if movable else "Its exams are locked."
    return Listing(("Best moves", "To", EFFECT_HEADERS[0], *EFFECT_HEADERS[3:]), rows, empty)


def _whereabouts(found: Findings, hardship: Hardship) -> str:
    sat = zip(hardship.exams, hardship.starts, strict=True)
    return "; ".join(f"{found.code(exam)} {found.at(start).text}" for exam, start in sat)


def _conflict(found: Findings, hardship: Hardship) -> Detail:
    problem, exams, students, _ = hardship
    worst = list(Problem).index(problem) + 1
    moves = _moves(
        found, exams, lambda outcome: not any(_problem_counts(found, students[0], exams, outcome)[:worst])
    )
    title = f"{problem.capitalize()}, for {count(len(students), 'student')}"
    return Detail(title, _whereabouts(found, hardship), [moves, lists.students(found, students)])


def _violation(found: Findings, violation: Violation) -> Detail:
    def helps(outcome: Outcome) -> bool:
        effect = outcome.effect
        return effect.broken + effect.unseated < 0 if is_hard else effect.cost < 0

    is_hard = violation in found.result.report.violations
    exams = [_moves(found, violation.exams, helps), lists.exams(found, violation.exams)]
    return Detail(violation.kind.capitalize(), violation.message, exams)


def _exam(found: Findings, number: int) -> Detail:
    exam, rows = found.term.exams[number], []
    problems = {
        other: each.problem
        for each in reversed(found.hardships)
        if number in each.exams
        for other in each.exams
    }
    for other, shared in sorted(found.editor.index.shared(number).items(), key=lambda each: -each[1]):
        problem = problems.get(other)
        cells = found.code(other), shared, found.when(other), SHORT[problem] if problem else ""
        rows.append(Row(cells, Target("exam", other), TONES[problem]))
    facts = (
        found.when(number).text,
        found.rooms(number),
        exam.window and f"open for {exam.window / 60:g} hours",
        exam.minutes and f"{exam.minutes} minutes",
        exam.department,
        exam.instructor,
        found.lock(number) and f"{found.lock(number)} locked",
    )
    shared_with = Listing(
        ("Shares students with", "Students", "When", "Problem"), rows, "It shares no students."
    )
    listings = [_sessions(found, number)] if found.editor.sessions.of(number)[1:] else []
    title = f"{exam.code} {exam.title}".strip()
    return Detail(title, " · ".join(fact for fact in facts if fact), [*listings, shared_with])


def _sessions(found: Findings, exam: int) -> Listing:
    """Every time that an exam is held."""
    rows = []
    for number, session in enumerate(found.editor.sessions.of(exam), 1):
        if session.is_public:
            which, target = str(number), Target("period", session.period)
        else:
            (student,) = session.students
            which, target = f"alternative: {found.term.students[student]}", Target("student", student)
        rows.append(Row((which, found.at(session.start), session.size, found.rooms(exam, session)), target))
    return Listing(("Sitting", "When", "Students", "Rooms"), rows).without_blank_columns()


def _student(found: Findings, student: int) -> Detail:
    own = found.term.exams_of[student]
    hardships = hardships_of(found.term, found.editor.timetable, student, own)
    worst = {
        exam: p for p in reversed(Problem) for each in hardships if each.problem is p for exam in each.exams
    }
    listings = [own_sittings(found, student, worst)]
    if worst:
        problem_counts = partial(_problem_counts, found, student, own)
        now = problem_counts()
        listings.insert(0, _moves(found, reversed(worst), lambda outcome: problem_counts(outcome) < now))
    return Detail(
        f"{found.term.students[student]} {found.names[student]}".strip(),
        "\n".join([*remarks_on(found, student), *[_FOR_EVERYONE] * bool(worst)]),
        listings[::-1],
    )


def _room(found: Findings, number: int) -> Detail:
    room, rows = found.term.rooms[number], []
    for session, booking in found.in_room[number]:
        ends = (end_for(found.term, session, student) for student in booking.named)
        until = found.until(session, max(ends, default=session.end))
        note = "alternative" if not session.is_public else "seated apart" * booking.apart
        full = lists.share(booking.students, room.seats)
        cells = found.at(session.start), found.code(session.exam), booking.students, full, until, note
        rows.append(Row(cells, Target("exam", session.exam)))
    listing = Listing(("When", "Exam", "Students", "Of its seats", "Until", ""), rows, "It is never booked.")
    facts = (
        room.site,
        f"{room.rows} rows of {room.columns}" if room.columns else "",
        "reserved for special arrangements and alternative sittings" * room.reserved,
    )
    title = f"{room.name}: {count(room.seats, 'seat')}"
    return Detail(title, " · ".join(filter(None, facts)), [listing.without_blank_columns()])


def _rule(found: Findings, key: tuple[int | None, Sequence[str]]) -> Detail:
    return Detail("What each rule costs now", _RULES_HELP, [_costs(found)])


_DESCRIBERS: dict[str, Callable[[Findings, Any], Detail]] = {
    "figure": _figure,
    "period": _period,
    "conflict": _conflict,
    "violation": _violation,
    "exam": _exam,
    "student": _student,
    "room": _room,
    "rule": _rule,
}
