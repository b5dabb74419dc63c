"""Rooms drawn as boxes, with a floor plan's walls, doors and lifts."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence

from rich.cells import cell_len
from textual.geometry import Region, Size

from roomswap import Problem
from roomswap.basics.arrays import Array
from roomswap.basics.names import printable
from roomswap.draft.floor_plans import Spot
from roomswap.views import sentences
from roomswap.views.boxes import Boxes
from roomswap.views.scene import Link, Scene
from roomswap_tui.panes.plan import flow_lines, outlines
from roomswap_tui.panes.plan.flow_lines import FlowLine
from roomswap_tui.panes.plan.outlines import Point, Side
from roomswap_tui.panes.plan.picture import Content
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.dots import Dots
from roomswap_tui.widgets.lines import Line, fit

# Box widths, from one box's left side to the next. NARROWEST holds a gain. COMFORTABLE holds a short name,
# and is used when the picture must scroll.
NARROWEST, COMFORTABLE, _WIDEST = 7, 10, 36
_LOWEST, _LOW, _HIGHEST = 3, 4, 12
_MOST_LINES_IF_LOW = 7


def in_lines(name: str, width: int, most: int) -> list[str] | None:
    """A name broken at its spaces into at most `most` lines, or None if it does not fit whole."""
    lines: list[str] = []
    for word in name.split(" "):
        if lines and cell_len(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines if len(lines) <= most and all(cell_len(line) <= width for line in lines) else None


class BoxPicture:
    """The floors stand one under another, in boxes as large as `space` allows."""

    smallest = Size(NARROWEST, _LOWEST)
    scrolling_width = COMFORTABLE

    def __init__(
        self, scene: Scene, boxes: Boxes, rooms: Sequence[str], name_width: int, space: Size
    ) -> None:
        self._scene, self._boxes, self._rooms = scene, boxes, rooms
        floors, self._title_lines = len(scene.floors), 1 if any(scene.floors) else 0
        down = int((space.height // floors - self._title_lines - 1) / boxes.height)
        self._down = max(self.smallest.height, min(down, _HIGHEST))
        across = int((space.width - 3) / boxes.width)
        widest = min(max(name_width + 3, 4 * self._down), _WIDEST)
        self._across = min(across, widest) if across >= self.smallest.width else self.scrolling_width
        self.box = Size(self._across, self._down)
        self.gain_width = self._across - 1
        self._floor_height = int(boxes.height * self._down) + 1 + self._title_lines
        self.size = Size(int(boxes.width * self._across) + 1, floors * self._floor_height)
        self.regions = [
            Region(*self._point(x, y, level), self._across + 1, self._down + 1)
            for (x, y), level in zip(boxes.corners, scene.levels.tolist(), strict=True)
        ]
        # A view that begins with a floor's first rooms also shows its name.
        starts = [
            box.y - self._title_lines if box.y % self._floor_height == self._title_lines else box.y
            for box in self.regions
        ]
        self.tops: Sequence[int] = sorted({0, *starts})
        self._flows: list[FlowLine] = []
        self._background_for: Region | None = None

    def show(self, problem: Problem, places: Array, links: Sequence[Link]) -> None:
        """Set the flow lines from `links`, which come lightest first.

        Low boxes get only the few heaviest, since more would be a tangle.
        """
        most = _MOST_LINES_IF_LOW if self._down <= _LOW else len(links)
        self._background_for = None
        self._flows = [
            FlowLine(self.name_spot(places[first]), self.name_spot(places[second]), share)
            for first, second, share in links[-most:]
        ]

    def name_spot(self, room: int) -> tuple[float, float]:
        """The centre of the department's name in this room, where its flow lines end."""
        box = self.regions[room]
        return box.x + (box.width - 1) / 2, box.y + 1 + (box.height - 4) // 2

    def _point(self, x: float, y: float, level: int) -> Point:
        return int(x * self._across), level * self._floor_height + self._title_lines + int(y * self._down)

    def room_at(self, x: int, y: int) -> int | None:
        """The room at a point, if any. A box's top and left sides count as its own."""
        for room, (left, top, width, height) in enumerate(self.regions):
            if left <= x < left + width - 1 and top <= y < top + height - 1:
                return room
        return None

    # Lines

    def _wall_cells(self, view: Region) -> set[Spot]:
        """The floor plan's wall cells that are in view, and a few around them."""
        if (walls := self._scene.walls) is None:
            return set()

        def cells(edges: Sequence[float], start: float, stop: float) -> slice:
            return slice(max(0, bisect_left(edges, start - 1) - 1), bisect_right(edges, stop + 1))

        columns, found = cells(self._boxes.columns, view.x / self._across, view.right / self._across), set()
        for level, floor in enumerate(walls):
            top = level * self._floor_height
            rows = cells(self._boxes.rows, (view.y - top) / self._down, (view.bottom - top) / self._down)
            ys, xs = floor[rows, columns].nonzero()
            places = zip((ys + rows.start).tolist(), (xs + columns.start).tolist(), strict=True)
            found |= {Spot(level, y, x) for y, x in places}
        return found

    def _area(self, spot: Spot) -> Region:
        """Where a cell of the floor plan is drawn. In a line of walls it has no width or no height."""
        columns, rows = self._boxes.columns, self._boxes.rows
        corner = self._point(columns[spot.column], rows[spot.row], spot.level)
        return Region.from_corners(
            *corner, *self._point(columns[spot.column + 1], rows[spot.row + 1], spot.level)
        )

    def _is_indoors(self, spot: Spot) -> bool:
        """False in a row or column that is all wall, as beyond a small floor. It is not drawn solid."""
        walls = self._scene.walls
        return walls is not None and not (
            walls[spot.level, spot.row].all() or walls[spot.level, :, spot.column].all()
        )

    def _thin_walls(self, cells: set[Spot]) -> Iterator[Side]:
        """The walls that take no space, each as a line along the length of its cell."""
        for area in map(self._area, cells):
            if not area.area:
                yield area.offset, area.bottom_right

    def _doors(self, room: int) -> Iterator[Point]:
        """Gaps in those sides of a room that face open floor. A plan with no walls needs none."""
        scene, box = self._scene, self.regions[room]
        if (
            scene.walls is None
            or self._across < NARROWEST
            or not (walls := scene.walls[scene.levels[room]]).any()
        ):
            return
        (x, y), right, bottom = scene.points[room].tolist(), box.right - 1, box.bottom - 1
        gaps = {
            (y - 1, x): [(right - 3, box.y), (right - 2, box.y)],
            (y + 1, x): [(right - 3, bottom), (right - 2, bottom)],
            (y, x - 1): [(box.x, bottom - 1)],
            (y, x + 1): [(right, bottom - 1)],
        }
        for (row, column), points in gaps.items():
            if 0 <= row < walls.shape[0] and 0 <= column < walls.shape[1] and not walls[row, column]:
                yield from points

    def sides_of(self, room: int) -> list[Side]:
        return outlines.sides_of(self.regions[room])

    def _signs(self, view: Region, rooms: list[int]) -> dict[Point, str]:
        """The walls and the sides of the boxes."""
        walls = self._wall_cells(view)
        lines = list(self._thin_walls(walls))
        lines += [side for room in rooms for side in self.sides_of(room)]
        joints = outlines.joined(lines)
        for point in (point for room in rooms for point in self._doors(room)):
            joints.pop(point, None)
        # A wall that takes space is solid.
        solid = [area for spot in walls if (area := self._area(spot)).area and self._is_indoors(spot)]
        signs = {(x, y): "░" for area in solid for x in area.column_range for y in area.line_range}
        return signs | joints

    def add_colours(self, dots: Dots, view: Region, rooms: list[int]) -> None:
        """Does nothing, since plain boxes have no colour. BlockPicture paints its departments here."""

    def _background(self, view: Region, rooms: list[int]) -> Dots:
        """The flow lines with the building on top. It is cached, since moving the cursor changes neither."""
        if self._background_for != view:
            dots = Dots(*view.size)
            for line in self._flows:
                flow_lines.add(dots, line, view.offset, self.box)
            for (x, y), sign in self._signs(view, rooms).items():
                dots.put(x - view.x, y - view.y, sign, styles.FAINT)
            self.add_colours(dots, view, rooms)
            self._background_for, self._drawn_background = view, dots
        return self._drawn_background.copy()

    # Text

    def _add_content(
        self, dots: Dots, box: Region, room: int, labels: Sequence[str], content: Content
    ) -> None:
        width, left, name_lines = box.width - 2, box.x + 1, box.height - 3
        title = sentences.room(self._rooms[room])
        if cell_len(title + content.marks) >= width:
            title = headings.cut(self._rooms, room, width - len(content.marks))
        dots.text(left, box.y, printable(title), styles.MOVED if content.has_moved else styles.FAINT)
        dots.text(left + cell_len(title), box.y, content.marks, styles.LEVEL + styles.BOLD)
        label = labels[content.row]
        name = in_lines(sentences.department(label), width, 1) or in_lines(label, width, name_lines)
        texts = [(text, content.name_style) for text in name or [headings.cut(labels, content.row, width)]]
        top = box.y + 1 + (name_lines - len(texts)) // 2
        if len(texts) < name_lines and len(content.trips) <= width:
            texts.append((content.trips, styles.ACCENT))
        placed = [*enumerate(texts, top), (box.bottom - 2, (content.gain[:width], content.gain_style))]
        for y, (text, style) in placed:
            # A space on each side keeps the flows' lines off the text.
            padded = printable(f" {text} " if text and cell_len(text) + 2 <= width else text)
            dots.text(left + (width - cell_len(padded)) // 2, y, padded, style)

    def add_rooms(
        self, dots: Dots, view: Region, labels: Sequence[str], contents: Mapping[int, Content]
    ) -> None:
        shown = [
            (room, self.regions[room].translate(-view.offset), content) for room, content in contents.items()
        ]
        for _, box, content in shown:
            if content.has_cursor:
                outlines.add_cursor(dots, box)
        for room, box, content in shown:
            self._add_content(dots, box, room, labels, content)

    def lines(self, view: Region, labels: Sequence[str], content_of: Callable[[int], Content]) -> list[Line]:
        rooms = [k for k, box in enumerate(self.regions) if box.overlaps(view)]
        dots = self._background(view, rooms)
        for spot in self._scene.links:
            x, y = map(int, self._area(spot).center)
            dots.put(x - view.x, y - view.y, "↕", styles.LEVEL + styles.BOLD)
        for level, name in enumerate(self._scene.floors):
            title = fit(name, view.width // 2).rstrip()
            dots.text(max(0, -view.x), level * self._floor_height - view.y, title, styles.BOLD)
        self.add_rooms(dots, view, labels, {room: content_of(room) for room in rooms})
        return dots.lines()
