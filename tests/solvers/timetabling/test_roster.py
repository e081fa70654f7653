"""The roster's search, held to brute force and to its plain checker."""

from collections import Counter
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.timetabling.roster.balance import balanced
from solvers.timetabling.roster.check import Breach, findings, personal_findings
from solvers.timetabling.roster.cover import cover
from solvers.timetabling.roster.model import (
    UNCHANGED,
    Assignment,
    Invigilator,
    OwnDepartment,
    OwnExam,
    Post,
    Staffing,
)
from solvers.timetabling.roster.shifts import Shifts
from solvers.timetabling.rules import TravelTime

TRAVEL = (TravelTime(sites=frozenset("NS"), minutes=90),)
ANYONE = Invigilator("anyone")


def rostered(staffing, claims=(), locked=()):
    shifts, claims = Shifts(staffing, locked), dict.fromkeys(claims, UNCHANGED)
    found = cover(shifts, claims)
    assert found.is_proved
    return sorted([*locked, *balanced(shifts, found.assignments, claims)])


def score(staffing, assignments, claims):
    """Duties covered, rooms with someone, rooms with their chief, and duties kept."""
    led = {at for who, at in assignments if staffing.people[who].is_chief and staffing.posts[at].needs_chief}
    return len(assignments), len({at for _, at in assignments}), len(led), len(set(assignments) & set(claims))


def every_roster(staffing, locked):
    posts, rosters = range(len(staffing.posts)), [[]]
    for person in range(len(staffing.people)):
        choices = [
            [Assignment(person, at) for at in own]
            for size in range(len(posts) + 1)
            for own in combinations(posts, size)
            if not any(personal_findings(staffing, person, list(own)))
            and all(at in own for who, at in locked if who == person)
        ]
        rosters = [
            roster + own
            for roster in rosters
            for own in choices
            if all(sum(each.post == at for each in roster) < staffing.posts[at].needed for _, at in own)
        ]
    return rosters


@st.composite
def staffings(draw):
    hours = st.tuples(st.integers(0, 8), st.integers(1, 4)).map(lambda each: (60 * each[0], 60 * sum(each)))
    site, word = st.sampled_from("NS"), st.sampled_from("abc")

    def rarely(strategy, usual):
        return draw(strategy) if draw(st.integers(0, 4)) == 4 else usual

    posts = [
        Post(
            start, end, draw(st.integers(1, 2)), end + 120, f"R{at}", draw(site), draw(st.booleans())
        )._replace(exams=(draw(word),), departments=(draw(word),))
        for at, (start, end) in enumerate(sorted(draw(st.lists(hours, min_size=3, max_size=6))))
    ]
    people = [
        Invigilator(
            f"P{number}",
            rarely(st.tuples(hours), ()),
            rarely(st.tuples(hours, hours), None),
            rarely(st.integers(0, 2), None),
            draw(word),
            rarely(site, ""),
            draw(st.booleans()),
            rarely(
                st.tuples(st.builds(lambda code, own, at: OwnExam(code, *own, at), word, hours, site)), ()
            ),
        )
        for number in range(draw(st.integers(1, 3)))
    ]
    return Staffing(
        tuple(posts), tuple(people), TRAVEL * draw(st.booleans()), draw(st.sampled_from(OwnDepartment))
    )


@settings(max_examples=300, deadline=None)
@given(staffing=staffings(), data=st.data())
def test_the_roster_is_as_good_as_the_best_of_all_and_the_checker_finds_only_its_gaps(staffing, data):
    pairs = [Assignment(who, at) for who in range(len(staffing.people)) for at in range(len(staffing.posts))]
    claims = data.draw(st.lists(st.sampled_from(pairs), max_size=5))
    locked = [
        each
        for each in data.draw(st.lists(st.sampled_from(pairs), max_size=1))
        if not any(personal_findings(staffing, each.person, [each.post]))
    ]
    found = rostered(staffing, claims, locked)
    best = max(score(staffing, each, claims) for each in every_roster(staffing, locked))
    assert score(staffing, found, claims) == best
    faults = Counter(each.breach for each in findings(staffing, found))
    assert set(faults) <= {Breach.SHORT, Breach.NO_CHIEF}
    assert bool(faults[Breach.SHORT]) == (len(found) < staffing.needed)
    assert rostered(staffing, found, locked) == found


def test_those_with_no_limit_work_early_so_that_the_last_day_is_not_short():
    posts = tuple(Post(1440 * day, 1440 * day + 120, 20 if day == 4 else 3) for day in range(5))
    found = rostered(Staffing(posts, (*[Invigilator("once", most_duties=1)] * 17, *[ANYONE] * 3)))
    assert len(found) == 32
    assert {post for person, post in found if person < 17} == {4}


def test_a_shortage_that_the_flow_cannot_see_is_proved():
    chain = (Post(0, 100), Post(50, 200), Post(150, 250))
    away = Invigilator("late", unavailable=((0, 10),))
    assert len(rostered(Staffing(chain, (away,)))) == 1


def test_loads_are_even_in_hours_and_not_in_duties():
    posts = tuple(Post(1440 * day, 1440 * day + minutes) for day, minutes in enumerate([180, 60, 60, 60]))
    people = [
        person for person, _ in sorted(rostered(Staffing(posts, (ANYONE,) * 2)), key=lambda each: each.post)
    ]
    assert people in ([0, 1, 1, 1], [1, 0, 0, 0])


def test_nobody_is_back_to_back_who_need_not_be():
    day = tuple(Post(200 * at, 200 * at + 100, rested=200 * at + 300) for at in range(4))
    found = rostered(Staffing(day, (Invigilator("early", ((650, 651),)), ANYONE)))
    assert found == [(0, 0), (0, 2), (1, 1), (1, 3)]


def test_each_room_gets_a_person_before_any_gets_two():
    posts = (Post(0, 150, needed=3), Post(0, 100), Post(0, 100))
    assert sorted(post for _, post in rostered(Staffing(posts, (ANYONE,) * 3))) == [0, 1, 2]


def test_a_large_shortage_among_duties_that_overlap_is_proved():
    day = (Post(0, 100, 10), Post(50, 200, 100), Post(150, 250, 100))
    posts = tuple(
        each._replace(start=each.start + 1440 * n, end=each.end + 1440 * n) for n in range(30) for each in day
    )
    assert len(rostered(Staffing(posts, (ANYONE,) * 100))) == 30 * 110
