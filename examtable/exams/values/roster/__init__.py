"""A timetable's roster of invigilators: how it is drawn up, kept, checked and shown."""

from examtable.exams.values.roster.drawing import roster_of
from examtable.exams.values.roster.value import Duty, Roster

__all__ = ["Duty", "Roster", "roster_of"]
