"""The time that reading enrollments takes."""

import csv
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
from openpyxl import Workbook

import examtable
from benchmarks.harness import FILE, insist, print_table, scratch

_COPIES = 10
"""How many times larger the large file is."""
_ROWS_IN_A_SHEET = 1_000_000
"""A little short of Excel's limit."""


@click.command()
@click.argument("enrollments", type=FILE)
def reading(enrollments: Path) -> None:
    """Read a tidy CSV of ENROLLMENTS, and ten copies with other ids, as text and as a workbook."""
    with enrollments.open(newline="", encoding="utf-8") as file:
        header, *given = csv.reader(file)
    copies = [[f"{copy}{student}", exam] for copy in range(_COPIES) for student, exam in given]

    def rows() -> Iterator[list[object]]:
        for suffix, write in ((".csv", _write_text), (".xlsx", _write_workbook)):
            seconds = []
            for body in (given, copies):
                with scratch() as folder:
                    write(path := folder / f"export{suffix}", header, body)
                    seconds.append(min(_seconds(path, len(body)) for _ in range(2)))
            yield [suffix, *seconds, seconds[1] / seconds[0]]

    print_table(["file", f"{len(given):,} rows, s", f"{len(copies):,} rows, s", "ratio"], rows())


def _seconds(path: Path, enrollments: int) -> float:
    began = time.perf_counter()
    term = examtable.read_term(path)
    seconds = time.perf_counter() - began
    insist(term.to_dict()["enrollments"] == enrollments, f"{path.name}: enrollments were lost")
    return seconds


def _write_text(path: Path, header: Sequence[str], body: Sequence[Sequence[str]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([header, *body])


def _write_workbook(path: Path, header: Sequence[str], body: Sequence[Sequence[str]]) -> None:
    book = Workbook(write_only=True)
    for start in range(0, len(body), _ROWS_IN_A_SHEET):
        sheet = book.create_sheet()
        for row in (header, *body[start : start + _ROWS_IN_A_SHEET]):
            sheet.append(row)
    book.save(path)


COMMANDS = [reading]
