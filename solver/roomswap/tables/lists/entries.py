"""What every list needs: its header and its entries found, and their cells read."""

import math
from collections.abc import Callable, Container, Sequence
from functools import partial
from itertools import groupby
from typing import TypeVar

from roomswap.basics import limits
from roomswap.basics.addresses import letters
from roomswap.basics.cells import Cell
from roomswap.basics.input_kinds import REPEATED_ROLES
from roomswap.basics.names import Index, key, quoted
from roomswap.errors import InputError
from roomswap.tables import evidence, second_tables, surroundings, vocabulary
from roomswap.tables.cell_kinds import DASHES, is_number, is_text, rough
from roomswap.tables.lists import headers
from roomswap.tables.lists.columns import Columns
from roomswap.tables.notation import Notation
from roomswap.tables.reading import NOT_USED, OUT, Grounds, Reading
from roomswap.tables.table import Row

Found = TypeVar("Found")


def _flagged_roles(reading: Reading, column: int) -> list[str]:
    """The roles that --column flags give this column, by its heading or by its letter.

    A letter counts only if it is not also a heading and the flag cannot be meant for another input.
    """
    settings, handle, letter = reading.settings, key(reading.handle(column)), key(letters(column))
    is_a_heading = reading.header is not None and letter in map(key, reading.header.cells)
    own_roles = set() if is_a_heading else set(reading.roles) - settings.shared_roles
    flags = [(role, key(heading)) for role, heading in settings.columns]
    flags = [(role, name) for role, name in flags if name == handle or (name == letter and role in own_roles)]
    reading.flags_used |= {("column", name) for _, name in flags}
    return [role for role, _ in flags]


def take_chosen_columns(reading: Reading) -> None:
    """Give roles to the columns that the user chose, with a flag or in the preview."""
    settings = reading.settings
    for k in list(reading.columns):
        flagged = _flagged_roles(reading, k) if settings.columns else []
        if k in settings.column_roles:
            reading.take_column(k, settings.column_roles[k])
        elif reading.skips(reading.heading(k)):
            reading.leave_out_columns([k], NOT_USED, Grounds.CERTAIN)
        elif own := [role for role in flagged if role in reading.roles]:
            # A later flag replaces an earlier one, unless they name the two numbers of a position.
            reading.take_column(k, own[0] if {*own} <= {"x", "y", "latitude", "longitude"} else own[-1])
        elif {"flow", "distance", "cost", "batch"} & set(flagged):
            reading.leave_out_columns([k], NOT_USED, Grounds.CERTAIN)
    for role in {role.name for role in reading.column_roles.values()} - {OUT, *REPEATED_ROLES}:
        if len(rivals := reading.columns_of(role)) > 1:
            labels = " and ".join(reading.column_labels(rivals))
            raise reading.error(f"{labels} are both named as {role}. Name one of them.")
    empty = [
        k for k in reading.columns if not reading.heading(k) and not any(row.at(k) for row in reading.rows)
    ]
    reading.leave_out_columns(empty)


def _check_one_list(reading: Reading) -> None:
    """Refuse a list that is printed in parts side by side, under the same headings.

    flow:   From,To,N,,From,To,N
            A,B,1,,B,C,2
            B,A,3,,C,A,4
    """
    if not (header := reading.header):
        return
    runs = [tuple(run) for is_filled, run in groupby(map(header.at, reading.columns), bool) if is_filled]
    if len(runs) > 1 and len(set(runs)) == 1 and len(runs[0]) > 1:
        raise reading.error("it has lists with the same headings side by side. Put one under the other.")


def _are_axes(reading: Reading, columns: list[int]) -> bool:
    return all(vocabulary.fit(reading.heading(k), "x", "y", "z") for k in columns)


def _leave_out_matrix(reading: Reading, known: Container[str]) -> None:
    """Leave out the columns of another input's matrix when the sizes stand beside it.

    departments: ,Lab,Ward,Area
                 Lab,0,28,40
                 Ward,5,0,20
    """
    free = [k for k in reading.columns if k not in reading.column_roles]
    named = [k for k in free if key(reading.heading(k)) in known]
    called_sizes = [k for k in free if k not in named and vocabulary.fit(reading.heading(k), "size", "rooms")]
    has_sizes = called_sizes or reading.columns_of("size", "rooms")
    # Rooms may be called X and Y, like the columns of their positions.
    if len(named) > 1 and has_sizes and "size" in reading.roles and not _are_axes(reading, named):
        reading.leave_out_columns(named, "the matrix", Grounds.CERTAIN)


def find(
    reading: Reading,
    hints: Sequence[str] = (),
    known: Container[str] = (),
    *,
    may_end_in_a_total: bool = False,
) -> Columns:
    """Take the header, leave out all but the entries, and return their columns.

    `known` has the keys of the names to expect.
    """
    surroundings.check_not_empty(reading)
    headers.take(reading, [*reading.roles, *hints], known)
    _check_one_list(reading)
    second_tables.leave_out_second_table(reading, known)
    second_tables.leave_out_repeated_headers(reading)
    take_chosen_columns(reading)
    _leave_out_matrix(reading, known)
    surroundings.leave_out_notes(reading, known)
    if may_end_in_a_total:
        _leave_out_total(reading, known)
    return Columns(reading)


def leave_out_skipped(reading: Reading, *naming: int) -> None:
    """Leave out the entries that the user skips, by a name in the `naming` columns or by their first cell."""
    stops = reading.columns_of("stop")
    for label in reading.settings.skip:
        rows = [
            row
            for row in reading.rows
            if key(label) in map(key, map(row.name, [*naming, *{row.start}.difference(stops)]))
        ]
        if rows and reading.skips(label):
            reading.leave_out_rows(rows, quoted(label), Grounds.CERTAIN)


def _adds_up(rows: list[Row], total: Row, column: int) -> bool:
    parts = [value for row in rows if (value := rough(row.at(column))) and not math.isnan(value)]
    return len(parts) > 1 and evidence.is_close(rough(total.at(column)), sum(parts))


def _leave_out_total(reading: Reading, known: Container[str]) -> None:
    """Leave out a last row of totals.

    A row that is called a total must be short, have no known name, or add up. Any other must add up, and also
    be short or have no known name.

    departments: Lab,20
                 Ward,35
                 Summa,55
    """
    if len(reading.rows) < 2:
        return
    *others, last = reading.rows
    words = [cell for cell in last.cells if is_text(cell)]
    has_known_names = any(key(cell) in known for cell in others[0].cells)
    is_stranger = has_known_names and not any(key(cell) in known for cell in words or [last.first])
    sums = [_adds_up(others, last, k) for k in reading.columns if is_number(last.at(k))]
    if any(map(vocabulary.is_total, words)):
        if is_stranger or last.filled < others[0].filled or any(sums):
            reading.leave_out_rows([last], evidence.TOTALS, Grounds.CERTAIN)
        return
    is_short = last.filled < min(row.filled for row in others)
    is_label = len(words) < 2 and not any(word in row.cells for word in words for row in others)
    if is_label and sums and all(sums) and (is_stranger or is_short):
        reading.leave_out_rows([last], evidence.TOTALS, Grounds.SHOWN)


def numbers(reading: Reading, *roles: str, needed: bool = True) -> list[list[Cell | None]]:
    """The numbers in each role's column. They share one notation and one unit."""
    places = [k for role in roles for k in reading.columns_of(role)]
    notation = Notation(reading, ([row.at(k) for k in places] for row in reading.rows))

    def number(row: Row, k: int) -> Cell | None:
        if needed and not row.at(k):
            raise reading.error("the cell is empty. Give a number.", row, k)
        return notation.at(row, k) if row.at(k) and (needed or row.at(k) not in DASHES) else None

    found = [[number(row, k) for row in reading.rows] for k in places]
    notation.check((row, k) for k in places for row in reading.rows)
    return found


def batch_sizes(reading: Reading, *, needed: bool = True) -> list[Cell | None]:
    """Each entry's batch size, which is how many units go in one trip, or None where it is not given."""
    (sizes,) = numbers(reading, "batch", needed=needed) or [[None] * len(reading.rows)]
    for row, size in zip(reading.rows, sizes, strict=True):
        if size and size.value <= 0:
            text = f"{quoted(size.text)} is not a batch size. Give a number above 0."
            raise reading.error(text, row, reading.column_of("batch"))
    return sizes


def name(reading: Reading, row: Row, column: int, look_up: Callable[[str], Found]) -> Found:
    try:
        return look_up(row.name(column))
    except InputError as error:
        reading.check_cell(row, column)
        raise reading.error(str(error), row, column) from None


def distinct_names(reading: Reading, column: int, noun: str, *, minds_case: bool = False) -> list[str]:
    index = Index([], noun)
    for count, row in enumerate(reading.rows):
        reading.check_cell(row, column)
        if name(reading, row, column, partial(index.add, minds_case=minds_case)) < count:
            raise reading.error(f"{quoted(row.name(column))} is listed twice. Keep one.", row, column)
        limits.check_size(count + 1)
    return index.names
