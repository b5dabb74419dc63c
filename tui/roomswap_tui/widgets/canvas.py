"""A widget that draws whole lines, and sends the terminal only the cells that changed."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from rich.cells import cell_len
from rich.segment import Segment
from textual import events
from textual.geometry import Region, Size
from textual.strip import Strip

from roomswap_tui.widgets.faults import reported
from roomswap_tui.widgets.lines import Line, fit
from roomswap_tui.widgets.styles import PLAIN
from roomswap_tui.widgets.view import View


class Hotspot(NamedTuple):
    region: Region
    action: Callable[[], object]


def _sized(line: Line, width: int) -> Line:
    """The line cut or padded to exactly this width."""
    result: Line = []
    room = width
    for segment in line:
        # Textual's colour filters need every segment to have a style.
        style = segment.style or PLAIN
        if segment.cell_length > room:
            return [*result, Segment(fit(segment.text.rstrip(), room), style)]
        result.append(Segment(segment.text, style))
        room -= segment.cell_length
    return [*result, Segment(" " * room, PLAIN)]


def _placed(line: Line) -> Iterator[tuple[int, Segment]]:
    x = 0
    for segment in line:
        yield x, segment
        x += segment.cell_length


def _inked_width(line: Line) -> int:
    """The width of a line without its trailing blanks. A space that its style makes visible is not blank."""
    for x, (text, style, _) in reversed(list(_placed(line))):
        shows_spaces = style and (style.reverse or style.underline or style.strike or style.bgcolor)
        if ink := cell_len(text if shows_spaces else text.rstrip(" ")):
            return x + ink
    return 0


def _changed_span(before: Line, after: Line) -> range:
    """The columns from a line's first change to its last.

    It is a single span, because Textual sends the line again from its start for every span.
    """
    old = set(_placed(before))
    changed = [(x, x + segment.cell_length) for x, segment in _placed(after) if (x, segment) not in old]
    end = min(changed[-1][1], max(_inked_width(before), _inked_width(after))) if changed else 0
    return range(changed[0][0] if changed else 0, end)


class Canvas(View):
    """A widget drawn line by line. Subclasses implement draw(), and may call clickable() from it."""

    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self._lines: list[Line] = []
        self._drawn_size = Size(0, 0)
        self._hotspots: list[Hotspot] = []

    def draw(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def clickable(self, x: int, y: int, width: int, action: Callable[[], object]) -> None:
        self._hotspots.append(Hotspot(Region(x, y, width, 1), action))

    def sync(self) -> None:
        self.redraw()

    def _draw(self) -> None:
        width, height = self._drawn_size = self.size
        self._hotspots = []
        lines: list[Line] = []
        if width > 0 and height > 0 and self.can_be_drawn:
            with reported(self):
                lines = self.draw(width, height)
        self._lines = [_sized(lines[y] if y < len(lines) else [], width) for y in range(height)]

    def redraw(self) -> None:
        old_lines, was_resized = self._lines, self._drawn_size != self.size
        self._draw()
        if was_resized:
            self.refresh()
            return
        regions = [
            Region(span.start, y, len(span), 1)
            for y, (before, after) in enumerate(zip(old_lines, self._lines, strict=False))
            if before != after and (span := _changed_span(before, after))
        ]
        if regions:
            self.refresh(*regions)

    def render_line(self, y: int) -> Strip:
        if self._drawn_size != self.size:
            self._draw()
        return Strip(self._lines[y] if y < len(self._lines) else [], self.size.width).simplify()

    def watch_has_focus(self, _has_focus: bool) -> None:
        super().watch_has_focus(_has_focus)
        self.redraw()

    def on_click(self, event: events.Click) -> None:
        if (offset := event.get_content_offset(self)) is None:
            return
        for hotspot in self._hotspots:
            if hotspot.region.contains(*offset):
                hotspot.action()
                return
