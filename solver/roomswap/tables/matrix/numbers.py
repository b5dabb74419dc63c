"""The numbers of a matrix, read once. A bad cell is refused only if its row and column turn out to count."""

from typing import NamedTuple

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.basics.cells import Cell, Place
from roomswap.basics.input_kinds import DISTANCE
from roomswap.basics.names import key
from roomswap.errors import InputError
from roomswap.tables.cell_kinds import CROSSES, DASHES, INFINITIES, MARKS, is_number
from roomswap.tables.notation import Notation
from roomswap.tables.reading import Reading
from roomswap.tables.table import Measured, Row, Unworked

NO_TABLE = "there is no table of numbers here. Check the file, the sheet and the range."
NAMES_ONLY = "there are names but no numbers. Fill in the table."


class Numbers(NamedTuple):
    """A matrix's numbers. `values` has NaN for an empty or bad cell.

    `formulas` has the cells whose text is more than their value, such as arithmetic and ratings.
    """

    rows: list[Row]
    columns: list[int]
    values: Array
    formulas: dict[Place, Cell]
    bad: list[Place]
    notation: Notation


def _texts(reading: Reading, columns: list[int], *, as_written: bool) -> list[list[str]]:
    """The cells, with the marks on the diagonal taken out."""
    own = {key(reading.column_names[k]): j for j, k in enumerate(columns) if reading.column_names[k]}
    # Where a and A are two names, each has its own diagonal.
    spelt = {reading.column_names[k]: j for j, k in enumerate(columns) if reading.column_names[k]}
    is_one_run, texts = columns == list(range(columns[0], columns[-1] + 1)), []
    for row in reading.rows:
        cells = row.cells[columns[0] : columns[-1] + 1] if is_one_run else [row.at(k) for k in columns]
        cells += [""] * (len(columns) - len(cells))
        name = reading.row_names[row.number]
        if (j := spelt.get(name, own.get(key(name)))) is not None:
            # A room's distance from itself is 0, whatever placeholder the table puts there.
            is_no_distance = (
                not is_number(cells[j]) or isinstance(cells[j], Measured | Unworked) or cells[j][0] in "-−"
            )
            if cells[j].lower() in MARKS or (reading.kind is DISTANCE and is_no_distance and not as_written):
                cells[j] = ""
        texts.append(cells)
    return texts


def read(reading: Reading, *, as_written: bool = False) -> Numbers:
    if not (columns := list(reading.column_names)) or not reading.rows:
        raise reading.error(NAMES_ONLY)
    texts = _texts(reading, columns, as_written=as_written)
    is_distance = reading.kind is DISTANCE
    nothing = DASHES | CROSSES if is_distance else DASHES
    notation, lines, formulas, bad = Notation(reading, texts), [], {}, list[Place]()
    for i, cells in enumerate(texts):
        if (line := notation.quickly(cells)) is None:
            values = [np.nan] * len(cells)
            for j, text in enumerate(cells):
                try:
                    if reading.settings.fill_gaps and is_distance and text.lower() in INFINITIES:
                        values[j] = np.inf
                    elif text and text.lower() not in nothing:
                        cell = notation.cell(text)
                        values[j] = cell.value
                        if not cell.plain:
                            formulas[i, j] = cell
                except InputError:
                    bad.append((i, j))
            line = np.array(
                values, object if any(2**53 <= abs(value) < np.inf for value in values) else float
            )
        # Too many bad cells for a few lines that might yet be left out, so refuse the first one now.
        if len(bad) > 5 * (len(texts) + len(columns)):
            notation.at(reading.rows[bad[0][0]], columns[bad[0][1]])
        lines.append(line)
    return Numbers(reading.rows, columns, np.array(lines), formulas, bad, notation)
