"""A plan's review, driven by its keys."""

import asyncio

import examtable
from examtable.tui.app import ExamtableApp
from examtable.tui.driving import settled
from tests.helpers import sheet_rows


def test_a_retune_by_keyboard_is_previewed_mended_and_saved(plan_book):
    async def drive():
        app = ExamtableApp(review := examtable.PlanReview(plan_book), iterations=200_000, workers=1)
        async with app.run_test(size=(100, 30)) as pilot:
            await settled(pilot)
            await settled(pilot, "2", "down", "r", "end")
            assert "must be at least" in str(app.screen._outcome.content)
            await settled(pilot, "enter", "4")
            assert "Not ready" in str(app.screen._title.content)
            assert app.screen.browsers["violations"].table.rows[0].cells[0] == "too close"
            await settled(pilot, "i", "enter")
            await settled(pilot, "enter", "3", "2", "l", "ctrl+s")
            assert review.result.valid
            assert not review.modified

    asyncio.run(drive())
    assert sheet_rows(plan_book, "transmitters")[1]["locked"] == "yes"


def test_a_doubled_key_closes_only_the_dialog(plan_book):
    async def drive():
        app = ExamtableApp(examtable.PlanReview(plan_book))
        async with app.run_test(size=(100, 30)) as pilot:
            await settled(pilot)
            review = app.screen
            await settled(pilot, "f12")
            dialog = app.screen
            dialog._input.value = "~other.xlsx"
            dialog.answer(0)
            dialog.answer(0)
            await settled(pilot)
            assert app.screen is review
            await app.workers.wait_for_complete()

    asyncio.run(drive())
    assert plan_book.with_name("~other.xlsx").exists()
