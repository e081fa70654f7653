"""The commands that serve more than one problem: demo, template, inspect and check."""

from __future__ import annotations

from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any

import click

import examtable
from examtable.cli import exam_summaries, exams, graphs, options, radio, reviewing, summaries
from examtable.cli.outcome import say, say_json
from examtable.cli.searching import Searching
from examtable.common.naming import unused_name

_DEMO_SECONDS = 10
"""The demo's time limit: enough for a good timetable of the sample."""


@click.command(epilog="\b\nExample:\n  examtable demo")
@click.option(
    "--frequencies", "is_network", is_flag=True, help="Plan the channels of a sample network instead."
)
@options.output("Where to write the workbook.  [default: demo-timetable.xlsx, or demo-plan.xlsx]")
@partial(options.search, usual_seconds=_DEMO_SECONDS)
@options.as_json
def demo(is_network: bool, output: Path | None, as_json: bool, **search: Any) -> None:
    """Solve the bundled sample term, write its workbook, and open the review."""
    searching = Searching.take(search, _DEMO_SECONDS)
    output = output or unused_name("demo-plan.xlsx" if is_network else "demo-timetable.xlsx")
    try:
        if is_network:
            radio.plan(examtable.sample_network(), output, searching, as_json)
        exams.solve_and_save(examtable.sample_term(), output, searching, as_json)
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
@click.option("--frequencies", "is_network", is_flag=True, help="For a network of transmitters, not a term.")
def template(output: Path, is_network: bool) -> None:
    """Write a blank workbook, with examples and a help sheet."""
    examtable.write_template(output, frequencies=is_network)
    command = "frequencies" if is_network else "solve"
    say(f"Wrote {output}. Fill it in, then run: examtable {command} {summaries.as_argument(output)}")


@click.command(epilog="\b\nExample:\n  examtable inspect enrollments.csv --rooms rooms.csv")
@options.source
@options.term_tables
@click.option(
    "--frequencies",
    "is_network",
    is_flag=True,
    help="Read INPUT as a network, to which the options below apply.",
)
@options.network_tables
@options.as_json
def inspect(source: Path, is_network: bool, as_json: bool, **tables: Any) -> None:
    """Say what was read and how, before anything is solved.

    INPUT is an enrollment file, a term workbook or a folder of tables; or a graph, or a network.
    """
    if reading := options.network_reading(source, tables, is_network):
        radio.inspect(source, as_json, reading)
    elif examtable.input_kind(source) == "graph":
        graphs.inspect(source, as_json)
    elif as_json:
        say_json(examtable.read_term(source, **tables).to_dict())
    else:
        exam_summaries.say_reading(examtable.read_term(source, **tables))


@click.command(
    epilog="\b\nExamples:\n  examtable check timetable.xlsx\n"
    "  examtable check enrollments.csv --periods periods.csv --timetable last-year.csv"
)
@options.source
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
        radio.check(source, plan or timetable, output, as_json, reading)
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
    exam_summaries.say_term(result.term, err=as_json)
    exams.report(result, output, as_json, searching.interrupted)
