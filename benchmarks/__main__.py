"""The one runner for all benchmarks."""

import click

from benchmarks import coloring, coloring_peers, terms, timetables

click.Group(
    commands=[*terms.COMMANDS, *timetables.COMMANDS, *coloring.COMMANDS, *coloring_peers.COMMANDS],
    help="Each benchmark checks every solution, and prints a table of docs/benchmarks.md.",
)(prog_name="python -m benchmarks")
