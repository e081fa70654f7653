"""Who invigilates where.

`posts` finds the rooms to be watched, `cover` staffs as many places as can be, `balance` shares the work out,
and `check` says what is wrong with any roster. Nothing is imported here, as OR-Tools is slow to load.
"""
