"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click
from click.shell_completion import CompletionItem

import examtable

Command = TypeVar("Command", bound=Callable[..., Any])

USUAL_SECONDS = 30
"""The default time limit. It repeats that of the API, which is too slow to import for --help."""
PATH = click.Path(path_type=Path, readable=False)


def together(*decorators: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def _note_json(context: click.Context, _: click.Parameter, wanted: bool) -> bool:
    context.meta["json"] = wanted
    return wanted


def _file_or_number(_context: click.Context, _: click.Parameter, typed: str | None) -> Path | int | None:
    if typed is None:
        return None
    return int(typed) if typed.removeprefix("-").isdecimal() and len(typed) < 20 else Path(typed)


def completing_files(_context: click.Context, _: click.Parameter, typed: str) -> list[CompletionItem]:
    """For an option that takes a file, or something else."""
    return [CompletionItem(typed, type="file")]


def output(description: str) -> Callable[[Command], Command]:
    return click.option("-o", "--output", type=PATH, metavar="OUT", help=description)


def as_json(command: Command) -> Command:
    description = "Print one JSON object instead of the summary."
    return click.option("--json", "as_json", is_flag=True, callback=_note_json, help=description)(command)


def algorithm(description: str) -> Callable[[Command], Command]:
    names = click.Choice(examtable.ALGORITHMS, case_sensitive=False)
    listed = f"{description} One of {', '.join(examtable.ALGORITHMS)}."
    return click.option(
        "--algorithm", type=names, default="auto", metavar="NAME", show_default=True, help=listed
    )


def verify(command: Command) -> Command:
    description = "Have CP-SAT bound the cost of any timetable, and report the gap."
    return click.option("--verify", is_flag=True, help=description)(command)


def encoding(command: Command) -> Command:
    return click.option("--encoding", metavar="NAME", help="Of text files, as in cp1251 or gbk.")(command)


NETWORK_KEYWORDS = (
    "pairs",
    "reuse",
    "channels",
    "blocked",
    "own_separation",
    "site_separation",
    "one_channel",
)


def network_tables(command: Command) -> Command:
    """These become the keywords of `read_network`."""
    return together(
        click.option(
            "--pairs",
            type=PATH,
            metavar="FILE",
            help="Separations and interference between transmitters, or a matrix.",
        ),
        click.option(
            "--reuse",
            metavar="LIST|FILE",
            shell_complete=completing_files,
            help="Separations by distance: 30=1,10=2 is 1 under 30 km, and 2 under 10 km.",
        ),
        click.option("--channels", metavar="LIST", help="The band, as in 1..40.  [default: from 1 up]"),
        click.option("--blocked", metavar="LIST", help="More channels that no transmitter may use."),
        click.option(
            "--own-separation",
            type=int,
            metavar="N",
            help="Between the channels of a transmitter.  [default: 1]",
        ),
        click.option(
            "--site-separation", type=int, metavar="N", help="Between transmitters on one site.  [default: 1]"
        ),
        click.option(
            "--one-channel", is_flag=True, help="Give each transmitter one channel, whatever its demand."
        ),
    )(command)


def network_reading(source: Path, given: dict[str, Any], is_asked: bool) -> dict[str, Any] | None:
    """Remove a network's options from a command's. They are returned if the source is to be read as one."""
    taken = {name: given.pop(name) for name in NETWORK_KEYWORDS}
    is_asked = is_asked or any(value is not None and value is not False for value in taken.values())
    is_term = any(value for name, value in given.items() if name != "encoding")
    is_network = is_asked or (not is_term and examtable.input_kind(source) == "network")
    return taken | {"encoding": given["encoding"]} if is_network else None


def refuse_replacing(previous: Path | None, output: Path) -> None:
    """Refuse an output that is also the --from file, unless it is a workbook."""
    if previous and output.suffix.lower() != ".xlsx" and output.resolve() == previous.resolve():
        raise examtable.InputError(
            str(output), "this is one of the input files.", "Give the output another name."
        )


def reading(command: Command) -> Command:
    """These keywords of `read_term` overrule how the enrollments are read."""
    layouts = (
        "long, by-student, by-exam, matrix, columns, class-lists, blocks, student-blocks, lines or cohorts"
    )
    return together(
        click.option("--sheet", metavar="NAME", multiple=True, help="Read only this sheet. Repeatable."),
        click.option("--layout", metavar="NAME", help=f"The shape of the enrollments: {layouts}."),
        click.option("--student-column", metavar="COLUMN", help="By its header, letter or number."),
        click.option(
            "--exam-column",
            metavar="COLUMN",
            help="Likewise. Join two as SUBJ+NUM, or list several as C,D,E.",
        ),
        click.option(
            "--where",
            metavar="FILTER",
            multiple=True,
            help="Keep only some rows, as in Term=202710 or Status!=W,DD.",
        ),
        click.option(
            "--keep-sections", is_flag=True, help="Make each section of a course an exam of its own."
        ),
        encoding,
    )(command)


def term_tables(command: Command) -> Command:
    """These become the keywords of `read_term`."""
    return together(
        click.option("--exams", type=PATH, metavar="FILE", help="Titles and lengths of the exams."),
        click.option("--rooms", type=PATH, metavar="FILE", help="Rooms and their exam seats."),
        click.option("--rules", type=PATH, metavar="FILE", help="The office's rules and wishes."),
        click.option("--students", type=PATH, metavar="FILE", help="Extra time and other arrangements."),
        click.option("--invigilators", type=PATH, metavar="FILE", help="Who can invigilate, for the roster."),
        click.option(
            "--alternatives", type=PATH, metavar="FILE", help="Students who sit an exam at another time."
        ),
        click.option(
            "--periods",
            metavar="FILE|N",
            callback=_file_or_number,
            shell_complete=completing_files,
            help="Dates, starts and lengths of the periods, or a number of undated ones.",
        ),
        click.option("--days", metavar="FIRST..LAST", help="Weekdays to use, as in 2027-04-26..2027-05-07."),
        click.option(
            "--times", metavar="LIST", help="Start times on each of --days, as in 09:00,13:00,16:00."
        ),
        click.option(
            "--weekend", metavar="DAYS", help="What --days leaves out, as in Fri,Sat.  [default: Sat,Sun]"
        ),
        reading,
    )(command)


def search(command: Command, usual_seconds: int = USUAL_SECONDS) -> Command:
    """These become the keywords of `Searching`."""
    return together(
        click.option(
            "--time-limit",
            type=click.FloatRange(min=0),
            metavar="SECONDS",
            help=(
                f"How long the whole command may take.  [default: {usual_seconds}, or none with --iterations]"
            ),
        ),
        click.option(
            "--iterations",
            type=click.IntRange(min=0),
            metavar="N",
            help="Moves for each worker. The same seed, workers and iterations give the same result.",
        ),
        click.option(
            "--seed",
            type=click.IntRange(min=0),
            default=0,
            metavar="N",
            help="Another seed gives another result.",
        ),
        click.option(
            "--workers",
            type=click.IntRange(min=1),
            metavar="N",
            help="Searches at once.  [default: the usable cores]",
        ),
    )(command)


def long_search(command: Command) -> Command:
    """`search`, for the commands that save checkpoints and can use a cluster."""
    return together(
        search,
        click.option(
            "--cluster",
            metavar="ADDRESS",
            shell_complete=lambda _context, _, typed: ["local"] * "local".startswith(typed),
            help="Search on the workers of a Dask scheduler. The word local starts one on this machine.",
        ),
        click.option(
            "--checkpoint-every",
            type=click.FloatRange(min=0),
            default=40,
            metavar="SECONDS",
            show_default=True,
            help="How often the best so far is saved beside OUT, for --from. 0 saves none.",
        ),
    )(command)


def source(command: Command) -> Command:
    return click.argument("source", metavar="INPUT", type=PATH)(command)
