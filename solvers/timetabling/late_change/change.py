"""A late change from start to end: the repair, its proof, and the choice that the office may have."""

from dataclasses import replace
from typing import NamedTuple

from solvers.common.words import count, listing
from solvers.timetabling import rules
from solvers.timetabling.advice import remedies_for
from solvers.timetabling.check import Report, faults_of
from solvers.timetabling.late_change.disturbance import Disturbance, disturbance_of
from solvers.timetabling.late_change.newcomers import with_newcomers_seated
from solvers.timetabling.late_change.published import baseline
from solvers.timetabling.run import Run
from solvers.timetabling.seats import Earlier
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable
from solvers.timetabling.words import exam_codes

_MOST_ALTERNATIVES = 50
"""The faults up to which alternative sittings are worth offering in place of a move."""


class LateChange(NamedTuple):
    timetable: Timetable
    is_least: bool
    """Whether it is valid, and proved that none gives fewer students a new time, or then disturbs fewer."""
    choice: str | None = None
    """How alternative sittings would disturb fewer."""


def change_little(
    term: Term, previous: Timetable, earlier: Earlier | None, run: Run, is_small: bool
) -> LateChange:
    """With no `earlier`, every student is taken to have been told `previous`."""
    published = with_newcomers_seated(term, previous, earlier or {})
    told, is_edited = baseline(term, published, earlier)
    report = faults_of(term, published)

    def disturbed(timetable: Timetable) -> Disturbance:
        return disturbance_of(term, timetable, told)

    if report.valid and not disturbed(published).everyone:
        return LateChange(published, not is_edited)
    # OR-Tools is slow to import.
    from solvers.timetabling.late_change.exact import least_disturbing
    from solvers.timetabling.late_change.repair import Repair, faults
    from solvers.timetabling.proof.sittings.model import SittingsModel

    repair, floor = Repair(term, published, told, report), None
    best, after = repair.repaired(run.part(0.7))
    is_exact = is_small and SittingsModel.is_affordable(term, range(len(term.exams)))
    if not (after.valid or is_exact or run.budget.exhausted) and (
        annealed := repair.by_annealing(run.part(0.7))
    ):
        best, after = annealed if faults(*annealed) < faults(best, after) else (best, after)
    reached = disturbed(best)
    if after.valid:
        floor = repair.floor(reached.rank, run.part(0.4))
    if (
        is_exact
        and floor != reached.rank
        and (least := least_disturbing(term, published, told, run.part(0.7)))
    ):
        floor, report_of_least = least.floor, repair.report(least.timetable)
        if report_of_least.valid and (not after.valid or disturbed(least.timetable).rank < reached.rank):
            best, after, reached = least.timetable, report_of_least, disturbed(least.timetable)
    choice = None
    if after.valid and reached.time and (trial := _with_remedies(term, report)):
        other, other_report = Repair(trial, published, told, report).repaired(run.part(0.5))
        if other_report.valid and (fewer := disturbed(other)).rank < reached.rank:
            choice = _choice(trial, published, best, reached, other, fewer)
    return LateChange(best, after.valid and not is_edited and floor == reached.rank, choice)


def _with_remedies(term: Term, report: Report) -> Term | None:
    """The term with a rule that allows alternative sittings for its faults, if it has a few such faults."""
    if not (remedies := remedies_for(report)) or report.clashes > _MOST_ALTERNATIVES:
        return None
    rule = rules.AlternativeSitting(
        exams=tuple(range(len(term.exams))), remedies=frozenset(remedies), weight=1000
    )
    return replace(term, rules=(*term.rules, rule))


def _choice(
    trial: Term,
    published: Timetable,
    best: Timetable,
    reached: Disturbance,
    other: Timetable,
    fewer: Disturbance,
) -> str | None:
    added = [each for each in other.alternatives if each not in best.alternatives]
    spared = [
        exam
        for exam, period in enumerate(published.periods)
        if period == other.periods[exam] != best.periods[exam]
    ]
    if not (added and spared):
        return None
    who = listing((f"{trial.students[each.student]} for {trial.exams[each.exam].code}" for each in added), 6)
    remedies = "; ".join(sorted(trial.rules_like(rules.AlternativeSitting)[-1].remedies))
    return (
        f"Instead of moving {exam_codes(trial, spared, 6)}, "
        f"you could give {count(len(added), 'alternative sitting')}: "
        f"{who}. That would disturb {count(len(fewer.everyone), 'student')}, not {len(reached.everyone):,}. "
        f'To choose it, add the rule "alternative sitting" with the value "{remedies}", and run this again.'
    )
