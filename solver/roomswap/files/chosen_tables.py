"""Which table of which file gives each input."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from roomswap.basics import limits, ratings
from roomswap.basics.input_kinds import (
    BY_FLAG,
    DEPARTMENTS,
    DISTANCE,
    FLOW,
    KINDS,
    PLAN,
    ROUTES,
    START,
    TRIP_COST,
    Half,
    InputKind,
)
from roomswap.basics.names import listed, quoted
from roomswap.basics.notes import Fix, Notify, TableError, about, warning
from roomswap.errors import InputError
from roomswap.files.inputs import File, Inputs
from roomswap.formats import qaplib, route_text
from roomswap.formats.sheets import delimited
from roomswap.formats.sheets.source import Found, Source, split_name
from roomswap.tables import charts, vocabulary
from roomswap.tables.lists import layouts, shapes
from roomswap.tables.reading import Reading
from roomswap.tables.settings import Settings
from roomswap.tables.table import SAMPLE, Table

_MANY_LINES, _FIRST_LINES = 100_000, 5000


@dataclass
class ChosenTable:
    """A table in a file, chosen for one kind of input. Once it has been read, `reading` says how."""

    kind: InputKind
    source: Source
    place: str = ""
    settings: Settings = field(default_factory=Settings)
    is_begun: bool = field(default=False, init=False, compare=False)
    reading: Reading | None = field(default=None, init=False, compare=False)

    @classmethod
    def of(cls, kind: InputKind, file: File, inputs: Inputs) -> "ChosenTable":
        return cls(kind, *Source.open(file, inputs.encoding), inputs.settings)

    @property
    def name(self) -> str:
        return f"{self.source.file}#{self.place}" if self.place else self.source.file

    def moved(self, place: str, kind: InputKind) -> "ChosenTable":
        """Another table of the same file. The roles chosen for rows and columns by position are dropped."""
        return ChosenTable(kind, self.source, place, replace(self.settings, row_roles={}, column_roles={}))

    def can_take(self, fix: Fix) -> bool:
        """Whether a fix is about this table alone."""
        return all(BY_FLAG.get(flag, self.kind) is self.kind for flag, _ in fix.flags)

    def fixed(self, fix: Fix) -> "ChosenTable":
        table = self
        for flag, value in fix.flags:
            if flag == self.kind.flag:
                table = table.moved(value.removeprefix(self.source.file).removeprefix("#"), self.kind)
            else:
                table = replace(table, settings=table.settings.with_flag(flag, value))
        return table

    def begin_reading(self) -> Reading:
        self.is_begun = True
        self.reading = Reading(self._typed_text() or self._table(), self.kind, self.settings)
        return self.reading

    def _typed_text(self) -> Table | None:
        """The file as lines of text, if it is a plan or routes written without cells. Otherwise None."""
        text, file = self.source.text, self.source.file
        if text is None or self.place:
            return None
        if self.kind in (FLOW, DISTANCE) and qaplib.is_problem(text, may_be_cut_off=False):
            advice = f"Give it without --{self.kind.flag}."
            raise InputError(f"{file}: this is a whole problem in QAPLIB's format. {advice}")
        if self.kind.amount and text.count("\n") > _MANY_LINES:
            self._check_first_lines(text)
        if self.kind is PLAN or (
            self.kind is ROUTES and route_text.fits(text := route_text.with_arrows(text))
        ):
            return delimited.as_lines(text, file, self.source.notes)
        return None

    def _check_first_lines(self, text: str) -> None:
        """Refuse early if a long file's first lines have too many names. Splitting it all takes a minute."""
        lines = text.split("\n", _FIRST_LINES)[:-1]
        try:
            charts.block(
                Reading(delimited.parse("\n".join(lines), self.source.file), self.kind, self.settings)
            )
        except limits.TooManyError:
            found = f"its first {len(lines):,} rows have more names than the limit of {limits.ROOMS:,} rooms"
            raise InputError(f"{self.source.file}: {found}. Split the problem.") from None
        except InputError:
            # Any other fault is named when the whole is read.
            return

    def _table(self) -> Table:
        found = self.source.tables(self.place, self.kind)
        named = _named(found, self.kind)
        if len(tables := named or [table for _, table in found if not table.hidden]) != 1:
            raise TableError(about(self.source.file, which_is_unclear(self.source, [self.kind], len(named))))
        if tables[0].hidden:
            return tables[0].with_note(
                warning("this sheet is hidden. It is read because no visible sheet has the table.")
            )
        unnamed = [table for kind, table in found if not kind and not table.hidden and table.has_numbers]
        if self.kind is FLOW and unnamed and _is_a_drawing(tables[0]):
            fixes = [Fix.of(f"read {table.sheet}", FLOW.flag, table.name) for table in unnamed[:3]]
            return tables[0].with_note(warning("this sheet has no numbers, and may be a drawing.", *fixes))
        return tables[0]


Choices = dict[InputKind, ChosenTable]


def _is_a_drawing(table: Table) -> bool:
    """Whether a sheet may be a drawing: it has no numbers, no ratings and no heading such as From."""
    cells = [cell for row in table.rows[:SAMPLE] for cell in row.cells if cell]
    return not table.has_numbers and not any(
        ratings.is_letter(cell) or vocabulary.fit(cell, "from") for cell in cells
    )


def _named(found: list[Found], kind: InputKind) -> list[Table]:
    """The tables that are named as this kind. Hidden ones count only if there is no other."""
    tables = [table for named, table in found if named is kind]
    if kind.needs_its_flag:
        tables = [table for _, table in found if vocabulary.announces(table.sheet, kind)]
    return [table for table in tables if not table.hidden] or tables


def which_is_unclear(source: Source, kinds: Sequence[InputKind], count: int = 0) -> str:
    """The message for a file in which no table, or more than one (`count`), is named as these kinds."""
    names = [quoted(sheet.sheet) for sheet in source.sheets if sheet.sheet]
    text = f"{count or 'no'} sheets or titles say {' or '.join(kind.flag.title() for kind in kinds)}."
    return f"{text} Its sheets are {listed(names)}." if names else text


def readings_of(tables: Iterable[ChosenTable]) -> list[Reading]:
    return [table.reading for table in tables if table.reading]


def are_clean(choices: Choices) -> bool:
    """Whether the tables that were read leave nothing for the user to check."""
    return all(reading.is_clean for reading in readings_of(choices.values()))


def _kinds_to_use(found: list[Found], inputs: Inputs) -> set[InputKind]:
    """The kinds of input that a workbook names, less any that a flag or another of its tables replaces."""
    # A sheet that is called Layout may well be a drawing.
    kinds = {
        kind
        for kind, table in found
        if kind and (kind is not START or layouts.has_header(table, on_a_site=inputs.site_size is not None))
    }
    replaced = set(inputs.tables)
    if Half.TRIPS not in inputs.missing_halves(inputs.tables):
        replaced |= {*Half.TRIPS.kinds, TRIP_COST} if inputs.tour else set(Half.TRIPS.kinds)
    if inputs.tables.keys() & {DISTANCE, PLAN} or inputs.grid:
        replaced |= {DISTANCE, PLAN}
    if inputs.site_size is not None:
        replaced |= set(Half.ROOMS.kinds)
    # Routes or a plan beside a matrix are only the workings behind it.
    replaced |= {workings for matrix, workings in ((FLOW, ROUTES), (DISTANCE, PLAN)) if matrix in kinds}
    return kinds - replaced


def unnamed_shapes(source: Source, place: str, settings: Settings) -> list[ChosenTable]:
    """The sheets whose names announce no kind of input, but whose headings are those of shapes."""
    tables = [table for kind, table in source.tables(place, FLOW) if not kind and not table.hidden]
    sheets = [table.sheet for table in tables if table.sheet and shapes.has_header(table)]
    return [ChosenTable(DEPARTMENTS, source, sheet, settings) for sheet in sheets]


def _shapes_for_a_site(source: Source, place: str, inputs: Inputs, notify: Notify) -> Choices:
    if len(tables := unnamed_shapes(source, place, inputs.settings)) > 1:
        fixes = [Fix.of(f"read {quoted(each.place)}", DEPARTMENTS.flag, each.name) for each in tables]
        sheets = listed([quoted(each.place) for each in tables])
        notify(warning(f"any of {sheets} could hold the shapes, and none is read.", *fixes))
    return {DEPARTMENTS: tables[0]} if len(tables) == 1 else {}


def in_whole_file(source: Source, place: str, inputs: Inputs, notify: Notify) -> Choices:
    """The tables of a workbook that no flag replaces.

    A hidden table counts only if the problem would otherwise lack its flows or its rooms.
    """
    found = source.tables(place, FLOW)
    kinds = _kinds_to_use([each for each in found if not each.table.hidden], inputs)
    for half in inputs.missing_halves(dict.fromkeys([*kinds, *inputs.tables])):
        kinds |= _kinds_to_use(found, inputs) & set(half.kinds)
    lacks_shapes = inputs.site_size is not None and DEPARTMENTS not in {*kinds, *inputs.tables}
    by_headings = _shapes_for_a_site(source, place, inputs, notify) if lacks_shapes else {}
    used = {table.sheet for kind in kinds for table in _named(found, kind)}
    used |= {table.place for table in by_headings.values()}
    unused = {table.sheet: table.hidden for _, table in found if table.sheet and table.sheet not in used}
    names = [quoted(name) + (" (hidden)" if is_hidden else "") for name, is_hidden in unused.items()]
    # A flag may use one of the other sheets.
    flagged = {str(split_name(os.fspath(file))[0]) for file in inputs.tables.values()}
    if kinds and names and source.file not in flagged:
        fixes = [
            Fix.of(f"read {quoted(name)} as the {kind.noun}", kind.flag, f"{source.file}#{name}")
            for kind in KINDS
            for name in unused
            if kind.needs_its_flag and vocabulary.announces(name, kind)
        ]
        notify(
            about(
                source.file,
                f"passed over the {'sheets' if len(names) > 1 else 'sheet'} {listed(names)}",
                *fixes,
            )
        )
    return {kind: ChosenTable(kind, source, place, inputs.settings) for kind in kinds} | by_headings
