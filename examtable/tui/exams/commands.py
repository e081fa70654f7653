"""Every action of the review, once, for the keys, the footer, the palette and the help."""

from typing import NamedTuple

from textual.binding import Binding, BindingType

from examtable.tui.widgets.listing import Listing, Row, Target

TABS = ("Overview", "Calendar", "Conflicts", "Exams", "Students", "Rooms", "Rules")


class Command(NamedTuple):
    key: str
    action: str
    name: str
    help: str
    in_footer: bool = False


COMMANDS = (
    Command("m", "edit('move')", "Move", "Move an exam, and see first what each period would do", True),
    Command("w", "edit('swap')", "Swap", "Swap the periods of two exams"),
    Command("r", "edit('rooms')", "Rooms", "Change an exam's rooms"),
    Command("l", "edit('lock')", "Lock", "Lock an exam so that no search moves it, or unlock it"),
    Command("a", "add_rule", "Add rule", "Add a rule. Change or remove one in the Rules tab"),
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
BINDINGS: list[BindingType] = [
    *(Binding(each.key, each.action, each.name, show=each.in_footer) for each in COMMANDS),
    *(Binding(str(at), f"show_tab('{name.lower()}')", show=False) for at, name in enumerate(TABS, 1)),
]
GETTING_AROUND = (
    "Click a tab or press 1 to 7. Arrows choose a row. Enter or a double click goes into its detail, "
    "Tab to the next list, and Esc back. / searches. s, or a click on a heading, sorts. "
    "Dates and rooms are changed in Excel, in the workbook's periods and rooms sheets."
)


def help_listing() -> Listing:
    keys = (
        each.key.replace("question_mark", "?").replace("ctrl", "Ctrl").replace(",", ", ") for each in COMMANDS
    )
    rows = [
        Row((key, c.name, c.help), Target("action", c.action)) for key, c in zip(keys, COMMANDS, strict=True)
    ]
    return Listing(("Key", "Action", ""), rows)
