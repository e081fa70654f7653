"""Real terms, and the time that the command takes to start."""

import os
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

import sample_data
from benchmarks.harness import FILE, examtable, insist, judged, mean, print_table, protocol, scratch
from examtable.exams.audiences import AUDIENCES, FORMATS

SAMPLE = Path(sample_data.__file__).parent / "term"
_FIGURES = {
    "clashes": "clashes",
    "students_three_in_24h": "three in 24 hours",
    "students_back_to_back": "back to back",
    "students_two_in_a_day": "two in a day",
    "split_exams": "split exams",
    "cost": "cost",
}


@click.command()
@protocol(seconds=30)
def terms(
    data: Path, names: tuple[str, ...], judge: Path | None, seconds: float, seeds: int, workers: int
) -> None:
    """Solve the folders of tidy tables in DATA, and print the students affected, as a mean over seeds."""

    warm_up()

    def rows() -> Iterator[list[object]]:
        for name in names or sorted(path.parent.name for path in data.glob("*/enrollments.csv")):
            runs = [_solve(data / name, judge, seconds, seed, workers) for seed in range(seeds)]
            yield [name, *(mean(run[key] for run in runs) for key in ("seconds", *_FIGURES))]

    print_table(["term", "seconds", *_FIGURES.values()], rows())


def warm_up() -> None:
    """Compile the kernels, so that no timed run does."""
    with scratch() as folder:
        for periods in (30, 9):
            examtable("solve", SAMPLE, "--periods", periods, "--time-limit", 4, "-o", folder / "out.csv")


def _solve(term: Path, judge: Path | None, seconds: float, seed: int, workers: int) -> dict[str, Any]:
    with scratch() as folder:
        book, listing = folder / "out.xlsx", folder / "out.csv"
        search = ("--time-limit", seconds, "--seed", seed, "--workers", workers)
        run = examtable("solve", term, "-o", book, "--json", *search)
        solved, checked = run.figures, examtable("check", book, "-o", listing, "--json").figures
        insist(
            all(solved[key] == checked[key] for key in _FIGURES), f"{term}: the workbook reads back otherwise"
        )
        if verdict := judged(judge, "term", term, listing):
            broken = verdict.pop("violations")
            verdict["clashes"] = broken.pop("clash", 0)
            agrees = all(solved[key] == verdict[key] for key in verdict)
            insist(agrees and bool(broken) <= bool(solved["other_violations"]), f"{term}: {verdict} {broken}")
    return solved | {"seconds": run.seconds}


@click.command()
def startup() -> None:
    """Time --help, and the first solve on a machine against a later one."""
    helping = statistics.median(examtable("--help").seconds for _ in range(9))
    with scratch() as folder:
        os.environ["NUMBA_CACHE_DIR"] = str(folder)
        first, later = (
            examtable("demo", "--time-limit", 2, "-o", folder / "out.xlsx").seconds for _ in range(2)
        )
    rows = [("`--help`", helping), ("compiling, once", first - later), ("`demo --time-limit 2`", later)]
    print_table(["step", "seconds"], rows)


@click.command()
@click.argument("workbook", type=FILE)
@click.option("--invigilators", default=300, show_default=True, help="How many to invent.")
def exports(workbook: Path, invigilators: int) -> None:
    """Time each single-file export of WORKBOOK, in seconds, from the start of the command."""
    with scratch() as folder:
        rows = "".join(f"Person {n},{1 + n % 7},{6 + n % 9}\n" for n in range(invigilators))
        (folder / "people.csv").write_text(f"name,unavailable,max_duties\n{rows}", encoding="utf-8")
        more = {"changes": ("--since", workbook), "invigilators": ("--invigilators", folder / "people.csv")}

        def seconds(audience: str, suffix: str) -> float:
            options = "--for", audience, "-o", folder / f"out{suffix}", *more.get(audience, ())
            return examtable("export", workbook, *options).seconds

        audiences = (name for name in AUDIENCES if name != "mail-merge")  # It lists the same changes.
        timed = ([name, *(seconds(name, suffix) for suffix in FORMATS)] for name in audiences)
        print_table(["audience", *FORMATS], timed)


COMMANDS = [terms, startup, exports]
