"""How an export was read, as one line of command-line options that a workbook can keep."""

import shlex
from contextlib import suppress
from typing import Any

from importers.enrollments.choices import Choices
from importers.errors import InputError, quoted

_SINGLE = ("layout", "student_column", "exam_column", "encoding")
"""The keywords of `read_term` that take one value."""
_REPEATABLE = ("sheet", "where")
"""Those that take several."""


def as_options(choices: Choices, encoding: str | None) -> str:
    """Blank if nothing was overruled."""
    given = [
        *(("--sheet", name) for name in choices.sheets),
        ("--layout", choices.layout),
        ("--student-column", choices.student_column),
        ("--exam-column", choices.exam_column),
        *(("--where", each) for each in choices.where),
        ("--encoding", encoding),
    ]
    words = [word for flag, value in given if value for word in (flag, str(value))]
    return shlex.join([*words, *["--keep-sections"] * choices.keep_sections])


def as_keywords(options: str, place: str) -> dict[str, Any]:
    """Those of `read_term` that the line stands for. The user may have edited it."""
    keywords: dict[str, Any] = {}
    with suppress(ValueError, StopIteration):
        words = iter(shlex.split(options))
        for name in (flag.removeprefix("--").replace("-", "_") for flag in words):
            if name == "keep_sections":
                keywords[name] = True
            elif name in _REPEATABLE:
                keywords.setdefault(name, []).append(next(words))
            elif name in _SINGLE:
                keywords[name] = next(words)
            else:
                break
        else:
            return keywords
    remedy = "Write them as on the command line, as in --student-column 'Reg No', or clear the cell."
    raise InputError(place, f"{quoted(options)} are not options for reading enrollments.", remedy)
