"""The Draft, which is a problem as the user typed it. The Problem to solve is built from it."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from roomswap.basics import ratings
from roomswap.basics.arithmetic import evaluate
from roomswap.basics.arrays import Array, largest, numbers
from roomswap.basics.cells import Cell, Cells, Place
from roomswap.basics.names import Index, counted, numbered, rooms_from_names
from roomswap.basics.parts import Layout, Parts, layout_from
from roomswap.basics.ranges import in_ranges
from roomswap.draft import floor_plans, open_floor
from roomswap.draft.open_floor import SHAPE_FIELDS, OpenFloor
from roomswap.draft.routes import Legs, legs
from roomswap.errors import InputError
from roomswap.problem import Problem
from roomswap.rules import Rules
from roomswap.sites import layouts
from roomswap.sites.floor import Shape

# The name of the one department or room of a draft that has none yet. No file can hold it.
NOBODY = "\0"
_IDS = itertools.count()


def new_ids(count: int) -> tuple[int, ...]:
    return tuple(itertools.islice(_IDS, count))


class Department(NamedTuple):
    """What was typed about a department: its size, its rules on rooms, and how many `rooms` it takes.

    The fields from `max_ratio` on are only for a site. `today` is the x, y, width and depth of the
    department's rectangle in today's layout.
    """

    size: str = ""
    pin: tuple[str, ...] = ()
    forbid: tuple[str, ...] = ()
    rooms: str = ""
    only: tuple[str, ...] = ()
    max_ratio: str = ""
    min_side: str = ""
    length: str = ""
    width: str = ""
    x: str = ""
    y: str = ""
    today: tuple[str, ...] = ()

    def with_text(self, field: str, text: str) -> "Department":
        changes: dict[str, Any] = {field: text}
        return self._replace(**changes)

    def with_rooms(self, rule: str, rooms: Iterable[str]) -> "Department":
        """A copy in which `rule`, one of ROOM_RULES, names these rooms, each once."""
        changes: dict[str, Any] = {rule: tuple(dict.fromkeys(rooms))}
        return self._replace(**changes)


# The fields of a Department that name rooms.
ROOM_RULES = ("pin", "forbid", "only")


class Room(NamedTuple):
    """What was typed about a room. Any of it may be empty."""

    size: str = ""
    x: str = ""
    y: str = ""
    z: str = ""


class Nouns(NamedTuple):
    """The user's words for a department and a room, which reports use too."""

    department: str = "department"
    room: str = "room"


USUAL_NOUNS = Nouns()


class SavedStep(NamedTuple):
    """A step saved in a file: a labelled `layout`, or a `swap` of two rooms' occupants. Both use names."""

    label: str = ""
    layout: Mapping[str, str | list[str]] = {}
    swap: tuple[str, ...] = ()


def one_or_all(rooms: Sequence[str]) -> str | list[str]:
    """One room as a plain name, or several as a list, which is how files and rules give them."""
    return rooms[0] if len(rooms) == 1 else list(rooms)


def rooms_for(area: float, room_area: float) -> int:
    """How many rooms an area needs, rounded up. A mere floating-point error does not add a room."""
    return max(1, math.ceil(min(area / room_area, 1e18) * (1 - 1e-12)))


@dataclass(frozen=True, eq=False)
class Draft:
    """A problem in the user's own words. Its flow is the cells plus the routes, times any trip costs."""

    departments: tuple[str, ...]
    rooms: tuple[str, ...]
    flow: Cells
    distance: Cells
    layout: tuple[int, ...]
    routes: str = ""
    placement: Cells | None = None
    title: str = ""
    note: str = ""
    about_rooms: tuple[Room, ...] = ()
    # If set, the distances follow from the rooms' positions.
    metric: str | None = None
    # If set, the rooms and their distances follow from this floor plan.
    plan: str = ""
    about_departments: tuple[Department, ...] = ()
    today: tuple[int, ...] = ()
    max_moves: int | None = None
    move_cost: str = ""
    trip_cost: Cells | None = None
    # What the closeness ratings among the flows are worth. Empty for the usual scale.
    ratings: str = ""
    # If set, a department takes as many rooms as its size needs.
    room_area: str = ""
    # A department or a room keeps its id when it is renamed or moved, so that its line in a file can follow.
    department_ids: tuple[int, ...] = ()
    room_ids: tuple[int, ...] = ()
    # The steps saved in the problem's file, and how many of them come after the present `layout`.
    steps: tuple[SavedStep, ...] = ()
    steps_back: int = 0
    # If set, the departments at which every route begins and ends.
    entry: str = ""
    exit: str = ""
    # False if `today` is made up. The cap on moves still counts from it, but no saving is measured from it.
    has_today: bool = True
    nouns: Nouns = USUAL_NOUNS
    # If set, each department is a rectangle. The rooms are then just numbers, `layout` ends with the
    # cuts of the floor once there are any, and today's layout is in `about_departments`.
    site: OpenFloor | None = None

    def __post_init__(self) -> None:
        if not self.department_ids:
            object.__setattr__(self, "department_ids", new_ids(len(self.departments)))
        if not self.room_ids:
            object.__setattr__(self, "room_ids", new_ids(len(self.rooms)))
        if not self.about_rooms:
            object.__setattr__(self, "about_rooms", (Room(),) * len(self.rooms))
        if not self.about_departments:
            object.__setattr__(self, "about_departments", (Department(),) * len(self.departments))
        if not self.today:
            object.__setattr__(self, "today", self.layout)

    @classmethod
    def blank(cls, departments: int, rooms: int) -> "Draft":
        flow, distance = Cells.zeros(departments), Cells.zeros(rooms)
        return cls(
            numbered(departments), numbered(rooms), flow, distance, tuple(range(departments)), has_today=False
        )

    @cached_property
    def legs(self) -> Legs:
        return legs(self.routes, self.departments, self.entry, self.exit)

    @property
    def blocks(self) -> Mapping[str, list[str]]:
        """The names that the floor plan repeats, each with its rooms."""
        return floor_plans.parse(self.plan).blocks if self.plan else {}

    @cached_property
    def floors(self) -> Mapping[str, list[str]]:
        """The named floors of the floor plan, each with its rooms."""
        return floor_plans.parse(self.plan).rooms_by_floor if self.plan else {}

    def room_index(self) -> Index:
        """An index of the rooms, in which a block's or a floor's name stands for its rooms."""
        return floor_plans.with_groups(Index(self.rooms, "room"), self.plan)

    def by_floors(self, rooms: Sequence[str]) -> tuple[list[str], list[str]]:
        """Split rooms into the names of the whole floors among them, and the rooms left over."""
        given = set(rooms)
        floors = {name: own for name, own in self.floors.items() if len(own) > 2 and given.issuperset(own)}
        taken, others = Index(self.rooms if floors else (), "room"), given.difference(*floors.values())
        names = [
            f"floor {name}" if name in taken or name in self.blocks or name.isdecimal() else name
            for name in floors
        ]
        return names, [room for room in rooms if room in others]

    def in_short(self, rooms: Sequence[str]) -> str:
        """Rooms as one could type them: whole floors by name, and the others in ranges."""
        floors, others = self.by_floors(rooms)
        return ", ".join([*floors, in_ranges(others)] if others else floors)

    @cached_property
    def has_ratings(self) -> bool:
        return any(cell.text in ratings.USUAL for cell in self.flow.edits.values())

    def _count(self, name: str, about: Department) -> int:
        by_area = rooms_for(evaluate(about.size), evaluate(self.room_area)) if self.room_area else 1
        count = int(evaluate(about.rooms)) if about.rooms else by_area
        if count < by_area:
            raise InputError(
                f"{name} is given {counted(count, 'room')}, but its size {about.size} needs {by_area:,} of "
                f"{self.room_area}. Change one of the two."
            )
        return count

    @cached_property
    def counts(self) -> tuple[int, ...]:
        """How many rooms each department takes."""
        return tuple(map(self._count, self.departments, self.about_departments))

    @cached_property
    def parts(self) -> Parts:
        return Parts(self.counts)

    def rooms_of(self, department: int, layout: Sequence[int]) -> list[str]:
        return [self.rooms[room] for room in sorted(layout[part] for part in self.parts.of(department))]

    def positions(self) -> Array | None:
        """Each room's x, y and z, if all have a position."""
        if not all(room.x and room.y for room in self.about_rooms):
            return None
        return np.array([(evaluate(x), evaluate(y), evaluate(z)) for _, x, y, z in self.about_rooms], float)

    def trips(self, pair: Place) -> float:
        return self.flow[pair].value + self.legs.flows.get(pair, 0)

    @property
    def all_trips(self) -> Array:
        return self.flow.edited({leg: Cell.of(self.trips(leg)) for leg in self.legs.flows}).values()

    def total_flow(self) -> Array:
        trips = self.all_trips
        if not self.trip_cost:
            return trips
        costs = self.trip_cost.values()
        could_overflow = largest(trips) * largest(costs) >= 2**53
        return numbers((trips.astype(object) if could_overflow else trips) * costs, "flows times trip costs")

    def rules(self) -> Rules:
        departments = list(zip(self.departments, self.about_departments, strict=True))
        rooms = zip(self.rooms, self.about_rooms, strict=True)
        return Rules(
            pins={name: one_or_all(about.pin) for name, about in departments if about.pin},
            forbidden=[(name, room) for name, about in departments for room in about.forbid],
            department_sizes={name: evaluate(about.size) for name, about in departments if about.size},
            room_sizes={name: evaluate(about.size) for name, about in rooms if about.size},
            max_moves=self.max_moves,
            move_cost=evaluate(self.move_cost),
            only={name: list(about.only) for name, about in departments if about.only},
        )

    def shapes(self) -> list[Shape]:
        is_row = bool(self.site and self.site.is_row)
        return [
            open_floor.shape_of(
                {field: getattr(about, field) for field in SHAPE_FIELDS}, about.today, is_row=is_row
            )
            for about in self.about_departments
        ]

    def blocks_of_today(self) -> dict[str, list[float]] | None:
        """Each department's rectangle in today's layout. None without a site, or if any is missing."""
        typed = [about.today for about in self.about_departments]
        return self.site and open_floor.blocks_of_today(self.site, self.departments, self.shapes(), typed)

    def check_has_no_rules_of_rooms(self) -> None:
        about = self.about_departments
        rules = {
            "pins": any(each.pin for each in about),
            "forbidden rooms": any(each.forbid or each.only for each in about),
            "counts of rooms": any(each.rooms for each in about),
            "costs in rooms": self.placement,
            "cap on moves": self.max_moves is not None,
            "price of a move": evaluate(self.move_cost),
        }
        if found := [rule for rule, is_given in rules.items() if is_given]:
            raise InputError(f"{open_floor.NO_ROOMS} So it can have no {found[0]}.")

    def problem(self, *, may_be_unfinished: bool = False) -> Problem:
        """The Problem. With `may_be_unfinished`, faulty routes are skipped and a site may lack sizes."""
        if self.legs.faults and not may_be_unfinished:
            raise InputError(f"routes, {self.legs.faults[0]}")
        if self.site:
            self.check_has_no_rules_of_rooms()
            return self.site.problem(
                self.total_flow(),
                self.shapes(),
                self.departments,
                # A layout with only one entry per department has no cuts yet, so it cannot be the start.
                start=self.layout if len(self.layout) > len(self.departments) else None,
                today=self.blocks_of_today(),
                may_lack_sizes=may_be_unfinished,
            )
        return Problem(
            self.total_flow(),
            self.distance.values(),
            self.departments,
            self.rooms,
            placement=self.placement.values() if self.placement else None,
            start=self.layout,
            today=self.today,
            rules=self.rules(),
            room_counts=self.counts,
            has_today=self.has_today,
        )

    def typed_tables(self) -> dict[str, Cells]:
        """The tables that do not follow from a plan or from positions, by the names of their fields."""
        tables = {"flow": self.flow}
        if self.placement:
            tables["placement"] = self.placement
        if self.trip_cost:
            tables["trip_cost"] = self.trip_cost
        if not (self.plan or self.metric or self.site):
            tables["distance"] = self.distance
        return tables

    def with_tables(self, tables: Mapping[str, Any]) -> "Draft":
        return replace(self, **tables)

    def bytes_beyond(self, other: "Draft") -> int:
        """About how much memory this draft's tables hold that the other's do not share."""
        pairs = [(self.flow, other.flow), (self.distance, other.distance)]
        costs = [(self.placement, other.placement), (self.trip_cost, other.trip_cost)]
        return sum(own.bytes_beyond(theirs) for own, theirs in [*pairs, *costs] if own)

    def by_name(self, layout: Layout) -> dict[str, str | list[str]]:
        """The room or rooms of each department, by name. On a site, each entry includes the cuts too."""
        if self.site:
            return dict(zip(self.departments, layouts.in_words(layout, len(self.rooms)), strict=True))
        held = zip(self.departments, self.parts.held(layout), strict=True)
        return {name: one_or_all([self.rooms[room] for room in rooms]) for name, rooms in held}

    def layout_from(self, named: Mapping[str, str | list[str]]) -> tuple[int, ...]:
        """The reverse of `by_name`."""
        pairs = [
            (name, room) for name, own in named.items() for room in ([own] if isinstance(own, str) else own)
        ]
        departments, rooms = Index(self.departments, "department"), Index(self.rooms, "room")
        if self.site:
            words = {departments.find(name): text for name, text in pairs}
            if not len(pairs) == len(words) == len(self.departments):
                raise InputError("each department needs one entry.")
            return tuple(layouts.from_words([words[k] for k in sorted(words)]).tolist())
        return layout_from(rooms_from_names(pairs, departments, rooms, self.counts))

    def at(self, layout: Layout) -> "Draft":
        """The same draft with its departments in other rooms."""
        return replace(
            self, layout=tuple(np.asarray(layout)[: None if self.site else len(self.parts)].tolist())
        )
