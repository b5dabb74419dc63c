"""Rows and columns of a matrix that sum up others. The arithmetic shows them, whatever they are called."""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array, is_empty
from roomswap.basics.input_kinds import DISTANCE
from roomswap.basics.names import quoted
from roomswap.basics.notes import Fix
from roomswap.tables import evidence, vocabulary
from roomswap.tables.evidence import TOTALS, Strength, Summary
from roomswap.tables.matrix.axes import Axis
from roomswap.tables.reading import Grounds, Reading

# With more names than this on one edge only, just the last few are tried.
_MOST_SUSPECTS = 30
# Only this many of a line's largest cells are compared, which is evidence enough.
_MOST_CELLS = 40
_FIRST, _LAST = 0, -1


def _bases(axis: Axis, k: int, paired: list[int]) -> list[tuple[int, ...]]:
    """The sets of lines that line `k` could sum up."""
    others, is_paired = [i for i in axis.kept if i != k], set(paired)
    last_left_out = max(set(range(k)) - set(others), default=-1)
    next_unpaired = min((i for i in others if i > k and i not in is_paired), default=len(axis.names))
    tests: list[Callable[[int], bool]] = [
        lambda i: True,
        lambda i: i in is_paired,
        lambda i: i < k,
        lambda i: last_left_out < i < k,
        lambda i: k < i < next_unpaired,
    ]
    return [base for base in dict.fromkeys(tuple(filter(test, others)) for test in tests) if base]


def _adds_up(values: Array, pair: tuple[int, int], group: list[tuple[int, int]]) -> bool:
    rows, columns = [i for i, _ in group], [j for _, j in group]
    row_fits = np.allclose(values[pair[0]], values[rows].sum(0), 1e-9)
    return row_fits and np.allclose(values[:, pair[1]], values[:, columns].sum(1), 1e-9)


class Totals:
    def __init__(self, reading: Reading, down: Axis, across: Axis) -> None:
        self._reading, self._down, self._across = reading, down, across
        self._versions = [down.values]
        # Totals may or may not count a mark such as 9999 on the diagonal of distances.
        diagonal = down.pairs(across) if reading.kind is DISTANCE else []
        if 2 * sum(down.values[place] > 0 for place in diagonal) > len(diagonal):
            self._versions.append(cleared := down.values.copy())
            cleared[tuple(np.array(diagonal).T)] = 0

    def _summary(self, axis: Axis, k: int, positions: list[int], paired: list[int]) -> Summary | None:
        """How line `k` sums up other lines, judged by its cells at `positions`. None if it does not."""
        sizes = np.abs(np.nan_to_num(axis.values[k, positions]))
        positions = [positions[i] for i in np.argsort(-sizes)[:_MOST_CELLS]]
        versions = self._versions if axis is self._down else [values.T for values in self._versions]
        found = (
            evidence.summary_of(values[k, positions], values[np.ix_(base, positions)])
            for base, values in product(_bases(axis, k, paired), versions)
        )
        return max(filter(None, found), key=lambda summary: summary.strength, default=None)

    def _leave_out_subtotals(self, step: int) -> None:
        """Leave out each name on both edges that adds up the group before it or, if `step` is -1, after it.

        flow:   ,A,B,East,C
                A,0,2,2,3
                B,1,0,1,4
                East,1,2,3,7
                C,6,7,13,0
        """
        down, across = self._down, self._across
        known = np.where(is_empty(down.values), 0, down.values)
        known[sorted(set(range(len(down.names))) - set(down.kept))] = 0
        known[:, sorted(set(range(len(across.names))) - set(across.kept))] = 0
        row_sums, group, total = known.sum(1).tolist(), list[tuple[int, int]](), 0.0
        for i, j in down.pairs(across)[::step]:
            # A subtotal's diagonal cell holds the traffic inside its group, where a department has 0.
            is_likely = len(group) > 1 and known[i, j] and evidence.is_close(row_sums[i], total)
            if is_likely and _adds_up(known, (i, j), group):
                down.drop(i, TOTALS, Grounds.SHOWN)
                across.drop(j, TOTALS, Grounds.SHOWN)
                group, total = [], 0.0
            else:
                group.append((i, j))
                total += row_sums[i]

    def _leave_out_outer_pair(self, end: int) -> bool:
        """Leave out the first or last name on both edges if it holds totals or averages. True if it does.

        flow:   ,A,B,C,Snitt
                A,0,24,3,9
                B,13,0,5,6
                C,6,15,0,7
                Snitt,6.33,13,2.67,7.33
        """
        reading, down, across = self._reading, self._down, self._across
        if len(pairs := down.pairs(across)) < 3:
            return False
        i, j = pairs.pop(end)
        if i in down.chosen or j in across.chosen:
            return False
        rows, columns = [row for row, _ in pairs], [column for _, column in pairs]
        found = list(
            filter(None, [self._summary(down, i, columns, rows), self._summary(across, j, rows, columns)])
        )
        both_fit, sure = len(found) == 2, sum(summary.sure for summary in found)
        corner, diagonal = down.values[i, j], down.values[rows, columns]
        is_grand_total = corner and evidence.is_close(corner, np.nansum(down.values[np.ix_(rows, columns)]))
        stands_out = np.nan_to_num(corner) and not np.nan_to_num(diagonal).any()
        odds = max((summary.odds for summary in found), default=1)
        is_varied = evidence.grounds_at(odds) is Grounds.SHOWN
        could_be_chance = not (is_varied or stands_out) or (
            len(rows) < 5 and corner == 0 and not diagonal.any()
        )
        if (both_fit and is_grand_total) or (sure == 2 and not could_be_chance):
            is_stale = any(summary.strength is Strength.NEAR for summary in found)
            odds = math.inf if stands_out else found[0].odds * found[1].odds
            grounds = Grounds.NONE if is_stale else evidence.grounds_at(odds)
            down.drop(i, found[0].name, grounds)
            across.drop(j, found[1].name, grounds)
            return True
        has_odd_corner = stands_out and (both_fit or (end == _LAST and reading.header))
        if has_odd_corner or (is_varied and (both_fit or sure)):
            name = down.names[i]
            fixes = [Fix.of("leave it out", "skip", name)] if reading.has_names else []
            reading.warn(
                f"{quoted(name)} is read as a {reading.noun}, but looks like totals or averages.", *fixes
            )
        return False

    def _leave_out_unpaired(self, axis: Axis, other: Axis) -> None:
        """Leave out lines on only one edge that hold totals, averages, or the largest or smallest values.

        flow:   ,A,B,C,Summa
                A,0,24,3,27
                B,13,0,4,17
                C,6,7,0,13
        """
        suspects, paired = axis.unpaired(other), axis.paired(other)
        positions = other.paired(axis) if len(paired) > 1 else other.kept
        for k in suspects if len(suspects) <= _MOST_SUSPECTS else suspects[-3:]:
            # Less evidence will do for a line whose name mentions a total, or that has no name.
            is_expected = not axis.names[k] or vocabulary.mentions_total(axis.names[k])
            found = self._summary(axis, k, positions, paired)
            if found and found.strength >= (Strength.FITS if is_expected else Strength.SURE):
                is_called_so = is_expected or vocabulary.fit(axis.names[k], "summary")
                grounds = Grounds.SHOWN if is_called_so else evidence.grounds_at(found.odds)
                # A source or a sink is likelier than a line of extreme values, so in doubt the line stays.
                if grounds is Grounds.SHOWN or not found.is_extreme:
                    axis.drop(k, found.name, grounds)
            elif is_expected and axis.names[k] and paired:
                axis.drop(k, TOTALS, Grounds.NONE)

    def _check_stated(self, axis: Axis, other: Axis, k: int) -> None:
        stated, sums = axis.values[k, other.kept], np.nansum(axis.values[np.ix_(axis.kept, other.kept)], 0)
        wrong = np.flatnonzero(~is_empty(stated) & ~np.isclose(stated, sums, 1e-9, 1e-9))
        if not len(wrong) or ((found := self._summary(axis, k, other.kept, axis.kept)) and found.sure):
            return
        j = wrong[0]
        self._reading.warn(
            f"the total of {other.word} {other.names[other.kept[j]]} is {readable(float(stated[j]), 8)}, "
            f"but its cells add up to {readable(float(sums[j]), 8)}."
        )

    def leave_out(self) -> None:
        """Leave out all lines that sum up others.

        Lines that are called totals go first, and at the end are checked against the lines that remain.
        """
        both_ways = (self._down, self._across), (self._across, self._down)
        called_so = [
            (axis, other, k)
            for axis, other in both_ways
            for k in axis.kept
            if vocabulary.is_total(axis.names[k])
        ]
        for axis, _, k in called_so:
            axis.drop(k, TOTALS, Grounds.CERTAIN)
        for step in (1, -1):
            self._leave_out_subtotals(step)
        # Averages may follow totals.
        while self._leave_out_outer_pair(_LAST):
            pass
        self._leave_out_outer_pair(_FIRST)
        for axis, other in both_ways:
            self._leave_out_unpaired(axis, other)
        for axis, other, k in called_so:
            if k not in axis.kept:
                self._check_stated(axis, other, k)
