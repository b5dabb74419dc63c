"""A site's layout as SVG elements, to scale: rectangles with their sizes, the doors and the main flows."""

import math
from collections.abc import Iterable, Iterator

from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.formats import lettering
from roomswap.formats.elements import label, shape, text
from roomswap.formats.lettering import LINE_HEIGHT, Lettered
from roomswap.sites.floor import Block
from roomswap.sites.site import Site, site_model
from roomswap.views import colours, rectangles, scene

_WIDEST, _HIGHEST = 720, 560
# The margins round the floor, for its scales and the doors' names, and how far from the wall those stand.
_LEFT, _TOP, _MARGIN, _TO_SCALE, _TO_NAME = 62, 50, 24, 26, 14
_NAME_SIZE, _SMALLEST_NAME, _SIZE_OF_SIZES, _DOOR = 14, 8, 11, 5
_MOST_FLOWS, _MOST_TICKS = 10, 10
# For a row of machines: its drawn depth if no widths are given, and the space above it for the flows' arcs.
_ROW_DEPTH, _ARCH = 90, 70


def _ticks(length: float, step_for: float) -> list[float]:
    """The ticks of a scale: round numbers, and `length` itself. A tick too close to the end is left out."""
    power = 10 ** math.floor(math.log10(step_for / _MOST_TICKS))
    step = next(power * each for each in (1, 2, 5, 10) if step_for / (power * each) <= _MOST_TICKS)
    return [*(k * step for k in range(math.ceil(length / step - 0.45)) or [0]), length]


def _whole(name: str, width: float, height: float) -> Lettered | None:
    """The name fitted into a box, or None if it would be broken mid-word, cut short or too small to read."""
    found = lettering.fitted(name, width, height, _NAME_SIZE)
    is_whole = " ".join(found.lines).split() == name.split() and found.height <= height
    return found if is_whole and found.size >= _SMALLEST_NAME else None


def _turned(parts: Iterable[str], x: float, y: float) -> list[str]:
    return [f'<g transform="rotate(-90 {x:.1f} {y:.1f})">', *parts, "</g>"]


class SiteDrawing:
    """Draws all layouts at one scale, which covers today's rectangles and any doors outside a row."""

    def __init__(self, site: Site) -> None:
        self._site, self._floor = site, site_model(site).floor
        floor, today = self._floor, site.blocks_of(site.today).values()
        self._start = min(0, *(block.x for block in today))
        self._end = max(floor.width, *(block.x + block.width for block in today))
        depth = max(floor.depth, *(block.y + block.depth for block in today if block.width))
        self._across = min(
            _WIDEST / (self._end - self._start), _HIGHEST / depth if rectangles.has_depths(site) else math.inf
        )
        self._down = self._across if rectangles.has_depths(site) else _ROW_DEPTH / depth
        self._top = _TOP + (0 if site.size else _ARCH)
        self.width = _LEFT + (self._end - self._start) * self._across + _MARGIN
        self.height = self._top + depth * self._down + _MARGIN + (0 if site.size else _MARGIN)
        self._links = scene.heaviest(site, _MOST_FLOWS)

    def legend(self) -> str:
        words = ["Drawn to scale." if rectangles.has_depths(self._site) else "The lengths are to scale."]
        if self._links:
            words.append("Lines are the heaviest flows, thicker for more trips.")
        if self._site.size and self._floor.has_spare:
            words.append("White floor is spare.")
        return " ".join([*words, "Where a name does not fit, its number stands for it."])

    def _point(self, x: float, y: float) -> tuple[float, float]:
        y = y if self._site.size else min(max(y, 0), self._floor.depth)
        return _LEFT + (x - self._start) * self._across, self._top + y * self._down

    def _scales(self) -> Iterator[str]:
        floor, longest = self._floor, max(self._floor.width, self._floor.depth)
        (left, top), (right, bottom) = self._point(0, 0), self._point(floor.width, floor.depth)
        edge, outward = (top - _TO_SCALE, -1) if self._site.size else (bottom + 12, 1)
        yield f'<path class="outline" d="M{left:.1f} {edge:.1f}H{right:.1f}"/>'
        for tick in _ticks(floor.width, longest if self._site.size else floor.width):
            x = self._point(tick, 0)[0]
            yield f'<path class="outline" d="M{x:.1f} {edge:.1f}v{4 * outward}"/>'
            yield text(x, edge + (-8 if outward < 0 else 16), readable(tick), "name room", _SIZE_OF_SIZES)
        if self._site.size:
            yield f'<path class="outline" d="M{left - _TO_SCALE:.1f} {top:.1f}V{bottom:.1f}"/>'
            for tick in _ticks(floor.depth, longest):
                y = self._point(0, tick)[1]
                yield f'<path class="outline" d="M{left - _TO_SCALE:.1f} {y:.1f}h-4"/>'
                yield text(left - _TO_SCALE - 7, y + 4, readable(tick), "end room", _SIZE_OF_SIZES)
            yield shape("rect", "site", x=left, y=top, width=right - left, height=bottom - top)

    def _centre(self, block: Block) -> tuple[float, float]:
        return self._point(block.x + block.width / 2, block.y + block.depth / 2)

    def _flows(self, blocks: list[Block]) -> Iterator[str]:
        """Lines for the heaviest flows. In a row of machines they are arcs, since lines would overlap."""
        for first, second, share in self._links:
            (x1, y1), (x2, y2) = self._centre(blocks[first]), self._centre(blocks[second])
            if self._site.size:
                yield shape("line", "", x1=x1, y1=y1, x2=x2, y2=y2, stroke_width=1 + 4 * share)
                continue
            y1, y2 = (self._point(0, blocks[k].y)[1] for k in (first, second))
            peak = self._top - 1.3 * (_ARCH + _TOP / 2) * (abs(x2 - x1) / _WIDEST) ** 0.5
            way = f"M{x1:.1f} {y1:.1f}C{x1:.1f} {peak:.1f} {x2:.1f} {peak:.1f} {x2:.1f} {y2:.1f}"
            yield f'<path class="arch" stroke-width="{1 + 4 * share:.1f}" d="{way}"/>'

    def _words(self, k: int, block: Block) -> Iterator[str]:
        """A department's name and size if they fit, upright or turned. Else its number in the table."""
        name, size = self._site.departments[k], rectangles.size_of(self._site, block)
        (x, y), sides = self._centre(block), (block.width * self._across - 4, block.depth * self._down - 4)
        for lines_for_size in (1, 0):
            for is_turned in (False, True):
                width, height = reversed(sides) if is_turned else sides
                sized = Lettered([size], min(_SIZE_OF_SIZES, int(width / lettering.width_of(size))))
                below = lines_for_size * _SIZE_OF_SIZES * LINE_HEIGHT
                if (not lines_for_size or sized.size >= _SMALLEST_NAME) and (
                    named := _whole(name, width, height - below)
                ):
                    parts = [*label(name, named, x, y - below / 2)]
                    parts += label(name, sized, x, y + named.height / 2) if below else []
                    yield from _turned(parts, x, y) if is_turned else parts
                    return
        number = str(k + 1)
        fitting = int(min(sides[0] / lettering.width_of(number), sides[1]))
        yield from label(name, Lettered([number], max(5, min(_SIZE_OF_SIZES, fitting))), x, y)

    def _door(self, name: str, block: Block) -> Iterator[str]:
        """A door's dot and name. The name runs along the outside of the wall, so it hides no department's."""
        (x, y), lettered = self._centre(block), lettering.fitted(name, 150, _NAME_SIZE * LINE_HEIGHT, 12)
        yield shape("circle", "door", cx=x, cy=y, r=_DOOR)
        floor, half = self._floor, lettered.width / 2
        if block.x in (0, floor.width):
            x, y = x + (_TO_NAME if block.x else -_TO_NAME), min(max(y, half), self.height - half)
            yield from _turned(label(name, lettered, x, y), x, y)
        else:
            y += _TO_NAME if block.y >= floor.depth / 2 else -_TO_NAME
            yield from label(name, lettered, min(max(x, half), self.width - half), y)

    def of(self, layout: Array) -> Iterator[str]:
        named = self._site.blocks_of(layout)
        blocks = list(named.values())
        yield from self._scales()
        for k in self._floor.placed.tolist():
            x, y = self._point(blocks[k].x, blocks[k].y)
            width, height = blocks[k].width * self._across, blocks[k].depth * self._down
            yield shape("rect", "", colours.of_department(k).tint, x=x, y=y, width=width, height=height)
            yield shape("rect", "outline", x=x, y=y, width=width, height=height)
        yield from self._flows(blocks)
        for k in self._floor.placed.tolist():
            yield from self._words(k, blocks[k])
        for k in self._floor.doors:
            yield from self._door(self._site.departments[k], blocks[k])
