"""Bytes to text. A guess is unreliable on a file that is nearly all ASCII, so it is the last resort."""

import codecs
import re
from typing import NamedTuple

from importers.errors import InputError, quoted
from importers.vocabulary import Role, meaning

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
# Each with what a run of its letters looks like. Of two that fit equally, the earlier is taken.
_LEGACY = {
    "Windows-1251": "[\u0410-\u042f\u0401]?[\u0430-\u044f\u0451]+|[\u0410-\u042f]+",
    "GB2312": "[\u4e00-\u9fff\u3000-\u303f\uff00-\uff5e]+",
    "CP949": "[\uac00-\ud7a3]+",
    "CP932": "[\u3040-\u30ff\u4e00-\u9fff]+",
    "GB18030": "[\u4e00-\u9fff\u3000-\u303f\uff00-\uff5e]+",
    "Big5": "[\u4e00-\u9fff]+",
    "Windows-1256": "[\u0621-\u064a]+",
    "Windows-1254": "(?!)",
    "Windows-1250": "(?!)",
}
_WESTERN = "Windows-1252"
_NOT_ASCII = re.compile("[^\0-\x7f]+")


class Decoded(NamedTuple):
    text: str
    encoding: str
    guessed: bool = False


def decode(content: bytes, file: str, encoding: str | None = None) -> Decoded:
    """By the encoding given, a byte-order mark, strict UTF-8, a header that makes sense, or else a guess."""
    if encoding:
        if (text := _try_decoding(content, encoding)) is None:
            raise InputError(
                file, f"it is not text in the encoding {quoted(encoding)}.", "Name another, or none."
            )
        return Decoded(text, encoding)
    head = content[:2000]
    certain = [name for mark, name in _MARKS if content.startswith(mark)]
    if not certain and head.count(0) > len(head) / 4:
        certain = ["UTF-16-LE" if head[1::2].count(0) > head[::2].count(0) else "UTF-16-BE"]
    name = (certain or ["UTF-8"])[0]
    if (text := _try_decoding(content, name)) is not None:
        return Decoded(text, name)
    if certain or b"\0" in content.rstrip(b"\0"):
        raise InputError(
            file, "this is neither a workbook nor readable text.", 'Save it as .xlsx or "CSV UTF-8".'
        )
    return _legacy(content)


def as_narrow_bytes(content: bytes, file: str) -> bytes:
    """UTF-16 and UTF-32 become UTF-8, for the readers that match bytes. Anything else stays as it is."""
    return decode(content, file).text.encode() if b"\0" in content[:4] else content


def _try_decoding(content: bytes, encoding: str) -> str | None:
    try:
        text = content.decode(encoding).rstrip("\x1a\0")
    except UnicodeError:
        return None
    except LookupError:
        remedy = "Usual ones are utf-8, cp1252, cp1251, gbk, big5, cp932 and cp949."
        raise InputError("--encoding", f"{quoted(encoding)} is not an encoding.", remedy) from None
    return None if "\0" in text else text.replace("\ufeff", "")


def _legacy(content: bytes) -> Decoded:
    """Decodes text that is not UTF-8, by the encoding that gives known headers or else likely words."""
    texts = {
        name: text for name in (_WESTERN, *_LEGACY) if (text := _try_decoding(content, name)) is not None
    }
    headers = {name: _known_headers(text) for name, text in texts.items()}
    if any(headers.values()):
        best = max(headers, key=headers.__getitem__)
        return Decoded(texts[best], best)
    escaped = content.decode("utf-8", "surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", escaped))
    if len(re.findall("[\xa0-\u024f\u0370-\u06ff\u3000-\ud7a3]", escaped)) > 2 * strays:
        repaired = re.sub("[\udc80-\udcff]", lambda byte: _western(bytes([ord(byte[0]) - 0xDC00])), escaped)
        return Decoded(repaired.replace("\ufeff", ""), "UTF-8 with stray bytes", guessed=True)
    runs = re.findall(rb"[\x80-\xff]+", content[:200_000])
    if sum(len(run) for run in runs if len(run) > 2) < sum(map(len, runs)) / 2 and _WESTERN in texts:
        return Decoded(texts[_WESTERN], _WESTERN, guessed=True)  # Accents stand among plain letters.
    fits = {name: _share_of_words(text, _LEGACY[name]) for name, text in texts.items() if name != _WESTERN}
    if max(fits.values(), default=0) < 0.5:
        return Decoded(_western(content), _WESTERN, guessed=True)
    best = max(fits, key=fits.__getitem__)
    return Decoded(texts[best], best, guessed=True)


def _western(content: bytes) -> str:
    """Decodes as Windows-1252. Every byte becomes a letter of its own, so ids that differ stay different."""
    return "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in content).rstrip("\x1a\0")


def _known_headers(text: str) -> int:
    """How many cells near the top are known headers. Only a word with a letter outside ASCII counts."""
    cells = (cell for cell in re.split(r"[,;\t|\r\n]", text[:1500]) if not cell.isascii())
    roles = ((meaning(cell).role, meaning(_NOT_ASCII.sub("?", cell)).role) for cell in cells)
    return sum(role not in (Role.UNKNOWN, without) for role, without in roles)


def _share_of_words(text: str, word: str) -> float:
    runs = _NOT_ASCII.findall(text[:200_000])
    return sum(len(run) for run in runs if re.fullmatch(word, run)) / max(1, sum(map(len, runs)))
