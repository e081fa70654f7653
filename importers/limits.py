"""The most that input may hold. Each is well above real use; docs/limits.md lists them."""

from importers.errors import InputError, Place

FILE_MEGABYTES = 1024
UNPACKED_MEGABYTES = 2048
ROWS = 10_000_000
COLUMNS = 100_000
CELLS = 150_000_000

ENROLLMENTS = 20_000_000
EXAMS = 200_000
EXAMS_OF_A_STUDENT = 500
PAIRS_OF_EXAMS = 100_000_000
SITTINGS = 50
WINDOW_DAYS = 60
PERIODS = 1000
ROOMS = 50_000
EXAM_PERIODS = 30_000_000

VERTICES = 20_000_000
EDGES = 100_000_000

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
        raise InputError(place, f"it has {number:,} {what}.", f"Keep to {most:,}. {remedy}".strip())


def too_large(file: str, how: str, megabytes: int) -> InputError:
    return InputError(file, f"it is too large{how}.", f"Keep to {megabytes:,} MB.")
