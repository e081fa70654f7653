"""Tables to a network, and to a plan for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from importers import limits
from importers.errors import InputError, Place, quoted
from importers.frequencies import reuse
from importers.frequencies.channels import channel_set, channels_in, gaps_in, spelled
from importers.frequencies.names import TransmitterIndex
from importers.frequencies.settings import Settings
from importers.tables.table import Row, Table
from solvers.common.words import listing
from solvers.frequencies.network import Assignment, Duplex, Interference, Network, Separation, Transmitter

_FIGURES = "separation", "duplex", "co_channel", "adjacent_channel"


@dataclass(frozen=True)
class Built:
    network: Network
    tables: Mapping[str, Table]
    settings: Settings
    warnings: tuple[str, ...]

    @cached_property
    def names(self) -> TransmitterIndex:
        return TransmitterIndex(each.name for each in self.network.transmitters)

    @property
    def place(self) -> Place:
        return self.tables["transmitters"].place

    def with_locks(self, locks: Mapping[int, Sequence[int]]) -> "Built":
        """Each of some transmitters is locked to channels, or unlocked if there are none."""
        table, transmitters = self.tables["transmitters"], list(self.network.transmitters)
        held = {name: list(table.columns.get(name, [""] * len(table))) for name in ("current", "locked")}
        for number, channels in locks.items():
            current = tuple(channels) or transmitters[number].current
            transmitters[number] = replace(transmitters[number], current=current, locked=bool(channels))
            held["current"][number], held["locked"][number] = spelled(current), "yes" * bool(channels)
        table = replace(
            table, columns=table.columns | held, headers={name: name for name in held} | table.headers
        )
        return replace(
            self,
            network=self.network.with_transmitters(transmitters),
            tables={**self.tables, "transmitters": table},
        )


def build_network(tables: Mapping[str, Table], settings: Settings) -> Built:
    table, warnings = tables["transmitters"], [note for each in tables.values() for note in each.notes]
    if not len(table):
        raise InputError(table.place, "it lists no transmitter.", "Give each a row under the header.")
    limits.within(len(table), limits.TRANSMITTERS, "transmitters", table.place)
    positions, points = reuse.positions(table)
    transmitters = [_transmitter(row, settings, positions[row.index]) for row in table]
    _refuse_repeats(table)
    network = Network(tuple(transmitters), band=_band(settings, table.place))
    if "pairs" in tables:
        network = _with_pairs(network, tables["pairs"])
    derived = list(reuse.by_site(transmitters, settings.site_separation, table.place))
    if len(tables.get("reuse", ())):
        derived += reuse.by_distance(table, points, tables["reuse"])
        warnings += reuse.coordinate_warnings(transmitters, tables["reuse"])
    if len(network.band or ()) == 1:
        warnings.append(f"The band is channel {settings.channels} alone. A range is written as in 1..40.")
    network = replace(network, separations=(*network.separations, *derived))
    _refuse_too_much(network, table.place)
    if len(table) > 1 and not (len(tables.get("pairs", ())) or len(tables.get("reuse", ()))):
        advice = "reuse distances, as in --reuse 30=1,10=2" if any(positions) else "a table of pairs"
        warnings.append(f"Nothing keeps transmitters at different sites apart. Give {advice}.")
    for name in ("transmitters", "pairs"):
        own = tables.get(name)
        if own and (unread := [each for each in own.columns if each not in own.headers and own.has(each)]):
            warnings.append(f"{own.place}: kept, but not used: {listing(map(quoted, unread), 6)}.")
            if name == "pairs" and not any(map(own.has, _FIGURES)):
                warnings.append(
                    "With no separation or interference column, each pair must have different channels."
                )
    return Built(network, tables, settings, tuple(warnings))


def _band(settings: Settings, place: Place) -> frozenset[int] | None:
    band = channel_set(settings.channels) - channel_set(settings.blocked)
    if settings.channels and not band:
        raise InputError(place, "every channel of the band is blocked.", "Widen it, or block fewer.")
    return band or None


def _transmitter(row: Row, settings: Settings, position: tuple[float, float] | None) -> Transmitter:
    current = channels_in(row.get("current")) if row.get("current") else ()
    demand = row.get("demand", len(current) or 1)
    limits.within(max(demand, len(current)), limits.DEMAND, "channels for one transmitter", row.place())
    if row.get("locked") and 0 < demand < len(current):
        remedy = "Raise its demand, or list only the channels that it keeps."
        raise row.error("current", f"is more channels than its demand of {demand}, and it is locked.", remedy)
    if len(set(current)) < len(current):
        raise row.error("current", "names a channel twice.", "List each once.")
    if row.get("locked") and not current and demand:
        remedy = "Fill in its current channel, or take off the lock."
        raise InputError(row.place("locked"), "it is locked, but has no current channel.", remedy)
    blocked = [row.get("blocked", ""), "" if settings.channels else settings.blocked]
    return Transmitter(
        row.need("transmitter"),
        min(demand, 1) if settings.one_channel else demand,
        max(1, row.get("own_separation", settings.own_separation)),
        channel_set(row.get("allowed")) if row.get("allowed") else None,
        channel_set(";".join(filter(None, blocked))),
        current,
        bool(row.get("locked")),
        row.get("retune_cost", 0),
        row.get("site", ""),
        position,
    )


def _refuse_repeats(table: Table) -> None:
    seen: dict[str, int] = {}
    for row in table:
        if (first := seen.setdefault(row.get("transmitter"), row.number)) != row.number:
            remedy = "Give each transmitter one row and a name of its own. Its demand says how many channels."
            raise row.error("transmitter", f"is also in row {first}.", remedy)


def _with_pairs(network: Network, table: Table) -> Network:
    """A row with no figure asks for different channels. A transmitter and itself gives its own separation."""
    limits.within(len(table), limits.PAIRS, "pairs", table.place)
    transmitters = list(network.transmitters)
    names = TransmitterIndex(each.name for each in transmitters)
    separations, duplexes, interferences = [], [], []
    for row in table:
        a, b, weight = names.of(row, "a"), names.of(row, "b"), row.get("weight")
        gap, duplex, co, adjacent = map(row.get, _FIGURES)
        if gap is duplex is co is adjacent is None:
            gap = 1
        if a == b:
            if duplex is not None or co or adjacent or weight is not None:
                raise row.error("b", "is paired with itself.", "Such a row can give only a hard separation.")
            own = max(transmitters[a].own_separation, *gaps_in(gap or 0))
            transmitters[a] = replace(transmitters[a], own_separation=own)
            continue
        if gap:
            separations.append(Separation(a, b, gaps_in(gap), weight, _source(row)))
        if duplex is not None:
            if transmitters[a].demand != transmitters[b].demand:
                raise row.error("duplex", "ties two transmitters whose demands differ.", "Make them equal.")
            duplexes.append(Duplex(a, b, duplex, weight, _source(row)))
        if co or adjacent:
            interferences.append(Interference(a, b, co or 0, adjacent or 0))
    return Network(
        tuple(transmitters), tuple(separations), tuple(duplexes), tuple(interferences), network.band
    )


def _source(row: Row) -> str:
    """Rows that were made from another format have no number that the user could look up."""
    return "" if row.table.layout else f"pairs, row {row.number}"


def _refuse_too_much(network: Network, place: Place) -> None:
    demand = [each.demand for each in network.transmitters]
    if not network.carriers:
        raise InputError(place, "no transmitter needs a channel.", "Give at least one a demand of 1 or more.")
    limits.within(network.carriers, limits.CARRIERS, "carriers", place)
    pairs = sum(each * (each - 1) // 2 for each in demand)
    for rules in (network.separations, network.interferences):
        pairs += sum(demand[rule.a] * demand[rule.b] for rule in rules)
    limits.within(pairs, limits.CARRIER_PAIRS, "pairs of carriers with a rule between them", place)
    lists = {network.band, *(own for each in network.transmitters for own in (each.allowed, each.blocked))}
    channels = len(frozenset[int]().union(*(own or () for own in lists)))
    limits.within(channels, limits.CHANNELS, "channels", place)
    limits.within(channels * network.carriers, limits.CARRIER_CHANNELS, "carriers times channels", place)


def read_plan(table: Table, built: Built, warnings: list[str], lenient: bool = False) -> Assignment:
    """An earlier plan is read `lenient`ly: it may have transmitters that are gone."""
    plan, gone = [list[int]() for _ in built.network.transmitters], []
    for row in table:
        if built.names.find(row.need("transmitter")) is None:
            if not lenient:
                remedy = "Correct it, or delete its rows. To plan without it, use frequencies --from."
                raise row.error("transmitter", "is not one of the transmitters.", remedy)
            gone.append(row.get("transmitter"))
        elif typed := row.get("channel"):
            own = plan[built.names.of(row, "transmitter")]
            own += channels_in(typed)
            limits.within(len(own), limits.DEMAND, "channels for one transmitter", row.place("channel"))
    if gone:
        warnings.append(f"{table.place}: no longer in the network: {listing(dict.fromkeys(gone), 6)}.")
    if not any(plan):
        raise InputError(table.place, "it gives no transmitter of this network a channel.", "Name another.")
    return tuple(map(tuple, plan))
