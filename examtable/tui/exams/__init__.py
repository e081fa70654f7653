"""What the UI shows of a timetable, and its dialogs for changing one."""
