"""A stage's tables laid out side by side, whole if they fit and else cut to the part that matters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import NamedTuple

from rich.cells import cell_len
from rich.style import Style
from textual.geometry import Region

from roomswap.views.lesson.present import Present
from roomswap.views.lesson.sheet import EDGE, Arithmetic, Cell, Sheet, Stage
from roomswap_tui.panes.gains import STYLE_OF_MARK
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.lines import Line, exactly, fit, longest, styled, width_of

# Columns are as wide as the numbers in this many rows and columns, and in any others that come into view.
_SAMPLE = 12
_SHORTEST_NAME, _LONGEST_NAME = 4, 14
# Once this many rows and columns show, another table is worth more than further rows and columns.
_ENOUGH = 6
# The rows or the columns that show, by axis.
_Windows = Mapping[str, list[int]]


class Cursor(NamedTuple):
    sheet: Sheet
    cell: Cell
    arithmetic: Arithmetic
    hides_number: bool = False


class Spot(NamedTuple):
    """Where a cell was drawn."""

    region: Region
    sheet: Sheet
    cell: Cell


@dataclass(frozen=True)
class _Layout:
    """An arrangement of sheets. A band is sheets side by side, and the bands stand one under another.

    Each sheet shows at most `rows` rows and `columns` columns.
    """

    bands: list[Sequence[Sheet]]
    rows: int
    columns: int
    label_width: int
    is_whole: bool


def _bandings(sheets: Sequence[Sheet]) -> Iterator[list[Sequence[Sheet]]]:
    for per_band in dict.fromkeys((len(sheets), -(-len(sheets) // 2))):
        yield [sheets[k : k + per_band] for k in range(0, len(sheets), per_band)]


def _has_labels(band: Sequence[Sheet], k: int, *, is_whole: bool) -> bool:
    """Whether sheet k has its own row labels. It shares those on its left if their rows are the same."""
    return k == 0 or (not is_whole and band[k].axes[0] != band[k - 1].axes[0])


class Spread:
    def __init__(self, stage: Stage, present: Present) -> None:
        self._stage, self._labels, self._tags = stage, present.labels, present.tags
        self._digits, self._has_numbers = longest(present.tags), present.tags != present.labels
        self._widths = {sheet.key: self._digits + 1 for sheet in stage.sheets}
        self._named_width = max(headings.numbered_widths(self._labels)) if self._has_numbers else self._digits
        self.spots: list[Spot] = []
        # The sheets of the last drawing, and whether it left out rows or columns.
        self.shown: Sequence[Sheet] = stage.sheets
        self.is_partial, self.band_count = False, 1
        sample = {axis: self._window(axis, _SAMPLE, None) for axis in "ijk"}
        self._widen(sample, sample)

    # Which part shows

    def _window(self, axis: str, count: int, cursor: Cursor | None) -> list[int]:
        """Choose `count` rows or columns to show along an axis.

        The cursor's come first, then those of the cells that its arithmetic uses, then the stage's focus.
        """
        marked = []
        if cursor:
            marked = [(cursor.sheet, cursor.cell)]
            uses = cursor.arithmetic.uses
            by_sheet = [[(sheet, cell) for cell in uses.get(sheet.key, ())] for sheet in self._stage.sheets]
            # The sheets take turns, so that each shows some of its cells.
            marked += filter(None, chain.from_iterable(zip_longest(*by_sheet)))
        wanted = [k for sheet, cell in marked for own, k in zip(sheet.axes, cell, strict=True) if own == axis]
        in_order = dict.fromkeys(chain(wanted, self._stage.focus.get(axis, ()), range(len(self._labels))))
        return sorted(islice((k for k in in_order if k != EDGE), count))

    def _columns_of(self, sheet: Sheet, across: _Windows) -> list[int]:
        own = [j for j in across.get(sheet.axes[1], [0]) if j in sheet.columns]
        return [EDGE, *own] if sheet.edges else own

    def _widen(self, down: _Windows, across: _Windows) -> bool:
        """Make the columns wide enough for these cells, and say whether that changed any."""
        before = dict(self._widths)
        for sheet in self._stage.sheets:
            cells = ((i, j) for i in [EDGE, *down[sheet.axes[0]]] for j in self._columns_of(sheet, across))
            needed = 1 + longest(sheet.text(*cell) for cell in cells if sheet.holds(*cell))
            self._widths[sheet.key] = max(self._widths[sheet.key], needed)
        return self._widths != before

    def _sheet_width(self, sheet: Sheet, columns: int) -> int:
        cells = min(max(1, columns), len(sheet.columns)) * self._widths[sheet.key]
        return max(cells + (self._widths[sheet.key] + 2 if sheet.edges else 0), cell_len(sheet.title) + 1)

    def _band_width(self, band: Sequence[Sheet], columns: int, label_width: int, *, is_whole: bool) -> int:
        others = sum(self._digits + 1 for k in range(1, len(band)) if _has_labels(band, k, is_whole=is_whole))
        return label_width + others + sum(1 + self._sheet_width(sheet, columns) for sheet in band)

    def _fitted(self, bands: list[Sequence[Sheet]], width: int, height: int) -> _Layout:
        """Fit these bands into the space.

        If the tables fit whole, the rows' names get the width left over. If not, names cost some columns.
        """
        count, named = len(self._labels), self._named_width
        # Each band has a title, a heading, and perhaps a vector on its edge. A blank line separates bands.
        fixed = sum(3 + (2 if any(sheet.edges for sheet in band) else 0) for band in bands) - 1
        rows = max(0, min(count, (height - fixed) // len(bands)))

        def spare(columns: int, label_width: int, *, is_whole: bool = False) -> int:
            return width - max(
                self._band_width(band, columns, label_width, is_whole=is_whole) for band in bands
            )

        for_names = spare(count, self._digits, is_whole=True)
        if rows == count and for_names >= 0:
            label_width = min(named, self._digits + for_names)
            is_worth_it = label_width >= min(named, self._digits + 1 + _SHORTEST_NAME)
            return _Layout(bands, count, count, label_width if is_worth_it else self._digits, True)
        label_width = min(named, self._digits + 1 + min(_LONGEST_NAME, width // 10))
        columns = next((k for k in range(min(count, width), 0, -1) if spare(k, label_width) >= 0), 0)
        return _Layout(bands, rows, columns, label_width, False)

    def _best_layout(self, width: int, height: int) -> _Layout:
        """The arrangement that shows most of each table. Ties go to most tables, then to fewest bands."""
        needed = [sheet for sheet in self._stage.sheets if not sheet.is_optional]
        layouts = [
            self._fitted(bands, width, height)
            for sheets in (self._stage.sheets, needed)
            for bands in _bandings(sheets)
        ]
        return max(layouts, key=lambda layout: (layout.is_whole, min(layout.rows, layout.columns, _ENOUGH)))

    def _windows(self, layout: _Layout, cursor: Cursor | None) -> tuple[_Windows, _Windows]:
        rows, columns = max(1, layout.rows), max(1, layout.columns)
        # A product multiplies a row by a column term by term, so both must show the same terms (axis k).
        terms = min(rows, columns)
        down = {axis: self._window(axis, terms if axis == "k" else rows, cursor) for axis in "ijk"}
        across = {axis: self._window(axis, terms if axis == "k" else columns, cursor) for axis in "ijk"}
        return down, across

    # Drawing

    def _look(self, sheet: Sheet, cell: Cell, cursor: Cursor | None) -> tuple[str, Style]:
        text = sheet.text(*cell)
        if cursor and sheet is cursor.sheet and cell == cursor.cell:
            return "?" if cursor.hides_number else text, styles.CURSOR
        is_mirror = cursor and sheet is cursor.sheet and cell[::-1] == cursor.cell
        if cursor and cursor.hides_number and is_mirror and text == sheet.text(*cursor.cell):
            return "?", styles.FAINT
        if cursor and cell in cursor.arithmetic.uses.get(sheet.key, ()):
            return text, styles.USED
        if text[0] in STYLE_OF_MARK:
            return text, STYLE_OF_MARK[text[0]]
        if EDGE in cell or (cursor and (sheet.is_lit(*cell) or cursor.arithmetic.crosses(sheet.key, *cell))):
            return text, styles.LIT
        return text, styles.FAINT if text == "0" else styles.PLAIN

    def _row(self, sheet: Sheet, i: int, columns: list[int], cursor: Cursor | None, x: int, y: int) -> Line:
        line: Line = []
        width = self._widths[sheet.key]
        for j in columns:
            if sheet.holds(i, j):
                text, style = self._look(sheet, (i, j), cursor)
                self.spots.append(Spot(Region(x + width_of(line), y, width, 1), sheet, (i, j)))
                line += styled(" " * (width - len(text)), (text, style))
            elif sheet.edges and i == j == EDGE:
                line += styled((sheet.edges[1].rjust(width), styles.BOLD))
            else:
                line += styled(" " * width)
            if j == EDGE:
                line += styled((" │", styles.FAINT))
        return line

    def _head(self, sheet: Sheet, columns: list[int], cursor: Cursor | None, x: int, y: int) -> list[Line]:
        """The title and the columns' numbers, and under them a vector on the edge."""
        width, numbers = self._widths[sheet.key], styled()
        for j in columns:
            text = " " * (width + 2) if j == EDGE else (self._tags[j] if sheet.axes[1] else "").rjust(width)
            numbers += styled((text, styles.FAINT))
        lines = [styled((f" {sheet.title}", styles.BOLD)), numbers]
        if sheet.edges:
            rule = styled(
                (sheet.edges[0].rjust(width), styles.BOLD),
                (" ├" + "─" * width * (len(columns) - 1), styles.FAINT),
            )
            lines += [self._row(sheet, EDGE, columns, cursor, x, y + 2), rule]
        return lines

    def _label(self, i: int, width: int) -> str:
        if not width:
            return ""
        return headings.with_number(self._labels, i, width) if self._has_numbers else self._tags[i]

    def _band(
        self, band: Sequence[Sheet], layout: _Layout, cursor: Cursor | None, top: int, gap: int
    ) -> list[Line]:
        down, across = self._windows(layout, cursor)
        head_lines = 4 if any(sheet.edges for sheet in band) else 2
        lines, x = exactly(head_lines + max(len(down[sheet.axes[0]]) for sheet in band), []), 0
        for k, sheet in enumerate(band):
            rows, columns = down[sheet.axes[0]], self._columns_of(sheet, across)
            label_width = self._digits + 1 if k else layout.label_width
            if not _has_labels(band, k, is_whole=layout.is_whole):
                label_width = 0
            left = x + (gap if k else 1)
            x = left + label_width
            head = self._head(sheet, columns, cursor, x, top)
            # Pad the head at its top, so that column numbers stand just above the cells or the edge's vector.
            block = [
                styled(" " * label_width) + line for line in [*exactly(head_lines - len(head), []), *head]
            ]
            for y, i in enumerate(rows, top + head_lines):
                label = self._label(i, label_width)
                label = fit(label, label_width, ">" if k else "<")
                block.append(styled((label, styles.FAINT)) + self._row(sheet, i, columns, cursor, x, y))
            for line, part in zip(lines, exactly(len(lines), block), strict=True):
                line += [*styled((("│" if k else "").rjust(left - width_of(line)), styles.FAINT)), *part]
            x += self._sheet_width(sheet, layout.columns)
        return lines

    def lines(self, width: int, height: int, cursor: Cursor | None) -> list[Line]:
        layout = self._best_layout(width, height)
        while self._widen(*self._windows(layout, cursor)):
            layout = self._best_layout(width, height)
        self.spots, self.shown = [], [sheet for band in layout.bands for sheet in band]
        self.is_partial, self.band_count = not layout.is_whole, len(layout.bands)
        lines: list[Line] = []
        for band in layout.bands:
            spare = width - self._band_width(
                band, layout.columns, layout.label_width, is_whole=layout.is_whole
            )
            lines += self._band(band, layout, cursor, len(lines), 1 + max(0, min(3, spare // len(band))))
            lines.append([])
        return lines[:-1]
