"""Small networks with every kind of rule."""

import random
from itertools import combinations, permutations, product

from solvers.frequencies.check import check
from solvers.frequencies.network import Duplex, Interference, Network, Separation, Transmitter


def random_network(seed, size=None, endless=False, highest=9):
    draw = random.Random(seed)
    size, channels = size or draw.randint(2, 5), range(1, highest + 1)

    def sometimes(value, otherwise=None, chance=0.25):
        return value if draw.random() < chance else otherwise

    transmitters = []
    for number in range(size):
        current = sometimes(tuple(draw.sample(channels, draw.choice((1, 1, 2)))), (), 0.4)
        transmitters.append(
            Transmitter(
                f"T{number}",
                draw.choice((1, 1, 1, 2, 2, 0 if number else 1)),
                draw.randint(1, 3),
                sometimes(frozenset(draw.sample(channels, 6))),
                sometimes(frozenset(draw.sample(channels, 2)), frozenset()),
                current,
                bool(current) and sometimes(True, False),
                sometimes(draw.choice((0.5, 3)), 0, 0.5),
            )
        )
    separations, duplexes, interferences = [], [], []
    for a, b in combinations(range(size), 2):
        gaps = sometimes(tuple(draw.choices(range(4), k=4)), (draw.randint(1, 3),) * 4, 0.1)
        separations += sometimes([Separation(b, a, gaps, sometimes(draw.choice((2, 0.25))))], [], 0.6)
        interferences += sometimes(
            [Interference(a, b, draw.randint(0, 9) / 10, draw.randint(0, 3) / 10)], [], 0.5
        )
        if transmitters[a].demand == transmitters[b].demand:
            duplexes += sometimes([Duplex(a, b, draw.randint(0, 4), sometimes(1.5))], [], 1 / size)
    band = None if endless else frozenset(draw.sample(channels, highest - draw.randint(0, 2)))
    return Network(tuple(transmitters), tuple(separations), tuple(duplexes), tuple(interferences), band)


def random_plan(network, seed):
    draw = random.Random(seed)
    return tuple(tuple(draw.sample(sorted(network.band), each.demand)) for each in network.transmitters)


def valid_plans(network):
    """By trying everything."""
    own = (
        list(
            permutations([each for each in network.band if network.may_use(number, each)], transmitter.demand)
        )
        for number, transmitter in enumerate(network.transmitters)
    )
    return [plan for plan in product(*own) if check(network, plan).valid]
