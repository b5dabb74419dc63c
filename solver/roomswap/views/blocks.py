"""The rooms of a department as one block: whether they are connected, and where its name can stand."""

from collections.abc import Iterable
from typing import NamedTuple

from roomswap.basics.arrays import Array
from roomswap.basics.names import listed
from roomswap.draft.draft import Draft
from roomswap.model.pieces import connected_pieces, neighbours_in
from roomswap.problem import Problem, model_of
from roomswap.views import scene
from roomswap.views.boxes import Boxes

LEFT, RIGHT, ABOVE, BELOW = SIDES = (-1, 0), (1, 0), (0, -1), (0, 1)


def pieces(draft: Draft, problem: Problem, layout: Array) -> dict[str, int]:
    """The departments whose rooms are not connected on one floor, each with its count of pieces."""
    if not (model := model_of(problem)).split:
        return {}
    neighbours, levels = neighbours_in(model), scene.levels_of(draft, problem)

    def on_its_floor(room: int) -> Iterable[int]:
        return (other for other in neighbours[room] if levels[other] == levels[room])

    counts = (len(connected_pieces(rooms, on_its_floor)) for rooms in model.parts.held(layout))
    return {name: count for name, count in zip(problem.departments, counts, strict=True) if count > 1}


def warning(draft: Draft, problem: Problem, layout: Array, *, with_advice: bool = True) -> str | None:
    if not (found := pieces(draft, problem, layout)):
        return None
    first, *others = found
    counts = [f"{first} is in {found[first]} pieces", *(f"{name} in {found[name]}" for name in others)]
    advice = f" To keep {first} together, add trips from {first} to {first}."
    return f"{listed(counts, 5)}.{advice if with_advice else ''}"


class Block(NamedTuple):
    """Boxes that touch and have one holder. Its name fits best from the box `first` to the box `last`."""

    holder: int
    rooms: list[int]
    first: int
    last: int


class Blocks:
    """A layout on a picture's boxes. If every department has one room, each box stands alone."""

    def __init__(self, boxes: Boxes, levels: Array, problem: Problem, layout: Array) -> None:
        model = model_of(problem)
        self.holders: list[int] = model.parts.holders(layout, model.room_count).tolist()
        self._spots = [(*corner, level) for corner, level in zip(boxes.corners, levels.tolist(), strict=True)]
        self._room_at = {spot: room for room, spot in enumerate(self._spots)} if model.split else {}
        joined = connected_pieces(range(model.room_count), self._touching)
        self.all = [self._block(rooms) for rooms in joined]

    def beside(self, room: int, side: tuple[int, int]) -> int | None:
        """The room of the same block on this side."""
        x, y, level = self._spots[room]
        other = self._room_at.get((x + side[0], y + side[1], level))
        return other if other is not None and self.holders[other] == self.holders[room] else None

    def _touching(self, room: int) -> list[int]:
        return [other for side in SIDES if (other := self.beside(room, side)) is not None]

    def _run(self, room: int, side: tuple[int, int]) -> list[int]:
        run = [room]
        while (other := self.beside(run[-1], side)) is not None:
            run.append(other)
        return run

    def _block(self, rooms: list[int]) -> Block:
        """The block of these rooms, with the best rectangle for its name. Width counts more than height."""
        rows, rectangles = {room: self._run(room, RIGHT) for room in rooms}, []
        for first in rooms:
            width = len(rows[first])
            for height, start in enumerate(self._run(first, BELOW), 1):
                width = min(width, len(rows[start]))
                rectangles.append(
                    (min(width, 3), width * min(height, 2), height, first, rows[start][width - 1])
                )
        *_, first, last = max(rectangles)
        return Block(self.holders[first], rooms, first, last)
