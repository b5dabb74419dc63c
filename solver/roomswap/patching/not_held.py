"""What the user has changed that none of the open tables can hold, such as rules or a layout."""

from collections.abc import Sequence

from roomswap.basics.input_kinds import (
    DEPARTMENTS,
    DISTANCE,
    FLOW,
    PLACEMENT,
    PLAN,
    ROOMS,
    ROUTES,
    START,
    TRIP_COST,
    Half,
)
from roomswap.basics.names import key, listed, numbered
from roomswap.draft import edits, table_edits, today_by_name
from roomswap.draft.changes import NameChanges, Part, changed_parts
from roomswap.draft.draft import Draft
from roomswap.draft.edits import Kind
from roomswap.patching.open_tables import OpenTable

_PART_OF_KIND = {
    FLOW: Part.FLOWS,
    TRIP_COST: Part.TRIP_COSTS,
    ROUTES: Part.ROUTES,
    DISTANCE: Part.DISTANCES,
    PLAN: Part.PLAN,
    PLACEMENT: Part.PLACEMENT,
}
_PART_OF_COLUMN = {
    (ROOMS, "x"): Part.POSITIONS,
    (ROOMS, "latitude"): Part.POSITIONS,
    (ROOMS, "z"): Part.HEIGHTS,
    (ROOMS, "size"): Part.ROOM_SIZES,
    (DEPARTMENTS, "size"): Part.SIZES,
    (DEPARTMENTS, "rooms"): Part.COUNTS,
    (DEPARTMENTS, "pin"): Part.PINS,
    (DEPARTMENTS, "forbid"): Part.FORBIDDEN,
    (DEPARTMENTS, "only"): Part.ONLY,
    (DEPARTMENTS, "max_ratio"): Part.MAX_RATIOS,
    (DEPARTMENTS, "min_side"): Part.MIN_SIDES,
    (DEPARTMENTS, "length"): Part.LENGTHS,
    (DEPARTMENTS, "width"): Part.WIDTHS,
    (DEPARTMENTS, "x"): Part.DOORS,
    (START, "x"): Part.RECTANGLES,
}


def _parts_held(table: OpenTable, draft: Draft) -> set[Part]:
    held = {_PART_OF_KIND.get(table.kind), *(_PART_OF_COLUMN.get((table.kind, role)) for role in table.roles)}
    # Positions imply the metric and the distances, and a plan's blocks imply the room counts. These parts
    # count as held for as long as the user has not changed them.
    follow = {ROOMS: {Part.METRIC, Part.DISTANCES}, PLAN: {Part.COUNTS}}.get(table.kind, set())
    gives_them = Part.POSITIONS in held or (table.kind is PLAN and draft.blocks)
    return set(filter(None, held)) | (
        follow - set(changed_parts(table.draft, draft)) if gives_them else set()
    )


def _names_on_reopening(draft: Draft, tables: Sequence[OpenTable], noun: Kind) -> list[str]:
    """The names in the order in which the files would give them."""
    names = [name for table in _naming(tables, noun) for name in table.names]
    # A list of departments adds a department that no flow names, if the list gives any detail of it.
    described = {
        key(name)
        for name, about in zip(draft.departments, draft.about_departments, strict=True)
        if any(about)
    }
    for table in tables if noun == "department" else ():
        names += [name for name in table.names if table.kind is DEPARTMENTS and key(name) in described]
    return list({key(name): name for name in names}.values())


def _naming(tables: Sequence[OpenTable], noun: Kind) -> list[OpenTable]:
    """The tables that determine which departments or rooms there are."""
    return [table for table in tables if table.kind.named == noun and table.kind.half]


def _as_reopened(draft: Draft, tables: Sequence[OpenTable]) -> Draft:
    """The draft with departments and rooms in the files' order, or numbered if the files have no names."""
    for noun in edits.KINDS:
        own, names = _naming(tables, noun), edits.names(draft, noun)
        if any(table.has_names for table in own):
            place = {key(name): k for k, name in enumerate(_names_on_reopening(draft, tables, noun))}
            draft = table_edits.in_order(
                draft, noun, sorted(names, key=lambda name: place.get(key(name), len(place)))
            )
        elif own:
            draft = edits.with_names(draft, noun, dict(enumerate(numbered(len(names)))))
    return draft


def _is_in_a_row(draft: Draft) -> bool:
    return _is_today(draft, draft.parts.in_a_row())


def _is_implied(draft: Draft) -> bool:
    """Whether today's layout is the default, which no file needs to hold.

    By default each department is in the rooms that bear its name, or else all take the rooms in order.
    """
    if not (named := today_by_name.rooms_of_names(draft)):
        return _is_in_a_row(draft)
    return _is_today(draft, edits.filled(draft, [named.get(name, []) for name in draft.departments]))


def _is_today(draft: Draft, layout: Sequence[int]) -> bool:
    return list(map(set, draft.parts.held(draft.today))) == list(map(set, draft.parts.held(layout)))


def _today_is_lost(opened: Draft, draft: Draft, tables: Sequence[OpenTable]) -> bool:
    if draft.site or any(table.kind is START for table in tables):
        return False
    if draft.has_today > opened.has_today:
        return not (today_by_name.rooms_of_names(draft) and _is_implied(draft))
    for holds in (_is_implied, _is_in_a_row):
        if holds(opened):
            return not holds(_as_reopened(draft, tables))
    return Part.TODAY in changed_parts(opened, draft)


def _lost_names(
    opened: Draft, draft: Draft, tables: Sequence[OpenTable], noun: Kind, *, are_stand_ins: bool
) -> list[str]:
    """A phrase for the names, or the order of names, that the files cannot hold. Empty if nothing is lost.

    Where no file has names, plain numbers are no loss, unless the user typed them over other names.
    """
    names, own = NameChanges.between(opened, draft, noun), _naming(tables, noun)
    is_typed = any(names.former_name(k) or not name.isdecimal() for k, name in enumerate(names.after))
    has_no_names = (own or are_stand_ins) and not any(table.has_names for table in own)
    if (has_no_names and not is_typed) or (names.are_unchanged and (has_no_names or not own)):
        return []
    given, wanted = (list(map(key, each)) for each in (_names_on_reopening(draft, tables, noun), names.after))
    if missing := set(wanted) - set(given):
        unlisted = [name for name in names.after if key(name) in missing]
        return [
            f"the name{'s' if len(unlisted) > 1 else ''} {listed(unlisted, 3)}" if own else f"the {noun}s"
        ]
    return [f"the order of the {noun}s"] if names.are_reordered and wanted != given else []


def in_words(
    opened: Draft, draft: Draft, tables: Sequence[OpenTable], missing: Half | None = None
) -> list[str]:
    """A phrase for each change that no open table can hold.

    `opened` is the draft that the files first gave. If a table was opened alone, `missing` is the half of
    the problem that was filled with placeholders.
    """
    lost = set(changed_parts(opened, draft)).difference(
        [Part.TODAY], *(_parts_held(table, draft) for table in tables)
    )
    if not missing and _today_is_lost(opened, draft, tables):
        lost.add(Part.TODAY)
    words = []
    for noun, half in zip(edits.KINDS, Half, strict=True):
        if noun == "department" or not draft.site:
            words += _lost_names(opened, draft, tables, noun, are_stand_ins=half is missing)
    return words + [part.value for part in Part if part in lost]
