"""The screen in ASCII. Each sign is replaced by one as wide, so nothing shifts."""

import unicodedata
from functools import lru_cache

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_SIGNS = {
    **dict.fromkeys("╭╮╰╯┌┐└┘├┤┬┴┼┏┓┗┛▪", "+"),
    **dict.fromkeys("─–—−", "-"),
    **dict.fromkeys("▶▸›→", ">"),
    **dict.fromkeys("▲▴↑", "^"),
    **dict.fromkeys("▼▾↓", "v"),
    **dict.fromkeys("▁▂▃▄▅▆▇█┃■", "#"),
    **dict.fromkeys("‹←", "<"),
    **dict.fromkeys("•∘", "o"),
    **dict.fromkeys("ᵀ’", "'"),
    "│": "|",
    "━": "=",
    "▷": ")",
    "⇄": "/",
    "↕": "I",
    "·": ".",
    "…": "~",
    "×": "x",
    "β": "B",
    "◆": "@",
    "░": ":",
    "▒": "+",
    "▓": "%",
}


@lru_cache(maxsize=4096)
def _plain(letter: str) -> str:
    if "\u2800" <= letter <= "\u28ff":
        # The more dots, the heavier the sign.
        return "...:*####"[(ord(letter) - 0x2800).bit_count()]
    base = _SIGNS.get(letter) or unicodedata.normalize("NFKD", letter)[0]
    return (base if base.isascii() else "?") * cell_len(letter)


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            part if part.text.isascii() else Segment("".join(map(_plain, part.text)), part.style)
            for part in segments
        ]
