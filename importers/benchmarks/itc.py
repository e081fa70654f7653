"""The examination track of the International Timetabling Competition 2007. Everything is numbered from 0."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import TypeAlias

from importers.benchmarks import as_grids, lines_of, numbers
from importers.errors import InputError, Place, quoted
from importers.grids import Cell, Grid

_Lines: TypeAlias = list[tuple[Place, list[str]]]
_PAIR_RULES = {"AFTER": "before", "EXCLUSION": "different time", "EXAM_COINCIDENCE": "same time"}
_WEIGHTINGS = {"TWOINAROW": 1, "TWOINADAY": 1, "PERIODSPREAD": 1, "NONMIXEDDURATIONS": 1, "FRONTLOAD": 3}


def is_itc(content: bytes) -> bool:
    return bool(re.match(rb"(\xef\xbb\xbf)?\s*\[Exams:", content))


def read_itc(content: bytes, file: str) -> dict[str, Grid]:
    sections = _sections(content, file)
    exams = [numbers(words, place, "120, 17, 203") for place, words in sections["Exams"]]
    rooms = [numbers(words, place, "260, 0", 2) for place, words in sections["Rooms"]]
    codes = [str(exam).zfill(max(4, len(str(len(exams))))) for exam in range(len(exams))]
    students = [set(own[1:]) for own in exams]
    enrollments = [
        [f"S{student}", code] for code, own in zip(codes, students, strict=True) for student in sorted(own)
    ]
    rules = [*_weighted_rules(sections, codes, students, file), *_hard_rules(sections, codes, students)]
    return as_grids(
        file,
        "ITC 2007 instance",
        enrollments=[["student", "exam"], *enrollments],
        exams=[
            ["exam", "minutes", "keep"],
            *([c, f"{own[0] or 1} min", "yes"] for c, own in zip(codes, exams, strict=True)),
        ],
        periods=[["date", "start", "minutes", "penalty"], *_periods(sections["Periods"])],
        rooms=[
            ["room", "seats", "penalty"],
            *([f"R{number}", str(seats), str(cost)] for number, (seats, cost) in enumerate(rooms)),
        ],
        rules=[["rule", "applies_to", "value", "weight"], *rules],
    )


def _sections(content: bytes, file: str) -> dict[str, _Lines]:
    sections: dict[str, _Lines] = defaultdict(list)
    name, promised = "", {}
    for place, words in lines_of(content, file):
        if heading := re.match(r"\[(\w+)(?::([0-9]{1,9}))?", "".join(words)):
            name, promised[heading[1]] = heading[1], (place, heading[2])
        else:
            sections[name].append((place, words))
    for name in ("Exams", "Periods", "Rooms"):
        place, count = promised.get(name, (Place(file), "some"))
        if not sections[name] or count not in (None, str(len(sections[name]))):
            problem = f"there should be {count} {name.lower()}, but there are {len(sections[name])}."
            raise InputError(place, problem, "The file may be half copied: copy it again.")
    return sections


def _periods(lines: _Lines) -> Iterator[list[Cell]]:
    """The competition's periods never overlap, whatever their times say, so one that would starts later."""
    free = datetime.min
    for place, words in lines:
        example = "15:04:2005, 09:30:00, 210, 0"
        minutes, penalty = numbers(words[2:], place, example, 2)
        try:
            written = datetime.strptime(" ".join(words[:2]), "%d:%m:%Y %H:%M:%S")
            start = max(written, free)
            free = start + timedelta(minutes=minutes)
        except (ValueError, OverflowError):
            raise InputError(place, "this is not a period.", f"Write it as in: {example}") from None
        if start.date() != written.date():
            raise InputError(place, "this period does not come after the one before.", "List them in order.")
        yield [start.date(), start.time(), f"{minutes} min", penalty]


def _weighted_rules(
    sections: dict[str, _Lines], codes: list[str], students: list[set[int]], file: str
) -> list[list[Cell]]:
    given = {words[0]: (place, words[1:]) for place, words in sections["InstitutionalWeightings"]}
    for name in sorted(_WEIGHTINGS.keys() - given.keys()):
        raise InputError(
            file, f"the weighting {name} is missing.", "The file may be half copied: copy it again."
        )
    [in_a_row], [in_a_day], [spread], [mixed], [largest, last, late] = (
        numbers(given[name][1], given[name][0], name + ", 5" * count, count)
        for name, count in _WEIGHTINGS.items()
    )
    periods = len(sections["Periods"])
    rules: list[list[Cell]] = [
        ["back to back", "", "", in_a_row],
        ["two in a day", "", "not back to back", in_a_day],
        ["spread", "", f"{min(spread, periods) or 1} periods", int(spread > 0)],
        ["mixed durations", "", "", mixed],
        ["early", f"largest {largest}", max(1, periods - last), late * (last < periods)],
        ["at most", "", "2 in 24 hours", 0],
        ["max rooms", "", 1, ""],
        ["split", "", "", 0],
    ]
    if last >= periods and largest:  # No period is early enough.
        by_size = sorted(range(len(codes)), key=lambda exam: -len(students[exam]))
        rules.append(["not in", "; ".join(codes[exam] for exam in by_size[:largest]), f"1..{periods}", late])
    return rules


def _hard_rules(
    sections: dict[str, _Lines], codes: list[str], students: list[set[int]]
) -> Iterator[list[Cell]]:
    """A rule between an exam and itself does not count, nor a coincidence of exams that share students."""
    for place, words in (*sections["PeriodHardConstraints"], *sections["RoomHardConstraints"]):
        alone = words[1:] == ["ROOM_EXCLUSIVE"]
        exams = numbers(words[::2], place, "11, AFTER, 10", 1 if alone else 2)
        if not (alone or words[1] in _PAIR_RULES) or max(exams) >= len(codes):
            remedy = f"Name exams from 0 to {len(codes) - 1}, and {', '.join(_PAIR_RULES)} or ROOM_EXCLUSIVE."
            raise InputError(place, f"{quoted(', '.join(words))} is not a rule.", remedy)
        a, b = exams[0], exams[-1]
        if alone:
            yield ["own room", codes[a], "", ""]
        elif a != b and not (words[1] == "EXAM_COINCIDENCE" and students[a] & students[b]):
            yield [_PAIR_RULES[words[1]], f"{codes[b]}; {codes[a]}", "", ""]
