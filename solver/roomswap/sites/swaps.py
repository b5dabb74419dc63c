"""The gain of every swap on a site. Each cuts the floor anew, so the paper's correction does not apply."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.sites import cuts, rows
from roomswap.sites.floor import Floor, centres
from roomswap.sites.layouts import Opened

# This many layouts are worked out together: enough to keep numpy busy, and few enough for the cache.
_AT_ONCE = 512


def blocks_of(floor: Floor, layout: Opened, rooms: Array) -> Array:
    """The blocks of many layouts that share the cuts of `layout`. Each column of `rooms` is one layout.

    The result is indexed by x, y, width and depth, then by department, then by layout.
    """
    if layout.blocks is not None:
        in_rooms = np.repeat(layout.blocks[:, :, None], rooms.shape[1], 2)
    elif floor.is_row:
        in_rooms = rows.blocks_in_rooms(floor, np.argsort(rooms, 0))
    else:
        in_rooms = cuts.blocks_in_rooms(floor, layout.cuts, np.argsort(rooms, 0))
    blocks = in_rooms[:, rooms, np.arange(rooms.shape[1])]
    for door, (x, y) in floor.doors.items():
        blocks[:, door] = [[x], [y], [0], [0]]
    return np.asarray(blocks)


class Outcomes(NamedTuple):
    """Tables by pair: what a swap saves, how many shapes are broken after it, and the first of those.

    `culprit` is that department, and `width` and `depth` are the sides that it would get.
    """

    gains: Array
    broken: Array
    culprit: Array
    width: Array
    depth: Array


class Swaps:
    """The swaps that one layout allows. `trips` has each pair's trips in both directions, once."""

    def __init__(self, floor: Floor, trips: Array, layout: Opened) -> None:
        self._floor, self._trips, self.layout = floor, trips, layout
        self.blocks = blocks_of(floor, layout, layout.rooms[:, None])[:, :, 0]

    @cached_property
    def distances(self) -> Array:
        return self._floor.distances(self.blocks)

    @cached_property
    def cost(self) -> float:
        """The cost to 14 digits. The rest are rounding, and would make 1020 into 1019.9999999999999."""
        return float(f"{(self._trips * self.distances).sum():.14g}")

    def _costs(self, blocks: Array) -> Array:
        (x, y), costs = centres(blocks), np.zeros(blocks.shape[2])
        for i, trips in enumerate(self._trips):
            if len(partners := np.flatnonzero(trips)):
                costs += np.einsum(
                    "i,ij->j", trips[partners], self._floor.apart(x[partners] - x[i], y[partners] - y[i])
                )
        return costs

    def _blocks_after(self, firsts: Array, seconds: Array) -> Array:
        own, each = self.layout.rooms, np.arange(len(firsts))
        rooms = np.repeat(own[:, None], len(firsts), 1)
        rooms[firsts, each], rooms[seconds, each] = own[seconds], own[firsts]
        return blocks_of(self._floor, self.layout, rooms)

    @cached_property
    def outcomes(self) -> Outcomes:
        """The outcome of every swap. It is all 0 for doors, and for everyone if the layout has no cuts."""
        floor, count = self._floor, len(self._trips)
        tables = np.zeros((len(Outcomes._fields), count, count))
        movers = floor.placed if self.layout.cuts else floor.placed[:0]
        firsts, seconds = (movers[each] for each in np.triu_indices(len(movers), 1))
        (cost,) = self._costs(self.blocks[:, :, None])
        for start in range(0, len(firsts), _AT_ONCE):
            pairs = firsts[start : start + _AT_ONCE], seconds[start : start + _AT_ONCE]
            blocks = self._blocks_after(*pairs)
            are_misshapen = floor.are_misshapen(blocks.transpose(0, 2, 1))
            culprits = are_misshapen.argmax(1)
            sides = blocks[2:, culprits, np.arange(len(culprits))]
            tables[:, *pairs] = cost - self._costs(blocks), are_misshapen.sum(1), culprits, *sides
        return Outcomes(*(tables + tables.transpose(0, 2, 1)))
