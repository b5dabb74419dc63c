"""Working out the gains of a few swaps and making them, without the cost of a whole gain table."""

import numpy as np

from roomswap.basics.arrays import Array, in_bands, transposed
from roomswap.model.model import Model


class _Way:
    """The flows in one direction, listed by department, for working out what moving a part saves.

    Flow k joins the departments `own[k]` and `partners[k]`. `shares[k]` is its share for one pair of parts.
    """

    def __init__(
        self, model: Model, places: Array, distance: Array, own: Array, partners: Array, shares: Array
    ) -> None:
        order = np.argsort(own, kind="stable")
        self._partners, self._shares, self._distance = partners[order], shares[order], distance
        self.work = 1 + len(own) // model.parts.nobody
        self._starts = own[order].searchsorted(np.arange(model.parts.nobody + 2))
        self._places, several = places, np.flatnonzero(model.parts.counts > 1)
        # For each department of several rooms, `_sums` has a row: each room's total distance to them.
        self._sum_of = np.full(model.parts.nobody + 1, -1)
        self._sum_of[several] = np.arange(len(several))
        self._sums = np.zeros((len(several), model.room_count))
        for row, department in zip(self._sums, several.tolist(), strict=True):
            row[:] = distance[places[model.parts.of(department)]].sum(0)

    def _distances(self, rooms: Array, departments: Array) -> Array:
        found: Array = self._distance[self._places[departments], rooms].astype(float)
        has_several = np.flatnonzero(self._sum_of[departments] >= 0)
        found[has_several] = self._sums[self._sum_of[departments[has_several]], rooms[has_several]]
        return found

    def saved(self, departments: Array, old: Array, new: Array) -> Array:
        """What one part of each department saves by going from `old` to `new`, if nobody else moves."""
        counts = self._starts[departments + 1] - self._starts[departments]
        mover = np.arange(len(counts)).repeat(counts)
        flow = np.arange(len(mover)) + (self._starts[departments] - counts.cumsum() + counts)[mover]
        partners = self._partners[flow]
        nearer = self._distances(old[mover], partners) - self._distances(new[mover], partners)
        return np.bincount(mover, self._shares[flow] * nearer, len(counts))

    def note_move(self, department: int, old: int, new: int) -> None:
        if self._sum_of[department] >= 0:
            self._sums[self._sum_of[department]] += (self._distance[new] - self._distance[old]).astype(float)


class _FullWays:
    """Does the work of `_Way` for both directions at once, for dense flows and one room to a department."""

    def __init__(self, model: Model, places: Array) -> None:
        (A, B, _), self._places = model.terms, places
        # Whole rows go about eight times as fast as single flows.
        self.work = 1 + len(places) // 8
        back = transposed(A)
        if model.has_one_way_distances:
            self._terms = [(A, B), (back, transposed(B))]
        else:
            self._terms = [(np.add(back, A, out=back), B)]

    def saved(self, departments: Array, old: Array, new: Array) -> Array:
        products = (A[departments] * (B[old] - B[new]).take(self._places, 1) for A, B in self._terms)
        return np.asarray(sum(product.sum(1) for product in products), float)

    def note_move(self, department: int, old: int, new: int) -> None:
        """Does nothing, since there are no sums of distances to update."""


def _ways(model: Model, places: Array) -> list[_Way | _FullWays]:
    if model.split:
        between = model.split.flow / model.split.pairs
        starts, ends = np.nonzero(between)
    elif model.links is not None:
        between, (starts, ends) = model.terms.A, model.links
    else:
        return [_FullWays(model, places)]
    B, shares = model.terms.B, between[starts, ends].astype(float)
    back = B.T if model.has_one_way_distances else B
    return [_Way(model, places, back, starts, ends, shares), _Way(model, places, B, ends, starts, shares)]


class FewSwaps:
    """A layout in which swaps are named by their two rooms.

    For each room, `holders` has its department and `rows` its row of the gain table.
    """

    def __init__(self, model: Model, layout: Array) -> None:
        self._model, self.places = model, model.places_of(layout)
        self.rows = np.argsort(self.places)
        self.holders = model.owners[self.rows]
        self._ways = _ways(model, self.places)
        # About how many flows a gain looks at.
        self.work = self._ways[0].work
        self._inner = np.zeros(model.parts.nobody + 1)
        if model.split:
            self._inner[:-1] = model.split.flow.diagonal() / model.split.pairs.diagonal()

    @property
    def layout(self) -> Array:
        return self._model.layout_of(self.places)

    def _gains(self, rooms: Array, others: Array) -> Array:
        (A, B, L), first, second = self._model.terms, self.rows[rooms], self.rows[others]
        mine, theirs = self.holders[rooms], self.holders[others]
        gains = sum(way.saved(mine, rooms, others) + way.saved(theirs, others, rooms) for way in self._ways)
        # That sum moves each of the two as if the other stayed put. This term corrects for that.
        mutual = self._inner[mine] + self._inner[theirs] - A[first, second] - A[second, first]
        gains = gains + mutual * (B[rooms, others] + B[others, rooms])
        if L is not None:
            gains = gains + (L[first, rooms] - L[first, others]) + (L[second, others] - L[second, rooms])
        return np.asarray(gains, float)

    def gains(self, rooms: Array, others: Array) -> Array:
        """The gain of exchanging each `rooms[k]` with `others[k]`. The two must have different holders."""
        batches = in_bands(1 + len(rooms), 4 * self.work)
        return np.concatenate([self._gains(rooms[batch], others[batch]) for batch in batches])

    def may_exchange(self, room: int, other: int) -> bool:
        return not self._model.rules.objection_to_swap(self.places, self.rows[room], self.rows[other])

    def exchange(self, room: int, other: int) -> None:
        for way in self._ways:
            way.note_move(self.holders[room], room, other)
            way.note_move(self.holders[other], other, room)
        self.places[self.rows[[room, other]]] = other, room
        for by_room in (self.rows, self.holders):
            by_room[[room, other]] = by_room[[other, room]]
