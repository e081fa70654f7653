"""Mends what is sure to be a slip, and warns of what only looks like one."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from importers.enrollments.looks import ERROR, SECTIONED, split_list, studentness
from importers.enrollments.reading import Entries
from importers.enrollments.sheet import Column, Sheet
from importers.errors import InputError, quoted
from importers.tables.values import BadValue, identifier, key, text
from solvers.common.words import count, listing

_LOOKALIKES = str.maketrans("oil", "011", "-_./")
_MANY_EXAMS = 16


def vetted(sheet: Sheet, entries: Entries, columns: dict[str, str]) -> Entries:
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


def refuse_shifted_rows(sheet: Sheet, column: Column, takes_more: bool = False) -> None:
    """A separator that is not in quotation marks moves the rest of its row one cell along.

    With `takes_more`, further values of the column's kind may follow the header's end.
    """
    width, cells = len(sheet.header), sheet.column(column.number).cells
    is_last = column.number == width - 1 and not takes_more

    def fits(cell: str) -> bool:
        return abs(studentness((split_list(cell) or (cell,))[0]) - column.studentness) <= 0.15

    if not width or sheet.place.sheet is not None or max(map(len, sheet.rows)) <= width:
        return
    for at, row in enumerate(sheet.rows):
        extra = next(filter(None, map(text, row[width:])), "")
        if extra and (is_last and fits(extra) if fits(cells[at]) else fits(extra) or not takes_more):
            problem = f"this row has more cells than the header, up to {quoted(extra)}."
            remedy = "Put quotation marks around a cell that holds the separator, or complete the header."
            raise InputError(sheet.place.at(sheet.numbers[at]), problem, remedy)


def restore_zeros(entries: Entries, sheets: Collection[Sheet]) -> Iterator[str]:
    """An id that a spreadsheet stored as a number is the one that it has elsewhere with leading zeros."""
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


def doubts(entries: Entries) -> Iterator[str]:
    loads, sizes = Counter(entries.students), Counter(entries.exams)
    limit = max(_MANY_EXAMS, 3 * statistics.median(loads.values()))
    if suspects := {student for student, load in loads.items() if load >= limit}:
        pairs = {pair for pair in zip(entries.students, entries.exams, strict=True) if pair[0] in suspects}
        busy = Counter(student for student, _ in pairs).most_common()
        if named := [f"{student} ({load})" for student, load in busy if load >= limit]:
            yield f"these sit a great many exams, and may be staff or placeholders: {listing(named, 5)}."
    if typos := [f"{quoted(rare)} for {quoted(usual)}" for rare, usual in _typos(sizes)]:
        yield f"these codes may be typos, but are read as exams of their own: {listing(typos, 5)}."


def _typos(sizes: Counter[str]) -> Iterator[tuple[str, str]]:
    """Codes often differ by a digit, but not by a lookalike letter, punctuation or a subject used once."""
    alike: dict[str, list[str]] = defaultdict(list)
    subjects = Counter(re.sub(r"[\W\d].*", "", spelling) for spelling in {key(code) for code in sizes})
    for code, _ in sizes.most_common():
        alike[key(code).translate(_LOOKALIKES)].append(code)
    for usual, *others in alike.values():
        yield from ((rare, usual) for rare in others if key(rare) != key(usual))
    near: dict[str, str] = {}
    for code, size in sizes.most_common():
        subject = re.sub(r"[\W\d].*", "", spelling := key(code))
        if len(subject) < 3 or subject == spelling:
            continue
        forms = [
            subject[:at] + subject[at + 1 :] + spelling[len(subject) :] for at in range(len(subject) + 1)
        ]
        usual = next((near[form] for form in forms if form in near and key(near[form]) != spelling), "")
        if usual and subjects[subject] == 1 and size <= 2 and sizes[usual] >= 3 * size:
            yield code, usual
        for form in forms:
            near.setdefault(form, code)
