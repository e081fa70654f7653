"""What is known about a result."""

from enum import StrEnum


class Status(StrEnum):
    OPTIMAL = "optimal"
    """Valid, and proved to be the best there is."""
    FEASIBLE = "feasible"
    """Valid."""
    INFEASIBLE = "infeasible"
    """Not valid, and proved that no result can be."""
    UNKNOWN = "unknown"
    """Not valid, though a valid result may exist."""

    @property
    def valid(self) -> bool:
        return self in (Status.OPTIMAL, Status.FEASIBLE)
