"""Lists of departments, with their sizes, counts of rooms and rules."""

import re
from collections.abc import Container
from functools import partial

from roomswap.basics.cells import Cell
from roomswap.basics.input_kinds import DEPARTMENTS
from roomswap.basics.names import Index, key, listed, numbered
from roomswap.basics.notes import CONFIRM
from roomswap.basics.parts import checked_count
from roomswap.basics.ranges import rooms_in
from roomswap.errors import InputError
from roomswap.tables import evidence, vocabulary
from roomswap.tables.lists import amounts, entries
from roomswap.tables.lists.columns import Column, Columns, best_fits, preferring
from roomswap.tables.reading import Form, OlderMeaning, Reading
from roomswap.tables.table import Row

_RULES = ("size", "rooms", "pin", "forbid", "only")
_SHAPES = [role for role in DEPARTMENTS.site_roles if role not in DEPARTMENTS.roles]


def take_names(found: Columns, known: Container[str], *others: str) -> Column:
    """Take the column that best names the departments. `others` are hints for headings to avoid."""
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
    """Take the columns of pins and of forbidden rooms, which are recognised by their headings.

    departments: Department,Forbid
                 Lab,101,102
                 Ward,103
    """
    if not found.one("pin"):
        found.take("pin", *preferring(best_fits(found.free, "pin"), lambda c: _names_rooms(c, rooms))[:1])
    if not found.one("forbid"):
        found.take("forbid", *best_fits(found.free, "forbid"))
    # Unquoted, a list of rooms spills over into the cells on its right.
    for column in found.free if found.reading.header else ():
        if not column.heading and not column.is_apart and _names_rooms(column, rooms):
            if (rule := found.reading.role_of_column(column.index - 1).name) not in ("forbid", "only"):
                advice = (
                    "this room's column has no heading. Put several rooms in one cell, with spaces between."
                )
                raise found.reading.error(advice, found.first_row_with(column), column.index)
            found.take(rule, column)


def _take_rooms_of_today(found: Columns, rooms: Container[str]) -> None:
    """If the pins are yes or no, take the column of today's rooms, where the pinned departments stay.

    departments:  Department,Room,Fixed
                  Lab,103,yes
                  Ward,102,no
    """
    pins = found.one("pin")
    if (
        pins
        and pins.filled
        and all(vocabulary.yes_or_no(name) is not None for name in pins.keys)
        and pins.share_in(rooms) < 1
    ):
        called_so = [column for column in found.usable if column.is_called("room") or column.fit("today")]
        found.take(
            "room",
            *[column for column in called_so if column.is_distinct and _names_rooms(column, rooms)][:1],
        )


def _offer_older_meaning(found: Columns, counts: Column) -> None:
    """Offer to read the counts of rooms as the first release did.

    That is as sizes if they are the only column beside the names, and otherwise not at all.
    """
    if len(found.all) == 2:
        fixes, fate = found.reading_as(counts, "size"), "is read as their sizes"
    else:
        fixes, fate = found.skipping(counts, "leave it out"), "is not used"
    if fixes and key(counts.heading) != "rooms":
        claim = f"as many rooms as {counts.label} says"
        found.reading.details.append(f"each takes {claim}")
        warning = f"the departments cannot take {claim}. Each takes one, and that column {fate}."
        found.reading.older_meaning = OlderMeaning(fixes[0], warning)


def _take_counts(found: Columns, rooms: Index) -> None:
    """Take numbers under a heading such as Desks as counts of rooms. Under Rooms, they may be names instead.

    departments: Team,Desks
                 Lab,2
                 Ward,1
    """
    numeric = [column for column in found.usable if column.is_numeric and not column.fit("size")]
    called_so = [column for column in best_fits(numeric, "rooms") if column.fit("rooms") >= vocabulary.BEGINS]
    if found.one("rooms") or not (column := found.take_one("rooms", called_so)):
        return
    _offer_older_meaning(found, column)
    could_be_names = column.is_distinct and column.share_in(rooms.keys) == 1
    if could_be_names and column.fit("room") and sum(column.numbers) > len(rooms.names):
        text = f"{column.label} names rooms. As counts, they would be more than there are."
        raise found.reading.doubt(
            text, *found.reading_as(column, "pin"), *found.skipping(column, "leave it out")
        )


def _take_size(found: Columns, departments: Index, rooms: Index) -> None:
    # Where the rooms are just numbered from 1, any small size is also a room's name.
    are_counted = tuple(rooms.names) == numbered(len(rooms.names))
    was_chosen = found.was_chosen("size")
    sizes = [c for c in found.free if are_counted or c.fit("size") or not _names_rooms(c, rooms.keys)]
    amounts.take_size(found, sizes, any_numbers=not found.holding("rooms", "pin", "forbid", "only"))
    for column in found.holding("size"):
        is_guess = column.heading and not column.fit("size") and not was_chosen
        could_be_pins = column.fit("room") or len(column.filled) < len(departments.names)
        if is_guess and could_be_pins and _names_rooms(column, rooms.keys):
            text = f"{column.label} is read as the sizes, but could be rooms."
            found.reading.warn(text, *found.reading_as(column, "size", "pin", "forbid", "only"))


def _check_sizes_are_areas(found: Columns) -> None:
    """Warn that whole numbers under a heading such as Seats may count rooms. For use if no room has a size.

    departments: Team,Seats
                 Lab,3
                 Ward,2
    """
    if not (size := found.one("size")) or size.fit("size") or found.was_chosen("size") or found.one("rooms"):
        return
    if evidence.whole_numbers(size.filled):
        text = f"{size.label} is read as areas, but could count rooms."
        found.reading.warn(text, *found.reading_as(size, "rooms", "size"))


def _leave_out_shapes(found: Columns) -> None:
    """Leave out the columns that only a site uses, so that none is offered as the sizes.

    departments: Department,Area,Max ratio
                 Lab,20,2
                 Ward,35,3
    """
    numeric = [column for column in found.usable if column.is_numeric and not column.counts_the_rows]
    shapes = [column for column in numeric if column.is_called(*_SHAPES)]
    if not shapes or not found.one("size"):
        return
    if not (found.was_chosen("size") or found.was_chosen("rooms")):
        places = [column.index for column in shapes]
        named = listed(found.reading.column_labels(places))
        text = f"the numbers in {named} are not used. They count only on a site or in a row."
        found.reading.warn(text, *found.reading.skipping(places, CONFIRM))
    found.leave_out(shapes)


def _leave_out_others(found: Columns, rooms: Container[str]) -> None:
    """Leave out the remaining columns. Any but notes might be a rule, so the user is warned."""
    reading = found.reading
    for column in found.free:
        if _names_rooms(column, rooms) and not column.counts_the_rows:
            rules = ("only", "pin", "forbid") if column.fit("only") else ("pin", "forbid", "only")
            # Among numbered rooms, any head count is also a room's name.
            as_counts = found.reading_as(column, "rooms") if column.is_numeric and column.is_full else []
            fixes = [*as_counts, *found.reading_as(column, *rules), *found.skipping(column)]
            if not found.holding(*_RULES):
                raise reading.doubt(f"{column.label} names rooms, but does not say what for.", *fixes)
            reading.warn(f"{column.label} names rooms, but is not used.", *fixes)
            found.leave_out([column])
        elif column.is_text and not column.fit("note", "name") and not column.is_apart:
            text = f"{column.label} is not used. It is no size, pin or forbidden room."
            as_a_rule = found.reading_as(column, "only") if column.fit("only", "floor") else []
            reading.warn(text, *as_a_rule, *found.skipping(column))
    if ticked := [column for column in found.usable if not (column.is_text or column.is_numeric)]:
        text = f"the marks under {listed([column.label for column in ticked], 4)} are not used."
        advice = "List a department's rooms in one cell, under Pin, Forbid or Only."
        reading.warn(f"{text} {advice}", *reading.skipping([column.index for column in ticked], CONFIRM))
    found.leave_out_unused(found.free, "size", "rooms")


def _take_yes_and_no(reading: Reading, pins: Column, naming: int, rooms: Index) -> None:
    """Read yes and no in a column of pins. Yes keeps a department where it is today.

    1 and X may be the names of rooms instead, unless they are repeated.

    departments: Machine,Fixed
                 Lab,no
                 Ward,yes
    """
    answers = {name: says for name in pins.keys if (says := vocabulary.yes_or_no(name)) is not None}
    if answers.keys() != pins.keys or (pins.is_distinct and pins.share_in(rooms.keys) == 1):
        answers = {name: says for name, says in answers.items() if name not in rooms and not name.isdigit()}
    said = [answers.get(key(row.at(pins.index))) for row in reading.rows]
    rows = list(zip(reading.rows, said, strict=True))
    today = reading.column_of("room")
    reading.staying_departments = [row.name(naming) for row, stays in rows if stays and not row.at(today)]
    reading.rows = [
        row if stays is None else row.with_cell(pins.index, row.at(today) if stays else "")
        for row, stays in rows
    ]
    if reading.staying_departments:
        reading.details.append(f"{listed(reading.staying_departments, 4)} must stay as today")


def _count(reading: Reading, row: Row, cell: Cell | None) -> str:
    try:
        return checked_count(cell.text if cell else "")
    except InputError as error:
        raise reading.error(str(error), row, reading.column_of("rooms")) from None


def read(
    reading: Reading, departments: Index, rooms: Index, *, rooms_have_sizes: bool
) -> dict[str, dict[str, str]]:
    """Each listed department's cells under "size", "rooms", "pin", "forbid" and "only"."""
    reading.form = Form.DEPARTMENTS
    found = entries.find(reading, ["name"], departments.keys, may_end_in_a_total=True)
    naming = take_names(found, departments.keys, *_RULES).index
    _take_rules(found, rooms.keys)
    _take_rooms_of_today(found, rooms.keys)
    _take_counts(found, rooms)
    _take_size(found, departments, rooms)
    _leave_out_shapes(found)
    _leave_out_others(found, rooms.keys)
    if not rooms_have_sizes:
        _check_sizes_are_areas(found)
    found.note_those_used()
    entries.leave_out_skipped(reading, naming)
    names, cells = (
        entries.distinct_names(reading, naming, "department", minds_case=departments.has_case_pairs),
        {},
    )
    for sizes in entries.numbers(reading, "size", needed=False):
        cells["size"] = [size.text if size else "" for size in sizes]
    for counts in entries.numbers(reading, "rooms", needed=False):
        cells["rooms"] = [
            _count(reading, row, count) for row, count in zip(reading.rows, counts, strict=True)
        ]
    if "rooms" in cells and any(column.fit("per room") for column in found.holding("size")):
        pairs = zip(cells["size"], cells["rooms"], strict=True)
        cells["size"] = [f"({size})*{count}" if size and count else size for size, count in pairs]
    for pins in found.holding("pin"):
        _take_yes_and_no(reading, pins, naming, rooms)
    for column in reading.columns_of("pin", "only") if rooms.names else ():
        for row in reading.rows:
            entries.name(reading, row, column, partial(rooms_in, rooms=rooms))
    for role in ("pin", "forbid", "only"):
        if places := reading.columns_of(role):
            cells[role] = [";".join(filter(None, map(row.name, places))) for row in reading.rows]
    return {name: {role: texts[k] for role, texts in cells.items()} for k, name in enumerate(names)}
