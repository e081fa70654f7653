"""Any bytes give a problem or our own error. What is read is then searched, for the kernels' sake."""

import gzip
import io
import os
import random
import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import examtable
from examtable.common.facade import inside
from tests.helpers import SMALL_TERM, write_tables
from tests.importers.test_networks import CELAR, SCENARIO

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 60))
SEARCH = {"iterations": 200, "workers": 1}
WORDS = (
    "0 -1 1 2 7 999 1001 65536 1000000 999999999 4294967296 1e308 1e-9 nan inf 0.5 1,5 25% 1..9 9..1 yes .. "
    "2027-02-30 9999-12-31 2199-12-31 0001-01-01 23:59 &#99999999; <![ <tr> <td"
)
LETTERS = ",;\"'{}()|#=><[]:-&enfp \n\r\t\0\ufeff\u00b2\u0663\u6771\u2028"
PIECES = [b"\xff", *(each.encode() for each in (*WORDS.split(), *LETTERS, "", "9" * 5000))]
TERM = SMALL_TERM | {
    "exams": "exam,minutes,instructor,needs\nART,120,Lee,\nBIO,180,Lee,lab\nCHEM,1:30,,\nDRAMA,2h,,\n",
    "rooms": "room,seats,building,features,penalty\nHall,3,Main,lab,0\nLab,1,East,,2\n",
    "students": "student,extra_time,own_room,unavailable,max_per_day\n"
    "001,25%,yes,Monday pm,2\n002,30 min,,4,\n",
    "rules": "rule,applies_to,value,weight\nonly in,ART,1..3; 2027-04-27,\nbefore,ART; CHEM,,5\n"
    "at most,,2 in 24 hours,30\nearly,largest 2,2,1\nmax rooms,,2,\nroom closed,Lab,am,\n"
    "spread,,4; 2 days,1\nset-up time,,30 min,\nin room,DRAMA,Hall,\n",
    "invigilators": "name,unavailable,max_duties\nAnn,Tuesday,2\n",
}
NETWORK = {
    "transmitters": "transmitter,demand,site,latitude,longitude,allowed,blocked,current,locked,retune_cost\n"
    "A,2,S,46.5,7.3,1..9,4,1; 5,,2\nB,2,S,,,,,,,\nC,1,,46°36'N,7.4,,,3,yes,\n",
    "pairs": (
        "a,b,separation,co_channel,adjacent_channel,duplex,weight\nA,B,,,,2,\nA,C,2 1 2 "
        "1,0.5,0.1,,\nB,C,3,,,,4\n"
    ),
    "reuse": "distance,separation\n20,1\n",
    "settings": "setting,value\nchannels,1..12\nown separation,2\nobjective,span\n",
}
ITC = (
    "[Exams:2]\n60, 1, 2\n90, 2\n[Periods:2]\n15:04:2005, 09:30:00, 120, 0\n15:04:2005, 14:00:00, "
    "120, 5\n[Rooms:1]\n5, 0\n"
    "[PeriodHardConstraints]\n0, AFTER, 1\n[RoomHardConstraints]\n1, "
    "ROOM_EXCLUSIVE\n[InstitutionalWeightings]\n"
    "TWOINAROW, 7\nTWOINADAY, 5\nPERIODSPREAD, 2\nNONMIXEDDURATIONS, 10\nFRONTLOAD, 1, 1, 5\n"
)


def as_term(path):
    term = examtable.read_term(path)
    return examtable.solve(term, **SEARCH).to_dict()


def as_graph(path):
    graph = examtable.read_graph(path)
    return len(graph.vertices) > 10_000 or examtable.color(graph, **SEARCH).to_dict()


def as_network(path):
    network = examtable.read_network(path)
    return inside(network).problem.carriers > 100 or examtable.frequencies(network, **SEARCH).to_dict()


FILES = {
    "long.csv": (
        as_term,
        "Report 7\nStudent "
        "ID;Subject;Catalog;Status\n1001;MATH;101;Enrolled\n1002;PHYS;101;W\n1002;MATH;101;E\n",
    ),
    "matrix.csv": (as_term, "student,MATH101,PHYS101\n1001,x,\n1002,x,x\n"),
    "cohorts.csv": (as_term, "group,size,exams\nYear 1,3,MATH101; PHYS101\n"),
    "page.xls": (
        as_term,
        "<html><table><tr><th>student<th>exam<tr><td rowspan=2>1001<td>MATH101<tr><td>PHYS101</table>",
    ),
    "a.stu": (as_term, "0001 0002\n0002 0003\n"),
    "a.exam": (as_term, ITC),
    "a.col": (as_graph, "c x\np edge 4 3\ne 1 2\ne 2 3\ne 3 1\nf 4 1 2\n"),
    "edges.txt": (as_graph, "# x\n1 2\n2 3\n3 1\n"),
    "names.csv": (as_graph, "source,target\na,b\nb,c\n"),
    "band.col": (as_network, "p band 3 3\ne 1 1 5\ne 1 2 3\ne 2 3 1\nn 1 2\nf 3 1 4\n"),
    "a.scen": (as_network, SCENARIO),
    "square.csv": (as_network, ",A,B,C\nA,4,2,0\nB,2,,1\nC,0,1,\n"),
}


def mutated(content, seed):
    """A few words or bytes are replaced, dropped, doubled or cut off."""
    draw = random.Random(seed)
    for _ in range(draw.choice((1, 1, 1, 2, 4))):
        words = [match.span() for match in re.finditer(rb"[\w.]+|[^\w.]", content)] or [(0, 0)]
        (start, end), (_, far) = draw.choice(words), draw.choice(words)
        piece = draw.choice(PIECES)
        content = draw.choice(
            [content[:start] + piece + content[end:]] * 6
            + [content[:start] + piece + content[start:], content[:start], content[:start] + content[far:]]
        )
    return content


def tried(use, *arguments):
    try:
        use(*arguments)
    except examtable.InputError as error:
        assert error.place.file and error.problem and error.remedy
        return False
    return True


def fuzz(path, content, use, rounds=ROUNDS):
    path.write_bytes(content)
    assert tried(use), "the unchanged file must be read"
    for seed in range(rounds):
        path.write_bytes(changed := mutated(content, seed))
        try:
            tried(use)
        except Exception as error:
            error.add_note(f"seed {seed}: {changed[:2000]!r}")
            raise


@pytest.mark.parametrize("name", FILES)
def test_a_file_with_changes(name, tmp_path):
    read, content = FILES[name]
    fuzz(
        tmp_path / name,
        content.encode(),
        lambda: (examtable.input_kind(tmp_path / name), read(tmp_path / name)),
    )


@pytest.mark.parametrize("name", [*TERM, *NETWORK, *CELAR])
def test_one_file_of_a_folder_with_changes(name, tmp_path):
    tables, read = (TERM, as_term) if name in TERM else (NETWORK if name in NETWORK else CELAR, as_network)
    write_tables(tmp_path / "in", tables)
    for path in [*(tmp_path / "in").iterdir()] * (name in CELAR):
        path.rename(path.with_suffix(".txt"))
    fuzz(next((tmp_path / "in").glob(f"{name}.*")), tables[name].encode(), lambda: read(tmp_path / "in"))


@pytest.mark.parametrize("name", ["timetable.csv", "timetable.sol", "coloring.sol", "plan.csv"])
def test_a_solution_with_changes(name, tmp_path):
    path, edges = tmp_path / name, [(1, 2), (2, 3)]
    if name.startswith("timetable"):
        term = examtable.read_term(
            write_tables(tmp_path / "in", {"enrollments": TERM["enrollments"]} if "sol" in name else TERM),
            periods=4 if "sol" in name else None,
        )
        examtable.save(examtable.solve(term, **SEARCH), path)
        fuzz(
            path,
            path.read_bytes(),
            lambda: (examtable.check(term, path).to_dict(), examtable.solve(term, previous=path, **SEARCH)),
        )
    elif name.startswith("coloring"):
        fuzz(path, b"1 1\n2 2\n3 1\n", lambda: examtable.color(edges, start=path, **SEARCH))
    else:
        network = examtable.read_network(write_tables(tmp_path / "in", NETWORK))
        examtable.save(examtable.frequencies(network, **SEARCH), path)
        fuzz(
            path,
            path.read_bytes(),
            lambda: (
                examtable.check_plan(network, path).to_dict(),
                examtable.frequencies(network, previous=path, **SEARCH),
            ),
        )


def test_a_workbook_with_changes_inside(workbook):
    with zipfile.ZipFile(io.BytesIO(whole := workbook.read_bytes())) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for seed in range(3 * ROUNDS):
        changed = random.Random(seed).choice(sorted(parts))
        with zipfile.ZipFile(workbook, "w") as archive:
            for name, content in parts.items():
                archive.writestr(name, mutated(content, seed) if name == changed else content)
        if seed % 5 == 0:
            workbook.write_bytes(mutated(whole, seed))
        tried(
            lambda: (examtable.input_kind(workbook), examtable.check(examtable.read_term(workbook)).to_dict())
        )


@settings(max_examples=2 * ROUNDS)
@given(
    st.sampled_from(
        [
            b"",
            b"PK\x03\x04",
            b"\xd0\xcf\x11\xe0",
            b"\x1f\x8b",
            b"\xff\xfe",
            b"<table>",
            b"p edge ",
            b"[Exams:",
        ]
    ),
    st.binary(max_size=300),
    st.booleans(),
)
def test_any_bytes(tmp_path_factory, head, rest, packed):
    path = tmp_path_factory.getbasetemp() / "any"
    path.write_bytes(gzip.compress(head + rest) if packed else head + rest)
    for read in (examtable.input_kind, examtable.read_term, examtable.read_graph, examtable.read_network):
        tried(read, path)
