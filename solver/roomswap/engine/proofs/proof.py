"""One proof: the best layout so far, and the bound that closes in on it."""

import math
from collections.abc import Callable, Iterator
from itertools import cycle

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine import enumeration
from roomswap.engine.proofs.choosing import trees_for
from roomswap.engine.proofs.first_bounds import projected_bound, simple_bound
from roomswap.engine.proofs.frontier import Explorer, Frame, Frontier, Stack, new_stack
from roomswap.engine.supervisor import Supervisor
from roomswap.engine.workers import WorkerPool
from roomswap.model.model import Model
from roomswap.model.ways import ways

# Up to this size the eigenvalues take no time to speak of, so even a proof with no time has their bound.
_QUICK_EIGENVALUES = 500
# For larger problems, the eigenvalues take about this many seconds times n³.
_EIGENVALUE_SECONDS = 1.5e-10
# Beyond this size, more workers would only need more memory.
_LARGEST_SHARED = 500
# With fractional costs, a layout that is better by less than this share of the cost may be missed.
_NEGLIGIBLE = 1e-10
_Diver = tuple[Explorer, Stack]
# What is left of a frontier's frames, and the best layout that was found among them.
_Dive = tuple[Frontier, list[Frame], Array | None]


def _grain(model: Model) -> int:
    """A whole number that divides every cost, or 0 if costs may be fractions."""
    A, B, L = model.terms
    if not model.is_whole or A.dtype == object:
        return int(model.is_whole)
    A, B = ways(A, B)[-1]
    travel = int(np.gcd.reduce(A, None)) * int(np.gcd.reduce(B, None))
    return math.gcd(travel, 0 if L is None else int(np.gcd.reduce(L, None))) or 1


def _least_term(model: Model) -> float:
    """A lower bound on the magnitude of any non-zero term of the cost."""
    A, B, L = (
        math.inf if table is None else float(np.abs(table).min(where=table != 0, initial=math.inf))
        for table in model.terms
    )
    return min(A * B, L)


class Proof:
    def __init__(self, model: Model, layout: Array, cost: float) -> None:
        self.layout, self.cost = layout, cost
        self._model, self._bound, self._finished = model, simple_bound(model), False
        self._grain = _grain(model) if model.room_count <= _LARGEST_SHARED else int(model.is_whole)
        # Bounds are worked out in floats, so they are trusted only to this margin.
        self._margin = float(model.reach.sum()) * 2.0**-46
        self._least_term = 0.0 if model.is_whole else _least_term(model)

    def bound_at_once(self) -> None:
        if 1 < self._model.room_count <= _QUICK_EIGENVALUES:
            self._raise_bound(projected_bound(self._model))

    def lower_bound(self) -> float:
        """A cost that no layout is below. It is the best layout's own cost once that is proved optimal."""
        safe = self._bound - self._margin
        if self._finished or safe >= self.cost:
            return self.cost
        return -(-math.ceil(safe) // self._grain) * self._grain if self._grain else safe

    def _raise_bound(self, bound: float) -> None:
        self._bound = max(self._bound, bound)

    def try_every_layout(self) -> None:
        self.layout = enumeration.best(self._model)
        self.cost, self._finished = self._model.cost(self.layout), True

    def _cutoff(self, cost: float) -> float:
        """The bound at which a branch is pruned, since it can hold no layout cheaper than `cost`."""
        if self._grain:
            return cost - 0.999 * self._grain + self._margin
        # The rounding margin is ignored, unless a huge number makes it large enough to hide a better layout.
        if self._margin > max(_NEGLIGIBLE * abs(cost), self._least_term / 1000):
            return cost + self._margin
        return cost - 1e-13 * abs(cost)

    def _dive(self, frontier: Frontier, diver: _Diver, limit: Array) -> Callable[[], _Dive | None]:
        """A task that explores some frames. Its inputs are fixed now, so timing cannot change its result."""
        (explore, stack), frames, work, to_beat = diver, frontier.lend(), frontier.work, self.cost

        def dive() -> _Dive:
            stack.load(frames)
            best, cost, work_left = None, to_beat, work
            while (layout := explore(stack, self._cutoff(cost), work_left, limit)) is not None:
                layout, work_left = self._model.rules.in_order(layout), work_left // 2
                if (found := self._model.cost(layout)) < cost:
                    best, cost = layout, found
            return frontier, stack.frames(), best

        return dive if frames else lambda: None

    def _dives(self, supervisor: Supervisor, pool: WorkerPool) -> Iterator[Callable[[], _Dive | None]]:
        """Yield dives from each tree in turn, until one tree completes the proof or the supervisor halts."""
        limit, turns = supervisor.limits[0], []
        for tree in trees_for(self._model, supervisor):
            divers = [(tree.explorer(), new_stack(tree.root)) for _ in range(pool.most_tasks)]
            explore, stack = divers[0]
            with supervisor.loading():
                explore(stack, 0.0, 0, limit)
            turns.append((Frontier(tree.root, len(stack.bounds)), cycle(divers)))
        for frontier, idle in cycle(turns):
            if not limit[0] or self.lower_bound() >= self.cost:
                return
            yield self._dive(frontier, next(idle), limit)

    def run(self, supervisor: Supervisor, workers: int) -> None:
        """Branch and bound until the proof ends or the supervisor halts it."""
        n = self._model.room_count
        # Computing the eigenvalues cannot be interrupted, so it is begun only if it can end in time.
        if n > _QUICK_EIGENVALUES and _EIGENVALUE_SECONDS * n**3 < supervisor.seconds_left:
            self._raise_bound(projected_bound(self._model))
        if supervisor.halted.is_set() or self.lower_bound() >= self.cost:
            return
        with WorkerPool(workers if n <= _LARGEST_SHARED else 1) as pool:
            for frontier, frames, layout in filter(None, pool.results(self._dives(supervisor, pool))):
                if layout is not None and (cost := self._model.cost(layout)) < self.cost:
                    self.layout, self.cost = layout, cost
                frontier.take_back(frames, self._cutoff(self.cost))
                self._raise_bound(frontier.bound())
