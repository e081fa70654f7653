"""The Toronto and ITC 2007 instances."""

import math
import statistics
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

import examtable
from benchmarks import harness
from benchmarks.coloring_peers import by_gcol, by_networkx, peer_colors
from benchmarks.harness import FILE, FOLDER, insist, judged, mean, print_table, protocol, references, scratch
from benchmarks.terms import warm_up


class _NotValid(click.ClickException):
    """A solution breaks a hard rule."""


def _instance(data: Path, name: str) -> tuple[Path, list[str]]:
    """Its file, and for Toronto its number of periods."""
    periods = references(data)[name].get("periods")
    return (data / f"{name}.stu", [periods]) if periods else (data / f"{name}.exam", [])


def _scored(data: Path, name: str, solution: Path, judge: Path | None) -> float:
    """The cost of a valid solution, which the judge confirms if one is named."""
    path, periods = _instance(data, name)
    result = examtable.check(
        examtable.read_term(path, periods=int(periods[0]) if periods else None), solution
    )
    if not result.valid:
        raise _NotValid(f"{name}: {result.verdict}")
    if verdict := judged(judge, "toronto" if periods else "itc", path, solution, *periods):
        insist(
            not verdict["violations"] and verdict["cost"] == result.cost,
            f"{name}: {verdict}, not {result.cost}",
        )
    return result.cost


def _solved(data: Path, name: str, judge: Path | None, seconds: float, workers: int, seed: int = 0) -> float:
    path, periods = _instance(data, name)
    with scratch() as folder:
        search = ("--time-limit", seconds, "--workers", workers, "--seed", seed)
        harness.examtable(
            "solve", path, *("--periods", *periods) * bool(periods), "-o", folder / "out.sol", *search
        )
        return _scored(data, name, folder / "out.sol", judge)


@click.command()
@protocol(seconds=60, seeds=2)
def timetables(
    data: Path, names: tuple[str, ...], judge: Path | None, seconds: float, seeds: int, workers: int
) -> None:
    """Solve the Toronto or the ITC 2007 instances in DATA. The published solutions are scored first."""
    warm_up()
    known = references(data)
    itc = "bykov_mean" in next(iter(known.values()))
    columns = {"bykov_mean": "Bykov's mean", "winner_276s": "winner, 276 s"} if itc else {}
    columns["best_known"] = "best known"

    def rows() -> Iterator[list[object]]:
        gaps = []
        for name in names or known:
            published = _scored(data, name, data / "published" / f"{name}.sol", judge)
            insist(
                published == int(known[name]["published_solution_cost"]), f"{name}: published, {published}"
            )
            costs = [_solved(data, name, judge, seconds, workers, seed) for seed in range(seeds)]
            others = [int(known[name][column]) if known[name][column] else None for column in columns]
            gaps.append(mean(costs) / (others[0] or math.nan) - 1)
            yield [name, round(mean(costs)), min(costs), f"{gaps[-1]:+.1%}", *others]
        yield ["mean", None, None, f"{mean(gaps):+.2%}", *[None] * len(columns)]

    print_table(["instance", "mean", "best", "gap", *columns.values()], rows())


@click.command("fewest-periods")
@protocol(seconds=5)
@click.option("--iterations", default=5000, show_default=True, help="Of GCol's tabu search.")
def fewest_periods(
    data: Path, names: tuple[str, ...], seconds: float, workers: int, iterations: int, **_: Any
) -> None:
    """Solve the Toronto instances with no periods given, beside NetworkX and GCol (install them)."""
    warm_up()

    def row(name: str) -> list[object]:
        term = examtable.read_term(data / f"{name}.stu")
        result, graph = examtable.solve(term, time_limit=seconds, workers=workers), examtable.read_graph(term)
        insist(result.valid, f"{name}: {result.verdict}")
        peers = peer_colors(graph, by_gcol, iterations)[0], peer_colors(graph, by_networkx)[0]
        return [name, result.to_dict()["periods"], result.period_bound, *peers]

    print_table(
        ["instance", "periods", "lower bound", "GCol", "NetworkX"], map(row, names or references(data))
    )


@click.command("itc-winner")
@click.argument("data", type=FOLDER)
@click.argument("jar", type=FILE)
@click.option("--judge", type=FILE, help="An independent scorer, to confirm every figure.")
@click.option("--seconds", default=60, show_default=True, help="For the winner's solver.")
def itc_winner(data: Path, jar: Path, judge: Path | None, seconds: int) -> None:
    """Run the winner of ITC 2007, from its JAR, and find the time that one worker needs to match it."""
    warm_up()

    def row(name: str) -> list[object]:
        with scratch() as folder:
            instance, solution = _instance(data, name)[0].resolve(), folder / "theirs.sol"
            harness.timed("java", "-jar", jar.resolve(), "exam", instance, solution, seconds, 1, cwd=folder)
            if "-1" in solution.read_text():  # That is how it writes an exam that it could not place.
                return [name, "not valid", None, None]
            theirs = _scored(data, name, solution, judge)
        for limit in (2**power for power in range(1, round(math.log2(seconds)) + 1)):
            with suppress(_NotValid):  # So short a run may end with no valid timetable.
                if (ours := _solved(data, name, judge, limit, workers=1)) <= theirs:
                    return [name, theirs, f"{limit} s", ours]
        return [name, theirs, f"over {limit} s", None]

    print_table(
        ["instance", f"winner, {seconds} s", "our time to match it", "our cost then"],
        map(row, references(data)),
    )


@click.command("cost-and-time")
@click.argument("picture", type=click.Path(dir_okay=False, path_type=Path))
@click.argument("instances", nargs=-1, required=True, type=FILE)
@click.option(
    "--limits", default="0.5,1,2,4,8", show_default=True, help="Seconds, each for a run of its own."
)
def cost_and_time(picture: Path, instances: tuple[Path, ...], limits: str) -> None:
    """Draw the mean gap to the best known cost against the search's time limit, for one worker and two."""
    from matplotlib.figure import Figure

    figure, seconds = (
        Figure(figsize=(6, 3), layout="constrained"),
        [float(each) for each in limits.split(",")],
    )
    axes, terms = figure.subplots(), []
    for path in instances:
        row = references(path.parent)[path.stem]
        terms.append(
            (examtable.read_term(path, periods=int(row.get("periods", 0)) or None), int(row["best_known"]))
        )
    examtable.solve(terms[0][0], time_limit=1)
    for workers, style in ((1, "o--"), (2, "s-")):
        gaps = []
        for limit in seconds:
            results = [
                (examtable.solve(term, time_limit=limit, workers=workers), best) for term, best in terms
            ]
            insist(all(result.valid for result, _ in results), f"a timetable is not valid in {limit} s")
            gaps.append(100 * statistics.fmean(result.cost / best - 1 for result, best in results))
        axes.plot(seconds, gaps, style, label=f"{workers} worker{'s' * (workers > 1)}")
    axes.set(xscale="log", xlabel="time limit, seconds", ylabel="mean gap to best known, %", ylim=0)
    axes.set_xticks(seconds, [f"{limit:g}" for limit in seconds])
    axes.minorticks_off()
    axes.legend()
    figure.savefig(picture, dpi=110)


COMMANDS = [timetables, fewest_periods, itc_winner, cost_and_time]
