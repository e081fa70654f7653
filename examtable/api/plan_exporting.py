"""Writes the files that a radio planner hands out."""

from dataclasses import replace
from os import PathLike

from examtable import files
from examtable.api.audiences import PLAN_AUDIENCES
from examtable.api.exporting import Destination, Exported, writer
from examtable.api.plan import Plan
from examtable.handouts.handout import Handout, Section
from examtable.pages.plan import plan_page
from examtable.pictures.plan import PICTURES
from examtable.views import View
from importers.errors import InputError, did_you_mean, quoted
from importers.frequencies.channels import spelled
from solvers.common.progress import Listener, ignore

_TABLE_FORMATS, _PICTURE_FORMATS = (".xlsx", ".csv", ".html"), (".png", ".svg", ".html")


def export_plan(
    plan: Plan,
    audience: str,
    path: str | PathLike[str],
    *,
    since: Plan | None = None,
    format: str | None = None,
    progress: Listener | None = None,
) -> Exported:
    """Write one of `PLAN_AUDIENCES`: a table as .xlsx, .csv or .html, or a picture as .png, .svg or .html.

    A `path` with no extension is a folder, which gets a file in `format` for each site. `since` is the
    earlier plan, for `changes`.
    """
    if audience not in PLAN_AUDIENCES:
        remedy = (
            did_you_mean(audience, PLAN_AUDIENCES)
            + f"For a frequency plan, choose from {', '.join(PLAN_AUDIENCES)}."
        )
        raise InputError("--for", f"there is no audience {quoted(audience)}.", remedy)
    formats = _PICTURE_FORMATS if audience in PICTURES else _TABLE_FORMATS
    target = Destination.of(path, format or formats[0])
    if target.suffix not in formats:
        raise InputError(
            str(path), f"{quoted(target.suffix)} does not suit {audience}.", f"Use {' or '.join(formats)}."
        )
    if not target.is_folder:
        files.check_writable(target.path, formats)
    handout, write = _handout(plan, audience, since), writer(target.suffix)
    if audience in PICTURES:
        content = _picture(plan, audience, target.suffix)
        write = lambda _: content  # noqa: E731
    inputs = [*plan.network._files, *(since.network._files if since else ())]
    return target.written(
        handout, audience, write, inputs, [plan.verdict] * (not plan.valid), progress or ignore
    )


def _picture(plan: Plan, name: str, suffix: str) -> bytes:
    if (drawing := PICTURES[name](plan)) is None:
        raise InputError("--for map", "no transmitter has coordinates.", "Give latitudes and longitudes.")
    if suffix == ".html":
        return plan_page(plan, (name,))
    return drawing.png() if suffix == ".png" else drawing.svg().encode("utf-8", "replace")


def _handout(plan: Plan, audience: str, since: Plan | None) -> Handout:
    transmitters = plan.network._problem.transmitters
    if audience == "changes":
        if since is None:
            raise InputError("--since", "it is missing.", "Name the workbook of the earlier plan.")
        before, now = since.channels, plan.channels
        view = replace(plan, _previous=tuple(before.get(name, ()) for name in now))._view("changes")
        gone = [
            [each.name, each.site, "removed", spelled(before[each.name]), ""]
            for each in since.network._problem.transmitters
            if each.name not in now
        ]
        title, sections = "Retunes", [Section(replace(view, rows=[*view.rows, *gone]))]
    elif audience == "sites":
        rows = [
            [each.site or each.name, each.name, spelled(own)]
            for each, own in zip(transmitters, plan._channels, strict=True)
        ]
        title, sections = (
            "Channels",
            [Section(View("sites", ["site", "transmitter", "channels"], rows), ("site",))],
        )
    else:
        title, sections = (
            "Interference",
            [Section(plan._view(name)) for name in ("interferers", "violations", "channel use")],
        )
    flat, owner = sections[0].view, "site" if audience == "sites" else None
    return Handout(
        title, sections, flat, replace(flat, rows=[]), (), owner, f"Draft. {plan.verdict}" * (not plan.valid)
    )
