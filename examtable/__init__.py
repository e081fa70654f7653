"""Clash-free exam timetables, with rooms.

    term = examtable.read_term("enrollments.csv", rooms="rooms.csv", periods="periods.csv")
    result = examtable.solve(term, time_limit=30)
    examtable.save(result, "timetable.xlsx")

Only the names in `__all__` are public. Each is imported on first use, so that `--help` answers at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from examtable.api.algorithms import ALGORITHMS, Setting, algorithm_settings
    from examtable.api.audiences import AUDIENCES, PLAN_AUDIENCES
    from examtable.api.changes import Change
    from examtable.api.coloring import Coloring, check_coloring, color
    from examtable.api.comparing import Comparison, compare, what_if
    from examtable.api.exporting import Exported, export, reseat
    from examtable.api.graph import Graph, input_kind, read_graph
    from examtable.api.importing import import_enrollments
    from examtable.api.landscape import Landscape, landscape
    from examtable.api.network import Network, read_network, sample_network
    from examtable.api.plan import Plan
    from examtable.api.plan_exporting import export_plan
    from examtable.api.plan_review import PlanReview, Retune
    from examtable.api.planning import check_plan, frequencies
    from examtable.api.result import Result
    from examtable.api.review import Move, Review
    from examtable.api.saving import check_output, save, write_template
    from examtable.api.solving import check, solve
    from examtable.api.term import Term, read_term, sample_term
    from importers.errors import InputError
    from solvers.common.progress import Progress
    from solvers.common.status import Status

__all__ = [
    "ALGORITHMS",
    "AUDIENCES",
    "PLAN_AUDIENCES",
    "Change",
    "Coloring",
    "Comparison",
    "Exported",
    "Graph",
    "InputError",
    "Landscape",
    "Move",
    "Network",
    "Plan",
    "PlanReview",
    "Progress",
    "Result",
    "Retune",
    "Review",
    "Setting",
    "Status",
    "Term",
    "algorithm_settings",
    "check",
    "check_coloring",
    "check_output",
    "check_plan",
    "color",
    "compare",
    "export",
    "export_plan",
    "frequencies",
    "import_enrollments",
    "input_kind",
    "landscape",
    "read_graph",
    "read_network",
    "read_term",
    "reseat",
    "sample_network",
    "sample_term",
    "save",
    "solve",
    "what_if",
    "write_template",
]

_HOMES = {
    "examtable.api.algorithms": ("ALGORITHMS", "Setting", "algorithm_settings"),
    "examtable.api.coloring": ("Coloring", "check_coloring", "color"),
    "examtable.api.changes": ("Change",),
    "examtable.api.comparing": ("Comparison", "compare", "what_if"),
    "examtable.api.audiences": ("AUDIENCES", "PLAN_AUDIENCES"),
    "examtable.api.network": ("Network", "read_network", "sample_network"),
    "examtable.api.plan": ("Plan",),
    "examtable.api.plan_exporting": ("export_plan",),
    "examtable.api.plan_review": ("PlanReview", "Retune"),
    "examtable.api.planning": ("check_plan", "frequencies"),
    "examtable.api.exporting": ("Exported", "export", "reseat"),
    "examtable.api.graph": ("Graph", "input_kind", "read_graph"),
    "examtable.api.importing": ("import_enrollments",),
    "examtable.api.landscape": ("Landscape", "landscape"),
    "examtable.api.result": ("Result",),
    "examtable.api.review": ("Move", "Review"),
    "examtable.api.saving": ("check_output", "save", "write_template"),
    "examtable.api.solving": ("check", "solve"),
    "examtable.api.term": ("Term", "read_term", "sample_term"),
    "importers.errors": ("InputError",),
    "solvers.common.progress": ("Progress",),
    "solvers.common.status": ("Status",),
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'examtable' has no attribute {name!r}")
