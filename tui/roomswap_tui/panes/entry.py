"""The text being typed into a cell."""

from dataclasses import dataclass

from rich.cells import cell_len
from rich.style import Style

from roomswap_tui import look
from roomswap_tui.look import Line


@dataclass
class Entry:
    """`amending` is set when the old text is being changed: left and right then move the caret."""

    before: str
    amending: bool
    after: str = ""

    @property
    def text(self) -> str:
        return self.before + self.after

    def press(self, key: str, character: str | None) -> bool:
        text, caret = self.text, len(self.before)
        carets = {"left": max(0, caret - 1), "right": caret + 1, "home": 0, "end": len(text)}
        if character:
            self.before += character
        elif key in ("backspace", "ctrl+h"):
            self.before = self.before[:-1]
        elif key == "delete":
            self.after = self.after[1:]
        elif key == "ctrl+u":
            self.before = ""
        elif key == "f2":
            self.amending = not self.amending
        elif key in carets and self.amending:
            self.before, self.after = text[: carets[key]], text[carets[key] :]
        else:
            return False
        return True

    def shown(self, width: int, style: Style) -> Line:
        """The part around the caret, in `width` cells."""
        under, before = self.after[:1] or " ", self.before
        if cell_len(before + under) > width:
            before = before[-width:]
            while before and cell_len("…" + before + under) > width:
                before = before[1:]
            before = "…" + before
        rest = look.fit(self.after[1:], max(0, width - cell_len(before + under)))
        return look.line((before, style), (under, look.BUTTON), (rest, style))
