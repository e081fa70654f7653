"""Class lists one below another, each under a heading that names its exam."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from importers.enrollments.choices import Choices
from importers.enrollments.patterns import SECTIONED, codes_in, has_digit, student_likelihood
from importers.enrollments.reading import Entries, Reading
from importers.enrollments.sheet import Sheet
from importers.grids import Cell
from importers.tables.values import text
from importers.vocabulary import Role, is_total, meaning


def readings(sample: Sheet, choices: Choices) -> Iterator[Reading]:
    ids = Counter(c.number for c in sample.columns if not c.is_counter for value in c.values if _is_id(value))
    if choices.student_column:
        number = sample.named(choices.student_column, "--student-column")
    elif sample.columns:
        number = (
            ids.most_common(1)[0][0] if ids else max(sample.columns, key=lambda c: len(c.distinct)).number
        )
    else:
        return
    column = sample.column(number)
    own = set(filter(_is_id, column.distinct))
    # Where the ids run across the page, the same student comes up in several columns.
    ids_run_across = not choices.student_column and any(
        own.intersection(c.distinct) for c in sample.columns if c is not column
    )
    read = partial(
        _read, number=number, ids_run_across=ids_run_across, by_id=ids[number] > len(column.values) / 3
    )
    entries = read(sample)
    headings, students = len(set(entries.exams)), len(set(entries.rows))
    if headings >= 2 - (choices.layout == "blocks") and students >= len(sample.rows) / 3:
        # In any other layout, a row that names an exam also names a student.
        with_codes = sum(
            bool(_heading(row, True))
            for row in sample.rows
            if number < len(row) and _is_id(text(row[number]))
        )
        yield Reading(
            "blocks", column.meaning.as_student + (2.5 if with_codes < students / 2 else -1), read, [column]
        )


def _is_id(value: str) -> bool:
    return student_likelihood(value) >= 0.7 or (value.isdecimal() and len(value) > 2)


def _heading(row: Sequence[Cell], needs_code: bool) -> str | None:
    cells = list(filter(None, map(text, row)))
    if sectioned := [cell for cell in cells if SECTIONED.fullmatch(cell)]:
        return sectioned[0]
    if codes := [code for cell in cells for code in codes_in(cell) if student_likelihood(code) < 0.7]:
        return codes[0]
    if needs_code or not cells or is_total(cells[0]):
        return None
    label, _, name = ": ".join(cell.rstrip(":") for cell in cells).partition(":")
    if name.strip() and meaning(label).as_exam and meaning(name).role is Role.UNKNOWN:
        return name.strip()
    return cells[0] if len(cells) == 1 and meaning(cells[0]).role is Role.UNKNOWN else None


def _read(sheet: Sheet, number: int, ids_run_across: bool, by_id: bool) -> Entries:
    """Where the headings have codes, a line with no code is a note and not a heading."""
    rows = [*sheet.above, *zip(sheet.numbers, sheet.rows, strict=True)]
    cells = [text(row[number]) if number < len(row) else "" for _, row in rows]
    others = [row for (_, row), cell in zip(rows, cells, strict=True) if not (by_id and _is_id(cell))]
    needs_code = not by_id or sum(bool(_heading(row, True)) for row in others) > 1
    entries, exam = Entries(), None
    for (row_number, row), cell in zip(rows, cells, strict=True):
        if not (by_id and _is_id(cell)) and (heading := _heading(row, needs_code)):
            exam = heading
        elif (
            cell
            and exam
            and (
                (has_digit(cell) and " " not in cell) or _is_id(cell)
                if by_id
                else not meaning(cell).as_student
            )
        ):
            entries.add(filter(_is_id, map(text, row)) if ids_run_across else [cell], [exam], row_number)
        elif exam and cell not in sheet.header:
            sheet.skipped.add("neither a heading nor a student", row_number)
        elif by_id and _is_id(cell):
            sheet.skipped.add("under no heading", row_number)
    return entries
