"""The dialog that shows how tables were read, and lets the user correct it."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content

from roomswap.basics.input_kinds import InputKind
from roomswap.basics.names import capitalized
from roomswap.basics.notes import Fix
from roomswap.files.preview import TablePreview
from roomswap.views import readings
from roomswap_tui.dialogs.ask import Ask
from roomswap_tui.dialogs.dialog import Dialog, Page, button_row, framed, key_button, plain
from roomswap_tui.dialogs.preview_sheet import PreviewSheet
from roomswap_tui.dialogs.question import Choice, one_of
from roomswap_tui.widgets import styles
from roomswap_tui.widgets.canvas import Canvas
from roomswap_tui.widgets.lines import Line, styled, width_of, wrapped

_AS_FOUND = "as roomswap finds it"
_MOST_FIXES = 9


class _Lines(Canvas):
    """Lines that a function draws for a width."""

    def __init__(self, lines: Callable[["_Lines", int, int], list[Line]]) -> None:
        super().__init__()
        self._make = lines

    def draw(self, width: int, height: int) -> list[Line]:
        return self._make(self, width, height)


class Preview(Dialog):
    """The preview dialog. It calls `accept` if the user accepts the reading, and `cancel` if not."""

    DEFAULT_CSS = """
    Preview.large .box { width: 100%; }
    Preview PreviewSheet { height: 1fr; }
    Preview #tabs { height: 1; }
    Preview #verdict { height: 35%; max-height: 12; border-top: solid ansi_cyan; }
    Preview Button { margin-right: 0; min-width: 4; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "accept"),
        Binding("escape,ctrl+c", "cancel"),
        Binding("r", "row"),
        Binding("c", "column"),
        Binding("t", "table"),
        Binding("v", "range"),
        Binding("question_mark", "details"),
        Binding("tab", "turn(1)"),
        Binding("shift+tab", "turn(-1)"),
        *(Binding(str(k + 1), f"fix({k})") for k in range(_MOST_FIXES)),
    ]

    def __init__(
        self, preview: TablePreview, accept: Callable[[], object], cancel: Callable[[], object]
    ) -> None:
        super().__init__(classes="large")
        self._preview, self._accept, self._cancel = preview, accept, cancel
        doubtful = [kind for kind in preview.kinds if preview.is_doubtful(kind)]
        first = preview.kind_at_fault or [*doubtful, *preview.kinds][0]
        self._seen = set[InputKind]()
        self._sheet = PreviewSheet(
            preview, first, lambda edge: self.action_row() if edge == "row" else self.action_column()
        )
        self._tabs, self._verdict = _Lines(self._tab_lines), _Lines(self._verdict_lines)
        self._yes = key_button("Enter", "Yes", "accept")
        self._tabs.id, self._verdict.id = "tabs", "verdict"

    def compose(self) -> ComposeResult:
        with framed("Is this how to read it?"):
            yield from (self._tabs, self._sheet, self._verdict)
            yield button_row(
                self._yes,
                key_button("r", "Row", "row"),
                key_button("c", "Column", "column"),
                key_button("t", "Table", "table"),
                key_button("v", "Range", "range"),
                key_button("Esc", "Cancel", "cancel"),
            )

    def on_mount(self) -> None:
        self._sheet.focus()
        self._show(self._kind)

    # Showing

    @property
    def _kind(self) -> InputKind:
        return self._sheet.kind

    def _show(self, kind: InputKind) -> None:
        self._sheet.show(kind if kind in self._preview.choices else next(iter(self._preview.choices)))
        self._seen.add(self._kind)
        self._yes.visible = self._preview.error is None
        self._tabs.redraw()
        self._verdict.redraw()

    def _tab_lines(self, canvas: _Lines, width: int, _height: int) -> list[Line]:
        preview, line = self._preview, Line()
        for kind in preview.kinds:
            label = f" {kind.noun.capitalize()}{' !' if preview.is_doubtful(kind) else ''} "
            canvas.clickable(width_of(line), 0, len(label), partial(self._show, kind))
            line += styled((label, styles.BUTTON if kind == self._kind else styles.PLAIN))
        chosen, sheet = preview.choices[self._kind], preview.sheet(self._kind)
        area = readings.range_of(chosen.reading) if chosen.reading else ""
        place = ", ".join(filter(None, [Path(sheet.file).name, sheet.sheet, area]))
        return [
            line
            + styled((" Tab " if len(preview.choices) > 1 else "", styles.KEY), (f" {place}", styles.FAINT))
        ]

    def _fixes(self) -> list[Fix]:
        return list(
            dict.fromkeys(fix for remark in self._preview.remarks(self._kind) for fix in remark.fixes)
        )[:_MOST_FIXES]

    def _news(self, width: int) -> list[Line]:
        """How this table was read, and a note if another is at fault or the tables' kinds are guessed."""
        preview = self._preview
        reading, at_fault = preview.choices[self._kind].reading, preview.kind_at_fault
        if at_fault == self._kind:
            return []
        lines = wrapped(readings.summary(reading).text, width, 2, styles.GAIN) if reading else []
        if at_fault:
            return lines + wrapped(f"The {at_fault.noun} must be settled first.", width, 1, styles.ERROR)
        if preview.is_guess:
            lines += wrapped(
                "The file does not say which table is which. Check each.", width, 1, styles.LEVEL
            )
        return lines

    def _add_buttons(self, canvas: _Lines, lines: list[Line], fixes: Sequence[Fix], width: int) -> None:
        offered = self._fixes()
        for k, position in enumerate(offered.index(fix) for fix in fixes if fix in offered):
            button = styled((f" [{position + 1}]", styles.KEY), f" {capitalized(offered[position].purpose)} ")
            if k == 0 or width_of(lines[-1] + button) > width:
                lines.append([])
            canvas.clickable(
                width_of(lines[-1]), len(lines) - 1, width_of(button), partial(self.action_fix, position)
            )
            lines[-1] += button

    def _verdict_lines(self, canvas: _Lines, width: int, height: int) -> list[Line]:
        lines, shown = self._news(width), set[Fix]()
        for k, remark in enumerate(self._preview.remarks(self._kind)):
            is_refusal = k == 0 and self._kind == self._preview.kind_at_fault
            word, style = ("Refused", styles.ERROR) if is_refusal else ("Warning", styles.LEVEL)
            lines += wrapped(
                f"{word}: {': '.join(filter(None, [remark.where.cell, remark.text]))}", width, 3, style
            )
            self._add_buttons(canvas, lines, [fix for fix in remark.fixes if fix not in shown], width)
            shown.update(remark.fixes)
        if len(lines) > height:
            lines[height - 1 :] = [styled(("?", styles.KEY), " shows the rest.")]
        return lines

    def action_details(self) -> None:
        reading, error = self._preview.choices[self._kind].reading, self._preview.error
        text = [str(error)] if error else []
        text += readings.described(reading).split("\n") if reading else []
        self.app.push_screen(Page("How it is read", Content("\n").join(map(plain, text))))

    def action_turn(self, step: int) -> None:
        kinds = self._preview.kinds
        self._show(kinds[(kinds.index(self._kind) + step) % len(kinds)])

    # Changing

    def _choose(self, title: str, changes: Mapping[Choice, Callable[[], object]]) -> None:
        def accept(value: str) -> None:
            before = set(self._preview.choices)
            next(change for choice, change in changes.items() if choice.value == value)()
            self._show(next(iter(self._preview.choices.keys() - before), self._kind))

        self.app.push_screen(Ask(one_of(title, list(changes), accept)))

    def _choose_role(
        self,
        title: str,
        roles: list[str],
        places: list[int],
        give: Callable[[InputKind, list[int], str | None], None],
    ) -> None:
        changes = {
            Choice(role, readings.MEANINGS[role]): partial(give, self._kind, places, role) for role in roles
        }
        if changes:
            self._choose(title, changes | {Choice(_AS_FOUND): partial(give, self._kind, places, None)})

    def action_row(self) -> None:
        numbers = self._sheet.selected_rows
        title = f"What {f'is row {numbers[0]}' if len(numbers) == 1 else 'are these rows'}?"
        self._choose_role(title, self._preview.row_roles(self._kind), numbers, self._preview.set_row_role)

    def action_column(self) -> None:
        columns = list(self._sheet.selection[1])
        title = f"What {'does this column' if len(columns) == 1 else 'do these columns'} hold?"
        self._choose_role(
            title, self._preview.column_roles(self._kind), columns, self._preview.set_column_role
        )

    def action_table(self) -> None:
        preview, kind = self._preview, self._kind
        changes: dict[Choice, Callable[[], object]] = {
            Choice(place or "the whole file", readings.glimpse(table)): partial(
                preview.set_place, kind, place
            )
            for place, table in preview.choices[kind].source.places.items()
        }
        for other in preview.kinds_in_place_of(kind):
            changes[Choice(f"this one, but as the {other.noun}")] = partial(preview.set_kind, kind, other)
        if preview.kinds_are_open and len(preview.choices) > 1:
            changes[Choice("none")] = partial(preview.set_kind, kind, None)
        self._choose(f"Which table holds the {kind.noun}?", changes)

    def action_range(self) -> None:
        self._sheet.toggle_selecting()
        self._sheet.redraw()

    def action_fix(self, position: int) -> None:
        for fix in self._fixes()[position : position + 1]:
            self._preview.apply(self._kind, fix)
            self._show(self._kind)

    # Ending

    def action_accept(self) -> None:
        preview = self._preview
        if self._sheet.mark:
            preview.set_place(self._kind, preview.sheet(self._kind).place_name(self._sheet.selected_area))
            self._show(self._kind)
        elif preview.kind_at_fault:
            self._show(preview.kind_at_fault)
        elif unseen := [
            kind for kind in preview.kinds if preview.is_doubtful(kind) and kind not in self._seen
        ]:
            self._show(unseen[0])
        elif self.is_active:
            self.action_close()
            self._accept()

    def action_cancel(self) -> None:
        if self._sheet.mark:
            self._sheet.deselect()
            self._sheet.redraw()
        elif self.is_active:
            self.action_close()
            self._cancel()
