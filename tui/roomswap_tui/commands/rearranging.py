"""Commands that change a whole table, or the order of its names. Each is one step to undo."""

from collections.abc import Callable
from functools import partial

from roomswap import InputError
from roomswap.basics.cells import Cells
from roomswap.draft import table_edits
from roomswap.draft.draft import Draft
from roomswap_tui.commands.editing import matrix, named_editor
from roomswap_tui.dialogs.question import Question
from roomswap_tui.panes.editors.matrix import Matrix
from roomswap_tui.registry import command
from roomswap_tui.screen.main_screen import MainScreen


def square_matrix(screen: MainScreen) -> Matrix:
    if not matrix(screen).field:
        raise InputError("That works in a table that has the same names on both edges.")
    return matrix(screen)


def _change_table(screen: MainScreen, action: str, change: Callable[[Cells], Cells], news: str) -> None:
    screen.edit(action, partial(table_edits.with_table, field=square_matrix(screen).field, change=change))
    screen.say_done(news)


@command("Editing", "Transpose this table")
def transpose(screen: MainScreen) -> None:
    _change_table(screen, "transpose", table_edits.transposed, "Rows and columns have changed places.")


@command("Editing", "Make this table symmetric")
def symmetric(screen: MainScreen) -> None:
    def accept(way: str) -> None:
        news = f"Each pair now has {way.lower()}{'' if 'both' in way else ' both ways'}."
        _change_table(screen, "make symmetric", table_edits.WAYS_TO_SYMMETRY[way], news)

    square_matrix(screen)
    screen.pick("Give both cells of each pair", list(table_edits.WAYS_TO_SYMMETRY), accept)


def _reorder(screen: MainScreen, action: str, change: Callable[..., Draft]) -> None:
    """Apply a change of order, and keep the cursor on the same row and column by name."""
    pane = named_editor(screen)
    (i, j), rows, columns = pane.cursor, pane.rows, pane.columns
    screen.edit(action, lambda draft: change(draft, pane.kind))
    pane.drop_mark()
    pane.prepare()
    pane.move(
        pane.rows.index(rows[i]) if 0 <= i < len(rows) else i,
        pane.columns.index(columns[j]) if j >= 0 else j,
    )


@command("Editing", "Sort by name")
def sort_by_name(screen: MainScreen) -> None:
    _reorder(screen, "sort by name", table_edits.sorted_by_name)


@command("Editing", "Sort by total, the largest first")
def sort_by_total(screen: MainScreen) -> None:
    _reorder(screen, "sort by total", table_edits.sorted_by_total)


def _move(screen: MainScreen, step: int) -> None:
    pane = named_editor(screen)
    if pane.name_here and 0 <= (target := pane.position + step) < len(pane.rows):
        _reorder(
            screen,
            f"move {pane.name_here}",
            partial(table_edits.moved, position=pane.position, target=target),
        )


@command("Editing", "Move this row up, with its column", ["alt+up"])
def move_up(screen: MainScreen) -> None:
    _move(screen, -1)


@command("Editing", "Move this row down, with its column", ["alt+down"])
def move_down(screen: MainScreen) -> None:
    _move(screen, 1)


@command("Editing", "Move this row before another, with its column")
def move_before(screen: MainScreen) -> None:
    pane, end = named_editor(screen), "(the end)"
    others = [name for name in pane.rows if name != pane.name_here]

    def accept(name: str) -> None:
        _move(screen, (others.index(name) if name in others else len(others)) - pane.position)

    screen.pick(f"Move {pane.name_here} before", [*others, end], accept)


@command("Editing", "Insert a department or a room at the cursor", ["insert"])
def insert(screen: MainScreen) -> None:
    pane = named_editor(screen)
    position, (_, column) = pane.position, pane.cursor

    def accept(name: str) -> None:
        screen.edit(f"insert {name}", lambda draft: table_edits.inserted(draft, pane.kind, position, name))
        pane.drop_mark()
        pane.prepare()
        pane.move(position, column)

    about = f"Its name. It goes before {pane.name_here}." if pane.name_here else "Its name."
    screen.ask(Question(f"Insert a {pane.kind}", accept, about=about))
