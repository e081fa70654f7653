"""Warns of enrollments that may be mistakes, and leaves them as they are."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterator

from importers.enrollments.reading import Entries
from importers.errors import quoted
from importers.tables.values import key
from solvers.common.words import listing

_LOOKALIKES = str.maketrans("oil", "011", "-_./")
_MANY_EXAMS = 16
"""A student with this many exams, and three times the median or more, may not be a real one."""


def likely_mistakes(entries: Entries) -> Iterator[str]:
    """Warnings of students with a great many exams, and of codes that may be mistyped."""
    loads, sizes = Counter(entries.students), Counter(entries.exams)
    limit = max(_MANY_EXAMS, 3 * statistics.median(loads.values()))
    if suspects := {student for student, load in loads.items() if load >= limit}:
        pairs = {pair for pair in zip(entries.students, entries.exams, strict=True) if pair[0] in suspects}
        busy = Counter(student for student, _ in pairs).most_common()
        if named := [f"{student} ({load})" for student, load in busy if load >= limit]:
            yield f"these sit a great many exams, and may be staff or placeholders: {listing(named, 5)}."
    if typos := [f"{quoted(rare)} for {quoted(usual)}" for rare, usual in _typos(sizes)]:
        yield f"these codes may be typos, but are read as exams of their own: {listing(typos, 5)}."


def _typos(sizes: Counter[str]) -> Iterator[tuple[str, str]]:
    """Pairs of a rare code and the usual one that it may be a typo for.

    Real codes often differ by a digit. They seldom differ by a lookalike letter, by punctuation, or by one
    letter of a subject that no other code has.
    """
    alike: dict[str, list[str]] = defaultdict(list)
    subjects = Counter(re.sub(r"[\W\d].*", "", spelling) for spelling in {key(code) for code in sizes})
    for code, _ in sizes.most_common():
        alike[key(code).translate(_LOOKALIKES)].append(code)
    for usual, *others in alike.values():
        yield from ((rare, usual) for rare in others if key(rare) != key(usual))
    near: dict[str, str] = {}
    for code, size in sizes.most_common():
        subject = re.sub(r"[\W\d].*", "", spelling := key(code))
        if len(subject) < 3 or subject == spelling:
            continue
        forms = [
            subject[:at] + subject[at + 1 :] + spelling[len(subject) :] for at in range(len(subject) + 1)
        ]
        usual = next((near[form] for form in forms if form in near and key(near[form]) != spelling), "")
        if usual and subjects[subject] == 1 and size <= 2 and sizes[usual] >= 3 * size:
            yield code, usual
        for form in forms:
            near.setdefault(form, code)
