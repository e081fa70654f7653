"""The spectrum, and the map."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import product

from examtable.api.plan import Plan
from examtable.pictures.drawing import (
    BAD,
    COSTLY,
    INK,
    LETTER,
    PLAIN,
    QUIET,
    RULE,
    Box,
    Drawing,
    Line,
    Text,
    round_step,
    shortened,
)
from examtable.plan_views import users_of
from importers.frequencies.channels import spelled
from solvers.common.words import count
from solvers.frequencies.check import Problem

_SIDES = (0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)
_WIDTH, _MARGIN = 1000, 24
_LABELED_ROWS, _TALLEST, _MOST_TIPS, _MOST_LINES = 250, 1500, 20_000, 40


def _headed(title: str, plan: Plan, height: float, key: Sequence[tuple[str, str]]) -> Drawing:
    drawing, x = Drawing(title, _WIDTH, height), float(_MARGIN)
    figures = (
        f"largest channel {plan.largest}, {count(plan.order, 'channel')} in use, "
        f"interference {plan.interference:,}"
    )
    figures += f", {count(len(plan._report.violations), 'broken rule')}" * (not plan.valid)
    drawing.shapes += Text(x, 24, title, color=INK, size=18), Text(_WIDTH - x, 26, figures, "end")
    for color, meaning in key:
        drawing.shapes += Box(x, 45, 10, 10, color), Text(x + 15, 50, meaning)
        x += 35 + LETTER * len(meaning)
    return drawing


def spectrum(plan: Plan) -> Drawing:
    """A row for each transmitter with a mark on each of its channels, under bars of how many use each."""
    transmitters, users, report = plan.network._problem.transmitters, users_of(plan._channels), plan._report
    tones = {
        carrier: color
        for color, found in ((COSTLY, report.charges), (BAD, report.violations))
        for each in found
        if each.problem not in (Problem.RETUNED, Problem.LOCKED)
        for carrier in zip(each.transmitters, each.channels, strict=False)
    }
    band = {*users, *(plan.network._problem.band or ())}
    low, high, labeled = min(band), max(band), len(transmitters) <= _LABELED_ROWS
    left = _MARGIN + LETTER * max(8, labeled * max(len(each.name[:24]) for each in transmitters)) + 8
    step, pitch, top = (
        (_WIDTH - _MARGIN - left) / (high - low + 1),
        13 if labeled else _TALLEST / len(transmitters),
        160,
    )
    spacing = min((b - a for a, b in zip(users, [*users][1:], strict=False)), default=1)
    mark, bottom = max(1.5, min(0.85 * step * spacing, 40)), top + pitch * len(transmitters)
    drawing = _headed(
        "Spectrum",
        plan,
        bottom + 40,
        [(PLAIN, "clear"), (COSTLY, "has interference"), (BAD, "breaks a rule")],
    )
    shapes, busiest, tick = drawing.shapes, max(map(len, users.values())), max(1, int(round_step(40 / step)))

    def x_of(channel: int) -> float:
        return left + (channel - low + 0.5) * step

    for row, each in enumerate(transmitters if labeled else ()):
        shapes += [Box(_MARGIN, top + row * pitch, _WIDTH - 2 * _MARGIN, pitch, "#f5f7fa")] * (row % 2)
        shapes.append(
            Text(
                left - 8,
                top + (row + 0.5) * pitch,
                shortened(each.name, 24),
                "end",
                size=10,
                fallback=f"no. {row + 1}",
            )
        )
    for channel in range(-(-low // tick) * tick, high + 1, tick):
        shapes.append(Line((x_of(channel), top, x_of(channel), bottom), RULE))
        shapes += (Text(x_of(channel), y, str(channel), "middle") for y in (top - 12, bottom + 12))
    shapes += (
        Text(left - 8, 80, f"{busiest:,}", "end"),
        Text(left - 8, 108, "carriers", "end"),
        Text(left - 8, top - 12, "channel", "end"),
    )
    has_tips = plan.network._problem.carriers <= _MOST_TIPS
    for channel, own in users.items():
        x, tall = x_of(channel) - mark / 2, 60 * len(own) / busiest
        shapes.append(Box(x, 136 - tall, mark, tall, INK, f"channel {channel}: {count(len(own), 'carrier')}"))
        for row in own:
            tip = f"{transmitters[row].name} on {channel}" * has_tips
            shapes.append(
                Box(
                    x,
                    top + (row + 0.12) * pitch,
                    mark,
                    max(1, 0.76 * pitch),
                    tones.get((row, channel), PLAIN),
                    tip,
                )
            )
    return drawing


def site_map(plan: Plan) -> Drawing | None:
    """A dot for each place, with lines between those that break a rule or interfere most. North is up."""
    network, places = plan.network._problem, defaultdict[tuple[float, float], list[int]](list)
    for number, each in enumerate(network.transmitters):
        if each.position:
            places[each.position].append(number)
    if not places:
        return None
    (west, east), (south, north) = ((min(axis), max(axis)) for axis in zip(*places, strict=True))
    scale = (
        min((_WIDTH - 220) / max(east - west, 1e-9), 760 / max(north - south, 1e-9)) if len(places) > 1 else 1
    )
    height, left = max(200, (north - south) * scale) + 200, (_WIDTH - (east - west) * scale) / 2
    at = {place: (left + (place[0] - west) * scale, 110 + (north - place[1]) * scale) for place in places}
    spot = {number: at[place] for place, own in places.items() for number in own}
    drawing = _headed(
        "Map",
        plan,
        height,
        [(INK, "a site and its channels"), (COSTLY, "the worst interference"), (BAD, "a broken rule")],
    )
    costs, faulty = (
        Counter[tuple[int, ...]](),
        {number for each in plan._report.violations for number in each.transmitters},
    )
    for found in plan._report.charges:
        costs[tuple(sorted(found.transmitters))] += found.cost  # type: ignore[assignment,operator]
    worst = max(costs.values(), default=1)
    lines = [
        (pair, COSTLY, 0.5 + 3 * cost / worst, f"interference {cost:,g}")
        for pair, cost in costs.most_common(_MOST_LINES)
    ]
    lines += (
        (each.transmitters, BAD, 2, each.message(network)) for each in plan._report.violations[:_MOST_LINES]
    )
    for pair, color, width, tip in lines:
        if len(pair) == 2 and all(number in spot for number in pair):
            drawing.shapes.append(Line((*spot[pair[0]], *spot[pair[1]]), color, width, tip))
    taken = [(x - 4, y - 4, x + 4, y + 4) for x, y in at.values()] if len(at) <= 600 else None
    unlabeled = 0
    for place, own in sorted(places.items(), key=lambda each: faulty.isdisjoint(each[1])):
        (x, y), first = at[place], network.transmitters[own[0]]
        tip = "; ".join(
            f"{network.transmitters[each].name}: {spelled(plan._channels[each])}" for each in own[:20]
        )
        drawing.shapes.append(
            Box(x - 4, y - 4, 8, 8, INK if faulty.isdisjoint(own) else BAD, tip, round=True)
        )
        channels = shortened(
            ", ".join(map(str, sorted({channel for each in own for channel in plan._channels[each]}))), 30
        )
        name = shortened(first.site or first.name, 18)
        drawing.shapes += (
            label := [] if taken is None else _label(x, y, name, channels, f"no. {own[0] + 1}", taken)
        )
        unlabeled += not label
    if unlabeled:
        drawing.shapes.append(
            Text(
                _WIDTH - _MARGIN, height - 20, f"No room for the label of {count(unlabeled, 'site')}.", "end"
            )
        )
    length, table = round_step(80 / scale), plan.network._built.tables["transmitters"]
    drawing.shapes.append(Line((_MARGIN, height - 20, _MARGIN + length * scale, height - 20), QUIET, 2))
    drawing.shapes.append(Text(_MARGIN, height - 32, f"{length:,g}{' km' * (not table.layout)}"))
    return drawing


def _label(
    x: float,
    y: float,
    name: str,
    channels: str,
    fallback: str,
    taken: list[tuple[float, float, float, float]],
) -> list[Text | Line]:
    """Beside a dot if there is room, or else farther off with a line to it; none if nowhere is free."""
    half = 0.45 * LETTER * max(len(name), len(channels))
    for reach, (across, down) in product((0, 22, 48), _SIDES):
        dx, dy = across * (half + 7 + reach), down * (18 + reach)
        box = x + dx - half, y + dy - 12, x + dx + half, y + dy + 12
        is_inside = box[0] > 0 and box[2] < _WIDTH and box[1] > 60
        if is_inside and not any(
            box[0] < c and a < box[2] and box[1] < d and b < box[3] for a, b, c, d in taken
        ):
            taken.append(box)
            pointer = Line((x, y, x + across * (7 + reach), y + down * (6 + reach)), QUIET, 0.5)
            lines = (
                Text(x + dx, y + dy - 6, name, "middle", INK, 10, fallback),
                Text(x + dx, y + dy + 6, channels, "middle", size=10),
            )
            return [pointer, *lines]
    return []


PICTURES: dict[str, Callable[[Plan], Drawing | None]] = {"spectrum": spectrum, "map": site_map}
