"""Lining up cells that a program or a typist left out of line."""

from roomswap.basics.names import key
from roomswap.tables.cell_kinds import is_text
from roomswap.tables.reading import Reading
from roomswap.tables.table import Row


def with_corner(reading: Reading, head: Row, column: int) -> Row:
    """The header, with the empty corner put back if a program left it out. `column` would hold the names."""
    body = [row for row in reading.rows if row.number > head.number]
    labels, names = {key(row.at(column)) for row in body}, [key(cell) for cell in head.cells[column:] if cell]
    width = max((row.extent for row in body), default=0)
    is_one_short = head.extent == width - 1 == len(body) + column and set(names) == labels
    starts_with_names = is_text(head.at(column)) and len(names) > 1 and set(names[:2]) <= labels
    is_first = column == reading.columns[0] and head.at(column) and names.count(names[0]) == 1
    # A corner label such as "From \ To" may have been split into words.
    extra = len(names) - len(body) - 1
    if is_first and (starts_with_names or is_one_short):
        head = reading.shifted(head, column, 1)
    elif reading.table.loose and extra > 0 and set(names[extra + 1 :]) == labels:
        head = Row(head.number, [" ".join(head.cells[: extra + 1]), *head.cells[extra + 1 :]])
    else:
        return head
    reading.realign([head])
    return head


def restore_empty_rows(reading: Reading, wanted: int) -> None:
    """Put back the empty rows of a matrix with no names down the side, where they still count as rows.

    flow:   0,4,1
            ,,
            6,7,0
    """
    rows = reading.rows
    first = reading.header.number + 1 if reading.header else rows[0].number
    spanned = rows[-1].number - first + 1
    ends_early = reading.header is not None and rows[-1].filled == 1
    if len(rows) < wanted and wanted in (spanned, spanned + ends_early):
        taken = {row.number for row in rows} | set(reading.row_roles)
        reading.realign(Row(number, []) for number in range(first, first + wanted) if number not in taken)


def unrag(reading: Reading, start: int) -> None:
    """Shift the rows of a ragged upper triangle right, so that they end together. Numbers begin at `start`.

    distance: 0,1,3
              0,2
              0
    """
    table, header, has_side = reading.table, reading.header, reading.side is not None
    rows = reading.rows
    lacks_diagonal = rows[-1].filled == 1 and rows[0].filled == rows[0].extent - start + 1 == len(rows)
    if has_side and not header and lacks_diagonal:
        reading.realign(reading.shifted(row, start, 1) for row in rows)
        rows = reading.rows
    lengths = [(row.extent if table.loose or not header else len(row.cells)) - start for row in rows]
    width = header.extent - start if header else len(rows)
    is_falling = lengths == list(range(lengths[0], lengths[0] - len(rows), -1))
    is_triangle = len(rows) > (2 if has_side else 1) and lengths[0] >= width - 1 and lengths[-1] <= 1
    is_uneven = len(set(lengths)) > 1 or (header is not None and lengths[0] < width)
    if is_falling and is_triangle and table.separator:
        reading.details.append("a ragged upper triangle")
        reading.realign(reading.shifted(row, start, width + start - len(row.cells)) for row in rows)
    elif table.loose and is_uneven and lengths != sorted(set(lengths)):
        short = rows[lengths.index(min(lengths))]
        raise reading.error(
            "it has too few cells to tell which column each is in. Put 0 in empty cells.", short
        )
