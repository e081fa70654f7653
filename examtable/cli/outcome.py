"""How a command ends: what it prints, and its exit code."""

import json
import re
import shutil
import sys
import textwrap
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import Any, NoReturn

import click

BROKEN_RULE, BAD_INPUT, INTERRUPTED = 1, 2, 130
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Users' text cannot steer the terminal."""
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", text)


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


def say_json(figures: dict[str, Any]) -> None:
    click.echo(json.dumps(figures, indent=2))


def unused_name(name: str | Path) -> Path:
    """A default output never replaces a file: timetable.xlsx, then timetable-2.xlsx."""
    path = Path(name)
    names = (path if number == 1 else path.with_stem(f"{path.stem}-{number}") for number in count(1))
    return next(path for path in names if not path.exists())


def finish(valid: bool, interrupted: bool = False) -> NoReturn:
    click.get_current_context().exit(INTERRUPTED if interrupted else 0 if valid else BROKEN_RULE)
