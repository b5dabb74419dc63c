"""Where departments may go, and how many may move."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import NamedTuple

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array, numbers, scalar
from roomswap.basics.names import Index, counted, listed
from roomswap.basics.parts import Parts, layout_from
from roomswap.basics.ranges import in_ranges
from roomswap.errors import InputError, at


@dataclass(frozen=True)
class Rules:
    """Where departments may go, and how many may move. Departments and rooms go by name.

    The Problem that takes the rules checks them, and raises InputError for an unknown name, a negative
    amount, or rules that cannot all hold.

    Attributes:
        pins: For a department, the room that it must have. One of several rooms may have a list of them.
        forbidden: Pairs of a department and a room that it may not have.
        department_sizes: For a department, its size. It fits only rooms at least as large. One of several
            rooms needs an equal share of its size in each.
        room_sizes: For a room, its size. A room with none fits anyone.
        max_moves: How many moves there may be. A move is a room that a department takes and does not
            have today. None is no cap.
        move_cost: What is added to the cost for each move.
        only: For a department, the only rooms that it may have.
    """

    pins: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    forbidden: Iterable[tuple[str, str]] = ()
    department_sizes: Mapping[str, float] = field(default_factory=dict)
    room_sizes: Mapping[str, float] = field(default_factory=dict)
    max_moves: int | None = None
    move_cost: float = 0
    only: Mapping[str, str | Sequence[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "forbidden", tuple(self.forbidden))

    def __setstate__(self, state: dict[str, object]) -> None:
        # Older pickles lack `only`.
        vars(self).update({"only": {}} | state)


def _amount(value: float, what: str) -> float:
    if (checked := numbers(value, what)).ndim or checked < 0:
        raise InputError(f"{what} must be a number, 0 or more, not {value}.")
    return scalar(checked[()])


class Objection(NamedTuple):
    """Why the rules bar a placement or a swap: `ground` is one word, and `text` is the full reason."""

    ground: str
    text: str
    # False if the swap cannot even be worked out, so that there is no gain to show.
    has_gain: bool = True


def binding(cap: int | None, movers: int) -> int | None:
    """The cap, or None if it lets everyone move and so restricts nothing."""
    return None if cap is None or cap >= movers else int(cap)


class IndexedRules:
    """A problem's rules, with indices in place of names.

    `allowed` is a table by part and room, or None if any part may have any room. A department's first parts
    are those in its pinned rooms. `names` has the department's name for each part.
    """

    def __init__(
        self, rules: Rules, departments: Sequence[str], rooms: Sequence[str], parts: Parts, today: Array
    ) -> None:
        self.parts, self.rooms, self.today = parts, rooms, today
        self.names: list[str] = [departments[owner] for owner in parts.owners.tolist()]
        self.holders_today = parts.holders(today, len(rooms))
        # The department of each row of the gain table.
        self.owners = np.pad(parts.owners, (0, len(rooms) - len(parts)), constant_values=parts.nobody)
        m, n, cap = len(parts), len(rooms), rules.max_moves
        if cap is not None and not (isinstance(cap, Integral) and int(cap) >= 0):
            raise InputError(f"the cap on moves must be a whole number, 0 or more, not {cap}.")
        self.cap = binding(cap, m)
        self.price = _amount(rules.move_cost, "the price of a move")
        self.pins: dict[int, int] = {}
        # `pins` is indexed by part, but `forbidden`, `only` and `needs` by department.
        self.forbidden: set[tuple[int, int]] = set()
        self.only: dict[int, list[int]] = {}
        self.needs = np.zeros(len(departments))
        self.sizes = np.full(n, np.inf)
        self.allowed: Array | None = None
        if any((rules.pins, rules.forbidden, rules.only, rules.department_sizes, rules.room_sizes)):
            with at("rules"):
                self._look_up(rules, Index(departments, "department"), Index(rooms, "room"))
            allowed = self._allowed()
            self.allowed = None if allowed.all() else allowed

    def _look_up(self, rules: Rules, who: Index, where: Index) -> None:
        def positions_of(given: str | Sequence[str]) -> list[int]:
            names = given if isinstance(given, list | tuple | set | range) else [given]
            return list(dict.fromkeys(where.find(str(room)) for room in names))

        self.only = {who.find(str(name)): sorted(positions_of(given)) for name, given in rules.only.items()}
        for name, pinned in rules.pins.items():
            rooms = positions_of(pinned)
            if len(rooms) > len(own := self.parts.of(who.find(str(name)))):
                raise InputError(
                    f"these rules collide: {name} takes {counted(len(own), 'room')}, but is pinned to "
                    f"{listed([self.rooms[room] for room in rooms])}. Drop one."
                )
            self.pins |= dict(zip(own.tolist(), rooms, strict=False))
        self.forbidden = {(who.find(str(name)), where.find(str(room))) for name, room in rules.forbidden}
        for name, size in rules.department_sizes.items():
            self.needs[who.find(str(name))] = _amount(size, f"the size of {name}")
        for name, size in rules.room_sizes.items():
            self.sizes[where.find(str(name))] = _amount(size, f"the size of {name}")

    def need_of(self, part: int | Array) -> Array:
        """A part's share of its department's size, a hair less so that rounding up cannot bar a room."""
        owner = self.parts.owners[part]
        count = self.parts.counts[owner]
        return np.asarray(self.needs[owner] / count * np.where(count > 1, 1 - 1e-12, 1))

    def _allowed(self) -> Array:
        allowed: Array = self.need_of(np.arange(self.parts.nobody))[:, None] <= self.sizes
        for department, room in self.forbidden:
            allowed[department, room] = False
        for department, rooms in self.only.items():
            allowed[department] &= np.isin(np.arange(len(self.rooms)), rooms)
        allowed = allowed[self.parts.owners]
        for part, room in self.pins.items():
            allowed[part] &= np.arange(len(self.rooms)) == room
        return allowed

    @property
    def restricts(self) -> bool:
        return self.allowed is not None or self.cap is not None

    def pins_of(self, department: int) -> list[int]:
        return [self.pins[part] for part in self.parts.of(department).tolist() if part in self.pins]

    def in_order(self, layout: Array) -> Array:
        """The same layout, with each department's rooms in a standard order among its parts.

        A pinned part gets its pinned room, if the department has it. The other rooms go in rising order.
        """
        if not self.parts.are_split:
            return layout
        held = []
        for own, rooms in zip(self.parts.held(range(len(self.parts))), self.parts.held(layout), strict=True):
            kept = {part: self.pins[part] for part in own if part in self.pins and self.pins[part] in rooms}
            others = iter(sorted(set(rooms) - set(kept.values())))
            held.append([kept[part] if part in kept else next(others) for part in own])
        return np.array(layout_from(held))

    def away(self) -> Array:
        """A table by part and room: whether putting the part in the room counts as a move."""
        return self.parts.away(self.today, len(self.rooms))

    def are_home(self, layout: Array) -> Array:
        return np.asarray(self.holders_today[layout[: len(self.parts)]] == self.parts.owners)

    def moves(self, layout: Array) -> int:
        return int((~self.are_home(layout)).sum())

    def may_hold(self, part: int, room: int) -> bool:
        """Whether the part's department may have the room, through any of its parts."""
        return self.allowed is None or bool(self.allowed[self.parts.of(self.owners[part]), room].any())

    def objection(self, part: int, room: int) -> Objection | None:
        """Why a part may not be in a room."""
        if self.allowed is None or part >= len(self.parts) or self.allowed[part, room]:
            return None
        name, owner = self.names[part], self.owners[part]
        if self.pins.get(part, room) != room:
            return Objection("pin", f"{name} is pinned to {self.rooms[self.pins[part]]}")
        if (owner, room) in self.forbidden:
            return Objection("rule", f"{name} may not be in {self.rooms[room]}")
        if room not in self.only.get(owner, [room]):
            return Objection("rule", f"{name} {self.only_in_words(owner)}")
        return Objection(
            "size",
            f"{name} {self.need_in_words(part)} and {self.rooms[room]} has {readable(self.sizes[room], 8)}",
        )

    def only_in_words(self, department: int) -> str:
        return (
            f"may be only in {in_ranges([self.rooms[room] for room in self.only[department]]) or 'no room'}"
        )

    def need_in_words(self, part: int) -> str:
        each = " in each room" if self.parts.counts[self.owners[part]] > 1 else ""
        return f"needs size {readable(float(self.need_of(part)), 8)}{each}"

    def cap_in_words(self) -> str:
        if self.parts.are_split:
            return f"at most {counted(self.cap or 0, 'room')} may change hands"
        return f"at most {counted(self.cap or 0, 'department')} may move"

    def objection_to_swap(self, places: Array, first: int, second: int) -> Objection | None:
        """Why two rows of the gain table may not exchange their places."""
        if min(first, second) >= len(self.parts):
            return Objection("empty", "both rooms are empty")
        if first != second and self.owners[first] == self.owners[second]:
            return Objection("own", f"{self.names[first]} has both rooms")
        if found := self.objection(first, places[second]) or self.objection(second, places[first]):
            return found
        if self.cap is not None:
            after = places.copy()
            after[first], after[second] = places[second], places[first]
            if (moves := self.moves(after)) > self.cap:
                return Objection("cap", f"{moves} would have moved, and at most {self.cap} may")
        return None

    def open_swaps(self, places: Array) -> Array:
        """For each pair of rows of the gain table, whether they may exchange their places."""
        is_open: Array = self.owners[:, None] != self.owners
        if self.restricts:
            # [i, j] is the strain that i would add by going to j's place.
            added = self.strain().take(places, 1)
            present = added.diagonal().copy()
            added -= present[:, None]
            is_open &= added + added.T <= self.most_strain - present.sum()
        return is_open

    def breaches(self, layout: Array) -> list[str]:
        """The rules that a layout breaks."""
        m, found = len(self.parts), []
        if self.allowed is not None:
            layout = self.in_order(layout)
            misplaced = np.flatnonzero(~self.allowed[np.arange(m), layout[:m]])
            found = [breach.text for k in misplaced.tolist() if (breach := self.objection(k, layout[k]))]
        if self.cap is not None and self.moves(layout) > self.cap:
            found.append(self.cap_in_words())
        return found

    def strain(self) -> Array:
        """A table by part and room, empty rooms included: 1 for a move, and more than any cap where barred.

        A layout keeps the rules just when its cells add up to no more than `most_strain`.
        """
        m, n = len(self.today), len(self.rooms)
        table = np.zeros((n, n), np.int32)
        if self.cap is not None:
            table[:m] = self.away()
        if self.allowed is not None:
            table[:m][~self.allowed] = n + 8
        return table

    @property
    def most_strain(self) -> int:
        return len(self.rooms) if self.cap is None else self.cap


# Older pickles refer to IndexedRules by this name.
Bounds = IndexedRules
