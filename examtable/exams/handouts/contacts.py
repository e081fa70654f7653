"""People's names and e-mail addresses."""

from collections.abc import Callable
from typing import NamedTuple

from importers.tables.schema import squeeze
from importers.tables.table import Table
from importers.tables.values import key, text


class Contact(NamedTuple):
    name: str
    email: str


def contacts(table: Table | None, owner: str) -> Callable[[str], Contact]:
    """Looks people up by the table's `owner` column.

    An address is in any column whose header says mail, or else is the person's id, if that is one.
    """
    columns = [name for name in (table.columns if table else ()) if "mail" in squeeze(name)]
    rows = {key(text(row.get(owner, ""))).lstrip("0"): row for row in table or ()}
    exact = {key(text(row.get(owner, ""))): row for row in table or ()}

    def contact(person: str) -> Contact:
        row = exact.get(key(person)) or rows.get(key(person).lstrip("0"))
        cells = [text(row.get(name, "")) for name in columns] if row else []
        email = next((cell for cell in (*cells, person) if "@" in cell), "")
        return Contact(text(row.get("name", "")) if row else "", email)

    return contact
