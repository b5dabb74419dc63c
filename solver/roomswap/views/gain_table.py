"""The gain table as users read it: by department, even where departments have several parts."""

from functools import cached_property

import numpy as np

from roomswap.basics.arrays import Array, largest
from roomswap.problem import model_of
from roomswap.stepper import Stepper
from roomswap.views import sentences

Pair = tuple[int, int]


class GainTable:
    """The gain table for a stepper's present layout. It is out of date once the stepper changes.

    Where departments take several rooms, a cell stands for the best exchange of one room between two of
    them, and the empty rooms share the last row.
    """

    def __init__(self, stepper: Stepper) -> None:
        self.stepper, self._model = stepper, model_of(stepper.problem)
        model, self._pairs = self._model, dict[Pair, Pair]()
        self._row_of = model.owners if model.split else np.arange(model.room_count)
        self.size = int(self._row_of.max()) + 1

    @cached_property
    def labels(self) -> list[str]:
        problem, places = self.stepper.problem, self.stepper.places
        if self._model.split:
            return [*problem.departments, sentences.EMPTY][: self.size]
        return sentences.labels(problem, places)

    def cell_of(self, pair: Pair) -> Pair:
        """The cell that stands for two rows of the stepper."""
        first, second = sorted(self._row_of[list(pair)].tolist())
        return first, second

    @cached_property
    def _open_swaps(self) -> Array:
        return self._model.rules.open_swaps(self.stepper.places)

    def _best_between(self, i: int, j: int) -> Pair:
        if (best := self.stepper.best()) and self.cell_of(best[:2]) == (i, j):
            return best.first, best.second
        rows, columns = np.flatnonzero(self._row_of == i), np.flatnonzero(self._row_of == j)
        gains, is_open = (table[np.ix_(rows, columns)] for table in (self.stepper.gains, self._open_swaps))
        scores = np.where(is_open, gains, -np.inf) if is_open.any() else gains
        down, across = divmod(int(scores.argmax()), len(columns))
        first, second = sorted((int(rows[down]), int(columns[across])))
        return first, second

    def pair(self, i: int, j: int) -> Pair:
        """The stepper's two rows for a cell. A barred swap is chosen only if all the cell's swaps are."""
        if not self._model.split:
            return i, j
        if (i, j) not in self._pairs:
            self._pairs[i, j] = self._best_between(i, j)
        return self._pairs[i, j]

    def first_pair(self) -> Pair:
        """The best swap, or else the first that is allowed, or else that of the first cell."""
        if best := self.stepper.best():
            return best.first, best.second
        first = self.pair(0, min(1, self.size - 1))
        if not self._model.rules.objection_to_swap(self.stepper.places, *first) or not self._open_swaps.any():
            return first
        row, column = divmod(int(self._open_swaps.argmax()), len(self._open_swaps))
        return self.pair(*self.cell_of((row, column)))

    def _by_cell(self, gains: Array) -> Array:
        if not self._model.split:
            return gains
        order = np.argsort(self._row_of, kind="stable")
        starts = self._row_of[order].searchsorted(np.arange(self.size))
        return np.maximum.reduceat(np.maximum.reduceat(gains[order], starts)[:, order], starts, 1)

    @cached_property
    def largest(self) -> float:
        """The size of the largest gain or loss."""
        return largest(self._by_cell(self.stepper.gains))

    @cached_property
    def has_tie(self) -> bool:
        """Whether another swap saves as much as the best."""
        if (best := self.stepper.best()) is None:
            return False
        least = best.gain - float(self._model.slack[[best.first, best.second]].sum())
        return int((self.open_gains() >= least).sum()) > 1

    def open_gains(self) -> Array:
        """The upper triangle, with 0 for mere rounding and −inf for what cannot be swapped."""
        slack, gains = self._model.slack, self.stepper.gains.astype(float)
        if slack.any():
            gains[np.abs(gains) <= slack[:, None] + slack] = 0
        gains[~self._open_swaps] = -np.inf
        gains = self._by_cell(gains)
        gains[np.tri(self.size, dtype=bool)] = -np.inf
        return gains
