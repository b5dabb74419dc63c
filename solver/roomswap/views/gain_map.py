"""The whole gain table at a glance: in blocks, and as a ranking."""

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.views.gain_table import GainTable, Pair


def _edges(count: int, blocks: int) -> Array:
    """Where blocks of nearly equal size begin, and where the last ends."""
    return np.unique(np.arange(blocks + 1) * count // blocks)


class GainMap:
    """The gain triangle, shrunk to at most `height` by `width` blocks. Each stands for its best swap."""

    def __init__(self, table: GainTable, height: int, width: int) -> None:
        self._table, self._gains = table, table.open_gains()
        n = len(self._gains)
        # The triangle has no last row and no first column.
        self._rows = _edges(max(1, n - 1), height)
        self._columns = _edges(max(1, n - 1), width) + (1 if n > 1 else 0)
        by_columns = np.maximum.reduceat(self._gains, self._columns[:-1], 1)
        self._blocks = np.maximum.reduceat(by_columns, self._rows[:-1], 0)
        self._largest = self._blocks.max()
        self.height, self.width = self._blocks.shape

    def gain(self, y: int, x: int) -> float | None:
        """A block's largest gain, or None if it holds no swap that may be made."""
        gain = float(self._blocks[y, x])
        return None if gain == -np.inf else gain

    def first_row(self, y: int) -> int:
        return int(self._rows[y])

    def first_column(self, x: int) -> int:
        return int(self._columns[x])

    def share_of_best(self, gain: float) -> float:
        return float(gain / self._largest)

    def covers(self, y: int, x: int, pair: Pair) -> bool:
        first, second = self._table.cell_of(pair)
        in_row = self._rows[y] <= first < self._rows[y + 1]
        return bool(in_row and self._columns[x] <= second < self._columns[x + 1])

    def best_pair(self, y: int, x: int) -> Pair | None:
        if self.gain(y, x) is None:
            return None
        top, bottom = self._rows[y : y + 2].tolist()
        left, right = self._columns[x : x + 2].tolist()
        block = self._gains[top:bottom, left:right]
        i, j = divmod(int(block.argmax()), block.shape[1])
        return self._table.pair(top + i, left + j)

    def ranking(self, most: int) -> list[Pair]:
        """The best pairs of all. Ties go in row order."""
        n = len(self._gains)
        # The best pairs all lie in the rows with the best gains.
        rows = np.sort(np.argsort(-self._gains.max(1), kind="stable")[:most])
        gains = self._gains[rows].ravel()
        count = min(most, gains.size)
        least = np.partition(gains, -count)[-count]
        found = np.flatnonzero((gains >= least) & (gains > -np.inf))
        # Sorting in single precision makes ties of gains that differ only by rounding.
        found = found[np.argsort(-gains[found].astype(np.float32), kind="stable")[:most]]
        return [self._table.pair(int(rows[k // n]), int(k % n)) for k in found]
