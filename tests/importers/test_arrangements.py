"""The columns and rules that make a sitting true: what is read from them, and what is refused."""

import pytest

import examtable
from examtable.common.facade import inside
from solvers.timetabling import rules as kinds
from solvers.timetabling.clock import datetime_of
from tests.tidy_terms import periods, read, rules, sits

TERM = {
    "enrollments": sits(GEO="ab", LAT="bc"),
    "periods": periods("10 09:00 120", "11 09:00 120", "11 14:00 90"),
    "rooms": "room,seats,building,site,features\nGym,9,,Town,\nLab,9,,Coast,pc",
}


def problem(folder, **tables):
    return inside(read(folder, **TERM | tables)).problem


@pytest.mark.parametrize(
    ("typed", "added"),
    [
        ("25%", 23),
        ("0.25", 23),
        ("x1.5", 45),
        ("+30 min", 30),
        ("10 min per hour", 15),
        ("10 mins/h", 15),
        ("5 minutes every 30 minutes", 15),
        ("20% + 10 min", 28),
        ('"12,5 % and 10 min an hour"', 27),
        ("none", 0),
    ],
)
@pytest.mark.parametrize("column", ["extra_time", "Rest breaks"])
def test_added_time_is_reckoned_on_the_usual_length(tmp_path, column, typed, added):
    assert problem(tmp_path, students=f"student,{column}\na,{typed}").arrangement(0).minutes(90) == 90 + added


@pytest.mark.parametrize(
    ("typed", "hours"),
    [
        ("Friday 12:00-14:00", "11 12:00..11 14:00"),
        ("Fri 1:00-3:00 pm", "11 13:00..11 15:00"),
        ("Friday pm", "11 12:00..12 00:00"),
        ("Friday 18:00-24:00", "11 18:00..12 00:00"),
        ("Wednesday 22:00-02:00", "09 22:00..10 02:00"),
        ("Friday 18:30 - Saturday 20:00", "04 18:30..05 20:00; 11 18:30..12 20:00"),
        ("2027-06-10 16:00..2027-06-11 08:00", "10 16:00..11 08:00"),
        ("2027-06-10..2027-06-12", "10 00:00..13 00:00"),
        ("Thu am; 2027-06-10 11:00-13:00", "10 00:00..10 13:00"),
        ("3", "11 14:00..11 15:30"),
        ("Friday 14:00", "11 14:00..11 15:30"),
        ("46549.375", "11 09:00..11 11:00"),
        ("2028-01-01", ""),
    ],
)
def test_hours_are_stretches_of_the_clock(tmp_path, typed, hours):
    (rule,) = problem(tmp_path, students=f"student,unavailable\na,{typed}").rules_like(kinds.Unavailable)
    assert "; ".join(f"{datetime_of(a):%d %H:%M}..{datetime_of(b):%d %H:%M}" for a, b in rule.hours) == hours


def test_weekly_hours_reach_an_appointment_after_the_term(tmp_path):
    term = problem(
        tmp_path,
        students="student,unavailable\na,Tuesday",
        alternatives="student,exam,date,start\na,GEO,2027-07-06,09:00",
    )
    assert [f"{datetime_of(first):%F}" for first, _ in term.unavailable_for(0)[0].hours] == ["2027-07-06"]


@pytest.mark.parametrize(
    ("header", "typed", "minutes"),
    [
        ("window", "24 h", 1440),
        ("window", "3 days", 4320),
        ("window", "2:30", 150),
        ("Window (hours)", "48", 2880),
    ],
)
def test_a_window_has_a_unit(tmp_path, header, typed, minutes):
    assert problem(tmp_path, exams=f"exam,mode,{header}\nGEO,online,{typed}").exams[0].window == minutes


def test_cross_listed_codes_are_one_exam_with_the_details_of_any(tmp_path):
    exams = "exam,minutes,mode,window,cross_listed\nGEO,60,online,4 h,lat; OLD\nLAT,90,,,"
    term = read(tmp_path, **TERM, exams=exams)
    (exam,) = inside(term).problem.exams
    assert (exam.code, exam.minutes, exam.mode, exam.window) == ("GEO + LAT", 90, "online", 240)
    assert 'nobody sits the cross-listed "OLD"' in term.warnings[0]


def test_a_site_is_the_building_where_there_is_no_such_column(tmp_path):
    term = problem(tmp_path, rooms="room,seats,Site\nGym,9,Town\nLab,9,town", students="student,site\na,TOWN")
    assert [(room.building, room.site) for room in term.rooms] == [("Town", "Town"), ("town", "Town")]
    assert term.arrangement(0).site == "Town"
    assert [room.building for room in problem(tmp_path).rooms] == ["", ""]


def test_a_limit_to_the_last_end_replaces_the_usual_one_and_groups_have_their_own(tmp_path):
    listed = rules("at most,,2 within 24 hours,7", "at most,a,2 per week", "at most,a; b,2 per week,3")
    assert [each.title for each in problem(tmp_path, rules=listed).rules_like(kinds.AtMost)] == [
        "at most 2 within 24 hours",
        "at most 2 in 7 days for a",
        "at most 2 in 7 days for a and b",
    ]


def test_like_limits_count_as_one_kind(tmp_path):
    enrollments = sits(GEO=40)
    alike = rules(*(f"at most,GEO{n},1 per day" for n in range(40)))
    assert len(problem(tmp_path, enrollments=enrollments, rules=alike).rules_like(kinds.AtMost)) == 41
    with pytest.raises(examtable.InputError, match="Keep to 31"):
        weighted = rules(*(f"at most,GEO{n},1 per day,{n + 1}" for n in range(31)))
        problem(tmp_path, enrollments=enrollments, rules=weighted)


@pytest.mark.parametrize(
    ("table", "content", "column", "words"),
    [
        ("exams", "exam,mode\nGEO,oral", "mode", "Write in person, online or take-home"),
        ("exams", "exam,window\nGEO,24 h", "window", "is held in a room"),
        ("exams", "exam,mode,window\nGEO,online,24", "window", "with its unit"),
        ("exams", "exam,mode,window,minutes\nGEO,online,1 h,90", "window", "shorter than the 90 minutes"),
        ("exams", "exam,mode,window,sittings\nGEO,online,4 h,2", "window", "several sittings"),
        ("exams", "exam,sittings\nGEO,0", "sittings", "Give 1 to 50"),
        ("exams", "exam,fixed\nGEO,2027-06-11 10:00", "fixed", "The nearest is 2027-06-11 09:00"),
        ("exams", "exam,mode,cross_listed\nLAT,online,GEO\nGEO,in person,", "mode", "the same mode"),
        ("rooms", "room,seats,rows,columns\nGym,9,2,4", "rows", "at most 8 seats"),
        ("rooms", "room,seats,rows,columns\nGym,9,3,", "columns", "Give both"),
        ("rooms", "room,seats,unavailable\nGym,9,Friday 11:00-2:00", "unavailable", "24-hour clock"),
        ("students", "student,needs\na,pcs", "needs", 'Did you mean "pc"'),
        ("students", "student,site\na,Cost", "site", 'Did you mean "Coast"'),
        ("students", "student,max_in_room\na,0", "max_in_room", "1 or more"),
        ("students", "student,rest_breaks\na,yes", "rest_breaks", "10 min per hour"),
        ("students", "student,rest_breaks\na,20", "rest_breaks", "a percentage or minutes"),
        ("rules", rules("travel time,Town,30 min"), "applies_to", "two or more"),
        ("rules", rules("most students,Moon,5"), "applies_to", "Choose from Town and Coast"),
        ("rules", rules("at most,rowers,1 per day"), "applies_to", "neither a student nor a group"),
        ("rules", rules("spare seats,,100%"), "value", "below 100%"),
        ("rules", rules("room closed,Gym,Friday 10:00"), "value", "give an end"),
        ("rules", rules("alternative sitting,,clsh"), "value", 'Did you mean "clash"'),
        ("alternatives", "student,exam\nz,GEO", "student", "not one of the students"),
        ("alternatives", "student,exam\na,GE0", "exam", 'Did you mean "GEO"'),
        ("alternatives", "student,exam,room\na,GEO,Gim", "room", 'Did you mean "Gym"'),
        ("alternatives", "student,exam,date,start\na,GEO,2027-06-12,", "start", "Give a start"),
        ("alternatives", "student,exam,date,start\na,GEO,2026-06-11,9:00", "date", "far from the periods"),
        ("alternatives", "student,exam,room\na,GEO,Gym\na,GEO,Lab", "student", "Keep one of the two"),
    ],
)
def test_a_mistake_has_its_place_and_a_remedy(tmp_path, table, content, column, words):
    with pytest.raises(examtable.InputError) as raised:
        problem(tmp_path, **{table: content})
    place = raised.value.place
    assert (place.file.endswith(f"{table}.csv"), place.column, bool(place.row)) == (True, column, True)
    assert words in str(raised.value)


def test_what_needs_rooms_or_dates_is_only_noted_without_them(tmp_path):
    term = read(
        tmp_path,
        enrollments=TERM["enrollments"],
        exams="exam,mode,window,fixed\nGEO,online,4 h,\nLAT,,,2027-06-10",
        students="student,needs,site\na,pc,Town",
        alternatives="student,exam,date,room\na,GEO,2027-06-10,Gym\na,LAT,,",
        rules=rules("most students,Town,2", "spare seats,,1", "same room,GEO;LAT"),
    )
    notes = "\n".join(term.warnings)
    assert (notes.count("has no rooms"), notes.count("has no dates")) == (6, 3)
    assert "a does not sit LAT (row 3)" in notes


def test_semicolons_in_a_list_do_not_divide_a_table_whose_rows_end_early(tmp_path):
    term = problem(tmp_path, rules=rules("same room,GEO;LAT", "travel time,Town;Coast,45 min"))
    assert [(each.sites, each.minutes) for each in term.rules_like(kinds.TravelTime)] == [
        ({"Town", "Coast"}, 45)
    ]
