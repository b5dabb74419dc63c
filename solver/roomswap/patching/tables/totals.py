"""Updating the totals, averages and extremes that were right before a patch. Wrong ones are left alone."""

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
# This many cells of a row or column of totals are sampled to find its formula.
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
    """The groups that a total may sum: all the data, the run just before the total, and the run just after.

    `before` and `after` list the lines of data and the other lines with numbers, before and after the patch.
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
    """Finds and updates a table's rows of totals, or with `are_columns` its columns of totals.

    A `line` is a row and a `crossing` is a column, or with `are_columns` the other way round.
    """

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
        """The formula and the group that give the line `total` in at least half of its sampled cells.

        A line that the reader did not take for a summary may fit by chance, so it must be the sum of
        several lines in every sampled cell.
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
        """Recomputes a total at each crossing that is new, or where the total was right before the patch."""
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
