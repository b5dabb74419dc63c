import itertools
import json
from pathlib import Path

import numpy as np
import pytest

from helpers import FIXTURES, every_layout, random_parts, same, slow_cost
from roomswap import InputError, Problem, Rules, Stepper, load, prove, save, savings, search
from roomswap.formats import toml_file, toml_writer
from roomswap.problem import model_of
from roomswap.views.explanation import explained


class Case:
    """A random mix of rules, with its own plain reading of them."""

    def __init__(self, seed, largest=6):
        rng = np.random.default_rng([seed, 1])
        self.parts = random_parts(seed, largest)
        self.free = Problem(**self.parts)
        m, n = len(self.free.departments), len(self.free.rooms)
        some = lambda: rng.random() < 0.5  # noqa: E731
        self.today = rng.permutation(n)[:m]
        self.pins = {int(rng.integers(m)): int(rng.integers(n)) for _ in range(2 * some()) if some()}
        self.barred = {
            (int(rng.integers(m)), int(rng.integers(n))) for _ in range(some() * rng.integers(2 * n))
        }
        self.needs, self.sizes = rng.integers(0, 3, m) * some(), rng.integers(1, 4, n)
        self.cap, self.price = int(rng.integers(m + 1)) if some() else None, int(rng.integers(40)) * some()
        self.rules = Rules(
            {k + 1: room + 1 for k, room in self.pins.items()},
            [(k + 1, room + 1) for k, room in self.barred],
            dict(enumerate(self.needs, 1)),
            dict(enumerate(self.sizes, 1)),
            self.cap,
            self.price,
        )

    def problem(self):
        return Problem(**self.parts, start=self.today, rules=self.rules)

    def moves(self, layout):
        return sum(int(now != then) for now, then in zip(layout, self.today, strict=False))

    def keeps(self, layout):
        placed = list(enumerate(layout[: len(self.today)]))
        fits = all(
            self.pins.get(k, r) == r and (k, r) not in self.barred and self.needs[k] <= self.sizes[r]
            for k, r in placed
        )
        return fits and (self.cap is None or self.moves(layout) <= self.cap)

    def cost(self, layout):
        return slow_cost(self.free, layout) + self.price * self.moves(layout)


@pytest.mark.parametrize("seed", range(250))
@pytest.mark.usefixtures("either_way")
def test_all_three_methods_agree_with_brute_force(seed):
    case = Case(seed)
    allowed = [layout for layout in every_layout(case.free) if case.keeps(layout)]
    if not allowed:
        with pytest.raises(InputError, match="collide"):
            case.problem()
        return
    problem, least = case.problem(), min(map(case.cost, allowed))
    assert case.keeps(problem.start) and case.moves(problem.start) == min(map(case.moves, allowed))
    assert case.keeps(model_of(problem).random_places())
    for result in (search(problem, iterations=6000, seed=seed), prove(problem, seed=seed)):
        assert (
            case.keeps(result.assignment)
            and result.cost == same(least)
            and case.cost(result.assignment) == same(least)
        )
    stepper = Stepper(problem)
    while True:
        gains = [0]
        for i, j in itertools.combinations(range(len(problem.rooms)), 2):
            after = stepper.places
            after[[i, j]] = after[[j, i]]
            assert (stepper.objection(i, j) is None) == (case.keeps(after) and i < len(case.today))
            gains += [case.cost(stepper.places) - case.cost(after)] * case.keeps(after)
        swap = stepper.step()
        assert (swap.gain if swap else 0) == same(max(gains))
        if not swap:
            break


@pytest.mark.parametrize("seed", range(100))
@pytest.mark.usefixtures("kernels_only")
def test_the_proof_keeps_the_rules_with_no_help_from_the_search(seed, monkeypatch):
    monkeypatch.setattr("roomswap.proving._SEARCH_SHARE", 0)
    case = Case(seed)
    costs = [case.cost(layout) for layout in every_layout(case.free) if case.keeps(layout)]
    if costs:
        assert prove(case.problem()).cost == same(min(costs))
    else:
        with pytest.raises(InputError):
            case.problem()


@pytest.mark.parametrize("seed", range(12))
def test_a_large_search_keeps_the_rules_and_ends_at_a_local_optimum(seed):
    rng = np.random.default_rng(seed)
    flow, distance = rng.integers(0, 9, (37, 37)), rng.integers(0, 9, (40, 40))
    barred = [(a, b) for a, b in rng.integers(1, 38, (500, 2)) if a != b]
    problem = Problem(flow, distance, rules=Rules({"3": "3"}, barred, max_moves=[None, 5, 20][seed % 3]))
    found = search(problem, iterations=60_000, seed=seed).assignment
    assert not set(barred) & set(enumerate(found + 1, 1)) and found[2] == 2
    assert (found != np.arange(37)).sum() <= (problem.rules.max_moves or 37)
    assert Stepper(problem, found).best() is None


@pytest.mark.usefixtures("either_way")
def test_a_ring_of_three_is_found_where_no_swap_is_allowed():
    rules = Rules(forbidden=[("1", "3"), ("2", "1"), ("3", "2")])
    problem = Problem(np.zeros((3, 3)), np.zeros((3, 3)), placement=np.eye(3), rules=rules)
    assert Stepper(problem).best() is None
    assert search(problem, seed=1).assignment.tolist() == [1, 2, 0]


def test_a_tour_with_a_pinned_start_is_still_searched_as_a_tour():
    points = np.exp(2j * np.pi * np.random.default_rng(0).permutation(90) / 90)
    problem = Problem(np.roll(np.eye(90), 1, 1), abs(points[:, None] - points), rules=Rules({"1": "7"}))
    result = search(problem, iterations=3000, seed=1)
    assert result.assignment[0] == 6 and result.cost == pytest.approx(180 * np.sin(np.pi / 90))


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        (Rules({"A": "1", "B": "1"}), "A is pinned to 1; B is pinned to 1. That leaves only 1 for 2"),
        (Rules({"A": "1"}, [("A", "1")]), "A is pinned to 1 and may not be in 1"),
        (
            Rules(department_sizes={"C": 9}, room_sizes=dict.fromkeys("123", 4)),
            "C needs size 9 where at most 4",
        ),
        (
            Rules({"A": "2"}, max_moves=1),
            "at most 1 department may move, but 2 must, because A is pinned to 2",
        ),
        (Rules({"Z": "2"}), '"Z" is not a department'),
        (Rules(max_moves=-1), "0 or more"),
        (Rules(move_cost=-1), "0 or more"),
    ],
)
def test_rules_that_cannot_hold_are_named(rules, message):
    with pytest.raises(InputError, match=message):
        Problem(np.eye(3), np.eye(3), "ABC", rules=rules)


def test_a_layout_past_a_new_cap_keeps_as_many_of_its_moves_as_fit():
    problem = Problem(
        np.eye(6), np.eye(6), start=[1, 0, 3, 2, 5, 4], today=range(6), rules=Rules(max_moves=4)
    )
    assert (problem.start == [1, 0, 3, 2, 5, 4]).sum() == 4


@pytest.mark.usefixtures("either_way")
def test_savings_are_the_best_for_each_cap():
    rng = np.random.default_rng(4)
    problem = Problem(rng.integers(0, 9, (5, 5)), rng.integers(0, 9, (6, 6)))
    found = savings(problem, 4, seed=1)
    assert list(found) == [1, 2, 3, 4]
    for cap, result in found.items():
        assert result.cost == min(
            slow_cost(problem, p) for p in every_layout(problem) if (p != problem.today).sum() <= cap
        )


@pytest.mark.parametrize("seed", range(20))
def test_an_explanation_adds_up_to_the_gain(seed):
    stepper = Stepper(Problem(**random_parts(seed), rules=Rules(move_cost=3)))
    for i, j in itertools.combinations(range(len(stepper.places)), 2):
        if i < len(stepper.assignment):
            assert sum(saved for saved, _ in explained(stepper, i, j, 2)) == same(stepper.gain(i, j))


def test_a_saved_file_with_rules_opens_whole():
    path = FIXTURES / "format-1-rules.toml"
    assert toml_writer.dumps(toml_file.loads(path.read_text(), path)) == path.read_text()
    problem = load(path)
    assert problem.cost(problem.start) == 2 * 2 + 2 * 4.5 + 0.25
    save("again.toml", problem)
    assert load("again.toml").rules == problem.rules


def test_the_command_line_mends_reports_moves_and_invents_no_department(solve):
    Path("f.csv").write_text("From,To,Trips\nLab,Ward,10\n")
    flags = ["--flow", "f.csv", "--grid", "1x4", "--pin", "ward=4", "--move-cost", "3", "--method", "steps"]
    _, out, err = solve(*flags, "--json", "--savings", "2")
    answer = json.loads(out)
    assert "Ward is pinned to 4. It is mended with 1 move: Ward to 4" in err
    assert answer["assignment"] == {"Lab": "3", "Ward": "4"}
    assert answer["steps"] == [{"swap": ["Lab", None], "room": "3", "gain": 17, "cost": 16}]
    assert (answer["travel_cost"], answer["moving_cost"], answer["today_cost"]) == (10, 6, 10)
    assert [row["cost"] for row in answer["savings"]] == [33, 16]
    assert "move Lab to 3" in solve(*flags)[1]
