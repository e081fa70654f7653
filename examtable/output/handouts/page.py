"""A handout as one page with a search box."""

from collections.abc import Iterator
from functools import lru_cache
from html import escape

from examtable.output.handouts.handout import Handout, Section, spelled
from examtable.output.pages import fill
from importers.grids import Cell


def handout_page(handout: Handout) -> bytes:
    several = len(handout.sections) > 1
    links = (
        f'<a href="#s{at}">{each.view.name.capitalize()}</a>' for at, each in enumerate(handout.sections)
    )
    return fill(
        __package__,
        "handout.html",
        title=escape(handout.title),
        warning=f'<p class="warning" role="alert">{escape(handout.warning)}</p>' * bool(handout.warning),
        links=f'<nav aria-label="Sections">{"".join(links)}</nav>' * several,
        labels="".join(label for at, each in enumerate(handout.sections) for label in _labels(at, each)),
        sections="".join(
            part for at, each in enumerate(handout.sections) for part in _section(at, each, several)
        ),
    ).encode("utf-8", "replace")


def _labels(at: int, section: Section) -> Iterator[str]:
    """On a phone, each cell has its header beside it. Headers are never users' text."""
    for nth, name in enumerate((name for name in section.view.headers if name not in section.heading), 1):
        yield f'#s{at} td:nth-child({nth})::before{{content:"{name.capitalize()}"}}'


@lru_cache(maxsize=1 << 16, typed=True)
def _cell(cell: Cell) -> str:
    return f"<td>{escape(spelled(cell))}</td>"


def _section(at: int, section: Section, titled: bool) -> Iterator[str]:
    rest, blocks = section.blocks()
    name = rest.name.capitalize()
    header = "".join(f'<th scope="col" class="{each}">{each.capitalize()}</th>' for each in rest.headers)
    yield (
        f'<section id="s{at}" class="{"pages" * section.pages}" aria-label="{name}">'
        + f"<h2>{name}</h2>" * titled
    )
    for heading, rows in blocks.items():
        caption = f"<caption>{escape(heading)}</caption>" * bool(heading)
        yield f"<div><table>{caption}<thead><tr>{header}</tr></thead><tbody>"
        yield from (f"<tr>{''.join(map(_cell, row))}</tr>\n" for row in rows)
        yield "</tbody></table></div>"
    yield "<p>There are none.</p>" * (not blocks) + "</section>"
