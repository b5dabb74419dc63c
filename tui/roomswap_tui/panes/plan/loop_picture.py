"""A tour drawn as a loop through its places."""

from collections.abc import Callable, Sequence

from rich.cells import cell_len
from rich.style import Style
from textual.geometry import Region, Size

from roomswap import Problem
from roomswap.basics.arrays import Array
from roomswap.views.scene import Link, Scene
from roomswap_tui.panes.plan.picture import Content
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.dots import Dots, Point
from roomswap_tui.widgets.lines import Line

# Every place is named only if each has this much space. Else the names would hide the loop.
_CELLS_A_NAME = 30
# Up to this many stops, a label names both the stop and its place. In a longer tour it names only the place.
MOST_NUMBERED_STOPS = 12
_WIDEST_NAME = 14


class LoopPicture:
    """A picture of a tour. It is scaled to its space, and so never scrolls."""

    gain_width = 8
    tops: Sequence[int] = (0,)

    def __init__(self, scene: Scene, rooms: Sequence[str], space: Size) -> None:
        self.size, self._rooms = space, rooms
        self._names_all = len(rooms) * _CELLS_A_NAME <= space.area
        low, (x_span, y_span) = scene.points.min(0), scene.points.max(0) - scene.points.min(0)
        # A name needs space on both sides, and a gain the line below.
        across = max(1, space.width - (_WIDEST_NAME if self._names_all else 2))
        down = max(1, space.height - 2)
        # A cell is twice as tall as wide. A little stretching keeps the shape and fills the pane.
        x_scale, y_scale = across / (x_span or 1e-9), down / (y_span or 1e-9)
        x_scale, y_scale = min(x_scale, 3 * y_scale), min(y_scale, x_scale / 1.7)
        left, top = (space.width - 1 - x_span * x_scale) / 2, (down - y_span * y_scale) / 2
        self._spots: list[Point] = [
            (left + x * x_scale, top + y * y_scale) for x, y in (scene.points - low).tolist()
        ]
        if self._names_all:
            self._spots = [(round(x), round(y)) for x, y in self._spots]
        self.regions = [Region(round(x), round(y), 1, 1) for x, y in self._spots]
        self._taken: set[tuple[int, int]] = set()

    def show(self, problem: Problem, places: Array, links: Sequence[Link]) -> None:
        self._legs = [(self._spots[places[start]], self._spots[places[end]]) for start, end, _ in links]

    def room_at(self, x: int, y: int) -> int | None:
        """The place nearest to a point, or None if none is near."""
        gaps = [abs(spot_x - x) / 2 + abs(spot_y - y) for spot_x, spot_y in self._spots]
        return gaps.index(min(gaps)) if min(gaps) <= _WIDEST_NAME / 4 else None

    def _put(self, dots: Dots, x: int, y: int, text: str, style: Style) -> bool:
        """Write text centred on x. False, with nothing written, if its cells are taken or out of view."""
        width = cell_len(text)
        left = max(0, min(x - width // 2, dots.width - width))
        cells = {(k, y) for k in range(left - 1, left + width)}
        if cells & self._taken or not 0 <= y < dots.height:
            return False
        self._taken |= cells
        dots.text(left, y, text, style)
        return True

    def _add_name(self, dots: Dots, room: int, labels: Sequence[str], content: Content) -> None:
        text, (x, y) = headings.cut(self._rooms, room, _WIDEST_NAME), self.regions[room].offset
        if len(self._rooms) <= MOST_NUMBERED_STOPS:
            text = f"{headings.cut(labels, content.row, _WIDEST_NAME)} in {text}"
        style = content.name_style + styles.CURSOR if content.has_cursor else content.name_style
        if not any(self._put(dots, x, line, text + content.marks, style) for line in (y, y - 1, y + 1)):
            self._put(dots, x, y, "•", style)

    def lines(self, view: Region, labels: Sequence[str], content_of: Callable[[int], Content]) -> list[Line]:
        dots, self._taken = Dots(*view.size), set()
        contents = [content_of(room) for room in range(len(self._rooms))]
        for start, end in self._legs:
            dots.line(start, end, styles.ACCENT)
        # The chosen stop and the cursor come first, so that they get their space.
        named = [room for room, own in enumerate(contents) if own.has_cursor or own.name_style.reverse]
        if self._names_all:
            named += [room for room in range(len(contents)) if room not in named]
        for room in named:
            self._add_name(dots, room, labels, contents[room])
        for room in named:
            x, y = self.regions[room].offset
            self._put(dots, x, y + 1, contents[room].gain, contents[room].gain_style)
        return dots.lines()
