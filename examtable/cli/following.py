"""The commands that start a term from the one before it."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import examtable
from examtable.cli import options
from examtable.cli.exams import solve_and_save
from examtable.cli.searching import Searching
from examtable.common.naming import unused_name


def _shared(command: options.Command) -> options.Command:
    return options.together(
        click.argument("workbook", type=options.PATH),
        click.argument("enrollments", type=options.PATH),
        options.output("The new workbook.  [default: named after the command]"),
        options.term_tables,
        click.option("--rotate", is_flag=True, help="Spare the exams that were late in WORKBOOK."),
        options.verify,
        options.algorithm("Finds the first clash-free timetable."),
        options.long_search,
        options.as_json,
    )(command)


@click.command(
    "next-term",
    epilog="\b\nExample:\n"
    "  examtable next-term timetable.xlsx fresh-export.csv --days 2027-12-06..2027-12-17 -o fall.xlsx",
)
@_shared
def next_term(**given: Any) -> None:
    """Build the next term's timetable, with this one's rooms, standing rules and people.

    WORKBOOK is the earlier term's, and is not changed. --times are its own unless given, and a table that you
    name replaces its own. What is dated or locked is left behind, and listed.
    """
    _follow(examtable.next_term, "next-term.xlsx", **given)


@click.command(
    epilog="\b\nExample:\n"
    "  examtable resit timetable.xlsx fresh-export.csv --days 2027-08-16..2027-08-27 -o resits.xlsx"
)
@_shared
def resit(**given: Any) -> None:
    """Build a timetable for those who sit a term's exams again.

    It is as next-term, but each exam is as long as it was in WORKBOOK.
    """
    _follow(examtable.resit, "resit.xlsx", **given)


def _follow(
    read: Callable[..., examtable.Term],
    usual_name: str,
    workbook: Path,
    enrollments: Path,
    output: Path | None,
    as_json: bool,
    **rest: Any,
) -> None:
    searching = Searching.take(rest)
    how = {name: rest.pop(name) for name in ("verify", "algorithm")}
    term = read(workbook, enrollments, **rest)
    solve_and_save(term, output or unused_name(usual_name), searching, as_json, **how)
