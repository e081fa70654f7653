"""The terminal UI, driven by its keys at 80x24."""

import asyncio
import functools

import pytest
from rich.cells import cell_len

import examtable
from examtable.tui.app import ExamtableApp
from examtable.tui.driving import settled
from tests.full_term import saved_full_term
from tests.helpers import SMALL_TERM, edit_rows, sheet_rows, write_tables

# Student 003 has BIO and ART back to back on Monday, and CHEM on Tuesday.
TIMETABLE = "exam,period,room\nBIO,1,Hall\nBIO,1,Lab\nART,2,Hall\nCHEM,3,Hall\nDRAMA,4,Lab\n"


def saved(folder, **tables):
    write_tables(folder, {**SMALL_TERM, **tables})
    (folder.parent / "given.csv").write_text(tables.get("given", TIMETABLE), encoding="utf-8")
    result = examtable.check(examtable.read_term(folder), folder.parent / "given.csv")
    examtable.save(result, folder.parent / "term.xlsx")
    return folder.parent / "term.xlsx"


@pytest.fixture
def book(folder):
    return saved(folder)


class User:
    def __init__(self, subject, size=(80, 24)):
        self.app = ExamtableApp(subject, iterations=20_000, workers=1, seed=0)
        self.running = self.app.run_test(size=size)

    async def __aenter__(self):
        self.pilot = await self.running.__aenter__()
        await settled(self.pilot)
        return self

    async def __aexit__(self, *error):
        return await self.running.__aexit__(*error)

    async def press(self, keys):
        await settled(self.pilot, *keys.split())
        return self.screen

    async def type(self, text, then=""):
        for letter in text:
            self.app.simulate_key(letter)
            await self.pilot.pause(0)
        await settled(self.pilot)
        return await self.press(then)

    async def click(self, words, times=1):
        y, line = next((y, line) for y, line in enumerate(self.screen.splitlines()) if words in line)
        await self.pilot.click(offset=(cell_len(line[: line.index(words)]) + 1, y), times=times)
        return await self.press("")

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())


def reviewing(book, **options):
    return User(examtable.Review(book), **options)


def driven(test):
    @functools.wraps(test)
    def run(*arguments, **fixtures):
        asyncio.run(test(*arguments, **fixtures))

    return run


def shows(screen, words):
    return words in " ".join(screen.replace("│", " ").split())


def column(book, name):
    return {row["exam"]: row[name] for row in sheet_rows(book, "timetable")}


@pytest.mark.parametrize("size", [(80, 24), (200, 50)])
@driven
async def test_each_tab_shows_its_list_and_the_detail_of_a_row(book, size):
    async with reviewing(book, size=size) as user:
        assert shows(user.screen, "Students with a back to back 2")
        assert shows(await user.press("down down enter enter"), "Back to back, for 2 students")
        assert shows(await user.press("2 right"), "Mon 26 Apr 14:00: 1 exam")
        assert shows(await user.press("enter enter"), "ART Drawing")
        assert shows(user.screen, "BIO 2 Mon 26 Apr 09:00 Back to back")
        assert shows(await user.press("5"), "Mon 26 Apr 14:00 ART Hall")
        assert shows(await user.press("6 down"), "Tue 27 Apr 14:00 DRAMA 1 100%")
        assert shows(await user.press("7 t"), "at most 2 in 24 hours 30 default")


@driven
async def test_every_kind_of_sitting_is_shown_at_its_true_time(tmp_path):
    async with reviewing(saved_full_term(tmp_path)) as user:
        assert shows(user.screen, "Alternative sittings 1 1 student to supervise")
        assert shows(await user.click("Alternative sittings"), "S1 BIO Mon 26 Apr 11:30 Quiet clash yes")
        screen = await user.press("enter enter")
        assert shows(screen, "Supervise from Mon 26 Apr 11:00 until Mon 26 Apr 11:30.")
        assert shows(screen, "Mon 26 Apr 09:00 ALG Hall 1 (row 1, col 1) 11:00")
        assert shows(await user.click("Dev"), "rest breaks 16.7% · at most 3 in the room")
        assert shows(user.screen, "ALG Quiet 1 11:20")
        assert shows(await user.press("3"), "ALG Mon 26 Apr 09:00; BIO Mon 26 Apr 11:30")
        assert shows(await user.press("4 down down"), "CODE Loops 4 Tue 27 Apr 09:00 +1 Lab")
        assert shows(user.screen, "2 Tue 27 Apr 11:30 2 Lab")
        assert shows(await user.press("end r"), "WEB: it is online, so it has no rooms.")
        assert shows(await user.press("escape 2 down right"), "CODE Loops 2 sitting 2 of 2 Lab")
        assert shows(await user.press("6 down down"), "Mon 26 Apr 11:30 BIO 1 33% 13:30 alternative")


@driven
async def test_lists_are_searched_sorted_and_filtered_by_key_and_by_mouse(book):
    async with reviewing(book) as user:
        await user.click("4 Exams")
        assert shows(await user.click("Students  When"), ">BIO")
        assert shows(await user.click("Students▼"), ">DRAMA")
        assert shows(await user.press("s"), "When▲")
        await user.press("slash")
        assert "Farce" not in await user.type("acid", then="enter")
        assert "Farce" in await user.press("escape")
        await user.click("Farce")
        assert shows(await user.click("Move "), "Move DRAMA (1 student)")
        await user.press("escape 3")
        await user.click("all problems")
        assert shows(await user.press("down enter"), "There are none.")


@driven
async def test_a_suggested_move_does_what_its_preview_said(book):
    before = examtable.Review(book).result
    async with reviewing(book) as user:
        screen = await user.press("3 enter enter")
        assert shows(screen, "ART to Tue 27 Apr 14:00 in Hall. 1 fewer student with a back to back")
        assert "(unsaved changes)" in await user.press("enter")
        assert "(unsaved changes)" not in await user.press("ctrl+s")
    after = examtable.Review(book).result
    assert (column(book, "period")["ART"], after.to_dict()["students_back_to_back"]) == (4, 1)
    assert shows(screen, f"cost {after.cost - before.cost:+.1f}.")


@driven
async def test_a_blocked_period_names_its_blocker_and_is_freed_by_a_chain(book):
    async with reviewing(book) as user:
        assert shows(await user.press("4 m down"), "Clashes with CHEM (1).")
        assert shows(user.screen, "Enter frees it by also moving CHEM to")
        await user.press("enter ctrl+s")
        assert (column(book, "period")["ART"], examtable.Review(book).result.valid) == (3, True)
        await user.press("u m down")
        assert shows(await user.click("Move it alone"), "Not ready: 1 clash")


@driven
async def test_swap_rooms_lock_undo_and_redo(book):
    async with reviewing(book) as user:
        await user.press("w")
        await user.type("drama", then="enter")
        assert shows(await user.type("chem", then="enter"), "DRAMA to Tue 27 Apr 09:00")
        assert shows(await user.press("enter 4 end r space down space"), "DRAMA to Tue 27 Apr 09:00 in Hall")
        await user.click("Use these rooms")
        assert shows(await user.press("l enter m"), "DRAMA: it is locked.")
        await user.press("escape l u u y ctrl+s")
    assert [column(book, name)["DRAMA"] for name in ("period", "room", "locked")] == [3, "Hall", "both"]


@driven
async def test_rules_are_added_corrected_reweighted_and_removed(book):
    async with reviewing(book) as user:
        await user.press("a tab")
        await user.type("ATR", then="tab")
        assert shows(await user.type("Monday", then="enter"), 'Did you mean "ART"?')
        await user.press("shift+tab")
        assert shows(await user.type("ART", then="enter"), "Not ready: 1 broken rule")
        await user.press("7 home down down enter")
        await user.type("25", then="enter ctrl+s")
        assert [[*row.values()] for row in sheet_rows(book, "rules")] == [
            ["not in", "ART", "Monday", None],
            ["back to back", None, None, 25],
        ]
        await user.press("home enter")
        assert shows(await user.click("Remove"), "No clashes")


@driven
async def test_an_improvement_keeps_the_locks_and_can_be_rejected_or_accepted(book):
    edit_rows(book, "timetable", "DRAMA", locked="both")
    async with reviewing(book) as user:
        assert shows(await user.press("i enter"), "Back to back 2 1")
        assert "unsaved" not in await user.press("escape")
        await user.press("i enter enter ctrl+s")
    assert examtable.Review(book).result.to_dict()["students_back_to_back"] == 1
    assert column(book, "period")["DRAMA"] == 4


@pytest.mark.parametrize(("keys", "locked"), [("enter", "both"), ("right enter", None)])
@driven
async def test_quitting_with_unsaved_changes_asks(book, keys, locked):
    async with reviewing(book) as user:
        assert shows(await user.press("4 l enter q"), "Save your changes to term.xlsx?")
        await user.press("escape ctrl+q")
        await settled(user.pilot, *keys.split()[:-1])
        user.app.simulate_key(keys.split()[-1])
        while user.app.is_running:
            await asyncio.sleep(0.01)
    assert (column(book, "locked")["ART"], examtable.Review(book).unsaved_edits()) == (locked, None)


@driven
async def test_edits_come_back_after_a_crash(book):
    async with reviewing(book) as user:
        await user.press("4 m end enter l enter")
    async with User(None) as user:
        assert shows(user.screen, "has edits that were never saved")
        await user.press("enter ctrl+s")
    assert (column(book, "period")["ART"], column(book, "locked")["ART"]) == (4, "both")


@pytest.mark.parametrize("why", ["changed on disk", "open in a spreadsheet"])
@driven
async def test_a_workbook_in_other_hands_is_not_overwritten(book, why):
    async with reviewing(book) as user:
        if why == "changed on disk":
            edit_rows(book, "exams", "ART", title="Painting")
        else:
            book.with_name("~$term.xlsx").touch()
        theirs = book.read_bytes()
        assert shows(await user.press("4 l enter ctrl+s"), why)
        assert shows(await user.press("enter"), "term-2.xlsx · No clashes")
    assert (book.read_bytes(), column(book.with_name("term-2.xlsx"), "locked")["ART"]) == (theirs, "both")


@driven
async def test_help_and_the_palette_run_commands_and_an_export_asks_before_replacing(book):
    async with reviewing(book) as user:
        await user.press("question_mark")
        await user.click("Write the files", times=2)
        await user.press("down enter enter")
        assert len(sheet_rows(book.with_name("term for students.xlsx"), "students")) == 8
        await user.press("ctrl+p")
        await user.type("export", then="")
        while "Write the files" not in user.screen or "Undo the last" in user.screen:
            await user.press("")
        await user.press("enter")
        await user.press("enter")
        assert shows(await user.type("given.csv", then="enter"), "given.csv already exists")
    assert book.with_name("given.csv").read_text() == TIMETABLE


@driven
async def test_users_text_is_shown_as_typed_and_aligned(folder):
    exams = "exam,title\nART,[b]x[/] [@\nBIO,細胞生物学\nCHEM,a\x9b2Jb\nDRAMA,plain"
    async with reviewing(saved(folder, exams=exams), size=(120, 30)) as user:
        screen = await user.press("4")
    assert "ART [b]x[/] [@" in screen
    assert "\x9b" not in screen
    rows = screen.splitlines()[5:9]
    assert len({cell_len(line[: line.index(" Apr")]) for line in rows}) == 1


@driven
async def test_a_newcomer_gets_from_an_export_to_a_workbook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"{1000 + n // 2},AB{100 + n % 3},CD{100 + n % 4}\n" for n in range(24))
    (tmp_path / "export.csv").write_text(f"Student ID,Course Code,Module\n{rows}")
    async with User(None) as user:
        assert shows(await user.press("f5"), "Press Browse")
        assert shows(await user.press("enter ctrl+o enter"), "can be read in two ways")
        assert shows(await user.press("tab tab tab enter end enter"), "Read 12 students, 4 exams")
        await user.press("tab tab tab tab")
        for typed in ("2027-04-26", "2027-04-27", "9:00", "Hall 20; Lab 5"):
            await user.type(typed, then="enter")
        assert shows(await user.press("enter enter"), "timetable.xlsx · No clashes")
    facts = examtable.read_term(tmp_path / "timetable.xlsx").to_dict()
    assert [facts[name] for name in ("exams", "periods", "seats")] == [4, 2, 25]
