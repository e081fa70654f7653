"""The best child of two plans, in which each unit takes its option from one or the other.

That is a choice among bits with pairwise costs: a fusion move (Lempitsky, Rother, Roth and Blake, 2010).
Variable elimination solves it exactly (Dechter's bucket elimination, 1999), in time exponential only in the
width of its tables. Where a table would be too wide, the units with most neighbors keep the first option.
"""

import numpy as np

from solvers.common.arrays import Array, zeros
from solvers.common.bits import lowest, population, without_lowest, words_for
from solvers.common.jit import kernel, routine, stage, step
from solvers.common.structs import Struct
from solvers.frequencies.search.model import (
    ADJACENT_CHANNEL,
    HIGH,
    INTERFERENCE,
    KINDS,
    LOW,
    NONE,
    OTHER,
    SOFT,
    WEIGHT,
    Links,
    Model,
    links_of,
)
from solvers.frequencies.search.params import EVOLUTION

_WIDTH = EVOLUTION.fusion_width

# The rows of `Fusion.parents`, `Fusion.at` and `Fusion.sums`, and the values of a unit's bit.
_FIRST = 0
_SECOND = 1

# In `Fusion.turn`: a unit that is yet to be eliminated, and one that keeps the first parent's option.
_WAITING = -1
_SETTLED = -2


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
    units = len(model.members)
    costs = model.soft.weight, model.interference.weight, model.option_cost, model.retune_cost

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
        hard_price=EVOLUTION.fusion_hard_price * max(int(each.max(initial=1)) for each in costs),
    )


@step
def _cost(links: Links, entry: int, kind: int, gap: int, hard_price: int) -> int:
    """What a link costs when its carriers are `gap` channels apart."""
    if kind == INTERFERENCE:
        return int(links.weight[entry, gap]) if gap <= ADJACENT_CHANNEL else 0
    is_broken = links.listed[entry, LOW] <= gap <= links.listed[entry, HIGH]
    return int(is_broken * (links.weight[entry, WEIGHT] if kind == SOFT else hard_price))


@stage
def _price(model: Model, fusion: Fusion) -> None:
    """Fill in `alone` and `together`, and join the units whose choices bear on each other."""
    first, second, price = fusion.at[_FIRST], fusion.at[_SECOND], fusion.hard_price
    for turn in range(KINDS * len(model.owner)):
        carrier, kind = turn // KINDS, turn % KINDS
        if first[carrier] == second[carrier]:
            continue
        unit, links = model.unit_of[carrier], links_of(model, kind)
        for entry in range(links.start[carrier], links.start[carrier + 1]):
            other = links.listed[entry, OTHER]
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
def _choose_elimination_order(fusion: Fusion) -> int:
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
    """List the units that this one's table depends on, and hand it to the first of them to be eliminated.

    `degree` becomes their number.
    """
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
    """What the unit's bit adds to an index into a table; 0 if the table does not depend on it."""
    found = 0
    for nth in range(fusion.degree[table]):
        found += (fusion.scope[table, nth] == unit) << nth
    return found


@stage
def _eliminate(fusion: Fusion, unit: int) -> None:
    """Fill in the unit's `least` and `takes`, from its own costs and the tables handed to it."""
    stays, moves = fusion.sums[_FIRST], fusion.sums[_SECOND]
    index, size = fusion.index, 1 << fusion.degree[unit]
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
    """Reset a unit for new parents, with only the costs that involve no other unit."""
    first, second = fusion.parents[_FIRST, unit], fusion.parents[_SECOND, unit]
    fusion.alone[unit] = model.option_cost[second] - model.option_cost[first]
    for side in range(1 + (model.members[unit, 1] != NONE)):
        carrier = model.members[unit, side]
        away = (model.option_away[second] >> side & 1) - (model.option_away[first] >> side & 1)
        fusion.alone[unit] += away * model.retune_cost[model.owner[carrier]]  # Too much, if others are away.
        fusion.at[_FIRST, carrier] = model.channel[model.option_slot[first, side]]
        fusion.at[_SECOND, carrier] = model.channel[model.option_slot[second, side]]
    for other in range(len(fusion.alone)):
        fusion.together[unit, other] = 0
    for word in range(fusion.adjacent.shape[1]):
        fusion.adjacent[unit, word] = 0
    fusion.turn[unit], fusion.child[unit] = _SETTLED if first == second else _WAITING, NONE


@stage
def _choose(fusion: Fusion, unit: int) -> None:
    """Give the unit its best option, once every unit in its scope has one."""
    bits = 0
    for nth in range(fusion.degree[unit]):
        bits += fusion.bit[fusion.scope[unit, nth]] << nth
    fusion.bit[unit] = fusion.takes[unit, bits]
    fusion.parents[_FIRST, unit] = fusion.parents[fusion.bit[unit], unit]


@kernel
def fuse(model: Model, fusion: Fusion) -> None:
    """Replace the first parent with the child."""
    for unit in range(len(fusion.alone)):
        _clear(model, fusion, unit)
    _price(model, fusion)
    for unit in range(len(fusion.alone)):
        fusion.degree[unit] = 0
        for word in range(fusion.adjacent.shape[1]):
            fusion.degree[unit] += population(fusion.adjacent[unit, word])
    turns = _choose_elimination_order(fusion)
    for turn in range(turns):
        _fill_scope(fusion, fusion.order[turn])
        _eliminate(fusion, fusion.order[turn])
    for turn in range(turns - 1, -1, -1):
        _choose(fusion, fusion.order[turn])
