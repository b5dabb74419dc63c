"""Edits that give a draft another building: a floor plan or a grid."""

import re
from dataclasses import replace
from functools import partial
from itertools import product

from roomswap.basics import limits
from roomswap.basics.cells import Cells
from roomswap.basics.names import key, numbered, quoted
from roomswap.draft import edits, floor_plans, geometry
from roomswap.draft.draft import Draft, Room
from roomswap.errors import InputError


def _without_counts_redrawn(draft: Draft, text: str) -> Draft:
    """Clear each count of rooms that came from a block whose size is different in the new plan `text`."""
    cells_now = {key(name): len(rooms) for name, rooms in floor_plans.parse(text).blocks.items()}
    outdated = {
        (key(name), str(len(rooms)))
        for name, rooms in draft.blocks.items()
        if cells_now.get(key(name)) != len(rooms)
    }
    about = tuple(
        each._replace(rooms="") if (key(name), each.rooms) in outdated else each
        for name, each in zip(draft.departments, draft.about_departments, strict=True)
    )
    return edits.refilled(draft, replace(draft, about_departments=about))


def _with_floors_followed(before: Draft, after: Draft) -> Draft:
    """Extend each rule that covered a whole floor to the rooms that the floor has gained."""
    about = list(after.about_departments)
    for floor, rule in product(before.floors.keys() & after.floors.keys(), ("forbid", "only")):
        rooms = set(before.floors[floor])
        for k, old in enumerate(before.about_departments):
            if len(rooms) > 1 and rooms.issubset(getattr(old, rule)):
                about[k] = about[k].with_rooms(rule, [*getattr(about[k], rule), *after.floors[floor]])
    return replace(after, about_departments=tuple(about))


def with_plan(draft: Draft, text: str) -> Draft:
    """The draft with a floor plan's rooms and distances. A room that keeps its name keeps its details."""
    floor_plans.distances(text)  # Refuses rooms that cannot be reached.
    distance = Cells(partial(floor_plans.distances, text))
    if draft.blocks:
        draft = _without_counts_redrawn(draft, text)
    drawn = edits.rearranged(edits.by_hand(draft), rooms=list(floor_plans.parse(text).rooms))
    return _with_floors_followed(draft, replace(drawn, plan=text, distance=distance))


def with_grid(draft: Draft, shape: str, metric: str | None = None) -> Draft:
    """The draft on a grid of rooms, numbered row by row and one step apart. `shape` is ROWSxCOLS."""
    if not (found := re.fullmatch(r"\s*([1-9][0-9]{0,20})\s*[xX×]\s*([1-9][0-9]{0,20})\s*", shape)):
        raise InputError(f"{quoted(shape)} is not a grid. Write rows and columns, as in 3x4.")
    rows, columns = int(found[1]), int(found[2])
    limits.check_size(rows * columns)
    draft = edits.rearranged(edits.by_hand(draft), rooms=numbered(rows * columns))
    about = tuple(
        Room(room.size, str(k % columns), str(k // columns)) for k, room in enumerate(draft.about_rooms)
    )
    return edits.measured(replace(draft, about_rooms=about, metric=metric or geometry.METRICS[0]))
