"""The constraints on periods: a function for each general form."""

from collections import Counter
from collections.abc import Iterable

import numpy as np
from ortools.sat.python.cp_model import LinearExpr

from solvers.timetabling.proof.variables import Literal, Variables


def add_clashes(variables: Variables) -> None:
    """A student's exams take a period each. The longest lists come first, and those that add no pair go."""
    covered: set[tuple[int, int]] = set()
    for exams in sorted(_groups(variables, variables.forms.term.timed_exams_of), key=len, reverse=True):
        pairs = {(a, b) for a in exams for b in exams if a < b}
        if not pairs <= covered and variables.affords(len(variables.forms.term.periods)):
            covered |= pairs
            for period in zip(*(variables.at[exam] for exam in exams), strict=True):
                variables.model.add_at_most_one(period)


def _groups(variables: Variables, exams_of: Iterable[tuple[int, ...]]) -> Counter[tuple[int, ...]]:
    return Counter(tuple(exam for exam in exams if exam in variables.at) for exams in exams_of)


def add_places(variables: Variables) -> None:
    for rule, exams, times in variables.forms.places:
        for exam in filter(variables.at.__contains__, exams) if variables.counts(rule) else ():
            for period in np.flatnonzero(times):
                variables.forbid(rule, [variables.at[exam][period]], float(times[period]))


def add_pairs(variables: Variables) -> None:
    for rule, a, b, table, times in variables.forms.pairs:
        if (
            a in variables.at
            and b in variables.at
            and variables.counts(rule)
            and variables.affords(len(table))
        ):
            variables.keep_from(a, b, table, variables.unless_violated(rule, times))


def add_spacings(variables: Variables) -> None:
    """The weighted ones sum to one table. The pairs of exams with the most students come first."""
    forms, model, periods = variables.forms, variables.model, len(variables.forms.term.periods)
    hard = [each for each in forms.spacings if each.rule.hard]
    prices = np.zeros((periods, periods), np.int64)
    for rule, table in forms.spacings if not variables.explaining else ():
        prices += variables.price(rule) * table
    np.fill_diagonal(prices, 0)  # That would be a clash.
    graph, source = forms.graph, forms.graph.source
    among = np.isin(np.arange(graph.size), list(variables.at))
    edges = np.flatnonzero(among[source] & among[graph.neighbor] & (source < graph.neighbor))
    for edge in edges[np.argsort(-graph.weight[edges], kind="stable")] if hard or prices.any() else ():
        if not variables.affords(periods * (len(hard) + 2 * bool(prices.any()))):
            return
        a, b = int(source[edge]), int(graph.neighbor[edge])
        for rule, table in hard:
            variables.keep_from(a, b, table, variables.in_force(rule))
        if prices.any():
            price = model.new_int_var(0, int(prices.max()), "")
            variables.costs.append((price, int(graph.weight[edge])))
            for period, row in enumerate(prices):
                near = np.flatnonzero(row)
                due = LinearExpr.weighted_sum([variables.at[b][other] for other in near], row[near].tolist())
                model.add(price >= due).only_enforce_if(variables.at[a][period])


def add_windows(variables: Variables) -> None:
    """With no clash, a run that is too long begins in a period that the student has an exam in."""
    exams_of = variables.forms.term.timed_exams_of
    for rule, limit, reach, whom in variables.forms.windows:
        starts = [first for first, last in enumerate(reach) if last - first >= limit]
        groups = _groups(variables, exams_of if whom is None else (exams_of[student] for student in whom))
        for exams, students in groups.most_common() if variables.counts(rule) else ():
            if len(exams) <= limit or not variables.affords(3 * len(starts)):
                continue
            by_period = list(zip(*(variables.at[exam] for exam in exams), strict=True))
            for first in starts:
                within = LinearExpr.sum([each for own in by_period[first : reach[first] + 1] for each in own])
                spare = 0 if rule.hard else (len(exams) - limit) * (1 - LinearExpr.sum(by_period[first]))
                variables.model.add(within <= limit + spare).only_enforce_if(
                    variables.unless_violated(rule, students)
                )


def add_headcounts(variables: Variables) -> None:
    """One sum for each moment. Together they are about as large as the variables, so none is left out."""
    forms, term, times = variables.forms, variables.forms.term, variables.forms.times
    if not (counted := [each for each in forms.headcounts if variables.counts(each.rule)]):
        return
    literals: list[list[Literal]] = [[] for _ in forms.times.moments]
    sizes: list[list[int]] = [[] for _ in forms.times.moments]
    for exam, at in variables.at.items():
        stays = forms.stays(exam, term.sizes[exam], term.arranged_students.get(exam, ()))
        for students, lengths in stays if exam not in term.windowed else ():
            for literal, first, end in zip(at, times.moment, times.moment_after(lengths), strict=True):
                for moment in range(first, end):
                    literals[moment].append(literal)
                    sizes[moment].append(students)
    for rule, limit in counted:
        for under_way, own_sizes in zip(literals, sizes, strict=True):
            variables.limit_sum(rule, under_way, own_sizes, limit)
