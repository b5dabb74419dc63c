"""The export menu: a report, the working or the focused table, with the other formats in a second menu."""

from pathlib import Path

from roomswap.basics import disk
from roomswap.formats import catalog
from roomswap_tui.commands import saving_tables, teaching
from roomswap_tui.commands.saving import export_to, write_to
from roomswap_tui.dialogs.question import Choice, for_a_path
from roomswap_tui.registry import command
from roomswap_tui.screen.main_screen import MainScreen

_WORKING = Choice("The working", ".html, .md, .tex or .txt", "The working: every step, to hand in")
_OTHER = Choice("Other formats", "a workbook, a picture and more", "Other formats")


def _is_for_the_working(path: Path) -> bool:
    """Whether to write the working to this path. If its ending has another use too, the name must say so."""
    could_be = path.suffix.lower() in catalog.WORKING_FORMATS
    return could_be and (catalog.by_ending(path) is None or "working" in path.stem.lower())


def _for_each_format(screen: MainScreen) -> dict[str, Choice]:
    """A menu choice for each format that can hold this problem, by its ending."""
    stem = Path(screen.session.document.name).stem
    return {
        found.ending: Choice(name := stem + found.suffix + found.ending, name, found.menu)
        for found in catalog.able_to_hold(screen.session.problem)
    }


def _copy_at_hand(screen: MainScreen) -> Choice | None:
    """The menu choice for a copy of the focused pane's table, if that came from a file of its own."""
    kind, table = saving_tables.kind_at_hand(screen), saving_tables.table_at_hand(screen)
    if not table or not (screen.session.missing_half or table.kind is kind):
        return None
    name = f"{table.path.stem}-copy{table.path.suffix}"
    return Choice(name, name, f"This table: {table.path.name}, with your edits")


def _short_menu(screen: MainScreen, formats: dict[str, Choice], copy: Choice | None) -> list[Choice]:
    kind = saving_tables.kind_at_hand(screen)
    plain_table = formats.get(f".{kind.flag}.csv" if kind else "", formats[".csv"])
    table, answers = copy or plain_table, [formats[".html"]]
    if not screen.session.lack():
        answers.insert(0 if screen.panes.view == "lesson" else 1, _WORKING)
    return [table, _OTHER] if screen.session.missing_half else [*answers, table, _OTHER]


@command("Files", "Export a report, the working, this table or another format", ["w"])
def export(screen: MainScreen) -> None:
    session, formats, copy = screen.session, _for_each_format(screen), _copy_at_hand(screen)
    short_menu = _short_menu(screen, formats, copy)

    def ask(menu: list[Choice]) -> None:
        about = "Choose one, or type a name. Its ending picks the format."
        for_a_path(screen.ask, "Export", accept, about=about, menu=menu)

    def accept(path: Path) -> None:
        # A table by itself has no layout, so there a .csv means the table.
        is_table = (copy and str(path) == copy.value) or (
            session.missing_half and saving_tables.table_for(screen, path)
        )
        if is_table or (session.document.path and disk.is_same(path, session.document.path)):
            write_to(screen, path)
        elif str(path) == _OTHER.value:
            ask([choice for choice in formats.values() if choice not in short_menu])
        elif str(path) == _WORKING.value:
            teaching.working(screen)
        elif _is_for_the_working(path):
            teaching.write_working(screen, path)
        else:
            export_to(screen, path)

    ask(short_menu)
