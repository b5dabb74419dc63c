"""Rows for CSV files and workbooks. Names stay text, and the tables read back the same."""

import csv
import io
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from roomswap.basics.arithmetic import spell
from roomswap.basics.arrays import Array
from roomswap.basics.input_kinds import DISTANCE, FLOW, InputKind
from roomswap.basics.names import tidy
from roomswap.draft.open_floor import SHAPE_FIELDS
from roomswap.errors import InputError
from roomswap.formats.sheets import delimited
from roomswap.problem import Problem
from roomswap.sites.site import Site
from roomswap.tables import charts
from roomswap.tables.cell_kinds import is_text
from roomswap.tables.matrix.values import CORNER
from roomswap.tables.reading import Reading
from roomswap.tables.table import FORMULA

Rows = Iterable[Sequence[str | float]]


def guarded(text: str) -> str:
    """Puts an apostrophe before a name that a spreadsheet would take for a formula. Reading removes it."""
    # A tab or a line end inside a name could start a new cell. Reading takes either for a space anyway.
    text = tidy(text)
    return f"'{text}" if FORMULA.match(text) else text


def as_cells(row: Sequence[str | float]) -> list[str]:
    return [guarded(cell) if isinstance(cell, str) else spell(cell) for cell in row]


def as_csv(rows: Rows) -> str:
    out = io.StringIO()
    for row in rows:
        cells = as_cells(row)
        # Unquoted, such a row could be taken for a comment, or be split at another mark.
        awkward = cells[0].startswith(delimited.COMMENT_MARKS) or any(
            mark in "".join(cells) for mark in ";|\t"
        )
        csv.writer(out, quoting=csv.QUOTE_ALL if awkward else csv.QUOTE_MINIMAL).writerow(cells)
    text = out.getvalue()
    # Without the byte-order mark, Excel misreads accents.
    return text if text.isascii() else f"\ufeff{text}"


def _reads_back(names: Sequence[str], values: Array, kind: InputKind) -> bool:
    """Whether this matrix reads back unchanged, despite the reader's heuristics for other people's tables."""
    if len(names) < 2 or not all(is_text(name) or name.isdigit() for name in names):
        return False
    with suppress(InputError):
        written = as_csv(with_names(CORNER, names, values)).lstrip("\ufeff")
        back = charts.read(reading := Reading(delimited.parse(written, ""), kind))
        return reading.is_clean and back.names == names and np.array_equal(back.cells.base, values)
    return False


def with_names(corner: str, names: Sequence[str], values: Array, columns: Sequence[str] = ()) -> Rows:
    """A matrix with a header and row names. The columns use `names` too, unless `columns` is given."""
    yield [corner, *(columns or names)]
    for name, row in zip(names, values, strict=True):
        yield [name, *row.tolist()]


def matrix_rows(problem: Problem, kind: InputKind) -> Rows:
    names, values = (problem.departments, problem.flow) if kind is FLOW else (problem.rooms, problem.distance)
    return with_names(CORNER if _reads_back(names, values, kind) else charts.AS_WRITTEN, names, values)


def placement_rows(departments: Sequence[str], rooms: Sequence[str], costs: Array) -> Rows:
    return with_names("Department", departments, costs, rooms)


def layout_rows(problem: Problem, layout: Array) -> Rows:
    if isinstance(problem, Site):
        blocks = problem.blocks_of(layout).items()
        return [("Department", "X", "Y", "Width", "Depth"), *((name, *block) for name, block in blocks)]
    held = problem.rooms_of(layout).items()
    return [("department", "room"), *((name, room) for name, rooms in held for room in rooms)]


def shape_rows(site: Site) -> Rows:
    """A table of the departments' shapes, without the columns that would be empty."""
    fields = [
        field
        for field in SHAPE_FIELDS.values()
        if any(getattr(shape, field) is not None for shape in site.shapes)
    ]
    yield ["Department", *(field.replace("_", " ").capitalize() for field in fields)]
    for name, shape in zip(site.departments, site.shapes, strict=True):
        yield [name, *("" if (value := getattr(shape, field)) is None else value for field in fields)]


def flow_csv(problem: Problem) -> str:
    return as_csv(matrix_rows(problem, FLOW))


def distance_csv(problem: Problem) -> str:
    return as_csv(matrix_rows(problem, DISTANCE))


def layout_csv(problem: Problem, layout: Array) -> str:
    return as_csv(layout_rows(problem, layout))
