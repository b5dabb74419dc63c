"""The tree that places one part after another."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper, inlined, kernel
from roomswap.engine.proofs.bounding import (
    Costs,
    Rest,
    convex_bound,
    costs_of,
    list_free,
    new_rest,
    plain_bound,
)
from roomswap.engine.proofs.convex import Relaxation, new_relaxation
from roomswap.engine.proofs.frontier import Explorer, Frame, Stack
from roomswap.engine.proofs.likeness import Likeness, likenesses
from roomswap.engine.proofs.matching import Matching, new_matching
from roomswap.engine.vectors import pointer
from roomswap.model.model import Model

# The rows of a frame's state. A branch puts one part in one room, and a place is −1 until it is chosen.
# Parts or rooms of one orbit can stand in for each other below this node.
_PLACES, _BRANCHES, _ORBITS, _FLAGS, _ALLOWED = 0, 1, 3, 5, 6
_RELAX, _HAS_MAPS = range(2)
# The convex bound takes some twenty times as long as the plain one. A node's children get it only if it
# closed the share _WORTH_RELAXING of the node's gap, and more than _FEWEST_RELAXED parts are left. Beyond
# _MOST_RELAXED rooms, its eigenvectors take too long.
_WORTH_RELAXING, _FEWEST_RELAXED, _MOST_RELAXED = 0.1, 10, 300
# In choosing where to branch, each open branch adds this share of the gap, since even one that is nearly
# pruned costs a node.
_TOLL = 0.02


class Desk(NamedTuple):
    """One thread's workspace."""

    rest: Rest
    matching: Matching
    relaxation: Relaxation
    marks: Array
    is_first: Array  # For the free parts and the free rooms: whether no earlier one is of the same orbit.


@helper
def _find_orbits(likeness: Likeness, orbits: Array, is_free: Array) -> bool:
    """Fill `orbits`, joining twins and the items linked by a symmetry that fixes every placed item.

    Returns whether there is any such symmetry.
    """
    n, twins, has_maps, has_changed = len(orbits), likeness.twins, False, True
    for item in range(n):
        orbits[item] = twins[item]
    while has_changed:
        has_changed = False
        for sent in likeness.maps:
            item = 0
            while item < n and (is_free[item] or sent[twins[item]] == twins[item]):
                item += 1
            has_maps |= item == n
            for first in range(n if item == n else 0):
                if orbits[first] != orbits[sent[first]]:
                    orbits[first] = orbits[sent[first]] = min(orbits[first], orbits[sent[first]])
                    has_changed = True
    for item in range(n):
        orbits[item] = orbits[twins[item]]
    return has_maps


@helper
def _note_orbits(alike: tuple[Likeness, Likeness], state: Array, desk: Desk, size: int) -> None:
    has_maps = False
    for side in range(2):
        for item in range(state.shape[1]):
            desk.marks[item] = 0
        for x in range(size):
            desk.marks[desk.rest.free[side, x]] = 1
        has_maps |= _find_orbits(alike[side], state[_ORBITS + side], desk.marks)
    state[_FLAGS, _HAS_MAPS] = has_maps


@inlined
def _cell(side: int, line: int, other: int) -> tuple[int, int]:
    return (other, line) if side else (line, other)


@inlined
def _best_line(state: Array, desk: Desk, size: int, bound: float, cutoff: float) -> tuple[int, int]:
    """Choose the part (side 0) or room (side 1) to branch on: the one whose branches are nearest to pruned.

    Returns the side, and the position among the free parts or rooms.
    """
    for side in range(2):
        for item in range(state.shape[1]):
            desk.marks[item] = 0
        for x in range(size):
            orbit = state[_ORBITS + side, desk.rest.free[side, x]]
            desk.is_first[side, x], desk.marks[orbit] = 1 - desk.marks[orbit], 1
    prospects, width = pointer(desk.rest.prospects), desk.rest.prospects.shape[1]
    best_side, best, least, toll = 0, 0, np.inf, _TOLL * (cutoff - bound)
    for side in range(2):
        counts = pointer(desk.is_first[1 - side])
        for line in range(size):
            score = 0.0
            for other in range(size):
                x, y = _cell(side, line, other)
                gap = cutoff - prospects[x * width + y]
                score += (gap + toll) * counts[other] if gap > 0 else 0.0
            if score < least:
                best_side, best, least = side, line, score
    return best_side, best


@helper
def _branch(state: Array, bounds: Array, desk: Desk, size: int, bound: float, cutoff: float) -> None:
    free, prospects = desk.rest.free, desk.rest.prospects
    side, line = _best_line(state, desk, size, bound, cutoff)
    for x in range(size):
        allowed, rooms, row = pointer(state[_ALLOWED + free[0, x]]), pointer(free[1]), pointer(prospects[x])
        for y in range(size):
            allowed[rooms[y]] = np.int16(row[y] < cutoff)
    for k in range(len(bounds)):
        bounds[k] = np.inf
    for k in range(size):
        x, y = _cell(side, line, k)
        state[_BRANCHES, k], state[_BRANCHES + 1, k] = free[0, x], free[1, y]
        bounds[k] = max(bound, prospects[x, y]) if desk.is_first[1 - side, k] else np.inf


@inlined
def _close(state: Array, bounds: Array, branch: int) -> None:
    """Mark a branch as done, together with all branches that are symmetric to it."""
    n, part, room = len(bounds), state[_BRANCHES, branch], state[_BRANCHES + 1, branch]
    bounds[branch] = np.inf
    for i in range(n if part >= 0 else 0):
        if state[_ORBITS, i] == state[_ORBITS, part]:
            for other in range(n):
                if state[_ORBITS + 1, other] == state[_ORBITS + 1, room]:
                    state[_ALLOWED + i, other] = 0
    for k in range(n):
        if bounds[k] < np.inf and not state[_ALLOWED + state[_BRANCHES, k], state[_BRANCHES + 1, k]]:
            bounds[k] = np.inf


@kernel
def _explore(
    costs: Costs,
    alike: tuple[Likeness, Likeness],
    desk: Desk,
    stack: Stack,
    cutoff: float,
    work: int,
    limit: Array,
) -> bool:
    """Search depth first from the top frame. Returns True at a complete layout, left just above the top."""
    n, height, rest = len(costs.A), stack.height, desk.rest
    rest.work[0] = 0
    while 0 < height[0] < len(stack.bounds) and rest.work[0] < work:
        parent, bounds, branch = stack.states[height[0] - 1], stack.bounds[height[0] - 1], 0
        for k in range(n):
            branch = k if bounds[k] < bounds[branch] else branch
        inherited, state = bounds[branch], stack.states[height[0]]
        if inherited >= cutoff:
            height[0] -= 1
            continue
        source, target = pointer(parent), pointer(state)
        for k in range(state.size):
            target[k] = source[k]
        if state[_BRANCHES, branch] >= 0:
            state[_PLACES, state[_BRANCHES, branch]] = state[_BRANCHES + 1, branch]
        size = list_free(state[_PLACES], rest)
        plain = bound = plain_bound(
            costs, state[_PLACES], state[_ALLOWED:], rest, size, desk.matching, cutoff, limit
        )
        if plain < cutoff and state[_FLAGS, _RELAX]:
            bound = convex_bound(costs, rest, size, desk.matching, desk.relaxation, plain, cutoff, limit)
        if np.isnan(bound):
            break
        _close(parent, bounds, branch)
        if bound >= cutoff:
            continue
        if not size or rest.free[0, 0] >= costs.parts:
            return True
        state[_FLAGS, _RELAX] = size > _FEWEST_RELAXED and bound - plain > _WORTH_RELAXING * (cutoff - plain)
        if state[_FLAGS, _HAS_MAPS]:
            _note_orbits(alike, state, desk, size)
        _branch(state, stack.bounds[height[0]], desk, size, max(bound, inherited), cutoff)
        height[0] += 1
    return False


class Placings:
    def __init__(self, model: Model) -> None:
        self._model, self._costs, self._alike = model, costs_of(model), likenesses(model)
        n = model.room_count
        state, bounds = np.ones((_ALLOWED + n, n), np.int16), np.full(n, np.inf)
        state[:_ORBITS], bounds[0] = -1, -np.inf
        state[_FLAGS, _RELAX] = self._costs.is_symmetric and 2 < n <= _MOST_RELAXED
        if model.rules.allowed is not None:
            state[_ALLOWED:][: model.part_count] = model.rules.allowed
        self.root = Frame(bounds, state)

    def explorer(self) -> Explorer:
        n = self._model.room_count
        relaxation = new_relaxation(n if n <= _MOST_RELAXED else 1)
        desk = Desk(new_rest(n), new_matching(n), relaxation, np.zeros(n + 8, np.int64), np.zeros((2, n + 8)))

        def explore(stack: Stack, cutoff: float, work: int, limit: Array) -> Array | None:
            if _explore(self._costs, self._alike, desk, stack, cutoff, work, limit):
                return self._model.layout_of(stack.states[stack.height[0], _PLACES]).astype(np.int64)
            return None

        return explore
