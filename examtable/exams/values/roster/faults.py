"""What the roster's checker finds, in a registrar's words."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from examtable.exams.values.roster.value import Fault
from solvers.common.words import count, listing
from solvers.timetabling.roster.check import Breach, Finding, findings
from solvers.timetabling.roster.model import Assignment, OwnExam, Post, Staffing
from solvers.timetabling.term import Term
from solvers.timetabling.words import at_minute, when

_MORE_PEOPLE = "Add invigilators, or ease their hours, max_duties or locks."
REAL_SHORTAGE = f"It is proved that no roster covers more duties. {_MORE_PEOPLE}"
"""The remedy for a shortage that no roster avoids."""
UNPROVED_SHORTAGE = f"No fuller roster was found, though one may exist. {_MORE_PEOPLE}"
"""The remedy where the search ran out of effort."""
AVOIDABLE_SHORTAGE = (
    "More duties can be covered: in the roster sheet, add a row for the room, and leave its name blank to "
    "have someone chosen."
)
"""The remedy for a saved roster that has gaps which could be filled."""
_ANOTHER = "In the roster sheet, type another name, or clear the name to have someone chosen."
"""The remedy for anything that is wrong with one person's duty."""
_MOST_ROOMS = 4
"""The most rooms that one sentence names."""


def time_words(term: Term, start: int) -> str:
    """As in "in period 3 (Tue 27 Apr 09:00)"."""
    period = term.calendar.period_at(start)
    return f"on {at_minute(term, start)}" if period is None else f"in {when(term, period)}"


def place_words(term: Term, room: str, start: int) -> str:
    return f"in {room} {time_words(term, start)}" if room else time_words(term, start)


def short_words(term: Term, people: int, start: int) -> str:
    return f"Short of {count(people, 'invigilator')} {time_words(term, start)}"


def faults_of(
    term: Term, staffing: Staffing, assignments: Sequence[Assignment], remedy: str
) -> Iterator[Fault]:
    """Shortages come last, one for each time, with this `remedy`."""
    found, there = findings(staffing, assignments), Counter(each.post for each in assignments)
    yield from (_fault(term, staffing, each) for each in found if each.breach is not Breach.SHORT)
    short = (each.post for each in found if each.breach is Breach.SHORT)
    for start, group in groupby(short, lambda at: staffing.posts[at].start):
        missing = {staffing.posts[at].room: staffing.posts[at].needed - there[at] for at in group}
        rooms = list(filter(None, missing))
        where = f", in {listing(rooms, _MOST_ROOMS)}" if rooms else ""
        problem = f"{short_words(term, sum(missing.values()), start)}{where}."
        yield Fault(Breach.SHORT.value, "", "; ".join(rooms), at_minute(term, start), problem, remedy)


def _fault(term: Term, staffing: Staffing, finding: Finding) -> Fault:
    post = staffing.posts[finding.post]
    place, time = place_words(term, post.room, post.start), at_minute(term, post.start)
    if finding.person is None:
        problem = f"There is no chief for the {post.students:,} students {place}."
        remedy = "Put a chief there in the roster sheet, or give more people the role chief."
        return Fault(finding.breach.value, "", post.room, time, problem, remedy)
    person, other = staffing.people[finding.person], _other_words(term, finding.other)
    reason = {
        Breach.TWO_AT_ONCE: f"also has {other}",
        Breach.NO_TIME_TO_TRAVEL: f"has too little time to travel between it and {other}",
        Breach.UNAVAILABLE: "is not available then",
        Breach.WRONG_SITE: f"works only at {person.site}",
        Breach.OWN_EXAM: f"sits {other}",
        Breach.OWN_DEPARTMENT: f"belongs to {person.department}, which has an exam there",
        Breach.TOO_MANY_DUTIES: f"may have only {count(person.most_duties or 0, 'duty', 'duties')}",
    }[finding.breach]
    problem = f"{person.name} has a duty {place}, but {reason}."
    return Fault(finding.breach.value, person.name, post.room, time, problem, _ANOTHER)


def _other_words(term: Term, other: Post | OwnExam | None) -> str:
    if isinstance(other, OwnExam):
        return f"{other.code} {time_words(term, other.start)}"
    return f"a duty {place_words(term, other.room, other.start)}" if other else ""
