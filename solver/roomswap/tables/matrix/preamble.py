"""Rows of numbers above a matrix: its size, the departments' lengths or codes, a program's settings."""

from roomswap.tables import evidence, second_tables
from roomswap.tables.cell_kinds import is_number, is_text, is_wordy
from roomswap.tables.reading import Grounds, Reading
from roomswap.tables.table import SAMPLE, Row

_ABOVE = "the rows above the matrix"
_MOST_SETTINGS, _MOST_ROWS_OF_NUMBERS = 9, 3


def leave_out_codes_above(reading: Reading, header: Row) -> None:
    """Leave out rows above the header that number its names.

    flow:   ,1,2
            ,Lab,Ward
            Lab,0,4
            Ward,2,0
    """
    for row in [row for row in reading.rows if row.number < header.number and not is_text(row.first)]:
        if evidence.counts_from_one([cell for cell in row.cells if is_number(cell)]):
            reading.leave_out_rows([row], "the codes", Grounds.SHOWN)


def _starts_with_its_header(rows: list[Row]) -> bool:
    head, *body = rows
    return head.filled == len(body) > 2 and is_wordy(head) and not any(map(is_wordy, body))


def _is_much_wider(rows: list[Row], above: list[Row]) -> bool:
    rows = rows[: second_tables.end_of_table(rows, None, is_even=True)]
    width = rows[-1].extent
    stand_apart = any(map(is_wordy, above)) or (len(above) > 1 and rows[0].number > above[-1].number + 1)
    are_short = all(2 * len(row.cells) <= width for row in above)
    return are_short and stand_apart and len(rows) > 2 and all(row.extent == width for row in rows)


def _leave_out_settings(reading: Reading) -> None:
    """Leave out a program's settings, which are short rows above a full table.

    flow:   Method,greedy
            Runs,12
            0,4,1,2
            2,0,3,1
            1,1,0,4
            5,2,2,0
    """
    for count in range(1, min(_MOST_SETTINGS + 1, len(reading.rows))):
        above, rest = reading.rows[:count], reading.rows[count:]
        if (count < len(rest) and _starts_with_its_header(rest)) or _is_much_wider(rest, above):
            reading.leave_out_rows(above, _ABOVE)
            return


def _states_the_size(first: Row, rest: list[Row], width: int) -> bool:
    """Whether the first row is a lone number that gives the size of the matrix below.

    flow:   2
            0,4
            3,0
    """
    size = width - 1 if rest and is_text(rest[-1].first) else width
    return first.filled < min(3, width) and set(first.cells) - {""} == {str(size)} and len(rest) >= size


def _leave_out_rows_of_numbers(reading: Reading, width: int, *, follows_the_size: bool) -> None:
    """Leave out rows of numbers above a full square with a clear diagonal. A lone row may stay as its header.

    flow:   3
            20,35,20
            0,4,1
            2,0,3
            6,7,0
    """
    above, square = reading.rows[:-width], reading.rows[-width:]
    left = min(row.start for row in reading.rows[-SAMPLE:])
    if not 0 < len(above) <= _MOST_ROWS_OF_NUMBERS or any(is_wordy(row) or row.start > left for row in above):
        return
    is_full = all(row.filled == row.extent - left == width for row in square)
    if not is_full or not evidence.has_clear_diagonal(square, left):
        return
    nearest = above[-1].cells[left : above[-1].extent]
    is_alone = len(above) == 1 and not follows_the_size
    is_meant = is_alone or evidence.counts_from_one(nearest) or reading.settings.names == "top"
    is_header = is_meant and len(nearest) == width and evidence.could_be_names(nearest)
    reading.leave_out_rows(above[:-1] if is_header else above, _ABOVE)


def _leave_out_labelled_row(reading: Reading) -> None:
    """Leave out a row of a label and numbers above a header of numbers that has an empty corner.

    distance: Beds,33,19,53
              ,1.01,1.02,1.10
              1.01,,44,29
              1.02,44,,35
              1.10,29,35,
    """
    first, *rest = reading.rows
    is_labelled = is_text(first.first) and sum(map(is_text, first.cells[:SAMPLE])) == 1
    if len(rest) > 3 and is_labelled and rest[0].start > first.start:
        names, labels = set(rest[0].cells) - {""}, {row.at(first.start) for row in rest[1:]}
        if len(names & labels) > max(2, len(names) - 3):
            reading.leave_out_rows([first], "the title")


def leave_out(reading: Reading) -> None:
    _leave_out_settings(reading)
    first, *rest = reading.rows
    width = max((row.filled for row in rest[:SAMPLE]), default=0)
    if has_size := _states_the_size(first, rest, width):
        reading.leave_out_rows([first], "the count", Grounds.SHOWN)
    if width > 2:
        _leave_out_rows_of_numbers(reading, width, follows_the_size=has_size)
    _leave_out_labelled_row(reading)
