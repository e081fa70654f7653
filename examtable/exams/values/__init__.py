"""A term and its timetable, as the rest of the package works with them."""
