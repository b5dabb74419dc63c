"""A matrix as the user typed it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from roomswap.arithmetic import evaluate, spell
from roomswap.arrays import Array, largest, numbers, scalar

Place = tuple[int, int]
# Past this many edits, plain numbers move into a new base array.
_MOST_EDITS = 4096


class Cell(NamedTuple):
    text: str
    value: float

    @classmethod
    def typed(cls, text: str) -> "Cell":
        return cls(text.strip() or "0", evaluate(text))

    @property
    def plain(self) -> bool:
        """Whether the value alone gives the text back."""
        return self.text == spell(self.value)


@dataclass(frozen=True, eq=False)
class Cells:
    """Typed cells over an array. Versions share the array, so a long undo history stays small."""

    base: Array
    edits: Mapping[Place, Cell] = field(default_factory=dict)

    @classmethod
    def zeros(cls, rows: int, columns: int | None = None) -> "Cells":
        return cls(np.zeros((rows, rows if columns is None else columns), np.int64))

    def __getitem__(self, place: Place) -> Cell:
        if cell := self.edits.get(place):
            return cell
        value = scalar(self.base[place])
        return Cell(spell(value), value)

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
        result = Cells(self.base, {**self.edits, **changes})
        if len(result.edits) > _MOST_EDITS and len(result.edits) > 2 * len(formulas := result.formulas()):
            return Cells(result.values(), formulas)
        return result

    def picked(self, rows: Sequence[int | None], columns: Sequence[int | None] | None = None) -> "Cells":
        """Rows and columns in a new order. None is a new, empty one."""
        columns = rows if columns is None else columns
        down, across = ([-1 if k is None else k for k in edge] for edge in (rows, columns))
        row_of, column_of = ({old: new for new, old in enumerate(edge)} for edge in (down, across))
        edits = {
            (row_of[i], column_of[j]): cell
            for (i, j), cell in self.edits.items()
            if i in row_of and j in column_of
        }
        padded = np.zeros((self.base.shape[0] + 1, self.base.shape[1] + 1), self.base.dtype)
        padded[:-1, :-1] = self.base
        return Cells(padded[np.ix_(down, across)], edits)
