"""The tuning of the searches for a plan. A value's reason says what a larger or a smaller one would trade.

Kernels read these as constants, when they are compiled. A pass is as many steps as there are units.
"""

from typing import NamedTuple

from solvers.common.budget import Effort

EPOCH = Effort(0.2, 300_000)
"""Between meetings of the workers: short enough for live progress, and long beside a meeting."""


class RepairParams(NamedTuple):
    """The tabu search for a valid plan."""

    least_tenure: int = 2
    """Steps until a unit may return to the option that it left: the fewest that stop it doing so at once."""
    tenure_range: int = 30
    """A random number below this is added, since a fixed tenure allows cycles of that length."""
    passes_per_random_move: int = 16
    """Weights alone can go round in circles. A random move is rare, as it undoes some of their work."""
    sideways_one_in: int = 8
    """One in so many moves that gain nothing is made. If all were, weights would never rise on a plateau."""
    rises_per_fade: int = 60
    """Rises in weight, for each unit, between fadings: long enough for the hardest links to stand out."""
    fade_divisor: int = 4
    """A fading takes one part in so many from each weight, so what was learned outlasts several."""


class OrderingParams(NamedTuple):
    """The search over the order in which carriers take channels."""

    margin: int = 5
    """Carriers within so many channels of the highest count toward the cost. With the highest alone, nearly
    all orders would tie."""
    temperature: float = 1.7
    """In channels of that cost: a step that lifts a carrier or two by one channel is often accepted."""
    random_move_scale: int = 25_000
    """Divided by the carriers, the percentage of steps that move any carrier, and not a high one. The more
    carriers there are, the less often a random one matters."""
    least_random_percent: int = 10
    """Some such steps remain, so that every order can be reached."""
    most_random_percent: int = 50
    """At least half of the steps go to the carriers that set the span."""


class ReductionParams(NamedTuple):
    """The search for the fewest distinct channels."""

    passes: int = 15
    """Of repair with one set of channels. Few: if the set is wrong, the time is better spent on another."""
    tenure: int = 3
    """The most attempts before a channel that opened or closed may change again. Few channels are open, and
    a long tenure would hold them all."""
    noise: float = 0.3
    """The sigma of a lognormal factor on each channel's score: it reorders close ones, not distant ones."""
    weighted_share: float = 0.5
    """The share of attempts that favor units whose links have gained weight. Either guide can mislead."""
    exchange_share: float = 0.1
    """The share of successes after which a channel opens too. Small, as two must then close."""
    least_regret: float = 0.01
    """Added for each unit on a channel. Far below any weight, it only breaks ties toward emptier channels."""
    least_gain: float = 1e-3
    """Shared among the closed options, for the same purpose: one can open even if none gains."""


class AnnealParams(NamedTuple):
    """Annealing for the least interference."""

    heavy_quantile: float = 0.98
    """Of the costs: the one that sets the highest temperature. Not the largest, which may be an outlier."""
    light_quantile: float = 0.1
    """The one that sets the lowest temperature. Lighter costs add little to the total."""
    temperature_per_cost: float = 0.3
    """Each temperature, as a share of its cost. A rise of that cost is then accepted once in 28 times."""
    least_range: int = 10
    """The least ratio of the two temperatures, so that a network of equal costs is cooled too."""
    coldest_share: float = 1e-9
    """The lowest temperature is at least this share of the highest, lest tiny costs stretch the sweep."""
    trial_steps: int = 24
    """Temperatures in the trial sweep: enough to draw a curve, with time to settle at each."""
    steps: int = 600
    """Temperatures in the main sweep, at which cooling is as good as continuous."""
    steps_per_epoch: int = 20
    """A short budget skips temperatures, to keep about so many in an epoch: each costs a call from Python."""
    longest_stride: int = 20
    """But it keeps at least one in so many, which is still more than the trial has."""
    dense_share: float = 0.9
    """The budget's share for the main sweep in a dense network. Regions only polish its result."""
    sparse_share: float = 0.15
    """The same in a sparse network, where the sweep only gives evolution a plan to beat."""
    evolution_share: float = 0.9
    """Of what is then left. Again regions only polish."""

    hard_price: int = 4
    """Of a broken hard link of weight 1, in temperatures: seldom accepted, but a way between valid plans."""
    least_heat: float = 0.05
    """For that price, this share of the highest temperature is added, or a cold search would break links
    for trifles."""
    heaviest_weight: int = 1000
    """Caps a link's weight, so that sums of weights stay far below `CLOSED`."""
    passes_per_fade: int = 1000
    """Between fadings of one link's weight. Weights rise once a pass, so a few breaks outweigh a fading."""
    fade_divisor: int = 8
    """A fading takes one part in so many from the weight, so what was learned outlasts several."""

    largest_region: int = 50
    """In units: enough to rearrange a neighborhood, and few enough to match its best arrangement often."""
    smallest_region_share: float = 0.15
    """Sizes are drawn log-uniformly down to this share of the largest, as no one size suits all networks."""
    draws_per_region_unit: int = 10
    """Neighbors drawn to grow a region. Many are in it already, and a small component can never fill it."""
    region_passes: int = 100
    """Passes over a region while it cools: a short sweep, so that many regions get a turn."""
    region_start_range: float = 0.7
    """A region starts within this hot share of the range of temperatures. Colder, it would hardly change."""


class EvolutionParams(NamedTuple):
    """The population of plans for a sparse network, and their fusion."""

    most_units: int = 1500
    """Fusion has a table for every two units, so its time and memory grow with their square."""
    most_neighbors: int = 40
    """The mean links of a carrier. Among more, few units can be fused within `fusion_width`."""
    first_size: int = 30
    """Plans in the first population: few, so that it settles even in a short run."""
    growth: int = 2
    """Each population is so many times the last. By doubling, all the earlier ones cost about one more."""
    largest_size: int = 300
    """A larger population would seldom settle within the budget."""
    first_passes: int = 8
    """Of annealing, for a new member. It needs only good parts, which fusion then collects."""
    child_passes: int = 2
    """Of cold annealing, for a child: a descent where the parents' parts meet."""
    patience: int = 6
    """Generations with no gain, after which a population has settled. Each plan has had several mates."""
    fusion_width: int = 9
    """The most units that one table of the elimination depends on. Each more doubles its size and time."""
    fusion_hard_price: int = 20
    """Of a broken hard link, in heaviest costs, so that a child seldom buys a lower cost with one."""


REPAIR = RepairParams()
ORDERING = OrderingParams()
REDUCTION = ReductionParams()
ANNEAL = AnnealParams()
EVOLUTION = EvolutionParams()
