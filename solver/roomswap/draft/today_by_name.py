"""Today's layout by name: rooms that are called after departments, and the blocks of a floor plan."""

import re
from dataclasses import replace

from roomswap.basics.names import Index, counted, key, listed, numbered, quoted
from roomswap.basics.notes import Fix, Note, Notify, warning
from roomswap.draft import edits, floor_plans, sizing
from roomswap.draft.draft import Draft
from roomswap.errors import InputError


def rooms_of_names(draft: Draft) -> dict[str, list[int]]:
    """The rooms of each department that has the name of a room or a block.

    Departments whose names are numbers count only if all of them match.
    """
    if draft.site:
        return {}
    rooms = Index(draft.rooms, "room")
    places = {name: [k] for k, name in enumerate(draft.rooms)}
    places |= {name: list(map(rooms.find, cells)) for name, cells in draft.blocks.items()}
    held, found = list(places.values()), Index(places, "room").positions_of(draft.departments)
    named = {name: held[k] for name, k in zip(draft.departments, found, strict=True) if k is not None}
    numbers = {name for name in draft.departments if re.fullmatch(r"[\d.,]+", name)}
    return named if numbers <= named.keys() else {name: named[name] for name in named if name not in numbers}


def takes_rooms_in_order(draft: Draft) -> bool:
    """Whether today the departments simply take the rooms in order, and no names say otherwise."""
    return draft.today == draft.parts.in_a_row() and not rooms_of_names(draft)


def _names_tell_today(draft: Draft, named: dict[str, list[int]]) -> bool:
    """Whether the matching names can be trusted as today's layout. More than half must match.

    Departments 1 to n match rooms 1 to n by chance. So unless there are blocks, they count only on a floor
    plan that has just those rooms, in another order.
    """
    if set(draft.departments) != set(numbered(len(draft.departments))) or draft.blocks:
        return 2 * len(named) > len(draft.departments)
    return bool(draft.plan) and len(named) == len(draft.rooms) and draft.rooms != numbered(len(named))


def _departments_blocks(draft: Draft) -> dict[str, int]:
    """The number of cells in each department's block, for those that have one in the floor plan."""
    return (
        {name: len(rooms) for name, rooms in rooms_of_names(draft).items() if len(rooms) > 1}
        if draft.blocks
        else {}
    )


def _check_other_blocks(before: Draft, after: Draft, notify: Notify) -> None:
    """Warn of new blocks that are not named after a department, or refuse them.

    Beside departments' blocks they are spare floor. Without any, they are more likely a mistake.
    """
    owned = Index(_departments_blocks(after), "department")
    if not (others := [name for name in after.blocks if name not in owned and name not in before.blocks]):
        return
    if not owned.names:
        line = floor_plans.parse(after.plan).repeats[others[0]]
        raise InputError(
            f"the plan, line {line}: the room {quoted(others[0])} is drawn twice, and no department has that "
            "name. Write its name in one cell, and a dot in each of its other cells."
        )
    cells = counted(sum(len(after.blocks[name]) for name in others), "cell")
    notify(
        warning(
            f"no department is called {listed(list(map(quoted, others)), 4)}, so {cells} count as empty "
            "rooms. Draw a corridor with dots."
        )
    )


def _with_counts_as_drawn(draft: Draft) -> Draft:
    cells, about = _departments_blocks(draft), list(draft.about_departments)
    for k, name in enumerate(draft.departments):
        has_own_count = about[k].rooms or (about[k].size and draft.room_area)
        if name in cells and not has_own_count:
            about[k] = about[k]._replace(rooms=str(cells[name]))
    return sizing.recounted(draft, replace(draft, about_departments=tuple(about)))


def _placements(draft: Draft) -> set[tuple[str, str]]:
    owners = draft.parts.owners.tolist()
    return {
        (key(draft.departments[k]), key(draft.rooms[room]))
        for k, room in zip(owners, draft.today, strict=True)
    }


def _older_meaning(draft: Draft) -> tuple[Fix, ...]:
    """The fix that ignores names, as the first release did. Not offered with blocks, which it lacked."""
    return () if draft.blocks else (Fix.of("have the departments take the rooms in order", "in-order", ""),)


def _tell_of(draft: Draft, named: dict[str, list[int]], notify: Notify) -> bool:
    """Warn of any part of today's layout that is made up. Returns whether there was a warning."""
    counts = dict(zip(draft.departments, draft.counts, strict=True))
    misfits = [
        f"{name} takes {counts[name]} and has {len(own)}"
        for name, own in named.items()
        if len(own) != counts[name]
    ]
    if misfits:
        notify(
            warning(
                f"today's rooms go by name, but {listed(misfits, 4)}. Rooms are dropped, or the nearest "
                "free ones added, before moves are counted. A layout of today (--start) settles that."
            )
        )
    firsts = zip(draft.departments, draft.today, strict=False)
    if rest := [f"{name} in {draft.rooms[room]}" for name, room in firsts if name not in named]:
        notify(
            warning(
                f"today's rooms go by name for {listed(list(named), 3)}. The others are put in the free "
                f"rooms in order: {listed(rest, 4)}. A layout of today (--start) settles that.",
                *_older_meaning(draft),
            )
        )
    return bool(misfits or rest)


def applied(before: Draft, after: Draft, notify: Notify, *, counts_only: bool = False) -> Draft:
    """Set today's layout by putting departments in the rooms or blocks that have their names.

    This is done only if their blocks have changed, or if no department still has a room that it had
    `before`. Changed blocks also set counts of rooms, and with `counts_only` nothing else is set.
    """
    _check_other_blocks(before, after, notify)
    has_new_blocks = bool(after.plan) and _departments_blocks(after) != _departments_blocks(before)
    draft = _with_counts_as_drawn(after) if has_new_blocks else after
    is_settled = counts_only or (not has_new_blocks and _placements(before) & _placements(after))
    if is_settled or not (named := rooms_of_names(draft)):
        return draft
    layout = edits.filled(draft, [named.get(name, []) for name in draft.departments])
    draft = edits.as_today(draft, layout, is_made_up=not _names_tell_today(draft, named))
    if not _tell_of(draft, named, notify) and draft.today != after.today:
        place = "cells" if has_new_blocks else "room"
        notify(Note(f"today, each department is in the {place} of its name", _older_meaning(draft)))
    return draft


def kept_in_order(before: Draft, after: Draft) -> Draft:
    """If the departments just took the rooms in order `before`, have them do so with their new counts."""
    is_in_a_row = before.layout == before.today and takes_rooms_in_order(before)
    return (
        edits.as_today(after, after.parts.in_a_row(), is_made_up=not after.has_today)
        if is_in_a_row
        else after
    )
