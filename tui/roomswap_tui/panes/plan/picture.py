"""The interface between the plan's pane and the pictures that draw its rooms."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from rich.style import Style
from textual.geometry import Region, Size

from roomswap import Problem
from roomswap.basics.arrays import Array
from roomswap.views.scene import Link
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.lines import Line


class Content(NamedTuple):
    """What one room shows. `row` is its occupant's row in the stepper."""

    row: int
    name_style: Style
    marks: str = ""
    trips: str = ""
    gain: str = ""
    gain_style: Style = styles.PLAIN
    has_cursor: bool = False
    # Whether the chosen department would give up this room, of all those that it has.
    is_leaving: bool = False
    has_moved: bool = False


class Picture(Protocol):
    """A drawing of the rooms, which may be larger than the pane. `regions` says where each room is in it."""

    size: Size
    # How many cells a gain may take, with its mark.
    gain_width: int
    # The lines at which a view may begin without cutting through a room.
    tops: Sequence[int]
    regions: list[Region]

    def show(self, problem: Problem, places: Array, links: Sequence[Link]) -> None:
        """Set the layout, and the flows to draw as lines. Call this before lines()."""

    def lines(self, view: Region, labels: Sequence[str], content_of: Callable[[int], Content]) -> list[Line]:
        """Draw the part in view. `labels` names the stepper's rows, and `content_of` takes a room."""

    def room_at(self, x: int, y: int) -> int | None: ...


def neighbour(regions: Sequence[Region], room: int, down: int, across: int) -> int:
    """The nearest room in a direction, or this one if there is none. Those straight ahead come first."""
    x, y = regions[room].center

    def effort(other: int) -> tuple[bool, float]:
        # A cell is about twice as tall as wide.
        other_x, other_y = regions[other].center
        dx, dy = (other_x - x) / 2, other_y - y
        ahead, aside = dx * across + dy * down, abs(dx * down + dy * across)
        return ahead <= 0, ahead + 3 * aside

    nearest = min(range(len(regions)), key=effort)
    is_behind, _ = effort(nearest)
    return room if is_behind else nearest
