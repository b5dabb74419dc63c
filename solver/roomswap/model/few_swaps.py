"""A layout in which some swaps are weighed and made, without the work of a whole gain table."""

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.model import Model

# So many flows are looked at in one go.
_BATCH = 2**20


class _Way:
    """The flows out of each department with the distances there, or those into it with the distances back."""

    def __init__(self, model: Model, places: Array, *, is_back: bool) -> None:
        own, partners, shares = model.shares
        order = np.argsort(partners, kind="stable") if is_back else slice(None)
        own, self._partners = (partners[order], own[order]) if is_back else (own, partners)
        self._shares = shares[order]
        self._distance: Array = model.terms.B.T if is_back else model.terms.B
        self._starts = own.searchsorted(np.arange(model.parts.nobody + 2))
        self._places, several = places, np.flatnonzero(model.parts.counts > 1)
        # Each department of several rooms has a row here, with every room's distance to all of its own.
        self._sum_of = np.full(model.parts.nobody + 1, -1)
        self._sum_of[several] = np.arange(len(several))
        self._sums = np.zeros((len(several), model.room_count))
        for row, department in zip(self._sums, several.tolist(), strict=True):
            row[:] = self._distance[:, places[model.parts.of(department)]].sum(1)

    def _distances(self, rooms: Array, departments: Array) -> Array:
        found: Array = self._distance[rooms, self._places[departments]].astype(float)
        has_several = np.flatnonzero(self._sum_of[departments] >= 0)
        found[has_several] = self._sums[self._sum_of[departments[has_several]], rooms[has_several]]
        return found

    def saved(self, departments: Array, old: Array, new: Array) -> Array:
        """By one part of each department, if it went from an old room to a new one and nobody else moved."""
        counts = self._starts[departments + 1] - self._starts[departments]
        mover = np.arange(len(counts)).repeat(counts)
        flow = np.arange(len(mover)) + (self._starts[departments] - counts.cumsum() + counts)[mover]
        partners = self._partners[flow]
        nearer = self._distances(old[mover], partners) - self._distances(new[mover], partners)
        return np.bincount(mover, self._shares[flow] * nearer, len(counts))

    def note_move(self, department: int, old: int, new: int) -> None:
        if self._sum_of[department] >= 0:
            self._sums[self._sum_of[department]] += (self._distance[:, new] - self._distance[:, old]).astype(
                float
            )


class FewSwaps:
    """It goes by room. `holders` has the department in each, and `rows` the row of the gain table."""

    def __init__(self, model: Model, layout: Array) -> None:
        self._model, self.places = model, model.places_of(layout)
        self.rows = np.argsort(self.places)
        self.holders = model.owners[self.rows]
        self._ways = [_Way(model, self.places, is_back=is_back) for is_back in (False, True)]
        own, partners, shares = model.shares
        self._inner = np.bincount(own[own == partners], shares[own == partners], model.parts.nobody + 1)
        self._batch = 1 + _BATCH * model.parts.nobody // (1 + len(own))

    @property
    def layout(self) -> Array:
        return self._model.layout_of(self.places)

    def _gains(self, rooms: Array, others: Array) -> Array:
        (A, B, L), first, second = self._model.terms, self.rows[rooms], self.rows[others]
        mine, theirs = self.holders[rooms], self.holders[others]
        gains = sum(way.saved(mine, rooms, others) + way.saved(theirs, others, rooms) for way in self._ways)
        # That sum takes the two as standing still for each other, which this makes good.
        mutual = self._inner[mine] + self._inner[theirs] - A[first, second] - A[second, first]
        gains = gains + mutual * (B[rooms, others] + B[others, rooms])
        if L is not None:
            gains = gains + (L[first, rooms] - L[first, others]) + (L[second, others] - L[second, rooms])
        return np.asarray(gains, float)

    def gains(self, rooms: Array, others: Array) -> Array:
        """Of exchanging each room with its other, which has another holder."""
        batches = (slice(start, start + self._batch) for start in range(0, 1 + len(rooms), self._batch))
        return np.concatenate([self._gains(rooms[batch], others[batch]) for batch in batches])

    def may_exchange(self, room: int, other: int) -> bool:
        return not self._model.bounds.objection_to_swap(self.places, self.rows[room], self.rows[other])

    def exchange(self, room: int, other: int) -> None:
        for way in self._ways:
            way.note_move(self.holders[room], room, other)
            way.note_move(self.holders[other], other, room)
        self.places[self.rows[[room, other]]] = other, room
        for by_room in (self.rows, self.holders):
            by_room[[room, other]] = by_room[[other, room]]
