"""Questions and pages that lie over the main screen."""

from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar

from rich.console import RenderableType
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Button, Input, OptionList, Static

from roomswap import InputError
from roomswap.names import key, printable


def plain(text: str, style: str = "") -> Content:
    """Text that is never read as markup."""
    return Content.styled(printable(text), style)


class Dialog(ModalScreen[None]):
    DEFAULT_CSS = """
    Dialog { align: center middle; background: transparent; }
    Dialog .box {
        width: 72; max-width: 100%; height: auto; max-height: 100%; padding: 0 1; background: ansi_default;
        border: round ansi_cyan; border-title-style: bold; border-subtitle-color: ansi_default;
        scrollbar-size: 1 1;
    }
    Dialog.large .box { width: 100; height: 100%; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close")]

    def framed(self, box: Vertical | VerticalScroll, title: str, keys: str) -> Vertical | VerticalScroll:
        box.border_title, box.border_subtitle = plain(title), plain(keys)
        return box.add_class("box")

    def action_close(self) -> None:
        if self.is_active:
            self.app.pop_screen()


# A value and a note on it.
Choice = tuple[str, str]


def matching(choices: Sequence[Choice]) -> Callable[[str], list[Choice]]:
    """Choices that hold every typed word, the closest first."""

    def found(text: str) -> list[Choice]:
        wanted = key(text)
        hits = [choice for choice in choices if all(word in key(choice[0]) for word in wanted.split())]
        return sorted(hits, key=lambda hit: (key(hit[0]) != wanted, not key(hit[0]).startswith(wanted)))

    return found


class Ask(Dialog):
    """A line of text, with suggestions. If `accept` raises InputError, the question comes back with it."""

    DEFAULT_CSS = """
    Ask Input, Ask Input:focus { border: none; height: 1; padding: 0; margin: 1 0; text-style: bold; }
    Ask OptionList { border: none; padding: 0; height: 11; max-height: 50vh; scrollbar-size: 1 1; }
    Ask OptionList { text-wrap: nowrap; text-overflow: ellipsis; }
    Ask OptionList > .option-list--option-highlighted {
        color: ansi_black; background: ansi_cyan; text-style: underline;
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "highlight(1)"),
        Binding("up", "highlight(-1)"),
        Binding("tab", "complete"),
    ]

    def __init__(
        self,
        title: str,
        accept: Callable[[str], object],
        *,
        text: str = "",
        about: str = "",
        choices: Callable[[str], list[Choice]] | None = None,
        must_choose: bool = False,
        error: str = "",
    ) -> None:
        super().__init__()
        self._title, self._accept, self._about, self._error = title, accept, about, error
        self._choices, self._must_choose = choices, must_choose
        self._found: list[Choice] = []
        self._input = Input(printable(text), placeholder="Type here", select_on_focus=not text.endswith("/"))
        self._input.cursor_blink = False
        self._list = OptionList()
        self._list.can_focus, self._list.display = False, choices is not None

    def compose(self) -> ComposeResult:
        keys = "↑↓ choose · Enter accept · Esc cancel" if self._choices else "Enter accept · Esc cancel"
        with self.framed(Vertical(), self._title, keys):
            if self._about or self._error:
                yield Static(plain(self._error, "bold ansi_red") if self._error else plain(self._about))
            yield self._input
            yield self._list

    def on_mount(self) -> None:
        self.on_input_changed()

    def on_input_changed(self) -> None:
        self._found = self._choices(self._input.value)[:200] if self._choices else []
        self._list.set_options(plain(f"{value:<46} ") + plain(note, "dim") for value, note in self._found)
        self._list.highlighted = 0 if self._must_choose and self._found else None

    def action_highlight(self, step: int) -> None:
        (self._list.action_cursor_down if step > 0 else self._list.action_cursor_up)()

    def action_complete(self) -> None:
        if self._found:
            self._input.value = printable(self._found[self._list.highlighted or 0][0])
            self._input.action_end()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._answer(self._found[event.option_index][0])

    def on_input_submitted(self) -> None:
        chosen = self._list.highlighted
        self._answer(self._input.value.strip() if chosen is None else self._found[chosen][0])

    def _answer(self, text: str) -> None:
        app = self.app
        self.action_close()
        try:
            self._accept(text)
        except InputError as error:
            choices, must = self._choices, self._must_choose
            app.push_screen(
                Ask(self._title, self._accept, text=text, choices=choices, must_choose=must, error=str(error))
            )


class Confirm(Dialog):
    """A question whose answers are buttons. Each also answers to its first letter."""

    DEFAULT_CSS = """
    Confirm Static { margin: 1 0; }
    Confirm Horizontal { height: 2; }
    Confirm Button { margin-right: 2; min-width: 8; color: ansi_default; background: ansi_default; }
    Confirm Button:focus { color: ansi_cyan; text-style: bold reverse; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "app.focus_previous"),
        Binding("right", "app.focus_next"),
    ]

    def __init__(self, title: str, question: str, answers: Mapping[str, Callable[[], object] | None]) -> None:
        super().__init__()
        self._title, self._question, self._answers = title, question, answers

    def compose(self) -> ComposeResult:
        with self.framed(Vertical(), self._title, "Esc cancel"):
            yield Static(plain(self._question))
            with Horizontal():
                for answer in self._answers:
                    yield Button(plain(f"[{answer[0]}]{answer[1:]}"), name=answer, compact=True)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self._answer(event.button.name or "")

    def on_key(self, event: events.Key) -> None:
        for answer in self._answers:
            if event.key.lower() == answer[0].lower():
                event.stop()
                self._answer(answer)

    def _answer(self, answer: str) -> None:
        self.action_close()
        if action := self._answers[answer]:
            action()


class Page(Dialog):
    """Something to read."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("q,question_mark,enter", "close")]

    def __init__(self, title: str, body: RenderableType | Content) -> None:
        super().__init__(classes="large")
        self._title, self._body = title, body

    def compose(self) -> ComposeResult:
        with self.framed(VerticalScroll(), self._title, "↑↓ scroll · Esc close"):
            yield Static(self._body)
