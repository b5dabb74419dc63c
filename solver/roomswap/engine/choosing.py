"""Which search suits a problem."""

from collections.abc import Sequence

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine.supervisor import Job, Supervisor
from roomswap.model.model import Model

# Below this size a tour has no room for the tour search's kicks.
_SMALLEST_TOUR = 8
# Annealing by windows beats tabu search from _LARGE rooms on, if at most the share _SPARSE of the flows is
# non-zero, or if departments have several rooms.
_LARGE, _SPARSE = 150, 0.2
# Beyond these sizes, a whole gain table takes too long to build and to correct. The second applies where few
# departments will move: the table is worth more there, since it shows the few best swaps of all.
_LARGEST_TABLE, _LARGEST_HELD_TABLE = 1500, 2500
# Placement costs and prices hold departments in place once they come to this share of the travel.
_HOLDING = 0.4


def _has_neighbourhoods(distance: Array) -> bool:
    """Whether a room and its nearest neighbour have similar distances to all rooms, as in any building."""
    n = len(distance)
    rooms = np.arange(0, n, 1 + n // 32)
    rows = distance[rooms].astype(float)
    nearest = np.where(np.arange(n) == rooms[:, None], np.inf, rows).argmin(1)
    return bool(np.abs(rows - distance[nearest]).mean() < np.abs(rows[:, None] - rows).mean() / 2)


def _is_held_in_place(model: Model) -> bool:
    """Whether rules or placement costs decide more than the flows do."""
    rules, placing, parts = model.rules, model.placing, model.part_count
    if rules.cap is not None or 2 * len(rules.pins) > parts:
        return True
    if placing is None:
        return False
    travel = model.cost(model.start) - placing[np.arange(parts), model.start].sum()
    return bool(placing.sum() / model.room_count - placing.min(1).sum() > _HOLDING * abs(travel))


def _suits_windows(model: Model) -> bool:
    (A, B, _), n = model.terms, model.room_count
    if not _LARGE <= n <= _LARGEST_HELD_TABLE:
        return n > _LARGEST_HELD_TABLE
    if _is_held_in_place(model):
        return False
    if n > _LARGEST_TABLE:
        return True
    if model.split:
        return _has_neighbourhoods(B)
    # Published instances often give the distances first.
    in_first, in_second = np.count_nonzero(A), np.count_nonzero(B)
    is_sparse = bool(min(in_first, in_second) <= _SPARSE * n * n)
    return is_sparse and _has_neighbourhoods(B if in_first <= in_second else A)


def jobs_for(model: Model, supervisor: Supervisor, rngs: Sequence[np.random.Generator]) -> list[Job]:
    """Load the search that suits the problem, and return its jobs. `rngs` has one generator per worker."""
    with supervisor.loading():
        from roomswap.engine import tours
        from roomswap.engine.annealing import rounds
        from roomswap.engine.tabu import population
    if model.is_free_tour and model.room_count >= _SMALLEST_TOUR:
        return tours.prepare(model, supervisor, rngs)
    prepare = rounds.prepare if _suits_windows(model) else population.prepare
    return prepare(model, supervisor, rngs)
