"""A first layout that keeps every shape. It ignores flows, and needs compiled code only for a tight fit."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.basics.names import listed
from roomswap.errors import InputError
from roomswap.sites import finding_cuts
from roomswap.sites.cuts import FLAT, UPRIGHT, Cuts, Node, blocks_in_rooms
from roomswap.sites.floor import ROUNDING, Floor, by

# To keep blocks together, small frames are tried first. These are their areas, over the blocks' total area.
_FRAMES = (1, 1.15, 1.4, 2, 4)
# How many cuts are tried for each department in one attempt, and how many attempts the whole site gets.
_TRIES, _ATTEMPTS = 40, 12
_FITS = 1 - ROUNDING / 10

Pair = tuple[float, float]


class _Item(NamedTuple):
    department: int
    area: float
    long: float
    short: float

    def fits(self, size: Pair) -> bool:
        return min(size) >= self.short * _FITS and max(size) >= self.long * _FITS

    def length_in(self, breadth: float) -> float:
        """The least length that the item takes up in a strip of this breadth. Infinite if it cannot fit."""
        if breadth < self.short * _FITS:
            return math.inf
        return max(self.area / breadth, self.short if breadth >= self.long * _FITS else self.long)


class _Split(NamedTuple):
    axis: int
    extent: float
    first: Sequence[_Item]
    second: Sequence[_Item]


def _strips(items: Sequence[_Item], size: Pair, axis: int) -> Iterator[_Split]:
    """Yields splits that cut off a strip as thick as a side of the first machine, filled with what fits.

    The last split cuts off that machine alone.
    """
    for thickness in dict.fromkeys((items[0].short, items[0].long)):
        left, first, second = size[1 - axis] / _FITS, list[_Item](), list[_Item]()
        for item in items:
            does_fit = (length := item.length_in(thickness)) <= left
            left -= length if does_fit else 0
            (first if does_fit else second).append(item)
        if first and second:
            yield _Split(axis, thickness, first, second)
    yield _Split(axis, items[0].length_in(size[1 - axis]), items[:1], items[1:])


def _splits(items: Sequence[_Item], size: Pair) -> Iterator[_Split]:
    """Yields ways to cut the items into two groups, the likeliest to succeed first.

    Strips lead if the first item is a machine. Then come the most even halves, across the longer side first.
    """
    sums = list(accumulate(item.area for item in items))
    axes = (0, 1) if size[0] >= size[1] else (1, 0)
    if items[0].long * items[0].short >= items[0].area * _FITS:
        for axis in axes:
            yield from _strips(items, size, axis)
    for count in sorted(range(1, len(items)), key=lambda count: abs(2 * sums[count - 1] - sums[-1])):
        for axis in axes:
            yield _Split(axis, size[axis] * sums[count - 1] / sums[-1], items[:count], items[count:])


def _could_hold(size: Pair, items: Sequence[_Item]) -> bool:
    has_the_area = sum(item.area for item in items) * _FITS <= size[0] * size[1] * (1 + ROUNDING / 10)
    return all(item.fits(size) for item in items) and has_the_area


class _Attempt:
    """One attempt to cut up the floor, with backtracking. It gives up after _TRIES cuts a department."""

    def __init__(self, floor: Floor) -> None:
        self.blocks, self._tries_left = np.zeros((4, len(floor.names))), _TRIES * len(floor.placed)

    def _place(self, item: _Item, corner: Pair, size: Pair) -> Cuts:
        """Put the item in the corner of its room, as nearly square as it may be. Returns its leaf."""
        width = min(max(math.sqrt(item.area), item.length_in(size[1])), size[0], item.area / item.short)
        if item.long > item.short:
            width = (
                item.long if item.long * _FITS <= size[0] and item.short * _FITS <= size[1] else item.short
            )
        self.blocks[:, item.department] = *corner, width, item.area / width
        return (Node(item.department),)

    def cut(self, items: Sequence[_Item], corner: Pair, size: Pair) -> Cuts | None:
        if len(items) == 1:
            return self._place(items[0], corner, size)
        for axis, extent, first, second in _splits(items, size):
            self._tries_left -= 1
            if self._tries_left < 0:
                return None
            (x, y), (width, depth) = corner, size
            own, rest = (
                ((width, extent), (width, depth - extent))
                if axis
                else ((extent, depth), (width - extent, depth))
            )
            if not (_could_hold(own, first) and _could_hold(rest, second)):
                continue
            one = self.cut(first, corner, own)
            if one and (other := self.cut(second, (x, y + extent) if axis else (x + extent, y), rest)):
                return (*one, *other, Node(FLAT if axis else UPRIGHT))
        return None


def _frames(floor: Floor) -> Iterator[Pair]:
    """Widths and depths of smaller floors to try, as near to square as the site allows."""
    for factor in _FRAMES:
        area = factor * float(floor.area.sum())
        if area < floor.width * floor.depth * _FITS:
            width = min(floor.width, max(math.sqrt(area), area / floor.depth))
            yield width, area / width
    yield from [(floor.width, floor.depth)] * _ATTEMPTS


def _keeps_shapes(floor: Floor, cuts: Cuts) -> bool:
    return not floor.are_misshapen(blocks_in_rooms(floor, cuts, np.arange(len(floor.names)))).any()


def _by_cutting(floor: Floor, rng: "np.random.Generator | None") -> Iterator[tuple[Cuts, Array]]:
    items = [
        _Item(k, *map(float, (floor.area[k], floor.long[k], floor.short[k]))) for k in floor.placed.tolist()
    ]
    # The items that are hardest to fit go first. Later attempts, and random starts, perturb that order.
    hardness = np.array([item.long * item.short + item.area / 100 for item in items])
    shakes, last_frame = rng or np.random.default_rng(0), None
    for frame in _frames(floor):
        shake = shakes.lognormal(0, 0.5, len(items)) if rng or frame == last_frame else 1
        in_order, attempt = [items[k] for k in np.argsort(-hardness * shake, kind="stable")], _Attempt(floor)
        if _could_hold(frame, items) and (tree := attempt.cut(in_order, (0, 0), frame)):
            yield tree, attempt.blocks
        last_frame = frame


def _by_annealing(floor: Floor) -> Iterator[tuple[Cuts, Array]]:
    from roomswap.sites import runs

    yield from runs.any_that_fit(floor)


def packed(floor: Floor, rng: "np.random.Generator | None" = None) -> Cuts:
    """A slicing tree that keeps every shape, with department k in room k. With `rng`, it is a random one."""
    if not len(floor.placed):
        return finding_cuts.fitted(floor, (), np.zeros((4, len(floor.names))))
    for way in (_by_cutting(floor, rng), _by_annealing(floor)):
        for tree, blocks in way:
            if _keeps_shapes(floor, cuts := finding_cuts.fitted(floor, tree, blocks)):
                return cuts
    hardest = np.argsort(-floor.long * floor.short, kind="stable")[: min(3, len(floor.placed))].tolist()
    needs = listed([f"{floor.names[k]} {floor.need_in_words(k)}" for k in hardest])
    raise InputError(
        f"no way was found to cut a site of {by(floor.width, floor.depth)} so that every shape is kept. "
        f"The hardest to fit: {needs}. Loosen a limit, or enlarge the site."
    )
