"""A box for typing many lines."""

from textual import events
from textual.widgets import TextArea

from roomswap.basics.names import printable_lines


class TextBox(TextArea):
    """A text area that sends the terminal nothing while idle, and replaces control codes in text it loads."""

    def show(self, text: str) -> None:
        self.cursor_blink = self.highlight_cursor_line = False
        with self.prevent(TextArea.Changed):
            self.load_text(printable_lines(text))

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
