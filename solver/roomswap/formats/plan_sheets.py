"""A floor plan from a file: typed, or drawn in a spreadsheet's cells."""

import re

from roomswap.basics import limits
from roomswap.basics.names import listed
from roomswap.draft import floor_plans
from roomswap.tables.reading import Reading
from roomswap.tables.sources import delimited
from roomswap.tables.table import LINES, Table


def _is_a_room(text: str) -> bool:
    return (
        bool(text.strip("#."))
        and not text.startswith(("^", "//"))
        and not floor_plans.HEADING.fullmatch(text)
    )


def _from_cells(reading: Reading, table: Table) -> str:
    """The plan as text. A workbook's plan is the rectangle around its filled cells."""
    rows = [row for row in table.rows if row.filled or (table.separator and len(row.cells) > 1)]
    if not any(row.filled for row in rows):
        raise reading.error("the plan has no rooms. Put their names in cells, with # for walls.")
    left = table.left if table.separator else min(row.start for row in rows)
    right = max(len(row.cells) if table.separator else row.extent for row in rows)
    limits.check_plan((rows[-1].number - rows[0].number + 1) * (right - left))
    for drawn in rows:
        for k in range(left, drawn.extent):
            reading.check_cell(drawn, k)
    by_number, lines = {row.number: row for row in rows}, []
    corners = ((area, by_number[area.top].name(area.left)) for area in table.merged if area.top in by_number)
    if merged := [f"{name} ({area})" for area, name in corners if _is_a_room(name)]:
        reading.warn(
            f"merged cells count as one room: {listed(merged, 3)}. For a department's block, unmerge them "
            "and put its name in each."
        )
    for number in range(rows[0].number, rows[-1].number + 1):
        row = by_number.get(number)
        cells = [row.name(k) if row else "" for k in range(left, right)]
        whole = " ".join(filter(None, cells))
        if (
            floor_plans.HEADING.fullmatch(whole)
            or floor_plans.PRICE.fullmatch(whole)
            or whole.startswith("//")
        ):
            lines.append(whole)
        else:
            lines.append(" ".join(map(_cell, cells)))
    return "\n".join(lines) + "\n"


def _cell(text: str) -> str:
    if not text.strip("#."):
        return text[:1] or floor_plans.FLOOR
    return text.replace(" ", "_") if text.startswith("^") else floor_plans.token(text)


def read(reading: Reading) -> str:
    """The plan as text, less any rows that the user left out."""
    reading.form = "a floor plan"
    table = reading.table.with_rows(row for row in reading.table.rows if row.number not in reading.row_roles)
    if table.separator != LINES:
        return _from_cells(reading, table)
    text = "\n".join(row.at(0) for row in table.rows)
    lines = [
        re.sub(r'"[^"]*"', "", line)
        for line in text.split("\n")
        if line.strip() and not line.startswith("//")
    ]
    for separator in "\t;,":
        if 2 * sum(separator in line for line in lines) > len(lines):
            limits.check_plan(sum(line.count(separator) for line in lines))
            return _from_cells(
                reading, delimited.parse(text, table.file, comments=False, separator=separator)
            )
    return text
