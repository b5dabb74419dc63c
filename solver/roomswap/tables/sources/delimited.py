"""Text to a table, whatever separates its cells."""

import csv
import re
from collections.abc import Sequence

from roomswap.basics import limits, plain_numbers
from roomswap.errors import InputError
from roomswap.tables.cell_kinds import is_error, is_one_number
from roomswap.tables.sources import spaced
from roomswap.tables.table import LINES, Comment, Row, Table

_SEPARATORS = "\t;|,"
_QUOTED = re.compile(r'"[^"]*"')
_COMMENT_AFTER_NUMBER = re.compile(r'(?<=\d) +//[^,;\t"]*$')
_RULE = re.compile(r"[-=_+|: ]*[-=_]{4}[-=_+|: ]*|(?:\|[ :]*---[ :]*)+\|")


def _is_comment(line: str, text: str) -> bool:
    line = line.lstrip()
    if _RULE.fullmatch(line[:200].rstrip()):
        return True
    if not line.startswith(("#", "//", "% ")):
        return False
    # A corner label "#", "#1", an error value, or a name that also heads a column, starts a row.
    first = re.match(r"([^,;\t]*)[,;\t]", line)
    if not first or not line[first.end() :].strip(",;\t "):
        return True
    return not (
        re.fullmatch(r"#(\d.*)?", first[1])
        or is_error(first[1])
        or any(mark + first[1] in text[:100_000] for mark in ",;\t")
    )


def _numeric_share(lines: Sequence[str], separator: str | None) -> float:
    cells = [cell.strip() for line in lines for cell in line.split(separator)]
    return sum(map(is_one_number, cells)) / max(1, len(cells))


def _separator(lines: Sequence[str]) -> str:
    sample = [_QUOTED.sub("q", line[:2000]) for line in [line for line in lines[:300] if line.strip()][:60]]
    counts = {mark: sum(mark in line for line in sample) for mark in _SEPARATORS}
    # Lines that spaces would split into numbers vote for spaces.
    spaces = sum(_numeric_share([line], None) >= 0.5 and len(line.split()) > 1 for line in sample)
    most = max(*counts.values(), spaces, 1)
    mark = next((mark for mark in _SEPARATORS if 2 * counts[mark] > most), " ")
    if mark == ",":
        within_numbers = sum(not re.search(r"(?<!\d),|,(?!\d)", line) for line in sample if "," in line)
        lined_up = any(re.search(r"\S  +\d+,\d+(  |$)", line) for line in sample)
        if 2 * within_numbers > counts[","] and (
            lined_up or _numeric_share(sample, None) > _numeric_share(sample, ",")
        ):
            return " "
    return mark


def split(lines: Sequence[str], separator: str, source: str, *, strict: bool = True) -> list[Row]:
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


def parse(text: str, source: str, *, comments: bool = True, separator: str | None = None) -> Table:
    limits.check_cells(source, text.count("\n"), 0)
    lines = text.split("\n")
    if declared := re.fullmatch(r'"?sep=([^"\w])"?[,;\t ]*', lines[0], re.IGNORECASE):
        separator, lines[0] = declared[1], ""
    remarks = {k: line for k, line in enumerate(lines, 1) if comments and _is_comment(line, text)}
    for number in remarks:
        lines[number - 1] = ""
    if comments and " //" in text:
        lines = [_COMMENT_AFTER_NUMBER.sub("", line) for line in lines]
    separator = separator or _separator(lines)
    cells = plain_numbers.count(text, limits.TABLE_CELLS) if separator == " " else text.count(separator)
    limits.check_cells(source, 0, cells)
    rows, loose = spaced.split(lines) if separator == " " else (split(lines, separator, source), False)
    if remarks:
        comment_rows = [Row(number, [Comment(line.strip())]) for number, line in remarks.items()]
        rows = sorted([*(row for row in rows if row.number not in remarks), *comment_rows])
    return Table(source, rows, separator, loose)


def as_lines(text: str, source: str) -> Table:
    """Typed text that has no cells, such as routes with arrows. Each line is one."""
    limits.check_cells(source, text.count("\n"), 0)
    return Table(source, [Row(number, [line]) for number, line in enumerate(text.split("\n"), 1)], LINES)
