"""File names from users' text."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Collection

_LONGEST = 50
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*| *)", re.IGNORECASE)


def file_names(owners: Collection[str]) -> dict[str, str]:
    """Safe on any system, and distinct in any case. A name that had to change ends in a code."""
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
