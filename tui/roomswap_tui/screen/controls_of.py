"""What the one row of controls offers, in each view and while something is under way."""

from collections.abc import Sequence

from roomswap_tui.screen.arrangement import ViewName
from roomswap_tui.widgets.view import Hint

_STEP, _UNDO, _SEARCH = (
    Hint("s", "Step", "step", is_button=True),
    Hint("u", "Undo", "undo"),
    Hint("f", "Search", "search"),
)
_LEAVE, _HELP, _QUIT = Hint("Esc", "Leave", "halt"), Hint("?", "Help", "help"), Hint("q", "Quit", "quit")
_SAVE, _RUN = Hint("^s", "Save", "save"), Hint("r", "Run", "run", is_button=True)
_PLAN = Hint("P", "Plan", "show_Plan")
_TABLES = [_STEP, _RUN, _UNDO, _SEARCH, Hint("L", "Lesson", "show_Lesson"), _PLAN, _HELP, _SAVE, _QUIT]
# For terminals that have the width.
_MORE = [Hint("N", "New", "new"), Hint("o", "Open", "open"), Hint(":", "Commands", "palette")]

TYPING = [_SAVE, Hint("^q", "Quit", "quit")]
LONE_TABLE = [
    _SAVE,
    Hint("/", "Find", "find"),
    _UNDO,
    Hint("T", "Totals", "totals"),
    Hint("H", "Shade", "shading"),
    Hint(":", "Commands", "palette"),
    _HELP,
    _QUIT,
]
SEARCH = [Hint("f", "Stop", "search"), _PLAN]
RUN = [
    Hint("r", "Pause", "run", is_button=True),
    Hint("<", "Slower", "slower"),
    Hint(">", "Faster", "faster"),
]


def view(name: ViewName, of_the_pane: Sequence[Hint]) -> list[Hint]:
    """A narrow terminal loses the last ones."""
    if name == "tables":
        return [*_TABLES, *_MORE]
    if name == "plan":
        return [*of_the_pane, _LEAVE, _HELP, _STEP, _UNDO, _SEARCH, _QUIT, _RUN, _SAVE]
    return [*of_the_pane[:4], _LEAVE, _HELP, *of_the_pane[4:], _QUIT]
