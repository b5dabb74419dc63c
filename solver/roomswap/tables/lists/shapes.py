"""Lists for a site: its departments with their shapes, and their rectangles of today."""

import re
from collections.abc import Sequence

from roomswap.basics.names import Index, listed
from roomswap.tables import units, vocabulary
from roomswap.tables.lists import entries
from roomswap.tables.lists.columns import Column, Columns, best_fits, preferring
from roomswap.tables.lists.departments import take_names
from roomswap.tables.reading import Form, Reading
from roomswap.tables.table import Row, Table

# For each name that is listed, its text under each role that has a column.
Listed = dict[str, dict[str, str]]
_TO_ONE = re.compile(r"([\d.,]+) ?: ?1|1 ?: ?([\d.,]+)")


def has_header(table: Table) -> bool:
    """Whether one of its first rows has a heading for areas, lengths or limits on them."""
    top = (cell for row in table.rows[:12] if row.filled > 1 for cell in row.cells[1:60])
    return any(
        vocabulary.fit(cell, "area", "length", "max_ratio", "min_side") >= vocabulary.BEGINS for cell in top
    )


def _start_reading(reading: Reading, form: Form, departments: Index) -> tuple[Columns, int]:
    """Start reading a list for a site. Returns its columns, and the index of the column of names."""
    reading.form, reading.roles = form, reading.kind.site_roles
    found = entries.find(reading, ["name"], departments.keys, may_end_in_a_total=True)
    return found, take_names(found, departments.keys, *reading.roles[1:]).index


def _take(found: Columns, role: str, *hints: str) -> None:
    """Give the role to the column, even if empty, whose heading begins with the first hint that fits."""
    for hint in hints or (role,):
        called_so = [
            column for column in best_fits(found.free, hint) if column.fit(hint) >= vocabulary.BEGINS
        ]
        if not found.one(role):
            found.take_one(role, preferring(called_so, lambda column: column.filled))


def _warn_of_mixed_units(found: Columns) -> None:
    by_unit = {
        units.length_in(units.split(cell).unit or column.heading): column.label
        for column in found.holding("size", "min_side", "length", "width", "depth", "x", "y")
        for cell in column.filled[:1]
    }
    if len(named := [f"{label} is in {unit}" for unit, label in by_unit.items() if unit]) > 1:
        found.reading.warn(f"{listed(named)}. roomswap converts no units, so give all in that of the site.")


def _spell_out_ratios(reading: Reading) -> None:
    """Rewrite each ratio as one number: both 2:1 and 1:2 become 2."""
    for k in reading.columns_of("max_ratio"):
        for place, row in enumerate(reading.rows):
            if ratio := _TO_ONE.fullmatch(row.at(k)):
                reading.rows[place] = Row(
                    row.number, [*row.cells[:k], ratio[1] or ratio[2], *row.cells[k + 1 :]]
                )


def _listed(found: Columns, naming: int, departments: Index) -> Listed:
    reading = found.reading
    found.note_those_used()
    _warn_of_mixed_units(found)
    _spell_out_ratios(reading)
    entries.leave_out_skipped(reading, naming)
    names = entries.distinct_names(reading, naming, "department", minds_case=departments.has_case_pairs)
    texts = {
        role: [cell.text if cell else "" for cell in cells]
        for role in reading.roles[1:]
        for cells in entries.numbers(reading, role, needed=False)
    }
    return {name: {role: own[k] for role, own in texts.items()} for k, name in enumerate(names)}


def _refuse_rules_of_rooms(found: Columns) -> None:
    for column in found.usable:
        says_no = all(vocabulary.yes_or_no(cell) is False for cell in column.filled)
        if column.fit("pin", "forbid", "only") and not says_no:
            text = f"{column.label} is a rule about rooms, and a site has none. Only a door can be fixed."
            raise found.reading.doubt(text, *found.skipping(column, "leave it out"))


def _take_lone_numbers(found: Columns, role: str) -> None:
    """Take the only column of numbers as the areas or lengths, if no heading has identified any sizes.

    shapes: Lab,20
            Ward,35
    """
    numeric = [column for column in found.usable if column.is_numeric and not column.counts_the_rows]
    if found.holding("size", "length", "width") or not (column := found.take_one(role, numeric)):
        return
    if column.heading and not column.fit("size" if role == "size" else "length"):
        text = f"{column.label} is read as the {'areas' if role == 'size' else 'lengths'}."
        found.reading.warn(text, *found.reading_as(column, role))


def read(reading: Reading, departments: Index, *, is_row: bool) -> Listed:
    """Read the departments' shapes. A machine's sides may be headed Length and Width, or Width and Depth."""
    found, naming = _start_reading(reading, Form.DEPARTMENTS, departments)
    _refuse_rules_of_rooms(found)
    for role in ("x", "y") if is_row else ("x", "y", "max_ratio", "min_side"):
        _take(found, role)
    has_depth = any(column.fit("depth") >= vocabulary.BEGINS for column in found.usable)
    _take(found, "length", "length", *(["width"] if has_depth else []))
    _take(found, "width", "width", "depth")
    if not is_row:
        sizes = best_fits([column for column in found.usable if not column.is_text], "size")
        if not found.one("size"):
            found.take_one("size", preferring(sizes, lambda column: column.fit("area")))
    _take_lone_numbers(found, "length" if is_row else "size")
    open_roles = [] if is_row else [role for role in ("size", "max_ratio", "min_side") if not found.one(role)]
    found.leave_out_unused(found.free, *open_roles)
    return _listed(found, naming, departments)


def _take_by_place(found: Columns, roles: Sequence[str]) -> None:
    """With no header, the numbers are x, y, width and depth.

    rectangles: Lab,0,0,5,4
                Ward,5,0,5,7
    """
    numeric = [column for column in found.usable if column.is_numeric]
    if not found.reading.header and len(numeric) == len(roles):
        for role, column in zip(roles, numeric, strict=True):
            found.take(role, column)


def _refuse_centres(found: Columns, columns: Sequence[Column]) -> None:
    for column in columns:
        if column.fit("centre") and not found.was_chosen(found.reading.role_of_column(column.index).name):
            advice = "Give the corner nearest the origin: the centre less half the width, or half the depth."
            raise found.reading.doubt(f"{column.label} seems to hold centres. {advice}")


def read_today(reading: Reading, departments: Index, *, is_row: bool) -> Listed:
    """Read the departments' rectangles in today's layout. If the site is a single row, only X is needed."""
    found, naming = _start_reading(reading, Form.LIST, departments)
    _take_by_place(found, reading.roles[1:])
    _refuse_centres(found, [column for column in found.all if column.fit("x", "y")])
    _take(found, "x", "x", "left")
    _take(found, "y")
    _take(found, "width", *(["length", "width"] if is_row else ["width"]))
    _take(found, "depth", "depth", "width" if is_row else "height")
    if missing := [role for role in (("x",) if is_row else reading.roles[1:]) if not found.one(role)]:
        # Running numbers give an order, not positions. A fix is offered only if just one role is missing,
        # since otherwise it would be a guess.
        numeric = [column for column in found.usable if column.is_numeric and not column.is_running]
        form = (
            "In a row, today's layout has the columns Department and X, which is where each begins."
            if is_row
            else "On a site, today's layout has the columns Department, X, Y, Width and Depth, "
            "where the width runs along X."
        )
        offers = found.each_as(numeric[:3], missing[0]) if len(missing) == 1 else []
        raise reading.doubt(f"it has no {listed([role.title() for role in missing])}. {form}", *offers)
    # The other columns have no bearing on where the departments are.
    found.leave_out(found.free)
    return _listed(found, naming, departments)
