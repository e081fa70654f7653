"""The coloring algorithms on the DIMACS graphs, and on a very large one."""

import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
import numpy as np

import examtable
from benchmarks import harness
from benchmarks.harness import FOLDER, insist, judged, print_table, protocol, references, scratch

# Graph, colors, and the paper's millions of iterations where it gives them.
_PAPERS: dict[str, list[tuple[str, int, float | None]]] = {
    "tabucol": [("le450_15a", 15, None), ("DSJC250.5", 28, None)],
    "cism": [("DSJC500.1", 12, 5.97), ("DSJC500.5", 48, 19.7), ("DSJC1000.1", 20, 16.8)],
    "ils": [
        ("DSJC125.5", 17, 0.186),
        ("le450_15c", 15, 0.452),
        ("le450_15d", 15, 2.13),
        ("le450_25c", 26, 0.108),
    ],
    "macol": [("DSJC250.5", 28, None), ("DSJC500.1", 12, None), ("le450_15c", 15, None)],
    "ts-div": [("DSJC250.5", 28, 4), ("DSJC500.1", 12, 42), ("r1000.1c", 98, 47)],
    "ts-int": [("DSJC125.5", 17, None), ("DSJC250.5", 28, None)],
    "ordering-ga": [("DSJC125.5", 20, None), ("le450_15a", 18, None), ("DSJC250.5", 37, None)],
    "exact": [("myciel4", 0, None), ("queen6_6", 0, None)],
}


def graph_file(data: Path, name: str) -> Path:
    return data / f"{name}.col.gz"


def warm_up(algorithm: str = "auto") -> None:
    """Compile and load the kernels, so that no timed run does."""
    edges = np.random.default_rng(0).integers(300, size=(9000, 2))
    examtable.color(edges, algorithm=algorithm, time_limit=0.2 if algorithm == "exact" else 1)


def colored(path: Path, judge: Path | None = None, **options: Any) -> examtable.Coloring:
    """A run whose coloring is proper by the plain checker, and by the judge if one is named."""
    result = examtable.color(examtable.read_graph(path), **options)
    insist(result.conflicts == 0, f"{path}: {result.verdict}")
    with scratch() as folder:
        examtable.save(result, folder / "out.sol")
        if verdict := judged(judge, "coloring", path, folder / "out.sol"):
            insist(not verdict["violations"] and verdict["colors"] == result.colors, f"{path}: {verdict}")
    return result


@click.command()
@protocol(seconds=60)
@click.option("--easy", is_flag=True, help="The graphs marked easy, in place of the hard ones.")
def coloring(
    data: Path,
    names: tuple[str, ...],
    judge: Path | None,
    seconds: float,
    seeds: int,
    workers: int,
    easy: bool,
) -> None:
    """Color the graphs in DATA with auto, which is told no target."""
    warm_up()
    known = references(data)
    chosen = names or [name for name, row in known.items() if (row["class"] == "easy") == easy]

    def rows() -> Iterator[list[object]]:
        totals = np.zeros(3)
        for name in chosen:
            search = {"time_limit": seconds, "workers": workers}
            runs = [colored(graph_file(data, name), judge, seed=seed, **search) for seed in range(seeds)]
            row, colors = known[name], harness.mean(run.colors for run in runs)
            totals += (colors, int(row["best_known"]), int(row["macol"] or 0))
            proved = all(run.status == "optimal" for run in runs)
            took = f"{max(run.search_seconds for run in runs):.1f} s" if proved else ""
            yield [name, colors, row["best_known"], row["macol"], took]
        yield ["total", *map(float, totals), ""]

    print_table(["graph", "auto", "best known", "MACOL's paper", "proved in"], rows())


@click.command()
@protocol(seconds=30, seeds=3)
def papers(
    data: Path, names: tuple[str, ...], judge: Path | None, seconds: float, seeds: int, workers: int
) -> None:
    """Run each algorithm, or those named, at a number of colors that its paper reached."""

    def rows() -> Iterator[list[object]]:
        for algorithm in names or _PAPERS:
            warm_up(algorithm)
            for name, colors, published in _PAPERS[algorithm]:
                search = {
                    "algorithm": algorithm,
                    "colors": colors or None,
                    "time_limit": seconds,
                    "workers": workers,
                }
                runs = [colored(graph_file(data, name), judge, seed=seed, **search) for seed in range(seeds)]
                won = [run for run in runs if (run.valid if colors else run.status == "optimal")]
                took = statistics.median(run.search_seconds for run in won) if won else None
                moves = statistics.median(run.iterations / 1e6 for run in won) if won else None
                goal = colors or "a proof"
                yield [f"`{algorithm}`", name, goal, f"{len(won)} of {seeds}", took, moves, published]

    print_table(
        ["algorithm", "graph", "colors", "reached", "seconds", "million iterations", "paper's"], rows(), 2
    )


@click.command()
@click.argument("data", type=FOLDER)
@click.argument("picture", type=click.Path(dir_okay=False, path_type=Path))
@click.option("--runs", default=50, show_default=True)
@click.option("--iterations", default=3_000_000, show_default=True, help="For each run.")
def distributions(data: Path, picture: Path, runs: int, iterations: int) -> None:
    """Draw the run-time distributions of tabucol and ils, as Paquete and Stützle do."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 3), layout="constrained")
    for axes, name in zip(figure.subplots(1, 2, sharey=True), ("le450_15b", "le450_15c"), strict=True):
        graph = examtable.read_graph(graph_file(data, name))
        for algorithm, style in (("tabucol", "--"), ("ils", "-")):
            search: dict[str, Any] = {
                "algorithm": algorithm,
                "colors": 15,
                "iterations": iterations,
                "workers": 1,
            }
            results = [examtable.color(graph, seed=seed, **search) for seed in range(runs)]
            solved = sorted(result.iterations for result in results if result.valid)
            shares = np.arange(len(solved) + 1) / runs
            axes.step(
                [10_000, *solved, iterations], [*shares, shares[-1]], style, where="post", label=algorithm
            )
        axes.set(title=f"{name}, 15 colors", xscale="log", xlabel="iterations")
    figure.axes[0].set_ylabel("share of runs solved")
    figure.axes[0].legend()
    figure.savefig(picture, dpi=110)


@click.command()
@click.option("--vertices", default=1_000_000, show_default=True)
@click.option("--seconds", default=30.0, show_default=True)
@click.option("--judge", type=harness.FILE, help="An independent scorer, to confirm the coloring.")
def million(vertices: int, seconds: float, judge: Path | None) -> None:
    """Color a random graph with five edges for each vertex, and print the command's peak memory."""
    with scratch() as folder:
        graph, out = folder / "random.col", folder / "out.sol"
        for size, limit in ((30_000, 3), (vertices, seconds)):  # The first compiles the kernels.
            edges = np.random.default_rng(0).integers(1, size + 1, size=(5 * size, 2), dtype=np.int32)
            np.savetxt(
                graph, edges[edges[:, 0] != edges[:, 1]], "e %d %d", header=f"p edge {size} 0", comments=""
            )
            run = harness.examtable(
                "color", graph, "-o", out, "--time-limit", limit, "--workers", 2, "--json"
            )
        figures, verdict = run.figures, judged(judge, "coloring", graph, out)
        insist(
            not figures["conflicts"] and not (verdict and verdict["violations"]), "the coloring has conflicts"
        )
    shown = ("vertices", "edges", "colors")
    print_table(
        [*shown, "seconds", "peak MB"], [[*map(figures.get, shown), run.seconds, round(run.megabytes)]], 0
    )


COMMANDS = [coloring, papers, distributions, million]
