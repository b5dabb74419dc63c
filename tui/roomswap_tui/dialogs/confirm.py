"""The dialog for a question whose answers are buttons."""

from collections.abc import Callable, Mapping
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Button, Static

from roomswap_tui.dialogs.dialog import Dialog, button_row, framed, key_button, plain
from roomswap_tui.terminal.stray_typing import StrayKey


class Confirm(Dialog):
    """A question with buttons.

    An answer's first letter chooses it, and Enter chooses the first. An answer's action may be None.
    """

    DEFAULT_CSS = "Confirm Static { margin: 1 0; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "app.focus_previous"),
        Binding("right", "app.focus_next"),
    ]

    def __init__(
        self,
        title: str,
        question: str,
        answers: Mapping[str, Callable[[], object] | None],
        cancel: Callable[[], object] | None = None,
    ) -> None:
        super().__init__()
        self._title, self._question, self._answers, self._cancel = title, question, answers, cancel

    def compose(self) -> ComposeResult:
        buttons = [Button(plain(f"[{text[0]}]{text[1:]}"), name=text, compact=True) for text in self._answers]
        if None not in self._answers.values():
            buttons.append(key_button("Esc", "Cancel", "close"))
        with framed(self._title):
            yield Static(plain(self._question))
            yield button_row(*buttons)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self._answer(event.button.name or "")

    def on_key(self, event: events.Key) -> None:
        for answer in self._answers:
            if event.key.lower() == answer[0].lower():
                event.stop()
                self._answer(answer)
                return
        if event.is_printable:
            self.app.post_message(StrayKey(event))

    def _answer(self, answer: str) -> None:
        if not self.is_active:
            return
        super().action_close()
        if action := self._answers[answer]:
            action()

    def action_close(self) -> None:
        """Close with no answer."""
        if self.is_active and self._cancel:
            self._cancel()
        super().action_close()
