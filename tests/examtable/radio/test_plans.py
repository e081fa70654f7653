"""A frequency plan through the commands, its workbook and its edits."""

import csv
import threading
import zipfile
from xml.etree import ElementTree

import pytest
from openpyxl import load_workbook
from PIL import Image

import examtable
from examtable.common.facade import inside
from tests.helpers import edit_rows, run, run_json, sheet_rows

QUICK = "--iterations", 200_000, "--workers", 1
HOSTILE = '=1+1 <b>[red]&"'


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


def test_the_workbook_holds_all_the_input_and_both_pictures(network, plan_book):
    first, again = (
        inside(examtable.read_network(network, reuse="15")).problem,
        inside(examtable.read_network(plan_book)).problem,
    )
    assert again.transmitters == first.transmitters
    assert (again.separations, again.interferences) == (first.separations, first.interferences)
    book = load_workbook(plan_book)
    assert [len(book[name]._images) for name in ("spectrum", "map")] == [1, 1]
    assert {"plan", "violations", "interferers", "channel use"} < set(book.sheetnames)
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    with zipfile.ZipFile(plan_book) as archive:  # Excel insists on this order.
        sheet = next(each for name in archive.namelist() if b"<drawing " in (each := archive.read(name)))
    assert sheet.index(b"<ignoredErrors") < sheet.index(b"<drawing ")


def test_a_hand_edit_is_checked_and_mended_and_the_users_additions_stay(plan_book):
    before = channels(plan_book)
    edit_rows(plan_book, "plan", "B", channel=before["007"][0], note="asked for")
    book = load_workbook(plan_book)
    book.create_sheet("mine")["A1"] = "kept"
    book.save(plan_book)
    code, checked = run_json("check", plan_book)
    assert code == 1
    assert "must be at least 1 apart (same site)" in checked["explanations"][0]
    code, mended = run_json("frequencies", plan_book, "--from", plan_book, "-o", plan_book, *QUICK)
    assert (code, mended["moved"], mended["fewest_retunes"]) == (0, 1, 1)
    assert [row["note"] for row in sheet_rows(plan_book, "plan")] == [None, None, "asked for", None, None]
    assert [row["owner"] for row in sheet_rows(plan_book, "transmitters")] == ["Ann", None, None, "Bo"]
    assert load_workbook(plan_book)["mine"]["A1"].value == "kept"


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
    monkeypatch.setattr("solvers.common.run._GRACE_SECONDS", 60)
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


def test_exports_keep_text_as_text(plan_book, tmp_path):
    for audience, names in {
        "sites": "s.xlsx s.csv s.html each",
        "interference": "i.html i.xlsx",
        "map": "m.png m.svg m.html",
        "spectrum": "p.svg p.png",
    }.items():
        for name in names.split():
            assert run("export", plan_book, "--for", audience, "-o", tmp_path / name).exit_code == 0
    for name in ("m.svg", "p.svg"):
        assert HOSTILE in [each.text for each in ElementTree.parse(tmp_path / name).iter()]
    assert not any(
        "<b>" in (tmp_path / name).read_text(encoding="utf-8") for name in ("s.html", "i.html", "m.html")
    )
    assert len(Image.open(tmp_path / "m.png").getcolors(10**6)) > 2
    assert len(list((tmp_path / "each").iterdir())) == 3
    run(
        "frequencies",
        plan_book,
        "--from",
        plan_book,
        "--blocked",
        channels(plan_book)["B"][0],
        "-o",
        tmp_path / "new.xlsx",
        *QUICK,
    )
    run("export", tmp_path / "new.xlsx", "--for", "changes", "--since", plan_book, "-o", tmp_path / "c.csv")
    assert "B,Hill,retuned" in (tmp_path / "c.csv").read_text(encoding="utf-8-sig")


def test_edits_can_be_undone_recovered_and_saved(plan_book):
    review = examtable.PlanReview(plan_book)
    clash = next(each for each in review.retunes("B") if each.broken)
    assert "must be at least" in review.faults(clash)[0]
    review.apply(clash)
    review.lock("B")
    assert not review.result.valid
    with pytest.raises(examtable.InputError, match="Unlock it first"):
        review.retunes("B")
    after_a_crash = examtable.PlanReview(plan_book)
    after_a_crash.recover()
    after_a_crash.accept(after_a_crash.improve(few_changes=True, iterations=200_000, workers=1))
    after_a_crash.save()
    assert examtable.PlanReview(plan_book).result.valid
    assert channels(plan_book)["B"] == (clash.channel,)
    assert sheet_rows(plan_book, "transmitters")[1]["locked"] == "yes"
    assert (review.undo(), review.undo(), review.modified) == (
        f"Locked B to {clash.channel}",
        f"Retuned B to {clash.channel}",
        False,
    )


def test_a_channel_that_stays_keeps_its_row(tmp_path):
    (tmp_path / "n.csv").write_text("transmitter,current\nA,6; 9; 28\n", encoding="utf-8")
    network = examtable.read_network(tmp_path / "n.csv", channels="6; 9; 28; 31", blocked=[6])
    plan = examtable.frequencies(network, previous=tmp_path / "n.csv", iterations=10_000, workers=1)
    assert (plan.channels, plan.retuned) == ({"A": (31, 9, 28)}, ("A",))
