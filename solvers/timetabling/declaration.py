"""How a rule is declared: its name, its help, what is written in its row, and what it looks at.

The rules table's reader, the review's form and the previews of edits all work from these declarations.
"""

from dataclasses import dataclass
from enum import Enum, auto


class Scope(Enum):
    """What decides whether a rule is broken. A preview of a move checks just that much of the timetable."""

    EXAM = auto()
    """One exam's own time and rooms."""
    LISTED_EXAMS = auto()
    """The exams that the rule lists, together."""
    INSTRUCTOR = auto()
    """The exams of one instructor."""
    ROOM = auto()
    """The exams that are in one room at about the same time."""
    TIME = auto()
    """All the exams that are held at about the same time, wherever they are."""
    STUDENT_PAIR = auto()
    """The times of two exams of one student. Such a rule is a `PairRule`."""
    STUDENT_RUN = auto()
    """The times of all the exams of one student. Such a rule is an `AtMost`."""
    STUDENT = auto()
    """The times and the rooms of all the exams of one student."""


class Entry(Enum):
    """What is written in the `applies_to` or `value` cell of a rule's row.

    Each member's value is the hint that the review shows in the empty cell. Its docstring names the fields of
    the rule that it fills. `importers/term/rule_entries.py` has the reader of each.
    """

    BLANK = "leave this blank"
    UNUSED = "not needed"
    """Whatever is written there, such as "yes", is passed over."""
    EXAMS = "exams, as in MATH101; PHYS101"
    """`exams`."""
    EXAMS_OR_ALL = "exams, or blank for all"
    """`exams`."""
    EXAMS_OR_LARGEST = "exams, or: largest 50"
    """`exams`."""
    SEVERAL_EXAMS = "two or more exams, as in MATH101; PHYS101"
    """`exams`."""
    EXAMS_IN_ORDER = "exams in order, with ; between"
    """`exams`."""
    INSTRUCTORS = "instructors, with ; between"
    """`exams`: all that they teach."""
    ROOMS = "rooms, with ; between"
    """`rooms`."""
    ROOMS_OR_ALL = "rooms, or blank for all"
    """`rooms`."""
    SITES = "sites, or blank for every two"
    """`sites`: two or more."""
    SITES_OR_ANYWHERE = "sites, or blank for everywhere"
    """`sites`, which is None for a blank."""
    STUDENTS_OR_ALL = "students or groups, or blank for everyone"
    """`students`, which is None for a blank, and `whom`."""
    TIMES = "times, as in Friday pm; 3..6"
    """`periods`: those that start at these times."""
    HOURS = "times, as in Friday 12:00-14:00; 2027-05-03"
    """`hours`: these stretches of the clock."""
    LAST_EARLY_TIME = "the last time that is early"
    """`last`."""
    EARLIER_TERM = "the earlier term's workbook, as in spring.xlsx"
    """`last`, and `exams`: those under `applies_to` that were late then."""
    NUMBER = "a number"
    """`limit`, which is 1 or more."""
    MINUTES = "as in 30 min"
    """`minutes`."""
    LIMIT_IN_SPAN = "as in 2 in 24 hours, 3 in 5 days, or 2 within 24 hours"
    """`limit`, `span`, `unit` and `to_last_end`."""
    SHARE_OR_NUMBER = "as in 10%, or a number"
    """`percent` or `seats`."""
    REMEDIES = "any of: clash; unavailable; at most. Blank for all three"
    """`remedies`."""
    DISTANCES = "as in 2 days, or blank"
    """`steps` and `unit`."""
    NOT_BACK_TO_BACK = "blank, or: not back to back"
    """`apart_only`."""


@dataclass(frozen=True)
class Declaration:
    """All that is said of a rule, other than what breaks it."""

    name: str
    """As it is written in the rules table."""
    help: str
    """One sentence for a registrar, which says what holds if the rule is kept."""
    scope: Scope
    applies_to: Entry = Entry.BLANK
    value: Entry = Entry.BLANK
    needs_rooms: bool = False
    """In a term with no rooms, a row of this rule is left out, with a note."""
    needs_dates: bool = False
    """Likewise in a term whose periods have no dates."""
    blank_weight: float | None = None
    """What a blank weight means, for a rule that cannot be hard."""
    is_written: bool = True
    """Whether users write it in the rules table. Otherwise it comes from another table, or from a search."""
