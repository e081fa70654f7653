"""A picture of who is on which channel."""

from examtable.output.drawing import (
    BAD,
    CLEAR,
    COSTLY,
    GRID,
    INK,
    LETTER_WIDTH,
    Box,
    Drawing,
    Line,
    Text,
    round_step,
    shortened,
)
from examtable.radio.pictures.frame import MARGIN, WIDTH, headed_drawing
from examtable.radio.values.scored import ScoredPlan
from examtable.radio.values.views import users_of
from solvers.common.words import count
from solvers.frequencies.check import Problem

_LABELED_ROWS = 250
"""With more transmitters than this, the rows are too thin for their names."""
_TALLEST = 1500
"""The height in pixels that such thin rows share."""
_MOST_TIPS = 20_000
"""With more carriers than this, marks get no tooltips, which would make the file huge."""


def spectrum(plan: ScoredPlan) -> Drawing:
    """A row for each transmitter with a mark on each of its channels, under bars of how many use each."""
    transmitters, users, report = plan.network.problem.transmitters, users_of(plan.assignment), plan.report
    tones = {
        carrier: color
        for color, found in ((COSTLY, report.charges), (BAD, report.violations))
        for each in found
        if each.problem not in (Problem.RETUNED, Problem.LOCKED)
        for carrier in zip(each.transmitters, each.channels, strict=False)
    }
    band = {*users, *(plan.network.problem.band or ())}
    low, high, labeled = min(band), max(band), len(transmitters) <= _LABELED_ROWS
    left = MARGIN + LETTER_WIDTH * max(8, labeled * max(len(each.name[:24]) for each in transmitters)) + 8
    step, pitch, top = (
        (WIDTH - MARGIN - left) / (high - low + 1),
        13 if labeled else _TALLEST / len(transmitters),
        160,
    )
    spacing = min((b - a for a, b in zip(users, [*users][1:], strict=False)), default=1)
    mark, bottom = max(1.5, min(0.85 * step * spacing, 40)), top + pitch * len(transmitters)
    drawing = headed_drawing(
        "Spectrum",
        plan,
        bottom + 40,
        [(CLEAR, "clear"), (COSTLY, "has interference"), (BAD, "breaks a rule")],
    )
    shapes, busiest, tick = drawing.shapes, max(map(len, users.values())), max(1, int(round_step(40 / step)))

    def x_of(channel: int) -> float:
        return left + (channel - low + 0.5) * step

    for row, each in enumerate(transmitters if labeled else ()):
        shapes += [Box(MARGIN, top + row * pitch, WIDTH - 2 * MARGIN, pitch, "#f5f7fa")] * (row % 2)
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
        shapes.append(Line((x_of(channel), top, x_of(channel), bottom), GRID))
        shapes += (Text(x_of(channel), y, str(channel), "middle") for y in (top - 12, bottom + 12))
    shapes += (
        Text(left - 8, 80, f"{busiest:,}", "end"),
        Text(left - 8, 108, "carriers", "end"),
        Text(left - 8, top - 12, "channel", "end"),
    )
    has_tips = plan.network.problem.carriers <= _MOST_TIPS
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
                    tones.get((row, channel), CLEAR),
                    tip,
                )
            )
    return drawing
