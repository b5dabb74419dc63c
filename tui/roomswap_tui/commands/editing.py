"""Commands that change the problem."""

from __future__ import annotations

from typing import TYPE_CHECKING

from roomswap import InputError, edits
from roomswap.edits import Kind
from roomswap.names import unused
from roomswap_tui.commands.registry import command
from roomswap_tui.panes.editor import Editor
from roomswap_tui.panes.matrices import Flow

if TYPE_CHECKING:
    from roomswap_tui.desk import Desk


def editor(desk: Desk) -> Editor:
    if not isinstance(pane := desk.board.current, Editor):
        raise InputError("That works in a table that you can edit. F shows the flows, and D the distances.")
    return pane


@command("Editing", "Edit the cell", "f2")
def edit(desk: Desk) -> None:
    editor(desk).activate()


@command("Editing", "Clear the cell or the selection", "delete backspace")
def clear(desk: Desk) -> None:
    pane = editor(desk)
    if isinstance(pane, Flow) and desk.session.draft.legs.flows.keys() & pane.selected():
        desk.say("Flows marked » come from the routes, and stay. R edits those.")
    pane.clear()


@command("Editing", "Mirror distance edits, on or off", "m")
def mirror(desk: Desk) -> None:
    desk.session.mirror = not desk.session.mirror
    desk.say(f"Distance edits now go {'both ways' if desk.session.mirror else 'one way'}.")


def _add(desk: Desk, kind: Kind) -> None:
    def accept(name: str) -> None:
        rooms = desk.session.draft.rooms
        desk.edit(f"add {name}", lambda draft: edits.add(draft, kind, name))
        if new := desk.session.draft.rooms[len(rooms) :]:
            needs = "a position: O" if desk.session.draft.metric else "distances: D"
            desk.say(f"The new room {new[0]} needs {needs} shows the table.")

    about = "If no room is empty, a new room comes with it." if kind == "department" else ""
    desk.ask(
        f"Name of the new {kind}", accept, text=unused(edits.names(desk.session.draft, kind)), about=about
    )


@command("Editing", "Add a row: a department or a room", "a")
def add(desk: Desk) -> None:
    _add(desk, pane.kind if isinstance(pane := desk.board.current, Editor) else "department")


@command("Editing", "Add a department")
def add_department(desk: Desk) -> None:
    _add(desk, "department")


@command("Editing", "Add a room")
def add_room(desk: Desk) -> None:
    _add(desk, "room")


@command("Editing", "Rename this row's department or room", "n")
def rename(desk: Desk) -> None:
    pane = editor(desk)
    row = pane.cursor[0]

    def accept(name: str) -> None:
        desk.edit(f"rename {pane.rows[row]}", lambda draft: edits.rename(draft, pane.kind, row, name))

    desk.ask(f"Rename {pane.kind} {pane.rows[row]}", accept, text=pane.rows[row])


@command("Editing", "Remove this row's department or room", "d")
def remove(desk: Desk) -> None:
    pane = editor(desk)
    name = pane.rows[pane.cursor[0]]
    desk.edit(f"remove {name}", lambda draft: edits.remove(draft, pane.kind, pane.cursor[0]))
    desk.say(f"Removed {pane.kind} {name}. u brings it back.")
