"""Every rule, restated in a few general forms. The search and the CP-SAT model read only those."""

from solvers.timetabling.lowering.forms import Forms
from solvers.timetabling.lowering.rules import lower

__all__ = ["Forms", "lower"]
