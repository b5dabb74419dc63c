"""A table's reading in words: its range, each column's role, a few rows, and all that is left out."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from roomswap.basics.addresses import letters
from roomswap.basics.input_kinds import COLUMN_ROLES
from roomswap.basics.names import counted, listed, printable, quoted
from roomswap.basics.notes import Note
from roomswap.tables.reading import DATA, HEADER, NAMES, NOT_USED, NUMBERS, OUT, Form, Reading, Role
from roomswap.tables.table import Area, Row, Table
from roomswap.views.text_tables import aligned

_ROWS_SHOWN, _COLUMNS_SHOWN, _CELL_WIDTH, _MOST_LINES = 4, 8, 14, 30

# What each role means, for whoever chooses one.
MEANINGS = {
    DATA: "an entry, or a row of the matrix",
    HEADER: "names or headings for the columns",
    OUT: "left out",
    NUMBERS: "a column of the matrix",
    NAMES: "the names of a matrix's rows",
} | {name: role.meaning for name, role in COLUMN_ROLES.items()}


def of_flows(reading: Reading, departments: int) -> str:
    flows = "closeness ratings" if reading.has_ratings else "flows"
    if reading.is_triangle:
        shape = f"a triangle of {flows}, so each pair counts once"
    elif reading.is_one_way:
        shape = f"one-way {flows}"
    else:
        shape = f"symmetric {flows}, so each pair counts in both directions"
    return f"{counted(departments, 'department')}, {shape}"


def _findings(reading: Reading, *form: str) -> list[str]:
    of_the_file = [note.text for note in reading.table.notes if not note.is_warning]
    return list(dict.fromkeys(filter(None, [reading.headline, *of_the_file, *form, *reading.details])))


def summary(reading: Reading) -> Note:
    """The one line that says what was understood of a table."""
    roles = [*reading.row_roles.values(), *reading.column_roles.values()]
    unused = [k for k, role in reading.column_roles.items() if role.reason == NOT_USED]
    reasons = [*dict.fromkeys(role.reason for role in roles if role.reason not in ("", NOT_USED))]
    left_out = listed(reasons + reading.column_labels(unused))
    parts = _findings(reading, reading.form.value if reading.form is Form.PAIRS else "")
    text = "; ".join([*parts, f"left out {left_out}"] if left_out else parts)
    fixes = (reading.older_meaning.fix,) if reading.older_meaning else ()
    return Note(text, fixes, reading.table.location, kind=reading.kind)


def of_role(role: Role) -> str:
    if role.name != OUT:
        return role.name or "undecided"
    return f"left out: {role.reason}" if role.reason else "empty"


def range_of(reading: Reading) -> str:
    """The range of cells or lines that the reading uses, in words. Empty if it uses none."""
    rows = [row for row in [reading.header, *reading.rows] if row]
    if not rows or not reading.columns:
        return ""
    if reading.table.is_lines:
        return f"lines {rows[0].number} to {rows[-1].number}"
    return str(Area(rows[0].number, reading.columns[0], rows[-1].number, reading.columns[-1]))


def _runs(roles: Iterable[tuple[int, Role]]) -> list[tuple[list[int], Role]]:
    """Groups consecutive rows or columns that have the same role."""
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
            lines.append(
                [_span("column", [letters(k) for k in columns]), " to ".join(headings), of_role(role)]
            )
    for numbers, role in _runs(reading.row_roles.items()):
        first = quoted(rows[numbers[0]].first[:30]) if role.name == OUT and numbers[0] in rows else ""
        lines.append([_span("row", list(map(str, numbers))), first, of_role(role)])
    return (
        lines
        if len(lines) <= _MOST_LINES
        else [*lines[:_MOST_LINES], [f"and {len(lines) - _MOST_LINES} more", "", ""]]
    )


def _first_rows(reading: Reading) -> list[list[str]]:
    columns, is_text = reading.columns[:_COLUMNS_SHOWN], reading.table.is_lines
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
    """A table's size and first cells, by which a user can recognise it."""
    rows = table.filled_rows
    area = Area.around(rows)
    size = f"{area.bottom - area.top + 1} × {area.right - area.left + 1}"
    start = rows[0].beginning
    return f"hidden, {size}: {start}" if table.hidden else f"{size}: {start}"


def described(reading: Reading) -> str:
    place = ", ".join(filter(None, [str(reading.table.location), range_of(reading)]))
    found = summary(reading)._replace(text="; ".join(_findings(reading))).with_advice
    parts = [
        [f"{place}: the {reading.kind.noun}, as {reading.form.value}", *([f"  {found}"] if found else [])],
        _indented(_first_rows(reading)),
        _indented(_roles(reading)),
        [f"  warning: {note.with_advice}" for note in reading.warnings],
    ]
    return "\n\n".join("\n".join(map(printable, part)) for part in parts if part) + "\n"
