"""Saves a frequency plan."""

from collections.abc import Sequence
from pathlib import Path

from examtable.output import files
from examtable.output.csv_file import csv_bytes
from examtable.radio.handouts.page import plan_page
from examtable.radio.values.network import LoadedNetwork
from examtable.radio.values.scored import ScoredPlan

_FORMATS = (".xlsx", ".csv", ".html")


def check_plan_path(network: LoadedNetwork, path: Path, formats: Sequence[str] = ()) -> None:
    files.check_result_path(path, formats or _FORMATS, network.files, network.workbook)


def save_plan(plan: ScoredPlan, path: Path) -> None:
    files.make_and_write(path, lambda: _content(plan, path))


def _content(plan: ScoredPlan, path: Path) -> bytes:
    check_plan_path(plan.network, path)
    if path.suffix.lower() == ".csv":
        return csv_bytes(plan.view("plan").select(("transmitter", "channel")))
    if path.suffix.lower() == ".html":
        return plan_page(plan, ("map", "spectrum"))
    from examtable.radio.workbook.book import plan_workbook  # openpyxl is slow to import.

    return plan_workbook(plan, path)
