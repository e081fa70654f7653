"""The default algorithm, which needs no tuning and no target.

It bounds the colors by DSATUR and a clique, reduces the graph, and then works on whichever piece has the most
colors. Each worker is an island that divides its time among three tactics: HEAD, vertex weighting, and a tabu
search with far fewer colors. Islands share their best coloring between epochs.

The time is also cut into rounds that grow longer. In each, HEAD starts afresh and is steered to converge at
the round's end. Between rounds, CP-SAT tries to prove that a small piece needs all its colors.
"""

from solvers.coloring.auto.rounds import Auto

__all__ = ["Auto"]
