"""The list of a site's rectangles."""

from rich.style import Style

from roomswap.basics.arithmetic import readable
from roomswap.sites.site import as_site
from roomswap.views.rectangles import Rectangles
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.registry import key_of
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.lines import Line, indented, longest, wrapped

_SHORTEST_NAME = 14


class RectangleList(GridPane):
    """A row for each rectangle, with the number that replaces its name on a plan too small for names."""

    rows_are_names = False
    whole_rows = True

    def measure(self, width: int) -> None:
        session = self.session
        found = self._rectangles = Rectangles(session.draft, as_site(session.problem), session.places)
        table = [
            [each if isinstance(each, str) else readable(each, 4) for each in row] for row in found.rows()
        ]
        self.rows, self._cells = [f"{row[0]} {row[1]}" for row in table], [row[2:] for row in table]
        _, self.corner, *self.columns = found.headings
        self.widths = [longest(column) + 1 for column in zip(self.columns, *self._cells, strict=True)]
        room = max(_SHORTEST_NAME, width - headings.MARGINS - sum(self.widths))
        self.label_width = min(longest([self.corner, *self.rows]), room)

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        has_moved = self._rectangles.order[i] in self._rectangles.movers
        return self._cells[i][j], styles.ACCENT if has_moved else styles.PLAIN

    def caption(self) -> str:
        return " ".join(self._rectangles.findings())

    def status(self, width: int) -> list[Line]:
        return indented(
            wrapped(
                f"{self._rectangles.note()} {key_of('export')} writes a report.", width - 1, 3, styles.FAINT
            )
        )
