"""Blocks of cells from the clipboard, and onto it."""

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from roomswap.basics import decoding, limits, ratings
from roomswap.basics.arrays import is_empty
from roomswap.basics.cells import Cell, Place
from roomswap.basics.input_kinds import FLOW, ROOMS, InputKind
from roomswap.basics.names import Index, counted, unused
from roomswap.basics.notes import Note, Notify
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap.errors import InputError
from roomswap.files import into_draft
from roomswap.files.chosen_tables import ChosenTable
from roomswap.formats.sheets import delimited
from roomswap.formats.sheets.source import Source
from roomswap.formats.spreadsheets import as_cells
from roomswap.tables import charts, units
from roomswap.tables.cell_kinds import DASHES, MARKS, is_number, is_one_number, is_text
from roomswap.tables.matrix import edges
from roomswap.tables.notation import Notation
from roomswap.tables.reading import Form, Reading
from roomswap.tables.settings import Settings
from roomswap.tables.table import Row, Stored, Table

SOURCE = "the paste"


def as_text(rows: Sequence[Sequence[str | float]]) -> str:
    """Cells as tab-separated text, for pasting into a spreadsheet."""
    out = io.StringIO()
    csv.writer(out, delimiter="\t", lineterminator="\n").writerows(map(as_cells, rows))
    return out.getvalue().removesuffix("\n")


def spaced_number_in(pasted: str) -> str | None:
    """The first number such as 1 500, if the paste could be either a column of such numbers or a block."""
    lines = [line.strip(" ") for line in pasted.splitlines() if line.strip()]
    spaced = [line for line in lines if not is_one_number(line)]
    grouped = r"[-+]?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?"
    return spaced[0] if spaced and all(re.fullmatch(grouped, line) for line in spaced) else None


def table_of(pasted: str) -> Table:
    """Split pasted text into cells. Spreadsheets use tabs, so one number on each line is a single column."""
    lines = decoding.plain_lines(pasted).removesuffix("\n")
    is_column = all(is_one_number(line) for line in lines.split("\n") if line)
    separator = "\t" if "\t" in lines or is_column else None
    table = delimited.parse(lines, SOURCE, comments=False, separator=separator)
    if not table.rows:
        raise InputError("There is nothing to paste.")
    return table.with_rows(units.marked([Row(row.number, row.cells or [""]) for row in table.rows]))


def table_of_cells(rows: Sequence[list[str]]) -> Table:
    """A table of cells that were copied in the app, as they were typed."""
    stored = ([Stored(cell) if is_number(cell) else cell for cell in cells] for cells in rows)
    return Table(SOURCE, [Row(number, cells) for number, cells in enumerate(stored, 1)])


def names_in(pasted: str) -> list[str]:
    """The cells of one row or one column. Empty if the paste is a block."""
    table = delimited.parse(decoding.plain_lines(pasted), SOURCE, comments=False, separator="\t")
    rows = [row for row in table.rows if row.filled]
    if len(rows) > 1 and any(row.filled > 1 for row in rows):
        return []
    return [row.name(k) for row in rows for k, cell in enumerate(row.cells) if cell]


def as_typed(
    table: Table, corner: Place, holds_text: Callable[[int], bool], decimal: str | None = None
) -> dict[Place, str]:
    """The text for each cell of a block pasted at `corner` in a list, with numbers in plain notation."""
    top, left = corner
    numbers = ([cell for j, cell in enumerate(row.cells, left) if not holds_text(j)] for row in table.rows)
    notation, texts = Notation(Reading(table, ROOMS, Settings(decimal)), numbers), {}
    for i, row in enumerate(table.rows, top):
        for k, cell in enumerate(row.cells):
            stays_as_it_is = holds_text(left + k) or not cell or ratings.is_letter(cell)
            texts[i, left + k] = row.name(k) if stays_as_it_is else notation.cell(cell).text
    return texts


def by_edges(
    table: Table, rows: Sequence[str], columns: Sequence[str], decimal: str | None
) -> dict[Place, str]:
    """The text for each cell of a pasted block, placed by the known names along its top and down its side."""
    head, *body = (row for row in table.rows if row.filled)
    down, across = Index(rows, "row"), Index(columns, "column")
    places = (
        [down.find(row.name(0)) for row in body],
        [across.find(head.name(k)) for k in range(1, head.extent)],
    )
    inside = table.with_rows(Row(row.number, [row.at(k) for k in range(1, head.extent)]) for row in body)
    texts = as_typed(inside, (0, 0), lambda _: False, decimal)
    return {(places[0][i], places[1][j]): text for (i, j), text in texts.items()}


@dataclass(frozen=True)
class Pasted:
    """The outcome of a paste. If the draft had to grow, `clipped` may hold only the cells that fitted."""

    draft: Draft
    summary: str
    clipped: Draft | None = None


def _written(draft: Draft, kind: InputKind, cells: Mapping[Place, Cell], mirror: bool) -> Draft:
    if kind is FLOW:
        return edits.set_flows(draft, cells)
    if mirror:
        # The empty half of a triangle must not wipe out the other.
        ways_back = {(j, i) for (i, j), cell in cells.items() if cell.value}
        cells = {place: cell for place, cell in cells.items() if cell.value or place not in ways_back}
    return edits.set_distances(draft, cells, mirror=mirror)


def _names(draft: Draft, kind: InputKind) -> tuple[str, ...]:
    return draft.departments if kind is FLOW else draft.rooms


def _with_names(draft: Draft, kind: InputKind, names: Sequence[str]) -> Draft:
    if tuple(names) == _names(draft, kind):
        return draft
    return edits.with_departments(draft, names) if kind is FLOW else edits.rearranged(draft, rooms=names)


def _has_numbers_for_names(table: Table, rows: list[Row]) -> bool:
    is_lettered = any(ratings.is_letter(cell) and is_text(cell) for cell in rows[0].cells)
    has_corner = not is_number(rows[0].at(0)) and rows[0].filled > 1 and not is_lettered
    return has_corner and edges.are_both_named(Reading(table.with_rows(rows), FLOW))


def has_names(table: Table) -> bool:
    rows = [row for row in table.rows[:200] if row.filled]
    if len(rows) < 2:
        return False
    has_words = any(is_text(cell) and not ratings.is_letter(cell) for row in rows for cell in row.cells)
    words_down_the_side = sum(is_text(row.at(0)) for row in rows) > 1
    words_along_the_top = any(sum(map(is_text, row.cells)) > 1 for row in rows[:3])
    if has_words and (words_down_the_side or words_along_the_top):
        return True
    return _has_numbers_for_names(table, rows)


def as_chosen(table: Table, kind: InputKind) -> ChosenTable:
    return ChosenTable(kind, Source(SOURCE, given=(table,)))


def by_name(draft: Draft, kind: InputKind, table: ChosenTable, notify: Notify, *, mirror: bool) -> Draft:
    """Paste a table with names. A whole one replaces the old; a part or a list sets only its own cells."""
    known, reading = Index(_names(draft, kind), "name"), table.begin_reading()
    block = charts.block(reading)
    names = block.names or ()
    shared, is_list = sum(name in known for name in names), reading.form is not Form.MATRIX
    is_whole = not shared or (shared == len(known.names) and not is_list)
    if is_whole and len(block.rows) == len(block.columns):
        return into_draft.imported(draft, table, notify)
    where = [known.add(name) for name in names]
    values = charts.with_zeros(block.values)
    given = np.argwhere(~is_empty(block.values)).tolist() if is_list else product(block.rows, block.columns)
    cells = {(where[i], where[j]): block.formulas.get((i, j)) or Cell.of(values[i, j]) for i, j in given}
    reading.headline = f"{counted(len(cells), 'cell')} by name"
    if len(known.names) == len(_names(draft, kind)):
        # In a part of a known table, a name on one edge only is no surprise.
        reading.warnings = [note for note in reading.warnings if note is not reading.one_edge_warning]
    notify(Note(f"Pasted {reading.headline}. The others stay as they were."))
    return _written(_with_names(draft, kind, known.names), kind, cells, mirror)


def _is_mostly_ratings(table: Table) -> bool:
    """Whether most cells are ratings. A stray letter is a typo, and X alone may mean anything."""
    cells = [
        cell.upper() for row in table.rows for cell in row.cells if cell.strip("0") and cell not in DASHES
    ]
    letters = list(filter(ratings.is_letter, cells))
    return 2 * len(letters) > len(cells) and set(letters) != {"X"}


def by_place(
    draft: Draft, kind: InputKind, table: Table, corner: Place, *, mirror: bool, decimal: str | None = None
) -> Pasted:
    """Paste a block that has no names, with its top left cell at `corner`. The draft grows to hold it."""
    reading = Reading(table, kind, Settings(decimal))
    notation, cells = Notation(reading, (row.cells for row in table.rows)), {}
    is_rated = kind is FLOW and (draft.has_ratings or _is_mostly_ratings(table))
    size = max(corner[0] + len(table.rows), corner[1] + max(len(row.cells) for row in table.rows))
    limits.check_size(size)
    for i, row in enumerate(table.rows, corner[0]):
        for j, typed in enumerate(row.cells, corner[1]):
            is_nothing = not typed or typed.lower() in (MARKS if i == j else DASHES)
            if is_nothing:
                cells[i, j] = Cell.of(0)
            elif is_rated and ratings.is_letter(typed):
                cells[i, j] = ratings.flow_cell(typed)
            else:
                cells[i, j] = notation.at(row, j - corner[1])
    notation.check((row, k) for row in table.rows for k in range(len(row.cells)))
    names = list(_names(draft, kind))
    inside = {place: cell for place, cell in cells.items() if max(place) < len(names)}
    names += unused(names, size - len(names))
    grown = _written(_with_names(draft, kind, names), kind, cells, mirror)
    clipped = _written(draft, kind, inside, mirror) if len(inside) < len(cells) else None
    summary = f"Pasted {len(table.rows)} × {len(table.rows[0].cells)} cells."
    return Pasted(
        grown, " ".join([summary, *(f"Warning: {remark.text}" for remark in reading.warnings)]), clipped
    )
