"""A network and its plan as plain tables, which become sheets, CSV files and DataFrames."""

from collections import defaultdict
from collections.abc import Sequence

from examtable.output.view import View
from importers.frequencies.build import Built
from importers.frequencies.channels import spelled
from importers.grids import Cell
from solvers.common.words import listing
from solvers.frequencies.check import Problem, Report, is_retuned
from solvers.frequencies.network import Assignment, Network

NETWORK_HEADERS = {
    "transmitters": (
        "transmitter",
        "demand",
        "site",
        "latitude",
        "longitude",
        "allowed",
        "blocked",
        "current",
        "locked",
    ),
    "pairs": ("a", "b", "separation", "co_channel", "adjacent_channel", "duplex", "weight"),
    "reuse": ("distance", "separation"),
}
_INTERFERENCE = (Problem.CO_CHANNEL, Problem.ADJACENT)


def network_views(built: Built) -> list[View]:
    """Each input table, the usual columns first."""
    views = []
    for name, usual in NETWORK_HEADERS.items():
        columns, length = (
            (built.tables[name].columns, len(built.tables[name])) if name in built.tables else ({}, 0)
        )
        headers = list(dict.fromkeys([*usual, *columns]))
        views.append(
            View(name, headers, list(zip(*(columns.get(h, [""] * length) for h in headers), strict=True)))
        )
    settings = View("settings", ["setting", "value"], built.settings.rows())
    return [*views, settings.with_added(built.tables.get("settings"), 1)]


def figure(cost: float) -> int | float:
    """A cost as it is shown: a whole number if it is one, or else without floating-point noise."""
    return int(cost) if float(cost).is_integer() else float(f"{cost:.9g}")


def plan_view(network: Network, plan: Assignment) -> View:
    """A row for each carrier, the control channel first."""
    rows: list[list[Cell]] = [
        [each.name, channel, each.site]
        for each, channels in zip(network.transmitters, plan, strict=True)
        for channel in channels or [""] * bool(each.demand)
    ]
    return View("plan", ["transmitter", "channel", "site"], rows)


def violations_view(network: Network, report: Report) -> View:
    """The hard rules that are broken, and then the weighted ones, dearest first."""
    weighted = sorted(
        (each for each in report.charges if each.problem not in _INTERFERENCE),
        key=lambda each: -(each.cost or 0),
    )
    rows: list[list[Cell]] = []
    for each in (*report.violations, *weighted):
        names = [network.transmitters[number].name for number in each.transmitters]
        rows.append(
            [
                str(each.problem),
                *[*names, ""][:2],
                "hard" if each.cost is None else each.cost,
                each.message(network),
            ]
        )
    return View("violations", ["problem", "transmitter", "other", "cost", "what is wrong"], rows)


def shares_of(report: Report) -> dict[int, dict[int, float]]:
    """For each transmitter, the cost that it shares with each other one. Each of a pair bears half."""
    shares: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for each in report.charges:
        for own, other in zip(each.transmitters, reversed(each.transmitters), strict=True):
            shares[own][other] += (each.cost or 0) / len(each.transmitters)
    return dict(shares)


def interferers_view(network: Network, plan: Assignment, report: Report) -> View:
    """A row for each transmitter with any cost, the worst first."""
    rows: list[list[Cell]] = []
    for number, others in sorted(shares_of(report).items(), key=lambda each: -sum(each[1].values())):
        own, total = network.transmitters[number], sum(others.values())
        worst = sorted(others.keys() - {number}, key=lambda other: -others[other])[:3]
        share = round(total / report.interference, 4) if report.interference else 0
        names = ", ".join(network.transmitters[other].name for other in worst)
        rows.append([own.name, own.site, spelled(plan[number]), figure(total), share, names])
    return View(
        "interferers", ["transmitter", "site", "channels", "interference", "share", "mostly with"], rows
    )


def users_of(plan: Assignment) -> dict[int, list[int]]:
    """The transmitters on each channel, from the lowest channel up."""
    users = defaultdict(list)
    for number, channels in enumerate(plan):
        for channel in channels:
            users[channel].append(number)
    return dict(sorted(users.items()))


def channel_use_view(network: Network, plan: Assignment, report: Report) -> View:
    """A row for each channel that is in use or in the band."""
    users, costs = users_of(plan), defaultdict[int, float](float)
    for each in report.charges:
        for channel in each.channels if each.problem is not Problem.RETUNED else ():
            costs[channel] += (each.cost or 0) / 2
    rows: list[list[Cell]] = []
    for channel in sorted({*users, *(network.band or ())}):
        names = [network.transmitters[number].name for number in users.get(channel, ())]
        rows.append([channel, len(names), figure(costs[channel]), listing(names, most=30)])
    return View("channel use", ["channel", "carriers", "interference", "transmitters"], rows)


def changes_view(network: Network, before: Assignment, after: Assignment) -> View:
    rows: list[Sequence[Cell]] = []
    for each, old, new in zip(network.transmitters, before, after, strict=True):
        change = "retuned" if is_retuned(network, old, new) else "new" if new and not old else ""
        change = change or (
            "carriers added" if len(new) > len(old) else "carriers dropped" * (len(new) < len(old))
        )
        rows += [[each.name, each.site, change, spelled(old), spelled(new)]] * bool(change)
    return View("changes", ["transmitter", "site", "change", "before", "after"], rows)
