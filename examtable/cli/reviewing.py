"""Opens the terminal UI."""

import sys
from pathlib import Path

import click

import examtable
from examtable.cli import options


def on_a_terminal() -> bool:
    return all(stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr))


def open_review(file: Path | None) -> None:
    from examtable.tui.app import run  # Textual is slow to import.

    run(file)


@click.command(epilog="\b\nExamples:\n  examtable review timetable.xlsx\n  examtable review")
@click.argument("file", type=options.PATH, required=False)
def review(file: Path | None) -> None:
    """See every conflict and fix it, by keyboard or mouse.

    FILE is a saved timetable or plan, or an enrollment file to start from. With none, you can pick one.
    """
    if not on_a_terminal():
        raise examtable.InputError(
            "review", "it needs a terminal.", "Run it in one, with no pipe or redirection."
        )
    open_review(file)
