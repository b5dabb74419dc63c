"""Checks that hold for readings of every kind."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from roomswap.basics.names import Index, cased_key, counted, key, listed, quoted
from roomswap.basics.notes import Fix
from roomswap.tables.cell_kinds import is_number
from roomswap.tables.reading import NUMBER_ROLES, Reading

_ENDS_IN_A_NUMBER = re.compile(r"(^|[\s:=])[\d.,]*\d$")


def keeping(*names: str) -> Fix:
    return Fix.of("keep them apart" if len(names) > 1 else "keep it", "keep", *names)


def notice_case(reading: Reading, pairs: Iterable[tuple[str, str]]) -> None:
    """Case tells names apart in a table that goes from one to another that differs only in case.

    flow:   From,To,Trips
            a,A,28
            A,b,5
    """
    twins = next(
        ((a, b) for a, b in pairs if a != b and key(a) == key(b) and cased_key(a) != cased_key(b)), None
    )
    reading.minds_case = twins is not None
    if twins and not any(map(reading.keeps, twins)):
        text = f"it goes from {' to '.join(map(quoted, twins))}, so case tells its names apart."
        reading.warn(f"{text} If they are one, spell them one way.", keeping(*twins))


def names_along(reading: Reading, routes: Sequence[Sequence[str]]) -> list[str]:
    """The different stops of some routes."""
    notice_case(reading, (leg for stops in routes for leg in pairwise(stops)))
    names = Index([], "department")
    for stop in dict.fromkeys(stop for stops in routes for stop in stops):
        names.add(stop, minds_case=reading.minds_case)
    return names.names


def _check_merged_cells(reading: Reading) -> None:
    numbers, rows = set(reading.columns_of(*NUMBER_ROLES)), {row.number: row for row in reading.rows}
    spread = [
        str(area)
        for area in reading.table.merged
        if area.left in numbers and area.top in rows and is_number(rows[area.top].at(area.left))
        if area.top < area.bottom or (area.left < area.right and area.left + 1 in numbers)
    ]
    if spread:
        text = f"the cells {listed(spread, 4)} are merged, and a number counts for its first cell alone."
        reading.warn(f"{text} Unmerge them and fill in each.")


def _check_most_is_used(reading: Reading) -> None:
    """Titles and notes are few. Where most lines with numbers would be such, nothing is understood.

    flow:   Lab,Ward,4
            Ward,Lab,2
            size=6
            rows=2
            links=8
    """
    lost = [row for row in reading.unexplained_rows if any(map(_ENDS_IN_A_NUMBER.search, row.cells))]
    if len(lost) > max(2, len(reading.rows)):
        first = f"such as row {lost[0].number}, {quoted(lost[0].beginning)}"
        raise reading.error(
            f"most of it would be left out: {counted(len(lost), 'row')} with numbers, {first}."
        )


def of_whole_reading(reading: Reading) -> None:
    _check_most_is_used(reading)
    _check_merged_cells(reading)
