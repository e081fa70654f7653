"""How an .xlsx file names things: the part of its archive that holds each sheet, and columns' letters."""

import posixpath
import zipfile

from defusedxml import ElementTree


def sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The file in the archive that holds each sheet."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    return {
        sheet.attrib["name"]: targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        for sheet in sheets
    }


def column_number(letters: str) -> int:
    """The number, from 0, of a column such as A or BC."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
