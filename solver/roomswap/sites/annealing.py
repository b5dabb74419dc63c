"""Simulated annealing on slicing trees, as kernels.

The leaves are the departments that take up floor, and then pieces of spare floor. The cuts follow, and last
comes a node above the root, which is its own parent. Each leaf has a weight, by which the cuts share out
their leftover.
"""

import math
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.compiling import helper, inlined, kernel, summing
from roomswap.engine.random_numbers import below, uniform

# The columns of a tree's links. For a leaf, UPRIGHT says that its longer side lies along x.
FIRST, SECOND, PARENT, UPRIGHT = range(4)
# The columns of a walker's `cells`, which has a row for each node.
AREA, LEAST_WIDTH, LEAST_DEPTH, WEIGHT, X, Y, WIDTH, DEPTH = range(8)
# The items of a walker's scores.
VALUE, MISFIT, BEST_COST, FITTING = range(4)
_FITS = 1 - 1e-10
# Each broken shape adds this much to the misfit, on top of an amount for how badly it is broken.
_BROKEN = 0.05
LEAST_WEIGHT = 1e-9
# The share of the changes that alter a weight, and the share of those that are aimed at spare floor.
_REWEIGHING, _OF_SPARE = 0.15, 0.4
# The shares of the other changes that turn a branch, and that exchange two. The rest move one.
_TURNING, _EXCHANGING = 0.2, 0.35
# How often a change's second node is picked near the first in the tree, and how often among its partners.
_NEARBY, _PARTNER = 0.4, 0.3
# A tree is rejected without being costed if the rise in its penalty alone exceeds the acceptable rise by
# this many times the temperature.
_HOPELESS = 15
# A department shifts towards its partners if its room has more than this many times its area.
_ROOMY = 1.001


class Task(NamedTuple):
    """The fixed data of an annealing. Its points are the departments that take up floor, and then the doors.

    `needs` has the area and the two minimum sides of each department. The flows of point i go to
    `partners[starts[i]:starts[i + 1]]`. `pairs` lists each pair with trips once. `table` has the same trips
    for `_cost_by_table`, and is empty unless that is quicker.
    """

    width: float
    depth: float
    is_straight: bool
    has_spare: bool
    needs: Array
    starts: Array
    partners: Array
    trips: Array
    pairs: Array
    pair_trips: Array
    table: Array


class Tree(NamedTuple):
    """A slicing tree. `links` has four numbers a node, unsigned to skip numba's negative-index check."""

    links: Array
    weights: Array


class Walker(NamedTuple):
    """The state of one run: the present tree, the one being tried, the best that fits, and scratch arrays."""

    present: Tree
    tried: Tree
    best: Tree
    scores: Array
    order: Array
    cells: Array
    # Rows of the points' centre x, centre y and width. `rough` copies the centres in single precision.
    points: Array
    rough: Array
    random: Array


@inlined
def _copy(source: Tree, target: Tree, with_weights: bool) -> None:
    for k in range(len(source.links)):
        target.links[k] = source.links[k]
    for k in range(len(source.weights) if with_weights else 0):
        target.weights[k] = source.weights[k]


@inlined
def _add_up_needs(task: Task, tree: Tree, order: Array, cells: Array) -> None:
    links, leaves = tree.links, len(tree.weights)
    order[0], count = links[4 * (2 * leaves - 1) + FIRST], 1
    for k in range(leaves - 1):
        for side in range(2):
            child = links[4 * order[k] + side]
            order[count] = child
            count += child >= leaves
    for leaf in range(len(task.needs) if task.has_spare else 0):
        is_wide = links[4 * leaf + UPRIGHT] & 1
        cells[leaf, LEAST_WIDTH], cells[leaf, LEAST_DEPTH] = (
            task.needs[leaf, 2 - is_wide],
            task.needs[leaf, 1 + is_wide],
        )
    for leaf in range(leaves if task.has_spare else 0):
        cells[leaf, WEIGHT] = tree.weights[leaf]
    for k in range(leaves - 2, -1, -1):
        cut = order[k]
        one, other = links[4 * cut + FIRST], links[4 * cut + SECOND]
        cells[cut, AREA] = cells[one, AREA] + cells[other, AREA]
        if task.has_spare:
            along = LEAST_DEPTH - (links[4 * cut + UPRIGHT] & 1)
            across = LEAST_WIDTH + LEAST_DEPTH - along
            cells[cut, along] = cells[one, along] + cells[other, along]
            cells[cut, across] = max(cells[one, across], cells[other, across])
            cells[cut, WEIGHT] = cells[one, WEIGHT] + cells[other, WEIGHT]


@inlined
def _first_extent(cells: Array, cut: int, one: int, other: int, axis: int) -> float:
    extent, per_breadth = cells[cut, WIDTH + axis], 1 / max(cells[cut, DEPTH - axis], 1e-300)
    by_area, other_by_area = cells[one, AREA] * per_breadth, cells[other, AREA] * per_breadth
    need = max(by_area, cells[one, LEAST_WIDTH + axis])
    other_need = max(other_by_area, cells[other, LEAST_WIDTH + axis])
    leftover = extent - need - other_need
    if leftover >= 0:
        return float(need + leftover * cells[one, WEIGHT] / cells[cut, WEIGHT])
    claim, other_claim = need - by_area * (1 - 1e-12), other_need - other_by_area * (1 - 1e-12)
    return float(need + leftover * claim / max(claim + other_claim, 1e-300))


@inlined
def _cut_up(task: Task, tree: Tree, order: Array, cells: Array) -> None:
    links, root = tree.links, order[0]
    cells[root, X], cells[root, Y], cells[root, WIDTH], cells[root, DEPTH] = 0, 0, task.width, task.depth
    for k in range(len(tree.weights) - 1):
        cut = order[k]
        one, other, axis = links[4 * cut + FIRST], links[4 * cut + SECOND], ~links[4 * cut + UPRIGHT] & 1
        extent = cells[cut, WIDTH + axis]
        if task.has_spare:
            first = _first_extent(cells, cut, one, other, axis)
        else:
            first = extent * (cells[one, AREA] / cells[cut, AREA])
        cells[one, X + axis], cells[one, WIDTH + axis] = cells[cut, X + axis], first
        cells[other, X + axis], cells[other, WIDTH + axis] = cells[cut, X + axis] + first, extent - first
        cells[one, Y - axis] = cells[other, Y - axis] = cells[cut, Y - axis]
        cells[one, DEPTH - axis] = cells[other, DEPTH - axis] = cells[cut, DEPTH - axis]


@inlined
def _misfit(task: Task, cells: Array, points: Array) -> float:
    """How badly the shapes are broken. It also centres each department in its room, in `points`."""
    misfit = 0.0
    for k in range(len(task.needs)):
        width, depth = cells[k, WIDTH], cells[k, DEPTH]
        points[0, k], points[1, k], points[2, k] = cells[k, X] + width / 2, cells[k, Y] + depth / 2, width
        longer, shorter = max(width, depth), min(width, depth)
        if longer < task.needs[k, 1] * _FITS or shorter < task.needs[k, 2] * _FITS:
            fit = min(longer / task.needs[k, 1], shorter / task.needs[k, 2])
            misfit += _BROKEN + 4 * (1 - fit) / (1 + fit)
    return misfit


@inlined
def _nearest(wanted: float, start: float, extent: float, size: float) -> float:
    return min(max(wanted, start + size / 2), start + extent - size / 2)


@inlined
def _lean(task: Task, cells: Array, points: Array, k: int) -> None:
    """In a room that is too large, a department takes the shape and the place nearest to its partners."""
    x, y, total = 1e-30 * points[0, k], 1e-30 * points[1, k], 1e-30
    for link in range(task.starts[k], task.starts[k + 1]):
        partner, trips = task.partners[link], task.trips[link]
        x, y, total = x + trips * points[0, partner], y + trips * points[1, partner], total + trips
    x, y, area = x / total, y / total, task.needs[k, 0]
    least = math.inf
    room_width, room_depth = cells[k, WIDTH], cells[k, DEPTH]
    narrowest = max(task.needs[k, 2], area / room_depth)
    widest = min(room_width, area / task.needs[k, 2])
    if task.needs[k, 1] > task.needs[k, 2]:
        narrowest = task.needs[k, 2 if task.needs[k, 1] * _FITS <= room_depth else 1]
        widest = task.needs[k, 1 if task.needs[k, 1] * _FITS <= room_width else 2]
    for way in range(2):
        width = widest if way else narrowest
        own_x = _nearest(x, cells[k, X], room_width, width)
        own_y = _nearest(y, cells[k, Y], room_depth, area / width)
        apart = abs(own_x - x) + abs(own_y - y)
        if apart < least:
            least, points[0, k], points[1, k], points[2, k] = apart, own_x, own_y, width


@summing
def _cost_by_table(table: Array, rough: Array, is_straight: bool) -> float:
    """The cost from a dense table of trips, in single precision and whole rows so that it vectorises.

    `table[k, i]` has the trips between point i and point i + k + 1, wrapping round. `rough` has the centres
    twice in succession, so that no index needs to wrap.
    """
    total = np.float32(0)
    x, y = rough[0], rough[1]
    for k in range(len(table)):
        trips, other_x, other_y = table[k], x[k + 1 :], y[k + 1 :]
        if is_straight:
            for i in range(len(trips)):
                total += trips[i] * np.sqrt((x[i] - other_x[i]) ** 2 + (y[i] - other_y[i]) ** 2)
        else:
            for i in range(len(trips)):
                total += trips[i] * (abs(x[i] - other_x[i]) + abs(y[i] - other_y[i]))
    return float(total)


@summing
def _cost_by_pairs(pairs: Array, trips: Array, points: Array, is_straight: bool) -> float:
    total = 0.0
    for k in range(len(trips)):
        i, j = pairs[k, 0], pairs[k, 1]
        across, down = points[0, i] - points[0, j], points[1, i] - points[1, j]
        total += trips[k] * (math.sqrt(across**2 + down**2) if is_straight else abs(across) + abs(down))
    return total


@inlined
def _cost(task: Task, walker: Walker) -> float:
    cells, points = walker.cells, walker.points
    for k in range(len(task.needs) if task.has_spare else 0):
        is_roomy = cells[k, WIDTH] * cells[k, DEPTH] > _ROOMY * task.needs[k, 0]
        if is_roomy and min(cells[k, WIDTH], cells[k, DEPTH]) >= task.needs[k, 2] * _FITS:
            _lean(task, cells, points, k)
    if not len(task.table):
        return _cost_by_pairs(task.pairs, task.pair_trips, points, task.is_straight)
    count = points.shape[1]
    for axis in range(2):
        for k in range(count):
            walker.rough[axis, k] = walker.rough[axis, count + k] = points[axis, k]
    return _cost_by_table(task.table, walker.rough, task.is_straight)


@inlined
def _lay_out(task: Task, tree: Tree, walker: Walker) -> float:
    """Work out the rooms of a tree, in the walker's `cells` and `points`. Returns the misfit."""
    _add_up_needs(task, tree, walker.order, walker.cells)
    _cut_up(task, tree, walker.order, walker.cells)
    return _misfit(task, walker.cells, walker.points)


# Changes to a tree


@inlined
def _is_within(links: Array, node: int, ancestor: int) -> bool:
    while node != ancestor and node != links[4 * node + PARENT]:
        node = links[4 * node + PARENT]
    return node == ancestor


@inlined
def _side_of(links: Array, node: int) -> int:
    return SECOND if links[4 * links[4 * node + PARENT] + SECOND] == node else FIRST


@inlined
def _hang(links: Array, node: int, parent: int, side: int) -> None:
    links[4 * parent + side], links[4 * node + PARENT] = node, parent


@helper
def _exchange(links: Array, one: int, other: int) -> bool:
    if _is_within(links, one, other) or _is_within(links, other, one):
        return False
    parent, side = links[4 * one + PARENT], _side_of(links, one)
    _hang(links, one, links[4 * other + PARENT], _side_of(links, other))
    _hang(links, other, parent, side)
    return True


@helper
def _move_beside(links: Array, node: int, host: int, way: int) -> bool:
    """Move a branch next to `host`, with its parent cut. False if that cannot be done.

    Bit 0 of `way` is the branch's side of the cut, and bit 1 says whether the cut is upright.
    """
    cut = links[4 * node + PARENT]
    if host == cut or _is_within(links, host, node):
        return False
    _hang(links, links[4 * cut + 1 - _side_of(links, node)], links[4 * cut + PARENT], _side_of(links, cut))
    _hang(links, cut, links[4 * host + PARENT], _side_of(links, host))
    _hang(links, node, cut, way & 1)
    _hang(links, host, cut, 1 - (way & 1))
    links[4 * cut + UPRIGHT] = way >> 1
    return True


@helper
def _reflect(links: Array, top: int, leaves: int, way: int, queue: Array) -> None:
    """Mirror all under a node from top to bottom (0), from left to right (1), or about its diagonal (2)."""
    queue[0], count, k = top, 1, 0
    while k < count:
        node, k = queue[k], k + 1
        if way == 2:
            links[4 * node + UPRIGHT] ^= 1
        if node >= leaves:
            one, other = links[4 * node + FIRST], links[4 * node + SECOND]
            queue[count], queue[count + 1], count = one, other, count + 2
            if links[4 * node + UPRIGHT] == way:
                links[4 * node + FIRST], links[4 * node + SECOND] = other, one


@inlined
def _near(links: Array, node: int, leaves: int, random: Array) -> int:
    """A node a few links away."""
    top = 2 * leaves - 1
    for _ in range(1 + below(random, 4)):
        if links[4 * node + PARENT] != top:
            node = links[4 * node + PARENT]
    for _ in range(below(random, 5)):
        if node >= leaves:
            node = links[4 * node + below(random, 2)]
    return node


@inlined
def _other_node(task: Task, links: Array, node: int, leaves: int, random: Array) -> int:
    """Any node, or one nearby in the tree, or a department that this one has trips with."""
    draw = uniform(random)
    if draw < _NEARBY:
        return _near(links, node, leaves, random)
    if draw < _NEARBY + _PARTNER and node < len(task.needs) and task.starts[node] < task.starts[node + 1]:
        partner = task.partners[task.starts[node] + below(random, task.starts[node + 1] - task.starts[node])]
        if partner < len(task.needs):
            return int(partner if below(random, 2) else _near(links, partner, leaves, random))
    return below(random, leaves if node < leaves and below(random, 2) else 2 * leaves - 1)


@inlined
def _reweigh(task: Task, tree: Tree, random: Array) -> None:
    """Give a leaf another weight, or turn a machine."""
    count, leaf = len(task.needs), below(random, len(tree.weights))
    if leaf < count and task.needs[leaf, 1] > task.needs[leaf, 2] and below(random, 2):
        tree.links[4 * leaf + UPRIGHT] ^= 1
        return
    if uniform(random) < _OF_SPARE:
        leaf = count + below(random, len(tree.weights) - count)
    if below(random, 2):
        tree.weights[leaf] = max(LEAST_WEIGHT, min(1.0, tree.weights[leaf] * math.exp(uniform(random) - 0.5)))
    else:
        tree.weights[leaf] = LEAST_WEIGHT + (uniform(random) ** 2 if below(random, 2) else 0)


@inlined
def _change(task: Task, tree: Tree, walker: Walker) -> bool:
    """Make one random change to the tree. False if the change that was drawn cannot be made."""
    links, leaves, random = tree.links, len(tree.weights), walker.random
    if task.has_spare and uniform(random) < _REWEIGHING:
        _reweigh(task, tree, random)
        return True
    draw = uniform(random)
    if draw < _TURNING:
        cut, way = leaves + below(random, leaves - 1), below(random, 5)
        if way < 3:
            _reflect(links, cut, leaves, way, walker.order)
        elif way == 3:
            links[4 * cut + UPRIGHT] ^= 1
        else:
            links[4 * cut + FIRST], links[4 * cut + SECOND] = links[4 * cut + SECOND], links[4 * cut + FIRST]
        return True
    node = below(random, leaves if below(random, 2) else 2 * leaves - 1)
    other = _other_node(task, links, node, leaves, random)
    if draw < _TURNING + _EXCHANGING:
        return _exchange(links, node, other)
    return _move_beside(links, node, other, below(random, 4))


@kernel
def score(task: Task, walker: Walker, penalty: float) -> float:
    """Work the present tree out afresh. Returns its cost."""
    _copy(walker.present, walker.tried, True)
    misfit = walker.scores[MISFIT] = _lay_out(task, walker.present, walker)
    cost = _cost(task, walker)
    walker.scores[VALUE] = cost + penalty * misfit
    return cost


@kernel
def anneal(task: Task, walker: Walker, tries: int, heat: float, penalty: float) -> None:
    """Try this many changes at the temperature `heat`. Call `score` first, with the same penalty.

    It sets `scores[FITTING]` to the share of tries after which the present tree kept every shape.
    """
    scores = walker.scores
    scores[FITTING] = 0
    for _ in range(tries):
        while not _change(task, walker.tried, walker):
            pass
        misfit = _lay_out(task, walker.tried, walker)
        most = scores[VALUE] - heat * math.log(1 - uniform(walker.random))
        hopeless = penalty * (misfit - scores[MISFIT]) > most - scores[VALUE] + _HOPELESS * heat
        value = np.inf if hopeless else _cost(task, walker) + penalty * misfit
        if not misfit and value < scores[BEST_COST]:
            scores[BEST_COST] = value
            _copy(walker.tried, walker.best, True)
        if value <= most:
            scores[VALUE], scores[MISFIT] = value, misfit
            _copy(walker.tried, walker.present, task.has_spare)
        else:
            _copy(walker.present, walker.tried, task.has_spare)
        scores[FITTING] += (not scores[MISFIT]) / tries
