"""Edits to a whole table: turning it over, making it symmetric, and putting its names in another order."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from roomswap.basics.arithmetic import without_noise
from roomswap.basics.arrays import Array, numbers, python_ints
from roomswap.basics.cells import Cell, Cells, Place
from roomswap.basics.names import key
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap.draft.edits import Kind
from roomswap.errors import InputError
from roomswap.rules import Rules


def transposed(cells: Cells) -> Cells:
    return Cells(cells.base.T.copy(), {(j, i): cell for (i, j), cell in cells.edits.items()}, cells.blank)


def _taking_the_way_back(cells: Cells, where: Array) -> Cells:
    """Where `where` is set, cell (i, j) becomes cell (j, i). Sums and ratings stay as they were typed."""
    values, typed = cells.values(), cells.formulas()
    kept = {place: cell for place, cell in typed.items() if not where[place]}
    taken = {(j, i): cell for (i, j), cell in typed.items() if where[j, i]}
    return Cells(np.where(where, values.T, values), kept | taken, cells.blank)


def _added(cells: Cells, divisor: int) -> Cells:
    values = cells.values()
    exact = python_ints(values) if values.dtype == np.int64 and abs(values).max() >= 2**61 else values
    both = exact + exact.T if divisor == 1 else (exact + exact.T) / divisor
    if both.dtype == float:
        sums, places = np.unique(both, return_inverse=True)
        both = np.array(list(map(without_noise, sums.tolist())))[places].reshape(both.shape)
    stays = np.eye(len(values), dtype=bool) | ((values == values.T) & (divisor == 2))
    typed = {place: cell for place, cell in cells.formulas().items() if stays[place]}
    return Cells(numbers(np.where(stays, values, both)), typed, cells.blank)


def _lower_half(cells: Cells) -> Array:
    return np.tri(len(cells.base), k=-1, dtype=bool)


# The diagonal stays as it is.
WAYS_TO_SYMMETRY: dict[str, Callable[[Cells], Cells]] = {
    "The sum of both ways": lambda cells: _added(cells, 1),
    "The mean of both ways": lambda cells: _added(cells, 2),
    "The larger of both ways": lambda cells: _taking_the_way_back(cells, cells.values() < cells.values().T),
    "The upper triangle": lambda cells: _taking_the_way_back(cells, _lower_half(cells)),
    "The lower triangle": lambda cells: _taking_the_way_back(cells, _lower_half(cells).T),
}


def with_table(draft: Draft, field: str, change: Callable[[Cells], Cells]) -> Draft:
    """`field` is "flow", "distance" or "trip_cost"."""
    if field == "distance":
        edits.check_distances_are_typed(draft)
    if field == "flow" and draft.legs.flows:
        raise InputError(
            "Some of these flows come from the routes, and would stay as they are. Edit the routes instead."
        )
    if field == "trip_cost" and not draft.trip_cost:
        return draft
    return draft.with_tables({field: change(getattr(draft, field))})


def in_order(draft: Draft, kind: Kind, names: Sequence[str]) -> Draft:
    return (
        edits.with_departments(draft, names) if kind == "department" else edits.rearranged(draft, rooms=names)
    )


def _as_people_sort(name: str) -> list[tuple[int, str]]:
    """Ward 2 comes before Ward 10."""
    parts = re.findall(r"[0-9]+|[^0-9]+", key(name))
    return [
        (len(part.lstrip("0")), part.lstrip("0")) if "0" <= part[0] <= "9" else (10**9, part)
        for part in parts
    ]


def sorted_by_name(draft: Draft, kind: Kind) -> Draft:
    return in_order(draft, kind, sorted(edits.names(draft, kind), key=_as_people_sort))


def sorted_by_total(draft: Draft, kind: Kind) -> Draft:
    """Sort the names by the sum of their row and their column, the largest first."""
    values = draft.all_trips if kind == "department" else draft.distance.values()
    totals = values.sum(0, float) + values.sum(1, float) - values.diagonal().astype(float)
    return in_order(draft, kind, [edits.names(draft, kind)[k] for k in np.argsort(-totals, kind="stable")])


def moved(draft: Draft, kind: Kind, position: int, target: int) -> Draft:
    names = list(edits.names(draft, kind))
    names.insert(target, names.pop(position))
    return in_order(draft, kind, names)


def inserted(draft: Draft, kind: Kind, position: int, name: str) -> Draft:
    last = len(edits.names(draft, kind))
    return moved(edits.with_names(draft, kind, {last: name}), kind, last, position)


def with_tables_exchanged(draft: Draft) -> Draft:
    """The flows as distances and the distances as flows. The layout is inverted, so it keeps its cost."""
    if draft.site:
        raise InputError("A site has no table of distances to exchange the flows with.")
    if len(draft.departments) != len(draft.rooms):
        raise InputError(
            "The two tables can be exchanged only if each department has one room, and none is spare."
        )
    if draft.legs.walks or draft.plan or draft.metric:
        raise InputError("The two tables can be exchanged only if both are typed, with no routes or plan.")
    if draft.placement or draft.trip_cost or draft.has_ratings or draft.rules() != Rules():
        raise InputError(
            "The two tables can be exchanged only if there are no rules, ratings or other costs."
        )
    if draft.flow.values().min() < 0:
        raise InputError("A flow is negative, and a distance cannot be.")

    def turned(layout: Sequence[int]) -> tuple[int, ...]:
        return tuple(sorted(range(len(layout)), key=lambda department: layout[department]))

    return replace(
        draft,
        departments=draft.rooms,
        rooms=draft.departments,
        department_ids=draft.room_ids,
        room_ids=draft.department_ids,
        flow=draft.distance,
        distance=draft.flow,
        layout=turned(draft.layout),
        today=turned(draft.today),
        about_rooms=(),
    )


def _both_trips(own: Cell, other: Cell) -> Cell:
    """A sum or a rating stays as it was typed, unless something is added to it."""
    return Cell.of(without_noise(own.value + other.value)) if own.value else other


def with_departments_merged(draft: Draft, gone: int, kept: int) -> Draft:
    """One department takes over the trips and the stops of another, which is then removed."""
    flow, everyone = draft.flow, range(len(draft.departments))
    changes: dict[Place, Cell] = {}
    for i, j in dict.fromkeys(place for k in everyone for place in ((gone, k), (k, gone))):
        if flow[i, j].value:
            place = (kept if i == gone else i, kept if j == gone else j)
            changes[place] = _both_trips(changes.get(place, flow[place]), flow[i, j])
    new_name = {draft.departments[gone]: draft.departments[kept]}
    draft = edits.with_stops_renamed(replace(draft, flow=flow.edited(changes)), new_name)
    return edits.remove(draft, "department", gone)
