"""The default algorithm, which needs no tuning and no target.

It bounds the colors by DSATUR and a clique, reduces the graph, and then works on whichever piece has the
most colors. Each worker is an island that divides its time among three tactics. The time is also
cut into rounds that grow longer. In each, the duets start afresh and are steered to converge at its end.
"""

from solvers.coloring.auto.rounds import Auto

__all__ = ["Auto"]
