"""Finding names, pairs and numbers in a table."""

from roomswap import InputError
from roomswap.basics.arithmetic import readable
from roomswap.basics.names import quoted
from roomswap.views import finding
from roomswap.views.finding import Finds
from roomswap_tui.commands import viewing
from roomswap_tui.commands.rearranging import square_matrix
from roomswap_tui.dialogs.question import Choice, Question
from roomswap_tui.panes.editors.editor import Editor
from roomswap_tui.panes.editors.matrix import Matrix
from roomswap_tui.registry import command, key_of
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.widgets.grid import Place

_MOST_LISTED = 50
_ABOUT = "A name, a pair (lab ward), a number or a comparison (>100)."


def _finds(pane: Editor, text: str) -> Finds:
    pane.prepare()
    rows, columns = range(len(pane.rows)), range(len(pane.columns))
    values = (
        pane.figures.values
        if isinstance(pane, Matrix)
        else [[pane.number(i, j) for j in columns] for i in rows]
    )
    return finding.find(text, pane.rows, pane.columns, values, pane.nearest_cell(*pane.cursor))


def _go(screen: MainScreen, pane: Editor, text: str, place: Place | None = None) -> None:
    finds, screen.session.sought = _finds(pane, text), text
    if not finds:
        raise InputError(
            "Every pair is the same both ways."
            if text == finding.DIFFERING
            else f"Nothing matches {quoted(text)}."
        )
    place = place or finds.following(1)[0]
    pane.drop_mark()
    pane.move(*place)
    if len(finds) > 1:
        i, j = place
        back = (
            f", where the way back is {readable(pane.number(j, i) or 0)}" if text == finding.DIFFERING else ""
        )
        screen.say(f"{finds.rank(place):,} of {len(finds):,}{back}. {key_of('find_next')} finds the next.")


async def _table(screen: MainScreen) -> Editor | None:
    """The editor to search, or None if none has the focus. The list of flows is switched to their table."""
    pane = screen.panes.current
    if isinstance(pane, Editor) and not pane.rows_are_names:
        pane = await screen.panes.show("Flow")
    return pane if isinstance(pane, Editor) else None


@command("View", "Find a name, a pair, a number or a comparison", ["/"])
async def find(screen: MainScreen) -> None:
    if (pane := await _table(screen)) is None:
        viewing.go(screen)
        return
    # The cells that were last listed, and what was typed to find them.
    listed: dict[str, tuple[str, Place | None]] = {}

    def choices(text: str) -> list[Choice]:
        places = _finds(pane, text).following(_MOST_LISTED)
        listed.clear()
        listed.update({pane.cell_title(*place): (text, place) for place in places})
        return [Choice(pane.cell_title(*place), pane.text(*place) or "0") for place in places]

    def accept(answer: str) -> None:
        if answer or screen.session.sought:
            _go(screen, pane, *listed.get(answer, (answer or screen.session.sought, None)))

    screen.ask(Question("Find", accept, about=_ABOUT, choices=choices, must_choose=True))


@command("View", "Find the next", ["n"])
async def find_next(screen: MainScreen) -> None:
    if not screen.session.sought or (pane := await _table(screen)) is None:
        raise InputError(
            f"In a table, {key_of('find')} finds a name, a pair or a number, "
            f"and {key_of('find_next')} the next."
        )
    _go(screen, pane, screen.session.sought)


@command("View", "Find the pairs that differ between their two ways")
def find_differing(screen: MainScreen) -> None:
    _go(screen, square_matrix(screen), finding.DIFFERING)
