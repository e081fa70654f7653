"""The cells that several handouts share: where a session is, how it is sat, and which of several it is."""

from collections.abc import Iterable

from examtable.exams.values.views import WHEN_HEADERS, with_period_names
from examtable.output.view import View
from importers.grids import Cell
from solvers.timetabling.sessions import Session, Sessions
from solvers.timetabling.term import Term

WHERE = ("room", "building", "site")
"""The headers of `where_cells`."""
HOW = ("mode", "work")
"""The headers of `mode_and_work`."""
OCCASIONAL = ("end_date", "site", "row", "column", "alternative", "sitting", *HOW)
"""Columns that most rows leave blank. A page shows them only in the tables that use them."""


def where_cells(term: Term, rooms: Iterable[int]) -> tuple[Cell, ...]:
    own = [term.rooms[room] for room in rooms]
    buildings = [each.building for each in own if each.building != each.site]  # It defaults to the site.
    columns = [each.name for each in own], buildings, [each.site for each in own]
    return tuple("; ".join(dict.fromkeys(filter(None, names))) for names in columns)


def numbering(sessions: Sessions, session: Session) -> tuple[str, str]:
    """A public session's `sitting` and `part`. The first is as in "2 of 3", and blank for an only session.

    `part` tells calendar events apart. It is blank for a first session, so that an exam's event keeps its id
    when the exam gains or loses others.
    """
    public = sessions.public(session.exam)
    number = public.index(session) + 1
    return f"{number} of {len(public)}" * (len(public) > 1), str(number) * (number > 1)


def with_time_columns(term: Term, view: View, *keep: str) -> View:
    """Keep dates and times if the term has them, or else periods. Drop blank columns not in `keep`."""
    unused = ("period",) if term.dated else WHEN_HEADERS[1:]
    view = with_period_names(term, view)
    if not view.rows:
        return view.without(*unused, *OCCASIONAL)
    return view.without_blank_columns(*keep).without(*unused)
