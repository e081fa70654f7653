"""What changes which exams there are: the rules merge and no exam, and the exams' cross-listed codes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from importers.errors import InputError, did_you_mean, quoted
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.lineage import JOINER
from importers.term.names import Names
from importers.term.rules import rule_of, weight_of
from solvers.common.words import listing
from solvers.timetabling.rules import MERGE, NO_EXAM
from solvers.timetabling.term import Exam, Term


def apply_merges(
    term: Term, table: Table | None, listed: dict[str, Row], warnings: list[str]
) -> tuple[Term, Names]:
    """The term with its final exams, and their names. `listed` are the rows of the exams table, by key."""
    names = Names.of("exam", (exam.code for exam in term.exams))
    for row in listed.values():
        names.add(row.get("exam"), None)
    group = {exam: [exam] for exam in range(len(term.exams))}
    for exams in (*_ruled(table, MERGE.name, names, warnings), *_cross_listed(listed, names, warnings)):
        joined = sorted({member for exam in exams for member in group[exam]})
        group.update(dict.fromkeys(joined, joined))
    dropped = {exam for exams in _ruled(table, NO_EXAM.name, names, warnings) for exam in exams}
    kept = dict.fromkeys(tuple(e for e in members if e not in dropped) for members in group.values())
    kept.pop((), None)
    if len(kept) == len(term.exams):
        return term, names
    if table and not kept:
        raise InputError(table.place, "the rules leave no exam to plan.", 'Take some out of "no exam".')
    number = {exam: at for at, members in enumerate(kept) for exam in members}
    exams_after = tuple(_merged([term.exams[exam] for exam in members], listed) for members in kept)
    sittings = [tuple(sorted({number[exam] for exam in own if exam in number})) for own in term.exams_of]
    names.numbers = {name: None if exam is None else number.get(exam) for name, exam in names.numbers.items()}
    for at, exam in enumerate(exams_after):
        names.add(exam.code, at)
    students = tuple(student for student, own in zip(term.students, sittings, strict=True) if own)
    return replace(term, students=students, exams_of=tuple(filter(None, sittings)), exams=exams_after), names


def _ruled(table: Table | None, rule: str, names: Names, warnings: list[str]) -> Iterator[Sequence[int]]:
    """The exams of each row of the rules table that has this rule."""
    for row in table or ():
        if rule_of(row) != rule or weight_of(row) == 0:
            continue
        if weight_of(row):
            raise row.error(
                "weight", f'cannot go with "{rule}".', "Leave it blank, or write 0 to turn the row off."
            )
        if row.get("value") is not None:
            warnings.append(f'{row.place("value")}: "{rule}" does not use a value, so this has no effect.')
        yield names.read(row, "applies_to")


def _cross_listed(listed: dict[str, Row], names: Names, warnings: list[str]) -> Iterator[Sequence[int]]:
    """A catalog lists codes that nobody takes this term, so one that is unknown gets only a note."""
    unknown: dict[str, Row] = {}
    for row in (row for row in listed.values() if row.get("cross_listed")):
        codes = [row.get("exam"), *names.split(row.get("cross_listed"))]
        unknown |= {code: row for code in codes if key(code) not in names.numbers}
        yield [exam for code in codes if (exam := names.numbers.get(key(code))) is not None]
    for code, row in list(unknown.items())[:1]:
        hint = did_you_mean(code, names.spellings, cutoff=0.8)
        place = row.place("cross_listed") if len(unknown) == 1 else row.table.place
        warnings.append(
            f"{place}: nobody sits the cross-listed {listing(map(quoted, unknown), 6)}. {hint}".strip()
        )


def _merged(exams: list[Exam], listed: dict[str, Row]) -> Exam:
    """It has the longest length, the longest window and the most sittings of any, and the mode of any."""
    if len(exams) == 1:
        return exams[0]

    def joined(field: str) -> str:
        return "; ".join(dict.fromkeys(filter(None, (getattr(exam, field) for exam in exams))))

    rows = (listed.get(key(exam.code)) for exam in exams)
    stated = list({row.get("mode"): row for row in rows if row and row.get("mode")}.values())
    if len(stated) > 1:
        problem = f"is not the mode of {stated[0].get('exam')}, with which it is one exam."
        raise stated[1].error("mode", problem, "Give both the same mode, or do not merge them.")
    codes = tuple(exam.code for exam in exams)
    return Exam(
        JOINER.join(codes),
        joined("title"),
        max(exam.minutes or 0 for exam in exams) or None,
        joined("department"),
        joined("instructor"),
        codes,
        stated[0].get("mode") if stated else "in person",
        max(exam.window or 0 for exam in exams) or None,
        max(exam.sittings for exam in exams),
    )
