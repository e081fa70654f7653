"""What an impossible term is told to change would make it possible."""

from tests.tidy_terms import periods, sits, solved

PERIODS = periods("07 09:00 120", "07 11:00 120")
HALL = "room,seats,site,reserved\nHall,5,North,\n"


def test_alternative_sittings_that_clash_point_to_their_table(tmp_path):
    term = {"enrollments": sits(A="ab", B="ac"), "periods": PERIODS, "rooms": HALL}
    asked = "student,exam,date,start\na,A,2027-06-08,09:00\na,B,2027-06-08,"
    cause = solved(tmp_path, **term, alternatives=f"{asked}10:00").explanations[0]
    assert cause.endswith("Or change what the alternatives table asks for 1 student: a.")
    assert solved(tmp_path, **term, alternatives=f"{asked}11:00").valid


def test_an_exam_that_lacks_a_small_room_is_not_offered_a_period(tmp_path):
    term = {"enrollments": sits(A="abcd"), "periods": PERIODS, "students": "student,max_in_room\na,2"}
    assert (
        solved(tmp_path, **term, rooms=HALL).explanations[0].endswith(". Add a room that suits its students.")
    )
    assert solved(tmp_path, **term, rooms=f"{HALL}Quiet,2,North,yes").valid


def test_one_open_seat_and_none_are_said_in_plain_english(tmp_path):
    term = {"enrollments": sits(A="ab"), "periods": PERIODS, "students": "student,site\na,South\nb,South"}
    assert (
        "but only 1 seat is open to them"
        in solved(tmp_path, **term, rooms=f"{HALL}Barn,1,South,").explanations[0]
    )
    assert (
        "but no seats are open to them"
        in solved(tmp_path, **term, rooms=f"{HALL}Barn,5,South,yes").explanations[0]
    )
