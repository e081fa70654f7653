"""The commands and examples of the manual and of --help, run as they are written, but briefly."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import examtable
import sample_data
from examtable.cli import main
from tests.helpers import random_graph, run, write_workbook
from tests.importers.test_fuzz import ITC
from tests.processes import ROOT, command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
QUICK = {"iterations": 100_000, "workers": 1}


def blocks(page):
    return re.findall(
        r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """A file for each name that an example takes for granted."""
    folder = tmp_path_factory.mktemp("manual")
    shutil.copytree(Path(sample_data.__file__).parent / "term", folder, dirs_exist_ok=True)
    header, *rows = (folder / "enrollments.csv").read_text(encoding="utf-8").splitlines()
    for name, kept in (("enrollments.csv", rows[:400]), ("fresh-export.csv", rows[:410])):
        (folder / name).write_text("\n".join([header, *kept]), encoding="utf-8")
    write_workbook(folder / "export.xlsx", {"Sheet1": [line.split(",") for line in (header, *rows[:400])]})
    write_workbook(
        folder / "sites.xlsx", {"Sheet1": [["site", "lat", "lon"], ["A", 46.5, 7.3], ["B", 46.6, 7.4]]}
    )
    edges = random_graph(40, 0.3).edges() + 1
    (folder / "graph.col").write_text(f"p edge 40 {len(edges)}\n" + "".join(f"e {a} {b}\n" for a, b in edges))
    for name, content in {
        "hec-s-92.stu": "0001 0002\n",
        "exam_comp_set1.exam": ITC,
        "set1.sol": "1, 0\n0, 0\n",
    }.items():
        (folder / name).write_text(content)
    result = examtable.solve(examtable.read_term(folder), **QUICK)
    for name in ("timetable.xlsx", "revised.xlsx", "published.xlsx", "last-year.csv"):
        examtable.save(result, folder / name)
    return folder


@pytest.fixture(autouse=True)
def among_the_files(files, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(files, tmp_path / "here"))


def run_commands(text):
    lines = re.findall(r"^ *examtable (.*)", text.replace("\\\n", " "), re.MULTILINE)
    for words in filter(None, (shlex.split(line, comments=True) for line in lines)):
        searches = any(each.name == "iterations" for each in main.commands[words[0]].params)
        outcome = run(*words, *[f"--{name}={value}" for name, value in QUICK.items()] * searches)
        if words[0] == "review":
            assert "it needs a terminal" in outcome.stderr
        else:
            assert outcome.exit_code == 0 or (outcome.exit_code, words[0]) == (1, "import"), (
                words,
                outcome.output,
            )
    return len(lines)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(each[0] in ("sh", "python") for each in blocks(page))],
    ids=lambda page: page.stem,
)
def test_a_pages_examples(page, monkeypatch):
    ran = 0
    for language, name, code in blocks(page):
        if name:
            Path(name).write_text(code, encoding="utf-8")
        elif language == "sh":
            ran += run_commands(code)
        elif language == "python":
            brief = re.sub(r"time_limit=\d+", "iterations=3000, workers=1", code)
            exec(brief, {"examtable": examtable})
            ran += 1
    assert ran


@pytest.mark.parametrize("name", main.commands)
def test_each_commands_help_has_an_example_that_works(name):
    _, examples = re.split(r"Examples?:", run(name, "--help").stdout)
    assert f"examtable {name}" in examples
    assert run_commands(examples)


def test_every_link_leads_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
        ):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            headings = (
                re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE) if anchor else []
            )
            assert anchor in [
                "",
                *(re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings),
            ], (page.name, anchor)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("fr", "plain,frequencies"),
        ("solve --time-", "plain,--time-limit"),
        ("solve --rooms ro", "file,ro"),
        ("color g --algorithm ma", "plain,macol"),
        ("export t.xlsx --for pu", "plain,public"),
    ],
)
def test_shell_completion(typed, offered):
    words = {
        "COMP_WORDS": f"examtable {typed}",
        "COMP_CWORD": len(typed.split()),
        "_EXAMTABLE_COMPLETE": "bash_complete",
    }
    assert command(first="import sys\nsys.argv[0] = 'examtable'", **words)[1].split() == [offered]
