"""An alternative sitting that is made by hand comes and goes with its row."""

import pytest
from openpyxl import load_workbook

import examtable
from tests.helpers import write_tables

TERM = {
    "enrollments": "student,exam\na,A\nb,A\n",
    "periods": "date,start,minutes\n2027-06-07,09:00,60\n",
    "rooms": "room,seats\nHall,5\n",
}


def solved(folder, **tables):
    return examtable.solve(
        examtable.read_term(write_tables(folder, TERM | tables)), iterations=10**6, workers=1
    )


@pytest.mark.parametrize("rule", ["", "alternative sitting,,clash,50"])
def test_deleting_its_row_puts_the_student_back_with_the_rest(tmp_path, rule):
    tables = {
        "alternatives": "student,exam,date,start\na,A,2027-06-09,10:00\n",
        "rules": f"rule,applies_to,value,weight\n{rule}",
    }
    examtable.save(solved(tmp_path / "term", **tables), path := tmp_path / "t.xlsx")
    book = load_workbook(path)
    book["alternatives"].delete_rows(2)
    book.save(path)
    result = examtable.check(examtable.read_term(path))
    assert (result.valid, result.to_dict()["alternative_sittings"]) == (True, 0)
    assert sorted(result.frame("seats")["seat"]) == [1, 2]


def test_one_that_is_left_to_be_chosen_is_never_the_main_sitting_itself(tmp_path):
    result = solved(tmp_path, alternatives="student,exam\na,A\n")
    assert result.status == "infeasible"
    assert any("Add a period" in each for each in result.explanations)
