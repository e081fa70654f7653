"""The commands that set timetables side by side."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

import examtable
from examtable.cli import exam_summaries, options
from examtable.cli.outcome import finish, say, say_json, say_list
from examtable.cli.searching import Searching
from examtable.common.naming import printable

_ROWS = {
    "status": "status",
    "periods": "periods",
    "clashes": "clashes",
    "other_violations": "other broken rules",
    "students_three_in_24h": "students: three in 24 hours",
    "students_back_to_back": "students: back to back",
    "students_two_in_a_day": "students: two in a day",
    "split_exams": "split exams",
    "cost": "cost",
}


@click.command(epilog="\b\nExample:\n  examtable compare published.xlsx revised.xlsx")
@click.argument("a", type=options.PATH)
@click.argument("b", type=options.PATH)
@options.as_json
def compare(a: Path, b: Path, as_json: bool) -> None:
    """Show two timetables side by side, and what moved.

    Each is a workbook, or one is a bare timetable (.csv or .sol), which is scored in the other's term.
    """
    bare = {path: path.suffix.lower() in (".csv", ".sol") for path in (a, b)}
    for path in (path for path in (a, b) if not bare[path] and examtable.input_kind(path) == "network"):
        remedy = "To compare two plans, run: examtable export NEW --for changes --since OLD -o changes.xlsx"
        raise examtable.InputError(str(path), "this is a frequency plan.", remedy)
    if all(bare.values()):
        raise examtable.InputError(str(a), "neither file holds a term.", "Give at least one as a workbook.")
    results = [
        examtable.check(examtable.read_term(other if bare[path] else path), path if bare[path] else None)
        for path, other in ((a, b), (b, a))
    ]
    for warning in dict.fromkeys(each for result in results for each in result.term.warnings):
        say(warning, indent="Note: ", err=as_json, fg="yellow")
    names = [str(path) if a.name == b.name else path.name for path in (a, b)]
    comparison = examtable.compare(results[0], results[1], names)
    if as_json:
        say_json(comparison.to_dict())
    else:
        _say_table(comparison)
        say(comparison.disturbance or "", bold=True)
        exam_summaries.say_changes(comparison.changes or (), "--json lists them all.", comparison.to_dict())


@click.command("what-if", epilog="\b\nExample:\n  examtable what-if timetable.xlsx --fewer 2 --more 1")
@click.argument("source", metavar="INPUT", type=options.PATH)
@click.option(
    "--fewer",
    type=click.IntRange(0, 30),
    default=1,
    metavar="DAYS",
    show_default=True,
    help="Down to so many fewer.",
)
@click.option(
    "--more",
    type=click.IntRange(0, 30),
    default=1,
    metavar="DAYS",
    show_default=True,
    help="Up to so many more.",
)
@options.term_tables
@options.search
@options.as_json
def what_if(source: Path, fewer: int, more: int, as_json: bool, **rest: Any) -> None:
    """Show what a shorter or longer exam period would cost.

    Days go from the end, or are added there. Each length is solved afresh, and they share the time limit.
    """
    searching = Searching.take(rest)
    term = examtable.read_term(source, **rest)
    exam_summaries.say_term(term, err=as_json)
    with searching.running() as search:
        comparison = examtable.what_if(term, fewer=fewer, more=more, **search)
    if as_json:
        say_json(comparison.to_dict() | {"interrupted": searching.interrupted})
    else:
        _say_table(comparison)
        troubles = [
            f"{name}: {each.explanations[0]}" for name, each in comparison.results.items() if not each.valid
        ]
        say_list(troubles, len(troubles), "")
    finish(True, searching.interrupted)


def _say_table(comparison: examtable.Comparison) -> None:
    columns = comparison.to_dict()["timetables"]
    width = max(12, *(len(column["name"]) + 2 for column in columns))
    say()
    for key, label in {"name": "", **_ROWS}.items():
        cells = (
            each if isinstance(each, str) else f"{each:,.0f}" for each in (column[key] for column in columns)
        )
        line = f"{label:<28}" + "".join(f"{cell:>{width}}" for cell in cells)
        click.secho(printable(line), bold=not label)
    say()


COMMANDS = [compare, what_if]
