"""A network in one band, as the arrays that kernels read. Costs are whole numbers, in units of 1 / `scale`.

A unit is what moves: a carrier, or the two of a duplex pair. An option gives each a slot, which is the
position of a channel in the band.
"""

import numpy as np

from solvers.common.arrays import Array, offsets
from solvers.common.jit import step
from solvers.common.structs import Struct
from solvers.frequencies.carriers import Carriers, Rings, among

NONE = -1

# The kinds of link.
HARD = 0
SOFT = 1
INTERFERENCE = 2
KINDS = 3

# The columns of `Links.listed`. `Links.ends` has its two carriers in place of the first two.
OTHER = 0
LINK = 1
LOW = 2
HIGH = 3

# The columns of `Links.weight`: a soft link has one, and interference has one for each distance in channels.
WEIGHT = 0
CO_CHANNEL = 0
ADJACENT_CHANNEL = 1

_LARGEST_SUM = 2**48  # of scaled weights: exact as a float, and far from overflowing
_LARGEST_SCALE = 1e9  # Weights with more decimals are rounded.


class Links(Struct):
    """Rules between carriers of different units, each listed from both of its ends.

    A link is broken when its carriers are from `LOW` to `HIGH` channels apart.
    """

    start: Array  # (carriers + 1,)
    listed: Array  # (2 * links, 4) the other carrier, the link, low, high
    ends: Array  # (links, 4) the two carriers, low, high
    weight: Array  # (2 * links, 1 or 2) in the order of `listed`


class Model(Struct):
    channel: Array  # (slots,) less the lowest
    slot_from: Array  # (channels spanned + 1,) the first slot at or above each
    beside: Array  # (slots, 2) the slots of the channels next to it; one past the last where there is none
    hard: Links
    soft: Links
    interference: Links
    members: Array  # (units, 2) carriers; the second may be `NONE`
    unit_of: Array  # (carriers,)
    owner: Array  # (carriers,) its transmitter
    first_option: Array  # (units + 1,)
    option_slot: Array  # (options, 2)
    option_cost: Array  # (options,) of the rules within the unit
    option_away: Array  # (options,) a bit for each carrier that would retune its transmitter
    retune_cost: Array  # (transmitters,)
    lowest: int
    scale: float

    @property
    def band(self) -> Array:
        return self.channel + self.lowest

    @property
    def choices(self) -> Array:
        """How many options each unit has."""
        return np.diff(self.first_option)


@step
def links_of(model: Model, kind: int) -> Links:
    return model.hard if kind == HARD else model.soft if kind == SOFT else model.interference


def encode(carriers: Carriers, band: Array) -> Model:
    """A carrier with no channel that it may use gets any, and the checker says so."""
    (hard, soft), (near_a, near_b, near_cost) = carriers.rings, carriers.interference()
    retune = np.array([each.retune_cost for each in carriers.network.transmitters], float)
    scale = _scale(np.concatenate([soft.weight, near_cost.ravel(), retune]))
    members, options = _units(carriers, band, hard)
    unit_of = np.zeros(carriers.count, np.int64)
    for side in (0, 1):
        unit_of[members[members[:, side] != NONE, side]] = np.flatnonzero(members[:, side] != NONE)
    first_option, slot = offsets([len(each) for each in options]), np.concatenate(options)

    near_within = unit_of[near_a] == unit_of[near_b]
    within = [soft.where(unit_of[soft.a] == unit_of[soft.b])]
    for distance in (CO_CHANNEL, ADJACENT_CHANNEL):
        apart = np.full(len(near_a), distance)
        within.append(Rings(near_a, near_b, apart, apart, near_cost[:, distance]).where(near_within))
    cost, gap = np.zeros(len(slot), np.int64), abs(band[slot[:, 0]] - band[slot[:, 1]])
    for a, _, low, high, weight in zip(*Rings.joined(*within), strict=True):
        own = slice(first_option[unit_of[a]], first_option[unit_of[a] + 1])
        cost[own] += round(weight * scale) * ((low <= gap[own]) & (gap[own] <= high))

    def links(rings: Rings) -> Links:
        return _links(rings.where(unit_of[rings.a] != unit_of[rings.b]), carriers.count, scale)

    channel = band - band[0]
    padded = np.stack([np.searchsorted(channel, channel + offset) for offset in (-1, 1)], axis=1)
    is_beside = np.stack([np.isin(channel + offset, channel) for offset in (-1, 1)], axis=1)
    return Model(
        channel=channel,
        slot_from=np.searchsorted(channel, np.arange(channel[-1] + 2)).astype(np.int32),
        beside=np.where(is_beside, padded, len(band)),
        hard=links(hard),
        soft=links(soft),
        interference=links(Rings(near_a, near_b, 0 * near_a, 0 * near_a, near_cost)),
        members=members,
        unit_of=unit_of,
        owner=carriers.owner,
        first_option=first_option,
        option_slot=slot,
        option_cost=cost,
        option_away=_away(carriers, band, members, options),
        retune_cost=np.round(retune * scale).astype(np.int64),
        lowest=band[0],
        scale=scale,
    )


def _scale(weights: Array) -> float:
    """The least power of ten that makes every weight whole, while their sum is far from overflowing."""
    scale = 1.0
    while (
        scale * weights.sum() < _LARGEST_SUM
        and scale < _LARGEST_SCALE
        and not np.allclose(weights * scale, np.round(weights * scale), rtol=1e-12, atol=0)
    ):
        scale *= 10
    return scale


def _slots(carriers: Carriers, band: Array) -> list[Array]:
    """The slots that each carrier may take."""
    usable, slots = carriers.usable(band), []
    for number, transmitter in enumerate(carriers.network.transmitters):
        free = np.flatnonzero(usable[number] if usable[number].any() else band >= 0).astype(np.int32)
        for nth in range(transmitter.demand):
            homes = carriers.homes(carriers.first[number] + nth) if transmitter.locked else ()
            if homes and len(transmitter.current) <= transmitter.demand:
                homes = transmitter.current[nth : nth + 1]
            held = free[among(band, homes)[free]] if homes else free
            slots.append(held if len(held) else free)
    return slots


def _units(carriers: Carriers, band: Array, hard: Rings) -> tuple[Array, list[Array]]:
    """Each unit's carriers, and its options.

    A duplex pair that has no way to keep its rules stays two units, as does a carrier's second pair.
    """
    slots, members, options, paired = _slots(carriers, band), [], [], set[int]()
    by_first = hard.where(np.argsort(np.minimum(hard.a, hard.b))) if carriers.duplexes else hard
    firsts = np.minimum(by_first.a, by_first.b)
    for a, b, distance, weight in carriers.duplexes:
        own = by_first.where(np.arange(*np.searchsorted(firsts, [min(a, b), min(a, b) + 1])))
        forbidden = (np.maximum(own.a, own.b) == max(a, b)) & (own.low <= distance) & (distance <= own.high)
        if weight >= 0 or paired & {a, b} or forbidden.any():
            continue
        found = []
        for offset in {-distance, distance}:
            _, of_a, of_b = np.intersect1d(band[slots[a]] + offset, band[slots[b]], True, return_indices=True)
            found.append(np.stack([slots[a][of_a], slots[b][of_b]], axis=1))
        if len(both := np.concatenate(found)):
            paired |= {a, b}
            members.append((a, b))
            options.append(both[np.argsort(both.max(axis=1), kind="stable")])
    for carrier in range(carriers.count):
        if carrier not in paired:
            members.append((carrier, NONE))
            options.append(np.repeat(slots[carrier][:, None], 2, axis=1))
    return np.array(members, np.int64), options


def _away(carriers: Carriers, band: Array, members: Array, options: list[Array]) -> Array:
    """`Model.option_away`."""
    flags = [np.zeros(len(each), np.uint8) for each in options]
    for unit, side in np.argwhere(members != NONE).tolist():
        if homes := carriers.homes(members[unit, side]):
            flags[unit] |= (~among(band, homes)[options[unit][:, side]]).astype(np.uint8) << side
    return np.concatenate(flags)


def _links(rings: Rings, carriers: int, scale: float) -> Links:
    ends = np.stack([column.astype(np.int32) for column in rings[:4]], axis=1)
    source = np.concatenate([ends[:, 0], ends[:, 1]])
    order = np.argsort(source, kind="stable")
    link = order % max(1, len(ends))
    listed = ends[link]
    listed[:, OTHER], listed[:, LINK] = listed[:, 0] + listed[:, 1] - source[order], link
    return Links(
        start=offsets(np.bincount(source, minlength=carriers)),
        listed=listed,
        ends=ends,
        weight=np.round(np.column_stack([rings.weight[link]]) * scale).astype(np.int64),
    )
