"""What all dialogs share, and the simplest of them: a page to read."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Button, Static

from roomswap.basics.names import printable
from roomswap_tui.widgets.faults import Resilient


def plain(text: str, style: str = "") -> Content:
    """Text that is never read as markup."""
    return Content.styled(printable(text), style)


def framed(title: str) -> Vertical:
    box = Vertical(classes="box")
    box.border_title = plain(title)
    return box


def button_row(*buttons: Button) -> Horizontal:
    return Horizontal(*buttons, classes="buttons")


def key_button(key: str, label: str, action: str) -> Button:
    """A button that does what a key does. It leaves the focus where it is."""
    text = plain(f"[{key}]", "bold ansi_cyan") + plain(f" {label}")
    button = Button(text, action=f"screen.{action}", compact=True)
    button.can_focus = False
    return button


class Dialog(Resilient, ModalScreen[None]):
    DEFAULT_CSS = """
    Dialog { align: center middle; background: transparent; }
    Dialog .box {
        width: 72; max-width: 100%; height: auto; max-height: 100%; padding: 0 1; background: ansi_default;
        border: round ansi_cyan; border-title-style: bold;
    }
    Dialog .buttons { height: 1; }
    Dialog Button { margin-right: 2; min-width: 8; color: ansi_default; background: ansi_default; }
    Dialog Button:focus { color: ansi_cyan; text-style: bold reverse; }
    Dialog.opaque { background: ansi_default; }
    Dialog.large .box { width: 100; height: 100%; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape,ctrl+c", "close")]

    def action_close(self) -> None:
        if self.is_active:
            self.app.pop_screen()


class Page(Dialog):
    """A page to read. Tab switches to the `long` text, if any, which in the help lists every key."""

    DEFAULT_CSS = """
    Page .box { width: 80; }
    Page VerticalScroll { height: auto; scrollbar-size: 1 1; }
    /* Any narrower, the scrollbar would come and go for ever. */
    Page VerticalScroll Static { min-width: 10; }
    Page .buttons { margin-top: 1; }
    Page.large VerticalScroll { height: 1fr; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q,question_mark,enter", "close"),
        Binding("tab,space", "turn"),
    ]

    def __init__(self, title: str, short: Content, long: Content | None = None) -> None:
        super().__init__()
        self._title, self._short, self._long, self._body = title, short, long, Static(short)

    def compose(self) -> ComposeResult:
        with framed(self._title):
            yield VerticalScroll(self._body)
            turn = [key_button("Tab", "Every key", "turn")] if self._long else []
            yield button_row(key_button("Esc", "Close", "close"), *turn)

    def on_resize(self) -> None:
        # The frame and the buttons take the rest.
        self.query_one(VerticalScroll).styles.max_height = max(1, self.size.height - 4)

    def action_turn(self) -> None:
        if self._long:
            self.toggle_class("large")
            self._body.update(self._long if self.has_class("large") else self._short)
