"""Which table of which file gives each part of a problem."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from roomswap.basics.names import listed, quoted
from roomswap.errors import InputError, Notify
from roomswap.files.inputs import File, Inputs
from roomswap.formats import qaplib, route_text
from roomswap.tables.lists import layouts
from roomswap.tables.reading import Reading
from roomswap.tables.remarks import Fix, Remark, TableError
from roomswap.tables.settings import Settings
from roomswap.tables.sources import delimited
from roomswap.tables.sources.locating import Found, Source, split_name
from roomswap.tables.table import Table

# A problem needs one part of each half. The first of each is the usual one.
FLOW_HALF, ROOM_HALF = ("flow", "routes"), ("distance", "rooms", "plan")
NOUNS = {
    "flow": "flows",
    "routes": "routes",
    "trip-cost": "costs of trips",
    "distance": "distances",
    "rooms": "rooms",
    "plan": "floor plan",
    "departments": "departments",
    "start": "layout of today",
}


@dataclass
class Pick:
    """A place in a file, taken for one part. Once it has been read, `reading` says how."""

    part: str
    source: Source
    place: str = ""
    settings: Settings = field(default_factory=Settings)
    is_begun: bool = field(default=False, init=False, compare=False)
    reading: Reading | None = field(default=None, init=False, compare=False)

    @classmethod
    def of(cls, part: str, file: File, inputs: Inputs) -> "Pick":
        path, place = split_name(os.fspath(file))
        return cls(part, Source.open(path, inputs.encoding), place, inputs.settings)

    @property
    def name(self) -> str:
        return f"{self.source.file}#{self.place}" if self.place else self.source.file

    @property
    def as_flag(self) -> str:
        return Fix.of("", self.part, self.name).typed

    def begin_reading(self) -> Reading:
        self.is_begun = True
        self.reading = Reading(self._typed_text() or self._table(), self.part, self.settings)
        return self.reading

    def _typed_text(self) -> Table | None:
        """A plan or routes may be text that has no cells."""
        text, file = self.source.text, self.source.file
        if text is None or self.place:
            return None
        if self.part in ("flow", "distance") and qaplib.is_problem(text):
            raise InputError(
                f"{file}: this is a whole problem in QAPLIB's format. Give it without --{self.part}."
            )
        if self.part == "plan" or (
            self.part == "routes" and route_text.fits(text := route_text.with_arrows(text))
        ):
            return replace(delimited.as_lines(text, file), notes=self.source.notes)
        return None

    def _table(self) -> Table:
        found = self.source.tables(self.place, self.part)
        named = _named(found, self.part)
        if len(tables := named or [table for _, table in found if not table.hidden]) != 1:
            raise unclear(self.source, [self.part], len(named))
        if not tables[0].hidden:
            return tables[0]
        warning = Remark("this sheet is hidden, and is read since no other will do.")
        return replace(tables[0], warnings=(*tables[0].warnings, warning))


Picks = dict[str, Pick]


def _named(found: list[Found], part: str) -> list[Table]:
    """The tables that are named as this part. Hidden ones count only if there is no other."""
    tables = [table for named, table in found if named == part]
    return [table for table in tables if not table.hidden] or tables


def unclear(source: Source, parts: Sequence[str], count: int = 0) -> TableError:
    """`count` tables are named as these parts."""
    names = [quoted(sheet.sheet) for sheet in source.sheets if sheet.sheet]
    text = f"{count or 'no'} sheets or titles say {' or '.join(part.title() for part in parts)}."
    return TableError(source.file, Remark(f"{text} Its sheets are {listed(names)}." if names else text))


def readings_of(picks: Iterable[Pick]) -> list[Reading]:
    return [pick.reading for pick in picks if pick.reading]


def are_clean(picks: Picks) -> bool:
    """Whether those that were read leave nothing for the user to check."""
    return all(reading.is_clean for reading in readings_of(picks.values()))


def missing_halves(parts: Iterable[str], inputs: Inputs) -> list[tuple[str, ...]]:
    given = {*parts, *(["flow"] if inputs.tour else []), *(["distance"] if inputs.grid else [])}
    return [half for half in (FLOW_HALF, ROOM_HALF) if not given & set(half)]


def _overruled(inputs: Inputs, found: set[str]) -> set[str]:
    """The parts whose tables in a workbook are not used."""
    parts = set(inputs.files)
    if inputs.flow or inputs.routes or inputs.tour:
        parts |= set(FLOW_HALF)
    if inputs.tour:
        parts.add("trip-cost")
    if inputs.distance or inputs.plan or inputs.grid:
        parts |= {"distance", "plan"}
    # A matrix is the whole story. Routes or a plan beside it are its workings.
    if "flow" in found:
        parts.add("routes")
    if "distance" in found:
        parts.add("plan")
    return parts


def _parts_named(found: list[Found], inputs: Inputs) -> set[str]:
    """A sheet that is called Layout may well be a drawing."""
    parts = {part for part, table in found if part and (part != "start" or layouts.has_header(table))}
    return parts - _overruled(inputs, parts)


def _note_unused(source: Source, found: list[Found], parts: set[str], notify: Notify) -> None:
    used = {table.sheet for part in parts for table in _named(found, part)}
    unused = {table.sheet: table.hidden for _, table in found if table.sheet and table.sheet not in used}
    if names := [quoted(name) + (" (hidden)" if is_hidden else "") for name, is_hidden in unused.items()]:
        notify(f"{source.file}: passed over the {'sheets' if len(names) > 1 else 'sheet'} {listed(names)}")


def in_whole_file(source: Source, place: str, inputs: Inputs, notify: Notify) -> Picks:
    """The tables of a workbook that no flag replaces. A hidden one counts only to give a missing half."""
    found = source.tables(place, "flow")
    parts = _parts_named([each for each in found if not each.table.hidden], inputs)
    for half in missing_halves({*parts, *inputs.files}, inputs):
        parts |= _parts_named(found, inputs) & set(half)
    # A flag may use one of the other sheets.
    if parts and source.file not in (str(split_name(os.fspath(file))[0]) for file in inputs.files.values()):
        _note_unused(source, found, parts, notify)
    return {part: Pick(part, source, place, inputs.settings) for part in parts}
