"""Writes sheets into a workbook. openpyxl lays them out, and their rows are spliced in afterwards."""

import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from io import BytesIO
from itertools import islice

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.styleable import StyleableObject
from openpyxl.styles.stylesheet import write_stylesheet
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange, MultiCellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.xml.functions import tostring

from examtable.output.workbook.cells import rows_xml
from examtable.output.workbook.sheet import GREEN, NAVY, Sheet, Style
from importers.saved_workbook import OWN_DATE, continuation_name

MOST_ROWS = 1_048_576
"""The most rows that Excel allows in a sheet."""
_BARE_SPACE = re.compile(rb"<t>(?=\s+</t>)")
_STYLES = "xl/styles.xml"
_PORTRAIT_WIDTH = 105
"""A sheet that is wider than so many characters prints in landscape."""
_RULE = Side("thin", color="D0D7E1")
_GAP = Side("medium", color="FFFFFF")
_BORDERS = {
    "none": Border(),
    "below": Border(bottom=_RULE),
    "upper half": Border(left=_GAP, right=_GAP, top=_GAP),
    "lower half": Border(left=_GAP, right=_GAP, bottom=_GAP),
}


def blank_book() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "examtable"
    return book


def workbook_bytes(sheets: Sequence[Sheet], book: Workbook) -> bytes:
    """The sheets, and after them those that the book already has, renamed if their names are taken."""
    sheets = [part for sheet in sheets for part in _within_row_limit(sheet)]
    names = {sheet.name for sheet in sheets}
    for kept in [*book.worksheets, *book.chartsheets]:
        if kept.title.casefold() in names:
            old, kept.title = kept.title, f"{kept.title[:18]} (original)"
            _follow_renaming(book, old, kept.title)
        for view in kept.views.sheetView if isinstance(kept, Worksheet) else ():
            view.tabSelected = False
    pages = [book.create_sheet(sheet.name, at) for at, sheet in enumerate(sheets)]
    book.active = 0

    @cache
    def style_id(style: Style) -> int:
        cell = Cell(pages[0], 1, 1)
        _apply(style, cell)
        return cell.style_id

    for sheet, page in zip(sheets, pages, strict=True):
        _lay_out(sheet, page)
    shell, whole = BytesIO(), BytesIO()
    book.save(shell)
    ours = {page.path[1:]: sheet for sheet, page in zip(sheets, pages, strict=True)}
    with (
        zipfile.ZipFile(shell) as source,
        zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as target,
    ):
        for name in (name for name in source.namelist() if name != _STYLES):
            with target.open(name, "w") as part:
                content = source.read(name)
                if name.endswith(".xml"):
                    # openpyxl leaves this out for rich text that is only spaces, which Excel refuses.
                    content = _BARE_SPACE.sub(b'<t xml:space="preserve">', content)
                part.writelines(
                    _spliced(content.decode(), ours[name], style_id) if name in ours else [content]
                )
        styles = tostring(write_stylesheet(book))  # The rows have added to them.
        target.writestr(zipfile.ZipInfo(_STYLES, OWN_DATE), styles, zipfile.ZIP_DEFLATED)
    return whole.getvalue()


def _follow_renaming(book: Workbook, old: str, new: str) -> None:
    """Point the user's formulas at their renamed sheet. openpyxl does not, and they would read ours."""
    reference = re.compile(
        rf"""("[^"]*")|(?<![\w.'\]])(?:{re.escape(old)}|'{re.escape(old)}')!""", re.IGNORECASE
    )

    def renamed(formula: str) -> str:
        return reference.sub(lambda match: match[1] or f"'{new}'!", formula)

    for sheet in book.worksheets:
        stored = sheet._cells.values()  # noqa: SLF001 - `iter_rows` would create every empty cell.
        for cell in (cell for cell in stored if cell.data_type == "f"):
            if isinstance(cell.value, str):
                cell.value = renamed(cell.value)
            elif isinstance(cell.value, ArrayFormula) and cell.value.text:
                cell.value.text = renamed(cell.value.text)
    for names in (book.defined_names, *(sheet.defined_names for sheet in book.worksheets)):
        for name in names.values():
            name.value = renamed(name.value or "")


def _within_row_limit(sheet: Sheet) -> Iterator[Sheet]:
    yield replace(sheet, rows=sheet.rows[:MOST_ROWS])
    for part, first in enumerate(range(MOST_ROWS, len(sheet.rows), MOST_ROWS - 1), 2):
        rows = [sheet.rows[0], *sheet.rows[first : first + MOST_ROWS - 1]]
        yield replace(sheet, name=continuation_name(sheet.name, part), rows=rows)


def _extent(sheet: Sheet) -> str:
    return f"A1:{get_column_letter(len(sheet.columns))}{max(1, len(sheet.rows))}"


def _spliced(shell: str, sheet: Sheet, style_id: Callable[[Style], int]) -> Iterator[bytes]:
    """The sheet's XML with its rows put in, in pieces, since a long sheet is hundreds of megabytes."""
    head, tail = re.split(r"<sheetData\s*/>|<sheetData>.*</sheetData>", shell, flags=re.DOTALL)
    yield (re.sub(r'(?<=<dimension ref=")[^"]*', _extent(sheet), head) + "<sheetData>").encode()
    rows = rows_xml(sheet, style_id)
    while chunk := "".join(islice(rows, 2000)):
        yield chunk.encode()
    # Ids are digits kept as text on purpose, so Excel is told not to flag them.
    quiet = f'<ignoredErrors><ignoredError sqref="{_extent(sheet)}" numberStoredAsText="1"/></ignoredErrors>'
    yield ("</sheetData>" + re.sub("(?=<drawing |</worksheet>)", quiet, tail, count=1)).encode()


def _apply(style: Style, target: StyleableObject) -> None:
    target.font = Font("Calibri", style.size, bold=style.bold, color=style.color)
    target.alignment = Alignment(style.align, style.vertical, wrap_text=style.wrap)
    target.border = _BORDERS[style.border]
    target.number_format = style.number_format or "General"
    if style.fill:
        target.fill = PatternFill("solid", style.fill)


def _lay_out(sheet: Sheet, page: Worksheet) -> None:
    page.sheet_state = "hidden" if sheet.hidden else "visible"
    for at, column in enumerate(sheet.columns, 1):
        letter = get_column_letter(at)
        dimension = page.column_dimensions[letter]
        dimension.width, dimension.hidden = column.width, column.hidden
        if sheet.is_input:
            _apply(replace(column.style, border="none"), dimension)
        if column.choices:
            listed = column.choices if isinstance(column.choices, str) else f'"{",".join(column.choices)}"'
            choices = DataValidation("list", formula1=listed, allow_blank=True)
            choices.add(f"{letter}2:{letter}{MOST_ROWS}")
            page.add_data_validation(choices)
    # `merge_cells` would take time that grows with the square of their number.
    last = len(sheet.columns)
    merged = (CellRange(None, 1, row + 1, last, row + 1) for row in sheet.merged_rows if last > 1)
    page.merged_cells = MultiCellRange(set(merged))
    page.row_breaks.brk = [Break(row) for row in sheet.page_breaks]
    if sheet.picture:
        image = Image(BytesIO(sheet.picture))
        image.width, image.height = image.width // 2, image.height // 2
        page.add_image(image, f"A{len(sheet.rows) + 1}")
    header = 0 if sheet.is_table else sheet.header_row
    if header is not None:
        page.freeze_panes = f"A{header + 2}"
        page.print_title_rows = f"{header + 1}:{header + 1}"
    if sheet.is_table:
        page.auto_filter.ref = _extent(sheet)
    page.sheet_view.showGridLines = sheet.is_input
    page.sheet_properties.tabColor = GREEN if sheet.is_input else NAVY
    _set_up_printing(sheet, page)


def _set_up_printing(sheet: Sheet, page: Worksheet) -> None:
    wide = sum(column.width for column in sheet.columns if not column.hidden) > _PORTRAIT_WIDTH
    page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    page.page_setup.orientation = "landscape" if wide and not sheet.portrait else "portrait"
    page.page_setup.fitToWidth, page.page_setup.fitToHeight = 1, int(bool(sheet.picture))
    page.page_margins = PageMargins(left=0.5, right=0.5, top=0.6, bottom=0.75, footer=0.35)
    if page.oddHeader is not None and sheet.printed_title:
        page.page_margins.top, page.page_margins.header = 0.75, 0.35
        # In a header, & begins a code.
        page.oddHeader.left.text = "".join(filter(str.isprintable, sheet.printed_title[:100])).replace(
            "&", "&&"
        )
    if page.oddFooter is not None:
        page.oddFooter.left.text, page.oddFooter.right.text = "&A", "Page &P of &N"
