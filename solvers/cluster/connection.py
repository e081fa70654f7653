"""Reaches a scheduler, or starts one, and never waits long for it."""

import logging
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from multiprocessing import resource_tracker
from typing import Any, TypeVar

import dask
from distributed import Client, LocalCluster, Security

from solvers.cluster import remote

Answer = TypeVar("Answer")
PATIENCE = 5.0
"""Seconds for which a scheduler or worker may be silent."""
_FIRST_PATIENCE = 60
"""Seconds for the first call, in which a worker has numba to import."""


class ClusterError(Exception):
    """What is wrong, and the remedy."""


def within(seconds: float, call: Callable[[], Answer]) -> Answer:
    """The call's result, or `TimeoutError`. Dask's own calls can wait minutes on a machine that has gone."""
    answer = Future[Answer]()

    def work() -> None:
        try:
            answer.set_result(call())
        except BaseException as error:  # A closed client cancels its calls, and that is no `Exception`.
            answer.set_exception(error if isinstance(error, Exception) else OSError("cancelled"))

    threading.Thread(target=work, daemon=True).start()
    return answer.result(seconds)


class _OwnClient(Client):  # type: ignore[misc]
    def __del__(self) -> None:
        """Dask's would wait for a client that never connected, and then print a traceback."""


@contextmanager
def connected(cluster: Any, workers: int) -> Iterator[Any]:
    """A client whose workers run this release, and are ready. One that was given is left open."""
    with ExitStack() as stack:
        client = cluster
        if not isinstance(cluster, Client):
            for log in map(logging.getLogger, ("distributed", "distributed.client")):
                stack.callback(log.setLevel, log.level)
                log.setLevel(logging.CRITICAL + 1)  # What matters is said in our own words.
            _check_encryption(cluster)
            client = _opened(_local(workers, stack) if cluster == "local" else cluster, stack)
        stack.enter_context(dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}))
        _check_workers(client)
        if cluster == "local":
            client.run(remote.ignore_interrupts)
        yield client


def _closed_by(stack: ExitStack, resource: Any) -> Any:
    def close() -> None:
        with suppress(Exception):
            within(PATIENCE, lambda: resource.close(timeout=2))

    stack.callback(close)
    return resource


def _first_line(error: Exception) -> str:
    return str(error).splitlines()[0] if str(error) else type(error).__name__


def _check_encryption(cluster: Any) -> None:
    if not isinstance(cluster, str):
        return
    security, is_tls = Security(), cluster.startswith(("tls://", "wss://"))
    if security.require_encryption and not is_tls:
        raise ClusterError(
            "this has no encryption, and Dask's settings require it.",
            "Give a tls:// address, or unset DASK_DISTRIBUTED__COMM__REQUIRE_ENCRYPTION.",
        )
    remedy = "Set DASK_DISTRIBUTED__COMM__TLS__CA_FILE, __CLIENT__CERT and __CLIENT__KEY to full paths."
    try:
        context = security.get_connection_args("client")["ssl_context"]
    except OSError as error:
        raise ClusterError(f"the TLS certificate cannot be read ({_first_line(error)}).", remedy) from None
    if is_tls and context is None:
        raise ClusterError("Dask's settings name no TLS certificate.", remedy)


def _local(workers: int, stack: ExitStack) -> Any:
    quiet = {"distributed.worker.profile.enabled": False, "logging": {"distributed": "critical"}}
    stack.enter_context(dask.config.set(quiet))
    try:
        with _interrupts_held():
            cluster = LocalCluster(
                n_workers=workers,
                threads_per_worker=1,
                host="127.0.0.1",
                dashboard_address="127.0.0.1:0",
                scheduler_kwargs={"dashboard": False},
                memory_limit=0,
                silence_logs=logging.CRITICAL + 1,
            )
            return _closed_by(stack, cluster)
    except Exception as error:
        raise ClusterError(
            f"it did not start ({_first_line(error)}).",
            'In a script, put the search under: if __name__ == "__main__":',
        ) from None


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Processes inherit this, so that Ctrl-C does not kill a worker before it can ignore it."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            resource_tracker.ensure_running()  # Starting it would lift the hold.
            before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
            stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, before)
        yield


def _opened(cluster: Any, stack: ExitStack) -> Any:
    try:
        return _closed_by(stack, _OwnClient(cluster, timeout=PATIENCE, set_as_default=False))
    except Exception as error:  # Dask has no one error for an address that it cannot use.
        raise ClusterError(
            f"the scheduler cannot be reached ({_first_line(error)}).",
            "Check that the scheduler is running, and give its address as in tcp://10.0.0.5:8786.",
        ) from None


def _check_workers(client: Any) -> None:
    try:
        client.wait_for_workers(1, timeout=2 * PATIENCE)
    except (OSError, TimeoutError):
        raise ClusterError("the scheduler has no workers.", "Start some with: dask worker ADDRESS") from None
    try:
        releases = within(_FIRST_PATIENCE, lambda: client.run(remote.get_ready, on_error="return"))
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
