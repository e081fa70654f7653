"""How quickly the terminal UI answers, and its picture for the README."""

import asyncio
import os
import re
import shutil
import statistics
import sys
import time
from collections import defaultdict
from pathlib import Path

import click
from textual.pilot import Pilot

import examtable
from benchmarks.harness import FILE, print_table, scratch, timed
from examtable.common.facade import inside
from examtable.tui.app import ExamtableApp
from examtable.tui.driving import settled
from examtable.tui.exams.moving import MoveExam

_OPENS = """
import asyncio, sys, examtable
from examtable.tui.driving import settled
from examtable.tui.app import ExamtableApp
async def main():
    async with ExamtableApp(examtable.Review(sys.argv[1])).run_test(size=(200, 50)) as pilot:
        await settled(pilot)
asyncio.run(main())
"""


@click.command()
@click.argument("workbook", type=FILE)
def review(workbook: Path) -> None:
    """Time opening WORKBOOK in the review, and each kind of key until the screen is drawn, at 200x50."""
    with scratch() as folder:
        os.environ["EXAMTABLE_STATE_DIR"] = str(folder)
        copy = Path(shutil.copy(workbook, folder))
        times = {"opening, until every list is made": [timed(sys.executable, "-c", _OPENS, copy).seconds]}
        times |= asyncio.run(_answers(copy))
    rows = (
        [name, round(1000 * statistics.median(own)), round(1000 * max(own))] for name, own in times.items()
    )
    print_table(["step", "median, ms", "longest, ms"], rows)


async def _answers(workbook: Path) -> dict[str, list[float]]:
    times: dict[str, list[float]] = defaultdict(list)
    opened = examtable.Review(workbook)
    async with ExamtableApp(opened).run_test(size=(200, 50)) as pilot:

        async def press(name: str, *keys: str) -> None:
            for key in keys:
                times[name].append(await _until_drawn(pilot, key))
                await settled(pilot)

        await settled(pilot)
        for tab in "2345":
            await press("another tab", tab)
            await press("a cursor key", "down", "down", "pagedown", "up")
        await settled(pilot, "slash")
        await press(
            "a letter of a search of the students", *opened.result.term.students[-1][:5].replace("m", "")
        )
        await settled(pilot, "escape", "4", "s", "s", "home")
        for _ in range(5):
            await press("the move dialog", "m")
            await press("a cursor key in that dialog", "down", "down")
            await settled(pilot, "escape", "down")
    term = inside(opened.result.term).problem
    for exam in term.largest_first[:: max(1, len(term.exams) // 40)]:
        began = time.perf_counter()
        opened.options(term.exams[exam].code)
        times["an exam's preview for all periods"].append(time.perf_counter() - began)
    return times


async def _until_drawn(pilot: Pilot[None], key: str) -> float:
    """From the key until its messages are handled and the screen that it leads to is drawn."""
    app, began, drawn = pilot.app, time.perf_counter(), asyncio.Event()
    app.simulate_key(key)
    await pilot._wait_for_screen()
    while key == "m" and not (isinstance(app.screen, MoveExam) and app.screen.is_mounted):
        await asyncio.sleep(0.001)
    app.screen.call_after_refresh(drawn.set)
    await drawn.wait()
    app.screen._compositor.render_strips()  # All of it, though a terminal gets only what changed.
    return time.perf_counter() - began


@click.command()
@click.argument("picture", type=click.Path(path_type=Path))
def screenshot(picture: Path) -> None:
    """Solve the sample term, and save its Conflicts tab as an SVG PICTURE."""

    async def taken(workbook: Path) -> str:
        async with ExamtableApp(examtable.Review(workbook)).run_test(size=(144, 26)) as pilot:
            await settled(pilot, "", "3", "down")
            return pilot.app.export_screenshot(title="examtable review")

    with scratch() as folder:
        os.environ["EXAMTABLE_STATE_DIR"] = str(folder)
        result = examtable.solve(examtable.sample_term(), iterations=3_000_000, workers=1)
        examtable.save(result, folder / "timetable.xlsx")
        svg = asyncio.run(taken(folder / "timetable.xlsx"))
    # The picture is to fetch no font.
    picture.write_text(re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL), encoding="utf-8")


COMMANDS = [review, screenshot]
