"""A season of late changes in any order, judged only by the lists that people are handed."""

import csv
import json
from datetime import datetime, time, timedelta
from itertools import count
from random import Random

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test
from openpyxl import load_workbook

import examtable
from tests.helpers import edit_rows, run, run_json, sheet_rows, write_tables
from tests.readers import read_back

QUICK = "--iterations", 2000, "--workers", 1
STARTS = [datetime(2027, 5, day, hour) for day in range(3, 8) for hour in (9, 14)]
CLASSES = {
    "ART": range(1, 9),
    "BIO": range(6, 12),
    "CHEM": range(10, 15),
    "DRAMA": (1, 13, 15),
    "ECON": (2, 7, 16, 17),
    "FILM": (17, 18),
}
STUDENTS = [f"s{number}" for number in range(1, 23)]
ENROLLED = frozenset((f"s{number}", exam) for exam, own in CLASSES.items() for number in own)
FIRSTS = {(f"s{own[0]}", exam) for exam, own in CLASSES.items()}
ROOMS = "Hall", "Lab", "Annex"
TABLES = {
    "exams": "exam,minutes\nART,120\nBIO,120\nCHEM,90\nDRAMA,60\nECON,120\nFILM,90",
    "periods": "date,start,minutes\n" + "".join(f"{start:%F,%R},180\n" for start in STARTS),
    "rooms": "room,seats,rows,columns\nHall,9,3,3\nLab,6,2,3\nAnnex,4,,",
    "students": "student,extra_time\ns2,25%\ns10,30 min\ns19,50%",
    "invigilators": "name,unavailable\nAda,\nBo,Tuesday\nCy,\nDi,Friday pm",
}
TIMETABLES = (
    "ART,1,Hall,8\nBIO,3,Lab,6\nCHEM,5,Hall,5\nDRAMA,4,Annex,3\nECON,5,Hall,4\nFILM,7,Annex,2",
    "ART,3,Lab,5\nART,3,Annex,3\nBIO,6,Hall,6\nCHEM,3,Hall,5\nDRAMA,6,Hall,3\nECON,9,Annex,4\nFILM,3,Hall,2",
)
RANDOM = st.integers(0, 10**6).map(Random)
THEN = st.sampled_from(("repair", "save", "leave"))


def as_csv(enrolled):
    return "student,exam\n" + "".join(f"{student},{exam}\n" for student, exam in sorted(enrolled))


def start_of(row):
    return datetime.fromisoformat(f"{row['date']} {row['start']}") if row["date"] else None


def kind_of_change(old, new, times=("date", "start", "end", "alternative")):
    """The first that applies, or None."""
    if not (old and new):
        return "removed" if old else "new"
    kinds = {"time": times, "room": ("room",), "seat": ("seat",)}
    return next(
        (kind for kind, cells in kinds.items() if any(old.get(c, "") != new.get(c, "") for c in cells)), None
    )


def kind_of_disturbance(old, new):
    """To be given a first period or a first room is to lose nothing."""
    kind = kind_of_change(old, new, times=("date", "start", "end"))
    return kind if start_of(old) and (kind == "time" or old.get("seat")) else None


def in_words(row):
    """A sitting or a duty, as the list of changes spells it."""
    if not row:
        return ""
    start = start_of(row)
    place = f" (row {row['row']}, column {row['column']})" if row.get("row") else ""
    parts = (
        f"{start:%a} {start.day} {start:%b %Y} {row['start']}-{row['end']}" if start else "no period",
        row["room"],
        row.get("seat") and f"seat {row['seat']}{place}",
        row.get("alternative") and "alternative sitting",
    )
    return ", ".join(filter(None, parts))


def begun(sittings, duties, now):
    return (
        {pair: in_words(row) for pair, row in sittings.items() if (start_of(row) or now) < now},
        {duty for duty, row in duties.items() if start_of(row) < now},
    )


class Season(RuleBasedStateMachine):
    """One workbook, and what its exports said when it was last published and after the last step."""

    def __init__(self, folder):
        super().__init__()
        self.folder, self.book = folder, folder / "book.xlsx"
        self.enrolled, self.starts, self.now = ENROLLED, list(STARTS), None
        self.appointed = set()

    def exported(self, audience):
        examtable.export(self.result, audience, path := self.folder / f"for-{audience}.csv")
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def read(self):
        self.result = examtable.check(examtable.read_term(self.book))
        self.is_valid, rows = self.result.valid, self.exported("students")
        self.sittings = {(row["student"], row["exam"]): row for row in rows}
        assert sorted((row["student"], row["exam"]) for row in rows) == sorted(self.enrolled)
        self.duties = {(row["name"], in_words(row)): row for row in self.exported("invigilators")}

    def check_the_list_of_changes(self, is_saved=True):
        self.read()
        if is_saved:
            self.told, self.saved_duties = self.sittings, self.duties
        (sittings, duties), rows = self.published, self.exported("changes")
        expected = [
            (*pair, kind, in_words(sittings.get(pair)), in_words(self.sittings.get(pair)))
            for pair in sittings.keys() | self.sittings.keys()
            if (kind := kind_of_change(sittings.get(pair), self.sittings.get(pair)))
        ]
        columns = "student", "exam", "change", "before", "after"
        listed = [tuple(row[name] for name in columns) for row in rows if row["student"]]
        assert sorted(listed) == sorted(expected)
        for side, own, other in (("before", duties, self.duties), ("after", self.duties, duties)):
            listed = [(row["invigilator"], row[side]) for row in rows if row.get("invigilator") and row[side]]
            assert sorted(listed) == sorted(own.keys() - other.keys())

    def repair(self, source=None):
        told, duties = self.told, self.saved_duties
        now = ("--now", f"{self.now:%F %R}") if self.now else ()
        outcome = run(
            "solve", source or self.book, "--from", self.book, "-o", self.book, *now, *QUICK, "--json"
        )
        assert outcome.exit_code in (0, 1), outcome.output
        summary = json.loads(outcome.stdout)
        self.check_the_list_of_changes()
        assert self.is_valid == (outcome.exit_code == 0)
        disturbed = {"time": set(), "room": set(), "seat": set()}
        for pair in told.keys() & self.sittings.keys():
            if kind := kind_of_disturbance(told[pair], self.sittings[pair]):
                disturbed[kind].add(pair[0])
        assert {kind: summary[f"students_new_{kind}"] for kind in disturbed} == {
            kind: len(students) for kind, students in disturbed.items()
        }
        assert summary["students_disturbed"] == len(set().union(*disturbed.values()))
        if self.now:
            assert begun(self.sittings, self.duties, self.now) == begun(told, duties, self.now)

    def to_come(self):
        """The exams of which no sitting has begun. The office edits only these."""
        over = begun(self.told, {}, self.now or STARTS[0])[0]
        return sorted({exam for _, exam in self.enrolled} - {exam for _, exam in over})

    def later_starts(self):
        return [start for start in self.starts if start >= (self.now or start)]

    def add_row(self, sheet, **cells):
        book = load_workbook(self.book)
        headers = [cell.value for cell in book[sheet][1]]
        book[sheet].append({headers.index(name) + 1: value for name, value in cells.items()})
        book.save(self.book)

    def after_an_edit(self, then):
        """A repair is measured from the last save, so it counts what was typed since."""
        self.check_the_list_of_changes(is_saved=False)
        if then == "save":
            self.save_and_reopen()
        elif then == "repair":
            self.repair()

    @initialize(timetable=st.sampled_from(TIMETABLES))
    def hand_out(self, timetable):
        term = write_tables(self.folder / "term", TABLES | {"enrollments": as_csv(ENROLLED)})
        write_tables(self.folder, {"given": f"exam,period,room,students\n{timetable}"})
        examtable.save(examtable.check(examtable.read_term(term), self.folder / "given.csv"), self.book)
        examtable.publish(self.book)
        self.read()
        self.told, self.saved_duties = self.published = self.sittings, self.duties

    @rule(random=RANDOM, by_import=st.booleans())
    def add_and_drop(self, random, by_import):
        if not (exams := self.to_come()):
            return
        added = {(random.choice(STUDENTS), random.choice(exams)) for _ in range(random.randrange(4))}
        # Each exam keeps its first student, so that none is taken for another with a new code.
        free = sorted(pair for pair in self.enrolled if pair[1] in exams and pair not in FIRSTS)
        dropped = random.sample(free, min(random.randrange(3), len(free)))
        print(f"{added=} {dropped=}")
        self.enrolled = self.enrolled.difference(dropped) | added
        fresh = write_tables(self.folder, {"fresh": as_csv(self.enrolled)}) / "fresh.csv"
        if not by_import:
            self.repair(fresh)
            return
        before, was_settled = self.sittings, self.is_valid and self.told is self.sittings
        assert run("import", fresh, "--into", self.book).exit_code in (0, 1)
        self.check_the_list_of_changes(is_saved=self.enrolled != before.keys())
        stayed = before.keys() & self.sittings.keys() if was_settled else ()
        assert not [pair for pair in stayed if kind_of_disturbance(before[pair], self.sittings[pair])]

    @rule(random=RANDOM)
    def close_a_room(self, random):
        today = self.now or STARTS[0]
        used = {(row["room"], start_of(row)) for row in self.sittings.values() if row["room"]}
        if days := sorted((room, at.date()) for room, at in used if datetime.combine(at, time()) >= today):
            room, day = random.choice(days)
            print(f"{room} is closed on {day}")
            self.add_row("rules", rule="room closed", applies_to=room, value=str(day))
            self.repair()

    @rule(random=RANDOM, is_replaced=st.booleans())
    def lose_a_day(self, random, is_replaced):
        """The rest of one of the next days is lost, before its first exam or during it."""
        if len(later := self.later_starts()) < 4:
            return
        if self.told is not self.sittings:
            self.save_and_reopen()  # Or else an edit would take effect after its own time.
        first = random.choice(later[:4])
        self.now = max(first - timedelta(hours=4), self.now or datetime.min)
        lost = [start for start in later if start >= first and start.date() == first.date()]
        print(f"{lost} are lost at {self.now}")
        book = load_workbook(self.book)
        headers, *rows = book["periods"].values
        for number, row in reversed([*enumerate(rows, 2)]):
            cells = dict(zip(headers, row, strict=True))
            if datetime.combine(cells["date"], cells["start"]) in lost:
                book["periods"].delete_rows(number)
        book.save(self.book)
        extra = [datetime.combine(self.starts[-1] + timedelta(1), each.time()) for each in lost] * is_replaced
        for start in extra:
            self.add_row("periods", date=start.date(), start=start.time(), minutes=180)
        self.starts = [start for start in self.starts if start not in lost] + extra
        self.repair()

    @rule(random=RANDOM, then=THEN)
    def move_by_hand(self, random, then):
        if (exams := self.to_come()) and (later := self.later_starts()):
            exam, start = random.choice(exams), random.choice(later)
            print(f"{exam} moves to {start}")
            edit_rows(self.book, "timetable", exam, period=self.starts.index(start) + 1)
            self.after_an_edit(then)

    @rule(random=RANDOM, then=THEN)
    def give_an_alternative_sitting(self, random, then):
        exams = self.to_come()
        pairs = sorted(pair for pair in self.enrolled - self.appointed if pair[1] in exams)
        if pairs and (later := self.later_starts()):
            student, exam = pair = random.choice(pairs)
            start = random.choice(later) + timedelta(hours=random.choice((0, 1, 4)))
            cells = {"date": start.date(), "start": start.time(), "room": random.choice(ROOMS)}
            cells = dict([*cells.items()][: random.choice((0, 2, 3))])
            print(f"{pair} gets {cells}")
            self.appointed |= {pair}
            self.add_row("alternatives", student=student, exam=exam, **cells)
            before = self.sittings if self.is_valid and self.told is self.sittings else {}
            self.after_an_edit(then)
            if then != "repair" and self.is_valid:
                assert {each for each in before if kind_of_change(before[each], self.sittings[each])} <= {
                    pair
                }

    @rule()
    def publish(self):
        before = self.sittings, self.duties
        is_new = examtable.publish(self.book, anyway=not self.is_valid).is_new
        self.published = before
        self.check_the_list_of_changes(is_saved=is_new)
        assert (self.sittings, self.duties) == before

    @rule()
    def save_and_reopen(self):
        before = self.sittings, self.duties
        assert run("check", self.book, "-o", self.book).exit_code == (not self.is_valid)
        self.check_the_list_of_changes()
        assert (self.sittings, self.duties) == before

    @rule()
    def repair_with_no_change(self):
        before, was_valid = (self.sittings, self.duties), self.is_valid
        self.repair()
        assert not was_valid or (self.sittings, self.duties) == before


def test_any_season_tells_people_exactly_what_changed(tmp_path):
    folders = (tmp_path / str(number) for number in count())
    run_state_machine_as_test(
        lambda: Season(next(folders)), settings=settings(max_examples=5, stateful_step_count=8)
    )


def test_a_season_with_every_kind_of_change(tmp_path):
    """A few random seasons can miss a kind."""
    season, random = Season(tmp_path), Random(0)
    season.hand_out(timetable=TIMETABLES[1])
    season.add_and_drop(random=random, by_import=True)
    season.close_a_room(random=random)
    season.publish()
    season.give_an_alternative_sitting(random=random, then="save")
    season.lose_a_day(random=random, is_replaced=True)
    season.move_by_hand(random=random, then="leave")
    season.add_and_drop(random=random, by_import=False)
    season.repair_with_no_change()


@pytest.fixture
def book(tmp_path):
    """ART, on Tuesday morning, has s1 to s5 in the Lab, and s6 to s8 in the Annex."""
    tables = {name: TABLES[name] for name in ("exams", "periods", "rooms")}
    term = write_tables(tmp_path / "term", tables | {"enrollments": as_csv(ENROLLED)})
    write_tables(tmp_path, {"given": f"exam,period,room,students\n{TIMETABLES[1]}"})
    examtable.save(examtable.check(examtable.read_term(term), tmp_path / "given.csv"), tmp_path / "book.xlsx")
    examtable.publish(tmp_path / "book.xlsx")
    return tmp_path / "book.xlsx"


def revising(book, late=(), **tables):
    """The arguments that repair a workbook into `new.xlsx`."""
    folder = write_tables(book.parent, tables | {"fresh": as_csv(ENROLLED.union(late))})
    options = [part for name in tables for part in (f"--{name}", folder / f"{name}.csv")]
    return "solve", folder / "fresh.csv", "--from", book, "-o", folder / "new.xlsx", *options, *QUICK


def changed(book):
    assert run(
        "export", book.with_name("new.xlsx"), "--for", "changes", "-o", book.with_name("out.csv")
    ).stdout
    return [(row["student"], row["exam"], row["change"]) for row in read_back(book.with_name("out.csv"))]


def said(outcome):
    return " ".join(outcome.output.split())


def test_a_late_clash_comes_with_the_choice_of_an_alternative_sitting(book):
    late = {("s3", "CHEM")}
    choice = (
        "Instead of moving CHEM, you could give 1 alternative sitting: s3 for CHEM. "
        "That would disturb 0 students, not 5. "
        'To choose it, add the rule "alternative sitting" with the value "clash", and run this again.'
    )
    code, summary = run_json(*revising(book, late))
    assert (code, summary["moved"], summary["students_disturbed"], summary["choice"]) == (0, 1, 5, choice)
    assert choice in said(run(*revising(book, late)))
    code, summary = run_json(*revising(book, late, rules="rule,value\nalternative sitting,clash"))
    assert (code, summary["moved"], summary["students_disturbed"], summary["choice"]) == (0, 0, 0, None)
    assert (summary["alternative_sittings"], changed(book)) == (1, [("s3", "CHEM", "new")])


def test_a_fault_with_no_repair_is_named_and_the_rest_is_left(book):
    outcome = run(*revising(book, {("s3", "CHEM")}), "--now", "2027-05-04 10:00")
    assert outcome.exit_code == 1
    assert "No repair was found. Locks, or exams that are over, may stand in the way." in said(outcome)
    assert "No student has a new time, room or seat." in said(outcome)
    assert changed(book) == [("s3", "CHEM", "new")]


@pytest.mark.parametrize("student", ["s1", "s8"])
def test_an_alternative_sitting_frees_its_students_own_seat(book, student):
    assert run(*revising(book, alternatives=f"student,exam\n{student},ART")).exit_code == 0
    assert changed(book) == [(student, "ART", "time")]


@pytest.mark.parametrize(
    ("start", "now", "given"),
    [
        ("", "2027-05-05 12:00", "2027-05-06 09:00"),
        ("", "2027-05-06 12:00", "2027-05-06 14:00"),
        ("17:00", "2027-05-06 18:00", "2027-05-07 17:00"),
    ],
)
def test_a_new_alternative_sitting_is_not_put_before_now(book, start, now, given):
    """BIO is on Wednesday afternoon, so the later two are for a student who has missed it."""
    outcome = run(*revising(book, alternatives=f"student,exam,start\ns9,BIO,{start}"), "--now", now)
    assert (outcome.exit_code, changed(book)) == (0, [("s9", "BIO", "time")])
    (row,) = (each for each in sheet_rows(book.with_name("new.xlsx"), "seats") if each["student"] == "s9")
    assert f"{row['date']:%F} {row['start']:%R}" == given
