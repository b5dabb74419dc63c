"""Which edges of a matrix hold names, where no row's names plainly come again down a column."""

from collections.abc import Sequence
from typing import NamedTuple

from roomswap.basics.names import key, listed
from roomswap.basics.notes import CONFIRM, Fix
from roomswap.tables import second_tables, vocabulary
from roomswap.tables.cell_kinds import is_nothing, is_number, is_remark, is_text, is_word, is_wordy
from roomswap.tables.evidence import could_be_names, has_clear_diagonal, is_rising, is_running
from roomswap.tables.matrix import ragged
from roomswap.tables.matrix.corner import Corner
from roomswap.tables.reading import DATA, HEADER, NAMES, NUMBERS, Reading
from roomswap.tables.settings import NAMED_EDGES
from roomswap.tables.table import SAMPLE, Row


class Edges(NamedTuple):
    top: bool
    side: bool


_BOTH, _TOP, _SIDE, _NEITHER = (Edges(*NAMED_EDGES[name]) for name in ("both", "top", "side", "none"))


def _are_words(cells: Sequence[str]) -> bool:
    return 3 * sum(map(is_word, cells)) >= max(1, len(cells))


def _without_words(cells: Sequence[str]) -> list[str]:
    """The cells that are not words. Names that are numbers may have a word among them, such as Average."""
    return [cell for cell in cells if not is_text(cell)]


class _Outline:
    """The first row and the first column of some rows, less any totals and notes."""

    def __init__(self, reading: Reading, rows: list[Row]) -> None:
        self.reading, self.head, self.corner = reading, rows[0], rows[0].at(0)
        self.first_row = self.head.cells[: self.head.extent]
        self.top = [cell for cell in self.first_row[1:] if not vocabulary.is_total(cell)]
        known = {key(cell) for cell in self.top}
        self.body = [row for row in rows[1:] if not is_remark(row) or key(row.at(0)) in known]
        self.side = [row.at(0) for row in self.body if not vocabulary.is_total(row.at(0))]
        self.shared = len(known & {key(cell) for cell in self.side if cell})
        self.rows = [self.head, *self.body]
        self.width = max(row.extent for row in self.rows)

    def edges_are_alike(self) -> bool:
        top, side = self.top, self.side
        lacks_one_name = top != side and self.shared == len(side) - 1 == len(top) - 1 > 2
        if lacks_one_name and could_be_names(side):
            return True
        # A name that is used twice must be refused, and so must first be seen as a name.
        repeats = 1 if top == side or len(top) > 4 else 0
        most = max(len(_without_words(top)), len(_without_words(side)), 1)
        return could_be_names(top, repeats) and could_be_names(side, repeats) and 2 * self.shared >= most

    def top_numbers_the_columns(self) -> bool:
        """Rising numbers over named rows are a header, unless the diagonal starts among them.

        flow:   Name,1,2
                Lab,0,4
                Ward,2,0
        """
        numbers = _without_words(self.top)
        if not 1 < len(numbers) <= len(self.side) or not is_rising(numbers):
            return False
        if has_clear_diagonal(self.rows[: len(self.top)], 1):
            return False
        is_square = len(self.top) == len(self.side)
        return is_square or (has_clear_diagonal(self.body, 1) and not is_nothing(self.top[0]))

    def side_numbers_the_rows(self) -> bool:
        """Whether the first column has running numbers that stand for the names in the header.

        flow:   No,Lab,Ward
                1,0,4
                2,3,0
        """
        numbers = _without_words(self.side)
        if not is_running(numbers) or len(numbers) >= self.width:
            return False
        # The first column of a triangle may count up too, but then its first row is empty.
        return self.body[0].number == self.head.number + 1 and self.body[0].filled > 1

    def both_are_numbered(self) -> bool:
        if not self.edges_are_alike() or not is_nothing(self.corner):
            return False
        corner = Corner(self.reading, self.rows, _without_words(self.top))
        return corner.holds_names(_without_words(self.side))

    def has_a_row_to_spare(self) -> bool:
        """Whether the first row could be names, and the rest is square without it.

        distance: 101,102
                  0,4
                  4,0
        """
        if len(self.first_row) != self.width or not could_be_names(self.first_row):
            return False
        if len(self.body) == self.width:
            return is_rising(self.first_row) or has_clear_diagonal(self.body)
        # A triangle may have one row of empty cells.
        below = [row for row in self.reading.table.rows if row.number > self.head.number]
        height = sum(len(row.cells) == self.width for row in below)
        return len(self.body) + 1 == height == self.width and is_rising(self.first_row)

    def has_a_column_to_spare(self) -> bool:
        """Whether the first column could be names, and the rest is square without it.

        distance: 101,0,4
                  102,4,0
        """
        labels = [self.corner, *self.side]
        if self.width != len(self.rows) + 1 or not could_be_names(labels):
            return False
        return (is_rising(labels) and self.corner != "0") or has_clear_diagonal(self.rows, 1)

    def edges(self) -> Edges:
        has_a_corner = not self.corner or self.edges_are_alike()
        if _are_words(self.side):
            has_header = has_a_corner or _are_words(self.top) or self.top_numbers_the_columns()
            return _BOTH if has_header else _SIDE
        if _are_words(self.top) or is_word(self.corner):
            if has_a_corner or self.side_numbers_the_rows():
                return _BOTH
            return _TOP if _are_words(self.top) or len(self.body) == self.width else _SIDE
        if self.both_are_numbered():
            return _BOTH
        if self.has_a_row_to_spare():
            return _TOP
        return _SIDE if self.has_a_column_to_spare() else _NEITHER

    def allows(self, edges: Edges) -> bool:
        """Whether this table could have names on these edges. If not, --names is meant for another table."""
        if (_are_words(self.top) and not edges.top) or (_are_words(self.side) and not edges.side):
            return False
        if edges == _BOTH:
            return not is_number(self.corner) or (
                could_be_names(self.top) and set(self.top) == set(self.side)
            )
        is_ragged = any(row.extent != self.width for row in self.rows)
        return is_ragged or len(self.rows) - edges.top == self.width - edges.side


def are_both_named(reading: Reading) -> bool:
    return _Outline(reading, reading.rows).edges() == _BOTH


def _settled(reading: Reading, rows: list[Row], column: int) -> Edges:
    """Which edges hold names: by the evidence, unless the user has said otherwise.

    `column` is the table's column that comes first in `rows`.
    """
    outline, settings = _Outline(reading, rows), reading.settings
    edges, first_row = outline.edges(), outline.first_row
    if settings.names and outline.allows(wanted := Edges(*NAMED_EDGES[settings.names])):
        edges = wanted
    elif edges == _TOP and not any(map(is_text, first_row)) and not is_rising(first_row):
        text = f"row {rows[0].number}, {listed(first_row, 3)}, is read as names, but could be other numbers."
        reading.warn(text, Fix.of(CONFIRM, "names", "top"), reading.as_list())
    top = {HEADER: True, DATA: False}.get(settings.row_roles.get(rows[0].number, ""), edges.top)
    side = {NAMES: True, NUMBERS: False}.get(settings.column_roles.get(column, ""), edges.side)
    return Edges(top, side)


def _names_column(reading: Reading) -> int:
    """The likeliest column of names: the first, unless that has numbers and another plainly has names."""
    head, columns = reading.rows[0], reading.columns
    if chosen := [k for k in columns if reading.settings.column_roles.get(k) == NAMES]:
        return chosen[0]
    body = [row for row in reading.rows[1:SAMPLE] if not is_remark(row)]
    if len(body) < 2 or _are_words([row.at(columns[0]) for row in body]):
        return columns[0]
    # Under a header, words at the end of each row are notes.
    last = columns[-1:] if head.at(columns[0]) and not is_wordy(head) else []
    for k in columns[1:3] + last:
        cells = [row.at(k) for row in body]
        if could_be_names(cells) and 3 * sum(map(is_text, cells)) > 2 * len(cells):
            return k
    return columns[0]


def _with_columns(rows: list[Row], columns: list[int]) -> list[Row]:
    if columns == list(range(len(columns))):
        return rows
    return [Row(row.number, [row.at(k) for k in columns]) for row in rows]


def _has_numbered_names_second(reading: Reading, rows: list[Row]) -> bool:
    """Whether the names are room numbers in the second column, with a wing or a code to their left.

    distance: Wing,,101,102,103,104
              E,101,,4,5,6
              E,102,4,,3,7
              W,103,5,3,,2
              W,104,6,7,2,
    """
    top = [cell for cell in rows[0].cells[2:] if is_number(cell)]
    if len(top) < 4 or rows[0].at(1) or top != [row.at(1) for row in rows[1 : len(top) + 1]]:
        return False
    is_labelled = is_text(rows[1].at(0)) or is_text(rows[0].at(0))
    corner = Corner(reading, _with_columns(rows[: len(top) + 1], list(range(1, len(top) + 2))), top)
    stands_out = corner.stands_out() or corner.has_all_the_fractions()
    return is_labelled and stands_out and is_rising(top) and could_be_names(top)


def take(reading: Reading) -> None:
    """Take the header and the column of names, if there are any."""
    column = _names_column(reading)
    head = ragged.with_corner(reading, reading.rows[0], column)
    others = [k for k in reading.columns if k > column] or [k for k in reading.columns if k != column]
    rows = _with_columns(
        reading.rows[
            : second_tables.end_of_table(reading.rows, None, is_even=not any(map(is_text, head.cells)))
        ],
        [column, *others],
    )
    if not reading.settings.column_roles and _has_numbered_names_second(reading, rows):
        edges, column = _BOTH, others[0]
    else:
        edges = _settled(reading, rows, column)
    if edges.top:
        reading.take_header(head)
    if edges.side:
        reading.take_column(column, NAMES)
