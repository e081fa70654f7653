"""What students are told, played through minute by minute.

It follows the manual, and shares no code with the checker.
"""

import csv
import random
from collections import Counter, defaultdict
from datetime import date, timedelta
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

import openpyxl
from hypothesis import given, settings
from hypothesis import strategies as st

import examtable

MONDAY = date(2027, 6, 7)
DAY = 1440  # In minutes.
COLUMNS = {
    "enrollments": "student exam",
    "exams": "exam minutes needs mode sittings",
    "periods": "date start minutes",
    "rooms": "room seats features site unavailable reserved",
    "students": "student extra_time rest_breaks needs max_in_room own_room unavailable site max_per_day",
    "rules": "rule applies_to value weight",
    "alternatives": "student exam date start room",
}
ADDED = {
    "": lambda usual: 0,
    "25%": lambda usual: -(-usual // 4),
    "40 min": lambda usual: 40,
    "10 min per hour": lambda usual: -(-usual // 6),
}
HOURS = ["08:00-09:30", "10:05-10:20", "11:00-12:00", "12:30-14:00", "08:00-18:00"]
COUNTS = "students_back_to_back", "students_two_in_a_day", "students_three_in_24h"


class Sitting(NamedTuple):
    student: str
    exam: str
    start: int
    end: int
    usual_end: int
    room: str
    seat: str
    alternative: bool


def row(table, **cells):
    return dict.fromkeys(COLUMNS[table].split(), "") | cells


def day(number):
    return str(MONDAY + timedelta(number))


def minute(when, clock):
    return (date.fromisoformat(when) - MONDAY).days * DAY + int(clock[:2]) * 60 + int(clock[3:5])


def hours(text):
    if not text:
        return set()
    when, span = text.split()
    return set(range(*(minute(when, clock) for clock in span.split("-"))))


def some_hours(rng):
    return f"{day(rng.randrange(2))} {rng.choice(HOURS)}"


def arrangement(rng):
    choices = {
        "extra_time": rng.choice(list(ADDED)[1:]),
        "rest_breaks": rng.choice(list(ADDED)[1:]),
        "needs": "computer",
        "max_in_room": rng.choice([2, 3]),
        "own_room": "yes",
        "unavailable": some_hours(rng),
        "site": rng.choice(["North", "South"]),
        "max_per_day": 1,
    }
    return dict(rng.sample(sorted(choices.items()), rng.choice([1, 1, 2])))


def draw(rng):
    def sometimes(value, chance=0.3):
        return value if rng.random() < chance else ""

    people = [f"S{n}" for n in range(rng.randint(4, 6))]
    exams = [row("exams", exam=f"EX{n}", minutes=rng.choice([60, 90, 120])) for n in range(rng.randint(3, 4))]
    exams[0] |= sometimes({"needs": "computer", "sittings": 2}) or {}
    exams[1]["mode"] = sometimes("online", 0.2)
    starts = [("09:00", 120), ("09:00", 90), ("10:00", 120), ("11:00", 120), ("11:30", 90), ("14:00", 120)]
    term = {
        "exams": exams,
        "enrollments": [
            row("enrollments", student=student, exam=exam["exam"])
            for exam in exams
            for student in rng.sample(people, rng.randint(2, 4))
        ],
        "periods": [
            row("periods", date=day(number), start=start, minutes=minutes)
            for number in range(2)
            for start, minutes in sorted(dict(rng.sample(starts, 3)).items())
        ],
        "rooms": [
            row("rooms", room="Hall", seats=rng.randint(3, 5), site="North"),
            row("rooms", room="Lab", seats=rng.randint(2, 3), site="South", features="computer"),
            row("rooms", room="Booth", seats=2, site="North", features="computer", reserved="yes"),
        ],
        "rules": [],
        "alternatives": [],
    }
    for room in term["rooms"]:
        room["unavailable"] = sometimes(some_hours(rng), 0.2)
    enrolled = sorted({each["student"] for each in term["enrollments"]})
    term["students"] = [row("students", student=who, **arrangement(rng)) for who in rng.sample(enrolled, 2)]
    if rng.random() < 0.5:
        term["rules"].append(row("rules", rule="travel time", value="45 min"))
    if rng.random() < 0.5:
        remedies = rng.choice(["", "clash", "clash; unavailable"])
        term["rules"].append(
            row("rules", rule="alternative sitting", value=remedies, weight=rng.choice([5, 50]))
        )
    if rng.random() < 0.3:
        when = sometimes({"date": day(rng.randrange(3)), "start": rng.choice(["10:45", "16:30"])}, 0.6) or {}
        term["alternatives"].append(row("alternatives", **rng.choice(term["enrollments"]), **when))
    return term


def write(folder, term):
    folder.mkdir(exist_ok=True)
    for table, rows in term.items():
        if rows:
            with (folder / f"{table}.csv").open("w", newline="", encoding="utf-8") as file:
                writer = csv.DictWriter(file, COLUMNS[table].split())
                writer.writeheader()
                writer.writerows(rows)
    return folder


def told(result, term, path):
    examtable.export(result, "students", path)
    usual = {exam["exam"]: exam["minutes"] for exam in term["exams"]}
    with path.open(newline="", encoding="utf-8-sig") as file:
        return [
            Sitting(
                each["student"],
                each["exam"],
                start := minute(each["date"], each["start"]),
                minute(each.get("end_date") or each["date"], each["end"]),
                start + usual[each["exam"]],
                each.get("room", ""),
                each.get("seat", ""),
                each.get("alternative") == "yes",
            )
            for each in csv.DictReader(file)
            if each["date"]
        ]


def period_spans(term):
    return [(start := minute(p["date"], p["start"]), start + p["minutes"]) for p in term["periods"]]


def by_student(sittings):
    diaries = defaultdict(list)
    for sitting in sorted(sittings, key=lambda each: each.start):
        diaries[sitting.student].append(sitting)
    return diaries


def faults(term, sittings):
    """The name of each promise that is broken, once for each time that it is."""
    exams = {each["exam"]: each for each in term["exams"]}
    rooms = {each["room"]: each for each in term["rooms"]}
    people = defaultdict(lambda: row("students"), {each["student"]: each for each in term["students"]})
    rules = {each["rule"] for each in term["rules"]}
    by_hand = {(each["student"], each["exam"]): each for each in term["alternatives"]}
    if sorted(each[:2] for each in sittings) != sorted(
        (e["student"], e["exam"]) for e in term["enrollments"]
    ):
        yield "not sat once"
    present = defaultdict(list)
    for each in sittings:
        exam, person, asked = exams[each.exam], people[each.student], by_hand.get(each[:2])
        added = sum(ADDED[person[name]](exam["minutes"]) for name in ("extra_time", "rest_breaks"))
        assert each.end == each.usual_end + added
        minutes = range(each.start, each.end)
        for now in minutes:
            present[now].append(each)
        if hours(person["unavailable"]).intersection(minutes):
            yield "unavailable"
        if not each.alternative and not any(
            a == each.start and each.usual_end <= b for a, b in period_spans(term)
        ):
            yield "period too short"
        if each.alternative and not asked and "alternative sitting" not in rules:
            yield "alternative not allowed"
        if asked and asked["start"] and each.start != minute(asked["date"], asked["start"]):
            yield "alternative not as asked"
        main = [other.start for other in sittings if other.exam == each.exam and not other.alternative]
        if asked and not asked["start"] and not asked["room"] and each.start == min(main, default=None):
            yield "alternative with the rest"
        if exam["mode"]:
            assert not each.room
        elif each.room not in rooms:
            yield "no room"
        else:
            room = rooms[each.room]
            if hours(room["unavailable"]).intersection(minutes):
                yield "closed"
            if {exam["needs"], person["needs"]} - {"", room["features"]}:
                yield "needs"
            if person["site"] not in ("", room["site"]):
                yield "site"
            entitled = each.alternative or person["needs"] or person["max_in_room"] or person["own_room"]
            if room["reserved"] and not entitled:
                yield "reserved"
    for name, exam in exams.items():
        if len({each.start for each in sittings if each.exam == name and not each.alternative}) > (
            exam["sittings"] or 1
        ):
            yield "too many sittings"
    for now in present.values():
        if len({each.student for each in now}) < len(now):
            yield "clash"
        for name, room in rooms.items():
            inside = [each for each in now if each.room == name]
            if len(inside) > room["seats"]:
                yield "overfull"
            elif len({each.seat for each in inside} & {str(n + 1) for n in range(room["seats"])}) < len(
                inside
            ):
                yield "no seat"
            for person in (people[each.student] for each in inside):
                if len(inside) > (1 if person["own_room"] else person["max_in_room"] or len(inside)):
                    yield "too much company"
    for student, diary in by_student(sittings).items():
        if max(Counter(each.start // DAY for each in diary).values()) > (
            people[student]["max_per_day"] or 99
        ):
            yield "too many in a day"
        for first, second in pairwise(each for each in diary if each.room in rooms):
            moves = rooms[first.room]["site"] != rooms[second.room]["site"]
            if "travel time" in rules and moves and second.start - first.end < 45:
                yield "travel"


def counts(term, sittings):
    spans, found = period_spans(term), Counter()
    for diary in by_student(sittings).values():
        pairs = [(a, b) for a, b in combinations(diary, 2) if a.start // DAY == b.start // DAY]
        found["students_two_in_a_day"] += bool(pairs)
        found["students_back_to_back"] += any(
            not any(a.usual_end <= start and end <= b.start for start, end in spans) for a, b in pairs
        )
        found["students_three_in_24h"] += any(c.start - a.start < DAY for a, _, c in combinations(diary, 3))
    return {name: found[name] for name in COUNTS}


def spoiled(rng, term, book, folder):
    """Changes a table, or moves an exam in the workbook, and scores the timetable again."""
    table = rng.choice(["students", "rooms", "timetable"])
    if table == "timetable":
        sheets = openpyxl.load_workbook(book)
        header, *rows = sheets["timetable"].rows
        column = [cell.value for cell in header].index("period")
        rng.choice(rows)[column].value = rng.randint(1, len(term["periods"]))
        sheets.save(book)
        return examtable.check(examtable.read_term(book))
    if table == "students":
        rng.choice(term["students"]).update(arrangement(rng))
    else:
        changes = [{"seats": 1}, {"unavailable": some_hours(rng)}, {"site": "South"}, {"reserved": "yes"}]
        rng.choice(term["rooms"][:2]).update(rng.choice(changes))
    return examtable.check(examtable.read_term(book, **{table: write(folder, term) / f"{table}.csv"}))


def features(term, sittings):
    """What the sittings of a valid timetable make use of."""
    for table in ("students", "exams", "rooms"):
        key = table[:-1]
        used = {getattr(each, key) for each in sittings}
        yield from (
            f"{table}.{name}" for each in term[table] if each[key] in used for name in each if each[name]
        )
    yield from (each["rule"] for each in term["rules"])
    if any(a < c < b for (a, b), (c, _) in permutations(period_spans(term), 2)):
        yield "overlapping periods"
    if len({each.start for each in sittings if each.exam == "EX0" and not each.alternative}) > 1:
        yield "several sittings"
    by_hand = {(each["student"], each["exam"]) for each in term["alternatives"]}
    yield from ("by table" if each[:2] in by_hand else "by rule" for each in sittings if each.alternative)


def play(seed, folder, seen):
    def compare(result, stage):
        sittings = told(result, term, folder / f"{stage}.csv")
        broken = set(faults(term, sittings))
        assert result.valid == (not broken), (stage, broken, result.explanations)
        seen.add(f"{stage} {'valid' if result.valid else 'invalid'}")
        if not broken & {
            "clash",
            "not sat once",
        }:  # The manual does not say how exams that clash are counted.
            expected = counts(term, sittings)
            assert {name: result.to_dict()[name] for name in COUNTS} == expected, stage
            seen.update(name for name in COUNTS if expected[name])
        if result.valid:
            seen.update(features(term, sittings))

    rng = random.Random(seed)
    term = draw(rng)
    read = examtable.read_term(write(folder / "term", term))
    result = examtable.solve(read, iterations=5_000, workers=1)
    compare(result, "solved")
    seen.add(result.status)
    if result.status in ("optimal", "infeasible"):
        other = examtable.solve(read, iterations=5_000, workers=1, seed=1)
        assert not other.valid or (result.valid and other.cost >= result.cost - 1e-6)
    if result.valid:
        examtable.save(result, folder / "saved.xlsx")
        compare(spoiled(rng, term, folder / "saved.xlsx", folder / "changed"), "spoiled")


@settings(max_examples=10)
@given(seed=st.integers(0, 10**6))
def test_the_verdict_and_the_counts_are_those_of_the_exported_sittings(tmp_path_factory, seed):
    play(seed, tmp_path_factory.mktemp("term"), set())


def test_they_agree_on_terms_that_have_every_feature_between_them(tmp_path_factory):
    seen = set()
    for seed in range(40):
        play(seed, tmp_path_factory.mktemp("term"), seen)
    wanted = {
        f"{table}.{name}" for table in ("students", "exams", "rooms") for name in COLUMNS[table].split()
    }
    wanted |= {f"{stage} {verdict}" for stage in ("solved", "spoiled") for verdict in ("valid", "invalid")}
    wanted |= {"overlapping periods", "several sittings", "travel time", "by table", "by rule"}
    assert not {*wanted, *COUNTS, "optimal", "infeasible"} - seen
