"""Clash-free exam timetables, with rooms.

    term = examtable.read_term("enrollments.csv", rooms="rooms.csv", periods="periods.csv")
    result = examtable.solve(term, time_limit=30)
    examtable.save(result, "timetable.xlsx")

Only the names in `__all__` are public. Each is imported on first use, so that `--help` answers at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from examtable.common.algorithms import ALGORITHMS, Setting, algorithm_settings
    from examtable.common.reading import input_kind
    from examtable.exams.actions.checking import check
    from examtable.exams.actions.comparing import Comparison, compare, what_if
    from examtable.exams.actions.exporting import export, reseat
    from examtable.exams.actions.following import next_term, resit
    from examtable.exams.actions.importing import import_enrollments
    from examtable.exams.actions.publishing import Publication, publish
    from examtable.exams.actions.reading import read_term, sample_term
    from examtable.exams.actions.review import Move, Review
    from examtable.exams.actions.solving import solve
    from examtable.exams.audiences import AUDIENCES
    from examtable.exams.public import Result, Term
    from examtable.exams.values.changes import Change
    from examtable.graphs.actions.coloring import check_coloring, color
    from examtable.graphs.actions.reading import read_graph
    from examtable.graphs.actions.sampling import landscape
    from examtable.graphs.public import Coloring, Graph, Landscape
    from examtable.output.handouts.destination import Exported
    from examtable.radio.actions.checking import check_plan
    from examtable.radio.actions.exporting import export_plan
    from examtable.radio.actions.planning import frequencies
    from examtable.radio.actions.reading import read_network, sample_network
    from examtable.radio.actions.review import PlanReview, Retune
    from examtable.radio.audiences import PLAN_AUDIENCES
    from examtable.radio.public import Network, Plan
    from examtable.saving import check_output, save, write_template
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
    "Publication",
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
    "next_term",
    "publish",
    "read_graph",
    "read_network",
    "read_term",
    "reseat",
    "resit",
    "sample_network",
    "sample_term",
    "save",
    "solve",
    "what_if",
    "write_template",
]

_HOMES = {
    "examtable.common.algorithms": ("ALGORITHMS", "Setting", "algorithm_settings"),
    "examtable.common.reading": ("input_kind",),
    "examtable.exams.actions.checking": ("check",),
    "examtable.exams.actions.comparing": ("Comparison", "compare", "what_if"),
    "examtable.exams.actions.exporting": ("export", "reseat"),
    "examtable.exams.actions.following": ("next_term", "resit"),
    "examtable.exams.actions.importing": ("import_enrollments",),
    "examtable.exams.actions.publishing": ("Publication", "publish"),
    "examtable.exams.actions.reading": ("read_term", "sample_term"),
    "examtable.exams.actions.review": ("Move", "Review"),
    "examtable.exams.actions.solving": ("solve",),
    "examtable.exams.audiences": ("AUDIENCES",),
    "examtable.exams.public": ("Result", "Term"),
    "examtable.exams.values.changes": ("Change",),
    "examtable.graphs.actions.coloring": ("check_coloring", "color"),
    "examtable.graphs.actions.reading": ("read_graph",),
    "examtable.graphs.actions.sampling": ("landscape",),
    "examtable.graphs.public": ("Coloring", "Graph", "Landscape"),
    "examtable.output.handouts.destination": ("Exported",),
    "examtable.radio.actions.checking": ("check_plan",),
    "examtable.radio.actions.exporting": ("export_plan",),
    "examtable.radio.actions.planning": ("frequencies",),
    "examtable.radio.actions.reading": ("read_network", "sample_network"),
    "examtable.radio.actions.review": ("PlanReview", "Retune"),
    "examtable.radio.audiences": ("PLAN_AUDIENCES",),
    "examtable.radio.public": ("Network", "Plan"),
    "examtable.saving": ("check_output", "save", "write_template"),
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
