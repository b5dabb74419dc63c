"""A grid that edits its cells in place, with a spreadsheet's habits."""

from collections.abc import Callable, Mapping
from itertools import product

from rich.segment import Segment
from textual import events

from roomswap.draft import Draft
from roomswap.edits import Kind
from roomswap_tui import look
from roomswap_tui.look import Line
from roomswap_tui.panes.entry import Entry
from roomswap_tui.panes.grid import ARROWS, MOVES, PAGES, Grid, Place
from roomswap_tui.panes.pane import Changed, Pasted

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
        # The selection is the rectangle between the mark and the cursor.
        self.mark: Place | None = None
        self._selecting = self._extending = False

    def text(self, i: int, j: int) -> str:
        raise NotImplementedError

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        raise NotImplementedError

    def copied(self, i: int, j: int) -> tuple[str, str | float]:
        """A cell for pasting here, and for other programs."""
        return self.text(i, j), self.text(i, j)

    @property
    def selection(self) -> tuple[range, range]:
        (top, bottom), (left, right) = map(
            sorted, zip(self.within(*self.mark or self.cursor), self.cursor, strict=True)
        )
        return range(top, bottom + 1), range(left, right + 1)

    def selected(self) -> list[Place]:
        return list(product(*self.selection))

    def toggle_selecting(self) -> None:
        self._selecting = not self._selecting
        self.mark = self.cursor if self._selecting else None

    def select_all(self) -> None:
        self.mark, self._selecting = (len(self.rows) - 1, len(self.columns) - 1), False
        self.point(0, 0)

    def deselect(self) -> None:
        """End the selection at its first cell, where a paste would go."""
        rows, columns = self.selection
        self.mark, self._selecting = None, False
        self.point(rows[0], columns[0])

    def cursor_moved(self) -> None:
        if self.mark and not self._selecting and not self._extending:
            self.mark = None
            self.post_message(Changed())

    def _extend(self, move: Callable[[], object]) -> None:
        if self.mark is None:
            self.mark = self.cursor
            self.post_message(Changed())
        self._extending = True
        move()
        self._extending = False

    def resume(self, i: int, j: int, text: str) -> None:
        """Go on with typing that was cut off."""
        self.point(i, j)
        self._begin(Entry(text, amending=False))

    def name_of(self, i: int, j: int) -> str:
        return f"{self.rows[i]} → {self.columns[j]}"

    def about(self, i: int, j: int) -> tuple[str, str]:
        """The cell's content in words, and a hint."""
        raise NotImplementedError

    def while_typing(self, i: int, j: int) -> str:
        return ""

    def write(self, action: str, texts: Mapping[Place, str]) -> bool:
        done = self.attempt(lambda: self.session.edit(action, lambda draft: self.written(draft, texts)))
        if done:
            self.deselect()
        return done

    def hints(self) -> str:
        if self.entry:
            return "Enter Keep|Tab Keep, go right|Esc Cancel"
        return "c Copy|X Cut|Del Clear|! Fill|0-9 Fill with a number|Esc Done" if self.mark else "Enter Edit"

    def status(self, width: int) -> list[Line]:
        content, hint = self.about(*self.cursor)
        name = self.name_of(*self.cursor)
        if self.entry:
            return [
                look.line(" ", (name, look.BOLD), self.while_typing(*self.cursor)),
                [Segment(" "), *self.entry.shown(width - 2, look.ACCENT)],
            ]
        if self.mark:
            hint = "{} × {} selected".format(*map(len, self.selection))
        lines = look.wrapped(f"{name}: {content}", width - 1, 4)
        # Always two lines or more, so that the table keeps its height as the cursor moves.
        lines += [look.line((hint, look.FAINT))] * (len(lines) == 1)
        return [[Segment(" "), *text] for text in lines]

    def painted(self, i: int, j: int, width: int) -> Line:
        if self.entry and (i, j) == self.cursor:
            return [Segment(" "), *self.entry.shown(width - 1, look.KEY + look.UNDERLINE)]
        line = super().painted(i, j, width)
        if (
            self.mark
            and (i, j) != self.cursor
            and all(k in span for k, span in zip((i, j), self.selection, strict=True))
        ):
            return list(Segment.apply_style(line, post_style=look.SELECTED))
        return line

    def activate(self) -> None:
        self._begin(Entry(self.text(*self.cursor), amending=True))

    def clear(self) -> None:
        if any(self.text(*place) for place in self.selected()):
            self.write("clear", dict.fromkeys(self.selected(), ""))
        self.deselect()

    def _begin(self, entry: Entry) -> None:
        self.entry = entry
        self.point(*self.cursor)
        self.post_message(Changed())

    def finish(self) -> bool:
        entry, self.entry = self.entry, None
        if entry is None:
            return True
        self.post_message(Changed())
        if self.mark:
            return self.write("fill", dict.fromkeys(self.selected(), entry.text))
        if entry.text.strip() == self.text(*self.cursor):
            return True
        return self.write(f"edit {self.name_of(*self.cursor)}", {self.cursor: entry.text})

    def press(self, key: str, character: str | None) -> bool:
        i, j = self.cursor
        if self.entry and self.entry.press(key, character):
            self.redraw()
        elif key == "escape" and (self.entry or self.mark or self._tab_column is not None):
            self.entry = self.mark = self._tab_column = None
            self._selecting = False
            self.post_message(Changed())
        elif key in _COMMITS and (self.entry or self._tab_column is not None):
            first, typed = j if self._tab_column is None else self._tab_column, self.entry is not None
            fills = self.mark is not None
            if self.finish() and not fills:
                down, across = _COMMITS[key]
                self.move(i + down, first if key == "enter" else j + across)
                self._tab_column = first if "tab" in key and (typed or self.cursor != (i, j)) else None
        elif "shift+" in key and (plain := key.replace("shift+", "")) in MOVES.keys() | PAGES.keys():
            if self.finish():
                self._extend(lambda: Grid.press(self, plain, None))
        elif character and character in _STARTS_ENTRY:
            self._begin(Entry(character, amending=False))
        else:
            self._tab_column = None
            return not self.finish() or super().press(key, character)
        return True

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if event.button and not self.entry and (place := self.place_at(event)) and place != self.cursor:
            self._extend(lambda: self.move(*place))

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        if self.entry and len(event.text.split()) == 1:
            self.entry.before += event.text.strip()
            self.redraw()
        elif self.finish():
            self.post_message(Pasted(event.text))

    def on_blur(self) -> None:
        self._tab_column = None
        self.finish()
