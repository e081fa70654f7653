"""Draws up a timetable's roster, or takes the saved one.

A saved roster is taken just as it is typed, faults and all, while nothing that it depends on has changed and
no name is blank. Otherwise it is repaired, with as few changes as can be.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from examtable.exams.values.roster import faults
from examtable.exams.values.roster.earlier import Earlier
from examtable.exams.values.roster.ids import ids_of, with_rows
from examtable.exams.values.roster.staffing import digest, staffing_of
from examtable.exams.values.roster.value import Duty, Fault, Roster
from examtable.exams.values.seating import settings_of
from examtable.exams.values.term import LoadedTerm
from importers.errors import InputError, did_you_mean
from importers.tables.values import key
from importers.term.kept import CALENDAR
from importers.term.roster_sheet import Entry, read_entries
from solvers.timetabling.roster.check import personal_findings
from solvers.timetabling.roster.model import MOVED, UNCHANGED, Assignment, Invigilator, Staffing
from solvers.timetabling.seats import Sitting
from solvers.timetabling.term import Term
from solvers.timetabling.words import at_minute

_FURTHEST_POSTS = 3
"""A duty whose room is given up may follow its exams to one of so many posts."""


def roster_of(term: LoadedTerm, seats: Sequence[Sitting]) -> Roster:
    """An error in the invigilators table is a fault of the roster, so that it costs nobody their
    timetable.
    """
    notes: list[str] = []
    try:
        staffing = staffing_of(term, seats, notes)
    except InputError as error:
        fault = Fault(
            "input", "", "", "", f"There is no roster. {error.place}: {error.problem}", error.remedy
        )
        return Roster(Staffing((), ()), faults=(fault,), error=error)
    if not staffing.people:
        return Roster(staffing)
    entries, made_for = _saved_entries(term, notes), digest(staffing)
    if {each.made_for for each in entries} - {""} == {made_for} and all(each.name for each in entries):
        roster = _as_typed(term, staffing, entries, notes)
    else:
        roster = _repaired(term, staffing, entries, notes)
    return replace(roster, notes=tuple(dict.fromkeys(notes)), made_for=made_for)


def _saved_entries(term: LoadedTerm, notes: list[str]) -> list[Entry]:
    kept = term.kept.roster
    if kept.format_1 is not None and not kept.is_outdated:
        from examtable.exams.values.roster.from_format_1 import handed_out  # CP-SAT is slow to import.

        return handed_out(kept.format_1, term)
    return read_entries(kept.sheet, term.problem, notes) if kept.sheet else []


def _as_typed(term: LoadedTerm, listed: Staffing, entries: list[Entry], notes: list[str]) -> Roster:
    """Someone who is not listed keeps their duty, with a fault."""
    names = {key(person.name): person.name for person in listed.people}
    strangers = {key(each.name): Invigilator(each.name) for each in entries if key(each.name) not in names}
    staffing = replace(listed, people=(*listed.people, *strangers.values()))
    earlier, problem = Earlier(staffing, entries), term.problem
    held = earlier.in_place()
    notes += (_left_out(problem, entry, "no exam is held there then") for _, entry in earlier.displaced())
    notes += _retyped_ends(problem, staffing, held)
    remedy, there = "", Counter(each.post for each in held)
    if (
        covered := sum(min(post.needed, there[at]) for at, post in enumerate(staffing.posts))
    ) < listed.needed:
        remedy = _shortage_remedy(listed, held, covered)
    roster = _roster(term, staffing, list(held), held, remedy)
    unlisted = [
        Fault(
            "not listed",
            duty.person,
            duty.room,
            at_minute(problem, duty.start),
            f"{duty.person} has a duty {faults.place_words(problem, duty.room, duty.start)}, "
            "but is not listed.",
            did_you_mean(duty.person, names.values())
            + "Correct the name, or add it to the invigilators sheet.",
        )
        for duty in roster.duties
        if key(duty.person) in strangers
    ]
    return replace(roster, staffing=listed, faults=(*unlisted, *roster.faults), changed=0)


def _retyped_ends(term: Term, staffing: Staffing, held: Mapping[Assignment, Entry]) -> Iterator[str]:
    for (_, at), entry in held.items():
        post = staffing.posts[at]
        if entry.label == post.label and (entry.start, entry.end or post.end) != (post.start, post.end):
            yield (
                f"The hours typed for {entry.name} {faults.place_words(term, post.room, post.start)} have no "
                "effect: a duty lasts from the room's first start to its last student's end."
            )


def _shortage_remedy(staffing: Staffing, held: Mapping[Assignment, Entry], covered: int) -> str:
    from solvers.timetabling.roster.cover import cover  # OR-Tools is slow to import.
    from solvers.timetabling.roster.shifts import Shifts

    claims = {each: UNCHANGED for each in held if each.person < len(staffing.people)}
    shifts = Shifts(staffing, [each for each in claims if held[each].is_locked])
    best = cover(shifts, claims)
    if staffing.needed - shifts.places_left.sum() + len(best.assignments) > covered:
        return faults.AVOIDABLE_SHORTAGE
    return faults.REAL_SHORTAGE if best.is_proved else faults.UNPROVED_SHORTAGE


def _repaired(term: LoadedTerm, staffing: Staffing, entries: list[Entry], notes: list[str]) -> Roster:
    from solvers.timetabling.roster.balance import balanced  # OR-Tools is slow to import.
    from solvers.timetabling.roster.cover import cover
    from solvers.timetabling.roster.shifts import Shifts

    is_outdated = term.kept.roster.is_outdated
    earlier = Earlier(staffing, [each for each in entries if each.is_locked or not is_outdated])
    held = earlier.in_place()
    claims = dict.fromkeys(held, UNCHANGED)
    for person, entry in earlier.displaced():
        onward = [Assignment(person, post) for post in earlier.posts_of_its_exams(entry)[:_FURTHEST_POSTS]]
        if entry.is_locked and onward:
            held[onward[0]] = entry
        elif entry.is_locked:
            notes.append(_left_out(term.problem, entry, "its room is not in use, and its exams are gone"))
        claims = dict.fromkeys(onward, MOVED) | claims
    unlisted = {
        each.name: each for each in earlier.entries if each.name and key(each.name) not in earlier.people
    }
    notes += (f"{name} is not in the invigilators sheet, so their duties go to others." for name in unlisted)
    now = term.kept.roster.now if held else 0
    fixed = [each for each, entry in held.items() if entry.is_locked or staffing.posts[each.post].start < now]
    shifts = Shifts(staffing, fixed, now)
    best = cover(shifts, claims)
    assignments = _with_spares(staffing, [*shifts.locked, *balanced(shifts, best.assignments, claims)], held)
    rows = with_rows(staffing, assignments, held, entries)
    remedy = faults.REAL_SHORTAGE if best.is_proved else faults.UNPROVED_SHORTAGE
    roster = _roster(term, staffing, assignments, rows, remedy)
    return replace(roster, changed=_changed(entries, roster.duties) if entries and not is_outdated else None)


def _with_spares(
    staffing: Staffing, assignments: list[Assignment], held: Mapping[Assignment, Entry]
) -> list[Assignment]:
    """A room that the office gave more people than it needed keeps as many over, if they are still free."""
    before, now = Counter(each.post for each in held), Counter(each.post for each in assignments)
    needed_then = {each.post: entry.needed for each, entry in held.items() if entry.needed}
    found = list(assignments)
    for person, post in sorted(held.keys() - set(assignments)):
        needed = staffing.posts[post].needed
        if now[post] < needed + before[post] - needed_then.get(post, needed):
            own = sorted([post, *(each.post for each in found if each.person == person)])
            if not any(personal_findings(staffing, person, own)):
                found.append(Assignment(person, post))
                now[post] += 1
    return found


def _roster(
    term: LoadedTerm,
    staffing: Staffing,
    assignments: list[Assignment],
    rows: Mapping[Assignment, Entry],
    remedy: str,
) -> Roster:
    """`remedy` is for any shortage. Of a room's chiefs, the one who is listed first leads it."""
    assignments = sorted(assignments, key=lambda each: (each.post, each.person))
    ids = ids_of(staffing, assignments, rows, settings_of(term)[CALENDAR])
    leads = {each.post: each for each in reversed(assignments) if staffing.people[each.person].is_chief}
    duties = []
    for each in assignments:
        name, post, row = staffing.people[each.person].name, staffing.posts[each.post], rows.get(each)
        is_lead = post.needs_chief and leads.get(each.post) == each
        duty = Duty(ids[each], name, post.start, post.end, post.room, post.exams, is_lead)
        duties.append(duty._replace(is_locked=row.is_locked, own=row.own) if row else duty)
    found = tuple(faults.faults_of(term.problem, staffing, assignments, remedy))
    return Roster(
        staffing, tuple(duties), found, any(fault.remedy == faults.REAL_SHORTAGE for fault in found)
    )


def _changed(entries: Sequence[Entry], duties: Sequence[Duty]) -> int:
    """A duty that moves counts once. One that goes to someone else counts twice, as both must be told."""
    before = {(key(each.name), each.start, key(each.room)): each for each in entries if each.name}
    after = {(key(each.person), each.start, key(each.room)): each for each in duties}
    same = {each for each in before.keys() & after.keys() if before[each].end in (None, after[each].end)}
    lost, gained = (Counter(name for name, *_ in own.keys() - same) for own in (before, after))
    return (lost | gained).total()


def _left_out(term: Term, entry: Entry, reason: str) -> str:
    place = faults.place_words(term, entry.room, entry.start)
    return f"The duty of {entry.name} {place} is left out, as {reason}."
