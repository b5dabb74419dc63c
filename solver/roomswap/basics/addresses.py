"""Places in a file, as a spreadsheet names them. Rows count from 1, and columns from 0."""

from typing import NamedTuple


def letters(column: int) -> str:
    """A spreadsheet's name for a column."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_number(name: str) -> int:
    return (column_number(name[:-1]) + 1) * 26 + ord(name[-1].upper()) - ord("A") if name else -1


def address(number: int, column: int) -> str:
    return f"{letters(column)}{number}"


def _with_name(place: str, name: str) -> str:
    return f"{place} ({name})" if name else place


class Location(NamedTuple):
    """A file, and as much as is known of the place in it. `is_lines` marks text that has lines, not cells."""

    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: int | None = None
    row_name: str = ""
    column_name: str = ""
    is_lines: bool = False

    @property
    def cell(self) -> str:
        """The row and the column, in words."""
        if self.is_lines and self.row:
            return f"line {self.row}"
        parts = [_with_name(f"row {self.row}", self.row_name)] if self.row else []
        if self.column is not None:
            parts.append(_with_name(f"column {letters(self.column)}", self.column_name))
        return ", ".join(parts)

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.file, self.sheet and f"sheet {self.sheet}", self.cell]))
