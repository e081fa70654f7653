"""A plan's pictures as one page."""

from collections.abc import Sequence
from html import escape

from examtable.api.plan import Plan
from examtable.pages import fill
from examtable.pictures.plan import PICTURES


def plan_page(plan: Plan, pictures: Sequence[str]) -> bytes:
    drawings = filter(None, (PICTURES[name](plan) for name in pictures))
    return fill(
        "plan.html",
        tone="good" if plan.valid else "bad",
        verdict=escape(plan.verdict),
        pictures="\n".join(f"<figure>{each.svg()}</figure>" for each in drawings),
    ).encode("utf-8", "replace")
