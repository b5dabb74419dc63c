"""Finding the symmetry of the building, such as a mirroring, under which a layout has the fewest moves.

A symmetry is built room by room, with backtracking. Each room has a mark: a hash of its distances to all
rooms and to the rooms already mapped. A room can be mapped only to one with the same mark.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array, in_bands, largest, scrambled
from roomswap.model.deadline import Deadline
from roomswap.model.model import Model

# Some buildings have billions of symmetries, so a search ends after _MOST_TRIES dead ends. Each try looks at
# every room, so in a large building it ends sooner, after _MOST_LOOKS looks.
_MOST_TRIES, _MOST_LOOKS = 2000, 400_000
# All the searches of one `Symmetries` together look at no more rooms than this, dead ends or not.
_MOST_WORK = 4_000_000


class _Marks(NamedTuple):
    """The marks of the rooms as sources and as targets."""

    sources: Array
    targets: Array


class Symmetries:
    def __init__(self, model: Model, deadline: Deadline) -> None:
        self._deadline, self._work_left = deadline, _MOST_WORK
        self._model, self._scale = model, 2.0**32 / (largest(model.distance) or 1)
        self._first_marks = np.zeros(model.room_count, np.uint64)
        for rows in in_bands(*model.distance.shape):
            if not deadline.has_passed():
                self._first_marks[rows] = self._codes(model.distance[rows]).sum(1)

    def _codes(self, distances: Array) -> Array:
        """A hash of each distance. Distances that differ only by rounding get the same one."""
        return scrambled(np.rint(distances.astype(float) * self._scale).astype(np.int64).view(np.uint64))

    def _seen_from(self, marks: Array, room: int) -> Array:
        distance = self._model.distance
        marks = scrambled(marks + self._codes(distance[room])) + self._codes(distance[:, room])
        marks[room : room + 1] += np.uint64(1)
        return marks

    def _most_staying(self, marks: _Marks, layout: Array, counted: Array) -> int:
        """An upper bound on how many `counted` parts a symmetry with these marks can leave at home.

        A part can stay only if one of its department's rooms of today has the same mark as its room.
        """
        owners = scrambled(self._model.parts.owners[counted].astype(np.uint64))
        wanted = np.sort(marks.sources[layout[counted]] + owners)
        offered = np.sort(marks.targets[self._model.today[counted]] + owners)
        earlier_alike = np.arange(len(wanted)) - wanted.searchsorted(wanted)
        on_offer = offered.searchsorted(wanted, "right") - offered.searchsorted(wanted)
        return int((earlier_alike < on_offer).sum())

    def _choices(self, marks: _Marks, room: int, part: int) -> Iterator[_Marks]:
        """Yields the marks after mapping `room` to each target that `part` may have, today's rooms first."""
        rules, targets = self._model.rules, np.flatnonzero(marks.targets == marks.sources[room])
        is_away = rules.holders_today[targets] != self._model.parts.owners[part]
        sources = self._seen_from(marks.sources, room)
        for target in targets[np.argsort(is_away, kind="stable")].tolist():
            if rules.may_hold(part, target):
                yield _Marks(sources, self._seen_from(marks.targets, target))

    def best_image(self, layout: Array, counted: Array) -> Array:
        """The image that keeps the rules and the cost, and leaves most of the `counted` parts at home."""
        model, best = self._model, layout
        most = int(model.rules.are_home(layout)[counted].sum())
        stack = [iter([_Marks(self._first_marks, self._first_marks)])]
        tries = min(_MOST_TRIES, _MOST_LOOKS // model.room_count)
        while stack and tries and self._work_left > 0 and not self._deadline.has_passed():
            self._work_left -= model.room_count
            if (marks := next(stack[-1], None)) is None:
                stack.pop()
                continue
            order = np.argsort(marks.targets)
            in_order, own = marks.targets[order], marks.sources[layout]
            staying = self._most_staying(marks, layout, counted)
            if staying > most and np.array_equal(in_order, np.sort(marks.sources)):
                first = in_order.searchsorted(own)
                if len(undecided := np.flatnonzero(in_order.searchsorted(own, "right") - first > 1)):
                    stack.append(self._choices(marks, layout[undecided[0]], undecided[0]))
                    continue
                image = model.rules.in_order(order[first])
                if not model.rules.breaches(image) and model.is_as_good(image, layout):
                    best, most = image, staying
            tries -= 1
        return best
