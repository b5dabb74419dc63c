"""What has changed between two drafts. Departments and rooms are matched by their ids."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

import numpy as np

from roomswap.basics import ratings
from roomswap.basics.cells import Cell, Cells, Place
from roomswap.basics.names import Index
from roomswap.draft import edits
from roomswap.draft.draft import ROOM_RULES, Draft
from roomswap.draft.edits import Kind


@dataclass(frozen=True)
class NameChanges:
    """How the departments or the rooms differ between two drafts.

    `old_positions` has the position in `before` of each name in `after`, or None if it is new.
    """

    before: tuple[str, ...]
    after: tuple[str, ...]
    old_positions: Sequence[int | None]

    @classmethod
    def between(cls, before: Draft, after: Draft, kind: Kind) -> "NameChanges":
        if edits.ids(before, kind) is edits.ids(after, kind):
            return cls(
                edits.names(before, kind), edits.names(after, kind), range(len(edits.ids(after, kind)))
            )
        was_at = {each: position for position, each in enumerate(edits.ids(before, kind))}
        return cls(
            edits.names(before, kind),
            edits.names(after, kind),
            [was_at.get(each) for each in edits.ids(after, kind)],
        )

    @cached_property
    def new_positions(self) -> dict[int, int]:
        """The new position of each name that stays, by its old position."""
        return {old: new for new, old in enumerate(self.old_positions) if old is not None}

    @cached_property
    def _index(self) -> Index:
        return Index(self.before, "name")

    def old_position_of(self, name: str) -> int | None:
        return self._index.find(name) if name in self._index else None

    def former_name(self, position: int) -> str | None:
        """The old name of the department or room at this position, or None if it was not renamed."""
        old = self.old_positions[position]
        return self.before[old] if old is not None and self.before[old] != self.after[position] else None

    def is_new_or_renamed(self, position: int) -> bool:
        """Whether the department or room at this position is new or renamed."""
        return position < len(self.after) and (
            self.old_positions[position] is None or bool(self.former_name(position))
        )

    @cached_property
    def are_reordered(self) -> bool:
        return list(self.new_positions) != sorted(self.new_positions)

    @cached_property
    def are_unchanged(self) -> bool:
        return self.before == self.after and list(self.old_positions) == list(range(len(self.before)))


class Comparison:
    """Two drafts, for looking up what a cell of the later one was."""

    def __init__(self, before: Draft, after: Draft) -> None:
        self.before, self.after, self._names = before, after, dict[Kind, NameChanges]()

    def names(self, kind: Kind) -> NameChanges:
        if kind not in self._names:
            self._names[kind] = NameChanges.between(self.before, self.after, kind)
        return self._names[kind]

    def former_text(self, before: Cells, after: Cells, place: Place, kinds: tuple[Kind, Kind]) -> str | None:
        """A cell's earlier text, or None if it is unchanged. `kinds` say what the rows and columns are."""
        if before.source is after.source and place not in after.edits and place not in before.edits:
            return None
        i, j = (self.names(kind).old_positions[k] for kind, k in zip(kinds, place, strict=True))
        old = Cell.of(after.blank) if i is None or j is None else before[i, j]
        return None if old.text == after[place].text else old.text


def with_ids_of(before: Draft, after: Draft, former: Mapping[Kind, Sequence[str | None]]) -> Draft:
    """Give `after` the ids of `before`, so that a draft from elsewhere compares as an edit of `before`.

    `former` has the name that each department or room had in `before`. For a kind that it leaves out,
    the present names are matched.
    """

    def carried(kind: Kind) -> tuple[int, ...]:
        was_at = {name: position for position, name in enumerate(edits.names(before, kind))}
        names = former.get(kind, edits.names(after, kind))
        return edits.picked_ids(edits.ids(before, kind), [was_at.get(name or "") for name in names])

    return replace(after, department_ids=carried("department"), room_ids=carried("room"))


def differing_cells(first: Cells, second: Cells) -> list[Place]:
    """Where two tables of one shape differ. A rating differs from the number that it is worth."""

    def letter(cells: Cells, place: Place) -> str:
        return text if (text := cells[place].text) in ratings.USUAL else ""

    typed = {*first.edits, *second.edits}
    found = [
        place
        for place in typed
        if letter(first, place) != letter(second, place)
        or (not letter(first, place) and first[place].value != second[place].value)
    ]
    if first.source is not second.source:
        rows, columns = np.nonzero(first.base != second.base)
        found += [place for place in zip(rows.tolist(), columns.tolist(), strict=True) if place not in typed]
    return sorted(found)


class Part(Enum):
    """A part of a problem that an edit can change. The value is what messages call it."""

    FLOWS = "the flows"
    TRIP_COSTS = "the costs of trips"
    ROUTES = "the routes"
    ENDS = "the entry and the exit"
    DISTANCES = "the distances"
    PLAN = "the floor plan"
    METRIC = "how distances are measured"
    POSITIONS = "the rooms' positions"
    HEIGHTS = "the rooms' heights"
    ROOM_SIZES = "the rooms' sizes"
    SIZES = "the departments' sizes"
    COUNTS = "how many rooms each takes"
    PINS = "the pins"
    FORBIDDEN = "the forbidden rooms"
    ONLY = "the only rooms allowed"
    PLACEMENT = "the costs in rooms"
    CAP = "the cap on moves"
    PRICE = "the price of a move"
    RATINGS = "what the ratings are worth"
    ROOM_AREA = "the area of a room"
    SITE = "the site"
    MAX_RATIOS = "the max ratios"
    MIN_SIDES = "the min sides"
    LENGTHS = "the machines' lengths"
    WIDTHS = "the machines' widths"
    DOORS = "the doors"
    RECTANGLES = "today's rectangles"
    TODAY = "today's layout"


def changed_parts(before: Draft, after: Draft) -> list[Part]:
    """The parts that differ. Renaming, adding or removing a department or room is not in itself a change."""
    who, where = (NameChanges.between(before, after, kind).old_positions for kind in edits.KINDS)

    def table_differs(
        of: Callable[[Draft], Cells], rows: Sequence[int | None], columns: Sequence[int | None]
    ) -> bool:
        return bool(differing_cells(of(before).picked(rows, columns), of(after)))

    rooms_left = set(after.room_ids)

    def by_id(draft: Draft, kind: Kind, field: str) -> dict[int, object]:
        id_of = dict(zip(draft.rooms, draft.room_ids, strict=True))
        records = draft.about_departments if kind == "department" else draft.about_rooms
        values = (getattr(record, field) for record in records)
        if field in ROOM_RULES:
            values = ({id_of[room] for room in rooms} & rooms_left for rooms in values)
        staying = set(edits.ids(after, kind))
        return {
            each: value
            for each, value in zip(edits.ids(draft, kind), values, strict=True)
            if value and each in staying
        }

    def field_differs(kind: Kind, *fields: str) -> bool:
        return any(by_id(before, kind, field) != by_id(after, kind, field) for field in fields)

    def rooms_of_today(draft: Draft) -> dict[int, set[int]]:
        held = zip(draft.department_ids, draft.parts.held(draft.today), strict=True)
        return {each: {draft.room_ids[room] for room in rooms} for each, rooms in held}

    has_typed_distances = not (after.plan or after.metric or after.site)
    differs = {
        Part.FLOWS: table_differs(lambda draft: draft.flow, who, who),
        Part.TRIP_COSTS: (before.trip_cost or after.trip_cost) and table_differs(edits.trip_costs, who, who),
        Part.ROUTES: before.routes != after.routes,
        Part.ENDS: (before.entry, before.exit) != (after.entry, after.exit),
        Part.DISTANCES: has_typed_distances
        and (
            before.plan
            or before.metric
            or before.site
            or table_differs(lambda draft: draft.distance, where, where)
        ),
        Part.PLAN: after.plan and before.plan != after.plan,
        Part.METRIC: after.metric and before.metric != after.metric,
        Part.POSITIONS: field_differs("room", "x", "y"),
        Part.HEIGHTS: field_differs("room", "z"),
        Part.ROOM_SIZES: field_differs("room", "size"),
        Part.SIZES: field_differs("department", "size"),
        Part.COUNTS: field_differs("department", "rooms"),
        Part.PINS: field_differs("department", "pin"),
        Part.FORBIDDEN: field_differs("department", "forbid"),
        Part.ONLY: field_differs("department", "only"),
        Part.PLACEMENT: (before.placement or after.placement)
        and table_differs(edits.placement_costs, who, where),
        Part.CAP: before.max_moves != after.max_moves,
        Part.PRICE: before.move_cost != after.move_cost,
        Part.RATINGS: before.ratings != after.ratings,
        Part.ROOM_AREA: before.room_area != after.room_area,
        Part.SITE: after.site and before.site != after.site,
        Part.MAX_RATIOS: field_differs("department", "max_ratio"),
        Part.MIN_SIDES: field_differs("department", "min_side"),
        Part.LENGTHS: field_differs("department", "length"),
        Part.WIDTHS: field_differs("department", "width"),
        Part.DOORS: field_differs("department", "x", "y"),
        Part.RECTANGLES: field_differs("department", "today"),
        Part.TODAY: after.has_today > before.has_today
        or not (after.site or rooms_of_today(after).items() <= rooms_of_today(before).items()),
    }
    return [part for part in Part if differs[part]]
