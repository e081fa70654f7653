"""The second stage of a timetable: once exams have times, who sits which of them at another.

The search moves whole exams. `expansion` gives it a term in which each session of an exam is one, and turns
its result back. `dividing` then shares students among an exam's sessions, and `alternatives` gives single
students a private sitting. `restoring` does the like for a timetable that is read from a file.
"""
