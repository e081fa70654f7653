"""The calendar grid: days down, times across, and the exams of each period."""

from collections import defaultdict
from dataclasses import replace
from datetime import date, time

from examtable.output.workbook.sheet import (
    HEADER,
    LINE_HEIGHT,
    NAVY,
    NOTE,
    PALE,
    TITLE,
    Column,
    Sheet,
    Style,
    Styled,
    lines_needed,
)
from solvers.common.words import count
from solvers.timetabling.sessions import Sessions
from solvers.timetabling.term import Term
from solvers.timetabling.timetable import Timetable

_GRID_WIDTH = 150
"""The width that the columns of periods share, in characters: a landscape page."""
_MOST_LINES = 28  # A row cannot be taller than 409 points.
_SHADES = ("F3F7FC", "E1EBF7", "CBDDF1", "B2CDEA", "97BBE2")
"""Fill colors, from the emptiest period to the fullest."""
_DAY = Style(bold=True, color=NAVY, fill=PALE, border="upper half")
_LOAD = Style(bold=True, size=10, color=NAVY, border="upper half")
_CODES = Style(size=10, wrap=True, border="lower half")


def calendar_sheet(term: Term, timetable: Timetable) -> Sheet:
    """It shows the public sessions only."""
    exams: list[list[int]] = [[] for _ in term.periods]
    loads = [0] * len(term.periods)
    for session in sorted(Sessions(term, timetable), key=lambda each: -each.size):
        if session.is_public:
            exams[session.period].append(session.exam)
            loads[session.period] += session.size
    headers, days = _grid(term)
    width = max(34, _GRID_WIDTH / max(2, len(headers)))
    sheet = Sheet("calendar", [Column(17), *[Column(width)] * len(headers)], header_row=2)
    sheet.add_line("Calendar", TITLE)
    sheet.add_line("Each period's exams, largest first. A darker period has more students.", NOTE)
    centered = replace(HEADER, align="center")
    sheet.add(
        Styled("day" if term.dated else "period", HEADER), *(Styled(h, centered) for h in headers), height=22
    )
    for day, periods in days:
        tops, lists, lines = [Styled(day, _DAY)], [Styled("", replace(_DAY, border="lower half"))], 1
        for period in periods:
            load, codes, shade = "", "", None
            if period is not None:
                students = count(loads[period], "student")
                name = f" ({term.periods[period].name})" * bool(term.periods[period].name)
                load = f"Period {period + 1}{name}: {count(len(exams[period]), 'exam')}, {students}"
                codes = _codes([term.exams[exam].code for exam in exams[period]], width * 1.15)
                shade = _SHADES[loads[period] * len(_SHADES) // (max(loads) + 1)]
            tops.append(Styled(load, replace(_LOAD, fill=shade)))
            lists.append(Styled(codes, replace(_CODES, fill=shade)))
            lines = max(lines, lines_needed(codes, width * 1.15))
        sheet.add(*tops, height=LINE_HEIGHT + 1)
        sheet.add(*lists, height=lines * (LINE_HEIGHT - 2) + 5)
    return sheet


def _grid(term: Term) -> tuple[list[time] | list[str], list[tuple[date | int, list[int | None]]]]:
    """The columns' headers, and each row's label and periods."""
    if not term.dated:
        return ["exams"], [(number + 1, [number]) for number in range(len(term.periods))]
    days: dict[date, dict[tuple[time, int], int]] = defaultdict(dict)
    for number, period in enumerate(term.periods):
        if period.start:
            # Periods of different lengths can start together, and then need a column each.
            day, clock = days[period.start.date()], period.start.time()
            day[clock, sum(start == clock for start, _ in day)] = number
    slots = sorted({slot for day in days.values() for slot in day})
    return [start for start, _ in slots], [
        (day, [own.get(slot) for slot in slots]) for day, own in days.items()
    ]


def _codes(codes: list[str], width: float) -> str:
    shown = len(codes)
    while shown > 1 and lines_needed(", ".join(codes[:shown]), width) > _MOST_LINES - 2:
        shown = shown * 9 // 10
    more = [f"and {len(codes) - shown:,} more"] * (shown < len(codes))
    return ", ".join([*(code.replace(" ", "\N{NO-BREAK SPACE}") for code in codes[:shown]), *more])
