"""The plan's pane: choosing a department and a room, by key and by mouse."""

from collections.abc import Sequence

from textual import events
from textual.geometry import Offset, Size

from roomswap.draft.edits import Kind
from roomswap.views import options, sentences
from roomswap_tui.panes.pane import PairChosen, Pane
from roomswap_tui.panes.plan import captions
from roomswap_tui.panes.plan.box_picture import COMFORTABLE
from roomswap_tui.panes.plan.building import Building, building_of
from roomswap_tui.panes.plan.choice import Choice
from roomswap_tui.panes.plan.contents import Contents
from roomswap_tui.panes.plan.picture import neighbour
from roomswap_tui.registry import key_of
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.canvas import Canvas
from roomswap_tui.widgets.grid import ARROWS, MOVES, PAGES
from roomswap_tui.widgets.lines import Line, exactly, styled
from roomswap_tui.widgets.messages import Said
from roomswap_tui.widgets.view import Hint

_STEPS = {key: step for key, step in MOVES.items() if step in ARROWS.values()}
_TRIPS_WIDTH = 28
_WHEEL_STEP = 3
# The legend and the other lines below the picture are cut, to leave the picture this many lines.
_FEWEST_LINES = 7


class Plan(Pane, Canvas, can_focus=True):
    follows_pair = True
    _building: Building | None = None
    _choice: Choice | None = None
    # The two rooms that the next drawing brings into view, the cursor's first.
    _to_show: tuple[int, int] | None = None
    _is_dragging = False
    _is_switched = False

    @property
    def keys(self) -> Sequence[Hint]:
        mouse, lines = (
            (Hint("to choose", own_key="click"), Hint("to swap", own_key="drag")),
            Hint("lines", "other_form"),
        )
        if self.session.draft.site:
            return *mouse, lines, Hint("site", "distances")
        return *mouse, Hint("pin", "pin"), lines, Hint("floor plan", "floor_plan")

    def switch_form(self) -> bool:
        self._is_switched = not self._is_switched
        return True

    @property
    def _shows_flows(self) -> bool:
        """Whether flow lines are drawn. For blocks they are off at first, as in a report."""
        return self._is_switched == self.session.model.has_blocks

    def hints(self) -> list[Hint]:
        return [Hint("Choose", self._choose_here, "Space"), Hint("Swap", self._swap, "Enter")]

    @property
    def building(self) -> Building:
        self._building = building_of(self.session, self._building)
        return self._building

    @property
    def choice(self) -> Choice:
        choice = self._choice = self._choice or Choice(self.session)
        if choice.follow(is_in_use=self.has_focus):
            self._to_show = (choice.room, choice.own_room)
        return choice

    # Choosing

    def _pick(self, room: int, department: int | None = None) -> None:
        choice = self.choice
        choice.set(choice.department if department is None else department, room)
        # The plan must not move under the mouse.
        self._to_show = None if self._is_dragging else (choice.room, choice.room)
        if choice.share():
            self.post_message(PairChosen())
        self.redraw()

    def _department_in(self, room: int) -> int | None:
        row = self.choice.row_in(room)
        return row if row < self.session.model.part_count else None

    def department_here(self) -> str | None:
        return self.session.model.rules.names[self.choice.department]

    def go_to(self, kind: Kind, name: str, *, is_column: bool) -> bool:
        problem = self.session.problem
        if kind == "room":
            self._pick(problem.rooms.index(name))
        else:
            department = problem.departments.index(name)
            self._pick(self.session.places[department], None if is_column else department)
        return True

    def _choose_here(self) -> None:
        if (department := self._department_in(self.choice.room)) is None:
            self.post_message(Said("This room is empty. Enter moves the chosen department here."))
        else:
            self._pick(self.choice.room, department)

    def _swap(self) -> None:
        session, choice = self.session, self.choice
        department, other = choice.department, choice.other
        if session.leading:
            self.post_message(Said(f"The plan shows the search. {key_of('search')} stops it."))
        elif other is None:
            self.post_message(Said("Pick a place with the arrows first."))
        elif self.attempt(lambda: session.swap(department, other)):
            choice.set(department, session.places[department])
            self._to_show = (choice.room, choice.room)

    # Drawing

    def _words(self, partners: Sequence[options.Partner] | None, width: int) -> tuple[Line, list[Line]]:
        """The heading, and the lines below the picture, which list the trips of `partners` if given."""
        session, choice, building = self.session, self.choice, self.building
        is_loop = building.is_loop(session.problem)
        heading = captions.heading(session, choice.department, choice.best, width)
        below = [captions.offer(session, choice.department, choice.other)]
        if is_loop:
            below.append(styled((" Tour: ", styles.BOLD), sentences.tour(session.problem, session.places)))
        elif partners is not None:
            below.append(captions.trips_below(session, partners, width))
        if session.leading or session.lack():
            # Blank the lines rather than drop them, so that the picture keeps its size.
            heading = styled((f" {session.lack() or 'The best layout so far'}", styles.BOLD))
            below = exactly(len(below), [])
        has_lifts, note = building.has_lifts, building.note(session.problem)
        return heading, below + captions.legend(
            session, width, is_loop=is_loop, has_flows=self._shows_flows, has_lifts=has_lifts, note=note
        )

    def draw(self, width: int, height: int) -> list[Line]:
        session, choice, building = self.session, self.choice, self.building
        is_loop = building.is_loop(session.problem)
        partners = options.partners(session.problem, session.places, session.model.owners[choice.department])
        has_side = not is_loop and building.comfortable_width(session.problem, height) + _TRIPS_WIDTH <= width
        heading, below = self._words(None if has_side else partners, width)
        below = below[: max(1, height - 1 - _FEWEST_LINES)]
        space = Size(max(1, width - _TRIPS_WIDTH if has_side else width), max(1, height - 1 - len(below)))
        if building.fit(session.problem, space) and not self._is_dragging:
            self._to_show = (choice.room, choice.own_room)
        building.show(session.problem, (session.leading or session).places, with_flows=self._shows_flows)
        if self._to_show:
            building.bring_in(*self._to_show)
            self._to_show = None
        contents = Contents(session, choice, partners, building.picture.gain_width, is_loop=is_loop)
        lines = building.picture.lines(building.view, contents.labels, contents.of)
        if has_side and not session.leading:
            trips = captions.trips_beside(session, partners, _TRIPS_WIDTH - 2, len(lines) - 1)
            for line, words in zip(lines[1:], trips, strict=False):
                line += styled(" ") + words
        if more := building.more():
            heading += styled((f"  {more} more", styles.KEY))
        return [heading, *lines, *below]

    # Keys and the mouse

    def _drawn_building(self) -> Building:
        """The building, with its picture made.

        Input can arrive before the first drawing, or in a terminal too small to draw in.
        """
        if not self.building.view.area:
            self.draw(*(self.size if self.size.area else self.app.size))
        return self.building

    def _scroll_by(self, down: int, across: int) -> None:
        building = self._drawn_building()
        building.scroll_to(building.view.offset + Offset(across, down))
        self.redraw()

    def on_key(self, event: events.Key) -> None:
        building = self._drawn_building()
        if event.key in _STEPS:
            self._pick(neighbour(building.picture.regions, self.choice.room, *_STEPS[event.key]))
        elif event.key in PAGES:
            down, across = PAGES[event.key]
            self._scroll_by(down * building.view.height, across * building.view.width)
        elif event.key == "space":
            self._choose_here()
        elif event.key == "enter":
            self._swap()
        else:
            return
        event.stop()

    def _room_under(self, event: events.MouseEvent) -> int | None:
        offset, building = event.get_content_offset(self), self._drawn_building()
        if offset is None or self.session.leading:
            return None
        # The heading stands above the picture.
        point = offset + building.view.offset - Offset(0, 1)
        return building.picture.room_at(*point) if building.view.contains_point(point) else None

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if (room := self._room_under(event)) is not None:
            department = self._department_in(room)
            self._is_dragging = department is not None
            self._pick(room, department)

    def on_mouse_move(self, event: events.MouseMove) -> None:
        room = self._room_under(event) if self._is_dragging else None
        if room is not None and room != self.choice.room:
            self._pick(room)

    def on_mouse_up(self, event: events.MouseUp) -> None:
        room = self._room_under(event) if self._is_dragging else None
        if room is not None and room != self.choice.own_room:
            self._pick(room)
            self._swap()
        self._is_dragging = False

    def on_leave(self) -> None:
        self._is_dragging = False

    def on_mouse_scroll_down(self) -> None:
        self._scroll_by(_WHEEL_STEP, 0)

    def on_mouse_scroll_up(self) -> None:
        self._scroll_by(-_WHEEL_STEP, 0)

    def on_mouse_scroll_right(self) -> None:
        self._scroll_by(0, COMFORTABLE)

    def on_mouse_scroll_left(self) -> None:
        self._scroll_by(0, -COMFORTABLE)
