"""Lists to read: the steps so far, who moves, and the saving for each cap on moves."""

from typing import NamedTuple

from rich.style import Style

from roomswap.basics.arithmetic import readable
from roomswap.basics.names import counted, in_ranges
from roomswap.views import figures, moves, sentences
from roomswap_tui.panes import cost_plot
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.lines import Align, Line, indented, longest, wrapped
from roomswap_tui.widgets.messages import CommandChosen
from roomswap_tui.widgets.number_text import fit_number

_LOWEST_PLOT, _HIGHEST_PLOT = 3, 12


class Steps(GridPane):
    """Under the steps, the cost as a plot."""

    keys = ("Enter go back there", "F6 next pane")
    whole_rows = True

    def measure(self, width: int) -> None:
        steps = self.session.trail.steps
        self.rows, self.columns = [str(k) for k in range(len(steps))], ("Step", "Saved", "Cost")
        self.label_width = len(self.rows[-1])
        # The first and the last steps stand for all, however many there are.
        sample = [k for k in range(len(steps)) if k < 3 or k > len(steps) - 3]
        saved_width = longest(map(self._saved, sample)) + 1
        cost_width = longest([readable(steps[0].cost), readable(steps[-1].cost)]) + 2
        numbers = [min(max(wanted, 7), width // 3) for wanted in (saved_width, cost_width)]
        self.widths = [max(2, min(48, width - self.label_width - 2 - sum(numbers))), *numbers]
        self.point(self.session.trail.position, 0)

    def caption(self) -> str:
        if len(self.rows) > 1 or self.session.lack() or not self.session.stepper.best():
            return ""
        return "Step makes the best swap, and Run goes on until none saves anything. The lesson shows how."

    def _label(self, k: int) -> str:
        """A swap goes by the names as they are now."""
        trail = self.session.trail
        pair = trail.swap_to(k)
        return (
            sentences.step(self.session.problem, trail.steps[k - 1].places, *pair)
            if pair
            else trail.steps[k].label
        )

    def _saving(self, k: int) -> float:
        steps = self.session.trail.steps
        return figures.saving(steps[k - 1].cost, steps[k].cost)

    def _saved(self, k: int) -> str:
        return readable(self._saving(k)) if k else ""

    def column_align(self, j: int) -> Align:
        return ">" if j else "<"

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        step, position = self.session.trail.steps[i], self.session.trail.position
        mark, style = " ", styles.PLAIN
        if i == position:
            mark, style = "▸", styles.KEY
        elif i > position:
            style = styles.FAINT
        if j == 0:
            return mark + self._label(i), style
        if j == 1:
            return fit_number(self._saved(i), self._saving(i), width), style
        return fit_number(readable(step.cost), step.cost, width), style

    def status(self, width: int) -> list[Line]:
        """The plot changes all over with each step, so it keeps out of the way until the stepping ends."""
        session, height = self.session, self.size.height
        if session.reports:
            lines = height - 3
        elif self.has_focus or not session.stepper.best():
            lines = max(height - 1 - len(self.rows), height // 2)
        else:
            return []
        return cost_plot.plot(session, width, min(lines, _HIGHEST_PLOT)) if lines >= _LOWEST_PLOT else []

    def activate(self) -> None:
        self.attempt(lambda: self.session.go_to(self.cursor[0]))


class _Entry(NamedTuple):
    """A row of the list of moves."""

    name: str
    old: str
    new: str
    stage: str = ""


class Moves(GridPane):
    """Who moves, in an order that works, and then who stays. For a tour, its visits in order."""

    kind = "department"
    align = "<"
    whole_rows = True

    def _visits(self, stops: list[int]) -> list[_Entry]:
        rooms, today, places = self.session.problem.rooms, self.session.problem.today, self.session.places
        return [_Entry(str(k), rooms[today[stop]], rooms[places[stop]]) for k, stop in enumerate(stops, 1)]

    def _moves(self) -> list[_Entry]:
        problem = self.session.problem
        found = moves.in_order(problem, self.session.places)
        entries = [_Entry(name, old, new, str(stage)) for stage, name, old, new in found]
        movers = {move.department for move in found}
        today = {name: in_ranges(rooms) for name, rooms in problem.rooms_of(problem.today).items()}
        return entries + [_Entry(name, rooms, rooms) for name, rooms in today.items() if name not in movers]

    def measure(self, width: int) -> None:
        if (tour := self.session.model.tour) is None:
            self.corner, self.columns = "Who", ("From", "To", "Stage")
            self._entries, for_stages = self._moves(), [6]
        else:
            self.corner, self.columns = "Visit", ("Before", "Place")
            self._entries, for_stages = self._visits(tour.tolist()), []
        self.rows = [entry.name for entry in self._entries]
        ends = (rooms for entry in self._entries for rooms in (entry.old, entry.new))
        self._rooms = list(dict.fromkeys(ends))
        room = width - headings.MARGINS - sum(for_stages)
        for_a_room = max(len("Before"), longest(self._rooms)) + 3
        self.label_width = min(longest([self.corner, *self.rows]), max(room // 3, room - 2 * for_a_room))
        self.widths = [max(2, min(for_a_room, (room - self.label_width) // 2))] * 2 + for_stages

    def _cut(self, rooms: str, width: int) -> str:
        return headings.cut(self._rooms, self._rooms.index(rooms), width)

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        (name, old, new, stage), model = self._entries[i], self.session.model
        if j == 0:
            return self._cut(old, width), styles.FAINT if new == old else styles.PLAIN
        if j == 2:
            return stage, styles.PLAIN
        if new != old:
            return f"→ {self._cut(new, width - 2)}", styles.ACCENT
        if model.tour is not None:
            return f"  {self._cut(new, width - 2)}", styles.PLAIN
        return "pinned" if model.bounds.names.index(name) in model.bounds.pins else "stays", styles.FAINT

    def status(self, width: int) -> list[Line]:
        session, text = self.session, "Everyone is where they are today."
        if session.model.tour is not None:
            text = sentences.tour(session.problem, session.places)
        elif count := session.model.bounds.moves(session.places):
            cost = sentences.cost(session.problem, session.places)
            text = f"{counted(count, 'move')}, cost {cost}. w writes a report."
        return indented(wrapped(text, width - 1, 2, styles.FAINT))


class Budget(GridPane):
    keys = ("P plan",)
    whole_rows = True

    def measure(self, width: int) -> None:
        self._caps = figures.by_cap(self.session.problem, self.session.budget)
        self.corner, self.label_width = "Moves", 5
        self.rows, self.columns = [str(row.cap) for row in self._caps], ("Cost", "Saved", "Extra")
        self.widths = [min(14, (width - 7) // 3)] * 3

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        row = self._caps[i]
        value = (row.cost, row.saved, row.extra)[j]
        is_worth_it = self.columns[j] == "Extra" and value > 0
        return fit_number(readable(value), value, width), styles.GAIN if is_worth_it else styles.PLAIN

    def status(self, width: int) -> list[Line]:
        action = "take these moves" if self.rows else "find the best saving for each cap on moves"
        return indented(wrapped(f"Enter: {action}.", width - 1, 3, styles.FAINT))

    def activate(self) -> None:
        if self.rows:
            cap = self._caps[self.cursor[0]].cap
            self.attempt(lambda: self.session.take_from_budget(cap))
        else:
            self.post_message(CommandChosen("compare"))
