"""Proofs that a term has no valid timetable, each said with what would fix it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from solvers.common.arrays import Array
from solvers.common.words import count, listing
from solvers.timetabling.lowering import Forms
from solvers.timetabling.lowering.forms import Fits, RoomCount, RoomUse, Suits
from solvers.timetabling.parts import Part
from solvers.timetabling.rules import Before, DirectlyBefore, ExamRule, Locked, Needs, Rule, SameTime
from solvers.timetabling.term import Term
from solvers.timetabling.words import exam_codes, rule_name, student_ids


@dataclass(frozen=True)
class Cause:
    message: str
    rules: tuple[Rule, ...] = ()
    """Without these rules, the exams that are set aside, or the limit of seats, this cause is gone."""
    set_aside: tuple[int, ...] = ()
    short_of_seats: bool = False

    @property
    def exams(self) -> set[int]:
        return set(self.set_aside).union(*(rule.exams for rule in self.rules if isinstance(rule, ExamRule)))


def plain_causes(forms: Forms) -> Iterator[Cause]:
    """What rules out every timetable, with no search. That is proved only of relaxed forms, or exact ones."""
    yield from _no_period(forms)
    yield from _no_room(forms)
    yield from _same_time_with_students(forms.term)
    yield from _cycles(forms.term)
    yield from _opposed(forms)
    yield from _too_many_students(forms)
    term = forms.term
    if (seats := sum(part.size for part in forms.parts)) > term.seats * len(term.periods):
        need, have = count(seats, "seat"), f"{term.seats * len(term.periods):,}"
        given = f"{count(len(term.periods), 'period')} of {count(term.seats, 'seat')} give {have}"
        yield Cause(f"The exams need {need}, but {given}. Add rooms or periods.", short_of_seats=True)


def _named(rules: Sequence[Rule]) -> str:
    return listing(dict.fromkeys(map(rule_name, rules)))


def _remedy(rules: Sequence[Rule]) -> str:
    """Only a row of the rules table has a weight to give."""
    rows = [rule for rule in rules if not (rule.column or isinstance(rule, Locked))]
    cells = listing(dict.fromkeys(rule.column for rule in rules if rule.column))
    which = "it" if len(rules) == 1 else "one of them" if len(rows) == len(rules) else "one of the rules"
    ways = [f"change {which}, or give it a weight so that it may be broken"] * bool(rows)
    ways += [f"change what is written under {cells} there"] * bool(cells)
    ways += ["unlock the exam"] * any(isinstance(rule, Locked) for rule in rules)
    sentence = "; or ".join(ways)
    return f"{sentence[:1].upper()}{sentence[1:]}."


def _has(forms: Forms, part: Part) -> str:
    """Who a part's students are, as the start of a sentence."""
    term, party = forms.given, part.party
    code, students = term.exams[part.exam].code, count(part.size, "student")
    if party.alone is not None:
        students = f"{term.students[party.alone]}, who must sit alone,"
    elif party.max_in_room:
        students += f" for a room of at most {party.max_in_room}"
    wants = f" in need of {listing(sorted(party.needs))}" * bool(party.needs) + f" at {party.site}" * bool(
        party.site
    )
    fullest = f" in the fullest of its {term.exams[part.exam].sittings} sittings" * (
        term.exams[part.exam].sittings > 1
    )
    return f"{code} has {students}{wants}{fullest}".rstrip(",")


def _more_sittings(forms: Forms, part: Part, seats: int) -> str:
    """How many sittings an exam would need for a part to fit into so many seats."""
    needed = -(-part.size * forms.given.exams[part.exam].sittings // seats) if seats else 0
    can_be = 1 < needed <= len(forms.times.moments)
    return f" Or let it be sat in turns: write {needed} under sittings in the exams table." * can_be


def _no_period(forms: Forms) -> Iterator[Cause]:
    term, hard = forms.term, [place for place in forms.places if place.rule.hard]
    barred = np.zeros((len(term.exams), len(term.periods)), bool)
    for place in hard:
        barred[list(place.exams)] |= place.times > 0
    for number in np.flatnonzero(barred.all(axis=1)).tolist():
        exam, own = (
            term.exams[number],
            [place for place in hard if number in place.exams and place.times.any()],
        )
        rules = tuple(place.rule for place in own if not isinstance(place.rule, Fits))
        if not forms.times.fits(number).any():
            longest = max(period.minutes or 0 for period in term.periods)
            problem = f"{exam.code} takes {exam.minutes} minutes, but the longest period has {longest}."
            yield Cause(f"{problem} Shorten the exam, or add a longer period.", set_aside=(number,))
        else:
            period = "period that is long enough" if len(rules) < len(own) else "period"
            yield Cause(f"No {period} is left for {exam.code} by {_named(rules)}. {_remedy(rules)}", rules)


def _no_room(forms: Forms) -> Iterator[Cause]:
    term, seats = forms.term, forms.seats
    spare = {id(load.rule): load.rule for load in forms.loads if load.rule.hard and len(load.rooms) == 1}
    uses: list[list[RoomUse]] = [[] for _ in forms.parts]
    limits: list[list[RoomCount]] = [[] for _ in forms.parts]
    for use in (use for use in forms.room_uses if use.rule.hard and use.times.any()):
        for number in use.parts:
            uses[number].append(use)
    for limit in (limit for limit in forms.room_counts if limit.rule.hard):
        for number in limit.parts:
            limits[number].append(limit)
    pins = {home.part: home for home in forms.homes if home.rule.hard and len(seats) > 1}
    for number, (part, own_uses, own_limits) in enumerate(zip(forms.parts, uses, limits, strict=True)):
        pin, has = pins.get(number), _has(forms, part)
        if part.size > term.seats:
            problem = f"{has}, but all rooms together seat {term.seats:,}."
            yield Cause(
                f"{problem} Add a room.{_more_sittings(forms, part, term.seats)}", set_aside=(part.exam,)
            )
            continue
        rules = [each.rule for own in (own_uses, filter(None, [pin]), own_limits) for each in own]
        if not (rules or spare or part.party.max_in_room):
            continue
        among = np.array(pin.rooms) if pin else np.arange(len(seats))
        usable = seats[among][~np.any([among < 0, *(use.times[among] for use in own_uses)], axis=0)]
        usable = np.sort(usable.clip(max=part.party.max_in_room or part.size))[::-1]
        allowed = int(usable[: min((each.most for each in own_limits), default=None)].sum())
        if allowed < part.size or not len(usable):
            rules = [rule for rule in (*rules, *spare.values()) if not isinstance(rule, Suits)]
            has_needs = bool(part.party.needs) or any(isinstance(rule, Needs) for rule in rules)
            are_open = f" {'is' if allowed == 1 else 'are'} open to them. Add"
            under = f" under {_named(rules)}. {_remedy(rules)} Or add" if rules else are_open
            room = (
                "a room that suits them, or give more rooms the feature"
                if has_needs
                else "a room that suits them"
            )
            few = f"only {count(allowed, 'seat')}" if allowed else "no seats"
            problem = f"{has}, but {few}{under} {room}."
            yield Cause(problem + _more_sittings(forms, part, allowed), set_aside=(part.exam,))


def _groups(
    term: Term, kinds: tuple[type[ExamRule], ...], directed: bool
) -> Iterator[tuple[list[int], list[Rule]]]:
    """The sets of exams that hard rules of these kinds tie together, or into a circle, with those rules."""
    ruling = [rule for rule in term.rules if isinstance(rule, kinds) and rule.hard]
    a, b = np.array([pair for rule in ruling for pair in pairwise(rule.exams)], int).reshape(-1, 2).T
    links = sparse.csr_array((np.ones(len(a)), (a, b)), shape=(len(term.exams),) * 2)
    label = connected_components(links, directed=directed, connection="strong")[1]
    for group in np.flatnonzero(np.bincount(label) > 1):
        inside = [r for r in ruling if any(label[x] == label[y] == group for x, y in pairwise(r.exams))]
        yield np.flatnonzero(label == group).tolist(), [*inside]


def _same_time_with_students(term: Term) -> Iterator[Cause]:
    for exams, rules in _groups(term, (SameTime,), directed=False):
        if students := term.students_of(set(exams) - term.windowed):
            problem = f"{exam_codes(term, exams)} must be at the same time by {_named(rules)}"
            remedy = "Change the rule or those enrollments; if it is one exam under several codes, use merge."
            yield Cause(
                f"{problem}, but they share {student_ids(term, students, 100)}. {remedy}", tuple(rules)
            )


def _cycles(term: Term) -> Iterator[Cause]:
    for exams, rules in _groups(term, (Before, DirectlyBefore), directed=True):
        problem = f"{exam_codes(term, exams)} must each come before another of them, in a circle"
        yield Cause(f"{problem}, by {_named(rules)}. {_remedy(rules)}", tuple(rules))


def _opposed(forms: Forms) -> Iterator[Cause]:
    """Rules between the same two exams, each of which could hold by itself. Circles are named elsewhere."""
    between: dict[tuple[int, int], list[tuple[Rule, Array]]] = defaultdict(list)
    for rule, a, b, table, _ in forms.pairs:
        if rule.hard and isinstance(rule, ExamRule):
            between[min(a, b), max(a, b)].append((rule, table if a < b else table.T))
    for exams, own in between.items():
        rules, tables = zip(*own, strict=True)
        in_circle = all(isinstance(rule, Before | DirectlyBefore) for rule in rules)
        if len(own) > 1 and not in_circle and np.any(tables, axis=0).all() and not any(map(np.all, tables)):
            yield Cause(
                f"{_named(rules)} leave no way for {exam_codes(forms.term, exams)}. {_remedy(rules)}", rules
            )


def _too_many_students(forms: Forms) -> Iterator[Cause]:
    term = forms.term
    timed = [exam for exam in term.largest_first if exam not in term.windowed]
    for rule, limit in (each for each in forms.headcounts if each.rule.hard):
        allows, moments = f"{rule_name(rule)} allows {limit:,} at one time", len(forms.times.moments)
        if large := [exam for exam in timed if term.sizes[exam] > limit]:
            problem = f"{_has(forms, Part(large[0], term.sizes[large[0]]))}, but {allows}."
            others = f" It is too few for {exam_codes(term, large[1:])} as well." * (len(large) > 1)
            sittings = _more_sittings(forms, Part(large[0], term.sizes[large[0]]), limit)
            yield Cause(f"{problem}{others} {_remedy([rule])}{sittings}", (rule,))
        elif (enrollments := sum(term.sizes[exam] for exam in timed)) > limit * moments:
            given = f"which is {limit * moments:,} over {count(moments, 'starting time')}"
            problem = f"The exams have {count(enrollments, 'enrollment')}, but {allows}, {given}."
            yield Cause(f"{problem} {_remedy([rule])}", (rule,))


def too_few_periods(term: Term, needed: int, clique: Sequence[int]) -> Cause:
    """`needed` is a proved bound, and `clique` a set of exams of which every two share a student."""
    periods = len(term.periods)
    remedy = f"Add {count(max(needed, len(clique)) - periods, 'period')} at least."
    if len(clique) <= periods:
        problem = f"The students in common make {needed} periods necessary, and the term has {periods}."
        return Cause(f"{problem} {remedy}", set_aside=tuple(range(len(term.exams))))
    return Cause(
        f"Every two of these {len(clique)} exams share a student, so they need {len(clique)} periods, "
        f"and the term has {periods}: {exam_codes(term, clique, most=60)}. {remedy}",
        set_aside=tuple(clique),
    )


def contradiction(term: Term, rules: Sequence[Rule], exams: Sequence[int]) -> Cause:
    """From exams and rules that CP-SAT has shown cannot all hold. The rules may be standing ones."""
    own = tuple(rule for rule in rules if any(rule is other for other in term.rules))
    students = term.students_of(exams)
    given = [rule.name for rule in rules if rule not in own] + [
        f"their {student_ids(term, students)}"
    ] * bool(students)
    subject = f"{exam_codes(term, exams, most=30)} cannot {'all ' * (len(exams) > 1)}be placed"
    under = f" under {_named(own)}" if own else f" in {count(len(term.periods), 'period')}"
    because = f", given {listing(dict.fromkeys(given))}" if given else ""
    if own:
        remedy = _remedy(own)
    elif (
        len(exams) == 1
        and term.exams[exams[0]].sittings == 1
        and all(isinstance(rule, Suits) for rule in rules)
        and rules
    ):
        remedy = "Add a room that suits its students."  # It has the rooms to itself in every period.
    else:
        remedy = "Add a period or a room." if rules and term.rooms else "Add a period."
    if by_hand := sorted({student for student, exam in term.appointments if exam in exams}):
        remedy += f" Or change what the alternatives table asks for {student_ids(term, by_hand)}."
    return Cause(f"{subject}{under}{because}. {remedy}", own, () if own else tuple(exams))
