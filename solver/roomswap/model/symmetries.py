"""The mirror image of a layout, or its image under any other symmetry of the building, that moves fewest.

A symmetry is built room by room. Each room has a mark, which sums up its distances to all rooms and to those
already sent somewhere, and can go only to a room with the same mark.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array, in_bands, largest, scrambled
from roomswap.model.deadline import Deadline
from roomswap.model.model import Model

# Some buildings have billions of symmetries. The search among them ends after this many dead ends, and
# sooner where each takes long, for it looks at every room.
_MOST_TRIES, _MOST_LOOKS = 2000, 400_000
# All its searches together look at no more rooms than this, dead ends or not.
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
        """Distances that differ by mere rounding get one code."""
        return scrambled(np.rint(distances.astype(float) * self._scale).astype(np.int64).view(np.uint64))

    def _seen_from(self, marks: Array, room: int) -> Array:
        distance = self._model.distance
        marks = scrambled(marks + self._codes(distance[room])) + self._codes(distance[:, room])
        marks[room : room + 1] += np.uint64(1)
        return marks

    def _most_staying(self, marks: _Marks, layout: Array, counted: Array) -> int:
        """A bound: a department can stay only in rooms of today that have the marks of its rooms."""
        owners = scrambled(self._model.parts.owners[counted].astype(np.uint64))
        wanted = np.sort(marks.sources[layout[counted]] + owners)
        offered = np.sort(marks.targets[self._model.today[counted]] + owners)
        earlier_alike = np.arange(len(wanted)) - wanted.searchsorted(wanted)
        on_offer = offered.searchsorted(wanted, "right") - offered.searchsorted(wanted)
        return int((earlier_alike < on_offer).sum())

    def _choices(self, marks: _Marks, room: int, part: int) -> Iterator[_Marks]:
        """Each place to which this part's room may be sent, its own rooms of today first."""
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
