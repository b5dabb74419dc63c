"""The search of large buildings."""

import math
from threading import Event

import numpy as np
import pytest

from helpers import every_layout, random_parts, same
from offices import mesh, nested_rooms, office, wings
from roomswap import Problem, Rules, Stepper, search
from roomswap.engine import choosing, early_descent
from roomswap.engine.annealing import levels, nesting, rounds, zones
from roomswap.engine.annealing.windows import anneal, loss_between, new_window
from roomswap.engine.random_numbers import new_state
from roomswap.engine.supervisor import Supervisor
from roomswap.model.few_swaps import FewSwaps
from roomswap.problem import model_of

N = 201
NAMES = [str(k + 1) for k in range(N)]
SIZES = {name: k % 3 for k, name in enumerate(NAMES)}
FLOW, DISTANCE = office(N, 1)
NESTED = nested_rooms(N, 1, (5, 45))
KINDS = {
    "plain": lambda: Problem(FLOW, DISTANCE),
    "one-way": lambda: Problem(FLOW / 3, DISTANCE + np.triu(DISTANCE)),
    "distances first": lambda: Problem(DISTANCE, FLOW, rules=Rules({"1": "7"}, move_cost=2)),
    "spare rooms": lambda: Problem(office(150, 1)[0], DISTANCE),
    "teams": lambda: Problem(
        office(40, 1)[0], DISTANCE, room_counts=[1, 9] * 20, rules=Rules({"2": ["5", "6"]})
    ),
    "rules": lambda: Problem(
        FLOW, DISTANCE, rules=Rules({"3": "90"}, [("5", "5")], dict(list(SIZES.items())[::2]), SIZES)
    ),
    "a price": lambda: Problem(FLOW, DISTANCE, rules=Rules(move_cost=100)),
    "a cap": lambda: Problem(FLOW, DISTANCE, rules=Rules(max_moves=20)),
    "nested rooms": lambda: Problem(mesh(N, 1), NESTED),
    "nested, with rules": lambda: Problem(
        mesh(N, 1), NESTED, rules=Rules({"3": "90"}, [("5", "5")], dict(list(SIZES.items())[::2]), SIZES)
    ),
    "nested teams, one-way": lambda: Problem(
        mesh(60, 1), NESTED + np.triu(NESTED), room_counts=[1, 4] * 30, rules=Rules(move_cost=1)
    ),
    "no groups": lambda: Problem(*wings(N, 1)),
    "no groups, with rules": lambda: Problem(
        *wings(N, 1), rules=Rules({"3": "90"}, [("5", "5")], move_cost=1)
    ),
    "huge numbers": lambda: Problem(FLOW * 10**12, DISTANCE * 10**12),
}


@pytest.fixture
def windows_only(monkeypatch):
    monkeypatch.setattr(choosing, "_suits_windows", lambda model: True)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.usefixtures("windows_only")
@pytest.mark.sweep
def test_it_keeps_the_rules_and_repeats_and_beats_descent(kind):
    problem = KINDS[kind]()
    first, second = (search(problem, iterations=20_000, seed=1, workers=2) for _ in range(2))
    assert first.assignment.tolist() == second.assignment.tolist() and first.iterations == 20_000
    assert not model_of(problem).rules.breaches(first.assignment)
    assert first.cost == problem.cost(first.assignment) < Stepper(problem).run()[-1].cost


@pytest.mark.usefixtures("windows_only")
def test_under_a_tight_cap_poor_moves_make_way_for_the_best():
    problem = Problem(*office(1000, 1), rules=Rules(max_moves=6))
    today = problem.cost(problem.start)
    costs = [search(problem, iterations=3000, seed=seed, workers=1).cost for seed in range(3)]
    assert today - np.mean(costs) > 0.96 * (today - Stepper(problem).run()[-1].cost)


def test_polishing_takes_a_loss_only_after_many_failures_and_keeps_the_best():
    model = model_of(KINDS["plain"]())
    start = search(KINDS["plain"](), iterations=5000, seed=1, workers=1).assignment
    polisher = rounds._Search(model, Supervisor(start, 1, None, iterations=10), [np.random.default_rng(0)])
    worse, offers = np.roll(start, 1), 0
    while not np.array_equal(polisher.present, worse) and offers < N:
        polisher._offer(worse)
        offers += 1
    assert 10 < offers < N and polisher.best.tolist() == start.tolist()


def test_a_shuffled_mesh_is_laid_out_far_better_than_by_the_tabu_search(monkeypatch):
    cells, order = np.argwhere(np.ones((20, 20))), np.random.default_rng(0).permutation(400)
    distance = abs(cells[:, None] - cells).sum(2)
    problem = Problem((distance == 1)[np.ix_(order, order)], distance)
    annealed = search(problem, iterations=10_000, seed=1, workers=1).cost
    monkeypatch.setattr(choosing, "_LARGE", math.inf)
    assert annealed < 0.9 * search(problem, iterations=10_000, seed=1, workers=1).cost


@pytest.mark.parametrize("iterations", [1, 7, 300])
def test_a_few_swaps_never_spoil_a_good_start(iterations):
    problem = KINDS["plain"]()
    good = search(problem, iterations=5000, seed=1, workers=1)
    again = search(problem, iterations=iterations, start=good.assignment, workers=3)
    assert again.cost <= good.cost and again.iterations == iterations


@pytest.mark.parametrize(
    ("kind", "is_annealed"),
    [
        *((kind, kind != "a cap") for kind in KINDS if kind != "huge numbers"),
        ("a high price", False),
        ("pins", False),
        ("no building", False),
    ],
)
def test_the_structure_picks_the_search(kind, is_annealed):
    others = {
        "a high price": lambda: Problem(FLOW, DISTANCE, rules=Rules(move_cost=1000)),
        "pins": lambda: Problem(FLOW, DISTANCE, rules=Rules({name: name for name in NAMES[12:]})),
        "no building": lambda: Problem(FLOW, np.random.default_rng(0).integers(1, 99, (N, N))),
    }
    assert choosing._suits_windows(model_of((KINDS | others)[kind]())) == is_annealed


@pytest.mark.parametrize(
    ("distance", "sizes"),
    [
        (nested_rooms(200, 1), [8, 64, 64, 64]),
        (nested_rooms(81, 1, (3, 9, 27), (1, 2, 3, 5)), [27, 27, 27]),
        (office(500, 1)[1], [100, 200, 200]),
        (wings(300, 1)[1], [100, 100, 100]),
        (office(200, 1)[1], None),
        (abs(np.argwhere(np.ones((9, 30)))[:, None] - np.argwhere(np.ones((9, 30)))) @ (2, 1), None),
        (1 - np.eye(99), None),
    ],
)
def test_the_outermost_groups_of_rooms_are_found_in_any_order(distance, sizes):
    order = np.random.default_rng(5).permutation(len(distance))
    groups = nesting.outermost_groups(distance[np.ix_(order, order)].astype(np.float32))
    assert sizes == (None if groups is None else sorted(np.bincount(groups)))


def test_in_nested_rooms_the_split_from_the_top_beats_merging(monkeypatch):
    problem = Problem(mesh(600, 1), nested_rooms(600, 1, (5, 50)))
    from_the_top = search(problem, iterations=8000, seed=1, workers=1).cost
    monkeypatch.setattr(nesting, "outermost_groups", lambda distances: None)
    assert from_the_top < 0.95 * search(problem, iterations=8000, seed=1, workers=1).cost


def test_a_window_anneals_where_many_swaps_change_nothing():
    problem, rng = Problem(mesh(64, 1), nested_rooms(64, 1, (16,), (1, 10))), np.random.default_rng(0)
    (level, _), places = level_of(problem), np.arange(64)
    anneal(level, places, new_window(level), np.zeros((1, 30)), 0, 0.0, new_state(rng), np.ones(1, int))
    assert Stepper(problem, places).best() is None


def test_zones_find_the_groups_that_were_planted():
    rng = np.random.default_rng(1)
    planted, zone_of = rng.permutation(120) // 40, np.arange(120) // 40
    flow = rng.random((120, 120)) < np.where(planted[:, None] == planted, 0.2, 0.01)
    level, _ = level_of(Problem(flow, 1 + 9 * (zone_of[:, None] != zone_of)))
    places = zones.Zones(level, zone_of).layout(2000, rng, np.ones(1, int))
    assert sorted(places) == list(range(120)) and len(set(zip(planted, zone_of[places], strict=True))) == 3


def test_a_target_ends_it():
    problem = KINDS["plain"]()
    target = Stepper(problem).run()[-1].cost
    assert search(problem, iterations=10**12, target=target, seed=1).cost <= target


def level_of(problem):
    model = model_of(problem)
    strain = model.rules.strain() if model.rules.restricts else None
    return levels.finest(*model.terms, strain, model.owners)


@pytest.mark.parametrize("seed", [seed for seed in range(60) if seed % 5 < 3])
def test_cold_windows_end_where_no_swap_gains_and_know_the_saving(seed):
    problem, rng = Problem(**random_parts(seed, 60)), np.random.default_rng(seed)
    (level, unit), model = level_of(problem), model_of(problem)
    before = model.random_places(rng)
    after = before.copy()
    anneal(level, after, new_window(level), np.zeros((3, 30)), 0, 0.0, new_state(rng), np.ones(1, int))
    rounding = 1e-6 * model.reach.sum()
    saving = model.cost_at(before) - model.cost_at(after)
    assert -loss_between(level, before, after) * unit == pytest.approx(saving, abs=rounding)
    best = Stepper(problem, model.layout_of(after)).best()
    assert best is None or best.gain <= rounding / 10


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.usefixtures("windows_only", "kernels_only")
def test_it_finds_the_best_layout_of_a_few_rooms(seed):
    problem = Problem(**random_parts(5 * seed, 6))
    least = min(map(problem.cost, every_layout(problem)))
    assert search(problem, iterations=10**7 // 4, target=least, seed=1, workers=1).cost == same(least)


def test_annealing_holds_a_light_department_together_and_changes_no_other_flow():
    flow = [[100, 7, 0], [0, 2, 3], [0, 0, 0]]
    level, _ = level_of(Problem(flow, DISTANCE[:7, :7], room_counts=[2, 2, 1]))
    ratios = (levels.with_firm_kinds(level).flows + 1e-12) / (level.flows + 1e-12)
    assert np.argwhere(ratios[0] != 1).tolist() == [[1, 4], [4, 1]]
    assert ratios[0, 1, 4] == pytest.approx((100 + 2) / 4 / 2)


@pytest.mark.parametrize("seed", range(20))
def test_mending_finds_a_way_however_tight_the_rules(seed):
    rng = np.random.default_rng(seed)
    is_barred = rng.random((30, 30)) < 0.93
    is_barred[np.arange(30), rng.permutation(30)] = False
    level, _ = levels.finest(
        FLOW[:30, :30], DISTANCE[:30, :30], None, is_barred.astype(np.int32), np.arange(30)
    )
    places = levels.mended(level, rng.permutation(30))
    assert sorted(places) == list(range(30)) and not is_barred[np.arange(30), places].any()


@pytest.mark.parametrize("kind", KINDS)
def test_the_cost_falls_while_the_compiler_works(kind, monkeypatch):
    problem, seen, stop = KINDS[kind](), [], Event()

    def never_compiled(model, supervisor, rngs):
        supervisor.halted.wait()
        return []

    def improved(layout, cost):
        seen.append(cost)
        stop.set()

    monkeypatch.setattr("roomswap.searching.jobs_for", never_compiled)
    # Joining stray rooms may cost a little, and whether there are any depends on when the stop lands.
    monkeypatch.setattr("roomswap.searching.with_strays_joined", lambda model, layout, *_: layout)
    result = search(problem, seconds=3600, improved=improved, stop=stop)
    assert result.cost <= seen[0] < result.start_cost and result.iterations == 0


def test_what_was_found_while_compiling_does_not_change_the_answer_to_a_count_of_swaps():
    supervisor = Supervisor(np.arange(3), 1, None, iterations=10)
    supervisor.note_early_layout(1, np.array([2, 1, 0]))
    supervisor.report(0, 10, 5, np.array([1, 0, 2]))
    assert supervisor.leader().tolist() == [2, 1, 0]
    assert supervisor.leader(is_final=True).tolist() == [1, 0, 2]


@pytest.mark.parametrize("seed", range(15))
def test_the_early_descent_ends_where_no_swap_gains(seed):
    problem = Problem(**random_parts(5 * seed + seed % 2, 20))
    swaps = FewSwaps(model_of(problem), problem.start)
    saved = sum(early_descent._turns(model_of(problem), swaps))
    assert problem.cost(problem.start) - saved == pytest.approx(problem.cost(swaps.layout))
    assert Stepper(problem, swaps.layout).best() is None
