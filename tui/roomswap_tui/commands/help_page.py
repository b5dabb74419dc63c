"""The help: a short page for the view at hand, and behind it every key."""

from collections.abc import Iterable

from textual.content import Content

from roomswap_tui.registry import COMMANDS, command, key_of
from roomswap_tui.screen.arrangement import ViewName
from roomswap_tui.screen.main_screen import MainScreen

# Keys, and what they do.
Row = tuple[str, str]

_ABOUT = {
    "tables": (
        "roomswap puts departments in rooms so that people walk least. The cost is trips × distance, added "
        "up over every cell of Flow: fill in one half to count each pair once. Gains shows what each swap "
        "would save. ▶ marks the best, and × one that the rules bar. A tab's underlined letter, typed as a "
        "capital, shows it."
    ),
    "plan": (
        "One department is chosen. Each other room shows what would be saved if the department moved there, "
        "and whoever is there took its room."
    ),
    "lesson": (
        "The lesson takes the next best swap apart, in the stages of Suganami's paper of 1965. Its idea is "
        "the correction: the costly product T = P S is worked out once, and after each swap it is only "
        "corrected. Numbers are worked out in full, and shown rounded."
    ),
}
_MARKS = {
    "tables": {
        "▶+0.37, ▷+0.37": "The best swap, and one that ties with it",
        "+0.12, =0, -0.04": "A swap that saves, changes nothing, or costs",
        "×+0.5": "A swap that the rules bar",
        "(107)": "An empty room",
        "~1.7, +12k": "Numbers that are rounded to fit",
        "Underlined": "In yellow: a cell that has changed since the last save",
    },
    "plan": {
        "× pin, × size": "Barred: one of the two is pinned, or a room is too small",
        "× rule, × cap": "Barred: a room is forbidden, or too many would have moved",
        "× shape": "Barred on a site: a department would not fit there",
        "■": "The room that a department of several would give up",
        "Underlined": "On yellow: a department that has moved",
    },
    "lesson": {
        "P, S": "Trips both ways; distances as the departments stand",
        "T, U, F": "P S; P times S cell by cell; T + U",
        "T[3,2]": "Row 3 and column 2 of T",
    },
}
_TABLE_KEYS = {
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


def _keys(*names: str) -> str:
    return ", ".join(map(key_of, names))


def _main_keys(view: ViewName) -> list[Row]:
    if view == "plan":
        return [
            ("Arrows", "Move the cursor from room to room"),
            ("Space, a click", "Choose the department in that room"),
            ("Enter, a drag", "Swap. On the chosen one itself, Enter makes its best swap."),
            (_keys("step", "undo"), "Make the best swap; undo"),
            (_keys("search"), "Search for the best layout"),
            (_keys("pin"), "Pin the chosen department to its room"),
            (_keys("show_Moves"), "Who moves where"),
            (_keys("show_Budget"), "How much fewer moves would save"),
            (_keys("floor_plan"), "Edit the floor plan"),
            (_keys("export"), "Write a report"),
            (_keys("halt"), "Back to the tables"),
        ]
    if view == "lesson":
        return [
            ("Space, Enter", "The next stage. After the last one, the swap is made."),
            ("Backspace", "The stage before, also back across a swap"),
            ("Arrows, a click", "Any cell, with its arithmetic and the cells that it uses"),
            ("Tab", "The next table of this stage"),
            ("p", "Practice: type the hidden number, and pick the best swap"),
            (_keys("export"), "Write the working, to hand in"),
            (_keys("step", "undo", "back"), "Skip a swap; undo; go back to the start"),
            (_keys("halt"), "Back to the tables"),
        ]
    return [
        (_keys("open"), "Open a file or a sample"),
        (_keys("new"), "Type in a new problem"),
        ("A digit", "Type over a cell. Enter goes down, and Tab right."),
        (_keys("step"), "Step: make the best swap"),
        (_keys("undo"), "Undo a swap or an edit"),
        (_keys("search"), "Search for the best layout"),
        (_keys("show_Lesson"), "The lesson: how the gains are worked out"),
        (_keys("show_Plan"), "The plan of the rooms"),
        (_keys("save"), "Save your edits into their files"),
        (_keys("export"), "Write a report or the working"),
        (_keys("palette"), "Every command, by name"),
        (_keys("quit"), "Quit"),
    ]


def _keys_in(group: str) -> list[Row]:
    entries = [entry for entry in COMMANDS.values() if entry.group == group and entry.keys]
    return [(", ".join(entry.key_names), entry.title) for entry in entries]


@command("View", "Help", ["?", "f1"], name="help")
def show_help(screen: MainScreen) -> None:
    from roomswap_tui.dialogs.dialog import Page, plain

    def listed(rows: Iterable[Row]) -> list[Content]:
        return [plain(f"{keys:<17} ", "bold ansi_cyan") + plain(text) for keys, text in rows]

    view, draft = screen.panes.view, screen.session.draft
    sections = {
        "Marks": list(_MARKS[view].items()),
        "Method": _keys_in("Method"),
        "In a table": list(_TABLE_KEYS.items()),
        **{group: _keys_in(group) for group in ("Editing", "Rules", "Files", "View")},
    }
    rest = [
        line for title, rows in sections.items() for line in (plain(title, "bold"), *listed(rows), plain(""))
    ]
    rest.append(plain(f"Rarer commands have no key. {key_of('palette')} finds any command by its name."))
    first = [plain(_ABOUT[view]), plain(""), *listed(_main_keys(view))]
    if draft.site:
        about_sites = (
            "This is a site: each department is a rectangle, and distances go between centres. "
            f"{key_of('show_Rules')} shows the shapes, and {key_of('distances')} changes the site."
        )
        first = [plain(about_sites, "bold"), *first]
    if draft.note:
        rest = [plain("This problem", "bold"), plain(draft.note), plain(""), *rest]
    screen.app.push_screen(Page(f"Help: the {view}", Content("\n").join(first), Content("\n").join(rest)))
