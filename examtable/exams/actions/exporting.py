"""Writes the files that a registrar hands out."""

from dataclasses import replace
from datetime import UTC, datetime
from functools import partial
from os import PathLike
from zoneinfo import ZoneInfo

from examtable.common.facade import inside
from examtable.exams.actions.timetables import notes_on_seats
from examtable.exams.audiences import AUDIENCES, FORMATS
from examtable.exams.handouts import changes, duties, exams, rooms, sittings
from examtable.exams.handouts.events import with_ids
from examtable.exams.public import Result
from examtable.exams.values.published.issues import Issues
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import settings_of
from examtable.output import files
from examtable.output.handouts.calendar import calendar
from examtable.output.handouts.destination import Destination, Exported, writer
from examtable.output.handouts.handout import Handout
from examtable.output.handouts.zones import zone_named
from importers.errors import InputError, did_you_mean, quoted
from importers.term.kept import CALENDAR, ORDER, RATIO, ZONE, Kept, checked_setting
from solvers.common.progress import Listener, Progress, ignore
from solvers.common.words import listing

_PLAIN = {
    "public": exams.public,
    "students": sittings.students,
    "rooms": rooms.rooms,
    "departments": exams.departments,
    "instructors": exams.instructors,
}
_OF_CHANGES = ("changes", "mail-merge")
"""The audiences that need something to compare with."""


def reseat(result: Result, order: str) -> Result:
    """With every seat given anew, in order of `id` or `name`. Save it, so that later exports agree."""
    scored = inside(result)
    settings = {**scored.term.kept.settings, ORDER: checked_setting(ORDER, order, "--order")}
    return Result(scored.with_kept(replace(scored.term.kept.with_sittings_of(Kept()), settings=settings)))


def export(
    result: Result,
    audience: str,
    path: str | PathLike[str],
    *,
    since: Result | None = None,
    last_issue: bool = False,
    format: str | None = None,
    time_zone: str | None = None,
    students_per_invigilator: int | None = None,
    progress: Listener | None = None,
) -> Exported:
    """Write what one of `AUDIENCES` needs, in the format that the extension names.

    A `path` with no extension is a folder, which gets a file in `format` for each student, room, department
    or person. Settings not given are the workbook's, and a calendar's time zone is otherwise this computer's.

    Changes are listed, and events cancelled, from what was last published, or else from the timetable
    `since`. With `last_issue` they are listed from the issue before that, for an office that has published
    before it told anyone.
    """
    scored, earlier = inside(result), inside(since) if since else None
    tell, settings = progress or ignore, settings_of(scored.term)
    target = Destination.of(path, format or ("html" if audience == "students" else "xlsx"))
    suffix = target.suffix
    _check_request(scored, audience, suffix, earlier, last_issue)
    inputs = [*scored.term.files, *(earlier.term.files if earlier else ())]
    if not target.is_folder:
        files.check_writable(target.path, FORMATS)
    ratio = settings[RATIO] if students_per_invigilator is None else str(students_per_invigilator)
    ratio = checked_setting(RATIO, ratio, "--students-per-invigilator")
    zone, doubts, notes = _zone(scored, time_zone) if suffix == ".ics" else (None, [], [])

    tell(Progress("drawing up the roster" if audience == "invigilators" else "listing"))
    if ratio != settings[RATIO]:
        scored = scored.with_kept(replace(scored.term.kept, settings={**settings, RATIO: ratio}))
    warnings = [*[scored.verdict] * (not scored.valid), *doubts, *notes_on_seats(scored)]
    issues = Issues(scored, earlier, last_issue, with_duties=audience in (*_OF_CHANGES, "invigilators"))
    handout = _handout(scored, audience, suffix, issues, warnings)
    notes += issues.notes(has_changes=bool(handout.flat.rows)) if audience in _OF_CHANGES else []
    write = writer(suffix)
    if zone:
        if audience in _OF_CHANGES:
            handout = with_ids(handout, "changes", settings[CALENDAR], issues.now, [issues.compared])
        else:
            handout = with_ids(handout, audience, settings[CALENDAR], issues.now, issues.told)
        write = partial(calendar, zone=zone, issue=issues.number, now=datetime.now(UTC))
    done = target.write(handout, audience, write, inputs, warnings, tell)
    return replace(done, notes=tuple(notes), time_zone=zone.key if zone else None)


def _zone(result: ScoredTimetable, given: str | None) -> tuple[ZoneInfo, list[str], list[str]]:
    """The calendars' time zone, with warnings, and a note that names it."""
    saved, name = result.term.kept.settings[ZONE], given or settings_of(result.term)[ZONE]
    zone, warnings = zone_named(name or "UTC", result.term.problem.periods[0].start or datetime.now())
    if not name:
        warnings.append("This computer does not say what its time zone is. Give --time-zone.")
    whose = "" if given or not name else ", as the workbook says" if saved else ", which is this computer's"
    advice = " To save a zone in the workbook, give publish --time-zone." * (name != saved or "UTC" in name)
    return zone, warnings, [f"Times are in the time zone {zone.key}{whose}.{advice}"]


def _check_request(
    result: ScoredTimetable, audience: str, suffix: str, since: ScoredTimetable | None, last_issue: bool
) -> None:
    term = result.term.problem
    if audience not in AUDIENCES:
        remedy = did_you_mean(audience, AUDIENCES) + f"Choose from {', '.join(AUDIENCES)}."
        raise InputError("--for", f"there is no audience {quoted(audience)}.", remedy)
    if suffix not in FORMATS:
        raise InputError(
            "OUT", f"{quoted(suffix)} is not a format that can be written.", f"Use {listing(FORMATS)}."
        )
    recorded = result.term.kept.published
    if last_issue and (since or audience not in _OF_CHANGES):
        raise InputError("--last-issue", "it is for a list of changes with no --since.", "Leave it out.")
    if last_issue and len(recorded) < 2:
        raise InputError("--last-issue", "the workbook records no issue before its last.", "Leave it out.")
    if audience in _OF_CHANGES and not (since or recorded):
        remedy = "Name the workbook that was published before. Next time, run publish when you hand one out."
        raise InputError("--since", "it is missing, and the workbook records no publication.", remedy)
    if suffix == ".ics" and not term.dated:
        raise InputError(
            "OUT", "a calendar needs dates, and the periods have none.", "Solve with --days and --times."
        )
    if audience == "rooms" and not term.rooms:
        raise InputError("--for rooms", "the timetable has no rooms.", "Solve with --rooms.")


def _handout(
    result: ScoredTimetable, audience: str, suffix: str, issues: Issues, warnings: list[str]
) -> Handout:
    if audience == "invigilators":
        handout = duties.invigilators(result, warnings)
    elif audience in _OF_CHANGES:
        if result.invigilation and result.invigilation.error:
            raise result.invigilation.error
        handout = changes.changes(result, issues.compared, issues.now)
        if audience == "mail-merge":
            handout = changes.mail_merge(handout)
        elif suffix == ".xlsx":
            handout = replace(handout, sections=[*handout.sections, *changes.mail_merge(handout).sections])
    else:
        handout = _PLAIN[audience](result)
    return handout if result.valid else replace(handout, warning=f"Draft. {result.verdict}")
