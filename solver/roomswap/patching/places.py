"""The positions and texts of a table's cells in its file. This is all that is kept of a `Reading`."""

import copy
import re
from collections.abc import Iterable
from functools import cached_property

from roomswap.basics.names import key
from roomswap.tables.reading import OUT, Form, Reading
from roomswap.tables.table import LINES, Row, Table

# A row's cells are joined, since a string for each takes twenty times the memory. No text file has a NUL.
_JOINT = "\0"


class Places:
    """Rows are numbered as in the file. Columns are numbered as the reader aligned them."""

    def __init__(self, reading: Reading, sheet: Table) -> None:
        self.form, self.decimal_mark = reading.form, reading.decimal_mark
        self.sheet, self.separator, self.is_loose = sheet.sheet, sheet.separator, sheet.loose
        self.header = reading.header.number if reading.header else None
        self.rows = [row.number for row in reading.rows]
        self.row_names, self.column_names = reading.row_names, reading.column_names
        is_bare_list = reading.form is Form.ROOMS and reading.column_of("room") is None
        self.has_names = reading.has_names if reading.form is Form.MATRIX else not is_bare_list
        self.row_roles, self.column_roles = reading.row_roles, reading.column_roles
        self.has_cell_mates, self.is_turned = bool(reading.cell_mates), reading.is_turned
        # For each row that the reader shifted into line: the empty columns it inserted, which the file lacks.
        self.inserted = reading.inserted
        # The columns of the sheet in which the table was looked for.
        self.span = range(reading.table.left, max((len(row.cells) for row in reading.table.rows), default=0))
        self._joined = {number: _JOINT.join(cells) for number, cells in sheet.rows}
        self._split: dict[int, list[str]] = {}

    @property
    def is_lines(self) -> bool:
        return self.separator == LINES

    @property
    def sheet_rows(self) -> list[int]:
        return sorted(self._joined)

    def cells_in_file(self, number: int) -> list[str]:
        if number not in self._split:
            joined = self._joined.get(number)
            self._split[number] = joined.split(_JOINT) if joined else []
        return self._split[number]

    def column_in_file(self, number: int, column: int) -> int | None:
        """The file's own index for a column of a row. None if the reader inserted it to align the row."""
        inserted = self.inserted.get(number, range(0))
        if column in inserted:
            return None
        return column - len(inserted) if column >= inserted.stop else column

    def width(self, number: int) -> int:
        return len(self.cells_in_file(number)) + len(self.inserted.get(number, ()))

    def text(self, number: int, column: int) -> str:
        cells, k = self.cells_in_file(number), self.column_in_file(number, column)
        return cells[k] if k is not None and k < len(cells) else ""

    def name(self, number: int, column: int) -> str:
        return Row(number, [self.text(number, column)]).name(0)

    @cached_property
    def has_decimals(self) -> bool:
        return any(map(re.compile(r"[.,](?<=\d.)\d").search, self._joined.values()))

    def has_name(self, name: str) -> bool:
        """Whether this table, a matrix or a from-to list, has the name."""
        if self.form is Form.MATRIX:
            return key(name) in map(key, [*self.row_names.values(), *self.column_names.values()])
        ends = self.columns_of("from", "to")
        return any(key(self.name(row, k)) == key(name) for row in self.rows for k in ends)

    def columns_of(self, *roles: str) -> list[int]:
        return sorted(k for k, role in self.column_roles.items() if role.name in roles)

    @property
    def unused_columns(self) -> list[int]:
        """The columns that hold something, and were left out."""
        return [k for k in self.columns_of(OUT) if self.column_roles[k].reason]

    def column_of(self, role: str) -> int | None:
        return next(iter(self.columns_of(role)), None)

    @cached_property
    def _right_edge(self) -> int:
        """The first column past the table: an empty one after its last, or the end of its range."""
        last = max((k for k, role in self.column_roles.items() if role.name != OUT), default=0)
        gaps = [k for k in self.columns_of(OUT) if k > last and not self.column_roles[k].reason]
        return min([*gaps, self.span.stop])

    def has_neighbour(self, number: int) -> bool:
        """Whether a row has cells that are no part of the table."""
        cells = self.cells_in_file(number)
        return any(cells[: self.span.start]) or any(cells[self._right_edge :])

    def with_rows(self, rows: Iterable[Row]) -> "Places":
        """A copy in which `rows` replace the rows with the same numbers."""
        changed = copy.copy(self)
        changed._joined = self._joined | {number: _JOINT.join(cells) for number, cells in rows}  # noqa: SLF001
        changed._split = {}  # noqa: SLF001
        return changed
