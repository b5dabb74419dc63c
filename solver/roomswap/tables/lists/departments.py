"""Lists of departments, with their sizes, counts of rooms and rules."""

import re
from collections.abc import Container
from functools import partial

from roomswap.basics.cells import Cell
from roomswap.basics.names import Index, key, numbered, rooms_in
from roomswap.basics.parts import checked_count
from roomswap.errors import InputError
from roomswap.tables import vocabulary
from roomswap.tables.lists import amounts, entries
from roomswap.tables.lists.columns import Column, Columns, best_fits, preferring
from roomswap.tables.reading import Reading
from roomswap.tables.table import Row

KINDS = ("department", "size", "rooms", "pin", "forbid")
_RULES = KINDS[1:]


def take_names(found: Columns, known: Container[str], *others: str) -> Column:
    """The column that names most of the known departments. `others` hint at columns that it is not."""
    if chosen := found.one("department"):
        return chosen
    if not found.usable or not found.reading.rows:
        raise found.reading.error("it lists no departments. Give one a row.")

    def merit(column: Column) -> tuple[bool, ...]:
        is_something_else = column.fit(*others) > column.fit("department")
        is_known = column.share_in(known) > 0.5 and (column.is_text or not is_something_else)
        is_a_count = column.counts_the_rows and len(found.all) > 2
        by_heading = column.fit("department") > 0, not is_something_else, column.is_called("name")
        return is_known and column.is_distinct, is_known, *by_heading, column.is_text, not is_a_count

    found.take("department", column := max(found.usable, key=merit))
    return column


def _names_rooms(column: Column, rooms: Container[str]) -> bool:
    """Whether most of its cells are a room, or several."""

    def is_rooms(cell: str) -> bool:
        return key(cell) in rooms or any(key(word) in rooms for word in re.split(r"[-,;\s]+", cell))

    return 2 * sum(map(is_rooms, column.filled)) > len(column.filled)


def _take_rules(found: Columns, rooms: Container[str]) -> None:
    if not found.one("pin"):
        found.take("pin", *preferring(best_fits(found.free, "pin"), lambda c: _names_rooms(c, rooms))[:1])
    if not found.one("forbid"):
        found.take("forbid", *best_fits(found.free, "forbid"))
    # Unquoted, a list of rooms spills over into the cells on its right.
    for column in found.free if found.reading.header else ():
        if not column.heading and not column.is_apart and _names_rooms(column, rooms):
            if found.reading.role_of_column(column.index - 1).kind != "forbid":
                advice = "this room is under no heading. Put several rooms in one cell, with spaces between."
                raise found.reading.error(advice, found.first_row_with(column), column.index)
            found.take("forbid", column)


def _take_counts(found: Columns, rooms: Index) -> None:
    """Under Rooms may also stand the rooms' names."""
    numeric = [column for column in found.usable if column.is_numeric and not column.fit("size")]
    called_so = [column for column in best_fits(numeric, "rooms") if column.fit("rooms") >= vocabulary.BEGINS]
    if found.one("rooms") or not (column := found.take_one("rooms", called_so)):
        return
    could_be_names = column.is_distinct and column.share_in(rooms.keys) == 1
    if could_be_names and column.fit("room") and sum(column.numbers) > len(rooms.names):
        text = f"{column.label} names rooms. As counts, they would be more than there are."
        raise found.reading.doubt(
            text, *found.reading_as(column, "pin"), *found.skipping(column, "leave it out")
        )


def _take_size(found: Columns, departments: Index, rooms: Index) -> None:
    # Where rooms are only counted off, any small size is also a room's name.
    are_counted = tuple(rooms.names) == numbered(len(rooms.names))
    was_chosen = found.was_chosen("size")
    sizes = [c for c in found.free if are_counted or c.fit("size") or not _names_rooms(c, rooms.keys)]
    amounts.take_size(found, sizes, any_numbers=not found.holding("rooms", "pin", "forbid"))
    for column in found.holding("size"):
        is_guess = column.heading and not column.fit("size") and not was_chosen
        if is_guess and len(column.filled) < len(departments.names) and _names_rooms(column, rooms.keys):
            text = f"{column.label} is read as the sizes, but could be rooms."
            found.reading.warn(text, *found.reading_as(column, "size", "pin", "forbid"))


def _leave_out_others(found: Columns, rooms: Container[str]) -> None:
    """Any column might be a rule, so only notes go without a word."""
    reading = found.reading
    for column in found.free:
        if _names_rooms(column, rooms) and not column.counts_the_rows:
            fixes = [*found.reading_as(column, "pin", "forbid"), *found.skipping(column)]
            if not found.holding(*_RULES):
                raise reading.doubt(f"{column.label} names rooms, but does not say what for.", *fixes)
            reading.warn(f"{column.label} names rooms, but is not used.", *fixes)
            found.leave_out([column])
        elif column.is_text and not column.fit("note", "name") and not column.is_apart:
            text = f"{column.label} is not used. It is no size, pin or forbidden room."
            reading.warn(text, *found.skipping(column))
    found.leave_out_unused(found.free, "size", "rooms")


def _count(reading: Reading, row: Row, cell: Cell | None) -> str:
    try:
        return checked_count(cell.text if cell else "")
    except InputError as error:
        raise reading.error(str(error), row, reading.column_of("rooms")) from None


def read(reading: Reading, departments: Index, rooms: Index) -> dict[str, dict[str, str]]:
    """For each department listed, its cells under "size", "rooms", "pin" and "forbid"."""
    reading.form = "a list of departments"
    found = entries.find(reading, KINDS, ["name"], departments.keys, may_end_in_a_total=True)
    naming = take_names(found, departments.keys, *_RULES).index
    _take_rules(found, rooms.keys)
    _take_counts(found, rooms)
    _take_size(found, departments, rooms)
    _leave_out_others(found, rooms.keys)
    found.note_those_used()
    entries.leave_out_skipped(reading, naming)
    names, cells = entries.distinct_names(reading, naming, "department"), {}
    for sizes in entries.numbers(reading, "size", needed=False):
        cells["size"] = [size.text if size else "" for size in sizes]
    for counts in entries.numbers(reading, "rooms", needed=False):
        cells["rooms"] = [
            _count(reading, row, count) for row, count in zip(reading.rows, counts, strict=True)
        ]
    if "rooms" in cells and any(column.fit("per room") for column in found.holding("size")):
        pairs = zip(cells["size"], cells["rooms"], strict=True)
        cells["size"] = [f"({size})*{count}" if size and count else size for size, count in pairs]
    for column in reading.columns_of("pin") if rooms.names else ():
        for row in reading.rows:
            entries.name(reading, row, column, partial(rooms_in, rooms=rooms))
    for kind in ("pin", "forbid"):
        if places := reading.columns_of(kind):
            cells[kind] = [";".join(filter(None, map(row.name, places))) for row in reading.rows]
    return {name: {kind: texts[k] for kind, texts in cells.items()} for k, name in enumerate(names)}
