"""CP-SAT's model of a term: for bounds on the cost, and for finding the rules that cannot all hold.

A model that would be too large leaves constraints out. It then still bounds the cost and proves that a term
is impossible, but its solutions are not timetables. OR-Tools is slow to import, so import this late.
"""
