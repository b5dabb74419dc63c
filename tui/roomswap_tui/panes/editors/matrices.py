"""The flow and distance editors."""

from collections.abc import Mapping

from rich.style import Style

from roomswap.basics import ratings
from roomswap.basics.cells import Cell, Cells
from roomswap.basics.input_kinds import DISTANCE
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap_tui.panes.editors import number_cells
from roomswap_tui.panes.editors.editor import Copied
from roomswap_tui.panes.editors.flow_editor import FlowEditor
from roomswap_tui.panes.editors.matrix import Matrix, number_width
from roomswap_tui.registry import key_of
from roomswap_tui.state.session import Session
from roomswap_tui.widgets import headings
from roomswap_tui.widgets.grid import Place
from roomswap_tui.widgets.messages import Said
from roomswap_tui.widgets.view import Hint


class Flow(FlowEditor, Matrix):
    field = "flow"
    keys = (Hint("names", own_key="←"), Hint("list", "other_form"))

    def cells_of(self, draft: Draft) -> Cells:
        return draft.flow

    def measure(self, width: int) -> None:
        draft = self.session.draft
        trips = draft.all_trips if draft.trip_cost else self.session.problem.flow
        self.size_for(width, draft.departments, trips)

    def caption(self) -> str:
        source = " Coloured ones include routes." if self.session.draft.legs.flows else ""
        return f"Trips from row to column.{source}"

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        return edits.set_flows(draft, self.parsed(texts))

    def typed(self, text: str) -> Cell:
        return ratings.flow_cell(text)

    def shown(self, i: int, j: int, width: int) -> tuple[str, Style]:
        return number_cells.shown(self.session, (i, j), width)

    def copied(self, i: int, j: int) -> Copied:
        return number_cells.copied(self.session, (i, j))

    def while_typing(self, i: int, j: int) -> str:
        return number_cells.while_typing(self.session, (i, j))

    def about(self, i: int, j: int) -> tuple[str, str]:
        return number_cells.about(self.session, (i, j))


class Distance(Matrix):
    kind = column_kind = "room"
    input_kind, field = DISTANCE, "distance"
    keys = (Hint("names", own_key="←"), Hint("source", "distances"))

    def cells_of(self, draft: Draft) -> Cells:
        return draft.distance

    def saved_text(self, i: int, j: int) -> str | None:
        is_typed = not (self.session.draft.plan or self.session.draft.metric)
        return super().saved_text(i, j) if is_typed else None

    def measure(self, width: int) -> None:
        self.size_for(width, self.session.draft.rooms, self.session.problem.distance)

    def caption(self) -> str:
        return "How far apart the rooms are."

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        return edits.set_distances(draft, self.parsed(texts), mirror=self.session.mirror)

    def write(self, action: str, texts: Mapping[Place, str]) -> bool:
        before, done = self.cells, super().write(action, texts)
        replaced = [
            (j, i)
            for i, j in texts
            if (j, i) not in texts and before[j, i].value not in (0, self.cells[j, i].value)
        ]
        if replaced:
            self.post_message(
                Said(
                    f"{self.cell_title(*replaced[0])} changed with it. "
                    f"{key_of('mirror')} makes edits go one way."
                )
            )
        return done

    def shown(self, i: int, j: int, width: int) -> tuple[str, Style]:
        return number_cells.typed(self.cells[i, j], width)

    def about(self, i: int, j: int) -> tuple[str, str]:
        if self.session.draft.plan or self.session.draft.metric:
            source = (
                f"floor plan ({key_of('floor_plan')})"
                if self.session.draft.plan
                else f"positions ({key_of('show_Rooms')})"
            )
            return number_cells.spelt(self.cells[i, j]), f"It follows from the {source}."
        if self.session.mirror:
            return number_cells.spelt(
                self.cells[i, j]
            ), f"Edits go both ways ({key_of('mirror')} changes that)."
        return number_cells.spelt(self.cells[i, j]), f"Edits go one way ({key_of('mirror')} changes that)."


def widths_wanted(session: Session, most: int) -> tuple[int, int]:
    """The widths of the whole flow and distance tables. Both are 0 on a site, or if plainly over `most`."""
    problem = session.problem
    if not session.model.has_fixed_rooms:
        return 0, 0
    if 3 * (len(problem.departments) + len(problem.rooms)) > most:
        return 0, 0
    return (
        headings.width_with_names(problem.departments, number_width(problem.flow)),
        headings.width_with_names(problem.rooms, number_width(problem.distance)),
    )
