"""The flows of departments that take several rooms, shared out among their parts."""

import math

import numpy as np

from roomswap.basics.arrays import Array, numbers
from roomswap.basics.parts import Parts


def inner_weights(flow: Array) -> Array:
    """What holds each department together: its trips to itself, or else half of those in and out."""
    own, trips = flow.diagonal().astype(float), np.abs(flow.astype(float))
    np.fill_diagonal(trips, 0)
    usual = (trips.sum(0) + trips.sum(1)) / 2
    # With no weight at all, a department would be scattered over whatever rooms are left.
    usual[usual == 0] = usual[usual > 0].mean() if usual.any() else 1
    return np.where(own != 0, own, usual)


class Split:
    """The flows by department, where some departments take several rooms.

    Two departments cost `flow` times the mean distance between their rooms, a mean over `pairs` pairs.
    """

    def __init__(self, flow: Array, parts: Parts) -> None:
        self._parts, counts = parts, parts.counts
        self._own_trips = np.where(counts > 1, 0, flow.diagonal().astype(float))
        # The departments whose trips to themselves are assumed, since the user gave none.
        self.assumed = np.flatnonzero((counts > 1) & (flow.diagonal() == 0))
        self.flow = flow.astype(float)
        np.fill_diagonal(self.flow, np.where(counts > 1, inner_weights(flow), 0))
        self.pairs = np.maximum(np.outer(counts, counts) - np.diag(counts), 1)

    def flow_of_parts(self) -> Array:
        owners = self._parts.owners
        shares = (self.flow / self.pairs)[np.ix_(owners, owners)]
        np.fill_diagonal(shares, self._own_trips[owners])
        return numbers(shares)

    def placement_of_parts(self, placement: Array) -> Array:
        return numbers((placement / self._parts.counts[:, None])[self._parts.owners])

    def costs(self, distance: Array, layout: Array) -> Array:
        """The cost of each pair of departments. Dividing last keeps whole numbers free of rounding."""
        summed = self._parts.summed
        between = summed(summed(distance.astype(float, copy=False), layout).T, layout).T
        return np.asarray(self.flow * between / self.pairs)

    def assumed_cost(self, distance: Array, layout: Array) -> float:
        held = self._parts.held(layout)
        return math.fsum(
            self.flow[k, k] * float(distance[np.ix_(held[k], held[k])].sum()) / self.pairs[k, k]
            for k in self.assumed
        )
