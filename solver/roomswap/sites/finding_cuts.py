"""Finding the slicing tree that gives a set of rectangles. In these trees, department k is in room k."""

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.sites.cuts import FLAT, UPRIGHT, Cuts, Node, first_sides, needs_of, widths_in, with_rooms_added
from roomswap.sites.floor import ROUNDING, TYPING, Floor

# A gap to the room's edge below this share of the site counts as none. Sliding leaves such hairline gaps.
_HAIR = 2e-5


def _first_side(blocks: Array, group: Array, axis: int, overlap: float) -> Array | None:
    """The departments before the straight cut that halves the group most evenly. None if no cut fits."""
    group = group[np.argsort(blocks[axis, group], kind="stable")]
    near = blocks[axis, group]
    reach = np.maximum.accumulate(near + blocks[2 + axis, group])
    counts = np.flatnonzero(reach[:-1] - overlap <= near[1:]) + 1
    return group[: counts[np.abs(2 * counts - len(group)).argmin()]] if len(counts) else None


def tree_of(floor: Floor, blocks: Array) -> Cuts | None:
    """A slicing tree that separates the blocks, with its shares still to be fitted. None if there is none."""

    def parted(group: Array) -> Cuts | None:
        if len(group) < 2:
            return tuple(map(Node, group.tolist()))
        for overlap in (ROUNDING, TYPING):
            for kind, axis, size in ((FLAT, 1, floor.depth), (UPRIGHT, 0, floor.width)):
                if (first := _first_side(blocks, group, axis, overlap * size)) is not None:
                    one, other = parted(first), parted(np.setdiff1d(group, first))
                    return one and other and (*one, *other, Node(kind))
        return None

    return parted(floor.placed)


def _share(part: float | Array, whole: float | Array, size: float, otherwise: float = 0.5) -> float:
    """`part` over `whole`, snapped to 0 or 1 when very near, so that blocks which touch go on touching."""
    if whole <= ROUNDING * size:
        return otherwise
    return 0.0 if part <= 1e-13 * size else 1.0 if whole - part <= 1e-13 * size else float(part / whole)


def _far_edges(tree: Cuts, blocks: Array) -> list[Array]:
    """The largest x and y that the blocks under each node reach."""
    edges: list[Array] = []
    for node, first in zip(tree, first_sides(tree), strict=True):
        is_room = node.is_room
        edges.append(
            blocks[:2, node.kind] + blocks[2:, node.kind] if is_room else np.maximum(edges[first], edges[-1])
        )
    return edges


def _room(floor: Floor, node: Node, block: Array, cell: Array, widths: tuple[Array, Array]) -> Node:
    (least, greatest), size = widths, max(floor.width, floor.depth)
    offsets = np.where(block[:2] - cell[:2] > _HAIR * size, block[:2] - cell[:2], 0)
    across, down = (_share(offsets[k], cell[2 + k] - block[2 + k], size) for k in (0, 1))
    is_machine = floor.long[node.kind] > floor.short[node.kind]
    share = node.share if is_machine else _share(block[2] - least, greatest - least, size, node.share)
    return Node(node.kind, share, across, down)


def fitted(floor: Floor, tree: Cuts, blocks: Array) -> Cuts:
    """The tree with the shares that give these blocks, as nearly as their needs allow.

    Rooms are added for the departments that take up no floor, such as doors.
    """
    everyone = np.arange(len(floor.names))
    nodes = [
        Node(node.kind, 0.5 if blocks[2, node.kind] >= blocks[3, node.kind] else 0.0)
        if node.is_room
        else node
        for node in tree
    ]
    needs, firsts, edges = (
        needs_of(floor, tuple(nodes), everyone),
        first_sides(tree),
        _far_edges(tree, blocks),
    )
    cells = {len(tree) - 1: np.array([0, 0, floor.width, floor.depth])}
    for k in reversed(range(len(tree))):
        node, cell = nodes[k], cells.pop(k)
        if node.is_room:
            nodes[k] = _room(floor, node, blocks[:, node.kind], cell, widths_in(needs[k], cell[2], cell[3]))
            continue
        axis, first, second = node.axis, cell.copy(), cell.copy()
        need, other_need = (needs[side].along(axis, cell[3 - axis]) for side in (firsts[k], k - 1))
        leftover = cell[2 + axis] - need - other_need
        share = _share(edges[firsts[k]][axis] - cell[axis] - need, leftover, max(floor.width, floor.depth))
        nodes[k], first[2 + axis] = Node(node.kind, share), need + share * leftover
        second[axis], second[2 + axis] = cell[axis] + first[2 + axis], cell[2 + axis] - first[2 + axis]
        cells[firsts[k]], cells[k - 1] = first, second
    return with_rooms_added(tuple(nodes), np.setdiff1d(everyone, floor.placed).tolist())
