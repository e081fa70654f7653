"""Writes the files that a registrar hands out."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from examtable import files
from examtable.api.audiences import AUDIENCES, FORMATS
from examtable.api.result import Result
from examtable.handouts import changes, duties, exams, sittings
from examtable.handouts.calendar import calendar, zone_named
from examtable.handouts.handout import Handout
from examtable.handouts.names import file_names
from examtable.pages.handout import handout_page
from examtable.seating import settings_of, with_kept
from importers.errors import InputError, did_you_mean, quoted
from importers.kinds import is_saved
from importers.term.kept import CALENDAR, ORDER, RATIO, ZONE, Kept, checked_setting
from solvers.common.progress import Listener, Progress, ignore
from solvers.common.words import count, listing

_PLAIN = {
    "public": exams.public,
    "students": sittings.students,
    "rooms": sittings.rooms,
    "departments": exams.departments,
    "instructors": exams.instructors,
}


@dataclass(frozen=True)
class Exported:
    files: tuple[Path, ...]
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        return {"files": [str(path) for path in self.files], "warnings": list(self.warnings)}


class Destination(NamedTuple):
    path: Path
    is_folder: bool
    suffix: str

    @classmethod
    def of(cls, path: str | PathLike[str], format: str) -> "Destination":
        """`format` is that of a folder's files."""
        is_folder = Path(path).is_dir() or not Path(path).suffix or os.fspath(path).endswith(("/", os.sep))
        return cls(
            Path(path), is_folder, (f".{format.lstrip('.')}" if is_folder else Path(path).suffix).lower()
        )

    def written(
        self,
        handout: Handout,
        audience: str,
        write: Callable[[Handout], bytes],
        inputs: Sequence[Path],
        warnings: Sequence[str],
        tell: Listener,
    ) -> Exported:
        (path, is_folder, suffix), parts = self, {self.path: handout}
        if is_folder:
            divided = handout.divided() if handout.owner else {audience: handout}
            parts = {path / f"{name}{suffix}": divided[owner] for owner, name in file_names(divided).items()}
            warnings = [*warnings, *_prepare_folder(path, suffix, set(parts))]
        for target in (target for target in parts if target.exists()):
            files.refuse_inputs(target, inputs)
            if suffix == ".xlsx" and is_saved(target):
                raise InputError(
                    str(target), "this is a saved timetable or plan.", "Give the export another name."
                )
        for number, (target, part) in enumerate(parts.items(), 1):
            tell(Progress(f"writing file {number:,} of {len(parts):,}" if is_folder else "writing"))
            files.write_atomically(target, write(part), durable=not is_folder)
        return Exported(tuple(parts), tuple(warnings))


def reseat(result: Result, order: str) -> Result:
    """With every seat given anew, in order of `id` or `name`. Save it, so that later exports agree."""
    settings = {**result.term._kept.settings, ORDER: checked_setting(ORDER, order, "--order")}
    return with_kept(result, Kept(None, settings))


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
    tell, settings = progress or ignore, settings_of(result)
    target = Destination.of(path, format or ("html" if audience == "students" else "xlsx"))
    suffix = target.suffix
    _check_request(result, audience, suffix, since)
    inputs = [*result.term._files, *(since.term._files if since else ())]
    if not target.is_folder:
        files.check_writable(target.path, FORMATS)
    ratio = settings[RATIO] if students_per_invigilator is None else str(students_per_invigilator)
    ratio = checked_setting(RATIO, ratio, "--students-per-invigilator")
    write = writer(suffix, settings[CALENDAR], time_zone or settings[ZONE])

    tell(Progress("drawing up the roster" if audience == "invigilators" else "listing"))
    handout, warnings = _handout(result, audience, since, int(ratio))
    return target.written(handout, audience, write, inputs, warnings, tell)


def _check_request(result: Result, audience: str, suffix: str, since: Result | None) -> None:
    term = result.term._problem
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


def _handout(result: Result, audience: str, since: Result | None, ratio: int) -> tuple[Handout, list[str]]:
    warnings = [] if result.valid else [result.verdict]
    if audience == "invigilators":
        handout = duties.invigilators(result, ratio, warnings)
    else:
        handout = (
            changes.changes(result, since) if audience == "changes" and since else _PLAIN[audience](result)
        )
    rooms = result.term._problem.rooms
    if audience in ("students", "rooms") and result.valid:
        extra = [
            seat for seat in result._seats if seat.room is not None and seat.number > rooms[seat.room].seats
        ]
        if extra:
            names = listing(dict.fromkeys(rooms[seat.room or 0].name for seat in extra))
            warnings.append(
                f"{count(len(extra), 'student')} in {names} must have an extra chair, "
                f"as others with extra time "
                "are still in theirs. A set-up time rule prevents this."
            )
    return (handout if result.valid else replace(handout, warning=f"Draft. {result.verdict}")), warnings


def writer(suffix: str, term_id: str = "", time_zone: str = "") -> Callable[[Handout], bytes]:
    if suffix == ".xlsx":
        from examtable.handouts.spreadsheet import spreadsheet  # openpyxl is slow to import.

        return spreadsheet
    if suffix == ".ics":
        zone, now = zone_named(time_zone), datetime.now(UTC)
        return lambda handout: calendar(handout, term_id, zone, now)
    return handout_page if suffix == ".html" else lambda handout: files.csv_bytes(handout.flat)


def _prepare_folder(folder: Path, suffix: str, written: set[Path]) -> list[str]:
    """Nothing in it is deleted, so a file that may be out of date is named."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            str(folder), f"this folder cannot be made ({error.strerror}).", "Choose another."
        ) from None
    left = sorted(path.name for path in folder.glob(f"*{suffix}") if path not in written)
    return [f"{folder} also holds {listing(left, 4)}, which this export did not write."] * bool(left)
