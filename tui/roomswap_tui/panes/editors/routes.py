"""The routes editor."""

from dataclasses import replace

from textual import events
from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import Static

from roomswap.basics.names import counted, printable, printable_lines
from roomswap_tui.panes.pane import Pane
from roomswap_tui.widgets.messages import Changed
from roomswap_tui.widgets.text_box import TextBox
from roomswap_tui.widgets.view import Hint

_LINE_KEYS = {"up": -1, "k": -1, "down": 1, "j": 1}
_PAGE_KEYS = {"pageup": -1, "pagedown": 1}


class Routes(Pane, can_focus=True):
    """Letters stay commands until Enter, a digit or a click starts the typing."""

    keys = (Hint("type", own_key="Enter"),)
    DEFAULT_CSS = """
    Routes TextBox, Routes TextBox:focus { height: 1fr; border: none; padding: 0 1; scrollbar-size: 1 1; }
    Routes Static { height: auto; max-height: 4; padding: 0 1; }
    """

    def __init__(self) -> None:
        super().__init__()
        self.area = TextBox(
            placeholder="One route a line, with its trips:\n1 -> 3 -> 4: 1/2", show_line_numbers=True
        )
        self.area.show("")
        self._status = Static()
        # The session's version after the last change made here. The text box may hold newer typing.
        self._taken = -1

    def compose(self) -> ComposeResult:
        yield self.area
        yield self._status

    @property
    def takes_letters(self) -> bool:
        return self.area.has_focus

    def hints(self) -> list[Hint]:
        return [Hint("Stop typing", own_key="Esc")] if self.takes_letters else []

    def sync(self) -> None:
        draft = self.session.draft
        if self.area.text != printable_lines(draft.routes) and self._taken != self.session.version:
            self.area.show(draft.routes)
        if faults := draft.legs.faults:
            status = Content.styled(printable(f"Not counted: {faults[0]}"), "bold ansi_red")
        else:
            ends = "".join(
                f" {word} {name}" for word, name in (("from", draft.entry), ("to", draft.exit)) if name
            )
            routes = counted(len(draft.legs.walks), "route") + (f", each{ends}" if ends else "")
            status = Content(printable(f"{routes}. Their legs add to the flows, in colour in Flow."))
        self._status.update(status)

    def on_text_area_changed(self) -> None:
        text = self.area.text
        if text != printable_lines(self.session.draft.routes):
            self.attempt(
                lambda: self.session.edit("edit routes", lambda old: replace(old, routes=text), merge=True)
            )
            self._taken = self.session.version

    def on_key(self, event: events.Key) -> None:
        was_ours = self._key_while_typing(event) if self.area.has_focus else self._key_while_looking(event)
        if was_ours:
            event.stop()
            event.prevent_default()

    def _key_while_typing(self, event: events.Key) -> bool:
        if event.key == "escape":
            self.screen.set_focus(self)
        # Tab is swallowed: if it moved to another pane, the rest of the typed line would run as commands.
        return event.key in ("escape", "tab", "shift+tab")

    def _key_while_looking(self, event: events.Key) -> bool:
        if event.key in _LINE_KEYS:
            self.area.scroll_relative(y=_LINE_KEYS[event.key], animate=False)
        elif event.key in _PAGE_KEYS:
            self.area.scroll_relative(y=_PAGE_KEYS[event.key] * self.area.size.height, animate=False)
        elif event.key in ("enter", "f2"):
            self._start_typing("")
        elif event.character and event.character.isdigit():
            self._start_typing(event.character)
        else:
            return False
        return True

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        self._start_typing(event.text)

    def _start_typing(self, text: str) -> None:
        self.screen.set_focus(self.area)
        self.area.move_cursor(self.area.document.end)
        if text:
            _, column = self.area.cursor_location
            self.area.insert(f"\n{text}" if column else text)

    def on_descendant_focus(self) -> None:
        self.post_message(Changed())
