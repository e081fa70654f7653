import copy
import pkgutil
import threading
from pathlib import Path

import pandas as pd
import pytest

import examtable
import sample_data
from sample_data.make_term import make_term


def test_every_public_name_can_be_imported():
    assert all(getattr(getattr(examtable, name), "__name__", name) == name for name in examtable.__all__)


def test_no_submodule_has_the_name_of_a_public_export():
    """Importing such a module would put it in the export's place."""
    submodules = {module.name for module in pkgutil.iter_modules(examtable.__path__)}
    assert submodules & set(examtable.__all__) == set()


def test_a_value_has_one_public_object_which_can_be_copied(result):
    assert result.term is result.term
    assert copy.deepcopy(result).to_dict() == result.to_dict()


def test_dataframes_go_in_and_come_out():
    enrollments = pd.DataFrame({"Student ID": ["01", "01", "02"], "Course": ["A", "B", "B"]})
    rooms = pd.DataFrame({"room": ["Hall"], "seats": [2]})
    periods = pd.DataFrame({"date": pd.to_datetime(["2027-04-26", "2027-05-03"]), "start": "09:00"})
    term = examtable.read_term(enrollments, rooms=rooms, periods=periods)
    result = examtable.solve(term, iterations=1000)
    timetable = result.frame()
    assert result.status == "optimal"
    assert dict(zip(timetable["exam"], timetable["students"], strict=True)) == {"A": 1, "B": 2}
    assert examtable.check(term, timetable).to_dict()["periods_used"] == 2
    assert examtable.check(term, timetable[["exam", "room"]].assign(period=1)).clashes == 1


def test_a_timetable_with_no_rooms_is_checked_for_its_times(folder, result):
    checked = examtable.check(examtable.read_term(folder), result.frame()[["exam", "date", "start"]])
    assert checked.valid
    assert "only its times" in checked.term.warnings[-1]


def test_the_same_seed_workers_and_iterations_give_the_same_timetable():
    term = examtable.sample_term()
    first, again, other = (
        examtable.solve(term, iterations=100_000, workers=2, seed=seed) for seed in (1, 1, 2)
    )
    assert first.valid
    assert first.frame().equals(again.frame())
    assert not first.frame().equals(other.frame())


def test_a_stopped_search_returns_its_best():
    stop = threading.Event()

    def progress(event):
        if event.stage == "improving":
            stop.set()

    assert examtable.solve(examtable.sample_term(), iterations=10**7, progress=progress, stop=stop).valid
    assert stop.is_set()


@pytest.mark.parametrize("options", [{"time_limit": float("nan")}, {"workers": 0}, {"seed": -1}])
def test_options_out_of_range_are_refused(folder, options):
    with pytest.raises(examtable.InputError, match="out of range"):
        examtable.solve(examtable.read_term(folder), **options)


def test_the_sample_term_is_what_its_script_makes(tmp_path):
    make_term(tmp_path)
    shipped = Path(sample_data.__file__).parent / "term"
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {
        p.name: p.read_text() for p in shipped.iterdir()
    }
