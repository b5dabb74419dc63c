"""Fitting names into boxes with no font at hand. Widths err on the wide side, to hold for any sans-serif."""

import unicodedata
from functools import lru_cache
from typing import NamedTuple

LINE_HEIGHT = 1.2
_SMALLEST = 7


@lru_cache(maxsize=4096)
def _letter_width(letter: str) -> float:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.category(letter) == "So":
        return 1.3
    if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF" or ord(letter) > 0x52F:
        return 1.02
    if letter in " iIjlft.,:;!'|()[]-r/":
        return 0.42
    wide = 0 if letter.isascii() else 0.12
    return wide + (0.79 if letter.isupper() or letter in "&#+<=>^~" else 0.65)


def width_of(text: str) -> float:
    """The width of a text, in multiples of the font's size."""
    return sum(map(_letter_width, text))


def _pieces(word: str, width: float) -> list[str]:
    pieces = [""]
    for letter in word:
        if pieces[-1] and width_of(pieces[-1] + letter) > width:
            pieces.append("")
        pieces[-1] += letter
    return pieces


def in_lines(text: str, width: float) -> list[str]:
    """Wraps a text at its spaces, and within any word that is wider than a line."""
    lines: list[str] = []
    for word in text.split():
        if lines and width_of(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines += _pieces(word, width)
    return lines


class Lettered(NamedTuple):
    lines: list[str]
    size: int

    @property
    def width(self) -> float:
        return max(map(width_of, self.lines), default=0) * self.size

    @property
    def height(self) -> float:
        return len(self.lines) * LINE_HEIGHT * self.size


def fitted(text: str, width: float, height: float, largest: int) -> Lettered:
    """Wraps a text at the largest font size that fits the box.

    Words stay whole if they can, and the text is cut short only as a last resort.
    """
    tries = [Lettered(in_lines(text, width / size), size) for size in range(largest, _SMALLEST - 1, -1)]
    if fitting := [each for each in tries if each.height <= height]:
        return next((each for each in fitting if " ".join(each.lines).split() == text.split()), fitting[0])
    *lines, last = tries[-1].lines[: max(1, int(height / LINE_HEIGHT / _SMALLEST))]
    return Lettered([*lines, last[:-2] + "…"], _SMALLEST)
