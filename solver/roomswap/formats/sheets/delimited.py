"""Text to a table, whatever separates its cells."""

import csv
import math
import re
from collections.abc import Sequence
from itertools import groupby, islice

from roomswap.basics import limits, plain_numbers
from roomswap.basics.notes import Note, warning
from roomswap.errors import InputError, at
from roomswap.formats.sheets import separators, spaced
from roomswap.tables import vocabulary
from roomswap.tables.cell_kinds import is_error, is_number, rough
from roomswap.tables.table import LINES, Comment, Row, Table

COMMENT_MARKS = ("#", "//", "% ")
COMMENT_AFTER_NUMBER = re.compile(r'(?<=\d) +//[^,;\t"]*$')
_RULE = re.compile(r"[-=_+|: ]*[-=_]{4}[-=_+|: ]*|(?:\|[ :]*---[ :]*)+\|")
# A table with more than WIDEST_LIST columns and at least _MANY_CELLS cells can only be a matrix.
WIDEST_LIST, _MANY_CELLS = 100, 4_000_000
# Up to this many rows or columns of a matrix may be its header, its totals and the like.
_OTHER_ROWS = 20


def _is_comment(line: str, text: str) -> bool:
    line = line.lstrip()
    if _RULE.fullmatch(line[:200].rstrip()):
        return True
    if not line.startswith(COMMENT_MARKS):
        return False
    # The line is data if its first cell is a corner label "#", "#1", an error value, or a column's name.
    first = re.match(r"([^,;\t]*)[,;\t]", line)
    if not first or not line[first.end() :].strip(",;\t "):
        return True
    return not (
        re.fullmatch(r"#(\d.*)?", first[1])
        or is_error(first[1])
        or any(mark + first[1] in text[:100_000] for mark in ",;\t")
    )


def _split_plainly(line: str, separator: str) -> list[str]:
    """Splits a line without quotes. Usually only the first cell has spaces, and the rest need no strip."""
    cells = line.split(separator) if line else []
    rest = line[len(cells[0]) :].replace(separator, ",") if cells else ""
    if " " in rest or not rest.isprintable():
        return [cell.strip() for cell in cells]
    cells[:1] = [cell.strip() for cell in cells[:1]]
    return cells


def split(lines: Sequence[str], separator: str, source: str, *, strict: bool = True) -> list[Row]:
    if not any('"' in line or len(line) > csv.field_size_limit() for line in lines):
        return [Row(number, _split_plainly(line, separator)) for number, line in enumerate(lines, 1)]
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=strict
    )
    rows, number = [], 1
    try:
        for cells in reader:
            rows.append(Row(number, [cell.strip() for cell in cells]))
            number = reader.line_num + 1
    except csv.Error as error:
        if strict and "expected after" in str(error):
            return split(lines, separator, source, strict=False)
        raise InputError(
            f"{source}, row {number}: a quote is never closed, or a cell is too long. Mend that row."
        ) from None
    return rows


def _ditto_marks(rows: Sequence[Row], separator: str) -> tuple[Note, ...]:
    """Warns of a quote used as a ditto mark, since CSV takes all up to the next quote for one cell."""
    found = (row for row in rows if row.first.startswith(separator) and "\n" in row.first)
    text = "has a quote alone in a cell, which runs on into the next rows. Write the name out."
    return tuple(warning(f"row {row.number} {text}") for row in islice(found, 1))


def _size_of_matrix(lines: Sequence[str], separator: str) -> int:
    """A lower bound on a matrix's number of names, from its first two rows and the start of the others."""
    sign = separator.strip(" ") or None
    top, second = ([cell.strip('" ') for cell in line.split(sign)] for line in lines[:2])
    side = {cell.strip('" ') for line in lines[1:] for cell in line.split(sign, 3)[:3]}
    shared = [name for name in side.intersection(top) if name and not vocabulary.is_total(name)]
    has_names = len(shared) > limits.ROOMS // 2 and not (is_number(top[0]) and len(top) == len(second))
    values = [value for cell in second[1:] if not math.isnan(value := rough(cell))] or [0]
    has_totals = (top[-1] in shared or not has_names) and math.isclose(
        sum(values), 2 * values[-1], rel_tol=1e-3
    )
    return (len(shared) if has_names else min(len(lines), len(second))) - has_totals


def _check_size(lines: Sequence[str], separator: str, source: str) -> None:
    """Refuses a table that is too large before it is split, since millions of cells take many seconds."""
    if separator == " ":
        widths = [plain_numbers.count(line, limits.TABLE_CELLS) for line in lines]
    else:
        widths = [line.count(separator) + bool(line) for line in lines]
    limits.check_cells(source, 0, sum(widths))
    if sum(widths) < _MANY_CELLS:
        return
    runs = groupby(zip(widths, lines, strict=True), lambda each: each[0] > WIDEST_LIST)
    for run in (list(run) for is_wide, run in runs if is_wide):
        height, width = len(run), max(width for width, _ in run)
        with at(source):
            if abs(height - width) > _OTHER_ROWS and max(height, width) > limits.ROOMS + _OTHER_ROWS:
                limits.check_size(max(height, width), "rows" if height > width else "columns")
            if height > limits.ROOMS:
                limits.check_size(_size_of_matrix([line for _, line in run], separator))


def parse(text: str, source: str, *, comments: bool = True, separator: str | None = None) -> Table:
    limits.check_cells(source, text.count("\n"), 0)
    lines = text.split("\n")
    if declared := re.fullmatch(r'"?sep=([^"\w])"?[,;\t ]*', lines[0], re.IGNORECASE):
        separator, lines[0] = declared[1], ""
    remarks = {k: line for k, line in enumerate(lines, 1) if comments and _is_comment(line, text)}
    for number in remarks:
        lines[number - 1] = ""
    if comments and " //" in text:
        lines = [COMMENT_AFTER_NUMBER.sub("", line) for line in lines]
    separator = separator or separators.of(lines, source)
    _check_size(lines, separator, source)
    rows, loose = spaced.split(lines) if separator == " " else (split(lines, separator, source), False)
    if remarks:
        comment_rows = [Row(number, [Comment(line.strip())]) for number, line in remarks.items()]
        rows = sorted([*(row for row in rows if row.number not in remarks), *comment_rows])
    return Table(source, rows, separator, loose, notes=_ditto_marks(rows, separator) if '"' in text else ())


def as_lines(text: str, source: str, notes: tuple[Note, ...]) -> Table:
    """A table with one cell for each line, for typed text such as routes with arrows."""
    limits.check_cells(source, text.count("\n"), 0)
    rows = [Row(number, [line]) for number, line in enumerate(text.split("\n"), 1)]
    return Table(source, rows, LINES, notes=notes)
