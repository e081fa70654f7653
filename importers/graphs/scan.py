"""Reads lines of text, and takes runs of lines that hold just two numbers in bulk."""

import re
from collections.abc import Iterator

import numpy as np

from solvers.common.arrays import Array

_NUMBER = rb"(?:0|[1-9]\d{0,8}+)"
_LINE = re.compile(rb"([^\r\n]*+)(?:\r\n?|\n|\Z)")
_SPACES = bytes.maketrans(b"e,", b"  ")


def scan(content: bytes, prefix: bytes = b"") -> Iterator[tuple[int, Array | str]]:
    """A line's number with its text, or with the pairs on the run of lines that it begins."""
    run = re.compile(rb"(?:%s%s[ \t,]++%s[ \t]*+(?:\r?\n|\Z)){1,100000}+" % (prefix, _NUMBER, _NUMBER))
    position, number = 0, 1
    while position < len(content):
        if match := run.match(content, position):
            pairs = np.array(match[0].translate(_SPACES).split(), "S9").astype(np.int32).reshape(-1, 2)
            yield number, pairs
            position, number = match.end(), number + len(pairs)
        elif match := _LINE.match(content, position):
            if line := match[1].decode("utf-8", "replace").strip(" \t\0\x1a"):
                yield number, line
            position, number = match.end(), number + 1
