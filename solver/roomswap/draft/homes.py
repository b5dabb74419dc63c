"""Today's layout by name: rooms that are called after departments, and the blocks of a floor plan."""

import re
from dataclasses import replace

from roomswap.basics.names import Index, counted, key, listed, quoted
from roomswap.draft import edits, floor_plans, sizing
from roomswap.draft.draft import Draft
from roomswap.errors import InputError, Notify


def at_home(draft: Draft) -> dict[str, list[int]]:
    """The departments whose names are rooms' or blocks' names. Numbers count only if all match."""
    rooms = Index(draft.rooms, "room")
    named = {key(name): [k] for k, name in enumerate(draft.rooms)}
    named |= {key(name): list(map(rooms.find, cells)) for name, cells in draft.blocks.items()}
    numbers = {name for name in draft.departments if re.fullmatch(r"[\d.,]+", name)}
    chance = numbers if any(key(name) not in named for name in numbers) else set()
    return {name: named[key(name)] for name in draft.departments if key(name) in named and name not in chance}


def is_today_assumed(draft: Draft) -> bool:
    """Whether nothing in the draft itself speaks for its layout of today."""
    return draft.today == draft.parts.in_a_row() and not at_home(draft)


def _departments_blocks(draft: Draft) -> dict[str, int]:
    """How many cells each has."""
    return (
        {name: len(rooms) for name, rooms in at_home(draft).items() if len(rooms) > 1} if draft.blocks else {}
    )


def _check_other_blocks(before: Draft, after: Draft, notify: Notify) -> None:
    """Beside departments' blocks they are spare floor. By themselves they are more likely a slip."""
    owned = Index(_departments_blocks(after), "department")
    if not (others := [name for name in after.blocks if name not in owned and name not in before.blocks]):
        return
    if not owned.names:
        line = floor_plans.parse(after.plan).repeats[others[0]]
        raise InputError(
            f"the plan, line {line}: the room {quoted(others[0])} is drawn twice, and no department has that "
            "name. Name it once, and fill it with dots."
        )
    cells = counted(sum(len(after.blocks[name]) for name in others), "cell")
    notify(
        f"warning: no department is called {listed(list(map(quoted, others)), 4)}, so {cells} count as empty "
        "rooms. Draw a corridor with dots."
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


def _tell_of(draft: Draft, homes: dict[str, list[int]], notify: Notify) -> bool:
    """Warn of any part of today's layout that is made up. False if none is."""
    counts = dict(zip(draft.departments, draft.counts, strict=True))
    misfits = [
        f"{name} takes {counts[name]} and has {len(own)}"
        for name, own in homes.items()
        if len(own) != counts[name]
    ]
    if misfits:
        notify(
            f"warning: today's rooms go by name, but {listed(misfits, 4)}. Rooms are dropped, or the nearest "
            "free ones added, before moves are counted. A layout of today (--start) settles that."
        )
    firsts = zip(draft.departments, draft.today, strict=False)
    if rest := [f"{name} in {draft.rooms[room]}" for name, room in firsts if name not in homes]:
        notify(
            f"warning: today's rooms go by name for {listed(list(homes), 3)}. The others are put in the free "
            f"rooms in order: {listed(rest, 4)}. A layout of today (--start) settles that."
        )
    return bool(misfits or rest)


def with_today_by_name(before: Draft, after: Draft, notify: Notify, *, counts_only: bool = False) -> Draft:
    """For new blocks, or where new tables have left nobody in a room of before."""
    _check_other_blocks(before, after, notify)
    has_new_blocks = bool(after.plan) and _departments_blocks(after) != _departments_blocks(before)
    draft = _with_counts_as_drawn(after) if has_new_blocks else after
    is_settled = counts_only or (not has_new_blocks and _placements(before) & _placements(after))
    if is_settled or not (homes := at_home(draft)):
        return draft
    draft = edits.as_today(draft, edits.filled(draft, [homes.get(name, []) for name in draft.departments]))
    if not _tell_of(draft, homes, notify) and draft.today != after.today:
        notify(f"today, each department is in the {'cells' if has_new_blocks else 'room'} of its name")
    return draft
