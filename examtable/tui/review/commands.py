"""Every action of a review, once, for the keys, the footer, the palette and the help."""

from collections.abc import Sequence
from typing import NamedTuple

from textual.binding import Binding, BindingType

from examtable.tui.widgets.listing import Listing, Row, Target


class Command(NamedTuple):
    key: str
    action: str
    name: str
    help: str
    in_footer: bool = False


_SHARED = (
    Command("i", "improve", "Improve", "Search again around the locks", True),
    Command("u,ctrl+z", "undo", "Undo", "Undo the last change", True),
    Command("y,ctrl+y", "redo", "Redo", "Redo what was undone"),
    Command("ctrl+s", "save", "Save", "Save the workbook", True),
    Command("f12", "save_as", "Save as", "Save under another name"),
    Command("e", "export", "Export", "Write the files to print or hand out", True),
    Command("t", "app.toggle_dark", "Theme", "Switch between light and dark"),
    Command("question_mark,f1", "help", "Help", "List everything that can be done", True),
    Command("q", "app.quit", "Quit", "Leave; it asks about unsaved changes", True),
)


class Menu:
    def __init__(self, tabs: Sequence[str], edits: Sequence[Command], in_excel: str) -> None:
        self.tabs, self.commands = tabs, (*edits, *_SHARED)
        self.getting_around = (
            f"Click a tab or press 1 to {len(tabs)}. Arrows choose a row. "
            "Enter or a double click goes into its "
            "detail, Tab to the next list, and Esc back. / searches. s, or a click on a heading, sorts. "
            + in_excel
        )

    def bindings(self) -> list[BindingType]:
        return [
            *(Binding(each.key, each.action, each.name, show=each.in_footer) for each in self.commands),
            *(
                Binding(str(at), f"show_tab('{name.lower()}')", show=False)
                for at, name in enumerate(self.tabs, 1)
            ),
        ]

    def help_listing(self) -> Listing:
        def spelled(key: str) -> str:
            return key.replace("question_mark", "?").replace("ctrl", "Ctrl").replace(",", ", ")

        rows = [
            Row((spelled(each.key), each.name, each.help), Target("action", each.action))
            for each in self.commands
        ]
        return Listing(("Key", "Action", ""), rows)
