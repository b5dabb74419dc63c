"""The picture of the open problem's rooms or site, and the part of it that is in view."""

from functools import cached_property

from textual.geometry import Offset, Region, Size

from roomswap import Problem
from roomswap.basics.arrays import Array
from roomswap.draft.draft import Draft
from roomswap.problem import model_of
from roomswap.sites.site import as_site
from roomswap.views import boxes, scene
from roomswap_tui.panes.plan import site_picture
from roomswap_tui.panes.plan.block_picture import BlockPicture
from roomswap_tui.panes.plan.box_picture import COMFORTABLE, BoxPicture
from roomswap_tui.panes.plan.loop_picture import LoopPicture
from roomswap_tui.panes.plan.picture import Picture
from roomswap_tui.state.session import Session
from roomswap_tui.widgets.lines import longest

_MOST_ROOMY_CELLS = 20
# The most flow lines to draw: enough for every pair of six departments.
_MOST_LINES = 15


def _bringing_in(start: int, length: int, wanted: int, wanted_length: int) -> int:
    """Where a view must start, along one axis, to hold a box. It jumps, so that most moves do not scroll."""
    is_in = start <= wanted and wanted + wanted_length <= start + length
    return start if is_in or wanted_length > length else wanted - (length - wanted_length) // 2


def _kept_within(start: int, last_start: int, overflow: int) -> int:
    """A view's start along one axis, kept within the picture.

    `overflow` is how much larger the picture is than the view. A picture that fits is centred.
    """
    return max(0, min(start, last_start)) if overflow > 0 else -(-overflow // 2)


def _rooms_of(draft: Draft) -> object:
    return draft.plan, draft.about_rooms, draft.distance, draft.site


class Building:
    """A picture and its view. It is reused while the rooms stay the same, since placing them can be slow."""

    picture: Picture
    # Whether the building has lifts or stairs.
    has_lifts = False

    def __init__(self, draft: Draft) -> None:
        self.rooms = _rooms_of(draft)
        self._fitted_for: object = None
        self._links_of: Problem | None = None
        self._shows_flows = True
        self.view = Region()

    def is_loop(self, problem: Problem) -> bool:
        return False

    def comfortable_width(self, problem: Problem, height: int) -> int:
        raise NotImplementedError

    def note(self, problem: Problem) -> str:
        """A warning for the legend if the rooms are not drawn at their true positions."""
        return ""

    def _picture(self, problem: Problem, space: Size) -> Picture:
        raise NotImplementedError

    def fit(self, problem: Problem, space: Size) -> bool:
        """Make the picture for this space. False if it was made already."""
        if self._fitted_for == (problem, space):
            return False
        self._fitted_for, self.picture = (problem, space), self._picture(problem, space)
        self._shown_places: Array | None = None
        self.view = Region(*self.view.offset, *space)
        self.scroll_to(self.view.offset)
        return True

    def show(self, problem: Problem, places: Array, *, with_flows: bool = True) -> None:
        """Give the picture a layout. A tour's loop consists of its flows, so it ignores `with_flows`."""
        if self._links_of is not problem:
            self._links_of, self._links = problem, scene.heaviest(problem, _MOST_LINES)
        if places is not self._shown_places or with_flows != self._shows_flows:
            self.picture.show(problem, places, self._links if with_flows or self.is_loop(problem) else [])
            self._shown_places, self._shows_flows = places, with_flows

    def scroll_to(self, offset: Offset) -> None:
        overflow_x = self.picture.size.width - self.view.width
        overflow_y = self.picture.size.height - self.view.height
        last_top = next((top for top in self.picture.tops if top >= overflow_y), overflow_y)
        x, y = _kept_within(offset.x, overflow_x, overflow_x), _kept_within(offset.y, last_top, overflow_y)
        self.view = Region(x, y, *self.view.size)

    def bring_in(self, room: int, other: int) -> None:
        """Scroll to a room, and to the other one too if both fit."""
        (x, y, width, height), box = self.view, self.picture.regions[room]
        for wanted in (box.union(self.picture.regions[other]), box):
            x = _bringing_in(x, width, wanted.x, wanted.width)
            y = _bringing_in(y, height, wanted.y, wanted.height)
        showing_it = [top for top in self.picture.tops if top <= box.y and box.bottom <= top + height]
        self.scroll_to(Offset(x, min(showing_it, key=lambda top: abs(top - y), default=y)))

    def more(self) -> str:
        """Signs for the sides on which the picture goes on beyond the view."""
        view, size = self.view, self.picture.size
        sides = {
            "‹": view.x > 0,
            "▴": view.y > 0,
            "▾": view.bottom < size.height,
            "›": view.right < size.width,
        }
        return "".join(sign for sign, goes_on in sides.items() if goes_on)


class _Rooms(Building):
    def __init__(self, draft: Draft, problem: Problem) -> None:
        super().__init__(draft)
        self._scene = scene.of(draft, problem)
        self.has_lifts = bool(self._scene.links)

    @cached_property
    def _boxes(self) -> boxes.Boxes:
        return boxes.of(self._scene)

    def is_loop(self, problem: Problem) -> bool:
        return self._scene.is_open_ground and model_of(problem).tour is not None

    def comfortable_width(self, problem: Problem, height: int) -> int:
        """The width at which each room can show a gain. Blocks on a very wide floor make do with less."""
        is_in_small_cells = model_of(problem).split and self._boxes.width > _MOST_ROOMY_CELLS
        return int(self._boxes.width * (3 if is_in_small_cells else COMFORTABLE)) + 1

    def note(self, problem: Problem) -> str:
        if self._scene.estimated:
            return "positions estimated from the distances"
        return "positions approximate" if not self.is_loop(problem) and self._boxes.is_rough else ""

    def _picture(self, problem: Problem, space: Size) -> Picture:
        if self.is_loop(problem):
            return LoopPicture(self._scene, problem.rooms, space)
        kind = BlockPicture if model_of(problem).split else BoxPicture
        return kind(self._scene, self._boxes, problem.rooms, longest(problem.departments), space)


class _OpenFloor(Building):
    def comfortable_width(self, problem: Problem, height: int) -> int:
        return site_picture.comfortable_width(as_site(problem), height)

    def _picture(self, problem: Problem, space: Size) -> Picture:
        return site_picture.SitePicture(as_site(problem), space)


def building_of(session: Session, last: Building | None) -> Building:
    draft = session.draft
    if last and last.rooms == _rooms_of(draft):
        return last
    return _OpenFloor(draft) if draft.site else _Rooms(draft, session.problem)
