import itertools
from threading import Event

import numpy as np
import pytest
from numpy.testing import assert_allclose

from helpers import DATA, needs_data, random_parts, random_problem, same, slow_cost
from roomswap import InputError, Problem, Stepper, load, method
from roomswap.problem import model_of
from roomswap.stepper import resume


def check(stepper):
    problem, places = stepper.problem, stepper.places
    cost = slow_cost(problem, places)
    assert stepper.cost == same(cost)
    for i, j in itertools.combinations(range(len(places)), 2):
        other = places.copy()
        other[[i, j]] = other[[j, i]]
        assert stepper.gains[i, j] == same(cost - slow_cost(problem, other))
        assert stepper.gains[j, i] == same(cost - slow_cost(problem, other))
    fresh = method.Tables(model_of(problem), places)
    assert_allclose(stepper.T.astype(float), fresh.T.astype(float), atol=1e-9)
    assert_allclose(stepper.U.astype(float), fresh.U2.astype(float) / 2, atol=1e-9)


@pytest.mark.parametrize("seed", range(100))
def test_tables_stay_right_through_swaps_undos_and_redos(seed):
    stepper, rng = Stepper(random_problem(seed)), np.random.default_rng(seed)
    m, n = len(stepper.assignment), len(stepper.places)
    check(stepper)
    for _ in range(15):
        i, j = rng.integers(m), rng.integers(n)
        if i != j and rng.random() < 0.5:
            before = stepper.cost
            swap = stepper.swap(i, j)
            assert swap.cost == same(before - swap.gain)
        else:
            rng.choice([stepper.undo, stepper.redo, stepper.step])()
        check(stepper)
    while stepper.undo():
        pass
    assert stepper.assignment.tolist() == list(range(m))


@pytest.mark.parametrize("seed", range(60))
def test_tables_follow_an_edit(seed):
    parts, rng = random_parts(seed), np.random.default_rng(seed)
    stepper = Stepper(Problem(**parts))
    stepper.run()
    for name, value in itertools.product(["flow", "distance"], [3, 0.25]):
        parts[name] = parts[name].astype(object)
        parts[name][tuple(rng.integers(len(parts[name]), size=2))] = value if seed % 5 < 3 else 7
        resume(stepper, Problem(**parts), stepper.places)
        check(stepper)


def test_steps_and_edits_make_no_new_matrix_product(monkeypatch):
    flow, distance = np.random.default_rng(1).integers(0, 9, (2, 30, 30))
    stepper = Stepper(Problem(flow, distance))
    monkeypatch.delattr(method.Tables, "multiply")
    assert len(stepper.run()) > 5
    for table in (flow, distance):
        table[3, 7] += 5
        resume(stepper, Problem(flow, distance), stepper.places)
    monkeypatch.undo()
    check(stepper)


@pytest.mark.parametrize("scale", [1e-30, 1e-9, 1 / 3, 1e9 / 7, 1e15 / 7e9])
def test_scaling_the_flow_changes_no_choice(scale):
    rng = np.random.default_rng(5)
    flow, distance = rng.integers(0, 3, (2, 25, 25))
    exact, scaled = (Stepper(Problem(flow * factor, distance)) for factor in (1, scale))
    assert [swap[:2] for swap in scaled.run()] == [swap[:2] for swap in exact.run()]
    assert [swap[:2] for swap in scaled.equivalent()] == [swap[:2] for swap in exact.equivalent()]


def test_a_small_gain_is_seen_beside_a_huge_flow():
    flow = np.zeros((5, 5))
    flow[0, 1], flow[2, 4] = 1e15, 0.001
    stepper = Stepper(Problem(flow, abs(np.arange(5)[:, None] - np.arange(5))))
    assert stepper.step()[:2] == (2, 3)


def test_rounding_does_not_pile_up():
    rng = np.random.default_rng(2)
    stepper = Stepper(Problem(*rng.random((2, 6, 6))))
    for _ in range(5500):
        stepper.swap(*rng.permutation(6)[:2])
    assert_allclose(stepper.gains, Stepper(stepper.problem, stepper.assignment).gains, atol=1e-13)


def test_a_run_can_be_stopped():
    stop, stepper = Event(), Stepper(load(sample="broadcast-45"))
    assert len(stepper.run(lambda _: stop.set(), stop)) == 1


def test_gains_are_read_only():
    with pytest.raises(ValueError, match="read-only"):
        Stepper(load(sample="paper-rooms")).gains[0, 1] = 1


@pytest.mark.parametrize(
    "bad",
    [
        lambda: Problem([[0, 1]], [[0]]),
        lambda: Problem([], []),
        lambda: Problem(None, 3),
        lambda: Problem([[0, 1], [1]], np.eye(2)),
        lambda: Problem([["a"]], [[0]]),
        lambda: Problem([[np.nan]], [[0]]),
        lambda: Problem([[0]], [[np.inf]]),
        lambda: Problem(np.eye(3), np.eye(2)),
        lambda: Problem(np.eye(2), np.eye(2), departments=["a", " a"]),
        lambda: Problem(np.eye(2), np.eye(2), rooms=["a"]),
        lambda: Problem(np.eye(2), np.eye(2), placement=np.eye(3)),
        lambda: Problem([[0]], np.broadcast_to(0, (10**6, 10**6))),
        lambda: Problem(np.eye(2), np.eye(2)).cost([1, 1]),
        lambda: Stepper(Problem(np.eye(2), np.eye(2)), [0, 2]),
        lambda: Stepper(Problem(np.eye(2), np.eye(2))).swap(0, 0),
        lambda: Stepper(Problem(np.eye(2), np.eye(2))).swap(0, -1),
    ],
)
def test_bad_input_raises_the_one_error(bad):
    with pytest.raises(InputError):
        bad()


@needs_data
def test_the_hospital_runs_to_its_known_local_optimum():
    stepper = Stepper(load(DATA / "qaplib/kra30a.dat"))
    assert stepper.cost == 126620
    assert stepper.run()[-1].cost == 93900
