"""The list of who moves."""

from rich.style import Style

from roomswap.basics.names import capitalized, counted
from roomswap.views import figures, sentences
from roomswap.views.moving_list import Entry, MovingList
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.registry import key_of
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.lines import Line, exactly, indented, longest, wrapped

# In a narrow pane, the figures on the right are dropped first. Then the departments' names are cut, down to
# this width, and then whichever column is widest.
_SHORTEST = 12
# The index of the "To" column.
_TO = 1
_ARROW = "→ "


def _widths(table: list[list[str]]) -> list[int]:
    """The width of each column, including a space before all but the first."""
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
        where = moving.where
        rows = [[name, where.roughly(rooms), where.ranges(rooms)] for name, rooms in moving.held.items()]
        room = capitalized(self.session.draft.nouns.room)
        if moving.where.note():
            return [["Who", "Where", f"{room}s"], *rows]
        return [["Who", f"{room}s" if self.session.model.split else room], *(row[:2] for row in rows)]

    def _moves(self, moving: MovingList, *, in_short: bool) -> list[list[str]]:
        arrow = "" if in_short and self.session.model.split else _ARROW

        def row(entry: Entry) -> list[str]:
            stage, name, old, new, *others = moving.cells(entry, in_short=in_short)
            is_pinned = not stage and self.session.model.rules.pins_of(entry.department)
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

    def _style(self, i: int, j: int) -> Style:
        session, moving = self.session, self._moving
        if moving is None:
            stops = session.model.tour
            has_moved = stops is not None and session.places[stops[i]] != session.problem.today[stops[i]]
            return styles.ACCENT if has_moved and j == _TO else styles.PLAIN
        entry = moving.entries[i]
        # The change in walking is in the row's last cell.
        if moving.walking and j + 2 == len(self._cells[i]):
            return styles.LOSS if moving.walking.loses(entry.department) else styles.PLAIN
        if not entry.stage:
            return styles.FAINT
        return styles.ACCENT if j == _TO else styles.PLAIN

    def _cut_apart(self, text: str, width: int) -> str:
        """Shorten a room's name to fit, so that it still differs from the names that begin alike."""
        rooms, room = self.session.problem.rooms, text.removeprefix(_ARROW).lstrip()
        if room not in rooms:
            return text
        margin = text.removesuffix(room)
        return margin + headings.cut(rooms, rooms.index(room), width - len(margin))

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        text = self._cells[i][j + 1]
        if j <= _TO and not self.session.model.split:
            text = self._cut_apart(text, width)
        return text, self._style(i, j)

    def caption(self) -> str:
        return self._findings if self._moving else ""

    def _exactly(self, moving: MovingList, width: int) -> list[Line]:
        """Two lines that list all the old and new rooms of the department at the cursor."""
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
            text = (
                "No layout of today is given, so nobody moves. "
                f"Type one under Today in Rules ({key_of('show_Rules')}), or import it ({key_of('import')})."
            )
        elif count := session.model.rules.moves(session.places):
            cost = sentences.cost(session.problem, session.places)
            text = f"{counted(count, 'move')}, cost {cost}. {key_of('export')} writes a report."
        if self._moving and session.model.split:
            above = self._exactly(self._moving, width - 1)
        return indented([*above, *wrapped(text, width - 1, 2 if self._moving else 4, styles.FAINT)])
