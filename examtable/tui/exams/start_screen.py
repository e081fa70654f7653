"""From a raw export to a saved workbook."""

import asyncio
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, ClassVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Button, Footer, Input, Label, Select

import examtable
from examtable import InputError
from examtable.common import journal
from examtable.common.naming import unused_name
from examtable.tui.exams import start_form
from examtable.tui.widgets.dialogs import Ask, PickFile, Words, button
from examtable.tui.widgets.listing import text_of
from examtable.tui.widgets.searching import Searching
from importers.enrollments import LAYOUTS
from importers.kinds import is_saved

_SECONDS = 30
"""The time limit of the first search."""
_WELCOME = "Choose the export from your student system, or a timetable that you saved."


def _options(names: Iterable[str]) -> list[tuple[Content, str]]:
    return [(Content(text_of(name)), name) for name in names]


class StartScreen(Screen[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+o", "browse('file')", "Browse"),
        Binding("f5", "solve", "Make the timetable"),
    ]

    def __init__(self, file: Path | None, search: dict[str, Any], opener: Callable[..., object]) -> None:
        super().__init__()
        self._file, self._search, self._opener = file, search, opener
        self._reading, self._read_as = Words(_WELCOME, "reading"), dict[str, str]()

    def compose(self) -> ComposeResult:
        def text(id: str, hint: str, value: str = "") -> Input:
            return Input(value, hint, id=id, compact=True)

        def choice(id: str, options: Iterable[tuple[Any, str]] = ()) -> Select[str]:
            return Select(options, prompt="automatic", id=id, compact=True)

        def line(*parts: str | Widget) -> Horizontal:
            return Horizontal(
                *(Label(each) if isinstance(each, str) else each for each in parts), classes="field"
            )

        yield Words("examtable  ·  a new timetable", "title")
        with VerticalScroll(can_focus=False):
            yield Words("1. Who sits what", "step")
            yield line(
                "File",
                text("file", "type a name, or Browse", str(self._file or "")),
                button("Browse", "browse-file"),
            )
            yield self._reading
            yield line("Students", choice("student_column"), "Exams", choice("exam_column"))
            yield line(
                "Layout",
                choice("layout", ((words, name) for name, words in LAYOUTS.items())),
                "Sheet",
                choice("sheet"),
            )
            yield line("Only rows", text("where", "all, or as in Term=202710"))
            yield Words("2. When and where (blank days give the fewest periods that work)", "step")
            yield line(
                "First day",
                text("first", "as in 2027-04-26"),
                "Last day",
                text("last", "weekends are left out"),
            )
            yield line("Times", text("times", "", "09:00, 13:00, 16:00"))
            yield line(
                "Rooms",
                text("rooms", "none, a file, or as in Hall 200; Lab 40"),
                button("Browse", "browse-rooms"),
            )
            yield Words("3. The workbook", "step")
            yield line("Save as", text("output", "timetable.xlsx, beside the file"))
        yield Horizontal(
            button(f"Make the timetable ({_SECONDS} seconds)", "solve", primary=True),
            button("Quit (Ctrl+Q)", "quit"),
            classes="buttons",
        )
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self.query_one("#file").focus()
        if self._file:
            self._read()
        else:
            self._offer_unsaved()

    @work(group="flow")
    async def _offer_unsaved(self) -> None:
        for found in journal.unsaved()[:1]:
            question = Ask(
                "Unsaved edits",
                f"{found.workbook} has edits that were never saved.",
                "Bring them back",
                cancel="Not now",
            )
            if await self.app.push_screen_wait(question) == 0:
                self._opener(found.workbook, recovering=True)

    def _form(self) -> dict[str, str]:
        typed = {str(each.id): each.value.strip() for each in self.query(Input)}
        return typed | {str(each.id): each.selection or "" for each in self.query(Select)}

    @on(Input.Submitted)
    def _next_field(self) -> None:
        self.focus_next("Input, #solve")

    @on(Input.Blurred, "#file, #where")
    @on(Select.Changed)
    def _reading_changed(self) -> None:
        self._read()

    @work(exclusive=True, group="read")
    async def _read(self) -> None:
        form = self._form()
        if not form["file"] or form == self._read_as:
            return
        file = start_form.path_of(form["file"])
        if file.suffix.lower() == ".xlsx" and is_saved(file):
            self._opener(file)
            return
        self._reading.say("Reading…")
        if any(form[name] != self._read_as.get(name) for name in ("file", "sheet")):
            sheets, columns = await asyncio.to_thread(start_form.choices_in, file, form["sheet"])
            for name, names in (("sheet", sheets), ("student_column", columns), ("exam_column", columns)):
                with self.prevent(Select.Changed):
                    field = self.query_one(f"#{name}", Select)
                    field.set_options(_options(names))
                    field.value = form[name] if form[name] in names else Select.NULL
            form = self._form()
        try:
            said = start_form.summary(await asyncio.to_thread(start_form.read, form, False))
        except InputError as error:
            said = f"Not read. {start_form.in_form_words(str(error))}"
        self._read_as = form
        self._reading.set_class(said.startswith("Not read"), "error")
        self._reading.say(said)

    @on(Button.Pressed)
    def _pressed(self, event: Button.Pressed) -> None:
        if event.button.id == "solve":
            self.action_solve()
        elif event.button.id == "quit":
            self.app.exit()
        else:
            self.action_browse(str(event.button.id).removeprefix("browse-"))

    @work(group="flow")
    async def action_browse(self, field: str) -> None:
        folder = start_form.path_of(self._form()["file"]).parent
        title = (
            "Choose the rooms file"
            if field == "rooms"
            else "Choose the enrollment file, or a saved timetable"
        )
        if target := await self.app.push_screen_wait(PickFile(title, folder if folder.is_dir() else Path())):
            self.query_one(f"#{field}", Input).value = str(target.key)
            self._read()

    @work(exclusive=True, group="solve")
    async def action_solve(self) -> None:
        try:
            if output := await self._solved(self._form()):
                self._opener(output)
        except InputError as error:
            self.app.push_screen(Ask("Not yet", start_form.in_form_words(str(error)), cancel="Go back"))

    async def _solved(self, form: dict[str, str]) -> Path | None:
        if not form["file"]:
            raise InputError("File", "none is chosen.", "Press Browse to find your enrollment file.")
        term = await asyncio.to_thread(start_form.read, form, True)
        folder = start_form.path_of(form["file"]).parent
        output = (
            folder / start_form.path_of(form["output"])
            if form["output"]
            else unused_name(folder / "timetable.xlsx")
        )
        output = output if output.suffix else output.with_name(f"{output.name}.xlsx")
        examtable.check_output(term, output, (".xlsx",))
        question = Ask(
            "Save as", f"{output.name} already exists. Replace it?", "Choose another name", "Replace it"
        )
        if output.exists() and await self.app.push_screen_wait(question) != 1:
            return None

        def search(**live: Any) -> Path:
            examtable.save(examtable.solve(term, **{"time_limit": _SECONDS, **self._search, **live}), output)
            return output

        answer = await self.app.push_screen_wait(Searching("Making the timetable", _SECONDS, search))
        if isinstance(answer, InputError):
            raise answer
        self.app.notify(text_of(f"Saved as {output}"), markup=False)
        return answer
