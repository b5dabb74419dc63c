"""Machines along one aisle: where they stand, and the best order of a few."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.sites import layouts
from roomswap.sites.floor import Floor

# The longest row that can be proved. Memory limits it: the proof keeps a number for each set of machines.
MOST_PROVED = 20


def blocks_in_rooms(floor: Floor, occupants: Array) -> Array:
    """The x, y, width and depth of each of the `occupants`. The machines' centres lie on one line."""
    lengths, widths = floor.long[occupants], floor.short[occupants]
    pitches = lengths + floor.gap * (lengths > 0)
    starts = np.concatenate([np.zeros_like(pitches[:1]), np.cumsum(pitches[:-1], 0)])
    return np.stack([starts, (floor.depth - widths) / 2, lengths, widths])


def layout_of(floor: Floor, order: Array) -> Array:
    """The layout of a row, from the `order` of its machines from left to right. Doors are not in `order`."""
    return layouts.in_a_row(np.argsort([*order, *np.setdiff1d(range(len(floor.names)), order)]))


class Row(NamedTuple):
    """A row's data as arrays, indexed by machine.

    A pitch is a machine's length plus the gap. `doors` has each door's x and distance from the centre line.
    """

    pitches: Array
    gap: float
    trips: Array
    doors: Array
    door_trips: Array
    is_straight: bool

    @classmethod
    def of(cls, floor: Floor, trips: Array) -> "Row":
        both, machines = trips + trips.T, floor.placed
        return cls(
            floor.long[machines] + floor.gap,
            float(floor.gap),
            both[np.ix_(machines, machines)],
            np.array([(x, abs(y - floor.depth / 2)) for x, y in floor.doors.values()]).reshape(-1, 2),
            both[np.ix_(machines, np.array(list(floor.doors), int))],
            floor.is_straight,
        )


def _sums_over_sets(values: Array) -> Array:
    """The sum of the values over each subset. Subset s includes item k if bit k of s is 1."""
    sums = np.zeros(1, values.dtype)
    for value in values:
        sums = np.concatenate([sums, sums + value])
    return sums


def best_order(floor: Floor, trips: Array) -> Array:
    """Finds the best order by dynamic programming over the set of machines that come first.

    Every trip between that set and the other machines crosses the set's end, whatever the order on either
    side. So the next machine adds its pitch times the mean of the crossing trips before and after it joins.
    """
    row = Row.of(floor, trips)
    count, ends, crossing = len(row.pitches), _sums_over_sets(row.pitches), np.zeros(1)
    for k, own in enumerate(row.trips):
        crossing = np.concatenate([crossing, crossing + own.sum() - 2 * _sums_over_sets(own[:k])])
    sizes, least, last = (
        _sums_over_sets(np.ones(count, np.int8)),
        np.zeros(2**count),
        np.zeros(2**count, np.int8),
    )
    least[1:] = np.inf
    for size in range(count):
        sets = np.flatnonzero(sizes == size)
        for k, pitch in enumerate(row.pitches):
            before = sets[sets & 1 << k == 0]
            after = before | 1 << k
            costs = least[before] + pitch * (crossing[before] + crossing[after]) / 2
            for (x, aside), door_trips in zip(row.doors, row.door_trips[k], strict=True):
                costs += door_trips * floor.apart(ends[before] + (pitch - row.gap) / 2 - x, aside)
            is_better = costs < least[after]
            least[after[is_better]], last[after[is_better]] = costs[is_better], k
    order, left = list[int](), 2**count - 1
    while left:
        order.insert(0, int(last[left]))
        left ^= 1 << order[0]
    return np.asarray(floor.placed[order])
