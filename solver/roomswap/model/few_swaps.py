"""A layout in which a few swaps are weighed and made, without the work of a whole gain table."""

from functools import lru_cache

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.model import Model


class FewSwaps:
    """It goes by room. `holders` has the department in each, and `rows` the row of the gain table."""

    def __init__(self, model: Model, layout: Array) -> None:
        self._model, self.places = model, model.places_of(layout)
        self.rows = np.argsort(self.places)
        self.holders = model.owners[self.rows]
        self._sums = lru_cache(2 * int(model.parts.counts.max()))(self._distances_to_departments)
        self._inner = np.zeros(model.parts.nobody + 1)
        if model.split:
            self._inner[:-1] = model.split.flow.diagonal() / model.split.pairs.diagonal()

    @property
    def layout(self) -> Array:
        return self._model.layout_of(self.places)

    def _distances_to_departments(self, room: int) -> Array:
        """There and back, each summed over a department's rooms."""
        B, count = self._model.terms.B, len(self._inner)
        return np.array(
            [np.bincount(self.holders, way.astype(float), count) for way in (B[room], B[:, room])]
        )

    def _flows_with_departments(self, rows: Array) -> Array:
        """For each row, out and in, with one part of each department."""
        A, m, owners = self._model.terms.A, self._model.parts.nobody, self._model.owners[rows]
        flows = np.zeros((len(rows), 2, m + 1))
        flows[:, 0, :m], flows[:, 1, :m] = A[rows, :m], A[:m, rows].T
        flows[np.arange(len(rows)), :, owners] = self._inner[owners, None]
        return flows

    def gains(self, room: int, others: Array) -> Array:
        """Of exchanging a room with each of some others."""
        (_, B, L), row, rows = self._model.terms, self.rows[room], self.rows[others]
        flows = self._flows_with_departments(np.array([row])) - self._flows_with_departments(rows)
        nearer = self._sums(room) - np.array([self._sums(other) for other in others.tolist()])
        # That sum takes the two as standing still for each other, which this makes good.
        mutual = flows[:, 0, self.holders[room]] - flows[np.arange(len(others)), 0, self.holders[others]]
        gains = (flows * nearer).sum((1, 2)) + mutual * (B[room, others] + B[others, room])
        if L is not None:
            gains = gains + (L[row, room] - L[row, others]) + (L[rows, others] - L[rows, room])
        return np.asarray(gains, float)

    def may_exchange(self, room: int, other: int) -> bool:
        return not self._model.bounds.objection_to_swap(self.places, self.rows[room], self.rows[other])

    def exchange(self, room: int, other: int) -> None:
        self.places[self.rows[[room, other]]] = other, room
        for by_room in (self.rows, self.holders):
            by_room[[room, other]] = by_room[[other, room]]
        self._sums.cache_clear()
