"""Matrices with no names down the side. Only their shape shows what they are, so odd shapes get a warning."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.basics.input_kinds import FLOW
from roomswap.basics.names import listed, quoted
from roomswap.basics.notes import Fix
from roomswap.tables import evidence, second_tables
from roomswap.tables.cell_kinds import is_nothing, is_remark, is_text
from roomswap.tables.reading import NAMES, Reading
from roomswap.tables.table import Row

_MOST_TITLES = 3


def _are_placeholders(words: list[str]) -> bool:
    """Whether the words on a diagonal are placeholders, such as "self" all the way down, or 5M and 10M."""
    return len(set(words)) == 1 or all(word[0].isdigit() for word in words)


def rows_with_words_on_the_diagonal(reading: Reading) -> list[Row]:
    """The rows of a matrix with words on its diagonal: placeholders, or names as in a mileage chart.

    distance: a
              4,b
              5,3,c
    """
    for titles in range(min(_MOST_TITLES + 1, len(reading.rows) - 2)):
        rows = reading.rows[titles:]
        words = [row.at(k) for k, row in enumerate(rows, reading.columns[0])]
        stand_alone = all(map(is_text, words)) and all(sum(map(is_text, row.cells)) == 1 for row in rows[:20])
        if stand_alone and (_are_placeholders(words) or evidence.could_be_names(words)):
            return rows
    return []


def take_diagonal(reading: Reading, rows: list[Row]) -> None:
    """Leave out the titles above these rows, and move any names on the diagonal to a column of their own."""
    reading.leave_out_rows(reading.rows[: -len(rows)], "the title")
    places, end = list(enumerate(rows, reading.columns[0])), max(row.extent for row in rows)
    if not _are_placeholders([row.at(k) for k, row in places]):
        reading.realign(row.with_cell(k, "0").with_cell(end, row.at(k)) for k, row in places)
        reading.take_column(end, NAMES)
        reading.details.append("names on the diagonal")


def _is_a_staircase(rows: list[Row], left: int) -> bool:
    """Whether the rows form a triangle with no diagonal: a lone name, then one number more in each row."""
    values = [row.cells[left + 1 : row.extent] for row in rows]
    has_steps = all(len(cells) == k and not any(map(is_text, cells)) for k, cells in enumerate(values))
    edges = [cells[end] for cells in values[1:] for end in (0, -1)] if has_steps else []
    has_diagonal = any(all(cell != "X" and is_nothing(cell) for cell in edges[end::2]) for end in (0, 1))
    return len(rows) > 2 and has_steps and not has_diagonal and all(is_text(row.at(left)) for row in rows)


def restore_diagonal(reading: Reading) -> None:
    """Put the missing diagonal into a triangle with names down its side, or its lone name would seem a note.

    flow:   Lab,4,1
            Ward,2
            Shop
    """
    left = reading.columns[0]
    longest = max(range(len(reading.rows)), key=lambda k: reading.rows[k].extent)
    size = reading.rows[longest].extent - left
    falling = reading.rows[longest : longest + size]
    rising = reading.rows[max(0, longest + 1 - size) : longest + 1]
    if len(falling) == size and _is_a_staircase(falling[::-1], left):
        rows = [
            reading.shifted(row, left + 1, k + 1).with_cell(left + k + 1, "0")
            for k, row in enumerate(falling)
        ]
    elif len(rising) == size and _is_a_staircase(rising, left):
        rows = [reading.shifted(row, row.extent, 1).with_cell(row.extent, "0") for row in rising]
    else:
        return
    reading.realign(Row(number, (cells + [""] * size)[: left + 1 + size]) for number, cells in rows)
    reading.details.append("a triangle without its diagonal")


def check_not_settings(reading: Reading) -> None:
    """Refuse a file of keys and values, which shows in row names such as "size:6": a key and its first value.

    flow:   names:1,2,3
            size:6,2,3
            rows:2,1
    """
    keyed = [
        row for row in reading.rows if re.search(r"[^\W\d] ?[:=] ?[(\[{]?-?[\d.]+$", row.at(reading.side))
    ]
    if 2 * len(keyed) > len(reading.rows):
        raise reading.error(
            f"its lines are keys with values, as {quoted(keyed[0].beginning)} is. That is not a table."
        )


def check_rows(reading: Reading) -> None:
    """Rows that are far from square, or edges that look like names, get a warning.

    flow:   ,1,2
            3,5,6
            4,7,8
    """
    rows, left = [row for row in reading.rows if not is_remark(row)], reading.columns[0]
    lengths = [len(row.cells) for row in rows]
    is_uneven = len({after - before for before, after in pairwise(lengths)}) > 1
    if is_uneven and 2 * min(lengths) < max(lengths) and lengths[0] < max(lengths):
        short = rows[lengths.index(min(lengths))]
        reading.warn(f"row {short.number} is much shorter than others. Its missing cells are read as empty.")
    elif (
        len(set(lengths)) > 1
        and max(lengths) - left < second_tables.end_of_table(rows, None, is_even=True) - 1
    ):
        reading.warn(
            "it has many more rows than columns. The missing columns are read as empty.", reading.as_list()
        )
    diagonal = [row.at(k) for k, row in enumerate(rows, left)]
    if len(rows) > 2 and not diagonal[0] and all(diagonal[1:]):
        text = "its corner is empty, yet its first row and column are not alike, and are read as numbers."
        reading.warn(text, Fix.of("read them as names", "names", "both"))
    first = [row.at(left) for row in rows]
    if len(rows) > 3 and evidence.is_running(first) and not evidence.has_clear_diagonal(rows, left):
        reading.warn(f"the first column, {listed(first, 3)}, is read as numbers, but may count the rows.")


def check_square(reading: Reading, names: Sequence[str], diagonal: Array) -> None:
    """Warn of a matrix with numbers on its diagonal, which may be a short list, or with empty rows dropped.

    flow:   1,2,9
            1,3,4
            2,3,6
    """
    size, rows, what = len(diagonal), reading.rows, f"it is read as a matrix of {listed(names, 4)}"
    if reading.header and evidence.counts_from_one(names):
        return
    is_filled = 2 * np.count_nonzero(diagonal) >= size > 1
    may_have_own_trips = reading.kind is FLOW and size > 3 and not reading.header
    has_odd_corner = not reading.header and diagonal[0] and not diagonal[1:].any()
    if (is_filled and not may_have_own_trips) or has_odd_corner:
        reading.warn(f"{what}, though its diagonal has numbers.", reading.as_list())
    elif size < len(rows[0].cells) and size <= rows[-1].number - rows[0].number:
        reading.warn(f"{what}, without its empty rows and columns. If those count, put 0 in them.")
