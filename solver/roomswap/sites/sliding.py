"""Sliding blocks together over the spare floor, by a linear programme. The tree of cuts stays.

A department with an area may change its shape too. Chords stand in for the curve width × depth = area. They
lie above it, so a block comes out a little too large at worst, and shrinks about its centre.
"""

from itertools import pairwise

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_array

from roomswap.basics.arrays import Array
from roomswap.sites.cuts import Cuts, first_sides
from roomswap.sites.floor import ROUNDING, Floor, centres

# Only this many of the heaviest flows get exact distances, which keeps the programme small. The others pull
# in the direction that they have now.
_MOST_PAIRS = 600
_CHORDS = 12


class _Programme:
    """A linear programme. Its first unknowns are each department's centre, width and depth."""

    def __init__(self, floor: Floor, blocks: Array) -> None:
        self.count: int = blocks.shape[1]
        start = np.concatenate([centres(blocks), blocks[2:]]).ravel().tolist()
        self.bounds: list[tuple[float, float | None]] = [(value, value) for value in start]
        self.costs = [0.0] * len(start)
        self._entries: list[tuple[int, int, float]] = []
        self._limits: list[float] = []
        for k in floor.placed.tolist():
            self.bounds[self.centre(0, k)] = self.bounds[self.centre(1, k)] = (0, None)

    def centre(self, axis: int, department: int) -> int:
        return axis * self.count + department

    def side(self, axis: int, department: int) -> int:
        return (2 + axis) * self.count + department

    def unknown(self, least: float, most: float | None, cost: float = 0) -> int:
        self.bounds.append((least, most))
        self.costs.append(cost)
        return len(self.costs) - 1

    def at_most(self, limit: float, terms: dict[int, float]) -> None:
        self._entries += [(len(self._limits), unknown, factor) for unknown, factor in terms.items()]
        self._limits.append(limit)

    def solved(self, seconds: float) -> Array | None:
        rows, columns, factors = zip(*self._entries, strict=True)
        table = coo_array((factors, (rows, columns)), shape=(len(self._limits), len(self.costs)))
        found = linprog(self.costs, table, self._limits, bounds=self.bounds, options={"time_limit": seconds})
        return found.x[: 4 * self.count].reshape(4, -1) if found.success else None


def _keep_between_cuts(programme: _Programme, floor: Floor, tree: Cuts) -> None:
    edges = [programme.unknown(edge, edge) for edge in (0, 0, floor.width, floor.depth)]
    cells, firsts = {len(tree) - 1: edges}, first_sides(tree)
    for k, node in reversed(list(enumerate(tree))):
        cell = cells.pop(k)
        if not node.is_room:
            cells[firsts[k]], cells[k - 1] = list(cell), list(cell)
            cells[firsts[k]][2 + node.axis] = cells[k - 1][node.axis] = programme.unknown(0, None)
            continue
        for axis in (0, 1):
            centre, side = programme.centre(axis, node.kind), programme.side(axis, node.kind)
            programme.at_most(0, {cell[axis]: 1, centre: -1, side: 0.5})
            programme.at_most(0, {cell[2 + axis]: -1, centre: 1, side: 0.5})


def _free_shape(programme: _Programme, floor: Floor, department: int, width: float) -> None:
    area, longest = floor.area[department], max(floor.width, floor.depth)
    least = max(floor.short[department], area / longest)
    across, down = programme.side(0, department), programme.side(1, department)
    programme.bounds[across] = programme.bounds[down] = (least, None)
    near = np.clip(width * np.array([0.97, 0.99, 1, 1.01, 1.03]), least, area / least)
    for one, other in pairwise(np.union1d(np.geomspace(least, area / least, _CHORDS), near)):
        programme.at_most(-(one + other), {across: -1, down: -one * other / area})


def _add_flows(programme: _Programme, floor: Floor, trips: Array, blocks: Array) -> None:
    starts, ends = trips.nonzero()
    offsets = centres(blocks)[:, starts] - centres(blocks)[:, ends]
    # A straight-line distance is linearised: each axis is weighted by the line's present direction.
    slopes = (
        np.abs(offsets) / np.maximum(np.hypot(*offsets), 1e-300) if floor.is_straight else offsets * 0 + 1
    )
    weights = trips[starts, ends] / np.abs(trips).max()
    for rank, pair in enumerate(np.argsort(-weights, kind="stable").tolist()):
        for axis in (0, 1):
            one, other = programme.centre(axis, starts[pair]), programme.centre(axis, ends[pair])
            cost = weights[pair] * slopes[axis, pair]
            if rank < _MOST_PAIRS and cost > 0:
                apart = programme.unknown(0, None, cost)
                programme.at_most(0, {one: 1, other: -1, apart: -1})
                programme.at_most(0, {one: -1, other: 1, apart: -1})
            else:
                programme.costs[one] += cost * np.sign(offsets[axis, pair])
                programme.costs[other] -= cost * np.sign(offsets[axis, pair])


def slid(floor: Floor, trips: Array, tree: Cuts, blocks: Array, seconds: float) -> Array:
    """The blocks after sliding, or unchanged if the programme fails. `trips` has each pair once."""
    programme = _Programme(floor, blocks)
    _keep_between_cuts(programme, floor, tree)
    _add_flows(programme, floor, trips, blocks)
    free = np.flatnonzero(floor.long * floor.short < floor.area * (1 - ROUNDING))
    for k in free.tolist():
        _free_shape(programme, floor, k, blocks[2, k])
    if (found := programme.solved(seconds)) is None:
        return blocks
    area, least = floor.area[free], floor.short[free]
    width = np.clip(np.sqrt(area * found[2, free] / found[3, free]), least, area / least)
    found[2, free], found[3, free] = width, area / width
    found[:2] -= found[2:] / 2
    return found
