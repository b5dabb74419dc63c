"""The paper's descent, one swap at a time."""

from collections.abc import Callable
from threading import Event
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from roomswap.basics.arrays import Array, frozen, scalar
from roomswap.errors import InputError
from roomswap.method import Correction, Tables
from roomswap.model.model import Model
from roomswap.problem import Problem, model_of, tables_at

# With fractions, the tables are recomputed after this many swaps, so that rounding cannot pile up.
_SWAPS_BETWEEN_PRODUCTS = 1000


class Swap(NamedTuple):
    """Two departments that exchange rooms.

    Attributes:
        first: The lower of the two indices.
        second: The higher. An index past the end of the layout stands for an empty room.
        gain: The cost that the swap saves. It is negative for a swap that loses.
        cost: The layout's cost after the swap.
    """

    first: int
    second: int
    gain: float
    cost: float


def _largest_gain(gains: Array) -> tuple[int, int]:
    return divmod(int(gains.argmax()), len(gains))


def _first_of_the_largest(gains: Array, slack: Array) -> tuple[int, int, float]:
    """For fractions: the first pair whose gain is the largest within rounding, and that gain."""
    first, second = _largest_gain(gains)
    if gains[first, second] <= 4 * slack.max():
        # So small a gain may be mere rounding for its own pair, while a smaller one is real for another.
        gains = np.where(gains > slack[:, None] + slack, gains, 0)
        first, second = _largest_gain(gains)
    top = gains[first, second]
    least_that_ties = max(top - slack[first] - slack[second], top / 2)
    first, second = _largest_gain(gains >= least_that_ties)
    return first, second, scalar(gains[first, second])


class Stepper:
    """A layout with its live gain table.

    The tables have a row for each item of the layout, and then one for each empty room. On a Site they have
    one for each department, and there is no T, U or F.

    Args:
        problem: The problem to step through. It is kept as an attribute.
        start: The layout to begin from, mended if it breaks the rules. By default the problem's start.

    Raises:
        InputError: If `start` does not give each department a room of its own.

    >>> stepper = Stepper(Problem([[0, 3], [0, 0]], [[0, 7], [5, 0]]))
    >>> stepper.step()
    Swap(first=0, second=1, gain=6, cost=15)
    """

    _best_is_known = False

    def __init__(self, problem: Problem, start: ArrayLike | None = None) -> None:
        self.problem = problem
        self._tables = tables_at(problem, self._model.places_of(self._model.beginning(start)))
        self._done: list[Swap] = []
        self._undone: list[Swap] = []
        self._age = 0
        self._changed()

    @property
    def _model(self) -> Model:
        return model_of(self.problem)

    @property
    def cost(self) -> float:
        """The cost of the present layout."""
        return self._cost

    @property
    def places(self) -> Array:
        """The room of each row of the tables: the departments' rooms, then the empty rooms."""
        return self._tables.places.copy()

    @property
    def assignment(self) -> Array:
        """The present layout: the room of each department."""
        return self._model.layout_of(self.places)

    @property
    def history(self) -> list[Swap]:
        """The swaps that led to the present layout, without those undone."""
        return list(self._done)

    @property
    def gains(self) -> Array:
        """[i, j] is the cost saved by swapping i and j. A read-only view: copy it to keep it."""
        return frozen(self._tables.gains)

    @property
    def P(self) -> Array:
        """The paper's P: the trips between two departments, both ways."""
        return frozen(self._tables.A + self._tables.A.T)

    @property
    def S(self) -> Array:
        """The paper's S: the distances between the departments where they now stand."""
        return frozen(self._tables.S)

    @property
    def T(self) -> Array:
        """The paper's T. For symmetric distances and no costs of placing, it is the product P S."""
        return frozen(self._tables.T)

    @property
    def U(self) -> Array:
        """The paper's U. For symmetric distances it is P times S, cell by cell."""
        twice = self._tables.U2
        stays_whole = self._model.is_whole and not (twice & 1).any()
        return frozen(twice // 2 if stays_whole else twice / 2)

    @property
    def F(self) -> Array:
        """The paper's F = T + U. The gain of i and j is F[i,i] + F[j,j] − F[i,j] − F[j,i]."""
        return frozen(self.T + self.U)

    @property
    def correction(self) -> Correction:
        """Pairs (a, b) whose outer products the last swap took from T, before exchanging two columns."""
        return self._tables.correction

    def gain(self, first: int, second: int) -> float:
        """Returns the cost saved by swapping `first` and `second`, with mere rounding shown as 0."""
        gain, slack = scalar(self._tables.gains[first, second]), self._model.slack
        return gain if abs(gain) > slack[first] + slack[second] else 0

    def objection(self, first: int, second: int) -> str | None:
        """Returns why the rules bar swapping `first` and `second`, or None if that may be done."""
        found = self._model.rules.objection_to_swap(self._tables.places, first, second)
        return found.text if found else None

    def best(self) -> Swap | None:
        """Returns the swap that step() would make, or None at a local optimum.

        Ties within rounding go to the first pair in row order.
        """
        if not self._best_is_known:
            self._best_swap, self._best_is_known = self._find_best(), True
        return self._best_swap

    def equivalent(self, most: int | None = None) -> list[Swap]:
        """Returns the allowed swaps that leave the cost as it is: all, or the first `most` in row order."""
        slack = self._model.slack
        is_level = np.triu(np.abs(self._tables.gains) <= slack[:, None] + slack, 1)
        pairs = np.argwhere(is_level & self._model.rules.open_swaps(self._tables.places))[:most]
        return [Swap(first, second, 0, self._cost) for first, second in pairs.tolist()]

    def step(self) -> Swap | None:
        """Make the best swap. Returns it, or None at a local optimum."""
        best = self.best()
        return None if best is None else self.swap(best.first, best.second)

    def swap(self, first: int, second: int) -> Swap:
        """Make any swap that the rules allow, even a losing one.

        Args:
            first: The index of a department, or of an empty room's row.
            second: Another such index. The order of the two does not matter.

        Returns:
            The swap, with its gain and the new cost.

        Raises:
            InputError: If the indices are not two different rows, or the rules bar the swap.
        """
        n = self._model.room_count
        are_rows = all(isinstance(k, int | np.integer) and 0 <= k < n for k in (first, second))
        if not are_rows or first == second:
            raise InputError(
                f"a swap takes two different indices from 0 to {n - 1}, not {first} and {second}."
            )
        first, second = sorted((int(first), int(second)))
        if objection := self.objection(first, second):
            raise InputError(f"This swap is not allowed: {objection}.")
        gain = self.gain(first, second)
        self._exchange(first, second)
        self._undone.clear()
        self._done.append(Swap(first, second, gain, self._cost))
        return self._done[-1]

    def undo(self) -> Swap | None:
        """Take back the last swap. Returns it, or None if there is none."""
        return self._replay(self._done, self._undone)

    def redo(self) -> Swap | None:
        """Make the last undone swap again. Returns it, or None if there is none."""
        return self._replay(self._undone, self._done)

    def run(self, progress: Callable[[Swap], object] | None = None, stop: Event | None = None) -> list[Swap]:
        """Step to a local optimum.

        Args:
            progress: Called with each swap once it is made.
            stop: Any thread may set this event to end the run early.

        Returns:
            The swaps made by this call.
        """
        before = len(self._done)
        while not (stop and stop.is_set()) and (swap := self.step()):
            if progress:
                progress(swap)
        return self._done[before:]

    def _replay(self, source: list[Swap], target: list[Swap]) -> Swap | None:
        if not source:
            return None
        swap = source.pop()
        self._exchange(swap.first, swap.second)
        target.append(swap)
        return swap

    def _exchange(self, first: int, second: int) -> None:
        gain = scalar(self._tables.gains[first, second])
        self._tables.swap(first, second)
        self._age += 1
        if self._model.is_whole:
            self._changed(self._cost - gain)
            return
        if self._age % _SWAPS_BETWEEN_PRODUCTS == 0:
            self._tables.multiply()
        self._changed()

    def _changed(self, cost: float | None = None) -> None:
        tables = self._tables
        self._cost: float = self._model.cost_at(tables.places, tables.S) if cost is None else cost
        self._best_is_known = False

    def _find_best(self) -> Swap | None:
        model, gains = self._model, self._tables.gains
        if model.rules.restricts:
            gains = np.where(model.rules.open_swaps(self._tables.places), gains, 0)
        if model.is_whole:
            first, second = _largest_gain(gains)
            gain = scalar(gains[first, second])
        else:
            first, second, gain = _first_of_the_largest(gains, model.slack)
        return Swap(first, second, gain, self._cost - gain) if gain > 0 else None


def tables_of(stepper: Stepper) -> Tables:
    """The stepper's own tables, for views that show a few cells and must not copy the rest."""
    return stepper._tables


def resume(stepper: Stepper, problem: Problem, places: Array) -> None:
    """Take a stepper to an edited problem or another layout, with no history. Tables that still hold stay."""
    stepper._tables = tables_at(problem, places, stepper._tables)
    stepper.problem = problem
    stepper._done.clear()
    stepper._undone.clear()
    stepper._changed()


def stepper_at(problem: Problem, places: Array) -> Stepper:
    """A stepper whose `places` are exactly these, including the order of the empty rooms."""
    stepper = Stepper(problem, model_of(problem).layout_of(places))
    resume(stepper, problem, places)
    return stepper
