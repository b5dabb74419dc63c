"""Leaving out what stands around a table: titles, notes and margins."""

import re
from collections import Counter
from collections.abc import Container

from roomswap.basics.input_kinds import ROUTES
from roomswap.basics.names import key, quoted
from roomswap.tables import vocabulary
from roomswap.tables.cell_kinds import is_error, is_number, is_numbered_path, is_remark, is_text, is_wordy
from roomswap.tables.reading import Form, Reading
from roomswap.tables.table import SAMPLE, Row


def check_not_empty(reading: Reading) -> None:
    if not reading.rows:
        raise reading.error("there is no table here. Check the file, the sheet and the range.")


def _is_tip(row: Row) -> bool:
    """Whether a row is a name and one distance, as at the tip of a triangle that has no diagonal."""
    last = row.at(row.extent - 1)
    return row.filled == 2 and is_text(row.first) and is_number(last) and bool(last.strip("0.,"))


def _ends_a_triangle(rows: list[Row], k: int) -> bool:
    """Whether row `k` is a lone name under the tip of an upper triangle, and so is its last row.

    distance:  a,4,5
               b,,3
               c
    """
    if k < 2 or rows[k].filled > 1 or rows[k].number > rows[k - 1].number + 1:
        return False
    return _is_tip(rows[k - 1]) and (rows[k - 2].filled, rows[k - 2].extent) == (3, rows[k - 1].extent)


def _starts_a_triangle(row: Row, below: Row, third: Row) -> bool:
    """Whether these rows begin a ragged triangle, whose first rows are as short as titles.

    distance:  a,-
               b,4,-
               c,5,3,-
               d,9,7,4,-
    """
    if below.filled != row.filled + 1 or below.number != row.number + 1:
        return False
    if values := [cell for cell in row.cells if cell][1:]:
        return not any(map(is_text, values)) and is_text(below.at(row.start))
    return _is_tip(below) and (below.extent - row.start, third.extent - row.start) == (2, 3)


def _is_caption(row: Row, widest: int) -> bool:
    """A label with a colon and a few cells is a note. A longer row with numbers is an entry.

    flow:   ,Lab,Ward
            Lab,0,4
            Ward,2,0
            Year:,2024
    """
    return row.first.endswith(":") and (row.filled < 3 or 2 * row.filled <= widest or is_wordy(row))


def _is_title(row: Row, below: Row, third: Row, widest: int) -> bool:
    """A row is a title if it is short beside the table, or if it is words over a header.

    flow:   Trips in March
            0,4
            2,0
    """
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
    """Leave out empty columns and words beside the table. A matrix with no header keeps its empty columns.

    flow:   ,,0,4,,busy
            ,,2,0,,quiet
    """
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


def _names_in(row: Row) -> list[str]:
    """The keys of the names in a row. One cell may hold several, as A-B-C does."""
    parts = re.split(r"[-–>→,;]|  ", ",".join(row.cells[:SAMPLE]))
    return [key(part) for part in parts if is_text(part.strip())]


def are_entries(notes: list[Row], rows: list[Row]) -> list[Row]:
    """The rows among `notes` that are really entries, because their names occur in other rows of the list.

    routes: Lab,Ward,Shop
            Shop,Desk,Lab

            Ward,Desk
    """
    uses = Counter(name for row in rows[: 10 * SAMPLE] for name in set(_names_in(row)))
    # Where entries have numbers, one known name in a row of words is not enough.
    least = 1 if all(map(is_wordy, rows[:SAMPLE])) else 2

    def is_entry(names: list[str]) -> bool:
        return len(names) > 1 and sum(uses[name] > 1 for name in names) >= max(least, len(names) / 2)

    return [row for row in notes if is_entry(_names_in(row))]


def leave_out_notes(reading: Reading, names: Container[str] = (), column: int | None = None) -> None:
    """Leave out remarks among the rows, and short rows after the table's end.

    A row stays if it has one of `names` in `column`, which is by default its first filled cell.

    flow:   ,Lab,Ward
            Lab,0,4
            Ward,2,0
            Counted in March
    """
    rows, kept, notes, ended = reading.rows, list[Row](), list[Row](), False
    widest = max((row.filled for row in rows[:SAMPLE]), default=0)
    # If most rows start with a name and a colon, such rows are data and not captions.
    has_captions = 2 * sum(row.first.endswith(":") for row in rows[:SAMPLE]) <= len(rows[:SAMPLE])
    for k, row in enumerate(rows):
        is_spaced_out = len(kept) > 1 and kept[-1].number - kept[0].number >= 2 * (len(kept) - 1)
        ended = ended or (k > 0 and row.number > rows[k - 1].number + 1 and not is_spaced_out)
        trails = ended and row.filled < widest and (is_wordy(row) or 2 * row.filled < widest)
        is_short = row.filled == 1 or (has_captions and _is_caption(row, widest)) or trails
        is_short = is_short and not (reading.kind is ROUTES and is_numbered_path(row.first))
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
