"""The commands for exam timetables."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

import examtable
from examtable.cli import exam_summaries, options, summaries
from examtable.cli.outcome import finish, say, say_json
from examtable.cli.searching import Searching
from examtable.common.naming import unused_name

_CHECK_SECONDS = 4e-6
"""For each enrollment, the time to check the result. These three are set aside from the time limit."""
_SHEET_SECONDS = 7e-6
"""For each enrollment, the time to write the workbook's sheets."""
_SEAT_SECONDS = 15e-6
"""For each enrollment, the time to assign its seat."""


@click.command(
    epilog="\b\nExample:\n  examtable solve enrollments.csv --rooms rooms.csv -o timetable.xlsx \\\n"
    "      --days 2027-04-26..2027-05-07 --times 09:00,13:00,16:00"
)
@options.source
@options.output("A workbook (.xlsx) or the bare timetable (.csv, .sol).  [default: timetable.xlsx]")
@options.term_tables
@click.option(
    "--from",
    "previous",
    type=options.PATH,
    metavar="PREVIOUS",
    help="An earlier timetable, to change as little as possible; or a checkpoint, to go on from.",
)
@click.option(
    "--now",
    metavar="WHEN",
    help='With --from, as in "2027-05-04 06:00": what began earlier stays, and nothing moves to before it.',
)
@options.verify
@options.algorithm("Finds the first clash-free timetable.")
@options.long_search
@options.as_json
def solve(source: Path, output: Path | None, as_json: bool, **rest: Any) -> None:
    """Build a timetable.

    INPUT is an enrollment file, a term workbook, a folder of tables, a Toronto .stu or an ITC 2007 .exam.
    With no periods, it finds the fewest that work. With no rooms, it plans times only.
    """
    searching = Searching.take(rest)
    how = {name: rest.pop(name) for name in ("previous", "now", "verify", "algorithm")}
    if examtable.input_kind(source) == "network":
        say(
            "This looks like a network of transmitters, which is for: examtable frequencies",
            indent="Note: ",
            err=True,
            fg="yellow",
        )
    term = examtable.read_term(source, base=how["previous"], **rest)
    output = output or unused_name("timetable.xlsx")
    options.refuse_replacing(how["previous"], output)
    solve_and_save(term, output, searching, as_json, **how)


def solve_and_save(
    term: examtable.Term, output: Path, searching: Searching, as_json: bool, **how: Any
) -> None:
    examtable.check_output(term, output)
    exam_summaries.say_term(term, err=as_json)
    if term.left_behind:
        say("Left behind, as they belong to the earlier term:", err=as_json)
        for line in term.left_behind:
            say(line, indent="  - ", err=as_json)
    facts, is_workbook = term.to_dict(), output.suffix.lower() == ".xlsx"
    per_enrollment = _CHECK_SECONDS + is_workbook * (_SHEET_SECONDS + _SEAT_SECONDS * bool(facts["rooms"]))
    per_enrollment += _SEAT_SECONDS * bool(facts["rooms"] and how.get("previous"))
    with searching.running(per_enrollment * facts["enrollments"], output, how.get("previous")) as search:
        result = examtable.solve(term, **how, **search)
        output = searching.save(result, output)
    for warning in (each for each in result.term.warnings if each not in term.warnings):
        say(warning, indent="Note: ", err=as_json, fg="yellow")
    report(result, output, as_json, searching.interrupted)


def _one_workbook(_context: click.Context, _: click.Parameter, named: tuple[Path, ...]) -> Path:
    first, *others = named
    for other in others:
        if other.resolve() != first.resolve():
            raise click.UsageError(
                f"Two workbooks are named, {first} and {other}, but import changes one in place: -o is "
                "another name for --into. To keep the original, copy it and import into the copy."
            )
    return first


@click.command("import", epilog="\b\nExample:\n  examtable import fresh-export.csv --into timetable.xlsx")
@click.argument("source", metavar="EXPORT", type=options.PATH)
@click.option(
    "--into",
    "-o",
    "workbook",
    type=options.PATH,
    metavar="WORKBOOK",
    required=True,
    multiple=True,
    callback=_one_workbook,
    help="The workbook to change, in place.",
)
@options.reading
@options.as_json
def import_(source: Path, workbook: Path, as_json: bool, **reading: Any) -> None:
    """Put fresh enrollments into a workbook, and score its timetable again.

    Its other tables, rules, locks and timetable are kept. A new student gets a free seat in their exam's
    room. Nobody moves: solve --from does that.
    """
    result = examtable.import_enrollments(source, workbook, **reading)
    exam_summaries.say_term(result.term, err=as_json)
    if not result.valid:
        name = summaries.as_argument(workbook)
        say(f"To mend the timetable, run: examtable solve {name} --from {name} -o {name}", err=as_json)
    report(result, workbook, as_json)


def report(result: examtable.Result, output: Path | None, as_json: bool, interrupted: bool = False) -> None:
    if as_json:
        left = {"left_behind": list(result.term.left_behind)} if result.term.left_behind else {}
        say_json(result.to_dict() | left | {"output": output and str(output), "interrupted": interrupted})
    else:
        exam_summaries.say_result(result, output, interrupted)
    finish(result.valid, interrupted)
