import threading

from solvers.common.budget import Budget, Pacer
from solvers.common.workers import run_epoch


def test_a_part_charges_its_parent():
    whole = Budget.of(iterations=100)
    Pacer().run(whole.part(0.25), lambda asked: asked)
    assert whole.iterations_left == 75


def test_a_kernel_that_stops_short_ends_the_run():
    budget = Budget.of(iterations=10**9)
    Pacer().run(budget, lambda asked: min(asked, 7))
    assert budget.spent == 7


def test_a_stop_signal_exhausts_every_part():
    stop = threading.Event()
    part = Budget.of(seconds=1000, stop=stop).part(0.5).fork()
    assert not part.exhausted
    stop.set()
    assert part.exhausted


def test_an_epoch_costs_what_its_busiest_worker_spent():
    def epoch(spend, share):
        share.charge(spend)
        return -spend

    budget = Budget.of(iterations=100)
    assert run_epoch(epoch, [3, 9, 5], budget) == [-3, -9, -5]
    assert budget.spent == 9


def test_the_winner_is_the_worker_that_needed_the_fewest_iterations():
    def epoch(needed, share):
        Pacer().run(share.part(at_most=needed), lambda asked: asked)
        return -needed if share.spent == needed else needed

    budget = Budget.of(iterations=10**15)
    assert run_epoch(epoch, [10**14, 900, 700], budget, has_won=lambda state: state < 0) == [-700]
    assert budget.spent == 700
