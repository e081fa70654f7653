"""The lowest span for large demands: a search over the order in which carriers take channels.

In its turn, each carrier takes the lowest channel that is still free for it (first fit). Every order gives a
valid plan, if the band is wide enough, and some order gives the narrowest. A step moves one carrier, usually
one of those that ended up highest, to an earlier turn. It is accepted as in annealing at a fixed temperature,
and the cost is how far carriers lie above an aim just below the best span so far.
"""

import math

import numpy as np
from scipy import sparse

from solvers.common.arrays import Array, zeros
from solvers.common.bits import lowest, words_for
from solvers.common.budget import Budget, Pacer
from solvers.common.jit import kernel, stage, step
from solvers.common.rng import below, new_stream, uniform, wins_tie
from solvers.common.structs import Struct
from solvers.frequencies.carriers import Carriers, among
from solvers.frequencies.search.params import ORDERING
from solvers.frequencies.search.team import Found

# Before the first order is tried, these stand for its highest channel and its cost.
_NO_HIGHEST = 1 << 40
_NO_EXCESS = 1 << 60


class Turns(Struct):
    """What the kernel reads of a network with no duplex pairs. Channels count from the band's lowest."""

    start: Array  # (transmitters + 1,)
    neighbor: Array  # each transmitter is its own neighbor too
    gap: Array
    barred: Array  # (transmitters, words) a bit for each channel that it may not use; the last word is free
    first_order: Array  # (carriers,) transmitters
    fixed: int  # turns at the start, of locked transmitters
    lowest: int
    width: int


def turns_of(carriers: Carriers, band: Array) -> Turns:
    gaps = (carriers.gaps(widest=True) + sparse.diags_array(carriers.own, dtype=np.int64)).tocsr()
    transmitters, usable, width = carriers.network.transmitters, carriers.usable(band), band[-1] - band[0] + 1
    locked = np.array([each.locked and len(each.current) >= each.demand for each in transmitters])
    barred = np.ones((len(usable), 64 * (words_for(width) + 1)), bool)
    for number in np.flatnonzero(locked):
        usable[number] &= among(band, transmitters[number].current)
    barred[:, band - band[0]], barred[:, -64:] = ~usable, False
    crowding = (gaps @ carriers.demand) * (carriers.demand + 1) / (1 + usable.sum(axis=1))
    order = np.lexsort((-crowding, ~locked))
    return Turns(
        start=gaps.indptr.astype(np.int64),
        neighbor=gaps.indices.astype(np.int32),
        gap=gaps.data.astype(np.int32),
        barred=np.packbits(barred, axis=1, bitorder="little").view("<i8"),
        first_order=np.repeat(order, carriers.demand[order]).astype(np.int32),
        fixed=carriers.demand[locked].sum(),
        lowest=band[0],
        width=width,
    )


class _State(Struct):
    order: Array  # (carriers,) the transmitter of each turn
    channel: Array  # (carriers,) what each turn took
    trial: Array  # the same, for the order under trial
    best_order: Array
    best_channel: Array
    taken: Array  # like `Turns.barred`
    first_word: Array  # (transmitters,) the words before it are full
    stream: Array
    random_percent: int  # the percentage of steps that move any carrier
    highest: int = _NO_HIGHEST  # the highest channel of the best order
    excess: int = _NO_EXCESS  # the cost of the current order


class Ordering:
    def __init__(self, turns: Turns, random: np.random.Generator) -> None:
        self.turns, self._pacer, count = turns, Pacer(), len(turns.first_order)
        random_percent = max(ORDERING.least_random_percent, ORDERING.random_move_scale // count)
        self._state = _State(
            order=turns.first_order.copy(),
            channel=zeros(count, np.int32),
            trial=zeros(count, np.int32),
            best_order=zeros(count, np.int32),
            best_channel=zeros(count, np.int32),
            taken=turns.barred.copy(),
            first_word=zeros(len(turns.barred), np.int32),
            stream=new_stream(random),
            random_percent=min(ORDERING.most_random_percent, random_percent),
        )
        _advance(turns, self._state, 0, 1)

    @property
    def found(self) -> Found:
        """A carrier that found no channel has -1, and is a violation."""
        taken = self._state.best_channel[np.argsort(self._state.best_order, kind="stable")].astype(np.int64)
        channels = np.where(taken < self.turns.width, taken + self.turns.lowest, -1)
        return Found(int((channels < 0).sum()), int(channels.max()), channels)

    def advance(self, leader: Found, floor: float, budget: Budget) -> None:
        """An iteration is a turn, so that it costs about as much as one of another search."""
        turns, enough = len(self._state.order), int(floor) - self.turns.lowest

        def advance(iterations: int) -> int:
            return turns * _advance(self.turns, self._state, enough, -(-iterations // turns))

        self._pacer.run(budget, advance)


@step
def _bar(row: Array, first: int, last: int) -> None:
    """Set the bits from `first` to `last`."""
    for word in range(first >> 6, (last >> 6) + 1):
        row[word] |= (-1 << max(first - 64 * word, 0)) & ~(-2 << min(last - 64 * word, 63))


@stage
def _first_fit(turns: Turns, state: _State, limit: int) -> int:
    """Fill in `trial`. Returns how far carriers lie above the aim, summed; it gives up past the limit."""
    for transmitter in range(len(turns.barred)):
        state.first_word[transmitter] = 0
        for word in range(turns.barred.shape[1]):
            state.taken[transmitter, word] = turns.barred[transmitter, word]
    excess, aim = 0, state.highest - ORDERING.margin
    for turn in range(len(state.order)):
        transmitter = state.order[turn]
        row, word = state.taken[transmitter], state.first_word[transmitter]
        while row[word] == -1:
            word += 1
        channel = 64 * word + lowest(~row[word])
        state.first_word[transmitter], state.trial[turn] = word, channel
        excess += max(0, channel - aim)
        if excess > limit:
            break
        for edge in range(
            turns.start[transmitter], turns.start[transmitter + 1] if channel < turns.width else 0
        ):
            gap = turns.gap[edge]
            _bar(
                state.taken[turns.neighbor[edge]],
                max(channel - gap + 1, 0),
                min(channel + gap, turns.width) - 1,
            )
    return excess


@step
def _shift(order: Array, source: int, target: int) -> None:
    """Move one turn to another place. Those in between close up."""
    moved, way = order[source], 1 if target > source else -1
    for turn in range(source, target, way):
        order[turn] = order[turn + way]
    order[target] = moved


@stage
def _high_turn(state: _State) -> int:
    """One of the turns that lie above the aim."""
    chosen, seen = len(state.order) - 1, 0
    for turn in range(len(state.order)):
        if state.channel[turn] > state.highest - ORDERING.margin:
            seen += 1
            chosen = turn if wins_tie(state.stream, seen) else chosen
    return chosen


@stage
def _accept(state: _State, excess: int) -> None:
    """Make the order under trial the current one. If it is the best, the aim falls with it."""
    highest, state.excess = 0, excess
    for turn in range(len(state.order)):
        state.channel[turn] = state.trial[turn]
        highest = max(highest, state.trial[turn])
    if highest < state.highest:
        state.highest, state.excess = highest, 0
        for turn in range(len(state.order)):
            state.best_order[turn], state.best_channel[turn] = state.order[turn], state.channel[turn]
            state.excess += max(0, state.channel[turn] - highest + ORDERING.margin)


@kernel
def _advance(turns: Turns, state: _State, enough: int, iterations: int) -> int:
    free = len(state.order) - turns.fixed
    for done in range(iterations):
        is_first = state.excess == _NO_EXCESS
        if not is_first and (state.highest <= enough or free < 2):
            return done
        source = target = 0
        if not is_first:
            source, target = turns.fixed + below(state.stream, free), turns.fixed + below(state.stream, free)
            if below(state.stream, 100) >= state.random_percent:
                source = max(turns.fixed, _high_turn(state))
                target = turns.fixed + below(state.stream, source - turns.fixed)
        _shift(state.order, source, target)
        limit = state.excess + int(-ORDERING.temperature * math.log(uniform(state.stream)))
        excess = _first_fit(turns, state, limit)
        if excess <= limit:
            _accept(state, excess)
        else:
            _shift(state.order, target, source)
    return iterations
