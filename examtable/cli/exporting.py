"""The command that writes handouts."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

import examtable
from examtable.cli import options
from examtable.cli.outcome import finish, say, say_json

_LOG_EVERY = 2
_AUDIENCES = "".join(f"\n  {name:<13} {gets}" for name, gets in examtable.AUDIENCES.items())


@contextmanager
def _status() -> Iterator[Callable[[str], None]]:
    """A live line on a terminal, and a line now and then in a log."""
    from rich.console import Console

    logged = [0.0]

    def log(stage: str) -> None:
        if time.monotonic() > logged[0] + _LOG_EVERY:
            logged[0] = time.monotonic()
            say(stage, err=True)

    if sys.stderr.isatty():
        with Console(stderr=True).status("") as status:
            yield status.update
    else:
        yield log


@click.command(
    epilog=f"\b\nAudiences:{_AUDIENCES}\n\n\b\nExamples:\n"
    "  examtable export timetable.xlsx --for public -o exams.html\n"
    "  examtable export timetable.xlsx --for students -o calendars --format ics"
)
@click.argument("workbook", type=options.PATH)
@click.option("--for", "audience", metavar="AUDIENCE", required=True, help="One of those listed below.")
@click.option(
    "-o", "--output", metavar="OUT", required=True, help="An .xlsx, .csv, .html or .ics file, or a folder."
)
@click.option(
    "--format", metavar="FORMAT", help="Of a folder's files.  [default: html for students, else xlsx]"
)
@click.option("--since", type=options.PATH, metavar="WORKBOOK", help="The earlier timetable, for changes.")
@click.option("--time-zone", "--timezone", metavar="NAME", help="For calendars, as in Europe/London.")
@click.option("--invigilators", type=options.PATH, metavar="FILE", help="In place of the workbook's table.")
@click.option("--students-per-invigilator", type=int, metavar="N", help="In each room.  [default: 50]")
@click.option(
    "--order", metavar="id|name", help="Give every seat anew in this order, and save them in WORKBOOK."
)
@options.as_json
def export(
    workbook: Path,
    audience: str,
    output: str,
    since: Path | None,
    order: str | None,
    as_json: bool,
    **rest: Any,
) -> None:
    """Write the files to hand out.

    A folder as OUT gets a file for each student, room, department or person.
    """
    with _status() as show:
        show("Reading")
        result = examtable.check(examtable.read_term(workbook, invigilators=rest.pop("invigilators")))
        earlier = examtable.check(examtable.read_term(since)) if since else None
        if order:
            result = examtable.reseat(result, order)
            examtable.check_output(result.term, workbook)
        done = examtable.export(
            result,
            audience.lower(),
            output,
            since=earlier,
            progress=lambda at: show(at.stage.capitalize()),
            **rest,
        )
        if order:
            examtable.save(result, workbook)
    if as_json:
        say_json(done.to_dict())
    else:
        for warning in done.warnings:
            say(warning, indent="Warning: ", fg="yellow", bold=True)
        say(
            f"Wrote {done.files[0]}"
            if len(done.files) == 1
            else f"Wrote {len(done.files):,} files in {output}"
        )
        if order:
            say(f"The seats are now in order of {order}, and are saved in {workbook}.")
    finish(result.valid)
