"""File names from users' text."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Collection

_LONGEST = 50
"""The most characters kept of a name, which leaves room for its folder on Windows."""
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*| *)", re.IGNORECASE)
"""Names that Windows keeps for devices."""


def file_names(owners: Collection[str]) -> dict[str, str]:
    """A file name for each, valid on any system and distinct ignoring case. Altered ones end in a hash."""
    safe = {
        owner: re.sub(r"[^\w .,@()-]+|\.{2,}", "_", unicodedata.normalize("NFKC", owner))[:_LONGEST].strip(
            " .-"
        )
        for owner in owners
    }
    uses = Counter(name.casefold() for name in safe.values())

    def distinct(owner: str, name: str) -> str:
        if name == owner and uses[name.casefold()] == 1 and not _RESERVED.fullmatch(name):
            return name
        code = hashlib.sha256(owner.encode("utf-8", "replace")).hexdigest()[:10]
        return f"{name.replace('.', '_')}+{code}"

    return {owner: distinct(owner, name) for owner, name in safe.items()}
