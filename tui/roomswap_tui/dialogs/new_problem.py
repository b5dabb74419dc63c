"""The form from which a new problem starts."""

from collections.abc import Callable
from contextlib import suppress
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.widgets import Input, Static

from roomswap import InputError
from roomswap.basics.names import capitalized, counted, listed
from roomswap.draft import new_problem
from roomswap.draft.draft import Draft
from roomswap.draft.new_problem import Way
from roomswap_tui.dialogs.dialog import Dialog, button_row, framed, key_button, plain
from roomswap_tui.widgets.text_box import TextBox

_WAYS: dict[Way, str] = {
    "grid": "A grid, with no diagonal steps. Rows x columns:",
    "distances": "Distances, typed next. Rooms, or their count:",
    "plan": "A floor plan, drawn next. Rooms, or their count:",
    "floors": "Desks on both sides of a corridor. Floors:",
    "site": "A site, with a rectangle for each. Width x depth:",
}
_CHARTS = {False: "A full chart, from each to each", True: "A half, each pair once"}
_NAMES_HELP = "Names with commas between or one to a line, or just how many."


class _ChartForm(Static, can_focus=True):
    """Whether the trips will be typed as a full chart or as a half."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("left,right,space", "switch")]
    is_half = False

    def render(self) -> Content:
        line = plain("")
        for is_half, words in _CHARTS.items():
            style = (
                ("ansi_cyan reverse" if self.has_focus else "ansi_cyan") if is_half == self.is_half else ""
            )
            line += plain(f"({'•' if is_half == self.is_half else ' '}) {words}", style) + plain("  ")
        return line

    def action_switch(self) -> None:
        self.is_half = not self.is_half
        self.refresh()

    def on_click(self, event: events.Click) -> None:
        self.is_half = event.x > len(f"( ) {_CHARTS[False]}")
        self.refresh()


class NewProblem(Dialog):
    """The form for a new problem. Focusing one of the ways to give the rooms chooses that way.

    `accept` gets the draft, the chosen way, and whether the trips will be typed as half a chart.
    """

    DEFAULT_CSS = """
    NewProblem TextBox, NewProblem TextBox:focus {
        height: 4; border: none; padding: 0 0 0 2; scrollbar-size: 1 1;
    }
    NewProblem .way { height: 1; }
    NewProblem .way Static { width: auto; margin-right: 1; }
    NewProblem Input, NewProblem Input:focus { border: none; height: 1; width: 1fr; padding: 0; }
    NewProblem #status { margin: 1 0; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next"),
        Binding("up", "app.focus_previous"),
        Binding("enter", "enter", priority=True),
    ]

    def __init__(self, accept: Callable[[Draft, Way, bool], object]) -> None:
        super().__init__()
        self._accept = accept
        self._names = TextBox(placeholder="Reception, Lab, Pharmacy")
        self._names.show("")
        self._labels, self._inputs = {way: Static() for way in _WAYS}, {way: Input() for way in _WAYS}
        self._sizes = Input(placeholder="as in 14 9 12; empty for one each")
        self._areas = Input(placeholder="such as 120 80 45.5")
        for field in (self._sizes, self._areas, *self._inputs.values()):
            field.cursor_blink = False
        self._chart = _ChartForm()
        self._status = Static(id="status")
        self._way: Way = "grid"
        # The text last suggested in each way's field. New suggestions replace it until the user edits it.
        self._suggested = dict.fromkeys(_WAYS, "")

    def compose(self) -> ComposeResult:
        with framed("New problem"):
            yield Static(plain("Departments. ", "bold") + plain("Type or paste their names. Tab goes on."))
            yield self._names
            yield Horizontal(
                Static(plain("Sizes. ", "bold") + plain("Desks or rooms of each:")),
                self._sizes,
                classes="way",
            )
            yield Horizontal(
                Static(plain("Areas. ", "bold") + plain("Or the area that each needs:")),
                self._areas,
                classes="way",
            )
            yield Static(plain("Charts. ", "bold") + plain("How will you type them? → chooses."))
            yield self._chart
            yield Static(plain("Rooms. ", "bold") + plain("↑ and ↓ choose how they are given."))
            for way in _WAYS:
                yield Horizontal(self._labels[way], self._inputs[way], classes="way")
            yield self._status
            yield button_row(key_button("Enter", "Go on", "enter"), key_button("Esc", "Cancel", "close"))

    def on_mount(self) -> None:
        self._update()

    def _draft(self) -> Draft:
        return new_problem.draft_of(
            self._names.text, self._way, self._inputs[self._way].value, self._sizes.value, self._areas.value
        )

    def _suggest(self, rooms: int, areas: list[str]) -> None:
        for way, field in self._inputs.items():
            if field.value == self._suggested[way]:
                field.value = self._suggested[way] = new_problem.suggestion(way, rooms, areas)

    def _summary(self) -> str:
        if not self._names.text.strip():
            return _NAMES_HELP
        counts = new_problem.departments_in(self._names.text, self._sizes.value)
        areas = new_problem.areas_in(self._names.text, self._areas.value)
        self._suggest(needed := sum(counts.values()), areas)
        if self._way == "site":
            row = "For one row of machines, type row. The areas are then lengths."
            return f"{counted(len(counts), 'rectangle')}. {row}"
        if self._way == "floors":
            floors, desks = new_problem.floors_in(self._inputs["floors"].value, needed)
            building = (
                f"{counted(len(floors), 'floor')} of {counted(desks, 'desk')}, and {needed:,} are needed"
            )
            return f"{building}. For 2 floors of 64 desks, type 2 x 64."
        rooms = f" in {counted(needed, 'room')}" if needed > len(counts) else ""
        return f"{counted(len(counts), 'department')}{rooms}: {listed(list(counts), 6)}."

    def _update(self) -> None:
        for way, label in self._labels.items():
            is_chosen = way == self._way
            label.update(
                plain(f"({'•' if is_chosen else ' '}) {_WAYS[way]}", "ansi_cyan" if is_chosen else "")
            )
        try:
            self._status.update(plain(self._summary()))
        except InputError as error:
            self._refuse(error)

    def _refuse(self, error: InputError) -> None:
        self._status.update(plain(capitalized(str(error)), "bold ansi_red"))

    def on_text_area_changed(self) -> None:
        self._update()

    def on_input_changed(self) -> None:
        self._update()

    def on_descendant_focus(self) -> None:
        self._way = next((way for way, field in self._inputs.items() if field.has_focus), self._way)
        self._update()

    def on_click(self, event: events.Click) -> None:
        for way, label in self._labels.items():
            if event.widget is label:
                self.set_focus(self._inputs[way])

    def _way_for_sizes(self) -> Way | None:
        """The likeliest way to give the rooms: a site for areas, floors of desks for teams, or else None."""
        with suppress(InputError):
            if new_problem.areas_in(self._names.text, self._areas.value):
                return "site"
            if max(new_problem.departments_in(self._names.text, self._sizes.value).values()) > 1:
                return "floors"
        return None

    def _go_to_rooms(self) -> None:
        way = self._way_for_sizes() if self._way == "grid" else None
        self.set_focus(self._inputs[way or self._way])

    def _leave_names(self) -> None:
        """Handle Enter among the names: begin a new line, or go on after a whole list or an empty line."""
        if new_problem.is_whole_list(self._names.text) or (
            "\t" in self._names.text and self._way_for_sizes()
        ):
            self._go_to_rooms()
        elif self._names.text.strip():
            self._names.insert("\n")
            self._status.update(plain("Type the next name, or press Enter again to go on."))

    def action_enter(self) -> None:
        if self._names.has_focus:
            self._leave_names()
            return
        if self.focused in (self._chart, self._sizes, self._areas):
            self._go_to_rooms()
            return
        try:
            draft = self._draft()
        except InputError as error:
            self._refuse(error)
        else:
            self.action_close()
            self._accept(draft, self._way, self._chart.is_half)
