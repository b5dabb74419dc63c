"""Where each number of a reading stands in its file, so that an edit can go back there."""

import re

from roomswap.basics.addresses import Location
from roomswap.basics.names import cased_key, key
from roomswap.tables.reading import NUMBERS, Form, Reading
from roomswap.tables.table import Table


def of_number(reading: Reading, role: str, *names: str) -> list[Location]:
    """The cells that give one number. A pair that is listed twice has two, and one that is missing has none.

    `role` is that of its column, such as "flow" or "size". `names` are the two ends of a pair, or the one
    department, room or route. With no names, the cells of all entries are given in their order.
    """
    same = cased_key if reading.minds_case else key
    wanted = list(map(same, names))
    if reading.form is Form.MATRIX:
        numbers = [row.number for row in reading.rows if same(reading.row_names[row.number]) == wanted[0]]
        columns = [k for k in reading.columns_of(NUMBERS) if same(reading.column_names[k]) == wanted[1]]
    else:
        naming = [
            k for each in ("from", "to", "department", "room", "route") for k in reading.columns_of(each)
        ]
        numbers = [
            row.number for row in reading.rows if [same(row.name(k)) for k in naming[: len(names)]] == wanted
        ]
        columns = [0] if reading.table.is_lines else reading.columns_of(reading.cell_mates.get(role, role))
    cells = [(number, reading.column_in_file(number, k)) for number in numbers for k in columns]
    return [reading.table.location._replace(row=number, column=k) for number, k in cells if k is not None]


def span_in(text: str, table: Table, number: int, column: int) -> range | None:
    """The letters of a cell in the text that the table was split from. None if its row ends before it."""
    start = sum(len(line) + 1 for line in text.split("\n", number - 1)[:-1])
    if table.separator == " ":
        cells = next(row.cells for row in table.rows if row.number == number)
        if column >= len(cells) or not cells[column]:
            return None
        for cell in cells[:column]:
            start = text.index(cell, start) + len(cell)
        start = text.index(cells[column], start)
        return range(start, start + len(cells[column]))
    sign = re.escape(table.separator)
    cell = rf'"(?:[^"]|"")*+"|[^{sign}\n]*?'
    found = re.compile(rf"(?: *(?:{cell}) *{sign}){{{column}}} *({cell}) *(?:{sign}|\n|$)").match(text, start)
    return range(*found.span(1)) if found else None
