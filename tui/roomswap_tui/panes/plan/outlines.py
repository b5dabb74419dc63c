"""The sides of boxes, in box-drawing characters that join up."""

from collections import defaultdict
from collections.abc import Iterable

from textual.geometry import Region

from roomswap_tui.widgets import styles
from roomswap_tui.widgets.dots import Dots

Point = tuple[int, int]
Side = tuple[Point, Point]
# Indexed by the sum of the directions in which lines leave a cell.
_JOINTS = "▪───│┘└┴│┐┌┬│┤├┼"
_LEFT, _RIGHT, _UP, _DOWN = 1, 2, 4, 8


def sides_of(box: Region) -> list[Side]:
    """A box's four sides: top, bottom, left and right, in that order."""
    x, y, right, bottom = box.x, box.y, box.right - 1, box.bottom - 1
    return [
        ((x, y), (right, y)),
        ((x, bottom), (right, bottom)),
        ((x, y), (x, bottom)),
        ((right, y), (right, bottom)),
    ]


def joined(sides: Iterable[Side]) -> dict[Point, str]:
    joints: dict[Point, int] = defaultdict(int)
    for (x, y), (last_x, last_y) in sides:
        joints[x, y] |= 0
        for k in range(x, last_x):
            joints[k, y] |= _RIGHT
            joints[k + 1, y] |= _LEFT
        for k in range(y, last_y):
            joints[x, k] |= _DOWN
            joints[x, k + 1] |= _UP
    return {point: _JOINTS[directions] for point, directions in joints.items()}


def add_cursor(dots: Dots, box: Region) -> None:
    inner = box.width - 2
    dots.text(box.x, box.y, f"┏{'━' * inner}┓", styles.KEY)
    dots.text(box.x, box.bottom - 1, f"┗{'━' * inner}┛", styles.KEY)
    for y in range(box.y + 1, box.bottom - 1):
        dots.text(box.x, y, "┃", styles.KEY)
        dots.text(box.right - 1, y, "┃", styles.KEY)
