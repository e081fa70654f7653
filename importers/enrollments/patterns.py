"""What a value looks like: a student's id, an exam's code, a mark, or a list of several."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from importers.vocabulary import plain

_LETTER = r"[^\W\d_]"
CODE = re.compile(rf"(?<![\w-]){_LETTER}{{2,8}}[ .-]?\d{{2,5}}{_LETTER}{{0,2}}\d?(?!\w)")
"""A course code within other text."""
_NO_CODE = re.compile(
    r"(?i)(fall|spring|summer|winter|autumn|term|year|exams?|page|room|total|list|on|of)[ .-]?\d+"
)
SECTIONED = re.compile(
    rf"({_LETTER}{{2,8}}[ .-]?\d{{2,5}}{_LETTER}?)\s*[-_./: ]\s*(?:[A-Za-z]{{0,7}} ?\d{{1,3}}|[A-Za-z])"
)
"""A code, and after it what may be a section."""
ERROR = re.compile(r"#(N/A|NV|REF!|BEZUG!|VALUE!|WERT!|NAME\?|DIV/0!|NUM!|NULL!|SPILL!|ERROR!)")
_SPACED_CODE = re.compile(rf"(?<!\S)({_LETTER}{{2,5}}) (\d{{2,4}}{_LETTER}?)(?!\S)")
NOTHING = {"-", "--", "none", "nil", "n/a", "na", "nan", "null"}
_YES = {
    "1", "x", "y", "yes", "true", "t", "ja", "oui", "si", "*", "\u2713", "\u2714", "\u221a", "\u25cb",
    "\u25cf", "\u662f",
}  # fmt: skip
_NO = {"0", "n", "no", "false", "f", "nein", "non", "-", "\u5426"}
# The first that matches gives the chance that such a value is a student and not an exam.
_STUDENT_LIKELIHOODS = [
    (re.compile(pattern, re.IGNORECASE), chance)
    for pattern, chance in (
        (r"\S+@\S+\.\S+", 0.95),
        (r"(s|st|stu|std|stud|student|sid|id|u|user|cand)[ _-]?\d+", 0.9),
        (r"(e|ex|exam|c|course|m|mod|module|paper)[ _-]?\d{1,4}", 0.15),
        (r"\d{5,}", 0.85),
        (r"\d{1,4}", 0.5),
        (rf"{_LETTER}{{1,2}}[ /-]?\d{{5,}}{_LETTER}?|{_LETTER}{{3,4}}[/-]?\d{{6,}}", 0.8),
        (rf"{_LETTER}{{2,8}}[ ._-]?\d{{2,5}}(\D.*)?", 0.1),
        (r"\d[\w/.-]{5,}|\w+/\w+/\w+", 0.7),
        (r"\S*\d\S*", 0.3),
        (r"\D+[ ,]\D+", 0.5),
    )
]


@lru_cache(maxsize=1 << 16)
def student_likelihood(value: str) -> float:
    """From 0 to 1, how likely a value of this form is to be a student's id rather than an exam's code."""
    return next((chance for pattern, chance in _STUDENT_LIKELIHOODS if pattern.fullmatch(value[:100])), 0.35)


def mean_student_likelihood(values: Iterable[str]) -> float:
    some = list(islice(dict.fromkeys(values), 200))
    return sum(map(student_likelihood, some)) / len(some) if some else 0.5


def has_digit(value: str) -> bool:
    return any(map(str.isdigit, value))


def mark(value: str) -> bool | None:
    """Whether a cell of a matrix says yes; None if it is no mark."""
    word = plain(value)
    return True if word in _YES else False if word in _NO or not word else None


def shape(value: str) -> str:
    """The value with each letter as A and each digit as 9: MATH101 is AAAA999."""
    return re.sub(r"\d", "9", re.sub(_LETTER, "A", value[:40]))


def tokens(text: str) -> list[str]:
    """The words between spaces. A code such as "MATH 101" is one."""
    return [
        word.replace("\0", " ")
        for word in _SPACED_CODE.sub("\\1\0\\2", " ".join(text.split())).split(" ")
        if word
    ]


@lru_cache(maxsize=1 << 16)
def split_list(cell: str, wordy: bool = False) -> tuple[str, ...]:
    """The ids or codes in a cell. Titles and names hold commas too, so they are split only if `wordy`."""
    if cell.isalnum():
        return (cell,)
    bracketed = cell[:1] + cell[-1:] in ("[]", "{}")
    inner = cell[1:-1] if bracketed else cell
    strong = [
        piece for piece in (each.strip(" \t'\"") for each in re.split(r"[;|\r\n\uff1b]", inner)) if piece
    ]
    pieces = [
        piece
        for each in strong
        for part in re.split("[,\u3001\uff0c]", each)
        if (piece := part.strip(" '\""))
    ]
    words = [word for piece in pieces for word in tokens(piece) if word not in ("and", "&", "+")]
    if (
        words
        and all(map(has_digit, words))
        and all(abs(student_likelihood(w) - student_likelihood(words[0])) < 0.25 for w in words)
    ):
        return tuple(words)
    if bracketed or (wordy and len(strong) == 1) or all(CODE.match(piece) for piece in pieces):
        return tuple(pieces)
    return tuple(strong) if wordy or all(map(has_digit, strong)) else (cell,)


def codes_in(text: str) -> list[str]:
    """The course codes within a heading or a name."""
    return [code for code in CODE.findall(text.replace("_", " ")) if not _NO_CODE.fullmatch(code)]
