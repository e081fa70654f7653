"""What every benchmark shares: running the installed command, asking the judge, and printing a table."""

import csv
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from examtable.cli.options import Command, together

FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@dataclass(frozen=True)
class Run:
    output: str
    seconds: float
    megabytes: float
    """The peak of resident memory; 0 on Windows, which does not report it."""

    @property
    def figures(self) -> dict[str, Any]:
        figures: dict[str, Any] = json.loads(self.output)
        return figures


def timed(*arguments: object, cwd: Path | None = None, codes: Sequence[int] = (0, 1)) -> Run:
    """Run a program to its end."""
    began, megabytes = time.perf_counter(), 0.0
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        words = [str(argument) for argument in arguments]
        process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=output, stderr=errors, cwd=cwd)
        if sys.platform == "win32":
            process.wait()
        else:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        seconds = time.perf_counter() - began
        output.seek(0)
        errors.seek(0)
        if process.returncode not in codes:
            raise click.ClickException(f"{' '.join(words)} ended with {process.returncode}:\n{errors.read()}")
        return Run(output.read(), seconds, megabytes)


def examtable(*arguments: object) -> Run:
    return timed(sys.executable, "-m", "examtable", *arguments)


def judged(judge: Path | None, *arguments: object) -> dict[str, Any] | None:
    """What an independent scorer makes of a solution, if one was named."""
    return timed(sys.executable, judge, *arguments).figures if judge else None


def insist(holds: bool, problem: str) -> None:
    """A benchmark prints no figure that failed a check."""
    if not holds:
        raise click.ClickException(problem)


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]], words: int = 1) -> None:
    """Markdown, a row as soon as it is known. The first `words` columns are text, and the rest figures."""
    click.echo(f"| {' | '.join(headers)} |")
    click.echo("|" + "---|" * words + "--:|" * (len(headers) - words))
    for row in rows:
        click.echo(f"| {' | '.join(map(_shown, row))} |")


def _shown(cell: object) -> str:
    if isinstance(cell, float):
        return (
            f"{cell:,.0f}" if cell.is_integer() or abs(cell) >= 1000 else f"{cell:,.{2 if cell < 10 else 1}f}"
        )
    return f"{cell:,}" if isinstance(cell, int) else "" if cell is None else str(cell)


def references(data: Path) -> dict[str, dict[str, str]]:
    """The rows of a folder's reference.csv, by instance."""
    with (data / "reference.csv").open(newline="", encoding="utf-8") as file:
        return {row["instance"]: row for row in csv.DictReader(file)}


def mean(values: Iterable[float]) -> float:
    return statistics.fmean(values)


def protocol(seconds: float | None, seeds: int = 1) -> Callable[[Command], Command]:
    """The options of a benchmark of quality."""
    return together(
        click.argument("data", type=FOLDER),
        click.argument("names", nargs=-1),
        click.option("--judge", type=FILE, help="An independent scorer, to confirm every figure."),
        click.option("--seconds", type=float, default=seconds, show_default=True, help="For each run."),
        click.option("--seeds", default=seeds, show_default=True, help="Runs of each instance."),
        click.option("--workers", default=2, show_default=True),
    )
