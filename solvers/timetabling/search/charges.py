"""A charge is a hard part and a soft part in one number: `hard * HARD + soft`. Charges add and subtract."""

import numpy as np

from solvers.common.arrays import Array
from solvers.common.jit import step
from solvers.timetabling.lowering.forms import NoClash
from solvers.timetabling.rules import AtMost, ExamRule, Locked, Rule

_SHIFT = 42
HARD = 1 << _SHIFT
CLASH = 4
"""The hard part of one student's clash. Where something must break, a rule gives way first."""


def hardness(rule: Rule) -> int:
    """The hard part of one violation."""
    if not rule.hard:
        return 0
    if isinstance(rule, Locked):
        return 1 << 16
    if isinstance(rule, NoClash):
        return CLASH
    return 3 if isinstance(rule, ExamRule) else 2 if isinstance(rule, AtMost) else 1


def charge(rule: Rule, scale: float, times: Array | int = 1) -> Array:
    if rule.weight is None:
        return np.asarray(times, np.int64) * (hardness(rule) * HARD)
    return np.asarray(np.rint(np.asarray(times) * (rule.weight * scale)), np.int64)


@step
def hard_part(charge: int) -> int:
    return (charge + (HARD >> 1)) >> _SHIFT


@step
def soft_part(charge: int) -> int:
    return charge - (hard_part(charge) << _SHIFT)


@step
def worth(charge: int, hard_price: float) -> float:
    return soft_part(charge) + hard_price * hard_part(charge)
