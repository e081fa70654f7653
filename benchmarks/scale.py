"""Time and memory as terms grow, and a cluster beside threads."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import click

import examtable as api
from benchmarks.harness import FILE, FOLDER, examtable, insist, judged, mean, print_table, scratch
from benchmarks.large_terms import write_copies


@click.command()
@click.argument("term", type=FOLDER)
@click.option("--times", default="1,3,10", show_default=True, help="Numbers of copies.")
@click.option("--seconds", default=55.0, show_default=True, help="The time limit of each solve.")
@click.option("--judge", type=FILE, help="An independent scorer, to confirm that no student has a clash.")
def scale(term: Path, times: str, seconds: float, judge: Path | None) -> None:
    """Solve and check copies of TERM: disjoint in 36 periods, and connected with rooms."""

    def rows() -> Iterator[list[object]]:
        for connected in (False, True):
            for copies in map(int, times.split(",")):
                with scratch() as folder:
                    source, book = write_copies(term, copies, folder / "term", connected), folder / "out.xlsx"
                    periods = [] if connected else ["--periods", "36"]
                    solved = examtable(
                        "solve", source, *periods, "--time-limit", seconds, "-o", book, "--json"
                    )
                    read, checked = examtable("inspect", source, "--json"), examtable("check", book, "--json")
                    insist(
                        checked.figures["status"] == "feasible",
                        f"{copies} copies: the timetable is not valid",
                    )
                    if judge:
                        _confirm(judge, source, book, connected)
                yield [
                    "connected, with rooms" if connected else "disjoint",
                    copies,
                    read.figures["enrollments"],
                    *(round(run.seconds, 1) for run in (read, checked, solved)),
                    round(solved.megabytes),
                    round(solved.figures["cost"] / copies),
                ]

    print_table(
        [
            "term",
            "copies",
            "enrollments",
            "inspect, s",
            "check, s",
            "solve, s",
            "solve, MB",
            "cost of a copy",
        ],
        rows(),
    )


def _confirm(judge: Path, source: Path, book: Path, has_dates: bool) -> None:
    examtable("check", book, "-o", table := book.with_suffix(".csv"))
    if not has_dates:  # The judge needs some.
        days = (f"2027-{1 + at // 28:02}-{1 + at % 28:02},09:00,60\n" for at in range(36))
        (source / "periods.csv").write_text("date,start,minutes\n" + "".join(days), encoding="utf-8")
    verdict = judged(judge, "term", source, table)
    insist(verdict is not None and not verdict["violations"], f"the judge says {verdict}")


@click.command()
@click.argument("term", type=click.Path(exists=True, path_type=Path))
@click.argument("graph", type=FILE)
@click.argument("network", type=click.Path(exists=True, path_type=Path))
@click.option("--seconds", default=15.0, show_default=True)
@click.option("--seeds", default=3, show_default=True)
def cluster(term: Path, graph: Path, network: Path, seconds: float, seeds: int) -> None:
    """Two threads, a running local cluster of two workers, and that cluster with one killed halfway."""
    from distributed import Client, LocalCluster

    searches: dict[str, tuple[Callable[..., Any], str]] = {
        term.name: (partial(api.solve, api.read_term(term)), "cost"),
        graph.name: (partial(api.color, api.read_graph(graph)), "colors"),
        network.name: (partial(api.frequencies, api.read_network(network)), "score"),
    }

    def row(name: str, client: Any) -> list[object]:
        search, figure = searches[name]

        def score(seed: int, on: Any, time_limit: float = seconds) -> float:
            result = search(time_limit=time_limit, seed=seed, workers=2, cluster=on)
            insist(result.valid or time_limit < seconds, f"{name}: the result is not valid")
            return round(float(getattr(result, figure)), 3)

        client.wait_for_workers(2)
        score(0, client, 2)  # The workers load their kernels.
        here, there = zip(*((score(seed, None), score(seed, client)) for seed in range(seeds)), strict=True)
        kill = signal.SIGTERM if sys.platform == "win32" else signal.SIGKILL
        threading.Timer(seconds / 2, os.kill, (min(client.run(os.getpid).values()), kill)).start()
        shown = (", ".join(f"{each:,g}" for each in own) for own in (here, there, [score(0, client)]))
        return [name, figure, *shown, f"{mean(there) / mean(here):.3f}"]

    address = "127.0.0.1"
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host=address,
            dashboard_address=f"{address}:0",
            silence_logs=100,
        ) as local,
        Client(local) as client,
    ):
        print_table(
            ["input", "figure", "threads", "cluster", "a worker killed", "cluster / threads"],
            (row(name, client) for name in searches),
            words=2,
        )


COMMANDS = [scale, cluster]
