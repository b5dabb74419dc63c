"""The triangular table of gains."""

from rich.segment import Segment
from rich.style import Style

from roomswap.views import marks, sentences
from roomswap_tui.panes.pane import GridPane, PairChosen
from roomswap_tui.panes.triangle_fit import form_for
from roomswap_tui.registry import key_of
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.grid import NAMES, Place
from roomswap_tui.widgets.lines import Line, exactly, fit, indented, styled, wrapped
from roomswap_tui.widgets.number_text import abridged, fit_gain
from roomswap_tui.widgets.view import Hint

STYLE_OF_MARK = {
    marks.BEST: styles.BEST,
    marks.TIE: styles.GAIN + styles.UNDERLINE,
    marks.BARRED: styles.FAINT,
}
# The size of the locator: a small triangle that shows which part of the table is in view.
_LOCATOR_WIDTH, _LOCATOR_HEIGHT = 8, 4


def _part(k: int, parts: int, count: int) -> range:
    """The rows or columns that one cell of the locator stands for."""
    start = k * count // parts
    return range(start, max(start + 1, (k + 1) * count // parts))


def _overlap(first: range, second: range) -> bool:
    return first.start < second.stop and second.start < first.stop


class Gains(GridPane):
    """The gain table, in which row i and column j stand for the pair (i, j + 1).

    Rows past the last pair have no cells. They only give the full name for a numbered or two-line heading.
    """

    follows_pair = True
    keys = (Hint("swap", own_key="Enter"), Hint("map", "other_form"))
    kind = "department"

    def measure(self, width: int) -> None:
        labels = self.session.gain_table.labels
        self._form = form_for(self.session, width)
        self._pair_rows = min(len(labels) - 1, len(self.session.problem.departments))
        has_whole_headings = not (self._form.columns.are_numbered or self._form.columns.are_tall)
        self.rows = labels[: self._pair_rows] if has_whole_headings else labels
        self.columns = labels[1:]
        self.take_columns(self._form.columns)
        self._verdict = self.session.lack() or sentences.verdict(
            self.session.stepper, is_proved=self.session.is_proved
        )
        self.point(*self._place_of_pair())

    def _place_of_pair(self) -> Place:
        first, second = self.session.gain_table.cell_of(self.session.pair)
        return first, second - 1

    def sync(self) -> None:
        self.prepare()
        if self.cursor != self._place_of_pair():
            self.point(*self._place_of_pair())
        self.redraw()

    def reset(self) -> None:
        self.remeasure()

    def within(self, i: int, j: int) -> Place:
        row, column = self.nearest_cell(min(i, self._pair_rows - 1), j)
        # Going down past the diagonal slides right along it, and going left slides up.
        if row != self.cursor[0]:
            return row, max(row, column)
        return min(row, column), column

    def first_column(self, i: int) -> int:
        return i if i < self._pair_rows else len(self.columns)

    def column_label(self, j: int, width: int) -> str:
        return str(j + 2) if self.are_numbered else super().column_label(j, width)

    def label_style(self, i: int, j: int) -> Style:
        best = self.session.stepper.best()
        first, second = self.session.gain_table.cell_of(self.session.gain_table.first_pair())
        if best and (i == first if j == NAMES else j + 1 == second):
            return styles.BEST
        # The columns have only numbers, so also mark the row that names the best swap's column.
        if best and self.are_numbered and j == NAMES and i == second:
            return styles.GAIN
        return super().label_style(i, j)

    def painted(self, i: int, j: int, width: int) -> Line:
        """A gain with its mark. The mark may take the gap before the number."""
        stepper, pair = self.session.stepper, self.session.gain_table.pair(i, j + 1)
        gain, mark = stepper.gain(*pair), marks.of(stepper, *pair)
        number = abridged(gain) if self._form.is_abridged else fit_gain(gain, self._form.decimals, width - 1)
        text = mark + (number if gain else "=0")
        style = STYLE_OF_MARK.get(mark, styles.of_gain(gain))
        if self.has_focus and self.cursor == (i, j):
            style += styles.CURSOR
        if not (style.reverse or style.underline):
            # Style the gap too, so that a run of like cells goes to the terminal under one escape code.
            return [Segment(fit(text, width, ">"), style)]
        body = fit(text, max(width - 1, len(text)), ">")
        return [Segment(" " * (width - len(body))), Segment(body, style)]

    def caption(self) -> str:
        if self.session.lack() or not self._pair_rows:
            return ""
        legend = {
            f"{marks.BEST} best": self.session.stepper.best(),
            f"{marks.TIE} as good": self.session.gain_table.has_tie,
            f"{marks.BARRED} not allowed": self.session.model.rules.restricts,
        }
        signs = "  ".join(words for words, shows in legend.items() if shows)
        return f"What swapping two departments saves. {signs}"

    def _is_whole(self) -> bool:
        width, height = self.size
        fits_across = headings.MARGINS + self.label_width + sum(self.widths) <= width
        return fits_across and self._pair_rows + 2 + self.has_tall_header <= height

    def _words(self, width: int, most: int) -> list[Line]:
        """What Enter does, if the pane has the focus, and then the verdict in any lines that are left."""
        stepper, pair = self.session.stepper, self.session.pair
        lines: list[Line] = []
        if self._pair_rows and self.has_focus:
            if objection := stepper.objection(*pair):
                lines = wrapped(f"Not allowed: {objection}", width, min(2, most), styles.LOSS)
            else:
                lines = wrapped(f"Enter: {sentences.offer(stepper, *pair)}", width, min(2, most))
        if len(lines) < most:
            style = styles.GAIN if stepper.best() else styles.LEVEL + styles.BOLD
            lines += wrapped(self._verdict, width, min(4, most - len(lines)), style)
        return lines

    def status(self, width: int) -> list[Line]:
        if not self._is_whole():
            # draw() fills these, once it is known what is in view.
            return exactly(min(_LOCATOR_HEIGHT, max(1, self.size.height - 4)), [])
        return indented(
            self._words(width - 1, max(1, self.size.height - 1 - self.has_tall_header - len(self.rows)))
        )

    def _locator(self, y: int, height: int) -> Line:
        (rows, columns), count = self.in_view, len(self.columns)
        own_rows, line = _part(y, height, count), styled(" ")
        for x in range(_LOCATOR_WIDTH):
            own_columns = _part(x, _LOCATOR_WIDTH, count)
            if _overlap(own_rows, rows) and _overlap(own_columns, columns):
                line += styled(("█", styles.ACCENT))
            else:
                line += styled(("░" if own_columns.stop > own_rows.start else " ", styles.FAINT))
        return line + styled(" ")

    def draw(self, width: int, height: int) -> list[Line]:
        lines = super().draw(width, height)
        if self._is_whole() or not self._pair_rows:
            return lines
        (rows, columns), count = self.in_view, len(self.status(width))
        room = width - _LOCATOR_WIDTH - 2
        place = f"Rows {rows.start + 1}–{rows.stop}, columns {columns.start + 2}–{columns.stop + 1}"
        additions = [f" of {len(self.columns) + 1}"]
        if self.outer_size.width < self.app.size.width:
            keys = key_of("zoom") if self.has_focus else f"{key_of('show_Gains')} {key_of('zoom')}"
            additions.append(f" · {keys} enlarges")
        for addition in additions:
            place += addition if len(place + addition) <= room else ""
        words = self._words(room, max(1, count - 1))
        words = exactly(count, [styled((place, styles.FAINT)), *words] if count > 1 else words)
        return lines[:-count] + [self._locator(y, count) + line for y, line in enumerate(words)]

    def cursor_moved(self) -> None:
        if self._pair_rows:
            i, j = self.cursor
            self.session.pair = self.session.gain_table.pair(i, j + 1)
            self.post_message(PairChosen())

    def activate(self) -> None:
        if self._pair_rows:
            self.attempt(lambda: self.session.swap(*self.session.pair))
