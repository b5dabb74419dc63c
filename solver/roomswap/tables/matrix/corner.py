"""A table of numbers whose first row and column are alike. Are those names, or part of a bare matrix?"""

import re

from roomswap.basics.input_kinds import DISTANCE, FLOW
from roomswap.basics.names import listed
from roomswap.basics.notes import Fix
from roomswap.tables import evidence
from roomswap.tables.cell_kinds import is_nothing, rough
from roomswap.tables.reading import Reading
from roomswap.tables.table import Row

# Tests on pairs of cells look at this many rows.
_SIZE = 40


def _whole_part(cell: str) -> str:
    return re.split("[.,]", cell)[0]


class Corner:
    """Weighs whether a table's first row and column are names.

    `rows` start with the corner cell. `top` has the numbers to the right of that cell.
    """

    def __init__(self, reading: Reading, rows: list[Row], top: list[str]) -> None:
        self._reading, self._corner, self._top, self._body = reading, rows[0].at(0), top, rows[1:]
        sample = self._body[:_SIZE]
        self._inside = {(i, j): row.at(j + 1) for i, row in enumerate(sample) for j in range(len(sample))}
        self._numbers = {place: cell for place, cell in self._inside.items() if not is_nothing(cell)}

    def _is_unlike_the_rest(self) -> bool:
        """Whether the inside is asymmetric or has cells on its diagonal, unlike the edges and their corner.

        A matrix with no names would be symmetric and have an empty diagonal throughout.

        flow:   ,1,2
                1,,4
                2,3,
        """
        is_one_way = any(cell != self._inside[j, i] for (i, j), cell in self._inside.items())
        return is_one_way or any(row.at(k) for k, row in enumerate(self._body, 1))

    def _is_written_differently(self) -> bool:
        """Whether the edge has leading zeros, or more digits than any number inside.

        distance: ,101,102
                  101,,4
                  102,4,
        """
        wholes = [_whole_part(cell) for cell in self._top]
        if any(len(whole) > 1 and whole[0] == "0" for whole in wholes):
            return True
        longest = max((len(_whole_part(cell)) for cell in self._numbers.values()), default=0)
        return bool(evidence.whole_numbers(self._top)) and min(map(len, wholes)) > max(longest, 2)

    def _is_no_distance(self) -> bool:
        """Whether the edge, read as distances, would make most trips much shorter by way of the first room.

        distance: ,1,2,3
                  1,,40,50
                  2,40,,30
                  3,50,30,
        """
        if self._reading.kind is not DISTANCE or len(self._top) < 3:
            return False
        edge = [rough(cell) for cell in self._top[:_SIZE]]
        ways = [(i, j, rough(cell)) for (i, j), cell in self._numbers.items() if max(i, j) < len(edge)]
        return 2 * sum(direct > 1.5 * (edge[i] + edge[j]) for i, j, direct in ways) > len(ways)

    def has_all_the_fractions(self) -> bool:
        inside = [cell for cell in self._numbers.values() if cell != _whole_part(cell)]
        return not inside and all(re.fullmatch(r"\d+[.,]\d\d+", cell) for cell in self._top)

    def stands_out(self) -> bool:
        return self._is_written_differently() or self._is_no_distance()

    def _warn(self, *, are_names: bool) -> None:
        if not self._reading.settings.names:
            self._reading.warn(
                f"the first row and column, {listed(self._top, 3)}, may be names or numbers, and are read as "
                f"{'names' if are_names else 'numbers'}.",
                Fix.of("read them as names", "names", "both"),
                Fix.of("read them as numbers", "names", "none"),
            )

    def _is_suspect_after_all(self) -> bool:
        """Whether the edges look like names even though the corner has 0 or a mark, as in a bare matrix.

        distance: 0,101,102,103
                  101,0,4,5
                  102,4,0,3
                  103,5,3,0
        """
        if self._reading.kind is FLOW and len(self._top) > 3 and evidence.is_running(self._top):
            return True
        return len(self._top) > 2 and evidence.is_rising(self._top) and self.stands_out()

    def holds_names(self, side: list[str]) -> bool:
        """Whether the edges are names. Warns if they could be either names or numbers.

        `side` has the cells under the corner.
        """
        top = self._top
        if self._corner:
            if top == side and self._is_suspect_after_all():
                self._warn(are_names=False)
            return False
        if self.stands_out():
            return True
        counts_with_a_repeat = len(top) > 3 and evidence.is_running(list(dict.fromkeys(top)))
        if not evidence.could_be_names(top) and not counts_with_a_repeat:
            return False
        if top != side or self._is_unlike_the_rest():
            return True
        is_like_names = bool(evidence.whole_numbers(top)) or self.has_all_the_fractions()
        self._warn(are_names=(are_names := is_like_names and evidence.is_rising(top)))
        return are_names
