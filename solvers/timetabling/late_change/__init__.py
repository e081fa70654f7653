"""A late change: the valid timetable that disturbs the fewest people.

Annealing would scatter what was published, so this starts from the published sittings, frees only what is
broken, and solves that exactly. `newcomers` seats new students where there is space. `times` moves as few
students in time as it can, and `rooms` then moves as few as it can between rooms. `repair` drives them.
"""
