"""The tabs of a plan's review, kept in step with the plan."""

import asyncio
from functools import partial
from typing import Any, ClassVar

from textual import on, work
from textual.binding import BindingType
from textual.widgets import Button

from examtable import PlanReview
from examtable.common.facade import inside
from examtable.tui.radio import retuning
from examtable.tui.radio.lists import Lists
from examtable.tui.review.commands import Command, Menu
from examtable.tui.review.tabs import TabbedReview
from examtable.tui.widgets.browser import Browser
from examtable.tui.widgets.dialogs import Choose, button
from examtable.tui.widgets.listing import Detail, Target
from examtable.tui.widgets.table import Table
from solvers.common.words import count
from solvers.frequencies.check import Finding

_TAB_OF = {"transmitter": "transmitters", "channel": "channels", "finding": "violations"}
"""The tab that lists each kind of target."""


class PlanScreen(TabbedReview[PlanReview]):
    MENU = Menu(
        ("Overview", "Transmitters", "Channels", "Violations"),
        (
            Command(
                "r",
                "edit('retune')",
                "Retune",
                "Retune a transmitter, and see first what each channel would do",
                True,
            ),
            Command(
                "l",
                "edit('lock')",
                "Lock",
                "Lock a transmitter so that no search retunes it, or unlock it",
                True,
            ),
        ),
        "Demands and separations are changed in Excel, in the workbook's green sheets.",
    )
    BINDINGS: ClassVar[list[BindingType]] = MENU.bindings()

    def __init__(self, review: PlanReview, search: dict[str, Any], recovering: bool = False) -> None:
        super().__init__(review, search, recovering)
        self._shown: Lists | None = None
        browser = partial(Browser, self._describe)
        self.browsers = {
            "overview": browser(),
            "transmitters": browser(
                hint="names, sites", tools=[button("Retune", "retune"), button("Lock", "lock")]
            ),
            "channels": browser(hint="channels"),
            "violations": browser(hint="problems, names"),
        }

    def _describe(self, target: Target) -> Detail:
        return self._shown.describe(target) if self._shown else Detail()

    def _status(self) -> tuple[str, bool] | None:
        if self._shown is None:
            return None
        broken = len(self._shown.plan.report.violations)
        return (
            f"Not ready: {count(broken, 'broken rule')}. Try Improve (i)" if broken else "Every rule holds",
            bool(broken),
        )

    def _changed(self) -> None:
        is_stale = self._shown is None or self._shown.plan is not inside(self.review.result)
        self._show_title("checking…" * is_stale)
        if is_stale:
            self._check()

    @work(group="check", exclusive=True)
    async def _check(self) -> None:
        shown = await asyncio.to_thread(Lists, inside(self.review.result))
        self._lists, self._shown = await asyncio.to_thread(shown.tabs), shown
        self._show_title()
        self._fill(self._tabs.active)

    @on(Table.Opened)
    def _open(self, event: Table.Opened) -> None:
        browser = self.browsers[self._tabs.active]
        if event.table is browser.table:
            browser.enter_detail()
        elif home := _TAB_OF.get(event.target.kind):
            self.action_show_tab(home)
            self.browsers[home].go_to(event.target)

    @on(Button.Pressed)
    def _pressed(self, event: Button.Pressed) -> None:
        self.browsers[self._tabs.active].table.focus()
        self.action_edit(str(event.button.id))

    def _under_cursor(self) -> dict[int, int | None]:
        """The transmitters that the cursor is on, each with a channel if the tab's own row names one."""
        own = self.browsers[self._tabs.active].table.target
        focused = self.focused.target if isinstance(self.focused, Table) else None
        named: dict[int, int | None] = {}
        for target in (own, focused):
            if target and isinstance(found := target.key, Finding):
                named = dict.fromkeys(found.transmitters) | dict(
                    zip(found.transmitters, found.channels, strict=False)
                )
        match focused or own:
            case Target("transmitter", int(number)):
                on_channel = own.key if own and own.kind == "channel" and isinstance(own.key, int) else None
                return {number: named.get(number, on_channel)}
        return named

    def action_edit(self, name: str) -> None:
        async def steps() -> str | None:
            under_cursor, transmitters = (
                self._under_cursor(),
                inside(self.review.result).network.problem.transmitters,
            )
            if self._shown is None:
                return None
            number = next(iter(under_cursor), 0)
            if len(under_cursor) != 1:
                listing = (
                    self._shown.transmitters(under_cursor) if under_cursor else self._lists["transmitters"]
                )
                question = Choose(f"{name.title()}: which transmitter?", listing, searchable=not under_cursor)
                if (target := await self.app.push_screen_wait(question)) is None or not isinstance(
                    target.key, int
                ):
                    return None
                number = target.key
            if name == "lock":
                return self.review.lock(transmitters[number].name, not transmitters[number].locked)
            return await retuning.retune(self.app, self.review, number, under_cursor.get(number))

        self._run_steps(steps)

    def action_improve(self) -> None:
        self._run_steps(partial(retuning.improve, self.app, self.review, **self._search))
