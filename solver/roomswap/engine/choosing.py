"""Which search suits a problem."""

from collections.abc import Sequence

import numpy as np

from roomswap.engine.supervisor import Job, Supervisor
from roomswap.model.model import Model

# Below this size a tour has no room for the tour search's kicks.
_SMALLEST_TOUR = 8
# Windows beat the tabu search from this size on, if flows are this sparse or departments have several rooms.
_LARGE, _SPARSE = 150, 0.2
# Beyond this size, a whole gain table takes too long to build and to correct. Under a cap it is worth more,
# since it shows the few best swaps of all.
_LARGEST_TABLE, _LARGEST_CAPPED_TABLE = 1500, 2500


def _suits_windows(model: Model) -> bool:
    (A, B, _), n = model.terms, model.room_count
    if model.bounds.cap is not None:
        return n > _LARGEST_CAPPED_TABLE
    if not _LARGE <= n <= _LARGEST_TABLE:
        return n > _LARGEST_TABLE
    return bool(model.split or min(np.count_nonzero(A), np.count_nonzero(B)) <= _SPARSE * n * n)


def jobs_for(model: Model, supervisor: Supervisor, rngs: Sequence[np.random.Generator]) -> list[Job]:
    """Load the search that suits the problem. There is a source of random numbers for each worker."""
    with supervisor.loading():
        from roomswap.engine import population, tours, windows
    if model.is_free_tour and model.room_count >= _SMALLEST_TOUR:
        return tours.prepare(model, supervisor, rngs)
    prepare = windows.prepare if _suits_windows(model) else population.prepare
    return prepare(model, supervisor, rngs)
