"""The editors of rules and of rooms."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rich.style import Style

from roomswap.basics.arithmetic import evaluate
from roomswap.basics.input_kinds import DEPARTMENTS, ROOMS
from roomswap.basics.names import counted, listed
from roomswap.draft import edits, rule_edits
from roomswap.draft.draft import Draft
from roomswap.errors import at
from roomswap_tui.panes.editors.editor import Editor
from roomswap_tui.widgets import headings, styles
from roomswap_tui.widgets.grid import Place
from roomswap_tui.widgets.lines import Align, Line, longest, styled, width_of
from roomswap_tui.widgets.messages import Said
from roomswap_tui.widgets.number_text import fit_number
from roomswap_tui.widgets.view import Hint

_NARROW_COLUMN, _COLUMN_OF_NUMBERS, _WIDE_COLUMN, _ROWS_MEASURED = 5, 7, 18, 50


class Column(NamedTuple):
    """A column of the table. `field` is the draft's name for it."""

    title: str
    field: str
    hint: str
    holds_text: bool = False


class Records(Editor):
    """One row to a name, and one column to each thing that is known of it."""

    keys: Sequence[Hint] = (Hint("names", own_key="←"),)

    @property
    def fields(self) -> Sequence[Column]:
        raise NotImplementedError

    def measure(self, width: int) -> None:
        self.rows = edits.names(self.session.draft, self.kind)
        self.columns = [column.title for column in self.fields]
        room = width - headings.MARGINS
        least = [max(len(title) + 1, _NARROW_COLUMN) for title in self.columns]
        self.label_width = min(longest(self.rows), max(room // 3, room - sum(least)))
        spare = max(0, room - self.label_width - sum(least)) // len(least)
        self.widths = [min(_WIDE_COLUMN, max(own + spare, self._wanted(j))) for j, own in enumerate(least)]

    def _wanted(self, j: int) -> int:
        """The width that a column needs. Text is not cut short, since rooms could then not be told apart."""
        wanted = longest(self.text(i, j) for i in range(min(len(self.rows), _ROWS_MEASURED))) + 1
        return wanted if self.holds_text(j) else min(wanted, _COLUMN_OF_NUMBERS)

    def text_in(self, draft: Draft, i: int, j: int) -> str:
        raise NotImplementedError

    def text(self, i: int, j: int) -> str:
        return self.text_in(self.session.draft, i, j)

    def number(self, i: int, j: int) -> float | None:
        return evaluate(text) if not self.holds_text(j) and (text := self.text(i, j)) else None

    def saved_text(self, i: int, j: int) -> str | None:
        old = self.since_saved.names(self.kind).old_positions[i]
        text = "" if old is None else self.text_in(self.since_saved.before, old, j)
        return None if text == self.text(i, j) else text

    def holds_text(self, column: int) -> bool:
        return column < len(self.fields) and self.fields[column].holds_text

    def column_align(self, j: int) -> Align:
        return "<" if self.holds_text(j) else ">"

    def cell_title(self, i: int, j: int) -> str:
        return f"{self.rows[i]}, {self.columns[j].lower()}"

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        text = self.text(i, j)
        if not text:
            return self.marked(i, j, ("·", styles.FAINT))
        return self.marked(
            i, j, (text if self.holds_text(j) else fit_number(text, evaluate(text), width), styles.PLAIN)
        )

    def about(self, i: int, j: int) -> tuple[str, str]:
        return self.text(i, j) or "none", self.fields[j].hint

    def written(self, draft: Draft, texts: Mapping[Place, str]) -> Draft:
        change = rule_edits.set_rooms if self.kind == "room" else rule_edits.set_departments
        with at("Not changed"):
            return change(draft, self.by_field(texts))

    def by_field(self, texts: Mapping[Place, str]) -> dict[tuple[int, str], str]:
        return {(i, self.fields[j].field): text for (i, j), text in texts.items()}

    def links(self, *hints: Hint) -> list[Line]:
        """A heading of keys with what they set, which can also be clicked."""
        line: Line = []
        for hint in hints:
            link = styled((f" {hint.key}", styles.KEY), f" {hint.label} ")
            self.clickable(width_of(line) + 1, 0, width_of(link) - 2, self.action_of(hint.command))
            line += link
        return [line]


class Rules(Records):
    input_kind = DEPARTMENTS
    keys = (Hint("names", own_key="←"), Hint("pin", "pin"))
    fields = (
        Column("Size", "size", "It needs a room at least this large."),
        Column("Pin", "pin", "Type the room that it must have.", holds_text=True),
        Column("Not in", "forbid", "Type rooms or floors, with commas between.", holds_text=True),
        Column("Only", "only", "Type the only rooms or floors that it may have.", holds_text=True),
        Column("Today", "today", "Moves are counted from here. Several are typed as 4-9.", holds_text=True),
        Column("Rooms", "rooms", "How many rooms or desks it takes."),
    )

    def text_in(self, draft: Draft, i: int, j: int) -> str:
        field = self.fields[j].field
        if field == "today" and not (draft.has_today or draft.max_moves is not None or draft.move_cost):
            return ""
        value = (
            draft.rooms_of(i, draft.today) if field == "today" else getattr(draft.about_departments[i], field)
        )
        return value if isinstance(value, str) else draft.in_short(value)

    def _count_by_area(self, i: int, j: int) -> str:
        """The count of rooms that a department's area gives, shown where no count was typed."""
        draft = self.session.draft
        is_by_area = self.fields[j].field == "rooms" and not self.text(i, j) and draft.room_area
        return str(draft.counts[i]) if is_by_area else ""

    def cell(self, i: int, j: int, width: int) -> tuple[str, Style]:
        return (count, styles.FAINT) if (count := self._count_by_area(i, j)) else super().cell(i, j, width)

    def about(self, i: int, j: int) -> tuple[str, str]:
        draft = self.session.draft
        if count := self._count_by_area(i, j):
            return count, f"Its size, in rooms of {draft.room_area}."
        text, hint = super().about(i, j)
        if self.fields[j].field == "size" and draft.room_area:
            hint = f"It takes {counted(draft.counts[i], 'room')} of {draft.room_area}."
        return text, hint

    def write(self, action: str, texts: Mapping[Place, str]) -> bool:
        before, typed_rows = self.session.draft, {i for i, _ in texts}
        done, draft = super().write(action, texts), self.session.draft
        held = before.parts.held(before.today)
        displaced = [
            f"{draft.departments[k]} now has {draft.rooms[room]} instead"
            for k, rooms in enumerate(draft.parts.held(draft.today))
            for room in rooms
            if room not in held[k] and k not in typed_rows
        ]
        if draft.has_today and not before.has_today and len(typed_rows) < len(self.rows):
            self.post_message(
                Said("Savings now count from this column. Go on, and type the others' rooms too.")
            )
        elif displaced:
            self.post_message(Said(f"Two cannot share a room. Under Today, {listed(displaced, 3)}."))
        return done

    def heading(self, width: int) -> list[Line]:
        draft = self.session.draft
        cap = "any moves" if draft.max_moves is None else f"at most {counted(draft.max_moves, 'move')}"
        return self.links(Hint(cap, "cap"), Hint(f"of a move: {draft.move_cost or 0}", "price"))


class Rooms(Records):
    kind, input_kind = "room", ROOMS
    fields = (
        Column("Size", "size", "A room with no size fits anyone."),
        Column("X", "x", "Positions draw the plan."),
        Column("Y", "y", "Y goes down the plan."),
        Column("Z", "z", "The height, if there are floors."),
    )

    def text_in(self, draft: Draft, i: int, j: int) -> str:
        return draft.about_rooms[i][j]

    def heading(self, width: int) -> list[Line]:
        draft = self.session.draft
        source = "floor plan" if draft.plan else draft.metric or "typed"
        return self.links(Hint("plan", "floor_plan"), Hint(f"distances: {source}", "distances"))
