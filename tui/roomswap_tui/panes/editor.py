"""A grid that edits its cells in place, with a spreadsheet's habits."""

from collections.abc import Mapping

from rich.segment import Segment

from roomswap.draft import Draft
from roomswap.edits import Kind
from roomswap_tui import look
from roomswap_tui.look import Line
from roomswap_tui.panes.entry import Entry
from roomswap_tui.panes.grid import ARROWS, Grid, Place
from roomswap_tui.panes.pane import Changed

_STARTS_ENTRY = "0123456789-.=+("
_COMMITS = {**ARROWS, "enter": (1, 0), "tab": (0, 1), "shift+tab": (0, -1)}


class Editor(Grid):
    """Subclasses say what a cell holds, and what writing to cells does to the draft."""

    kind: Kind = "department"

    def __init__(self) -> None:
        super().__init__()
        self.entry: Entry | None = None
        # Where a run of Tabs began. Enter returns to that column, and Tab stays in the grid meanwhile.
        self._tab_column: int | None = None

    def text(self, i: int, j: int) -> str:
        raise NotImplementedError

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        raise NotImplementedError

    def name_of(self, i: int, j: int) -> str:
        return f"{self.rows[i]} → {self.columns[j]}"

    def about(self, i: int, j: int) -> tuple[str, str]:
        """The cell's content in words, and a hint."""
        raise NotImplementedError

    def while_typing(self, i: int, j: int) -> str:
        return ""

    def write(self, action: str, texts: Mapping[Place, str]) -> bool:
        return self.attempt(lambda: self.session.edit(action, lambda draft: self.written(draft, texts)))

    def hints(self) -> str:
        return "Enter Keep|Tab Keep, go right|Esc Cancel" if self.entry else "Enter Edit"

    def status(self, width: int) -> list[Line]:
        content, hint = self.about(*self.cursor)
        name = self.name_of(*self.cursor)
        if self.entry:
            return [
                look.line(" ", (name, look.BOLD), self.while_typing(*self.cursor)),
                [Segment(" "), *self.entry.shown(width - 2, look.ACCENT)],
            ]
        lines = look.wrapped(f"{name}: {content}", width - 1, 4)
        # Always two lines or more, so that the table keeps its height as the cursor moves.
        lines += [look.line((hint, look.FAINT))] * (len(lines) == 1)
        return [[Segment(" "), *text] for text in lines]

    def painted(self, i: int, j: int, width: int) -> Line:
        if self.entry and (i, j) == self.cursor:
            return [Segment(" "), *self.entry.shown(width - 1, look.KEY + look.UNDERLINE)]
        return super().painted(i, j, width)

    def activate(self) -> None:
        self._begin(Entry(self.text(*self.cursor), amending=True))

    def clear(self) -> None:
        self.write(f"clear {self.name_of(*self.cursor)}", {self.cursor: ""})

    def _begin(self, entry: Entry) -> None:
        self.entry = entry
        self.point(*self.cursor)
        self.post_message(Changed())

    def finish(self) -> bool:
        entry, self.entry = self.entry, None
        if entry is None:
            return True
        self.post_message(Changed())
        if entry.text.strip() == self.text(*self.cursor):
            return True
        return self.write(f"edit {self.name_of(*self.cursor)}", {self.cursor: entry.text})

    def press(self, key: str, character: str | None) -> bool:
        i, j = self.cursor
        if self.entry and self.entry.press(key, character):
            self.redraw()
        elif key == "escape" and (self.entry or self._tab_column is not None):
            self.entry = self._tab_column = None
            self.post_message(Changed())
        elif key in _COMMITS and (self.entry or self._tab_column is not None):
            first, typed = j if self._tab_column is None else self._tab_column, self.entry is not None
            if self.finish():
                down, across = _COMMITS[key]
                self.move(i + down, first if key == "enter" else j + across)
                self._tab_column = first if "tab" in key and (typed or self.cursor != (i, j)) else None
        elif character and character in _STARTS_ENTRY:
            self._begin(Entry(character, amending=False))
        else:
            self._tab_column = None
            return not self.finish() or super().press(key, character)
        return True

    def on_blur(self) -> None:
        self._tab_column = None
        self.finish()
