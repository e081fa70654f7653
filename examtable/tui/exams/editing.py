"""The steps of each change to a timetable. Each gives a sentence on what it did, or None."""

from typing import Any, Literal

from textual.app import App

from examtable import InputError, Result, Review
from examtable.tui.exams import lists
from examtable.tui.exams.findings import Findings, effect_words
from examtable.tui.exams.moving import ChangeRooms, MoveExam
from examtable.tui.review.improving import choose_search, is_accepted, side_by_side
from examtable.tui.widgets.dialogs import Ask, Choose
from examtable.tui.widgets.listing import Listing, Row
from examtable.tui.widgets.searching import Searching

_LOCKS: dict[str, Literal["period", "rooms", "both"] | None] = {
    "Period and rooms": "both",
    "Period only": "period",
    "Rooms only": "rooms",
}
_SEARCHES = (
    ("Kindest timetable, 30 seconds", "any exam that is not locked may move", False, 30),
    ("Kindest timetable, 5 minutes", "longer gives better", False, 300),
    ("Only fix what is broken", "moves as little as it can", True, 30),
)
_FIGURES = {
    "clashes": "Clashes",
    "other_violations": "Broken rules",
    "students_three_in_24h": "Three in 24 hours",
    "students_back_to_back": "Back to back",
    "students_two_in_a_day": "Two in a day",
    "alternative_sittings": "Alternative sittings",
    "cost": "Cost",
}


async def pick_exam(app: App[Any], found: Findings, title: str, but: int | None = None) -> int | None:
    listing = lists.exams(found, (exam for exam in range(len(found.term.exams)) if exam != but))
    target = await app.push_screen_wait(Choose(title, listing, searchable=True))
    return target.key if target and isinstance(target.key, int) else None


async def move(
    app: App[Any], review: Review, found: Findings, exam: int, period: int | None = None
) -> str | None:
    if found.editor.index.lock(exam).period is not None:
        raise InputError(found.code(exam), "it is locked.", "Press l to unlock it.")
    chosen = await app.push_screen_wait(MoveExam(review, found, exam, period))
    return review.apply(chosen) if chosen else None


async def swap(app: App[Any], review: Review, found: Findings, exam: int) -> str | None:
    if (other := await pick_exam(app, found, f"Swap the period of {found.code(exam)} with", exam)) is None:
        return None
    both = review.swap(found.code(exam), found.code(other))
    text = "\n".join([*both.steps, "", effect_words(both.effect)])
    label = "Swap" if both.effect.harmless else "Swap, even so"
    if await app.push_screen_wait(Ask("Swap", text, label)) is None:
        return None
    review.apply(both)
    return f"Swapped {found.code(exam)} and {found.code(other)}"


async def rooms(app: App[Any], review: Review, found: Findings, exam: int) -> str | None:
    if not found.term.rooms:
        raise InputError(
            review.path.name, "it has no rooms.", "List them in its rooms sheet, and open it again."
        )
    if not found.term.needs_room(exam):
        remedy = "To give it rooms, change its mode in the exams sheet."
        raise InputError(found.code(exam), f"it is {found.rooms(exam)}, so it has no rooms.", remedy)
    if (period := found.editor.timetable.periods[exam]) is None:
        raise InputError(found.code(exam), "it has no period.", "Press m to move it to one.")
    chosen = await app.push_screen_wait(ChangeRooms(review, found, exam, period))
    return review.apply(chosen) if chosen else None


async def lock(app: App[Any], review: Review, found: Findings, exam: int) -> str | None:
    code = found.code(exam)
    if found.lock(exam) or not found.term.needs_room(exam):
        return review.lock(code, None if found.lock(exam) else "period")
    question = Ask(f"Lock {code}", "No search will change what is locked.", *_LOCKS)
    answer = await app.push_screen_wait(question)
    return None if answer is None else review.lock(code, [*_LOCKS.values()][answer])


async def improve(app: App[Any], review: Review, **options: Any) -> str | None:
    """`options` are more keywords for the search."""
    if (chosen := await choose_search(app, _SEARCHES)) is None:
        return None

    def search(**live: Any) -> tuple[Result, str]:
        result = review.improve(**chosen | options | live)
        before, after, figures = review.result.to_dict(), result.to_dict(), dict(_FIGURES)
        if not (before["alternative_sittings"] or after["alternative_sittings"]):
            del figures["alternative_sittings"]
        return result, side_by_side(before, after, figures)

    answer = await app.push_screen_wait(Searching("Improving", chosen["time_limit"], search))
    if isinstance(answer, InputError):
        raise answer
    if answer is None:
        return None
    result, figures = answer
    changed = [Row((each.exam, each.students, each.before, each.after)) for each in result.changes or ()]
    listing = Listing((f"{len(changed):,} exams", "Students", "Before", "After"), changed)
    return review.accept(result) if await is_accepted(app, figures, listing, result.explanations) else None
