"""A pane whose cells and names edit the draft."""

from collections.abc import Mapping
from typing import ClassVar, NamedTuple

from roomswap import InputError
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap.draft.edits import Kind
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.state.recovery import Typing
from roomswap_tui.widgets.editable_grid import EditableGrid
from roomswap_tui.widgets.grid import Place


class Copied(NamedTuple):
    """A cell for pasting here, and for other programs."""

    typed: str
    value: str | float

    @classmethod
    def of_text(cls, text: str) -> "Copied":
        return cls(text, text)


class Editor(GridPane, EditableGrid):
    """Subclasses say what a cell holds, and what writing to cells does to the draft."""

    kind: Kind = "department"
    # The pane's name, where that is not its tab's.
    name_of_form: ClassVar[str] = ""

    def half_typed(self) -> Typing | None:
        """What would be lost with the terminal. Any thread may ask."""
        entry = self.entry
        return Typing(self.name_of_form or self.title, *self.cursor, entry.text) if entry else None

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        raise NotImplementedError

    def paste_corner(self, columns: int) -> Place:
        """Where a block of this width goes."""
        return self.selected()[0]

    def copied(self, i: int, j: int) -> Copied:
        return Copied.of_text(self.text(i, j))

    @property
    def row_noun(self) -> str:
        return self.kind

    def refusal(self, error: InputError) -> str:
        return f"{error} Esc cancels the typing." if self.entry else str(error)

    def write(self, action: str, texts: Mapping[Place, str]) -> bool:
        done = self.attempt(lambda: self.session.edit(action, lambda draft: self.written(draft, texts)))
        if done:
            self.deselect()
        return done

    def write_name(self, action: str, position: int, name: str) -> bool:
        def renamed(draft: Draft) -> Draft:
            return edits.with_names(draft, self.kind, {position: name})

        return self.attempt(lambda: self.session.edit(action, renamed))

    def clear(self) -> None:
        if any(self.text(*place) for place in self.selected()):
            self.write("clear", dict.fromkeys(self.selected(), ""))
        self.deselect()
