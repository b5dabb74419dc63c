"""Where a table ends because another begins below it, and where its header is merely repeated."""

from collections.abc import Container

from roomswap.basics.names import key, quoted
from roomswap.tables import vocabulary
from roomswap.tables.cell_kinds import is_error, is_number, is_remark, is_text, is_wordy
from roomswap.tables.reading import Form, Grounds, Reading
from roomswap.tables.table import SAMPLE, Area, Row


def _keys(row: Row) -> list[str]:
    return [key(cell) for cell in row.cells[: row.extent]]


def _repeats(row: Row, header: Row | None) -> bool:
    """Whether a row is the header again, perhaps with another corner.

    flow:   From,To,Trips
            Lab,Ward,4

            From,To,Trips
            Lab,Ward,9
    """
    if not header or row.at(header.extent - 1) != header.at(header.extent - 1):
        return False
    but_for_the_corner = (
        is_wordy(row)
        and header.filled > 2
        and _keys(row)[header.start + 1 :] == _keys(header)[header.start + 1 :]
    )
    return _keys(row) == _keys(header) or but_for_the_corner


def _heads_other_numbers(above: list[Row], rows: list[Row], names: Container[str]) -> bool:
    """Whether a row of new words stands over numbers.

    flow:   Lab,Ward,4
            Ward,Lab,2

            Staff,Day,Night
            Nurses,7,3
    """
    head = rows[0]
    if head.filled < 2 or not is_wordy(head) or any(map(is_error, head.cells)) or all(map(is_wordy, rows)):
        return False
    seen = {key(cell) for row in above for cell in row.cells[:SAMPLE] if cell}
    return 2 * sum(name in seen or name in names for name in filter(None, _keys(head))) < head.filled


def _columns_with_numbers(row: Row) -> tuple[int, ...]:
    return tuple(k for k, cell in enumerate(row.cells) if is_number(cell))


def _has_another_shape(above: list[Row], rows: list[Row], names: Container[str]) -> bool:
    """Whether `rows` all have their numbers in one set of columns, and the rows `above` all in another.

    flow:   Lab,Ward,4
            Ward,Lab,2

            5,7,8
            6,2,9
    """
    upper, lower = (set(map(_columns_with_numbers, some)) for some in (above, rows))
    if min(len(above), len(rows)) < 2 or len(upper) > 1 or len(lower) > 1 or upper == lower:
        return False
    words = {key(cell) for row in above for cell in row.cells if is_text(cell)}
    is_familiar = any(key(cell) in words or key(cell) in names for row in rows for cell in row.cells if cell)
    # The groups of a bare, sparse matrix differ in shape too, but begin in different columns.
    (first,), (second,) = upper, lower
    return bool(first and second) and (bool(words) or first[0] == second[0]) and not is_familiar


def _block(rows: list[Row]) -> list[Row]:
    """The first of these rows, and all that follow it with no empty row between."""
    return [row for k, row in enumerate(rows) if abs(row.number - rows[0].number) == k]


def end_of_table(
    rows: list[Row], header: Row | None, names: Container[str] = (), *, is_even: bool = False
) -> int:
    """How many rows come before a second table, which begins with a new header after a gap or a title.

    `names` are known names, which do not suggest a header. `is_even` says that the table's rows all have one
    shape, so that rows of another shape end it too.
    """
    entries = int(header is not None)
    for k in range(1, len(rows) - 1):
        row, above = rows[k], rows[k - 1]
        entries += entries < 2 and above.filled > 1 and (header is not None or not is_wordy(above))
        is_apart = entries > 1 and (row.number > above.number + 1 or (above.filled == 1 and is_remark(above)))
        if not is_apart:
            continue
        before, after = rows[max(0, k - SAMPLE) : k], rows[k : k + SAMPLE]
        if _repeats(row, header) or _heads_other_numbers(before, after[:4], names):
            return k
        if is_even and _has_another_shape(_block(before[::-1]), _block(after), names):
            return k
    return len(rows)


def _titles_of_others(reading: Reading) -> list[int]:
    """The positions of titles that stand after a gap, over more rows, and name another kind of input.

    flow:   Lab,Ward,12

            Distances
            Lab,Ward,100
    """
    rows = reading.rows
    titles = [
        k for k in range(1, len(rows) - 1) if rows[k].number > rows[k - 1].number + 1 and is_remark(rows[k])
    ]
    titles = [
        k for k in titles if rows[k + 1].filled > 1 and rows[k - 1].filled > 1 and not is_wordy(rows[k + 1])
    ]
    return [k for k in titles if vocabulary.kind_named(rows[k].first) not in (None, reading.kind)]


def leave_out_second_table(reading: Reading, names: Container[str] = ()) -> None:
    is_even = reading.form is Form.PAIRS or (reading.form is Form.MATRIX and reading.side is None)
    k = min(
        end_of_table(reading.rows, reading.header, names, is_even=is_even),
        *_titles_of_others(reading),
        len(reading.rows),
    )
    if k == len(reading.rows):
        return
    first = [row for row in [reading.header, *reading.rows[:k]] if row]
    while len(first) > 1 and is_remark(first[-1]):
        first.pop()
    upper, lower = Area.around(first), Area.around(reading.rows[k:])
    fixes = reading.pointing_to(upper, "read the first"), reading.pointing_to(lower, "read the second")
    if _repeats(reading.rows[k], reading.header):
        raise reading.doubt(f"it holds two tables of one kind, {upper} and {lower}.", *fixes)
    reading.warn(f"a second table, {lower}, from {quoted(reading.rows[k].first)} on, is left out.", *fixes)
    reading.leave_out_rows(reading.rows[k:], "a second table", Grounds.SHOWN)


def leave_out_repeated_headers(reading: Reading) -> None:
    """Leave out copies of the header, which a printed list has at the top of each page.

    flow:   From,To,Trips
            Lab,Ward,4
            From,To,Trips
            Ward,Lab,2
    """
    if header := reading.header:
        last = header.extent - 1
        again = [
            row for row in reading.rows if row.at(last) == header.at(last) and _keys(row) == _keys(header)
        ]
        reading.leave_out_rows(again, "the repeated header", Grounds.CERTAIN)
