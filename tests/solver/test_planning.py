"""Counts of rooms, ratings, trip costs and gaps, mixed with rules, against every layout tried by hand."""

import itertools
import json
import math
import pickle
from pathlib import Path
from statistics import mean

import numpy as np
import pytest

from roomswap import InputError, Problem, Rules, Stepper, load, prove, savings, search
from roomswap.views import moves
from roomswap.views.explanation import explained
from roomswap.views.gain_table import GainTable

WORTH = {"A": 9, "E": 5, "I": 2.5, "O": 1, "U": 0, "X": -3}


def write_table(name, rows, columns, cells):
    lines = [["", *columns], *([row, *own] for row, own in zip(rows, cells, strict=True))]
    Path(name).write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    return name


class Case:
    """A random problem as files and flags, and its cost by the manual's own words."""

    def __init__(self, seed):
        rng = self.rng = np.random.default_rng(seed)
        n = int(rng.integers(4, 8))
        m = int(rng.integers(2, 5))
        self.counts = (1 + rng.multinomial(int(rng.integers(0, n - m + 1)), np.ones(m) / m)).tolist()
        self.names, self.rooms = ["Lab", "Ward", "Shop", "Post"][:m], [f"r{k}" for k in range(n)]
        order = iter(rng.permutation(n).tolist())
        self.today = [set(itertools.islice(order, count)) for count in self.counts]
        self.inputs = {}
        self.add_flows(m)
        self.add_distances(n)
        self.add_rules(m, n)

    def add_flows(self, m):
        rng, names = self.rng, self.names
        if rng.random() < 0.35:
            cells = rng.choice(list("AEIOUXaeiou"), (m, m)).astype(object)
            cells[0, 1], cells[1, 0] = "A", "e"
            np.fill_diagonal(cells, "-")
            self.flow = np.array([[WORTH.get(cell.upper(), 0) for cell in row] for row in cells], float)
            self.inputs["ratings"] = ",".join(f"{letter}={value}" for letter, value in WORTH.items())
        else:
            cells = rng.integers(1, 9, (m, m)) * (rng.random((m, m)) < 0.6)
            cells[0, 1] = 3
            self.flow = cells.astype(float)
        self.inputs["flow"] = write_table("flow.csv", names, names, cells)
        if rng.random() < 0.4:
            costs = rng.integers(1, 5, (m, m))
            self.flow *= costs
            self.inputs["trip_cost"] = write_table("cost.csv", names[::-1], names, costs[::-1])

    def add_distances(self, n):
        rng = self.rng
        ways = rng.integers(1, 6, (n, n)).astype(float)
        ways = ways if rng.random() < 0.3 else np.minimum(ways, ways.T)
        np.fill_diagonal(ways, 0)
        gaps = np.triu(rng.random((n, n)) < rng.choice([0, 0.6]), 2)
        gaps |= gaps.T
        shortest = np.where(gaps, np.inf, ways)
        for k in range(n):
            shortest = np.minimum(shortest, shortest[:, [k]] + shortest[k])
        self.distance = np.where(gaps, shortest, ways)
        write_table("distance.csv", self.rooms, self.rooms, np.where(gaps, "", ways.astype(str)))
        self.inputs |= {"distance": "distance.csv", "fill_gaps": bool(gaps.any())}

    def add_rules(self, m, n):
        rng, names, rooms = self.rng, self.names, self.rooms
        self.pins = [(0, room) for room in rng.permutation(n)[: rng.integers(0, self.counts[0] + 1)].tolist()]
        self.pins *= rng.random() < 0.5
        self.barred = [(int(rng.integers(m)), int(rng.integers(n))) for _ in range(rng.integers(3))]
        self.cap = int(rng.integers(0, 5)) if rng.random() < 0.5 else None
        self.price = float(rng.choice([0, 0, 1.5, 6]))
        self.sizes = rng.choice([10, 20, 20], n) if rng.random() < 0.4 else np.full(n, 20)
        self.areas = [count * int(rng.choice([10, 10, 15])) for count in self.counts]
        entries = zip(names, self.counts, self.areas, strict=True)
        Path("departments.csv").write_text(
            "Team,Desks,Area\n" + "".join(f"{a},{b},{c}\n" for a, b, c in entries)
        )
        Path("rooms.csv").write_text(
            "Room,Area\n" + "".join(f"{a},{b}\n" for a, b in zip(rooms, self.sizes, strict=True))
        )
        rows = [
            f"{name},{rooms[room]}\n" for name, own in zip(names, self.today, strict=True) for room in own
        ]
        Path("today.csv").write_text("Department,Room\n" + "".join(rng.permutation(rows)))
        self.inputs |= {"departments": "departments.csv", "rooms": "rooms.csv", "start": "today.csv"}
        self.inputs |= {"max_moves": self.cap, "move_cost": self.price}
        for flag, pairs in (("pin", self.pins), ("forbid", self.barred)):
            self.inputs[flag] = [f"{names[i]}={rooms[room]}" for i, room in pairs]

    def moves(self, held):
        return sum(len(new - old) for new, old in zip(held, self.today, strict=True))

    def spread(self, held):
        trips = np.abs(self.flow - np.diag(self.flow.diagonal()))
        usual = (trips.sum(0) + trips.sum(1)) / 2
        weights = [self.flow[i, i] or usual[i] or usual[usual > 0].mean() for i in range(len(held))]
        inside = [[self.distance[pair] for pair in itertools.permutations(own, 2)] or [0] for own in held]
        return sum(weight * mean(ways) for weight, ways in zip(weights, inside, strict=True))

    def cost(self, held):
        between = sum(
            self.flow[i, j]
            * sum(self.distance[a, b] for a in held[i] for b in held[j])
            / len(held[i])
            / len(held[j])
            for i, j in itertools.permutations(range(len(held)), 2)
        )
        return between + self.spread(held) + self.price * self.moves(held)

    def allows(self, held):
        fits = all(self.areas[i] / len(own) <= self.sizes[room] for i, own in enumerate(held) for room in own)
        is_placed = all(room in held[i] for i, room in self.pins) and not any(
            room in held[i] for i, room in self.barred
        )
        return fits and is_placed and (self.cap is None or self.moves(held) <= self.cap)

    def layouts(self):
        found = [[]]
        for count in self.counts:
            free = [sorted(set(range(len(self.rooms))).difference(*held)) for held in found]
            found = [
                [*held, set(own)]
                for held, left in zip(found, free, strict=True)
                for own in itertools.combinations(left, count)
            ]
        return list(filter(self.allows, found))

    def held(self, problem, layout):
        return [set(map(self.rooms.index, own)) for own in problem.rooms_of(layout).values()]


def solvable(seed):
    """The case with its problem, or None for the problem if it was rightly refused."""
    case = Case(seed)
    if case.layouts():
        return case, load(**case.inputs, notify=lambda _: None)
    with pytest.raises(InputError, match="collide"):
        load(**case.inputs)
    return case, None


@pytest.mark.parametrize("seed", range(120))
def test_the_best_layout_with_the_fewest_moves_is_found(seed):
    case, problem = solvable(seed)
    if problem:
        costs = [(case.cost(held), case.moves(held)) for held in case.layouts()]
        least = min(costs)[0]
        fewest = min(count for cost, count in costs if cost < least + 1e-9)
        for result in (search(problem), prove(problem)):
            held = case.held(problem, result.assignment)
            assert case.allows(held) and case.moves(held) == fewest
            assert result.cost == pytest.approx(least) == case.cost(held)
        assert problem.cost(problem.today) == pytest.approx(case.cost(case.today))


@pytest.mark.usefixtures("kernels_only")
@pytest.mark.parametrize("seed", range(120, 260))
def test_the_kernels_agree_with_brute_force(seed, monkeypatch):
    monkeypatch.setattr("roomswap.proving._SEARCH_SHARE", 0)
    case, problem = solvable(seed)
    if problem:
        least, proved = min(map(case.cost, case.layouts())), prove(problem)
        assert proved.status == "optimal"
        for result in (search(problem, iterations=20_000, seed=seed, workers=1), proved):
            assert result.cost == pytest.approx(least) and case.allows(case.held(problem, result.assignment))


@pytest.mark.parametrize("seed", range(260, 320))
def test_each_step_is_the_best_exchange_of_a_room(seed):
    case, problem = solvable(seed)
    stepper = Stepper(problem) if problem else None
    while stepper:
        held, table = case.held(problem, stepper.assignment), GainTable(stepper)
        exchanged = [
            [{b if room == a else a if room == b else room for room in own} for own in held]
            for a, b in itertools.combinations(range(len(case.rooms)), 2)
        ]
        best = max(
            0, *(case.cost(held) - case.cost(other) for other in [held, *exchanged] if case.allows(other))
        )
        assert case.allows(held) and max(0, table.open_gains().max()) == pytest.approx(best, abs=1e-9)
        for level in stepper.equivalent():
            assert not any(set(stepper.places[list(level[:2])].tolist()) <= own for own in held)
        pair = table.first_pair()
        assert sum(part.saved for part in explained(stepper, *pair, 2)) == pytest.approx(
            stepper.gain(*pair), abs=1e-9
        )
        if not (swap := stepper.step()):
            assert best < 1e-9
            break
        assert swap.gain == pytest.approx(best)


@pytest.mark.parametrize("seed", range(320, 360))
def test_the_json_and_the_saved_file_say_the_same(seed, solve):
    case, problem = solvable(seed)
    if problem:
        flags = ["--fill-gaps"] * case.inputs.pop("fill_gaps")
        for name, given in case.inputs.items():
            values = given if isinstance(given, list) else [given] * (given is not None)
            flags += [f"--{name.replace('_', '-')}={value}" for value in values]
        answer = json.loads(solve(*flags, "--json", "-o", "saved.toml", "-o", "layout.csv")[1])
        held = [set(map(case.rooms.index, answer["rooms"][name])) for name in case.names]
        assert answer["assignment"] == {name: own[0] for name, own in answer["rooms"].items()}
        assert answer["spread_cost"] == pytest.approx(case.spread(held))
        assert len(answer["moves"]) == case.moves(held)
        saved = load("saved.toml")
        assert saved.cost(saved.start) == pytest.approx(answer["cost"]) == prove(saved).cost
        moved = load("saved.toml", start="layout.csv")
        assert case.held(moved, moved.today) == held


@pytest.mark.parametrize("seed", range(60))
def test_the_moves_can_be_carried_out_stage_by_stage(seed):
    rng = np.random.default_rng(seed)
    counts = rng.integers(1, 2 + seed % 4, 9)
    n, parts = int(counts.sum() + rng.integers(4)), counts.sum()
    problem = Problem(np.ones((9, 9)), np.ones((n, n)), room_counts=counts, start=rng.permutation(n)[:parts])
    layout = rng.permutation(n)[:parts]
    holder, wanted = (
        {room: name for name, own in problem.rooms_of(each).items() for room in own}
        for each in (problem.today, layout)
    )
    found, into_empty = sorted(moves.by_department(problem, layout)), wanted.keys() - holder.keys()
    assert len(found) == len(wanted.items() - holder.items())
    for number, (stage, own) in enumerate(itertools.groupby(found, lambda move: move.stage), 1):
        own = list(own)
        assert stage == number and all(holder.pop(move.old_room) == move.department for move in own)
        assert not holder.keys() & {move.new_room for move in own}
        holder |= {move.new_room: move.department for move in own}
        assert counts.max() > 1 or into_empty <= holder.keys()
    assert holder == wanted
    if counts.max() > 1:
        assert found[-1].stage <= 4 and len({move[:2] for move in found}) == len(
            {move.department for move in found}
        )


def test_two_rings_are_two_stages_after_the_moves_into_empty_rooms():
    problem = Problem(np.ones((7, 7)), np.ones((8, 8)), "abcdefg", "12345678")
    stages = [move.stage for move in moves.by_department(problem, np.array([1, 0, 3, 4, 2, 6, 7]))]
    assert stages == [3, 3, 4, 4, 4, 2, 1]


def test_a_placement_cost_counts_with_its_mean():
    problem = Problem(
        np.zeros((2, 2)), np.zeros((3, 3)), placement=[[2, 4, 60], [0, 0, 7]], room_counts=[2, 1]
    )
    assert (
        problem.rooms_of(problem.start) == {"1": ["1", "2"], "2": ["3"]} and problem.cost(problem.start) == 10
    )


def test_counts_survive_a_pickle_and_a_comparison_of_caps():
    line = abs(np.arange(5)[:, None] - np.arange(5))
    problem = Problem(
        [[0, 1], [0, 0]], line, room_counts=[2, 1], start=[0, 2, 4], rules=Rules(pins={"2": "3"})
    )
    found = savings(pickle.loads(pickle.dumps(problem)), 2)
    assert {cap: result.cost for cap, result in found.items()} == {1: 2, 2: 2}


def test_a_swap_within_a_department_is_refused():
    stepper = Stepper(Problem([[0, 1], [0, 0]], np.ones((3, 3)), ["Lab", "Ward"], room_counts=[2, 1]))
    with pytest.raises(InputError, match="Lab has both rooms"):
        stepper.swap(0, 2)


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ([1], "each of 2"),
        ([0, 1], "from 1"),
        ([1.5, 1], "whole"),
        ([3, 2], "need 5 rooms, but there are only 4"),
    ],
)
def test_bad_counts_are_named(counts, message):
    with pytest.raises(InputError, match=message):
        Problem(np.ones((2, 2)), np.ones((4, 4)), room_counts=counts)


@pytest.mark.parametrize("seed", range(48))
def test_an_open_walk_agrees_with_brute_force(seed, monkeypatch):
    monkeypatch.setattr("roomswap.engine.enumeration.MOST_ROOMS", 0)
    rng, rooms = np.random.default_rng(seed), [f"r{k}" for k in range(8)]
    ways = rng.integers(1, 40, (8, 8)) / (1 + seed % 3)
    ways = (ways if seed & 4 else ways + ways.T) * (1 - np.eye(8))
    first, last = (
        room if seed & bit else None for room, bit in zip(rng.permutation(8).tolist(), (1, 2), strict=False)
    )
    orders = np.array(list(itertools.permutations(range(8))))
    for column, room in ((0, first), (-1, last)):
        orders = orders if room is None else orders[orders[:, column] == room]
    ends = {flag: rooms[room] for flag, room in (("first", first), ("last", last)) if room is not None}
    problem = load(tour=True, open=True, distance=write_table("d.csv", rooms, rooms, ways), **ends)
    for result in (search(problem, iterations=3000, seed=seed, workers=1), prove(problem)):
        walk = result.assignment
        assert result.cost == pytest.approx(ways[orders[:, :-1], orders[:, 1:]].sum(1).min())
        assert first in (None, walk[0]) and last in (None, walk[-1])


@pytest.mark.parametrize("ends", [{}, {"first": "p0"}, {"last": "p0"}, {"first": "p299", "last": "p0"}])
def test_a_long_open_walk_gets_the_tour_search(ends):
    """Swaps alone could not sort 300 places along an arc in so few moves."""
    angles = np.linspace(0, 5, 300)
    rows = [
        f"p{k},{math.cos(angles[k])},{math.sin(angles[k])}\n"
        for k in np.random.default_rng(1).permutation(300)
    ]
    Path("rooms.csv").write_text("Room,X,Y\n" + "".join(rows))
    problem = load(tour=True, open=True, rooms="rooms.csv", metric="straight", **ends)
    assert search(problem, iterations=5000, seed=1, workers=1).cost == pytest.approx(5, abs=1e-3)
