"""Which part of a draft each kind of table holds, and how that part was edited since the table was read."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property

from roomswap.basics.arithmetic import evaluate
from roomswap.basics.cells import Cell, Cells, Place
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
    InputKind,
)
from roomswap.draft import edits
from roomswap.draft.changes import NameChanges, differing_cells
from roomswap.draft.draft import Draft
from roomswap.draft.edits import Kind
from roomswap.draft.open_floor import BLOCK_FIELDS, SHAPE_FIELDS

CELLS_OF: dict[InputKind, Callable[[Draft], Cells]] = {
    FLOW: lambda draft: draft.flow,
    DISTANCE: lambda draft: draft.distance,
    TRIP_COST: edits.trip_costs,
}
NUMBER_ROLES = {"rooms", "z", *SHAPE_FIELDS, *BLOCK_FIELDS}
# By column role, the texts of each department or room: none for an empty cell, one, or several room names.
Records = dict[str, list[tuple[str, ...]]]


@dataclass(frozen=True)
class ChartEdit:
    """An edit of flows, distances or trip costs. Cells are indexed as on the screen, not as in the file."""

    role: str
    names: NameChanges
    before: Cells
    after: Cells
    # Cells that must be written out in the file, since the table would be misread without them.
    insisted: frozenset[Place] = frozenset()
    # For the costs of trips: whether the trips changed, which may call for costs that were not needed before.
    has_new_trips: bool = False

    @classmethod
    def between(cls, before: Draft, after: Draft, kind: InputKind) -> "ChartEdit":
        names = NameChanges.between(before, after, kind.named)
        has_new_trips = kind is TRIP_COST and (before.flow, before.routes) != (after.flow, after.routes)
        return cls(
            kind.amount, names, CELLS_OF[kind](before), CELLS_OF[kind](after), frozenset(), has_new_trips
        )

    @property
    def is_mirrored(self) -> bool:
        """Whether a missing cell (i, j) is read as cell (j, i), as it is for distances and trip costs."""
        return self.role != FLOW.amount

    @property
    def blank(self) -> int:
        return self.after.blank

    @cached_property
    def changed(self) -> list[Place]:
        found = differing_cells(self.before.picked(self.names.old_positions), self.after)
        return sorted({*found, *self.insisted}) if self.insisted else found

    @property
    def is_empty(self) -> bool:
        return self.names.are_unchanged and not self.changed and not self.has_new_trips

    @property
    def cell_count(self) -> int:
        return len(self.changed)

    def cell(self, i: int, j: int) -> Cell:
        return self.after[i, j]

    def is_same_back(self, i: int, j: int) -> bool:
        """Whether cell (i, j) may be left out of the file, because reading (j, i) gives the same value."""
        return (
            self.is_mirrored
            and (i, j) not in self.insisted
            and self.after[i, j].value == self.after[j, i].value
        )

    def insisting_on(self, places: Collection[Place]) -> "ChartEdit":
        return replace(self, insisted=frozenset(places))


def records_of(draft: Draft, kind: InputKind) -> Records:
    def texts(values: list[str]) -> list[tuple[str, ...]]:
        return [(text,) if text else () for text in values]

    if kind is ROOMS:
        return {
            role: texts([getattr(room, role) for room in draft.about_rooms])
            for role in ("size", "x", "y", "z")
        }
    about = draft.about_departments
    if draft.site and kind is START:
        blocks = [each.today or ("",) * len(BLOCK_FIELDS) for each in about]
        return {role: texts([block[k] for block in blocks]) for k, role in enumerate(BLOCK_FIELDS)}
    if draft.site:
        return {role: texts([getattr(each, role) for each in about]) for role in SHAPE_FIELDS}
    today = [tuple(draft.rooms[room] for room in sorted(rooms)) for rooms in draft.parts.held(draft.today)]
    if kind is START:
        return {"room": today}
    assert kind is DEPARTMENTS
    return {
        "size": texts([each.size for each in about]),
        "rooms": texts([each.rooms for each in about]),
        "pin": [each.pin for each in about],
        "forbid": [each.forbid for each in about],
        "only": [each.only for each in about],
        "room": today,
    }


def agree(role: str, first: tuple[str, ...], second: tuple[str, ...]) -> bool:
    if role in NUMBER_ROLES:
        return list(map(evaluate, first)) == list(map(evaluate, second))
    return set(first) == set(second)


@dataclass(frozen=True)
class RecordsEdit:
    """An edit of a list of rooms or departments, or of today's layout. The file has columns for `roles`."""

    noun: Kind
    names: NameChanges
    before: Records
    after: Records
    roles: Collection[str]
    rooms: NameChanges

    @classmethod
    def between(cls, before: Draft, after: Draft, kind: InputKind, roles: Collection[str]) -> "RecordsEdit":
        noun, records = kind.named, records_of(after, kind)
        # In a list of departments, the room column only says where the pinned departments stay.
        own = [role for role in records if role in roles and (kind, role) != (DEPARTMENTS, "room")]
        names, rooms = (NameChanges.between(before, after, each) for each in (noun, "room"))
        return cls(noun, names, records_of(replace(before, site=after.site), kind), records, own, rooms)

    def _differs(self, k: int, role: str) -> bool:
        old = self.names.old_positions[k]
        return not agree(role, () if old is None else self.before[role][old], self.after[role][k])

    def changed_roles(self, k: int) -> list[str]:
        return [role for role in self.roles if self._differs(k, role)]

    @property
    def moves_a_room(self) -> bool:
        return self.noun == "room" and any(
            self._differs(k, axis) for k in range(len(self.names.after)) for axis in "xy"
        )

    @cached_property
    def cell_count(self) -> int:
        return sum(len(self.changed_roles(k)) for k in range(len(self.names.after)))

    @property
    def is_empty(self) -> bool:
        return self.names.are_unchanged and not self.cell_count


@dataclass(frozen=True)
class TextEdit:
    """An edit of routes or of a floor plan."""

    names: NameChanges
    before: str
    after: str
    cell_count = 0

    @property
    def is_empty(self) -> bool:
        return self.before == self.after


@dataclass(frozen=True)
class PlacementEdit:
    """An edit of what departments cost in rooms. The cells in `changed` are indexed as on the screen."""

    names: NameChanges
    rooms: NameChanges
    after: Cells
    changed: list[Place]

    @classmethod
    def between(cls, before: Draft, after: Draft) -> "PlacementEdit":
        names, rooms = (NameChanges.between(before, after, noun) for noun in edits.KINDS)
        old, new = map(edits.placement_costs, (before, after))
        return cls(
            names, rooms, new, differing_cells(old.picked(names.old_positions, rooms.old_positions), new)
        )

    @property
    def cell_count(self) -> int:
        return len(self.changed)

    @property
    def is_empty(self) -> bool:
        return self.names.are_unchanged and self.rooms.are_unchanged and not self.changed


Edit = ChartEdit | RecordsEdit | TextEdit | PlacementEdit


def edit_of(before: Draft, after: Draft, kind: InputKind, roles: Collection[str]) -> Edit:
    """The edit between two drafts for one kind of table. `roles` are the roles of that table's columns."""
    if kind in CELLS_OF:
        return ChartEdit.between(before, after, kind)
    if kind is PLACEMENT:
        return PlacementEdit.between(before, after)
    if kind not in (ROUTES, PLAN):
        return RecordsEdit.between(before, after, kind, roles)
    texts = (before.routes, after.routes) if kind is ROUTES else (before.plan, after.plan)
    return TextEdit(NameChanges.between(before, after, kind.named), *texts)
