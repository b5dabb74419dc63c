"""The name that each row and column of a matrix goes by. Columns of codes and of words are left out here."""

from collections.abc import Sequence

from roomswap.basics import limits
from roomswap.basics.input_kinds import DEPARTMENTS, DISTANCE, ROOMS
from roomswap.basics.names import key, numbered
from roomswap.basics.notes import Fix
from roomswap.tables import evidence, vocabulary
from roomswap.tables.cell_kinds import is_number, is_text
from roomswap.tables.matrix import matching, ragged
from roomswap.tables.reading import NAMES, NOT_USED, Grounds, Reading
from roomswap.tables.table import Row

_NOTES = "the side notes"


def _number_columns(reading: Reading) -> list[int]:
    return [k for k in reading.columns if reading.role_of_column(k).name != NAMES]


def _cells(reading: Reading, column: int) -> list[str]:
    return [row.at(column) for row in reading.rows if row.at(column)]


def _take_names_for_codes(reading: Reading, header: Row, codes: int) -> None:
    """Replace codes with names in a chart that numbers its rows and columns and has the names alongside.

    flow:   No,Name,1,2
            1,Lab,0,4
            2,Ward,2,0
    """
    headings = {reading.heading(k) for k in _number_columns(reading)}
    rows = [row for row in reading.rows if row.name(codes) in headings]
    chosen = [k for k, role in reading.settings.column_roles.items() if role == NAMES]
    column = chosen[0] if chosen else codes + 1
    names = {row.name(codes): row.name(column) for row in rows}
    are_words = len({key(name) for name in names.values() if is_text(name)}) == len(rows)
    if (
        column != codes
        and column in reading.columns
        and (chosen or (are_words and evidence.counts_from_one(list(names))))
    ):
        reading.take_column(column, NAMES)
        reading.leave_out_columns([codes], "the codes", Grounds.CERTAIN)
        reading.header = Row(header.number, [names.get(cell, cell) for cell in header.cells])


def _leave_out_left_of_names(reading: Reading, columns: list[int]) -> None:
    """Leave out the columns left of the names: as codes if they count up, and otherwise as unused.

    flow:   ,,Lab,Ward
            1,Lab,0,4
            2,Ward,2,0
    """
    for k in columns:
        cells = _cells(reading, k)
        is_index = not reading.heading(k) and evidence.is_rising(cells) and evidence.could_be_names(cells)
        if is_index or evidence.is_running(cells):
            reading.leave_out_columns([k], "the codes", Grounds.SHOWN)
        else:
            reading.leave_out_columns([k], NOT_USED if reading.heading(k) else _NOTES)


def _leave_out_unpaired(reading: Reading, side: int, paired: list[int]) -> None:
    """Leaves out codes, words and all beyond an empty column, where a column's heading names no row.

    flow:   ,Lab,Ward,Head
            Lab,0,4,nurse
            Ward,2,0,doctor
    """
    is_apart = False
    for k in sorted(set(_number_columns(reading)) - set(paired)):
        cells, heading = _cells(reading, k), reading.heading(k)
        holds_words = bool(paired) and 2 * sum(map(is_text, cells)) > len(cells)
        is_called_notes = not heading or vocabulary.fit(heading, "note") == vocabulary.IS
        if paired and k == side + 1 and evidence.counts_from_one(cells):
            is_plain = not heading or vocabulary.fit(heading, "name", "code") or len(cells) > 4
            reading.leave_out_columns([k], "the codes", Grounds.SHOWN if is_plain else Grounds.DOUBTFUL)
        elif is_apart or holds_words:
            reading.leave_out_columns([k], NOT_USED if heading else _NOTES)
        elif is_called_notes and not any(map(is_number, cells)):
            reading.leave_out_columns([k], _NOTES)
        is_apart = is_apart or (bool(paired) and k > paired[-1] and not heading and not cells)


def _leave_out_other_inputs(reading: Reading, columns: list[int]) -> None:
    """Leave out the `columns` that a flag names or that are headed as sizes. Their headings name no row.

    flow:   ,Lab,Ward,Area
            Lab,0,28,40
            Ward,5,0,20
    """
    flagged = {key(heading) for _, heading in reading.settings.columns}
    kind = ROOMS if reading.kind is DISTANCE else DEPARTMENTS
    for k in columns:
        if key(heading := reading.heading(k)) in flagged:
            reading.leave_out_columns([k], NOT_USED, Grounds.CERTAIN)
        elif vocabulary.fit(heading, "size") == vocabulary.IS and not reading.skips(heading):
            fix = Fix.of("read them as the sizes", kind.flag, reading.table.name)
            grounds = Grounds.SHOWN if kind in reading.settings.other_kinds else Grounds.DOUBTFUL
            reading.leave_out_columns([k], NOT_USED, grounds, fix)


def _leave_out_beside_names(reading: Reading, side: int) -> None:
    names, columns = {key(row.name(side)) for row in reading.rows} - {""}, _number_columns(reading)
    paired = [k for k in columns if key(reading.heading(k)) in names]
    _leave_out_other_inputs(reading, [k for k in columns if k not in paired])
    columns = _number_columns(reading)
    if side < min(paired, default=max(columns, default=0)):
        _leave_out_left_of_names(reading, [k for k in columns if k < side])
    if reading.header:
        _leave_out_unpaired(reading, side, paired)


def _line_up(reading: Reading) -> None:
    """Put any ragged rows, and any empty rows and columns, in their places."""
    columns, side = _number_columns(reading), reading.side
    if not reading.rows:
        return
    if side is None:
        ragged.restore_empty_rows(reading, sum(bool(reading.heading(k)) for k in columns) or len(columns))
    limits.check_size(max(len(reading.rows), len(columns)) - 1)
    if not columns or (side is not None and side > columns[0]):
        return
    ragged.unrag(reading, columns[0])
    # The last columns of a triangle or of sparse flows may be empty.
    lengths = {len(row.cells) for row in reading.rows}
    if not reading.header and (len(lengths) > 1 or max(lengths) >= columns[0] + len(reading.rows)):
        reading.widen(columns[0] + sum(not vocabulary.is_total(row.name(side)) for row in reading.rows))


def _leave_out_surplus_words(reading: Reading) -> None:
    """Leave out the columns with no name and no numbers, in a matrix with names on one edge or none.

    flow:   Lab,Ward
            0,4,busy
            2,0
    """
    columns = _number_columns(reading)
    surplus = (
        [k for k in columns if not reading.heading(k)] if reading.header else columns[len(reading.rows) :]
    )
    reading.leave_out_columns([k for k in surplus if not any(map(is_number, _cells(reading, k)))], _NOTES)


def _spread(reading: Reading, names: Sequence[str], count: int) -> list[str]:
    """One edge's names, fitted to the `count` lines of the other edge. Any extra lines get an empty name."""
    if len(names) != count and reading.has_names:
        names = [name for name in names if not vocabulary.is_total(name) and not reading.skips(name)]
    return [*names, *[""] * count][:count]


def give(reading: Reading) -> None:
    """Name the rows and the columns of numbers. With no names on either edge, they are numbered."""
    if reading.header and reading.side is not None:
        _take_names_for_codes(reading, reading.header, reading.side)
    if (side := reading.side) is not None:
        _leave_out_beside_names(reading, side)
    _line_up(reading)
    if not reading.header or side is None:
        _leave_out_surplus_words(reading)
    rows, columns = reading.rows, _number_columns(reading)
    down, across = [row.name(side) for row in rows], [reading.heading(k) for k in columns]
    counted = numbered(min(len(rows), len(columns)))
    if side is None:
        down = _spread(reading, across if reading.header else counted, len(rows))
    if not reading.header:
        across = _spread(reading, counted if side is None else down, len(columns))
    reading.row_names = {row.number: name for row, name in zip(rows, down, strict=True)}
    reading.column_names = dict(zip(columns, across, strict=True))
    if reading.header and side is not None:
        matching.match(reading)
