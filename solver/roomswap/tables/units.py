"""Numbers that carry a unit, such as 4 m, $3 or 1:30, told from names that look alike, such as 1 North."""

import re
from collections import Counter
from typing import NamedTuple

from roomswap.tables.cell_kinds import is_nothing, is_number
from roomswap.tables.table import SAMPLE, Measured, Row

TIME = ":"
_TIME = re.compile(r"(?:\d+:)?\d+:[0-5]\d(?:[.,]\d+)?")
_NUMBER = r"[-+−]?\d(?:[\d.,'’\s]*\d)?"
# Units that may follow a number with no space between. Other letters there make a name, such as 2B.
_CLOSE = r"[kcm]?m[²2]?|sq ?(?:m|ft)|ft[²2]?|yd|mi|s|sec|mins?|h|kg|t|[%°€$£¥]|[^\W\d_a-zA-Z]{1,3}"
_APART = r"[^\W\d_]{1,12}[²2]?\.?(?:/[^\W\d_]+)?"
_QUANTITIES = [
    re.compile(rf"(?P<number>{_NUMBER})\s?(?P<unit>{_CLOSE})"),
    re.compile(rf"(?P<number>{_NUMBER})\s(?P<unit>{_APART})"),
    re.compile(rf"(?P<unit>[€$£¥])\s?(?P<number>{_NUMBER})"),
]
_LENGTHS = {
    "m": r"m|sqm|met(?:re|er)s?",
    "cm": r"cm",
    "mm": r"mm",
    "ft": r"ft|sqft|sf|feet|foot",
    "in": r"in(?=\W*$)|inch(?:es)?",
    "yd": r"yd|yards?",
}
_MORE_THAN_NUMBERS = re.compile(r"[^-+\d.,]")


class Quantity(NamedTuple):
    number: str
    unit: str


def split(cell: str) -> Quantity:
    """A cell's number and unit. The unit is empty if the cell is not a quantity."""
    if _TIME.fullmatch(cell):
        return Quantity(cell, TIME)
    for pattern in _QUANTITIES if len(cell) < 60 else ():
        if found := pattern.fullmatch(cell):
            return Quantity(found["number"], found["unit"])
    return Quantity(cell, "")


def length_in(text: str) -> str:
    """The unit of length that a heading or a cell's unit names, such as ft in "Area (sq ft)", if any."""
    named = (
        unit
        for unit, words in _LENGTHS.items()
        if re.search(rf"(?<![a-z])(?:{words})(?![a-z])", text.lower())
    )
    return next(named, "")


def seconds(time: str) -> float:
    total = 0.0
    for part in time.replace(",", ".").split(":"):
        total = 60 * total + float(part)
    return total


def _units_of(rows: list[Row]) -> set[str]:
    """The units of the table's quantities.

    Cells in the first column, or that repeat what stands there, may be names and are no evidence of a unit.

    distance: ,a,b
              a,0,4 m
              b,4 m,0
    """
    rows = [row for row in rows[:SAMPLE] if row.filled > 1]
    if not rows:
        return set()
    left = min(row.start for row in rows)
    side = {row.at(left) for row in rows[1:]}
    is_bare = any(is_nothing(cell) for cell in [rows[0].at(left), *side] if cell)
    edges = set() if is_bare else side
    inside, repeated = Counter[str](), Counter[str]()
    for row in rows:
        cells = row.cells[left + 1 : left + SAMPLE]
        for cell in cells if _MORE_THAN_NUMBERS.search("".join(cells)) else ():
            if not is_number(cell) and (unit := split(cell).unit):
                (repeated if cell in edges else inside)[unit] += 1
    return {unit for unit, count in inside.items() if count > max(1, repeated[unit])}


def marked(rows: list[Row]) -> list[Row]:
    """The rows, with each cell that is a quantity marked as `Measured`."""
    if not (units := _units_of(rows)):
        return rows
    quantities = {
        cell: Measured(cell)
        for cell in {cell for row in rows for cell in row.cells}
        if split(cell).unit in units
    }
    return [Row(number, [quantities.get(cell, cell) for cell in cells]) for number, cells in rows]
