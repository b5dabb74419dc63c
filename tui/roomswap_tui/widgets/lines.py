"""Styled lines, and text cut to fit. All text is made printable on its way in."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import zip_longest
from typing import Literal

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style

from roomswap.basics.names import printable
from roomswap_tui.widgets.styles import PLAIN

Line = list[Segment]
Align = Literal["<", ">", "^"]


def styled(*parts: str | tuple[str, Style]) -> Line:
    pairs = ((part, PLAIN) if isinstance(part, str) else part for part in parts)
    return [Segment(printable(text), style) for text, style in pairs]


def width_of(line: Line) -> int:
    return Segment.get_line_length(line)


def longest(texts: Iterable[str]) -> int:
    return max(map(cell_len, texts), default=1)


@lru_cache(maxsize=4096)
def fit(text: str, width: int, align: Align = "<") -> str:
    """Text in exactly `width` cells. An ellipsis marks a cut."""
    text = printable(text)
    spare = width - cell_len(text)
    if spare < 0:
        return set_cell_size(text, width - 1) + "…" if width > 0 else ""
    before = {"<": 0, ">": spare, "^": spare // 2}[align]
    return " " * before + text + " " * (spare - before)


def wrapped(text: str, width: int, most: int, style: Style = PLAIN) -> list[Line]:
    """Text broken at spaces into at most `most` lines."""
    rest = printable(text)
    texts: list[str] = []
    while len(texts) < most - 1 and cell_len(rest) > width > 0:
        head = set_cell_size(rest, width + 1)
        cut = head.rfind(" ") if " " in head[1:] else max(1, len(head) - 1)
        texts.append(rest[:cut])
        rest = rest[cut:].lstrip()
    return [styled((fit(text, width), style)) for text in [*texts, rest]]


def indented(lines: Iterable[Line]) -> list[Line]:
    return [styled(" ") + line for line in lines]


def flowed(items: Iterable[Line], width: int, gap: str = "  ") -> list[Line]:
    """Items one after another, on as many lines as they take."""
    lines: list[Line] = []
    for item in items:
        if lines and width_of(lines[-1]) + cell_len(gap) + width_of(item) <= width:
            lines[-1] = lines[-1] + styled(gap) + item
        else:
            lines.append(item)
    return lines


def exactly(count: int, lines: list[Line]) -> list[Line]:
    """The lines, cut or padded with empty ones to exactly `count`."""
    return lines[:count] + [[] for _ in range(count - len(lines))]


def beside(left: list[Line], width: int, right: list[Line]) -> list[Line]:
    """Two blocks of lines side by side, with the left one cut or padded to `width`."""
    return [
        Segment.adjust_line_length(one, width, PLAIN) + other
        for one, other in zip_longest(left, right, fillvalue=Line())
    ]
