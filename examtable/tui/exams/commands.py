"""The tabs and edits of a timetable's review."""

from examtable.tui.review.commands import Command, Menu

MENU = Menu(
    ("Overview", "Calendar", "Conflicts", "Exams", "Students", "Rooms", "Rules"),
    (
        Command("m", "edit('move')", "Move", "Move an exam, and see first what each period would do", True),
        Command("w", "edit('swap')", "Swap", "Swap the periods of two exams"),
        Command("r", "edit('rooms')", "Rooms", "Change an exam's rooms"),
        Command("l", "edit('lock')", "Lock", "Lock an exam so that no search moves it, or unlock it"),
        Command("a", "add_rule", "Add rule", "Add a rule. Change or remove one in the Rules tab"),
    ),
    "Dates and rooms are changed in Excel, in the workbook's periods and rooms sheets.",
)
