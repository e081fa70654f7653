"""What a workbook keeps from one save to the next besides its tables: seats, the roster, and settings."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace

from importers.errors import InputError, Place, quoted
from importers.grids import Grid
from importers.saved_workbook import ABOUT_SHEET, with_continuations
from importers.tables.schema import ENROLLMENTS
from importers.tables.values import key, text
from importers.term.lineage import Enrollment
from importers.term.periods import read_weekend
from importers.term.published import SavedIssue, read_issues
from importers.term.record import Record, read_record
from importers.term.roster_sheet import KeptRoster
from importers.term.seats import is_seats_sheet, read_seats, seated_classes
from solvers.timetabling.roster.model import OwnDepartment
from solvers.timetabling.seats import Earlier
from solvers.timetabling.term import Term

SEATS_SHEET = "seats"
"""The sheet that records each student's sittings, so that they stay the same from one export to the next."""

# The labels of the settings in the about sheet.
ORDER = "seats in order of"
"""Whether students are seated by id or by name."""
ZONE = "time zone"
"""The time zone of calendar files."""
RATIO = "students per invigilator"
"""How many students one invigilator looks after."""
FEWEST = "fewest invigilators in a room"
"""Unless the room's own `invigilators` cell says otherwise."""
CHIEF_FROM = "students who need a chief"
"""A room with so many students needs a chief, if any invigilator has that role."""
OWN_DEPARTMENT = "own department"
"""Whether invigilators watch their own department's exams."""
CALENDAR = "calendar id"
"""What tells this term's calendar events from those of any other."""
WEEKEND = "weekend"
"""The days that a range of dates leaves out, and that what-if does not add.

A blank is Saturday and Sunday.
"""
READING = "enrollments read with"
"""The options that overruled how the export was read, as on the command line. The next term uses them."""
USUAL_SETTINGS = {
    ORDER: "id",
    ZONE: "",
    RATIO: "50",
    FEWEST: "1",
    CHIEF_FROM: "100",
    OWN_DEPARTMENT: "prefer",
    CALENDAR: "",
    WEEKEND: "",
    READING: "",
}


@dataclass(frozen=True)
class Kept:
    seats: Grid | None = None
    settings: dict[str, str] = field(default_factory=lambda: dict(USUAL_SETTINGS))
    roster: KeptRoster = field(default_factory=KeptRoster, kw_only=True)
    published: tuple[SavedIssue, ...] = field(default=(), kw_only=True)
    enrollments: Grid | None = None
    """Who sat what, where there is no seats sheet to say so."""
    record: Record | None = None
    """How the workbook was saved. Format 1 has none."""
    retyped: Set[str] = frozenset()
    """The keys of the exams whose rows in the seats sheet have been edited."""

    @property
    def has_seats(self) -> bool:
        """Whether the seats sheet has examtable's header. The user may have their own of that name."""
        return self.seats is not None and is_seats_sheet(self.seats)

    def with_outdated_roster(self) -> "Kept":
        """For a timetable that is solved afresh."""
        return replace(self, roster=replace(self.roster, is_outdated=True))

    def with_past(self, now: int | None) -> "Kept":
        """For a late change that leaves the duties before this minute as they are."""
        return replace(self, roster=replace(self.roster, now=now or 0))

    def with_weekend(self, weekend: str | None) -> "Kept":
        """None or a blank leaves it as it is."""
        return self.with_setting(WEEKEND, weekend or "")

    def with_setting(self, label: str, value: str) -> "Kept":
        """A blank leaves it as it is."""
        return replace(self, settings={**self.settings, label: value}) if value else self

    def classes(self) -> dict[Enrollment, str]:
        """The enrollments at the last save, each with the name of any room. Empty if they are not known."""
        seated = seated_classes(self.seats) if self.seats and self.has_seats else {}
        return seated or (seated_classes(self.enrollments) if self.enrollments else {})

    def with_sittings_of(self, other: "Kept") -> "Kept":
        return replace(
            self, seats=other.seats, enrollments=other.enrollments, record=other.record, retyped=other.retyped
        )

    def earlier_seats(self, term: Term) -> Earlier:
        """What each student was told of each exam that they still sit."""
        return read_seats(self.seats, term) if self.seats and self.has_seats else {}


def read_kept(grids: Sequence[Grid]) -> Kept:
    seats, settings = None, dict(USUAL_SETTINGS)
    for grid in grids:
        name = (grid.place.sheet or "").casefold()
        if name == SEATS_SHEET:
            seats = with_continuations(grid, grids)
        for number, row in enumerate(grid.rows if name == ABOUT_SHEET else (), 1):
            if len(row) > 1 and (label := text(row[0])) in settings and text(row[1]):
                settings[label] = checked_setting(label, text(row[1]), grid.place.at(number))
    kept = Kept(seats, settings, published=read_issues(grids), record=read_record(grids))
    for grid in (each for each in grids if each.place.sheet == ENROLLMENTS.name and not kept.has_seats):
        if list(grid.first_row[:2]) == ["student", "exam"]:
            kept = replace(kept, enrollments=with_continuations(grid, grids))
    return kept


def checked_setting(label: str, value: str, place: Place | str) -> str:
    if label == ORDER and key(value) not in ("id", "name"):
        raise InputError(place, f"{quoted(value)} is not an order of seats.", "Write id or name.")
    if label in (RATIO, FEWEST, CHIEF_FROM) and not (value.isdecimal() and len(value) < 7 and int(value)):
        problem = f"{quoted(value)} is not a number of {'invigilators' if label == FEWEST else 'students'}."
        raise InputError(place, problem, "Give a whole number from 1.")
    if label == OWN_DEPARTMENT and key(value) not in list(OwnDepartment):
        problem = f"{quoted(value)} does not say whether invigilators watch their own department's exams."
        raise InputError(place, problem, "Write prefer, avoid, never or ignore.")
    if label == WEEKEND:
        read_weekend(value, place)
    return key(value) if label in (ORDER, OWN_DEPARTMENT) else value
