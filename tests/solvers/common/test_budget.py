import threading

from solvers.common.budget import Budget, Effort, Pacer
from solvers.common.workers import epochs, run_epoch


def test_a_part_charges_its_parent():
    whole = Budget.of(iterations=100)
    Pacer().run(whole.part(0.25), lambda asked: asked)
    assert whole.iterations_left == 75


def test_what_one_part_of_a_split_leaves_goes_to_the_later_ones():
    sizes = []
    for part in Budget.of(iterations=90).split(3):
        sizes.append(part.iterations_left)
        part.charge(10)
    assert sizes == [30, 40, 70]


def test_epochs_go_on_until_the_budget_is_spent():
    budget = Budget.of(iterations=100)
    for epoch in epochs(budget, Effort(seconds=1, iterations=25)):
        assert epoch.iterations_left == 25
        epoch.charge(25)
    assert budget.spent == 100


def test_an_epoch_that_spends_nothing_is_the_last():
    assert len(list(epochs(Budget.of(iterations=100), Effort(seconds=1, iterations=25)))) == 1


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
