"""The most that input may hold. Each is well above real use; docs/limits.md lists them."""

from importers.errors import InputError, Place

TRANSMITTERS = 200_000
DEMAND = 2_000
CARRIERS = 500_000
CHANNELS = 50_000
HIGHEST_CHANNEL = 1_000_000
PAIRS = 2_000_000
CARRIER_PAIRS = 5_000_000
CARRIER_CHANNELS = 30_000_000


def within(number: int, most: int, what: str, place: Place | str, remedy: str = "") -> None:
    if number > most:
        raise InputError(place, f"it has {number:,} {what}.", f"The limit is {most:,}. {remedy}".strip())
