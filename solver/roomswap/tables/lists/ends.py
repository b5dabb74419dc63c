"""Which two columns of a list are from and to. Usually the two name the same things."""

from itertools import combinations, permutations, product
from typing import NamedTuple

from roomswap.basics.notes import Fix
from roomswap.tables import evidence, vocabulary
from roomswap.tables.cell_kinds import is_nothing
from roomswap.tables.lists import wrong_kind
from roomswap.tables.lists.columns import Column, Columns

# With no header, a table of numbers with more columns than this is not a list.
_MOST_BARE_COLUMNS = 5


class Ends(NamedTuple):
    start: Column
    end: Column

    @property
    def hint(self) -> int:
        fit = min(self.start.fit("from"), self.end.fit("to"))
        return fit if fit >= vocabulary.BEGINS else 0

    @property
    def are_words(self) -> bool:
        return self.start.is_text and self.end.is_text

    @property
    def name_the_same_things(self) -> bool:
        """Whether the two columns share many names, and seldom in one row.

        flow:   Tyyppi,Mistä,Mihin,N
                walk,Lab,Ward,4
                lift,Ward,Shop,2
                cart,Shop,Lab,9
        """
        start, end = self
        rows = [(a, b) for a, b in zip(start.cells, end.cells, strict=True) if b]
        has_many_gaps = 4 * (len(rows) + 1) < 3 * len(end.cells)
        if has_many_gaps or 2 * sum(a == b for a, b in rows) > len(rows):
            return False
        if start.is_text or end.is_text:
            return evidence.overlap(start.keys, end.keys) >= 0.5
        # Any two columns of small numbers share some.
        shared = len(start.keys & end.keys)
        return shared > 1 and shared >= 0.4 * len(start.keys | end.keys)

    @property
    def merit(self) -> tuple[int, ...]:
        gap = abs(self.end.index - self.start.index)
        names = len(self.start.keys | self.end.keys) if self.are_words else 0
        return self.name_the_same_things, self.hint, self.are_words, -gap, names, -self.start.index

    @property
    def seem_reversed(self) -> bool:
        return len(self.start.heading) > 1 and (self.start.is_called("to") or self.end.is_called("from"))


def _has_clear_diagonal(found: Columns) -> bool:
    numeric = [column for column in found.all if not column.is_text]
    diagonal = [column.cells[k] for k, column in enumerate(numeric) if k < len(column.cells)]
    return len(numeric) > 2 and all(map(is_nothing, diagonal))


def _could_be_a_matrix(found: Columns) -> bool:
    """Whether the table's numbers form roughly a square. Totals, sizes and a header may add some rows."""
    width = sum(not column.is_text for column in found.all)
    if width < 2 or any(column.is_text and not column.is_distinct for column in found.all):
        return False
    spare_rows = 2 if width > 3 or _has_clear_diagonal(found) else 0
    if not found.reading.header:
        spare_rows = 4 if spare_rows else 1
    return len(found.reading.rows) <= width + spare_rows


def _hinted(found: Columns) -> list[Ends]:
    """The pairs of columns headed from and to. A matrix has none: there Start and End may be departments.

    flow:   Mode,From,To,Trips
            walk,Lab,Ward,4
            lift,Shop,Desk,2
    """
    has_amounts = any(column.fit("amount", "flow", "distance") for column in found.all)
    if _could_be_a_matrix(found) and _has_clear_diagonal(found) and not has_amounts:
        return []
    return [ends for pair in permutations(found.usable, 2) if (ends := Ends(*pair)).hint]


def _alike(found: Columns) -> list[Ends]:
    usable = found.usable
    if _could_be_a_matrix(found) or (not found.reading.header and len(usable) > _MOST_BARE_COLUMNS):
        usable = [column for column in usable if column.is_text]
    return [ends for pair in combinations(usable, 2) if (ends := Ends(*pair)).name_the_same_things]


def _by_place(found: Columns) -> Ends | None:
    """Guess from and to by the positions of the columns.

    They are the only two columns of words, the only two beside or before the amounts, or the first two of
    three.

    flow:   Lab,Ward,4
            Shop,Desk,2
            Gate,Dock,7
    """
    words = [column for column in found.free if column.is_text and not column.fit("note")]
    if len(words) > 2:
        words = [column for column in words if len(column.keys) > 1]
    if len(words) == 2 and (len(found.all) < 4 or not all(column.is_distinct for column in words)):
        return Ends(*words)
    if amount := found.one(found.reading.kind.amount):
        leading = [column for column in found.free if column.index < amount.index]
        return next((Ends(*two) for two in (found.free, leading) if len(two) == 2), None)
    if len(found.all) != 3 or (found.reading.header and not found.all[0].heading):
        return None
    first, second, _ = found.all
    is_numbered = first.is_numeric and len(found.reading.rows) > 3 and not _could_be_a_matrix(found)
    return Ends(first, second) if second.is_text or is_numbered else None


def _place_counts_most(found: Columns, by_place: Ends, alike: list[Ends]) -> bool:
    if by_place.are_words:
        return not any(ends.are_words for ends in alike)
    could_be_codes = found.reading.header is not None and by_place.start.is_distinct
    return by_place.start.is_numeric and not could_be_codes


def candidates(found: Columns) -> list[Ends]:
    """The pairs of columns that could be from and to, the likeliest first."""
    starts, ends = found.holding("from"), found.holding("to")
    if starts or ends:
        chosen = [Ends(*pair) for pair in product(starts or found.usable, ends or found.usable)]
        return sorted(chosen, key=lambda each: (each.hint, each.name_the_same_things), reverse=True)[:1]
    if hinted := _hinted(found):
        return [max(hinted, key=lambda each: each.merit)]
    alike, by_place = _alike(found), _by_place(found)
    if by_place and (not alike or _place_counts_most(found, by_place, alike)):
        return [by_place]
    return sorted(alike, key=lambda each: each.merit, reverse=True)


def _going(found: Columns, ends: Ends) -> Fix:
    return found.naming(
        f"go from {ends.start.label} to {ends.end.label}", {"from": ends.start, "to": ends.end}
    )


def take(found: Columns) -> Ends:
    reading = found.reading
    if not (choices := candidates(found)):
        raise reading.error("no two columns say where from and where to. Give rows of from, to and a number.")
    ends = choices[0]
    is_settled = bool(ends.hint or found.holding("from", "to"))
    if not is_settled and ends.seem_reversed:
        ends = Ends(ends.end, ends.start)
    found.take("from", ends.start)
    found.take("to", ends.end)
    taken = f"{ends.start.label} and {ends.end.label} are read as from and to"
    if rivals := [rival for rival in choices[1:] if rival.are_words == ends.are_words]:
        fixes = [_going(found, each) for each in [ends, *rivals[:2]]]
        reading.warn(f"{taken}, but other columns could be.", *fixes)
    elif not is_settled and len(reading.rows) > 2 and not ends.start.keys & ends.end.keys:
        reading.warn(f"{taken}, though no name is in both.", _going(found, ends))
    elif not is_settled and ends.start.heading and ends.start.counts_the_rows and not ends.end.is_distinct:
        reading.warn(f"{taken}, though the first only counts the rows.", _going(found, ends))
    elif not is_settled:
        wrong_kind.check_not_rooms(found, ends, _going(found, ends))
    return ends
