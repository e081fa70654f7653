"""The tuning of the timetable searches. A value's reason says what a larger or a smaller one would trade.

Kernels read `MOVES` as a constant, when they are compiled.
"""

from typing import NamedTuple

from solvers.common.budget import Effort


class MoveParams(NamedTuple):
    """How moves are drawn, in every search."""

    room_moves: float = 0.05
    """The share of iterations that only change rooms. Small, as every move in time chooses rooms too."""
    period_swaps: float = 0.002
    """The share of iterations that swap two whole periods. Tiny, as each prices every unit of both."""
    repacks: float = 0.2
    """Divided by the units in a period, the chance that a room move seats them all anew. So repacking takes
    the same share of the time in a period of any size."""
    split_one_in: int = 4
    """One in so many room moves of one part may begin with a room that is too small. Splits seldom pay."""
    partners: float = 0.15
    """The share of moves that also take a random unit out of the new period, to free its seats. Most moves
    need no such help, and two units are less likely to be accepted than one."""
    chains: float = 0.7
    """The share of blocked moves that become a Kempe chain, and not a kick. A chain never adds a clash."""
    slack: float = 2.0
    """Temperatures by which a move's first units may overspend, since later ones may win that back. More
    would finish many moves that are then rejected."""
    trust: float = 0.6
    """The weight of links and windows in an estimate. Below 1, as their tables price a unit that moves alone,
    and can be wrong when its neighbors move too."""
    unpruned_draws: int = 2
    """Moves in each pass over the units that no estimate cuts short. Estimates can be wrong, and every move
    must stay possible; but such moves are slow, so they are few."""
    unpruned_padding: int = 6
    """Added to the units in that pass, so that even a term of one unit prunes most of its moves."""
    idle_passes: float = 15.0
    """The mean number of passes over the units for which one that has moved begins no move. Units that move
    freely would otherwise take the time of those that seldom can."""
    units_per_idle_pass: int = 4
    """A small term idles for at most one pass for so many units, or all would be idle at once."""
    snapshots_per_pass: int = 4
    """How often in a pass a cheaper candidate may be copied as the best. A copy visits every unit."""
    further_rooms: int = 8
    """Rooms searched for a tighter fit from the first that costs nothing. They ascend in size, so a tight fit
    is likely to be near."""
    pooling_rooms: int = 32
    """The same, for a part that would rather join others. They may be in any of the small rooms."""


class AnnealParams(NamedTuple):
    """The search for the least cost."""

    epoch: Effort = Effort(0.25, 1_000_000)
    """Between meetings of the workers: short enough for live progress, and long beside a meeting."""
    trial_steps: int = 40
    """Temperatures in the trial sweep: enough to draw a curve, with time to settle at each."""
    hottest_units: int = 5
    """The units whose prices vary most by period set the first temperature. A few, lest an outlier do so."""
    spread_per_temperature: int = 10
    """Their prices' standard deviation, in first temperatures: they can still move among good periods."""
    least_weight_in_temperatures: int = 5
    """The lightest weight, in last temperatures. A rise of that much is then accepted once in 150 times."""
    step: Effort = Effort(0.02, 100_000)
    """A walker's time at each temperature of the main sweep: about one slice of a kernel."""
    fewest_steps: int = 200
    """Temperatures in the main sweep, however short. Penalties adapt once a step, and need many."""
    most_steps: int = 2000
    """Beyond this, cooling is as good as continuous."""
    polish_share: float = 0.01
    """The budget's share for a last descent from the best candidate, which is near a local optimum."""
    leveling_passes: int = 30
    """Passes over the units to even out the periods' loads. Each unit is all but sure to be drawn often."""

    iterations_per_walker: int = 800
    """Times the units squared, the iterations that a walker needs. Only a larger budget is shared among
    several, which then gain more by selection than one would by cooling more slowly."""
    most_walkers: int = 16
    """For each worker. Each has tables of its own, which take memory and cache."""
    fewest_selections: int = 10
    """In the main sweep, however short. Each ends an epoch, so a short run affords few."""
    most_selections: int = 40
    """With more, the walkers would have no time to grow apart in between."""
    replaced_share: float = 0.25
    """Of the walkers, at a selection. A minority, so that the population stays diverse."""

    minor_window_share: float = 0.15
    """Windows are slow to price. Up to this share of the cost they hardly steer a hot search, and wait."""
    window_temperature: float = 0.03
    """They are priced from this temperature down, in their heaviest weight: while exams can still move."""
    epochs_per_full_pricing: int = 10
    """While they wait, how often the best is priced with them for progress and checkpoints. That rebuilds
    every table, so it is not done in each epoch."""

    first_seat_price: float = 0.25
    """In temperatures; a hard violation starts at 1. A full room is short of many seats at once."""
    penalty_increase: float = 1.15
    """The factor on a violation's price after a step that ends with one. Gentle, not to freeze the search."""
    penalty_decrease: float = 0.7
    """The factor after a step without. It outweighs two increases, so the search often crosses violations."""
    least_penalty: float = 0.01
    """In temperatures. A violation is all but free there, and a lower price would be slow to recover."""
    stuck_steps: int = 30
    """Invalid steps in a row, after which a walker returns to its last valid candidate. The price has by then
    risen over fiftyfold to no effect."""
    penalty_floor_decay: float = 0.98
    """After such a return the price stays high, and this factor lowers its floor: by half in 35 steps."""


class RepairParams(NamedTuple):
    """The searches for any valid timetable, and for the valid one nearest to another."""

    steps: int = 12
    """Temperatures in a sweep. Few, since sweeps are short and repeated."""
    epoch_iterations: int = 500_000
    """Short steps share an epoch of this length, so that workers do not meet after each."""
    coldness: int = 20
    """A sweep ends at a clash's price, or the cheapest move's, divided by this: no such rise is accepted."""
    first_passes: int = 5
    """Passes over the units at each temperature of the first sweep. Few, as a coloring is nearly valid."""
    first_extra_iterations: int = 50
    """Added to those, for a term of very few units."""
    growth: int = 2
    """Each failed sweep makes the next so many times longer. By doubling, failures waste at most half."""

    large_bulk: float = 2
    """Above this `Term.bulk`, work that visits every exam is too slow to spend on a few in trouble."""
    nearest_passes: int = 8
    """As `first_passes`, for the nearest timetable. More, as the first remedy found may not be the least."""
    nearest_extra_iterations: int = 200
    """As `first_extra_iterations`."""
    nearest_growth: float = 1.5
    """As `growth`, while violations remain. Slower, since many varied sweeps serve better than a long one."""
    patience: int = 16
    """Sweeps in a row that gain nothing, before the search ends. Each kind of start gets several tries."""
    local_patience: int = 4
    """Such sweeps with violations left, before any unit may begin a move: two of each kind of start."""
    recoloring_turn: int = 2
    """Once a recoloring has helped, so many sweeps begin at one and then as many do not: one of each kind."""
    strict_price: int = 4
    """A violation's final price, in dearest moves, so that it pays to move several exams to remove one."""
    move_in_temperatures: int = 8
    """A sweep starts at a random move's cost divided by this. Hotter, it would scatter what was published."""
    room_temperatures: tuple[float, ...] = (0, 0.15, 0.1, 0, 0)
    """A last sweep, in units of cost: warm enough to change a room now and then, too cold to move exams."""

    recoloring_iterations: int = 10_000
    """For one try at recoloring. Short, since a long search strays far from the published periods."""
    recoloring_tries: int = 8
    """The try that moves least is kept. They are cheap beside a sweep."""
    students_per_weight: tuple[int, int] = (20, 200)
    """A unit's weight in recoloring rises by 1 for so many shared students, drawn from this wide range: some
    tries spare large exams, and others move few exams."""
    heaviest_weight: int = 1 << 12
    """Caps that weight, well below `fixed_weight`."""
    fixed_weight: int = 1 << 16
    """Of a unit that has just one period, so that its neighbors give way."""


MOVES = MoveParams()
ANNEAL = AnnealParams()
REPAIR = RepairParams()
