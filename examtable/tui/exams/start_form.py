"""What a newcomer typed on the start screen, as a term."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import examtable
from examtable import InputError, Term
from examtable.common.naming import typed_path
from importers.enrollments.sheet import Sheet
from importers.tables.sheets import Source
from importers.term.sources import find_tables

_READING = ("sheet", "layout", "student_column", "exam_column", "where")
_FIELDS = {
    "--student-column": "Students",
    "--exam-column": "Exams",
    "--layout": "Layout",
    "--sheet": "Sheet",
    "--where": "Only rows",
    "--days": "Days",
    "--times": "Times",
    "--rooms": "Rooms",
}


def path_of(typed: str) -> Path:
    """A file that is dragged onto a terminal arrives in quotation marks."""
    return typed_path(typed.strip().strip("\"'"))


def read(form: Mapping[str, str], whole: bool) -> Term:
    """Read the term that the form describes; unless `whole`, only its enrollment file."""
    options: dict[str, Any] = {name: form[name] for name in _READING if form[name]}
    if whole and (form["first"] or form["last"]):
        if not (form["first"] and form["last"]):
            raise InputError("Days", "one of the two is missing.", "Give the first and the last, or neither.")
        options |= {"days": f"{form['first']}..{form['last']}", "times": form["times"]}
    if whole and form["rooms"]:
        options["rooms"] = _rooms(form["rooms"])
    return examtable.read_term(path_of(form["file"]), **options)


def _rooms(typed: str) -> Source:
    """A file, or a list such as "Hall 200; Lab 40"."""
    rooms = [re.fullmatch(r"(.+?)[ :=,]+(\d+)", each.strip()) for each in typed.split(";") if each.strip()]
    if not all(rooms) or path_of(typed).exists():
        return path_of(typed)
    import pandas as pd  # It is slow to import.

    return pd.DataFrame([room.groups() for room in rooms if room], columns=["room", "seats"])


def choices_in(file: Path, sheet: str) -> tuple[list[str], list[str]]:
    """The names of its sheets, and of the columns of the one that is chosen or else the longest."""
    with suppress(InputError):
        if grids := find_tables(file).candidates:
            grid = max(grids, key=lambda each: (each.place.sheet == sheet, len(each.rows)))
            columns = [column.name for column in Sheet.of(grid).sample().columns]
            return [*dict.fromkeys(each.place.sheet for each in grids if each.place.sheet)], [
                *dict.fromkeys(columns)
            ]
    return [], []


def summary(term: Term) -> str:
    facts = term.to_dict()
    table = facts["tables"]["enrollments"]
    columns = "".join(f', {name}s from "{header}"' for name, header in table["columns"].items())
    counts = (
        f"{facts[name]:,} {name}"
        for name in ("students", "exams", "enrollments", "periods", "rooms")
        if facts[name]
    )
    lines = [
        f"Read {', '.join(counts)}.",
        f"Layout: {table['layout_in_words'] or 'a term of its own'}{columns}.",
        "It begins: " + "; ".join(" sits ".join(row[:2]) for row in table["first_rows"][:3]) + ".",
        *(f"Note: {in_form_words(note.removeprefix(table['source'] + ': '))}" for note in term.warnings[:6]),
    ]
    return "\n".join(lines)


def in_form_words(message: str) -> str:
    """Messages name the command line's options. Here, those are fields."""
    return re.sub(
        r"--[a-z-]+", lambda flag: f"[{_FIELDS[flag[0]]}]" if flag[0] in _FIELDS else flag[0], message
    )
