"""Tables to a term, and to a timetable for it."""
