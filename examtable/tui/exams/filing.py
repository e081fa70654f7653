"""The steps of saving, exporting, leaving and recovering. No file is replaced without a question."""

import asyncio
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from textual.app import App

from examtable import InputError, Review
from examtable.cli.outcome import unused_name
from examtable.tui.widgets.dialogs import Ask, Choose, Prompt
from examtable.tui.widgets.listing import Listing, Row, Target

_EXPORTS = (
    ("Timetable", "a row for each exam and room", None, ".csv"),
    ("Conflicts", "a row for each student and problem", "conflicts", " conflicts.csv"),
    ("Room use", "a row for each period and room", "room use", " room use.csv"),
    ("Copy of the workbook", "every sheet, with students' ids", None, " copy.xlsx"),
)


async def _written(
    app: App[Any], title: str, text: str, path: Path, write: Callable[..., None]
) -> Path | None:
    """Ask for a name until one works. A bare name is beside the workbook."""
    name, suffix = unused_name(path).name, path.suffix
    while typed := await app.push_screen_wait(
        Prompt(title, f"{text}\nFolder: {path.resolve().parent}".strip(), name, "Write (Enter)")
    ):
        target, name = path.parent / Path(typed).expanduser(), typed
        try:
            target = target if target.suffix else target.with_name(target.name + suffix)
            question = Ask(
                title, f"{target.name} already exists. Replace it?", "Choose another name", "Replace it"
            )
            if not target.exists() or await app.push_screen_wait(question) == 1:
                await asyncio.to_thread(write, target, overwrite=True)
                return target
        except (InputError, OSError, ValueError) as error:
            text = str(error)
    return None


async def save_as(app: App[Any], review: Review, why: str = "") -> str | None:
    path = await _written(app, "Save as", why, review.path, review.save)
    return f"Saved as {path}" if path else None


async def save(app: App[Any], review: Review) -> str | None:
    try:
        await asyncio.to_thread(review.save)
    except InputError as error:
        return await save_as(app, review, f"Not saved. {error}")
    return f"Saved {review.path.name}"


async def export(app: App[Any], review: Review) -> str | None:
    rows = [
        Row((*each[:2], each[3].rpartition(".")[2]), Target("export", at)) for at, each in enumerate(_EXPORTS)
    ]
    target = await app.push_screen_wait(Choose("Export", Listing(("What", "", "Format"), rows)))
    if not target or not isinstance(target.key, int):
        return None
    *_, table, ending = _EXPORTS[target.key]
    usual = review.path.with_name(review.path.stem + ending)
    path = await _written(app, "Export", "", usual, partial(review.export, table=table))
    return f"Wrote {path}" if path else None


async def may_leave(app: App[Any], review: Review) -> bool:
    if not review.modified:
        return True
    question = Ask("Unsaved changes", f"Save your changes to {review.path.name}?", "Save", "Don't save")
    if (answer := await app.push_screen_wait(question)) == 1:
        review.discard()
    return answer == 1 or (answer == 0 and bool(await save(app, review)))


async def recover(app: App[Any], review: Review) -> str | None:
    if (sentence := review.unsaved_edits()) is None:
        return None
    question = Ask("Unsaved edits", sentence, "Bring them back", "Discard them", cancel="Not now")
    if (answer := await app.push_screen_wait(question)) == 0:
        await asyncio.to_thread(review.recover)
        return "Recovered the unsaved edits. Undo takes them out again."
    if answer == 1:
        review.discard()
    return None
