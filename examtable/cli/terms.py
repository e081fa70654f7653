"""The commands for exam timetables."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import click

import examtable
from examtable.cli import frequencies, graphs, options, reviewing, summaries
from examtable.cli.outcome import finish, say, say_json
from examtable.cli.searching import Searching
from examtable.naming import unused_name

_DEMO_SECONDS = 10
_CHECK_SECONDS, _SHEET_SECONDS, _SEAT_SECONDS = 4e-6, 7e-6, 15e-6  # for each enrollment

_input = click.argument("source", metavar="INPUT", type=options.PATH)


@click.command(epilog="\b\nExample:\n  examtable demo")
@click.option("--frequencies", "radio", is_flag=True, help="Plan the channels of a sample network instead.")
@options.output("Where to write the workbook.  [default: demo-timetable.xlsx, or demo-plan.xlsx]")
@partial(options.search, usual_seconds=_DEMO_SECONDS)
@options.as_json
def demo(radio: bool, output: Path | None, as_json: bool, **search: Any) -> None:
    """Solve the bundled sample term, write its workbook, and open the review."""
    searching = Searching.take(search, _DEMO_SECONDS)
    output = output or unused_name("demo-plan.xlsx" if radio else "demo-timetable.xlsx")
    try:
        if radio:
            frequencies.plan(examtable.sample_network(), output, searching, as_json)
        _solve(examtable.sample_term(), output, searching, as_json)
    except click.exceptions.Exit:
        if (
            reviewing.on_a_terminal()
            and output.suffix.lower() == ".xlsx"
            and not (as_json or searching.interrupted)
        ):
            reviewing.open_review(output)
        raise


@click.command(epilog="\b\nExample:\n  examtable template spring.xlsx")
@click.argument("output", metavar="OUT.xlsx", type=options.PATH)
@click.option("--frequencies", "radio", is_flag=True, help="For a network of transmitters, not a term.")
def template(output: Path, radio: bool) -> None:
    """Write a blank workbook, with examples and a help sheet."""
    examtable.write_template(output, frequencies=radio)
    command = "frequencies" if radio else "solve"
    say(f"Wrote {output}. Fill it in, then run: examtable {command} {summaries.as_argument(output)}")


@click.command(epilog="\b\nExample:\n  examtable inspect enrollments.csv --rooms rooms.csv")
@_input
@options.term_tables
@click.option(
    "--frequencies", "radio", is_flag=True, help="Read INPUT as a network, to which the options below apply."
)
@options.network_tables
@options.as_json
def inspect(source: Path, radio: bool, as_json: bool, **tables: Any) -> None:
    """Say what was read and how, before anything is solved.

    INPUT is an enrollment file, a term workbook or a folder of tables; or a graph, or a network.
    """
    if reading := options.network_reading(source, tables, radio):
        frequencies.inspect(source, as_json, reading)
    elif examtable.input_kind(source) == "graph":
        graphs.inspect(source, as_json)
    elif as_json:
        say_json(examtable.read_term(source, **tables).to_dict())
    else:
        summaries.say_reading(examtable.read_term(source, **tables))


@click.command(
    epilog="\b\nExample:\n  examtable solve enrollments.csv --rooms rooms.csv -o timetable.xlsx \\\n"
    "      --days 2027-04-26..2027-05-07 --times 09:00,13:00,16:00"
)
@_input
@options.output("A workbook (.xlsx) or the bare timetable (.csv, .sol).  [default: timetable.xlsx]")
@options.term_tables
@click.option(
    "--from",
    "previous",
    type=options.PATH,
    metavar="PREVIOUS",
    help="An earlier timetable, to change as little as possible; or a checkpoint, to go on from.",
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
    how = {name: rest.pop(name) for name in ("previous", "verify", "algorithm")}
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
    _solve(term, output, searching, as_json, **how)


def _solve(term: examtable.Term, output: Path, searching: Searching, as_json: bool, **how: Any) -> None:
    examtable.check_output(term, output)
    summaries.say_term(term, err=as_json)
    facts, is_workbook = term.to_dict(), output.suffix.lower() == ".xlsx"
    per_enrollment = _CHECK_SECONDS + is_workbook * (_SHEET_SECONDS + _SEAT_SECONDS * bool(facts["rooms"]))
    per_enrollment += _SEAT_SECONDS * bool(facts["rooms"] and how.get("previous"))
    with searching.running(per_enrollment * facts["enrollments"], output, how.get("previous")) as search:
        result = examtable.solve(term, **how, **search)
        output = searching.save(result, output)
    _report(result, output, as_json, searching.interrupted)


@click.command(
    epilog="\b\nExamples:\n  examtable check timetable.xlsx\n"
    "  examtable check enrollments.csv --periods periods.csv --timetable last-year.csv"
)
@_input
@click.option("--timetable", type=options.PATH, metavar="FILE", help="The timetable, if it is not in INPUT.")
@click.option("--coloring", type=options.PATH, metavar="FILE", help="Read INPUT as a graph, and check this.")
@options.output("Also write it, with fresh reports, as .xlsx or .csv.")
@options.term_tables
@click.option(
    "--plan",
    type=options.PATH,
    metavar="FILE",
    help="Read INPUT as a network, to which the next options apply, and check this.",
)
@options.network_tables
@options.verify
@options.search
@options.as_json
def check(
    source: Path, timetable: Path | None, output: Path | None, verify: bool, as_json: bool, **rest: Any
) -> None:
    """Score a timetable or a plan from anywhere.

    It may be edited by hand, last year's, or another program's. The options of a search are for --verify.
    With --coloring, or a graph's workbook, it checks a coloring; with --plan, or a network, a frequency plan.
    """
    searching = Searching.take(rest)
    coloring, plan = rest.pop("coloring"), rest.pop("plan")
    if timetable and timetable.is_file() and examtable.input_kind(timetable) == "network":
        plan = plan or timetable
    if not coloring and (reading := options.network_reading(source, rest, bool(plan))):
        frequencies.check(source, plan or timetable, output, as_json, reading)
    if coloring or examtable.input_kind(source) == "graph":
        graphs.check(source, coloring or timetable, output, as_json)
    term = examtable.read_term(source, **rest)
    if output:
        examtable.check_output(term, output)
    with ExitStack() as stack:
        search = stack.enter_context(searching.running()) if verify else {}
        result = examtable.check(term, timetable, verify=verify, **search)
    if output:
        examtable.save(result, output)
    summaries.say_term(result.term, err=as_json)
    _report(result, output, as_json, searching.interrupted)


@click.command("import", epilog="\b\nExample:\n  examtable import fresh-export.csv --into timetable.xlsx")
@click.argument("source", metavar="EXPORT", type=options.PATH)
@click.option(
    "--into",
    "-o",
    "workbook",
    type=options.PATH,
    metavar="WORKBOOK",
    required=True,
    help="The workbook to change.",
)
@options.reading
@options.as_json
def import_(source: Path, workbook: Path, as_json: bool, **reading: Any) -> None:
    """Put fresh enrollments into a workbook, and score its timetable again.

    Its other tables, rules, locks and timetable are kept. Nothing moves: solve --from does that.
    """
    result = examtable.import_enrollments(source, workbook, **reading)
    summaries.say_term(result.term, err=as_json)
    if not result.valid:
        name = summaries.as_argument(workbook)
        say(f"To mend the timetable, run: examtable solve {name} --from {name} -o {name}", err=as_json)
    _report(result, workbook, as_json)


def _report(result: examtable.Result, output: Path | None, as_json: bool, interrupted: bool = False) -> None:
    if as_json:
        say_json(result.to_dict() | {"output": output and str(output), "interrupted": interrupted})
    else:
        summaries.say_result(result, output, interrupted)
    finish(result.valid, interrupted)


COMMANDS = [demo, template, inspect, solve, check, import_]
