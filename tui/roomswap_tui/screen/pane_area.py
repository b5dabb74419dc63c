"""The area that holds the panes of one view at a time."""

from textual.geometry import Size
from textual.widget import Widget

from roomswap_tui.panes.editors.matrices import widths_wanted
from roomswap_tui.panes.pane import GridPane, Pane
from roomswap_tui.panes.triangle_fit import width_wanted
from roomswap_tui.registry import key_of
from roomswap_tui.screen import arrangement
from roomswap_tui.screen.arrangement import PANES, SECOND_FORMS, Frame, Needs, ViewName, tab_of
from roomswap_tui.state.session import Session
from roomswap_tui.widgets.faults import Resilient, reported

# The header above, and the message and the controls below.
_LINES_OF_BARS = 3
_BORDERS = 2
# A tour with more stops than this opens in the plan view.
_MOST_STOPS_BESIDE_GAINS = 12
# The pane that shows a table opened by itself, by the flag of its kind.
_PANE_OF_KIND = {"distance": "Distance", "routes": "Routes", "rooms": "Rooms", "plan": "Distance"}


class PaneArea(Resilient, Widget):
    DEFAULT_CSS = "PaneArea { height: 1fr; overflow: hidden hidden; }"

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        # The panes that have been shown so far, by name.
        self.built: dict[str, Pane] = {}
        self.view: ViewName = "tables"
        self.enlarged = self.is_painted = False
        # The focused pane comes first, and each frame shows the first of its panes in this order.
        self._recent = list(PANES)
        self._shown: dict[str, Frame] = {}
        self._left_tables_at = "Flow"
        # The tabs that have had the focus since this problem was opened.
        self._asked_for: set[str] = set()
        self._triangle_for: object = None
        self._triangle_width = 0

    @property
    def current(self) -> Pane:
        return self.built[self._recent[0]]

    def shown(self, name: str) -> Pane | None:
        return self.built[name] if name in self._shown else None

    def _needs(self, width: int) -> Needs:
        session = self.session
        wanted = width_wanted(session, width - arrangement.NARROWEST_EDITOR - _BORDERS)
        if self._triangle_for != (session.problem, width):
            self._triangle_for, self._triangle_width = (session.problem, width), 0
        # For one problem and terminal width the triangle only widens, so the frames do not shake at a step.
        if wanted:
            self._triangle_width = max(self._triangle_width, wanted + _BORDERS)
        flow, distance = (
            own and max(own + _BORDERS, arrangement.NARROWEST_EDITOR) for own in widths_wanted(session, width)
        )
        is_tour = session.model.tour is not None
        is_lone = session.missing_half is not None and tab_of(self._recent[0]) in arrangement.EDITORS
        return Needs(
            session.gain_table.size,
            self._triangle_width,
            flow,
            distance,
            is_tour,
            is_lone,
            bool(session.model.split),
        )

    def _serves(self, name: str) -> bool:
        return self.session.ground.suits(PANES[name].only_on)

    def _latest(self, tabs: list[str]) -> str:
        """The last used of these tabs' panes that suits this problem, or the first tab if none does."""
        return next((name for name in self._recent if tab_of(name) in tabs and self._serves(name)), tabs[0])

    def _frames_of(self, view: ViewName) -> list[Frame]:
        """The frames of a view. A long message only takes lines from the lowest frames, and moves none."""
        width, height = self.app.size
        size = Size(width, max(1, height - _LINES_OF_BARS))
        frames = arrangement.frames(view, size, self._needs(width))
        if self.enlarged:
            frames = [Frame(size.region, tabs) for _, tabs in frames if tab_of(self._recent[0]) in tabs]
        visible = (self.size if self.size.area else size).region
        serving = {tab_of(name) for name in PANES if self._serves(name)}
        serving -= arrangement.unused_tabs(self.session.draft) - self._asked_for
        return [
            Frame(region.intersection(visible), [tab for tab in tabs if tab in serving])
            for region, tabs in frames
        ]

    def _has_place(self, name: str, frames: list[Frame]) -> bool:
        return any(tab_of(name) in frame.tabs for frame in frames)

    def _frames(self) -> dict[str, Frame]:
        """Each frame, under the name of the pane that it should show."""
        frames = self._frames_of(self.view)
        if not self._has_place(self._recent[0], frames):
            self.view = PANES[self._recent[0]].view
            frames = self._frames_of(self.view)
        named = {self._latest(frame.tabs): frame for frame in frames}
        # The small plan among the tables takes the longest to load, so the first paint does not wait for it.
        return {name: frame for name, frame in named.items() if self.is_painted or not self._is_guest(name)}

    def _is_guest(self, name: str) -> bool:
        return PANES[name].view != self.view and name != self._recent[0]

    async def arrange_panes(self) -> None:
        if not self._serves(self._recent[0]):
            # The problem has become a site, or has ceased to be one.
            await self.show_tab("Plan" if self.view == "plan" else "Flow")
        frames = self._frames()
        if frames != self._shown:
            new = {name: PANES[name].build() for name in frames if name not in self.built}
            self._shown = frames
            self.built |= new
            for name, pane in self.built.items():
                pane.session, pane.title, pane.display = self.session, tab_of(name), name in frames
                pane.only_on = PANES[name].only_on
            for name, (region, tabs) in frames.items():
                pane = self.built[name]
                pane.styles.offset = region.offset
                pane.styles.width, pane.styles.height = region.size
                pane.show_tabs({tab: key_of(f"show_{tab}") for tab in tabs}, region.width)
            if new:
                await self.mount_all(new.values())
            self.sync()
        self._show_keys()

    def _show_keys(self) -> None:
        for name, frame in self._shown.items():
            self.built[name].show_keys(frame.region.width if name == self._recent[0] else 0)

    async def on_resize(self) -> None:
        await self.arrange_panes()

    def sync(self, *, pair_only: bool = False) -> None:
        for name in self._shown:
            if self._serves(name) and (self.built[name].follows_pair or not pair_only):
                with reported(self):
                    self.built[name].sync()

    def _bring_forward(self, name: str) -> None:
        self._recent.remove(name)
        self._recent.insert(0, name)
        self._asked_for.add(tab_of(name))

    async def show(self, name: str, view: ViewName | None = None) -> Pane:
        """Focus a pane, in `view` or else the present view. If it has no place there, go to its own view."""
        self.session.ground.check_is(PANES[name].only_on)
        if self.view == "tables":
            self._left_tables_at = self._recent[0]
        if view and view != self.view:
            self.view, self.enlarged = view, False
        self._bring_forward(name)
        await self.arrange_panes()
        self.screen.set_focus(self.built[name], scroll_visible=False)
        return self.built[name]

    async def show_tab(self, tab: str) -> Pane:
        """Show a tab, with whichever of its two panes it showed last."""
        return await self.show(self._latest([tab]))

    async def switch_form(self) -> None:
        """Switch the focused tab to its other pane. If it has none for this problem, switch the Flow tab."""
        tab = tab_of(self._recent[0])
        if tab not in SECOND_FORMS or not (self._serves(tab) and self._serves(SECOND_FORMS[tab])):
            tab = "Flow"
        await self.show(SECOND_FORMS[tab] if self._latest([tab]) == tab else tab)

    async def leave_view(self) -> None:
        if self.enlarged:
            self.enlarged = False
            await self.arrange_panes()
        elif self.view != "tables":
            # The plan has a place among the tables only at some sizes.
            has_place = self._has_place(self._left_tables_at, self._frames_of("tables"))
            can_show = has_place and self._serves(self._left_tables_at)
            await self.show(self._left_tables_at if can_show else self._latest(["Flow"]), "tables")

    async def reset(self) -> None:
        """Show a newly opened problem from its first cell, or a tour as its loop."""
        for pane in self.built.values():
            if isinstance(pane, GridPane):
                pane.reset()
        self._asked_for.clear()
        kind = self.session.document.lone_kind
        await self.show(_PANE_OF_KIND.get(kind.flag if kind else "", "Flow"), "tables")
        if self.session.model.tour is not None:
            await self.show(
                "Plan", "plan" if self.session.model.room_count > _MOST_STOPS_BESIDE_GAINS else None
            )
        self.sync()

    async def next_tab(self, step: int) -> None:
        tabs = self._shown[self._recent[0]].tabs
        await self.show_tab(tabs[(tabs.index(tab_of(self._recent[0])) + step) % len(tabs)])

    async def next_frame(self, step: int) -> None:
        names = list(self._shown)
        if len(names) == 1:
            await self.next_tab(step)
        else:
            await self.show(names[(names.index(self._recent[0]) + step) % len(names)])

    def on_descendant_focus(self) -> None:
        for name, pane in self.built.items():
            if pane.has_focus_within and name in self._shown:
                self._bring_forward(name)
        self._show_keys()
