import itertools
import math
from threading import Event
from unittest.mock import Mock

import numpy as np
import pytest

from offices import mesh, nested_rooms
from roomswap import Problem, Rules, Stepper, prove, savings, search
from roomswap.model import deadline, symmetries
from roomswap.model.fewest_moves import without_needless_moves
from roomswap.model.pieces import with_strays_joined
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
    rules, cost = model_of(problem).rules, problem.cost(layout)
    for image in (image[layout] for image in images):
        if not rules.breaches(image) and problem.cost(image) <= cost + 1e-9:
            assert rules.moves(image) >= rules.moves(layout)
    stepper = Stepper(problem, layout)
    for swap in stepper.equivalent():
        stepper.swap(swap.first, swap.second)
        assert rules.moves(stepper.assignment) >= rules.moves(layout)
        stepper.undo()


@pytest.mark.parametrize("building", range(len(BUILDINGS)))
@pytest.mark.parametrize("seed", range(15))
def test_no_symmetry_and_no_level_swap_spares_a_move(building, seed):
    distance, images = BUILDINGS[building]
    problem = problem_in(distance, seed)
    model = model_of(problem)
    given = model.beginning(model.layout_of(model.random_places(np.random.default_rng(seed))))
    tidied = without_needless_moves(model, given)
    assert problem.cost(tidied) <= problem.cost(given) + 1e-9 and not model.rules.breaches(tidied)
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


@pytest.fixture
def looks(monkeypatch):
    """Counts the steps of the search among symmetries."""
    counter, step = Mock(), symmetries.Symmetries._most_staying
    monkeypatch.setattr(symmetries.Symmetries, "_most_staying", lambda *given: (counter(), step(*given))[1])
    return counter


def very_symmetric():
    model = model_of(Problem(mesh(256, 1), nested_rooms(256, 1)))
    return model, np.random.default_rng(1).permutation(256)


def test_all_the_searches_among_symmetries_share_one_budget(looks, monkeypatch):
    monkeypatch.setattr(symmetries, "_MOST_WORK", 256 * 300)
    model, given = very_symmetric()
    tidied = without_needless_moves(model, given)
    assert 250 < looks.call_count <= 300 and model.rules.moves(tidied) < model.rules.moves(given)


@pytest.mark.parametrize("is_stopped", [False, True])
def test_tidying_ends_soon_after_the_limit_or_a_stop(looks, monkeypatch, is_stopped):
    # On this clock each step takes 10 ms.
    monkeypatch.setattr(deadline, "time", Mock(perf_counter=lambda: looks.call_count / 100))
    (model, given), stop = very_symmetric(), Event()
    if is_stopped:
        looks.side_effect = lambda: looks.call_count == 50 and stop.set()
    tidied = without_needless_moves(model, given, deadline.Deadline(math.inf if is_stopped else 0.5, stop))
    assert 70 <= looks.call_count <= 72 and model.cost(tidied) <= model.cost(given)


def test_a_stopped_search_hands_its_stop_to_the_tidying(looks, monkeypatch):
    monkeypatch.setattr(deadline, "time", Mock(perf_counter=lambda: looks.call_count / 100))
    (_, given), stop = very_symmetric(), Event()
    stop.set()
    search(Problem(mesh(256, 1), nested_rooms(256, 1)), start=given, seconds=1000, stop=stop)
    assert 20 <= looks.call_count <= 22


def test_savings_with_no_time_left_begin_no_search(monkeypatch):
    monkeypatch.setattr("roomswap.budgets.search", Mock(side_effect=AssertionError))
    problem = Problem(mesh(30, 1), nested_rooms(30, 1))
    assert {cap: found.cost for cap, found in savings(problem, 3, seconds=0).items()} == dict.fromkeys(
        (2, 3), problem.cost(problem.today)
    )


def test_looking_for_stray_rooms_ends_at_the_deadline():
    model = model_of(Problem(np.ones((4, 4)), nested_rooms(256, 1), room_counts=[60] * 4))
    limit = Mock(has_passed=Mock(side_effect=[False] * 9 + [True]))
    assert with_strays_joined(model, model.start, np.inf, limit) is model.start
    assert limit.has_passed.call_count == 10
