"""The review's tabs, kept in step with the timetable."""

import asyncio
import gc
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, ClassVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.screen import Screen
from textual.widgets import Button, Footer, Select, TabbedContent, TabPane

from examtable import InputError, Review
from examtable.tui.exams import commands, editing, filing, lists
from examtable.tui.exams.details import describe
from examtable.tui.exams.findings import Findings
from examtable.tui.exams.rule_form import RuleForm
from examtable.tui.widgets.browser import WIDE, Browser
from examtable.tui.widgets.dialogs import Ask, Choose, Words, button
from examtable.tui.widgets.grid import Grid
from examtable.tui.widgets.listing import Detail, Listing, Target
from examtable.tui.widgets.table import Table
from solvers.timetabling.words import count

_HOMES = {
    "period": "calendar",
    "exam": "exams",
    "student": "students",
    "room": "rooms",
    "conflict": "conflicts",
    "violation": "conflicts",
}
_EDITS = {"move": editing.move, "swap": editing.swap, "rooms": editing.rooms, "lock": editing.lock}
_UNPROTECTED = ". Edits cannot be kept safe from a crash here, so save often."
_ALL = "all problems"


class ReviewScreen(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = commands.BINDINGS

    def __init__(self, review: Review, search: dict[str, Any], recovering: bool = False) -> None:
        """`recovering` is whether the user has already asked for their unsaved edits."""
        super().__init__()
        self._recovering = recovering
        self.review, self._search, self._busy = review, search, False
        self._checked: Findings | None = None
        """What the lists show. After an edit, it lags until the checker is done."""
        self._lists: dict[str, Listing] = {}
        self._title, self._tabs = Words(" ", "title"), TabbedContent()
        self._kind = Select(((str(k), str(k)) for k in (_ALL, *lists.KINDS)), allow_blank=False, compact=True)
        self._glance, self._news = Grid(), Words("", "news")
        browser = partial(Browser, self._describe)
        self.browsers = {
            "overview": browser(below=[self._glance]),
            "calendar": browser(Grid()),
            "conflicts": browser(hint="exams, students", tools=[self._kind]),
            "exams": browser(hint="exams", tools=[button(name.title(), name) for name in _EDITS]),
            "students": browser(hint="ids and names"),
            "rooms": browser(hint="rooms"),
            "rules": browser(hint="rules", tools=[button("Add a rule", "add")]),
        }

    def compose(self) -> ComposeResult:
        yield self._title
        with self._tabs:
            for at, name in enumerate(commands.TABS, 1):
                yield TabPane(f"{at} {name}", self.browsers[name.lower()], id=name.lower())
        yield self._news
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._changed()
        self.browsers["overview"].table.focus()
        self._flow(partial(filing.recover, self.app, self.review, self._recovering))

    def _now(self) -> Findings:
        result = self.review.result
        return Findings(result, self.review._desk(result))

    def _describe(self, target: Target) -> Detail:
        """After a merge, a row that is about to be replaced may stand for an exam that is gone."""
        try:
            return describe(self._checked, target) if self._checked else Detail()
        except IndexError:
            return Detail()

    def _changed(self) -> None:
        is_stale = self._checked is None or self._checked.result is not self.review.result
        self._show_title("checking…" if is_stale else "")
        if is_stale:
            self._check()

    @work(group="check", exclusive=True)
    async def _check(self) -> None:
        found, kind = self._now(), self._chosen_kind()
        makers: dict[str, Callable[[], Listing]] = {
            "overview": partial(lists.overview, found),
            "calendar": partial(lists.calendar, found, self._calendar_height()),
            "conflicts": partial(lists.conflicts, found, kind),
            "exams": partial(lists.exams, found),
            "students": partial(lists.students, found),
            "rooms": partial(lists.rooms, found),
            "rules": partial(lists.rules, found, self.review.rules),
        }
        made: dict[str, Listing] = {}
        for name in dict.fromkeys([self._tabs.active or "overview", *makers]):
            made[name] = await asyncio.to_thread(_prepared, makers[name])
            if self._checked is not found:  # The tab in view does not wait for the others.
                await asyncio.to_thread(getattr, found, "worst")
                self._checked, self._lists = found, made
                self._glance.show(lists.calendar(found))
                self._show_title()
            self._fill(self._tabs.active)
        gc.freeze()  # Looking through these lists for cycles would hold up a key now and then.
        if kind != self._chosen_kind():
            self._filter()

    def _calendar_height(self) -> int:
        return self.app.size.height - 6 if self.app.size.width >= WIDE else 0

    def on_resize(self) -> None:
        if self._checked:
            self._lists["calendar"] = lists.calendar(self._checked, self._calendar_height())
            self._fill("calendar")

    def _fill(self, tab: str) -> None:
        """A tab is brought up to date when it is looked at."""
        if tab in self._lists and self.browsers[tab].table.listing is not self._lists[tab]:
            self.browsers[tab].table.show(self._lists[tab])

    def _show_title(self, state: str = "") -> None:
        if not state and self._checked:
            report = self._checked.result._report
            faults = [count(report.clashes, "clash", "clashes")] * bool(report.clashes)
            faults += [count(len(report.violations), "broken rule")] * bool(report.violations)
            state = f"Not ready: {', '.join(faults)}. Try Improve (i)" if faults else "No clashes"
            self._title.set_class(bool(faults), "faulty")
        self._title.say(f"{self.review.path.name}{' (unsaved changes)' * self.review.modified}  ·  {state}")

    def _chosen_kind(self) -> str | None:
        return None if self._kind.value == _ALL or self._kind.is_blank() else str(self._kind.value)

    @on(Select.Changed)
    def _filter(self) -> None:
        if self._checked:
            self._lists["conflicts"] = lists.conflicts(self._checked, self._chosen_kind())
            self._fill("conflicts")

    @on(TabbedContent.TabActivated)
    def _activated(self) -> None:
        self._fill(self._tabs.active)
        browser = self.browsers[self._tabs.active]
        if not browser.has_focus_within:
            browser.table.focus()

    def action_show_tab(self, name: str) -> None:
        self.set_focus(None)
        self._tabs.active = name
        self._fill(name)
        self.browsers[name].table.focus()

    @on(Table.Opened)
    def _open(self, event: Table.Opened) -> None:
        kind, key = event.target
        browser = self.browsers[self._tabs.active]
        if kind == "move" and isinstance(key, tuple):
            self._flow(lambda: editing.move(self.app, self.review, self._now(), *key))
        elif kind == "rule" and isinstance(key, tuple):
            self._flow(lambda: self.app.push_screen_wait(RuleForm(self.review, *key)))
        elif event.table is browser.table:
            browser.enter_detail()
        elif kind in _HOMES:
            if _HOMES[kind] == "conflicts":
                with self.prevent(Select.Changed):
                    self._kind.value = str(getattr(key, "problem", _ALL))
                self._filter()
            self.action_show_tab(_HOMES[kind])
            self.browsers[_HOMES[kind]].go_to(event.target)

    @on(Button.Pressed)
    def _pressed(self, event: Button.Pressed) -> None:
        self.browsers[self._tabs.active].table.focus()
        if event.button.id == "add":
            self.action_add_rule()
        else:
            self.action_edit(str(event.button.id))

    def _flow(self, steps: Callable[[], Awaitable[str | None]], state: str = "") -> None:
        """One at a time, so that nothing is edited while it is being saved."""

        async def run() -> None:
            try:
                if done := await steps():
                    self._tell(done + _UNPROTECTED * (not self.review.protected))
            except InputError as error:
                await self.app.push_screen_wait(Ask("That cannot be done", str(error), cancel="Close"))
            finally:
                self._busy = False
            self._changed()

        if not self._busy:
            self._busy = True
            self._tell("")
            self._show_title(state or "checking…" * (self._checked is None))
            self.run_worker(run(), group="flow")

    def _tell(self, news: str) -> None:
        """On a line of its own, where it covers nothing."""
        self.app.clear_notifications()
        self._news.say(news)

    def _exam_in_hand(self) -> int | None:
        """The one under the cursor, in the list that has the keys or else in the tab's own."""
        for table in (self.focused, self.browsers[self._tabs.active].table):
            match table.target if isinstance(table, Table) else None:
                case Target("exam", int(exam)) | Target("move", (int(exam), _)):
                    return exam
        return None

    def action_edit(self, name: str) -> None:
        async def steps() -> str | None:
            now = self._now()
            same_exams = self._checked and self._checked.term.exams == now.term.exams
            exam = self._exam_in_hand() if same_exams else None
            if exam is None:
                exam = await editing.pick_exam(
                    self.app,
                    self._checked if same_exams and self._checked else now,
                    f"{name.title()}: which exam?",
                )
            return None if exam is None else await _EDITS[name](self.app, self.review, now, exam)

        self._flow(steps)

    def action_add_rule(self) -> None:
        exam = self._exam_in_hand()
        code = "" if exam is None or self._checked is None else self._checked.code(exam)
        self._flow(lambda: self.app.push_screen_wait(RuleForm(self.review, about=code)))

    def action_improve(self) -> None:
        self._flow(partial(editing.improve, self.app, self.review, **self._search))

    def action_undo(self) -> None:
        self._retrace(self.review.undo, "Undone", "Nothing to undo")

    def action_redo(self) -> None:
        self._retrace(self.review.redo, "Redone", "Nothing to redo")

    def _retrace(self, step: Callable[[], str | None], did: str, otherwise: str) -> None:
        async def steps() -> str:
            return f"{did}: {label}" if (label := step()) else otherwise

        self._flow(steps)

    def action_save(self) -> None:
        self._flow(partial(filing.save, self.app, self.review), "saving…")

    def action_save_as(self) -> None:
        self._flow(partial(filing.save_as, self.app, self.review))

    def action_export(self) -> None:
        self._flow(partial(filing.export, self.app, self.review))

    def action_help(self) -> None:
        async def chosen(target: Target | None) -> None:
            if target and target.key != "help":
                await self.run_action(str(target.key))

        self.app.push_screen(Choose("Help", commands.help_listing(), commands.GETTING_AROUND), chosen)

    def leave(self) -> None:
        async def steps() -> None:
            if await filing.may_leave(self.app, self.review):
                self.app.exit()

        self._flow(steps)


def _prepared(make: Callable[[], Listing]) -> Listing:
    return make().prepared()
