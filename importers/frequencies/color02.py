"""COLOR02 files: `e U V D` asks for channels D apart, and `n V K` gives a vertex K of them."""

from importers import limits
from importers.benchmarks import as_grids, lines_of, numbers
from importers.errors import InputError, quoted
from importers.frequencies.channels import spelled
from importers.grids import Cell, Grid


def read_color02(content: bytes, file: str) -> dict[str, Grid]:
    transmitters: list[list[Cell]] = []
    pairs: list[list[Cell]] = []
    for place, (kind, *words) in lines_of(content, file):
        if (kind := kind.lower()).startswith(("c", "#", "%")):
            continue
        if kind == "p" and not transmitters:
            size, edges = numbers(words[1:], place, "p band 20 52", 2)
            limits.within(size, limits.TRANSMITTERS, "transmitters", place)
            limits.within(edges, limits.PAIRS, "pairs", place)
            transmitters = [[str(vertex), 1, ""] for vertex in range(1, size + 1)]
            continue
        if kind not in ("e", "n", "f"):
            problem = f"{quoted(kind)} does not begin a line of this format."
            raise InputError(place, problem, "After one p line, each begins with e, n, f or c.")
        count, example = {"e": (2 + (len(words) > 2), "e 1 2 3"), "n": (2, "n 1 4")}.get(
            kind, (None, "f 7 1 2")
        )
        read = numbers(words or [""], place, example, count)
        for vertex in read[: 1 + (kind == "e")]:
            if not 1 <= vertex <= len(transmitters):
                remedy = f"The p line, which comes first, allows 1 to {len(transmitters):,}."
                raise InputError(place, f"there is no vertex {vertex}.", remedy)
        if kind == "e":
            pairs.append([str(read[0]), str(read[1]), (*read, 1)[2]])
        elif kind == "n":
            limits.within(read[1], limits.DEMAND, "channels for one transmitter", place)
            transmitters[read[0] - 1][1] = read[1]
        else:
            transmitters[read[0] - 1][2] = spelled(read[1:])
    return as_grids(
        file,
        "COLOR02 file",
        transmitters=[["transmitter", "demand", "allowed"], *transmitters],
        pairs=[["a", "b", "separation"], *pairs],
    )
