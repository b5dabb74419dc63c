"""Selecting, copying and pasting. A paste asks where it needs a decision."""

import re
from functools import partial
from typing import TYPE_CHECKING

from roomswap import InputError
from roomswap.basics.input_kinds import DISTANCE, FLOW
from roomswap.basics.names import counted, listed
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap_tui.commands.editing import cell_editor, editor
from roomswap_tui.panes.editors.editor import Copied, Editor
from roomswap_tui.panes.editors.matrix import Matrix
from roomswap_tui.registry import command, key_of
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state.session import Clip

if TYPE_CHECKING:
    from roomswap.tables.table import Table

# Terminals drop a longer OSC 52 text, and it would hold up a slow link.
_MOST_SENT = 70_000


@command("Editing", "Select a range with the arrows", ["v"])
def select(screen: MainScreen) -> None:
    editor(screen).toggle_selecting()


@command("Editing", "Select all", ["ctrl+a"])
def select_all(screen: MainScreen) -> None:
    editor(screen).select_all()


def _copied(pane: Editor, *, named: bool) -> list[list[Copied]]:
    if pane.on_name:
        return [[Copied.of_text(pane.name_here)]]
    rows, columns = pane.selection
    cells = [[pane.copied(i, j) for j in columns] for i in rows]
    if named:
        for i, row in zip(rows, cells, strict=True):
            row.insert(0, Copied.of_text(pane.rows[i]))
        cells.insert(0, [Copied.of_text(""), *(Copied.of_text(pane.columns[j]) for j in columns)])
    return cells


@command("Editing", "Copy", ["c", "ctrl+c"])
def copy(screen: MainScreen, *, named: bool = False) -> None:
    # Imported here because it brings in the table readers, and the app starts sooner without them.
    from roomswap.files import pasting

    pane = editor(screen)
    cells, (rows, columns) = _copied(pane, named=named), pane.selection
    text = pasting.as_text([[cell.value for cell in row] for row in cells])
    screen.session.clip = Clip(text, [[cell.typed for cell in row] for row in cells])
    message = f"Copied {counted(len(rows) * len(columns), 'cell')}. {key_of('paste')} pastes here."
    if len(text) <= _MOST_SENT:
        screen.app.copy_to_clipboard(text)
    else:
        message += f" That is too much for the terminal's clipboard; {key_of('export')} exports it."
    pane.deselect()
    screen.say(message)


@command("Editing", "Copy with names")
def copy_named(screen: MainScreen) -> None:
    copy(screen, named=True)


@command("Editing", "Cut", ["ctrl+x"])
def cut(screen: MainScreen) -> None:
    places = cell_editor(screen).selected()
    copy(screen)
    if editor(screen).write("cut", dict.fromkeys(places, "")):
        screen.say(f"Cut {counted(len(places), 'cell')}. {key_of('paste')} pastes here.")


@command("Editing", "Fill down, or along one row", ["ctrl+d"])
def fill(screen: MainScreen) -> None:
    pane = editor(screen)
    if pane.mark is None:
        raise InputError(
            f"Select a range first, with {key_of('select')} or Shift and the arrows. "
            "Typing a number then fills it too."
        )
    (first_row, first_column), (rows, _) = pane.mark, pane.selection
    texts = {}
    for i, j in pane.selected():
        texts[i, j] = pane.copied(first_row, j if len(rows) > 1 else first_column).typed
    pane.write("fill", texts)


@command("Editing", "Paste what was copied here", ["ctrl+v"])
def paste(screen: MainScreen) -> None:
    if screen.session.clip is None:
        raise InputError(
            "Nothing was copied here. To paste from another program, use your terminal's own paste key."
        )
    paste_text(screen, screen.session.clip.text)


def paste_text(screen: MainScreen, text: str) -> None:
    from roomswap.files import pasting

    pane = editor(screen)
    if pane.on_name and (names := pasting.names_in(text)):
        _paste_names(screen, pane, names)
    elif not pane.takes_letters and (number := pasting.spaced_number_in(text)):
        answers = {
            f"One number: {number.replace(' ', '')}": partial(_paste_cells, screen, text.replace(" ", "")),
            "Separate cells": partial(_paste_cells, screen, text),
        }
        screen.confirm("Paste", f"What does {number} mean?", answers)
    else:
        _paste_cells(screen, text)


def _paste_cells(screen: MainScreen, text: str, decimal: str | None = None) -> None:
    from roomswap.files import pasting
    from roomswap.tables.notation import DoubtError
    from roomswap.tables.table import Row

    pane, clip = editor(screen), screen.session.clip
    # What was copied here comes back as it was typed, sums and all.
    is_own = clip is not None and text.split() == clip.text.split()
    table = pasting.table_of_cells(clip.typed) if clip and is_own else pasting.table_of(text)
    if len(table.rows) == len(table.rows[0].cells) == 1:
        rows, columns = pane.selection
        table = table.with_rows(Row(1, table.rows[0].cells * len(columns)) for _ in rows)
    try:
        # In the list of flows, whole rows are pasted by their names, wherever the cursor is.
        is_rows_of_flows = (
            not pane.rows_are_names and len(table.rows[0].cells) > 2 and pasting.has_names(table)
        )
        if pane.columns_are_names or is_rows_of_flows:
            _paste_into_matrix(screen, pane, table, decimal)
        else:
            _paste_into_list(pane, table, decimal)
    except DoubtError as doubt:
        _ask_about_number(screen, text, doubt.number)


def _ask_about_number(screen: MainScreen, text: str, number: str) -> None:
    own_mark, other_mark = ("comma", "point") if "," in number else ("point", "comma")
    answers = {
        f"Whole: {re.sub('[.,]', '', number)}": partial(_paste_cells, screen, text, other_mark),
        f"Decimal: {number.replace(',', '.')}": partial(_paste_cells, screen, text, own_mark),
    }
    screen.confirm("Paste", f"What does {number} mean?", answers)


def _paste_names(screen: MainScreen, pane: Editor, names: list[str]) -> None:
    draft = edits.with_names(screen.session.current(), pane.kind, dict(enumerate(names, pane.position)))
    take, count = partial(screen.edit, "paste", lambda _: draft), pane.position + len(names)
    if count > len(pane.rows):
        screen.confirm(
            "Paste", f"Grow the problem to {counted(count, pane.kind)}?", {"Yes": take, "No": None}
        )
    else:
        take()


def _paste_into_list(pane: Editor, table: "Table", decimal: str | None) -> None:
    from roomswap.files import pasting

    corner = pane.paste_corner(len(table.rows[0].cells))
    if isinstance(pane, Matrix) and pasting.has_names(table):
        texts = pasting.by_edges(table, pane.rows, pane.columns, decimal)
    else:
        texts = pasting.as_typed(table, corner, pane.holds_text, decimal)
    if any(pane.nearest_cell(*place) != place for place in texts):
        raise InputError(
            f"The block reaches past the edge of this table. {key_of('import')} imports a whole list."
        )
    pane.write("paste", texts)


def _paste_into_matrix(screen: MainScreen, pane: Editor, table: "Table", decimal: str | None) -> None:
    from roomswap.files import pasting
    from roomswap.files.preview import TablePreview

    before, (rows, columns), mirror = screen.session.current(), pane.selection, screen.session.mirror
    kind = FLOW if pane.kind == "department" else DISTANCE

    def take(draft: Draft, summary: str) -> None:
        screen.edit("paste", lambda _: draft)
        if len(draft.rooms) > len(before.rooms):
            screen.session.check_distances()
        pane.deselect()
        screen.say(summary)

    def offer(pasted: pasting.Pasted) -> None:
        if (question := _question_about(before, pasted.draft)) is None:
            take(pasted.draft, pasted.summary)
            return
        answers = {"Yes": partial(take, pasted.draft, pasted.summary)}
        if pasted.clipped:
            answers["Only what fits"] = partial(take, pasted.clipped, "Pasted what fits.")
        screen.confirm("Paste", question, {**answers, "No": None})

    if pasting.has_names(table):
        preview = TablePreview(
            {kind: pasting.as_chosen(table, kind)},
            lambda choices, notify: pasting.by_name(before, kind, choices[kind], notify, mirror=mirror),
        )
        screen.check(preview, lambda draft: offer(pasting.Pasted(draft, " ".join(map(str, preview.notes)))))
    else:
        offer(pasting.by_place(before, kind, table, (rows[0], columns[0]), mirror=mirror, decimal=decimal))


def _question_about(before: Draft, after: Draft) -> str | None:
    """The question to ask before a paste that adds or replaces departments or rooms. Otherwise None."""
    size = f"{counted(len(after.departments), 'department')} and {counted(len(after.rooms), 'room')}"
    if set(before.departments) - set(after.departments) or set(before.rooms) - set(after.rooms):
        return f"None of the pasted names is in the table. Replace the old names, for {size}?"
    if new := after.departments[len(before.departments) :] or after.rooms[len(before.rooms) :]:
        return f"Grow the problem to {size}? That adds {listed(new, 4)}."
    return None
