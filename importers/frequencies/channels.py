"""Channels and separations, as people type them."""

import re
from collections.abc import Iterable
from datetime import date
from functools import lru_cache
from itertools import groupby

from importers import limits
from importers.grids import Cell
from importers.tables.values import BadValue, text, whole_number


def channel_list(cell: Cell) -> str:
    """The text of a list that `channels_in` can read."""
    if isinstance(cell, date):
        raise BadValue("is a date: the spreadsheet took a range of channels for one.", "Write it as 1..12.")
    typed = text(cell)
    channels_in(typed := str(whole_number(typed)) if re.fullmatch(r"[\d.]+[eE]\+?\d+", typed) else typed)
    return typed


@lru_cache(maxsize=1024)
def channels_in(typed: str) -> tuple[int, ...]:
    """A list such as "1; 3; 5..8", in the order given."""
    channels: list[int] = []
    ranges = re.sub(r" ?(\.\.+|-|\N{EN DASH}|\bto\b) ?", "~", " ".join(typed.split()))
    for part in filter(None, re.split(r"[ ,;/|]+", ranges)):
        match = re.fullmatch(r"\+?([0-9]{1,9})(?:\.0+)?(?:~([0-9]{1,9}))?", part)
        if not match or int(match[1]) > int(match[2] or match[1]):
            raise BadValue("is not a list of channels.", "Give whole numbers, as in 3; 7; 10..20.")
        first, last = int(match[1]), int(match[2] or match[1])
        if last > limits.HIGHEST_CHANNEL:
            raise BadValue("has too high a channel.", f"Number them up to {limits.HIGHEST_CHANNEL:,}.")
        if len(channels) + last - first >= limits.CHANNELS:
            raise BadValue("has too many channels.", f"Keep to {limits.CHANNELS:,}.")
        channels += range(first, last + 1)
    if not channels:
        raise BadValue("names no channel.", "Give whole numbers, as in 3; 7; 10..20.")
    return tuple(channels)


@lru_cache(maxsize=1024)
def channel_set(typed: str) -> frozenset[int]:
    return frozenset(channels_in(typed) if typed else ())


def spelled(channels: Iterable[int]) -> str:
    """Channels as text that `channels_in` reads, such as "1; 3; 5..8". The order is kept."""
    parts = []
    for _, group in groupby(enumerate(channels), lambda numbered: numbered[1] - numbered[0]):
        run = [str(channel) for _, channel in group]
        parts += [f"{run[0]}..{run[-1]}"] if len(run) > 2 else run
    return "; ".join(parts)


def distance(cell: Cell) -> int:
    """A distance between two channels."""
    if (channels := whole_number(cell)) > limits.HIGHEST_CHANNEL:
        raise BadValue("is wider than any band.", f"Keep to {limits.HIGHEST_CHANNEL:,} channels.")
    return channels


def separation(cell: Cell) -> Cell:
    """One distance, or four where control and traffic carriers differ."""
    parts = re.split(r"[\s;]+", text(cell))
    return " ".join(str(distance(part)) for part in parts) if len(parts) == 4 else distance(cell)


@lru_cache(maxsize=1024)
def gaps_in(cell: str | int) -> tuple[int, int, int, int]:
    """A separation as four distances, one for each pairing of control and traffic carriers."""
    a, b, c, d = map(int, (str(cell).split() * 4)[:4])
    return a, b, c, d
