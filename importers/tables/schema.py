"""The tables that examtable knows, and the headers that people give their columns."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from importers.grids import Cell
from importers.tables import values
from importers.tables.calendar import date_reader, read_date, read_time
from importers.vocabulary import Role

Reader: TypeAlias = Callable[[Cell], Cell]


def squeeze(header: str) -> str:
    """A header without case, accents, spaces or punctuation."""
    spelled = (
        header.replace("\N{LATIN SMALL LETTER DOTLESS I}", "i")
        .casefold()
        .replace("#", "no")
        .replace("enrolm", "enrollm")
    )
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", spelled))


@dataclass(frozen=True)
class Column:
    name: str
    synonyms: str = ""
    """Other headers, separated by commas. Where a table has several, the first listed here wins."""
    read: Reader = values.text
    required: bool = False
    roles: tuple[Role, ...] = ()
    """Failing its synonyms, a header with one of these meanings, in any language."""
    by_header: Callable[[str], Reader] | None = None
    """In place of `read`, where the header may name a unit."""
    since: int = 1
    """The first format of workbook that has it. In an older one, such a column is the user's own."""

    @cached_property
    def headers(self) -> list[str]:
        listed = [squeeze(header) for header in self.synonyms.split(",") if header]
        return listed if squeeze(self.name) in listed else [squeeze(self.name), *listed]

    def reader(self, header: str, cells: Iterable[Cell]) -> Reader:
        """How to read the cells under a header."""
        if self.by_header:
            return self.by_header(header)
        if self.read is read_date:
            return date_reader(cells)
        if self.read is values.minutes and re.search(
            r"\b(hours?|hrs?|h)\b", header.lower().replace("_", " ")
        ):
            return values.hours
        if self.read is values.minutes and "min" not in header.lower() and values.are_hours(cells):
            return values.hours
        return self.read


@dataclass(frozen=True)
class Schema:
    name: str
    synonyms: str
    """Other names for its file or sheet."""
    columns: tuple[Column, ...]
    since: int = 1
    """The first format of workbook that has it. In an older one, such a sheet is the user's own."""

    def is_named(self, name: str) -> bool:
        return squeeze(name) in map(squeeze, [self.name, *filter(None, self.synonyms.split(","))])


def _required(name: str, synonyms: str, read: Reader = values.identifier, *roles: Role) -> Column:
    return Column(name, synonyms, read, required=True, roles=roles)


_STUDENT = _required(
    "student",
    "student id, student number, student no, student code, student ref, candidate number, candidate no,"
    "candidate id, matric number, matric no, matriculation number, registration number, reg no, roll number,"
    "roll no, emplid, sis user id, sid, student, candidate, id, student email, email, student name",
    values.identifier,
    Role.STUDENT,
)
_EXAM = _required(
    "exam",
    "exam code, exam id, exam, course code, module code, paper code, unit code, course id, module id,"
    "subject code, code, course, module, paper, unit, subject, class, exam name, course name, module name",
    values.identifier,
    Role.EXAM,
)
_MINUTES = Column(
    "minutes",
    "duration, length, mins, duration minutes, duration mins, duration min, length minutes, exam length,"
    "exam duration, hours, duration hours",
    values.minutes,
    roles=(Role.MINUTES,),
)
_PERIOD = Column("period", "period number, period no, period id, slot, timeslot", values.text)
_DATE = Column(
    "date", "exam date, datum, fecha, data, tarih, 日期, 日付, 날짜, дата, day, tag, jour, dia", read_date
)
_START = Column(
    "start",
    "start time, starts, time, begin, begins, from, exam time, beginn, von, début, inicio, "
    "início, inizio, başlangiç, 开始时间, 開始, начало, uhrzeit, heure, hora, ora, saat, 时间, время",
    read_time,
)
_PENALTY = Column("penalty", "cost", values.number)
_UNAVAILABLE = "not available, unavailable times"
_ROOM_HEADERS = (
    "room name, venue name, room id, room code, room number, room no, venue, hall, location, "
    "classroom, raum, saal, hörsaal, salle, aula, sala, salón, salon, derslik, zaal, 教室, 考场, "
    "강의실, аудитория"
)

ENROLLMENTS = Schema("enrollments", "enrollment, enrolements, registrations, sittings", (_STUDENT, _EXAM))
EXAMS = Schema(
    "exams",
    "exam, courses, modules, papers",
    (
        _EXAM,
        Column(
            "title",
            "exam title, course title, module title, name, exam name, course name, module name",
            roles=(Role.TITLE, Role.STUDENT_NAME),
        ),
        _MINUTES,
        Column("department", "dept, school, faculty", roles=(Role.DEPARTMENT,)),
        Column("instructor", "lecturer, teacher, examiner, professor", roles=(Role.INSTRUCTOR,)),
        Column("needs", "requirements"),
        Column("keep", "", values.yes_or_no),
        Column("mode", "exam mode, delivery, delivery mode", values.mode, since=2),
        Column(
            "window",
            "exam window, open for, window hours, window minutes, window days",
            by_header=values.window_reader,
            since=2,
        ),
        Column("sittings", "max sittings, number of sittings", values.whole_number, since=2),
        Column("fixed", "fixed time, fixed date, fixed start", since=2),
        Column("cross_listed", "cross listed with, cross listing, cross list, same exam as", since=2),
    ),
)
PERIODS = Schema(
    "periods",
    "period, slots, timeslots, sessions",
    (
        _PERIOD,
        _DATE,
        _START,
        _MINUTES,
        Column(
            "end",
            "end time, ends, finish, finish time, to, ende, bis, fin, fim, fine, bitiş, 结束时间, "
            "終了, конец",
            read_time,
        ),
        _PENALTY,
        Column("name", "period name, session name, slot name", since=2),
    ),
)
ROOMS = Schema(
    "rooms",
    "room, venues, halls",
    (
        _required("room", _ROOM_HEADERS + ", name, code, id"),
        _required(
            "seats",
            "exam seats, exam capacity, exam seating, seats, capacity, seating capacity, room capacity,"
            "seating, number of seats, size, places, plätze, sitzplätze, kapazität, capacité, "
            "capacidad, plazas, capacidade, lugares, posti, capienza, kapasite, 座位数, 容量, 定員, "
            "вместимость",
            values.whole_number,
        ),
        Column("building", "block, gebäude, bâtiment, edificio, prédio, bina, 教学楼, корпус"),
        Column("features", "equipment, facilities"),
        _PENALTY,
        Column("site", "campus, exam site", since=2),
        Column("unavailable", f"{_UNAVAILABLE}, closed", since=2),
        Column("reserved", "reserved for arrangements, arrangements only", values.yes_or_no, since=2),
        Column("rows", "seat rows, number of rows", values.whole_number, since=2),
        Column(
            "columns", "cols, seat columns, seats per row, number of columns", values.whole_number, since=2
        ),
        Column(
            "invigilators", "fewest invigilators, min invigilators, proctors", values.whole_number, since=2
        ),
    ),
)
STUDENTS = Schema(
    "students",
    "student, candidates, arrangements, accommodations",
    (
        _STUDENT,
        Column("name", "student name, full name"),
        Column("extra_time", "additional time, extended time, time extension"),
        Column("own_room", "separate room, private room, individual room, alone", values.yes_or_no),
        Column("unavailable", f"{_UNAVAILABLE}, away"),
        Column("max_per_day", "max exams per day, exams per day, daily limit", values.whole_number),
        Column("rest_breaks", "rest break, breaks, supervised rest breaks, rest time", since=2),
        Column(
            "max_in_room", "max students in room, max room size, most in room", values.whole_number, since=2
        ),
        Column("needs", "room needs, room features, room requirements", since=2),
        Column("site", "exam site, exam campus", since=2),
        Column("group", "groups, student group", since=2),
        Column("email", "email address, student email, student email address, mail", since=2),
    ),
)
RULES = Schema(
    "rules",
    "rule, constraints",
    (
        _required("rule", "constraint, type, kind", values.text),
        Column("applies_to", "exams, exam, for, subject"),
        Column("value", "values, times, argument"),
        Column("weight", "cost, penalty", lambda cell: cell),
    ),
)
INVIGILATORS = Schema(
    "invigilators",
    "invigilator, proctors",
    (
        _required("name", "invigilator, proctor, full name, staff, person"),
        Column("department", "dept, school, faculty", roles=(Role.DEPARTMENT,)),
        Column("unavailable", f"{_UNAVAILABLE}, away"),
        Column("max_duties", "maximum duties, duties, max", values.whole_number),
        Column("available", "available times, availability", since=2),
        Column("site", "campus, exam site", since=2),
        Column("role", since=2),
        Column("student", "student id, student number", values.identifier, since=2),
    ),
)
ALTERNATIVES = Schema(
    "alternatives",
    "alternative, alternative sittings, alternate sittings",
    (_STUDENT, _EXAM, _DATE, _START, Column("room", _ROOM_HEADERS), Column("reason", "why, grounds")),
    since=2,
)
TIMETABLE = Schema(
    "timetable",
    "schedule",
    (
        _EXAM,
        _PERIOD,
        _DATE,
        _START,
        Column("room", _ROOM_HEADERS),
        Column("students", "seated, candidates, seats", values.whole_number),
        Column("sitting", "", values.whole_number, since=2),
        Column("own room", "", values.yes_or_no),
        Column("apart", "", values.yes_or_no, since=2),
        Column("end_date", since=2),
        Column("locked", "lock, fixed, pinned", values.lock),
        Column("saved period", "", values.whole_number),
        Column("period name", since=2),
        Column("identity", since=2),
    ),
)

TERM_TABLES = (ENROLLMENTS, EXAMS, PERIODS, ROOMS, STUDENTS, RULES, INVIGILATORS, ALTERNATIVES)
