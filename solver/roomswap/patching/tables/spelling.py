"""Numbers as one table writes them: its decimal mark, its unit, and its text for zero."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from roomswap.basics import ratings
from roomswap.basics.arithmetic import spell
from roomswap.basics.cells import Cell
from roomswap.patching.places import Places
from roomswap.tables import units
from roomswap.tables.cell_kinds import is_nothing, is_number
from roomswap.tables.table import Stored

# 1,250 could be 1250 or 1.25, so such a number gets a trailing zero: 1,2500 can only be 1.25.
_DOUBTFUL = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def commonest(texts: Iterable[str], default: str) -> str:
    return next((text for text, _ in Counter(texts).most_common(1)), default)


class Spelling:
    def __init__(self, places: Places, examples: Iterable[str]) -> None:
        """`examples` are some of the cells that new numbers are to stand among."""
        examples = list(examples)
        self._separator, self.mark = places.separator, places.decimal_mark
        # Spreadsheets separate cells with semicolons only where the comma is the decimal mark.
        if self._separator == ";" and not places.has_decimals:
            self.mark = ","
        self._quantity = next(
            (text for text in examples if not is_number(text) and units.split(text).unit), ""
        )
        self._texts: dict[Cell, str] = {}
        self.nothing = commonest(filter(is_nothing, examples), "0")

    def of_value(self, value: float) -> str:
        plain, (number, unit) = spell(value), units.split(self._quantity)
        if unit == units.TIME:
            minutes, seconds = divmod(value, 60)
            return f"{minutes:.0f}:{'0' if seconds < 10 else ''}{seconds:g}"
        if not self._separator and not unit:
            return Stored(plain)
        if _DOUBTFUL.fullmatch(plain) and (self.mark == "," or self._separator == ";"):
            plain += "0"
        text = plain.replace(".", self.mark)
        return self._quantity.replace(number, text, 1) if unit else text

    def of_cell(self, cell: Cell) -> str:
        """A cell's text for the file. Arithmetic is evaluated, since a spreadsheet takes 1/3 for a date."""
        if cell not in self._texts:
            self._texts[cell] = cell.text if cell.text in ratings.USUAL else self.of_value(cell.value)
        return self._texts[cell]

    def as_it_was(self, text: str) -> str:
        """An old cell's text, to be written elsewhere. In a workbook, a number stays a stored number."""
        return Stored(text) if not self._separator and re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", text) else text

    def value(self, text: str) -> float:
        """The number in a cell's text, or NaN if it is not a plain number or quantity."""
        number, unit = units.split(text) if not text.isdecimal() else (text, "")
        if unit == units.TIME:
            return units.seconds(number)
        if in_brackets := re.fullmatch(r"\((.*)\)", number):
            number = f"-{in_brackets[1]}"
        is_stored = not self._separator and "," not in number
        grouping = "." if self.mark == "," and not is_stored else ","
        try:
            value = float(re.sub(rf"[{grouping}'’\s]", "", number).replace(",", ".").replace("−", "-"))
        except ValueError:
            return math.nan
        return value if math.isfinite(value) else math.nan
