"""What a late change did to students, and how that is said."""

from collections.abc import Mapping
from dataclasses import dataclass

from solvers.common.words import count
from solvers.timetabling.late_change.disturbance import Disturbance
from solvers.timetabling.seats import Earlier

DISTURBED = {
    "students_disturbed": "Disturbed in any way",
    "students_new_time": "With a new time for an exam",
    "students_new_room": "With a new room, at the same time",
    "students_new_seat": "With a new seat, in the same room",
}
"""The keys of `disturbed_figures`, each with its label in the summary sheet."""


@dataclass(frozen=True)
class LateChange:
    """What a timetable that amends an earlier one is measured against, and what the search found out."""

    told: Earlier
    is_least: bool = False
    """Whether it is proved that no valid timetable disturbs fewer students."""
    choice: str | None = None
    """A sentence on how alternative sittings would disturb fewer than moving an exam does."""
    ran_out: bool = False
    """Whether the search used up its time."""
    is_edited: bool = False
    """Whether the search began from edits by hand. What it proved is then not about `told`."""

    @property
    def unrepaired(self) -> str:
        """Why a fault is left, where it is not proved that it must be."""
        if self.ran_out:
            return "Time ran out, so this is left unrepaired. A longer time limit may repair it."
        return "No repair was found. Locks, or exams that are over, may stand in the way."


def disturbed_figures(found: Disturbance) -> dict[str, int]:
    """A student with several changed sittings can be in more than one of the last three."""
    return dict(zip(DISTURBED, map(len, (found.everyone, *found)), strict=True))


def disturbed_in_words(figures: Mapping[str, int], is_least: bool | None = None) -> str:
    """`is_least` is None where nothing was searched for, or the timetable is not valid."""
    everyone, time, room, seat = (figures[name] for name in DISTURBED)
    if not everyone:
        return "No student has a new time, room or seat."
    proof = {
        True: " It is proved that no valid timetable disturbs fewer.",
        False: " It is not proved that this is the fewest.",
        None: "",
    }
    who = f"{count(everyone, 'student')} {'is' if everyone == 1 else 'are'}"
    how = f"{time:,} with a new time, {room:,} with a new room and {seat:,} with a new seat"
    return f"{who} disturbed: {how}.{proof[is_least]}"
