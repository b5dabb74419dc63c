"""A square table of values, from the rows and columns that a reading counts."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from roomswap.basics import limits
from roomswap.basics.arrays import Array, is_empty
from roomswap.basics.cells import Cell, Place
from roomswap.basics.input_kinds import DISTANCE
from roomswap.basics.names import Index, key, quoted
from roomswap.basics.notes import Fix
from roomswap.tables.cell_kinds import is_error
from roomswap.tables.matrix.numbers import NO_TABLE, Numbers
from roomswap.tables.reading import DATA, NUMBERS, Reading
from roomswap.tables.table import Row, Table

# The corner label of the matrices that roomswap writes.
CORNER = "From \\ To"


def is_own(table: Table) -> bool:
    return any(row.at(0) == CORNER for row in table.rows[:1])


class Block(NamedTuple):
    """A square of values with NaN where none is given. `names` is None if the table has no names.

    `rows` and `columns` are the positions in the square that the table's own rows and columns have.
    """

    names: Sequence[str] | None
    values: Array
    formulas: dict[Place, Cell]
    rows: Sequence[int]
    columns: Sequence[int]


class _Line(NamedTuple):
    """A row or a column. `place` is its index in `Numbers`, and `position` is the index of its name."""

    name: str
    place: int
    position: int


def _lines(
    reading: Reading, names: Index, named: list[tuple[int, str, Row | None, int | None]]
) -> list[_Line]:
    """The lines of one edge, whose names are added to `names`. A name that is used twice is refused.

    `named` has each line's index, its name, and the row and column of the cell with that name.
    """
    lines, seen = [], set()
    for index, name, row, column in named:
        if (position := names.add(name, minds_case=reading.minds_case)) in seen:
            raise reading.error(f"the name {quoted(name)} is used twice. Give each its own.", row, column)
        seen.add(position)
        lines.append(_Line(name, index, position))
    return lines


def _has_case_pairs_on_both_edges(reading: Reading) -> bool:
    """Whether names that differ only in case, such as a and A, each have a row and a column."""
    shared = set(reading.row_names.values()) & set(reading.column_names.values())
    return (
        reading.header is not None and reading.side is not None and len(set(map(key, shared))) < len(shared)
    )


def _unpaired(lines: list[_Line], others: list[_Line]) -> list[_Line]:
    positions = {line.position for line in others}
    return [line for line in lines if line.position not in positions]


def _check_names(reading: Reading) -> None:
    """Refuse an error value as a name. roomswap's own files may have one and must open, so they only warn."""
    cells = [(row, side) for row in reading.rows] if (side := reading.side) is not None else []
    cells += [(reading.header, k) for k in reading.columns_of(NUMBERS)] if reading.header else []
    for row, column in cells:
        if not is_own(reading.table):
            reading.check_cell(row, column)
        elif is_error(row.at(column)):
            reading.warn(f"the name {row.at(column)} looks like a spreadsheet's error value.")


def _check_cells(numbers: Numbers, rows: list[_Line], columns: list[_Line]) -> None:
    """Refuse bad cells and mixed units. A line on only one edge may not be data, so offer to skip it."""

    def skipping(lines: list[_Line]) -> dict[int, Fix]:
        return {line.place: Fix.of(f"leave out {line.name}", "skip", line.name) for line in lines}

    row_fixes, column_fixes = skipping(_unpaired(rows, columns)), skipping(_unpaired(columns, rows))
    down, across = {line.place for line in rows}, {line.place for line in columns}
    for i, j in numbers.bad:
        if i in down and j in across:
            fixes = filter(None, [row_fixes.get(i), column_fixes.get(j)])
            numbers.notation.at(numbers.rows[i], numbers.columns[j], *fixes)
    off_the_diagonal = (
        (numbers.rows[row.place], numbers.columns[column.place])
        for row, column in product(rows, columns)
        if row.position != column.position
    )
    numbers.notation.check(off_the_diagonal, *[*row_fixes.values(), *column_fixes.values()][:3])


def _check_distances(reading: Reading, numbers: Numbers, rows: list[_Line], columns: list[_Line]) -> None:
    used = numbers.values[np.ix_([row.place for row in rows], [column.place for column in columns])]
    if len(negative := np.argwhere(used.astype(float) < 0)):
        i, j = negative[0]
        source, k = numbers.rows[rows[i].place], numbers.columns[columns[j].place]
        raise reading.error(f"{source.at(k)} is negative. A distance is 0 or more.", source, k)
    for row, column in product(_unpaired(rows, columns), _unpaired(columns, rows)):
        if numbers.values[row.place, column.place] == 0:
            raise reading.error(
                f"row {row.name} and column {column.name} look like one room. Spell it one way."
            )


def _with_diagonal(
    reading: Reading, values: Array, formulas: dict[Place, Cell]
) -> tuple[Array, dict[Place, Cell]]:
    """Add the diagonal to a bare triangle with no zero on its long edge, which must have left it out.

    Such a triangle is one row short, so the result is one row and one column larger.
    """
    empty, n = is_empty(values), len(values)
    for down, half in enumerate([np.tril_indices(n, -1), np.triu_indices(n, 1)]):
        if n > 1 and not empty.diagonal().any() and values.diagonal().all() and empty[half].all():
            reading.row_names = {number: str(i + 1 + down) for i, number in enumerate(reading.row_names)}
            reading.column_names = {k: str(j + 2 - down) for j, k in enumerate(reading.column_names)}
            larger = np.full((n + 1, n + 1), np.nan, values.dtype)
            larger[down : n + down, 1 - down : n + 1 - down] = values
            return larger, {(i + down, j + 1 - down): cell for (i, j), cell in formulas.items()}
    return values, formulas


def square(reading: Reading, numbers: Numbers, *, as_written: bool = False) -> Block:
    names, kept = Index([], reading.noun), set(reading.columns_of(NUMBERS))
    down = [(i, row) for i, row in enumerate(numbers.rows) if reading.role_of_row(row.number).name == DATA]
    across = [(j, k) for j, k in enumerate(numbers.columns) if k in kept]
    if not down or not across:
        raise reading.error(NO_TABLE)
    if not as_written:
        _check_names(reading)
    reading.minds_case = _has_case_pairs_on_both_edges(reading)
    rows = _lines(reading, names, [(i, reading.row_names[row.number], row, reading.side) for i, row in down])
    columns = _lines(reading, names, [(j, reading.column_names[k], reading.header, k) for j, k in across])
    limits.check_size(size := len(names.names))
    _check_cells(numbers, rows, columns)
    if reading.kind is DISTANCE and not as_written:
        _check_distances(reading, numbers, rows, columns)
    row_at, column_at = ({line.place: line.position for line in lines} for lines in (rows, columns))
    positions = list(row_at.values()), list(column_at.values())
    values = np.full((size, size), np.nan, numbers.values.dtype)
    values[np.ix_(*positions)] = numbers.values[np.ix_(list(row_at), list(column_at))]
    formulas = {
        (row_at[i], column_at[j]): cell
        for (i, j), cell in numbers.formulas.items()
        if i in row_at and j in column_at
    }
    if reading.has_names:
        return Block(names.names, values, formulas, *positions)
    return Block(None, *_with_diagonal(reading, values, formulas), *positions)
