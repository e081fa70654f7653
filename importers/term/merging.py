"""The two rules that change which exams there are: merge, and no exam."""

from dataclasses import replace

from importers.errors import InputError
from importers.tables.table import Table
from importers.term.names import Names
from importers.term.rules import rule_of, weight_of
from solvers.timetabling.rules import MERGE, NO_EXAM
from solvers.timetabling.term import Exam, Term


def apply_merges(term: Term, table: Table | None, listed: list[str]) -> tuple[Term, Names]:
    """The term with its final exams, and their names. `listed` are codes that may have no students."""
    names = Names.of("exam", (exam.code for exam in term.exams))
    for code in listed:
        names.add(code, None)
    group = {exam: [exam] for exam in range(len(term.exams))}
    dropped: set[int] = set()
    for row in table or ():
        if (rule := rule_of(row)) not in (MERGE.name, NO_EXAM.name) or weight_of(row) == 0:
            continue
        if weight_of(row):
            raise row.error(
                "weight", f'cannot go with "{rule}".', "Leave it blank, or write 0 to turn the row off."
            )
        exams = names.read(row, "applies_to")
        if rule == NO_EXAM.name:
            dropped.update(exams)
        else:
            joined = sorted({member for exam in exams for member in group[exam]})
            group.update(dict.fromkeys(joined, joined))
    kept = dict.fromkeys(tuple(e for e in members if e not in dropped) for members in group.values())
    kept.pop((), None)
    if len(kept) == len(term.exams):
        return term, names
    if table and not kept:
        raise InputError(table.place, "the rules leave no exam to plan.", 'Take some out of "no exam".')
    number = {exam: at for at, members in enumerate(kept) for exam in members}
    exams_after = tuple(_merged([term.exams[exam] for exam in members]) for members in kept)
    sittings = [tuple(sorted({number[exam] for exam in own if exam in number})) for own in term.exams_of]
    names.numbers = {name: None if exam is None else number.get(exam) for name, exam in names.numbers.items()}
    for at, exam in enumerate(exams_after):
        names.add(exam.code, at)
    students = tuple(student for student, own in zip(term.students, sittings, strict=True) if own)
    return replace(term, students=students, exams_of=tuple(filter(None, sittings)), exams=exams_after), names


def _merged(exams: list[Exam]) -> Exam:
    if len(exams) == 1:
        return exams[0]

    def joined(field: str) -> str:
        return "; ".join(dict.fromkeys(filter(None, (getattr(exam, field) for exam in exams))))

    codes, minutes = tuple(exam.code for exam in exams), max(exam.minutes or 0 for exam in exams)
    return Exam(
        " + ".join(codes), joined("title"), minutes or None, joined("department"), joined("instructor"), codes
    )
