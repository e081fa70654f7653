"""Writes the files that a radio planner hands out."""

from os import PathLike

from examtable.common.facade import inside
from examtable.output import files
from examtable.output.handouts.destination import Destination, Exported, writer
from examtable.radio.audiences import PLAN_AUDIENCES
from examtable.radio.handouts.page import plan_page
from examtable.radio.handouts.tables import plan_handout
from examtable.radio.pictures import PICTURES
from examtable.radio.public import Plan
from examtable.radio.values.scored import ScoredPlan
from importers.errors import InputError, did_you_mean, quoted
from solvers.common.progress import Listener, ignore

_TABLE_FORMATS = (".xlsx", ".csv", ".html")
"""The formats of a table. The first is the default for a folder."""
_PICTURE_FORMATS = (".png", ".svg", ".html")
"""The formats of a picture, likewise."""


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
    scored, earlier = inside(plan), inside(since) if since else None
    handout, write = plan_handout(scored, audience, earlier), writer(target.suffix)
    if audience in PICTURES:
        content = _picture(scored, audience, target.suffix)
        write = lambda _: content  # noqa: E731
    inputs = [*scored.network.files, *(earlier.network.files if earlier else ())]
    return target.write(
        handout, audience, write, inputs, [plan.verdict] * (not plan.valid), progress or ignore
    )


def _picture(plan: ScoredPlan, name: str, suffix: str) -> bytes:
    if (drawing := PICTURES[name](plan)) is None:
        raise InputError("--for map", "no transmitter has coordinates.", "Give latitudes and longitudes.")
    if suffix == ".html":
        return plan_page(plan, (name,))
    return drawing.png() if suffix == ".png" else drawing.svg().encode("utf-8", "replace")
