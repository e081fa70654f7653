"""Input past each limit is refused, in a process that has little memory."""

import gzip
import struct
import sys
import zipfile
import zlib

import pytest

from importers import limits
from tests.helpers import write_workbook
from tests.processes import ROOT, command

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
CAP = "import resource\nresource.setrlimit(resource.RLIMIT_DATA, (700 << 20, 700 << 20))"
PAIR = "student,exam\n1,A\n1,B\n"


def lines(header, make, count):
    return header + "\n" + "".join(f"{make(number)}\n" for number in range(count))


def sparse_file(path):
    with path.open("wb") as file:
        file.truncate((limits.FILE_MEGABYTES << 20) + 1)


def gzip_bomb(path):
    path.write_bytes(gzip.compress(b"1,A\n" * (1 << 22)) * (limits.FILE_MEGABYTES // 16 + 1))


def zip_bomb(part, stated):
    """A workbook of which one part unpacks to 3 GB, and says that it has so many bytes."""

    def write(path):
        packer = zlib.compressobj(wbits=-15)
        block = packer.compress(b" " * (1 << 24)) + packer.flush(zlib.Z_FULL_FLUSH)
        write_workbook(plain := path.with_suffix(".xlsx"), {"enrollments": [["student", "exam"], ["1", "A"]]})
        with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w") as target:
            for name in {*source.namelist()} - {part}:
                target.writestr(name, source.read(name))
            target.writestr(part, block * 192 + packer.flush())
            local = target.getinfo(part).header_offset
        content = bytearray(path.read_bytes())
        for method in (local + 8, content.rindex(b"PK\x01\x02") + 10):
            struct.pack_into("<H", content, method, zipfile.ZIP_DEFLATED)
            struct.pack_into("<I", content, method + 14, stated)
        path.write_bytes(content)

    return write


CASES = {
    "file size": (sparse_file, ["inspect"], "too large. Keep to 1,024 MB"),
    "gzip": (gzip_bomb, ["inspect"], "too large once unpacked"),
    "zip": (zip_bomb("xl/worksheets/sheet1.xml", 3 << 30), ["inspect"], "too large once unpacked"),
    "zip, lying sheet": (zip_bomb("xl/worksheets/sheet1.xml", 500), ["inspect"], "damaged"),
    "zip, lying texts": (zip_bomb("xl/sharedStrings.xml", 500), ["inspect"], "damaged"),
    "rows": (lambda: PAIR + "1,A\n" * limits.ROWS, ["inspect"], "10,000,003 rows"),
    "columns": (lambda: "student,exam" + ",x" * limits.COLUMNS + "\n1,A\n", ["inspect"], "100,002 columns"),
    "cells": (lambda: "transmitter" + ",x" * 20_000 + "\n" + "A\n" * 10_000, ["frequencies"], "cells"),
    "enrollments": (
        lambda: "group,size,exams\nG,99999," + ";".join(f"EX{n:03}" for n in range(300)) + "\n",
        ["inspect"],
        "enrollments or more",
    ),
    "exams": (
        lambda: lines("student,exam", lambda n: f"S{n // 2},EXAM{n}", limits.EXAMS + 1),
        ["inspect"],
        "200,001 exams",
    ),
    "exams of a student": (
        lambda: lines("student,exam", lambda n: f"S1,EXAM{n}", 501),
        ["inspect"],
        'exams for the student "S1"',
    ),
    "pairs of exams": (
        lambda: lines("student,exam", lambda n: f"S{n // 500},EXAM{n % 500}", 402_000),
        ["inspect"],
        "pairs of one student's",
    ),
    "periods": (lambda: PAIR, ["solve", "--periods", "1001"], "Give 1 to 1000"),
    "days": (
        lambda: PAIR,
        ["solve", "--days", "2027-01-01..2127-01-01", "--times", "9:00"],
        "periods. Keep to 1,000",
    ),
    "exams times periods": (
        lambda: lines("student,exam", lambda n: f"S{n // 2},EXAM{n}", 30_001),
        ["solve", "--periods", "1000"],
        "exams times periods",
    ),
    "rooms": (
        lambda: lines("room,seats", lambda n: f"R{n},5", limits.ROOMS + 1),
        ["inspect", "pair.csv", "--rooms"],
        "50,001 rooms",
    ),
    "vertices": (lambda: "p edge 4000000000 1\ne 1 2\n", ["color"], "4,000,000,000 vertices"),
    "edges": (lambda: "p edge 5 4000000000\ne 1 2\n", ["color"], "4,000,000,000 edges"),
    "transmitters": (lambda: "p band 400000000 1\ne 1 2 2\n", ["frequencies"], "400,000,000 transmitters"),
    "demand": (lambda: "transmitter,demand\nA,999999999\n", ["frequencies"], "channels for one transmitter"),
    "carriers": (
        lambda: lines("transmitter,demand", lambda n: f"T{n},2000", 251),
        ["frequencies"],
        "502,000 carriers",
    ),
    "channels": (lambda: "transmitter,allowed\nA,1..999999\n", ["frequencies"], "too many channels"),
    "highest channel": (lambda: "transmitter,allowed\nA,999999999\n", ["frequencies"], "too high a channel"),
    "pairs": (
        lambda: lines("transmitter,x,y", lambda n: f"T{n},{n},0", 3000),
        ["frequencies", "--reuse", "9999"],
        "pairs of transmitters",
    ),
    "pairs of carriers": (
        lambda: lines("transmitter,demand", lambda n: f"T{n},2000", 3),
        ["frequencies"],
        "pairs of carriers",
    ),
    "carriers times channels": (
        lambda: lines("transmitter", lambda n: f"T{n}", 1000),
        ["frequencies", "--channels", "1..40000"],
        "carriers times channels",
    ),
}


@pytest.mark.parametrize("limit", CASES)
def test_input_past_a_limit(limit, tmp_path, monkeypatch):
    make, arguments, words = CASES[limit]
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pair.csv").write_text(PAIR)
    path = tmp_path / "input.dat"
    make(path) if make.__code__.co_argcount else path.write_text(make())
    code, _, errors = command(*arguments, path, first=CAP, OPENBLAS_NUM_THREADS=1)
    path.unlink()
    assert (code, errors.count("Error:")) == (2, 1)
    assert words in errors


def test_input_that_is_too_much_for_the_memory_that_there_is(tmp_path):
    (tmp_path / "rows.csv").write_text(PAIR + "123,ABC\n" * (limits.ROWS - 10))
    code, _, errors = command("inspect", tmp_path / "rows.csv", first=CAP, OPENBLAS_NUM_THREADS=1)
    assert (code, "not enough memory" in errors) == (2, True)


def test_the_manual_states_every_limit():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    assert not [name for name, value in vars(limits).items() if name.isupper() and f" {value:,} " not in page]
