"""The command line: a thin front over the public API."""

import gc
import json
import signal
import sys
from typing import Any

import click

import examtable
from examtable.cli import (
    comparing,
    exams,
    exporting,
    following,
    general,
    graphs,
    publishing,
    radio,
    reviewing,
)
from examtable.cli.outcome import BAD_INPUT, INTERRUPTED, on_signals
from examtable.common.naming import printable

_NO_MEMORY = "there is not enough memory for this input. Close other programs, or give fewer --workers."


class _Commands(click.Group):
    """Lists commands in the order of use, and turns bad input into one message."""

    def list_commands(self, context: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, context: click.Context) -> Any:
        gc.set_threshold(
            200_000, 50, 1000
        )  # Tables are many small objects with no cycles: looking for them is slow.
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):
                stream.reconfigure(errors="replace")  # An old console cannot show every name.
        try:
            with on_signals(signal.default_int_handler, signal.SIGTERM):
                return super().invoke(context)
        except (examtable.InputError, MemoryError) as error:
            message = _NO_MEMORY if isinstance(error, MemoryError) else str(error)
            click.echo(f"Error: {printable(message)}", err=True)
            if context.meta.get("json"):
                click.echo(json.dumps({"error": message}))
            context.exit(BAD_INPUT)
        except KeyboardInterrupt:
            click.echo("\nStopped. Nothing was written.", err=True)
            context.exit(INTERRUPTED)


@click.group(
    cls=_Commands,
    invoke_without_command=True,
    commands=[
        general.demo,
        general.template,
        general.inspect,
        exams.solve,
        general.check,
        exams.import_,
        reviewing.review,
        exporting.export,
        publishing.publish,
        *comparing.COMMANDS,
        following.next_term,
        following.resit,
        radio.frequencies,
        *graphs.COMMANDS,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="New here? Run 'examtable demo'. For a command's options, run 'examtable solve --help'.",
)
@click.version_option(package_name="examtable")
@click.pass_context
def main(context: click.Context) -> None:
    """Clash-free exam timetables, with rooms, from the enrollment spreadsheet that you already have."""
    if context.invoked_subcommand is None and reviewing.on_a_terminal():
        reviewing.open_review(None)
    elif context.invoked_subcommand is None:
        click.echo(context.get_help())
