"""Finding the tables in a file: by sheet name, by title, or where the user says. It never guesses."""

import os
import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from roomswap.basics import decoding, disk
from roomswap.basics.addresses import column_number
from roomswap.basics.input_kinds import FLOW, PLAN, TRIP_COST, Half, InputKind
from roomswap.basics.names import Index
from roomswap.basics.notes import Fix, Note, warning
from roomswap.errors import InputError, at
from roomswap.formats.sheets import blocks, delimited, other_formats, titled_tables, workbook
from roomswap.tables import vocabulary
from roomswap.tables.cell_kinds import is_number
from roomswap.tables.table import Area, Table

_RANGE = re.compile(r"(?:^|!)\$?([A-Za-z]{1,3})\$?(\d{1,7}):\$?([A-Za-z]{1,3})\$?(\d{1,7})$")


def split_name(name: str) -> tuple[Path, str]:
    """A file, and the place in it that follows a #. A sheet's name may hold a # too."""
    try:
        for mark in reversed(list(re.finditer("#", name))) if not Path(name).exists() else ():
            if Path(name[: mark.start()]).is_file():
                return Path(name[: mark.start()]), name[mark.end() :]
    except OSError:
        pass
    return Path(name), ""


class Found(NamedTuple):
    """A table, and the kind of input that its sheet or its title names, if any."""

    kind: InputKind | None
    table: Table


@dataclass(frozen=True, eq=False)
class Source:
    """The tables of one file or paste. A place in it is Sheet, Sheet!B2:H9, B2:H9, or empty for all."""

    file: str
    text: str | None = None
    given: tuple[Table, ...] = ()
    notes: tuple[Note, ...] = ()
    # The bytes that it was read from, and the encoding that the user named for them.
    data: bytes = b""
    encoding: str | None = None

    @classmethod
    def open(cls, name: str | os.PathLike[str], encoding: str | None = None) -> tuple["Source", str]:
        """The file, and the place in it that its name points to."""
        path, place = split_name(os.fspath(name))
        return cls.of(disk.read(path), str(path), encoding), place

    @classmethod
    def of(cls, data: bytes, file: str, encoding: str | None) -> "Source":
        with at(file):
            other_formats.check_bytes(data)
        if workbook.is_workbook(data):
            return cls(file, given=tuple(workbook.sheets(data, file)), data=data)
        with at(file):
            text, notes = decoding.decode(data, encoding)
        if not text or text.isspace():
            raise InputError(f"{file}: the file is empty. Put a table in it.")
        return cls(file, text, notes=notes, data=data, encoding=encoding)

    @cached_property
    def sheets(self) -> tuple[Table, ...]:
        if self.text is None:
            return self.given
        with at(self.file):
            other_formats.check_text(self.text)
        table = delimited.parse(self.text, self.file)
        return (replace(table, notes=self.notes + table.notes),)

    def sheets_at(self, place: str) -> tuple[Table, ...]:
        """The sheet that `place` names, or all sheets if it names none. A range in `place` is ignored."""
        wanted, names = _RANGE.sub("", place), [sheet.sheet for sheet in self.sheets if sheet.sheet]
        if not wanted:
            return self.sheets
        if not names:
            raise InputError(
                f"{self.file}: it has no sheets. After its name may stand a range, such as #B2:H9."
            )
        index = Index(names, "sheet")
        with at(self.file):
            return (self.sheets[index.find(wanted if wanted in index else wanted.strip("'"))],)

    def tables(self, place: str, kind: InputKind) -> list[Found]:
        """The tables at `place`. `kind` is the kind of input that the caller is looking for."""
        sheets, area, found = self.sheets_at(place), area_in(place), list[Found]()
        for sheet in sheets:
            named = vocabulary.kind_named(sheet.sheet)
            sheet = replace(sheet, hidden=sheet.hidden and len(sheets) > 1)
            # A text file is one table, unless it has titles for several, of which one must be for distances.
            is_one = self.text is not None and not vocabulary.may_have_distances(self.text)
            titled = [] if is_one or named is PLAN or area else titled_tables.tables_under(sheet)
            table = _cut(sheet, area, kind) if area else sheet
            if len({each for each, _ in titled}) > 1 or (titled and not named and self.text is None):
                found += [Found(*each) for each in titled]
            elif named or len(sheets) == 1 or sum(row.filled > 1 for row in table.rows) > 1:
                found.append(Found(named, table))
        if kind is TRIP_COST or any(each.kind in Half.TRIPS.kinds for each in found):
            return found
        # With no trips to multiply, the costs of trips are the flows.
        return [Found(FLOW if named is TRIP_COST else named, table) for named, table in found]

    @cached_property
    def places(self) -> dict[str, Table]:
        """Every sheet that holds anything, and every table on one that has several."""
        places = {}
        for sheet in self.sheets:
            if sheet.filled_rows:
                places[sheet.place_name()] = sheet
            areas = blocks.of(sheet)
            places |= {sheet.place_name(area): sheet.cut(area) for area in areas if len(areas) > 1}
        return places


def area_in(place: str) -> Area | None:
    if not (found := _RANGE.search(place)):
        return None
    top, bottom = sorted(map(int, found.group(2, 4)))
    left, right = sorted(map(column_number, found.group(1, 3)))
    return Area(top, left, bottom, right)


def _cut(sheet: Table, area: Area, kind: InputKind) -> Table:
    """The `area` of a sheet, with a warning if it cuts through a table that has more numbers outside it."""
    table = sheet.cut(area)
    for block in blocks.of(sheet):
        meets = (
            block.top <= area.bottom
            and area.top <= block.bottom
            and block.left <= area.right
            and area.left <= block.right
        )
        outside = (
            cell
            for row in sheet.cut(block).rows
            for k, cell in enumerate(row.cells)
            if cell and not area.holds(row.number, k)
        )
        if meets and any(map(is_number, outside)):
            fix = Fix.of("read all of it", kind.flag, f"{sheet.file}#{sheet.place_name(block)}")
            return table.with_note(
                warning(f"the range {area} cuts through a table, which fills {block}.", fix)
            )
    return table
