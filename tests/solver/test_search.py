import itertools
import math
from threading import Event

import numpy as np
import pytest
import scipy.optimize

from helpers import DATA, every_layout, needs_data, random_problem, same, slow_cost
from roomswap import InputError, Problem, Stepper, load, prove, quadratic_assignment, search


def dense(n, seed=0):
    return Problem(*np.random.default_rng(seed).integers(0, 99, (2, n, n)))


def ring(distance):
    return Problem(np.roll(np.eye(len(distance)), 1, 1), distance)


@pytest.mark.parametrize("seed", range(80))
@pytest.mark.usefixtures("either_way")
def test_search_and_proof_agree_with_brute_force(seed):
    problem = random_problem(seed, 6)
    least = min(slow_cost(problem, layout) for layout in every_layout(problem))
    found, proved = search(problem, iterations=4000, seed=seed), prove(problem, seed=seed)
    assert found.cost == same(least) and slow_cost(problem, found.assignment) == same(least)
    assert (found.status, proved.status) == ("best found", "optimal")
    assert proved.cost == same(least) and proved.lower_bound == proved.cost


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.usefixtures("kernels_only")
def test_the_proof_finds_the_optimum_with_no_help_from_the_search(seed, monkeypatch):
    monkeypatch.setattr("roomswap.proving._SEARCH_SHARE", 0)
    problem = random_problem(seed, 7)
    assert prove(problem).cost == same(min(problem.cost(layout) for layout in every_layout(problem)))


@pytest.mark.usefixtures("either_way")
def test_the_proof_tells_huge_costs_apart_by_one():
    flow, distance = np.random.default_rng(3).integers(0, 3, (2, 5, 5))
    problem = Problem(flow + 10**12, distance + 10**12)
    assert prove(problem).cost == min(slow_cost(problem, layout) for layout in every_layout(problem))


@pytest.mark.parametrize("problem", [dense(30), ring(dense(60).distance)])
@pytest.mark.parametrize("workers", [1, 3])
def test_a_seed_and_a_count_repeat(problem, workers):
    first, second = (search(problem, iterations=20_000, seed=5, workers=workers) for _ in range(2))
    assert first.assignment.tolist() == second.assignment.tolist()
    assert first.iterations == second.iterations == 20_000


def test_a_target_or_a_request_ends_the_search():
    problem, stop = dense(40), Event()
    target = Stepper(problem).run()[-1].cost
    assert search(problem, seconds=3600, target=target).cost <= target
    reports = []

    def watch(state):
        reports.append(state.cost)
        if state.iterations:
            stop.set()

    assert search(problem, seconds=3600, progress=watch, stop=stop).cost == reports[-1] < reports[0]


@pytest.mark.parametrize("iterations", [0, 1, 5, 50])
def test_the_answer_is_never_worse_than_the_start(iterations):
    problem = dense(20)
    good = search(problem, iterations=50_000, seed=1)
    assert search(problem, iterations=iterations, start=good.assignment).cost <= good.cost


@pytest.mark.parametrize("seconds", [0, 0.2])
def test_a_proof_out_of_time_gives_a_true_bound(seconds):
    problem = dense(25)
    result = prove(problem, seconds=seconds)
    assert result.status == "best found"
    assert result.lower_bound < search(problem, iterations=200_000, seed=1).cost


@pytest.mark.parametrize(
    "option",
    [
        {"seconds": -1},
        {"seconds": math.nan},
        {"iterations": 1.5},
        {"workers": 0},
        {"seed": -1},
        {"target": "x"},
    ],
)
def test_bad_options_are_named(option):
    with pytest.raises(InputError, match=next(iter(option))):
        search(dense(3), **option)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.usefixtures("kernels_only")
def test_tours_agree_with_brute_force(seed):
    distance = dense(8, seed).distance - 20 * (seed % 3 == 0)
    problem = ring((distance + distance.T * (seed % 2)) / (1 + seed // 4 * 2))
    least = min(problem.cost((0, *rest)) for rest in itertools.permutations(range(1, 8)))
    assert search(problem, iterations=5000, seed=seed).cost == pytest.approx(least)
    assert prove(problem).cost == pytest.approx(least)


def test_a_tour_of_points_on_a_circle_is_the_circle():
    points = np.exp(2j * np.pi * np.random.default_rng(0).permutation(150) / 150)
    result = search(ring(abs(points[:, None] - points)), iterations=5000, seed=1)
    assert result.cost == pytest.approx(300 * math.sin(math.pi / 150))


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("method", ["faq", "2opt", "exact"])
@pytest.mark.usefixtures("either_way")
def test_the_scipy_stand_in_honours_a_partial_match_in_any_order(method, maximize):
    problem = dense(7)
    options = {"maximize": maximize, "partial_match": [[5, 0], [1, 6]], "rng": np.random.default_rng(1)}
    result = quadratic_assignment(problem.flow, problem.distance, method, options)
    costs = [problem.cost(p) for p in every_layout(problem) if (p[5], p[1]) == (0, 6)]
    assert result.fun == result["fun"] == problem.cost(result.col_ind) == (max if maximize else min)(costs)
    assert (result.col_ind[5], result.col_ind[1]) == (0, 6)


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("method", ["faq", "2opt", "exact"])
def test_the_scipy_stand_in_counts_swaps_unless_a_small_proof_makes_none(method, maximize):
    def swaps(rooms):
        problem, options = dense(rooms), {"maximize": maximize, "partial_match": [[5, 0], [1, 6]], "rng": 1}
        return quadratic_assignment(problem.flow, problem.distance, method, options).nit

    assert swaps(11) > 0
    assert (swaps(7) == 0) == (method == "exact")


def test_the_scipy_stand_in_checks_its_options():
    with pytest.warns(scipy.optimize.OptimizeWarning, match="colour"):
        assert quadratic_assignment([[2]], [[3]], options={"colour": 1, "P0": "randomized"}).fun == 6
    with pytest.raises(ValueError, match="partial_match"):
        quadratic_assignment(np.eye(3), np.eye(3), options={"partial_match": [[0, 1], [2, 1]]})


@needs_data
@pytest.mark.parametrize(("name", "cost"), [("els19", 17212548), ("kra30a", 88900), ("bur26a", 5426670)])
def test_published_optima_are_reached(name, cost):
    assert search(load(DATA / f"qaplib/{name}.dat"), iterations=10**7, target=cost, seed=1).cost == cost


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("faq", {}),
        ("faq", {"rng": np.random.default_rng(1)}),
        ("faq", {"P0": np.full((12, 12), 1 / 12), "maximize": True}),
        ("2opt", {"partial_guess": [[k, 11 - k] for k in range(12)]}),
        ("2opt", {"partial_match": [[0, 0]], "partial_guess": [[k, k] for k in range(1, 11)]}),
    ],
)
def test_the_scipy_stand_in_repeats_where_scipy_does(method, options):
    # A ring has 24 layouts of each cost, so chance alone would not repeat.
    A = np.roll(np.eye(12), 1, 1) + np.roll(np.eye(12), -1, 1)
    B = dense(12).distance
    for solver in (scipy.optimize.quadratic_assignment, quadratic_assignment):
        assert len({tuple(solver(A, B, method, options).col_ind) for _ in range(4)}) == 1


@pytest.mark.parametrize(("method", "options"), [("2opt", {}), ("faq", {"P0": "randomized"})])
def test_the_scipy_stand_in_draws_from_numpys_global_state_where_scipy_does(method, options):
    problem = dense(30)

    def answer(seed):
        np.random.seed(seed)
        found = quadratic_assignment(problem.flow, problem.distance, method, options | {"iterations": 200})
        return found.col_ind.tolist()

    assert answer(1) == answer(1) != answer(2)
