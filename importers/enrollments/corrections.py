"""Corrects what is sure to be a mistake in the enrollments, and says what it changed."""

import re
from collections import Counter
from collections.abc import Collection, Iterator

from importers.enrollments.patterns import ERROR, SECTIONED
from importers.enrollments.reading import Entries
from importers.enrollments.sheet import Sheet
from importers.errors import InputError, quoted
from importers.tables.values import BadValue, identifier, key, text
from solvers.common.words import count, listing


def without_formula_errors(sheet: Sheet, entries: Entries, columns: dict[str, str]) -> Entries:
    """Without the rows that hold a formula's error. A blank, or an id that Excel has rounded, is refused."""
    errors = set()
    for role, cells in (("student", entries.students), ("exam", entries.exams)):
        for cell in (cell for cell in dict.fromkeys(cells) if not cell.isalnum()):
            try:
                if ERROR.fullmatch(cell):
                    errors.add(cell)
                elif not identifier(cell):
                    raise BadValue("", "Fill it in, or delete the row.")
            except BadValue as bad:
                place = sheet.place.at(entries.rows[cells.index(cell)], columns.get(role))
                problem = f"{quoted(cell)} {bad.problem}" if cell else f"the {role} cell is blank."
                raise InputError(place, problem, bad.remedy) from None
    if not errors:
        return entries
    kept = Entries(notes=entries.notes)
    for student, exam, row in zip(entries.students, entries.exams, entries.rows, strict=True):
        if student in errors or exam in errors:
            sheet.skipped.add(
                f"a formula's error, {exam if exam in errors else student}: an enrollment may be missing", row
            )
        else:
            kept.add([student], [exam], row)
    return kept


def restore_zeros(entries: Entries, sheets: Collection[Sheet]) -> Iterator[str]:
    """Merges the student 123, stored as a number, with the student 00123, and yields notes of it."""
    students = set(entries.students)
    padded = {
        student.lstrip("0"): student for student in students if student[0] == "0" and student.isdecimal()
    }
    same = {
        student: student[:-2] for student in students if student.endswith(".0") and student[:-2].isdecimal()
    }
    if twins := padded.keys() & students:
        numbers = {
            text(cell)
            for sheet in sheets
            for row in sheet.rows
            for cell in row
            if isinstance(cell, int | float)
        }
        same |= {student: padded[student] for student in twins & numbers}
        if doubtful := sorted(twins - numbers):
            both = f"{doubtful[0]} and {padded[doubtful[0]]}"
            yield f"{both} are read as two students. If they are one, restore the zeros."
    if same:
        entries.students = [same.get(student, student) for student in entries.students]
        example = f"such as {min(same)} as {same[min(same)]}"
        yield f"read {count(len(same), 'id')} stored as a number as text, {example}."


def split_glued_codes(entries: Entries) -> Iterator[str]:
    """Splits a rare code such as MATH101PHYS102 into the known codes in it, and yields notes of that."""
    sizes = Counter(entries.exams)
    known = {key(code): code for code in sizes if re.search(r"\D\d{2}", code)}
    pieces = {
        code: parts
        for code, size in sizes.items()
        if size <= 3 and len(parts := _pieces(key(code), known)) > 1
    }
    if pieces:
        before = list(zip(entries.students, entries.exams, entries.rows, strict=True))
        entries.students, entries.exams, entries.rows = [], [], []
        for student, exam, row in before:
            entries.add([student], pieces.get(exam, [exam]), row)
        yield from (
            f"read {quoted(code)} as {listing(parts)}, typed with no separator."
            for code, parts in pieces.items()
        )


def _pieces(glued: str, known: dict[str, str], whole: bool = True) -> list[str]:
    """The known codes that make up `glued` end to end; none if there are no such codes."""
    for cut in range(3, len(glued) - 2 if len(glued) < 60 else 0):
        if glued[:cut] in known and (rest := _pieces(glued[cut:], known, False)):
            return [known[glued[:cut]], *rest]
    return [known[glued]] if not whole and glued in known else []


def join_sections(entries: Entries, listed: Collection[str]) -> tuple[dict[str, str], list[str]]:
    """MATH101-01 and MATH101-02 are one exam, unless students take both, or the exams table has each.

    Returns each code that changed with what it became, and a note.
    """
    codes = set(entries.exams)
    course = {code: match[1] for code in codes if (match := SECTIONED.fullmatch(code))}
    if len(course) < 0.6 * len(codes) or any(key(code) in listed for code in course):
        return {}, []
    taken = {pair for pair in zip(entries.students, entries.exams, strict=True) if pair[1] in course}
    rows, students = (
        Counter(course[exam] for _, exam in taken),
        Counter(c for _, c in {(s, course[e]) for s, e in taken}),
    )
    if papers := sorted(name for name in rows if rows[name] > 1.3 * students[name]):
        return {}, [
            f"kept the parts of {listing(papers, 4)} as separate exams, since students take more than one."
        ]
    if len(rows) == len(course) and not any(key(name) in listed for name in rows):
        return {}, []
    entries.exams = [course.get(exam, exam) for exam in entries.exams]
    example = f"such as {min(course)} as {course[min(course)]}"
    return course, [f"read sections as one exam, {example}. --keep-sections keeps them apart."]
