"""Adds or changes a rule."""

from collections.abc import Sequence

from textual import on
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widgets import Input, Label, Select

from examtable import InputError, Review
from examtable.tui.widgets.dialogs import Dialog, Words
from solvers.timetabling.rules import WRITTEN

_WEIGHT = "blank: it must hold. A number: the cost of breaking it"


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
            ((each, each) for each in dict.fromkeys([*WRITTEN, name])),
            value=name,
            allow_blank=False,
            compact=True,
        )
        self._inputs, self._error = [Input(cell, compact=True) for cell in rest], Words("", "error")
        self._meaning = Words(" ", "quiet")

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
        if declared := WRITTEN.get(str(self._rule.value)):
            self._meaning.say(declared.help)
            self._inputs[0].placeholder = declared.applies_to.value
            self._inputs[1].placeholder = declared.value.value
            blank = declared.blank_weight
            self._inputs[2].placeholder = _WEIGHT if blank is None else f"the cost of each. Blank: {blank:g}"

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
