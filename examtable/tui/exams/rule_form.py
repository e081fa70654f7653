"""Adds or changes a rule."""

from collections.abc import Sequence

from textual import on
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widgets import Input, Label, Select

from examtable import InputError, Review
from examtable.tui.widgets.dialogs import Dialog, Words
from importers.term.rules import RULE_NAMES

_EXAMS, _IN_ORDER, _TIMES = (
    "exams, as in MATH101; PHYS101",
    "exams in order, with ; between",
    "times, as in Friday pm; 3..6",
)
_HINTS = {
    **dict.fromkeys(("only in", "not in"), (_EXAMS, _TIMES)),
    **dict.fromkeys(
        ("same time", "different time", "same day", "different day", "merge", "no exam"), (_EXAMS, "")
    ),
    **dict.fromkeys(("before", "directly before"), (_IN_ORDER, "")),
    "early": ("exams, or: largest 50", "the last time that is early"),
    "in room": (_EXAMS, "rooms, with ; between"),
    "own room": ("exams, or blank for all", ""),
    "max rooms": ("exams, or blank for all", "a number"),
    "room closed": ("rooms, with ; between", _TIMES),
    "unavailable": ("instructors, with ; between", _TIMES),
    "set-up time": ("", "as in 30 min"),
    "at most": ("", "as in 2 in 24 hours, or 3 in 5 days"),
    "spread": ("", "as in 2 days, or blank"),
    "two in a day": ("", "blank, or: not back to back"),
}
_MEANINGS = {
    "only in": "These exams are held only at these times.",
    "not in": "These exams are not held at these times.",
    "early": "These exams are held no later than this.",
    "merge": "These codes are one exam.",
    "own room": "These exams share their rooms with no other.",
    "at most": "No student has more exams than this.",
    "spread": "Each student's exams are kept apart. It counts every near pair, so its total is large.",
    "split": "An exam is kept in as few rooms as it can be.",
    "mixed durations": "Exams that share a room are of the same length.",
}


class RuleForm(Dialog[str]):
    """It makes the change itself, so that a mistake can be corrected in place, and says what it did."""

    def __init__(
        self, review: Review, row: int | None = None, cells: Sequence[str] = (), about: str = ""
    ) -> None:
        super().__init__(
            "Change a rule" if cells else "Add a rule", ["Keep this rule", *["Remove"] * (row is not None)]
        )
        self._review, self._row, self._is_new = review, row, not cells
        name, *rest = cells or ("not in", about, "", "")
        self._rule = Select(
            ((each, each) for each in dict.fromkeys([*RULE_NAMES, name])),
            value=name,
            allow_blank=False,
            compact=True,
        )
        self._inputs, self._error = [Input(cell, compact=True) for cell in rest], Words("", "error")
        self._meaning = Words(" ", "quiet")
        self._inputs[2].placeholder = "blank: it must hold. A number: the cost of breaking it"

    def body(self) -> ComposeResult:
        for label, field in zip(
            ("Rule", "Applies to", "Value", "Weight"), (self._rule, *self._inputs), strict=True
        ):
            yield Horizontal(Label(label), field, classes="field")
        yield from (self._meaning, self._error)

    def on_mount(self) -> None:
        (self._rule if self._is_new else self._inputs[2]).focus()

    @on(Select.Changed)
    def _hint(self) -> None:
        self._meaning.say(_MEANINGS.get(str(self._rule.value), " "))
        for field, hint in zip(self._inputs, _HINTS.get(str(self._rule.value), ("", "")), strict=False):
            field.placeholder = hint or "leave this blank"

    def on_input_submitted(self) -> None:
        self.answer(0)

    def answer(self, button: int) -> None:
        if not self.is_active:  # A doubled key.
            return
        try:
            if button and self._row is not None:
                self.dismiss(self._review.remove_rule(self._row))
            else:
                cells = (field.value.strip() for field in self._inputs)
                self.dismiss(self._review.set_rule(str(self._rule.value), *cells, row=self._row))
        except InputError as error:
            self._error.say(f"{error.problem} {error.remedy}")
