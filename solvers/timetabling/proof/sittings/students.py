"""The constraints on one student's sittings. What each rule means for two options is asked of the checker."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, permutations, product
from typing import Any, NamedTuple

from solvers.timetabling import rules
from solvers.timetabling.check import diary
from solvers.timetabling.proof.sittings.options import Enrollment, Option, Options
from solvers.timetabling.proof.variables import Literal
from solvers.timetabling.sessions import Session, end_for, public_session, slot_of


class _Published(NamedTuple):
    """A session, and whether it is the student's, or would be but for a chosen alternative sitting."""

    session: Session
    chosen: Literal


class StudentRules:
    def __init__(self, options: Options, own: Sequence[Enrollment]) -> None:
        """`own` are one student's enrollments."""
        self._term, self._variables, self._model = options.term, options.variables, options.variables.model
        self._told = options.told
        self._student, self._own = own[0].student, own
        self._timed = [each for each in own if each.exam not in self._term.windowed]
        self._published = {
            each.exam: self._as_published(each)
            for each in self._timed
            if (self._student, each.exam) not in self._term.appointments
        }

    def add(self) -> None:
        self._add_clashes()
        self._add_windows()
        self._add_unavailable()
        self._add_pair_rules()
        self._add_limits()
        self._add_travel()
        for each in self._timed:
            if each.moved_from and each.exam in self._published:
                self._add_reasons(each)

    def _as_published(self, own: Enrollment) -> list[_Published]:
        found = []
        for period in range(len(self._term.periods)):
            public = (
                each.chosen
                for each in own.options
                if each.number is not None and each.session.period == period
            )
            found.append(_Published(public_session(self._term, own.exam, period), self._variables.flag()))
            self._model.add(found[-1].chosen == sum(public) + sum(own.moved_from[period : period + 1]))
        return found

    def _forbid_pairs(self, wrong: Callable[[Option, Option], object], enforced: Sequence[Literal]) -> None:
        """`wrong` is given the earlier of two options first."""
        for a, b in permutations(self._timed, 2):
            for first in a.options:
                later = (each for each in b.options if first.session.start <= each.session.start)
                if marked := [~each.chosen for each in later if wrong(first, each)]:
                    self._model.add_bool_and(marked).only_enforce_if([first.chosen, *enforced])

    def _add_clashes(self) -> None:
        self._forbid_pairs(lambda first, second: second.session.start < first.end, [])

    def _add_windows(self) -> None:
        """Each windowed exam is sat in one piece, at a time when the student has nothing else."""
        term, model, variables = self._term, self._model, self._variables
        if len(self._timed) == len(self._own):
            return
        every, windows = [], []
        for own in self._own:
            for each in own.options:
                work = term.work(own.exam, each.session.period, term.arrangement(self._student))
                start = model.new_int_var(each.session.start, each.end - work, "")
                every.append(model.new_optional_fixed_size_interval_var(start, work, each.chosen, ""))
                windows += every[-1:] * (own.exam in term.windowed)
        model.add_no_overlap(every)
        for rule in (rule for rule in term.unavailable_for(self._student) if rule.hard):
            is_away = (*variables.in_force(rule), model.new_constant(1))[0]
            for first, last in rule.hours:
                model.add_no_overlap(
                    [*windows, model.new_optional_fixed_size_interval_var(first, last - first, is_away, "")]
                )

    def _add_unavailable(self) -> None:
        for rule in filter(self._variables.counts, self._term.unavailable_for(self._student)):
            for option in (each for own in self._own if own.exam in rule.exams for each in own.options):
                if diary.is_barred(self._term, self._student, option.session, rule.hours):
                    self._variables.forbid(rule, [option.chosen])

    def _add_pair_rules(self) -> None:
        term, variables = self._term, self._variables
        every = [rule for rule in term.rules if isinstance(rule, rules.PairRule)]

        def times(rule: rules.PairRule, a: Session, b: Session) -> int:
            return diary.pair_times(rule, term, *sorted((slot_of(term, a), slot_of(term, b))))

        def breaks(rule: rules.PairRule, a: Option, b: Option) -> int:
            return times(rule, a.session, b.session)

        for rule in (rule for rule in every if rule.hard):
            self._forbid_pairs(partial(breaks, rule), variables.in_force(rule))
        weighted = [rule for rule in every if rule.weight and not variables.explaining]
        for first, second in combinations(self._published.values(), 2) if weighted else ():
            prices = [
                [
                    sum(variables.price(rule) * times(rule, a.session, b.session) for rule in weighted)
                    for b in second
                ]
                for a in first
            ]
            price = self._model.new_int_var(0, max(map(max, prices)), "")
            variables.costs.append((price, 1))
            for a, row in zip(first, prices, strict=True):
                due = sum(amount * b.chosen for amount, b in zip(row, second, strict=True))
                self._model.add(price >= due).only_enforce_if(a.chosen)

    def _add_limits(self) -> None:
        """With no clash, each run that is too long begins at a sitting of its own."""
        variables = self._variables
        for rule in filter(
            variables.counts, self._term.limits_for(self._student) if self._term.dated else ()
        ):
            for own in self._timed if len(self._timed) > rule.limit else ():
                others = [each for other in self._timed if other is not own for each in other.options]
                enforced = variables.unless_violated(rule)
                for first in own.options:
                    within = [each.chosen for each in others if _is_within(rule, first.session, each.session)]
                    self._model.add(sum(within) < rule.limit).only_enforce_if([first.chosen, *enforced])

    def _add_travel(self) -> None:
        term, variables = self._term, self._variables
        for rule in filter(variables.counts, term.rules_like(rules.TravelTime) if term.dated else ()):
            sites = {
                site: [at for at, room in enumerate(term.rooms) if room.site == site] for site in rule.sites
            }
            for a, b in permutations((own for own in self._timed if term.needs_room(own.exam)), 2):
                enforced = variables.unless_violated(rule)
                for first, (here, there) in product(a.options, permutations(sites.values(), 2)):
                    rushed = (
                        each for each in b.options if 0 <= each.session.start - first.end < rule.minutes
                    )
                    if arrives := [each.in_room[room] for each in rushed for room in there]:
                        leaves = [first.in_room[room] for room in here]
                        self._model.add(sum(leaves) + sum(arrives) <= 1).only_enforce_if(enforced)

    def _add_reasons(self, own: Enrollment) -> None:
        """An alternative sitting counts for a rule that remedies what the published time would do."""
        term, variables, model = self._term, self._variables, self._model
        allowing = {id(rule): variables.flag() for rule in term.alternative_rules[own.exam]}
        model.add(sum(allowing.values()) == sum(own.moved_from))
        # An exam that is left out of the model might have given a reason.
        others = (exam for exam in term.timed_exams_of[self._student] if exam != own.exam)
        unknown: list[Any] = [
            ~variables.held[exam] if exam in variables.at else True for exam in others if variables.explaining
        ]
        if (was := self._told.get(own.exam, {}).get(self._student)) and was.alternative:
            unknown += (
                each.chosen for each in own.options if each.number is None and each.session.start == was.start
            )
        for rule in term.alternative_rules[own.exam]:
            variables.costs.append((allowing[id(rule)], variables.price(rule)))
            for published in self._published[own.exam]:
                reasons = [
                    each
                    for remedy in sorted(rule.remedies)
                    for each in self._reasons(remedy, published.session)
                ]
                model.add_bool_or([*reasons, *unknown]).only_enforce_if(
                    [allowing[id(rule)], published.chosen]
                )

    def _reasons(self, remedy: rules.Remedy, session: Session) -> list[Any]:
        """Literals, any of which means that a published session is in this kind of trouble."""
        term, student = self._term, self._student
        others = [each for exam, own in self._published.items() if exam != session.exam for each in own]
        if remedy is rules.Remedy.UNAVAILABLE:
            away = (rule.hours for rule in term.unavailable_for(student) if session.exam in rule.exams)
            return [True for hours in away if diary.is_barred(term, student, session, hours)]
        if remedy is rules.Remedy.CLASH:
            end = end_for(term, session, student)
            return [
                each.chosen
                for each in others
                if each.session.start < end and session.start < end_for(term, each.session, student)
            ]
        reasons = []
        for rule, first in product(term.limits_for(student) if term.dated else (), (None, *others)):
            begins = first.session if first else session
            if _is_within(rule, begins, session) and _is_within(rule, begins, begins):
                reasons.append(self._variables.flag())
                within = [each.chosen for each in others if _is_within(rule, begins, each.session)]
                self._model.add(sum(within) >= rule.limit).only_enforce_if(reasons[-1])
                self._model.add_bool_and([first.chosen] if first else []).only_enforce_if(reasons[-1])
        return reasons


def _is_within(rule: rules.AtMost, first: Session, other: Session) -> bool:
    return first.start <= other.start and diary.is_run(rule, first, other)
