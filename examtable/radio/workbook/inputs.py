"""The sheets of a network that users fill in, and the notes that explain them."""

from examtable.output.view import View
from examtable.output.workbook.inputs import input_sheet
from examtable.output.workbook.sheet import Sheet

PLAN_NOTES = (
    "Sheets with green tabs are the input. Change them, "
    "and run “examtable frequencies” on this workbook again. "
    "Add --from with its name to retune as few transmitters as possible.",
    "To retune by hand, type another channel in the plan sheet, and run “examtable check” on this workbook.",
    "The other sheets with blue tabs are reports, and every save writes them anew. Your own sheets are kept, "
    "and so are the values in columns that you add to the input or the plan.",
)


def network_input_sheet(view: View) -> Sheet:
    return input_sheet(view, {("transmitters", "locked"): ["yes"]})
