"""The options that every search takes."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from examtable.common.checkpoints import Checkpoints
from examtable.output.view import View
from importers.errors import InputError
from solvers.common.budget import Budget
from solvers.common.clock import CLOCK
from solvers.common.progress import Listener, Offer, Progress
from solvers.common.workers import CREW, usable_cores

USUAL_SECONDS = 30
"""The time limit when neither a limit nor a number of iterations is given."""
CHECKPOINT_SECONDS = 40
"""The default time between checkpoints."""
MOST_WORKERS = 256
"""Each worker holds its own copy of the search state, so their number is bounded."""


class Resources(NamedTuple):
    """What a long search may use outside this process: a cluster, and a checkpoint file."""

    cluster: Any = None
    checkpoint: str | PathLike[str] | None = None
    checkpoint_every: float = CHECKPOINT_SECONDS
    inputs: Sequence[Path] = ()
    """Files that no checkpoint may replace."""


@dataclass(frozen=True)
class Search:
    budget: Budget
    seed: int
    workers: int
    listener: Listener
    """Hears the search's events. It passes each to the user's `progress`, without an `Offer`'s result."""
    uses_whole_cluster: bool = False
    resources: Resources = field(default_factory=Resources)

    @classmethod
    def of(
        cls,
        time_limit: float | None,
        iterations: int | None,
        seed: int,
        workers: int | None,
        progress: Listener | None,
        stop: threading.Event | None,
    ) -> "Search":
        """Check the options and start the clock. Given only iterations, the search has no time limit."""
        for name, value in (("time_limit", time_limit), ("iterations", iterations), ("seed", seed)):
            if value is not None and not 0 <= value < 2**63:
                raise InputError(name, f"{value} is out of range.", "Give a number from 0 up.")
        if workers is not None and not 1 <= workers <= MOST_WORKERS:
            raise InputError("workers", f"{workers} is out of range.", f"Give 1 to {MOST_WORKERS}.")
        if time_limit is None and iterations is None:
            time_limit = USUAL_SECONDS
        began = CLOCK.now()

        def listener(event: Progress) -> None:
            if progress:
                progress(
                    replace(event.plain() if isinstance(event, Offer) else event, seconds=CLOCK.now() - began)
                )

        return cls(
            Budget.of(time_limit, iterations, stop),
            seed,
            workers or usable_cores(),
            listener,
            workers is None,
        )

    @contextmanager
    def running(
        self, as_table: Callable[[Any], View] | None = None, is_late_change: bool = False
    ) -> Iterator["Search"]:
        """Connect to the cluster and save checkpoints, where asked to, for as long as the block runs.

        `as_table` turns the best result so far into a checkpoint's table. Use the search that is yielded.
        """
        from solvers.common.jit import announcing_compilation  # numba is slow to import.

        search, (cluster, checkpoint, every, inputs) = self, self.resources
        with ExitStack() as stack:
            if checkpoint is not None and as_table:
                saver = Checkpoints(Path(checkpoint), every, as_table, is_late_change, self.listener, inputs)
                search = replace(search, listener=stack.enter_context(saver).hear)
            if cluster is not None:
                search = stack.enter_context(_on_cluster(search, cluster))
            stack.enter_context(announcing_compilation(search.listener))
            yield search


@contextmanager
def _on_cluster(search: Search, cluster: Any) -> Iterator[Search]:
    try:
        from solvers.cluster.connection import ClusterError, connected
    except ImportError:
        remedy = 'Install examtable with its cluster extra, as in: pip install ".[cluster]"'
        raise InputError("--cluster", "it needs Dask, which is not installed.", remedy) from None
    from solvers.cluster.crew import DaskCrew

    search.listener(Progress("connecting"))
    with ExitStack() as stack:
        try:
            crew = DaskCrew(stack.enter_context(connected(cluster, search.workers)), search.listener)
        except ClusterError as error:
            raise InputError(f"--cluster {cluster}", *error.args) from None
        stack.callback(crew.close)
        stack.callback(CREW.reset, CREW.set(crew))
        threads = min(crew.size(), MOST_WORKERS) if search.uses_whole_cluster else 0
        yield replace(search, workers=threads or search.workers)
