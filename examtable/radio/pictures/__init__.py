"""Pictures of a frequency plan, for sheets, pages and files."""

from collections.abc import Callable

from examtable.output.drawing import Drawing
from examtable.radio.pictures.site_map import site_map
from examtable.radio.pictures.spectrum import spectrum
from examtable.radio.values.scored import ScoredPlan

PICTURES: dict[str, Callable[[ScoredPlan], Drawing | None]] = {"spectrum": spectrum, "map": site_map}
