"""Colors, as people type them. Users count them from 1."""

import re

from importers.errors import InputError, Place, quoted
from importers.graphs.labeled import HIGHEST_LISTED_COLOR


def read_colors(typed: str, place: Place, highest: int = HIGHEST_LISTED_COLOR) -> tuple[int, ...]:
    """A list such as "1; 3; 5..8", as colors from 0."""
    colors: set[int] = set()
    for part in re.split(r"[\s,;]+", typed.strip(" ,;")):
        match = re.fullmatch(r"([0-9]{1,9})(?:(?:\.\.|-)([0-9]{1,3}|1000))?", part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= highest:
            raise InputError(place, f"{quoted(part)} is not a color.", f"Give numbers from 1 to {highest:,}.")
        colors.update(range(first - 1, last))
    return tuple(sorted(colors))
