"""The constraints on rooms, and on all who sit at one time."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import singledispatchmethod
from itertools import combinations, permutations, product
from typing import NamedTuple

from solvers.timetabling import rules
from solvers.timetabling.arrangements import Party
from solvers.timetabling.clock import overlaps
from solvers.timetabling.lowering.forms import Penalty, Suits
from solvers.timetabling.proof.rooms import Seats
from solvers.timetabling.proof.sittings.options import Enrollment, Option
from solvers.timetabling.proof.variables import Literal, Variables
from solvers.timetabling.term import Term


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

    def __init__(self, term: Term, variables: Variables, enrollments: Sequence[Enrollment]) -> None:
        self._term, self._variables, self._model = term, variables, variables.model
        self._all = [(own, each) for own in enrollments for each in own.options]
        self._stays: dict[_Guest, dict[_Stay, dict[int, Literal]]] = defaultdict(
            lambda: defaultdict(self._flags)
        )
        """By room, whether one of a guest's students is there for just these minutes."""
        self._uses: dict[_Guest, dict[int, Literal]] = defaultdict(self._flags)
        ways: dict[tuple[_Guest, int, int], list[Literal]] = defaultdict(list)
        for own, option in self._all:
            guest = _Guest(own.exam, option.number, own.party, own.student if option.number is None else None)
            stay = _Stay(option.session.start, option.session.end, option.end)
            for room, literal in option.in_room.items():
                self._model.add_implication(literal, self._stays[guest][stay][room])
                ways[guest, id(own), room].append(literal)
        # A student takes one option at most. Summing them gives far better bounds than one implication each.
        for (guest, _, room), literals in ways.items():
            self._model.add(sum(literals) <= self._uses[guest][room])
        self._starts = sorted({option.session.start for _, option in self._all})

    def _flags(self) -> dict[int, Literal]:
        return defaultdict(self._variables.flag)

    def add(self, kept: Iterable[rules.Rule]) -> None:
        """What holds in every term, and those of these rules that are about rooms."""
        self._add_seats()
        self._add_suitable_rooms()
        for rule in filter(self._variables.counts, kept):
            if rule.weight != 0:
                self._add(rule)

    def _under_way(self, moment: int) -> list[tuple[Enrollment, Option]]:
        return [
            (own, each) for own, each in self._all if each.session.start <= moment < each.end and own.students
        ]

    def _add_seats(self) -> None:
        variables, seats, suits = self._variables, Seats(), Suits()
        for moment in self._starts:
            by_room: dict[int, list[tuple[Enrollment, Option]]] = defaultdict(list)
            for own, option in self._under_way(moment):
                for room in option.in_room:
                    by_room[room].append((own, option))
            for room, there in by_room.items():
                most = sum(own.students for own, _ in there)
                load = self._model.new_int_var(0, most, "")
                self._model.add(load == sum(option.seated[room] for _, option in there))
                variables.limit_total(seats, load, most, self._term.rooms[room].seats)
                for own, option in (each for each in there if each[0].party.max_in_room):
                    variables.limit_total(
                        suits, load, most, own.party.max_in_room or 0, [option.in_room[room]]
                    )

    def _add_suitable_rooms(self) -> None:
        term, variables, suits, penalty = self._term, self._variables, Suits(), Penalty(weight=1)
        for guest, uses in self._uses.items():
            asked = None if guest.student is None else term.appointments.get((guest.student, guest.exam))
            for number, used in uses.items():
                room = term.rooms[number]
                if not room.suits(guest.party, guest.session is None) or (
                    asked and asked.room not in (None, number)
                ):
                    variables.forbid(suits, [used])
                if guest.session is not None and room.penalty and variables.counts(penalty):
                    variables.forbid(penalty, [used], room.penalty)

    def _main(self, exams: tuple[int, ...] | None = None) -> list[_Guest]:
        """Those of some exams or all that are not seated apart."""
        return [each for each in self._uses if not each.is_apart and (exams is None or each.exam in exams)]

    def _keep_out(self, rule: rules.Rule, guests: list[_Guest], barred: Callable[[int], object]) -> None:
        for uses in map(self._uses.__getitem__, guests):
            for room in filter(barred, uses):
                self._variables.forbid(rule, [uses[room]])

    def _keep_apart(
        self, rule: rules.Rule, a: _Guest, b: _Guest, wrong: Callable[[_Stay, _Stay], bool]
    ) -> None:
        """Each room that has both, for stays that are wrong, is one violation."""
        for room in sorted(self._uses[a].keys() & self._uses[b].keys()):
            first, second = (
                {stay: own[room] for stay, own in self._stays[each].items() if room in own} for each in (a, b)
            )
            pairs = [(first[x], second[y]) for x, y in product(first, second) if wrong(x, y)]
            enforced = self._variables.unless_violated(rule) if pairs else []
            for x, y in pairs:
                self._model.add_bool_or(~x, ~y).only_enforce_if(enforced)

    def _keep_alike(self, rule: rules.Rule, kind: Callable[[_Guest, _Stay], int]) -> None:
        there: dict[tuple[int, int], dict[int, Literal]] = defaultdict(self._flags)
        for guest in (each for each in self._stays if each.session is not None):
            for stay, literals in self._stays[guest].items():
                for room, literal in literals.items():
                    self._model.add_implication(literal, there[stay.start, room][kind(guest, stay)])
        for kinds in (each for each in there.values() if len(each) > 1):
            self._variables.limit(rule, list(kinds.values()), 1)

    def _limit_load(self, rule: rules.Rule, rooms: list[int] | None, limit: int) -> None:
        """In some rooms, or anywhere. A time at which no period starts counts only if someone starts then."""
        for moment in self._starts:
            sitting = [each for each in self._under_way(moment) if each[0].exam not in self._term.windowed]
            if rooms is None:
                load = [own.students * each.chosen for own, each in sitting]
            else:
                load = [each.seated[room] for _, each in sitting for room in rooms if room in each.seated]
            counts = [] if moment in self._term.calendar.moments else [self._variables.flag()]
            for each in (each for _, each in self._all if counts and each.session.start == moment):
                self._model.add_implication(each.chosen, counts[0])
            most = sum(own.students for own, _ in sitting) if load else 0
            self._variables.limit_total(rule, sum(load), most, limit, counts)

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
            self._variables.limit(rule, list(self._uses[guest].values()), rule.limit)

    @_add.register
    def _(self, rule: rules.Split) -> None:
        for guest in self._main():
            self._variables.limit(rule, list(self._uses[guest].values()), 1)

    @_add.register
    def _(self, rule: rules.OneBuilding) -> None:
        for guest in self._main():
            entered: dict[str, Literal] = defaultdict(self._variables.flag)
            for room, used in self._uses[guest].items():
                self._model.add_implication(used, entered[self._term.rooms[room].building.casefold()])
            self._variables.limit(rule, list(entered.values()), 1)

    @_add.register
    def _(self, rule: rules.SameRoom | rules.DifferentRoom) -> None:
        for a, b in (
            pair for pair in combinations(self._main(rule.exams), 2) if pair[0].exam != pair[1].exam
        ):
            for here, there in product(self._uses[a], self._uses[b]):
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
        for guest, room in (
            (guest, room) for guest, own in self._uses.items() for room in sorted(rule.rooms & own.keys())
        ):
            stays = (each for each in self._stays[guest].items() if room in each[1])
            closed = [~own[room] for stay, own in stays if overlaps(rule.hours, stay.start, stay.end)]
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
                rule, [at for at, room in enumerate(self._term.rooms) if room.site == site], rule.limit
            )
        if rule.sites is None:
            self._limit_load(rule, None, rule.limit)
