"""What stands beside the lesson's tables: the plan with its flows, and under it the cost table."""

from collections.abc import Collection

from textual.geometry import Size

from roomswap_tui.panes import cost_table
from roomswap_tui.panes.plan.building import Building, building_of
from roomswap_tui.panes.plan.contents import Occupants
from roomswap_tui.state.session import Session
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.lines import Line, styled

_LOWEST_PLAN, _LOWEST_COST_TABLE = 11, 6


class Side:
    """The lesson's side panel. It is drawn again only when the layout, size or marked pair changes."""

    def __init__(self) -> None:
        self._building: Building | None = None
        self._drawn_for: object = None
        self._lines: list[Line] = []

    def _plan(self, session: Session, pair: Collection[int], size: Size) -> list[Line]:
        building = self._building = building_of(session, self._building)
        building.fit(session.problem, Size(size.width, size.height - 1))
        building.show(session.problem, session.places)
        if rooms := [int(session.places[row]) for row in pair]:
            building.bring_in(*rooms)
        occupants = Occupants(session, session.places, marked=pair)
        title = "The tour" if building.is_loop(session.problem) else "Thicker lines have more trips"
        picture = building.picture.lines(building.view, occupants.labels, occupants.of)
        return [styled((" Plan ", styles.BOLD), (f"{title} {building.more()}", styles.FAINT)), *picture]

    def lines(self, session: Session, pair: Collection[int], size: Size, *, has_costs: bool) -> list[Line]:
        """The panel's lines. `pair` has the rows of the two departments about to swap, or is empty."""
        if self._drawn_for != (session.version, pair, size, has_costs):
            self._drawn_for, costs = (session.version, pair, size, has_costs), []
            room = min(size.height // 2, size.height - _LOWEST_PLAN)
            if has_costs and room >= _LOWEST_COST_TABLE:
                costs = [[], *cost_table.lines_of(session.problem, session.places, size.width, room - 1)]
            self._lines = self._plan(session, pair, Size(size.width, size.height - len(costs))) + costs
        return self._lines
