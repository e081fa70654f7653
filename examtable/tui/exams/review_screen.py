"""The review's tabs, kept in step with the timetable."""

import asyncio
import gc
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

from textual import on, work
from textual.binding import BindingType
from textual.widgets import Button, Select

from examtable import Review
from examtable.common.facade import inside
from examtable.exams.values.own_seats import SeatFinder
from examtable.tui.exams import commands, editing, lists
from examtable.tui.exams.details import describe
from examtable.tui.exams.findings import Findings
from examtable.tui.exams.rule_form import RuleForm
from examtable.tui.review.tabs import TabbedReview
from examtable.tui.widgets.browser import WIDE, Browser
from examtable.tui.widgets.dialogs import button
from examtable.tui.widgets.grid import Grid
from examtable.tui.widgets.listing import Detail, Listing, Target
from examtable.tui.widgets.table import Table
from solvers.common.words import count

_TAB_OF = {
    "period": "calendar",
    "exam": "exams",
    "student": "students",
    "room": "rooms",
    "conflict": "conflicts",
    "violation": "conflicts",
}
"""The tab that lists each kind of target."""
_EDITS = {"move": editing.move, "swap": editing.swap, "rooms": editing.rooms, "lock": editing.lock}
_ALL = "all problems"
_KINDS = (_ALL, *lists.KINDS, lists.ALTERNATIVES)


class ReviewScreen(TabbedReview[Review]):
    MENU = commands.MENU
    BINDINGS: ClassVar[list[BindingType]] = MENU.bindings()

    def __init__(self, review: Review, search: dict[str, Any], recovering: bool = False) -> None:
        super().__init__(review, search, recovering)
        self._checked: Findings | None = None
        """What the lists show. After an edit, it lags until the checker is done."""
        self._kind = Select(((str(k), str(k)) for k in _KINDS), allow_blank=False, compact=True)
        self._small_calendar = Grid()
        browser = partial(Browser, self._describe)
        self.browsers = {
            "overview": browser(below=[self._small_calendar]),
            "calendar": browser(Grid()),
            "conflicts": browser(hint="exams, students", tools=[self._kind]),
            "exams": browser(hint="exams", tools=[button(name.title(), name) for name in _EDITS]),
            "students": browser(hint="ids and names"),
            "rooms": browser(hint="rooms"),
            "rules": browser(hint="rules", tools=[button("Add a rule", "add")]),
        }

    def _now(self) -> Findings:
        document = inside(self.review)
        result = document.result
        return Findings(
            result, document.previewer(result), SeatFinder(document.seated.term, result.timetable)
        )

    def _describe(self, target: Target) -> Detail:
        """After a merge, a row that is about to be replaced may stand for an exam that is gone."""
        try:
            return describe(self._checked, target) if self._checked else Detail()
        except IndexError:
            return Detail()

    def _changed(self) -> None:
        is_stale = self._checked is None or self._checked.result is not inside(self.review.result)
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
                self._small_calendar.show(lists.calendar(found))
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

    def _status(self) -> tuple[str, bool] | None:
        if self._checked is None:
            return None
        report = self._checked.result.report
        faults = [count(report.clashes, "clash", "clashes")] * bool(report.clashes)
        faults += [count(len(report.violations), "broken rule")] * bool(report.violations)
        return f"Not ready: {', '.join(faults)}. Try Improve (i)" if faults else "No clashes", bool(faults)

    def _chosen_kind(self) -> str | None:
        return None if self._kind.value == _ALL or self._kind.is_blank() else str(self._kind.value)

    @on(Select.Changed)
    def _filter(self) -> None:
        if self._checked:
            self._lists["conflicts"] = lists.conflicts(self._checked, self._chosen_kind())
            self._fill("conflicts")

    @on(Table.Opened)
    def _open(self, event: Table.Opened) -> None:
        kind, key = event.target
        browser = self.browsers[self._tabs.active]
        if kind == "move" and isinstance(key, tuple):
            self._run_steps(lambda: editing.move(self.app, self.review, self._now(), *key))
        elif kind == "rule" and isinstance(key, tuple):
            self._run_steps(lambda: self.app.push_screen_wait(RuleForm(self.review, *key)))
        elif event.table is browser.table:
            browser.enter_detail()
        elif kind in _TAB_OF:
            if _TAB_OF[kind] == "conflicts":
                with self.prevent(Select.Changed):
                    self._kind.value = str(getattr(key, "problem", _ALL))
                self._filter()
            self.action_show_tab(_TAB_OF[kind])
            self.browsers[_TAB_OF[kind]].go_to(event.target)

    @on(Button.Pressed)
    def _pressed(self, event: Button.Pressed) -> None:
        self.browsers[self._tabs.active].table.focus()
        if event.button.id == "add":
            self.action_add_rule()
        else:
            self.action_edit(str(event.button.id))

    def _exam_under_cursor(self) -> int | None:
        """The exam under the cursor of the focused list, or else of the tab's main list."""
        for table in (self.focused, self.browsers[self._tabs.active].table):
            match table.target if isinstance(table, Table) else None:
                case Target("exam", int(exam)) | Target("move", (int(exam), _)):
                    return exam
        return None

    def action_edit(self, name: str) -> None:
        async def steps() -> str | None:
            now = self._now()
            same_exams = self._checked and self._checked.term.exams == now.term.exams
            exam = self._exam_under_cursor() if same_exams else None
            if exam is None:
                exam = await editing.pick_exam(
                    self.app,
                    self._checked if same_exams and self._checked else now,
                    f"{name.title()}: which exam?",
                )
            return None if exam is None else await _EDITS[name](self.app, self.review, now, exam)

        self._run_steps(steps)

    def action_add_rule(self) -> None:
        exam = self._exam_under_cursor()
        code = "" if exam is None or self._checked is None else self._checked.code(exam)
        self._run_steps(lambda: self.app.push_screen_wait(RuleForm(self.review, about=code)))

    def action_improve(self) -> None:
        self._run_steps(partial(editing.improve, self.app, self.review, **self._search))


def _prepared(make: Callable[[], Listing]) -> Listing:
    return make().prepared()
