"""Totals, averages and extremes that held before a patch hold after it. Those that did not are left alone."""

import math
import re
from collections.abc import Callable, Container, Iterable, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

from roomswap.basics.arithmetic import without_noise
from roomswap.basics.cells import Place
from roomswap.patching.patch import Patch
from roomswap.patching.tables.spelling import Spelling
from roomswap.tables.evidence import SUMMARIES

Formula = Callable[[list[float]], float]
# What a line sums up is told from this many of its cells.
_MOST_CELLS = 12


def _given(values: list[float]) -> list[float]:
    return [value for value in values if not math.isnan(value)]


def _sum(values: list[float]) -> float:
    return math.fsum(_given(values))


# The likeliest first. A mean may count the empty cells or not, and a matrix's diagonal or not.
_FORMULAS: list[Formula] = [
    _sum,
    lambda values: _sum(values) / max(1, len(values)),
    lambda values: _sum(values) / max(1, len(values) - 1),
    lambda values: _sum(values) / max(1, len(_given(values))),
    lambda values: max(_given(values), default=0),
    lambda values: min(_given(values), default=0),
    lambda values: min(filter(None, _given(values)), default=0),
]


class Group(NamedTuple):
    """The lines that a total may sum up, before the patch and after it."""

    before: list[int]
    after: list[int]


def runs_beside(total: int, data: Iterable[int], before: Sequence[int], after: Sequence[int]) -> list[Group]:
    """All the data, the run of it that ends at a total, and the run that follows it.

    `before` and `after` have the lines of data and the other lines with numbers, in their order.
    """
    is_data = set(data).__contains__

    def run(order: Sequence[int], step: int) -> list[int]:
        found, k = [], order.index(total) + step
        while 0 <= k < len(order) and is_data(order[k]):
            found.append(order[k])
            k += step
        return found

    everything = Group(list(filter(is_data, before)), list(filter(is_data, after)))
    return [everything, *(Group(run(before, step), run(after, step)) for step in (-1, 1))]


def _decimals(text: str, mark: str) -> int:
    return len(found[1]) if (found := re.search(rf"[{mark}](\d+)", text)) else 0


class Totals:
    """A table's rows of totals, or if `are_columns` its columns. A cell is at a line and a crossing."""

    def __init__(
        self, patch: Patch, spelling: Spelling, *, are_columns: bool = False, uncounted: Container[Place] = ()
    ) -> None:
        self._patch, self._spelling, self._are_columns, self._uncounted = (
            patch,
            spelling,
            are_columns,
            uncounted,
        )

    def _place(self, line: int, crossing: int) -> Place:
        return (crossing, line) if self._are_columns else (line, crossing)

    def _value(self, text_at: Callable[[int, int], str], line: int, crossing: int) -> float:
        place = self._place(line, crossing)
        return 0 if place in self._uncounted else self._spelling.value(text_at(*place))

    def _before(self, line: int, crossing: int) -> float:
        return self._value(self._patch.places.text, line, crossing)

    def _after(self, line: int, crossing: int) -> float:
        return self._value(self._patch.text, line, crossing)

    def _decimals(self, line: int, crossing: int) -> int:
        return _decimals(self._patch.places.text(*self._place(line, crossing)), self._spelling.mark)

    def _holds(self, total: int, formula: Formula, group: Group, crossing: int) -> bool:
        value = formula([self._before(line, crossing) for line in group.before])
        is_rounded = formula is not _sum or self._decimals(total, crossing)
        rounding = 0.5 * 10 ** -self._decimals(total, crossing) if is_rounded else 0
        return math.isclose(self._before(total, crossing), value, rel_tol=1e-9, abs_tol=rounding + 1e-9)

    def find(
        self, total: int, groups: Sequence[Group], crossings: Sequence[int]
    ) -> tuple[Formula, Group] | None:
        """How a line sums up others, if it does so in half of its cells.

        One that was left out for another reason may fit by chance. It must be the very sum of several.
        """
        places = self._patch.places
        role = (places.column_roles if self._are_columns else places.row_roles)[total]
        filled = [k for k in crossings if not math.isnan(self._before(total, k))]
        sample = sorted(filled, key=lambda k: -abs(self._before(total, k)))[:_MOST_CELLS]
        if role.reason in SUMMARIES:
            ways, least = product(_FORMULAS, [group for group in groups if group.before]), len(sample) / 2
        elif any(self._before(total, k) for k in sample):
            ways, least = product(_FORMULAS[:1], [group for group in groups if group.before[1:]]), len(sample)
        else:
            return None
        best, most = None, 0
        for formula, group in ways:
            if (count := sum(map(partial(self._holds, total, formula, group), sample))) > most:
                best, most = (formula, group), count
            if most == len(sample):
                break
        return best if most >= least else None

    def update(self, total: int, formula: Formula, group: Group, crossings: Sequence[int]) -> None:
        """Work a total out again at these crossings, where it held or they are new."""
        for crossing in crossings:
            if crossing >= 0 and not self._holds(total, formula, group, crossing):
                continue
            value = without_noise(formula([self._after(line, crossing) for line in group.after]))
            old = formula([self._before(line, crossing) for line in group.before]) if crossing >= 0 else None
            if old is not None and math.isclose(value, old, rel_tol=1e-12):
                continue
            if formula is not _sum:
                value = round(value, max(2, self._decimals(total, max(crossing, 0))))
            self._patch.set(*self._place(total, crossing), self._spelling.of_value(value))
