"""The steps of saving, exporting, leaving and recovering. No file is replaced without a question."""

import asyncio
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from textual.app import App

import examtable
from examtable import InputError, PlanReview, Review
from examtable.common.naming import typed_path, unused_name
from examtable.tui.widgets.dialogs import Ask, Choose, PickFile, Prompt
from examtable.tui.widgets.listing import Listing, Row, Target

_FORMATS = (
    "End the name in .xlsx, .csv, .html or .ics. A name with no ending is a folder, with a file for each."
)
_PLAN_FORMATS = "End the name in .xlsx, .csv or .html; a picture's in .png, .svg or .html."
AnyReview = Review | PlanReview
Written = TypeVar("Written")


async def _ask_and_write(
    app: App[Any], title: str, text: str, path: Path, write: Callable[[Path], Written], suffix: str = ""
) -> Written | None:
    """Ask for a name until one works. A bare name is beside the workbook, and gets the `suffix`."""
    name, folder = unused_name(path).name, f"Folder: {path.resolve().parent}"
    while typed := await app.push_screen_wait(
        Prompt(title, f"{text}\n{folder}".strip(), name, "Write (Enter)")
    ):
        target, name = path.parent / typed_path(typed), typed
        try:
            target = target if target.suffix else target.with_name(target.name + suffix)
            question = Ask(
                title, f"{target.name} already exists. Replace it?", "Choose another name", "Replace it"
            )
            if not target.exists() or await app.push_screen_wait(question) == 1:
                app.notify("Writing…")
                return await asyncio.to_thread(write, target)
        except (InputError, OSError, ValueError) as error:
            text = str(error)
    return None


async def save_as(app: App[Any], review: AnyReview, why: str = "") -> str | None:
    def write(path: Path) -> str:
        review.save(path, overwrite=True)
        return f"Saved as {path}"

    return await _ask_and_write(app, "Save as", why, review.path, write, ".xlsx")


async def save(app: App[Any], review: AnyReview) -> str | None:
    try:
        await asyncio.to_thread(review.save)
    except InputError as error:
        return await save_as(app, review, f"Not saved. {error}")
    return f"Saved {review.path.name}"


async def export(app: App[Any], review: AnyReview) -> str | None:
    """The workbook is saved first, so that it has the seats that are handed out."""
    question = Ask(
        "Export", "Your changes will be saved first, so that the workbook agrees.", "Save and go on"
    )
    if review.modified and (await app.push_screen_wait(question) is None or not await save(app, review)):
        return None
    is_plan = isinstance(review, PlanReview)
    audiences = examtable.PLAN_AUDIENCES if is_plan else examtable.AUDIENCES
    rows = [Row((name.title(), gets), Target("audience", name)) for name, gets in audiences.items()]
    if not (target := await app.push_screen_wait(Choose("Export", Listing(("For", "What"), rows)))):
        return None
    audience, earlier = str(target.key), None
    picker = PickFile("Choose the earlier workbook", review.path.parent)
    is_recorded = not isinstance(review, PlanReview) and review.seated.last_issue
    if (
        audience in ("changes", "mail-merge")
        and not is_recorded
        and not (earlier := await app.push_screen_wait(picker))
    ):
        return None

    def write(path: Path) -> examtable.Exported:
        if isinstance(review, PlanReview):
            before = PlanReview(str(earlier.key)).result if earlier else None
            return examtable.export_plan(review.result, audience, path, since=before)
        since = Review(str(earlier.key)).result if earlier else None
        return examtable.export(review.seated, audience, path, since=since)

    usual = review.path.with_name(
        f"{review.path.stem} for {audience}.{'png' if audience in ('spectrum', 'map') else 'xlsx'}"
    )
    if not (
        done := await _ask_and_write(app, "Export", _PLAN_FORMATS if is_plan else _FORMATS, usual, write)
    ):
        return None
    wrote = f"Wrote {done.files[0]}" if len(done.files) == 1 else f"Wrote {len(done.files):,} files"
    if done.warnings:
        await app.push_screen_wait(
            Ask("Written, with warnings", "\n".join(done.warnings[:8]), cancel="Close")
        )
    return wrote


async def may_leave(app: App[Any], review: AnyReview) -> bool:
    if not review.modified:
        return True
    question = Ask("Unsaved changes", f"Save your changes to {review.path.name}?", "Save", "Don't save")
    if (answer := await app.push_screen_wait(question)) == 1:
        review.discard()
    return answer == 1 or (answer == 0 and bool(await save(app, review)))


async def recover(app: App[Any], review: AnyReview, wanted: bool) -> str | None:
    if (sentence := review.unsaved_edits()) is None:
        return None
    question = Ask("Unsaved edits", sentence, "Bring them back", "Discard them", cancel="Not now")
    if (answer := 0 if wanted else await app.push_screen_wait(question)) == 0:
        await asyncio.to_thread(review.recover)
        return "Recovered the unsaved edits. Undo takes them out again."
    if answer == 1:
        review.discard()
    return None
