"""Telling a list's header from its titles and its first entry."""

from collections import Counter
from collections.abc import Container, Sequence
from itertools import takewhile

from roomswap.basics.input_kinds import Half
from roomswap.basics.names import key, quoted
from roomswap.basics.notes import Fix
from roomswap.tables import evidence, second_tables, surroundings, vocabulary
from roomswap.tables.cell_kinds import DASHES, is_error, is_number, is_numbered_path, is_text, is_wordy
from roomswap.tables.reading import Reading
from roomswap.tables.table import SAMPLE, Row

# How many rows from the top are searched for the header.
_HIGHEST = 12
_WIDEST, _MOST_TITLES = 60, 4
_NO_VALUE = DASHES | {"n/a", "na", "nan"}


class _Top:
    """The first rows of a list, among which the header is sought.

    An entry has names that are known or repeated, and has its numbers in the same columns as the other rows.
    """

    def __init__(self, rows: list[Row], hints: Sequence[str], known: Container[str]) -> None:
        self._hints, self._known = hints, known
        self.rows = rows[: second_tables.end_of_table(rows[:SAMPLE], None, known)]
        self.widest = max(row.filled for row in self.rows)
        different = {tuple(map(key, row.cells[:_WIDEST])) for row in self.rows}
        self._uses = Counter(name for names in different for name in set(names))
        votes = Counter[int]()
        for row in self.rows:
            for k, cell in enumerate(row.cells[:_WIDEST]) if not is_wordy(row) else ():
                votes[k] += is_number(cell) - is_text(cell)
        self._numeric = {k for k, vote in votes.items() if vote > 0}

    def hints_in(self, row: Row, least: int = vocabulary.BEGINS) -> int:
        words = [cell for cell in row.cells[:_WIDEST] if cell and not is_number(cell)]
        # The French "à" is a heading, but A is more often a department.
        words = [word for word in words if word not in ("A", "a") or row.cells[0].lower() == "de"]
        return sum(vocabulary.fit(word, *self._hints) >= least for word in words)

    def _labels(self, row: Row) -> list[str]:
        cells = enumerate(row.cells[:_WIDEST])
        return [
            key(row.name(k)) for k, cell in cells if cell and k not in self._numeric and not is_number(cell)
        ]

    def familiar(self, row: Row) -> int:
        return sum(name in self._known or self._uses[name] > 1 for name in self._labels(row))

    def heads_numbers(self, row: Row) -> bool:
        """Whether a row has words and no numbers in the columns where the other rows have numbers.

        flow:   Mistä,Mihin,Matkat
                Lab,Ward,4
                Shop,Desk,2
        """
        cells = [row.at(k) for k in self._numeric if row.at(k)]
        has_word = any(is_text(cell) or cell in ("x", "X") for cell in cells)
        return has_word and not any(map(is_number, cells))

    def is_known(self, row: Row) -> bool:
        return all(key(row.name(k)) in self._known for k, cell in enumerate(row.cells) if cell)

    def is_units(self, row: Row) -> bool:
        """Whether a row gives units: it has words only in the columns where the other rows have numbers.

        rooms:  Room,X,Y
                ,m,m
                a,0,0
                b,3,4
        """
        has_values = any(is_number(cell) or is_error(cell) for cell in row.cells)
        return not self._labels(row) and not has_values and not self.is_known(row)

    def _heads_with_numbers(self, row: Row) -> bool:
        """Whether a row is a header although it has numbers, such as steps or years.

        flow:   From,To,2023
                Lab,Ward,4
                Ward,Lab,2
        """
        numbers = [cell for cell in row.cells if is_number(cell)]
        counts_steps = evidence.counts_from_one(numbers) and row.cells.index(numbers[-1]) not in self._numeric
        words = Row(0, [cell for cell in row.cells if not any(map(str.isdigit, cell))])
        heads_one = self.hints_in(
            Row(0, [row.at(k) for k in self._numeric if is_text(row.at(k))]), vocabulary.IS
        )
        return row is not self.rows[-1] and (
            counts_steps or heads_one > 0 or self.hints_in(words, vocabulary.IS) > 1
        )

    def _heads_words(self, row: Row) -> bool:
        """Whether a row of words is a header: it has a known heading, or most rows below repeat names.

        The caller has checked that the row's own words are not repeated.
        """
        others = [other for other in self.rows if other.number > row.number]
        stands_out = 2 * sum(self.familiar(other) > 0 for other in others) > len(others)
        return self.hints_in(row) > 0 or (stands_out and 2 * row.filled > self.widest)

    def is_like_an_entry(self, row: Row) -> bool:
        """Whether a row differs from the rows below only in that its words are new."""
        return (
            not self.heads_numbers(row)
            and not self.hints_in(row)
            and not any(map(str.isdigit, "".join(row.cells)))
        )

    def is_second_header(self, row: Row) -> bool:
        """Whether a row is a second header, with several different words where numbers belong.

        One such word is only a bad cell.

        rooms:  Room,X,Y
                Name,East,North
                a,0,0
                b,3,4
        """
        return self.is_header(row) and len({row.at(k) for k in self._numeric if is_text(row.at(k))}) > 1

    def _has_numbered_path(self, row: Row) -> bool:
        """Whether a row has a route such as 3-1-2 in a column where the last row has one too.

        routes: P1,1-2-3
                P2,3-1-2
        """
        paths = [k for k, cell in enumerate(row.cells[:_WIDEST]) if is_numbered_path(cell)]
        return any(is_numbered_path(self.rows[-1].at(k)) for k in paths)

    def is_header(self, row: Row) -> bool:
        is_known = self.is_known(row) and not (
            self.heads_numbers(row) and self.hints_in(row, vocabulary.IS) > 1
        )
        if row.filled < 2 or self._has_numbered_path(row) or is_known or any(map(is_error, row.cells)):
            return False
        familiar = self.familiar(row)
        is_mostly_new = 2 * familiar < len(self._labels(row))
        if self.heads_numbers(row):
            over_numbers = Row(0, [row.at(k) for k in self._numeric])
            return not familiar or is_mostly_new or self.hints_in(over_numbers) > 0
        if any(row.at(k).lower() in _NO_VALUE for k in self._numeric):
            return False
        if any(map(is_number, row.cells)):
            return not familiar and self._heads_with_numbers(row)
        return (is_mostly_new and self.hints_in(row) > 1) if familiar else self._heads_words(row)

    def could_be_a_title(self, row: Row) -> bool:
        is_strange = not self.familiar(row) and (row.filled < self.widest or is_text(row.first))
        is_short = row.filled == 1 or (row.filled < self.widest and is_wordy(row))
        return (
            (is_short or is_strange)
            and not any(map(is_error, row.cells))
            and key(row.first) not in self._known
        )

    def is_title_by_itself(self, row: Row) -> bool:
        """Whether a row with no header under it is a title: very short, and without the entries' names."""
        is_label_and_number = row.filled == 2 < self.widest and not is_wordy(row)
        is_short = 2 * row.filled <= self.widest or is_label_and_number
        is_strange = row.filled == 1 or (is_text(row.first) and not self.familiar(row))
        return is_short and is_strange and not surroundings.are_entries([row], self.rows)

    def merit(self, row: Row) -> tuple[int, int]:
        return self.hints_in(row), len(set(row.cells) - {""})


def _has_a_flagged_heading(reading: Reading, row: Row) -> bool:
    flagged = {key(heading) for _, heading in reading.settings.columns if len(heading) > 1}
    return row.filled > 1 and any(key(cell) in flagged for cell in row.cells)


def _unless_it_is_an_entry(reading: Reading, header: Row) -> Row | None:
    """Accept a header that could be an entry, unless the user keeps it as one. For trips, warn of this.

    flow:   Gate,Dock
            Lab,Ward
            Ward,Lab
    """
    if reading.keeps(header.first):
        return None
    if reading.kind.half is Half.TRIPS:
        text = f"row {header.number}, {quoted(header.beginning)}, is read as a header, but could be an entry."
        reading.warn(text, Fix.of("read it as an entry", "keep", header.name(header.start)))
    return header


def _by_its_headings(reading: Reading, top: _Top) -> Row | None:
    """A row of several known headings is the header, whatever the few rows above it look like.

    flow:   Trips,March,2024
            From,To,Trips
            Lab,Ward,12
    """
    rows = takewhile(
        lambda row: row.number not in reading.settings.row_roles, reading.rows[:-1][: _MOST_TITLES + 1]
    )
    plain = (
        row for row in rows if is_wordy(row) and top.hints_in(row, vocabulary.IS) >= max(3, row.filled - 1)
    )
    return next((row for row in plain if not top.is_known(row)), None)


def take(reading: Reading, hints: Sequence[str], known: Container[str]) -> None:
    """Take the header, if there is one, and leave out the titles. `known` has the keys of known names."""
    if header := reading.chosen_header():
        reading.take_header(header)
        return
    top, titles = _Top(reading.rows, hints, known), list[Row]()
    for row in takewhile(lambda row: row.number not in reading.settings.row_roles, top.rows[:_HIGHEST]):
        is_better = top.is_header(row) and (not header or top.merit(row) > top.merit(header))
        if is_better or (_has_a_flagged_heading(reading, row) and not top.familiar(row)):
            header = row
        elif header or not top.could_be_a_title(row):
            break
        else:
            titles.append(row)
    if not header or top.hints_in(header, vocabulary.IS) < 2:
        header = _by_its_headings(reading, top) or header
    if header and top.is_like_an_entry(header) and not _has_a_flagged_heading(reading, header):
        header = _unless_it_is_an_entry(reading, header)
    if header:
        reading.take_header(header)
        reading.leave_out_rows(filter(top.is_units, reading.rows[:1]), "the row of units")
        reading.leave_out_rows(filter(top.is_second_header, reading.rows[:1]), "the second header")
    else:
        reading.leave_out_rows(takewhile(top.is_title_by_itself, titles), "the title")
