"""Every bound and every pruning rule, against all layouts."""

import itertools
import math

import numba
import numpy as np
import pytest
import scipy.linalg
import scipy.optimize

from helpers import DATA, needs_data, random_problem
from roomswap import InputError, Problem, Progress, Rules, load, prove, save, search
from roomswap.engine.proofs import branching, matching
from roomswap.engine.proofs.branching import Placings
from roomswap.engine.proofs.chains import Chains
from roomswap.engine.proofs.first_bounds import projected_bound
from roomswap.engine.proofs.frontier import Frontier, new_stack
from roomswap.engine.proofs.likeness import likenesses
from roomswap.engine.proofs.proof import Proof
from roomswap.engine.supervisor import Supervisor
from roomswap.problem import model_of
from roomswap.views import sentences

GO_ON = np.ones(1, int)


def grid(*shape):
    cells = np.argwhere(np.ones(shape))
    return abs(cells[:, None] - cells).sum(2)


def ring(n):
    return np.roll(np.eye(n, dtype=int), 1, 1)


def square(rng, n):
    """Full of ties, twins and symmetries, or else one-way."""
    kinds = rng.integers(0, 3, n)
    return [
        lambda: grid(2, 2, 2)[:n, :n],
        lambda: grid(2, 4)[:n, :n] if n != 6 else grid(2, 3),
        lambda: ring(n),
        lambda: ring(n) + ring(n).T,
        lambda: rng.integers(0, 4, (3, 3))[np.ix_(kinds, kinds)],
        lambda: rng.integers(0, 2, (n, n)),
        lambda: rng.integers(-5, 20, (n, n)),
        lambda: (table := rng.integers(0, 9, (n, n))) + table.T,
        lambda: rng.integers(0, 9, (n, n)) * (rng.random((n, n)) < 0.3) / 4,
    ][rng.integers(9)]()


def awkward(seed, is_capped):
    """With rules, spare rooms and departments of several rooms, each now and then."""
    rng = np.random.default_rng(seed)
    while True:
        n = int(rng.integers(4, 8))
        parts = n - int(rng.integers(3)) * int(rng.integers(2))
        m = max(2, parts - int(rng.integers(3)) * (rng.random() < 0.3))
        name = lambda count: str(1 + rng.integers(count))  # noqa: E731
        rules = Rules(
            pins={name(m): name(n) for _ in range(rng.integers(3) * (rng.random() < 0.3))},
            forbidden=[(name(m), name(n)) for _ in range(rng.integers(6) * (rng.random() < 0.3))],
            max_moves=int(rng.integers(parts)) if is_capped else None,
            move_cost=int(rng.random() < 0.2) * 3,
        )
        try:
            return Problem(
                square(rng, m),
                square(rng, n),
                placement=rng.integers(0, 3, (m, n)) * 4 if rng.random() < 0.2 else None,
                start=rng.permutation(n)[:parts],
                rules=rules,
                room_counts=1 + rng.multinomial(parts - m, np.ones(m) / m),
            )
        except InputError:
            continue


def all_costs(problem):
    """Of the layouts that keep the rules, rising."""
    model, n = model_of(problem), len(problem.rooms)
    (A, B, L), places = model.terms, np.array(list(itertools.permutations(range(n))))
    places = places[model.rules.strain()[np.arange(n), places].sum(1) <= model.rules.most_strain]
    costs = (A * B[places[:, :, None], places[:, None]]).sum((1, 2))
    return np.sort(costs + (0 if L is None else L[np.arange(n), places].sum(1))).astype(float)


def distinct(costs):
    return sorted(set(np.round(np.array(costs, float) + 1e-7, 5).tolist()))


def costs_met(tree, problem, cutoff, least):
    """Go through the tree node by node. Until the best layout is met, the bound must not pass its cost."""
    model, stack, explore, met = model_of(problem), new_stack(tree.root), tree.explorer(), []
    frontier = Frontier(tree.root, len(stack.bounds))
    while frames := frontier.lend():
        stack.load(frames)
        if isinstance(tree, Placings):
            # Trees this small would use the convex bound at their root alone.
            for state in stack.states[: len(frames)]:
                is_large_enough = (state[branching._PLACES] < 0).sum() > 3
                state[branching._FLAGS, branching._RELAX] = tree._costs.is_symmetric and is_large_enough
        if (layout := explore(stack, cutoff, 1, GO_ON)) is not None:
            assert not model.rules.breaches(layout)
            met.append(problem.cost(layout))
        frontier.take_back(stack.frames(), cutoff)
        assert min([frontier.bound(), *met]) <= least + 1e-9
    return met


@pytest.mark.parametrize("seed", range(150))
@pytest.mark.parametrize(("kind", "is_capped"), [(Placings, False), (Placings, True), (Chains, True)])
def test_a_tree_meets_every_cost_below_its_cutoff(kind, is_capped, seed):
    problem = awkward(seed, is_capped)
    costs = all_costs(problem)
    wanted = distinct(costs[: 1 + seed % 40])
    met = costs_met(kind(model_of(problem)), problem, wanted[-1] + 1e-3, costs[0])
    assert distinct(met) == wanted


@pytest.mark.parametrize("seed", range(150))
def test_the_proof_gets_from_the_second_best_cost_to_the_best(seed):
    problem = awkward(1000 + seed, is_capped=seed % 2)
    costs = all_costs(problem)
    second = next((cost for cost in costs if cost > costs[0] + 1e-6), costs[0] + 1)
    proof = Proof(model_of(problem), problem.start, int(second) if model_of(problem).is_whole else second)
    proof.bound_at_once()
    assert proof.lower_bound() <= costs[0] + 1e-9
    if len(distinct(costs)) > 1:
        proof.run(Supervisor(problem.start, 1, None), workers=1 + seed % 3)
        assert proof.lower_bound() == proof.cost == problem.cost(proof.layout) == pytest.approx(costs[0])


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.usefixtures("kernels_only")
def test_a_huge_number_among_fractions_hides_no_better_layout(seed, monkeypatch):
    monkeypatch.setattr("roomswap.proving._SEARCH_SHARE", 0)
    rng, huge = np.random.default_rng(seed), 10.0 ** (9 + seed % 10)
    flow = rng.integers(0, 10, (6, 6)) * (rng.random((6, 6)) < 0.4) * 0.1
    distance, placement = grid(2, 3) * 1.0, np.zeros((6, 6))
    distance[0, 5] = distance[5, 0] = huge if seed % 3 else 3
    placement[np.arange(6), np.arange(1, 7) % 6] = 0 if seed % 3 else huge
    problem = Problem(flow, distance, placement=placement, rules=Rules(max_moves=[None, 4][seed // 20]))
    result = prove(problem)
    assert result.status == "optimal" and result.cost == pytest.approx(all_costs(problem)[0], rel=1e-12)


def test_a_cap_that_allows_no_move_is_proved_in_a_large_building():
    assert prove(Problem(ring(1100), grid(25, 44), rules=Rules(max_moves=0))).status == "optimal"


def test_chains_meet_each_layout_just_once():
    flow, distance = np.random.default_rng(1).integers(0, 10**4, (2, 7, 7))
    problem = Problem(flow[:5, :5], distance, rules=Rules(max_moves=4))
    met = costs_met(Chains(model_of(problem)), problem, 1e18, math.inf)
    layouts = [p for p in itertools.permutations(range(7), 5) if (np.array(p) != range(5)).sum() <= 4]
    assert sorted(met) == sorted(map(problem.cost, layouts))


@pytest.mark.parametrize("seed", range(100))
def test_the_projected_bound_holds_for_any_kind_of_data(seed):
    problem = random_problem(seed, 6)
    if len(problem.rooms) > 1:
        assert projected_bound(model_of(problem)) <= all_costs(problem)[0]


def textbook_bound(A, B):
    n = len(A)
    V = scipy.linalg.null_space(np.ones((1, n)))
    curved = np.linalg.eigvalsh(V.T @ A @ V) @ np.linalg.eigvalsh(V.T @ B @ V)[::-1]
    return curved + 2 / n * np.sort(A.sum(0)) @ np.sort(B.sum(0))[::-1] - A.sum() * B.sum() / n**2


def on_a_grid(*shape):
    flow = np.triu(np.random.default_rng(0).integers(0, 9, (math.prod(shape),) * 2), 1)
    return Problem(flow + flow.T, grid(*shape))


def test_a_proof_with_no_time_has_the_projected_bound():
    problem = on_a_grid(6, 7)
    assert 0 <= prove(problem, seconds=0).lower_bound - textbook_bound(problem.flow, problem.distance) < 2


def test_the_bound_rises_as_the_work_goes_on():
    problem = on_a_grid(5, 6)
    tree, bounds = Placings(model_of(problem)), []
    stack, explore, cutoff = new_stack(tree.root), tree.explorer(), float(problem.cost(problem.start))
    frontier = Frontier(tree.root, len(stack.bounds))
    for _ in range(200):
        stack.load(frontier.lend())
        explore(stack, cutoff, 1, GO_ON)
        frontier.take_back(stack.frames(), cutoff)
        bounds.append(frontier.bound())
    best = search(problem, iterations=50_000, seed=1).cost
    assert textbook_bound(problem.flow, problem.distance) < bounds[0] < bounds[20] < bounds[199] < best


def test_with_no_more_memory_the_proof_still_ends(monkeypatch):
    monkeypatch.setattr("roomswap.proving._SEARCH_SHARE", 0)
    problem = on_a_grid(3, 4)
    least = prove(problem).cost
    monkeypatch.setattr("roomswap.engine.proofs.frontier._FRONTIER_BYTES", 2000)
    assert (result := prove(problem)).status == "optimal" and result.cost == least


def test_among_many_best_layouts_the_same_workers_prove_the_same(monkeypatch):
    monkeypatch.setattr("roomswap.proving._SEARCH_SHARE", 0)
    problem = Problem(np.random.default_rng(2).random((13, 13)) < 0.2, grid(2, 7))
    assert len({tuple(prove(problem, seed=1, workers=3).assignment) for _ in range(4)}) == 1


def test_the_symmetries_of_a_cube_and_the_twins_of_a_star_are_found():
    star = np.zeros((8, 8), int)
    star[0, 1:6] = 1
    parts, rooms = likenesses(model_of(Problem(star, grid(2, 2, 2))))
    assert parts.twins.tolist() == [0, 1, 1, 1, 1, 1, 6, 6] and not len(parts.maps)
    assert rooms.twins.tolist() == list(range(8)) and len(rooms.maps) == 47


def test_the_matching_agrees_with_scipy():
    cheapest, rng = numba.njit(lambda *arguments: matching.cheapest(*arguments)), np.random.default_rng(0)
    state = matching.new_matching(9)
    for costs in rng.integers(-4, 5, (200, 9, 9)).astype(float):
        costs[rng.random((9, 9)) < rng.random() * 0.8] = np.inf
        state.v[:] = rng.normal(size=len(state.v))
        total = cheapest(costs, 9, state, np.inf, GO_ON)
        if total == np.inf:
            with pytest.raises(ValueError, match="infeasible"):
                scipy.optimize.linear_sum_assignment(costs)
            continue
        assert total == pytest.approx(costs[scipy.optimize.linear_sum_assignment(costs)].sum())
        assert total == pytest.approx(state.u[:9].sum() + state.v[:9].sum())
        assert (costs - state.u[:9, None] - state.v[:9]).min() > -1e-12


@pytest.mark.parametrize(
    ("cost", "bound", "words"),
    [
        (100, 91, "is more than 9 % better"),
        (1000, 919, "is more than 9 % better"),
        (10**6, 10**6 - 321, "is more than 0.04 % better"),
        (10**30, 10**30 - 10**23, "is more than 0.00001 % better"),
        (50, 0, "costs less than 0"),
        (-5, -8, "costs less than -8"),
    ],
)
def test_a_bound_is_put_in_words_that_stay_true(cost, bound, words):
    assert sentences.shortfall(cost, bound) == f"no layout {words}"


@pytest.mark.parametrize("ending", ["txt", "html"])
def test_a_report_says_how_much_better_a_layout_could_be(ending, tmp_path):
    problem = on_a_grid(5, 6)
    result = prove(problem, seconds=0)
    save(tmp_path / f"report.{ending}", problem, result)
    per_cent = math.ceil(100 - 100 * result.lower_bound / result.cost)
    text = (tmp_path / f"report.{ending}").read_text(encoding="utf-8").replace("\xa0", " ")
    assert f"no layout is more than {per_cent} % better" in text


def test_progress_puts_the_bound_in_words():
    state = Progress("proving", 6572, 13.4, 0.2, 0, lower_bound=5172)
    assert sentences.progress(state) == "proving 13.4 s: no layout is more than 22 % better than 6,572"


@needs_data
@pytest.mark.parametrize(
    ("name", "cost"),
    [("els19", 17212548), ("esc16b", 292), ("esc16c", 160), ("had16", 3720), ("nug16b", 1240)],
)
def test_published_optima_are_proved_with_no_help_from_the_search(name, cost, monkeypatch):
    monkeypatch.setattr("roomswap.proving._SEARCH_SHARE", 0)
    result = prove(load(DATA / f"qaplib/{name}.dat"))
    assert (result.status, result.cost) == ("optimal", cost)
