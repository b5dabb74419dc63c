"""Reading patched bytes again. They are written only if they give the table that is on the screen."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from roomswap.basics.cells import Cells, Place
from roomswap.basics.input_kinds import DEPARTMENTS, PLAN, ROOMS, TRIP_COST
from roomswap.basics.names import Index, key, numbered, quoted
from roomswap.basics.ranges import rooms_in
from roomswap.draft import floor_plans
from roomswap.draft.changes import NameChanges, differing_cells
from roomswap.draft.draft import Draft
from roomswap.files import readers
from roomswap.patching.contents import NUMBER_ROLES, ChartEdit, PlacementEdit, Records, RecordsEdit, agree
from roomswap.patching.patch import CannotPatchError
from roomswap.patching.places import Places
from roomswap.tables import charts, placement
from roomswap.tables.lists import departments as department_lists
from roomswap.tables.lists import layouts, shapes
from roomswap.tables.lists import rooms as room_lists
from roomswap.tables.reading import Reading


class MisreadError(CannotPatchError):
    """The patched file gives the wrong numbers for these `cells` of flows, distances or trip costs."""

    def __init__(self, edit: ChartEdit, cells: Sequence[Place]) -> None:
        pair = " to ".join(edit.names.after[k] for k in cells[0])
        super().__init__(f"as the file is laid out, {pair} would not be read as {edit.cell(*cells[0]).text}")
        self.edit, self.cells = edit, cells


def check_cells(
    edit: ChartEdit, found: Cells, order: Sequence[int | None], also: Sequence[Place] = ()
) -> None:
    """Raises MisreadError if `found` differs from the edited cells, or if `also` lists any wrong cells.

    `order` has the position in `found` of each name on the screen.
    """
    if wrong := [*differing_cells(found.picked(order), edit.after), *also]:
        raise MisreadError(edit, wrong)


def _order_of(found: Sequence[str] | None, size: int, wanted: Sequence[str]) -> Sequence[int | None]:
    if found is not None:
        return Index(found, "name").positions_of(wanted)
    if size != len(wanted):
        raise CannotPatchError(f"it has no names, and would be read as {size} rows for {len(wanted)}")
    return range(size)


def _check_no_strangers(found: Sequence[str], wanted: Sequence[str]) -> None:
    known = set(map(key, wanted))
    if stranger := next((name for name in found if key(name) not in known), None):
        raise CannotPatchError(f"{quoted(stranger)} would be read as one of its names")


def _check_new_names(found: Sequence[str], names: NameChanges, before: Places) -> None:
    known = set(map(key, found))
    for k, name in enumerate(names.after):
        old = names.former_name(k)
        if names.is_new_or_renamed(k) and key(name) not in known and (old is None or before.has_name(old)):
            raise CannotPatchError(f"{quoted(name)} would be read as a total or a title, and not as a name")


def chart(reading: Reading, edit: ChartEdit, draft: Draft, before: Places | None) -> tuple[str, ...]:
    """Checks flows, distances or trip costs. Returns the table's names, or none for trip costs."""
    wanted = edit.names.after
    if reading.kind is not TRIP_COST:
        names, cells = charts.read(reading)
        _check_no_strangers(names or (), wanted)
        if names and before:
            _check_new_names(names, edit.names, before)
        check_cells(edit, cells, _order_of(names, len(cells.base), wanted))
        return names or numbered(len(wanted))
    block = charts.read_costs(reading)
    order = _order_of(block.names, len(block.values), wanted)
    # Every pair that has trips needs a cost of its own, even if that is 1.
    check_cells(edit, charts.cost_cells(block), order, charts.unpriced_pairs(block, order, draft.all_trips))
    return ()


def _read_records(reading: Reading, draft: Draft) -> tuple[Sequence[str], Records]:
    departments, rooms = Index(draft.departments, "department"), draft.room_index()
    if reading.kind is ROOMS:
        names, cells = room_lists.read(reading, rooms.keys)
        return names, {role: [(text,) if text else () for text in texts] for role, texts in cells.items()}
    if draft.site:
        read = shapes.read if reading.kind is DEPARTMENTS else shapes.read_today
        listed = read(reading, departments, is_row=draft.site.is_row)
        roles = next(iter(listed.values()), {})
        return list(listed), {
            role: [(own[role],) if own[role] else () for own in listed.values()] for role in roles
        }
    if reading.kind is not DEPARTMENTS:
        held = layouts.read(
            reading, layouts.find(reading, departments, rooms), departments, rooms, draft.counts
        )
        return draft.departments, {"room": [tuple(draft.rooms[k] for k in own) for own in held]}
    found, records = department_lists.read(reading, departments, rooms, rooms_have_sizes=True), Records()
    for name, own in found.items():
        for role, text in own.items():
            if role == "pin" and name in reading.staying_departments:
                texts = tuple(draft.rooms_of(departments.find(name), draft.today))
            else:
                texts = (text,) if text and role in NUMBER_ROLES else rooms_in(text, rooms) if text else ()
            records.setdefault(role, []).append(texts)
    return list(found), records


def records(reading: Reading, edit: RecordsEdit, draft: Draft) -> tuple[str, ...]:
    """Checks a list of rooms or departments, or today's layout. Returns the list's names.

    Flags may add rules to those in the list, so only the rules that were edited must agree.
    """
    (names, found), wanted = _read_records(reading, draft), edit.names.after
    has_names = reading.column_of(edit.noun) is not None
    _check_no_strangers(names if has_names else (), wanted)
    for k, position in enumerate(_order_of(names if has_names else None, len(names), wanted)):
        for role in edit.roles:
            own = () if position is None or role not in found else found[role][position]
            must_agree = role in edit.changed_roles(k) or (own and role in NUMBER_ROLES)
            if must_agree and not agree(role, own, edit.after[role][k]):
                raise CannotPatchError(
                    f"as the file is laid out, the {role} of {wanted[k]} would not be read as it is now"
                )
    return tuple(names)


def costs_in_rooms(reading: Reading, edit: PlacementEdit, draft: Draft) -> tuple[str, ...]:
    found = placement.read(reading, Index(draft.departments, "department"), draft.room_index())
    if differing_cells(found, edit.after):
        raise CannotPatchError("as the file is laid out, the costs would not be read as they are now")
    return ()


def typed_text(reading: Reading, draft: Draft) -> tuple[str, ...]:
    back = readers.read(readers.EMPTY, reading)
    if reading.kind is PLAN:
        same_ways = np.array_equal(floor_plans.distances(back.plan), floor_plans.distances(draft.plan))
        if back.rooms == draft.rooms and back.blocks == draft.blocks and same_ways:
            return back.rooms
    elif replace(draft, routes=back.routes).legs.flows == draft.legs.flows and not draft.legs.faults:
        return back.departments
    raise CannotPatchError(
        f"as the file is laid out, only the names in the {reading.kind.noun} can be changed"
    )
