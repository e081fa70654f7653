"""Late changes to a published timetable: how many people each disturbs, and how long it takes."""

import random
from collections.abc import Iterator
from pathlib import Path

import click
import pandas as pd

import examtable as api
from benchmarks.harness import FILE, examtable, insist, judged, print_table, scratch

_FIGURES = {"students_disturbed": "disturbed", "students_new_time": "with a new time"}


@click.command()
@click.argument("workbook", type=FILE)
@click.option("--late", default=200, show_default=True, help="How many students enroll late.")
@click.option("--audit", type=FILE, help="An independent program, to confirm who is disturbed.")
def season(workbook: Path, late: int, audit: Path | None) -> None:
    """Repair WORKBOOK, which has dates and rooms, after each of four invented changes."""
    with scratch() as folder:
        before, after, revised = folder / "before.csv", folder / "after.csv", folder / "revised.xlsx"
        examtable("export", workbook, "--for", "students", "-o", before)
        sittings = pd.read_csv(before, dtype=str)
        changes = {
            f"{late} late students": _late_students(sittings, late, folder),
            "a typical room closes for two days": (workbook, *_closure(sittings, 0.5, folder)),
            "the busiest room closes for two days": (workbook, *_closure(sittings, 1, folder)),
            "a day is lost": (workbook, *_lost_day(workbook, folder)),
        }

        def rows() -> Iterator[list[object]]:
            for name, arguments in changes.items():
                run = examtable("solve", *arguments, "--from", workbook, "-o", revised, "--json")
                figures = run.figures
                insist(figures["status"] in ("feasible", "optimal"), f"{name}: a fault is left")
                examtable("export", revised, "--for", "students", "-o", after)
                if told := judged(audit, "told", before, after):
                    insist(all(told[key] == figures[key] for key in _FIGURES), f"{name}: {told}")
                proved = "yes" if figures["proved_least"] else "no"
                yield [name, *(figures[key] for key in _FIGURES), proved, round(run.seconds, 1)]

        print_table(["change", *_FIGURES.values(), "proved least", "seconds"], rows())


def _late_students(sittings: pd.DataFrame, count: int, folder: Path) -> tuple[object, ...]:
    """Each takes the exams of a student who is drawn at random."""
    enrollments = sittings[["student", "exam"]]
    models = random.Random(0).sample(sorted(set(enrollments.student)), count)
    copies = enrollments[enrollments.student.isin(models)]
    path = folder / "enrollments.csv"
    pd.concat([enrollments, copies.assign(student="late " + copies.student)]).to_csv(path, index=False)
    return (path,)


def _closure(sittings: pd.DataFrame, quantile: float, folder: Path) -> tuple[object, ...]:
    """Closes a room on the second and third days. `quantile` picks it by its use on those days."""
    first, last = sorted(set(sittings.date))[1:3]
    rooms = sittings[sittings.date.between(first, last)].room.value_counts(ascending=True).index
    rule = {"rule": "room closed", "applies_to": rooms[int(quantile * (len(rooms) - 1))]}
    path = folder / f"closure-{quantile}.csv"
    pd.DataFrame([rule | {"value": f"{first}..{last}"}]).to_csv(path, index=False)
    return "--rules", path


def _lost_day(workbook: Path, folder: Path) -> tuple[object, ...]:
    """The middle day's periods go to the day after the last."""
    periods = api.read_term(workbook).frame("periods")[["date", "start", "minutes"]]
    dates = pd.to_datetime(periods.date)
    lost = dates[len(dates) // 2]
    path = folder / "periods.csv"
    periods.assign(date=dates.replace(lost, dates.max() + pd.Timedelta(days=1))).to_csv(path, index=False)
    return "--periods", path, "--now", lost.date()


COMMANDS = [season]
