"""The coloring engine beside other programs, on one core each and one at a time."""

import gzip
import math
import os
import re
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import click

import examtable
from benchmarks.coloring import colored, graph_file, warm_up
from benchmarks.harness import FILE, FOLDER, Run, insist, print_table, references, scratch, timed
from examtable.common.facade import inside

# Too few colors for either program to finish early.
_SPEED = {
    **{"DSJC250.5": 27, "DSJC500.1": 11, "DSJC500.5": 48, "DSJC1000.1": 20, "DSJC1000.5": 83},
    **{"DSJC1000.9": 223, "le450_25c": 25, "flat300_28_0": 29},
}
# Colors, and the length of HEAD's tabu search: its paper's where that has one.
_RACES = {
    **{"DSJC250.5": (28, 6000), "DSJC500.1": (12, 4000), "DSJC500.5": (48, 8000), "DSJC500.9": (126, 15_000)},
    **{"DSJC1000.1": (20, 3000), "DSJC1000.5": (86, 10_000), "flat1000_50_0": (50, 130_000)},
    **{"le450_15c": (15, 30_000), "DSJR500.5": (122, 30_000), "r250.5": (65, 30_000)},
}
_data = click.argument("data", type=FOLDER)
_head = click.argument("head", type=FILE)


def _run_head(head: Path, graph: Path, colors: int, *options: object) -> Run:
    os.environ["OMP_NUM_THREADS"] = "1"
    with scratch() as folder:
        (folder / "graph.col").write_bytes(gzip.decompress(graph.read_bytes()))
        return timed(head.resolve(), *options, "graph.col", colors, cwd=folder)


def _conflicts(run: Run) -> int:
    return int(re.findall(r"nb conflicted edges: *(\d+)", run.output)[-1])


@click.command("tabu-speed")
@_data
@_head
@click.option(
    "--iterations", default=1_000_000, show_default=True, help="HEAD's; ours makes four times as many."
)
def tabu_speed(data: Path, head: Path, iterations: int) -> None:
    """Iterations a second of tabucol and of HEAD's tabu search. HEAD is the path of its program."""
    warm_up("tabucol")

    def rows() -> Iterator[list[object]]:
        ratios = []
        for name, colors in _SPEED.items():
            path = graph_file(data, name)
            idle, busy = (_run_head(head, path, colors, "-t", "-d", 1, "-i", n) for n in (1, iterations))
            insist(_conflicts(busy) > 0, f"{name}: HEAD finished early")
            ours = colored(path, algorithm="tabucol", colors=colors, iterations=4 * iterations, workers=1)
            rates = ours.iterations / ours.search_seconds, iterations / (busy.seconds - idle.seconds)
            ratios.append(rates[0] / rates[1])
            yield [name, colors, *(rate / 1e6 for rate in rates), ratios[-1]]
        yield ["geometric mean", None, None, None, statistics.geometric_mean(ratios)]

    print_table(["graph", "colors", "tabucol", "HEAD", "ratio"], rows())


@click.command("head-race")
@_data
@_head
@click.option("--judge", type=FILE, help="An independent scorer, to confirm our colorings.")
@click.option("--seconds", default=30, show_default=True, help="For each run.")
def head_race(data: Path, head: Path, judge: Path | None, seconds: int) -> None:
    """Median seconds, of three runs, to reach a given number of colors. HEAD restarts when it converges."""
    warm_up()

    def ours(path: Path, colors: int, seed: int) -> float:
        result = colored(path, judge, colors=colors, time_limit=seconds, workers=1, seed=seed)
        return result.search_seconds if result.valid else math.inf

    def theirs(path: Path, colors: int, length: int, seed: int) -> float:
        spent = 0.0
        while spent < seconds:
            limit, seed = math.ceil(seconds - spent), seed + 3
            run = _run_head(head, path, colors, "-i", length, "-w", 10, "-d", seed, "-s", limit)
            spent += run.seconds
            if _conflicts(run) == 0:
                return spent
        return math.inf

    def median(run: Callable[..., float], *arguments: object) -> object:
        times = [run(*arguments, seed) for seed in (0, 1)]
        middle = math.inf if min(times) > seconds else statistics.median([*times, run(*arguments, 2)])
        return middle if middle <= seconds else f"over {seconds}"

    rows = (
        [name, colors, median(ours, path, colors), median(theirs, path, colors, length)]
        for name, (colors, length) in _RACES.items()
        for path in [graph_file(data, name)]
    )
    print_table(["graph", "colors", "auto", "HEAD"], rows)


def by_networkx(graph: Any) -> dict[Any, int]:
    import networkx

    coloring: dict[Any, int] = networkx.greedy_color(graph, "DSATUR")
    return coloring


def by_gcol(graph: Any, iterations: int) -> dict[Any, int]:
    """Its RLF start, then its tabu search."""
    import gcol

    coloring: dict[Any, int] = gcol.node_coloring(graph, strategy="rlf", opt_alg=2, it_limit=iterations)
    return coloring


def peer_colors(
    graph: examtable.Graph, peer: Callable[..., dict[Any, int]], *options: object
) -> tuple[int, float]:
    """The colors of a checked coloring, and the seconds that it took."""
    import networkx

    theirs = networkx.Graph(inside(graph).labeled.graph.matrix())
    began = time.perf_counter()
    found = peer(theirs, *options)
    took = time.perf_counter() - began
    result = examtable.check_coloring(graph, {graph.vertices[vertex]: c + 1 for vertex, c in found.items()})
    insist(result.valid, result.verdict)
    return result.colors, took


@click.command("python-peers")
@_data
@click.argument("names", nargs=-1, required=True)
@click.option("--iterations", default=20_000, show_default=True, help="Of GCol's tabu search.")
def python_peers(data: Path, names: tuple[str, ...], iterations: int) -> None:
    """Colors by NetworkX and GCol, which must be installed, and by auto in one second."""
    warm_up()

    def row(name: str) -> list[object]:
        graph = examtable.read_graph(graph_file(data, name))
        ours = colored(graph_file(data, name), time_limit=1, workers=1)
        runs = [
            (ours.colors, ours.search_seconds),
            peer_colors(graph, by_gcol, iterations),
            peer_colors(graph, by_networkx),
        ]
        return [name, references(data)[name]["best_known"], *(f"{k} in {took:.1f} s" for k, took in runs)]

    print_table(["graph", "best known", "auto", "GCol", "NetworkX"], map(row, names))


COMMANDS = [tabu_speed, head_race, python_peers]
