"""Taking the needless moves out of a layout: those that a symmetry or a swap of gain 0 can undo."""

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.deadline import NEVER, Deadline
from roomswap.model.few_swaps import FewSwaps
from roomswap.model.model import Model
from roomswap.model.symmetries import Symmetries

# A limit on the flows looked at while trying swaps. Only thousands of rooms with many flows reach it.
_MOST_WORK = 2_000_000


def _are_free(model: Model, swaps: FewSwaps, rooms: Array, others: Array) -> Array:
    rounding = model.slack[swaps.rows[rooms]] + model.slack[swaps.rows[others]]
    gains = swaps.gains(rooms, others)
    # With departments of several rooms, a swap that gains is refused too: it might undo a joining up.
    return np.asarray(np.abs(gains) <= rounding if model.split else gains >= -rounding)


def _ways_home(model: Model, swaps: FewSwaps) -> tuple[Array, Array]:
    """The swaps that would send a part back to one of today's rooms: the rooms now, and those homes."""
    today = model.rules.holders_today
    changed = np.flatnonzero(swaps.holders != today)
    taken = changed[swaps.holders[changed] != model.parts.nobody]
    rooms, homes = np.divmod(np.flatnonzero(swaps.holders[taken, None] == today[changed]), len(changed))
    return taken[rooms], changed[homes]


def _send_home(model: Model, swaps: FewSwaps, rooms: Array, homes: Array, deadline: Deadline) -> bool:
    """Make each exchange of `rooms[k]` and `homes[k]` that loses nothing. Returns whether any was made."""
    today, has_changed = model.rules.holders_today, False
    is_free = _are_free(model, swaps, rooms, homes)
    for row, home in zip(swaps.rows[rooms[is_free]].tolist(), homes[is_free].tolist(), strict=True):
        if deadline.has_passed():
            break
        # Each exchange may have changed who is where, and what the next one gains.
        room = swaps.places[row]
        department = model.owners[row]
        is_away, is_home_taken = today[room] != department, swaps.holders[home] != department
        is_open = is_away and is_home_taken and swaps.may_exchange(room, home)
        if is_open and _are_free(model, swaps, np.array([room]), np.array([home])).all():
            swaps.exchange(room, home)
            has_changed = True
    return has_changed


def _after_free_swaps(model: Model, layout: Array, deadline: Deadline) -> Array:
    if deadline.has_passed():
        return layout
    swaps = FewSwaps(model, layout)
    work_left = _MOST_WORK
    while work_left > 0 and not deadline.has_passed():
        rooms, homes = _ways_home(model, swaps)
        work = len(rooms) * swaps.work
        some = slice(None, None, 1 + work // _MOST_WORK)
        work_left = work_left - work if _send_home(model, swaps, rooms[some], homes[some], deadline) else 0
    # Floats cannot tell a gain of 0 from a small loss among huge whole numbers.
    is_sound = np.array_equal(swaps.layout, layout) or model.is_as_good(swaps.layout, layout)
    return swaps.layout if is_sound else layout


def without_needless_moves(model: Model, layout: Array, deadline: Deadline = NEVER) -> Array:
    """A layout that is as good, and from which no symmetry and no swap of gain 0 leads to fewer moves."""
    moves = model.rules.moves
    if not moves(layout):
        return model.rules.in_order(layout)
    layout = _after_free_swaps(model, layout, deadline)
    if deadline.has_passed():
        return model.rules.in_order(layout)
    symmetries, everyone = Symmetries(model, deadline), np.arange(len(layout))
    # Parts without flow can go home after any mirroring, so the first choice of an image ignores them.
    with_flow = np.flatnonzero(model.terms.A.any(0) | model.terms.A.any(1))
    if len(with_flow) < len(layout):
        layout = min(
            layout, _after_free_swaps(model, symmetries.best_image(layout, with_flow), deadline), key=moves
        )
    while moves(image := symmetries.best_image(layout, everyone)) < moves(layout):
        layout = _after_free_swaps(model, image, deadline)
    return model.rules.in_order(layout)
