"""The flow and distance editors."""

from collections.abc import Mapping, Sequence

from rich.style import Style

from roomswap.basics import ratings
from roomswap.basics.arrays import Array, largest
from roomswap.basics.cells import Cell, Cells
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap.errors import at
from roomswap_tui.panes.editors import number_cells
from roomswap_tui.panes.editors.editor import Copied, Editor
from roomswap_tui.panes.editors.flow_editor import FlowEditor
from roomswap_tui.widgets import headings
from roomswap_tui.widgets.grid import Place
from roomswap_tui.widgets.messages import Said

_WIDEST_NUMBER = 12


class Matrix(Editor):
    columns_are_names = True

    @property
    def cells(self) -> Cells:
        raise NotImplementedError

    def size_for(self, width: int, names: Sequence[str], values: Array, marks: int = 0) -> None:
        """`marks` is how many cells a whole number needs beside its own."""
        needed = len(f"{largest(values):.0f}") + (len(".00") if values.dtype == float else marks)
        if values.min() < 0:
            needed += 1
        self.rows = self.columns = names
        self.take_columns(headings.for_a_matrix(names, max(2, min(needed, _WIDEST_NUMBER)), width))

    def text(self, i: int, j: int) -> str:
        text = self.cells[i, j].text
        return "" if text == "0" else text

    def copied(self, i: int, j: int) -> Copied:
        return Copied(*self.cells[i, j])

    def typed(self, text: str) -> Cell:
        return Cell.typed(text)

    def parsed(self, texts: Mapping[Place, str]) -> dict[Place, Cell]:
        known: dict[str, Cell] = {}
        for place, text in texts.items():
            if text not in known:
                with at(f"{self.cell_title(*place)} not changed"):
                    known[text] = self.typed(text)
        return {place: known[text] for place, text in texts.items()}


class Flow(FlowEditor, Matrix):
    keys = ("← names", "t list", "F6 next pane")

    @property
    def cells(self) -> Cells:
        return self.session.draft.flow

    def measure(self, width: int) -> None:
        draft = self.session.draft
        trips = draft.all_trips if draft.trip_cost else self.session.problem.flow
        self.size_for(width, draft.departments, trips, 1 if draft.legs.flows else 0)

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        return edits.set_flows(draft, self.parsed(texts))

    def typed(self, text: str) -> Cell:
        return ratings.flow_cell(text)

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        return number_cells.shown(self.session, (i, j), width)

    def copied(self, i: int, j: int) -> Copied:
        return number_cells.copied(self.session, (i, j))

    def while_typing(self, i: int, j: int) -> str:
        return number_cells.while_typing(self.session, (i, j))

    def about(self, i: int, j: int) -> tuple[str, str]:
        return number_cells.about(self.session, (i, j))


class Distance(Matrix):
    kind = "room"
    keys = ("← names", "@ source", "F6 next pane")

    @property
    def cells(self) -> Cells:
        return self.session.draft.distance

    def measure(self, width: int) -> None:
        self.size_for(width, self.session.draft.rooms, self.session.problem.distance)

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
                Said(f"{self.cell_title(*replaced[0])} changed with it. m makes edits go one way.")
            )
        return done

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        return number_cells.typed(self.cells[i, j], width)

    def about(self, i: int, j: int) -> tuple[str, str]:
        if self.session.draft.plan or self.session.draft.metric:
            source = "floor plan (e)" if self.session.draft.plan else "positions (O)"
            return number_cells.spelt(self.cells[i, j]), f"It follows from the {source}."
        if self.session.mirror:
            return number_cells.spelt(self.cells[i, j]), "Edits go both ways (m: one way)."
        return number_cells.spelt(self.cells[i, j]), "Edits go one way (m: both ways)."
