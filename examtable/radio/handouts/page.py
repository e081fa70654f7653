"""A plan's pictures as one page."""

from collections.abc import Sequence
from html import escape

from examtable.output.pages import fill
from examtable.radio.pictures import PICTURES
from examtable.radio.values.scored import ScoredPlan


def plan_page(plan: ScoredPlan, pictures: Sequence[str]) -> bytes:
    drawings = filter(None, (PICTURES[name](plan) for name in pictures))
    return fill(
        __package__,
        "plan.html",
        tone="good" if plan.valid else "bad",
        verdict=escape(plan.verdict),
        pictures="\n".join(f"<figure>{each.svg()}</figure>" for each in drawings),
    ).encode("utf-8", "replace")
