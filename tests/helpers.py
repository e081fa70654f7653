"""Files, terms and graphs for tests."""

import json
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import combinations

import numpy as np
from click.testing import CliRunner
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

from examtable.cli import main
from solvers.coloring.graph import Graph
from solvers.timetabling.clock import Period
from solvers.timetabling.defaults import default_rules
from solvers.timetabling.term import Exam, Room, Term

SMALL_TERM = {
    "enrollments": "student,exam\n001,ART\n001,BIO\n002,BIO\n002,CHEM\n"
    "003,ART\n003,BIO\n003,CHEM\n004,DRAMA\n",
    "exams": "exam,title,minutes\nART,Drawing,120\nBIO,Cells,180\nCHEM,Acids,90\nDRAMA,Farce,120\n",
    "periods": "date,start,minutes\n2027-04-26,09:00,180\n2027-04-26,14:00,120\n"
    "2027-04-27,09:00,120\n2027-04-27,14:00,120\n",
    "rooms": "room,seats\nHall,2\nLab,1\n",
}
MONDAY = datetime(2027, 4, 26)


def write_tables(folder, tables):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in tables.items():
        (folder / f"{name}.csv").write_text(content, encoding="utf-8")
    return folder


def write_workbook(path, sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def sheet_rows(path, name):
    """The rows of a sheet, as dictionaries."""
    header, *rows = load_workbook(path)[name].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def edit_rows(path, name, where, /, **changes):
    """Edit a workbook as a user would: set cells in the rows whose first cell is `where`."""
    book = load_workbook(path)
    sheet = book[name]
    for header, value in changes.items():
        headers = [cell.value for cell in sheet[1]]
        column = headers.index(header) + 1 if header in headers else len(headers) + 1
        sheet.cell(1, column, header)
        for row in sheet.iter_rows(min_row=2):
            if row[0].value == where:
                sheet.cell(row[0].row, column).value = value
    book.save(path)


def run(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def run_json(*arguments):
    outcome = run(*arguments, "--json")
    return outcome.exit_code, json.loads(outcome.stdout)


def periods_at(*hours, minutes=120):
    """Periods that start so many hours after the Monday's midnight."""
    return tuple(Period(MONDAY + timedelta(hours=hour), minutes) for hour in hours)


def make_term(sittings, periods=(), seats=(), minutes=None, rules=None):
    """Each student is a string with a letter for each exam; exam A is number 0."""
    numbered = tuple(tuple(sorted(ord(letter) - ord("A") for letter in student)) for student in sittings)
    count = max(map(max, numbered)) + 1
    exams = tuple(Exam(chr(ord("A") + at), minutes=minutes and minutes[at]) for at in range(count))
    rooms = tuple(Room(f"R{at}", size) for at, size in enumerate(seats))
    periods = (Period(),) * periods if isinstance(periods, int) else periods
    students = tuple(f"s{at}" for at in range(len(numbered)))
    term = Term(students, numbered, exams, periods, rooms)
    if rules is None:
        rules = default_rules(term)
    return replace(term, rules=tuple(rules))


def random_graph(size, density, seed=0):
    pairs = np.array(list(combinations(range(size), 2)), int).reshape(-1, 2)
    return Graph.from_edges(size, pairs[np.random.default_rng(seed).random(len(pairs)) < density])


graphs = st.builds(random_graph, st.integers(1, 40), st.floats(0, 1), st.integers(0, 1000))


def chromatic_number(graph, lists=None):
    """By trying everything; None if the lists leave no way."""

    def fits(colors, coloring):
        vertex = len(coloring)
        if vertex == graph.size:
            return True
        taken = {coloring[other] for other in graph.neighbors(vertex) if other < vertex}
        options = lists.get(vertex, range(colors)) if lists else range(max(coloring, default=-1) + 2)
        return any(fits(colors, [*coloring, c]) for c in options if c < colors and c not in taken)

    return next((colors for colors in range(1, graph.size + 5) if fits(colors, [])), None)
