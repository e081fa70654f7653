"""The best child of two plans: each unit takes its option from one or the other.

That is a choice among bits with pairwise costs, which variable elimination solves exactly. Where that would
need too large a table, the most entangled units keep the first plan's option.
"""

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.bits import lowest, population, without_lowest, words_for
from solvers.common.jit import kernel, routine, stage, step
from solvers.common.structs import Struct
from solvers.frequencies.search.model import NONE, Links, Model

_WIDTH = 9  # the most bits that a table depends on
_WAITING, _SETTLED = -1, -2


class Fusion(Struct):
    parents: Array  # (2, units) options; the child replaces the first
    at: Array  # (2, carriers) channels
    alone: Array  # (units,) the rise in cost if it alone took the second's option
    together: Array  # (units, units) the further rise if both did
    adjacent: Array  # (units, words) as bits; it gains the edges that elimination adds
    degree: Array  # (units,)
    turn: Array  # (units,) when it was eliminated, `_WAITING` or `_SETTLED`
    order: Array  # (units,) by turn
    scope: Array  # (units, `_WIDTH`) the later units that its table depends on
    child: Array  # (units,) the first unit whose table goes into this one's
    sibling: Array  # (units,) the next whose table goes into the same one
    least: Array  # (units, 2 ** `_WIDTH`) the cost of its best choice, for each choice in its scope
    takes: Array  # the same shape: that choice
    sums: Array  # (2, 2 ** `_WIDTH`) scratch, as are the next two
    index: Array
    stride: Array
    bit: Array  # (units,) whether it takes the second's option
    hard_price: int


def new_fusion(model: Model) -> Fusion:
    units, dearest = (
        len(model.members),
        (model.soft.weight, model.near.weight, model.option_cost, model.retune_cost),
    )

    def each_unit(*more: int) -> Array:
        return zeros((units, *more), np.int64)

    return Fusion(
        parents=zeros((2, units), np.int64),
        at=zeros((2, len(model.owner)), np.int64),
        alone=each_unit(),
        together=each_unit(units),
        adjacent=each_unit(words_for(units)),
        degree=each_unit(),
        turn=each_unit(),
        order=each_unit(),
        scope=each_unit(_WIDTH),
        child=each_unit(),
        sibling=each_unit(),
        least=each_unit(1 << _WIDTH),
        takes=zeros((units, 1 << _WIDTH), np.uint8),
        sums=zeros((2, 1 << _WIDTH), np.int64),
        index=zeros(1 << _WIDTH, np.int64),
        stride=zeros(_WIDTH, np.int64),
        bit=each_unit(),
        hard_price=20 * max(int(each.max(initial=1)) for each in dearest),
    )


@step
def _cost(links: Links, entry: int, kind: int, gap: int, hard_price: int) -> int:
    if kind == 2:
        return int(links.weight[entry, gap]) if gap < 2 else 0
    is_broken = links.listed[entry, 2] <= gap <= links.listed[entry, 3]
    return int(is_broken * (links.weight[entry, 0] if kind else hard_price))


@stage
def _price(model: Model, fusion: Fusion) -> None:
    """Fill in `alone` and `together`, and join the units whose choices bear on each other."""
    first, second, price = fusion.at[0], fusion.at[1], fusion.hard_price
    for turn in range(3 * len(model.owner)):
        carrier, kind = turn // 3, turn % 3
        unit, links = (
            model.unit_of[carrier],
            model.hard if kind == 0 else model.soft if kind == 1 else model.near,
        )
        for entry in range(
            links.start[carrier], links.start[carrier + 1] * (first[carrier] != second[carrier])
        ):
            other = links.listed[entry, 0]
            rise = _cost(links, entry, kind, abs(second[carrier] - first[other]), price)
            rise -= _cost(links, entry, kind, abs(first[carrier] - first[other]), price)
            joint = _cost(links, entry, kind, abs(second[carrier] - second[other]), price)
            joint -= _cost(links, entry, kind, abs(first[carrier] - second[other]), price) + rise
            fusion.alone[unit] += rise
            if joint:
                other = model.unit_of[other]
                fusion.together[unit, other] += joint
                fusion.adjacent[unit, other >> 6] |= 1 << (other & 63)


@routine
def _remove(fusion: Fusion, unit: int, joining: bool) -> None:
    """Take a unit out of the graph. If it is eliminated, its neighbors are joined to each other."""
    own = fusion.adjacent[unit]
    for word in range(len(own)):
        others = own[word]
        while others:
            other, others = 64 * word + lowest(others), without_lowest(others)
            row, degree = fusion.adjacent[other], 0
            for at in range(len(own) * joining):
                row[at] |= own[at]
            row[other >> 6] &= ~(1 << (other & 63))
            row[unit >> 6] &= ~(1 << (unit & 63))
            for at in range(len(own)):
                degree += population(row[at])
            fusion.degree[other] = degree


@stage
def _plan_order(fusion: Fusion) -> int:
    """Least degree first. Returns how many units are eliminated."""
    turns = 0
    while True:
        freest = busiest = NONE
        for unit in range(len(fusion.turn)):
            if fusion.turn[unit] == _WAITING:
                freest = unit if freest == NONE or fusion.degree[unit] < fusion.degree[freest] else freest
                busiest = unit if busiest == NONE or fusion.degree[unit] > fusion.degree[busiest] else busiest
        if freest == NONE:
            return turns
        fits = fusion.degree[freest] <= _WIDTH
        _remove(fusion, freest if fits else busiest, fits)
        fusion.turn[freest if fits else busiest] = turns if fits else _SETTLED
        fusion.order[turns] = freest
        turns += fits


@stage
def _fill_scope(fusion: Fusion, unit: int) -> None:
    """And hand the unit's table to the first of them to be eliminated. `degree` becomes their number."""
    size, parent = 0, NONE
    for word in range(fusion.adjacent.shape[1]):
        others = fusion.adjacent[unit, word]
        while others:
            other, others = 64 * word + lowest(others), without_lowest(others)
            if fusion.turn[other] != _SETTLED:
                fusion.scope[unit, size] = other
                size += 1
                parent = other if parent == NONE or fusion.turn[other] < fusion.turn[parent] else parent
    fusion.degree[unit] = size
    if parent != NONE:
        fusion.sibling[unit], fusion.child[parent] = fusion.child[parent], unit


@step
def _stride(fusion: Fusion, table: int, unit: int) -> int:
    found = 0
    for nth in range(fusion.degree[table]):
        found += (fusion.scope[table, nth] == unit) << nth
    return found


@stage
def _eliminate(fusion: Fusion, unit: int) -> None:
    stays, moves, index, size = fusion.sums[0], fusion.sums[1], fusion.index, 1 << fusion.degree[unit]
    stays[0], moves[0], child = 0, fusion.alone[unit], fusion.child[unit]
    for bits in range(1, size):
        stays[bits] = 0
        moves[bits] = moves[without_lowest(bits)] + fusion.together[unit, fusion.scope[unit, lowest(bits)]]
    while child != NONE:
        for nth in range(fusion.degree[unit]):
            fusion.stride[nth] = _stride(fusion, child, fusion.scope[unit, nth])
        own, least = _stride(fusion, child, unit), fusion.least[child]
        for bits in range(size):
            index[bits] = index[without_lowest(bits)] + fusion.stride[lowest(bits)] if bits else 0
            stays[bits] += least[index[bits]]
            moves[bits] += least[index[bits] + own]
        child = fusion.sibling[child]
    for bits in range(size):
        fusion.least[unit, bits] = min(stays[bits], moves[bits])
        fusion.takes[unit, bits] = moves[bits] < stays[bits]


@stage
def _clear(model: Model, fusion: Fusion, unit: int) -> None:
    first, second = fusion.parents[0, unit], fusion.parents[1, unit]
    fusion.alone[unit] = model.option_cost[second] - model.option_cost[first]
    for side in range(1 + (model.members[unit, 1] != NONE)):
        carrier = model.members[unit, side]
        away = (model.option_away[second] >> side & 1) - (model.option_away[first] >> side & 1)
        fusion.alone[unit] += away * model.retune_cost[model.owner[carrier]]  # Too much, if others are away.
        fusion.at[0, carrier] = model.channel[model.option_slot[first, side]]
        fusion.at[1, carrier] = model.channel[model.option_slot[second, side]]
    for other in range(len(fusion.alone)):
        fusion.together[unit, other] = 0
    for word in range(fusion.adjacent.shape[1]):
        fusion.adjacent[unit, word] = 0
    fusion.turn[unit], fusion.child[unit] = _SETTLED if first == second else _WAITING, NONE


@kernel
def fuse(model: Model, fusion: Fusion) -> None:
    for unit in range(len(fusion.alone)):
        _clear(model, fusion, unit)
    _price(model, fusion)
    for unit in range(len(fusion.alone)):
        fusion.degree[unit] = 0
        for word in range(fusion.adjacent.shape[1]):
            fusion.degree[unit] += population(fusion.adjacent[unit, word])
    turns = _plan_order(fusion)
    for turn in range(turns):
        _fill_scope(fusion, fusion.order[turn])
        _eliminate(fusion, fusion.order[turn])
    for turn in range(turns - 1, -1, -1):
        unit, bits = fusion.order[turn], 0
        for nth in range(fusion.degree[unit]):
            bits += fusion.bit[fusion.scope[unit, nth]] << nth
        fusion.bit[unit] = fusion.takes[unit, bits]
        fusion.parents[0, unit] = fusion.parents[fusion.bit[unit], unit]
