"""The command as a process of its own, for faults that are caused for real."""

import ctypes
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def start(*arguments, first="", before_exec=None, **environment):
    """`first` is Python to run in the process, ahead of the command."""
    code = f"{first}\nfrom examtable.cli import main\nmain()"
    return subprocess.Popen(
        [sys.executable, "-c", code, *map(str, arguments)],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=before_exec,
        env={
            **os.environ,
            "PYTHONPATH": str(ROOT),
            **{name: str(value) for name, value in environment.items()},
        },
    )


def finished(process):
    """Its exit code, output and errors."""
    try:
        out, errors = process.communicate(timeout=400)
    finally:
        process.kill()
    assert "Traceback" not in errors, errors
    return process.returncode, out, errors


def command(*arguments, **how):
    return finished(start(*arguments, **how))


def bound_by_permissions():
    """For `before_exec`. On Linux, root writes anywhere unless it gives up that capability."""
    if os.geteuid() == 0:
        drop_from_bounding_set, override_permissions = 24, 1
        ctypes.CDLL(None).prctl(drop_from_bounding_set, override_permissions, 0, 0, 0)
