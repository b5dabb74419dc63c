"""Plain descent that needs no compiler, so that the cost falls while kernels and tables are made ready."""

import time
from collections.abc import Iterator
from threading import Event

import numpy as np

from roomswap.engine.supervisor import Supervisor
from roomswap.model.few_swaps import FewSwaps
from roomswap.model.model import Model

# The descent shares the interpreter with the compiler, so it rests for longer than it works.
_WORK_SECONDS, _REST_SECONDS = 0.01, 0.03
_MOST_OTHERS, _MOST_TRIES = 128, 20


def _turns(model: Model, swaps: FewSwaps) -> Iterator[float]:
    """Make the best of a sample of swaps for each room in turn, until none gains. Yields each turn's gain."""
    rng, n = np.random.default_rng(0), model.room_count
    room = idle = 0
    while idle < n:
        others = np.flatnonzero(swaps.holders != swaps.holders[room])
        others = rng.permutation(others)[:_MOST_OTHERS]
        gains = swaps.gains(np.full_like(others, room), others)
        rounding = model.slack[swaps.rows[room]] + model.slack[swaps.rows[others]]
        best_first = [k for k in np.argsort(-gains)[:_MOST_TRIES].tolist() if gains[k] > rounding[k]]
        chosen = next((k for k in best_first if swaps.may_exchange(room, others[k])), None)
        if chosen is not None:
            swaps.exchange(room, others[chosen])
        room, idle = (room + 1) % n, idle + 1 if chosen is None else 0
        yield 0 if chosen is None else gains[chosen]


def descend(model: Model, supervisor: Supervisor, kernels_ready: Event) -> None:
    """Improve the supervisor's early layout until the kernels are ready, it halts, or no swap gains."""

    def is_needed_after(seconds: float) -> bool:
        return not kernels_ready.wait(seconds) and not supervisor.halted.is_set()

    if not is_needed_after(_REST_SECONDS):
        return
    swaps, cost = FewSwaps(model, supervisor.start), float(model.cost(supervisor.start))
    began = time.perf_counter()
    for saved in _turns(model, swaps):
        if saved:
            cost -= saved
            supervisor.note_early_layout(cost, swaps.places.copy())
        if (worked := time.perf_counter() - began) > _WORK_SECONDS:
            if not is_needed_after(worked * _REST_SECONDS / _WORK_SECONDS):
                return
            began = time.perf_counter()
