"""Carries an earlier timetable's rows over to today's exams, so that each keeps its time, rooms and lock."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import TypeAlias

from importers.grids import Cell
from importers.tables.table import Row, Table
from importers.tables.values import key
from importers.term.lineage import JOINER, Enrollment, are_todays_codes, namesakes, successors
from importers.term.timetable import EARLIER_CODE, SUPERSEDED
from solvers.common.words import listing
from solvers.timetabling.term import Term

Classes: TypeAlias = Callable[[], Mapping[Enrollment, str]]
"""Gives the earlier enrollments, each with its room or a blank. They are slow to read, and seldom needed."""
_Origins: TypeAlias = dict[int, dict[str, Counter[str]]]
"""By today's exam and earlier code, how many of its students were in each room. The main code comes first."""


def carried(table: Table, term: Term, classes: Classes) -> tuple[Table, Term, list[str]]:
    """The table with today's codes, the term with its exams' identities, and notes on what was recognized.

    A divided exam's rows are repeated for each part. A merged exam takes the period of a code that is locked,
    or else of the one with most students; the rows of codes in other periods are marked as superseded.
    """
    rows: dict[str, list[Row]] = defaultdict(list)
    spellings: dict[str, str] = {}
    for row in table:
        rows[spellings.setdefault(key(row.need("exam")), row.get("exam"))].append(row)
    if are_todays_codes(rows, term):
        exams = namesakes(rows, term)
        return table, _with_identities(term, {exams[code][0]: {code: Counter()} for code in rows}, rows), []
    origins = _origins(rows, term, classes())
    heirs: dict[str, list[int]] = defaultdict(list)
    for exam, own in origins.items():
        for code in own:
            heirs[code].append(exam)
    made: list[tuple[Row, dict[str, Cell]]] = [
        (row, {}) for code, own in rows.items() if code not in heirs for row in own
    ]
    for exam, own in origins.items():
        made += _rows_of(term, exam, own, rows, heirs)
    made.sort(key=lambda each: each[0].index)
    chosen = table.select([row.index for row, _ in made])
    changed = {
        name: [cells.get(name, row.get(name, "")) for row, cells in made]
        for name in ("exam", EARLIER_CODE, SUPERSEDED, *{"students"} & table.columns.keys())
    }
    moved = dict.fromkeys(
        f"{own[EARLIER_CODE]} joins {own['exam']}" for _, own in made if own.get(SUPERSEDED)
    )
    notes = [f"{table.place}: {note}" for note in _recognized(term, heirs)]
    if moved:
        notes.append(f"{table.place}: {listing(moved, 8)}. Its codes were at different times, so some move.")
    return replace(chosen, columns=chosen.columns | changed), _with_identities(term, origins, rows), notes


def enrolled(table: Table) -> dict[Enrollment, str]:
    """Today's enrollments as classes, with their codes before any merge. They stand in for unknown ones."""
    return dict.fromkeys(
        zip(map(str, table.columns["student"]), map(str, table.columns["exam"]), strict=True), ""
    )


def in_timetable_codes(classes: Mapping[Enrollment, str], codes: Collection[str]) -> dict[Enrollment, str]:
    """An enrollments sheet has the codes of a merged exam's parts, where its timetable has the whole."""
    whole = {key(part): code for code in codes for part in code.split(JOINER)} | {key(c): c for c in codes}
    known = {code: whole.get(key(code)) for code in {code for _, code in classes}}
    return {(student, own): room for (student, code), room in classes.items() if (own := known[code])}


def _origins(rows: dict[str, list[Row]], term: Term, classes: Mapping[Enrollment, str]) -> _Origins:
    classes, origins = in_timetable_codes(classes, rows), defaultdict[int, dict[str, Counter[str]]](dict)
    for code, exams in namesakes(rows, term).items():
        for exam in exams:
            origins[exam][code] = Counter()
    for pair, exam in successors(classes, term).items():
        origins[exam].setdefault(pair[1], Counter())[key(classes[pair])] += 1

    def weight(code: str, rooms: Counter[str]) -> tuple[bool, bool, int]:
        is_held = any(row.get("period") or row.get("date") for row in rows[code])
        size = rooms.total() or sum(row.get("students", 0) for row in rows[code])
        return any(row.get("locked") for row in rows[code]), is_held, size

    return {
        exam: dict(sorted(own.items(), key=lambda each: weight(*each), reverse=True))
        for exam, own in sorted(origins.items())
    }


def _rows_of(
    term: Term,
    exam: int,
    origins: dict[str, Counter[str]],
    rows: dict[str, list[Row]],
    heirs: dict[str, list[int]],
) -> Iterator[tuple[Row, dict[str, Cell]]]:
    """The earlier rows that an exam takes, each with the cells that differ."""
    main = {_time(row) for row in rows[next(iter(origins))]}
    for code, rooms in origins.items():
        cells: dict[str, Cell] = {"exam": term.exams[exam].code, EARLIER_CODE: code}
        cells[SUPERSEDED] = "" if {_time(row) for row in rows[code]} <= main else "yes"
        if len(heirs[code]) == 1:
            yield from ((row, cells) for row in rows[code])
            continue
        left, shares = rooms.copy(), []
        for row in rows[code]:
            room = key(row.get("room", ""))
            if share := min(left[room], row.get("students") or left[room]):
                left[room] -= share
                shares.append((row, {**cells, "students": share}))
        yield from shares or ((row, {**cells, "students": ""}) for row in rows[code])


def _time(row: Row) -> object:
    """Equal for rows that are at one time, even if only a period or only a date was retyped."""
    is_renumbered = row.get("saved period") and row.get("period") != str(row.get("saved period"))
    if row.get("date") and not is_renumbered:
        return row.get("date"), row.get("start")
    return row.get("period")


def _with_identities(term: Term, origins: _Origins, rows: dict[str, list[Row]]) -> Term:
    """An exam inherits the identity of its main earlier code.

    Of a divided exam's parts, the one that has that code inherits it, or else the largest.
    """
    claims = []
    for exam, own in origins.items():
        code, now = next(iter(own)), key(term.exams[exam].code)
        identity = next((row.get("identity") for row in rows[code] if row.get("identity")), code)
        claims.append((now != key(identity), now != key(code), -own[code].total(), exam, identity))
    identities, taken = dict[int, str](), set[str]()
    for *_, exam, identity in sorted(claims):
        if key(identity) not in taken:
            identities[exam] = identity
            taken.add(key(identity))
    exams = []
    for number, each in enumerate(term.exams):
        if number not in identities:
            names = (each.code if nth == 1 else f"{each.code} ({nth})" for nth in count(1))
            identities[number] = next(name for name in names if key(name) not in taken)
            taken.add(key(identities[number]))
        inherited = "" if identities[number] in (each.code, f"'{each.code}") else identities[number]
        exams.append(each if inherited == each.inherited else replace(each, inherited=inherited))
    return term if tuple(exams) == term.exams else replace(term, exams=tuple(exams))


def _recognized(term: Term, heirs: dict[str, list[int]]) -> Iterator[str]:
    named = namesakes(heirs, term)
    recognized = [
        f"{code} is now {listing(term.exams[exam].code for exam in exams)}"
        for code, exams in heirs.items()
        if set(exams) != set(named[code])
    ]
    if recognized:
        yield f"judging by their students, {listing(recognized, 8)}. Times, rooms and locks carry over."
