"""The surest sign of a matrix: a row whose cells come again down a column."""

from collections.abc import Callable
from typing import NamedTuple

from roomswap.basics.names import key
from roomswap.tables import vocabulary
from roomswap.tables.cell_kinds import MARKS, is_number, is_text, is_wordy
from roomswap.tables.reading import NAMES, Reading
from roomswap.tables.table import Row

# How many rows are searched for the header, and how many first and last columns for the names.
_HIGHEST, _LEFTMOST, _RIGHTMOST = 25, 6, 3
_MOST_ROWS = 5000


class SharedNames(NamedTuple):
    """A header and a column that have the same names. `size` is how many names they share."""

    header: Row
    column: int
    size: int


def _by_label(rows: list[Row], column: int) -> dict[str, Row]:
    """The first row with each name in this column."""
    return {key(row.name(column)): row for row in reversed(rows) if row.at(column)}


def _has_names_under(rows: list[Row], columns: list[int]) -> bool:
    under = [row.at(k) for row in rows[:3] for k in columns[:20] if row.at(k)]
    has_only_letters = any(map(str.isalpha, under)) and not any(map(is_number, under))
    return has_only_letters or 2 * sum(map(is_text, under)) > len(under)


def _shared_words(head: Row, below: list[Row], column: int) -> int:
    """How many of a row's words name the rows below. 0 if that does not make it a header.

    flow:   Code,Name,Lab,Ward
            K1,Lab,0,4
            K2,Ward,2,0
    """
    words = {k: key(head.name(k)) for k, cell in enumerate(head.cells) if is_text(cell)}
    labelled = _by_label(below, column) if len(words) > 1 else {}
    shared = [k for k, word in words.items() if word in labelled]
    if len(shared) < 2 or 2 * len(shared) < min(len(words) - 1, len(labelled)):
        return 0
    # A row of a from-to list or a route shares names too, but it has names under it, and not numbers.
    could_be_an_entry = len(shared) == 2 or column in shared or not is_wordy(head)
    if could_be_an_entry and _has_names_under(sorted(labelled.values()), [k for k in shared if k != column]):
        return 0
    return len(shared)


def _is_like_a_header(head: Row, column: int) -> bool:
    """Whether a row could be a header. Flows have numbers further left, and more gaps, marks and repeats."""
    if any(map(is_number, head.cells[: column + 1])):
        return False
    cells = head.cells[column + 1 : head.extent]
    return len({cell for cell in cells if cell and cell.lower() not in MARKS}) >= len(cells) - 1


def _shared_numbers(head: Row, below: list[Row], column: int) -> int:
    """How many of a row's numbers name the rows below. In a bare symmetric matrix none do.

    distance: Code,Room,101,102
              K1,101,0,4
              K2,102,4,0
    """
    if not _is_like_a_header(head, column):
        return 0
    numbers = {k: key(cell) for k, cell in enumerate(head.cells) if is_number(cell)}
    labelled = _by_label(below, column)
    by_name = {name: key(labelled[name].at(k)) for k, name in numbers.items() if name in labelled}
    by_place = {key(row.at(k)) for k, row in enumerate(below[:9], column + 1) if row.filled > 1}
    corner = key(head.at(column))
    is_on_the_diagonal = corner in by_name.values() or by_place <= {corner}
    if is_on_the_diagonal and not any(map(is_text, head.cells[column + 1 :])):
        return 0
    return len(by_name) if len(by_name) > max(1, 0.7 * len(set(numbers.values()))) else 0


def _columns_to_try(reading: Reading) -> list[int]:
    chosen = reading.settings.column_roles
    outer = dict.fromkeys(reading.columns[:_LEFTMOST] + reading.columns[-_RIGHTMOST:])
    return [k for k, role in chosen.items() if role == NAMES] + [k for k in outer if k not in chosen]


def _rows_to_try(reading: Reading) -> list[Row]:
    if header := reading.chosen_header():
        return [header]
    chosen = reading.settings.row_roles
    return [row for row in reading.rows[:_HIGHEST] if row.filled > 1 and row.number not in chosen]


def _without_entries(rows: list[Row]) -> list[Row]:
    """The rows down to a header with From and To, if a list's entry of two names and a number follows it.

    With no such header, all the rows are returned.
    """
    for k, row in enumerate(rows[:-1]):
        has_ends = all(
            any(vocabulary.fit(cell, end) == vocabulary.IS for cell in row.cells[:9] if len(cell) > 1)
            for end in ("from", "to")
        )
        if has_ends and sum(map(is_text, rows[k + 1].cells)) == 2 and rows[k + 1].filled == row.filled > 2:
            return rows[: k + 1]
    return rows


def find(reading: Reading) -> SharedNames | None:
    columns, heads = _columns_to_try(reading), _without_entries(_rows_to_try(reading))

    def best(rows: list[Row], count_shared: Callable[[Row, list[Row], int], int]) -> SharedNames | None:
        found = []
        for head in rows:
            below = [row for row in reading.rows[:_MOST_ROWS] if row.number > head.number]
            found += [SharedNames(head, k, size) for k in columns if (size := count_shared(head, below, k))]
        return max(found, key=lambda shared: shared.size, default=None)

    for k, head in enumerate(heads):
        is_among_numbers = sum(row.filled > 2 and not is_wordy(row) for row in heads[:k]) > 1
        by_words = best([head], _shared_words)
        if shared := by_words or (None if is_among_numbers else best([head], _shared_numbers)):
            # Over the names may stand their numbers, or the names of their groups.
            lower = best(heads[k + 1 : k + 2], _shared_words)
            return lower if lower and (not by_words or lower.size > shared.size) else shared
    return None
