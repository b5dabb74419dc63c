"""A table's reading in words: its range, each column's role, a few rows, and all that is left out."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from roomswap.basics.names import printable, quoted
from roomswap.tables.reading import OUT, Reading, Role
from roomswap.tables.table import LINES, Area, Row, Table, letters
from roomswap.views.text_tables import aligned

_ROWS_SHOWN, _COLUMNS_SHOWN, _CELL_WIDTH, _MOST_LINES = 4, 8, 14, 30

# What each role means, for whoever chooses one.
ROLES = {
    "data": "an entry, or a row of the matrix",
    "header": "names or headings for the columns",
    "out": "left out",
    "numbers": "a column of the matrix",
    "names": "the names of a matrix's rows",
    "from": "where each entry of a list starts",
    "to": "where it ends",
    "flow": "trips, a rating or a volume",
    "cost": "of one trip; multiplies the flows",
    "distance": "how far",
    "department": "the departments' names",
    "room": "the rooms' names",
    "x": "position across",
    "y": "position down",
    "z": "height",
    "latitude": "degrees north",
    "longitude": "degrees east",
    "size": "area or capacity",
    "rooms": "how many rooms it takes",
    "pin": "a room to stay in",
    "forbid": "rooms to keep out of",
    "route": "the routes' names",
    "order": "the number of each operation",
    "stop": "a department on the route",
}


def of_role(role: Role) -> str:
    if role.kind != OUT:
        return role.kind or "undecided"
    return f"left out: {role.reason}" if role.reason else "empty"


def range_of(reading: Reading) -> str:
    """Of what is used."""
    rows = [row for row in [reading.header, *reading.rows] if row]
    if not rows or not reading.columns:
        return ""
    if reading.table.separator == LINES:
        return f"lines {rows[0].number} to {rows[-1].number}"
    return str(Area(rows[0].number, reading.columns[0], rows[-1].number, reading.columns[-1]))


def _runs(roles: Iterable[tuple[int, Role]]) -> list[tuple[list[int], Role]]:
    """Neighbours that have one role."""
    runs = groupby(enumerate(sorted(roles)), lambda each: (each[1][0] - each[0], each[1][1]))
    return [([place for _, (place, _) in run], role) for (_, role), run in runs]


def _span(noun: str, names: Sequence[str]) -> str:
    return f"{noun} {names[0]}" if len(names) == 1 else f"{noun}s {names[0]} to {names[-1]}"


def _roles(reading: Reading) -> list[list[str]]:
    rows, lines = {row.number: row for row in reading.table.rows if row.number in reading.row_roles}, []
    for columns, role in _runs(reading.column_roles.items()):
        headings = [
            quoted(reading.heading(k)) for k in dict.fromkeys([columns[0], columns[-1]]) if reading.heading(k)
        ]
        if role != Role(OUT):
            reason = "not used" if role.reason == reading.column_label(columns[0]) else role.reason
            lines.append(
                [
                    _span("column", [letters(k) for k in columns]),
                    " to ".join(headings),
                    of_role(role._replace(reason=reason)),
                ]
            )
    for numbers, role in _runs(reading.row_roles.items()):
        first = quoted(rows[numbers[0]].first[:30]) if role.kind == OUT and numbers[0] in rows else ""
        lines.append([_span("row", list(map(str, numbers))), first, of_role(role)])
    return (
        lines
        if len(lines) <= _MOST_LINES
        else [*lines[:_MOST_LINES], [f"and {len(lines) - _MOST_LINES} more", "", ""]]
    )


def _first_rows(reading: Reading) -> list[list[str]]:
    columns, is_text = reading.columns[:_COLUMNS_SHOWN], reading.table.separator == LINES
    more = ["…"] if len(reading.columns) > _COLUMNS_SHOWN else []

    def line(row: Row) -> list[str]:
        cells = [printable(row.at(k)) for k in columns]
        cut = [
            cell if len(cell) <= _CELL_WIDTH or is_text else cell[: _CELL_WIDTH - 1] + "…" for cell in cells
        ]
        return [str(row.number), *cut, *more]

    rows = [row for row in [reading.header, *reading.rows[:_ROWS_SHOWN]] if row]
    lines = [line(row) for row in rows]
    if len(reading.rows) > _ROWS_SHOWN:
        lines += [["…"]] * (len(reading.rows) > _ROWS_SHOWN + 1) + [line(reading.rows[-1])]
    return lines if is_text else [["", *map(letters, columns)], *lines]


def _indented(rows: list[list[str]]) -> list[str]:
    width = max(map(len, rows), default=0)
    return (
        [f"  {line}".rstrip() for line in aligned([row + [""] * (width - len(row)) for row in rows], width)]
        if rows
        else []
    )


def glimpse(table: Table) -> str:
    """Enough to know a table by."""
    rows = table.filled_rows
    area = Area.around(rows)
    size = f"{area.bottom - area.top + 1} × {area.right - area.left + 1}"
    start = rows[0].beginning
    return f"hidden, {size}: {start}" if table.hidden else f"{size}: {start}"


def described(reading: Reading, noun: str) -> str:
    """`noun` is what the table is read for."""
    place = ", ".join(filter(None, [reading.table.source, range_of(reading)]))
    found = "; ".join(
        filter(
            None, [reading.found, *(note for note in dict.fromkeys(reading.notes) if note != reading.form)]
        )
    )
    parts = [
        [f"{place}: the {noun}, as {reading.form or 'a table'}", *([f"  {found}"] if found else [])],
        _indented(_first_rows(reading)),
        _indented(_roles(reading)),
        [f"  warning: {remark}" for remark in reading.warnings],
    ]
    return "\n\n".join("\n".join(map(printable, part)) for part in parts if part) + "\n"
