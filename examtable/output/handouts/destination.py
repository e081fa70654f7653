"""Where an export goes: one file, or a folder with a file for each person or room."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from examtable.output import files
from examtable.output.csv_file import csv_bytes
from examtable.output.handouts.handout import Handout
from examtable.output.handouts.names import file_names
from examtable.output.handouts.page import handout_page
from importers.errors import InputError
from importers.kinds import is_saved
from solvers.common.progress import Listener, Progress
from solvers.common.words import listing


@dataclass(frozen=True)
class Exported:
    files: tuple[Path, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()
    """What is worth knowing, such as the issue that changes are listed from."""
    time_zone: str | None = None
    """That of calendars."""

    def to_dict(self) -> dict[str, Any]:
        paths = [str(path) for path in self.files]
        return {
            "files": paths,
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "time_zone": self.time_zone,
        }


class Destination(NamedTuple):
    path: Path
    is_folder: bool
    suffix: str

    @classmethod
    def of(cls, path: str | PathLike[str], format: str) -> "Destination":
        """A path with no extension is a folder, and `format` is then the extension of its files."""
        is_folder = Path(path).is_dir() or not Path(path).suffix or os.fspath(path).endswith(("/", os.sep))
        return cls(
            Path(path), is_folder, (f".{format.lstrip('.')}" if is_folder else Path(path).suffix).lower()
        )

    def write(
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


def writer(suffix: str) -> Callable[[Handout], bytes]:
    """For any format but a calendar, which needs more than its handout."""
    if suffix == ".xlsx":
        from examtable.output.handouts.spreadsheet import spreadsheet  # openpyxl is slow to import.

        return spreadsheet
    return handout_page if suffix == ".html" else lambda handout: csv_bytes(handout.flat)


def _prepare_folder(folder: Path, suffix: str, written: set[Path]) -> list[str]:
    """Make the folder. Nothing in it is deleted, so return a warning about files that may be stale."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            str(folder), f"this folder cannot be made ({error.strerror}).", "Choose another."
        ) from None
    left = sorted(path.name for path in folder.glob(f"*{suffix}") if path not in written)
    return [f"{folder} also holds {listing(left, 4)}, which this export did not write."] * bool(left)
