"""Line drawing in Braille dots, two across and four down to a cell, with text on top."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from rich.cells import cell_len, split_graphemes
from rich.segment import Segment
from rich.style import Style

from roomswap_tui.widgets import styles
from roomswap_tui.widgets.lines import Line

Point = tuple[float, float]
_BLANK_BRAILLE = 0x2800
# The bit of each dot, by its column and its row in the cell.
_BITS = ((1, 2, 4, 64), (8, 16, 32, 128))


class Text(NamedTuple):
    """A piece of styled text, and the cell at which it begins."""

    x: int
    y: int
    text: str
    style: Style

    @classmethod
    def centred(cls, text: str, left: int, width: int, y: int, style: Style) -> "Text":
        return cls(left + (width - cell_len(text)) // 2, y, text, style)

    def cells(self, margin: int = 0) -> set[tuple[int, int]]:
        return {(x, self.y) for x in range(self.x - margin, self.x + cell_len(self.text) + margin)}


class Dots:
    """A surface for lines, signs and text. Positions are in cells, and what is drawn later lies on top."""

    def __init__(self, width: int, height: int, cells: Sequence[Line] = ()) -> None:
        self.width, self.height = width, height
        self._dots: dict[tuple[int, int], int] = defaultdict(int)
        self._cells = [list(row) for row in cells or [[Segment(" ", styles.PLAIN)] * width] * height]

    def copy(self) -> "Dots":
        """A copy to which text and signs can be added."""
        return Dots(self.width, self.height, self._cells)

    def line(self, start: Point, end: Point, style: Style, thickness: int = 1) -> None:
        """Draw a straight line, `thickness` dots wide."""
        x, y = start
        across, down = end[0] - x, end[1] - y
        steps = max(1, round(max(2 * abs(across), 4 * abs(down))))
        is_flat = 2 * abs(across) >= 4 * abs(down)
        for k, aside in product(range(steps + 1), range(-(thickness // 2), (thickness + 1) // 2)):
            column, dx = divmod(int(2 * (x + 0.5 + across * k / steps)) + (0 if is_flat else aside), 2)
            row, dy = divmod(int(4 * (y + 0.5 + down * k / steps)) + (aside if is_flat else 0), 4)
            if 0 <= column < self.width and 0 <= row < self.height:
                self._dots[column, row] |= _BITS[dx][dy]
                self._cells[row][column] = Segment(chr(_BLANK_BRAILLE + self._dots[column, row]), style)

    def put(self, x: int, y: int, sign: str, style: Style) -> None:
        """Set one cell to a sign. Call this before text(), since it does not mend double-width letters."""
        if 0 <= y < self.height and 0 <= x < self.width:
            self._cells[y][x] = Segment(sign, style)

    def paint(self, columns: range, rows: range, style: Style) -> None:
        """Change the style of these cells, and keep their signs."""
        for x, y in product(columns, rows):
            if 0 <= y < self.height and 0 <= x < self.width:
                self._cells[y][x] = Segment(self._cells[y][x].text, style)

    def text(self, x: int, y: int, text: str, style: Style) -> None:
        if not (0 <= y < self.height and 0 <= x <= self.width - cell_len(text)):
            return
        row = self._cells[y]
        spans, _ = split_graphemes(text)
        for start, end, size in spans:
            if not size:
                continue
            # The second cell of a double-width letter has no text. Overwriting one half blanks the other.
            if not row[x].text:
                row[x - 1] = Segment(" ", style)
            if x + size < self.width and not row[x + size].text:
                row[x + size] = Segment(" ", style)
            row[x] = Segment(text[start:end], style)
            if size == 2:
                row[x + 1] = Segment("", style)
            x += size

    def lines(self) -> list[Line]:
        return [list(Segment.simplify(row)) for row in self._cells]
