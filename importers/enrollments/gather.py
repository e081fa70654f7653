"""Reads the enrollments of one sheet, or of all the sheets and files that hold some."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from importers.enrollments import mend
from importers.enrollments.choices import LAYOUTS, Choices
from importers.enrollments.details import Details, find_details
from importers.enrollments.filters import filtered
from importers.enrollments.judge import Verdict, choose, verdicts
from importers.enrollments.reading import Entries, Reading
from importers.enrollments.sheet import Sheet
from importers.errors import InputError, Place, did_you_mean, quoted
from importers.grids import Grid
from importers.tables.read import find_header
from importers.tables.schema import PERIODS, ROOMS
from importers.tables.table import Table
from importers.tables.values import key
from importers.vocabulary import Role, meaning
from solvers.common.words import listing

_SET_APART = re.compile(r"(?i)drop|withdr|wait ?list|cancel|\bold\b|backup|example")
_SURE, _FAR_WORSE = 4, 3.5


@dataclass
class Enrollments:
    table: Table
    used: list[Grid]
    exam_details: Details = field(default_factory=dict)
    student_details: Details = field(default_factory=dict)


def read_enrollments(
    grids: Sequence[Grid], place: Place, choices: Choices, listed: Collection[str] = ()
) -> Enrollments:
    """`listed` are the keys of the exams table, whose codes are taken as they are."""
    several = len(grids) > 1
    sheets = _readable([Sheet.of(grid) for grid in _wanted(grids, choices)], choices, several, place)
    entries, notes, of_exams, of_students = Entries(), list[str](), Details(), Details()
    for sheet, reading in sheets:
        own = mend.vetted(sheet, reading.read(sheet), reading.columns)
        for gathered, found in zip((of_exams, of_students), find_details(sheet, reading, own), strict=True):
            for name, cells in found.items():
                gathered.setdefault(name, {}).update(cells)
        entries = Entries(entries.students + own.students, entries.exams + own.exams, entries.rows + own.rows)
        notes += (
            f"{sheet.place}: {note}"
            for note in (*own.notes, *sheet.skipped.described(), *_cautions(sheet, reading))
        )
    if not entries.rows:
        raise InputError(place, "there are no enrollments.", "Add a row for each student and exam.")
    first, reading = sheets[0]
    place = place if len(sheets) > 1 else first.place
    general = [*mend.restore_zeros(entries, [sheet for sheet, _ in sheets]), *mend.split_glued_codes(entries)]
    if not choices.keep_sections and reading.columns.get("exam", "").lower() != "exam":
        course, said = mend.join_sections(entries, listed)
        general += said
        of_exams = {
            name: {course.get(code, code): cell for code, cell in cells.items()}
            for name, cells in of_exams.items()
        }
    general += mend.doubts(entries)
    if len(sheets) > 1 and reading.layout != "class-lists":
        general.insert(
            0,
            f"read {listing((quoted(sheet.place.sheet or sheet.name) for sheet, _ in sheets), 6)} together.",
        )
    table = Table(
        place,
        {"student": [*entries.students], "exam": [*entries.exams]},
        entries.rows,
        {"student": "", "exam": "", **reading.columns},
        first.grid.container,
        notes=(*notes, *(f"{place}: {note}" for note in general)),
        layout=reading.layout,
        skipped={str(sheet.place): sheet.skipped.rows for sheet, _ in sheets if sheet.skipped.rows},
    )
    return Enrollments(table, [sheet.grid for sheet, _ in sheets], of_exams, of_students)


def _wanted(grids: Sequence[Grid], choices: Choices) -> Sequence[Grid]:
    if not choices.sheets:
        shown = [grid for grid in grids if not (grid.hidden or _SET_APART.search(grid.place.sheet or ""))]
        return shown or grids
    names = [grid.place.sheet for grid in grids if grid.place.sheet]
    for name in choices.sheets:
        if key(name) not in map(key, names):
            remedy = did_you_mean(name, names) + (
                f"It has {listing(map(quoted, names))}." if names else "Leave it out."
            )
            raise InputError(grids[0].place.file, f"--sheet names {quoted(name)}, and there is none.", remedy)
    return [grid for grid in grids if key(grid.place.sheet or "") in map(key, choices.sheets)]


def _readable(
    sheets: list[Sheet], choices: Choices, several: bool, place: Place
) -> list[tuple[Sheet, Reading]]:
    """A sheet that fits far worse than the best one is notes, or some other table."""
    judged: list[tuple[Sheet, list[Verdict]]] = []
    errors = []
    for sheet in sheets:
        try:
            kept = filtered(sheet, choices.where)
            judged += (
                [(kept, found)]
                if not _other_table(kept) and (found := verdicts(kept, choices, several))
                else []
            )
        except InputError as error:  # An option may name a column that only some sheets have.
            errors.append(error)
    if not judged:
        raise (
            errors[0]
            if errors
            else _unreadable(max(sheets, key=lambda sheet: len(sheet.rows)), place, choices)
        )
    # Beside sheets of real students, a sheet of head counts is a summary.
    with_ids = [(sheet, found) for sheet, found in judged if not found[0].reading.invents_ids]
    if len(with_ids) > 1 or any(
        not found[0].is_class_list and found[0].score > _SURE for _, found in with_ids
    ):
        judged = with_ids
    lists = sum(found[0].is_class_list for _, found in judged)
    if lists == 1 == len(judged) and not choices.layout:
        raise _unreadable(judged[0][0], place, choices)
    of_lists = lists > len(judged) / 2
    best = max(found[0].score for _, found in judged if found[0].is_class_list == of_lists)
    readable = []
    for sheet, found in _in_agreement(judged):
        # A sheet that names its own exams is read even among class lists. The reverse is a list of students.
        found = found if of_lists else [each for each in found if not each.is_class_list]
        if found and found[0].score > min(_SURE, best - _FAR_WORSE):
            readable.append((sheet, choose(sheet, found)))
    return readable


def _in_agreement(judged: list[tuple[Sheet, list[Verdict]]]) -> Iterator[tuple[Sheet, list[Verdict]]]:
    """Sheets with the same columns take their students from the same one, or a student could become two."""
    totals: dict[str, float] = defaultdict(float)

    def column(verdict: Verdict) -> str:
        return verdict.reading.columns.get("student", "")

    for _, found in judged:
        for name, score in {column(each): each.score for each in reversed(found)}.items():
            totals[name] += score
    for sheet, found in judged:
        alike = [each for each in found if each.reading.layout == found[0].reading.layout]
        name = max(map(column, alike), key=totals.__getitem__)
        settled = len(judged) > 1 and sheet.header and totals[name] > found[0].score
        yield (
            sheet,
            [each for each in found if column(each) == name or each not in alike] if settled else found,
        )


def _other_table(sheet: Sheet) -> str | None:
    of_students = any(meaning(header).as_student >= 1.4 for header in sheet.header)
    for schema in () if of_students else (ROOMS, PERIODS):
        header = find_header(sheet.grid, schema)
        if (
            header
            and len(header.positions) > 1
            and not any(c.meaning.as_exam >= 2 for c in sheet.sample().columns)
        ):
            return schema.name
    return None


def _unreadable(sheet: Sheet, place: Place, choices: Choices) -> InputError:
    if other := _other_table(sheet):
        remedy = f"Name the enrollment file first, and give this one with --{other}."
        return InputError(sheet.place, f"this lists {other}, not enrollments.", remedy)
    columns = sheet.sample().columns
    if not columns or (sheet.header and len(columns) < 2 <= sum(map(bool, sheet.header)) <= 2):
        return InputError(
            place if not columns else sheet.place,
            "there are no enrollments.",
            "Add a row for each student and exam.",
        )
    found = listing((quoted(column.header or column.values[0]) for column in columns), 8)
    if choices.layout:
        remedy = "Compare it with the manual's example of that layout, or leave out --layout."
        return InputError(sheet.place, f"{found} cannot be read as {LAYOUTS[choices.layout]}.", remedy)
    remedy = f"Name them with --student-column and --exam-column, or give --layout ({', '.join(LAYOUTS)})."
    return InputError(sheet.place, f"students and their exams cannot be found among {found}.", remedy)


def _cautions(sheet: Sheet, reading: Reading) -> Iterator[str]:
    yield from sheet.grid.notes
    if any(column.meaning.role in (Role.STUDENT_NAME, Role.LAST_NAME) for column in reading.student):
        yield "there are no ids, so two students of the same name count as one."
    used = {column.number for column in (*reading.student, *reading.exam)}
    for at in (at for at in range(len(sheet.header)) if at not in used):
        role = meaning(sheet.header[at]).role
        if role in (Role.TERM, Role.STATUS) and len(values := sheet.column(at).distinct) > 1:
            name, shown = sheet.header[at], listing(values, 6)
            if role is Role.TERM:
                yield f'it mixes terms: {shown}. To plan one, add --where "{name}={values[0]}".'
            else:
                remedy = f'To skip some, add --where "{name}!={values[-1]}".'
                yield f"rows whose {name} is {shown} all sit their exams. {remedy}"
