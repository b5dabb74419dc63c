import itertools

import numpy as np
import pytest

from roomswap import Problem, Rules, Stepper, prove, search
from roomswap.model.fewest_moves import without_needless_moves
from roomswap.problem import model_of


def grid(rows, columns, *, straight=False):
    """Its distances, and all its symmetries."""
    points = np.indices((rows, columns)).reshape(2, -1).T * 0.1
    gaps = np.abs(points[:, None] - points)
    cells = np.arange(rows * columns).reshape(rows, columns)
    turns = [cells, cells.T] if rows == columns else [cells]
    images = [each[::down, ::across].ravel() for each in turns for down in (1, -1) for across in (1, -1)]
    return np.hypot(*gaps.T) if straight else np.rint(10 * gaps.sum(2)), images


def one_way_ring(n):
    return (np.arange(n) - np.arange(n)[:, None]) % n, [np.roll(np.arange(n), k) for k in range(n)]


def wings(count, size):
    """Alike wings off one hall."""
    wing, depth = np.divmod(np.arange(count * size), size)
    distance = np.where(wing[:, None] == wing, abs(depth[:, None] - depth), depth[:, None] + depth + 2)
    return distance, [np.array(order)[wing] * size + depth for order in itertools.permutations(range(count))]


def corridor(length):
    """Rooms that face each other are alike."""
    side, place = np.divmod(np.arange(2 * length), length)
    distance = (abs(place[:, None] - place) + 2) * (1 - np.eye(2 * length, dtype=int))
    crossings = itertools.product((0, 1), repeat=length)
    return distance, [
        (side ^ np.array(cross)[place]) * length + along
        for cross in crossings
        for along in (place, length - 1 - place)
    ]


BUILDINGS = [grid(3, 4), grid(4, 4), grid(3, 3, straight=True), one_way_ring(11), wings(4, 3), corridor(6)]


def problem_in(distance, seed):
    rng, n = np.random.default_rng(seed), len(distance)
    counts = np.ones(n - rng.integers(3), int) if seed % 2 else rng.permutation([3, 2, 1, 1, 1])
    m = len(counts)
    is_busy = rng.random(m) < 0.75
    flow = rng.integers(0, 4, (m, m)) * (rng.random((m, m)) < 0.4) * np.outer(is_busy, is_busy)
    rules = Rules(forbidden=[(str(1 + rng.integers(m)), str(1 + rng.integers(n))) for _ in range(seed % 3)])
    placement = (rng.random((m, n)) < 0.03) if seed % 5 == 0 else None
    start = rng.permutation(n)[: counts.sum()]
    return Problem(flow, distance, room_counts=counts, start=start, rules=rules, placement=placement)


def check_no_move_is_needless(problem, layout, images):
    bounds, cost = model_of(problem).bounds, problem.cost(layout)
    for image in (image[layout] for image in images):
        if not bounds.breaches(image) and problem.cost(image) <= cost + 1e-9:
            assert bounds.moves(image) >= bounds.moves(layout)
    stepper = Stepper(problem, layout)
    for swap in stepper.equivalent():
        stepper.swap(swap.first, swap.second)
        assert bounds.moves(stepper.assignment) >= bounds.moves(layout)
        stepper.undo()


@pytest.mark.parametrize("building", range(len(BUILDINGS)))
@pytest.mark.parametrize("seed", range(15))
def test_no_symmetry_and_no_level_swap_spares_a_move(building, seed):
    distance, images = BUILDINGS[building]
    problem = problem_in(distance, seed)
    model = model_of(problem)
    given = model.beginning(model.layout_of(model.random_places(np.random.default_rng(seed))))
    tidied = without_needless_moves(model, given)
    assert problem.cost(tidied) <= problem.cost(given) + 1e-9 and not model.bounds.breaches(tidied)
    check_no_move_is_needless(problem, tidied, images)
    check_no_move_is_needless(
        problem, search(problem, iterations=2000, seed=seed, workers=1).assignment, images
    )


@pytest.mark.parametrize("seed", range(6))
def test_a_proof_has_no_needless_move_either(seed, monkeypatch):
    monkeypatch.setattr("roomswap.proving._SEARCH_SHARE", 0)
    distance, images = grid(3, 3)
    result = prove(problem := problem_in(distance, seed))
    assert result.status == "optimal" and result.lower_bound == result.cost
    check_no_move_is_needless(problem, result.assignment, images)


def test_a_mirror_image_of_today_among_idle_departments_comes_back_to_today():
    distance, images = grid(6, 7)
    flow = np.zeros((42, 42))
    flow[:5, :5] = np.random.default_rng(1).random((5, 5))
    mirrored = images[-1].copy()
    mirrored[5:] = np.sort(mirrored[5:])
    assert without_needless_moves(model_of(Problem(flow, distance)), mirrored).tolist() == list(range(42))
