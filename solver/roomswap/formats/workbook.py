"""The report as a workbook. Its first sheet is the summary, and the others read back as the problem."""

import io
import math
from collections.abc import Sequence
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from roomswap.basics import limits, plain_numbers
from roomswap.basics.addresses import letters
from roomswap.basics.arithmetic import spell
from roomswap.basics.input_kinds import DISTANCE, FLOW
from roomswap.errors import InputError
from roomswap.formats import lettering
from roomswap.formats.sheets.titled_tables import SUMMARY_MARK
from roomswap.formats.spreadsheets import Rows, guarded, layout_rows, matrix_rows, placement_rows, shape_rows
from roomswap.problem import Problem, model_of
from roomswap.sites.site import Site
from roomswap.views import figures, moves, report_tables, summary
from roomswap.views.report_tables import Table
from roomswap.views.summary import Answer

# How many bytes of a workbook are markup: for each number, for each name on all sheets, and once.
_CELL_MARKUP = len('<c r=""><v></v></c>')
_NAME_MARKUP = 280
_BOOK_MARKUP = 20_000
_A4, _LONGEST_TEXT, _HIGHEST_ROW, _CHART_ROWS = 9, 32_767, 409, 16
# Columns are measured in digits, each about this share of the font's size.
_DIGIT, _COLUMN = 0.6, 23
# The summary's columns: for a stage or a label, a name, two places and two figures.
_SUMMARY_COLUMNS = (12, 18, 28, 28, 9, 11)
_SITE_COLUMNS = (24, 24, 9, 9, 9, 9, 10, 12)
_STYLES: dict[str, dict[str, object]] = {
    "plain": {},
    "bold": {"bold": True},
    "heading": {"bold": True, "bottom": 1},
    "title": {"bold": True, "font_size": 13},
    "headline": {"bold": True, "font_size": 16},
    "quiet": {"font_color": "#596070"},
    "caution": {"bg_color": "#FFF6DF"},
    "fraction": {"num_format": "#,##0.00"},
    "whole": {"num_format": "#,##0"},
}


class _Exact(float):
    """A float that is written in full. XlsxWriter's 16 digits are one too few to read every number back."""

    def __format__(self, _: str) -> str:
        return spell(float(self))


def _write_cell(sheet: Any, i: int, j: int, value: str | float, style: Any) -> None:
    if isinstance(value, str) and value.startswith("<r>"):
        # XlsxWriter takes a string that starts with <r> for its own markup, unless it is written in parts.
        sheet.write_rich_string(i, j, *value.partition("r"), *([style] if style else []))
    elif isinstance(value, str):
        # A text cell is never a formula. Only a name with a leading apostrophe, which reading may strip,
        # needs guarding.
        text = guarded(value) if value.lstrip().startswith("'") else value
        sheet.write_string(i, j, text[:_LONGEST_TEXT], style)
    elif abs(value) >= 2**53:
        sheet.write_string(i, j, spell(value), style)
    else:
        sheet.write_number(i, j, _Exact(value), style)


class _Printed:
    """A sheet that is one page wide. Its text wraps, in rows as high as that needs."""

    def __init__(self, book: Any, name: str, widths: Sequence[int]) -> None:
        self.sheet, self._widths, self.row = book.add_worksheet(name), widths, 0
        wrapped = {"text_wrap": True, "valign": "top", "align": "left"}
        self._styles = {kind: book.add_format(wrapped | style) for kind, style in _STYLES.items()}
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        self.sheet.set_paper(_A4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_footer("&C&P / &N")

    def _style_of(self, value: str | float, style: str) -> Any:
        if isinstance(value, str) or 0 < abs(value) < 1:
            return self._styles[style]
        return self._styles["fraction" if value % 1 else "whole"]

    def add(self, cells: Sequence[str | float], style: str = "plain", *, spreads: bool = False) -> None:
        """Adds a row. With `spreads`, its last cell is merged across the remaining columns."""
        size, last = int(str(_STYLES[style].get("font_size", 11))), len(cells) - 1
        digits = [*self._widths[:last], sum(self._widths[last:]) if spreads else self._widths[last]]
        widths = [count * _DIGIT * 11 / size for count in digits]
        lines = max(
            len(lettering.in_lines(cell, width)) if isinstance(cell, str) else 1
            for cell, width in zip(cells, widths, strict=True)
        )
        self.sheet.set_row(self.row, min(_HIGHEST_ROW, math.ceil(1.36 * size * max(1, lines))))
        if spreads and last < len(self._widths) - 1:
            self.sheet.merge_range(self.row, last, self.row, len(self._widths) - 1, "", self._styles[style])
        for j, value in enumerate(cells):
            _write_cell(self.sheet, self.row, j, value, self._style_of(value, style))
        self.row += 1

    def say(self, words: str, style: str = "plain") -> None:
        if words:
            self.add([words], style, spreads=True)

    def add_table(self, table: Table) -> None:
        self.row += 1
        self.say(table.title, "title")
        self.say(table.note, "quiet")
        if table.headings and table.rows:
            self.add(table.headings, "heading", spreads=True)
        for row in table.rows:
            self.add(row, spreads=True)
        for words in table.findings:
            self.say(words)


def _add_savings(book: Any, page: _Printed, table: Table) -> None:
    """Adds the table of savings, with their curve under it."""
    page.add_table(table)
    first, last = page.row - len(table.rows), page.row - 1
    chart = book.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    caps, saved = ([page.sheet.name, first, k, last, k] for k in (0, table.headings.index("Saved")))
    chart.add_series({"categories": caps, "values": saved, "line": {"color": "#1F6FB4"}})
    chart.set_x_axis({"name": table.headings[0], "min": 0})
    chart.set_y_axis({"name": "Saved"})
    chart.set_legend({"none": True})
    page.sheet.insert_chart(page.row + 1, 0, chart)
    page.row += _CHART_ROWS


def _add_summary(book: Any, answer: Answer) -> None:
    page = _Printed(book, "Summary", _SITE_COLUMNS if answer.rectangles else _SUMMARY_COLUMNS)
    page.sheet.hide_gridlines(2)
    page.say(summary.headline(answer), "headline")
    page.say(f"{SUMMARY_MARK} {summary.subject(answer)}", "quiet")
    for words in summary.cautions(answer):
        page.say(words, "caution")
    page.row += 1
    for fact in [
        ("Result", "optimal" if answer.is_proved else answer.result.status),
        *summary.facts(answer),
    ]:
        page.add(fact)
    page.say(
        " ".join([summary.meaning(answer), *summary.other_costs(answer), answer.note_on_places]).strip(),
        "quiet",
    )
    page.add_table(report_tables.main(answer))
    if answer.budget:
        page.sheet.set_h_pagebreaks([page.row])
        _add_savings(book, page, report_tables.savings(answer))
    for table in report_tables.background(answer):
        page.add_table(table)


def _add_list(book: Any, name: str, rows: Rows) -> None:
    headings, *entries = rows
    page = _Printed(book, name, [_COLUMN] * len(headings))
    page.sheet.freeze_panes(1, 0)
    page.sheet.repeat_rows(0)
    page.add(headings, "heading")
    for entry in entries:
        page.add(entry)


def _add_matrix(book: Any, name: str, rows: Rows) -> None:
    sheet, bold = book.add_worksheet(name), book.add_format(_STYLES["bold"])
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            _write_cell(sheet, i, j, value, None if i and j else bold)
    sheet.set_column(0, 0, _COLUMN)
    sheet.freeze_panes(1, 1)
    # A matrix is for reading back, so it is shrunk to one page. In full, 120 rooms would fill fifty.
    sheet.set_paper(_A4)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)


def _moves(answer: Answer) -> Rows:
    """The rows of the Moves sheet. Programs read it by position, so the names come first, then the stage."""
    found = answer.moving.by_room() if figures.counts_moves(answer.problem) else []
    first, *others = moves.HEADINGS
    rows: list[Sequence[str | float]] = [(*others, first, "From place", "To place")]
    rows += [(who, old, new, stage, *places) for (stage, who, old, new), *places in found]
    return rows if answer.moving.where.are_renumbered else [row[: len(moves.HEADINGS)] for row in rows]


def _add_sheets(book: Any, answer: Answer) -> None:
    problem, layout = answer.problem, answer.result.assignment
    _add_summary(book, answer)
    _add_list(book, "Layout", layout_rows(problem, layout))
    if isinstance(problem, Site):
        _add_list(book, "Departments", shape_rows(problem))
        _add_matrix(book, "Flow", matrix_rows(problem, FLOW))
        return
    _add_list(book, "Moves", _moves(answer))
    if model_of(problem).split:
        _add_list(
            book,
            "Departments",
            [("Department", "Rooms"), *zip(problem.departments, problem.room_counts, strict=True)],
        )
    _add_matrix(book, "Flow", matrix_rows(problem, FLOW))
    _add_matrix(book, "Distance", matrix_rows(problem, DISTANCE))
    if problem.placement is not None:
        _add_matrix(book, "Placement", placement_rows(problem.departments, problem.rooms, problem.placement))


def check_fits(problem: Problem) -> None:
    """Refuse a workbook that would be too large to read back."""
    size: float = _BOOK_MARKUP + sum(
        _NAME_MARKUP + 7 * len(name.encode(errors="replace")) for name in problem.departments + problem.rooms
    )
    for table in (
        problem.flow,
        problem.distance,
        *([] if problem.placement is None else [problem.placement]),
    ):
        address = np.mean([len(f"{letters(k)}{k + 1}") for k in range(1, len(table) + 1)])
        size += table.size * (_CELL_MARKUP + float(address)) + plain_numbers.length(table)
    # The numbers' length is an estimate.
    if 1.01 * size > limits.UNPACKED_BYTES:
        raise InputError(
            f"a workbook of {len(problem.rooms):,} rooms would be past the limit of "
            f"{limits.UNPACKED_BYTES >> 20} MB. Write the layout as .csv, and the problem as .toml."
        )


def written(answer: Answer) -> bytes:
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    out = io.BytesIO()
    try:
        # Rows go straight to temporary files. In memory a cell would take 250 bytes.
        with (
            TemporaryDirectory() as folder,
            Workbook(out, {"constant_memory": True, "tmpdir": folder}) as book,
        ):
            _add_sheets(book, answer)
    except (OSError, FileCreateError) as error:
        raise InputError(
            f"not saved: {error}. Free some space, or set TMPDIR to a folder with more."
        ) from None
    return out.getvalue()
