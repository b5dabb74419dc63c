"""Making room for departments that take several rooms, and the grid that fits them."""

import math
from dataclasses import replace

from roomswap.basics import limits
from roomswap.basics.arithmetic import evaluate, spell
from roomswap.basics.names import quoted, unused
from roomswap.draft import building_edits, edits
from roomswap.draft.draft import Draft, rooms_for
from roomswap.draft.open_floor import NO_ROOMS
from roomswap.errors import InputError

# Cells are made smaller until rounding up adds at most this share to the areas, within this many cells.
_MOST_ROUNDING, _MOST_CELLS = 0.08, 400
_ROUND_NUMBERS = (5, 2.5, 2, 1)


def grid_for(rooms: int) -> str:
    """The roughly square grid that holds this many rooms with the fewest spare, as ROWSxCOLS."""
    most_rows = math.isqrt(rooms)
    shapes = [(rows, -(-rooms // rows)) for rows in range(most_rows, math.ceil(0.7 * most_rows) - 1, -1)]
    rows, columns = min(shapes, key=lambda shape: shape[0] * shape[1])
    return f"{rows}x{columns}"


def _columns_of_grid(draft: Draft) -> int | None:
    """The number of columns if the rooms are a grid as `with_grid` makes it, and else None."""
    columns = sum(room.y == "0" for room in draft.about_rooms)
    if not draft.metric or not columns or len(draft.rooms) % columns:
        return None
    cells = ((str(k + 1), str(k % columns), str(k // columns), "") for k in range(len(draft.rooms)))
    rooms = ((name, *about[1:]) for name, about in zip(draft.rooms, draft.about_rooms, strict=True))
    return columns if list(cells) == list(rooms) else None


def _with_enough_rooms(draft: Draft, needed: int) -> Draft:
    """Add rooms until there are `needed`: whole rows of a grid, or rooms with no distances yet."""
    if needed <= len(draft.rooms):
        return draft
    if columns := _columns_of_grid(draft):
        return building_edits.with_grid(draft, f"{-(-needed // columns)}x{columns}", draft.metric)
    if draft.plan or draft.metric:
        limits.check_room_count(len(draft.departments), len(draft.rooms), needed)
    return edits.rearranged(draft, rooms=[*draft.rooms, *unused(draft.rooms, needed - len(draft.rooms))])


def recounted(old: Draft, new: Draft) -> Draft:
    """Fit the rooms and layouts to `new`, which is `old` with other sizes or counts of rooms.

    Departments give up rooms, or take the nearest free ones.
    """
    if new.counts == old.counts:
        return new
    if (needed := sum(new.counts)) > limits.ROOMS:
        raise InputError(
            f"the departments need {needed:,} rooms, past the limit of {limits.ROOMS:,}. Use larger rooms."
        )
    roomy = _with_enough_rooms(old, needed)
    return edits.refilled(
        roomy, replace(roomy, about_departments=new.about_departments, room_area=new.room_area)
    )


def checked_area(text: str) -> str:
    if text.strip() and evaluate(text) <= 0:
        raise InputError(f"{quoted(text)} is not an area for a room. Give a number above 0.")
    return text.strip()


def with_room_area(draft: Draft, text: str) -> Draft:
    if draft.site and text.strip():
        raise InputError(f"{NO_ROOMS} So it can have no area of a room.")
    return recounted(draft, replace(draft, room_area=checked_area(text)))


def areas_of(draft: Draft) -> list[float]:
    return [area for about in draft.about_departments if (area := evaluate(about.size)) > 0]


def fitting_room_area(draft: Draft) -> str:
    """The largest round area for a cell that wastes little. Empty if no department has an area."""
    if not (areas := areas_of(draft)):
        return ""
    top = math.floor(math.log10(max(areas)))
    rounds = [float(f"{digits}e{top - step}") for step in range(5) for digits in _ROUND_NUMBERS]
    best = rounds[0]
    for cell in rounds:
        if (cells := sum(rooms_for(area, cell) for area in areas)) > max(_MOST_CELLS, len(areas)):
            break
        best = cell
        if cells * cell <= (1 + _MOST_ROUNDING) * sum(areas):
            break
    return spell(best)


def on_a_fitting_grid(draft: Draft, room_area: str) -> Draft:
    """The draft on a new grid of cells of this area, which the departments take in order."""
    bare = [about._replace(pin=(), forbid=(), only=()) for about in draft.about_departments]
    sized = with_room_area(replace(edits.by_hand(draft), about_departments=tuple(bare)), room_area)
    gridded = building_edits.with_grid(
        replace(sized, about_rooms=()), grid_for(len(sized.parts)), draft.metric
    )
    return edits.as_today(gridded, gridded.parts.in_a_row(), is_made_up=True)


def has_idle_areas(draft: Draft) -> bool:
    """Whether departments have sizes that have no effect, since there is no site and no room has a size."""
    has_sizes = any(about.size for about in draft.about_departments)
    return (
        has_sizes
        and not (draft.room_area or draft.site)
        and not any(about.size for about in draft.about_rooms)
    )
