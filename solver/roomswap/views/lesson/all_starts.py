"""Where the descent ends from every start, or from a sample of starts."""

import math
from collections import Counter
from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.problem import Problem, model_of
from roomswap.stepper import Stepper

# All layouts of seven rooms.
_MOST_STARTS = 5040
_SAMPLE, _SMALLEST_SAMPLE = 200, 10
# A descent takes about n³ multiplications. A sample may take this many in all.
_EFFORT = 2e8


class Bar(NamedTuple):
    """A final cost, or a range of them, and the share of the starts that lead there."""

    label: str
    share: float
    is_present: bool


def _rounded(cost: float) -> float:
    """The cost to ten digits, so that costs which differ only by rounding are equal."""
    return cost if isinstance(cost, int) else float(f"{cost:.10g}")


class AllStarts:
    """Runs the descent from many starts. Each `advance` makes one swap, so the app stays responsive."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._model = problem, model_of(problem)
        rooms, parts = self._model.room_count, self._model.part_count
        self._tries_all = not self._model.split and math.perm(rooms, parts) <= _MOST_STARTS
        sample = min(_SAMPLE, int(_EFFORT / rooms**3))
        self._sample = sample if sample >= _SMALLEST_SAMPLE else 0
        self._ends, self._work = Counter[float](), self._descents()
        self.is_done = False

    def _starts(self) -> Iterator[Array]:
        model, random = self._model, np.random.default_rng(0)
        if not self._tries_all:
            return (model.layout_of(model.random_places(random)) for _ in range(self._sample))
        layouts = map(np.array, permutations(range(model.room_count), model.part_count))
        return (layout for layout in layouts if not model.rules.breaches(layout))

    def _descents(self) -> Iterator[bool]:
        for start in self._starts():
            stepper = Stepper(self.problem, start)
            while stepper.step():
                yield True
            self._ends[_rounded(stepper.cost)] += 1
            yield True

    def advance(self) -> None:
        self.is_done = not next(self._work, False)

    def sentence(self) -> str:
        words, count = "Where the method stops depends on where it starts.", self._ends.total()
        if not self.is_done:
            return f"{words} Trying other starts: {count:,} so far."
        if not count:
            return f"{words} This problem is too large to try many starts here."
        starts = f"all {count:,} starts" if self._tries_all else f"{count:,} random starts"
        if len(self._ends) == 1:
            return (
                f"Where the method stops can depend on where it starts, but here {starts} lead to one cost."
            )
        return f"{words} From {starts}, it ends at these costs."

    def bars(self, present: float, most: int) -> list[Bar]:
        """A histogram of the final costs, cheapest first. More than `most` are grouped in equal ranges."""
        if not (total := self._ends.total()):
            return []
        present = _rounded(present)
        costs = sorted({present, *self._ends})
        groups: dict[float, list[float]] = {}
        for cost in costs:
            share_of_range = (cost - costs[0]) / (costs[-1] - costs[0] or 1)
            key = cost if len(costs) <= most else min(int(most * share_of_range), most - 1)
            groups.setdefault(key, []).append(cost)
        return [
            Bar(
                " to ".join(dict.fromkeys(map(readable, (group[0], group[-1])))),
                sum(self._ends[cost] for cost in group) / total,
                present in group,
            )
            for group in groups.values()
        ]
