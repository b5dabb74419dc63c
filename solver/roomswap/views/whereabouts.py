"""Where some rooms are, in words: "Ground, west half", or a range of desks."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from itertools import count

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.basics.names import Index, listed
from roomswap.basics.ranges import in_ranges, runs_of
from roomswap.draft.draft import Draft
from roomswap.problem import Problem, model_of
from roomswap.views import scene

# Rooms scattered over a floor are listed by name, if that takes no more ranges than this.
_FEW_RANGES = 3


def _stretch(own: Array, of_floor: Array) -> tuple[float, float]:
    """Where some rooms begin and end along one axis, as shares of the floor's lines of rooms."""
    lines = np.unique(of_floor)
    first, last = np.searchsorted(lines, [own.min(), own.max()]).tolist()
    return first / len(lines), (last + 1) / len(lines)


def _side(start: float, end: float, low: str, high: str) -> str:
    """Where a stretch lies along an axis: `low`, "centre" or `high`. Empty if it takes most of the axis."""
    middle = (start + end) / 2
    if end - start > 0.7:
        return ""
    return low if middle < 0.4 else high if middle > 0.6 else "centre"


def _compass(own: Array, of_floor: Array) -> str:
    """Where rooms lie on their floor, such as "west half", with north at the top. Empty if all over it."""
    across, down = (_stretch(own[:, axis], of_floor[:, axis]) for axis in (0, 1))
    x, y = _side(*across, "west", "east"), _side(*down, "north", "south")
    if x and y and "centre" not in (x, y):
        return f"{y}-{x}"
    if x and y and x != y:
        return f"{y if x == 'centre' else x} centre"
    side, (start, end) = (x, across) if x else (y, down)
    if side in ("", "centre"):
        return side
    if start > 0 and end < 1:
        return f"{side} of centre"
    is_long_axis = np.ptp(of_floor[:, 0 if x else 1]) >= np.ptp(of_floor[:, 1 if x else 0])
    return f"{side} {'side' if not is_long_axis else 'half' if end - start >= 0.4 else 'end'}"


class Whereabouts:
    """Says where rooms are. `labels` has each room's name, or a number if it is named after its occupant."""

    def __init__(self, draft: Draft, problem: Problem) -> None:
        self._draft = draft
        self._scene = (
            scene.of(draft, problem) if model_of(problem).split and scene.has_positions(draft) else None
        )
        self.labels = list(problem.rooms)
        self.are_renumbered = False
        if self._scene:
            self._renumber(self._scene)

    def _renumber(self, view: scene.Scene) -> None:
        """Number the rooms that are named after today's occupants.

        The numbers run floor by floor, along the length of the building, so that a block has few ranges.
        """
        occupants = Index(self._draft.departments, "department")
        in_blocks = {room for rooms in self._draft.blocks.values() for room in rooms}
        rooms = {
            k
            for k, name in enumerate(self.labels)
            if name in in_blocks or (not name.isdecimal() and re.sub(r" \d+'*$", "", name) in occupants)
        }
        x, y = view.points.T
        is_wide = np.ptp(x) >= np.ptp(y)
        order = np.lexsort((y, x, view.levels) if is_wide else (x, y, view.levels)).tolist()
        taken = set(self.labels)
        numbers = (number for number in map(str, count(1)) if number not in taken)
        for room in filter(rooms.__contains__, order):
            self.labels[room] = next(numbers)
        self.are_renumbered = bool(rooms)

    def note(self) -> str:
        """A note for the reader on the compass points and the numbering, where they are used."""
        words = ["North is at the top of the plan."] if self._scene else []
        if self.are_renumbered:
            words.append(f"The {self._draft.nouns.room}s are numbered floor by floor, from the north-west.")
        return " ".join(words)

    def _floor(self, room: int) -> str:
        name = self._scene.floors[self._scene.levels[room]] if self._scene else ""
        return f"Floor {name}" if name.lstrip("-").isdecimal() else name

    def _part_of_floor(self, rooms: list[int], *, in_short: bool) -> str:
        if not self._scene:
            return self.ranges(rooms)
        if len(rooms) == 1:
            return (
                f"{self._draft.nouns.room} {label}" if (label := self.labels[rooms[0]]).isdecimal() else label
            )
        points, levels = self._scene.points, self._scene.levels
        of_floor = points[levels == levels[rooms[0]]]
        if len(rooms) == len(of_floor):
            return "throughout"
        are_few = len(runs_of(self.labels[room] for room in rooms)) <= _FEW_RANGES
        compass = _compass(points[rooms], of_floor)
        if in_short:
            compass = re.sub("(north|south|east|west)-?", lambda point: point[0][0].upper(), compass)
        return compass or (self.ranges(rooms) if are_few else "here and there")

    def _by_floor(self, rooms: Iterable[int], words: Callable[[list[int]], str]) -> str:
        by_floor = defaultdict[str, list[int]](list)
        for room in sorted(rooms):
            by_floor[self._floor(room)].append(room)
        return "; ".join(", ".join(filter(None, [floor, words(own)])) for floor, own in by_floor.items())

    def ranges(self, rooms: Iterable[int]) -> str:
        return in_ranges(self.labels[room] for room in rooms)

    def roughly(self, rooms: Sequence[int], *, in_short: bool = False) -> str:
        """The floor and the part of it, such as "Ground, west half", or `in_short` "Ground, W half"."""
        floors = list(dict.fromkeys(map(self._floor, sorted(rooms))))
        if in_short and len(floors) > 1:
            return listed(floors)
        return self._by_floor(rooms, partial(self._part_of_floor, in_short=in_short))

    def exactly(self, rooms: Iterable[int]) -> str:
        """The floor and the ranges of rooms, such as "Ground, 1–14"."""
        return self._by_floor(rooms, self.ranges)


@lru_cache(maxsize=1)
def of(draft: Draft, problem: Problem) -> Whereabouts:
    """The problem's Whereabouts. They do not depend on the layout, so they are cached from step to step."""
    return Whereabouts(draft, problem)
