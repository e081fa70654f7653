"""Writes files so that nothing is lost."""

import errno
import os
import secrets
import shutil
import tempfile
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from importers.errors import InputError, quoted
from importers.kinds import is_saved, refuse_newer_format


def same_file(a: Path, b: Path) -> bool:
    return a.exists() and b.exists() and a.samefile(b)


def refuse_inputs(path: Path, inputs: Iterable[Path]) -> None:
    if any(same_file(path, source) for source in inputs):
        raise InputError(str(path), "this is one of the input files.", "Give the output another name.")


def check_writable(path: Path, suffixes: Sequence[str]) -> None:
    if path.suffix.lower() not in suffixes:
        problem = (
            f"{quoted(path.suffix)} is not a format that can be written."
            if path.suffix
            else "it has no extension."
        )
        raise InputError(str(path), problem, f"End the name in {' or '.join(suffixes)}.")
    try:
        if not path.parent.is_dir():
            raise InputError(str(path), "its folder does not exist.", "Create the folder, or choose another.")
        if path.exists():
            _refuse_held_open(path)
            path.open("r+b").close()
        with tempfile.TemporaryFile(dir=path.resolve().parent) as trial:
            trial.write(bytes(4096))  # A full disk lets an empty file be made.
    except OSError as error:
        raise unwritable(path, error) from None


def _refuse_held_open(path: Path) -> None:
    """Excel and LibreOffice leave a lock file beside an open workbook. They would save over our changes."""
    for name in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.with_name(name).exists():
            remedy = f"Close it, or use another name. If it is closed, delete {name}."
            raise InputError(str(path), "it is open in a spreadsheet program.", remedy)


def unwritable(path: Path, error: OSError) -> InputError:
    remedy = "Close it if Excel has it open, or choose another name or folder."
    if error.errno in (errno.ENOSPC, errno.EFBIG, getattr(errno, "EDQUOT", errno.ENOSPC)):
        remedy = "Free some space, or choose a folder on another disk."
    elif not os.access(path.parent, os.W_OK):
        remedy = "Choose a folder that you may write in."
    return InputError(str(path), f"it cannot be written ({error.strerror}).", remedy)


def write_atomically(path: Path, content: bytes, durable: bool = True) -> None:
    """Write beside the file, then rename: whatever happens, the old file or the new one is there, whole.

    One of thousands of files need not be `durable` against a power cut, which takes long.
    """
    target = path.resolve()
    draft = target.with_name(f".examtable-{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise unwritable(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def check_result_path(
    path: Path, formats: Sequence[str], inputs: Iterable[Path], workbook: Path | None
) -> None:
    """Refuse a path that cannot be written, or that is an input other than the problem's own `workbook`."""
    check_writable(path, formats)
    is_xlsx = path.suffix.lower() == ".xlsx"
    if is_xlsx and is_saved(path):
        refuse_newer_format(path)
    elif not (is_xlsx and workbook and same_file(path, workbook)):
        refuse_inputs(path, inputs)


def make_and_write(path: Path, make: Callable[[], bytes]) -> None:
    """Write what `make` returns. It can meet a full disk too, since openpyxl uses temporary files."""
    try:
        content = make()
    except OSError as error:
        raise unwritable(path, error) from None
    write_atomically(path, content)
