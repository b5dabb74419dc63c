"""Taking the needless moves out of a layout: those that a symmetry or a swap of gain 0 makes good."""

from functools import lru_cache

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.model import Model
from roomswap.model.symmetries import Symmetries


class _Homecoming:
    """Swaps that take a department back to a room of today. A few gains are needed, so no table is made."""

    def __init__(self, model: Model, layout: Array) -> None:
        self._model, self.places = model, model.places_of(layout)
        self._row_in = np.argsort(self.places)
        self._holders = model.owners[self._row_in]
        self._sums = lru_cache(2 * int(model.parts.counts.max()))(self._distances_to_departments)
        self._inner = np.zeros(model.parts.nobody + 1)
        if model.split:
            self._inner[:-1] = model.split.flow.diagonal() / model.split.pairs.diagonal()

    def _distances_to_departments(self, room: int) -> Array:
        """There and back, each summed over a department's rooms."""
        B, count = self._model.terms.B, len(self._inner)
        return np.array(
            [np.bincount(self._holders, way.astype(float), count) for way in (B[room], B[:, room])]
        )

    def _flows_with_departments(self, rows: Array) -> Array:
        """For each row, out and in, with one part of each department."""
        A, m, owners = self._model.terms.A, self._model.parts.nobody, self._model.owners[rows]
        flows = np.zeros((len(rows), 2, m + 1))
        flows[:, 0, :m], flows[:, 1, :m] = A[rows, :m], A[:m, rows].T
        flows[np.arange(len(rows)), :, owners] = self._inner[owners, None]
        return flows

    def gains(self, row: int, rooms: Array) -> Array:
        """Of swapping a row into each of these rooms."""
        (_, B, L), owners = self._model.terms, self._model.owners
        room, others = self.places[row], self._row_in[rooms]
        flows = self._flows_with_departments(np.array([row])) - self._flows_with_departments(others)
        nearer = self._sums(room) - np.array([self._sums(other) for other in rooms.tolist()])
        # That sum takes the two as standing still for each other, which this makes good.
        mutual = flows[:, 0, owners[row]] - flows[np.arange(len(rooms)), 0, owners[others]]
        gains = (flows * nearer).sum((1, 2)) + mutual * (B[room, rooms] + B[rooms, room])
        if L is not None:
            gains = gains + (L[row, room] - L[row, rooms]) + (L[others, rooms] - L[others, room])
        return np.asarray(gains, float)

    def _send_home(self, row: int, homes: Array) -> bool:
        model, room = self._model, self.places[row]
        homes = homes[self._holders[homes] != model.owners[row]]
        is_free = self.gains(row, homes) >= -(model.slack[row] + model.slack[self._row_in[homes]])
        for home in homes[is_free].tolist():
            other = self._row_in[home]
            if not model.bounds.objection(row, home) and not model.bounds.objection(other, room):
                self.places[[row, other]], self._row_in[[home, room]] = (home, room), (row, other)
                self._holders[[home, room]] = model.owners[[row, other]]
                self._sums.cache_clear()
                return True
        return False

    def run(self) -> Array:
        model, has_changed = self._model, True
        homes = [np.array(rooms) for rooms in model.parts.held(model.today)]
        while has_changed:
            has_changed = False
            for row in np.flatnonzero(~model.bounds.are_home(self.places)).tolist():
                if model.bounds.holders_today[self.places[row]] != model.owners[row]:
                    has_changed |= self._send_home(row, homes[model.owners[row]])
        return model.layout_of(self.places)


def _after_free_swaps(model: Model, layout: Array) -> Array:
    swapped = _Homecoming(model, layout).run()
    # Floats cannot tell a gain of 0 from a small loss among huge whole numbers.
    return swapped if np.array_equal(swapped, layout) or model.is_as_good(swapped, layout) else layout


def without_needless_moves(model: Model, layout: Array) -> Array:
    """A layout that is as good, and from which no symmetry and no swap of gain 0 leads to fewer moves."""
    moves = model.bounds.moves
    if not moves(layout):
        return model.bounds.in_order(layout)
    symmetries, everyone = Symmetries(model), np.arange(len(layout))
    layout = _after_free_swaps(model, layout)
    # Those without flow can go home after any mirroring, so at first they have no say in it.
    A = model.terms.A
    with_flow = np.flatnonzero(A.any(0) | A.any(1))
    if len(with_flow) < len(layout):
        layout = min(layout, _after_free_swaps(model, symmetries.best_image(layout, with_flow)), key=moves)
    while moves(image := symmetries.best_image(layout, everyone)) < moves(layout):
        layout = _after_free_swaps(model, image)
    return model.bounds.in_order(layout)
