"""A matrix as the user typed it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from roomswap.basics.arithmetic import evaluate, spell, ungrouped
from roomswap.basics.arrays import Array, largest, numbers, scalar

Place = tuple[int, int]
# Past this many edits, plain numbers move into a new base array.
_MOST_EDITS = 4096
_BYTES_AN_EDIT = 50


class Cell(NamedTuple):
    text: str
    value: float

    @classmethod
    def typed(cls, text: str) -> "Cell":
        # Printed charts have a dash where there is nothing.
        if text.strip() in ("-", "−", "–", "—"):
            return cls("0", 0)
        return cls(ungrouped(text.strip()) or "0", evaluate(text))

    @classmethod
    def of(cls, value: float) -> "Cell":
        """A cell for a number, which may be one of numpy's."""
        return cls(spell(scalar(value)), scalar(value))

    @property
    def plain(self) -> bool:
        """Whether the value alone gives the text back."""
        return self.text == spell(self.value)


@lru_cache(maxsize=2)
def _worked_out(recipe: Callable[[], Array]) -> Array:
    return recipe()


@dataclass(frozen=True, eq=False)
class Cells:
    """Typed cells over an array. Versions share the array, so a long undo history stays small.

    For a derived array, `source` is the function that computes it, and only the latest results are cached.
    `blank` is the value of a cell that was never typed.
    """

    source: Array | Callable[[], Array]
    edits: Mapping[Place, Cell] = field(default_factory=dict)
    blank: int = 0

    @property
    def base(self) -> Array:
        return _worked_out(self.source) if callable(self.source) else self.source

    def bytes_beyond(self, other: "Cells | None") -> int:
        """About how much memory this holds that `other` does not share."""
        if other is self:
            return 0
        shared = callable(self.source) or (other is not None and other.source is self.source)
        return _BYTES_AN_EDIT * len(self.edits) + (0 if shared else self.base.nbytes)

    @classmethod
    def zeros(cls, rows: int, columns: int | None = None) -> "Cells":
        return cls(np.zeros((rows, rows if columns is None else columns), np.int64))

    @classmethod
    def ones(cls, size: int) -> "Cells":
        return cls(np.ones((size, size), np.int64), blank=1)

    def __getitem__(self, place: Place) -> Cell:
        return self.edits.get(place) or Cell.of(self.base[place])

    def values(self) -> Array:
        if not self.edits:
            return self.base
        new = numbers([cell.value for cell in self.edits.values()])
        # Mixing in floats must not round the large whole numbers that stay.
        exact = max(largest(new), largest(self.base)) >= 2**53
        result = self.base.astype(object if exact else np.result_type(self.base, new))
        result[tuple(np.array(list(self.edits)).T)] = new
        return result

    def formulas(self) -> dict[Place, Cell]:
        """The cells whose text says more than their value."""
        return {place: cell for place, cell in self.edits.items() if not cell.plain}

    def edited(self, changes: Mapping[Place, Cell]) -> "Cells":
        result = Cells(self.source, {**self.edits, **changes}, self.blank)
        if len(result.edits) > _MOST_EDITS:
            formulas = result.formulas()
            if 2 * len(formulas) < len(result.edits):
                return Cells(result.values(), formulas, self.blank)
        return result

    def picked(self, rows: Sequence[int | None], columns: Sequence[int | None] | None = None) -> "Cells":
        """The given rows and columns, in that order. None stands for a new, blank row or column."""
        columns = rows if columns is None else columns
        height, width = self.base.shape
        if list(rows) == list(range(height)) and list(columns) == list(range(width)):
            return self
        row_of = {old: new for new, old in enumerate(rows)}
        column_of = {old: new for new, old in enumerate(columns)}
        edits = {
            (row_of[i], column_of[j]): cell
            for (i, j), cell in self.edits.items()
            if i in row_of and j in column_of
        }
        # New rows and columns are taken from a blank border.
        padded = np.full((height + 1, width + 1), self.blank, self.base.dtype)
        padded[:height, :width] = self.base
        down = [height if row is None else row for row in rows]
        across = [width if column is None else column for column in columns]
        return Cells(padded[np.ix_(down, across)], edits, self.blank)
