"""The command that writes handouts."""

from __future__ import annotations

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
"""Seconds between lines of progress in a log."""


def _help_lines(audiences: dict[str, str]) -> str:
    return "".join(f"\n  {name:<13} {gets}" for name, gets in audiences.items())


def _audiences(_context: click.Context, _: click.Parameter, typed: str) -> list[str]:
    return [name for name in examtable.AUDIENCES | examtable.PLAN_AUDIENCES if name.startswith(typed)]


@contextmanager
def _status() -> Iterator[Callable[[str], None]]:
    """A live line on a terminal, and a line now and then in a log."""
    from rich.console import Console

    logged = [time.monotonic()]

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
    epilog=f"\b\nAudiences:{_help_lines(examtable.AUDIENCES)}\n\n"
    f"\b\nFor a frequency plan:{_help_lines(examtable.PLAN_AUDIENCES)}\n\n"
    "\b\nExamples:\n"
    "  examtable export timetable.xlsx --for public -o exams.html\n"
    "  examtable export timetable.xlsx --for students -o calendars --format ics"
)
@click.argument("workbook", type=options.PATH)
@click.option(
    "--for",
    "audience",
    metavar="AUDIENCE",
    required=True,
    shell_complete=_audiences,
    help="One of those listed below.",
)
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    shell_complete=options.completing_files,
    required=True,
    help="An .xlsx, .csv, .html or .ics file, or a folder. A picture is .png, .svg or .html.",
)
@click.option(
    "--format", metavar="FORMAT", help="Of a folder's files.  [default: html for students, else xlsx]"
)
@click.option(
    "--since", type=options.PATH, metavar="WORKBOOK", help="Compare with this, not with what was published."
)
@click.option("--last-issue", is_flag=True, help="List the changes from the issue before the last.")
@click.option(
    "--time-zone",
    "--timezone",
    metavar="NAME",
    help="For calendars, as in Europe/London.  [default: the workbook's, or this computer's]",
)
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
        rest["progress"] = lambda at: show(at.stage.capitalize())
        write = _of_plan if examtable.input_kind(workbook) == "network" else _of_timetable
        done, valid = write(workbook, audience.lower(), output, since, order, rest)
    if as_json:
        say_json(done.to_dict())
    else:
        for warning in done.warnings:
            say(warning, indent="Warning: ", fg="yellow", bold=True)
        for note in done.notes:
            say(note)
        say(
            f"Wrote {done.files[0]}"
            if len(done.files) == 1
            else f"Wrote {len(done.files):,} files in {output}"
        )
        if order:
            say(f"The seats are now in order of {order}, and are saved in {workbook}.")
    finish(valid)


def _of_timetable(
    workbook: Path, audience: str, output: str, since: Path | None, order: str | None, rest: dict[str, Any]
) -> tuple[examtable.Exported, bool]:
    result = examtable.check(examtable.read_term(workbook, invigilators=rest.pop("invigilators")))
    earlier = examtable.check(examtable.read_term(since)) if since else None
    if order:
        result = examtable.reseat(result, order)
        examtable.check_output(result.term, workbook)
    done = examtable.export(result, audience, output, since=earlier, **rest)
    if order:
        examtable.save(result, workbook)
    return done, result.valid


def _of_plan(
    workbook: Path, audience: str, output: str, since: Path | None, order: str | None, rest: dict[str, Any]
) -> tuple[examtable.Exported, bool]:
    how = {name: rest.pop(name) for name in ("format", "progress")}
    for name in (
        name for name, value in (rest | {"order": order}).items() if value is not None and value is not False
    ):
        raise examtable.InputError(f"--{name.replace('_', '-')}", "it is for timetables.", "Leave it out.")
    plan = examtable.check_plan(examtable.read_network(workbook))
    earlier = examtable.check_plan(examtable.read_network(since)) if since else None
    return examtable.export_plan(plan, audience, output, since=earlier, **how), plan.valid
