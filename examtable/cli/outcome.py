"""How a command ends: what it prints, and its exit code."""

import json
import shutil
import signal
import sys
import textwrap
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import FrameType
from typing import Any, NoReturn

import click

from examtable.common.naming import printable

BROKEN_RULE = 1
"""The exit code when a result was made, but it breaks a hard rule."""
BAD_INPUT = 2
"""The exit code when the input or an option was refused."""
INTERRUPTED = 130
"""The exit code after Ctrl-C: 128 plus SIGINT, as shells report it."""


def say(text: str = "", *, indent: str = "", err: bool = False, **style: Any) -> None:
    """Print a paragraph, wrapped between words if it goes to a terminal."""
    lines = [indent + printable(text)]
    if (sys.stderr if err else sys.stdout).isatty():
        lines = textwrap.wrap(
            printable(text),
            max(40, shutil.get_terminal_size().columns - 1),
            initial_indent=indent,
            subsequent_indent=" " * len(indent),
            break_long_words=False,
            break_on_hyphens=False,
        )
    click.secho("\n".join(lines), err=err, **style)


def say_list(lines: Sequence[str], most: int, rest: str, err: bool = False) -> None:
    for line in lines[:most]:
        say(line, indent="  - ", err=err)
    if len(lines) > most:
        say(f"and {len(lines) - most:,} more: {rest}", indent="  - ", err=err)


def note_failure(message: str) -> None:
    """Print an error but go on to the report. The command then exits with `BAD_INPUT`."""
    click.get_current_context().meta["error"] = message
    click.echo(f"Error: {printable(message)}", err=True)


def say_json(figures: dict[str, Any]) -> None:
    error = click.get_current_context().meta.get("error")
    click.echo(json.dumps(figures | ({"error": error} if error else {}), indent=2))


def finish(valid: bool, interrupted: bool = False) -> NoReturn:
    context = click.get_current_context()
    context.exit(
        INTERRUPTED if interrupted else BAD_INPUT if "error" in context.meta else 0 if valid else BROKEN_RULE
    )


@contextmanager
def on_signals(handler: Callable[[int, FrameType | None], Any], *numbers: int) -> Iterator[None]:
    """Handle these signals while the block runs. Off the main thread this does nothing."""
    is_main = threading.current_thread() is threading.main_thread()
    usual = {number: signal.signal(number, handler) for number in numbers if is_main}
    try:
        yield
    finally:
        for number, own in usual.items():
            signal.signal(number, own)
