"""The cells of a table that fit what was typed: a name, a pair, a number or a comparison."""

import operator
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from roomswap.basics.arithmetic import evaluate
from roomswap.basics.arrays import Array
from roomswap.basics.cells import Place
from roomswap.basics.names import ARROW, key
from roomswap.errors import InputError

# Typed alone, this finds each pair whose two directions differ.
DIFFERING = "!="
_COMPARISONS: dict[str, Callable[[Array, float], Array]] = {
    ">=": operator.ge,
    "<=": operator.le,
    "!=": operator.ne,
    ">": operator.gt,
    "<": operator.lt,
    "=": lambda values, number: np.isclose(values, number, 1e-12, 0),
}


class Finds:
    """The cells that match, in reading order. `cursor` is where the search begins."""

    def __init__(self, is_found: Array, cursor: Place) -> None:
        self._cells, self._width, self._cursor = np.flatnonzero(is_found), is_found.shape[1], cursor

    def __len__(self) -> int:
        return len(self._cells)

    def rank(self, place: Place) -> int:
        """How many matches are at or before a place."""
        return int(np.searchsorted(self._cells, place[0] * self._width + place[1], "right"))

    def following(self, most: int) -> list[Place]:
        """The matches after the cursor, and then those from the top."""
        first = self.rank(self._cursor)
        return [
            divmod(int(self._cells[k % len(self)]), self._width)
            for k in range(first, first + min(most, len(self)))
        ]


def _named(names: Sequence[str], text: str) -> tuple[int, list[int]]:
    """The names that best match the text: how closely, with 0 for a whole name, and their positions."""
    wanted, keys = key(text), list(map(key, names))
    # Matches the starts of words, so that "lab 2" finds "Laboratory 2".
    starts_of_words = re.compile(r"(?<!\w)" + r"\S* ".join(map(re.escape, wanted.split())))
    tests: list[Callable[[str], bool]] = [
        wanted.__eq__,
        lambda name: name.startswith(wanted),
        lambda name: bool(starts_of_words.search(name)),
        lambda name: wanted in name,
    ]
    for closeness, fits in enumerate(tests if wanted else ()):
        if found := [k for k, name in enumerate(keys) if fits(name)]:
            return closeness, found
    return len(tests), []


def _by_value(text: str, values: Array) -> Array | None:
    """Which cells match a number or a comparison. None if the text is neither."""
    if text == DIFFERING and values.shape[0] == values.shape[1]:
        return np.asarray(np.triu(values != values.T))
    sign = next((sign for sign in _COMPARISONS if text.startswith(sign)), "")
    with suppress(InputError):
        if re.search(r"\d", number := text.removeprefix(sign)):
            floats = values.astype(float)
            return np.asarray(_COMPARISONS[sign or "="](floats, evaluate(number)) & ~np.isnan(floats))
    return None


def _by_names(text: str, rows: Sequence[str], columns: Sequence[str], column: int) -> Array:
    """Which cells match a name, or a pair of names that may themselves hold spaces.

    A row's name alone finds its cell in the cursor's `column`. A column's name finds the whole column.
    """
    (row_closeness, found_rows), (column_closeness, found_columns) = _named(rows, text), _named(columns, text)
    ways = [
        (2 * row_closeness, found_rows, [column]),
        (2 * column_closeness + 1, list(range(len(rows))), found_columns),
    ]
    for gap in re.finditer(rf"\s*(?:{ARROW.pattern}|,)\s*|\s+to\s+|\s+", text):
        (first, starts), (second, ends) = (
            _named(rows, text[: gap.start()]),
            _named(columns, text[gap.end() :]),
        )
        ways.append((first + second + 1, starts, ends))
    is_found = np.zeros((len(rows), len(columns)), bool)
    if ways := [way for way in ways if way[1] and way[2]]:
        is_found[np.ix_(*min(ways, key=lambda way: way[0])[1:])] = True
    return is_found


def find(
    text: str,
    rows: Sequence[str],
    columns: Sequence[str],
    values: Array | Sequence[Sequence[float | None]],
    cursor: Place,
) -> Finds:
    """The cells that match the text by value or, if none does, by name, since a number may be a name."""
    by_value = _by_value(text := text.strip(), np.asarray(values))
    return Finds(
        by_value if by_value is not None and by_value.any() else _by_names(text, rows, columns, cursor[1]),
        cursor,
    )
