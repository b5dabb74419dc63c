"""Commands that change the problem."""

from difflib import get_close_matches

from roomswap import InputError
from roomswap.draft import edits, table_edits
from roomswap.draft.edits import Kind
from roomswap_tui.panes.editors import number_cells
from roomswap_tui.panes.editors.editor import Editor
from roomswap_tui.panes.editors.matrices import Distance, Flow
from roomswap_tui.panes.editors.matrix import Matrix
from roomswap_tui.registry import Ground, command, key_of
from roomswap_tui.screen.main_screen import MainScreen


def _needs(what: str) -> InputError:
    flows, distances = key_of("show_Flow"), key_of("show_Distance")
    return InputError(f"That works in {what}. {flows} shows the flows, and {distances} the distances.")


def editor(screen: MainScreen) -> Editor:
    if not isinstance(pane := screen.panes.current, Editor):
        raise _needs("a table that you can edit")
    return pane


def cell_editor(screen: MainScreen) -> Editor:
    """The editor, for a command that acts on cells and not on names."""
    if editor(screen).on_name:
        raise InputError("That works on a table's cells. Esc goes back to them.")
    return editor(screen)


def matrix(screen: MainScreen) -> Matrix:
    if not isinstance(pane := screen.panes.current, Matrix):
        raise _needs("a matrix")
    return pane


def named_editor(screen: MainScreen) -> Editor:
    if not editor(screen).rows_are_names:
        raise InputError(f"That works in the table of flows. {key_of('other_form')} shows it.")
    return editor(screen)


@command("Editing", "Edit the cell", ["f2"])
def edit(screen: MainScreen) -> None:
    editor(screen).activate()


@command("Editing", "Clear the cell or the selection", ["delete", "backspace"])
def clear(screen: MainScreen) -> None:
    pane = cell_editor(screen)
    if isinstance(pane, Flow) and screen.session.draft.legs.flows.keys() & pane.selected():
        screen.say(number_cells.routes_stay())
    pane.clear()


@command("Editing", "Mirror distance edits, on or off", only_on=Ground.ROOMS)
def mirror(screen: MainScreen) -> None:
    if not isinstance(screen.panes.current, Distance):
        raise InputError(f"That works among the distances. {key_of('show_Distance')} shows them.")
    screen.session.mirror = not screen.session.mirror
    screen.say(f"Distance edits now go {'both ways' if screen.session.mirror else 'one way'}.")


@command("Editing", "Type each pair once, as half a chart, or type full rows")
def half_chart(screen: MainScreen) -> None:
    screen.session.types_half = not screen.session.types_half
    screen.say(
        f"Each row now begins {'after the diagonal' if screen.session.types_half else 'at its first cell'}."
    )


async def _add(screen: MainScreen, kind: Kind) -> None:
    pane = screen.panes.current
    if not isinstance(pane, Editor) or pane.kind != kind or not pane.rows_are_names:
        await screen.panes.show("Flow" if kind == "department" else "Distance")
    editor(screen).edit_name(len(edits.names(screen.session.draft, kind)))


@command("Editing", "Add a department")
async def add_department(screen: MainScreen) -> None:
    await _add(screen, "department")


@command("Editing", "Add a room", only_on=Ground.ROOMS)
async def add_room(screen: MainScreen) -> None:
    await _add(screen, "room")


@command("Editing", "Rename this row's department or room")
def rename(screen: MainScreen) -> None:
    pane = named_editor(screen)
    pane.edit_name(pane.position, comes_back=True)


@command("Editing", "Remove this row's department or room")
def remove(screen: MainScreen) -> None:
    pane = named_editor(screen)
    position, name = pane.position, pane.name_here
    if not name:
        return

    def accept() -> None:
        screen.edit(f"remove {name}", lambda draft: edits.remove(draft, pane.kind, position))
        screen.say_done(f"Removed {pane.kind} {name}.")

    cells = "flows" if pane.kind == "department" else "distances"
    question = f"Remove {pane.kind} {name}, with its {cells}?"
    if pane.kind == "department" and any(position in leg for leg in screen.session.draft.legs.flows):
        question += " Routes through it will go straight on to their next stop."
    screen.confirm("Remove", question, {"No": None, "Yes": accept})


@command("Editing", "Merge this row's department into another")
def merge(screen: MainScreen) -> None:
    pane, names = named_editor(screen), screen.session.draft.departments
    if pane.kind != "department" or not (name := pane.name_here) or len(names) < 2:
        raise InputError(f"That works on one of several departments. {key_of('show_Flow')} shows them.")

    def accept(other: str) -> None:
        with screen.acting():
            gone, kept = names.index(name), names.index(other)
            screen.edit(f"merge {name}", lambda draft: table_edits.with_departments_merged(draft, gone, kept))
            screen.say_done(
                f"{other} now has the trips of {name} too, and keeps its own room, rules and charges."
            )

    others = [other for other in names if other != name]
    screen.pick(f"Merge {name} into", [*dict.fromkeys([*get_close_matches(name, others), *others])], accept)
