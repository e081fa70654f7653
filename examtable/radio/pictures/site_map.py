"""A map of the sites and their conflicts."""

from collections import Counter, defaultdict
from itertools import product

from examtable.output.drawing import (
    BAD,
    COSTLY,
    INK,
    LETTER_WIDTH,
    QUIET,
    Box,
    Drawing,
    Line,
    Text,
    round_step,
    shortened,
)
from examtable.radio.pictures.frame import MARGIN, WIDTH, headed_drawing
from examtable.radio.values.scored import ScoredPlan
from importers.frequencies.channels import spelled
from solvers.common.words import count

_SIDES = (0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)
"""The directions in which to look for room for a label, the best first."""
_MOST_LINES = 40
"""At most so many lines are drawn for interference, and as many for broken rules."""


def site_map(plan: ScoredPlan) -> Drawing | None:
    """A dot for each place, with lines between those that break a rule or interfere most. North is up."""
    network, places = plan.network.problem, defaultdict[tuple[float, float], list[int]](list)
    for number, each in enumerate(network.transmitters):
        if each.position:
            places[each.position].append(number)
    if not places:
        return None
    (west, east), (south, north) = ((min(axis), max(axis)) for axis in zip(*places, strict=True))
    scale = (
        min((WIDTH - 220) / max(east - west, 1e-9), 760 / max(north - south, 1e-9)) if len(places) > 1 else 1
    )
    height, left = max(200, (north - south) * scale) + 200, (WIDTH - (east - west) * scale) / 2
    at = {place: (left + (place[0] - west) * scale, 110 + (north - place[1]) * scale) for place in places}
    spot = {number: at[place] for place, own in places.items() for number in own}
    drawing = headed_drawing(
        "Map",
        plan,
        height,
        [(INK, "a site and its channels"), (COSTLY, "the worst interference"), (BAD, "a broken rule")],
    )
    costs, faulty = (
        Counter[tuple[int, ...]](),
        {number for each in plan.report.violations for number in each.transmitters},
    )
    for found in plan.report.charges:
        costs[tuple(sorted(found.transmitters))] += found.cost  # type: ignore[assignment,operator]
    worst = max(costs.values(), default=1)
    lines = [
        (pair, COSTLY, 0.5 + 3 * cost / worst, f"interference {cost:,g}")
        for pair, cost in costs.most_common(_MOST_LINES)
    ]
    lines += (
        (each.transmitters, BAD, 2, each.message(network)) for each in plan.report.violations[:_MOST_LINES]
    )
    for pair, color, width, tip in lines:
        if len(pair) == 2 and all(number in spot for number in pair):
            drawing.shapes.append(Line((*spot[pair[0]], *spot[pair[1]]), color, width, tip))
    taken = [(x - 4, y - 4, x + 4, y + 4) for x, y in at.values()] if len(at) <= 600 else None
    unlabeled = 0
    for place, own in sorted(places.items(), key=lambda each: faulty.isdisjoint(each[1])):
        (x, y), first = at[place], network.transmitters[own[0]]
        tip = "; ".join(
            f"{network.transmitters[each].name}: {spelled(plan.assignment[each])}" for each in own[:20]
        )
        drawing.shapes.append(
            Box(x - 4, y - 4, 8, 8, INK if faulty.isdisjoint(own) else BAD, tip, round=True)
        )
        channels = shortened(
            ", ".join(map(str, sorted({channel for each in own for channel in plan.assignment[each]}))), 30
        )
        name = shortened(first.site or first.name, 18)
        drawing.shapes += (
            label := [] if taken is None else _label(x, y, name, channels, f"no. {own[0] + 1}", taken)
        )
        unlabeled += not label
    if unlabeled:
        drawing.shapes.append(
            Text(WIDTH - MARGIN, height - 20, f"No room for the label of {count(unlabeled, 'site')}.", "end")
        )
    length, table = round_step(80 / scale), plan.network.built.tables["transmitters"]
    drawing.shapes.append(Line((MARGIN, height - 20, MARGIN + length * scale, height - 20), QUIET, 2))
    drawing.shapes.append(Text(MARGIN, height - 32, f"{length:,g}{' km' * (not table.layout)}"))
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
    half = 0.45 * LETTER_WIDTH * max(len(name), len(channels))
    for reach, (across, down) in product((0, 22, 48), _SIDES):
        dx, dy = across * (half + 7 + reach), down * (18 + reach)
        box = x + dx - half, y + dy - 12, x + dx + half, y + dy + 12
        is_inside = box[0] > 0 and box[2] < WIDTH and box[1] > 60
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
