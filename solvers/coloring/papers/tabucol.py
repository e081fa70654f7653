"""TabuCol (Hertz and de Werra 1987), with the tenure of Galinier and Hao (1999)."""

from dataclasses import dataclass

from solvers.coloring.job import Attempt, setting
from solvers.coloring.papers.descent import FixedColors, Task
from solvers.coloring.tabu import TabuRules


@dataclass(frozen=True)
class Tabucol(FixedColors):
    tenure_random: int = setting(10, "the tenure is a random number below this, plus the next", least=1)
    tenure_per_vertex: float = setting(0.6, "tenure for each conflicting vertex", most=1000)

    def attempt(self, task: Task) -> Attempt:
        search = task.new_search(task.start)
        search.run(TabuRules(spread=self.tenure_random, per_vertex=self.tenure_per_vertex), task.budget)
        return Attempt.best_of(search)
