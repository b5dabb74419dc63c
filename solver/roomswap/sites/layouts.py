"""A site's layout packed into one array of integers, so that code for layouts of rooms can hold it too.

The array begins like any layout, with the room of each department, and a swap exchanges two of those. The
rooms are the leaves of a slicing tree, in order. The tree comes next, or else the rectangles as they were
given. Those floats are negated and stored as their bits, so that none looks like a room's index.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from roomswap.basics.arithmetic import spell
from roomswap.basics.arrays import Array
from roomswap.basics.parts import Layout
from roomswap.errors import InputError
from roomswap.sites import cuts as trees
from roomswap.sites.cuts import FLAT, Cuts, Node

_HAS_CUTS, _AS_GIVEN = 0.0, 1.0
_AT = "at "


class Opened(NamedTuple):
    """A layout unpacked: each department's room, and either the `cuts` or the `blocks`.

    `blocks` has rows of x, y, width and depth, with a column for each room.
    """

    rooms: Array
    cuts: Cuts
    blocks: Array | None

    @property
    def occupants(self) -> Array:
        """The department in each room."""
        return np.argsort(self.rooms)


def _packed(rooms: Layout, form: float, numbers: Array) -> Array:
    tail = np.negative(np.abs(np.concatenate([[form], numbers.ravel()])))
    return np.concatenate([np.asarray(rooms, np.int64), tail.view(np.int64)])


def with_cuts(cuts: Cuts, rooms: Layout | None = None) -> Array:
    """Pack a tree, and each department's room in it, into a layout. By default department k has room k."""
    number = {room: k for k, room in enumerate(node.kind for node in cuts if node.is_room)}
    nodes = np.array([(number.get(kind, kind) - FLAT, *shares) for kind, *shares in cuts], float)
    return _packed(
        [number[room] for room in (range(len(number)) if rooms is None else rooms)], _HAS_CUTS, nodes
    )


def in_a_row(rooms: Layout) -> Array:
    return with_cuts(trees.with_rooms_added((), range(len(rooms))), rooms)


def as_given(blocks: Array) -> Array:
    return _packed(range(blocks.shape[1]), _AS_GIVEN, blocks)


def opened(layout: Layout, count: int) -> Opened:
    """A layout of `count` departments, taken apart into its rooms and its cuts or rectangles."""
    array = np.asarray(layout)
    if array.ndim == 1 and array.dtype == np.int64 and sorted(array[:count].tolist()) == list(range(count)):
        rooms, (form, *rest) = array[:count], (-array[count:].copy().view(np.float64)).tolist() or [None]
        if form == _AS_GIVEN and len(rest) == 4 * count and np.isfinite(rest).all():
            return Opened(rooms, (), np.reshape(rest, (4, count)))
        if form == _HAS_CUTS and len(rest) == 4 * (2 * count - 1) and np.isfinite(rest).all():
            nodes = (Node(int(rest[k]) + FLAT, *rest[k + 1 : k + 4]) for k in range(0, len(rest), 4))
            return Opened(rooms, trees.checked(tuple(nodes), count), None)
    raise InputError(
        "a site's layout holds its cuts as well as its rooms. "
        "Use one that a Stepper, a Result or layout_from gave."
    )


def picked(layout: Layout, count: int, who: Sequence[int | None]) -> Array | None:
    """The layout for a new list of departments. `who` has the old index of each, or None for a new one.

    Returns None if no department is kept, or if one is added to rectangles that have no cuts.
    """
    rooms, cuts, blocks = opened(layout, count)
    kept = [int(rooms[old]) for old in who if old is not None]
    if blocks is not None:
        return as_given(blocks[:, kept]) if len(kept) == len(who) else None
    old_rooms, new_rooms = iter(range(len(kept))), iter(range(len(kept), len(who)))
    now = [next(new_rooms if old is None else old_rooms) for old in who]
    return with_cuts(trees.renumbered(cuts, kept, len(who)), now) if kept else None


def in_words(layout: Layout, count: int) -> list[str]:
    """For each department, its room and the cuts that follow it in the tree, or else its rectangle."""
    rooms, cuts, blocks = opened(layout, count)
    if blocks is not None:
        return [_AT + " ".join(map(spell, blocks[:, room].tolist())) for room in rooms]
    words: list[str] = []
    for node in cuts:
        words.append(trees.as_text((node,)) if node.is_room else f"{words.pop()} {trees.as_text((node,))}")
    return [words[room] for room in rooms]


def from_words(words: Sequence[str]) -> Array:
    """The reverse of `in_words`."""
    try:
        if all(each.startswith(_AT) for each in words):
            blocks = np.array([each.removeprefix(_AT).split() for each in words], float).T
            return as_given(blocks.reshape(4, len(words)))
        rooms = [int(each.replace("(", " ").split()[0]) - 1 for each in words]
    except (ValueError, IndexError):
        raise InputError("each department needs the number of its room, and then any cuts.") from None
    text = " ".join(each for _, each in sorted(zip(rooms, words, strict=True)))
    return with_cuts(trees.from_text(text, len(words)), rooms)
