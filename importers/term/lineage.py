"""Which of today's exams an earlier one has become, through a merge, a division or a new code.

`successors` maps each earlier enrollment to today's exam. `Exam.identity` is the name that an exam keeps
through all of these; `carrying.py` hands it on.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from difflib import SequenceMatcher
from typing import TypeAlias

from importers.tables.values import key
from solvers.timetabling.term import Term

Enrollment: TypeAlias = tuple[str, str]
"""A student's id and an exam's code."""
JOINER = " + "
"""Stands between the codes in the code of a merged exam."""
_FEWEST_MOVERS = 3
"""Fewer students who swap one exam for another, while either code goes on, have just changed courses."""


def exam_numbers(term: Term) -> dict[str, int]:
    """By the key of each code. A merged exam goes by any of its codes."""
    return {key(code): number for number, exam in enumerate(term.exams) for code in (*exam.merged, exam.code)}


def namesakes(codes: Iterable[str], term: Term) -> dict[str, list[int]]:
    """For each earlier code, today's exams that go by it, or by one of the codes that were merged in it."""
    numbers, found = exam_numbers(term), {}
    for code in codes:
        # In CSV, text that would start a formula has an apostrophe before it.
        whole = [each for each in (code, code.removeprefix("'")) if key(each) in numbers]
        names = map(key, whole[:1] or code.split(JOINER))
        found[code] = list(dict.fromkeys(numbers[name] for name in names if name in numbers))
    return found


def are_todays_codes(codes: Iterable[str], term: Term) -> bool:
    """Whether these are just the term's exams, so that there is nothing to trace."""
    return set(map(key, codes)) == {key(exam.code) for exam in term.exams}


def successors(earlier: Iterable[Enrollment], term: Term) -> dict[Enrollment, int]:
    """The number of today's exam for each earlier enrollment. One that was dropped is left out.

    Give all the earlier enrollments at once: an exam is known by its code if it can be, and otherwise by its
    students. A student who sat two exams that are now merged has two enrollments with the same successor.
    """
    pairs, students = list(earlier), {student: number for number, student in enumerate(term.students)}
    named = namesakes({code for _, code in pairs}, term)
    found, left = dict[Enrollment, int](), list[Enrollment]()
    for pair in (each for each in pairs if each[0] in students):
        own = term.exams_of[students[pair[0]]]
        for exam in named[pair[1]]:
            if exam in own:
                found[pair] = exam
                break
        else:
            left.append(pair)
    gained = {student: set(term.exams_of[students[student]]) for student, _ in left}
    for (student, _), exam in found.items() if left else ():
        gained.get(student, set()).discard(exam)
    sizes = Counter(code for _, code in pairs)
    return found | dict(_by_students(left, gained, sizes, named, term))


def _by_students(
    left: list[Enrollment],
    gained: dict[str, set[int]],
    sizes: Counter[str],
    named: dict[str, list[int]],
    term: Term,
) -> Iterator[tuple[Enrollment, int]]:
    """Matches the enrollments that are `left` with the exams that their students have `gained`.

    A new code continues an exam from which most of its students came, and a code that is gone goes on in the
    exam to which most of its students went. The closest match is taken first.
    """
    movers: dict[tuple[str, int], list[str]] = defaultdict(list)
    for student, code in left:
        for exam in gained[student]:
            movers[code, exam].append(student)
    old, waiting = {exam for exams in named.values() for exam in exams}, set(left)

    def is_link(code: str, exam: int, moved: int) -> bool:
        is_new, is_gone = exam not in old, not named[code]
        is_most = (is_new and 2 * moved > term.sizes[exam]) or (is_gone and 2 * moved > sizes[code])
        return is_most and (moved >= _FEWEST_MOVERS or (is_new and is_gone))

    def closeness(link: tuple[str, int]) -> tuple[float, float, str, int]:
        code, exam = link
        overlap = len(movers[link]) / (sizes[code] + term.sizes[exam])
        return overlap, SequenceMatcher(None, key(code), key(term.exams[exam].code)).ratio(), code, exam

    links = (link for link, own in movers.items() if is_link(*link, len(own)))
    for code, exam in sorted(links, key=closeness, reverse=True):
        free = [each for each in movers[code, exam] if (each, code) in waiting and exam in gained[each]]
        for student in free if is_link(code, exam, len(free)) else ():
            waiting.remove((student, code))
            gained[student].remove(exam)
            yield (student, code), exam
