"""Whether a department's rooms are connected, and joining them up where that costs next to nothing."""

from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.deadline import NEVER, Deadline
from roomswap.model.few_swaps import FewSwaps
from roomswap.model.model import Model

# A room's neighbours are looked for among this many of its nearest rooms.
_NEAREST = 16
# Strays are joined only from _FEWEST_ROOMS on, where a layout can hardly be proved best anyway. Joining may
# add the share _WORTH to the cost.
_FEWEST_ROOMS, _WORTH = 64, 0.005
_MOST_SWAPS, _MOST_CANDIDATES = 150, 40


def connected_pieces(rooms: Iterable[int], neighbours: Callable[[int], Iterable[int]]) -> list[list[int]]:
    """The connected components of these rooms."""
    left, pieces = dict.fromkeys(rooms), []
    while left:
        piece = [next(iter(left))]
        del left[piece[0]]
        for room in piece:
            for other in neighbours(room):
                if other in left:
                    del left[other]
                    piece.append(other)
        pieces.append(piece)
    return pieces


def _find_neighbours(model: Model, deadline: Deadline) -> list[set[int]] | None:
    """Each room's neighbours, or None if the deadline passes.

    Two rooms are neighbours if no third is nearer to both. On a grid, those are the rooms that share a side.
    """
    B = model.terms.B
    back = B.T if model.has_one_way_distances else B
    count, found = min(_NEAREST + 1, len(B)), [set[int]() for _ in B]
    for room in range(len(B)):
        if deadline.has_passed():
            return None
        both_ways = (B[room] + back[room]).astype(float)
        near = np.argpartition(both_ways, count - 1)[:count]
        among = B[np.ix_(near, near)].astype(float)
        detours = np.maximum(both_ways[near, None], among + among.T).min(0)
        for other in near[detours >= both_ways[near] * (1 - 1e-9)].tolist():
            found[room].add(other)
            found[other].add(room)
    return found


@lru_cache(maxsize=1)
def neighbours_in(model: Model) -> list[set[int]]:
    return _find_neighbours(model, NEVER) or []


class _Joining:
    """Joins up departments by swaps.

    A stray room is traded for one nearer to the main piece, which is empty or a neighbouring department's.
    """

    def __init__(self, model: Model, layout: Array, neighbours: list[set[int]], deadline: Deadline) -> None:
        self._deadline = deadline
        self._model, self.swaps, self._neighbours = model, FewSwaps(model, layout), neighbours
        self._swaps_left = _MOST_SWAPS

    def _pieces(self, rooms: Iterable[int]) -> list[list[int]]:
        return sorted(connected_pieces(rooms, self._neighbours.__getitem__), key=len)

    def _pieces_of(self, department: int) -> list[list[int]]:
        """The connected pieces of a department, from the smallest to the largest."""
        return self._pieces(np.flatnonzero(self.swaps.holders == department).tolist())

    def _can_spare(self, room: int, given: int) -> bool:
        """Whether the holder of `room` can trade it for `given` without ending up in more pieces."""
        if (holder := self.swaps.holders[room]) == self._model.parts.nobody:
            return True
        before = self._pieces_of(holder)
        return len(self._pieces({given, *(own for piece in before for own in piece)} - {room})) <= len(before)

    def _bring_nearer(self, stray: int, main: list[int]) -> tuple[int, int, float] | None:
        """Swap a stray room for one nearer to `main`. Returns the two rooms and the gain, or None."""
        swaps, holders = self.swaps, self.swaps.holders
        beside = {*holders[list(self._neighbours[stray])].tolist(), self._model.parts.nobody} - {
            holders[stray]
        }
        gaps = self._model.terms.B[main].min(0).astype(float)
        gaps[[other for room in main for other in self._neighbours[room]]] = -np.inf
        rooms = np.flatnonzero(np.isin(holders, list(beside)) & (gaps < gaps[stray]))
        rooms = rooms[np.argsort(gaps[rooms], kind="stable")[:_MOST_CANDIDATES]]
        gains = swaps.gains(np.full_like(rooms, stray), rooms)
        for k in np.lexsort((-gains, gaps[rooms])).tolist():
            if swaps.may_exchange(stray, rooms[k]) and self._can_spare(int(rooms[k]), stray):
                swaps.exchange(stray, rooms[k])
                return stray, rooms[k], gains[k]
        return None

    def join(self, department: int, most_loss: float) -> float:
        """Make a department one piece for at most `most_loss`, or else change nothing. Returns the loss."""
        made: list[tuple[int, int, float]] = []
        while self._swaps_left and len(pieces := self._pieces_of(department)) > 1:
            swaps = (
                self._bring_nearer(stray, pieces[-1])
                for stray in pieces[0]
                if not self._deadline.has_passed()
            )
            if not (swap := next(filter(None, swaps), None)):
                break
            made.append(swap)
            self._swaps_left -= 1
        loss = -sum(gain for _, _, gain in made)
        if made and loss <= most_loss and len(self._pieces_of(department)) == 1:
            return loss
        for room, other, _ in reversed(made):
            self.swaps.exchange(room, other)
        return 0


def with_strays_joined(model: Model, layout: Array, most_cost: float, deadline: Deadline = NEVER) -> Array:
    """The layout with departments joined into one piece, where that adds little and stays within `most_cost`.

    The cheapest layout may leave a room or two of a department with few trips far off, which nobody wants.
    """
    if not model.split or model.room_count < _FEWEST_ROOMS:
        return layout
    if (neighbours := _find_neighbours(model, deadline)) is None:
        return layout
    cost, joining = model.cost(layout), _Joining(model, layout, neighbours, deadline)
    spare = min(most_cost - cost, _WORTH * abs(cost))
    for department in np.flatnonzero(model.parts.counts > 1).tolist():
        if not deadline.has_passed():
            spare -= joining.join(department, spare)
    return layout if np.array_equal(joining.swaps.layout, layout) else joining.swaps.layout
