"""A plan's tables: each site's channels, the interference, or the retunes."""

from dataclasses import replace

from examtable.output.handouts.handout import Handout, Section
from examtable.output.view import View
from examtable.radio.values.scored import ScoredPlan
from importers.errors import InputError
from importers.frequencies.channels import spelled


def plan_handout(plan: ScoredPlan, audience: str, since: ScoredPlan | None) -> Handout:
    transmitters = plan.network.problem.transmitters
    if audience == "changes":
        if since is None:
            raise InputError("--since", "it is missing.", "Name the workbook of the earlier plan.")
        before, now = since.channels, plan.channels
        view = replace(plan, previous=tuple(before.get(name, ()) for name in now)).view("changes")
        gone = [
            [each.name, each.site, "removed", spelled(before[each.name]), ""]
            for each in since.network.problem.transmitters
            if each.name not in now
        ]
        title, sections = "Retunes", [Section(replace(view, rows=[*view.rows, *gone]))]
    elif audience == "sites":
        rows = [
            [each.site or each.name, each.name, spelled(own)]
            for each, own in zip(transmitters, plan.assignment, strict=True)
        ]
        title, sections = (
            "Channels",
            [Section(View("sites", ["site", "transmitter", "channels"], rows), ("site",))],
        )
    else:
        title, sections = (
            "Interference",
            [Section(plan.view(name)) for name in ("interferers", "violations", "channel use")],
        )
    flat, owner = sections[0].view, "site" if audience == "sites" else None
    return Handout(
        title, sections, flat, replace(flat, rows=[]), owner, f"Draft. {plan.verdict}" * (not plan.valid)
    )
