"""The export menu: a report, the working, the layout, the problem or the table at hand."""

from pathlib import Path

from roomswap.basics import disk
from roomswap.formats import catalog
from roomswap_tui.commands import saving_tables, teaching
from roomswap_tui.commands.registry import command
from roomswap_tui.commands.saving import export_to, write_to
from roomswap_tui.dialogs.question import Choice, for_a_path
from roomswap_tui.screen.main_screen import MainScreen

_WORKING = Choice("The working", ".html, .md, .tex or .txt", "The working: every step, to hand in")


def _is_for_the_working(path: Path) -> bool:
    """A page or a text could also be the report or the answer, so there the name decides."""
    could_be = path.suffix.lower() in catalog.WORKING_FORMATS
    return could_be and (catalog.by_ending(path) is None or "working" in path.stem.lower())


@command("Files", "Export a report, the working, the layout or the problem", ["w"])
def export(screen: MainScreen) -> None:
    session, stem = screen.session, Path(screen.session.document.name).stem
    menu = [Choice(stem + ending, stem + ending, words) for words, ending in catalog.menu(session.problem)]
    if not session.lack():
        menu.insert(0 if screen.panes.view == "lesson" else 1, _WORKING)
    copy = None
    if table := saving_tables.table_at_hand(screen):
        copy = f"{table.path.stem}-copy{table.path.suffix}"
        menu.insert(
            0 if session.missing_half else len(menu),
            Choice(copy, copy, f"{table.path.name}, with your edits"),
        )

    def accept(path: Path) -> None:
        # A table by itself has no layout, so there a .csv means the table.
        is_table = str(path) == copy or (session.missing_half and saving_tables.table_for(screen, path))
        if is_table or (session.document.path and disk.is_same(path, session.document.path)):
            write_to(screen, path)
        elif str(path) == _WORKING.value:
            teaching.working(screen)
        elif _is_for_the_working(path):
            teaching.write_working(screen, path)
        else:
            export_to(screen, path)

    about = "Choose one, or type a name. Its ending picks the format."
    for_a_path(screen.ask, "Export", accept, about=about, menu=menu)
