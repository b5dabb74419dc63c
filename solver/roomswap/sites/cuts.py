"""A slicing tree: straight cuts that part the floor in two, again and again, down to one room each.

Each side of a cut first gets the least extent that its departments need, so on a full site the cut divides
by area. The cut's `share` divides what is left over. A leaf, called a room, says where its department stands.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from roomswap.basics.arithmetic import spell
from roomswap.basics.arrays import Array
from roomswap.basics.names import quoted
from roomswap.errors import InputError
from roomswap.sites.floor import Floor

# An upright cut has its first side on the left, and a flat cut has it above.
UPRIGHT, FLAT = -1, -2
_SIGNS = {UPRIGHT: "|", FLAT: "-"}
_TINY = 1e-300


class Node(NamedTuple):
    """A node of a slicing tree. `kind` is a room's index, UPRIGHT or FLAT. The other fields go from 0 to 1.

    For a cut, `share` is the part of the leftover that its first side gets. For a room, it goes from the
    narrowest shape that fits to the widest, and from 0.5 on a machine lies with its longer side across.
    `across` and `down` place the block in the room.
    """

    kind: int
    share: float = 0.5
    across: float = 0.5
    down: float = 0.5

    @property
    def is_room(self) -> bool:
        return self.kind >= 0

    @property
    def axis(self) -> int:
        """The axis along which a cut divides the floor: 0 for x, and 1 for y."""
        return 0 if self.kind == UPRIGHT else 1


# A slicing tree in postfix order: a cut follows its two sides.
Cuts = tuple[Node, ...]


def first_sides(cuts: Cuts) -> list[int]:
    """The position of each cut's first side. Its second side stands just before the cut."""
    starts: list[int] = []
    firsts: list[int] = []
    for k, node in enumerate(cuts):
        firsts.append(k if node.is_room else starts[k - 1] - 1)
        starts.append(k if node.is_room else starts[firsts[k]])
    return firsts


class Needs(NamedTuple):
    """The area, and the least width and depth, that a room or all the rooms under a cut need."""

    area: Array
    least: tuple[Array, Array]

    def along(self, axis: int, breadth: Array) -> Array:
        """The least extent along an axis, given the extent along the other."""
        return np.asarray(np.maximum(self.least[axis], self.area / np.maximum(breadth, _TINY)))


def needs_of(floor: Floor, cuts: Cuts, occupants: Array) -> list[Needs]:
    """What each node needs. `occupants` has the department in each room."""
    found: list[Needs] = []
    for node, first in zip(cuts, first_sides(cuts), strict=True):
        if node.is_room:
            who = occupants[node.kind]
            long, short = floor.long[who], floor.short[who]
            found.append(Needs(floor.area[who], (long, short) if node.share >= 0.5 else (short, long)))
            continue
        one, other, axis = found[first], found[-1], node.axis
        along, breadth = (
            one.least[axis] + other.least[axis],
            np.maximum(one.least[1 - axis], other.least[1 - axis]),
        )
        found.append(Needs(one.area + other.area, (breadth, along) if axis else (along, breadth)))
    return found


def _first_extent(node: Node, one: Needs, other: Needs, extent: Array, breadth: Array) -> Array:
    """The extent of a cut's first side, along the cut's axis.

    If both sides' needs cannot be met, each still gets its area, so that only shapes break.
    """
    need, other_need = one.along(node.axis, breadth), other.along(node.axis, breadth)
    by_area, other_by_area = (side.area / np.maximum(breadth, _TINY) for side in (one, other))
    leftover, lack, other_lack = extent - need - other_need, need - by_area, other_need - other_by_area
    # A trace of the area keeps the claims in proportion where the shortfall is only rounding.
    claim, other_claim = lack + 1e-12 * by_area, other_lack + 1e-12 * other_by_area
    squeezed = need + leftover * claim / np.maximum(claim + other_claim, _TINY)
    return np.asarray(np.where(leftover >= 0, need + node.share * leftover, squeezed))


def widths_in(needs: Needs, width: Array, depth: Array) -> tuple[Array, Array]:
    """The least and the greatest width that a department can have in a room."""
    least = np.minimum(needs.along(0, depth), width)
    return least, np.clip(needs.area / np.maximum(needs.least[1], _TINY), least, width)


def blocks_in_rooms(floor: Floor, cuts: Cuts, occupants: Array) -> Array:
    """Rows of x, y, width and depth, with a column for each room.

    `occupants` has the department in each room, and may have a second axis for many layouts at once.
    """
    needs, firsts = needs_of(floor, cuts, occupants), first_sides(cuts)
    blocks = np.empty((4, *occupants.shape))
    cells = {len(cuts) - 1: [np.array(value) for value in (0.0, 0.0, floor.width, floor.depth)]}
    for k in reversed(range(len(cuts))):
        node, cell = cuts[k], cells.pop(k)
        if node.is_room:
            x, y, room_width, room_depth = cell
            least, greatest = widths_in(needs[k], room_width, room_depth)
            width = least + node.share * (greatest - least)
            depth = np.minimum(needs[k].area / np.maximum(width, _TINY), room_depth)
            corner = x + node.across * (room_width - width), y + node.down * (room_depth - depth)
            blocks[:, node.kind] = *corner, width, depth
            continue
        axis, first, second = node.axis, list(cell), list(cell)
        first[2 + axis] = _first_extent(node, needs[firsts[k]], needs[k - 1], cell[2 + axis], cell[3 - axis])
        second[axis], second[2 + axis] = cell[axis] + first[2 + axis], cell[2 + axis] - first[2 + axis]
        cells[firsts[k]], cells[k - 1] = first, second
    return blocks


def with_rooms_added(cuts: Cuts, rooms: Iterable[int]) -> Cuts:
    """The tree with new rooms along its right edge, each just as wide as it needs."""
    for room in rooms:
        cuts = (*cuts, Node(room), Node(UPRIGHT, 1)) if cuts else (Node(room),)
    return cuts


def renumbered(cuts: Cuts, kept: Sequence[int], count: int) -> Cuts:
    """The tree with the `kept` rooms renumbered from 0, the others removed, and new ones up to `count`."""
    sides: list[Cuts] = []
    for node in cuts:
        if node.is_room:
            sides.append((node._replace(kind=kept.index(node.kind)),) if node.kind in kept else ())
        else:
            second, first = sides.pop(), sides.pop()
            sides.append((*first, *second, node) if first and second else first or second)
    return with_rooms_added(sides[0], range(len(kept), count))


def checked(cuts: Cuts, rooms: int) -> Cuts:
    open_sides = np.cumsum([1 if node.is_room else -1 for node in cuts])
    has_each_room = sorted(node.kind for node in cuts if node.kind not in _SIGNS) == list(range(rooms))
    if not has_each_room or open_sides.min() < 1 or open_sides[-1] != 1:
        raise InputError(
            f"the cuts must have each room from 1 to {rooms} once, and each cut after its two sides."
        )
    if not all(0 <= share <= 1 for node in cuts for share in node[1:]):
        raise InputError("the numbers in the cuts' brackets must be from 0 to 1.")
    return cuts


def as_text(cuts: Cuts) -> str:
    """The tree as text, such as "1 2 | 3 -(0.25)".

    Rooms count from 1. A node's shares show in brackets unless all are 0.5.
    """

    def word(node: Node) -> str:
        shares = node[1:] if node.is_room else node[1:2]
        in_brackets = "" if set(shares) == {0.5} else f"({','.join(map(spell, shares))})"
        return _SIGNS.get(node.kind, str(node.kind + 1)) + in_brackets

    return " ".join(map(word, cuts))


def from_text(text: str, rooms: int) -> Cuts:
    kinds = {sign: kind for kind, sign in _SIGNS.items()} | {str(room + 1): room for room in range(rooms)}

    def node(word: str) -> Node:
        try:
            name, *shares = re.split(r"[(,]", word.removesuffix(")"))
            return Node(kinds[name], *map(float, shares))
        except (KeyError, TypeError, ValueError):
            raise InputError(f"{quoted(word)} is neither a room nor a cut.") from None

    return checked(tuple(map(node, text.split())), rooms)
