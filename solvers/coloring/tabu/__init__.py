"""The tabu search that every coloring algorithm shares (TabuCol, Hertz and de Werra 1987).

A move gives a conflicting vertex another color. Instead of scoring every move in every iteration, each
vertex keeps the least count among the colors that it may take, and how many colors tie for it. A move
changes the counts of two colors only, so both figures follow from one pass over the mover's neighbors.
"""

from solvers.coloring.tabu.search import TabuSearch
from solvers.coloring.tabu.state import TabuRules

__all__ = ["TabuRules", "TabuSearch"]
