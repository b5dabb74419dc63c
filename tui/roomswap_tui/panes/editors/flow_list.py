"""The flows as a list of from, to and trips."""

from collections.abc import Mapping, Sequence
from typing import overload

from rich.style import Style

from roomswap import InputError
from roomswap.basics import ratings
from roomswap.basics.cells import Cell
from roomswap.basics.names import Index
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap.errors import at
from roomswap.views.flow_pairs import FlowPairs
from roomswap_tui.panes.editors import number_cells
from roomswap_tui.panes.editors.editor import Copied
from roomswap_tui.panes.editors.flow_editor import FlowEditor
from roomswap_tui.registry import key_of
from roomswap_tui.state.recovery import Typing
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.grid import Place
from roomswap_tui.widgets.lines import Align, longest
from roomswap_tui.widgets.messages import Said
from roomswap_tui.widgets.view import Hint

_FROM, _TO, _TRIPS = range(3)
_TRIPS_WIDTH = 8
_NO_TRIPS = Cell.typed("")


class _RowNumbers(Sequence[str]):
    """The rows' labels, made on demand since there may be millions. The last, "+", is for adding a flow."""

    def __init__(self, count: int) -> None:
        self._numbers = range(1, count + 2)

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, k: int) -> str: ...
    @overload
    def __getitem__(self, k: slice) -> list[str]: ...
    def __getitem__(self, k: int | slice) -> str | list[str]:
        if isinstance(k, slice):
            return [self[position] for position in range(len(self))[k]]
        return "+" if self._numbers[k] == len(self) else str(self._numbers[k])


class FlowList(FlowEditor):
    """The list of flows. It is sorted again when it gets the focus, or when the problem changes elsewhere."""

    keys = (Hint("table", "other_form"),)
    rows_are_names = False
    _sorted_for: Draft | None = None
    _was_edited = False

    def __init__(self) -> None:
        super().__init__()
        # The departments typed so far in the last row, by column.
        self._begun: dict[int, int] = {}

    def measure(self, width: int) -> None:
        draft = self.session.draft
        if self._sorted_for is not draft:
            self._pairs, self._sorted_for, self._begun = FlowPairs(draft), draft, {}
            self._was_edited = False
        self.rows, self.columns = _RowNumbers(len(self._pairs)), ("From", "To", "Trips")
        self.label_width = len(str(len(self._pairs)))
        room = width - headings.MARGINS - self.label_width - _TRIPS_WIDTH
        name_width = max(2, min(max(12, longest(draft.departments) + 2), room // 2))
        self.widths = [name_width, name_width, _TRIPS_WIDTH]

    def on_focus(self) -> None:
        if self._was_edited and not self.entry and not self._begun:
            self._sorted_for = None
            self.remeasure()

    def reset(self) -> None:
        super().reset()
        self.begin_on_a_number()

    def on_mount(self) -> None:
        self.begin_on_a_number()

    def begin_on_a_number(self) -> None:
        """Put the cursor under Trips, where letters are commands, or under From if the list is empty."""
        self.cursor = (0, _TRIPS if self.session.draft.all_trips.any() else _FROM)

    def within(self, i: int, j: int) -> Place:
        return self.nearest_cell(i, j)

    def holds_text(self, column: int) -> bool:
        return column < _TRIPS

    def row_is_unfinished(self) -> bool:
        i, j = self.cursor
        pair = self._pair(i)
        return (
            j < _TRIPS
            and bool(self.text(i, j))
            and not (pair and (self.session.draft.trips(pair) or self.text(i, _TRIPS)))
        )

    def column_align(self, j: int) -> Align:
        return "<" if self.holds_text(j) else ">"

    def _pair(self, i: int) -> Place | None:
        return self._pairs[i] if i < len(self._pairs) else None

    def _flow_at(self, i: int, j: int) -> Place | None:
        """The pair whose trips this cell holds, if it holds any."""
        return self._pair(i) if j == _TRIPS else None

    def _department(self, i: int, j: int) -> int | None:
        pair = self._pair(i)
        return pair[j] if pair else self._begun.get(j)

    def cell_title(self, i: int, j: int) -> str:
        if self._flow_at(i, j):
            return f"{self.text(i, _FROM)} → {self.text(i, _TO)}"
        return self.columns[j]

    def text(self, i: int, j: int) -> str:
        if j == _TRIPS:
            cell = self.session.draft.flow[pair] if (pair := self._pair(i)) else _NO_TRIPS
            return "" if cell.text == "0" else cell.text
        k = self._department(i, j)
        return "" if k is None else self.session.draft.departments[k]

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        if pair := self._flow_at(i, j):
            return self.marked(i, j, number_cells.shown(self.session, pair, width))
        if j == _TRIPS or (k := self._department(i, j)) is None:
            return "·", styles.FAINT
        return headings.cut(self.session.draft.departments, k, width), styles.PLAIN

    def number(self, i: int, j: int) -> float | None:
        return self.session.draft.flow[pair].value if (pair := self._flow_at(i, j)) else None

    def saved_text(self, i: int, j: int) -> str | None:
        pair, since = self._flow_at(i, j), self.since_saved
        return pair and since.former_text(since.before.flow, since.after.flow, pair, (self.kind, self.kind))

    def copied(self, i: int, j: int) -> Copied:
        if pair := self._flow_at(i, j):
            return number_cells.copied(self.session, pair)
        return super().copied(i, j)

    def while_typing(self, i: int, j: int) -> str:
        return number_cells.while_typing(self.session, pair) if (pair := self._flow_at(i, j)) else ""

    def about(self, i: int, j: int) -> tuple[str, str]:
        if pair := self._flow_at(i, j):
            return number_cells.about(self.session, pair)
        if j == _TRIPS:
            return "none yet", "← begins another flow."
        return self.text(i, j) or "none yet", "Type a name or its start."

    def half_typed(self) -> Typing | None:
        """A half-typed number, recorded as a cell of the Flow table, since sorting moves the list's rows."""
        (i, j), entry = self.cursor, self.entry
        return Typing("Flow", *pair, entry.text) if entry and (pair := self._flow_at(i, j)) else None

    def paste_corner(self, columns: int) -> Place:
        """Where a paste goes. A block as wide as the list is added at its end, and replaces no row."""
        return (len(self._pairs), _FROM) if columns == len(self.columns) else super().paste_corner(columns)

    def leave_text(self) -> None:
        self.move(self.cursor[0], _TRIPS)

    def clear(self) -> None:
        """Clear the trips of every row in the selection, whichever of its cells are selected."""
        rows, _ = self.selection
        if typed := {(i, _TRIPS): "" for i in rows if self.text(i, _TRIPS)}:
            self.write("clear", typed)
        if any(self._pair(i) in self.session.draft.legs.flows for i in rows):
            self.post_message(Said(number_cells.routes_stay()))
        self._begun = {}
        self.deselect()

    def enter(self, action: str, texts: Mapping[Place, str]) -> None:
        draft, pairs, begun = self.session.draft, self._pairs.copy(), dict(self._begun)
        index, cells = Index(draft.departments, "department"), dict[Place, Cell]()
        for i in sorted({i for i, _ in texts}):
            old = pairs[i] if i < len(pairs) else None
            ends = dict(enumerate(old)) if old else begun
            ends |= {j: index.find_by_start(texts[i, j]) for j in (_FROM, _TO) if (i, j) in texts}
            if len(ends) < 2:
                if texts.get((i, _TRIPS)):
                    raise InputError("Say whose trips these are first, under From and To.")
                continue
            pair = (ends[_FROM], ends[_TO])
            if pair != old:
                self._check_free(pairs, pair, old)
                pairs.put(i, pair)
                begun = begun if old else {}
                if old:
                    cells |= {old: _NO_TRIPS, pair: draft.flow[old]}
            if (i, _TRIPS) in texts:
                with at("Trips not changed"):
                    cells[pair] = ratings.flow_cell(texts[i, _TRIPS])
        if cells:
            self.session.edit(action, lambda draft: edits.set_flows(draft, cells))
        self._pairs, self._begun, self._sorted_for = pairs, begun, self.session.draft
        self._was_edited = True
        self.remeasure()

    def _check_free(self, pairs: FlowPairs, pair: Place, old: Place | None) -> None:
        draft = self.session.draft
        if old in draft.legs.flows:
            raise InputError(f"These trips come from the routes. {key_of('show_Routes')} edits those.")
        if (row := pairs.row_of(pair)) is not None:
            start, end = (draft.departments[k] for k in pair)
            raise InputError(f"{start} → {end} is in row {row + 1} already. Change its trips there.")
