"""One column of a sheet, and what its header and its values suggest that it holds."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from importers.enrollments.patterns import (
    mark,
    mean_student_likelihood,
    split_list,
    student_likelihood,
)
from importers.vocabulary import Meaning, Role, meaning


@dataclass(frozen=True, eq=False)
class Column:
    number: int
    """From 0."""
    header: str
    cells: list[str]

    @property
    def name(self) -> str:
        return self.header or f"column {self.number + 1}"

    @cached_property
    def meaning(self) -> Meaning:
        """A header that is itself a code, such as EXAM101, means nothing."""
        is_code = student_likelihood(self.header) <= 0.1 and re.search(r"\d{3}", self.header)
        return Meaning(Role.UNKNOWN) if is_code else meaning(self.header)

    @cached_property
    def values(self) -> list[str]:
        return list(filter(None, self.cells))

    @cached_property
    def distinct(self) -> list[str]:
        return list(dict.fromkeys(self.values))

    @property
    def is_unique(self) -> bool:
        """Whether nearly all its values differ."""
        return len(self.distinct) >= 0.9 * len(self.values)

    @cached_property
    def is_marks(self) -> bool:
        """Whether every value is a yes or a no, such as x, 1 or 0."""
        return all(mark(value) is not None for value in self.distinct)

    @cached_property
    def is_counter(self) -> bool:
        """Whether it numbers the rows."""
        numbers = [
            int(value)
            for value in self.values[:100]
            if value.isdecimal() and value[0] != "0" and len(value) < 9
        ]
        return len(numbers) > 2 and numbers == list(range(1, len(self.values[:100]) + 1))

    @cached_property
    def is_wordy_list(self) -> bool:
        """Whether it holds lists of titles or names, whose items come up again in other lists."""
        lists = [pieces for value in self.distinct if len(pieces := split_list(value, True)) > 1]
        seen = Counter(piece for value in self.distinct for piece in set(split_list(value, True)))
        again = [all(seen[piece] > 1 for piece in pieces) for pieces in lists]
        return len(lists) >= 0.2 * len(self.distinct) and sum(again) > 0.6 * len(lists)

    @cached_property
    def has_lists(self) -> bool:
        return any(len(split_list(value)) > 1 for value in self.distinct)

    @cached_property
    def items(self) -> list[str]:
        """Its different values, with lists taken apart."""
        return list(dict.fromkeys(item for value in self.distinct[:500] for item in split_list(value)))

    @cached_property
    def student_likelihood(self) -> float:
        return mean_student_likelihood(self.items)
