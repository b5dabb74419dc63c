"""The text being typed into a cell."""

import re
from dataclasses import dataclass

from rich.cells import cell_len
from rich.style import Style

from roomswap_tui.widgets import styles
from roomswap_tui.widgets.lines import Line, fit, styled

# As in a shell, the keys that move or delete by word skip symbols. A number such as 1,200.5 is one word.
_WORD, _GAP = r"[\w.,]+", r"[^\w.,]*"
_MOVES = {
    "left": "character before",
    "right": "character after",
    "ctrl+left": "word before",
    "ctrl+right": "word after",
    "home": "start",
    "end": "end",
    "ctrl+a": "start",
    "ctrl+e": "end",
}
_DELETIONS = {
    "backspace": "character before",
    "delete": "character after",
    "ctrl+d": "character after",
    "ctrl+w": "word before",
    "alt+delete": "word after",
    "ctrl+u": "start",
    "ctrl+k": "end",
}


@dataclass
class Entry:
    """The text `before` and `after` the caret.

    If `amending`, the text is being corrected: left and right move the caret instead of leaving the cell.
    """

    before: str
    amending: bool
    after: str = ""
    was_refused: bool = False

    @property
    def text(self) -> str:
        return self.before + self.after

    def _position(self, of: str) -> int:
        caret = len(self.before)
        word_before = re.search(rf"{_WORD}{_GAP}$", self.before)
        word_after = re.match(rf"{_GAP}{_WORD}", self.after)
        positions = {
            "character before": max(0, caret - 1),
            "character after": caret + 1,
            "word before": word_before.start() if word_before else 0,
            "word after": caret + word_after.end() if word_after else len(self.text),
            "start": 0,
            "end": len(self.text),
        }
        return positions[of]

    def press(self, key: str, character: str | None) -> bool:
        """Act on a key, and say whether it was one for editing text."""
        text = self.text
        if self.amending:
            # There is no selecting inside a cell, and Shift must not turn a correction into a range.
            key = key.removeprefix("shift+")
        if character:
            self.before += character
        elif key in _DELETIONS:
            start, end = sorted((len(self.before), self._position(_DELETIONS[key])))
            self.before, self.after = text[:start], text[end:]
        elif key in _MOVES and (self.amending or key not in ("left", "right")):
            caret = self._position(_MOVES[key])
            self.before, self.after, self.amending = text[:caret], text[caret:], True
        elif key == "f2":
            self.amending = not self.amending
        else:
            return False
        return True

    def shown(self, width: int, style: Style) -> Line:
        """The text around the caret, cut or padded to `width` cells."""
        under, before = self.after[:1] or " ", self.before
        if cell_len(before + under) > width:
            before = before[-width:]
            while before and cell_len("…" + before + under) > width:
                before = before[1:]
            before = "…" + before
        rest = fit(self.after[1:], max(0, width - cell_len(before + under)))
        return styled((before, style), (under, styles.BUTTON), (rest, style))
