"""Depth-first branch and bound on the Gilmore–Lawler bound."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper, kernel
from roomswap.engine.matching import cheapest
from roomswap.engine.vectors import fresh, pointer
from roomswap.model.model import Model

PAUSED, LEAF, FINISHED = range(3)


class Tree(NamedTuple):
    parts: int
    A: Array
    B: Array
    L: Array  # Infinite where a department may not go.
    flow_order: Array  # Each row's columns, from the least flow up.
    distance_order: Array  # Each row's columns, from the greatest distance down.
    owners: Array  # The department of each part.
    holders: Array  # The department in each room today. Empty unless moves are capped.
    may_stay: Array  # For each room, whether the rules let its holder keep it.
    kinds: Array  # Parts of one kind can stand in for each other.
    most_moves: int

    places: Array  # −1 for a department still to be placed.
    taken: Array
    who: Array  # The department placed at each depth. Depth 0 stands for the root.
    bounds: Array  # [depth, room] is a bound on that branch, and infinite once it is dealt with.
    # [kind, room] is the depth at which one of that kind was tried there, so that no other need be. Or 0.
    tried: Array
    homeless: Array  # For each department, its parts still to be placed less its free rooms of today.
    counters: Array  # The depth, and the nodes visited.

    free: Array  # The departments and the rooms that are left.
    rows: Array  # Their sorted flows and distances.
    costs: Array
    duals: Array
    work: Array


def plant(model: Model) -> Tree:
    flow, distance, placement = model.terms
    A, B, n = flow.astype(float), distance.astype(float), len(flow)
    # Against a symmetric table only the other's symmetric part counts, and that gives a better bound.
    if np.array_equal(B, B.T):
        A = (A + A.T) / 2
    elif np.array_equal(A, A.T):
        B = (B + B.T) / 2
    L = np.zeros((n, n)) if placement is None else placement.astype(float)
    rules, m = model.bounds, model.part_count
    holders, most_moves = (
        (np.zeros(0, np.int64), m) if rules.cap is None else (rules.holders_today, rules.cap)
    )
    kinds = model.owners.copy()
    kinds[list(rules.pins)] = model.parts.nobody + 1 + np.arange(len(rules.pins))
    if rules.allowed is not None:
        L[:m][~rules.allowed] = np.inf
    elif model.is_free_tour and not model.is_open_walk:
        # A tour may begin anywhere.
        L[0, 1:] = np.inf
    bounds = np.full((n + 1, n), np.inf)
    bounds[0, 0] = -np.inf
    return Tree(
        model.part_count,
        A,
        B,
        L,
        A.argsort(),
        (-B).argsort(),
        model.owners,
        holders,
        np.asarray((np.isfinite(L[:m]) & ~rules.away()).any(0)),
        kinds,
        most_moves,
        places=np.full(n, -1),
        taken=np.zeros(n, bool),
        who=np.zeros(n + 1, np.int64),
        bounds=bounds,
        tried=np.zeros((kinds.max() + 1, n), np.int32),
        homeless=np.zeros(model.parts.nobody + 1, np.int64),
        counters=np.zeros(2, np.int64),
        free=np.zeros((2, n), np.int64),
        rows=np.zeros((2, n, n)),
        costs=np.zeros((n, n)),
        duals=np.zeros((3, n + 1)),
        work=np.zeros((3, n + 1), np.int64),
    )


@helper
def _sort_rest(tree: Tree) -> int:
    """List what is left, each with its flows or distances to the rest in order. Returns how many."""
    n, size, rooms = len(tree.places), 0, 0
    for k in range(n):
        if tree.places[k] < 0:
            count = 0
            for j in tree.flow_order[k]:
                tree.rows[0, size, count] = tree.A[k, j]
                count += (j != k) & (tree.places[j] < 0)
            tree.free[0, size], size = k, size + 1
        if not tree.taken[k]:
            count = 0
            for j in tree.distance_order[k]:
                tree.rows[1, count, rooms] = tree.B[k, j]
                count += (j != k) & (not tree.taken[j])
            tree.free[1, rooms], rooms = k, rooms + 1
    return size


@helper
def _least_moves(tree: Tree) -> int:
    """Those made, and those of the parts for which no room of today is left."""
    moves = 0
    for owner in range(len(tree.homeless)):
        tree.homeless[owner] = 0
    for i in range(tree.parts):
        if tree.places[i] < 0:
            tree.homeless[tree.owners[i]] += 1
        else:
            moves += tree.holders[tree.places[i]] != tree.owners[i]
    for room in range(len(tree.places)):
        tree.homeless[tree.holders[room]] -= tree.may_stay[room] and not tree.taken[room]
    for owner in range(len(tree.homeless)):
        moves += max(0, tree.homeless[owner])
    return moves


@helper
def _bound(tree: Tree, depth: int, size: int, limit: Array) -> float:
    """The cost among those placed, plus the cheapest matching of least possible costs for the rest."""
    A, B, p, rooms, placed = tree.A, tree.B, tree.places, pointer(tree.free[1]), 0.0
    for d in range(1, depth + 1):
        i = tree.who[d]
        placed += tree.L[i, p[i]]
        for e in range(1, depth + 1):
            placed += A[i, tree.who[e]] * B[p[i], p[tree.who[e]]]
    moves = _least_moves(tree) if len(tree.holders) else -1
    if moves > tree.most_moves:
        return np.inf
    for x in range(size):
        if not fresh(pointer(limit)):
            return np.nan
        i, row = tree.free[0, x], pointer(tree.costs[x])
        for y in range(size):
            row[y] = np.inf if tree.tried[tree.kinds[i], rooms[y]] else tree.L[i, rooms[y]]
        if moves == tree.most_moves and i < tree.parts and tree.homeless[tree.owners[i]] <= 0:
            for y in range(size):
                row[y] = row[y] if tree.holders[rooms[y]] == tree.owners[i] else np.inf
        for d in range(1, depth + 1):
            j = tree.who[d]
            out, back, there = A[i, j], A[j, i], p[j]
            if out or back:
                for y in range(size):
                    row[y] += out * B[rooms[y], there] + back * B[there, rooms[y]]
        for k in range(size - 1):
            flow, distances = tree.rows[0, x, k], pointer(tree.rows[1, k])
            if flow:
                for y in range(size):
                    row[y] += flow * distances[y]
    return placed + cheapest(tree.costs, size, tree.duals, tree.work, limit)


@helper
def _branch(tree: Tree, depth: int, size: int, bound: float, inherited: float, cutoff: float) -> None:
    """Branch on the department whose rooms the reduced costs most nearly rule out."""
    costs, u, v = tree.costs, tree.duals[0], tree.duals[1]
    chosen, least = 0, np.inf
    for x in range(tree.parts - depth):
        score = 0.0
        for y in range(size):
            score += max(0.0, cutoff - bound - (costs[x, y] - u[x] - v[y]))
        if score < least:
            chosen, least = x, score
    tree.who[depth + 1] = tree.free[0, chosen]
    for room in range(len(tree.places)):
        tree.bounds[depth + 1, room] = np.inf
    for y in range(size):
        tree.bounds[depth + 1, tree.free[1, y]] = max(inherited, bound + costs[chosen, y] - u[chosen] - v[y])


@kernel
def explore(tree: Tree, cutoff: float, nodes: int, limit: Array) -> int:
    """Visit up to `nodes` nodes whose bounds are below the cutoff. At a LEAF, `places` holds a layout."""
    p, counters = tree.places, tree.counters
    for _ in range(nodes):
        depth, room = counters[0], 0
        who = tree.who[depth]
        if depth and p[who] >= 0:
            tree.taken[p[who]], p[who] = False, -1
        for other in range(len(p)):
            if tree.bounds[depth, other] < tree.bounds[depth, room]:
                room = other
        inherited = tree.bounds[depth, room]
        if inherited >= cutoff:
            if depth == 0:
                return FINISHED
            for other in range(len(p)):
                if tree.tried[tree.kinds[who], other] == depth:
                    tree.tried[tree.kinds[who], other] = 0
            counters[0] -= 1
            continue
        if depth:
            tree.taken[room], p[who], tree.tried[tree.kinds[who], room] = True, room, depth
        size = _sort_rest(tree)
        bound = _bound(tree, depth, size, limit)
        if np.isnan(bound):
            break
        tree.bounds[depth, room] = np.inf
        counters[1] += 1
        if bound < cutoff:
            if depth == tree.parts:
                return LEAF
            _branch(tree, depth, size, bound, inherited, cutoff)
            counters[0] += 1
    return PAUSED


def open_bound(tree: Tree) -> float:
    """The least bound of any branch not yet dealt with."""
    return float(tree.bounds[: tree.counters[0] + 1].min())
