"""Every workbook in tests/workbooks was saved by a release, and must open whole in this one.

Beside each is what that release read from it. Neither file is ever made anew.
"""

import csv
import json
import shutil
import subprocess
from pathlib import Path

import pytest
from openpyxl import load_workbook

import examtable
from importers.saved_workbook import FORMAT_VERSION
from tests.helpers import run

KEPT = sorted((Path(__file__).parents[1] / "workbooks").glob("*.xlsx"))
TERM_TABLES = "enrollments", "exams", "periods", "rooms", "students", "rules", "invigilators", "alternatives"


def opened(path):
    kind = examtable.input_kind(path)
    if kind == "graph":
        return examtable.check_coloring(path)
    return (
        examtable.check_plan(examtable.read_network(path))
        if kind == "network"
        else examtable.check(examtable.read_term(path))
    )


def content(path):
    """All that a workbook holds, as plain values."""
    result, kind = opened(path), examtable.input_kind(path)
    frames, figures = {"result": result.frame()}, result.to_dict()
    if kind == "term":
        frames |= {name: result.term.frame(name) for name in TERM_TABLES} | {"seats": result.frame("seats")}
        frames |= {"roster": result.frame("roster")}
    elif kind == "network":
        frames |= {
            name: result.network.frame(name) for name in ("transmitters", "pairs", "reuse", "settings")
        }
    else:
        figures |= {"restricted": result.graph.to_dict()["restricted_vertices"]}
    book = load_workbook(path)
    found = {name: frame.to_csv(index=False).splitlines() for name, frame in frames.items()}
    found |= {
        name: figures[name]
        for name in ("status", "cost", "colors", "edges", "restricted", "interference")
        if name in figures
    }
    return found | {"mine": book["mine"]["A1"].value if "mine" in book else None}


def assert_holds(found, then):
    """Tables and columns may have been added since `then` was recorded."""
    for name, old in then.items():
        if isinstance(old, list):
            headers = next(csv.reader(old))
            now = [{header: row[header] for header in headers} for row in csv.DictReader(found[name])]
            assert now == list(csv.DictReader(old)), name
        else:
            assert found[name] == old, name


def expected(path):
    return json.loads(
        path.with_name(f"{path.stem.removesuffix('-libreoffice')}.json").read_text(encoding="utf-8")
    )


def test_each_format_version_is_kept():
    assert {f"term-{version}.xlsx" for version in range(1, FORMAT_VERSION + 1)} <= {
        path.name for path in KEPT
    }


@pytest.mark.parametrize("path", KEPT, ids=lambda path: path.stem)
def test_a_kept_workbook_opens_whole_and_survives_a_save(path, tmp_path):
    copy = Path(shutil.copy(path, tmp_path))
    assert_holds(content(copy), expected(path))
    examtable.save(opened(copy), copy)
    assert_holds(content(copy), expected(path))


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_workbook_of_this_release_opens_after_libreoffice_has_saved_it(tmp_path):
    ours = [Path(shutil.copy(path, tmp_path)) for path in KEPT if "libreoffice" not in path.stem]
    for path in ours:
        examtable.save(opened(path), path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "again", *ours],
        check=True,
        capture_output=True,
    )
    for path in ours:
        assert content(tmp_path / "again" / path.name) == content(path)


@pytest.mark.parametrize(
    "path", [path for path in KEPT if "libreoffice" not in path.stem], ids=lambda path: path.stem
)
def test_a_newer_format_is_refused_and_not_replaced(path, tmp_path, folder):
    book = load_workbook(path)
    book["about"]["B2"] = FORMAT_VERSION + 1
    book.save(newer := tmp_path / "newer.xlsx")
    before = newer.read_bytes()
    for arguments in (("check", newer), ("solve", folder, "--iterations", 100, "-o", newer)):
        outcome = run(*arguments)
        assert (outcome.exit_code, newer.read_bytes()) == (2, before)
        assert "Upgrade examtable" in outcome.stderr
