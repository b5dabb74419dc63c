"""The help: one page for the view at hand, and behind it every key."""

from collections.abc import Iterable

from textual.content import Content

from roomswap_tui.commands.registry import COMMANDS, command
from roomswap_tui.screen.main_screen import MainScreen

_TABLES_ABOUT = (
    "roomswap puts departments in rooms so that people walk least. The cost is the sum of trips × distance "
    "over every cell of Flow, so fill in one half of it to count each pair once. Gains shows what each swap "
    "would save. Step makes the best, until none saves anything: a local optimum."
)
_TABLES_KEYS = {
    "s, r, u, b": "Step, run, undo, go back to the start",
    "f": "Search further, and prove the answer if that is quick",
    "L, P": "The lesson, the plan",
    "N, o, Ctrl+S, w": "New problem, open, save; write a report or the working",
    "A digit": "Type over a cell. Enter goes down, and Tab right.",
    "F D R O U C G E S": "Show the tab with that letter underlined",
    "t, z, F6": "A pane's other form, such as a list; enlarge; next pane",
    "/, n, *, T, H": "Find, find the next; multiply a range; totals; shading",
    ":": "Every command, by name. :w, :q and :wq are as in Vim.",
    "▶+0.37, ▷+0.37": "The best swap, and one that ties with it",
    "+0.12, =0, -0.04": "A swap that saves, changes nothing, or costs",
    "×+0.5, (107)": "A swap that the rules bar; an empty room",
    "~1.7, +12k": "Both are numbers rounded to fit",
}
_PLAN_ABOUT = (
    "The plan lays one row of the gain table on the building. One department is chosen, and each other room "
    "shows what it would save by moving there, while whoever is there takes its room."
)
_PLAN_KEYS = {
    "Arrows": "Move the cursor from room to room",
    "Space, a click": "Choose the department in that room",
    "Enter, a drag": "Swap. On the chosen one itself, Enter makes its best swap.",
    "g, p": "Choose a department by name; pin the chosen one",
    "s, r, u, f": "Step, run, undo, search. The plan follows a search.",
    "M, B, w": "Who moves; the best saving for each cap on moves; a report",
    "e, @": "Edit the floor plan; choose where distances come from",
    "t, PgUp, PgDn": "Hide or show the lines of the flows; scroll, also with { }",
    "Esc": "Back to the tables",
    "× pin, × size": "Barred: one of the two is pinned, or a room is too small",
    "× rule, × cap": "Barred: a room is forbidden, or too many would have moved",
}
_LESSON_ABOUT = (
    "The lesson takes the next best swap apart, in the stages of Suganami's paper of 1965. Its idea is the "
    "correction: the costly product T = P S is worked out once, and after each swap it is only corrected. "
    "Numbers are worked out in full, and shown rounded."
)
_LESSON_KEYS = {
    "Space, Enter": "The next stage. After the last one, the swap is made.",
    "Backspace": "The stage before, also back across a swap",
    "Arrows, a click": "Any cell, with its arithmetic and the cells that it uses",
    "Tab": "The next table of this stage",
    "p": "Practice: type the hidden number, and pick the best swap",
    "w": "Write the working, to hand in",
    "s, u, b, x": "Skip a swap, undo, go back to the start, start at random",
    "Esc": "Back to the tables",
    "P, S": "Trips both ways; distances as the departments stand",
    "T, U, F": "P S; P times S cell by cell; T + U",
    "T[3,2]": "Row 3 and column 2 of T",
}
_ON_A_SITE = (
    "This is a site: each department is a rectangle, and distances go between centres. U has the shapes, and "
    "@ changes the site. The keys for rooms, pins and moves do not apply."
)
_PAGES = {
    "tables": (_TABLES_ABOUT, _TABLES_KEYS),
    "plan": (_PLAN_ABOUT, _PLAN_KEYS),
    "lesson": (_LESSON_ABOUT, _LESSON_KEYS),
}
TABLE_KEYS = {
    "Arrows, h j k l": "Move. The arrows also reach the names.",
    "PgUp, PgDn, {, }": "A page up, down, left, right",
    "Home, End, K, J": "The left, right, top, bottom edge",
    "Shift+arrows": "Select a range. So does dragging the mouse.",
    "0-9 - + . = (": "Start typing a number or a sum, such as 1/3",
    "*": "Start the sum x*, where x is each selected cell's own number",
    "A, I, Enter": "Among the flows: type a rating. All six letters then go on, until Esc.",
    "Any letter": "On a name or a text cell: type over it",
    "Delete": "On a name: remove its department or room",
    "Enter": "Edit the cell, make the swap, or go to the step",
    "Tab": "In a table that you can edit: the next cell",
    "Enter, Tab": "While typing: keep it, and go down or right",
    "Alt+←, Alt+→": "While typing: move by a word",
    "Alt+Backspace": "While typing: delete a word",
    "Esc": "Cancel the typing, or leave a name or a text cell",
    "Ctrl+C": "Stop a run or a search, or else copy",
}


def _commands_in(group: str) -> list[tuple[str, str]]:
    entries = [entry for entry in COMMANDS.values() if entry.group == group]
    return [(entry.key_names or "(in the palette)", entry.title) for entry in entries]


@command("View", "Help", ["?", "f1"], name="help")
def show_help(screen: MainScreen) -> None:
    from roomswap_tui.dialogs.dialog import Page, plain

    def listed(rows: Iterable[tuple[str, str]]) -> list[Content]:
        return [plain(f"{keys:<17} ", "bold ansi_cyan") + plain(text) for keys, text in rows]

    about, keys = _PAGES[screen.panes.view]
    sections = {
        "Method": _commands_in("Method"),
        "In a table": list(TABLE_KEYS.items()),
        **{group: _commands_in(group) for group in ("Editing", "Rules", "Files", "View")},
    }
    rest = [
        line for title, rows in sections.items() for line in (plain(title, "bold"), *listed(rows), plain(""))
    ]
    first = [plain(about), plain(""), *listed(keys.items())]
    if screen.session.draft.site:
        first = [plain(_ON_A_SITE, "bold"), *first]
    if note := screen.session.draft.note:
        rest = [plain("This problem", "bold"), plain(note), plain(""), *rest]
    screen.app.push_screen(
        Page(f"Help: the {screen.panes.view}", Content("\n").join(first), Content("\n").join(rest))
    )
