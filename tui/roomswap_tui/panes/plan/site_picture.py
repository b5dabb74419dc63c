"""A site's rectangles, to scale."""

import math
from collections.abc import Callable, Sequence

from rich.cells import cell_len
from rich.style import Style
from textual.geometry import Region, Size

from roomswap import Problem, Site
from roomswap.basics.arrays import Array
from roomswap.basics.names import printable
from roomswap.sites.site import site_model
from roomswap.views import colours, rectangles
from roomswap.views.scene import Link
from roomswap_tui.panes.plan import captions, flow_lines, outlines
from roomswap_tui.panes.plan.box_picture import in_lines
from roomswap_tui.panes.plan.flow_lines import FlowLine
from roomswap_tui.panes.plan.picture import Content
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.dots import Dots
from roomswap_tui.widgets.lines import Line

# A cell is about twice as tall as wide.
_TALL = 2
# The picture scrolls, sooner than give the average rectangle fewer cells, or in a row fewer columns.
_FEWEST_CELLS, _FEWEST_COLUMNS = 12, 5
_DEEPEST_ROW, _SHORTEST_NAME = 6, 4


def _extent(site: Site, space: Size) -> tuple[float, float]:
    """The columns and the lines that the whole floor takes. A row's depth is not to scale."""
    floor = site_model(site).floor
    count, columns, lines = len(floor.placed), space.width - 1, space.height - 1
    if floor.is_row:
        return max(columns, _FEWEST_COLUMNS * count), max(1, min(lines, _DEEPEST_ROW))
    scale = max(
        min(columns / _TALL / floor.width, lines / floor.depth),
        math.sqrt(_FEWEST_CELLS * count / _TALL / floor.width / floor.depth),
    )
    return max(1, _TALL * scale * floor.width), max(1, scale * floor.depth)


def comfortable_width(site: Site, height: int) -> int:
    floor = site_model(site).floor
    wanted = 3 * _FEWEST_COLUMNS * len(floor.placed)
    return wanted if floor.is_row else round(_TALL * height * floor.width / floor.depth)


class SitePicture:
    """Its regions change with the layout."""

    gain_width = 7
    tops: Sequence[int] = ()

    def __init__(self, site: Site, space: Size) -> None:
        self._site, self._floor = site, site_model(site).floor
        self._columns, self._lines = _extent(site, space)
        self.size = Size(round(self._columns) + 1, round(self._lines) + 1)
        self.regions: list[Region] = []

    def _point(self, x: float, y: float) -> outlines.Point:
        """A door may stand beyond the end of a row."""
        across, down = (min(max(share, 0), 1) for share in (x / self._floor.width, y / self._floor.depth))
        # The small part keeps an edge that two rectangles share from rounding both ways.
        return round(across * self._columns + 1e-6), round(down * self._lines + 1e-6)

    def show(self, problem: Problem, places: Array, links: Sequence[Link]) -> None:
        self._blocks = list(self._site.blocks_of(places).values())
        boxes = [
            Region.from_corners(*self._point(x, y), *self._point(x + width, y + depth)).grow((0, 1, 1, 0))
            for x, y, width, depth in self._blocks
        ]
        self._holders = sorted(range(len(boxes)), key=places.__getitem__)
        self.regions = [boxes[k] for k in self._holders]
        middles = [(box.x + (box.width - 1) / 2, box.y + (box.height - 1) / 2) for box in boxes]
        self._flows = [FlowLine(middles[first], middles[second], share) for first, second, share in links]
        self._background_for: Region | None = None

    def _is_door(self, room: int) -> bool:
        return not self._blocks[self._holders[room]].width

    def room_at(self, x: int, y: int) -> int | None:
        """A rectangle's top and left sides count as its own, and doors lie on top."""
        found = [
            room
            for room, (left, top, width, height) in enumerate(self.regions)
            if left <= x < left + max(1, width - 1) and top <= y < top + max(1, height - 1)
        ]
        return max(found, key=self._is_door, default=None)

    def _colour(self, room: int) -> Style:
        """Lines of flow could not be seen on every colour."""
        return styles.PLAIN if self._flows else styles.of_colour(colours.of_department(self._holders[room]))

    def _background(self, view: Region) -> Dots:
        if self._background_for != view:
            dots = Dots(*view.size)
            boxes = {
                room: box.translate(-view.offset)
                for room, box in enumerate(self.regions)
                if not self._is_door(room)
            }
            for line in self._flows:
                flow_lines.add(dots, line, view.offset, self.size)
            edge = [] if self._floor.is_row else [self.size.region.translate(-view.offset)]
            sides = [side for box in (*edge, *boxes.values()) for side in outlines.sides_of(box)]
            for (x, y), sign in outlines.joined(sides).items():
                dots.put(x, y, sign, styles.FAINT)
            for inset in () if self._flows else (0, 1):
                for room, (x, y, width, height) in boxes.items():
                    dots.paint(range(x, x + width - inset), range(y, y + height - inset), self._colour(room))
            self._background_for, self._drawn_background = view, dots
        return self._drawn_background.copy()

    def _texts(
        self, room: int, box: Region, labels: Sequence[str], content: Content
    ) -> list[tuple[str, Style]]:
        """The name, and as much more as fits. A rectangle too small for its name has its number."""
        width, height, k = max(1, box.width - 2), max(1, box.height - 2), content.row
        short = headings.cut(labels, k, width) if width >= _SHORTEST_NAME else str(k + 1)
        name = in_lines(labels[k], width, max(1, height - 1)) or in_lines(labels[k], width, height) or [short]
        texts = [(line, content.name_style) for line in name]
        gain = content.gain if len(content.gain) <= width else content.gain[:1]
        more = [(gain, content.gain_style), (rectangles.size_of(self._site, self._blocks[k]), styles.PLAIN)]
        fitting = [each for each in more if 0 < len(each[0]) <= width][: height - len(texts)]
        # Green or red text could not be read on every colour. Reversed text has a background of its own.
        return [
            (printable(text), style if style.reverse else style + self._colour(room))
            for text, style in texts + fitting[::-1]
        ]

    def _add_door(self, dots: Dots, box: Region, name: str, content: Content) -> None:
        """Its name stands on the side that has more room."""
        style = styles.CURSOR if content.has_cursor else styles.LEVEL + styles.BOLD
        text = printable(name) if cell_len(name) < dots.width // 4 else str(content.row + 1)
        left = box.x + 1 if box.x + 1 + cell_len(text) <= dots.width else box.x - cell_len(text)
        dots.text(left, box.y, text, content.name_style)
        dots.text(box.x, box.y, captions.PINNED, style)

    def lines(self, view: Region, labels: Sequence[str], content_of: Callable[[int], Content]) -> list[Line]:
        dots = self._background(view)
        shown = [
            (room, box.translate(-view.offset), content_of(room))
            for room, box in enumerate(self.regions)
            if box.overlaps(view)
        ]
        for room, box, content in shown:
            if content.has_cursor and not self._is_door(room):
                outlines.add_cursor(dots, box)
        for room, box, content in sorted(shown, key=lambda each: self._is_door(each[0])):
            if not self._is_door(room):
                seen = box.intersection(view.reset_offset)
                texts = self._texts(room, seen, labels, content)
                for y, (text, style) in enumerate(texts, seen.y + (seen.height - len(texts)) // 2):
                    dots.text(seen.x + (seen.width - cell_len(text)) // 2, y, text, style)
            elif content.row in self._floor.doors:
                self._add_door(dots, box, labels[content.row], content)
        return dots.lines()
