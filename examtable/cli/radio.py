"""The commands for frequency plans."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NoReturn

import click

import examtable
from examtable.cli import options, summaries
from examtable.cli.outcome import finish, say, say_json, say_list
from examtable.cli.searching import Searching
from examtable.common.naming import unused_name

_SAVE_SECONDS_PER_RULE = 2e-5
"""Set aside from the time limit, for checking and saving the plan."""


@click.command(
    epilog="\b\nExamples:\n  examtable frequencies sites.xlsx --reuse 30=1,10=2 -o plan.xlsx\n"
    "  examtable frequencies plan.xlsx --from plan.xlsx --blocked 7..9 -o revised.xlsx"
)
@click.argument("source", metavar="INPUT", type=options.PATH)
@options.output("A workbook (.xlsx), the bare plan (.csv) or its pictures (.html).  [default: plan.xlsx]")
@click.option(
    "--objective",
    type=click.Choice(["span", "order", "interference"], case_sensitive=False),
    help="The lowest largest channel, the fewest channels, or the least interference.  "
    "[default: interference if there is any, and a band; else span]",
)
@options.network_tables
@options.encoding
@click.option(
    "--from",
    "previous",
    type=options.PATH,
    metavar="PREVIOUS",
    help="An earlier plan, to retune as little as possible; or a checkpoint.",
)
@options.long_search
@options.as_json
def frequencies(
    source: Path,
    output: Path | None,
    objective: str | None,
    previous: Path | None,
    as_json: bool,
    **rest: Any,
) -> None:
    """Assign radio channels.

    INPUT is a spreadsheet of transmitters or of pairs, a separation matrix, a workbook, a folder of tables,
    a COLOR02 .col file, a CELAR folder or a COST 259 scenario.
    """
    searching, output = Searching.take(rest), output or unused_name("plan.xlsx")
    options.refuse_replacing(previous, output)
    plan(
        examtable.read_network(source, **rest),
        output,
        searching,
        as_json,
        objective=objective,
        previous=previous,
    )


def plan(
    network: examtable.Network, output: Path, searching: Searching, as_json: bool, **how: Any
) -> NoReturn:
    examtable.check_output(network, output)
    _say_network(network, err=as_json)
    facts, has_pictures = network.to_dict(), output.suffix.lower() != ".csv"
    rules = facts["separations"] + facts["interfering_pairs"] + 5 * facts["carriers"]
    with searching.running(
        0.1 + 0.6 * has_pictures + _SAVE_SECONDS_PER_RULE * rules, output, how.get("previous")
    ) as search:
        result = examtable.frequencies(network, **how, **search)
        output = searching.save(result, output)
    _report(result, output, as_json, searching.interrupted)


def inspect(source: Path, as_json: bool, reading: dict[str, Any]) -> None:
    network = examtable.read_network(source, **reading)
    if as_json:
        say_json(network.to_dict())
    else:
        summaries.say_tables(network.to_dict())
        _say_network(network)


def check(
    source: Path, plan: Path | None, output: Path | None, as_json: bool, reading: dict[str, Any]
) -> NoReturn:
    result = examtable.check_plan(examtable.read_network(source, **reading), plan)
    if output:
        examtable.save(result, output)
    _say_network(result.network, err=as_json)
    _report(result, output, as_json)


def _say_network(network: examtable.Network, err: bool = False) -> None:
    facts = network.to_dict()
    names = ["transmitters", *(name for name in ("sites", "carriers") if facts[name])]
    rules = [name for name in ("separations", "duplex_pairs", "interfering_pairs") if facts[name]]
    say(f"Read {summaries.counted(facts, *names, *rules).replace('_', ' ')}.", err=err)
    band = facts["channels"] or ("each transmitter's own" if facts["bounded"] else "from 1 up")
    locks = f" Locked: {facts['locked']:,}." * bool(facts["locked"])
    say(f"Channels: {band if len(band) < 80 else band[:76] + ' ...'}.{locks}", err=err)
    for warning in network.warnings:
        say(warning, indent="Note: ", err=err, fg="yellow")


def _report(
    result: examtable.Plan, output: Path | None, as_json: bool, interrupted: bool = False
) -> NoReturn:
    figures = result.to_dict()
    if as_json:
        say_json(figures | {"output": output and str(output), "interrupted": interrupted})
        finish(result.valid, interrupted)
    say()
    if interrupted:
        say("Stopped early. This is the best plan so far.", fg="yellow")
    say(result.verdict, bold=True, fg="green" if result.valid else "red")
    say()
    for number, words in (
        (str(result.largest), "is the largest channel"),
        (f"{result.order:,}", "in use"),
        (f"{result.interference:,}", "interference"),
    ):
        say(
            ("channel " if result.order == 1 else "channels ") * (words == "in use") + words,
            indent=f"{number:>12} ",
        )
    say()
    say_list(result.explanations, 10, "the workbook lists them.")
    if "moved" in figures:
        is_fewest = figures["moved"] and figures["moved"] == result.fewest_retunes
        retuned = summaries.counted({"transmitters": figures["moved"]}, "transmitters")
        say(f"Retuned {retuned}{', proved to be the fewest possible' if is_fewest else ''}.")
        changes = [
            f"{each['transmitter']}: {each['before'] or 'none'} to {each['after'] or 'none'}"
            for each in figures["changes"]
        ]
        if len(changes) > figures["moved"]:
            say("With those that gain or lose a carrier, the changes are:")
        say_list(changes, 15, "the workbook's changes sheet lists them.")
    summaries.say_written(output)
    finish(result.valid, interrupted)
