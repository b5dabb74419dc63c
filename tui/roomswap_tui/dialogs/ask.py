"""The dialog for a question that takes a line of text."""

from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Input, OptionList, Static
from textual.widgets.option_list import Option

from roomswap import InputError
from roomswap.basics.names import printable
from roomswap_tui.dialogs.dialog import Dialog, button_row, framed, key_button, plain
from roomswap_tui.dialogs.question import Choice, Question

_MOST_CHOICES = 200


class Ask(Dialog):
    DEFAULT_CSS = """
    Ask Input, Ask Input:focus { border: none; height: 1; padding: 0; margin: 1 0; text-style: bold; }
    Ask OptionList { border: none; padding: 0; height: 11; max-height: 50vh; scrollbar-size: 1 1; }
    Ask OptionList { text-wrap: nowrap; text-overflow: ellipsis; }
    Ask OptionList > .option-list--option-highlighted {
        color: ansi_black; background: ansi_cyan; text-style: underline;
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "next_choice"),
        Binding("up", "previous_choice"),
        Binding("tab", "complete"),
        Binding("alt+delete", "delete_word"),
    ]

    def __init__(self, question: Question, error: str = "") -> None:
        super().__init__()
        self._question, self._error = question, error
        self._found: list[Choice] = []
        # Typing replaces a suggested answer, but adds to a folder or to a refused answer.
        is_suggestion = not error and not question.text.endswith("/")
        self._input = Input(printable(question.text), placeholder="Type here", select_on_focus=is_suggestion)
        self._input.cursor_blink = False
        self._list = OptionList()
        self._list.can_focus, self._list.display = False, question.choices is not None

    def compose(self) -> ComposeResult:
        with framed(self._question.title):
            if self._error:
                yield Static(plain(self._error, "bold ansi_red"))
            elif self._question.about:
                yield Static(plain(self._question.about))
            yield self._input
            yield self._list
            yield button_row(key_button("Enter", "OK", "accept"), key_button("Esc", "Cancel", "close"))

    def on_mount(self) -> None:
        self.on_input_changed()

    def on_input_changed(self) -> None:
        question = self._question
        self._found = question.choices(self._input.value)[:_MOST_CHOICES] if question.choices else []
        shown = [(label or value, note) for value, note, label in self._found]
        width = min(46, 2 + max((len(text) for text, note in shown if note), default=0))
        self._list.set_options(plain(f"{text:<{width}} ") + plain(note, "dim") for text, note in shown)
        is_only_match = question.takes_only_match and len(self._found) == 1
        if question.must_choose:
            takes_first = question.is_enough(self._input.value)
            if self._input.value and not self._found:
                self._list.set_options([Option(plain("Nothing matches.", "dim"), disabled=True)])
        else:
            takes_first = is_only_match or (question.suggests_first and not self._input.value)
        self._list.highlighted = 0 if self._found and takes_first else None

    def action_next_choice(self) -> None:
        self._list.action_cursor_down()

    def action_previous_choice(self) -> None:
        self._list.action_cursor_up()

    def action_complete(self) -> None:
        if self._found:
            self._input.value = printable(self._found[self._list.highlighted or 0].value)
            self._input.action_end()

    def action_delete_word(self) -> None:
        self._input.action_delete_right_word()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._answer(self._found[event.option_index].value)

    def on_input_submitted(self) -> None:
        self.action_accept()

    def action_accept(self) -> None:
        chosen = self._list.highlighted
        self._answer(self._input.value.strip() if chosen is None else self._found[chosen].value)

    def _answer(self, text: str) -> None:
        if not self.is_active:
            return
        # Close this dialog first, since the answer may open another.
        app = self.app
        self.action_close()
        try:
            self._question.accept(text)
        except InputError as error:
            app.push_screen(Ask(replace(self._question, text=text), str(error)))
