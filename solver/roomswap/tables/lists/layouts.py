"""Lists of departments with their rooms of today."""

from collections import Counter
from collections.abc import Container, Sequence
from functools import partial
from itertools import groupby

from roomswap.basics.names import Index, key, listed, quoted, rooms_from_names
from roomswap.basics.notes import CONFIRM, Fix
from roomswap.basics.ranges import rooms_in
from roomswap.errors import InputError
from roomswap.tables import vocabulary
from roomswap.tables.evidence import TOTALS
from roomswap.tables.lists import entries
from roomswap.tables.lists.columns import Column, Columns, best_fits, preferring
from roomswap.tables.lists.departments import take_names
from roomswap.tables.reading import Form, Grounds, Reading
from roomswap.tables.table import Row, Table

_EMPTY = "the empty rooms"


def has_header(table: Table, *, on_a_site: bool = False) -> bool:
    """Whether an early row has a heading for departments and another for rooms or, on a site, for X."""

    def columns_for(row: Row, *roles: str) -> set[int]:
        return {k for k, cell in enumerate(row.cells[:60]) if vocabulary.fit(cell, *roles)}

    places = ("x",) if on_a_site else ("room", "rooms")
    found = ((columns_for(row, "department"), columns_for(row, *places)) for row in table.rows[:12])
    return any(who and where and len(who | where) > 1 for who, where in found)


def _take_rooms(found: Columns, rooms: Container[str]) -> Column:
    if chosen := found.one("room"):
        return chosen
    naming = [column for column in found.usable if column.share_in(rooms) > 0.5]
    naming = preferring(naming, lambda column: column.is_distinct)
    naming = preferring(naming, lambda column: column.fit("room") or not column.counts_the_rows)
    choices = preferring(naming, lambda column: not column.fit("later"))
    choices = [column for column in choices if column.fit("today")] or preferring(
        choices, lambda column: column.is_called("room")
    )
    # If no column names the rooms, the likeliest is taken, so that a refusal can name its cell.
    if not (
        column := found.take_one("room", choices or (best_fits(found.usable, "room") or found.usable)[:1])
    ):
        raise found.reading.error("it has no column of rooms. Give rows of a department and its room.")
    if rivals := [other for other in naming if other is not column]:
        text = (
            f"{column.label} is read as today's rooms, and not {listed([other.label for other in rivals])}."
        )
        found.reading.warn(text, *found.each_as([column, *rivals], "room"))
    return column


def _leave_out_empty_rooms(reading: Reading, who: int, departments: Index) -> None:
    """Leave out the rows of empty rooms, which a list that goes room by room includes.

    start:  101,Lab
            102,
            103,Ward
    """
    strangers = [row for row in reading.rows if row.name(who) not in departments]
    reading.leave_out_rows([row for row in strangers if not row.at(who)], _EMPTY, Grounds.CERTAIN)
    reading.leave_out_rows(
        [row for row in strangers if vocabulary.is_total(row.at(who))], TOTALS, Grounds.CERTAIN
    )
    # Unknown names are empty rooms only if every department is listed. A misspelling is refused later.
    has_everyone = departments.names and departments.keys <= {key(row.name(who)) for row in reading.rows}
    if has_everyone and (others := [row for row in strangers if row.number not in reading.row_roles]):
        names = list(dict.fromkeys(row.name(who) for row in others))
        text = (
            f"no department is called {listed(list(map(quoted, names)), 4)}, so those rooms count as empty."
        )
        reading.warn(text, Fix.of(CONFIRM, "skip", *names[:8]))
        reading.leave_out_rows(others, _EMPTY, Grounds.SHOWN)


def _is_as_written(reading: Reading, departments: Index) -> bool:
    """Whether the table is a layout as roomswap writes one. That must read back, however odd its names."""
    rows = reading.rows
    if (
        not rows
        or tuple(rows[0].cells) != reading.kind.roles
        or reading.settings.row_roles
        or reading.settings.column_roles
        or any(map(reading.skips, (row.name(0) for row in rows)))
    ):
        return False
    return all(row.filled == 2 and row.name(0) in departments for row in rows[1:])


def find(reading: Reading, departments: Index, rooms: Index) -> tuple[int, int]:
    """The columns of the departments and of their rooms."""
    reading.form = Form.LAYOUT
    if _is_as_written(reading, departments):
        reading.take_header(reading.rows[0])
        for column, role in enumerate(reading.kind.roles):
            reading.take_column(column, role)
        return 0, 1
    found = entries.find(reading, known=departments.keys | rooms.keys)
    who = take_names(found, departments.keys, "room").index
    where = _take_rooms(found, rooms.keys).index
    entries.leave_out_skipped(reading, who)
    _leave_out_empty_rooms(reading, who, departments)
    # The other columns have no bearing on where the departments are.
    found.leave_out(found.free)
    found.note_those_used()
    return who, where


def _is_roomswaps_own(reading: Reading, departments: Index) -> bool:
    """Whether the list looks written by roomswap: its header, then each department in one run of rows.

    A list that repeats a department by mistake seldom looks like that.
    """
    runs = [name for name, _ in groupby(row.name(0) for row in reading.rows)]
    has_header = reading.header is not None and tuple(reading.header.cells) == reading.kind.roles
    return has_header and runs == departments.names


def counts_as_written(
    reading: Reading, columns: tuple[int, int], departments: Index, rooms: Index
) -> dict[int, int]:
    """The number of rooms of each department that the list gives several, by the department's position.

    Empty if only a few have several and roomswap did not write the list, since that may be a mistake.
    """
    (who, where), counts = columns, Counter[int]()
    try:
        for row in reading.rows:
            counts[departments.find(row.name(who))] += len(rooms_in(row.name(where), rooms))
    except InputError:
        # The fault is named, with its place, when the rooms are read.
        return {}
    several = {k: count for k, count in counts.items() if count > 1}
    is_a_seating_list = len(several) > max(1, len(departments.names) / 2)
    if not several or not (is_a_seating_list or _is_roomswaps_own(reading, departments)):
        return {}
    reading.details.append(f"{listed([departments.names[k] for k in several], 3)} in several rooms")
    return several


def read(
    reading: Reading, columns: tuple[int, int], departments: Index, rooms: Index, counts: Sequence[int]
) -> list[list[int]]:
    """The rooms of each department. One that takes several has a row for each, or lists them in one cell."""
    (who, where), pairs = columns, []
    for row in reading.rows:
        k = entries.name(reading, row, who, departments.find)
        if counts[k] > 1:
            named = entries.name(reading, row, where, partial(rooms_in, rooms=rooms))
        else:
            named = (entries.name(reading, row, where, rooms.spelling),)
        pairs += [(departments.names[k], room) for room in named]
    return rooms_from_names(pairs, departments, rooms, counts)
