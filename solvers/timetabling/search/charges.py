"""A charge is a hard part and a soft part in one number: `hard * HARD + soft`. Charges add and subtract."""

import numpy as np

from solvers.common.arrays import Array
from solvers.common.jit import step
from solvers.timetabling.lowering.forms import NoClash
from solvers.timetabling.rules import AtMost, ExamRule, Locked, Rule

_SOFT_BITS = 42
HARD = 1 << _SOFT_BITS
CLASH = 4
"""The hard part of one student's clash. Where something must break, a rule gives way first."""

# The hard part of one violation of a rule. The lowest gives way first, and a lock outweighs all else.
_LOCK = 1 << 16
_EXAM_RULE = 3
_STUDENT_LIMIT = 2
_OTHER_RULE = 1


def hardness(rule: Rule) -> int:
    """The hard part of one violation."""
    if not rule.hard:
        return 0
    if isinstance(rule, Locked):
        return _LOCK
    if isinstance(rule, NoClash):
        return CLASH
    if isinstance(rule, ExamRule):
        return _EXAM_RULE
    return _STUDENT_LIMIT if isinstance(rule, AtMost) else _OTHER_RULE


def charge(rule: Rule, scale: float, times: Array | int = 1) -> Array:
    """Of breaking the rule so many times."""
    if rule.weight is None:
        return np.asarray(times, np.int64) * (hardness(rule) * HARD)
    return np.asarray(np.rint(np.asarray(times) * (rule.weight * scale)), np.int64)


@step
def hard_part(charge: int) -> int:
    return (charge + (HARD >> 1)) >> _SOFT_BITS


@step
def soft_part(charge: int) -> int:
    return charge - (hard_part(charge) << _SOFT_BITS)


@step
def worth(charge: int, hard_price: float) -> float:
    """The charge as a cost, at this price for each unit of its hard part."""
    return soft_part(charge) + hard_price * hard_part(charge)
