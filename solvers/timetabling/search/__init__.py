"""The search for a kind timetable: simulated annealing over periods and rooms together."""
