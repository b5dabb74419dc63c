"""What the one row of controls offers, in each view and while something is under way.

A narrow terminal drops keys from the end of a list. The palette's key is always shown, last.
"""

from collections.abc import Sequence

from roomswap_tui.screen.arrangement import ViewName
from roomswap_tui.widgets.view import Hint

_STEP, _RUN = Hint("Step", "step", is_button=True), Hint("Run", "run", is_button=True)
_UNDO, _SEARCH, _SAVE = Hint("Undo", "undo"), Hint("Search", "search"), Hint("Save", "save")
_LEAVE, _HELP, _QUIT = Hint("Leave", "halt"), Hint("Help", "help"), Hint("Quit", "quit")
_PLAN, _LESSON, _EXPORT = Hint("Plan", "show_Plan"), Hint("Lesson", "show_Lesson"), Hint("Export", "export")

TYPING = [_SAVE, _QUIT]
LONE_TABLE = [
    _SAVE,
    Hint("Find", "find"),
    _UNDO,
    Hint("Totals", "totals"),
    Hint("Import", "import"),
    _HELP,
    _QUIT,
]
SEARCH = [Hint("Stop", "search"), _PLAN]
RUN = [Hint("Pause", "run", is_button=True), Hint("Slower", "slower"), Hint("Faster", "faster")]


def view(name: ViewName, of_the_pane: Sequence[Hint], *, has_edits: bool) -> list[Hint]:
    if name == "tables":
        sooner, later = (_SAVE, _LESSON) if has_edits else (_LESSON, _SAVE)
        files = [_EXPORT, Hint("Open", "open"), Hint("New", "new")]
        return [_STEP, _RUN, _UNDO, _SEARCH, sooner, _PLAN, _HELP, _QUIT, later, *files]
    if name == "plan":
        return [*of_the_pane, _LEAVE, _HELP, _SEARCH, _EXPORT, _STEP, _UNDO, _QUIT, _RUN, _SAVE]
    return [*of_the_pane[:4], _LEAVE, _HELP, *of_the_pane[4:], _QUIT]
