"""CELAR folders: channel lists in dom.txt, links in var.txt, rules in ctr.txt and weights in cst.txt."""

import re
from collections.abc import Iterator
from pathlib import Path

from importers.benchmarks import as_grids, lines_of, numbers
from importers.errors import InputError, Place, quoted
from importers.frequencies.channels import spelled
from importers.grids import Cell, Grid, read_bytes

_NEEDED = ("dom.txt", "var.txt", "ctr.txt")


def celar_files(folder: Path) -> dict[str, Path]:
    """A CELAR scenario's files, by their names in lower case; none if the folder is not one."""
    found = {
        path.name.lower(): path for path in folder.glob("*") if path.name.lower() in (*_NEEDED, "cst.txt")
    }
    return found if len(found.keys() & _NEEDED) > 1 else {}


def _lines(path: Path) -> Iterator[tuple[Place, list[str]]]:
    return lines_of(read_bytes(path).replace(b"\0", b""), str(path))  # Published files hold a stray NUL.


def read_celar(folder: Path) -> dict[str, Grid]:
    files = celar_files(folder)
    for name in sorted(_NEEDED - files.keys()):
        raise InputError(str(folder), f"it has no {name}.", "Copy the whole scenario into the folder.")
    notes = read_bytes(files["cst.txt"]).decode("latin-1").replace("\0", "") if "cst.txt" in files else ""
    weights = {f"{kind}{level}": 10 ** (4 - level) for kind in "ab" for level in range(1, 5)}
    weights |= {name: int(weight) for name, weight in re.findall(r"([ab][1-4])\s*=\s*([0-9]{1,9})", notes)}
    domains = {}
    for place, words in _lines(files["dom.txt"]):
        domain, _, *channels = numbers(words, place, "1 3 16 30 44", max(3, len(words)))
        domains[domain] = spelled(channels)
    links = [_link(words, place, domains, weights) for place, words in _lines(files["var.txt"])]
    names = {link[0] for link in links}
    pairs = [_rule(words, place, names, weights) for place, words in _lines(files["ctr.txt"])]
    objective = "span" if re.search("largest|span", notes) else "order"
    return as_grids(
        str(folder),
        "CELAR scenario",
        transmitters=[["transmitter", "allowed", "current", "locked", "retune_cost"], *links],
        pairs=[["a", "b", "separation", "duplex", "weight"], *pairs],
        settings=[
            ["setting", "value"],
            ["objective", "interference" if any(row[4] for row in pairs) else objective],
        ],
    )


def _link(words: list[str], place: Place, domains: dict[int, str], weights: dict[str, int]) -> list[Cell]:
    link, domain, *now = numbers(
        words, place, "13 1, or with a channel and its mobility: 13 1 254 0", 2 + 2 * (len(words) > 2)
    )
    if domain not in domains or (now and now[1] > 4):
        problem = f"there is no {f'mobility {now[1]}' if domain in domains else f'domain {domain}'}."
        raise InputError(place, problem, "Give a domain of dom.txt, and a mobility from 0 to 4.")
    held: list[Cell] = [now[0], "yes" * (now[1] == 0), weights.get(f"b{now[1]}", "")] if now else []
    return [str(link), domains[domain], *held]


def _rule(words: list[str], place: Place, names: set[Cell], weights: dict[str, int]) -> list[Cell]:
    example = "13 14 D = 238, or with a priority from 0 to 4: 13 15 C > 56 1"
    if len(words) not in (5, 6) or words[3] not in ("=", ">") or words[5:] not in ([], *map(list, "01234")):
        raise InputError(place, f"{quoted(' '.join(words))} cannot be read.", f"Write it as in: {example}")
    a, b, gap = numbers([*words[:2], words[4]], place, example)
    for link in {str(a), str(b)} - names:
        raise InputError(place, f"there is no link {link}.", "Name links that var.txt lists.")
    rule: list[Cell] = [gap + 1, ""] if words[3] == ">" else ["", gap]
    return [str(a), str(b), *rule, weights.get("a" + "".join(words[5:]), "")]
