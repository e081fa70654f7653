"""Enrollments as registrars have them."""

import re
import zipfile
from datetime import date, time
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook, load_workbook

import examtable
from examtable.common.facade import inside
from importers import enrollments
from tests.helpers import edit_rows, run, run_json, sheet_rows, write_tables, write_workbook
from tests.random_exports import LAYOUTS, Export

USUAL = {
    ("1001", "MATH101"),
    ("1001", "PHYS101"),
    ("1002", "MATH101"),
    ("1003", "PHYS101"),
    ("1003", "HIST110"),
}
LONG = [["Student ID", "Course Code"], *map(list, sorted(USUAL))]


def pairs(term):
    return set(term.frame().itertuples(index=False, name=None))


@pytest.fixture
def read(tmp_path):
    def read(content, saved_as="utf-8", **options):
        (tmp_path / "export.csv").write_bytes(content.encode(saved_as))
        return examtable.read_term(tmp_path / "export.csv", **options)

    return read


def said(term):
    return "\n".join(term.warnings)


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=40)
@given(seed=st.integers(0, 10**6))
def test_any_layout_with_any_noise_reads_back(tmp_path_factory, layout, seed):
    export = Export(seed)
    assert pairs(examtable.read_term(export.write(layout, tmp_path_factory.mktemp("export")))) == export.pairs


@pytest.mark.parametrize(
    "content",
    [
        "ID,Subject,Catalog,Class Nbr\n1001,MATH,101,7\n1001,PHYS,101,8\n1002,MATH,101,9\n"
        "1003,PHYS,101,8\n1003,HIST,110,3",
        "Student,Course,Module\n1001,BSC100,MATH101\n1001,BSC100,PHYS101\n1002,BA200,MATH101\n1003,BSC100,PHYS101\n1003,BSC100,HIST110",
        "Student,Course\n1001,MATH101-01\n1001,PHYS101-01\n1002,MATH101-02\n1003,PHYS101-02\n1003,HIST110-01",
        "Student,Course\n1001,MATH101\n,PHYS101\n1002,MATH101\n1003,PHYS101\n,HIST110",
        "Course,Student\nMATH101,1001\n,1002\nPHYS101,1001\n,1003\nHIST110,1003",
        "Student,Courses\n1001,MATH101;PHYS101\n1002,MATH101\n1003,PHYS101HIST110\n1003,HIST110\n1004,",
        "Student,Major exam,Elective\n1001,MATH101,PHYS101\n1002,MATH101,\n1003,PHYS101,HIST110",
        "Course,1001,1002,1003\nMATH101,x,x,\nPHYS101,x,,x\nHIST110,,,x",
        "Student,Resident,MATH101,PHYS101,HIST110\n1001,1,1,1,0\n1002,1,1,0,0\n1003,0,0,1,1\n,2,2,2,1",
        "MATH101,\"['1001', '1002']\"\nPHYS101,\"['1001', '1003']\"\nHIST110,['1003']\nARTS100,[]",
        "ID,Career,Subject,Catalog\n" + "".join(f"{a},UGRD,{b[:4]},{b[4:]}\n" for a, b in USUAL),
        "Course,Student\nMATH101,1001\n,1002\nMATH101 Total,2\nPHYS101,1001\n,1003\nPHYS101 "
        "Total,2\nHIST110,1003",
        "Code: MATH101\n1002,1001\nCode: PHYS101\n1001,1003\nCode: HIST110\n1003",
        "ID,Which exams? [MATH101],Which exams? [PHYS101],Which exams? [HIST110]\n"
        "1001,Yes,Yes,No\n1002,Yes,No,No\n1003,No,Yes,Yes",
        "Candidate No,Option 1,Option 2,Reserve\n1001,MATH101,PHYS101,HIST110\n"
        "1002,MATH101,NIL,PHYS101\n1003,PHYS101,HIST110,",
        "ID,MATH101,PHYS101,HIST110\n1001,R,R,W\n1002,R,,W\n1003,,R,R\n1004,,,",
        "Student: 1001\nMATH101,3\nPHYS101,3\nStudent: 1002\nMATH101,3\nStudent: 1003\nPHYS101,3\nHIST110,3",
        "1001 MATH101\n1001 PHYS101\n1002 MATH101\n1003 PHYS101\n1003 HIST110",
        "Student ID   Course Code\n----------   -----------\n1001         MATH101\n1001         PHYS101\n"
        "1002         MATH101\n1003         PHYS101\n1003         HIST110\n\n5 rows selected.",
        "Student,Course\n1001.0,MATH101\n1001.0,PHYS101\n1002.0,MATH101\n1003.0,PHYS101\n1003.0,HIST110\n1004.0,#N/A",
        "<html><h1>Report</h1><table><tr><th>Student<th>Course<tr><td "
        "rowspan=2>1001<td>MATH101<tr><td>PHYS101"
        "<tr><td>1002<td>&nbsp;MATH101<tr><td rowspan=2>1003<td>PHYS101<tr><td><b>HIST</b>110</table>",
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="A"><Table>'
        + "".join(
            f'<Row><Cell><Data>{a}</Data></Cell><Cell ss:Index="3"><Data>{b}</Data></Cell></Row>'
            for a, b in LONG
        )
        + "</Table></Worksheet></Workbook>",
    ],
)
def test_one_term_in_many_shapes(read, content):
    assert pairs(term := read(content)) == USUAL
    assert "Not read" not in said(term)


@pytest.mark.parametrize(
    ("header", "kept", "skipped"),
    [
        ("SFRSTCR_RSTS_CODE", "RE", "DD"),
        ("Status", "E", "W"),
        ("Enrollment Status", "Enrolled", "Wait Listed"),
        ("Anything", "Registered", "Dropped"),
        ("Grade", "", "W"),
        ("Drop Date", "", "2027-02-01"),
        ("role", "student", "teacher"),
    ],
)
def test_dropped_rows_and_teachers_sit_no_exam(read, header, kept, skipped):
    content = (
        f"Student,Course,{header}\n"
        + "".join(f"{a},{b},{kept}\n" for a, b in USUAL)
        + f"1009,MATH101,{skipped}"
    )
    term = read(content)
    assert pairs(term) == USUAL
    assert f"({header} is {skipped}): row 7" in said(term)
    assert len(pairs(read(content, where=f"{header}={kept},{skipped}"))) == 6


def test_a_status_that_is_not_of_the_enrollment_skips_no_one(read):
    assert len(pairs(read("Student,Course,Status\n1001,MATH101,D\n1002,MATH101,I"))) == 2


def test_lists_of_titles_are_split_but_a_title_with_a_comma_is_not(read):
    lists = read('Name,Subjects\nAda Ito,"Art, Music"\nBo Ng,"Music, Latin"\nCy Paz,"Art, Latin"\nDi Roy,Art')
    assert lists.exams == ("Art", "Latin", "Music")
    assert "same name count as one" in said(lists)
    assert read('Student,Course\n1,"Law, Power and Ethics"\n2,Art\n1,Art').exams == (
        "Art",
        "Law, Power and Ethics",
    )


def test_lines_with_no_ids_are_different_students(read):
    term = read("MATH101,PHYS101\nMATH101,PHYS101\nPHYS101\nHIST110,MATH101,PHYS101")
    assert (len(term.students), len(term.exams), len(pairs(term))) == (4, 3, 8)


@pytest.mark.parametrize(
    "content",
    [
        "Group,Size,Courses\nYear 1,6,MATH101;PHYS101\nYear 2,4,PHYS101",
        "Cohort,Course,Students\nA,MATH101,6\nA,PHYS101,6\nB,PHYS101,4",
    ],
)
def test_cohorts_become_students(read, content):
    assert [read(content).to_dict()[key] for key in ("students", "exams", "enrollments")] == [10, 2, 16]


def test_sections_can_be_kept_and_papers_are(read):
    content = "Student,Subj,Crse,Section\n1001,MATH,101,A\n1002,MATH,101,B"
    assert read(content).exams == ("MATH101",)
    assert read(content, keep_sections=True).exams == ("MATH101-A", "MATH101-B")
    assert read("Student,Course\n1001,MATH101-1\n1001,MATH101-2").exams == ("MATH101-1", "MATH101-2")


def test_details_beside_the_enrollments_are_kept(read):
    term = read(
        "No.,Roll No.,Name,Course,Code,Dept,Duration\n1,1001,Ada,Calculus,MATH101,Sums,2\n"
        "2,1001,Ada,Optics,PHYS101,Rays,1.5\n3,1002,Ada,Calculus,MATH101,Sums,2"
    )
    assert term.frame("exams").iloc[1, :4].tolist() == ["PHYS101", "Optics", 90, "Rays"]
    assert term.frame("students")["name"].tolist() == ["Ada", "Ada"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([f"9999,ART{n},F" for n in range(100, 130)], "9999 (30)"),
        (["1009,MTAH101,F", "1008,MATH101,F"], '"MTAH101" for "MATH101"'),
        (["1009,MATH1O1,F"], '"MATH1O1" for "MATH101"'),
        (["1009,MATH101,S"], 'mixes terms: F and S. To plan one, add --where "Term=F"'),
        (["01001,MATH101,F"], "1001 and 01001 are read as two students"),
    ],
)
def test_what_looks_wrong_is_said(read, rows, expected):
    usual = ["Student,Course,Term", *(f"{a},{b},F" for a, b in USUAL)]
    assert said(read("\n".join(usual))) == ""
    assert expected in said(read("\n".join(usual + rows)))


@pytest.mark.parametrize(
    ("encoding", "header", "exam"),
    [("gbk", "学号,课程", "高等数学"), ("cp1251", "Студент,Предмет", "Физика"),
     ("big5", "學號,課程", "微積分"), ("cp932", "学籍番号,科目", "すうがく"),
     ("cp949", "학번,과목", "수학"), ("cp1254", "Öğrenci No,Ders", "Çağdaş")],
)  # fmt: skip
def test_a_header_shows_the_encoding(read, encoding, header, exam):
    term = read(f"{header}\n1001,{exam}\n1002,{exam}", encoding)
    assert (term.exams, term.warnings) == ((exam,), ())


def test_a_guessed_encoding_is_said_and_can_be_overruled(read):
    content = "student,exam\n1,Łacina"
    assert "--encoding" in said(read(content, "cp1250"))
    assert read(content, "cp1250", encoding="cp1250").exams == ("Łacina",)


def test_two_likely_readings_are_both_shown_and_an_option_picks_one(read):
    content = "Student ID,Course Code,Module\n" + "".join(
        f"{1000 + n // 2},AB{100 + n % 3},CD{100 + n % 4}\n" for n in range(24)
    )
    with pytest.raises(examtable.InputError, match=r"two ways") as caught:
        read(content)
    assert "--exam-column 'Course Code'" in str(caught.value)
    assert "--exam-column Module" in str(caught.value)
    assert [len(read(content, exam_column=column).exams) for column in ("B", "module", "2,3", "B+C")] == [
        3,
        4,
        7,
        12,
    ]


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("p,q\n1,2\n2,3\n3,1", {}, "Name them with --student-column"),
        ("Room,Capacity\nHall,300", {}, "this lists rooms"),
        ("Student ID,Course Code\n", {}, "no enrollments"),
        (
            "Student,Name,Course\n1001,Ada,MATH101\n1002,Ng, Bo,MATH101\n1003,Cy,PHYS101",
            {},
            "row 3: this row has more cells",
        ),
        (
            "Student,MATH101,PHYS101\n1001,x,\n1002,?,x\n1003,x,x",
            {},
            'row 3, column "MATH101": "?" is not a mark',
        ),
        ("Student,Course\n1.23457E+11,MATH101", {}, "Excel has rounded"),
        ("Student,Course\n1,A", {"student_column": "Studnet"}, 'Did you mean "Student"?'),
        ("Student,Course\n1,A", {"where": "Course=B"}, 'no row has "B"'),
        ("Student,Course\n1,A", {"layout": "wide"}, "Choose from long"),
        ("%PDF-1.7", {}, "this is a PDF"),
        ("PK\x03\x04 and no more", {}, "half copied"),
    ],
)
def test_what_cannot_be_read_is_refused_with_a_remedy(read, content, options, expected):
    with pytest.raises(examtable.InputError) as caught:
        read(content, **options)
    assert expected in str(caught.value)


def test_sheets_are_read_together_but_not_notes_or_dropped_ones(tmp_path):
    sheets = {
        "Notes": [["For the exams office"]],
        "UG": LONG[:3],
        "PG": [["Title"], LONG[0], *LONG[3:]],
        "Dropped": [LONG[0], ["9", "X1"]],
    }
    path = write_workbook(tmp_path / "export.xlsx", sheets)
    assert pairs(term := examtable.read_term(path)) == USUAL
    assert 'Not read: sheet "Notes" and sheet "Dropped"' in said(term)
    assert len(pairs(examtable.read_term(path, sheet="ug"))) == 2


@pytest.mark.parametrize("awkward", ["nothing", "far", "error", "zeros"])
def test_merged_cells_numbers_and_what_calamine_cannot_read(tmp_path, awkward):
    book = Workbook()
    for row in [LONG[0], [1001, "MATH101"], [None, "PHYS101"], *LONG[3:]]:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    if awkward == "far":
        book.active["XFD1048000"] = "stray"
    elif awkward == "error":
        book.active.append(["1004", "#REF!"])
    elif awkward == "zeros":
        book.active["A2"].number_format = "000000"
    book.save(tmp_path / "export.csv")
    term = examtable.read_term(tmp_path / "export.csv")
    assert pairs(term) == {
        ("001001" if (awkward, who) == ("zeros", "1001") else who, exam) for who, exam in USUAL
    }
    assert ("#REF!" in said(term) and "row 7" in said(term)) == (awkward == "error")


def test_an_id_stored_as_a_number_regains_its_zeros(tmp_path):
    path = write_workbook(tmp_path / "export.xlsx", {"A": [LONG[0], ["0042", "MATH101"], [42, "PHYS101"]]})
    assert examtable.read_term(path).students == ("0042",)


def test_opendocument_is_read_unless_a_cell_is_too_far(tmp_path):
    def written(last_rows):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in LONG)
        with zipfile.ZipFile(tmp_path / "export.ods", "w") as archive:
            archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
            archive.writestr("META-INF/manifest.xml", "<manifest:manifest></manifest:manifest>")
            table = f'<table:table table:name="A">{rows}{last_rows.format(cell.format("x"))}</table:table>'
            archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
        return tmp_path / "export.ods"

    assert pairs(examtable.read_term(written(""))) == USUAL
    far = (
        '<table:table-row table:number-rows-repeated="900000"><table:table-cell/></table:table-row>'
        '<table:table-row><table:table-cell table:number-columns-repeated="900"/>{}</table:table-row>'
    )
    with pytest.raises(examtable.InputError, match="very far"):
        examtable.read_term(written(far))


def test_a_folder_of_class_lists_skips_lock_files_and_keeps_its_other_tables(tmp_path):
    tables = {
        "MATH101 class list": "Student ID,Year\n1001,1\n1002,2",
        "PHYS101": "1001\n1003",
        "~$PHYS101": "\0",
        "HIST110": "Student ID\n1003",
        "rooms": "Raum;Plätze\nHall;9\nTotal;9",
    }
    term = examtable.read_term(write_tables(tmp_path / "lists", tables))
    assert (pairs(term), term.to_dict()["seats"]) == (USUAL, 9)


@pytest.mark.parametrize(
    "periods",
    [
        "Datum;Beginn;Ende\n26.04.2027;14.00;16.00",
        "Date,Time\nMonday 26 April 2027,2-4 pm",
        "Fecha,Duración\n26 de abril de 2027 14:00,2",
        "Start,Length\n2027-04-26T14:00:00,2h",
    ],
)
def test_periods_as_people_type_them(folder, periods):
    read = examtable.read_term(write_tables(folder, {"periods": periods})).frame("periods")
    assert read.iloc[0, 1:4].tolist() == [date(2027, 4, 26), time(14), 120]


def test_an_exams_table_may_have_subject_and_number(read, tmp_path):
    (tmp_path / "courses.csv").write_text("Subj Code,Crse Numb,Title\nMATH,101,Calculus\nPHYS,101,Optics\n")
    assert (
        inside(read("student,exam\n1,PHYS101", exams=tmp_path / "courses.csv")).problem.exams[0].title
        == "Optics"
    )


def test_inspect_and_solve_say_how_it_was_read(tmp_path):
    path = write_workbook(tmp_path / "export.xlsx", {"A": [["Report"], *LONG, ["Total", 5]]})
    table = run_json("inspect", path)[1]["tables"]["enrollments"]
    assert (table["layout"], table["columns"]["exam"], *table["skipped"].values()) == (
        "long",
        "Course Code",
        {"a total": [8]},
    )
    assert "1001 | MATH101" in run("inspect", path).stdout
    assert (
        'student from "Student ID"'
        in run("solve", path, "-o", tmp_path / "out.csv", "--iterations", 9).stdout
    )


def test_an_import_replaces_the_enrollments_keeps_the_rest_and_can_be_repeated(workbook, tmp_path):
    edit_rows(workbook, "timetable", "ART", locked="both")
    book = load_workbook(workbook)
    book["rules"].append(["before", "BIO; CHEM", None, 5])
    book.create_sheet("Mine").append(["kept"])
    book.save(workbook)
    before = sheet_rows(workbook, "timetable")
    (tmp_path / "fresh.csv").write_text(
        "Student,Courses\n001,ART;BIO\n002,BIO;CHEM\n003,ART;BIO;CHEM\n005,DRAMA;NEW"
    )
    code, figures = run_json("import", tmp_path / "fresh.csv", "--into", workbook)
    assert (code, figures["explanations"]) == (1, ["NEW has no period."])
    assert [row for row in sheet_rows(workbook, "timetable") if row["exam"] != "NEW"] == before
    assert ("005", "NEW") in pairs(term := examtable.read_term(workbook))
    assert (term.to_dict()["rules"], load_workbook(workbook).sheetnames[-1]) == (1, "Mine")
    content = workbook.read_bytes()
    run("import", tmp_path / "fresh.csv", "--into", workbook)
    assert workbook.read_bytes() == content


def test_the_manuals_examples_have_the_layouts_that_it_says(read):
    page = (Path(__file__).parents[2] / "docs" / "exports.md").read_text(encoding="utf-8")
    sections = re.split(r"^`([a-z-]+)`: ", page, flags=re.MULTILINE)[1:]
    assert set(sections[::2]) == set(enrollments.LAYOUTS)
    for layout, section in zip(sections[::2], sections[1::2], strict=True):
        for example in re.findall(r"```csv\n(.*?)```", section, re.DOTALL):
            term = read(example)
            assert (term.to_dict()["tables"]["enrollments"]["layout"], term.exams[-1]) == (layout, "PHYS101")


def test_a_summary_of_head_counts_beside_class_lists_adds_no_students(tmp_path):
    sheets = {"Summary": [["Course", "Title", "Enrolled"], ["MATH101", "Sums", 2], ["PHYS101", "Rays", 2]]}
    sheets |= {exam: [["Student ID"], *([a] for a, b in USUAL if b == exam)] for _, exam in sorted(USUAL)}
    assert pairs(examtable.read_term(write_workbook(tmp_path / "lists.xlsx", sheets))) == USUAL


def test_a_title_with_a_comma_stays_whole_in_a_list(read):
    lists = ("Art, Law, Power and Ethics", "Law, Power and Ethics, Music", "Art, Music")
    term = read("Student,Courses\n" + "".join(f'100{at},"{own}"\n' for at, own in enumerate(lists)))
    assert term.exams == ("Art", "Law, Power and Ethics", "Music")


def test_class_lists_take_their_students_from_the_same_column(tmp_path):
    tables = {
        "MATH101": "Student No,Student ID\n7,S1001\n8,S1002",
        "PHYS101": "Student No,Student ID\n7,S1001\n123456,",
    }
    assert (
        examtable.read_term(write_tables(tmp_path / "lists", tables)).to_dict()["most_exams_for_a_student"]
        == 2
    )
