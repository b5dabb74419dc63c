"""Floor plans as text: a name is a room, # a wall, . floor, and ^Name a lift or stairs."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from roomswap.basics import limits
from roomswap.basics.arithmetic import evaluate
from roomswap.basics.arrays import Array, frozen, numbers
from roomswap.basics.names import Index, key, listed, quoted, tidy
from roomswap.errors import InputError, at

WALL, FLOOR = "#", "."
_TOKEN = re.compile(r'"(?:[^"]|"")+"|\S+')
HEADING = re.compile(r"\s*floor\s*:\s*(.*?)\s*", re.IGNORECASE)
PRICE = re.compile(r"\s*\^([^=]*?)\s*=\s*(.*?)\s*")
# A name that, unquoted, would be several cells, a heading, a lift, a comment or a wall.
_NEEDS_QUOTES = re.compile(r'[\s:]|^["^/]|^[#.]+$|^#\D|#$')


class Spot(NamedTuple):
    level: int
    row: int
    column: int


@dataclass
class Floor:
    name: str
    rows: list[list[str]] = field(default_factory=list)


@dataclass
class Plan:
    """A parsed floor plan. `links` has the cells of each lift or staircase, one for each floor it serves.

    A name drawn in several cells is a block, whose rooms are numbered. `repeats` has the line number of
    each block's second cell.
    """

    floors: list[Floor] = field(default_factory=list)
    rooms: dict[str, Spot] = field(default_factory=dict)
    links: dict[str, list[Spot]] = field(default_factory=dict)
    prices: dict[str, float] = field(default_factory=dict)
    blocks: dict[str, list[str]] = field(default_factory=dict)
    repeats: dict[str, int] = field(default_factory=dict)

    @property
    def single_rooms(self) -> list[str]:
        in_blocks = {room for rooms in self.blocks.values() for room in rooms}
        return [room for room in self.rooms if room not in in_blocks]

    @property
    def drawn_names(self) -> list[str]:
        return [*self.blocks, *self.single_rooms]

    @property
    def rooms_by_floor(self) -> dict[str, list[str]]:
        """The rooms of each floor that has a name."""
        found: dict[str, list[str]] = {}
        for room, spot in self.rooms.items():
            if name := self.floors[spot.level].name:
                found.setdefault(name, []).append(room)
        return found

    def walls(self) -> Array:
        """Which cells are walls, by floor, row and column. All is wall beyond a floor's own rectangle."""
        sizes = [(len(floor.rows), max(map(len, floor.rows), default=0)) for floor in self.floors]
        shape = (len(sizes), *np.max(sizes, 0))
        limits.check_plan(float(np.prod(shape, dtype=float)))
        walls = np.ones(shape, bool)
        for level, floor, (height, width) in zip(walls, self.floors, sizes, strict=True):
            level[:height, :width] = False
            for y, row in enumerate(floor.rows):
                level[y, : len(row)] = [cell == WALL for cell in row]
        return walls


def token(name: str) -> str:
    """A room's name as it is typed in a plan."""
    return '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name


def _name(cell: str) -> str:
    is_quoted = len(cell) > 2 and cell[0] == cell[-1] == '"'
    return tidy(cell[1:-1].replace('""', '"')) if is_quoted else cell


def is_drawn(line: str) -> bool:
    """Whether a line is a row of cells."""
    if not line.strip() or line.lstrip().startswith("//"):
        return False
    return not HEADING.fullmatch(line) and not PRICE.fullmatch(line)


def _dense(lines: list[str]) -> bool:
    """Whether a plan is drawn with one letter to a cell, as in A.#B."""
    drawn = [line.strip() for line in lines if is_drawn(line)]
    even = len(set(map(len, drawn))) == 1 and not any(re.search(r'[\s"]', line) for line in drawn)
    return even and any(re.search(r"[#.]", line) and line.strip("#.") for line in drawn)


def cells_as_typed(line: str) -> Iterator[str]:
    """Split a line into cells. Walls and floor need no spaces between them, so ### is three cells."""
    for found in _TOKEN.finditer(line):
        yield from [tidy(found[0])] if found[0].strip("#.") else found[0]


def _cells(line: str) -> Iterator[str]:
    for cell in cells_as_typed(line):
        if cell != WALL and re.search(r"^#\D|#$", cell):
            raise InputError(f"{quoted(cell)} runs a wall into a name. Put spaces between cells.")
        yield cell


class _Named(NamedTuple):
    name: str
    spot: Spot
    line: int


def _add_rooms(plan: Plan, cells: list[_Named]) -> None:
    uses, spellings = Counter(key(cell.name) for cell in cells), Index([], "room")
    for name, spot, line in cells:
        name = spellings.names[spellings.add(name)]
        if uses[key(name)] > 1:
            block = plan.blocks.setdefault(name, [])
            if block:
                plan.repeats.setdefault(name, line)
            room = f"{name} {len(block) + 1}"
            while key(room) in uses:
                room += "'"
            block.append(name := room)
        plan.rooms[name] = spot


def _add_row(plan: Plan, cells: list[str], named: list[_Named], line: int) -> None:
    level, floor = len(plan.floors) - 1, plan.floors[-1]
    for x, cell in enumerate(cells):
        spot = Spot(level, len(floor.rows), x)
        if cell.startswith("^"):
            spots = plan.links.setdefault(key(cell[1:]), [])
            if spots and spots[-1].level == level:
                raise InputError(
                    f"{quoted(cell)} is on this floor twice. Give each lift or stair its own name."
                )
            spots.append(spot)
        elif cell not in (WALL, FLOOR):
            named.append(_Named(_name(cell), spot, line))
            limits.check_size(len(named))
    floor.rows.append(cells)


@lru_cache(maxsize=4)
def parse(text: str) -> Plan:
    # No plan within the limit needs more lines than a heading, a row and an empty line for each cell.
    limits.check_plan(text.count("\n") / 3)
    lines, plan, named = text.split("\n"), Plan([Floor("")]), list[_Named]()
    dense, after_gap, count = _dense(lines), False, 0
    for number, line in enumerate(lines, 1):
        with at(f"line {number}"):
            if heading := HEADING.fullmatch(line):
                plan.floors = [*(floor for floor in plan.floors if floor.rows), Floor(heading[1])]
            elif price := PRICE.fullmatch(line):
                plan.prices[key(price[1])] = float(evaluate(price[2]))
                if not plan.prices[key(price[1])] > 0:
                    raise InputError(
                        "going up one floor must count as more than 0 steps. Write it as ^Lift = 5."
                    )
            elif is_drawn(line):
                if after_gap and plan.floors[-1].rows:
                    raise InputError(
                        'an empty line splits this floor. Remove it, or start a floor with "floor: 2".'
                    )
                cells = list(islice(line.strip() if dense else _cells(line), limits.PLAN_CELLS + 1))
                count += len(cells)
                limits.check_plan(count)
                _add_row(plan, cells, named, number)
        after_gap = not line.strip()
    _add_rooms(plan, named)
    if not plan.rooms:
        raise InputError("the plan has no rooms. Type their names, with # for walls and . for floor.")
    for name, spots in plan.links.items():
        if len(spots) > 1 and name not in plan.prices:
            raise InputError(
                f"^{name} has no cost. Add a line such as ^{name} = 5, the steps that one floor is worth."
            )
    return plan


def with_groups(rooms: Index, text: str) -> Index:
    """Add the blocks and floors of the plan `text`, if any, to the index as groups of rooms.

    "Floor 2" then means the floor, never a room called 2.
    """
    if text:
        plan = parse(text)
        floors = {form: own for name, own in plan.rooms_by_floor.items() for form in (name, f"floor {name}")}
        rooms.groups = {key(name): own for name, own in (floors | plan.blocks).items()}
    return rooms


def _steps(plan: Plan, node_at: Array) -> Array:
    """The graph's edges as rows of (node, node, length): neighbouring cells, and rides between floors."""
    neighbours = [(node_at[:, :-1], node_at[:, 1:]), (node_at[:, :, :-1], node_at[:, :, 1:])]
    steps = np.concatenate([np.column_stack([a.ravel(), b.ravel(), np.ones(a.size)]) for a, b in neighbours])
    touches_no_wall = steps[:, :2].min(1) >= 0
    rides = [
        (node_at[low], node_at[high], plan.prices[name] * (high.level - low.level))
        for name, spots in plan.links.items()
        for low, high in pairwise(spots)
    ]
    return np.concatenate([steps[touches_no_wall], np.reshape(rides, (-1, 3))])


def _check_connected(plan: Plan, piece_of_room: Array) -> None:
    is_in_main_part = piece_of_room == np.bincount(piece_of_room).argmax()
    if is_in_main_part.all():
        return
    names = np.array(list(plan.rooms), object)
    cut_off = listed(names[~is_in_main_part].tolist(), 20)
    advice = "Open a wall, or join the floors with ^Lift" if len(plan.floors) > 1 else "Open a wall"
    raise InputError(f"{cut_off} cannot be reached from {names[is_in_main_part][0]}. {advice}.")


@lru_cache(maxsize=2)
def distances(text: str) -> Array:
    """The shortest walks between rooms, in unit steps across any cell that is not a wall."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components, dijkstra

    plan = parse(text)
    walls = plan.walls()
    node_at = np.where(walls, -1, np.arange(walls.size).reshape(walls.shape))
    steps = _steps(plan, node_at)
    graph = coo_array((steps[:, 2], steps[:, :2].T.astype(np.int32)), (walls.size, walls.size)).tocsr()
    rooms = np.array([node_at[spot] for spot in plan.rooms.values()])
    _, part_of_node = connected_components(graph, directed=False)
    _check_connected(plan, part_of_node[rooms])
    # Take a few rooms at a time to save memory, since dijkstra returns their distances to every cell.
    batches = np.array_split(rooms, 1 + len(rooms) // 64)
    walks = np.concatenate([dijkstra(graph, directed=False, indices=batch)[:, rooms] for batch in batches])
    return frozen(numbers(np.minimum(walks, walks.T)))


def renamed(text: str, new_name: Mapping[str, str]) -> str:
    for name, block in parse(text).blocks.items():
        if new_name.keys() & block:
            raise InputError(f"The rooms of the block {name} are named by the floor plan. Edit that.")
    lines = text.split("\n")
    dense = _dense(lines)

    def changed_cell(cell: re.Match[str]) -> str:
        is_room = cell[0].strip("#.") and not cell[0].startswith("^")
        return token(new_name[_name(cell[0])]) if is_room and _name(cell[0]) in new_name else cell[0]

    def changed(line: str) -> str:
        return _TOKEN.sub(changed_cell, " ".join(line.strip()) if dense else line)

    return "\n".join(changed(line) if is_drawn(line) else line for line in lines)
