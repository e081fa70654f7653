"""A landscape's page: the map, the histogram of distances, and the stress."""

import math
from html import escape
from pathlib import Path

import numpy as np

from examtable.graphs.values.landscape import SampledLandscape
from examtable.output.pages import fill

_REACH = 230  # from the middle of the map to its farthest point
_PLOT_WIDTH = 440
"""The histogram's width, in pixels."""
_PLOT_HEIGHT = 300
"""The height of its tallest bar."""
_MOST_BARS = 60
"""Distances are grouped into at most so many bars."""
_EARLY = (68, 1, 84)
"""The red, green and blue of the first sample. Colors run from it through the next two."""
_MIDDLE = (33, 145, 140)
"""The color of the sample halfway through the search."""
_LATE = (240, 200, 20)
"""The color of the last sample."""


def landscape_page(landscape: SampledLandscape) -> str:
    figures, facts = landscape.to_dict(), landscape.graph.to_dict()
    size, pairs = facts["vertices"], landscape.distances[np.triu_indices(figures["samples"], 1)]
    farthest = float(np.linalg.norm(landscape.chart.points, axis=1).max(initial=1))
    return fill(
        __package__,
        "landscape.html",
        name=escape(Path(facts["source"]).name),
        colors=landscape.colors,
        vertices=f"{size:,}",
        edges=f"{facts['edges']:,}",
        samples=f"{figures['samples']:,}",
        every=f"{landscape.every:,}",
        iterations=f"{figures['iterations']:,}",
        boundary=figures["boundary"],
        stress=f"{landscape.stress:.3f}",
        fit=figures["fit"],
        close=f"{np.mean(pairs <= size / 10):.1%}" if len(pairs) else "no",
        radius=f"{size // 10:,}",
        ruler=f"{_REACH * max(1, size // 10) / farthest:.1f}",
        points=_points(landscape, _REACH / farthest),
        histogram=_histogram(pairs, size),
    )


def _points(landscape: SampledLandscape, scale: float) -> str:
    chart, marks = landscape.chart, []
    for number, (x, y, z) in enumerate(chart.points * scale):
        when = number / max(1, len(chart.points) - 1)
        shades = zip(_EARLY, _MIDDLE, _LATE, strict=True)
        shade = "".join(f"{round(np.interp(when, (0, 0.5, 1), channel)):02x}" for channel in shades)
        conflicts = chart.conflicts[number]
        marks.append(
            f'<circle cx="{x:.1f}" cy="{y:.1f}" data-z="{z:.1f}" fill="#{shade}" '
            f'r="{6 if conflicts == chart.conflicts.min() < chart.conflicts.max() else 3.5}"><title>'
            f"Iteration {chart.iterations[number]:,}, conflicts: {conflicts}</title></circle>"
        )
    return "\n".join(marks)


def _histogram(pairs: np.ndarray, size: int) -> str:
    width = math.ceil((size + 1) / _MOST_BARS)
    counts = np.bincount(pairs // width, minlength=1)
    across, tallest = _PLOT_WIDTH / (size + 1), max(1, int(counts.max()))
    marks = []
    for number, count in enumerate(counts.tolist()):
        height = max(1.5, _PLOT_HEIGHT * count / tallest)
        marks += [
            f'<rect x="{number * width * across:.1f}" y="{_PLOT_HEIGHT - height:.1f}" '
            f'width="{width * across * 0.9:.1f}" height="{height:.1f}">'
            f"<title>Distance {number * width} to {(number + 1) * width - 1}: {count:,} pairs</title></rect>"
        ] * bool(count)
    for fifth in range(6):
        distance = size * fifth // 5
        marks.append(f'<text x="{distance * across:.1f}" y="{_PLOT_HEIGHT + 18}">{distance:,}</text>')
    for count in dict.fromkeys((0, tallest // 2, tallest)):
        y = _PLOT_HEIGHT * (1 - count / tallest)
        marks.append(f'<text class="count" x="-8" y="{y + 4:.1f}">{count:,}</text>')
    return "\n".join([*marks, f'<path class="radius" d="M{size / 10 * across:.1f} 0V{_PLOT_HEIGHT}"/>'])
