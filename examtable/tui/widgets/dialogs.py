"""Questions that any screen may ask. Escape always backs out."""

from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar, TypeVar

from textual import on
from textual.app import ComposeResult
from textual.await_complete import AwaitComplete
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Button, Input, Static

from examtable.tui.widgets.browser import Search
from examtable.tui.widgets.listing import Listing, Row, Target, text_of
from examtable.tui.widgets.table import Table

Answer = TypeVar("Answer")


class Words(Static):
    """Text that is shown as it is."""

    def __init__(self, text: str = "", classes: str = "") -> None:
        super().__init__(markup=False, classes=classes)
        self.say(text)

    def say(self, text: str) -> None:
        self.update("\n".join(map(text_of, text.split("\n"))))
        self.display = bool(text)


def button(label: str, id: str, primary: bool = False) -> Button:
    return Button(Content(label), id=id, variant="primary" if primary else "default", compact=True)


class Dialog(ModalScreen[Answer | None]):
    """The first button is the usual answer, and a Cancel is added."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "cancel", show=False),
        Binding("left", "app.focus_previous", show=False),
        Binding("right", "app.focus_next", show=False),
    ]
    CANCEL = "Cancel"

    def __init__(self, title: str, buttons: Sequence[str] = (), large: bool = False) -> None:
        super().__init__(classes="large" * large)
        self._heading, self._buttons = title, buttons

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as frame:
            frame.border_title = Content(text_of(self._heading))
            yield from self.body()
            with Horizontal(classes="buttons"):
                yield from (button(label, f"answer-{at}", at == 0) for at, label in enumerate(self._buttons))
                yield button(f"{self.CANCEL} (Esc)", "cancel")

    def body(self) -> ComposeResult:
        yield from ()

    def answer(self, button: int) -> None:
        """One of the buttons was pressed."""

    def dismiss(self, result: Answer | None = None) -> AwaitComplete:
        """Textual would close whichever screen is on top, so a doubled key would close the review too."""
        return super().dismiss(result) if self.is_active else AwaitComplete()

    def action_cancel(self) -> None:
        self.dismiss(None)

    @on(Button.Pressed)
    def _pressed(self, event: Button.Pressed) -> None:
        event.stop()
        if event.button.id == "cancel":
            self.action_cancel()
        elif event.button.id and event.button.id.startswith("answer-"):
            self.answer(int(event.button.id.removeprefix("answer-")))


class Ask(Dialog[int]):
    """A question with buttons. Its answer is the position of the one that was pressed."""

    def __init__(
        self, title: str, text: str, *buttons: str, listing: Listing | None = None, cancel: str = "Cancel"
    ) -> None:
        labels = [
            f"{label} (Enter)" if at == 0 and len(buttons) < 3 else label for at, label in enumerate(buttons)
        ]
        super().__init__(title, labels, large=listing is not None)
        self._text, self._listing, self.CANCEL = text, listing, cancel

    def body(self) -> ComposeResult:
        yield Words(self._text)
        if self._listing:
            yield Table(self._listing)

    def on_mount(self) -> None:
        self.query(Button).first().focus()

    def answer(self, button: int) -> None:
        self.dismiss(button)


class Prompt(Dialog[str]):
    def __init__(self, title: str, text: str, value: str, button: str) -> None:
        super().__init__(title, [button])
        self._text, self._input = text, Input(value, compact=True)

    def body(self) -> ComposeResult:
        yield Words(self._text)
        yield self._input

    def on_input_submitted(self) -> None:
        self.answer(0)

    def answer(self, button: int) -> None:
        if self._input.value.strip():
            self.dismiss(self._input.value.strip())


class Choose(Dialog[Target]):
    """One row of a list. A long list has a search box."""

    def __init__(self, title: str, listing: Listing, text: str = "", searchable: bool = False) -> None:
        super().__init__(title, ["Choose (Enter)"], large=searchable or len(listing.rows) > 8)
        self.table, self._text = Table(listing), Words(text)
        self._search = Search(self.table, "Type to search", opens=True) if searchable else None

    def body(self) -> ComposeResult:
        yield self._text
        yield from filter(None, [self._search])
        yield self.table

    @on(Table.Opened)
    def _opened(self, event: Table.Opened) -> None:
        event.stop()
        self.answer(0)

    def answer(self, button: int) -> None:
        if self.table.target:
            self.dismiss(self.table.target)


class PickFile(Choose):
    """Chooses a file. The `key` of its answer is the path."""

    def __init__(self, title: str, folder: Path) -> None:
        self._folder = folder.resolve()
        super().__init__(title, self._entries(), str(self._folder), searchable=True)

    def _entries(self) -> Listing:
        try:
            paths = [path for path in self._folder.iterdir() if not path.name.startswith((".", "~$"))]
            kinds = sorted((path.is_dir(), path.name.casefold(), path) for path in paths)
        except OSError:
            kinds = []
        rows = [
            *(Row((path.name, "file"), Target("file", path)) for is_dir, _, path in kinds if not is_dir),
            *(Row((path.name, "folder"), Target("folder", path)) for is_dir, _, path in kinds if is_dir),
            Row(("..", "the folder above"), Target("folder", self._folder.parent), "quiet"),
            Row((".", "all of this folder"), Target("file", self._folder), "quiet"),
        ]
        return Listing(("Name", "Kind"), rows)

    def answer(self, button: int) -> None:
        target = self.table.target
        if target and target.kind == "folder" and isinstance(target.key, Path) and self._search:
            self._folder, self._search.value = target.key, ""
            self._text.say(str(self._folder))
            self.table.show(self._entries(), keep_place=False)
            self._search.focus()
        else:
            super().answer(button)
