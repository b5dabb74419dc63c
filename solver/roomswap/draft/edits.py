"""Edits to a draft. Each returns a new draft, or raises InputError and changes nothing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np

from roomswap.basics import limits, ratings, shortest_ways
from roomswap.basics.arrays import numbers
from roomswap.basics.cells import Cell, Cells, Place
from roomswap.basics.limits import check_room_count
from roomswap.basics.names import Index, listed, numbered, quoted, tidy, unused
from roomswap.basics.parts import Layout, layout_from
from roomswap.draft import floor_plans, geometry, routes
from roomswap.draft.draft import ROOM_RULES, Department, Draft, Room, new_ids
from roomswap.errors import InputError
from roomswap.sites import layouts

Kind = Literal["department", "room"]
KINDS: tuple[Kind, Kind] = ("department", "room")


def names(draft: Draft, kind: Kind) -> tuple[str, ...]:
    return draft.departments if kind == "department" else draft.rooms


def ids(draft: Draft, kind: Kind) -> tuple[int, ...]:
    return draft.department_ids if kind == "department" else draft.room_ids


def picked_ids(old_ids: Sequence[int], positions: Sequence[int | None]) -> tuple[int, ...]:
    """The ids at these old positions. A position of None is a new name, and gets a new id."""
    fresh = iter(new_ids(len(positions)))
    return tuple(next(fresh) if old is None else old_ids[old] for old in positions)


def set_flows(draft: Draft, cells: Mapping[Place, Cell]) -> Draft:
    """Ratings take their values from the draft's scale."""
    scale = ratings.scale_of(draft.ratings)
    rated = {place: Cell(text, scale[text]) for place, (text, _) in cells.items() if text in scale}
    return replace(draft, flow=draft.flow.edited({**cells, **rated}))


def with_ratings(draft: Draft, text: str) -> Draft:
    """The draft with its closeness ratings valued on this scale."""
    scale = ratings.scale_of(text)
    draft = replace(draft, ratings="" if scale == ratings.USUAL else ratings.in_words(scale))
    return set_flows(draft, draft.flow.formulas()) if draft.has_ratings else draft


def check_not_negative(cells: Iterable[Cell], what: str) -> None:
    for cell in cells:
        if cell.value < 0:
            raise InputError(f"{quoted(cell.text)} is negative. {what} is 0 or more.")


def _unless_blank(cells: Cells) -> Cells | None:
    return cells if (cells.values() != cells.blank).any() else None


def trip_costs(draft: Draft) -> Cells:
    return draft.trip_cost or Cells.ones(len(draft.departments))


def placement_costs(draft: Draft) -> Cells:
    return draft.placement or Cells.zeros(len(draft.departments), len(draft.rooms))


def set_trip_costs(draft: Draft, cells: Mapping[Place, Cell]) -> Draft:
    check_not_negative(cells.values(), "The cost of a trip")
    return replace(draft, trip_cost=_unless_blank(trip_costs(draft).edited(cells)))


def set_placement_costs(draft: Draft, cells: Mapping[Place, Cell]) -> Draft:
    return replace(draft, placement=_unless_blank(placement_costs(draft).edited(cells)))


def check_distances_are_typed(draft: Draft) -> None:
    if draft.site:
        raise InputError("On a site, the distances are those between the departments' centres.")
    if draft.metric or draft.plan:
        source = "floor plan" if draft.plan else "rooms' positions"
        raise InputError(
            f"The distances follow from the {source}. "
            "Edit that, or first choose to type the distances by hand."
        )


def set_distances(draft: Draft, cells: Mapping[Place, Cell], *, mirror: bool) -> Draft:
    """With `mirror`, each cell also sets the way back, unless that is given too."""
    check_distances_are_typed(draft)
    check_not_negative(cells.values(), "A distance")
    back = {(j, i): cell for (i, j), cell in cells.items()} if mirror else {}
    return replace(draft, distance=draft.distance.edited({**back, **cells}))


def with_gaps_filled(draft: Draft) -> Draft:
    """Each distance that was never typed, and so is 0, becomes the shortest way through other rooms."""
    check_distances_are_typed(draft)
    values = draft.distance.values()
    gaps = (values == 0) & ~np.eye(len(values), dtype=bool)
    if not gaps.any():
        return draft
    ways = shortest_ways.filled(values, gaps, draft.rooms)
    formulas = {place: cell for place, cell in draft.distance.formulas().items() if cell.value}
    return replace(draft, distance=Cells(numbers(ways), formulas))


def measured(draft: Draft) -> Draft:
    """The draft with its distances worked out from the rooms' positions, if it has a metric."""
    if not draft.metric:
        return draft
    if (points := draft.positions()) is None:
        raise InputError("the distances come from the rooms' positions, so every room needs an x and a y.")
    return replace(draft, distance=Cells(partial(geometry.distances, points, draft.metric)))


def by_hand(draft: Draft) -> Draft:
    """The draft with its present distances as plain numbers, no longer tied to positions or a plan."""
    return replace(draft, metric=None, plan="", site=None, layout=draft.layout[: len(draft.parts)])


def by_positions(draft: Draft, metric: str) -> Draft:
    return measured(replace(by_hand(draft), metric=metric))


def as_today(draft: Draft, layout: Layout, *, is_made_up: bool = False) -> Draft:
    moved = draft.at(layout)
    return replace(moved, today=moved.layout, has_today=not is_made_up)


def filled(draft: Draft, held: Sequence[Sequence[int]]) -> tuple[int, ...]:
    """A layout that gives each department its count of rooms.

    Each keeps the rooms in `held`, less any too many, and takes the nearest free ones if it lacks some.
    """
    kept = [list(rooms[:count]) for rooms, count in zip(held, draft.counts, strict=True)]
    free = sorted(set(range(len(draft.rooms))).difference(*kept))
    for rooms, count in zip(kept, draft.counts, strict=True):
        if (missing := count - len(rooms)) and rooms:
            walks = draft.distance.values()[rooms].sum(0).tolist()
            rooms += sorted(free, key=walks.__getitem__)[:missing]
            free = sorted(set(free) - set(rooms))
        elif missing:
            rooms += free[:missing]
            del free[:missing]
    return layout_from(kept)


def refilled(old: Draft, new: Draft) -> Draft:
    """`new` has the departments and rooms of `old` with other counts, and gets its layouts made to fit."""
    layout, today = (filled(new, old.parts.held(each)) for each in (old.layout, old.today))
    return replace(new, layout=layout, today=today)


def _in_rooms(about: Sequence[Department], new_name: Mapping[str, str]) -> tuple[Department, ...]:
    """Rules with their rooms renamed. Rooms that have no new name are gone."""

    def renamed(old: Department) -> Department:
        for rule in filter(partial(getattr, old), ROOM_RULES):
            old = old.with_rooms(rule, (new_name[room] for room in getattr(old, rule) if room in new_name))
        return old

    return tuple(map(renamed, about))


def _newcomer(draft: Draft) -> Room:
    return Room(x="0", y="0") if draft.metric else Room()


def _rooms_needed(draft: Draft, departments: Sequence[str]) -> int:
    known = Index(draft.departments, "department").positions_of(departments)
    return sum(1 if old is None else draft.counts[old] for old in known)


def _still_there(name: str, departments: Sequence[str]) -> str:
    index = Index(departments if name else (), "department")
    return index.spelling(name) if name in index else ""


def _with_cuts_carried(old: Draft, new: Draft, who: Sequence[int | None]) -> Draft:
    in_order, count = tuple(range(len(who))), len(old.departments)
    layout = layouts.picked(old.layout, count, who) if len(old.layout) > count else None
    return replace(new, today=in_order).at(in_order if layout is None else layout)


def rearranged(
    draft: Draft, departments: Sequence[str] | None = None, rooms: Sequence[str] | None = None
) -> Draft:
    """The draft with these departments and rooms.

    Those that it had already keep their cells. A department stays in its room if that is still there.
    """
    departments = draft.departments if departments is None else tuple(departments)
    rooms = numbered(len(departments)) if draft.site else draft.rooms if rooms is None else tuple(rooms)
    check_room_count(len(departments), len(rooms), _rooms_needed(draft, departments))
    if draft.plan and rooms != draft.rooms:
        raise InputError("The rooms are those of the floor plan. Add or remove them there.")
    # For each department and room, its old position, or None if it is new.
    who = Index(draft.departments, "department").positions_of(Index(departments, "department").names)
    where = Index(draft.rooms, "room").positions_of(Index(rooms, "room").names)
    room_now = {old: new for new, old in enumerate(where)}

    def carried(layout: Layout) -> list[list[int]]:
        held = draft.parts.held(layout)
        return [[] if old is None else [room_now[k] for k in held[old] if k in room_now] for old in who]

    new_name = {draft.rooms[old]: rooms[new] for old, new in room_now.items() if old is not None}
    about = [Department() if old is None else draft.about_departments[old] for old in who]
    for name, department in zip(departments, about, strict=True):
        if gone := [room for room in department.pin if room not in new_name]:
            raise InputError(f"{name} is pinned to {gone[0]}, so that room must stay. Unpin it first.")
        if department.only and not new_name.keys() & department.only:
            raise InputError(f"{name} may be only in {listed(department.only, 3)}. Change that rule first.")
    result = replace(
        draft,
        departments=departments,
        rooms=rooms,
        department_ids=picked_ids(draft.department_ids, who),
        room_ids=picked_ids(draft.room_ids, where),
        entry=_still_there(draft.entry, departments),
        exit=_still_there(draft.exit, departments),
        flow=draft.flow.picked(who),
        distance=draft.distance if rooms == draft.rooms else draft.distance.picked(where),
        placement=draft.placement and draft.placement.picked(who, where),
        trip_cost=draft.trip_cost and draft.trip_cost.picked(who),
        about_departments=_in_rooms(about, new_name),
        about_rooms=tuple(_newcomer(draft) if old is None else draft.about_rooms[old] for old in where),
    )
    if rooms != draft.rooms:
        result = measured(result)
    if draft.site:
        return _with_cuts_carried(draft, result, who)
    kept_today = carried(draft.today)
    return replace(
        result,
        layout=filled(result, carried(draft.layout)),
        today=filled(result, kept_today),
        # If most departments lost their room of today, the layout no longer describes today.
        has_today=draft.has_today and 2 * sum(map(bool, kept_today)) >= len(departments),
    )


def with_departments(draft: Draft, departments: Sequence[str]) -> Draft:
    """The draft with these departments, and with new rooms if it has too few."""
    limits.check_size(len(departments), "departments")
    missing = 0 if draft.plan else _rooms_needed(draft, departments) - len(draft.rooms)
    return rearranged(draft, departments, [*draft.rooms, *unused(draft.rooms, missing)])


def remove(draft: Draft, kind: Kind, position: int) -> Draft:
    kept = list(names(draft, kind))
    gone = kept.pop(position)
    if kind == "room":
        # Distances that were opened alone have a placeholder department for each room, which goes with it.
        are_stand_ins = draft.departments == numbered(len(draft.rooms)) and not draft.all_trips.any()
        return rearranged(draft, numbered(len(kept)) if are_stand_ins else None, kept)
    return replace(
        rearranged(draft, kept), routes=routes.replaced(draft.routes, {gone: None}, draft.departments)
    )


def with_stops_renamed(draft: Draft, new_name: Mapping[str, str]) -> Draft:
    return replace(
        draft,
        routes=routes.replaced(draft.routes, new_name, draft.departments),
        entry=new_name.get(draft.entry, draft.entry),
        exit=new_name.get(draft.exit, draft.exit),
    )


def with_names(draft: Draft, kind: Kind, given: Mapping[int, str]) -> Draft:
    """New names at these positions, all at once. Positions past the last add departments or rooms.

    A new department brings a new room with it if none is empty.
    """
    old = names(draft, kind)
    by_position = dict(enumerate(old)) | {position: tidy(name) for position, name in sorted(given.items())}
    new = tuple(Index(by_position.values(), kind, takes_case_pairs=Index(old, kind).has_case_pairs).names)
    kept, new_name = new[: len(old)], dict(zip(old, new, strict=False))
    changed = {before: after for before, after in new_name.items() if before != after}
    if kind == "department":
        draft = replace(with_stops_renamed(draft, changed), departments=kept)
        return draft if new == kept else with_departments(draft, new)
    about = _in_rooms(draft.about_departments, new_name)
    plan = floor_plans.renamed(draft.plan, changed) if draft.plan and changed else draft.plan
    draft = replace(draft, rooms=kept, about_departments=about, plan=plan)
    return draft if new == kept else rearranged(draft, rooms=new)
