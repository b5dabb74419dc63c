"""A grid whose cells and names are edited in place, with the same keys as a spreadsheet."""

from collections.abc import Mapping

from rich.segment import Segment
from textual import events

from roomswap_tui.widgets import styles
from roomswap_tui.widgets.entry import Entry
from roomswap_tui.widgets.grid import MOVES, NAMES, PAGES, TAB_KEYS, Grid, Place
from roomswap_tui.widgets.lines import Line, fit, indented, styled, wrapped
from roomswap_tui.widgets.messages import Changed, CommandChosen, Pasted, Said
from roomswap_tui.widgets.name_grid import NameGrid
from roomswap_tui.widgets.view import Hint

_STARTS_A_NUMBER = "-−+=(.,*"
_COMMANDS_IN_TEXT = "?:"
_ENTER_KEYS = {"enter": 1, "shift+enter": -1}
# While a cell is being typed, these keys still run their commands, which commit the entry first.
# The grid swallows all other keys.
_COMMANDS_WHILE_TYPING = {"ctrl+s", "ctrl+q", "ctrl+o", "ctrl+n", "ctrl+p", "f1", "f6", "shift+f6"}
_NAME_WIDTH_WHILE_TYPING = 12
_TYPING = styles.KEY + styles.UNDERLINE


class EditableGrid(NameGrid):
    """A grid that can be typed into. Subclasses supply the cells' texts, and store edited cells and names."""

    def __init__(self) -> None:
        super().__init__()
        self.entry: Entry | None = None
        # The column in which the user began to type a row with Tab. Enter goes back to it.
        self._row_start: int | None = None
        self._just_wrapped = False
        # Whether the cursor got here from the row's first cell by Tab alone, as when skipping empty cells.
        self._tabbed_from_start = False
        self._way_back: Place | None = None

    @property
    def row_noun(self) -> str:
        """The word for what a row stands for, such as "department"."""
        raise NotImplementedError

    def text(self, i: int, j: int) -> str:
        raise NotImplementedError

    def about(self, i: int, j: int) -> tuple[str, str]:
        """The cell's content in words, and a hint."""
        raise NotImplementedError

    def write(self, action: str, texts: Mapping[Place, str]) -> bool:
        """Store texts in cells. False if they were refused."""
        raise NotImplementedError

    def write_name(self, action: str, position: int, name: str) -> bool:
        raise NotImplementedError

    def holds_text(self, column: int) -> bool:
        return False

    def row_is_unfinished(self) -> bool:
        """Whether the cursor's row still needs typing, so that Enter moves right instead of down."""
        return False

    def first_to_type(self, row: int) -> int:
        """The column in which typing a row begins. In half a chart, it is just past the diagonal."""
        return 0

    def about_change(self, i: int, j: int) -> str:
        return ""

    def about_selection(self) -> str:
        return ""

    def cell_title(self, i: int, j: int) -> str:
        return f"{self.rows[i]} → {self.columns[j]}"

    def while_typing(self, i: int, j: int) -> str:
        return ""

    # Drawing

    @property
    def holds_letters(self) -> bool:
        """Whether the cursor is on a name or a text cell."""
        return self.on_name or self.holds_text(self.cursor[1])

    @property
    def takes_letters(self) -> bool:
        return self.entry is not None or self.holds_letters

    def hints(self) -> list[Hint]:
        if self.entry:
            keys = {"Enter": "Keep", "Tab": "Keep, go right", "Esc": "Cancel"}
        elif self.mark:
            filling = [Hint("Fill", own_key="Type"), Hint("Multiply", own_key="*")]
            commands = [Hint("Copy", "copy"), Hint("Cut", "cut"), Hint("Clear", "clear")]
            return [*filling, *commands, Hint("Done", own_key="Esc")]
        elif self.takes_letters:
            delete = "Remove" if self.on_name else "Clear"
            keys = {"Type": "Replace", "Enter": "Edit", "Del": delete, "Esc": "Back to numbers and commands"}
        else:
            keys = {}
        return [Hint(label, own_key=key) for key, label in keys.items()]

    def _title(self) -> str:
        if not self.on_name:
            return self.cell_title(*self.cursor)
        return f"{self.row_noun.title()} {self.position + 1}" if self.name_here else f"New {self.row_noun}"

    def status(self, width: int) -> list[Line]:
        if self.entry:
            note = "" if self.on_name else self.while_typing(*self.cursor)
            return indented(
                [styled((self._title(), styles.BOLD), note), self.entry.shown(width - 2, styles.ACCENT)]
            )
        if not self.on_name:
            content, hint = self.about(*self.cursor)
            content += self.about_change(*self.cursor)
        elif self.name_here:
            content, hint = self.name_here, "Type to rename it."
        else:
            content, hint = "none yet", "Type a name to add one."
        if self.mark:
            rows, columns = self.selection
            hint = f"{len(rows)} × {len(columns)} selected{self.about_selection()}"
        lines = wrapped(f"{self._title()}: {content}", width - 1, 4)
        # Always two lines or more, so that the table keeps its height as the cursor moves.
        if len(lines) == 1 or self.mark:
            lines.append(styled((hint, styles.FAINT)))
        return indented(lines)

    def painted(self, i: int, j: int, width: int) -> Line:
        if i == len(self.rows):
            return [Segment(" " * width)]
        if self.entry and (i, j) == self.cursor:
            return [Segment(" "), *self.entry.shown(width - 1, _TYPING)]
        return super().painted(i, j, width)

    def painted_name(self, i: int, j: int, width: int) -> Line:
        if self.entry and (i, j) == self.cursor:
            return self.entry.shown(width, _TYPING)
        is_spare = i == len(self.rows)
        line = [Segment(fit("+", width), styles.FAINT)] if is_spare else super().painted_name(i, j, width)
        if (i, j) == self.cursor and self.has_focus:
            return list(Segment.apply_style(line, post_style=styles.CURSOR))
        return line

    def shown_label_width(self, width: int) -> int:
        if self.entry and self.cursor[1] == NAMES:
            return max(self.label_width, min(_NAME_WIDTH_WHILE_TYPING, width // 4 - 1))
        return self.label_width

    # The entry

    def _stored_text(self) -> str:
        return self.name_here if self.on_name else self.text(*self.cursor)

    def _begin(self, entry: Entry) -> None:
        self.entry = entry
        self.point(*self.cursor)
        self.post_message(Changed())

    def activate(self) -> None:
        if self.entry is None:
            self._begin(Entry(self._stored_text(), amending=True))

    def edit_name(self, position: int, *, comes_back: bool = False) -> None:
        """Start editing a name. With `comes_back`, Enter returns the cursor here, not to the next name."""
        self.prepare()
        self.deselect()
        cursor = self.cursor
        self.move(position, NAMES)
        self._way_back = cursor if comes_back else None
        self.activate()

    def resume(self, i: int, j: int, text: str) -> None:
        """Reopen a cell with the half-typed text that was recovered from an earlier run."""
        self.prepare()
        self.point(i, j)
        self._begin(Entry(text, amending=False))

    def finish(self) -> bool:
        """Commit the entry, if there is one. False if it is refused: it then stays open, to be corrected."""
        if (entry := self.entry) is None:
            return True
        self._withdraw_refusal()
        if self.mark:
            done = self.write("fill", dict.fromkeys(self.selected(), entry.text))
        elif entry.text.strip() == self._stored_text():
            done = True
        elif self.on_name:
            action = f"rename {self.name_here}" if self.name_here else f"add {entry.text}"
            done = self.write_name(action, self.position, entry.text)
            self.prepare()
        else:
            done = self.write(f"edit {self._title()}", {self.cursor: entry.text})
        entry.amending = entry.was_refused = True
        self.entry = None if done else entry
        self.post_message(Changed())
        return done

    def _withdraw_refusal(self) -> None:
        if self.entry and self.entry.was_refused:
            self.post_message(Said(""))

    def _cancel(self) -> None:
        self._withdraw_refusal()
        self.entry = self._row_start = None
        self.drop_mark()
        self.post_message(Changed())

    def reset(self) -> None:
        self._cancel()
        super().reset()

    # Keys and the mouse

    def move(self, i: int, j: int) -> None:
        self._row_start, self._just_wrapped, self._tabbed_from_start = None, False, False
        self._way_back = None
        super().move(i, j)

    def _tab(self, step: int, *, typed: bool) -> None:
        """Go to the next cell in reading order, or to the one before."""
        (i, j), start = self.cursor, self._row_start
        is_from_start = start != NAMES and (self._tabbed_from_start or 0 <= j <= self.first_to_type(i))
        if start is None and typed:
            start = self.first_to_type(i) if is_from_start else j
        # A user who types each row with its name goes on to the next name, which may be the spare one.
        first_column = NAMES if start == NAMES else self.first_to_type(i + 1)
        row_count = len(self.rows) + 1 if start == NAMES else len(self.rows)
        is_at_edge = not self.on_name and not 0 <= j + step < len(self.columns)
        if is_at_edge and 0 <= i + step < row_count:
            self.move(i + step, first_column if step > 0 else len(self.columns) - 1)
            self._just_wrapped = step > 0
            start = None if start is None else first_column
        elif j + step >= 0:
            self.move(i, j + step)
        self._row_start, self._tabbed_from_start = start, is_from_start

    def _enter(self, step: int, *, typed: bool) -> None:
        """Go down or up a row, to the column in which typing began in the present row."""
        i, j = self.cursor
        row = i if self._just_wrapped and not typed else max(0, i + step)
        start = j if self._row_start is None else self._row_start
        is_whole_row = self._tabbed_from_start or self._row_start == self.first_to_type(i)
        self.move(row, self.first_to_type(row) if is_whole_row else start)

    def _leave_cell(self, key: str) -> None:
        typed = self.entry is not None
        fills_a_range = typed and self.mark is not None
        if not self.finish() or fills_a_range:
            return
        if key == "enter" and self._way_back:
            self.move(*self._way_back)
        elif key in TAB_KEYS:
            self._tab(TAB_KEYS[key], typed=typed)
        elif key == "enter" and self.row_is_unfinished():
            self._tab(1, typed=typed)
        elif key in _ENTER_KEYS:
            self._enter(_ENTER_KEYS[key], typed=typed)
        elif key.startswith("shift+"):
            with self.extending():
                self.go(key.removeprefix("shift+"))
        else:
            self.go(key)

    def leave_text(self) -> None:
        """Move the cursor to a number cell, where letters are commands again."""
        i, j = self.cursor
        self.move(*self.nearest_cell(i, j if i == NAMES else 0))

    def starts_entry(self, character: str) -> bool:
        if self.holds_letters:
            return not character.isspace() and character not in _COMMANDS_IN_TEXT
        return character.isnumeric() or character in _STARTS_A_NUMBER

    def _leaves_cell(self, key: str) -> bool:
        if key in _ENTER_KEYS:
            return self.entry is not None or self._row_start is not None
        plain = key.removeprefix("shift+")
        return key in TAB_KEYS or plain in MOVES or plain in PAGES

    def _press_while_typing(self, entry: Entry, key: str, character: str | None) -> bool:
        if entry.press(key, character):
            self.redraw()
        elif key in ("escape", "ctrl+z"):
            self._cancel()
        elif self._leaves_cell(key):
            self._leave_cell(key)
        return key not in _COMMANDS_WHILE_TYPING

    def press(self, key: str, character: str | None) -> bool:
        key = key.replace("ctrl+shift+", "shift+ctrl+")
        if self.entry:
            return self._press_while_typing(self.entry, key, character)
        if character and self.starts_entry(character):
            starts_a_product = character == "*" and not self.holds_letters
            self._begin(Entry("x*" if starts_a_product else character, amending=False))
        elif self._leaves_cell(key):
            self._leave_cell(key)
        elif key == "escape" and self.mark:
            self._cancel()
        elif key == "escape" and self.takes_letters:
            self.leave_text()
        elif key == "backspace" and self.on_name:
            self._begin(Entry("", amending=False))
        elif key == "delete" and self.on_name:
            self.post_message(CommandChosen("remove"))
        else:
            self._row_start = None
            return super().press(key, character)
        return True

    def on_mouse_move(self, event: events.MouseMove) -> None:
        is_dragging = event.button and not self.entry and not self.on_name
        if is_dragging and (place := self.place_at(event)) and place != self.cursor:
            with self.extending():
                self.move(*Grid.clicked(self, place))

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        text = event.text.strip()
        if self.entry and "\t" not in text and "\n" not in text:
            self.entry.before += text
            self.redraw()
        elif self.finish():
            self.post_message(Pasted(event.text))

    def on_blur(self) -> None:
        self._row_start = None
        if not self.finish():
            self.screen.set_focus(self, scroll_visible=False)
