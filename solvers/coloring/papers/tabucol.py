"""TabuCol (Hertz and de Werra 1987), with the tenure of Galinier and Hao (1999).

It is the shared tabu search, run once for each number of colors and never restarted. Each iteration recolors
a conflicting vertex by the best move that is not tabu.
"""

from dataclasses import dataclass

from solvers.coloring.job import Attempt, setting
from solvers.coloring.papers.descent import FixedColors, Task
from solvers.coloring.tabu import TabuParams


@dataclass(frozen=True)
class Tabucol(FixedColors):
    tenure_random: int = setting(10, "the tenure is a random number below this, plus the next", least=1)
    """Galinier and Hao's A. The randomness breaks cycles."""
    tenure_per_vertex: float = setting(0.6, "tenure for each conflicting vertex", most=1000)
    """Their alpha. The more vertices there are to move, the longer a move must stay tabu to matter."""

    def attempt(self, task: Task) -> Attempt:
        search = task.new_search(task.start)
        search.run(TabuParams(spread=self.tenure_random, per_vertex=self.tenure_per_vertex), task.budget)
        return Attempt.best_of(search)
