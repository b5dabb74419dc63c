"""What each department costs in each room: a matrix either way round, or a list."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from roomswap.basics.addresses import letters
from roomswap.basics.cells import Cell, Cells, Place
from roomswap.basics.names import Index, counted, key, listed, numbered, quoted
from roomswap.basics.ranges import in_natural_order
from roomswap.tables import evidence, surroundings, vocabulary
from roomswap.tables.cell_kinds import DASHES, is_number
from roomswap.tables.lists import amounts, entries
from roomswap.tables.lists.columns import Columns
from roomswap.tables.lists.departments import take_names
from roomswap.tables.notation import Notation
from roomswap.tables.reading import NAMES, NUMBERS, Form, Grounds, Reading
from roomswap.tables.table import Row

_HOW = "Give each department a row and each room a column, or list department, room and cost."
# How many rows from the top are searched for the header.
_HIGHEST = 12


class _Entry(NamedTuple):
    """A cell of the file, and the department and the room that it is for."""

    row: Row
    column: int
    place: Place


def _finder(index: Index) -> Callable[[str], int]:
    """The function that gives a name's position. If the index is still empty, any name is added."""
    return index.find if index.names else index.add


def _mostly_in(names: Iterable[str], index: Index) -> bool:
    names = [name for name in names if name and not vocabulary.is_total(name)]
    return 2 * sum(name in index for name in names) > len(names) if index.names else bool(names)


def _in_order(names: Sequence[str]) -> Sequence[str]:
    """The names, sorted by value if all are numbers, whatever order another file listed them in."""
    return sorted(names, key=in_natural_order) if all(map(str.isdecimal, names)) else names


def _bare(reading: Reading, departments: Index, rooms: Index) -> bool:
    """Name by position the rows and columns of a matrix that has only numbers. False for any other table."""
    rows = [row for row in reading.rows if row.filled > 1 or is_number(row.first)]
    if not rows or not all(is_number(row.at(k)) for row in rows for k in reading.columns):
        return False
    shape = len(rows), len(reading.columns)
    wanted = (len(departments.names) or shape[0], len(rooms.names) or shape[1])
    if shape not in (wanted, wanted[::-1]):
        # A list has three columns, and a matrix may have a number in its corner.
        if shape[1] == 3 or shape == (wanted[0] + 1, wanted[1] + 1):
            return False
        size = f"{counted(wanted[0], 'row')} of {counted(wanted[1], 'number')}"
        raise reading.error(f"it has no names, so it needs {size}: a row for each department.")
    reading.leave_out_rows([row for row in reading.rows if row not in rows], "the title")
    reading.is_turned = shape != wanted
    names = _in_order(departments.names or numbered(shape[0])), _in_order(rooms.names or numbered(shape[1]))
    down, across = names[::-1] if reading.is_turned else names
    reading.row_names = {row.number: name for row, name in zip(rows, down, strict=True)}
    reading.column_names = dict(zip(reading.columns, across, strict=True))
    reading.details.append(f"no names, so the first row is {down[0]} and the first column {across[0]}")
    return True


def _begins_a_list(row: Row, side: int, departments: Index, rooms: Index) -> bool:
    """Whether a row is a list's header or first entry. A matrix has no department or room in its corner."""
    headings = [cell for cell in row.cells[side + 1 :] if cell not in departments and cell not in rooms]
    has_heading = any(vocabulary.fit(cell, "room", "department") == vocabulary.IS for cell in headings)
    return row.filled > 2 and (has_heading or row.name(side) in departments or row.name(side) in rooms)


def _take_header(reading: Reading, departments: Index, rooms: Index) -> bool:
    """Take the row that names rooms over a column of departments, or the reverse. False if there is none."""
    chosen = reading.chosen_header()
    for header in [chosen] if chosen else reading.rows[:_HIGHEST]:
        if not (below := [row for row in reading.rows if row.number > header.number and row.filled > 1]):
            break
        side = min(row.start for row in below)
        # In a table separated by spaces, a header with no corner begins one cell too early.
        if reading.table.separator == " " and header.extent == below[0].extent - 1 and header.at(side):
            header = reading.shifted(header, side, 1)
        if _begins_a_list(header, side, departments, rooms):
            break
        top, down = [header.name(k) for k in reading.columns if k > side], [row.name(side) for row in below]
        fits = _mostly_in(top, rooms) and _mostly_in(down, departments)
        fits_turned = _mostly_in(top, departments) and _mostly_in(down, rooms)
        if fits or fits_turned:
            corner = header.at(side).split("\\")[0].split("/")[0]
            reading.is_turned = not fits or (fits_turned and vocabulary.fit(corner, "room") > 0)
            reading.take_header(header)
            reading.take_column(side, NAMES)
            return True
    return False


def _name_the_edges(reading: Reading, down: Index, across: Index) -> None:
    """Record the names of the rows and columns, after leaving out totals, notes and what the user skips."""
    side = reading.side

    def is_total(name: str, index: Index) -> bool:
        return name not in index and vocabulary.is_total(name)

    totals = [row for row in reading.rows if is_total(row.name(side), down)]
    reading.leave_out_rows(totals, evidence.TOTALS, Grounds.CERTAIN)
    skipped = [row for row in reading.rows if reading.skips(row.name(side))]
    reading.leave_out_rows(skipped, "what you chose", Grounds.CERTAIN)
    notes = [row for row in reading.rows if row.filled == 1 and row.name(side) not in down]
    reading.leave_out_rows(notes, "the notes")
    headings = {k: reading.heading(k) for k in reading.columns if k != side}
    totals_across = [k for k, name in headings.items() if is_total(name, across)]
    reading.leave_out_columns(totals_across, evidence.TOTALS, Grounds.CERTAIN)
    reading.leave_out_columns(
        k
        for k, name in headings.items()
        if not name or reading.skips(name) or (name not in across and vocabulary.fit(name, "note"))
    )
    reading.row_names = {row.number: row.name(side) for row in reading.rows}
    reading.column_names = {k: headings[k] for k in reading.columns if k != side}


def _of_matrix(reading: Reading, departments: Index, rooms: Index) -> Iterator[_Entry]:
    down, across = (rooms, departments) if reading.is_turned else (departments, rooms)
    if reading.header:
        _name_the_edges(reading, down, across)
    in_rows, in_columns = _finder(down), _finder(across)
    header, side = reading.header, reading.side
    columns = {
        k: entries.name(reading, header, k, in_columns) if header else in_columns(name)
        for k, name in reading.column_names.items()
    }
    for k in columns:
        reading.take_column(k, NUMBERS)
    for row in reading.rows:
        i = (
            in_rows(reading.row_names[row.number])
            if side is None
            else entries.name(reading, row, side, in_rows)
        )
        yield from (_Entry(row, k, (j, i) if reading.is_turned else (i, j)) for k, j in columns.items())
    for index, given in ((down, reading.row_names), (across, reading.column_names)):
        named = set(map(key, given.values()))
        if missing := [name for name in index.names if key(name) not in named]:
            reading.warn(f"it has no costs for the {index.kind} {listed(missing, 4)}, so those are 0.")


def _take_rooms(found: Columns, rooms: Index) -> None:
    others = [column for column in found.usable if not column.fit("cost")]
    known = [column for column in others if column.fit("room") or column.share_in(rooms.keys) > 0.5]
    found.take("room", *sorted(known, key=lambda column: -column.fit("room"))[:1])


def _of_list(reading: Reading, departments: Index, rooms: Index) -> Iterator[_Entry]:
    reading.form = Form.LIST
    found = entries.find(reading, ["name"], {*departments.keys, *rooms.keys}, may_end_in_a_total=True)
    who = take_names(found, departments.keys, "room", "cost").index
    if not found.one("room"):
        _take_rooms(found, rooms)
    where = reading.column_of("room")
    if (
        where is None
        or len(found.usable) > 3
        or not (cost := amounts.take_amount(found, found.usable, "cost", 0))
    ):
        raise reading.error(f"its rooms and their costs are not found. {_HOW}")
    found.leave_out_unused(found.free, "cost")
    found.note_those_used()
    entries.leave_out_skipped(reading, who, where)
    of_department, of_room = _finder(departments), _finder(rooms)
    for row in reading.rows:
        place = entries.name(reading, row, who, of_department), entries.name(reading, row, where, of_room)
        yield _Entry(row, cost.index, place)


def _is_chosen_as_a_list(reading: Reading) -> bool:
    """Whether the user named a column of rooms here, and not in another table that a flag could mean."""
    settings = reading.settings
    flagged = {key(heading) for role, heading in settings.columns if role == "room"}
    headings = {key(cell) for row in reading.rows[:_HIGHEST] for cell in row.cells[row.start + 1 :]}
    by_letter = set() if "room" in settings.shared_roles else {key(letters(k)) for k in reading.columns}
    return "room" in settings.column_roles.values() or bool(flagged & (headings | by_letter))


def read(reading: Reading, departments: Index, rooms: Index) -> Cells:
    """The costs by department and room, with 0 where none is given. An empty index gets the table's names."""
    surroundings.check_not_empty(reading)
    reading.form = Form.MATRIX
    is_matrix = not _is_chosen_as_a_list(reading) and (
        _bare(reading, departments, rooms) or _take_header(reading, departments, rooms)
    )
    found = list((_of_matrix if is_matrix else _of_list)(reading, departments, rooms))
    notation, cells = Notation(reading, ([row.at(k)] for row, k, _ in found)), dict[Place, Cell]()
    for row, k, (i, j) in found:
        if (i, j) in cells:
            raise reading.error(
                f"{departments.names[i]} in {rooms.names[j]} is given twice. Keep one.", row, k
            )
        if row.at(k) in DASHES:
            reading.warn(f"{quoted(row.at(k))} is read as a cost of 0. To bar a room, forbid it.")
        cells[i, j] = Cell.of(0) if row.at(k) in {"", *DASHES} else notation.at(row, k)
    notation.check((row, k) for row, k, _ in found)
    if not is_matrix and len(cells) < len(departments.names) * len(rooms.names):
        reading.details.append(f"it lists {counted(len(cells), 'cost')}, and every other room is free")
    if reading.is_turned:
        reading.details.append("a row for each room")
    return Cells.zeros(len(departments.names), len(rooms.names)).edited(cells)
