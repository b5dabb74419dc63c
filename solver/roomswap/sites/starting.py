"""Where the methods begin on a site: at a layout that has a slicing tree and keeps every shape."""

import numpy as np
from numpy.typing import ArrayLike

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.basics.names import listed
from roomswap.sites import finding_cuts, layouts, packing, rows
from roomswap.sites.floor import TYPING, Floor
from roomswap.sites.swaps import Swaps

_MOST_MENDING_SWAPS = 6
# Among more departments, a table of all swaps is too slow to mend with.
_MOST_MENDED = 80


def checked(floor: Floor, layout: ArrayLike) -> Array:
    """The layout as an array, if it is one of this floor. For a row, a plain permutation will do too."""
    array, count = np.asarray(layout), len(floor.names)
    if (
        floor.is_row
        and array.dtype.kind == "i"
        and array.ndim == 1
        and sorted(array.tolist()) == list(range(count))
    ):
        return layouts.in_a_row(array)
    layouts.opened(array, count)
    return array


def _swaps(floor: Floor, trips: Array, layout: Array) -> Swaps:
    return Swaps(floor, trips, layouts.opened(layout, len(floor.names)))


def _afresh(floor: Floor) -> Array:
    return rows.layout_of(floor, floor.placed) if floor.is_row else layouts.with_cuts(packing.packed(floor))


def at_random(floor: Floor, rng: "np.random.Generator") -> Array:
    if floor.is_row:
        return rows.layout_of(floor, rng.permutation(floor.placed))
    return layouts.with_cuts(packing.packed(floor, rng))


def cut_along(floor: Floor, blocks: Array) -> Array | None:
    """The layout whose cuts run between these blocks, if straight cuts can part them."""
    if floor.is_row:
        middles = (blocks[0] + blocks[2] / 2)[floor.placed]
        return rows.layout_of(floor, floor.placed[np.argsort(middles, kind="stable")])
    tree = finding_cuts.tree_of(floor, blocks)
    return None if tree is None else layouts.with_cuts(finding_cuts.fitted(floor, tree, blocks))


def _mended_by_swaps(floor: Floor, trips: Array, layout: Array) -> Array | None:
    """The layout after a few greedy swaps that mend its broken shapes, or None if they cannot.

    Each swap is the one that leaves the fewest shapes broken, and among those saves most.
    """
    for _ in range(_MOST_MENDING_SWAPS + 1):
        swaps = _swaps(floor, trips, layout)
        if not (count := floor.are_misshapen(swaps.blocks).sum()):
            return layout
        if not 2 <= len(floor.placed) <= _MOST_MENDED:
            return None
        firsts, seconds = (floor.placed[each] for each in np.triu_indices(len(floor.placed), 1))
        gains, broken = (table[firsts, seconds] for table in swaps.outcomes[:2])
        best = np.lexsort((-gains, broken))[0]
        if broken[best] >= count:
            return None
        layout = layout.copy()
        layout[[firsts[best], seconds[best]]] = layout[[seconds[best], firsts[best]]]
    return None


def begun(floor: Floor, trips: Array, start: Array | None, today: Array | None) -> tuple[Array, str]:
    """The layout to begin from, and what the user must be told if it is not the one that was given."""
    if (given := today if start is None else start) is None:
        return _afresh(floor), ""
    before, whose = _swaps(floor, trips, given), "today's rectangles" if start is None else "the rectangles"
    layout = given if before.layout.cuts else cut_along(floor, before.blocks)
    if layout is None and start is not None and not floor.breaches(before.blocks):
        return start, ""
    if layout is None:
        return _afresh(floor), f"Straight cuts cannot part {whose}, so the steps begin from another layout."
    after = _swaps(floor, trips, layout)
    if breaches := floor.breaches(after.blocks):
        mended = _mended_by_swaps(floor, trips, layout)
        remedy = "The floor is cut afresh" if mended is None else "Swaps have mended that"
        news = f"{whose[0].upper()}{whose[1:]} cannot keep every shape: {listed(breaches, 2)}. {remedy}."
        return _afresh(floor) if mended is None else mended, news
    if np.abs(after.blocks - before.blocks).max() <= TYPING * max(floor.width, floor.depth):
        return layout, ""
    change = "closed up from x = 0" if floor.is_row else "cut again to the departments' own sizes"
    news = f"The steps begin from {whose}, {change}. That costs {readable(after.cost)}."
    faults = floor.breaches(before.blocks, TYPING)
    return layout, f"As given, {listed(faults, 2)}. {news}" if faults else news
