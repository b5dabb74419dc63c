"""One layout as SVG elements: rooms as boxes, departments as blocks, or a tour as a line."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from roomswap.basics.arrays import Array
from roomswap.formats import lettering
from roomswap.formats.elements import NAME_SIZE, label, shape, text
from roomswap.formats.lettering import LINE_HEIGHT
from roomswap.formats.site_drawing import SiteDrawing
from roomswap.problem import model_of
from roomswap.sites.site import Site
from roomswap.views import blocks, boxes, colours, figures, scene
from roomswap.views.blocks import Block, Blocks
from roomswap.views.summary import Answer

_ROOM_SIZE, _FLOOR_TITLE, _EDGE = 9, 26, 4
_NARROWEST_BOX, _WIDEST_BOX, _BOX_HEIGHT = 64, 170, 62
_BLOCKS_WIDTH = _TOUR_WIDTH = 560
_SMALLEST_CELL, _MOST_FLOWS = 24, 12
Point = tuple[float, float]


class BoxDrawing:
    """Rooms as boxes, with the floors one under another. `width` and `height` are for one layout."""

    def __init__(self, answer: Answer, view: scene.Scene) -> None:
        self._answer, self._problem, self._scene, self._boxes = answer, answer.problem, view, boxes.of(view)
        self._model = model_of(answer.problem)
        holders = self._model.parts.holders(answer.result.assignment, self._model.room_count)
        self._changes_hands = (holders != self._model.rules.holders_today) & figures.counts_moves(
            answer.problem
        )
        self._labels = answer.moving.where.labels
        # Where most rooms change hands, marking them would say nothing.
        self._has_dots = bool(self._model.split) and 0 < self._changes_hands.mean() < 0.5
        self._beside_room = 13 if self._has_dots else 5
        self._box = self._box_size()
        self._title = _FLOOR_TITLE if any(view.floors) else 0
        self._floor_height = self._boxes.height * self._box[1] + self._title + 2 * _EDGE
        self.width = self._boxes.width * self._box[0] + 2 * _EDGE
        self.height = self._floor_height * len(view.floors)
        corners = zip(self._boxes.corners, view.levels.tolist(), strict=True)
        self._corners = [self._point(x, y, level) for (x, y), level in corners]

    def _box_size(self) -> Point:
        """A box size that suits the longest word of a name, in its department's narrowest likely shape."""
        names, counts = self._problem.departments, self._problem.room_counts
        words = [max(map(lettering.width_of, name.split())) * NAME_SIZE + 8 for name in names]
        wanted = max(width / int(count**0.5) for width, count in zip(words, counts, strict=True))
        rooms = max(map(lettering.width_of, self._labels)) * _ROOM_SIZE + self._beside_room + 1
        if self._model.split:
            side = max(
                _SMALLEST_CELL,
                min(max(0.8 * wanted, rooms), _NARROWEST_BOX),
                _BLOCKS_WIDTH / max(5, self._boxes.width),
            )
            return side, side if self._scene.walls is None else min(side, _BOX_HEIGHT)
        return min(max(wanted, rooms, _NARROWEST_BOX), _WIDEST_BOX), _BOX_HEIGHT

    def _point(self, x: float, y: float, level: int) -> Point:
        return _EDGE + x * self._box[0], _EDGE + level * self._floor_height + self._title + y * self._box[1]

    def legend(self) -> str:
        who, room = self._answer.draft.nouns
        if self._answer.is_tour:
            words = "The numbers give the order of the visits."
        elif self._model.split:
            dots = f"Dots mark the {room}s that change hands." if self._has_dots else ""
            words = " ".join(
                filter(None, [f"Each colour is a {who}.", dots, self._answer.moving.where.note()])
            )
        else:
            shading = f"Shaded {who}s move. " if self._changes_hands.any() else ""
            words = f"{shading}Lines are the heaviest flows."
        if self._scene.links:
            words += " ↕ is a lift or stairs."
        if self._scene.estimated:
            return f"{words} Positions are estimated from the distances."
        return f"{words} Positions are approximate." if self._boxes.is_rough else words

    def _building(self) -> Iterator[str]:
        view, columns, rows = self._scene, self._boxes.columns, self._boxes.rows
        for level, name in enumerate(view.floors):
            lettered = lettering.fitted(name, self.width, _FLOOR_TITLE - 8, NAME_SIZE)
            yield text(
                _EDGE,
                level * self._floor_height + _FLOOR_TITLE - 4,
                " ".join(lettered.lines),
                "floor",
                lettered.size,
            )
        for level, y, x in [] if view.walls is None else np.argwhere(view.walls).tolist():
            (left, top), (right, bottom) = (self._point(columns[x + k], rows[y + k], level) for k in (0, 1))
            yield shape(
                "rect", "wall", x=left - 2, y=top - 2, width=right - left + 4, height=bottom - top + 4
            )
        for level, y, x in view.links:
            across, down = self._point(sum(columns[x : x + 2]) / 2, sum(rows[y : y + 2]) / 2, level)
            yield text(across, down + 4, "↕", "name")

    def _fill(self, room: int, holder: int) -> str:
        (x, y), (width, height), is_empty = self._corners[room], self._box, holder == self._model.parts.nobody
        colour = colours.of_department(holder).tint if self._model.split and not is_empty else ""
        moves = self._changes_hands[room] and not self._answer.is_tour
        return shape(
            "rect",
            "empty" if is_empty else "moves" if moves else "stays",
            colour,
            x=x,
            y=y,
            width=width,
            height=height,
        )

    def _outline(self, found: Blocks) -> str:
        (width, height), strokes = self._box, []
        for room, (x, y) in enumerate(self._corners):
            sides = {
                blocks.LEFT: f"M{x:.1f} {y:.1f}v{height:.1f}",
                blocks.RIGHT: f"M{x + width:.1f} {y:.1f}v{height:.1f}",
                blocks.ABOVE: f"M{x:.1f} {y:.1f}h{width:.1f}",
                blocks.BELOW: f"M{x:.1f} {y + height:.1f}h{width:.1f}",
            }
            strokes += [stroke for side, stroke in sides.items() if found.beside(room, side) is None]
        return f'<path class="outline" d="{"".join(strokes)}"/>'

    def _flows(self, layout: Array) -> Iterator[str]:
        """Lines for the heaviest flows. Flows between floors are left out, as they would cross everything."""
        levels, (width, height) = self._scene.levels, self._box
        for first, second, share in [] if self._model.split else scene.heaviest(self._problem, _MOST_FLOWS):
            if levels[layout[first]] == levels[layout[second]]:
                (x1, y1), (x2, y2) = (
                    np.add(self._corners[layout[k]], (width / 2, height / 2)) for k in (first, second)
                )
                yield shape("line", "", x1=x1, y1=y1, x2=x2, y2=y2, stroke_width=1 + 4 * share)

    def _room(self, room: int) -> str:
        (x, y), (width, _) = self._corners[room], self._box
        lines, size = lettering.fitted(
            self._labels[room],
            width - self._beside_room,
            _ROOM_SIZE * LINE_HEIGHT,
            _ROOM_SIZE,
        )
        return text(x + 3, y + size + 1, " ".join(lines), "room", size)

    def _numbered_room(self, room: int) -> Iterator[str]:
        """A room's name centred in its box, for a picture without the departments' names."""
        (x, y), (width, height) = self._corners[room], self._box
        lines, size = lettering.fitted(self._labels[room], width - 4, NAME_SIZE * LINE_HEIGHT, NAME_SIZE)
        yield shape("rect", "desk", x=x, y=y, width=width, height=height)
        yield text(x + width / 2, y + height / 2 + size / 3, " ".join(lines), "name", size)

    def _name(self, block: Block, *, with_rooms: bool, is_largest: bool) -> Iterator[str]:
        if block.holder == self._model.parts.nobody:
            return
        left, top = self._corners[block.first]
        right, bottom = np.add(self._corners[block.last], self._box)
        name, top = self._problem.departments[block.holder], top + 2 + (_ROOM_SIZE if with_rooms else 0)
        size = NAME_SIZE + (0 if len(block.rooms) < 4 else 2 if with_rooms else 5)
        lettered = lettering.fitted(name, right - left - 6, bottom - top - 2, size)
        # Outside the largest block, omit a name that would be broken or cut short: the colour says more.
        if " ".join(lettered.lines).split() != name.split() and not is_largest:
            return
        middle, row = (top + bottom - 2) / 2, self._box[1]
        # Centred between two rows, the name would hide the lower row's room names, so move it up.
        if (
            round((bottom - top) / row) % 2 == 0
            and lettered.height < row - _ROOM_SIZE
            and len(block.rooms) > 1
            and with_rooms
        ):
            middle -= row / 2
        yield from label(name, lettered, (left + right) / 2, middle)

    def of(self, layout: Array, *, with_names: bool = True, with_rooms: bool = True) -> Iterator[str]:
        """The SVG elements of a layout. `with_names` labels the departments, and `with_rooms` the rooms."""
        found = Blocks(self._boxes, self._scene.levels, self._problem, layout)
        yield from self._building()
        yield from (self._fill(room, holder) for room, holder in enumerate(found.holders))
        yield self._outline(found)
        yield from self._flows(layout)
        for room, (x, y) in enumerate(self._corners):
            if with_rooms:
                yield from [self._room(room)] if with_names else self._numbered_room(room)
            if self._has_dots and self._changes_hands[room]:
                yield shape("circle", "changes", cx=x + self._box[0] - 6, cy=y + 7, r=2.5)
        largest = {block.holder: block for block in sorted(found.all, key=lambda block: len(block.rooms))}
        for block in found.all if with_names else ():
            yield from self._name(block, with_rooms=with_rooms, is_largest=block is largest[block.holder])


class TourDrawing:
    """A tour as a line through dots. Each dot has its name, unless that would overlap another name."""

    def __init__(self, answer: Answer, view: scene.Scene) -> None:
        self._problem, self._is_estimated = answer.problem, view.estimated
        self._names = [
            lettering.fitted(name, 150, NAME_SIZE * LINE_HEIGHT, 12) for name in answer.problem.rooms
        ]
        margin = np.array([max(name.width for name in self._names) / 2 + 2 * _EDGE, 28])
        spans = np.ptp(view.points, axis=0)
        scale = _TOUR_WIDTH * max(1, len(view.points) / 200) ** 0.5 / (spans.max() or 1)
        self._spots = (view.points - view.points.min(0)) * scale + margin
        self.width, self.height = (spans * scale + 2 * margin).tolist()

    def legend(self) -> str:
        words = "The line is the way, and the large dot its start."
        return f"{words} Positions are estimated from the distances." if self._is_estimated else words

    def of(self, layout: Array) -> Iterator[str]:
        rooms = layout[model_of(self._problem).itinerary].tolist()
        for (x1, y1), (x2, y2) in pairwise(self._spots[rooms]):
            yield shape("line", "", x1=x1, y1=y1, x2=x2, y2=y2, stroke_width=2)
        half_widths = np.array([name.width / 2 for name in self._names])
        is_named = np.zeros(len(self._names), bool)
        for room in dict.fromkeys(rooms):
            x, y = self._spots[room]
            yield shape("circle", "", cx=x, cy=y, r=6 if room == rooms[0] else 3)
            across, down = np.abs(self._spots - (x, y)).T
            if not (is_named & (across < half_widths + half_widths[room]) & (down < 15)).any():
                is_named[room] = True
                yield from label(self._problem.rooms[room], self._names[room], x, y - 15)


Drawing = BoxDrawing | TourDrawing | SiteDrawing


def drawing_of(answer: Answer) -> Drawing:
    if isinstance(answer.problem, Site):
        return SiteDrawing(answer.problem)
    view = scene.of(answer.draft, answer.problem)
    return TourDrawing(answer, view) if answer.is_tour and view.is_open_ground else BoxDrawing(answer, view)
