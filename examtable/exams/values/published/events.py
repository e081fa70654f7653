"""The calendar events of an issue, so that a later one can cancel those that it no longer has."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from examtable.exams.values.issue import Event, Issue
from solvers.timetabling.term import Exam, Term

CALENDARS = ("students", "invigilators", "rooms", "public", "departments", "instructors")
"""The audiences that have events of their own."""


def after(earlier: Issue, now: Issue) -> Issue:
    """`now`, with all that it must cancel. Someone may never have imported the issues in between."""
    live = {event.known_by for event in events_of(now, CALENDARS)}
    known = {each.known_by: each for each in (*earlier.cancelled, *events_of(earlier, CALENDARS))}
    return replace(now, cancelled=[event for name, event in known.items() if name not in live])


def events_of(issue: Issue, audiences: Sequence[str]) -> Iterator[Event]:
    titles = {code: f"{code} {exam.title}".strip() for code, exam in issue.exams.items()}
    for (student, code), (slot, _) in issue.sittings.items() if "students" in audiences else ():
        if slot.start:
            yield Event("students", student, slot.event, "", titles[code], slot.start, slot.end)
    for duty in issue.duties or () if "invigilators" in audiences else ():
        if duty.start:
            yield Event(
                "invigilators", duty.person, duty.id, "", f"Invigilation: {duty.exams}", duty.start, duty.end
            )
    if set(audiences) - {"students", "invigilators"}:
        yield from (each for each in _of_sessions(issue, titles) if each.audience in audiences)


def _of_sessions(issue: Issue, titles: dict[str, str]) -> Iterator[Event]:
    """Of rooms and of the lists of exams. Their parts are those that the handouts give them."""
    sessions, owners = issue.public_sessions(), _owners(issue)
    slots = {(code, slot) for (_, code), (slot, _) in issue.sittings.items() if slot.start}
    for code, slot in sorted(
        slots, key=lambda each: (-each[1].end, each)
    ):  # The usual end comes last, and stays.
        if slot.is_alternative:
            part, listed = f"at {slot.start}", []
        else:
            nth = [*sessions[code]].index((slot.period, slot.start)) + 1
            part, listed = str(nth) * (nth > 1), owners[code]
        for audience, owner in (*listed, *[("rooms", slot.room)] * bool(slot.room)):
            yield Event(audience, owner, issue.exams[code].identity, part, titles[code], slot.start, slot.end)


def _owners(issue: Issue) -> dict[str, list[tuple[str, str]]]:
    """For each exam, the audience and owner of every list that has it."""
    owners = {}
    for code, exam in issue.exams.items():
        instructors = Term((), (), (Exam(code, instructor=exam.instructor),), (), ()).instructors
        owners[code] = [("public", ""), ("departments", exam.department or "(no department)")]
        owners[code] += (("instructors", name) for name in instructors or ["(no instructor)"])
    return owners
