"""One proof: the best layout so far, and the bound that closes in on it."""

import math

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.engine import enumeration
from roomswap.engine.supervisor import Supervisor
from roomswap.model.model import Model


def _simple_bound(model: Model) -> float:
    """Every flow at the distance that suits it best. This needs no time, and no compiled code."""
    A, B, L = model.terms
    n = len(B)
    # Laid out in rows of n + 1, the diagonal is the first column. This leaves it out without a copy.
    distances = B.ravel()[:-1].reshape(n - 1, n + 1)[:, 1:] if n > 1 else B
    pulling = float(np.maximum(A, 0).sum()) * float(distances.min())
    pushing = float(np.minimum(A, 0).sum()) * float(distances.max())
    placing = 0 if L is None else float(L.min(1).sum())
    return pulling + pushing + placing


class Proof:
    def __init__(self, model: Model, layout: Array, cost: float) -> None:
        self.layout, self.cost = layout, cost
        self._model = model
        self._bound = _simple_bound(model)
        self._finished = False
        # Bounds are worked out in floats, so whole costs are trusted only to this margin.
        self._margin = float(model.reach.sum()) * 2.0**-46

    def lower_bound(self) -> float:
        """No layout costs less. It is the best layout's own cost once that is proved."""
        safe = self._bound - self._margin
        if self._finished or safe >= self.cost:
            return self.cost
        return math.ceil(safe) if self._model.is_whole else safe

    def try_every_layout(self) -> None:
        self.layout = enumeration.best(self._model)
        self.cost, self._finished = self._model.cost(self.layout), True

    def _cutoff(self) -> float:
        """A branch whose bound reaches this holds no better layout."""
        if self._model.is_whole:
            return self.cost - 0.5 + self._margin
        return self.cost - 1e-13 * abs(self.cost)

    def run(self, supervisor: Supervisor) -> None:
        """Branch and bound until the proof ends or the supervisor halts it."""
        model, limit = self._model, supervisor.limits[0]
        with supervisor.loading():
            from roomswap.engine import branching
        tree = branching.plant(model)
        with supervisor.loading():
            branching.explore(tree, 0.0, 0, limit)
        nodes_between_reports = 1 + 20_000_000 // model.room_count**3
        while not self._finished and limit[0]:
            outcome = branching.explore(tree, self._cutoff(), nodes_between_reports, limit)
            if outcome == branching.LEAF:
                layout = model.layout_of(tree.places).copy()
                if (cost := model.cost(layout)) < self.cost:
                    self.layout, self.cost = layout, cost
            self._bound = max(self._bound, branching.open_bound(tree))
            self._finished = outcome == branching.FINISHED
