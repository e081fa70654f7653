"""Builds a timetable: color, keep every hard rule or explain why not, anneal, and prove."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from solvers.coloring.clique import clique_for
from solvers.coloring.job import Job
from solvers.coloring.recolor import keep_largest
from solvers.common.budget import Budget
from solvers.common.progress import Progress
from solvers.timetabling.advice import offer_of_alternatives
from solvers.timetabling.causes import Cause, plain_causes, too_few_periods
from solvers.timetabling.check import Report, check, faults_of
from solvers.timetabling.conflicts import conflict_graph
from solvers.timetabling.fewest import fewest_periods
from solvers.timetabling.late_change.change import change_little
from solvers.timetabling.lowering import Forms, lower
from solvers.timetabling.rules import Locked
from solvers.timetabling.run import Run
from solvers.timetabling.search.anneal import anneal
from solvers.timetabling.search.params import REPAIR
from solvers.timetabling.search.repair import make_valid
from solvers.timetabling.seats import Earlier
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.two_stages import TwoStages

_SMALL_CHOICES = 400
"""Exams times periods, up to which CP-SAT can often prove the optimum, and so is tried unasked."""
_SMALL_BOOKINGS = 3000
"""The same limit on exams times periods times rooms."""
_MOST_EXAMS_TO_EXPLAIN_CLASHES = 100
"""Beyond this, CP-SAT cannot show what a clique did not."""
_BRIEF = 1.2, 2_000_000
"""Seconds or iterations for a term whose rules contradict each other: it will be corrected and run again."""
_FIRST_STAGE = 0.9
"""The search's share of the time, where students are still to be placed after it."""


@dataclass(frozen=True)
class Solution:
    term: Term
    """The term that was given, with the periods that were chosen if it had none."""
    timetable: Timetable
    cost_bound: float = 0
    """No valid timetable in these periods costs less."""
    period_bound: int | None = None
    """No valid timetable has fewer periods. Given only where the periods were chosen."""
    causes: tuple[Cause, ...] = ()
    """Proofs that no timetable is valid."""
    advice: tuple[str, ...] = ()
    """What might make it valid, if it is not."""
    is_least: bool = False
    """Of a late change: whether it is proved that no valid timetable disturbs fewer students."""
    choice: str | None = None
    """Of a late change: how alternative sittings would disturb fewer."""


def solve(
    term: Term,
    with_periods: Callable[[int], Term],
    run: Run,
    previous: Timetable | None = None,
    verify: bool = False,
    start: Timetable | None = None,
    earlier: Earlier | None = None,
    now: int | None = None,
) -> Solution:
    """`with_periods` gives the term with so many undated periods, should it leave that to the search.

    Little is changed of `previous`. `start` is only where the search begins. `earlier` is what students
    were told, and nothing that began before the minute `now` changes.
    """
    graph, period_bound = conflict_graph(term), None
    if not term.periods:
        term, start, period_bound = fewest_periods(term, with_periods, graph, run.part(0.6))
    relaxed = lower(term, graph, relaxed=True)
    causes = list(plain_causes(relaxed))
    if any(cause.rules for cause in causes):
        run = run.lap(*_BRIEF)
    solution = Solution(term, previous or Timetable.of(()), 0, period_bound, tuple(causes))
    if previous:
        found, is_least, choice = change_little(
            replace(term, now=now), previous, earlier, run.part(0.9), _is_small(term)
        )
        # CP-SAT's own timetable would be a new one, so only its causes are taken.
        solution = replace(solution, timetable=found, is_least=is_least, choice=choice)
        solution = solution if is_least else replace(_explained(relaxed, solution, run, 0.6), timetable=found)
        solution = _proved(relaxed, solution, run, improve=False) if verify else solution
        return solution if is_least else _with_advice(solution, relaxed)
    stages = TwoStages(term, graph, start, earlier, relaxed if relaxed.exact else None)
    watched, proving = stages.watched(run), verify or _is_small(term)
    part = watched.part if causes else partial(watched.part_or_grace, size=term.bulk)
    first = (
        stages.searched(start)
        if start
        else _colored(stages.forms, causes, part(0.3), not term.moves_students)
    )
    solution = replace(solution, timetable=make_valid(stages.forms, first, part(0.1)), causes=tuple(causes))
    solution = _annealed(stages, relaxed, solution, run, proving)
    if proving:
        solution = _proved(relaxed, solution, run, improve=True)
    return _with_advice(solution, stages.forms)


def _annealed(stages: TwoStages, relaxed: Forms, solution: Solution, run: Run, proving: bool) -> Solution:
    """A fault is explained first, unless it takes the second stage to know that there is one."""
    share = 0.6 if _is_small(stages.term) else 0.15
    if not stages.has_second_stage:
        solution = _explained(relaxed, solution, run, share)
    is_shared = proving and not solution.causes
    search = stages.watched(run.part(0.5 if is_shared else _FIRST_STAGE if stages.has_second_stage else 1))
    found, bound = anneal(stages.forms, solution.timetable, search)
    timetable = stages.finished(found, run.part_or_grace(0.3 if is_shared else 0.7))
    if relaxed.exact:
        return replace(solution, timetable=timetable, cost_bound=bound)
    if stages.has_second_stage:
        return _explained(relaxed, replace(solution, timetable=timetable), run, share)
    # CP-SAT may have found a timetable that the search, which asks for more, cannot.
    return replace(
        solution, timetable=min(timetable, solution.timetable, key=lambda each: check(stages.term, each).rank)
    )


def _with_advice(solution: Solution, searched: Forms) -> Solution:
    term = solution.term
    if term.bulk > REPAIR.large_bulk or (report := faults_of(term, solution.timetable)).valid:
        return solution
    # What rules out the term as it was searched is likely to be the trouble, though it is not proved to be.
    likely = [] if solution.causes or searched.exact else [cause.message for cause in plain_causes(searched)]
    offer = offer_of_alternatives(term, solution.timetable, report)
    return replace(solution, advice=(*likely, *filter(None, [offer])))


def verified(term: Term, timetable: Timetable, run: Run) -> Solution:
    """A timetable from anywhere, with a bound on the cost, or the reasons why none can be valid."""
    forms = lower(term, relaxed=True)
    solution = Solution(term, timetable, causes=tuple(plain_causes(forms)))
    causes = _explained(forms, solution, run, 0.4).causes
    return _proved(forms, replace(solution, causes=causes), run, improve=False)


def _is_better(term: Term, found: Timetable, than: Report) -> bool:
    """CP-SAT's timetable may leave one of a lock's rooms empty.

    That is taken only in place of an invalid one.
    """
    locks = (rule for rule in term.rules_like(Locked) if rule.bookings and than.valid)
    keeps_rooms = all(
        len(found.rooms(lock.exams[0])) >= sum(not each.apart for each in lock.bookings or ())
        for lock in locks
    )
    return keeps_rooms and check(term, found).rank < than.rank


def _is_small(term: Term) -> bool:
    choices = len(term.exams) * len(term.periods)
    return choices <= _SMALL_CHOICES and choices * len(term.rooms) <= _SMALL_BOOKINGS


def _colored(forms: Forms, causes: list[Cause], run: Run, is_proof: bool) -> Timetable:
    """The periods of a coloring; the exams of surplus colors have none.

    Too many colors is a cause if that `is_proof`: if no student can be spared a clash at another time.
    """
    periods = len(forms.term.periods)
    run.listener(Progress("coloring"))
    colored = run.color(forms.graph, periods)
    if is_proof and colored.lower_bound > periods:
        clique = clique_for(
            Job(forms.graph, run.budget.parent or run.budget, run.random), colored.lower_bound
        )
        causes.append(too_few_periods(forms.term, colored.lower_bound, clique.tolist()))
    return Timetable.of(color if color >= 0 else None for color in keep_largest(colored.coloring, periods))


def _explained(forms: Forms, solution: Solution, run: Run, share: float) -> Solution:
    has_rules = any(rule.hard for rule in solution.term.rules)
    if forms.term.bulk > REPAIR.large_bulk and not has_rules:  # The check alone would take seconds.
        return solution
    if (report := faults_of(solution.term, solution.timetable)).valid:
        return solution
    known = {exam for cause in solution.causes for exam in cause.exams}
    if all(known.intersection(exams) for exams in report.troubles):
        return solution
    only_clashes = not report.violations and not has_rules
    if only_clashes and len(forms.term.exams) > _MOST_EXAMS_TO_EXPLAIN_CLASHES:
        return solution
    from solvers.timetabling.proof.explain import explain  # OR-Tools is slow to import.

    run.listener(Progress("looking for the cause"))
    found = explain(forms, set().union(*report.troubles), solution.causes, run.budget.part(share), run.random)
    is_better = found.timetable and _is_better(solution.term, found.timetable, report)
    timetable = found.timetable if found.timetable and is_better else solution.timetable
    return replace(solution, timetable=timetable, causes=(*solution.causes, *found.causes))


def _proved(forms: Forms, solution: Solution, run: Run, improve: bool) -> Solution:
    report = check(solution.term, solution.timetable)
    if (
        solution.causes
        or run.budget.exhausted
        or (report.valid and report.cost <= solution.cost_bound + 1e-9)
    ):
        return solution
    from solvers.timetabling.proof.bound import prove  # OR-Tools is slow to import.

    run.listener(Progress("proving", 0 if report.valid else None, report.cost if report.valid else None))
    proof = prove(forms, solution.timetable, run.budget, run.workers, run.random)
    if report.valid and proof.bound > report.cost + 1e-6:  # The checker refutes it.
        return solution
    if math.isinf(proof.bound):
        proved = Cause("CP-SAT has proved that the hard rules cannot all hold. A longer run may say which.")
        return replace(solution, causes=(proved,))
    if improve and proof.timetable and _is_better(solution.term, proof.timetable, report):
        no_search = replace(run, budget=Budget.of(iterations=0))
        leveled = anneal(forms, proof.timetable, no_search)[0] if forms.exact else proof.timetable
        best = min(leveled, proof.timetable, key=lambda timetable: check(solution.term, timetable).rank)
        solution = replace(solution, timetable=best)
    return replace(solution, cost_bound=max(solution.cost_bound, proof.bound))
