"""The tabu search that every coloring algorithm shares (TabuCol, Hertz and de Werra 1987).

A move gives a conflicting vertex another color. Each iteration makes the best move that is not tabu, and then
forbids the vertex its old color for some iterations, the tenure. A tabu move is allowed if it gives a new
best coloring (aspiration).

Instead of scoring every move in every iteration, each vertex keeps the least count among the colors that it
may take, and how many colors tie for it. A move changes the counts of two colors only, so both figures follow
from one pass over the mover's neighbors.

That pass has two forms, which make the same moves: `vector` works on rows of bytes in O(vertices / 64), and
`general` on adjacency lists in O(degree).
"""

from solvers.coloring.tabu.search import TabuSearch
from solvers.coloring.tabu.state import TabuParams

__all__ = ["TabuParams", "TabuSearch"]
