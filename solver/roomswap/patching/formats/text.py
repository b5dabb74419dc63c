"""Patching a text file."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from roomswap.patching.formats import delimited, spaced
from roomswap.patching.formats.text_file import TextFile
from roomswap.patching.patch import NewRow, NewRows, Patch, new_rows

# In a table that was split at every space, the columns are measured on this many rows and the changed ones.
_SAMPLE = 60


def _spaced(file: TextFile, patch: Patch, changes: NewRows) -> Iterator[dict[int, list[str]]]:
    places = patch.places
    everything = sorted({*places.rows, *filter(None, [places.header]), *patch.table_rows})
    changed = {row.like for rows in changes.values() for row in rows}

    def columns_of(numbers: Sequence[int]) -> spaced.Columns:
        lines = {number: file.lines(range(number, number + 1)) for number in numbers}
        return spaced.Columns(
            lines, {number: places.cells_in_file(number) for number in numbers}, places.header
        )

    def line(row: NewRow) -> str:
        if row.cells is None or row.like not in inside:
            return _lone_line(file, patch, row)
        return columns.squeezed(row)

    # A changed line above the table, such as a title or a count, is not aligned with the columns.
    inside = {*everything, *(number for number in changed if number > everything[0])}
    columns = columns_of(sorted({*everything[: _SAMPLE if places.is_loose else None], *(changed & inside)}))
    if not (columns.are_aligned and patch.columns.slots):
        yield {slot: list(map(line, rows)) for slot, rows in changes.items()}
    if columns.are_aligned:
        columns = columns_of(sorted(inside))
        every = {slot: [NewRow(slot, False, None)] for slot in inside} | changes
        lines = iter(columns.widened([row for rows in every.values() for row in rows if row.like in inside]))
        yield {
            slot: [next(lines) if row.like in inside else _lone_line(file, patch, row) for row in rows]
            for slot, rows in every.items()
        }


def _lone_line(file: TextFile, patch: Patch, row: NewRow) -> str:
    line = file.lines(range(row.like, row.like + 1))
    if row.cells is None:
        return line
    return spaced.Columns({row.like: line}, {row.like: patch.places.cells_in_file(row.like)}, None).squeezed(
        row
    )


def versions(data: bytes, encoding: str | None, patches: Sequence[Patch]) -> Iterator[bytes]:
    """Candidates for the patched file. Columns aligned with spaces can give two, the smaller change first."""
    file, places, changes = TextFile(data, encoding), patches[0].places, new_rows(patches)
    if places.separator == " ":
        for lines in _spaced(file, patches[0], changes):
            yield file.with_lines({range(slot, slot + 1): own for slot, own in lines.items()})
        return
    # A cell in quotes may hold line ends, so that its row takes several lines.
    numbers = places.sheet_rows
    lines_of = {number: range(number, end) for number, end in pairwise([*numbers, numbers[-1] + 1])}

    def line(row: NewRow) -> str:
        old = file.lines(lines_of[row.like])
        return (
            old
            if row.cells is None
            else delimited.rewritten(old, row.cells, places.separator, is_new=row.is_new)
        )

    yield file.with_lines({lines_of[slot]: list(map(line, rows)) for slot, rows in changes.items()})
