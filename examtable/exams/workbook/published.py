"""The sheet that lists what was published, and when."""

from collections.abc import Sequence
from dataclasses import replace

from examtable.output.workbook.sheet import BODY, HEADER, Column, Sheet, Styled
from importers.term.published import HEADERS, PUBLISHED_SHEET, SavedIssue


def published_sheet(issues: Sequence[SavedIssue]) -> Sheet:
    columns = [Column(9, BODY), Column(18, BODY), Column(70, replace(BODY, wrap=True))]
    columns += [Column(9, BODY, hidden=True)] * 2
    sheet = Sheet(PUBLISHED_SHEET, columns, header_row=0)
    sheet.add(*(Styled(header, HEADER) for header in HEADERS), height=22)
    sheet.rows += (row for issue in issues for row in issue.rows())
    return sheet
