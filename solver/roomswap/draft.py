"""What the user typed. Everything else follows from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from roomswap.arithmetic import evaluate, spell
from roomswap.arrays import Array
from roomswap.cells import Cell, Cells
from roomswap.errors import InputError
from roomswap.names import numbered
from roomswap.problem import Problem
from roomswap.routes import Legs, legs


class Room(NamedTuple):
    """What was typed about a room. Any of it may be empty."""

    size: str = ""
    x: str = ""
    y: str = ""
    z: str = ""


@dataclass(frozen=True, eq=False)
class Draft:
    """A problem in the user's own words. Its flow is the typed cells plus the routes."""

    departments: tuple[str, ...]
    rooms: tuple[str, ...]
    flow: Cells
    distance: Cells
    layout: tuple[int, ...]
    routes: str = ""
    placement: Cells | None = None
    title: str = ""
    note: str = ""
    about_rooms: tuple[Room, ...] = ()
    # If set, the distances follow from the rooms' positions.
    metric: str | None = None

    def __post_init__(self) -> None:
        if not self.about_rooms:
            object.__setattr__(self, "about_rooms", (Room(),) * len(self.rooms))

    @classmethod
    def blank(cls, departments: int, rooms: int) -> "Draft":
        flow, distance = Cells.zeros(departments), Cells.zeros(rooms)
        return cls(numbered(departments), numbered(rooms), flow, distance, tuple(range(departments)))

    @classmethod
    def of(cls, problem: Problem) -> "Draft":
        return cls(
            problem.departments,
            problem.rooms,
            Cells(problem.flow),
            Cells(problem.distance),
            tuple(problem.start.tolist()),
            placement=None if problem.placement is None else Cells(problem.placement),
        )

    @cached_property
    def legs(self) -> Legs:
        return legs(self.routes, self.departments)

    def positions(self) -> Array | None:
        """Each room's x, y and z, if all have a position."""
        if not all(room.x and room.y for room in self.about_rooms):
            return None
        return np.array([[evaluate(text) for text in room[1:]] for room in self.about_rooms], float)

    def total_flow(self) -> Array:
        sums = {leg: self.flow[leg].value + trips for leg, trips in self.legs.flows.items()}
        return self.flow.edited({leg: Cell(spell(total), total) for leg, total in sums.items()}).values()

    def problem(self, *, skip_bad_routes: bool = False) -> Problem:
        if self.legs.faults and not skip_bad_routes:
            raise InputError(f"routes, {self.legs.faults[0]}")
        return Problem(
            self.total_flow(),
            self.distance.values(),
            self.departments,
            self.rooms,
            placement=self.placement.values() if self.placement else None,
            start=self.layout,
        )

    def at(self, layout: Sequence[int] | Array) -> "Draft":
        """The same draft with its departments in other rooms."""
        return replace(self, layout=tuple(np.asarray(layout)[: len(self.departments)].tolist()))
