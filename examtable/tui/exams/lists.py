"""The list of each tab."""

from collections.abc import Iterable, Sequence

from examtable.tui.exams.findings import SHORT, TONES, Findings
from examtable.tui.widgets.listing import Listing, Row, Shown, Target, Tone, Value
from importers.grids import Cell
from importers.tables.values import text
from solvers.common.words import count
from solvers.timetabling import rules as model
from solvers.timetabling.check import Problem, Violation
from solvers.timetabling.sessions import Session

BROKEN = "broken rule"
"""The kind of problem of a hard rule that is broken."""
WISHES = "wish not met"
"""The kind of problem of a weighted rule that is not kept."""
KINDS = (Problem.CLASH, BROKEN, Problem.THREE_IN_24H, Problem.BACK_TO_BACK, Problem.TWO_IN_A_DAY, WISHES)
ALTERNATIVES = "alternative sitting"
"""It is no problem, but is listed in the same tab when it is asked for."""
_BAR_WIDTH = 6
"""The characters in the bar that shows a period's students."""
_UNDATED_ACROSS = 5
"""With no dates, the calendar has so many periods to a row."""
_MOST_TIMES = 6
"""With more start times than this, the calendar does not give each its own column."""
_HAVE = {
    Problem.THREE_IN_24H: "Students with three in 24 hours",
    Problem.BACK_TO_BACK: "Students with a back to back",
    Problem.TWO_IN_A_DAY: "Students with two in a day",
}


def share(part: int, whole: int) -> Shown:
    return Shown(part / max(1, whole), f"{part / max(1, whole):.0%}", right=True)


def overview(found: Findings) -> Listing:
    report, term = found.result.report, found.term

    def figure(label: str, number: Value, key: str, tone: Tone = "", note: str = "") -> Row:
        return Row((label, number, note), Target("figure", key), tone)

    def fault(label: str, number: int, key: str) -> Row:
        return figure(label, number, key, "bad" if number else "good", "must be fixed" if number else "none")

    rows = [fault("Clashes", report.clashes, Problem.CLASH)]
    for problem, label in _HAVE.items() if term.dated else ():
        students = len(found.by_student[problem])
        note = f"{students / len(term.students):.1%} of {len(term.students):,}" if students else "none"
        rows.append(figure(label, students, problem, TONES[problem] if students else "good", note))
    rows.append(fault("Broken rules", len(report.violations), BROKEN))
    if report.remarks:
        rows.append(figure("Wishes not met", len(report.remarks), WISHES, "warn"))
    if report.alternative_sittings:
        supervised = {each.student for each in found.alternatives if each.supervised}
        note = f"{count(len(supervised), 'student')} to supervise"
        rows.append(figure("Alternative sittings", report.alternative_sittings, ALTERNATIVES, note=note))
    if later := found.editor.timetable.later:
        rows.append(figure("Exams with several sittings", len({each.exam for each in later}), "several"))
    if term.rooms:
        seated = sum(booking.students for own in found.in_room for _, booking in own)
        seats = term.seats * len(term.periods)
        rows.append(figure("Seats used", share(seated, seats), "seats", note=f"{seated:,} of {seats:,}"))
        rows.append(figure("Exams split over rooms", report.split_exams, "split"))
    rows.append(figure("Cost", Shown(0, f"{report.cost:,.1f}", True), "cost", note="lower is kinder"))
    return Listing(("Figure", "Now", ""), rows)


def calendar(found: Findings, height: int = 0) -> Listing:
    """Days by times. If the times differ much from day to day, each cell says its own.

    Where the `height` allows, a period's largest exams stand under it.
    """
    term, by_period = found.term, found.by_period
    loads = [sum(session.size for session in own) for own in by_period]
    days: dict[str, list[int]] = {}
    for at, period in enumerate(term.periods):
        first = at // _UNDATED_ACROSS * _UNDATED_ACROSS
        day = (
            f"{period.start:%a} {period.start.day} {period.start:%b %Y}"
            if period.start
            else f"Periods from {first + 1}"
        )
        days.setdefault(day, []).append(at)
    clock = [f"{period.start:%H:%M}" if period.start else "" for period in term.periods]
    times = sorted(set(clock))
    regular = term.dated and len(times) <= _MOST_TIMES and len({p.start for p in term.periods}) == len(clock)

    def cell(at: int) -> Shown:
        filled = -(-_BAR_WIDTH * loads[at] // max(1, *loads))
        tones = {found.trouble(session.exam)[1] for session in by_period[at]}
        mark = "!" if "bad" in tones else "*" if "warn" in tones else " "
        label = "" if regular else f"{clock[at] or at + 1:>3} "
        return Shown(at, f"{label}{'█' * filled:░<{_BAR_WIDTH}}{loads[at]:>6,}{mark}")

    def largest(at: int, line: int) -> Shown:
        some = (session.exam for session in by_period[at][2 * line : 2 * line + 2])
        return Shown(at, " ".join(map(found.code, some)) if line < max(1, depth - 2) else "")

    depth = min(height // len(days), 7)
    headers = times if regular else [""] * max(map(len, days.values()))
    rows = []
    for day, periods in days.items():
        cells: list[Value] = [""] * len(headers)
        for position, at in enumerate(periods):
            cells[times.index(clock[at]) if regular else position] = cell(at)
        rows.append(Row((day[:-5] if term.dated else day, *cells), Target("period", day)))
        for line in range(depth - 1):
            under = (largest(int(c.order), line) if isinstance(c, Shown) else c for c in cells)
            rows.append(Row(("", *under), Target("period", day)))
    return Listing(("Day" * term.dated, *headers), rows)


def conflicts(found: Findings, kind: str | None = None) -> Listing:
    """Among all kinds, two exams are listed under their worst only."""
    if kind == ALTERNATIVES:
        return alternatives(found)
    report, rows, seen = found.result.report, dict[str, list[Row]](), set()
    for hardship in found.hardships:
        problem, exams, students, starts = hardship
        if kind == problem or (kind is None and (exams, starts) not in seen):
            seen.add((exams, starts))
            cells = SHORT[problem], len(students), ", ".join(map(found.code, exams)), found.at(starts[0])
            ids = " ".join([found.term.students[student] for student in students])
            rows.setdefault(problem, []).append(Row(cells, Target("conflict", hardship), TONES[problem], ids))
    for name, listed in ((BROKEN, report.violations), (WISHES, report.remarks)):
        for each in listed if kind in (None, name) else ():
            what = f"{each.kind}: {', '.join(map(found.code, each.exams))}"
            row = Row(
                (name.capitalize(), "", what, _when_broken(found, each)),
                Target("violation", each),
                "bad" if name == BROKEN else "",
            )
            rows.setdefault(name, []).append(row)
    ordered = [row for name in KINDS for row in rows.get(name, ())]
    return Listing(("Problem", "Students", "Exams", "When"), ordered, "There are none.")


def _when_broken(found: Findings, violation: Violation) -> Value:
    if not violation.exams:
        return ""
    exam, students = violation.exams[0], violation.students
    is_theirs = students and exam in found.term.exams_of[students[0]]
    return found.when_for(students[0], exam) if is_theirs else found.when(exam)


def alternatives(found: Findings) -> Listing:
    term, rows = found.term, []
    for each in found.alternatives:
        room = "" if each.room is None else term.rooms[each.room].name
        cells = term.students[each.student], found.code(each.session.exam), found.at(each.session.start), room
        more = each.reason, "overnight" if each.is_overnight else "yes" * bool(each.supervised)
        rows.append(Row((*cells, *more), Target("student", each.student), also=found.names[each.student]))
    headers = ("Student", "Exam", "When", "Room", "Reason", "Supervised")
    return Listing(headers, rows, "There are no alternative sittings.").without_blank_columns()


_EXAM_HEADERS = ("Exam", "Title", "Students", "When", "Rooms", "Problem", "Lock")


def _exam_row(found: Findings, number: int, students: int, when: Value, rooms: str) -> Row:
    exam, (trouble, tone) = found.term.exams[number], found.trouble(number)
    cells = exam.code, exam.title, students, when, rooms, trouble, "locked" * bool(found.lock(number))
    return Row(cells, Target("exam", number), tone, f"{exam.department} {exam.instructor}")


def exams(found: Findings, some: Iterable[int] | None = None) -> Listing:
    rows = [
        _exam_row(found, exam, found.term.sizes[exam], found.when(exam), found.rooms(exam))
        for exam in (range(len(found.term.exams)) if some is None else some)
    ]
    return Listing(_EXAM_HEADERS, rows, "There are no exams here.").without_blank_columns()


def sessions(found: Findings, some: Iterable[Session]) -> Listing:
    """The exams of one period, each with the students and rooms that it has then."""
    rows = []
    for session in some:
        public = found.editor.sessions.public(session.exam)
        which = f"sitting {public.index(session) + 1} of {len(public)}" if public[1:] else ""
        rows.append(_exam_row(found, session.exam, session.size, which, found.rooms(session.exam, session)))
    return Listing(_EXAM_HEADERS, rows, "There are no exams here.").without_blank_columns()


def students(found: Findings, some: Sequence[int] | None = None) -> Listing:
    """A row for each student, those with the worst problems first."""
    term, names, counts = found.term, found.names, [found.by_student[problem] for problem in Problem]
    numbers = range(len(term.students)) if some is None else some
    troubles = zip(*([count.get(student, 0) for student in numbers] for count in counts), strict=True)
    named, rows = any(names), []
    for student, own in sorted(zip(numbers, troubles, strict=True), key=lambda each: each[1], reverse=True):
        who = (term.students[student], names[student])[: 1 + named]
        cells = (*who, len(term.exams_of[student]), *[each or "" for each in own])
        rows.append(Row(cells, Target("student", student), "bad" if own[0] else "warn" if own[1] else ""))
    return Listing(("Student", *["Name"] * named, "Exams", *SHORT.values()), rows, "No student has this.")


def rooms(found: Findings) -> Listing:
    rows = []
    for number, (room, bookings) in enumerate(zip(found.term.rooms, found.in_room, strict=True)):
        used = len({session.start for session, _ in bookings})
        full = share(sum(booking.students for _, booking in bookings), room.seats * used)
        features = ", ".join([*["reserved"] * room.reserved, *sorted(room.features)])
        cells = room.name, room.site, room.building, room.seats, used, full, features
        rows.append(Row(cells, Target("room", number)))
    headers = ("Room", "Site", "Building", "Seats", "Periods used", "Full", "Features")
    return Listing(headers, rows, "This term has no rooms: only times are planned.").without_blank_columns()


def rules(found: Findings, written: Sequence[Sequence[Cell]]) -> Listing:
    """A target's key is the rule's position, or None for a default, and then its four cells."""
    listed: list[tuple[int | None, tuple[str, ...]]] = [
        (at, tuple(map(text, row))) for at, row in enumerate(written)
    ]
    for rule in found.term.rules:
        if not rule.source and rule.weight is not None:
            value = rule.title.removeprefix("at most ") if isinstance(rule, model.AtMost) else ""
            listed.append((None, (rule.name, "", value, f"{rule.weight:g}")))
    rows = [
        Row(
            (*cells[:3], cells[3] or _blank_weight(cells[0]), "default" if at is None else "yours"),
            Target("rule", (at, cells)),
        )
        for at, cells in listed
    ]
    return Listing(("Rule", "Applies to", "Value", "Weight", "From"), rows)


def _blank_weight(rule: str) -> str:
    declared = model.WRITTEN.get(rule.strip().casefold())
    return f"{declared.blank_weight:g}" if declared and declared.blank_weight else "hard"
