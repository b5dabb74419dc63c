"""What all panes share: the session, a frame with tabs, and the messages that they post."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from textual import events
from textual.content import Content
from textual.message import Message

from roomswap import InputError
from roomswap.draft.edits import Kind
from roomswap_tui.registry import Ground
from roomswap_tui.state.session import Session
from roomswap_tui.widgets.grid import Grid
from roomswap_tui.widgets.messages import Changed, Said
from roomswap_tui.widgets.view import Hint, View

# The column at which a title begins in the frame's top line, and how many cells of that line the frame takes.
_TITLE_LEFT, _FRAME_WIDTH = 3, 5


class PairChosen(Message):
    """The user picked another swap to look at."""


@dataclass
class TabChosen(Message):
    name: str


class Pane(View):
    """Draws part of the session. Its owner sets `session`, `title` and `only_on` before it is shown."""

    DEFAULT_CSS = """
    Pane { position: absolute; border: round ansi_bright_black; border-title-color: ansi_default; }
    Pane { border-subtitle-color: ansi_default; }
    Pane:focus-within { border: round ansi_cyan; }
    Pane:focus-within:nocolor { border: heavy ansi_default; }
    """
    # Whether the pane shows the session's chosen pair, and must be drawn again when that changes.
    follows_pair: ClassVar[bool] = False
    session: Session
    title: str
    only_on: Ground | None = None
    _shown_keys: Sequence[str] = ()
    _tab_spans: Mapping[str, range] = {}

    @property
    def can_be_drawn(self) -> bool:
        """False for the moment that a pane stays on screen after a switch between rooms and a site."""
        return self.session.ground.suits(self.only_on)

    @property
    def keys(self) -> Sequence[Hint]:
        """The pane's own keys, which show in its frame while it has the focus."""
        return ()

    def department_here(self) -> str | None:
        """The name that the cursor is on, if it may be a department's."""
        return None

    def go_to(self, kind: Kind, name: str, *, is_column: bool) -> bool:
        """Put the cursor on a department or a room. False if this pane has no place for it."""
        return False

    def switch_form(self) -> bool:
        """Show the same things another way. False if this pane cannot do that by itself."""
        return False

    def refusal(self, error: InputError) -> str:
        return str(error)

    def attempt(self, change: Callable[[], object]) -> bool:
        """Change the session, or else tell the user why not."""
        try:
            change()
        except InputError as error:
            self.post_message(Said(self.refusal(error), error=True))
            return False
        self.post_message(Changed())
        return True

    def show_tabs(self, key_of_tab: dict[str, str], width: int) -> None:
        """Put tabs in the frame, with the letter of each key underlined. "…" leads to any that do not fit."""
        texts, hidden = {name: name for name in key_of_tab}, list[str]()
        for name in reversed(key_of_tab):
            if (
                name != self.title
                and len(" ".join([*texts, "…"] if hidden else texts)) + _FRAME_WIDTH >= width
            ):
                hidden.insert(0, texts.pop(name))
        texts |= dict.fromkeys(hidden[:1], "…")
        titles, spans, x = [], {}, _TITLE_LEFT
        for name, text in texts.items():
            title = Content.styled(text, "bold reverse" if name == self.title else "")
            if (key := key_of_tab[name]) and (letter := text.upper().find(key)) >= 0:
                title = title.stylize("underline", letter, letter + len(key))
            titles.append(title)
            spans[name] = range(x, x + len(text))
            x += len(text) + 1
        if spans != self._tab_spans:
            self._tab_spans = spans
            self.border_title = Content(" ").join(titles)

    def show_keys(self, width: int) -> None:
        """Put as many of the pane's keys in the frame as fit this width."""
        keys = [f"{hint.key} {hint.label}" for hint in (*self.keys, Hint("next pane", "next_pane"))]
        while keys and len(" · ".join(keys)) + _FRAME_WIDTH >= width:
            keys.pop()
        if keys != self._shown_keys:
            self._shown_keys, self.border_subtitle = keys, Content(" · ".join(keys))

    def on_click(self, event: events.Click) -> None:
        if event.screen_y == self.region.y:
            for name, span in self._tab_spans.items():
                if event.screen_x - self.region.x in span:
                    self.post_message(TabChosen(name))


class GridPane(Pane, Grid, can_focus=True):
    # Whether the rows are about departments, rooms or neither, and whether their labels are those names.
    kind: Kind | None = None
    rows_are_names: ClassVar[bool] = True

    def department_here(self) -> str | None:
        is_named = self.kind == "department" and self.rows_are_names and 0 <= self.cursor[0] < len(self.rows)
        return self.rows[self.cursor[0]] if is_named else None

    def go_to(self, kind: Kind, name: str, *, is_column: bool) -> bool:
        self.prepare()
        names, (i, j) = self.columns if is_column else self.rows, self.cursor
        if kind != self.kind or not self.rows_are_names or name not in names:
            return False
        self.move(*((i, names.index(name)) if is_column else (names.index(name), j)))
        return True

    @property
    def content_version(self) -> int:
        return self.session.version
