"""Gains, steps, searches and proofs on sites, against separate code."""

import itertools
import pickle

import numpy as np
import pytest

from roomswap import InputError, Shape, Site, Stepper, prove, savings, search
from site_checks import faults_of, random_row, random_site, slow_site_cost

SEEDS = range(12)
EITHER = pytest.mark.parametrize("make", [random_site, random_row])


def cost_if_sound(site, layout):
    blocks = site.blocks_of(layout)
    assert faults_of(site, blocks) == []
    return slow_site_cost(site, blocks)


def swapped(layout, i, j):
    after = layout.copy()
    after[[i, j]] = layout[[j, i]]
    return after


@EITHER
@pytest.mark.parametrize("seed", SEEDS)
def test_every_gain_and_every_bar_is_that_of_a_fresh_costing(make, seed):
    site = make(seed)
    solid = [k for k, shape in enumerate(site.shapes) if shape.x is None]
    for start in (site.start, search(site, iterations=300, seed=seed, workers=1).assignment):
        stepper = Stepper(site, start)
        while True:
            cost, allowed = cost_if_sound(site, stepper.assignment), [0]
            assert stepper.cost == pytest.approx(cost)
            for i, j in itertools.combinations(solid, 2):
                blocks = site.blocks_of(swapped(stepper.assignment, i, j))
                assert bool(stepper.objection(i, j)) == bool(faults_of(site, blocks))
                if not stepper.objection(i, j):
                    allowed.append(cost - slow_site_cost(site, blocks))
                    assert stepper.gains[i, j] == pytest.approx(allowed[-1], abs=1e-6)
            step = stepper.step()
            assert (step.gain if step else 0) == pytest.approx(max(allowed), abs=1e-6)
            if not step:
                break
        while stepper.undo():
            pass
        assert site.blocks_of(stepper.assignment) == site.blocks_of(start)


@EITHER
@pytest.mark.parametrize("seed", SEEDS)
def test_a_search_keeps_every_shape_repeats_and_beats_the_steps(make, seed):
    site, stepper = make(seed, 12), Stepper(make(seed, 12))
    stepper.run()
    tries = 100_000 if site.size else 200
    found, again = (search(site, iterations=tries, seed=seed, workers=2) for _ in range(2))
    assert cost_if_sound(site, found.assignment) == pytest.approx(found.cost)
    assert found.cost <= stepper.cost + 1e-6 and found.assignment.tolist() == again.assignment.tolist()


def cost_of_order(site, order):
    blocks, x = {k: (shape.x, 0, 0, 0) for k, shape in enumerate(site.shapes)}, 0
    for k in order:
        blocks[k], x = (x, 0, site.shapes[k].length, 0), x + site.shapes[k].length + site.gap
    return slow_site_cost(site, blocks)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_proof_of_a_row_is_the_best_of_all_orders(seed):
    site = random_row(seed)
    machines = [k for k, shape in enumerate(site.shapes) if shape.length]
    least, proved = min(cost_of_order(site, order) for order in itertools.permutations(machines)), prove(site)
    assert proved.status == "optimal" and proved.cost == pytest.approx(least) == proved.lower_bound
    assert cost_if_sound(site, proved.assignment) == pytest.approx(least)


@pytest.mark.parametrize("seed", range(4))
def test_the_search_of_a_long_row_finds_what_is_proved(seed):
    site = random_row(seed, 17)
    assert search(site, iterations=2000, seed=1, workers=1).cost == pytest.approx(prove(site).cost)


def test_the_largest_site_begins_with_every_shape_kept():
    site = Site(np.eye(250, k=1), [1 + k % 7 for k in range(250)], (39.8, 25))
    assert cost_if_sound(site, site.start) == pytest.approx(site.cost(site.start))


@pytest.mark.parametrize("seed", SEEDS)
def test_rectangles_of_today_are_scored_as_given_and_the_steps_go_on_from_them(seed):
    first = random_site(seed)
    today = first.blocks_of(search(first, iterations=3000, seed=seed, workers=1).assignment)
    site = Site(first.flow, first.shapes, first.size, metric=first.metric, today=today)
    assert site.cost(site.today) == pytest.approx(slow_site_cost(site, today))
    assert np.allclose(list(site.blocks_of(site.start).values()), list(today.values()), atol=1e-3)
    assert search(site, iterations=10, seed=1, workers=1).cost <= site.cost(site.start)


def test_a_pinwheel_is_scored_though_no_cut_parts_it():
    today = {"1": (0, 0, 2, 1), "2": (2, 0, 1, 2), "3": (1, 2, 2, 1), "4": (0, 1, 1, 2), "5": (1, 1, 1, 1)}
    site = Site(np.ones((5, 5)), [2, 2, 2, 2, 1], (3, 3), today=today)
    assert site.cost(site.today) == slow_site_cost(site, today) == 40
    assert cost_if_sound(site, site.start) == pytest.approx(Stepper(site).cost)


def test_a_lone_department_goes_to_its_door():
    site = Site([[0, 1], [0, 0]], [Shape(length=2, width=2), Shape(x=10, y=10)], (10, 10))
    assert site.blocks_of(search(site, seed=1).assignment)["1"] == (8, 8, 2, 2)


@EITHER
def test_a_pickled_site_is_the_same(make):
    site = make(1)
    again = pickle.loads(pickle.dumps(site))
    assert again.blocks_of(again.start) == site.blocks_of(site.start)
    assert Stepper(again).step() == Stepper(site).step()


@pytest.mark.parametrize(
    ("shapes", "words"),
    [
        ([20, 11], "need an area of 31, and a site of 10 × 3 has 30"),
        ([Shape(16, max_ratio=1), 2], "Lab cannot fit"),
        ([Shape(length=11, width=1), 2], "Lab cannot fit .* a machine of 11 × 1"),
        ([2, Shape(4, min_side=2.5)], "Ward .* No rectangle has both"),
        ([2, Shape(x=11, y=0)], "Ward is a door at 11, 0, which is outside"),
        ([2, Shape(4, x=1, y=1)], "Ward has both a size and an X"),
        ([2, Shape(length=3)], "Ward has no width"),
        ([2, Shape(4, max_ratio=0.5)], "max ratio of Ward is 0.5"),
        ([2, float("nan")], "area of Ward"),
        ([Shape(length=6, width=2)] * 2, "Lab|Ward"),
        ([2], "1 shape for 2 departments"),
    ],
)
def test_shapes_that_cannot_be_are_refused_by_name(shapes, words):
    with pytest.raises(InputError, match=words):
        Site([[0, 1], [0, 0]], shapes, (10, 3), ["Lab", "Ward"])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: prove(random_site(0)), "a site cannot be proved"),
        (lambda: prove(random_row(0, 21)), "up to 20 machines"),
        (lambda: savings(random_site(0)), "no savings for each cap"),
        (lambda: Stepper(random_site(0)).T, "correction does not apply"),
        (lambda: random_site(0).cost(range(8)), "holds its cuts"),
        (lambda: Site(np.zeros((251, 251)), [1] * 251, None), "limit of 250"),
    ],
)
def test_what_a_site_cannot_do_is_refused(call, words):
    with pytest.raises(InputError, match=words):
        call()
