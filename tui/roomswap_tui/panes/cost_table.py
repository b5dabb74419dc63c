"""The cost of the present layout, pair by pair."""

from roomswap import Problem
from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.views import cost_table
from roomswap_tui.panes.pane import Pane
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.canvas import Canvas
from roomswap_tui.widgets.lines import Line, fit, longest, styled
from roomswap_tui.widgets.view import Hint

_NARROWEST_LABEL = 5


def lines_of(problem: Problem, places: Array, width: int, height: int) -> list[Line]:
    """The cost table as lines. If not all pairs fit, the most costly ones show."""
    rows = [list(cost_table.HEADINGS), *cost_table.as_text(problem, places, height - 2, readable)]
    label_width, *widths = (longest(column) + 1 for column in zip(*rows, strict=True))
    label_width = max(_NARROWEST_LABEL, min(label_width, width - 1 - sum(widths)))

    def line(k: int) -> Line:
        label, *numbers = rows[k]
        text = fit(label, label_width) + "".join(map(str.rjust, numbers, widths))
        return styled(" ", (text, styles.BOLD if k in (0, len(rows) - 1) else styles.PLAIN))

    return list(map(line, range(len(rows))))


class CostTable(Pane, Canvas, can_focus=True):
    keys = (Hint("enlarge", "zoom"),)
    _drawn_for: object = None

    def draw(self, width: int, height: int) -> list[Line]:
        session = self.session
        if self._drawn_for != (session.version, width, height):
            self._drawn_for = (session.version, width, height)
            self._table = lines_of(session.problem, session.places, width, height)
        return self._table
