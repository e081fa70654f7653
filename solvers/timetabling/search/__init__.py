"""The searches for a timetable: simulated annealing over periods and rooms together.

`anneal` lowers the cost, and `repair` removes hard violations. Both drive a `team` of walkers, whose inner
loop is in `kernels`: it draws one of the `moves`, and `acceptance` decides on it. `encode` turns a term into
the `model` that they read, and `decode` turns the result back. All tuning is in `params`.
"""
