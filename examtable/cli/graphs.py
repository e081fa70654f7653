"""The commands for graphs."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NoReturn

import click

import examtable
from examtable.cli import options
from examtable.cli.outcome import finish, say, say_json, say_list
from examtable.cli.searching import Searching
from examtable.common.naming import unused_name

_SAVE_SECONDS_PER_EDGE = {".xlsx": 6e-6}
"""Set aside from the time limit, for the formats that list every edge."""
_CHECK_SECONDS_PER_EDGE = 2e-7
"""Set aside for the other formats, where only checking the coloring takes time."""


def _settings(_context: click.Context, _: click.Parameter, typed: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in each for each in typed):
        raise click.BadParameter("write it as NAME=VALUE. --show-settings lists the names.")
    return {name.strip(): value.strip() for name, value in (each.split("=", 1) for each in typed)}


@click.command(
    epilog="\b\nExamples:\n  examtable color graph.col -o graph.sol\n"
    "  examtable color graph.col --algorithm macol --colors 28 --set population=10"
)
@click.argument("source", metavar="GRAPH", type=options.PATH, required=False)
@options.output(
    "Lines of vertex and color (.sol), a table (.csv) or a workbook (.xlsx).  [default: coloring.sol]"
)
@options.algorithm("How to color.")
@click.option(
    "--colors", type=click.IntRange(min=1), metavar="K", help="Stop at K colors.  [default: the fewest]"
)
@click.option(
    "--set",
    "settings",
    metavar="NAME=VALUE",
    multiple=True,
    callback=_settings,
    help="Set a parameter. Repeatable.",
)
@click.option("--show-settings", is_flag=True, help="List the algorithm's parameters, and stop.")
@click.option(
    "--from", "start", type=options.PATH, metavar="FILE", help="A coloring or a checkpoint to begin from."
)
@click.option(
    "--precolored", type=options.PATH, metavar="FILE", help="Lines of a vertex and its fixed color."
)
@click.option(
    "--allowed", type=options.PATH, metavar="FILE", help="Lines of a vertex and its allowed colors."
)
@options.long_search
@options.as_json
def color(source: Path | None, output: Path | None, show_settings: bool, as_json: bool, **rest: Any) -> None:
    """Color a graph.

    GRAPH is a DIMACS .col file (gzipped too), an edge list, a workbook, or a term, whose exams are colored.
    """
    if show_settings:
        _say_settings(rest["algorithm"])
        return
    if source is None:
        raise click.UsageError("Missing argument 'GRAPH'.")
    searching, output = Searching.take(rest), output or unused_name("coloring.sol")
    graph = examtable.read_graph(source, precolored=rest.pop("precolored"), allowed=rest.pop("allowed"))
    examtable.check_output(graph, output)
    if (start := rest["start"]) and output.exists() and start.exists() and output.samefile(start):
        rest["start"] = examtable.check_coloring(graph, start).color_of  # It may then be replaced.
    _say_graph(graph, err=as_json)
    per_edge = _SAVE_SECONDS_PER_EDGE.get(output.suffix.lower(), _CHECK_SECONDS_PER_EDGE)
    with searching.running(
        reserve=per_edge * graph.to_dict()["edges"], output=output, previous=start
    ) as search:
        result = examtable.color(graph, **rest, **search)
        output = searching.save(result, output)
    _report(result, output, as_json, searching.interrupted)


@click.command(epilog="\b\nExample:\n  examtable landscape graph.col --colors 28 -o map.html")
@click.argument("source", metavar="GRAPH", type=options.PATH)
@click.option(
    "--colors", type=click.IntRange(min=2), metavar="K", required=True, help="The colors to search with."
)
@options.output("The page (.html).  [default: landscape.html]")
@click.option("--samples", default=400, metavar="N", show_default=True, help="Colorings on the map.")
@click.option("--every", default=100, metavar="N", show_default=True, help="Keep one good coloring in N.")
@click.option(
    "--boundary", type=int, metavar="N", help="The most conflicts of a good coloring.  [default: the best 2%]"
)
@options.search
@options.as_json
def landscape(source: Path, output: Path | None, as_json: bool, **rest: Any) -> None:
    """Map where the good colorings of a graph lie.

    It follows one tabu search, and writes a page with the map, the histogram of distances and the stress.
    """
    searching, output = Searching.take(rest), output or unused_name("landscape.html")
    graph = examtable.read_graph(source)
    examtable.check_output(graph, output, examtable.Landscape.FORMATS)
    _say_graph(graph, err=as_json)
    with searching.running(reserve=0.3) as search:
        result = examtable.landscape(graph, **rest, **search)
        output = searching.save(result, output)
    figures = result.to_dict()
    enough = figures["samples"] >= 3
    if as_json:
        say_json(figures | {"output": str(output), "interrupted": searching.interrupted})
    else:
        say(
            f"Sampled {figures['samples']:,} colorings, with conflicts up to {figures['boundary']:,}. "
            f"The map's stress is {result.stress:.3f} ({figures['fit']})."
        )
        if figures["samples"] < rest["samples"]:
            say("For more samples, raise --time-limit or --boundary, or lower --every.", fg="yellow")
        say(f"Wrote {output}")
    finish(enough, searching.interrupted)


def inspect(source: Path, as_json: bool) -> None:
    graph = examtable.read_graph(source)
    if as_json:
        say_json(graph.to_dict())
    else:
        _say_graph(graph)


def check(source: Path, coloring: Path | None, output: Path | None, as_json: bool) -> NoReturn:
    result = examtable.check_coloring(source, coloring)
    if output:
        examtable.save(result, output)
    _say_graph(result.graph, err=as_json)
    _report(result, output, as_json)


def _say_settings(algorithm: str) -> None:
    settings = examtable.algorithm_settings(algorithm)
    for setting in settings:
        choices = f": {setting.allowed}" if setting.choices else ""
        say(setting.meaning + choices, indent=f"{f'{setting.name}={setting.default}':<30}")
    if not settings:
        say(f"{algorithm} has no parameters.")


def _say_graph(graph: examtable.Graph, err: bool = False) -> None:
    facts = graph.to_dict()
    restricted = f" Some may have only certain colors: {facts['restricted_vertices']:,}."
    restricted *= bool(facts["restricted_vertices"])
    say(
        f"Read {facts['vertices']:,} vertices and {facts['edges']:,} edges ({facts['form']}).{restricted}",
        err=err,
    )
    for warning in graph.warnings:
        say(warning, indent="Note: ", err=err, fg="yellow")


def _report(
    result: examtable.Coloring, output: Path | None, as_json: bool, interrupted: bool = False
) -> NoReturn:
    if as_json:
        say_json(result.to_dict() | {"output": output and str(output), "interrupted": interrupted})
    else:
        if interrupted:
            say("Stopped early. This is the best coloring so far.", fg="yellow")
        say(result.verdict, bold=True, fg="green" if result.valid else "red")
        say_list(result.explanations, 10, "a workbook lists them all.")
        if result.algorithm:
            say(f"{result.algorithm} made {result.iterations:,} iterations in {result.search_seconds:.2f} s.")
        if output:
            say(f"Wrote {output}")
    finish(result.valid, interrupted)


COMMANDS = [color, landscape]
