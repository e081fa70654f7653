"""COST 259 scenarios of GSM networks: blocks in braces, which hold entries that end in semicolons."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import combinations

from importers import limits
from importers.benchmarks import as_grids
from importers.errors import InputError, Place, quoted
from importers.frequencies.channels import spelled
from importers.grids import Cell, Grid
from importers.grids.encodings import decode

_TOKEN = re.compile(r"#[^\n]*|\|[^|]*\||[{};\n]|[^\s{};#|(),]+")
_NUMBER = re.compile(r"[-+]?([0-9]{1,12}(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]{1,2})?")


@dataclass
class _Block:
    name: list[str]
    place: Place
    entries: list[list[str]] = field(default_factory=list)
    blocks: list[_Block] = field(default_factory=list)

    def numbers(self, key: str, *counts: int, whole: bool = True) -> list[float]:
        """The numbers of the entry that begins with `key`; none if there is no such entry."""
        words = next((entry[1:] for entry in self.entries if entry[:1] == [key]), [])
        found = [float(word) for word in words if _NUMBER.fullmatch(word)]
        fits = not whole or all(each.is_integer() and 0 <= each <= limits.HIGHEST_CHANNEL for each in found)
        if len(found) < len(words) or not fits or (counts and words and len(words) not in counts):
            how_many = " or ".join(map(str, counts)) or "only"
            remedy = f"Give {key} {how_many} {'whole ' * whole}numbers, and end it with a semicolon."
            raise InputError(self.place, f"{quoted(' '.join([key, *words]))} cannot be read.", remedy)
        return [int(each) for each in found] if whole else found

    def channels(self, key: str) -> str:
        return spelled(map(int, self.numbers(key)))


def is_cost259(content: bytes) -> bool:
    return bool(re.search(rb"GENERAL_INFORMATION\s*\{", content[:100_000]))


def _parse(text: str, file: str) -> _Block:
    within, words, line = [_Block([], Place(file))], list[str](), 1
    for token in _TOKEN.findall(text):
        if token == "{":
            within[-1].blocks.append(_Block(words, Place(file, row=line)))
            within.append(within[-1].blocks[-1])
        elif token == ";":
            within[-1].entries.append(words)
        elif token == "}":
            if words or len(within) == 1:
                problem = (
                    "a semicolon is missing before this brace." if words else "this brace closes nothing."
                )
                raise InputError(Place(file, row=line), problem, "Correct it, or copy the file again.")
            within.pop()
        else:
            line += token.count("\n")
            words += [token] * (token[0] not in "#|\n")
            continue
        words = []
    if len(within) > 1:
        raise InputError(within[-1].place, "this brace is never closed.", "The file may be half copied.")
    return within[0]


def read_cost259(content: bytes, file: str) -> dict[str, Grid]:
    sections = {
        " ".join(block.name): block
        for block in _parse(re.sub(r"\r\n?", "\n", decode(content, file)[0]), file).blocks
    }
    for name in ("GENERAL_INFORMATION", "CELLS"):
        if name not in sections:
            raise InputError(file, f"it has no {name} section.", "Name a whole scenario file.")
    general, cells = sections["GENERAL_INFORMATION"], [_cell(each) for each in sections["CELLS"].blocks]
    if not (spectrum := general.numbers("SPECTRUM", 2)):
        raise InputError(general.place, "it gives no SPECTRUM.", "Add one, as in: SPECTRUM (5, 17);")
    relations = sections["CELL_RELATIONS"].blocks if "CELL_RELATIONS" in sections else []
    settings: list[list[Cell]] = [
        ["objective", "interference"],
        ["channels", f"{spectrum[0]}..{spectrum[1]}"],
        ["blocked", general.channels("GLOBALLY_BLOCKED_CHANNELS")],
        ["own separation", max(general.numbers("DEFAULT_CO_CELL_SEPARATION", 1), default=1)],
        ["site separation", 0],
    ]
    return as_grids(
        file,
        "COST 259 scenario",
        transmitters=[["transmitter", "site", "demand", "blocked", "x", "y"], *cells],
        pairs=[
            ["a", "b", "separation", "co_channel", "adjacent_channel"],
            *_pairs(general, cells, relations),
        ],
        settings=[["setting", "value"], *settings],
    )


def _cell(block: _Block) -> list[Cell]:
    head = [" ".join(entry) for entry in block.entries[:3]]
    if len(block.name) != 1 or len(head) < 3 or not re.fullmatch("[0-9]{1,9}", head[2]):
        remedy = "Give its site, sector and demand, as in: 7 { A; 1; 2; }"
        raise InputError(block.place, "this cell cannot be read.", remedy)
    rest = _Block(block.name, block.place, block.entries[3:])
    return [block.name[0], head[0], int(head[2]), rest.channels("LBC"), *rest.numbers("LOC", 2, whole=False)]


def _pairs(general: _Block, cells: list[list[Cell]], relations: list[_Block]) -> list[list[Cell]]:
    """The separations within a site become pairs too, since a relation's `S` replaces them."""
    names, sites = {cell[0] for cell in cells}, defaultdict(list)
    for name, site, *_ in cells:
        sites[site].append(name)
    for block in relations:
        if len(block.name) != 2 or not names.issuperset(block.name):
            problem = f"{quoted(' '.join(block.name))} is not two of the cells."
            raise InputError(block.place, problem, "Name two that the CELLS section lists.")
    stated = {frozenset[Cell](block.name) for block in relations if block.numbers("S", 1)}
    handover, co_site = general.numbers("HANDOVER_SEPARATION", 4), general.numbers("CO_SITE_SEPARATION", 1)
    limits.within(sum(len(own) ** 2 // 2 for own in sites.values()), limits.PAIRS, "pairs", general.place)
    pairs: list[list[Cell]] = [
        [a, b, *co_site]
        for own in sites.values()
        for a, b in combinations(own, 2)
        if co_site and frozenset((a, b)) not in stated
    ]
    for block in relations:
        gaps = block.numbers("S", 1)
        if any(block.numbers("H", 1)) and frozenset(block.name) not in stated:
            gaps = handover
        gap = max(gaps, default=0) if len(set(gaps)) < 2 else " ".join(map(str, gaps))
        if (costs := block.numbers("DA", 1, 2, whole=False)) or gap:
            pairs.append([*block.name, gap or "", *costs])
    return pairs
