"""The public functions that write a result of any problem. Each hands over to that problem."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from examtable.common.facade import inside
from examtable.exams.actions.saving import check_timetable_path, save_timetable
from examtable.exams.public import Result, Term
from examtable.graphs.actions.saving import check_coloring_path, save_coloring, save_landscape
from examtable.graphs.public import Coloring, Graph, Landscape
from examtable.output import files
from examtable.radio.actions.saving import check_plan_path, save_plan
from examtable.radio.public import Network, Plan
from importers.errors import InputError


def check_output(
    problem: Term | Graph | Network, path: str | PathLike[str], formats: Sequence[str] = ()
) -> None:
    """Raise the `InputError` that `save` would, so that no search is wasted on an unusable path.

    `formats` are the extensions allowed; by default, those of a timetable, a coloring or a plan.
    """
    if isinstance(problem, Graph):
        check_coloring_path(inside(problem), Path(path), formats)
    elif isinstance(problem, Network):
        check_plan_path(inside(problem), Path(path), formats)
    else:
        check_timetable_path(inside(problem), Path(path), formats)


def save(result: Result | Coloring | Landscape | Plan, path: str | PathLike[str]) -> None:
    """Write a result, atomically, in the format that the extension names.

    A timetable or a coloring is a workbook (`.xlsx`), `.csv` or `.sol`, and a landscape is `.html`.
    A frequency plan is a workbook, `.csv`, or a page of its pictures (`.html`).
    """
    if isinstance(result, Landscape):
        save_landscape(inside(result), Path(path))
    elif isinstance(result, Coloring):
        save_coloring(inside(result), Path(path))
    elif isinstance(result, Plan):
        save_plan(inside(result), Path(path))
    else:
        save_timetable(inside(result), Path(path))


def write_template(path: str | PathLike[str], *, frequencies: bool = False) -> None:
    """Write a workbook to fill in, with examples, drop-downs and a help sheet: a term's, or a network's."""
    from examtable.exams.workbook.template import template_workbook
    from examtable.radio.workbook.template import plan_template

    path = Path(path)
    files.check_writable(path, (".xlsx",))
    if path.exists():
        raise InputError(str(path), "this file already exists.", "Choose another name, or delete it first.")
    files.write_atomically(path, plan_template() if frequencies else template_workbook())
