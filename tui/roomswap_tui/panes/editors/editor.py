"""A pane whose cells and names edit the draft."""

from collections.abc import Mapping
from functools import cache
from typing import ClassVar, NamedTuple

from rich.style import Style

from roomswap import InputError
from roomswap.basics import arithmetic
from roomswap.basics.input_kinds import FLOW, InputKind
from roomswap.basics.names import key
from roomswap.draft import edits
from roomswap.draft.changes import Comparison
from roomswap.draft.draft import Draft
from roomswap.draft.edits import Kind
from roomswap.views import table_figures
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.registry import key_of
from roomswap_tui.state.recovery import Typing
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.editable_grid import EditableGrid
from roomswap_tui.widgets.grid import NAMES, Place

_MOST_CELLS_ADDED = 5000


class Copied(NamedTuple):
    """A copied cell: as it was typed, for pasting here, and its value, for other programs."""

    typed: str
    value: str | float

    @classmethod
    def of_text(cls, text: str) -> "Copied":
        return cls(text, text)


class Editor(GridPane, EditableGrid):
    """The base of the editors. A subclass says what a cell holds, and what writing to it does."""

    kind: Kind = "department"
    # The pane's name, where that is not its tab's.
    name_of_form: ClassVar[str] = ""
    # The kind of file that holds what it edits.
    input_kind: ClassVar[InputKind] = FLOW
    _compared_at = -1

    def half_typed(self) -> Typing | None:
        """The text being typed, which would be lost if the terminal closed. Any thread may ask."""
        entry = self.entry
        return Typing(self.name_of_form or self.title, *self.cursor, entry.text) if entry else None

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        raise NotImplementedError

    def number(self, i: int, j: int) -> float | None:
        """The number in a cell, or None if it holds none."""
        raise NotImplementedError

    def saved_text(self, i: int, j: int) -> str | None:
        """What a cell held at the last save, if it has changed since."""
        raise NotImplementedError

    @property
    def saved_draft(self) -> Draft:
        return self.session.saved_draft_of(self.input_kind)

    @property
    def since_saved(self) -> Comparison:
        if self._compared_at != self.session.version:
            self._compared_at = self.session.version
            self._comparison = Comparison(self.saved_draft, self.session.draft)
        return self._comparison

    def marked(self, i: int, j: int, shown: tuple[str, Style]) -> tuple[str, Style]:
        """A cell's text and style, marked if the cell has an edit that is not saved."""
        return shown if self.saved_text(i, j) is None else (shown[0], shown[1] + styles.UNSAVED)

    def label_style(self, i: int, j: int) -> Style:
        style, names = super().label_style(i, j), self.since_saved.names(self.kind)
        is_a_name = self.rows_are_names and (j == NAMES or self.columns_are_names)
        return (
            style + styles.UNSAVED if is_a_name and names.is_new_or_renamed(i if j == NAMES else j) else style
        )

    def about_change(self, i: int, j: int) -> str:
        return "" if (text := self.saved_text(i, j)) is None else f" (was {text or 'empty'})"

    def about_selection(self) -> str:
        rows, columns = self.selection
        if len(rows) * len(columns) > _MOST_CELLS_ADDED:
            return ""
        return table_figures.sum_in_words([self.number(*place) or 0 for place in self.selected()])

    def _with_own_numbers(self, texts: Mapping[Place, str]) -> Mapping[Place, str]:
        """In a sum, x is the cell's own number. A cell that has none stays as it is."""
        if not (sums := {text for text in set(texts.values()) if arithmetic.mentions_x(text)}):
            return texts
        with_x, done = cache(arithmetic.with_x), {}
        for place, text in texts.items():
            if text not in sums or self.holds_text(place[1]):
                done[place] = text
            elif (x := self.number(*place)) is not None:
                done[place] = with_x(text, x)
        return done

    def paste_corner(self, columns: int) -> Place:
        """The top left cell at which a block of this width is pasted."""
        return self.selected()[0]

    def copied(self, i: int, j: int) -> Copied:
        return Copied.of_text(self.text(i, j))

    @property
    def row_noun(self) -> str:
        return self.kind

    def refusal(self, error: InputError) -> str:
        if not self.entry:
            return str(error)
        others = (name for name in self.rows if self.on_name and name != self.name_here)
        if self.kind == "department" and self.name_here and key(self.entry.text) in map(key, others):
            return f"{error} To make the two one, press Esc, then {key_of('palette')} and choose Merge."
        return f"{error} Esc cancels the typing."

    def write(self, action: str, texts: Mapping[Place, str]) -> bool:
        if done := self.attempt(lambda: self.enter(action, self._with_own_numbers(texts))):
            self.deselect()
        return done

    def enter(self, action: str, texts: Mapping[Place, str]) -> None:
        self.session.edit(action, lambda draft: self.written(draft, texts))

    def write_name(self, action: str, position: int, name: str) -> bool:
        def renamed(draft: Draft) -> Draft:
            return edits.with_names(draft, self.kind, {position: name})

        return self.attempt(lambda: self.session.edit(action, renamed))

    def clear(self) -> None:
        if any(self.text(*place) for place in self.selected()):
            self.write("clear", dict.fromkeys(self.selected(), ""))
        self.deselect()
