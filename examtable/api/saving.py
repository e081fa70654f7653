"""Writes files."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from examtable import files
from examtable.api.coloring import Coloring
from examtable.api.graph import Graph
from examtable.api.landscape import Landscape
from examtable.api.network import Network
from examtable.api.plan import Plan
from examtable.api.result import Result
from examtable.api.term import Term
from examtable.pages.landscape import landscape_page
from examtable.views import View
from importers.benchmarks.solutions import check_solution_fits, write_solution
from importers.errors import InputError
from importers.kinds import is_saved, refuse_newer_format

_CSV_COLUMNS = ("exam", "period", "date", "start", "end", "room", "students")


def check_output(
    problem: Term | Graph | Network, path: str | PathLike[str], formats: Sequence[str] = ()
) -> None:
    """Raise the `InputError` that `save` would, so that no search is wasted on an unusable path.

    `formats` are the extensions allowed; by default, those of a timetable, a coloring or a plan.
    """
    path = Path(path)
    files.check_writable(path, formats or problem._formats)
    is_xlsx = path.suffix.lower() == ".xlsx"
    if is_xlsx and is_saved(path):
        refuse_newer_format(path)
    elif not (is_xlsx and problem._workbook and files.same_file(path, problem._workbook)):
        files.refuse_inputs(path, problem._files)
    if isinstance(problem, Term) and path.suffix.lower() == ".sol":
        check_solution_fits(problem._problem, path)


def save(result: Result | Coloring | Landscape | Plan, path: str | PathLike[str]) -> None:
    """Write a result, atomically, in the format that the extension names.

    A timetable or a coloring is a workbook (`.xlsx`), `.csv` or `.sol`, and a landscape is `.html`.
    A frequency plan is a workbook, `.csv`, or a page of its pictures (`.html`).
    """
    try:
        content = _checked_bytes(result, Path(path))
    except OSError as error:  # openpyxl goes through temporary files.
        raise files.unwritable(Path(path), error) from None
    files.write_atomically(Path(path), content)


def _checked_bytes(result: Result | Coloring | Landscape | Plan, path: Path) -> bytes:
    if isinstance(result, Landscape):
        check_output(result.graph, path, Landscape.FORMATS)
        content = landscape_page(result).encode()
    elif isinstance(result, Coloring):
        check_output(result.graph, path)
        content = _coloring_bytes(result, path)
    elif isinstance(result, Plan):
        check_output(result.network, path)
        content = _plan_bytes(result, path)
    else:
        check_output(result.term, path)
        content = _timetable_bytes(result, path)
    return content


def _timetable_bytes(result: Result, path: Path) -> bytes:
    if path.suffix.lower() == ".csv":
        return files.csv_bytes(View.named("timetable", result._views).select(_CSV_COLUMNS))
    if path.suffix.lower() == ".sol":
        return write_solution(result.term._problem, result._timetable, path)
    from examtable.workbook.term import term_workbook  # openpyxl is slow to import.

    return term_workbook(result, path)


def _coloring_bytes(result: Coloring, path: Path) -> bytes:
    if path.suffix.lower() == ".sol":
        return "".join(f"{label} {color}\n" for label, color in result._pairs()).encode("utf-8", "replace")
    if path.suffix.lower() == ".csv":
        return files.csv_bytes(result._view())
    from examtable.workbook.coloring import coloring_workbook

    return coloring_workbook(result, path)


def _plan_bytes(plan: Plan, path: Path) -> bytes:
    if path.suffix.lower() == ".csv":
        return files.csv_bytes(plan._view("plan").select(("transmitter", "channel")))
    if path.suffix.lower() == ".html":
        from examtable.pages.plan import plan_page

        return plan_page(plan, ("map", "spectrum"))
    from examtable.workbook.plan import plan_workbook

    return plan_workbook(plan, path)


def write_template(path: str | PathLike[str], *, frequencies: bool = False) -> None:
    """Write a workbook to fill in, with examples, drop-downs and a help sheet: a term's, or a network's."""
    from examtable.workbook.plan_template import plan_template
    from examtable.workbook.template import template_workbook

    path = Path(path)
    files.check_writable(path, (".xlsx",))
    if path.exists():
        raise InputError(str(path), "this file already exists.", "Choose another name, or delete it first.")
    files.write_atomically(path, plan_template() if frequencies else template_workbook())
