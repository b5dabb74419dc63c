"""Numbers as tables write them: decimal commas, thousands separators, units, brackets and times."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

from roomswap.basics import ratings
from roomswap.basics.addresses import address
from roomswap.basics.arithmetic import NoNumberError, evaluate, spell
from roomswap.basics.arrays import Array, is_empty, largest
from roomswap.basics.cells import Cell
from roomswap.basics.input_kinds import DISTANCE
from roomswap.basics.names import quoted
from roomswap.basics.notes import Fix, TableError
from roomswap.errors import InputError
from roomswap.tables import units
from roomswap.tables.cell_kinds import INFINITIES, is_error, is_nothing, is_number
from roomswap.tables.reading import Reading
from roomswap.tables.table import LINES, SAMPLE, Measured, Rated, Row, Stored

FILL_GAPS = Fix.of("take the shortest way through other rooms", "fill-gaps", "")
_NOT_QUICK = re.compile(r"[^-+.0-9eE\t]")
_SMALL_WHOLE_NUMBERS = re.compile(r"[0-9]{1,15}+(?:\t[0-9]{1,15}+)*+")
_SPACERS = "'’ "
_MARK_NAMES = {".": "point", ",": "comma"}
# Accountants write a negative number in brackets.
_IN_BRACKETS = re.compile(r"\(\s*(\d[\d.,'’ ]*)\)")


def _no_number(text: str) -> InputError:
    return InputError(f"{quoted(text)} is not a number. Type a number or leave the cell empty.")


def _sure(mark: str, other: str) -> re.Pattern[str]:
    """A pattern that finds a number which makes sense only if `mark` is the decimal mark."""
    mark, other = re.escape(mark), re.escape(other)
    fraction = rf"[\d{other}{_SPACERS}\u00a0\u202f]*{mark}(?:\d\d?|\d{{4,}}|\d+[eE][-+]?\d+)"
    three = rf"(?:0?|\d{{4,}}|\d+(?:[{other}{_SPACERS}\u00a0\u202f]\d+)+){mark}\d{{3}}"
    return re.compile(rf"\t([-+−]?(?:{fraction}|{three}|\d+(?:{other}\d{{3}}){{2,}}))(?=\t)")


_SURE = {".": _sure(".", ","), ",": _sure(",", ".")}
# Numbers such as 1,234 are ambiguous. 1.234 is too, but only in a table separated by semicolons.
_DOUBTFUL = [re.compile(rf"\t([-+−]?\d{{1,3}}([{marks}])\d{{3}})(?=\t)") for marks in (",", ".,")]
_GROUPED = {
    mark: re.compile(
        rf"[-+]?[1-9]\d{{0,2}}(?:[{other}{_SPACERS}]\d\d\d?)*[{other}{_SPACERS}]\d{{3}}(?:[{mark}]\d*)?"
    )
    for mark, other in (".,", ",.")
}


_OTHER = {".": ",", ",": "."}
_GROUPED_ROW = {
    mark: re.compile(rf"(?:-?(?:[1-9]\d{{0,2}}(?:[{other}]\d{{3}})++|\d*+)(?:[{mark}]\d*+)?\t)*+")
    for mark, other in _OTHER.items()
}


class DoubtError(TableError):
    """The table's decimal mark is ambiguous. `number` is an example that can be read both ways."""

    number = ""


class Notation:
    """Reads numbers in one notation, which is inferred from all the given cells together."""

    def __init__(self, reading: Reading, rows: Iterable[Sequence[str]]) -> None:
        self._reading, self._known = reading, dict[str, Cell]()
        self._stored = not reading.table.separator
        typed = (
            ([cell for cell in row if not isinstance(cell, Stored)] for row in rows) if self._stored else rows
        )
        self.mark = _decimal_mark(reading, typed)
        reading.flags_used.add(("decimal", _MARK_NAMES[self.mark]))
        if self.mark == ",":
            reading.decimal_mark = self.mark
            reading.details.append("decimal commas")

    def cell(self, text: str) -> Cell:
        if isinstance(text, Stored):
            return Cell(str(text), evaluate(text))
        if isinstance(text, Rated):
            return ratings.flow_cell(text[0])
        if is_error(text):
            raise _no_number(text)
        if text not in self._known:
            self._known[text] = self._read(text)
        return self._known[text]

    def at(self, row: Row, column: int, *fixes: Fix) -> Cell:
        """The number in a row's cell. If there is none, the error names the cell."""
        try:
            return self.cell(row.at(column))
        except InputError as error:
            reading, text = self._reading, str(error)
            reading.check_cell(row, column, *fixes)
            if reading.kind is DISTANCE and row.at(column).lower() in INFINITIES:
                fixes = (FILL_GAPS, *fixes)
            if any(isinstance(cell, Rated) for each in reading.rows[:SAMPLE] for cell in each.cells):
                text = f"{quoted(row.at(column))} is not a rating. Type {ratings.LETTERS}."
            raise reading.error(text, row, column, *fixes) from None

    def _read(self, typed: str) -> Cell:
        text, unit = units.split(typed) if isinstance(typed, Measured) else (typed, "")
        if unit == units.TIME:
            return Cell.of(units.seconds(text))
        if not text.isascii():
            text = unicodedata.normalize("NFKC", text).replace("−", "-")
        if negative := _IN_BRACKETS.fullmatch(text):
            text = f"-{negative[1].strip()}"
        other = _OTHER[self.mark]
        if _GROUPED[self.mark].fullmatch(text):
            text = re.sub(f"[{other}{_SPACERS}]", "", text)
        # A date or a range would work out as a sum, and give a wrong number.
        doubtful = other in text or (text[:1] != "=" and re.search(r"\d\s*-\s*\d|/.*/", text))
        if doubtful:
            raise _no_number(typed)
        try:
            value = evaluate(text := text.replace(",", ".").replace("\u2044", "/"))
        except NoNumberError:
            raise _no_number(typed) from None
        return Cell(text if re.search(r"[/*(^]", text) else spell(value), value)

    def quickly(self, row: Sequence[str]) -> Array | None:
        """The fast path: a row of plain numbers, with NaN for empty cells. None if any cell is not plain."""
        joined = "\t".join(row)
        other = _OTHER[self.mark]
        if self.mark == "," or other in joined:
            if self._stored or (other in joined and not _GROUPED_ROW[self.mark].fullmatch(joined + "\t")):
                return None
            size, joined = len(row), joined.replace(other, "").replace(",", ".")
            if len(row := joined.split("\t")) != size:
                return None
        if _SMALL_WHOLE_NUMBERS.fullmatch(joined) and joined.count("\t") < len(row):
            return np.fromstring(joined, np.int64, sep="\t").astype(np.float64)
        if _NOT_QUICK.search(joined):
            return None
        try:
            values = np.array([cell or "nan" for cell in row] if "" in row else row, dtype=np.float64)
        except ValueError:
            return None
        return values if largest(values[~is_empty(values)]) < 2**53 else None

    def check(self, places: Iterable[tuple[Row, int]], *fixes: Fix) -> None:
        """Refuse mixed units, and warn of brackets and times. Call this after the cells have been read."""
        if not any(isinstance(text, Measured) or _IN_BRACKETS.fullmatch(text) for text in self._known):
            return
        reading, first_of, brackets = self._reading, dict[str, tuple[Row, int]](), list[str]()
        for row, column in places:
            if not is_nothing(text := row.at(column)) and is_number(text):
                first_of.setdefault(units.split(text).unit, (row, column))
                if _IN_BRACKETS.fullmatch(text) and not isinstance(text, Stored):
                    brackets.append(f"{text} in {address(row.number, column)}")
        if brackets:
            reading.warn(f"a number in brackets is read as negative, as {brackets[0]} is.")
        examples = [row.at(column) for row, column in first_of.values()]
        if len(examples) > 1:
            advice = (
                f"{quoted(examples[1])} and {quoted(examples[0])} differ in their units. Use one throughout."
            )
            raise reading.error(advice, *list(first_of.values())[1], *fixes)
        for unit, (row, column) in first_of.items():
            if unit == units.TIME:
                value, place = self.cell(examples[0]).text, address(row.number, column)
                reading.warn(f"times are read as seconds, so {examples[0]} in {place} is {value}.")
            elif unit:
                reading.details.append(f"in {unit}")


def _as_numbers(row: Sequence[str]) -> str:
    """The row's cells joined by tabs, without their units or brackets."""
    joined = "\t".join(row)
    if _NOT_QUICK.search(joined.replace(",", "")):
        return "\t".join(
            units.split(cell).number if isinstance(cell, Measured) else cell.strip("()") for cell in row
        )
    return joined


def _decimal_mark(reading: Reading, rows: Iterable[Sequence[str]]) -> str:
    separator, sure = reading.table.separator, dict[str, str]()
    doubt, rest = None, iter(rows)
    # The first rows that settle it are enough. A later number in another notation is then refused.
    while not sure and (some := list(islice(rest, 20))):
        text = "\t" + "\t".join(map(_as_numbers, some)) + "\t"
        if "," in text or "." in text:
            sure = {mark: found[1] for mark, pattern in _SURE.items() if (found := pattern.search(text))}
            doubt = doubt or _DOUBTFUL[separator == ";"].search(text)
    # --decimal applies to every table, so a table whose numbers leave no doubt overrides it.
    if len(sure) == 1:
        return next(iter(sure))
    if reading.settings.decimal:
        return "," if reading.settings.decimal == "comma" else "."
    if sure:
        raise reading.error(f'it has both "{sure["."]}" and "{sure[","]}". Use one decimal mark throughout.')
    return _doubtful_mark(reading, doubt[1], doubt[2]) if doubt else "."


def _doubtful_mark(reading: Reading, number: str, sign: str) -> str:
    whole, fraction = re.sub("[.,]", "", number), number.replace(",", ".")
    both = f'"{number}" can mean {whole} or {fraction}'
    fixes = (
        Fix.of(f"read {whole}", "decimal", _MARK_NAMES[_OTHER[sign]]),
        Fix.of(f"read {fraction}", "decimal", _MARK_NAMES[sign]),
    )
    if sign == "," and reading.table.separator in (",", ";", LINES):
        # Spreadsheets separate cells with semicolons only where the comma is the decimal mark.
        mark = "," if reading.table.separator == ";" else "."
        reading.warn(f"{both}, and is read as the {'second' if mark == ',' else 'first'}.", *fixes)
        return mark
    error = DoubtError(reading.doubt(f"{both}.", *fixes).note)
    error.number = number
    raise error
