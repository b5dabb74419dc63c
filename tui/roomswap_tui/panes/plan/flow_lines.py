"""The heaviest flows as lines on the plan, thicker for more trips."""

import math
from itertools import pairwise
from typing import NamedTuple

from textual.geometry import Offset, Size

from roomswap_tui.widgets import styles
from roomswap_tui.widgets.dots import Dots, Point

# The styles for flows up to a third of the heaviest, up to two thirds, and above. Each is one dot thicker.
_STYLES = (styles.FLOW + styles.FAINT, styles.FLOW, styles.FLOW + styles.BOLD)
# A line that passes other rooms bends by this share of a box, so that it hides no shorter line.
_BEND, _PIECES = 0.3, 8
_LONGEST_STRAIGHT = 1.6


class FlowLine(NamedTuple):
    """A line between two points of the whole picture. `share` is its flow divided by the heaviest flow."""

    start: Point
    end: Point
    share: float


def _curve(start: Point, end: Point, box: Size) -> list[Point]:
    (x, y), (last_x, last_y) = sorted((start, end))
    across, down = (last_x - x) / box.width, (last_y - y) / box.height
    if (length := math.hypot(across, down)) <= _LONGEST_STRAIGHT:
        return [start, end]
    aside_x, aside_y = -down / length * _BEND * box.width, across / length * _BEND * box.height
    return [
        (x + t * (last_x - x) + 4 * t * (1 - t) * aside_x, y + t * (last_y - y) + 4 * t * (1 - t) * aside_y)
        for t in (k / _PIECES for k in range(_PIECES + 1))
    ]


def add(dots: Dots, line: FlowLine, corner: Offset, box: Size) -> None:
    """Draw a flow line. `corner` is the top left of `dots` in the whole picture."""
    level = min(len(_STYLES), math.ceil(len(_STYLES) * line.share - 1e-9)) or 1
    points = [(x - corner.x, y - corner.y) for x, y in _curve(line.start, line.end, box)]
    for start, end in pairwise(points):
        dots.line(start, end, _STYLES[level - 1], thickness=level)
