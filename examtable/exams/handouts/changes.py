"""What differs from what was published, and who must be told."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from examtable.exams.handouts.contacts import Contact, contacts
from examtable.exams.handouts.sittings import HEADERS, sitting_rows
from examtable.exams.values.changes import changes_view
from examtable.exams.values.issue import Issue, Slot, Watch
from examtable.exams.values.published import differences
from examtable.exams.values.scored import ScoredTimetable
from examtable.output.handouts.handout import Handout, Section, seat_words, spelled
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.clock import datetime_of

_CHANGE = ("exam", "change", "before", "after")
_HEADERS = ("student", "name", *_CHANGE, "invigilator", "email")
"""Of the list of every change. A row has either a student or an invigilator."""


def changes(result: ScoredTimetable, earlier: Issue, now: Issue) -> Handout:
    """The exams that changed, and the people to tell. Its calendar updates those people's own events."""
    term = result.term.problem
    sittings, duties = (
        differences.changed_sittings(earlier, now, term),
        differences.changed_duties(earlier, now),
    )
    students = _listed("students to tell", _student_rows(result, sittings))
    staff = _listed("invigilators to tell", _duty_rows(result, duties))
    everyone = _listed("people to tell", [*students.rows, *staff.rows])
    sections = [changes_view(differences.changed_exams(earlier, result, now)), _trimmed(students)]
    sections += [_trimmed(staff).without("name", "student")] * bool(staff.rows)
    return Handout(
        "Changes to the exam timetable",
        [Section(view) for view in sections],
        _trimmed(everyone),
        _events(result, sittings, duties),
        "student",
        other_owner="invigilator",
    )


def mail_merge(listed: Handout) -> Handout:
    """The handout of `changes`, with a row for each person in place of its lists."""
    people: dict[tuple[Cell, ...], list[dict[str, Cell]]] = defaultdict(list)
    for row in (dict(zip(listed.flat.headers, cells, strict=True)) for cells in listed.flat.rows):
        people[tuple(row.get(name, "") for name in ("student", "invigilator", "name", "email"))].append(row)
    rows: list[list[Cell]] = [
        [
            *person,
            len(own),
            "\n".join(map(_sentence, own)),
            *(" | ".join(str(row[name] or "-") for row in own) for name in _CHANGE),
        ]
        for person, own in people.items()
    ]
    view = View(
        "mail merge", ("student", "invigilator", "name", "email", "changes", "message", *_CHANGE), rows
    )
    return replace(listed, sections=[Section(view)], flat=view)


def _sentence(row: dict[str, Cell]) -> str:
    what = f"Invigilation of {row['exam']}" if row.get("invigilator") else row["exam"]
    if row["change"] == "new":
        return f"{what} is new: {row['after']}."
    if row["change"] == "removed":
        return f"{what} is no longer on your timetable. It was {row['before']}."
    return f"{what} has a new {row['change']}: {row['after']}. It was {row['before']}."


def _listed(name: str, rows: Sequence[Sequence[Cell]]) -> View:
    return View(name, _HEADERS, rows)


def _trimmed(view: View) -> View:
    return (
        view.without_blank_columns("student", *_CHANGE) if view.rows else view.without("invigilator", "email")
    )


def _student_rows(result: ScoredTimetable, sittings: list[differences.ChangedSitting]) -> list[list[Cell]]:
    known, rows = contacts(result.term.tables.get("students"), "student"), list[list[Cell]]()
    for student, exam, kind, before, after in sittings:
        contact: Contact = known(student)
        was = " and ".join(dict.fromkeys(_sitting_words(*each) for each in before))
        rows.append(
            [
                student,
                contact.name,
                exam,
                kind,
                was,
                _sitting_words(*after) if after else "",
                "",
                contact.email,
            ]
        )
    return rows


def _duty_rows(result: ScoredTimetable, duties: list[differences.ChangedDuty]) -> list[list[Cell]]:
    known, rows = contacts(result.term.tables.get("invigilators"), "name"), list[list[Cell]]()
    for person, kind, before, after in duties:
        exams = next(each.exams for each in (after, before) if each)
        words = (
            ", ".join(filter(None, [_when(each), each.room])) if each else "" for each in (before, after)
        )
        rows.append(["", person, exams, kind, *words, person, known(person).email])
    return rows


def _when(held: Slot | Watch) -> str:
    if not held.start:
        return f"period {held.period}" if held.period else "no period"
    first, last = datetime_of(held.start), datetime_of(held.end or held.start)
    until = f" to {spelled(last.date())} " if last.date() > first.date() else "-"
    return f"{spelled(first.date())} {spelled(first.time())}" + f"{until}{spelled(last.time())}" * bool(
        held.end
    )


def _sitting_words(slot: Slot, seat: int) -> str:
    row, column = differences.place_of(slot, seat) or (0, 0)
    where = slot.room, seat_words({"seat": seat, "row": row, "column": column})
    parts = _when(slot), *where, slot.mode, slot.work, "alternative sitting" * slot.is_alternative
    return ", ".join(filter(None, parts))


def _events(
    result: ScoredTimetable, sittings: list[differences.ChangedSitting], duties: list[differences.ChangedDuty]
) -> View:
    """Those that are new or have changed. A duty has its person under `student` too, as the owner."""
    term, changed = result.term.problem, {each[:2] for each in sittings}
    own = (
        each for each in result.seats if (term.students[each.student], term.exams[each.exam].code) in changed
    )
    rows: list[Sequence[Cell]] = [(*row, "") for row in sitting_rows(result, own)]
    for duty in (each.after for each in duties if each.after and each.after.start):
        first, last = datetime_of(duty.start), datetime_of(duty.end)
        cells: dict[str, Cell] = {"student": duty.person, "name": duty.person, "room": duty.room}
        cells |= {"date": first.date(), "start": first.time(), "end": last.time(), "end_date": last.date()}
        rows.append([*(cells.get(name, "") for name in HEADERS), duty.exams])
    return View("changed", (*HEADERS, "exams"), rows)
