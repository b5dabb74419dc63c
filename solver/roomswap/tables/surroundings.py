"""Leaving out what stands around a table: titles, notes, margins, and a second table below."""

import re
from collections import Counter
from collections.abc import Container

from roomswap.basics.names import key, quoted
from roomswap.tables import vocabulary
from roomswap.tables.cell_kinds import is_error, is_number, is_remark, is_text, is_wordy
from roomswap.tables.reading import Form, Grounds, Reading
from roomswap.tables.table import SAMPLE, Area, Row


def check_not_empty(reading: Reading) -> None:
    if not reading.rows:
        raise reading.error("there is no table here. Check the file, the sheet and the range.")


def _is_tip(row: Row) -> bool:
    """Whether a row is a name and one distance, as at the tip of a triangle that has no diagonal."""
    last = row.at(row.extent - 1)
    return row.filled == 2 and is_text(row.first) and is_number(last) and bool(last.strip("0.,"))


def _starts_a_triangle(row: Row, below: Row, third: Row) -> bool:
    """The first rows of a ragged triangle are as short as titles."""
    values = [cell for cell in row.cells if cell][1:]
    if below.filled != row.filled + 1 or below.number != row.number + 1:
        return False
    if values:
        return not any(map(is_text, values)) and is_text(below.at(row.start))
    return _is_tip(below) and (below.extent - row.start, third.extent - row.start) == (2, 3)


def _is_caption(row: Row, widest: int) -> bool:
    """Such as "Source:" and a few cells. A longer row with numbers is an entry that has a label."""
    return row.first.endswith(":") and (row.filled < 3 or 2 * row.filled <= widest or is_wordy(row))


def _is_title(row: Row, below: Row, third: Row, widest: int) -> bool:
    if not any(map(is_text, row.cells[:SAMPLE])) or _starts_a_triangle(row, below, third):
        return False
    if row.filled == 1:
        return widest > 1
    if _is_caption(row, widest) and row.filled < widest:
        return True
    is_over_a_header = sum(map(is_text, below.cells[:SAMPLE])) > 1
    is_short = 2 * row.filled <= widest and row.filled < below.filled
    if not is_wordy(row):
        return is_short and row.filled == 2 and (is_over_a_header or below.start > row.start)
    return is_short or (
        is_over_a_header and is_wordy(below) and below.filled == widest and not is_wordy(third)
    )


def leave_out_titles(reading: Reading) -> None:
    rows, count = reading.rows, 0
    widest = max(row.filled for row in rows[:SAMPLE])
    while count + 1 < len(rows) and _is_title(rows[count], rows[count + 1], rows[: count + 3][-1], widest):
        count += 1
    reading.leave_out_rows(rows[:count], "the title")


def _has_header(rows: list[Row]) -> bool:
    """Whether the first row plainly holds names, so that an empty column under it is only a gap."""
    head = {key(cell) for cell in rows[0].cells[:SAMPLE] if cell}
    return sum(map(is_text, head)) > 1 or (len(head) > 1 and head <= {key(row.first) for row in rows[1:]})


def leave_out_margins(reading: Reading) -> None:
    """Empty columns, and words beside the table. A matrix with no header keeps its own empty columns."""
    rows, keeps_gaps = reading.rows, not _has_header(reading.rows)
    is_square = len(rows[0].cells) - reading.table.left == sum(not is_remark(row) for row in rows)
    if keeps_gaps and reading.table.separator and is_square:
        return
    kept, notes, apart = list[int](), list[int](), False
    for k in reading.columns:
        first = next((row.at(k) for row in rows if row.at(k)), "")
        has_numbers = any(is_number(row.at(k)) for row in rows)
        is_caption = not kept and vocabulary.fit(first, "from") == vocabulary.IS and len(rows) > 2
        is_beside = len(kept) > 1 and (apart or vocabulary.fit(rows[0].at(k), "note") == vocabulary.IS)
        apart = bool(kept) and (not first or (apart and not has_numbers))
        if first and (
            (is_beside and not has_numbers) or (is_caption and sum(bool(row.at(k)) for row in rows) == 1)
        ):
            notes.append(k)
        elif first or (keeps_gaps and kept):
            kept.append(k)
    while kept and not any(row.at(kept[-1]) for row in rows):
        kept.pop()
    reading.leave_out_columns(sorted(set(reading.columns) - set(kept)), "the side notes")


def _ends_a_triangle(rows: list[Row], k: int) -> bool:
    """Whether a name stands alone under the tip of an upper triangle."""
    follows = k > 1 and rows[k].filled == 1 and rows[k].number == rows[k - 1].number + 1
    return (
        follows
        and _is_tip(rows[k - 1])
        and (rows[k - 2].filled, rows[k - 2].extent) == (3, rows[k - 1].extent)
    )


def _names_in(row: Row) -> list[str]:
    """A cell may hold several, as A-B-C does."""
    return [
        key(name)
        for cell in row.cells[:SAMPLE]
        for name in re.split(r"[-–>→,;]|  ", cell)
        if is_text(name.strip())
    ]


def are_entries(notes: list[Row], rows: list[Row]) -> list[Row]:
    """Of the short rows of a list, those that are made of the names in the others.

    routes:
        Lab,Ward,Shop
        Shop,Desk,Lab

        Ward,Desk
    """
    uses = Counter(name for row in rows[: 10 * SAMPLE] for name in set(_names_in(row)))
    found = []
    for row in notes:
        names = _names_in(row)
        if len(names) > 1 and 2 * sum(uses[name] > 1 for name in names) >= len(names):
            found.append(row)
    return found


def leave_out_notes(reading: Reading, names: Container[str] = (), column: int | None = None) -> None:
    """Remarks among the rows, and short rows after the end.

    A row stays that has one of `names` in `column`, or by default in its first cell.
    """
    rows, kept, notes, ended = reading.rows, list[Row](), list[Row](), False
    widest = max((row.filled for row in rows[:SAMPLE]), default=0)
    # Where most rows start with a colon after their name, that is the shape of the data.
    has_captions = 2 * sum(row.first.endswith(":") for row in rows[:SAMPLE]) <= len(rows[:SAMPLE])
    for k, row in enumerate(rows):
        is_spaced_out = len(kept) > 1 and kept[-1].number - kept[0].number >= 2 * (len(kept) - 1)
        ended = ended or (k > 0 and row.number > rows[k - 1].number + 1 and not is_spaced_out)
        trails = ended and row.filled < widest and (is_wordy(row) or 2 * row.filled < widest)
        is_short = row.filled == 1 or (has_captions and _is_caption(row, widest)) or trails
        if not (is_short and is_text(row.first)) or _stays(row, names, column) or _ends_a_triangle(rows, k):
            kept.append(row)
            ended = False
        else:
            notes.append(row)
    if notes and reading.form is not Form.MATRIX:
        entries = {row.number for row in are_entries(notes, rows)}
        notes = [row for row in notes if row.number not in entries]
    for row in notes[:3]:
        reading.leave_out_rows([row], f"the note {quoted(row.first)}")
    reading.leave_out_rows(notes[3:], "more notes")


def _stays(row: Row, names: Container[str], column: int | None) -> bool:
    label = key(row.name(row.start if column is None else column))
    return (bool(label) and label in names) or vocabulary.is_total(row.first) or is_error(row.first)


def _keys(row: Row) -> list[str]:
    return [key(cell) for cell in row.cells[: row.extent]]


def _repeats(row: Row, header: Row | None) -> bool:
    """Whether a row is the header again, perhaps with another corner."""
    if not header or row.at(header.extent - 1) != header.at(header.extent - 1):
        return False
    but_for_the_corner = (
        is_wordy(row)
        and header.filled > 2
        and _keys(row)[header.start + 1 :] == _keys(header)[header.start + 1 :]
    )
    return _keys(row) == _keys(header) or but_for_the_corner


def _heads_other_numbers(above: list[Row], rows: list[Row], names: Container[str]) -> bool:
    head = rows[0]
    if head.filled < 2 or not is_wordy(head) or any(map(is_error, head.cells)) or all(map(is_wordy, rows)):
        return False
    seen = {key(cell) for row in above for cell in row.cells[:SAMPLE] if cell}
    return 2 * sum(name in seen or name in names for name in filter(None, _keys(head))) < head.filled


def _has_another_shape(above: list[Row], rows: list[Row], names: Container[str]) -> bool:
    """Whether rows that are all alike follow others that are all alike, with their numbers in other columns.

    flow:
        1,2,9,1.5
        1,3,4,2.5

        5,7,8
        6,2,9
    """
    upper, lower = (
        {tuple(k for k, cell in enumerate(row.cells) if is_number(cell)) for row in some}
        for some in (above, rows)
    )
    words = {key(cell) for row in above for cell in row.cells if is_text(cell)}
    is_familiar = any(key(cell) in words or key(cell) in names for row in rows for cell in row.cells if cell)
    return (
        len(above) > 1 < len(rows)
        and len(upper) == len(lower) == 1
        and all(upper | lower)
        and upper != lower
        and len({min(shape) for shape in upper | lower}) == 1
        and not is_familiar
    )


def _block(rows: list[Row]) -> list[Row]:
    """As many of these as follow each other with no empty row between."""
    return [row for k, row in enumerate(rows) if abs(row.number - rows[0].number) == k]


def end_of_table(
    rows: list[Row], header: Row | None, names: Container[str] = (), *, is_even: bool = False
) -> int:
    """How many rows come before a second table: a new header after a gap or a title.

    `names` are in no header. If the table `is_even`, all its rows have one shape, and another shape ends it too.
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


def leave_out_second_table(reading: Reading, names: Container[str] = ()) -> None:
    if (
        k := end_of_table(
            reading.rows,
            reading.header,
            names,
            is_even=reading.form is Form.PAIRS or (reading.form is Form.MATRIX and not reading.has_names),
        )
    ) == len(reading.rows):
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
    """As at the top of each printed page."""
    if header := reading.header:
        last = header.extent - 1
        again = [
            row for row in reading.rows if row.at(last) == header.at(last) and _keys(row) == _keys(header)
        ]
        reading.leave_out_rows(again, "the repeated header", Grounds.CERTAIN)
