"""Turns a term's general forms into a `Model`."""

from collections import Counter, defaultdict

import numpy as np
from scipy import sparse
from scipy.cluster.hierarchy import DisjointSet

from solvers.coloring.graph import Graph
from solvers.common.arrays import Array, offsets, zeros
from solvers.common.rows import WIDTH
from solvers.common.simd import LANES
from solvers.timetabling.lowering import Forms
from solvers.timetabling.lowering.forms import Pair
from solvers.timetabling.lowering.standing import edges
from solvers.timetabling.rules import SameTime
from solvers.timetabling.search.charges import CLASH, HARD, charge, hardness
from solvers.timetabling.search.encode_rooms import encode_rooms, periods_short_of_seats
from solvers.timetabling.search.model import FORBIDDEN, RECORD_HEAD, Headcounts, Links, Model, Pairs, Windows

MOST_WINDOW_RULES = 31
"""A group's rules are the bits of one signed 32-bit entry."""
MOST_UNITS_AS_BITS = 5000
"""Rows of bits take memory by the square of the units: about 3 MB at this size."""
_PRICE_HEADROOM = 2.1  # Every true price must stay below half of `FORBIDDEN`, even after rounding.
_WEIGHT_HEADROOM = 8  # Any one weight can be paid this many times within a price.
_HEADCOUNT_HEADROOM = 4  # A soft part is below half of `HARD`, and headcounts may take half of that.


def encode(forms: Forms) -> Model:
    scale, exams, periods = _scale(forms), len(forms.term.exams), len(forms.term.periods)
    broken, cost = periods_short_of_seats(forms), np.zeros((exams, periods), np.int64)
    for place in forms.places:
        if place.rule.hard:
            broken[list(place.exams)] += hardness(place.rule) * place.times
        else:
            cost[list(place.exams)] += charge(place.rule, scale, place.times)
    unit_of = _units(forms, broken == broken.min(axis=1, keepdims=True))
    members = sparse.csr_array((np.ones(exams, np.int32), (unit_of, np.arange(exams))))
    broken, cost = members @ broken, members @ cost
    graph = (
        forms.graph if len(broken) == exams else Graph.from_matrix(members @ forms.graph.matrix() @ members.T)
    )

    between = []
    for pair in _all_pairs(forms):
        if (unit := unit_of[pair.a]) != unit_of[pair.b]:
            between.append(pair)
        else:
            broken[unit] += hardness(pair.rule) * pair.times * pair.table.diagonal()
            cost[unit] += charge(pair.rule, scale, pair.times * pair.table.diagonal()) % HARD
    # A unit that breaks a rule in every period goes where it breaks the least.
    allowed = broken == broken.min(axis=1, keepdims=True)
    cheapest = np.where(allowed, cost, cost.max()).min(axis=1, keepdims=True)
    soft = (charge(each.rule, scale, each.table) for each in forms.spacings if not each.rule.hard)
    pairs = Pairs(
        start=graph.start,
        neighbor=graph.neighbor,
        shared=graph.weight,
        adjacent=_bit_rows(graph),
        cost=_padded(sum(soft, np.zeros((periods, periods), np.int64)), 0),
        place=_padded(np.where(allowed, cost - cheapest, FORBIDDEN), FORBIDDEN),
        clash=CLASH if forms.clash_weight is None else 0,
    )
    rooms, room_base = encode_rooms(forms, unit_of, scale)
    return Model(
        pairs=pairs,
        links=_links(between, unit_of, periods, scale),
        windows=_windows(forms, unit_of, scale),
        headcounts=_headcounts(forms, unit_of, scale),
        rooms=rooms,
        unit_of=unit_of,
        scale=scale,
        base=int(cheapest.sum()) + room_base,
        floor=int(rooms.least.sum()),
    )


def _scale(forms: Forms) -> float:
    """The forms' scale, unless a price would then overflow. The lightest weights are rounded in that case."""
    term = forms.term
    shared, placed = forms.graph.matrix().sum(axis=1), np.zeros(len(term.exams))
    for place in forms.places:
        placed[list(place.exams)] += (place.rule.weight or 0) * place.times.max()
    prices = placed + shared * sum((each.rule.weight or 0) * each.table.max() for each in forms.spacings)
    together = {exam for rule in term.rules if isinstance(rule, SameTime) for exam in rule.exams}
    heaviest = max([0, *(rule.weight or 0 for rule in term.rules), *(room.penalty for room in term.rooms)])
    highest = max(1, prices.max() + prices[list(together)].sum(), heaviest * _WEIGHT_HEADROOM)
    scale = min(forms.scale, FORBIDDEN / _PRICE_HEADROOM / highest)
    limits = [each.rule for each in forms.headcounts] + [each.rule for each in forms.loads]
    if weight := sum({id(rule): rule.weight or 0.0 for rule in limits}.values()):  # It must fit a soft part.
        scale = min(
            scale, HARD / _HEADCOUNT_HEADROOM / (weight * term.enrollments * len(forms.times.moments))
        )
    return float(scale)


def _units(forms: Forms, allowed: Array) -> Array:
    """Exams that must be at the same time move as one, unless that is sure to break something."""
    groups = DisjointSet(range(len(allowed)))
    # Where periods share a start, such exams may be in different ones.
    for pair in forms.pairs if len(forms.times.moments) == len(forms.term.periods) else ():
        if isinstance(pair.rule, SameTime) and pair.rule.hard and not groups.connected(pair.a, pair.b):
            a, b = list(groups.subset(pair.a)), list(groups.subset(pair.b))
            clash = any(np.isin(forms.graph.neighbors(exam), b).any() for exam in a)
            if not clash and allowed[a + b].all(axis=0).any():
                groups.merge(pair.a, pair.b)
    return np.unique([groups[exam] for exam in range(len(allowed))], return_inverse=True)[1]


def _all_pairs(forms: Forms) -> list[Pair]:
    """A hard rule of spacing links every two exams with students in common."""
    pairs = list(forms.pairs)
    for spacing in forms.spacings:
        if spacing.rule.hard:
            table = (spacing.table > 0) & ~forms.times.same_period
            pairs += (Pair(spacing.rule, a, b, table, shared) for a, b, shared in edges(forms))
    return pairs


def _padded(matrix: Array, fill: int) -> Array:
    padded = zeros((len(matrix), -(-matrix.shape[1] // WIDTH) * WIDTH), np.int32)
    padded[:] = fill
    padded[:, : matrix.shape[1]] = matrix
    return padded


def _bit_rows(graph: Graph) -> Array:
    """No rows for a large sparse graph, where a row would take longer to scan than the list of neighbors."""
    width = -(-graph.size // (8 * LANES)) * LANES
    is_sparse = graph.size > MOST_UNITS_AS_BITS and graph.size * width > 4 * len(graph.neighbor)
    rows = zeros((0 if is_sparse else graph.size, width), np.uint8)
    if len(rows):
        np.bitwise_or.at(
            rows, (graph.source, graph.neighbor >> 3), (1 << (graph.neighbor & 7)).astype(np.uint8)
        )
    return rows


def _links(pairs: list[Pair], unit_of: Array, periods: int, scale: float) -> Links:
    tables = {id(pair.table): pair.table for pair in pairs}
    number = {key: 2 * at for at, key in enumerate(tables)}
    each = {id(pair.rule): pair.rule for pair in pairs}
    charges = {key: int(charge(rule, scale)) for key, rule in each.items()}
    summed: Counter[tuple[int, int, int]] = Counter()
    for pair in pairs:
        a, b, table = int(unit_of[pair.a]), int(unit_of[pair.b]), number[id(pair.table)]
        summed[a, b, table] += pair.times * charges[id(pair.rule)]
        summed[b, a, table + 1] += pair.times * charges[id(pair.rule)]
    unit, other, table_of, amount = (
        np.array([(*key, summed[key]) for key in sorted(summed)], np.int64).reshape(-1, 4).T
    )
    both_ways = [side for table in tables.values() for side in (table.T, table)]
    return Links(
        start=offsets(np.bincount(unit, minlength=unit_of.max() + 1)),
        other=other.copy(),
        table=table_of.copy(),
        charge=amount.copy(),
        tables=np.array(both_ways, np.uint8, order="C").reshape(-1, periods, periods),
    )


def _windows(forms: Forms, unit_of: Array, scale: float) -> Windows:
    summed: Counter[tuple[int | None, int, bytes]] = Counter()
    for window in forms.windows:
        reach_key = window.reach.astype(np.int64).tobytes()
        amount = int(charge(window.rule, scale))
        for student in (None,) if window.students is None else window.students:
            summed[student, window.limit, reach_key] += amount
    kinds: dict[tuple[int, bytes, int], int] = {}
    rules_of: dict[int | None, int] = defaultdict(int)  # As bits, by student; None is everyone.
    for (student, limit, reach_key), amount in summed.items():
        rules_of[student] |= 1 << kinds.setdefault((limit, reach_key, amount), len(kinds))
    if len(kinds) > MOST_WINDOW_RULES:
        raise ValueError(f"a term has at most {MOST_WINDOW_RULES} different limits on exams in a stretch")
    periods = forms.times.number
    reach = np.array([np.frombuffer(kind[1], np.int64) for kind in kinds], np.int64).reshape(-1, len(periods))
    least = min((limit for limit, _, _ in kinds), default=len(unit_of))
    everyone, exams_of = rules_of.pop(None, 0), forms.term.timed_exams_of
    groups = Counter((exams, everyone) for exams in exams_of if everyone and len(exams) > least)
    groups.update((exams_of[student], rules) for student, rules in rules_of.items() if student is not None)
    start, records = _records(
        {group: number for group, number in groups.items() if len(group[0]) > least}, unit_of
    )
    later = (periods[:, None] <= periods) & (periods <= reach.max(axis=0, initial=-1)[:, None])
    return Windows(
        near=later | later.T | (least == 1),
        limit=np.array([limit for limit, _, _ in kinds], np.int64),
        reach=reach,
        earliest=np.array([np.searchsorted(row, periods) for row in reach], np.int64).reshape(reach.shape),
        charge=np.array([amount for _, _, amount in kinds], np.int64),
        start=start,
        records=records,
    )


def _headcounts(forms: Forms, unit_of: Array, scale: float) -> Headcounts:
    term, times, none = forms.term, forms.times, np.zeros(0, np.int64)
    if not forms.headcounts:
        return Headcounts(
            limit=none, charge=none, moment=none, start=none, size=none, span=none, end=none.reshape(0, 0)
        )
    timed = (exam for exam in np.argsort(unit_of, kind="stable").tolist() if exam not in term.windowed)
    groups = [
        (unit_of[exam], students, times.moment_after(lengths))
        for exam in timed
        for students, lengths in forms.stays(exam, term.sizes[exam], term.arranged_students.get(exam, ()))
    ]
    ends = np.array([end for _, _, end in groups], np.int64).reshape(-1, len(term.periods))
    end, span = np.unique(ends, axis=0, return_inverse=True)
    units = np.array([unit for unit, _, _ in groups], np.int64)
    return Headcounts(
        limit=np.array([each.limit for each in forms.headcounts], np.int64),
        charge=np.array([charge(each.rule, scale) for each in forms.headcounts], np.int64),
        moment=times.moment.astype(np.int64),
        start=offsets(np.bincount(units, minlength=unit_of.max() + 1)),
        size=np.array([students for _, students, _ in groups], np.int64),
        span=span.ravel().astype(np.int64),
        end=np.ascontiguousarray(end),
    )


def _records(groups: dict[tuple[tuple[int, ...], int], int], unit_of: Array) -> tuple[Array, Array]:
    """`Windows.start` and `Windows.records`, from the students who have each list of exams and rules."""
    by_length = defaultdict(list)
    for (exams, rules), students in groups.items():
        by_length[len(exams)].append((len(exams) - 1, students, rules, *exams))
    tables, units = [np.array(rows, np.int32) for rows in by_length.values()], int(unit_of.max()) + 1
    sizes = np.zeros(units, np.int64)
    for table in tables:
        table[:, RECORD_HEAD:] = unit_of[table[:, RECORD_HEAD:]]
        sizes += np.bincount(table[:, RECORD_HEAD:].ravel(), minlength=units) * (table.shape[1] - 1)
    start = offsets(sizes)
    records, filled = np.zeros(start[-1], np.int32), start[:-1].copy()
    for table in tables:
        width = table.shape[1] - 1
        for column in range(RECORD_HEAD, width + 1):
            rows = table[np.argsort(table[:, column], kind="stable")]
            unit = rows[:, column]
            first = filled[unit] + width * (np.arange(len(unit)) - np.searchsorted(unit, unit))
            records[first[:, None] + np.arange(width)] = np.delete(rows, column, axis=1)
            filled += np.bincount(unit, minlength=units) * width
    return start, records
