"""Editing a workbook through the API."""

import pytest

import examtable
from tests.full_term import saved_full_term
from tests.helpers import edit_rows, run, sheet_rows


def test_edits_can_be_undone_and_redone_without_limit(workbook):
    review = examtable.Review(workbook)
    first = review.result
    for turn in range(60):
        review.apply(review.options("DRAMA")[turn % 4])
    last = review.result
    assert sum(1 for _ in iter(review.undo, None)) == 60
    assert (review.result, review.modified, review.unsaved_edits()) == (first, False, None)
    assert sum(1 for _ in iter(review.redo, None)) == 60
    assert review.result is last


def test_a_stale_move_a_locked_exam_and_a_wrong_name_are_refused(workbook):
    review = examtable.Review(workbook)
    stale = review.options("BIO")[1]
    review.lock("bio")
    for attempt, expected in (
        (lambda: review.apply(stale), "has changed"),
        (lambda: review.apply(review.options("BIO")[1]), "locked"),
        (lambda: review.options("BOI"), 'Did you mean "BIO"'),
        (lambda: review.chain("ART", 5), "Give 1 to 4"),
    ):
        with pytest.raises(examtable.InputError, match=expected):
            attempt()


def test_locks_and_the_users_columns_survive_a_rule_that_merges_exams(workbook):
    edit_rows(workbook, "timetable", "ART", note="mine")
    review = examtable.Review(workbook)
    review.lock("ART", "period")
    review.set_rule("merge", "CHEM; DRAMA")
    review.save()
    rows = {row["exam"]: row for row in reversed(sheet_rows(workbook, "timetable"))}
    assert (sorted(rows), rows["ART"]["locked"], rows["ART"]["note"]) == (
        ["ART", "BIO", "CHEM + DRAMA"],
        "period",
        "mine",
    )


def test_a_workbook_that_was_deleted_is_written_anew(workbook):
    review = examtable.Review(workbook)
    workbook.unlink()
    review.save()
    assert examtable.Review(workbook).result.cost == review.result.cost


def test_a_damaged_journal_is_not_offered(workbook, tmp_path):
    examtable.Review(workbook).lock("ART")
    assert "never saved" in examtable.Review(workbook).unsaved_edits()
    next((tmp_path / "state" / "unsaved").iterdir()).write_text("[")
    assert examtable.Review(workbook).unsaved_edits() is None


def test_with_no_terminal_review_says_so_and_the_bare_command_helps(workbook):
    assert (run("review", workbook).exit_code, "review" in run().stdout) == (2, True)


def told(review):
    return review.seated.frame("seats").to_csv()


def test_sittings_move_together_and_survive_undo_rules_a_crash_and_a_save(tmp_path):
    review = examtable.Review(book := saved_full_term(tmp_path))
    first, move = told(review), review.options("CODE")[2]
    assert move.steps == ("CODE to Mon 26 Apr 15:00 in Lab, then Tue 27 Apr 09:00 in Lab",)
    review.apply(move)
    assert review.result.clashes == move.effect.clashes == 1
    review.apply(review.options("WEB")[4])
    review.lock("CODE")
    moved = told(review)
    assert review.result.valid and moved != first
    review.set_rule("spare seats", "Hall", "10%")
    review.set_rule("travel time", "", "45 min")
    (recovered := examtable.Review(book)).recover()
    review.save()
    assert told(review) == told(recovered) == told(examtable.Review(book)) == moved
    with pytest.raises(examtable.InputError, match="locked"):
        (reopened := examtable.Review(book)).apply(reopened.options("CODE")[3])
    while review.undo():
        pass
    assert told(review) == first


def test_chosen_rooms_leave_those_seated_apart_alone_and_an_online_exam_has_none(tmp_path):
    review = examtable.Review(saved_full_term(tmp_path))
    move = review.rooms("ALG", ["Barn"])
    assert move.steps == ("ALG to Mon 26 Apr 09:00 in Barn and 2 rooms for students seated apart",)
    review.apply(move)
    seats = review.result.frame("seats").query("exam == 'ALG'")
    assert (list(seats["room"]), review.result.valid) == (["Barn", "Barn", "Hall", "Quiet", "Barn"], True)
    assert review.swap("WEB", "ESSAY").steps == ("WEB to Wed 28 Apr 12:00", "ESSAY to Mon 26 Apr 15:00")
    with pytest.raises(examtable.InputError, match="it is online, so it has no rooms"):
        review.rooms("WEB", ["Hall"])
