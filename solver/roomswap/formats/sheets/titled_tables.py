"""Tables that share a sheet, each under a title that says what it is."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from roomswap.basics.input_kinds import DISTANCE, FLOW, InputKind
from roomswap.basics.names import key
from roomswap.tables import vocabulary
from roomswap.tables.table import Area, Comment, Row, Table

# A title stands at most this many filled rows above its table.
_REACH = 3
_FAR = 10**7
# The summary in roomswap's own workbook speaks of flows and rooms, but has no tables of them.
SUMMARY_MARK = "A report by roomswap."


class _Title(NamedTuple):
    """A title in row `number`. `first` is its table's first row, and `span` is that row's columns."""

    number: int
    kind: InputKind
    first: int
    span: range


def _span(row: Row, column: int) -> range:
    """The run of filled cells at a column, or just right of it, as under an empty corner."""
    left = right = next((k for k in range(column, column + 3) if row.at(k)), column)
    while row.at(right):
        right += 1
    while left and right > left and row.at(left - 1):
        left -= 1
    return range(left, right)


def _words_for_kinds(row: Row) -> Iterator[tuple[int, InputKind]]:
    for column, cell in enumerate(row.cells):
        starts_a_run = cell and not cell[0].isdigit() and not (column and row.cells[column - 1])
        if starts_a_run and (kind := vocabulary.kind_named(cell)):
            yield column, kind


def _titles(table: Table) -> Iterator[_Title]:
    rows = [row for row in table.filled_rows if not isinstance(row.cells[0], Comment)]
    uses = Counter(key(cell) for row in rows if row.filled > 2 for cell in row.cells if cell[:1].isalpha())
    for k, row in enumerate(rows):
        is_clear_above = not k or rows[k - 1].number < row.number - 1 or rows[k - 1].filled == 1
        for column, kind in _words_for_kinds(row):
            word = key(row.cells[column])
            if row.at(column + 1):
                is_corner = is_clear_above and kind in (FLOW, DISTANCE) and uses[word] <= 1
                if is_corner and not re.match(r"from\W*to$", word) and len(span := _span(row, column)) > 2:
                    yield _Title(row.number, kind, row.number, span)
            elif not uses[word] or not k:
                under = ((below, _span(below, column)) for below in rows[k + 1 : k + 1 + _REACH])
                for below, span in [(below, span) for below, span in under if len(span) > 1][:1]:
                    yield _Title(
                        row.number, kind, below.number, range(min(column, max(0, span.start - 1)), span.stop)
                    )


def tables_under(sheet: Table) -> list[tuple[InputKind, Table]]:
    """The titled tables on a sheet, each with the kind of input that its title names."""
    if any(row.first.startswith(SUMMARY_MARK) for row in sheet.filled_rows[:2]):
        return []
    # Of several titles over one table, the first that names a flow or a distance counts.
    by_table: dict[tuple[int, int], _Title] = {}
    for title in sorted(_titles(sheet), key=lambda title: title.kind not in (FLOW, DISTANCE)):
        by_table.setdefault((title.first, title.span.stop), title)
    titles, found = sorted(by_table.values(), key=lambda title: title.number), []
    for number, kind, first, span in titles:
        under = [
            t.number
            for t in titles
            if t.number > first and t.span.start < span.stop and span.start < t.span.stop
        ]
        bottom = min(under, default=_FAR)
        beside = [t.span.start for t in titles if t.span.start >= span.stop and t.first < bottom]
        area = Area(min(first, number + 1), span.start, bottom - 1, min(beside, default=_FAR) - 1)
        found.append((kind, sheet.cut(area)))
    return found
