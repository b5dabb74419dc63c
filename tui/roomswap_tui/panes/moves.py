"""The lists beside the plan: who moves, and the saving for each cap on moves."""

from rich.style import Style

from roomswap.basics.arithmetic import readable
from roomswap.basics.names import capitalized, counted
from roomswap.views import figures, sentences
from roomswap.views.moving_list import Entry, MovingList
from roomswap_tui.panes import cost_plot
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.lines import Line, exactly, indented, longest, wrapped
from roomswap_tui.widgets.messages import CommandChosen
from roomswap_tui.widgets.number_text import fit_number

_NO_TODAY = (
    "No layout of today is given, so nobody moves. Type one under Today in Rules (U), or import it (i)."
)
# In a narrow pane the figures on the right go first. Then names are cut to this width, and then places.
_SHORTEST = 12
_LOWEST_CURVE, _HIGHEST_CURVE = 4, 12


def _widths(table: list[list[str]]) -> list[int]:
    """A space comes before each column but the first."""
    return [longest(column) + (1 if k else 0) for k, column in enumerate(zip(*table, strict=True))]


class Moves(GridPane):
    """Who moves, in an order that works, and then who stays. For a tour, its visits in order."""

    kind = "department"
    align = "<"
    whole_rows = True

    def _visits(self, stops: list[int]) -> list[list[str]]:
        rooms, today, places = self.session.problem.rooms, self.session.problem.today, self.session.places
        rows = [["Visit", "Before", "Place"]]
        for k, stop in enumerate(stops, 1):
            rows.append(
                [
                    str(k),
                    rooms[today[stop]],
                    f"{' ' if places[stop] == today[stop] else '→'} {rooms[places[stop]]}",
                ]
            )
        return rows

    def _layout(self, moving: MovingList) -> list[list[str]]:
        names, entries = (
            self.session.problem.departments,
            sorted(moving.entries, key=lambda each: each.department),
        )
        rows = [
            [names[entry.department], moving.where.roughly(entry.new), moving.where.ranges(entry.new)]
            for entry in entries
        ]
        room = capitalized(self.session.draft.nouns.room)
        if moving.where.note():
            return [["Who", "Where", f"{room}s"], *rows]
        return [["Who", f"{room}s" if self.session.model.split else room], *(row[:2] for row in rows)]

    def _moves(self, moving: MovingList, *, in_short: bool) -> list[list[str]]:
        arrow = "" if in_short and self.session.model.split else "→ "

        def row(entry: Entry) -> list[str]:
            stage, name, old, new, *others = moving.cells(entry, in_short=in_short)
            is_pinned = not stage and self.session.model.bounds.pins_of(entry.department)
            return [name, old, arrow + new if stage else "pinned" if is_pinned else new, stage, *others]

        return [["Who", "From", "To", "Stage", *moving.headings[4:]], *map(row, moving.entries)]

    def _table(self, room: int) -> list[list[str]]:
        session, self._moving = self.session, None
        if session.model.tour is not None:
            return self._visits(session.model.tour.tolist())
        moving = MovingList(session.draft, session.problem, session.model.layout_of(session.places))
        if not figures.counts_moves(session.problem):
            return self._layout(moving)
        self._moving, self._findings = moving, " ".join(moving.winners_and_losers())
        table = self._moves(moving, in_short=False)
        return table if sum(_widths(table)) <= room else self._moves(moving, in_short=True)

    def measure(self, width: int) -> None:
        room = width - headings.MARGINS
        table = self._table(room)
        widths = _widths(table)
        while len(widths) > 4 and sum(min(each, _SHORTEST + 3) for each in widths) > room:
            widths.pop()
        widths[0] = min(widths[0], max(_SHORTEST, room - sum(widths[1:])))
        while sum(widths) > room and max(widths) > 2:
            widths[widths.index(max(widths))] -= 1
        (self.corner, *columns), *self._cells = table
        self.rows, self.columns = [row[0] for row in self._cells], columns[: len(widths) - 1]
        self.label_width, *self.widths = widths

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        text = self._cells[i][j + 1]
        goes = self._moving.entries[i].stage if self._moving else text.startswith("→")
        if self.columns[j] in ("Walking", "Cost"):
            return text, styles.LOSS if text.endswith("more") else styles.PLAIN
        if goes:
            return text, styles.ACCENT if j == 1 else styles.PLAIN
        return text, styles.FAINT if self._moving else styles.PLAIN

    def caption(self) -> str:
        return self._findings if self._moving else ""

    def _exactly(self, moving: MovingList, width: int) -> list[Line]:
        """The row at the cursor, with all its rooms."""
        entry = moving.entries[self.cursor[0]]
        name, (old, new) = self.rows[self.cursor[0]], map(moving.where.exactly, (entry.old, entry.new))
        return exactly(
            2, wrapped(f"{name}: {old} → {new}" if entry.stage else f"{name} stays: {old}", width, 2)
        )

    def status(self, width: int) -> list[Line]:
        session, text, above = self.session, "Everyone is where they are today.", []
        if session.model.tour is not None:
            text = sentences.tour(session.problem, session.places)
        elif not self._moving:
            text = _NO_TODAY
        elif count := session.model.bounds.moves(session.places):
            cost = sentences.cost(session.problem, session.places)
            text = f"{counted(count, 'move')}, cost {cost}. w writes a report."
        if self._moving and session.model.split:
            above = self._exactly(self._moving, width - 1)
        return indented([*above, *wrapped(text, width - 1, 2 if self._moving else 4, styles.FAINT)])


class Budget(GridPane):
    """Under the caps, their savings as a curve."""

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

    def _curve(self, width: int) -> list[Line]:
        height = min(max(self.size.height - 2 - len(self.rows), 2 * self.size.height // 5), _HIGHEST_CURVE)
        if not self._caps or height < _LOWEST_CURVE:
            return []
        points = [(0, 0), *((row.cap, row.saved) for row in self._caps)]
        return cost_plot.of_points(
            points, f"saved with 0 to {counted(self._caps[-1].cap, 'move')}", width, height
        )

    def status(self, width: int) -> list[Line]:
        action = "take these moves" if self.rows else "find the best saving for each cap on moves"
        return self._curve(width) + indented(wrapped(f"Enter: {action}.", width - 1, 3, styles.FAINT))

    def activate(self) -> None:
        if self.rows:
            cap = self._caps[self.cursor[0]].cap
            self.attempt(lambda: self.session.take_from_budget(cap))
        else:
            self.post_message(CommandChosen("compare"))
