"""Whom an export of a plan can be for. The command line's help needs this, so it imports nothing."""

PLAN_AUDIENCES = {
    "sites": "each site's transmitters and their channels",
    "interference": "the worst interferers, violations and channel use",
    "changes": "the retunes since an earlier workbook",
    "spectrum": "a picture of who is on which channel",
    "map": "a picture of the sites and their conflicts",
}
