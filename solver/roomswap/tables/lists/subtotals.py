"""Rows of a from-to list that add up others, whatever they are called."""

from collections.abc import Iterator, Sequence

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.basics.names import key, listed, quoted
from roomswap.basics.notes import Fix
from roomswap.tables import vocabulary
from roomswap.tables.evidence import TOTALS, grounds_at, is_close, odds_against
from roomswap.tables.reading import Grounds, Reading

# The number that stands for an empty name.
_NO_NAME = 0
# In a shorter list, the last row can equal the others' sum by chance.
_LONG_LIST = 7


class _Entries:
    """The rows that still count. `ends` has the from and the to of each row, as indices into `names`."""

    def __init__(self, reading: Reading, columns: Sequence[int], values: Sequence[float]) -> None:
        self.reading, self.rows, self.columns = reading, reading.rows, columns
        numbers = {"": _NO_NAME}
        self.ends = np.array(
            [[numbers.setdefault(key(row.at(k)), len(numbers)) for row in self.rows] for k in columns], int
        )
        self.names, self.values = list(numbers), np.array(values, float)
        self.kept = np.array([reading.keeps(name) for name in self.names])

    def sums(self, ends: Array, weights: Array | None = None) -> Array:
        """The sum of the weights of each name's rows, or without weights their count."""
        return np.bincount(ends, weights, len(self.names))

    def leave_out(self, gone: Array, grounds: Grounds) -> None:
        if (gone := gone & ~self.kept[self.ends].any(0)).any():
            self.reading.leave_out_rows([self.rows[k] for k in np.flatnonzero(gone)], TOTALS, grounds)
            self.rows = [self.rows[k] for k in np.flatnonzero(~gone)]
            self.ends, self.values = self.ends[:, ~gone], self.values[~gone]


def _called_totals(entries: _Entries) -> Array:
    """A mask of the rows named as totals: "Total", or "Total Lab" if the row has no other name or adds up."""
    is_total = np.array([vocabulary.is_total(name) for name in entries.names])
    mentions_total = np.array([vocabulary.mentions_total(name) for name in entries.names])
    found = is_total[entries.ends].any(0)
    for own, other in (entries.ends, entries.ends[::-1]) if mentions_total.any() else ():
        found |= mentions_total[own] & ((other == _NO_NAME) | _sums_up_its_group(entries, other))
    return np.asarray(found)


def _running_totals(entries: _Entries) -> Array:
    """A mask of the rows that lack a name and hold a total.

    The total may be of the rows since the last row that lacks a name, of the row's group, or of the whole
    list.

    flow:   Lab,Ward,14
            Lab,Shop,25
            Summa,,39
    """
    (start, _), values = entries.ends, entries.values
    is_whole = (entries.ends != _NO_NAME).all(0)
    running, of_group = np.cumsum(values * is_whole), entries.sums(start, values * is_whole)
    found, before = np.zeros(len(values), bool), 0.0
    for k in np.flatnonzero(~is_whole):
        # If the list has subtotals with both names filled in, its rows add up to twice the grand total.
        totals = running[k] - before, of_group[start[k]], running[-1], running[-1] / 2
        # A row with a name and no amount counts as a total of 0 only if it names a group.
        could_be_one = values[k] or start[k] == _NO_NAME or start[k] in start[is_whole]
        found[k], before = could_be_one and any(is_close(values[k], total) for total in totals), running[k]
    has_new_names = not np.isin(entries.ends[:, :-1], entries.ends[:, -1:]).any()
    if has_new_names and len(values) >= _LONG_LIST and is_whole[-1]:
        found[-1] = any(is_close(times * values[-1], running[-2]) for times in (1, 2))
    return found


def _sums_up_its_group(entries: _Entries, groups: Array) -> Array:
    """A mask of the rows that are the sum or the mean of the other rows with the same name in `groups`."""
    values = entries.values
    total, count = entries.sums(groups, values)[groups], entries.sums(groups)[groups]
    is_varied = entries.sums(groups, np.abs(values - total / count))[groups] > 0.1
    # A small whole number too easily equals the mean by chance.
    is_mean = is_varied & (np.abs(values - total / count) < 0.006) & ((values % 1 > 0) | (values > 9))
    return np.asarray((count > 1) & (np.isclose(2 * values, total, 1e-9, 1e-9) | is_mean))


def _suspects(entries: _Entries, groups: Array, labels: Array) -> Iterator[Array]:
    """Masks of rows that may be group totals: all with one label, or all whose labels occur only once."""
    sums_up, uses = _sums_up_its_group(entries, groups) & ~entries.kept[labels], entries.sums(labels)
    for label in np.flatnonzero((entries.sums(labels[sums_up]) == uses) & (uses > 1)):
        yield labels == label
    yield sums_up & (uses[labels] == 1) & (entries.sums(groups)[labels] == 0)


def _is_margin(entries: _Entries, rows: Array, groups: Array, labels: Array) -> bool:
    """Whether the rows hold each label's total, as when a matrix was listed with its totals on both edges."""
    has_corner = (groups[rows] == labels[rows]).any()
    is_each_total = np.allclose(
        2 * entries.values[rows], entries.sums(labels, entries.values)[labels[rows]], 1e-9
    )
    return bool((has_corner or rows.sum() > 4) and is_each_total)


def _warn_of(entries: _Entries, rows: Array, side: int, fate: str) -> None:
    names = list(dict.fromkeys(entries.rows[k].name(entries.columns[side]) for k in np.flatnonzero(rows)))
    fixes = [Fix.of("leave them out", "skip", *names[:8]), Fix.of("count them", "keep", *names[:8])]
    entries.reading.warn(
        f"the rows with {listed(list(map(quoted, names)), 3)} look like totals, {fate}.", *fixes
    )


def _leave_out_group_totals(entries: _Entries, side: int) -> None:
    """Leave out the rows that each add up their group.

    `side` is the end that has the total's label, 0 for from or 1 for to. The other end names the group.

    flow:   A,B,12
            A,C,3
            A,Summa,15
            B,A,7
            B,C,4
            B,Summa,11
    """
    labels, groups = entries.ends[side], entries.ends[1 - side]
    addends = entries.sums(groups, entries.values != 0)[groups] - 1
    for rows in _suspects(entries, groups, labels):
        own_group = np.isin(groups, labels[rows])
        is_telling = (addends[rows] > 1).sum() > 1
        covers_all = rows.sum() > 1 and np.isin(groups[~own_group], groups[rows]).all()
        if (
            is_telling
            and covers_all
            and (not own_group.any() or _is_margin(entries, own_group, groups, labels))
        ):
            odds = odds_against(entries.values[rows & (addends > 1)], entries.values)
            if grounds_at(odds) is Grounds.DOUBTFUL and not own_group.any():
                _warn_of(entries, rows, side, "and are left out")
            entries.leave_out(rows | own_group, Grounds.SHOWN)
            return
        if (is_telling or (covers_all and rows.sum() > 2)) and not own_group.any():
            _warn_of(entries, rows, side, "but count as flows")


def leave_out(reading: Reading, start: int, end: int, values: Sequence[float]) -> None:
    """Leave out the totals and subtotals of a from-to list. `values` has the amount of each row."""
    entries = _Entries(reading, (start, end), values)
    entries.leave_out(_called_totals(entries), Grounds.CERTAIN)
    if reading.column_of("flow") is not None and len(entries.rows) > 2:
        entries.leave_out(_running_totals(entries), Grounds.SHOWN)
        for side in (1, 0):
            _leave_out_group_totals(entries, side)
