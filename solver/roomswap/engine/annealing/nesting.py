"""Finding the groups that rooms fall into, such as buildings, floors or bays, from their distances alone."""

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.annealing.zones import MOST_ZONES, zone_distances

# A grouping is tried if every step between its groups is at least _GAP times as long as any step inside one.
# The steps are those of `_walk`.
_GAP, _MOST_TRIED = 1.2, 3
# No group may have more than this share of the rooms: a few outlying rooms are not a second building.
_LARGEST_SHARE = 0.8
# The mean distance inside groups may be at most this share of the mean distance to the nearest other group.
# Rows of rooms fail this test.
_TIGHT = 0.75
_FEWEST_ROOMS = 3


def _walk(distances: Array) -> tuple[Array, Array]:
    """The rooms in the order of Prim's algorithm, and each step's length. A group's rooms are consecutive."""
    count = len(distances)
    order, steps = np.zeros(count, np.int64), np.zeros(count)
    nearest, passed = np.full(count, np.inf, np.float32), np.zeros(count, np.float32)
    for k in range(1, count):
        passed[order[k - 1]] = np.inf
        nearest = np.minimum(nearest, distances[order[k - 1]]) + passed
        order[k] = nearest.argmin()
        steps[k] = nearest[order[k]]
    return order, steps


def _are_tight(between: Array, sizes: Array) -> bool:
    to_the_nearest = np.where(np.eye(len(sizes), dtype=bool), np.inf, between).min(1)
    return bool(sizes @ between.diagonal() <= _TIGHT * sizes @ to_the_nearest)


def outermost_groups(distances: Array) -> Array | None:
    """Each room's group, or None if the rooms form none. The distances are symmetric."""
    order, steps = _walk(distances)
    lengths, tried = np.unique(steps[1:]), 0
    for gap in lengths[1:][lengths[1:] >= _GAP * lengths[:-1]][::-1]:
        groups = np.empty(len(order), np.int64)
        groups[order] = np.cumsum(np.concatenate([[False], steps[1:] >= gap]))
        sizes = np.bincount(groups)
        if len(sizes) > min(MOST_ZONES, len(order) / _FEWEST_ROOMS) or tried == _MOST_TRIED:
            break
        if sizes.max() <= _LARGEST_SHARE * len(order):
            if _are_tight(zone_distances(distances, groups), sizes):
                return groups
            tried += 1
    return None
