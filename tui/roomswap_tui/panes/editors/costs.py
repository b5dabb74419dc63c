"""The editors of what a trip costs, and of what it costs to have a department in a room."""

from collections.abc import Mapping, Sequence

from rich.style import Style

from roomswap.basics.arithmetic import readable
from roomswap.basics.cells import Cells
from roomswap.basics.input_kinds import PLACEMENT, TRIP_COST
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap.views import sentences
from roomswap_tui.panes.editors import number_cells
from roomswap_tui.panes.editors.matrix import Matrix
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.grid import Place
from roomswap_tui.widgets.lines import Line, longest, styled
from roomswap_tui.widgets.view import Hint

_NUMBER_WIDTH, _WIDEST_COLUMN = 6, 12


class Costs(Matrix):
    """A table of costs. A paste only fills cells: it is not read as flows or distances, and adds no names."""

    columns_are_names = False


class TripCosts(Costs):
    name_of_form = "Trip costs"
    input_kind, field = TRIP_COST, "trip_cost"

    @property
    def keys(self) -> Sequence[Hint]:
        return () if self.session.draft.site else (Hint("costs in rooms", "other_form"),)

    def cells_of(self, draft: Draft) -> Cells:
        return edits.trip_costs(draft)

    def measure(self, width: int) -> None:
        self.size_for(width, self.session.draft.departments, self.cells.values())

    def heading(self, width: int) -> list[Line]:
        return [styled((" Cost of one trip, per unit of distance", styles.FAINT))]

    def text(self, i: int, j: int) -> str:
        text = self.cells[i, j].text
        return "" if text == "1" else text

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        return edits.set_trip_costs(
            draft, self.parsed({place: text.strip() or "1" for place, text in texts.items()})
        )

    def shown(self, i: int, j: int, width: int) -> tuple[str, Style]:
        cell = self.cells[i, j]
        if cell.text in ("0", "1"):
            return cell.text, styles.FAINT if cell.value else styles.PLAIN
        return number_cells.typed(cell, width)

    def about(self, i: int, j: int) -> tuple[str, str]:
        trips = self.session.draft.trips((i, j))
        hint = (
            f"It multiplies {sentences.trips(trips, readable(trips))}." if trips else "No trips go this way."
        )
        return number_cells.spelt(self.cells[i, j]), hint


class PlacementCosts(Costs):
    keys = (Hint("costs of trips", "other_form"),)
    column_kind, input_kind = "room", PLACEMENT

    def cells_of(self, draft: Draft) -> Cells:
        return edits.placement_costs(draft)

    def measure(self, width: int) -> None:
        draft = self.session.draft
        self.rows, self.columns = draft.departments, draft.rooms
        self.take_values(self.cells.values())
        self.label_width = headings.scrolling_label(self.rows, longest(self.rows), width)
        self.widths = [max(_NUMBER_WIDTH, min(longest(self.columns) + 1, _WIDEST_COLUMN))] * len(self.columns)

    def heading(self, width: int) -> list[Line]:
        return [styled((" Cost of each department in each room", styles.FAINT))]

    def cell_title(self, i: int, j: int) -> str:
        return f"{self.rows[i]}, in {sentences.room(self.columns[j])}"

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        return edits.set_placement_costs(draft, self.parsed(texts))

    def shown(self, i: int, j: int, width: int) -> tuple[str, Style]:
        return number_cells.typed(self.cells[i, j], width)

    def about(self, i: int, j: int) -> tuple[str, str]:
        is_split = self.session.draft.counts[i] > 1
        hint = "It pays the mean over its rooms." if is_split else "Such as rent, or fitting out."
        return number_cells.spelt(self.cells[i, j]), hint
