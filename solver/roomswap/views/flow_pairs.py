"""The flows as a list of pairs."""

import copy

import numpy as np

from roomswap.basics.cells import Place
from roomswap.draft.draft import Draft


class FlowPairs:
    """The pairs that have a flow, the largest first. An edit does not sort again, so no row jumps away."""

    def __init__(self, draft: Draft) -> None:
        flows, self._width = draft.all_trips.ravel(), len(draft.departments)
        is_listed = flows != 0
        # A closeness rating of U is worth 0, but is listed because the user typed it.
        is_listed[[i * self._width + j for i, j in draft.flow.formulas()]] = True
        cells = np.flatnonzero(is_listed)
        self._cells = cells[np.argsort(-flows[cells], kind="stable")]

    def __len__(self) -> int:
        return len(self._cells)

    def __getitem__(self, row: int) -> Place:
        return divmod(int(self._cells[row]), self._width)

    def copy(self) -> "FlowPairs":
        return copy.copy(self)

    def row_of(self, pair: Place) -> int | None:
        rows = np.flatnonzero(self._cells == pair[0] * self._width + pair[1])
        return int(rows[0]) if len(rows) else None

    def put(self, row: int, pair: Place) -> None:
        """Put a pair in a row. The row after the last appends it."""
        cell = pair[0] * self._width + pair[1]
        self._cells = np.concatenate([self._cells[:row], [cell], self._cells[row + 1 :]])
