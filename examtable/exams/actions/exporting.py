"""Writes the files that a registrar hands out."""

from dataclasses import replace
from os import PathLike

from examtable.common.facade import inside
from examtable.exams.audiences import AUDIENCES, FORMATS
from examtable.exams.handouts import changes, duties, exams, rooms, sittings
from examtable.exams.public import Result
from examtable.exams.values.scored import ScoredTimetable
from examtable.exams.values.seating import settings_of
from examtable.output import files
from examtable.output.handouts.destination import Destination, Exported, writer
from examtable.output.handouts.handout import Handout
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


def reseat(result: Result, order: str) -> Result:
    """With every seat given anew, in order of `id` or `name`. Save it, so that later exports agree."""
    scored = inside(result)
    settings = {**scored.term.kept.settings, ORDER: checked_setting(ORDER, order, "--order")}
    return Result(scored.with_kept(Kept(None, settings, roster=scored.term.kept.roster)))


def export(
    result: Result,
    audience: str,
    path: str | PathLike[str],
    *,
    since: Result | None = None,
    format: str | None = None,
    time_zone: str | None = None,
    students_per_invigilator: int | None = None,
    progress: Listener | None = None,
) -> Exported:
    """Write what one of `AUDIENCES` needs, in the format that the extension names.

    A `path` with no extension is a folder, which gets a file in `format` for each student, room, department
    or person. `since` is the earlier timetable, for `changes`. Settings not given are the workbook's.
    """
    scored, earlier = inside(result), inside(since) if since else None
    tell, settings = progress or ignore, settings_of(scored.term)
    target = Destination.of(path, format or ("html" if audience == "students" else "xlsx"))
    suffix = target.suffix
    _check_request(scored, audience, suffix, earlier)
    inputs = [*scored.term.files, *(earlier.term.files if earlier else ())]
    if not target.is_folder:
        files.check_writable(target.path, FORMATS)
    ratio = settings[RATIO] if students_per_invigilator is None else str(students_per_invigilator)
    ratio = checked_setting(RATIO, ratio, "--students-per-invigilator")
    write = writer(suffix, settings[CALENDAR], time_zone or settings[ZONE])

    tell(Progress("drawing up the roster" if audience == "invigilators" else "listing"))
    if ratio != settings[RATIO]:
        scored = scored.with_kept(replace(scored.term.kept, settings={**settings, RATIO: ratio}))
    handout, warnings = _handout(scored, audience, earlier)
    return target.write(handout, audience, write, inputs, warnings, tell)


def _check_request(
    result: ScoredTimetable, audience: str, suffix: str, since: ScoredTimetable | None
) -> None:
    term = result.term.problem
    if audience not in AUDIENCES:
        remedy = did_you_mean(audience, AUDIENCES) + f"Choose from {', '.join(AUDIENCES)}."
        raise InputError("--for", f"there is no audience {quoted(audience)}.", remedy)
    if suffix not in FORMATS:
        raise InputError(
            "OUT", f"{quoted(suffix)} is not a format that can be written.", f"Use {listing(FORMATS)}."
        )
    if audience == "changes" and since is None:
        raise InputError("--since", "it is missing.", "Name the workbook that was published before.")
    if suffix == ".ics" and not term.dated:
        raise InputError(
            "OUT", "a calendar needs dates, and the periods have none.", "Solve with --days and --times."
        )
    if audience == "rooms" and not term.rooms:
        raise InputError("--for rooms", "the timetable has no rooms.", "Solve with --rooms.")


def _handout(
    result: ScoredTimetable, audience: str, since: ScoredTimetable | None
) -> tuple[Handout, list[str]]:
    warnings = [] if result.valid else [result.verdict]
    if audience == "invigilators":
        handout = duties.invigilators(result, warnings)
    else:
        handout = (
            changes.changes(result, since) if audience == "changes" and since else _PLAIN[audience](result)
        )
    return (handout if result.valid else replace(handout, warning=f"Draft. {result.verdict}")), warnings
