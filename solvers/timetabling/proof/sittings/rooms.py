"""The constraints on rooms, and on all who sit at one time."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import singledispatchmethod
from itertools import combinations, permutations, product
from typing import NamedTuple

from solvers.timetabling import rules
from solvers.timetabling.arrangements import Party
from solvers.timetabling.clock import overlaps
from solvers.timetabling.lowering.forms import Penalty, Suits
from solvers.timetabling.proof.rooms import Seats
from solvers.timetabling.proof.sittings.options import NOBODY, Enrollment, Option, Options
from solvers.timetabling.proof.variables import Literal


class _Stay(NamedTuple):
    """The minutes for which someone may be in a room."""

    start: int
    usual_end: int
    end: int


class _Guest(NamedTuple):
    """A party of one session, or one alternative sitting: what the checker calls an occupant, in any room."""

    exam: int
    session: int | None
    party: Party
    student: int | None
    """Only for an alternative sitting."""

    @property
    def is_apart(self) -> bool:
        return self.session is None or self.party.is_apart


class RoomRules:
    """Rooms cost more the more is in them, so each literal here need only follow from what it stands for."""

    def __init__(self, options: Options) -> None:
        self._term, self._variables, self._model = options.term, options.variables, options.variables.model
        self._all = [(own, each) for own in options.enrollments for each in own.options]
        self._rooms = range(len(self._term.rooms))
        self._stays: dict[_Guest, dict[_Stay, list[Literal]]] = defaultdict(dict)
        """Whether one of a guest's students is in each room for just these minutes."""
        self._uses: dict[_Guest, list[Literal]] = {}
        options_of: dict[tuple[_Guest, int], list[Option]] = defaultdict(list)
        for own, option in (each for each in self._all if each[1].in_room):
            guest = _Guest(own.exam, option.number, own.party, own.student if option.number is None else None)
            stay = _Stay(option.session.start, option.session.end, option.end)
            if guest not in self._uses:
                self._uses[guest] = self._flags()
            if stay not in self._stays[guest]:
                self._stays[guest][stay] = self._flags()
            self._imply(option.in_room, self._stays[guest][stay])
            options_of[guest, own.student].append(option)
        # A student takes one option at most. Summing them gives far better bounds than one implication each.
        for (guest, _), own_options in options_of.items():
            for room, used in enumerate(self._uses[guest]):
                self._model.add(sum(each.in_room[room] for each in own_options) <= used)
        self._starts = sorted({option.session.start for _, option in self._all})

    def _flags(self) -> list[Literal]:
        return [self._variables.flag() for _ in self._rooms]

    def _imply(self, causes: list[Literal], effects: list[Literal]) -> None:
        for cause, effect in zip(causes, effects, strict=True):
            self._model.add_implication(cause, effect)

    def add(self) -> None:
        self._add_seats()
        self._add_suitable_rooms()
        for rule in filter(self._variables.counts, self._term.rules):
            if rule.weight != 0:
                self._add(rule)

    def _under_way(self, moment: int) -> Iterator[tuple[Enrollment, Option]]:
        return (
            (own, each)
            for own, each in self._all
            if each.session.start <= moment < each.end and own.student != NOBODY
        )

    def _add_seats(self) -> None:
        variables, seats, suits = self._variables, Seats(), Suits()
        for moment, room in product(self._starts, self._rooms):
            there = [(own.party, each.in_room[room]) for own, each in self._under_way(moment) if each.in_room]
            load = self._model.new_int_var(0, len(there), "")
            self._model.add(load == sum(literal for _, literal in there))
            variables.limit_total(seats, load, len(there), self._term.rooms[room].seats)
            for party, literal in (each for each in there if each[0].max_in_room):
                variables.limit_total(suits, load, len(there), party.max_in_room or 0, [literal])

    def _add_suitable_rooms(self) -> None:
        term, variables, suits, penalty = self._term, self._variables, Suits(), Penalty(weight=1)
        for (guest, uses), (number, room) in product(self._uses.items(), enumerate(term.rooms)):
            asked = None if guest.student is None else term.appointments.get((guest.student, guest.exam))
            if not room.suits(guest.party, guest.session is None) or (
                asked and asked.room not in (None, number)
            ):
                variables.forbid(suits, [uses[number]])
            if guest.session is not None and room.penalty and variables.counts(penalty):
                variables.forbid(penalty, [uses[number]], room.penalty)

    def _main(self, exams: tuple[int, ...] | None = None) -> list[_Guest]:
        """Those of some exams or all that are not seated apart."""
        return [each for each in self._uses if not each.is_apart and (exams is None or each.exam in exams)]

    def _keep_out(self, rule: rules.Rule, guests: list[_Guest], barred: Callable[[int], object]) -> None:
        for guest, room in product(guests, filter(barred, self._rooms)):
            self._variables.forbid(rule, [self._uses[guest][room]])

    def _keep_apart(
        self, rule: rules.Rule, a: _Guest, b: _Guest, wrong: Callable[[_Stay, _Stay], bool]
    ) -> None:
        """Each room that has both, for stays that are wrong, is one violation."""
        pairs = [(x, y) for x, y in product(self._stays[a], self._stays[b]) if wrong(x, y)]
        for room in self._rooms if pairs else ():
            enforced = self._variables.unless_violated(rule)
            for x, y in pairs:
                self._model.add_bool_or(~self._stays[a][x][room], ~self._stays[b][y][room]).only_enforce_if(
                    enforced
                )

    def _keep_alike(self, rule: rules.Rule, kind: Callable[[_Guest, _Stay], int]) -> None:
        there: dict[tuple[int, int], dict[int, Literal]] = defaultdict(
            lambda: defaultdict(self._variables.flag)
        )
        for guest in (each for each in self._stays if each.session is not None):
            for (stay, literals), room in product(self._stays[guest].items(), self._rooms):
                self._model.add_implication(literals[room], there[stay.start, room][kind(guest, stay)])
        for kinds in there.values():
            self._variables.limit(rule, list(kinds.values()), 1)

    def _limit_load(self, rule: rules.Rule, rooms: list[int] | None, limit: int) -> None:
        """In some rooms, or anywhere. A time at which no period starts counts only if someone starts then."""
        for moment in self._starts:
            sitting = [each for own, each in self._under_way(moment) if own.exam not in self._term.windowed]
            load = (
                [each.chosen for each in sitting]
                if rooms is None
                else [each.in_room[room] for each in sitting if each.in_room for room in rooms]
            )
            counts = [] if moment in self._term.calendar.moments else [self._variables.flag()]
            for each in (each for _, each in self._all if counts and each.session.start == moment):
                self._model.add_implication(each.chosen, counts[0])
            self._variables.limit_total(rule, sum(load), len(load), limit, counts)

    @singledispatchmethod
    def _add(self, rule: rules.Rule) -> None:
        """The rules on times and on students are added elsewhere."""

    @_add.register
    def _(self, rule: rules.InRoom) -> None:
        public = (each for each in self._uses if each.session is not None and each.exam in rule.exams)
        self._keep_out(
            rule, [each for each in public if not each.party.is_entitled], lambda at: at not in rule.rooms
        )

    @_add.register
    def _(self, rule: rules.Needs) -> None:
        guests = [each for each in self._uses if each.exam in rule.exams]
        self._keep_out(rule, guests, lambda at: rule.features - self._term.rooms[at].features)

    @_add.register
    def _(self, rule: rules.Locked) -> None:
        rooms = {booking.room for booking in rule.bookings or () if not booking.apart}
        first = [each for each in self._main(rule.exams) if each.session == each.exam]
        self._keep_out(rule, first, lambda at: rooms and at not in rooms)

    @_add.register
    def _(self, rule: rules.MaxRooms) -> None:
        for guest in self._main(rule.exams):
            self._variables.limit(rule, self._uses[guest], rule.limit)

    @_add.register
    def _(self, rule: rules.Split) -> None:
        for guest in self._main():
            self._variables.limit(rule, self._uses[guest], 1)

    @_add.register
    def _(self, rule: rules.OneBuilding) -> None:
        for guest in self._main():
            entered: dict[str, Literal] = defaultdict(self._variables.flag)
            self._imply(self._uses[guest], [entered[room.building.casefold()] for room in self._term.rooms])
            self._variables.limit(rule, list(entered.values()), 1)

    @_add.register
    def _(self, rule: rules.SameRoom | rules.DifferentRoom) -> None:
        for a, b in (
            pair for pair in combinations(self._main(rule.exams), 2) if pair[0].exam != pair[1].exam
        ):
            for here, there in product(self._rooms, self._rooms):
                if (here == there) == isinstance(rule, rules.DifferentRoom):
                    self._variables.forbid(rule, [self._uses[a][here], self._uses[b][there]])

    @_add.register
    def _(self, rule: rules.OwnRoom) -> None:
        for a, b in product(self._main(rule.exams), self._uses):
            if a.exam != b.exam:
                self._keep_apart(rule, a, b, lambda x, y: x.start < y.end and y.start < x.end)

    @_add.register
    def _(self, rule: rules.SetUp) -> None:
        for a, b in permutations(self._uses, 2) if self._term.dated else ():
            self._keep_apart(rule, a, b, lambda x, y: x.start < y.start < x.end + rule.minutes)

    @_add.register
    def _(self, rule: rules.RoomClosed) -> None:
        for stays, room in product(self._stays.values(), rule.rooms):
            closed = [~own[room] for stay, own in stays.items() if overlaps(rule.hours, stay.start, stay.end)]
            self._model.add_bool_and(closed).only_enforce_if(
                self._variables.unless_violated(rule) if closed else []
            )

    @_add.register
    def _(self, rule: rules.MixedDurations) -> None:
        self._keep_alike(rule, lambda _, stay: stay.usual_end)

    @_add.register
    def _(self, rule: rules.MixedEnds) -> None:
        self._keep_alike(rule, lambda guest, _: guest.party.longer)

    @_add.register
    def _(self, rule: rules.SpareSeats) -> None:
        for room in rule.rooms:
            self._limit_load(rule, [room], rule.usable(self._term.rooms[room].seats))

    @_add.register
    def _(self, rule: rules.MostStudents) -> None:
        for site in sorted(rule.sites or ()):
            self._limit_load(
                rule, [at for at in self._rooms if self._term.rooms[at].site == site], rule.limit
            )
        if rule.sites is None:
            self._limit_load(rule, None, rule.limit)
