"""A network's workbook to fill in."""

from examtable.output.view import View
from examtable.output.workbook.about import about_sheet
from examtable.output.workbook.help import help_sheet
from examtable.output.workbook.xlsx import blank_book, workbook_bytes
from examtable.radio.values.views import NETWORK_HEADERS
from examtable.radio.workbook.inputs import PLAN_NOTES, network_input_sheet
from importers.frequencies.settings import Settings
from importers.grids import Cell

_EXAMPLES: dict[str, list[list[Cell]]] = {
    "transmitters": [
        ["Hill-1", 2, "Hill", 46.52, 7.31],
        ["Hill-2", 1, "Hill", 46.52, 7.31, "", "1..4"],
        ["Harbor", 2, "", 46.47, 7.38, "1..12; 15"],
        ["Mill", 1, "", 46.61, 7.52, "", "", "7", "yes"],
    ],
    "pairs": [["Hill-2", "Mill", 3], ["Harbor", "Mill", "", 0.4, 0.05]],
    "reuse": [[20, 1], [8, 2]],
}
_STEPS = (
    "1. Replace the example rows on the green sheets with your own. "
    "Say what keeps transmitters apart with pairs, "
    "with reuse distances, or with both: delete the examples from any sheet that you do not use.",
    "2. Save the workbook, and run: examtable frequencies THIS-FILE.xlsx -o plan.xlsx",
    "3. Open plan.xlsx, or run: examtable review plan.xlsx",
)
_HELP = (
    ("transmitters", "transmitter, demand", "Its name, and how many channels it needs. A blank demand is 1."),
    ("", "site", "Transmitters on one site keep the site separation."),
    ("", "latitude, longitude", "In degrees. They are needed for reuse distances and for the map."),
    ("", "allowed, blocked", "Channels, as in 1..12; 15. Left blank, it may use the whole band."),
    ("", "current, locked", "The channels that it is on now; yes if it must stay on them."),
    (
        "pairs",
        "a, b, separation",
        "Two transmitters. 1 asks for different channels, 2 for a free one between.",
    ),
    (
        "",
        "co_channel, adjacent_channel",
        "The interference if they share a channel, or are on channels next to each other.",
    ),
    ("", "duplex", "Their channels are exactly so far apart."),
    (
        "",
        "weight",
        "Blank makes the separation or duplex distance hard. A number is the cost of breaking it.",
    ),
    ("reuse", "distance, separation", "Transmitters closer than so many km keep this separation."),
    (
        "settings",
        "objective",
        "span for the lowest largest channel, order for the fewest channels, or interference.",
    ),
    ("", "channels, blocked", "The band, as in 1..40, and channels that nobody may use. Blank is from 1 up."),
    ("", "own separation, site separation", "Between the channels of one transmitter, and of one site."),
    ("", "one channel", "yes gives each transmitter one channel, whatever its demand."),
)


def plan_template() -> bytes:
    views = [
        View(name, headers, [[*row, *[""] * (len(headers) - len(row))] for row in _EXAMPLES[name]])
        for name, headers in NETWORK_HEADERS.items()
    ]
    views.append(View("settings", ["setting", "value"], Settings(own_separation=3, site_separation=2).rows()))
    return workbook_bytes(
        [help_sheet(_STEPS, _HELP), *map(network_input_sheet, views), about_sheet(PLAN_NOTES)], blank_book()
    )
