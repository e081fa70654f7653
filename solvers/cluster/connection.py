"""Reaches a scheduler, or starts one, and never waits long for it."""

import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TypeVar

import dask
from distributed import Client, LocalCluster

from solvers.cluster import remote

Answer = TypeVar("Answer")
PATIENCE = 5.0
"""Seconds for which a scheduler or worker may be silent."""
_FIRST_PATIENCE = 60  # A worker has numba to import.


class ClusterError(Exception):
    """What is wrong, and the remedy."""


def within(seconds: float, call: Callable[[], Answer]) -> Answer:
    """Dask's own calls can wait for minutes on a machine that has gone. This raises `TimeoutError`."""
    answer = Future[Answer]()

    def work() -> None:
        try:
            answer.set_result(call())
        except BaseException as error:  # A closed client cancels its calls, and that is no `Exception`.
            answer.set_exception(error if isinstance(error, Exception) else OSError("cancelled"))

    threading.Thread(target=work, daemon=True).start()
    return answer.result(seconds)


@contextmanager
def connected(cluster: Any, workers: int) -> Iterator[Any]:
    """A client whose workers run this release. One that was given is left open."""
    with ExitStack() as stack:
        client = cluster
        if not isinstance(cluster, Client):
            log = logging.getLogger("distributed")
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL + 1)  # What matters is said in our own words.
            client = _opened(cluster, workers, stack)
        stack.enter_context(dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}))
        _check_workers(client)
        if cluster == "local":
            client.run(remote.ignore_interrupts)
        yield client


def _opened(cluster: Any, workers: int, stack: ExitStack) -> Any:
    def closing(resource: Any) -> Any:
        def close() -> None:
            with suppress(Exception):
                within(PATIENCE, lambda: resource.close(timeout=2))

        stack.callback(close)
        return resource

    try:
        if cluster == "local":
            stack.enter_context(
                dask.config.set(
                    {"distributed.worker.profile.enabled": False, "logging": {"distributed": "critical"}}
                )
            )
            cluster = closing(
                LocalCluster(
                    n_workers=workers,
                    threads_per_worker=1,
                    host="127.0.0.1",
                    dashboard_address="127.0.0.1:0",
                    scheduler_kwargs={"dashboard": False},
                    memory_limit=0,
                    silence_logs=logging.CRITICAL + 1,
                )
            )
        return closing(Client(cluster, timeout=PATIENCE, set_as_default=False))
    except Exception as error:  # Dask has no one error for an address that it cannot use.
        remedy = "Check that the scheduler is running, and give its address as in tcp://10.0.0.5:8786."
        if cluster == "local":
            remedy = 'In a script, put the search under: if __name__ == "__main__":'
        raise ClusterError(
            "the scheduler cannot be reached "
            f"({str(error).splitlines()[0] if str(error) else type(error).__name__}).",
            remedy,
        ) from None


def _check_workers(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=2 * PATIENCE)
    except (OSError, TimeoutError):
        raise ClusterError("the scheduler has no workers.", "Start some with: dask worker ADDRESS") from None
    try:
        releases = within(_FIRST_PATIENCE, lambda: client.run(remote.release, on_error="return"))
    except Exception:
        raise ClusterError(
            "its workers do not answer.", "Check that they can be reached, and have examtable."
        ) from None
    try:  # It unpickles every task.
        ours = within(_FIRST_PATIENCE, lambda: client.run_on_scheduler(remote.release)) == remote.release()
    except Exception:
        ours = False
    if not ours:
        raise ClusterError(
            "the scheduler does not have this release of examtable.", "Install the same one everywhere."
        )
    for address, release in releases.items():
        if release != remote.release():
            raise ClusterError(
                f"the worker at {address} does not have this release of examtable.",
                "Install the same one everywhere.",
            )
