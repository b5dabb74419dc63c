"""The saving for each cap on moves."""

from rich.style import Style

from roomswap.basics.arithmetic import readable
from roomswap.basics.names import counted
from roomswap.views import figures
from roomswap_tui.panes import cost_plot
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.lines import Line, indented, wrapped
from roomswap_tui.widgets.messages import CommandChosen
from roomswap_tui.widgets.number_text import fit_number
from roomswap_tui.widgets.view import Hint

_LOWEST_CURVE, _HIGHEST_CURVE = 4, 12


class Budget(GridPane):
    """The saving for each cap on moves, as a table and under it as a curve."""

    keys = (Hint("plan", "show_Plan"),)
    whole_rows = True

    def measure(self, width: int) -> None:
        self._caps = figures.by_cap(self.session.problem, self.session.budget)
        self.corner, self.label_width = "Moves", 5
        self.rows, self.columns = [str(row.cap) for row in self._caps], ("Cost", "Saved", "Extra")
        self.widths = [min(14, (width - 7) // 3)] * 3

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        row = self._caps[i]
        value = (row.cost, row.saved, row.extra)[j]
        is_worth_it = self.columns[j] == "Extra" and value > 0
        return fit_number(readable(value), value, width), styles.GAIN if is_worth_it else styles.PLAIN

    def _curve(self, width: int) -> list[Line]:
        height = min(max(self.size.height - 2 - len(self.rows), 2 * self.size.height // 5), _HIGHEST_CURVE)
        if not self._caps or height < _LOWEST_CURVE:
            return []
        points = [(0, 0), *((row.cap, row.saved) for row in self._caps)]
        return cost_plot.of_points(
            points, f"saved with 0 to {counted(self._caps[-1].cap, 'move')}", width, height
        )

    def status(self, width: int) -> list[Line]:
        action = "take these moves" if self.rows else "find the best saving for each cap on moves"
        return self._curve(width) + indented(wrapped(f"Enter: {action}.", width - 1, 3, styles.FAINT))

    def activate(self) -> None:
        if self.rows:
            cap = self._caps[self.cursor[0]].cap
            self.attempt(lambda: self.session.take_from_budget(cap))
        else:
            self.post_message(CommandChosen("compare"))
