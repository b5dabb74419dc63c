"""CSV and .xlsx out. Names stay text, and the tables read back the same."""

import csv
import io
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from roomswap import describe
from roomswap.arithmetic import spell
from roomswap.arrays import Array
from roomswap.errors import InputError
from roomswap.files import delimited, matrices
from roomswap.files.notation import is_text
from roomswap.files.table import FORMULA
from roomswap.problem import Problem
from roomswap.result import Result

Rows = Sequence[Sequence[str | float]]
_CORNER = "From \\ To"


def guarded(text: str) -> str:
    """A name that no spreadsheet takes for a formula. Reading takes the apostrophe off again."""
    return f"'{text}" if FORMULA.match(text) else text


def as_csv(rows: Iterable[Sequence[str | float]]) -> str:
    out = io.StringIO()
    for row in rows:
        cells = [guarded(cell) if isinstance(cell, str) else spell(cell) for cell in row]
        # Unquoted, such a row could be taken for a comment, or be split at another mark.
        awkward = cells[0].startswith(("#", "//", "% ")) or any(mark in "".join(cells) for mark in ";|\t")
        csv.writer(out, quoting=csv.QUOTE_ALL if awkward else csv.QUOTE_MINIMAL).writerow(cells)
    text = out.getvalue()
    # Without the byte-order mark, Excel misreads accents.
    return text if text.isascii() else f"\ufeff{text}"


def matrix_rows(problem: Problem, kind: str) -> Rows:
    names, values = (
        (problem.departments, problem.flow) if kind == "flow" else (problem.rooms, problem.distance)
    )
    body = [[name, *row] for name, row in zip(names, values.tolist(), strict=True)]
    if len(names) < 2 or not all(is_text(name) or name.isdigit() for name in names):
        return [[matrices.AS_WRITTEN, *names], *body]
    with suppress(InputError):
        back = matrices.read(delimited.parse(as_csv([[_CORNER, *names], *body]).lstrip("\ufeff"), ""), kind)
        if back.names == names and np.array_equal(back.cells.base, values):
            return [[_CORNER, *names], *body]
    return [[matrices.AS_WRITTEN, *names], *body]


def layout_rows(problem: Problem, layout: Array) -> Rows:
    return [
        ("department", "room"),
        *zip(problem.departments, (problem.rooms[k] for k in layout), strict=True),
    ]


def report_sheets(problem: Problem, result: Result) -> dict[str, Rows]:
    before, after = problem.cost(problem.today), result.cost
    summary: list[Sequence[str | float]] = [
        ("Result", result.status),
        ("Cost before", before),
        ("Cost after", after),
    ]
    travel, moving = describe.travel_and_moving(problem, result.assignment)
    summary += [("  of it travel", travel), ("  of it moving", moving)] * bool(problem.rules.move_cost)
    summary.append(("Saved", describe.saving(before, after)))
    if result.lower_bound is not None:
        summary.append(("Lower bound", result.lower_bound))
    return {
        "Summary": summary,
        "Layout": layout_rows(problem, result.assignment),
        "Moves": [("Who moves", "From", "To"), *describe.moves(problem, result.assignment)],
        "Flow": matrix_rows(problem, "flow"),
        "Distance": matrix_rows(problem, "distance"),
    }


def _write_cell(sheet: Any, i: int, j: int, value: str | float, style: Any) -> None:
    if isinstance(value, str):
        # A text cell is never a formula. Only a name that already looks guarded needs the apostrophe.
        sheet.write_string(i, j, guarded(value) if value.startswith("'") else value, style)
    elif abs(value) >= 2**53:
        sheet.write_string(i, j, spell(value))
    else:
        sheet.write_number(i, j, _Exact(value))


class _Exact(float):
    """XlsxWriter would write 16 digits, one too few to read every number back."""

    def __format__(self, _: str) -> str:
        return spell(float(self))


def as_xlsx(sheets: dict[str, Rows]) -> bytes:
    from xlsxwriter import Workbook

    out = io.BytesIO()
    with Workbook(out, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        for name, rows in sheets.items():
            sheet, square = book.add_worksheet(name), name in ("Flow", "Distance")
            for i, row in enumerate(rows):
                for j, value in enumerate(row):
                    heading = j == 0 if name == "Summary" else i == 0 or (square and j == 0)
                    _write_cell(sheet, i, j, value, bold if heading else None)
            sheet.set_column(0, 0 if square else 4, 24)
            sheet.freeze_panes(int(name != "Summary"), int(square))
    return out.getvalue()
