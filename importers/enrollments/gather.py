"""Reads the enrollments of one sheet, or of all the sheets and files that hold some."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from importers.enrollments import corrections
from importers.enrollments.choices import Choices
from importers.enrollments.details import Details, find_details
from importers.enrollments.reading import Entries, Reading
from importers.enrollments.selection import choose_readings, wanted_grids
from importers.enrollments.sheet import Sheet
from importers.enrollments.suspicions import likely_mistakes
from importers.errors import InputError, Place, quoted
from importers.grids import Grid
from importers.tables.table import Table
from importers.vocabulary import Role, meaning
from solvers.common.words import listing


@dataclass
class Enrollments:
    table: Table
    used: list[Grid]
    exam_details: Details = field(default_factory=dict)
    student_details: Details = field(default_factory=dict)


def read_enrollments(
    grids: Sequence[Grid], place: Place, choices: Choices, listed: Collection[str] = ()
) -> Enrollments:
    """One table of students and exams from all the sheets, with a note of everything that was assumed.

    `listed` holds the keys of the codes in the exams table. Those are never taken for sections of a course.
    """
    several = len(grids) > 1
    sheets = choose_readings(
        [Sheet.of(grid) for grid in wanted_grids(grids, choices)], choices, several, place
    )
    entries, notes, of_exams, of_students = Entries(), list[str](), Details(), Details()
    for sheet, reading in sheets:
        own = corrections.without_formula_errors(sheet, reading.read(sheet), reading.columns)
        for gathered, found in zip((of_exams, of_students), find_details(sheet, reading, own), strict=True):
            for name, cells in found.items():
                gathered.setdefault(name, {}).update(cells)
        entries = Entries(entries.students + own.students, entries.exams + own.exams, entries.rows + own.rows)
        notes += (
            f"{sheet.place}: {note}"
            for note in (*own.notes, *sheet.skipped.described(), *_sheet_warnings(sheet, reading))
        )
    if not entries.rows:
        raise InputError(place, "there are no enrollments.", "Add a row for each student and exam.")
    first, reading = sheets[0]
    place = place if len(sheets) > 1 else first.place
    general = [
        *corrections.restore_zeros(entries, [sheet for sheet, _ in sheets]),
        *corrections.split_glued_codes(entries),
    ]
    if not choices.keep_sections and reading.columns.get("exam", "").lower() != "exam":
        course, said = corrections.join_sections(entries, listed)
        general += said
        of_exams = {
            name: {course.get(code, code): cell for code, cell in cells.items()}
            for name, cells in of_exams.items()
        }
    general += likely_mistakes(entries)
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


def _sheet_warnings(sheet: Sheet, reading: Reading) -> Iterator[str]:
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
