"""The list of the steps so far."""

from rich.style import Style

from roomswap.basics.arithmetic import readable
from roomswap.views import figures, sentences
from roomswap_tui.panes import cost_plot
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.lines import Align, Line, longest, styled
from roomswap_tui.widgets.number_text import fit_number
from roomswap_tui.widgets.view import Hint

_LOWEST_PLOT, _HIGHEST_PLOT = 3, 12


class Steps(GridPane):
    """The list of steps, and under it a plot of the cost."""

    keys = (Hint("go back there", own_key="Enter"),)
    whole_rows = True

    def measure(self, width: int) -> None:
        steps = self.session.trail.steps
        self.rows, self.columns = [str(k) for k in range(len(steps))], ("Step", "Saved", "Cost")
        self.label_width = len(self.rows[-1])
        # Measure only the first and the last few steps, since there may be very many.
        sample = [k for k in range(len(steps)) if k < 3 or k > len(steps) - 3]
        saved_width = longest(map(self._saved, sample)) + 1
        cost_width = longest([readable(steps[0].cost), readable(steps[-1].cost)]) + 2
        numbers = [min(max(wanted, 7), width // 3) for wanted in (saved_width, cost_width)]
        self.widths = [max(2, min(48, width - self.label_width - 2 - sum(numbers))), *numbers]
        self.point(self.session.trail.position, 0)

    def heading(self, width: int) -> list[Line]:
        has_assumed = self.session.model.split and len(self.session.model.split.assumed)
        return [styled((" With the assumed trips", styles.FAINT))] if has_assumed else []

    def caption(self) -> str:
        if len(self.rows) > 1 or self.session.lack() or not self.session.stepper.best():
            return ""
        return "Step makes the best swap, and Run goes on until none saves anything. The lesson shows how."

    def _label(self, k: int) -> str:
        """The text of step k. A swap is described afresh, so that it uses the names as they are now."""
        trail = self.session.trail
        pair = trail.swap_to(k)
        return (
            sentences.step(self.session.problem, trail.steps[k - 1].places, *pair)
            if pair
            else trail.steps[k].label
        )

    def _saving(self, k: int) -> float:
        steps = self.session.trail.steps
        return figures.saving(steps[k - 1].cost, steps[k].cost)

    def _saved(self, k: int) -> str:
        return readable(self._saving(k)) if k else ""

    def column_align(self, j: int) -> Align:
        return ">" if j else "<"

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        step, position = self.session.trail.steps[i], self.session.trail.position
        mark, style = " ", styles.PLAIN
        if i == position:
            mark, style = "▸", styles.KEY
        elif i > position:
            style = styles.FAINT
        if j == 0:
            return mark + self._label(i), style
        if j == 1:
            return fit_number(self._saved(i), self._saving(i), width), style
        return fit_number(readable(step.cost), step.cost, width), style

    def status(self, width: int) -> list[Line]:
        """The plot of the cost. Every step redraws all of it, so it is hidden while stepping.

        It shows if there is a search to plot, if the pane has the focus, or if no swap saves anything.
        """
        session, height = self.session, self.size.height
        if session.reports:
            lines = height - 3
        elif self.has_focus or not session.stepper.best():
            lines = max(height - 1 - len(self.rows), height // 2)
        else:
            return []
        return cost_plot.plot(session, width, min(lines, _HIGHEST_PLOT)) if lines >= _LOWEST_PLOT else []

    def activate(self) -> None:
        self.attempt(lambda: self.session.go_to(self.cursor[0]))
