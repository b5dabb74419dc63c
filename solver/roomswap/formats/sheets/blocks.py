"""The rectangles of cells that stand apart on a sheet."""

from collections.abc import Iterable, Iterator

from roomswap.tables.table import Area, Comment, Table

_DEPTH = 3


def _runs(numbers: Iterable[int]) -> Iterator[range]:
    ordered = sorted(numbers)
    start = 0
    for k, number in enumerate(ordered, 1):
        if k == len(ordered) or ordered[k] > number + 1:
            yield range(ordered[start], number + 1)
            start = k


def _split(table: Table, depth: int) -> Iterator[Area]:
    rows = {row.number: row for row in table.filled_rows if not isinstance(row.cells[0], Comment)}
    for numbers in _runs(rows) if rows else ():
        band = [rows[number] for number in numbers]
        spans = list(_runs({k for row in band for k, cell in enumerate(row.cells) if cell}))
        for span in spans:
            area = Area(numbers[0], span[0], numbers[-1], span[-1])
            if len(spans) == 1 or not depth:
                yield area
            else:
                yield from _split(table.with_rows(band).cut(area), depth - 1)


def of(table: Table) -> list[Area]:
    """The blocks of at least 2 × 2 cells on a sheet. Empty rows and columns separate them."""
    return [area for area in _split(table, _DEPTH) if area.top < area.bottom and area.left < area.right]
