"""The terminal UI. `widgets` knows nothing of exams; `exams` fills it with a timetable."""
