"""Taking the needless moves out of a layout: those that a symmetry or a swap of gain 0 makes good."""

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.model.few_swaps import FewSwaps
from roomswap.model.model import Model
from roomswap.model.symmetries import Symmetries


def _send_home(model: Model, swaps: FewSwaps, room: int, homes: Array) -> bool:
    """Exchange a room for one of its holder's rooms of today, if that loses nothing."""
    homes = homes[swaps.holders[homes] != swaps.holders[room]]
    is_free = swaps.gains(room, homes) >= -(model.slack[swaps.rows[room]] + model.slack[swaps.rows[homes]])
    for home in homes[is_free].tolist():
        if swaps.may_exchange(room, home):
            swaps.exchange(room, home)
            return True
    return False


def _after_free_swaps(model: Model, layout: Array) -> Array:
    swaps, homes = FewSwaps(model, layout), [np.array(rooms) for rooms in model.parts.held(model.today)]
    has_changed = True
    while has_changed:
        has_changed = False
        for row in np.argsort(model.parts.owners, kind="stable").tolist():
            room, department = swaps.places[row], model.owners[row]
            if model.bounds.holders_today[room] != department:
                has_changed |= _send_home(model, swaps, room, homes[department])
    # Floats cannot tell a gain of 0 from a small loss among huge whole numbers.
    is_sound = np.array_equal(swaps.layout, layout) or model.is_as_good(swaps.layout, layout)
    return swaps.layout if is_sound else layout


def without_needless_moves(model: Model, layout: Array) -> Array:
    """A layout that is as good, and from which no symmetry and no swap of gain 0 leads to fewer moves."""
    moves = model.bounds.moves
    if not moves(layout):
        return model.bounds.in_order(layout)
    symmetries, everyone = Symmetries(model), np.arange(len(layout))
    layout = _after_free_swaps(model, layout)
    # Those without flow can go home after any mirroring, so at first they have no say in it.
    A = model.terms.A
    with_flow = np.flatnonzero(A.any(0) | A.any(1))
    if len(with_flow) < len(layout):
        layout = min(layout, _after_free_swaps(model, symmetries.best_image(layout, with_flow)), key=moves)
    while moves(image := symmetries.best_image(layout, everyone)) < moves(layout):
        layout = _after_free_swaps(model, image)
    return model.bounds.in_order(layout)
