"""A handout as one page with a search box."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import escape

from examtable.output.handouts.handout import Handout, Section, spelled
from examtable.output.pages import fill
from examtable.output.view import View
from importers.grids import Cell

_MOST_EVEN_COLUMNS = 8
"""A table with more columns sizes them to their text, as even shares would break words."""


def handout_page(handout: Handout) -> bytes:
    several = len(handout.sections) > 1
    links = (
        f'<a href="#s{at}">{each.view.name.capitalize()}</a>' for at, each in enumerate(handout.sections)
    )
    layouts: dict[tuple[str, ...], int] = {}
    sections = "".join(
        part
        for at, each in enumerate(handout.sections)
        for part in _section(at, each, several, handout.occasional, layouts)
    )
    return fill(
        __package__,
        "handout.html",
        title=escape(handout.title),
        warning=f'<p class="warning" role="alert">{escape(handout.warning)}</p>' * bool(handout.warning),
        links=f'<nav aria-label="Sections">{"".join(links)}</nav>' * several,
        labels="".join(label for headers, at in layouts.items() for label in _labels(at, headers)),
        sections=sections,
    ).encode("utf-8", "replace")


def _label(header: str) -> str:
    return header.replace("_", " ").capitalize()


def _labels(layout: int, headers: Sequence[str]) -> Iterator[str]:
    """On a phone, each cell has its header beside it. Headers are never users' text."""
    for nth, name in enumerate(headers, 1):
        yield f'.t{layout} td:nth-child({nth})::before{{content:"{_label(name)}"}}'


@lru_cache(maxsize=256)
def _header(headers: tuple[str, ...]) -> str:
    return "".join(f'<th scope="col" class="{each}">{_label(each)}</th>' for each in headers)


@lru_cache(maxsize=1 << 16, typed=True)
def _cell(cell: Cell) -> str:
    return f"<td>{escape(spelled(cell))}</td>"


def _section(
    at: int, section: Section, titled: bool, occasional: Sequence[str], layouts: dict[tuple[str, ...], int]
) -> Iterator[str]:
    """`layouts` numbers each list of headers that some table has. New ones are added to it."""
    rest, blocks = section.blocks()
    name, usual = rest.name.capitalize(), [each for each in rest.headers if each not in occasional]
    yield (
        f'<section id="s{at}" class="{"pages" * section.pages}" aria-label="{name}">'
        + f"<h2>{name}</h2>" * titled
    )
    for heading, rows in blocks.items():
        caption = f"<caption>{escape(heading)}</caption>" * bool(heading)
        table = View(name, rest.headers, rows)
        table = table.without_blank_columns(*usual) if len(usual) < len(rest.headers) else table
        layout = layouts.setdefault(headers := tuple(table.headers), len(layouts))
        kind = f"t{layout}" + " crowded" * (len(headers) > _MOST_EVEN_COLUMNS)
        yield f'<div><table class="{kind}">{caption}<thead><tr>{_header(headers)}</tr></thead><tbody>'
        yield from (f"<tr>{''.join(map(_cell, row))}</tr>\n" for row in table.rows)
        yield "</tbody></table></div>"
    yield "<p>There are none.</p>" * (not blocks) + "</section>"
