"""Terms and timetables, in a registrar's words."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import examtable
from examtable.cli.outcome import say, say_list
from examtable.cli.summaries import counted, say_tables, say_written

_HARDSHIPS = {
    "students_with_a_clash": "a clash",
    "students_three_in_24h": "three exams in 24 hours",
    "students_back_to_back": "two exams back to back",
    "students_two_in_a_day": "two exams in a day",
}

_MOST_CODES = 12
"""The most exams that one sentence names."""
_TIDY = {"student": "student", "exam": "exam"}
"""Enrollments with exactly these headers need no remark on how they were read."""


def say_term(term: examtable.Term, err: bool = False, layout: bool = True) -> None:
    facts = term.to_dict()
    say(f"Read {counted(facts, 'students', 'exams', 'enrollments')}.", err=err)
    if (read := facts["tables"]["enrollments"])["layout"] and read["columns"] != _TIDY and layout:
        columns = "".join(f'; {name} from "{header}"' for name, header in read["columns"].items())
        say(f"Layout: {read['layout_in_words']}{columns}.", err=err)
    days = f", {facts['first_day']} to {facts['last_day']}" if facts["first_day"] else " with no dates"
    periods = (
        counted(facts, "periods") + days
        if facts["periods"]
        else "No periods given: the fewest that work are used"
    )
    rooms = counted(facts, "rooms", "seats") if facts["rooms"] else "No rooms given: times only"
    extras = [
        f" {counted(facts, name).replace('_', ' ')}." for name in ("rules", "locked_exams") if facts[name]
    ]
    say(f"{periods}. {rooms}.{''.join(extras)}", err=err)
    for warning in term.warnings:
        say(warning, indent="Note: ", err=err, fg="yellow")


def say_reading(term: examtable.Term) -> None:
    say_tables(facts := term.to_dict())
    say_term(term, layout=False)
    say(
        f"The exams are {', '.join(term.exams[:_MOST_CODES])}{' and more' * (len(term.exams) > _MOST_CODES)}."
    )
    largest = facts["largest_exam"]
    say(
        f"The largest exam is {largest['exam']}, with {counted(largest, 'students')}. "
        f"The busiest student sits {facts['most_exams_for_a_student']}."
    )


def say_result(result: examtable.Result, output: Path | None, interrupted: bool) -> None:
    figures, facts = result.to_dict(), result.term.to_dict()
    say()
    if interrupted:
        say("Stopped early. This is the best timetable so far.", fg="yellow")
    say(result.verdict, bold=True, fg="green" if result.valid else "red")
    say()
    for name, words in list(_HARDSHIPS.items())[: None if facts["first_day"] else 1]:
        students = figures[name]
        say(f"{'student has' if students == 1 else 'students have'} {words}", indent=f"{students:>9,} ")
    if facts["rooms"]:
        split = figures["split_exams"]
        say(f"{'exam is' if split == 1 else 'exams are'} split over several rooms", indent=f"{split:>9,} ")
    _say_sittings(figures)
    used, bound = figures["periods_used"], figures["period_bound"]
    of_how_many = f"of {facts['periods']} periods used"
    if bound is not None:
        fewest = used == bound and result.valid
        of_how_many = "periods, " + (
            "proved to be the fewest possible" if fewest else f"and no timetable can have under {bound}"
        )
    say(of_how_many, indent=f"{used:>9,} ")
    say()
    if result.explanations:
        say_list(result.explanations, 10, "the workbook and --json list them.")
        say()
    if result.remarks:
        say("Wishes that were not met:")
        say_list(result.remarks, 5, "--json lists them.")
        say()
    if result.changes is not None:
        say(result.disturbance or "", bold=True)
        say_changes(result.changes, "the workbook's changes sheet lists them.", figures)
        if result.choice:
            say(result.choice, fg="yellow")
        say()
    _say_roster(figures["roster"])
    say(f"Cost {result.cost:,.2f} (lower is kinder).".replace(".00 ", " "))
    if result.verified and result.gap is not None:
        say(f"It is proved that none costs under {result.cost_bound:,.2f}, a gap of {result.gap:.1%}.")
    say_written(output)


def _say_roster(roster: dict[str, Any] | None) -> None:
    if roster is None:
        return
    if roster["invigilators"]:
        changed = f" {roster['duties_changed']:,} changed." if roster["duties_changed"] else ""
        covered = roster["needed"] - roster["short"]
        say(f"Invigilators' duties: {covered:,} of {roster['needed']:,} covered.{changed}")
    say_list([f"{each['problem']} {each['remedy']}" for each in roster["faults"]], 5, "--json lists them.")
    for note in roster["notes"]:
        say(note, indent="Note: ", fg="yellow")
    say()


def _say_sittings(figures: dict[str, Any]) -> None:
    """Nothing is said of a timetable in which everyone sits each exam together."""
    if alternatives := figures["alternative_sittings"]:
        supervised = figures["students_supervised"]
        say(f"alternative sitting{'s' * (alternatives != 1)}", indent=f"{alternatives:>9,} ")
        who = "student" if supervised == 1 else "students"
        say(f"{who} must be supervised between sittings", indent=f"{supervised:>9,} ")
    if several := figures["exams_with_several_sittings"]:
        codes = ", ".join(several[:_MOST_CODES]) + " and more" * (len(several) > _MOST_CODES)
        what = "exam has" if len(several) == 1 else "exams have"
        say(f"{what} several sittings: {codes}", indent=f"{len(several):>9,} ")


def say_changes(changes: Sequence[examtable.Change], where_the_rest_is: str, figures: dict[str, Any]) -> None:
    moved, rooms = (sum(change.kind == kind for change in changes) for kind in ("time", "rooms"))
    counts = f"{counted({'exams': moved}, 'exams')} moved in time, and {rooms:,} changed rooms only."
    nothing = "No exam has a new time or room." if figures["students_disturbed"] else "Nothing changed."
    say(counts if changes else nothing)
    say_list([str(change) for change in changes], 15, where_the_rest_is)
