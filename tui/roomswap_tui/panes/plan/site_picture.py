"""A site's rectangles, to scale."""

import math
from collections.abc import Callable, Sequence
from itertools import islice, product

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
from roomswap_tui.widgets.dots import Dots, Text
from roomswap_tui.widgets.lines import Line

# A cell is about twice as tall as wide.
_TALL = 2
# The average rectangle gets at least this many cells or, in a row, columns, even if the picture then scrolls.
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
    """A site drawn to scale. Its regions change with the layout."""

    gain_width = 7
    tops: Sequence[int] = ()

    def __init__(self, site: Site, space: Size) -> None:
        self._site, self._floor = site, site_model(site).floor
        self._columns, self._lines = _extent(site, space)
        self.size = Size(round(self._columns) + 1, round(self._lines) + 1)
        self.regions: list[Region] = []

    def _point(self, x: float, y: float) -> outlines.Point:
        """The cell for a point of the site. It is clamped, since a door may stand beyond the end of a row."""
        across, down = (min(max(share, 0), 1) for share in (x / self._floor.width, y / self._floor.depth))
        # The 1e-6 keeps an edge that two rectangles share from rounding up for one and down for the other.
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
        """The rectangle or door at a point. A rectangle owns its top and left sides, and doors lie on top."""
        found = [
            room
            for room, (left, top, width, height) in enumerate(self.regions)
            if left <= x < left + max(1, width - 1) and top <= y < top + max(1, height - 1)
        ]
        return max(found, key=self._is_door, default=None)

    def _colour(self, room: int) -> Style:
        """A rectangle's colour. It has none while flow lines show, as they cannot be seen on every colour."""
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
            for room, (x, y, width, height) in () if self._flows else boxes.items():
                dots.paint(range(x + 1, x + width - 1), range(y + 1, y + height - 1), self._colour(room))
            self._background_for, self._drawn_background = view, dots
        return self._drawn_background.copy()

    def _texts(
        self, room: int, box: Region, labels: Sequence[str], content: Content
    ) -> list[tuple[str, Style]]:
        """A rectangle's name, or its number if the name has no space, and its size and gain if they fit."""
        width, height, k = max(1, box.width - 2), max(1, box.height - 2), content.row
        name = in_lines(labels[k], width, max(1, height - 1)) or in_lines(labels[k], width, height)
        gain = content.gain if len(content.gain) <= width else content.gain[:1]
        more = [(gain, content.gain_style)]
        if name:
            more.append((rectangles.size_of(self._site, self._blocks[k]), styles.PLAIN))
        elif width >= _SHORTEST_NAME:
            name = [headings.cut(labels, k, width)]
        else:
            name = list(number) if width < len(number := str(k + 1)) <= height else [number]
        texts = [(line, content.name_style) for line in name]
        fitting = [each for each in more if 0 < len(each[0]) <= width][: height - len(texts)]
        # Green or red text could not be read on every colour. Reversed text has a background of its own.
        return [
            (printable(text), style if style.reverse else style + self._colour(room))
            for text, style in texts + fitting[::-1]
        ]

    def _door_name(
        self, door: Region, name: str, content: Content, free: Callable[[Text], bool]
    ) -> list[Text]:
        """A door's name, placed beside it and outside the site if possible. Empty if no place is `free`."""
        right, left = door.x + 1, door.x - cell_len(name)
        is_on_the_left = 2 * self._blocks[content.row].x < self._floor.width
        places = product((0, -1, 1, -2, 2), (left, right) if is_on_the_left else (right, left))
        texts = (Text(x, door.y + down, name, content.name_style) for down, x in places)
        return list(islice(filter(free, texts), 1))

    def lines(self, view: Region, labels: Sequence[str], content_of: Callable[[int], Content]) -> list[Line]:
        dots, texts, doors = self._background(view), list[Text](), list[tuple[Region, Content]]()
        for room, whole in enumerate(self.regions):
            if not whole.overlaps(view):
                continue
            box, content = whole.translate(-view.offset), content_of(room)
            if content.row in self._floor.doors:
                doors.append((box, content))
            elif not self._is_door(room):
                if content.has_cursor:
                    outlines.add_cursor(dots, box)
                x, y, width, height = seen = box.intersection(view.reset_offset)
                words = self._texts(room, seen, labels, content)
                lines = enumerate(words, y + (height - len(words)) // 2)
                texts += [Text.centred(text, x, width, line, style) for line, (text, style) in lines]

        def free(text: Text) -> bool:
            is_in_view = 0 <= text.x <= view.width - cell_len(text.text) and 0 <= text.y < view.height
            return is_in_view and not any(text.cells(margin=1) & other.cells() for other in texts)

        for box, content in doors:
            texts += self._door_name(box, printable(labels[content.row]), content, free)
        for box, content in doors:
            style = styles.CURSOR if content.has_cursor else styles.LEVEL + styles.BOLD
            texts.append(Text(box.x, box.y, captions.PINNED, style))
        for text in texts:
            dots.text(*text)
        return dots.lines()
