"""A frequency plan through the commands, its workbook and its review."""

import asyncio
import csv
import threading
import zipfile
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook
from PIL import Image

import examtable
from benchmarks.driving import settled
from examtable.tui.app import ExamtableApp
from tests.helpers import edit_rows, run, run_json, sheet_rows, write_tables

QUICK = "--iterations", 200_000, "--workers", 1
HOSTILE = '=1+1 <b>[red]&"'
NETWORK = {
    "transmitters": "transmitter,demand,site,latitude,longitude,owner\n007,2,Hill,46.5,7.3,Ann\nB,1,Hill,,,\n"
    '"=1+1 <b>[red]&""",1,,46.6,7.4,\n東京,1,,46.4,7.5,Bo\n',
    "pairs": "a,b,separation,co_channel,adjacent_channel\n7,東京,2,,\nB,東京,,0.5,0.1\n",
    "settings": "setting,value\nown separation,3\nobjective,span\n",
}


@pytest.fixture
def network(tmp_path):
    return write_tables(tmp_path / "network", NETWORK)


@pytest.fixture
def saved(network, tmp_path):
    assert run("frequencies", network, "--reuse", "15", "-o", tmp_path / "plan.xlsx", *QUICK).exit_code == 0
    return tmp_path / "plan.xlsx"


def channels(path):
    return examtable.check_plan(examtable.read_network(path)).channels


def test_a_plan_is_proved_and_checks_the_same_from_every_file(network, tmp_path):
    for name in ("plan.csv", "plan.xlsx"):
        code, found = run_json("frequencies", network, "-o", tmp_path / name, *QUICK)
        assert (code, found["status"], found["largest"], found["interference"]) == (0, "optimal", 5, 0.1)
        code, checked = run_json("check", network, "--plan", tmp_path / name)
        assert (code, checked["largest"], checked["order"]) == (0, 5, found["order"])
    rows = list(csv.reader((tmp_path / "plan.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [row[0] for row in rows] == ["transmitter", "007", "007", "B", "'" + HOSTILE, "東京"]


def test_the_workbook_holds_all_the_input_and_both_pictures(network, saved):
    first, again = (
        examtable.read_network(network, reuse="15")._problem,
        examtable.read_network(saved)._problem,
    )
    assert again.transmitters == first.transmitters
    assert (again.separations, again.interferences) == (first.separations, first.interferences)
    book = load_workbook(saved)
    assert [len(book[name]._images) for name in ("spectrum", "map")] == [1, 1]
    assert {"plan", "violations", "interferers", "channel use"} < set(book.sheetnames)
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    with zipfile.ZipFile(saved) as archive:  # Excel insists on this order.
        sheet = next(each for name in archive.namelist() if b"<drawing " in (each := archive.read(name)))
    assert sheet.index(b"<ignoredErrors") < sheet.index(b"<drawing ")


def test_a_hand_edit_is_checked_and_mended_and_the_users_additions_stay(saved):
    before = channels(saved)
    edit_rows(saved, "plan", "B", channel=before["007"][0], note="asked for")
    book = load_workbook(saved)
    book.create_sheet("mine")["A1"] = "kept"
    book.save(saved)
    code, checked = run_json("check", saved)
    assert code == 1
    assert "must be at least 1 apart (same site)" in checked["explanations"][0]
    code, mended = run_json("frequencies", saved, "--from", saved, "-o", saved, *QUICK)
    assert (code, mended["moved"], mended["fewest_retunes"]) == (0, 1, 1)
    assert [row["note"] for row in sheet_rows(saved, "plan")] == [None, None, "asked for", None, None]
    assert [row["owner"] for row in sheet_rows(saved, "transmitters")] == ["Ann", None, None, "Bo"]
    assert load_workbook(saved)["mine"]["A1"].value == "kept"


def test_an_impossible_plan_is_written_and_explained(network, tmp_path):
    code, found = run_json("frequencies", network, "--channels", "1..4", "-o", tmp_path / "p.xlsx", *QUICK)
    assert (code, found["status"]) == (1, "infeasible")
    assert found["explanations"][0].startswith("007 and 東京")
    assert sheet_rows(tmp_path / "p.xlsx", "violations")[0]["cost"] == "hard"


def test_interference_needs_a_band_and_no_input_is_replaced(network):
    assert (
        "--channels"
        in run("frequencies", network, "--objective", "interference", "-o", network / "p.csv").stderr
    )
    assert "one of the input files" in run("frequencies", network, "-o", network / "pairs.csv").stderr


def test_interference_is_lowered_even_if_loading_took_the_whole_time_limit(monkeypatch):
    monkeypatch.setattr("solvers.common.run._GRACE", 60)
    stop = threading.Event()

    def progress(event):
        if event.stage == "improving":
            stop.set()

    plan = examtable.frequencies(examtable.sample_network(), time_limit=1e-6, stop=stop, progress=progress)
    assert plan.valid
    assert stop.is_set()


def test_the_template_and_the_demo_can_be_planned(tmp_path):
    run("template", "--frequencies", tmp_path / "t.xlsx")
    assert (
        run_json("frequencies", tmp_path / "t.xlsx", "-o", tmp_path / "t.xlsx", *QUICK)[1]["status"]
        == "optimal"
    )
    code, found = run_json("demo", "--frequencies", "-o", tmp_path / "demo.xlsx", *QUICK)
    assert (code, found["objective"]) == (0, "interference")
    shares = [row["interference"] for row in sheet_rows(tmp_path / "demo.xlsx", "interferers")]
    assert shares == sorted(shares, reverse=True)
    assert sum(shares) == pytest.approx(found["interference"])


def test_exports_keep_text_as_text(saved, tmp_path):
    for audience, names in {
        "sites": "s.xlsx s.csv s.html each",
        "interference": "i.html i.xlsx",
        "map": "m.png m.svg m.html",
        "spectrum": "p.svg p.png",
    }.items():
        for name in names.split():
            assert run("export", saved, "--for", audience, "-o", tmp_path / name).exit_code == 0
    for name in ("m.svg", "p.svg"):
        assert HOSTILE in [each.text for each in ElementTree.parse(tmp_path / name).iter()]
    assert not any(
        "<b>" in (tmp_path / name).read_text(encoding="utf-8") for name in ("s.html", "i.html", "m.html")
    )
    assert len(Image.open(tmp_path / "m.png").getcolors(10**6)) > 2
    assert len(list((tmp_path / "each").iterdir())) == 3
    run(
        "frequencies",
        saved,
        "--from",
        saved,
        "--blocked",
        channels(saved)["B"][0],
        "-o",
        tmp_path / "new.xlsx",
        *QUICK,
    )
    run("export", tmp_path / "new.xlsx", "--for", "changes", "--since", saved, "-o", tmp_path / "c.csv")
    assert "B,Hill,retuned" in (tmp_path / "c.csv").read_text(encoding="utf-8-sig")


def test_edits_can_be_undone_recovered_and_saved(saved):
    review = examtable.PlanReview(saved)
    clash = next(each for each in review.retunes("B") if each.broken)
    assert "must be at least" in review.faults(clash)[0]
    review.apply(clash)
    review.lock("B")
    assert not review.result.valid
    with pytest.raises(examtable.InputError, match="Unlock it first"):
        review.retunes("B")
    after_a_crash = examtable.PlanReview(saved)
    after_a_crash.recover()
    after_a_crash.accept(after_a_crash.improve(few_changes=True, iterations=200_000, workers=1))
    after_a_crash.save()
    assert examtable.PlanReview(saved).result.valid
    assert channels(saved)["B"] == (clash.channel,)
    assert sheet_rows(saved, "transmitters")[1]["locked"] == "yes"
    assert (review.undo(), review.undo(), review.modified) == (
        f"Locked B to {clash.channel}",
        f"Retuned B to {clash.channel}",
        False,
    )


def test_a_retune_by_keyboard_is_previewed_mended_and_saved(saved):
    async def drive():
        app = ExamtableApp(review := examtable.PlanReview(saved), iterations=200_000, workers=1)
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
    assert sheet_rows(saved, "transmitters")[1]["locked"] == "yes"


def test_a_channel_that_stays_keeps_its_row(tmp_path):
    (tmp_path / "n.csv").write_text("transmitter,current\nA,6; 9; 28\n", encoding="utf-8")
    network = examtable.read_network(tmp_path / "n.csv", channels="6; 9; 28; 31", blocked=[6])
    plan = examtable.frequencies(network, previous=tmp_path / "n.csv", iterations=10_000, workers=1)
    assert (plan.channels, plan.retuned) == ({"A": (31, 9, 28)}, ("A",))


def test_a_doubled_key_closes_only_the_dialog(saved):
    async def drive():
        app = ExamtableApp(examtable.PlanReview(saved))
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
    assert saved.with_name("~other.xlsx").exists()
