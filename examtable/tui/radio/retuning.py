"""The steps of retuning by hand, and of searching again."""

import asyncio
from collections.abc import Sequence
from functools import partial
from typing import Any

from textual import on
from textual.app import App, ComposeResult

from examtable import InputError, PlanReview, Retune
from examtable.common.facade import inside
from examtable.tui.radio.lists import channel_cell, cost_cell
from examtable.tui.review.improving import choose_search, is_accepted, side_by_side
from examtable.tui.widgets.dialogs import Choose, Dialog, Words
from examtable.tui.widgets.listing import Listing, Row, Shown, Target
from examtable.tui.widgets.searching import Searching
from examtable.tui.widgets.table import Table
from importers.frequencies.channels import spelled

_MOST_FAULTS = 5
"""How many of a retune's faults its preview lists."""
_SEARCHES = (
    ("Best plan, 30 seconds", "may retune all but the locked", False, 30),
    ("Best plan, 5 minutes", "longer gives better", False, 300),
    ("Only fix what is broken", "retunes as few as it can", True, 30),
)
_FIGURES = {
    "violations": "Broken rules",
    "largest": "Largest channel",
    "order": "Channels in use",
    "interference": "Interference",
}


class RetuneCarrier(Dialog[Retune]):
    """Every channel with what it would do, the best first."""

    def __init__(self, review: PlanReview, name: str, now: int | None, retunes: Sequence[Retune]) -> None:
        super().__init__(
            f"Retune {name}" + f" from channel {now}" * (now is not None), ["Retune (Enter)"], large=True
        )
        self._review, self._retunes, self._now = review, retunes, now
        rows, largest = [], review.result.largest
        for at in sorted(range(len(retunes)), key=lambda at: (retunes[at].broken, retunes[at].interference)):
            each = retunes[at]
            notes = [f"{other} to {spelled(own)}" for other, own in each.channels.items() if other != name]
            notes += ["widens the span"] * (max(map(max, each.channels.values())) > largest) + [
                "where it is now"
            ] * (each.channel == now)
            broken = Shown(each.broken, f"{each.broken:+,}", right=True) if each.broken else ""
            cells = channel_cell(each.channel), broken, cost_cell(each.interference, "+"), "; ".join(notes)
            is_gain = (each.broken, each.interference) < (0, 0)
            rows.append(
                Row(cells, Target("retune", at), "bad" if each.broken > 0 else "good" if is_gain else "")
            )
        self.table = Table(
            Listing(("Channel", "Broken rules", "Interference", ""), rows, "It may use no channel.")
        )
        self._outcome = Words(" ", "outcome")

    def body(self) -> ComposeResult:
        yield from (self.table, self._outcome)

    def _chosen(self) -> Retune | None:
        return (
            self._retunes[target.key]
            if (target := self.table.target) and isinstance(target.key, int)
            else None
        )

    @on(Table.Highlighted)
    def _preview(self) -> None:
        if chosen := self._chosen():
            faults = self._review.faults(chosen)
            more = [f"And {len(faults) - _MOST_FAULTS:,} more."] * (len(faults) > _MOST_FAULTS)
            self._outcome.say(
                "\n".join([*faults[:_MOST_FAULTS], *more])
                or f"On {chosen.channel}, it breaks no rule and has no interference."
            )

    @on(Table.Opened)
    def _opened(self, event: Table.Opened) -> None:
        event.stop()
        self.answer(0)

    def answer(self, button: int) -> None:
        chosen = self._chosen()
        self.dismiss(None if chosen and chosen.channel == self._now and not chosen.broken else chosen)


async def retune(app: App[Any], review: PlanReview, number: int, channel: int | None) -> str | None:
    """`channel` says which carrier to retune, if the row under the cursor names one."""
    plan = inside(review.result)
    own, channels = plan.network.problem.transmitters[number], plan.assignment[number]
    nth = channels.index(channel) if channel is not None and channel in channels else 0
    names = [*map(str, channels), *["none yet"] * (len(channels) < own.demand)]
    if len(names) > 1 and channel not in channels and not own.locked:
        rows = [Row((at + 1, name), Target("carrier", at)) for at, name in enumerate(names)]
        target = await app.push_screen_wait(
            Choose(f"Which carrier of {own.name}?", Listing(("Carrier", "Channel"), rows))
        )
        if target is None or not isinstance(target.key, int):
            return None
        nth = target.key
    retunes = await asyncio.to_thread(review.retunes, own.name, nth + 1)
    chosen = await app.push_screen_wait(
        RetuneCarrier(review, own.name, channels[nth] if nth < len(channels) else None, retunes)
    )
    return review.apply(chosen) if chosen else None


async def improve(app: App[Any], review: PlanReview, **options: Any) -> str | None:
    """`options` are more keywords for the search."""
    searches = _SEARCHES if review.result.valid else (_SEARCHES[-1], *_SEARCHES[:-1])
    if (chosen := await choose_search(app, searches)) is None:
        return None
    plots = "cost" if review.result.network.objective == "interference" else "colors"
    search = partial(review.improve, **chosen | options)
    found = await app.push_screen_wait(
        Searching("Improving", (chosen | options)["time_limit"], search, plots)
    )
    if isinstance(found, InputError):
        raise found
    if found is None:
        return None
    changed = [Row([str(cell) for cell in (row[0], *row[3:])]) for row in inside(found).view("changes").rows]
    headers = f"{len(changed):,} transmitters", "Before", "After"
    figures = side_by_side(review.result.to_dict(), found.to_dict(), _FIGURES)
    accepted = await is_accepted(app, figures, Listing(headers, changed), found.explanations)
    return review.accept(found) if accepted else None
