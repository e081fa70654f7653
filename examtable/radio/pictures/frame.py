"""What every picture of a plan has: its width, title, figures and key."""

from collections.abc import Sequence

from examtable.output.drawing import INK, LETTER_WIDTH, Box, Drawing, Text
from examtable.radio.values.scored import ScoredPlan
from solvers.common.words import count

WIDTH = 1000
"""The width of every picture, in pixels."""
MARGIN = 24
"""The blank space at its left and right."""


def headed_drawing(title: str, plan: ScoredPlan, height: float, key: Sequence[tuple[str, str]]) -> Drawing:
    drawing, x = Drawing(title, WIDTH, height), float(MARGIN)
    figures = (
        f"largest channel {plan.largest}, {count(plan.order, 'channel')} in use, "
        f"interference {plan.interference:,}"
    )
    figures += f", {count(len(plan.report.violations), 'broken rule')}" * (not plan.valid)
    drawing.shapes += Text(x, 24, title, color=INK, size=18), Text(WIDTH - x, 26, figures, "end")
    for color, meaning in key:
        drawing.shapes += Box(x, 45, 10, 10, color), Text(x + 15, 50, meaning)
        x += 35 + LETTER_WIDTH * len(meaning)
    return drawing
