"""Against real clusters, of processes on loopback."""

import json
import os
import signal
import socket
import subprocess
import sys
from collections import Counter
from contextlib import contextmanager

import dask
import pytest
from distributed import Client, Event, LocalCluster

import examtable
from examtable.common.facade import inside
from solvers.cluster import remote, shipping
from tests.helpers import random_graph, run, run_json
from tests.processes import command

EDGES = random_graph(120, 0.5).edges().tolist()


@contextmanager
def cluster_of(workers):
    how = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        LocalCluster(n_workers=workers, threads_per_worker=1, **how) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def client():
    with cluster_of(2) as started:
        yield started


@pytest.fixture(scope="module")
def term():
    return examtable.sample_term()


def finished_tasks(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def both(client, search, *arguments, **options):
    """Threads first, which leaves the kernels compiled for the workers."""
    here, tasks = search(*arguments, **options, workers=2), finished_tasks(client)
    there = search(*arguments, **options, workers=2, cluster=client, progress=(heard := []).append)
    assert finished_tasks(client) >= tasks + 2
    assert not [each.notice for each in heard if each.notice]
    return here, there


def test_a_timetable_is_that_of_threads_and_no_name_is_sent(client, term, monkeypatch):
    sent, parts, dumps, packed = [], [], shipping.dumps, shipping.Catalog.packed
    monkeypatch.setattr("solvers.cluster.crew.dumps", lambda *given: sent.append(dumps(*given)) or sent[-1])
    monkeypatch.setattr(
        shipping.Catalog, "packed", lambda *given: parts.extend(found := packed(*given)) or found
    )
    here, there = both(client, examtable.solve, term, iterations=60_000)
    assert there.valid
    assert inside(here).timetable == inside(there).timetable
    assert len(sent) > 20
    assert set(Counter(number for number, _ in parts).values()) == {1}
    problem = b"".join(content for _, content in parts)
    assert not [
        name for name in term.students[::50] for each in (problem, *sent[::10]) if name.encode() in each
    ]
    neighbors = max((content for _, content in parts), key=len)[200:2200]
    assert not any(neighbors in job for job in sent)
    assert set(client.run(lambda: len(remote._SEARCHES)).values()) == {0}


@pytest.mark.parametrize(
    "algorithm", ["auto", "tabucol", "ils", "cism", "macol", "ts-div", "ts-int", "ordering-ga"]
)
def test_a_coloring_is_that_of_threads(client, algorithm):
    here, there = both(client, examtable.color, EDGES, algorithm=algorithm, iterations=30_000)
    assert (here.color_of, here.iterations) == (there.color_of, there.iterations)


@pytest.mark.parametrize("objective", ["span", "order", "interference"])
def test_a_plan_is_that_of_threads(client, objective):
    here, there = both(
        client, examtable.frequencies, examtable.sample_network(), objective=objective, iterations=200_000
    )
    assert there.valid
    assert here.channels == there.channels


def test_a_worker_that_is_killed_costs_only_its_epoch(term):
    with cluster_of(2) as client:
        heard, victim = [], min(client.run(os.getpid).values())

        def progress(event):
            heard.append(event)
            if [each.stage for each in heard].count("improving") == 3 and event.stage == "improving":
                os.kill(victim, signal.SIGTERM if os.name == "nt" else signal.SIGKILL)

        there = examtable.solve(term, iterations=200_000, workers=2, cluster=client, progress=progress)
    assert there.valid
    assert ["was lost" in each.notice for each in heard if each.notice] == [True]
    assert inside(there).timetable == inside(examtable.solve(term, iterations=200_000, workers=2)).timetable


def test_a_scheduler_that_is_killed_leaves_the_search_to_go_on_here(term, tmp_path):
    launch, file = [sys.executable, "-m", "dask"], tmp_path / "scheduler.json"
    shared = [
        "--host",
        "127.0.0.1",
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
        "--scheduler-file",
        file,
    ]
    scheduler = subprocess.Popen([*launch, "scheduler", "--port", "0", *shared], stderr=subprocess.DEVNULL)
    worker = subprocess.Popen(
        [*launch, "worker", "--no-nanny", "--nthreads", "2", *shared], stderr=subprocess.DEVNULL
    )
    heard = []

    def progress(event):
        heard.append(event.notice)
        if event.stage == "improving":
            scheduler.kill()

    try:
        with Client(scheduler_file=str(file), timeout=60, set_as_default=False) as client:
            client.wait_for_workers(1, timeout=60)
        address = json.loads(file.read_text())["address"]
        result = examtable.solve(term, iterations=60_000, cluster=address, progress=progress)
    finally:
        for process in (scheduler, worker):
            process.kill()
            process.wait()
    assert "The cluster was lost. The search goes on here, from its best so far." in heard
    assert inside(result).timetable == inside(examtable.solve(term, iterations=60_000, workers=2)).timetable


def test_a_scheduler_that_cannot_be_reached_is_one_message(folder, tmp_path, monkeypatch):
    monkeypatch.setattr("solvers.cluster.connection.PATIENCE", 0.5)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        outcome = run(
            "solve", folder, "-o", tmp_path / "t.csv", "--cluster", f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        )
    assert (outcome.exit_code, (tmp_path / "t.csv").exists()) == (2, False)
    assert "the scheduler cannot be reached" in outcome.stderr


@pytest.mark.parametrize(
    ("scheme", "settings", "expected"),
    [
        ("tls", {}, "name no TLS certificate"),
        ("tls", {"tls.ca-file": "gone.pem", "tls.client.cert": "gone.pem"}, "certificate cannot be read"),
        ("tcp", {"require-encryption": True}, "settings require it"),
    ],
)
def test_a_mistake_in_the_encryption_is_named(client, term, scheme, settings, expected):
    with (
        dask.config.set({f"distributed.comm.{name}": value for name, value in settings.items()}),
        pytest.raises(examtable.InputError, match=expected),
    ):
        examtable.solve(term, iterations=10, cluster=client.scheduler.address.replace("tcp", scheme))


@pytest.mark.skipif(sys.platform == "win32", reason="process groups of POSIX")
def test_ctrl_c_while_a_local_cluster_starts_saves_what_there_is(folder, tmp_path):
    interrupting = (
        "import os, signal; from multiprocessing.process import BaseProcess as P; start = P.start\n"
        "P.start = lambda self: (start(self), os.killpg(0, signal.SIGINT))"
    )
    solve = "solve", folder, "-o", tmp_path / "t.csv", "--cluster", "local", "--iterations", 10**11
    code, _, errors = command(*solve, first=interrupting, before_exec=os.setsid)
    assert (code, (tmp_path / "t.csv").exists()) == (130, True), errors


def test_workers_of_another_release_are_refused(client, folder):
    client.run(
        lambda: setattr(remote, "usual", remote.release) or setattr(remote, "release", lambda: "other")
    )
    try:
        with pytest.raises(examtable.InputError, match="does not have this release"):
            examtable.solve(examtable.read_term(folder), iterations=10, cluster=client)
    finally:
        client.run(lambda: setattr(remote, "release", remote.usual))


def test_a_local_cluster_is_started_and_stopped(folder, tmp_path):
    code, found = run_json(
        "solve", folder, "-o", tmp_path / "t.csv", "--cluster", "local", "--workers", 1, "--iterations", 2000
    )
    assert (code, found["clashes"]) == (0, 0)


def test_without_dask_the_message_names_the_extra(folder, tmp_path, monkeypatch):
    monkeypatch.delitem(sys.modules, "solvers.cluster.connection", raising=False)
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert ".[cluster]" in run("solve", folder, "-o", tmp_path / "t.csv", "--cluster", "local").stderr


def test_a_worker_that_is_busy_with_other_work_is_not_waited_for(term, monkeypatch):
    monkeypatch.setattr("solvers.cluster.crew.PATIENCE", 2)
    with cluster_of(2) as client:
        released, heard = Event("released", client), []
        other = client.submit(
            lambda: (Event("began").set(), Event("released").wait()), workers=[min(client.nthreads())]
        )
        Event("began", client).wait()
        result = examtable.solve(term, iterations=20_000, workers=2, cluster=client, progress=heard.append)
        assert not other.done()
        released.set()
    assert inside(result).timetable == inside(examtable.solve(term, iterations=20_000, workers=2)).timetable
    assert any("was lost" in each.notice for each in heard if each.notice)
