"""The frozen problem that every method works on."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from roomswap.basics import limits
from roomswap.basics.arrays import Array, frozen, numbers
from roomswap.basics.names import Index, counted, numbered
from roomswap.basics.parts import Parts
from roomswap.errors import InputError
from roomswap.method import Tables
from roomswap.model.model import Model, checked_layout
from roomswap.rules import IndexedRules, Rules


def square_table(values: Any, what: str) -> Array:
    # The size is checked before the values are copied.
    limits.check_size(len(values) if isinstance(values, list | tuple) else max(np.shape(values), default=0))
    matrix = numbers(values, what)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1] or not matrix.size:
        raise InputError(f"{what} must be a square table with at least one row, not of shape {matrix.shape}.")
    return frozen(matrix)


def checked_names(names: Iterable[object] | None, count: int, kind: str) -> tuple[str, ...]:
    given = numbered(count) if names is None else tuple(Index(map(str, names), kind).names)
    if len(given) != count:
        raise InputError(f"there are {counted(len(given), 'name')} for {counted(count, kind)}. Name each.")
    return given


def _placement(values: ArrayLike | None, shape: tuple[int, int]) -> Array | None:
    if values is None:
        return None
    # A sparse array of the wrong shape might not fit into memory once it is filled in.
    table: Any = values if hasattr(values, "toarray") else numbers(values, "placement")
    if table.shape != shape:
        raise InputError(f"placement must have shape {shape}, departments by rooms, not {table.shape}.")
    return frozen(numbers(table) if table is values else table)


def _room_counts(values: ArrayLike | None, departments: int, rooms: int) -> tuple[int, ...]:
    counts = np.ones(departments, np.int64) if values is None else numbers(values, "room_counts")
    if counts.shape != (departments,) or counts.dtype != np.int64 or counts.min() < 1:
        raise InputError(f"room_counts must give each of {departments} departments a whole number from 1.")
    limits.check_room_count(departments, rooms, sum(counts.tolist()))
    return tuple(counts.tolist())


class Problem:
    """Departments to put in rooms, at a cost of Σ flow[i,j] · distance[p[i],p[j]] + Σ placement[i,p[i]].

    A layout p gives the room of each department, counted from 0. Each argument is kept as an attribute
    of the same name, with the arrays read-only.

    Where departments take several rooms, a layout goes on with their further rooms, and `rooms_of` sorts
    them out. Such a department counts with the mean of its distances and of its placement costs, and its
    trips to itself hold it together. Without any, half of its trips in and out do.

    Args:
        flow: A square table of the trips from each department to each other. Any table may be one of
            SciPy's sparse arrays.
        distance: A square table of the distances between rooms. There may be more rooms than departments.
        departments: The departments' names. By default "1", "2" and so on.
        rooms: The rooms' names, with the same default.
        placement: A cost for having each department in each room, departments by rooms.
        start: The layout that methods begin from, mended with the fewest moves if it breaks the rules.
            By default today's, or else the departments take the rooms in order.
        today: The layout that moves are counted from. By default the start as it was given.
        rules: Pins, sizes, and a cap or a price on moves.
        room_counts: How many rooms each department takes. By default one.
        has_today: False if nobody is anywhere yet. Reports then give the layout, and no saving or moves.
            By default it is True if `start` or `today` is given.

    Raises:
        InputError: If a table, a name or a layout does not fit, or if the rules cannot all hold.

    >>> Problem([[0, 3], [0, 0]], [[0, 5], [7, 0]]).cost([1, 0])
    21
    """

    def __init__(
        self,
        flow: ArrayLike,
        distance: ArrayLike,
        departments: Iterable[object] | None = None,
        rooms: Iterable[object] | None = None,
        *,
        placement: ArrayLike | None = None,
        start: ArrayLike | None = None,
        today: ArrayLike | None = None,
        rules: Rules | None = None,
        room_counts: ArrayLike | None = None,
        has_today: bool | None = None,
    ) -> None:
        self.has_today = (start is not None or today is not None) if has_today is None else bool(has_today)
        self.flow, self.distance = square_table(flow, "flow"), square_table(distance, "distance")
        m, n = len(self.flow), len(self.distance)
        self.room_counts = _room_counts(room_counts, m, n)
        parts = Parts(self.room_counts)
        self.departments = checked_names(departments, m, "department")
        self.rooms = checked_names(rooms, n, "room")
        self.placement = _placement(placement, (m, n))
        if start is None:
            start = parts.in_a_row() if today is None else today
        given = checked_layout(start, parts, n)
        self.today = frozen(given if today is None else checked_layout(today, parts, n))
        self.rules = rules or Rules()
        self._model = self._modelled(given)
        self.start = self._model.start

    def _modelled(self, start: Array) -> Model:
        rules = IndexedRules(self.rules, self.departments, self.rooms, Parts(self.room_counts), self.today)
        return Model(self.flow, self.distance, self.placement, rules, start)

    def __getstate__(self) -> dict[str, Any]:
        """A pickle leaves the model out, so that the model may change from release to release."""
        return {name: value for name, value in vars(self).items() if name != "_model"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Older pickles lack `room_counts` and `has_today`.
        vars(self).update({"room_counts": (1,) * len(state["departments"]), "has_today": True} | state)
        self._model = self._modelled(self.start)

    def __repr__(self) -> str:
        departments, rooms = counted(len(self.departments), "department"), counted(len(self.rooms), "room")
        return f"<Problem: {departments}, {rooms}>"

    def _tables_at(self, places: Array, earlier: Tables | None = None) -> Tables:
        """The tables for `places`. It updates the `earlier` ones in place if they are within one swap."""
        if type(earlier) is not Tables or len(earlier.places) != len(places):
            return Tables(self._model, places)
        if len(differ := np.flatnonzero(earlier.places != places)) > 2:
            return Tables(self._model, places)
        if earlier.model is not self._model:
            earlier.revise(self._model)
        if len(differ):
            earlier.swap(*differ)
        return earlier

    def cost(self, assignment: ArrayLike) -> float:
        """What a layout costs, with the price of its moves. It need not keep the rules.

        Args:
            assignment: The room of each department, counted from 0.

        Returns:
            The cost. For whole-number data it is an exact integer, however large.

        Raises:
            InputError: If the layout does not give each department a room of its own.
        """
        return self._model.cost(assignment)

    def rooms_of(self, assignment: ArrayLike) -> dict[str, list[str]]:
        """A layout by name.

        Args:
            assignment: The layout.

        Returns:
            All the rooms of each department.

        Raises:
            InputError: If the layout does not give each department its own rooms.
        """
        held = self._model.parts.held(self._model.checked(assignment))
        return {name: [self.rooms[k] for k in own] for name, own in zip(self.departments, held, strict=True)}


def model_of(problem: Problem) -> Model:
    """The problem's inner workings, which are no part of the public interface."""
    return problem._model


def with_cap(problem: Problem, cap: int | None, start: Array) -> Problem:
    """A copy of the problem with another cap on moves and another start."""
    capped, model = Problem.__new__(Problem), problem._model.with_cap(cap, start)
    rules = replace(problem.rules, max_moves=cap)
    vars(capped).update(vars(problem), rules=rules, start=model.start, _model=model)
    return capped


def tables_at(problem: Problem, places: Array, earlier: Tables | None = None) -> Tables:
    """The stepper's tables for a layout."""
    return problem._tables_at(places, earlier)
