"""Shares the duties out: even loads in hours, few back to backs, and wishes met.

It is a local search that hands a duty to someone else, or swaps two. So every post keeps its number of people
and its chief. It uses whole numbers and no chance, and so has the same result on any machine.
"""

from collections.abc import Sequence

import numpy as np

from solvers.timetabling.roster.model import Assignment, Claims, OwnDepartment
from solvers.timetabling.roster.shifts import Numbers, Shifts

_BACK_TO_BACK = 900
"""Loads cost the square of their minutes, so this is as much as two people's being about 40 minutes apart."""
_DEPARTMENT = 200
"""For a duty that goes against the setting for one's own department. It is the lightest wish."""
_UNWELCOME = 10**7
"""For a duty in hours that a weighted rule keeps free. It outweighs uneven loads."""
_NOMINAL_MINUTES = 120
"""What a duty counts for if its length is not known, as in periods with no dates."""
_MOST_PASSES = 6
"""Over all duties. Little is gained after the first few."""
_PARTNERS = 400
"""About the most duties of other shifts with which one duty tries a swap in one pass."""


def balanced(shifts: Shifts, assignments: Sequence[Assignment], claims: Claims) -> list[Assignment]:
    """Those in `claims` stay as they are."""
    kept = [each for each in assignments if each in claims]
    if len(kept) == len(assignments):
        return kept
    search = _Search(shifts, [*shifts.locked, *kept], [each for each in assignments if each not in claims])
    for number in range(_MOST_PASSES):
        improved = [search.hand_over(at) or search.swap(at, number) for at in range(len(search.post))]
        if not any(improved):
            break
    return [*kept, *map(Assignment, search.person.tolist(), search.post.tolist())]


class _Search:
    """A duty is a position in `person`, `post` and `shift`. Only its person ever changes."""

    def __init__(self, shifts: Shifts, fixed: list[Assignment], free: list[Assignment]) -> None:
        self.shifts, posts = shifts, shifts.staffing.posts
        self.person, self.post = np.array(sorted(free, key=lambda each: each[::-1]), np.int64).T.copy()
        self.shift = shifts.shift_of[self.post]
        self.minutes = np.where(shifts.end - shifts.start > 1, shifts.end - shifts.start, _NOMINAL_MINUTES)
        self.load = np.zeros(len(shifts.can), np.int64)
        self.clashes = np.zeros(shifts.can.shape, np.int64)
        """By person and shift: how many of their duties clash with it."""
        self.neighbors = np.zeros(shifts.can.shape, np.int64)
        """By person and shift: how many of their duties are back to back with it."""
        self.duties_left = shifts.duties_left.copy()
        for person, _ in shifts.locked:
            self.duties_left[person] += 1  # They are counted again below.
        for person, post in (*fixed, *free):
            self._count(person, shifts.shift_of[post], 1)
        sign = {OwnDepartment.PREFER: -1, OwnDepartment.AVOID: 1}.get(shifts.staffing.own_department, 0)
        self.dislike = _UNWELCOME * shifts.unwelcome() + sign * _DEPARTMENT * shifts.own_department()
        """By person and post."""
        led = {post for person, post in fixed if shifts.is_chief[person]}
        self.is_lead = np.zeros(len(free), bool)
        """By duty: whether only a chief may have it."""
        for at, (person, post) in enumerate(zip(self.person.tolist(), self.post.tolist(), strict=True)):
            if posts[post].needs_chief and shifts.is_chief[person] and post not in led:
                self.is_lead[at] = True
                led.add(post)

    def _count(self, person: int, shift: int, sign: int) -> None:
        self.load[person] += sign * self.minutes[shift]
        self.duties_left[person] -= sign
        self.clashes[person] += sign * self.shifts.clash[shift]
        self.neighbors[person] += sign * self.shifts.back_to_back[shift]

    def _give(self, duty: int, person: int) -> None:
        self._count(self.person[duty], self.shift[duty], -1)
        self._count(person, self.shift[duty], 1)
        self.person[duty] = person

    def hand_over(self, duty: int) -> bool:
        """To whoever it is best given, if that is a gain."""
        person, post, shift = self.person[duty], self.post[duty], self.shift[duty]
        able = self.shifts.can[:, shift] & (self.clashes[:, shift] == 0) & (self.duties_left > 0)
        if self.is_lead[duty]:
            able &= self.shifts.is_chief
        minutes = self.minutes[shift]
        burden = _BACK_TO_BACK * self.neighbors[:, shift] + self.dislike[:, post]
        rise = able * (2 * minutes * (self.load - self.load[person] + minutes) + burden - burden[person])
        if rise[best := int(rise.argmin())] >= 0:
            return False
        self._give(duty, best)
        return True

    def swap(self, duty: int, turn: int) -> bool:
        """With the best of a sample of other duties, which varies with `turn`, if that is a gain."""
        stride = 1 + len(self.post) // _PARTNERS
        is_tried = self.shift == self.shift[duty]
        is_tried[(duty + turn) % stride :: stride] = True
        others, own = np.flatnonzero(is_tried), np.array([duty])
        person, partner = self.person[duty], self.person[others]
        shift, their_shift = self.shift[duty], self.shift[others]
        gained = self.minutes[their_shift] - self.minutes[shift]
        rise = 2 * gained * (self.load[person] - self.load[partner] + gained)
        able = partner != person
        freed, parted = self.shifts.clash[shift, their_shift], self.shifts.back_to_back[shift, their_shift]
        sides: tuple[tuple[Numbers, Numbers], ...] = ((own, others), (others, own))
        for old, new in sides:
            who, left, taken = self.person[old], self.shift[old], self.shift[new]
            able &= self.shifts.can[who, taken] & (self.clashes[who, taken] == freed)
            able &= self.shifts.is_chief[who] | ~self.is_lead[new]
            rise += _BACK_TO_BACK * (self.neighbors[who, taken] - parted - self.neighbors[who, left])
            rise += self.dislike[who, self.post[new]] - self.dislike[who, self.post[old]]
        rise *= able
        if rise[best := int(rise.argmin())] >= 0:
            return False
        self._give(duty, partner[best])
        self._give(others[best], person)
        return True
