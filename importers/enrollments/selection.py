"""Chooses the sheets that hold enrollments, and one reading for each."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from importers.enrollments.choices import LAYOUTS, Choices
from importers.enrollments.filters import filtered
from importers.enrollments.reading import Reading
from importers.enrollments.scoring import ScoredReading, choose, scored_readings
from importers.enrollments.sheet import Sheet
from importers.errors import InputError, Place, did_you_mean, quoted
from importers.grids import Grid
from importers.tables.read import find_header
from importers.tables.schema import PERIODS, ROOMS
from importers.tables.values import key
from importers.vocabulary import meaning
from solvers.common.words import listing

_SHEET_TO_IGNORE = re.compile(r"(?i)drop|withdr|wait ?list|cancel|\bold\b|backup|example")
_CONVINCING_SCORE = 4
"""A sheet whose best reading scores more than this holds enrollments, however well the others score."""
_FAR_WORSE = 3.5
"""Any other sheet is passed over if it scores this much less than the best one."""


def wanted_grids(grids: Sequence[Grid], choices: Choices) -> Sequence[Grid]:
    """The sheets that the user named; or else all that are not hidden or named like "Dropped" or "Old"."""
    if not choices.sheets:
        shown = [
            grid for grid in grids if not (grid.hidden or _SHEET_TO_IGNORE.search(grid.place.sheet or ""))
        ]
        return shown or grids
    names = [grid.place.sheet for grid in grids if grid.place.sheet]
    for name in choices.sheets:
        if key(name) not in map(key, names):
            remedy = did_you_mean(name, names) + (
                f"It has {listing(map(quoted, names))}." if names else "Leave it out."
            )
            raise InputError(grids[0].place.file, f"--sheet names {quoted(name)}, and there is none.", remedy)
    return [grid for grid in grids if key(grid.place.sheet or "") in map(key, choices.sheets)]


def choose_readings(
    sheets: list[Sheet], choices: Choices, several: bool, place: Place
) -> list[tuple[Sheet, Reading]]:
    """Each sheet that holds enrollments, filtered, with the way to read it.

    A sheet that scores far worse than the best one is taken for notes or some other table, and left out.
    """
    candidates: list[tuple[Sheet, list[ScoredReading]]] = []
    errors = []
    for sheet in sheets:
        try:
            kept = filtered(sheet, choices.where)
            candidates += (
                [(kept, found)]
                if not _other_table(kept) and (found := scored_readings(kept, choices, several))
                else []
            )
        except InputError as error:  # An option may name a column that only some sheets have.
            errors.append(error)
    if not candidates:
        raise (
            errors[0]
            if errors
            else _unreadable(max(sheets, key=lambda sheet: len(sheet.rows)), place, choices)
        )
    # Beside sheets of real students, a sheet of head counts is a summary.
    with_ids = [(sheet, found) for sheet, found in candidates if not found[0].reading.invents_ids]
    if len(with_ids) > 1 or any(
        not found[0].is_class_list and found[0].score > _CONVINCING_SCORE for _, found in with_ids
    ):
        candidates = with_ids
    lists = sum(found[0].is_class_list for _, found in candidates)
    if lists == 1 == len(candidates) and not choices.layout:
        raise _unreadable(candidates[0][0], place, choices)
    of_lists = lists > len(candidates) / 2
    best = max(found[0].score for _, found in candidates if found[0].is_class_list == of_lists)
    readable = []
    for sheet, found in _in_agreement(candidates):
        # A sheet that names its own exams is read even among class lists. The reverse is a list of students.
        found = found if of_lists else [each for each in found if not each.is_class_list]
        if found and found[0].score > min(_CONVINCING_SCORE, best - _FAR_WORSE):
            readable.append((sheet, choose(sheet, found)))
    return readable


def _in_agreement(
    candidates: list[tuple[Sheet, list[ScoredReading]]],
) -> Iterator[tuple[Sheet, list[ScoredReading]]]:
    """Sheets with the same columns take their students from the same one, or a student could become two."""
    totals: dict[str, float] = defaultdict(float)

    def column(scored: ScoredReading) -> str:
        return scored.reading.columns.get("student", "")

    for _, found in candidates:
        for name, score in {column(each): each.score for each in reversed(found)}.items():
            totals[name] += score
    for sheet, found in candidates:
        alike = [each for each in found if each.reading.layout == found[0].reading.layout]
        name = max(map(column, alike), key=totals.__getitem__)
        settled = len(candidates) > 1 and sheet.header and totals[name] > found[0].score
        yield (
            sheet,
            [each for each in found if column(each) == name or each not in alike] if settled else found,
        )


def _other_table(sheet: Sheet) -> str | None:
    """The name of the table, rooms or periods, that the sheet holds instead of enrollments, if any."""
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
    """The error for a sheet in which no enrollments can be found."""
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
