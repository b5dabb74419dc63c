"""Setting up the annealing of a site, and its rounds from hot to cold."""

import math
from collections.abc import Iterator

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.random_numbers import new_state
from roomswap.sites import annealing, cuts
from roomswap.sites.annealing import BEST_COST, FIRST, FITTING, PARENT, SECOND, UPRIGHT, Task, Tree, Walker
from roomswap.sites.cuts import Cuts, Node
from roomswap.sites.floor import Floor

# From _LARGE points on, a table of trips is quicker than a list if more than _DENSE of the pairs have any.
_LARGE, _DENSE = 25, 0.25
# That table's rows are padded to a multiple of this, so that vectorised loops have no remainder.
_LANES = 32
_STAGES, _MOST_TRIES_AT_ONCE = 100, 2000
_ROUNDS_TO_FIT = 8
# How many leaves of spare floor there are for each department.
_SPARE_PIECES = 0.15
# A round's first temperature, relative to the cost of the trips, and the factor by which it falls in all.
_HOT, _COOLING = 1.8, 30
# If a stage ends with less than _SELDOM of its tries keeping every shape, the penalty grows _STERNER times.
_SELDOM, _STERNER = 0.05, 1.15


def _by_offset(both: Array) -> Array:
    count = len(both)
    points, offsets = np.arange(count), np.arange(1, count // 2 + 1)[:, None]
    # At an offset of half the count, each pair appears twice, so its trips are halved.
    table = both[points, (points + offsets) % count] * np.where(2 * offsets == count, 0.5, 1)
    return np.pad(table, [(0, 0), (0, -count % _LANES)])


def _task(floor: Floor, trips: Array, unit: float) -> Task:
    points = np.array([*floor.placed, *floor.doors], int)
    both = (trips + trips.T)[np.ix_(points, points)] / (np.abs(trips).max() or 1)
    pulls, pairs = np.argwhere(both > 0), np.argwhere(np.triu(both))
    is_dense = len(points) >= _LARGE and len(pairs) > _DENSE * math.comb(len(points), 2)
    return Task(
        floor.width / unit,
        floor.depth / unit,
        floor.is_straight,
        floor.has_spare,
        np.column_stack([floor.area / unit, floor.long, floor.short])[floor.placed] / unit,
        pulls[:, 0].searchsorted(np.arange(len(points) + 1)),
        pulls[:, 1].astype(np.uint32),
        both[both > 0],
        np.ascontiguousarray(pairs, np.uint32),
        both[tuple(pairs.T)],
        (_by_offset(both) if is_dense else np.zeros((0, 0))).astype(np.float32),
    )


def _walker(task: Task, leaves: int, doors: Array, rng: np.random.Generator) -> Walker:
    count = len(task.needs)
    cells, points = np.zeros((2 * leaves, 8)), np.zeros((3, count + len(doors)))
    cells[:count, annealing.AREA], points[:2, count:] = task.needs[:, 0], doors.T
    present, tried, best = (Tree(np.zeros(8 * leaves, np.uint16), np.zeros(leaves)) for _ in range(3))
    order, rough = np.zeros(2 * leaves, np.uint16), np.zeros((2, 2 * points.shape[1] + _LANES), np.float32)
    return Walker(present, tried, best, np.zeros(4), order, cells, points, rough, new_state(rng))


class Run:
    """One worker's annealing. It needs two departments, or one and spare floor.

    `trips` has each pair once.
    """

    def __init__(self, floor: Floor, trips: Array, rng: np.random.Generator) -> None:
        # The kernels' unit of length is the side of a square with the departments' total area.
        self._floor, self._rng, self._unit = floor, rng, math.sqrt(floor.area.sum())
        task = self._task = _task(floor, trips, self._unit)
        count = len(task.needs)
        self._leaves = count + (max(3, round(_SPARE_PIECES * count)) if task.has_spare else 0)
        doors = np.array(list(floor.doors.values())).reshape(-1, 2) / self._unit
        self._walker = _walker(task, self._leaves, doors, rng)
        # About what one department's trips cost in a random layout, and how many partners it has.
        self._scale = (float(np.abs(task.pair_trips).sum()) or 1.0) * 0.7 / count
        self._partners = max(2.0, 2 * len(task.pairs) / count)
        self.shortest_round, self.longest_round = 100 * count, max(30_000, 40 * count**3)

    def _begin_from(self, tree: Cuts) -> None:
        """Make this the present tree. Any leaves of spare floor that it lacks are added at its root."""
        leaves, top, (links, weights) = self._leaves, 2 * self._leaves - 1, self._walker.present
        links, loose, cut = links.reshape(-1, 4), list[int](), leaves
        for node in cuts.with_rooms_added(tree, range((len(tree) + 1) // 2, leaves)):
            if node.is_room:
                links[node.kind, UPRIGHT] = node.share >= 0.5
                loose.append(node.kind)
            else:
                links[cut], links[loose[-2:], PARENT] = (*loose[-2:], top, node.kind == cuts.UPRIGHT), cut
                loose[-2:], cut = [cut], cut + 1
        links[top] = loose[0], top, top, 0
        weights[:] = self._rng.random(leaves)
        weights[: len(self._task.needs)] = annealing.LEAST_WEIGHT

    def _random_tree(self) -> Cuts:
        rng = self._rng
        sides: list[Cuts] = [(Node(leaf, rng.random()),) for leaf in rng.permutation(self._leaves).tolist()]
        for is_upright in rng.integers(2, size=self._leaves - 1):
            sides = [*sides[2:], (*sides[0], *sides[1], Node(cuts.UPRIGHT if is_upright else cuts.FLAT))]
        return sides[0]

    def round(self, tries: int, sound: Cuts = ()) -> Iterator[int]:
        """Anneals from a random tree, and yields the count of tries now and then.

        No one temperature and penalty suit every site, so each round draws its own. A round that has not kept
        every shape by half way goes on from `sound`: a tree that keeps them, with department k in room k.
        """
        task, walker, size = self._task, self._walker, len(self._task.needs)
        hot = _HOT * self._scale * 2 ** self._rng.uniform(-0.5, 0.7) / (size * self._partners) ** 0.42
        cold, penalty = hot / _COOLING, self._scale * 2 ** self._rng.uniform(-1.3, 0.5)
        self._begin_from(self._random_tree())
        walker.scores[BEST_COST] = math.inf
        for stage in range(_STAGES):
            heat, left = hot * (cold / hot) ** (stage / _STAGES), (tries + stage) // _STAGES
            if sound and stage == _STAGES // 2 and not self.has_found:
                self._begin_from(cuts.renumbered(sound, self._floor.placed.tolist(), size))
                penalty *= 100
            annealing.score(task, walker, penalty)
            while left:
                annealing.anneal(task, walker, made := min(left, _MOST_TRIES_AT_ONCE), heat, penalty)
                left -= made
                yield made
            # Where shapes are hard to keep, the penalty must grow until it outweighs any trips.
            if stage > _STAGES * 0.3 and walker.scores[FITTING] < _SELDOM:
                penalty *= _STERNER

    @property
    def has_found(self) -> bool:
        """Whether this round has met a tree that keeps every shape."""
        return bool(self._walker.scores[BEST_COST] < math.inf)

    def best(self) -> tuple[Cuts, Array]:
        """This round's best tree without its spare floor, and its blocks. The round cannot go on after."""
        floor, walker, count = self._floor, self._walker, len(self._task.needs)
        for present, best in zip(walker.present, walker.best, strict=True):
            present[:] = best
        annealing.score(self._task, walker, 0.0)
        links = walker.present.links.reshape(-1, 4).tolist()

        def below(node: int) -> Cuts:
            if node < self._leaves:
                return (Node(int(floor.placed[node])),) if node < count else ()
            one, other = below(links[node][FIRST]), below(links[node][SECOND])
            cut = Node(cuts.UPRIGHT if links[node][UPRIGHT] else cuts.FLAT)
            return (*one, *other, cut) if one and other else one or other

        blocks = np.zeros((4, len(floor.names)))
        x, y, width = walker.points[:, :count] * self._unit
        depth = floor.area[floor.placed] / width
        blocks[:, floor.placed] = x - width / 2, y - depth / 2, width, depth
        for door, point in floor.doors.items():
            blocks[:2, door] = point
        return below(links[-1][FIRST]), blocks


def any_that_fit(floor: Floor) -> Iterator[tuple[Cuts, Array]]:
    """Yields trees that keep every shape, with their blocks. The seed is fixed, so the results repeat."""
    count = len(floor.names)
    run = Run(floor, np.zeros((count, count)), np.random.default_rng(0))
    for _ in range(_ROUNDS_TO_FIT):
        if any(run.has_found for _ in run.round(min(20_000 * count, 6_000_000 // count))):
            yield run.best()
