"""The command that records a publication."""

from pathlib import Path
from typing import Any

import click

import examtable
from examtable.cli import options
from examtable.cli.outcome import say, say_json
from examtable.cli.summaries import as_argument, counted


@click.command(epilog="\b\nExample:\n  examtable publish timetable.xlsx --time-zone Europe/London")
@click.argument("workbook", type=options.PATH)
@click.option("--time-zone", "--timezone", metavar="NAME", help="Save this for calendars.")
@click.option("--anyway", is_flag=True, help="Record it even if it breaks a hard rule.")
@options.as_json
def publish(workbook: Path, as_json: bool, **rest: Any) -> None:
    """Record that a workbook's timetable is what people have been told.

    It gets the next issue number and today's date, and is saved. Later lists of changes and calendars start
    from there. This sends nothing: export writes the files to hand out.
    """
    done = examtable.publish(workbook, **rest)
    if as_json:
        say_json(done.to_dict())
        return
    for warning in done.warnings:
        say(warning, indent="Warning: ", fg="yellow", bold=True)
    if done.is_new:
        say(f"Recorded issue {done.issue} of {done.date} in {workbook}.")
    else:
        say(f"Nothing has changed since issue {done.issue} of {done.date}.")
    if done.time_zone:
        say(f"Its calendars are in the time zone {done.time_zone}.")
    if done.students_changed or done.invigilators_changed:
        people = {"students": done.students_changed, "invigilators": done.invigilators_changed}
        command = f"examtable export {as_argument(workbook)} --for changes --last-issue -o changes.xlsx"
        say(f"It has changes for {counted(people, *people)}. If they have not been told, run: {command}")
