"""Skips the rows that the user filters out, and those of dropped enrollments and of teachers."""

import re
from collections.abc import Iterator, Sequence

from importers.enrollments.column import Column
from importers.enrollments.patterns import NOTHING, mark
from importers.enrollments.sheet import Sheet
from importers.errors import InputError, did_you_mean, quoted
from importers.tables.values import key
from importers.vocabulary import Role, plain

_DROPPED = re.compile(
    plain(
        r"(web |course )?(drop(ped)?|withdr[ae]wn?|withdrawal|wait(ing)?[ -]?list(ed)?"
        r"|cancell?ed|deleted|de-?registered"
        r"|un-?(enroll?ed|registered)|zuruckgetreten|not (enroll?ed|registered)|inactive"
        r"|rejected|abgemeldet|storniert"
        r"|rucktritt|warteliste|annulee?"
        r"|desinscrite?|baja|anulad[oa]|retirad[oa]|cancelad[oa]|trancad[oa]|ritirato|iptal|已?退课|已?退选|取消|отчислен\w*)\b.*"
    )
)
_DROPPED_CODES = {
    "dd", "dw", "dc", "dr", "drp", "wd", "wl", "ww", "wc", "wn", "wf", "wp", "wdn", "rt", "wait", "waiting",
}  # fmt: skip
_DROPPED_HEADER = re.compile(
    r"(date|is|enrl)?[ _]?(drop(ped)?|withdr[ae]w(n|al)?|cancell?ed)[ _]?(date|dt|on|flag|\?)?"
)
_ENROLLMENT_LETTERS = {"d", "w", "e", "r", "a", "c", "re", "rw", "en", *_DROPPED_CODES}
_STAFF = re.compile(
    r"(editing|non-editing )?(teacher|instructor|lecturer|professor|tutor|ta|teaching assistant"
    r"|designer|observer"
    r"|grader|faculty|staff|manager|dozent\w*|enseignant\w*|profesor\w*|docente)( ?enrollment)?"
)


def filtered(sheet: Sheet, where: Sequence[str]) -> Sheet:
    """The sheet without the rows to skip. A value that `where` keeps is kept, even if it says "dropped"."""
    dropped: dict[int, str] = {}
    tests = [_test(sheet, each) for each in where]
    settled = {column.number for (column, _), typed in zip(tests, where, strict=True) if "!=" not in typed}
    automatic = [column for column in sheet.sample().columns if column.number not in settled]
    for column, values in (*tests, *_sitting_no_exam(sheet, automatic)):
        for at, cell in enumerate(column.cells):
            if cell in values:
                dropped.setdefault(
                    at, f"{column.name} is {cell or 'blank'}" if len(values) < 6 else f"by {column.name}"
                )
    for at, reason in sorted(dropped.items()):
        sheet.skipped.add(reason, sheet.numbers[at])
    return sheet.keeping([at for at in range(len(sheet.rows)) if at not in dropped]) if dropped else sheet


def _test(sheet: Sheet, typed: str) -> tuple[Column, set[str]]:
    """A column, and the values of the rows to skip."""
    if not (match := re.fullmatch(r"(.+?)(!?=)(.*)", typed, re.DOTALL)):
        raise InputError(
            "--where", f"{quoted(typed)} is not a filter.", "Write it as Term=202710 or Status!=W,DD."
        )
    column = sheet.column(sheet.named(match[1], "--where"))
    present = {key(value) for value in set(column.cells)}
    wanted = [match[3]] if key(match[3]) in present else re.split("[,;]", match[3])
    if match[2] == "=" and not present.intersection(map(key, wanted)) and sheet.place.sheet is None:
        remedy = did_you_mean(wanted[0], column.distinct, cutoff=0) + "Correct --where."
        raise InputError(sheet.place, f"no row has {quoted(match[3])} under {quoted(column.name)}.", remedy)
    return column, {
        cell for cell in set(column.cells) if (key(cell) in map(key, wanted)) == (match[2] == "!=")
    }


def _sitting_no_exam(sheet: Sheet, sampled: Sequence[Column]) -> Iterator[tuple[Column, set[str]]]:
    """Columns, each with the values that mark a dropped enrollment or a teacher.

    A short code such as DD counts only under a status header. A whole word such as "withdrawn" counts in any
    column of few values.
    """
    for each in sampled:
        if _DROPPED_HEADER.fullmatch(plain(each.header)):
            column = sheet.column(each.number)
            left = {
                value for value in column.distinct if mark(value) is not False and plain(value) not in NOTHING
            }
            if sum(value in left for value in column.values) < len(column.cells) / 2:
                yield column, left
            continue
        role, is_grade = each.meaning.role, "grade" in each.header.lower()
        if role not in (Role.STATUS, Role.PERSON, Role.OTHER, Role.UNKNOWN) or (
            len(each.distinct) > 12 and not is_grade
        ):
            continue
        column = sheet.column(each.number)
        words = {value: plain(value) for value in column.distinct}
        codes = {"w"} if is_grade else set[str]()
        if role is Role.STATUS:
            codes = _DROPPED_CODES | ({"d", "w"} if set(words.values()) <= _ENROLLMENT_LETTERS else set())
        of_people = role is Role.PERSON or any(
            word.startswith("student") and len(word) < 18 for word in words.values()
        )
        yield (
            column,
            {
                value
                for value, word in words.items()
                if word in codes
                or (_DROPPED.fullmatch(word) and len(word) < 30)
                or (of_people and _STAFF.fullmatch(word))
            },
        )
