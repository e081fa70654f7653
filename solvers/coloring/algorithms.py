"""Every algorithm, by its name."""

from solvers.coloring.auto import Auto
from solvers.coloring.exact import Exact
from solvers.coloring.greedy import Dsatur, Rlf
from solvers.coloring.job import Algorithm
from solvers.coloring.papers.cism import Cism
from solvers.coloring.papers.ils import Ils
from solvers.coloring.papers.macol import Macol
from solvers.coloring.papers.ordering_ga import OrderingGa
from solvers.coloring.papers.tabucol import Tabucol
from solvers.coloring.papers.ts_div import TsDiv
from solvers.coloring.papers.ts_int import TsInt

ALGORITHMS: dict[str, type[Algorithm]] = {
    "auto": Auto,
    "dsatur": Dsatur,
    "rlf": Rlf,
    "tabucol": Tabucol,
    "ils": Ils,
    "cism": Cism,
    "macol": Macol,
    "ts-div": TsDiv,
    "ts-int": TsInt,
    "ordering-ga": OrderingGa,
    "exact": Exact,
}
