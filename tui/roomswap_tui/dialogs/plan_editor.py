"""The dialog in which a floor plan is typed."""

import re
from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static
from textual.widgets.text_area import Edit, EditResult

from roomswap import InputError
from roomswap.draft import plan_text
from roomswap_tui.dialogs.confirm import Confirm
from roomswap_tui.dialogs.dialog import Dialog, button_row, framed, key_button, plain
from roomswap_tui.widgets.text_box import TextBox

_LEGEND = (
    'A name is a room, # a wall, . floor. "floor: 2" starts a floor. '
    "^Lift joins floors, and the line ^Lift = 5 makes each floor 5 steps."
)


class _PlanBox(TextBox):
    """A text box that lines up the plan's columns after each edit, except just after a typed space."""

    def edit(self, edit: Edit) -> EditResult:
        """Apply an edit and line up the columns, as one step to undo."""
        head = self.get_text_range((0, 0), edit.top) + edit.text
        typed = head + self.get_text_range(edit.bottom, self.document.end)
        if head.endswith(" ") or (text := plan_text.aligned(typed)) == typed:
            return super().edit(edit)
        result = super().edit(Edit(text, (0, 0), self.document.end, maintain_selection_offset=False))
        # Keep the cursor after the same non-blank character as before the columns were lined up.
        *above, before_cursor = head.split("\n")
        ends = [0, *(sign.end() for sign in re.finditer(r"\S", text.split("\n")[len(above)]))]
        self.move_cursor(place := (len(above), ends[len("".join(before_cursor.split()))]))
        return EditResult(place, result.replaced_text)


class PlanEditor(Dialog):
    """An editor for a floor plan's text.

    `check` returns a description of a plan, or raises InputError. `accept` gets the plan to be used.
    """

    DEFAULT_CSS = """
    PlanEditor TextBox, PlanEditor TextBox:focus {
        height: 1fr; border: none; padding: 0; margin: 1 0; scrollbar-size: 1 1;
    }
    """
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s,f2", "apply"), Binding("escape,ctrl+c", "leave")]

    def __init__(
        self, text: str, check: Callable[[str], str], accept: Callable[[str], object], typed: str | None
    ) -> None:
        super().__init__(classes="large")
        self._check, self._accept = check, accept
        self._area, self._status = _PlanBox(soft_wrap=False, show_line_numbers=True), Static()
        self._given = text
        self._area.show(plan_text.aligned(text))
        self._original = self._area.text
        # The changed text, or None if there is none. It is kept for recovery in case the terminal is lost.
        self.typed = typed
        if typed is not None:
            self._area.show(typed)

    def compose(self) -> ComposeResult:
        with framed("Floor plan"):
            yield from (Static(plain(_LEGEND)), self._area, self._status)
            yield button_row(key_button("Ctrl+S", "Use it", "apply"), key_button("Esc", "Close", "leave"))

    def on_mount(self) -> None:
        self.on_text_area_changed()

    def _tried(self, action: Callable[[str], object]) -> bool:
        try:
            self._status.update(
                plain(str(action(plan_text.spaced_as(self._given, self._area.text)) or ""), "ansi_green")
            )
        except InputError as error:
            self._status.update(plain(str(error), "bold ansi_red"))
            return False
        return True

    def on_text_area_changed(self) -> None:
        self.typed = None if self._area.text == self._original else self._area.text
        self._tried(self._check)

    def on_unmount(self) -> None:
        self.typed = None

    def action_apply(self) -> None:
        if self._tried(self._accept):
            self.action_close()

    def action_leave(self) -> None:
        if self._area.text == self._original:
            self.action_close()
        else:
            answers = {"Use it": self.action_apply, "Discard": self.action_close, "Keep typing": None}
            self.app.push_screen(Confirm("Floor plan", "The plan has changed.", answers))
