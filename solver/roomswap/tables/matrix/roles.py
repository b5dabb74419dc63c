"""Giving the rows and columns of a matrix their roles, step by step."""

from roomswap.basics.names import key
from roomswap.tables import evidence, second_tables, surroundings
from roomswap.tables.cell_kinds import is_number
from roomswap.tables.matrix import bare, edges, labels, lines, numbers, preamble, ragged
from roomswap.tables.matrix.numbers import Numbers
from roomswap.tables.matrix.shared_names import SharedNames
from roomswap.tables.reading import NAMES, NUMBERS, Reading
from roomswap.tables.settings import NAMED_EDGES


def _take_names_that_are_shared(reading: Reading, shared: SharedNames) -> None:
    preamble.leave_out_codes_above(reading, shared.header)
    reading.take_header(ragged.with_corner(reading, shared.header, shared.column))
    reading.take_column(shared.column, NAMES)


def _take_names_by_shape(reading: Reading) -> None:
    if header := reading.chosen_header():
        reading.leave_out_rows([row for row in reading.rows if row.number < header.number], "the title")
    elif marked := bare.rows_with_words_on_the_diagonal(reading):
        bare.take_diagonal(reading, marked)
        return
    else:
        bare.restore_diagonal(reading)
        surroundings.leave_out_titles(reading)
        preamble.leave_out(reading)
    surroundings.leave_out_margins(reading)
    if not reading.columns or not reading.rows:
        raise reading.error(numbers.NO_TABLE)
    edges.take(reading)
    if not reading.has_names:
        bare.check_rows(reading)
    else:
        bare.check_not_settings(reading)


def _leave_out_what_follows(reading: Reading) -> None:
    """Leave out second tables, repeated headers and notes. A row with one of the names is never a note."""
    names = {key(reading.heading(k)) for k in reading.columns} - {""}
    if reading.side is not None:
        labels_down = {key(row.name(reading.side)) for row in reading.rows[: len(reading.columns) - 1]}
        # The columns may have no names, or only numbers.
        if not reading.header or evidence.counts_from_one(
            [cell for cell in reading.header.cells if is_number(cell)]
        ):
            names = names if names & labels_down else names | labels_down
    second_tables.leave_out_second_table(reading, names)
    if reading.side is not None:
        second_tables.leave_out_repeated_headers(reading)
    surroundings.leave_out_notes(reading, names, reading.side)


def find(reading: Reading, shared: SharedNames | None) -> Numbers:
    """Give the rows and columns their roles. Returns the numbers, which had to be read to find the totals."""
    if shared:
        _take_names_that_are_shared(reading, shared)
    else:
        _take_names_by_shape(reading)
    named = reading.header is not None, reading.side is not None
    reading.flags_used |= {("names", choice) for choice, edges in NAMED_EDGES.items() if edges == named}
    _leave_out_what_follows(reading)
    if not reading.rows:
        raise reading.error(numbers.NAMES_ONLY)
    labels.give(reading)
    found = numbers.read(reading)
    lines.judge(reading, found)
    return found


def as_written(reading: Reading) -> Numbers:
    """Read the first row and column as names and all the rest as numbers, with no mending."""
    header, side = reading.rows[0], reading.table.left
    reading.take_header(header)
    reading.take_column(side, NAMES)
    reading.row_names = {row.number: row.name(side) for row in reading.rows}
    reading.column_names = {k: header.name(k) for k in reading.columns[1:]}
    for k in reading.column_names:
        reading.take_column(k, NUMBERS)
    return numbers.read(reading, as_written=True)
