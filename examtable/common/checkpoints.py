"""The best result so far, saved now and then so that a killed search can be resumed."""

import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Self

from examtable.output import files
from examtable.output.csv_file import csv_bytes
from examtable.output.view import View
from importers.errors import InputError
from importers.tables.table import Table
from solvers.common.progress import Listener, Offer, Progress

_COLUMN = "checkpoint"
"""The column that marks a CSV file as a checkpoint, and says how to go on from it."""
_RESUME = "resume"
"""In that column: search on freely from this result."""
_CHANGE_LITTLE = "change little"
"""In that column: the search was a late change, so keep as much of this result as possible."""


def is_resumed(table: Table | None) -> bool:
    """Whether this table is a checkpoint to search on from, rather than a result to change little."""
    return table is not None and _RESUME in table.columns.get(_COLUMN, ())


class Checkpoints:
    """Saves the best result that it has heard of, on its own thread: a search may be silent for long."""

    def __init__(
        self,
        path: Path,
        every: float,
        as_table: Callable[[Any], View],
        is_late_change: bool,
        listener: Listener,
        inputs: Sequence[Path],
    ) -> None:
        if not 0 < every < 1e9:
            raise InputError("checkpoint_every", f"{every} is out of range.", "Give seconds, above 0.")
        files.check_writable(path, (".csv",))
        files.refuse_inputs(path, inputs)
        self._path, self._every, self._as_table, self._listener = path, every, as_table, listener
        self._mark, self._done = _CHANGE_LITTLE if is_late_change else _RESUME, threading.Event()
        self._latest: Offer | None = None
        self._thread = threading.Thread(target=self._keep_saving, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()

    def hear(self, event: Progress) -> None:
        self._latest = event if isinstance(event, Offer) else self._latest
        self._listener(event)

    def _keep_saving(self) -> None:
        saved, has_failed = None, False
        while not self._done.wait(self._every):
            if (offer := self._latest) is None or offer is saved:
                continue
            view = self._as_table(offer.best())
            marked = View(view.name, [*view.headers, _COLUMN], [[*row, self._mark] for row in view.rows])
            try:
                files.write_atomically(self._path, csv_bytes(marked))
                saved, has_failed = offer, False
            except InputError as error:
                if not has_failed:
                    self._listener(Progress("notice", notice=f"No checkpoint was saved. {error}"))
                has_failed = True
