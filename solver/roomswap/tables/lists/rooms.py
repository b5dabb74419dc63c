"""Lists of rooms, with their positions and sizes."""

from collections import Counter
from collections.abc import Container, Iterator
from typing import NamedTuple

from roomswap.basics.names import numbered, quoted
from roomswap.tables.lists import amounts, entries, positions, wrong_kind
from roomswap.tables.lists.columns import Column, Columns, best_fits
from roomswap.tables.reading import Form, Reading


class RoomList(NamedTuple):
    """`cells` has the positions and sizes that the table gives, each in plain notation."""

    names: tuple[str, ...]
    cells: dict[str, list[str]]


def _could_be_names(found: Columns, known: Container[str]) -> Iterator[Column]:
    """The columns that could name the rooms, the likeliest first."""
    usable = [column for column in found.usable if not column.is_called("size", "z", "note")]
    sound = [column for column in usable if column.is_distinct and column.is_full]
    words = [column for column in sound if column.is_text]
    if words and found.one("latitude"):
        sound = [column for column in sound if not column.is_running]
    if taken := found.holding(*found.reading.kind.roles):
        leading = [column for column in usable if column.index < taken[0].index]
    else:
        leading = [column for column in usable if column.is_first and (column.is_text or len(found.all) > 2)]
    for column in sound:
        if column.share_in(known) == 1 and (column.is_text or column.is_first or column.fit("room", "name")):
            yield column
    yield from best_fits(sound, "room") + best_fits(sound, "name")
    yield from (column for column in usable if column.is_called("room", "name") and not column.is_running)
    yield from (column for column in leading if column in sound)
    yield from words
    yield from (column for column in leading if column.is_text or column.is_first or not column.heading)


def _take_names(found: Columns, known: Container[str]) -> None:
    if found.one("room") or not (choices := list(dict.fromkeys(_could_be_names(found, known)))):
        return
    column, others = choices[0], [other for other in choices if other.is_text and other.is_distinct]
    if not column.is_distinct and others:
        ((twice, _),) = Counter(column.filled).most_common(1)
        text = f"{column.label} has {quoted(twice)} twice, and each room needs its own name."
        raise found.reading.doubt(text, *found.each_as(others[:3], "room"))
    found.take("room", column)


def _take_numbers_by_place(found: Columns) -> None:
    numeric = [column for column in found.free if column.is_numeric]
    if len(numeric) > 2 and numeric[0].counts_the_rows:
        numeric.pop(0)
    if len(numeric) == 1 and found.one("room"):
        amounts.take_size(found, numeric, any_numbers=True)
    else:
        positions.take_by_place(found, numeric)


def _find(reading: Reading, known: Container[str]) -> None:
    found = entries.find(reading, ["name"], known, may_end_in_a_total=True)
    if not reading.rows:
        raise reading.error("it lists no rooms. Give one a row.")
    has_positions = positions.take_pair(found) or positions.take_by_headings(found)
    if not has_positions:
        wrong_kind.check_not_a_matrix(found, "distance")
    _take_names(found, known)
    amounts.take_size(found, found.free, any_numbers=False)
    if not has_positions:
        _take_numbers_by_place(found)
    positions.check(found)
    if has_positions and any(column.is_called("floor") for column in found.free):
        reading.warn("floors are not counted. Give each room's height under Z, or use a floor plan.")
    found.leave_out_unused(found.free, *(["size", "z"] if found.one("x") else ["size"]))
    found.note_those_used()
    entries.leave_out_skipped(reading, *reading.columns_of("room"))


def _cells(reading: Reading) -> dict[str, list[str]]:
    if reading.cell_mates:
        cells = positions.pairs_of(reading)
    else:
        cells = {
            role: positions.degrees(reading, role, k)
            for role in positions.DEGREES
            for k in reading.columns_of(role)
        }
    for roles in (["z"], ["size"]) if cells else (["x", "y"], ["z"], ["size"]):
        for role, numbers in zip(roles, entries.numbers(reading, *roles, needed="x" in roles), strict=False):
            cells[role] = [number.text if number else "" for number in numbers]
    return cells


def _check_apart(reading: Reading, rooms: RoomList) -> None:
    places = zip(*(cells for role, cells in rooms.cells.items() if role != "size"), strict=True)
    first_at: dict[tuple[str, ...], str] = {}
    for name, place in zip(rooms.names, places, strict=False):
        if (other := first_at.setdefault(place, name)) != name:
            reading.warn(
                f"{other} and {name} have the same position. If they are on two floors, give each a Z."
            )
            return


def read(reading: Reading, known: Container[str] = ()) -> RoomList:
    """Read a list of rooms. `known` has the keys of the rooms that already exist."""
    reading.form = Form.ROOMS
    _find(reading, known)
    naming = reading.column_of("room")
    names = numbered(len(reading.rows)) if naming is None else entries.distinct_names(reading, naming, "room")
    _check_apart(reading, rooms := RoomList(tuple(names), _cells(reading)))
    return rooms
