"""Edits to a draft. Each returns a new draft, or raises InputError and changes nothing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

from roomswap import geometry, limits, routes
from roomswap.arrays import Array
from roomswap.cells import Cell, Cells, Place
from roomswap.draft import Draft, Room
from roomswap.errors import InputError
from roomswap.names import Index, quoted, tidy, unused
from roomswap.problem import check_room_count

Kind = Literal["department", "room"]


def names(draft: Draft, kind: Kind) -> tuple[str, ...]:
    return draft.departments if kind == "department" else draft.rooms


def set_flows(draft: Draft, cells: Mapping[Place, Cell]) -> Draft:
    return replace(draft, flow=draft.flow.edited(cells))


def set_distances(draft: Draft, cells: Mapping[Place, Cell], *, mirror: bool) -> Draft:
    """With `mirror`, each cell also sets the way back, unless that is given too."""
    if draft.metric:
        raise InputError(
            "These distances come from the rooms' positions. Edit those, or choose Type distances by hand."
        )
    for cell in cells.values():
        if cell.value < 0:
            raise InputError(f"{quoted(cell.text)} is negative. A distance is 0 or more.")
    back = {(j, i): cell for (i, j), cell in cells.items()} if mirror else {}
    return replace(draft, distance=draft.distance.edited({**back, **cells}))


def measured(draft: Draft) -> Draft:
    """The draft with the distances that its positions give, if they are to."""
    if not draft.metric:
        return draft
    if (points := draft.positions()) is None:
        raise InputError("the distances come from the rooms' positions, so every room needs an x and a y.")
    return replace(draft, distance=Cells(geometry.distances(points, draft.metric)))


def by_hand(draft: Draft) -> Draft:
    """The draft with its distances as they are, no longer tied to anything."""
    return replace(draft, metric=None)


def as_today(draft: Draft, layout: Sequence[int] | Array) -> Draft:
    return draft.at(layout)


def _newcomer(draft: Draft) -> Room:
    return Room(x="0", y="0") if draft.metric else Room()


def rearranged(
    draft: Draft, departments: Sequence[str] | None = None, rooms: Sequence[str] | None = None
) -> Draft:
    """The draft with these departments and rooms. Those it had keep their cells, and stay put if they can."""
    departments = draft.departments if departments is None else tuple(departments)
    rooms = draft.rooms if rooms is None else tuple(rooms)
    check_room_count(len(departments), len(rooms))

    def origins(old: Sequence[str], new: Sequence[str], kind: Kind) -> list[int | None]:
        index = Index(old, kind)
        return [index.find(name) if name in index else None for name in Index(new, kind).names]

    who, where = origins(draft.departments, departments, "department"), origins(draft.rooms, rooms, "room")
    room_now = {old: new for new, old in enumerate(where)}

    def carried(layout: Sequence[int]) -> tuple[int, ...]:
        kept = [None if old is None else room_now.get(layout[old]) for old in who]
        free = iter(sorted(set(range(len(rooms))) - set(kept)))
        return tuple(next(free) if room is None else room for room in kept)

    result = replace(
        draft,
        departments=departments,
        rooms=rooms,
        flow=draft.flow.picked(who),
        distance=draft.distance.picked(where),
        placement=draft.placement and draft.placement.picked(who, where),
        layout=carried(draft.layout),
        about_rooms=tuple(_newcomer(draft) if old is None else draft.about_rooms[old] for old in where),
    )
    return result if rooms == draft.rooms else measured(result)


def with_departments(draft: Draft, departments: Sequence[str]) -> Draft:
    """The draft with these departments, and with new rooms if it has too few."""
    limits.check_size(len(departments), "departments")
    rooms = list(draft.rooms)
    while len(rooms) < len(departments):
        rooms.append(unused(rooms))
    return rearranged(draft, departments, rooms)


def add(draft: Draft, kind: Kind, name: str) -> Draft:
    """A new department brings a new room with it if none is empty."""
    if kind == "room":
        return rearranged(draft, rooms=[*draft.rooms, tidy(name)])
    return with_departments(draft, [*draft.departments, tidy(name)])


def remove(draft: Draft, kind: Kind, position: int) -> Draft:
    kept = list(names(draft, kind))
    gone = kept.pop(position)
    if kind == "room":
        return rearranged(draft, rooms=kept)
    return replace(rearranged(draft, kept), routes=routes.replaced(draft.routes, gone, None))


def rename(draft: Draft, kind: Kind, position: int, name: str) -> Draft:
    every = list(names(draft, kind))
    old, every[position] = every[position], tidy(name)
    checked = tuple(Index(every, kind).names)
    if kind == "room":
        return replace(draft, rooms=checked)
    return replace(draft, departments=checked, routes=routes.replaced(draft.routes, old, tidy(name)))
