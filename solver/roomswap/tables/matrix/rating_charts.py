"""Telling a chart of closeness ratings from one of numbers, whose names may be letters too."""

import re

from roomswap.basics import ratings
from roomswap.basics.input_kinds import FLOW
from roomswap.basics.names import key
from roomswap.tables import evidence, second_tables, vocabulary
from roomswap.tables.cell_kinds import is_nothing, is_text
from roomswap.tables.reading import Reading
from roomswap.tables.table import SAMPLE, Rated, Row

# A rating may be followed by the numbers of its reasons: A/1,2 or E (3).
_RATING = re.compile(
    r"[AEIOUX](?: ?[/(:-] ?\d\d?(?:[,;/ ]+\d\d?)*\)?| ?\d(?:[,;/ ]+\d)*)?", re.IGNORECASE | re.ASCII
)
# How many rows from the top are searched for the header.
_HIGHEST = 12


def is_rating(cell: str) -> bool:
    return _RATING.fullmatch(cell) is not None


def _is_other_word(cell: str) -> bool:
    return is_text(cell) and not is_rating(cell)


def _holds_names(cells: list[str], top: set[str], *, is_on_the_left: bool) -> bool:
    """Whether a column holds names and not ratings.

    On the left, half the names may look like ratings, as A and E do. Elsewhere, a few words are only typos.
    """
    words, letters = sum(map(_is_other_word, cells)), sum(map(is_rating, cells))
    repeats_the_header = not letters and len(top & {key(cell) for cell in cells if not is_nothing(cell)}) > 1
    return repeats_the_header or (3 * words >= max(1, letters) if is_on_the_left else words > letters)


class _Chart:
    """The columns of names, the header if there is one, and the cells between them."""

    def __init__(self, rows: list[Row], columns: list[int]) -> None:
        top = set(map(key, rows[0].cells))
        self.naming = [
            k
            for k in columns
            if _holds_names([row.at(k) for row in rows[1:]], top, is_on_the_left=k in columns[:2])
        ]
        self.inner = [k for k in columns if k not in self.naming]
        first = [rows[0].at(k) for k in self.inner if rows[0].at(k)]
        is_header = any(map(_is_other_word, first)) or (len(first) > 1 and evidence.is_rising(first))
        self.header = rows[0] if is_header else None
        self.body = rows[1:] if self.header else rows
        self.rated = [k for k in self.inner if any(is_rating(row.at(k)) for row in self.body)]

    @property
    def has_names_on_both_edges(self) -> bool:
        if not self.header:
            return False
        top = {key(self.header.at(k)) for k in self.inner} - {""}
        shared = max((len(top & {key(row.at(k)) for row in self.body}) for k in self.naming), default=0)
        return shared > 1 and 2 * shared >= len(top)

    @property
    def could_be_a_list(self) -> bool:
        has_names_between = any(self.rated[0] < k < self.rated[-1] for k in self.naming)
        has_ends = self.header and all(
            any(
                len(cell) > 1 and vocabulary.fit(cell, end) == vocabulary.IS for cell in self.header.cells[:9]
            )
            for end in ("from", "to")
        )
        return len(self.rated) < 2 or has_names_between or bool(has_ends)

    @property
    def is_of_ratings(self) -> bool:
        """Whether the cells are mostly ratings. A stray letter is a typo, and X alone may mean anything."""
        is_matrix = bool(self.rated) and self.has_names_on_both_edges
        if not self.rated or (not is_matrix and self.could_be_a_list):
            return False
        columns = [[row.at(k) for row in self.body] for k in (self.rated if is_matrix else self.inner)]
        cells = [cell for column in columns if not evidence.is_running(column) for cell in column]
        letters = [cell for cell in cells if is_rating(cell)]
        others = sum(not is_rating(cell) and not is_nothing(cell) for cell in cells)
        are_crosses = all(cell.upper() == "X" for cell in letters)
        return not are_crosses and len(letters) > (1 if is_matrix else 2) * others


def _chart_of(reading: Reading) -> _Chart | None:
    rows = [row for row in reading.rows[:SAMPLE] if row.filled > 1]
    if not any(
        ratings.is_letter(cell[:1]) and is_rating(cell) for row in rows[:20] for cell in row.cells[:SAMPLE]
    ):
        return None
    # A title or a legend may stand above a chart with names on both edges.
    for start in range(min(len(rows) - 1, _HIGHEST)):
        below = rows[start:]
        chart = _Chart(below[: max(2, second_tables.end_of_table(below, None))], reading.columns[:SAMPLE])
        if (not start or chart.has_names_on_both_edges) and chart.is_of_ratings:
            return chart
    return None


def mark(reading: Reading) -> bool:
    """Mark the ratings of a chart, which then count as its numbers. False if it is no such chart.

    flow:   ,Lab,Ward
            Lab,-,A
            Ward,E,-
    """
    if reading.kind is not FLOW or not (chart := _chart_of(reading)):
        return False
    top, naming = chart.body[0].number, set(chart.naming)

    def marked(row: Row) -> Row:
        cells = [
            Rated(cell) if k not in naming and is_rating(cell) else cell for k, cell in enumerate(row.cells)
        ]
        return Row(row.number, cells) if row.number >= top else row

    reading.rows = list(map(marked, reading.rows))
    return True
