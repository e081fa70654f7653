"""The one runner for all benchmarks."""

import click

from benchmarks import (
    coloring,
    coloring_peers,
    frequencies,
    reading,
    review,
    scale,
    season,
    terms,
    timetables,
)

if __name__ == "__main__":  # The workers of a local cluster import this too.
    click.Group(
        commands=[
            command
            for module in (
                terms,
                season,
                scale,
                reading,
                review,
                timetables,
                coloring,
                coloring_peers,
                frequencies,
            )
            for command in module.COMMANDS
        ],
        help="Each benchmark checks every solution, and prints a table of docs/benchmarks.md.",
    )(prog_name="python -m benchmarks")
