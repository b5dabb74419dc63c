"""Checks that hold for readings of every kind."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from roomswap.basics.input_kinds import ROUTES
from roomswap.basics.names import Index, cased_key, counted, key, listed, quoted
from roomswap.basics.notes import Fix
from roomswap.tables.cell_kinds import is_number
from roomswap.tables.reading import NUMBER_ROLES, Reading

_ENDS_IN_A_NUMBER = re.compile(r"(^|[\s:=])[\d.,]*\d$")


def keeping(*names: str) -> Fix:
    return Fix.of("keep them apart" if len(names) > 1 else "keep it", "keep", *names)


def notice_case(reading: Reading, pairs: Iterable[tuple[str, str]]) -> None:
    """Make names case-sensitive if the table has a trip between two names that differ only in case.

    flow:   From,To,Trips
            a,A,28
            A,b,5
    """
    case_pair = next(
        ((a, b) for a, b in pairs if a != b and key(a) == key(b) and cased_key(a) != cased_key(b)), None
    )
    reading.minds_case = case_pair is not None
    if case_pair and not any(map(reading.keeps, case_pair)):
        text = (
            f"it goes from {' to '.join(map(quoted, case_pair))}, "
            "so upper and lower case count as different names."
        )
        reading.warn(f"{text} If they are one, spell them one way.", keeping(*case_pair))


def names_along(reading: Reading, routes: Sequence[Sequence[str]]) -> list[str]:
    """The distinct stops of the routes, in order of first appearance."""
    notice_case(reading, (leg for stops in routes for leg in pairwise(stops)))
    names = Index([], "department")
    for stop in dict.fromkeys(stop for stops in routes for stop in stops):
        names.add(stop, minds_case=reading.minds_case)
    return names.names


def warn_of_strangers(reading: Reading, entries: Mapping[int, Sequence[str]]) -> None:
    """Warn of a first or last entry that shares no name with the others: it may be a title or a note.

    The others must all share names. `entries` maps each row's number to the names in that row.

    flow:   Lab,Ward,12
            Ward,Lab,30
            Counted by Ann,March,2024
    """
    entries = {number: names for number, names in entries.items() if len(names) > 1}
    uses = Counter(name for names in entries.values() for name in set(map(key, names)))
    strangers = [number for number, names in entries.items() if all(uses[key(name)] == 1 for name in names)]
    are_at_the_ends = set(strangers) <= {min(entries, default=0), max(entries, default=0)}
    for number in strangers if are_at_the_ends and len(entries) - len(strangers) > 1 else ():
        what, name = "a header" if number == min(entries) else "a note", entries[number][0]
        if not reading.keeps(name) and not reading.skips(name):
            text = f"row {number} is read as an entry, but no other has its names, so it may be {what}."
            labels = entries[number] if reading.kind is ROUTES else [name]
            reading.warn(text, Fix.of("leave it out", "skip", *labels), keeping(name))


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
    """Refuse a table if most of its rows with numbers were left out as titles or notes, which should be few.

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
