"""Records what has been published."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from examtable.common.facade import inside
from examtable.exams.actions.checking import check
from examtable.exams.actions.reading import read_term
from examtable.exams.actions.saving import save_timetable
from examtable.exams.actions.timetables import notes_on_seats
from examtable.exams.values.published.differences import changed_duties, changed_sittings
from examtable.exams.values.published.events import after
from examtable.exams.values.published.today import issue_of, last_issue
from examtable.exams.values.seating import settings_of
from examtable.output.handouts.zones import zone_named
from importers.errors import InputError
from importers.kinds import is_saved
from importers.term.kept import ZONE
from importers.term.published import SavedIssue
from solvers.common.words import count


@dataclass(frozen=True)
class Publication:
    """What `publish` recorded."""

    issue: int
    date: datetime.date | None
    is_new: bool
    """False if nothing had changed, so that the last issue stands."""
    students_changed: int
    invigilators_changed: int
    """Both count the people for whom something differs from the issue before."""
    time_zone: str
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `publish --json` prints."""
        return vars(self) | {"date": self.date and self.date.isoformat(), "warnings": list(self.warnings)}


def publish(
    workbook: str | PathLike[str],
    *,
    time_zone: str | None = None,
    date: datetime.date | None = None,
    anyway: bool = False,
) -> Publication:
    """Record in a workbook that its timetable, as it stands, is what people have been told.

    Later lists of changes and calendars start from there. It gets the next number, and the `date`, which is
    today's unless given. If nothing has changed, there is no new issue. `time_zone` is saved for calendars.

    A timetable that breaks a hard rule is refused, unless `anyway`.
    """
    if not is_saved(path := Path(workbook)) and path.exists():
        raise InputError(str(path), "this is not a workbook that solve wrote.", "Name one.")
    result = inside(check(read_term(path)))
    if not (result.valid or anyway):
        raise InputError(str(path), result.verdict, "Mend it first. To record it as it is, add --anyway.")
    if result.invigilation and result.invigilation.error:
        raise result.invigilation.error
    term, kept, warnings = result.term.problem, result.term.kept, list[str]()
    name = time_zone or settings_of(result.term)[ZONE]
    if name:
        zone, warnings = zone_named(name, term.periods[0].start or datetime.datetime.now())
        name = zone.key
    warnings += notes_on_seats(result)
    earlier, issues = last_issue(result), kept.published
    now, students, staff = issue_of(result, earlier), 0, 0
    is_new = earlier is None or issues[-1].date is None or not now.says_the_same_as(earlier)
    if is_new:
        note = "The first issue."
        if earlier:
            students = len({each.student for each in changed_sittings(earlier, now, term)})
            staff = len({each.person for each in changed_duties(earlier, now)})
            now, note = (
                after(earlier, now),
                f"Changes for {count(students, 'student')} and {count(staff, 'invigilator')}.",
            )
        new = SavedIssue(_number(issues) + 1, date or datetime.date.today(), note, now.pack())
        issues = (*(replace(each, record="") for each in issues[:-1]), *issues[-1:], new)
    if is_new or name != kept.settings[ZONE]:
        save_timetable(result.with_kept(replace(kept.with_setting(ZONE, name), published=issues)), path)
    return Publication(issues[-1].number, issues[-1].date, is_new, students, staff, name, tuple(warnings))


def _number(issues: tuple[SavedIssue, ...]) -> int:
    return issues[-1].number if issues else 0
