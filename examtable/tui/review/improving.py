"""The steps of searching again, for any kind of review."""

import secrets
from collections.abc import Mapping, Sequence
from typing import Any

from textual.app import App

from examtable.tui.widgets.dialogs import Ask, Choose
from examtable.tui.widgets.listing import Listing, Row, Target


async def choose_search(
    app: App[Any], searches: Sequence[tuple[str, str, bool, int]]
) -> dict[str, Any] | None:
    """Each has a name, a remark, whether it makes few changes, and its seconds. Returns its keywords."""
    rows = [Row(each[:2], Target("search", at)) for at, each in enumerate(searches)]
    question = Choose(
        "Improve", Listing(("Search", ""), rows), "You will see what changes before you accept it."
    )
    if not (target := await app.push_screen_wait(question)) or not isinstance(target.key, int):
        return None
    *_, few_changes, seconds = searches[target.key]
    return {"few_changes": few_changes, "time_limit": seconds, "seed": secrets.randbits(31)}


def side_by_side(before: Mapping[str, Any], after: Mapping[str, Any], labels: Mapping[str, str]) -> str:
    def shown(figure: float) -> str:
        return f"{round(figure, 3 if figure < 100 else None):>10,}"

    lines = (f"{label:<20}{shown(before[key])}{shown(after[key])}" for key, label in labels.items())
    return "\n".join([f"{'Before':>30}{'After':>10}", *lines])


async def is_accepted(app: App[Any], figures: str, changes: Listing, explanations: Sequence[str]) -> bool:
    if not changes.rows:
        text = "\n".join(["Nothing better was found, so nothing changes.", *explanations[:3]])
        await app.push_screen_wait(Ask("Improve", text, cancel="Close"))
        return False
    question = Ask("What would change", figures, "Accept", listing=changes, cancel="Reject")
    return await app.push_screen_wait(question) is not None
