"""Commands that change what is shown."""

from functools import partial
from typing import NamedTuple

from roomswap.draft import edits
from roomswap.draft.edits import Kind
from roomswap_tui.commands.editing import matrix
from roomswap_tui.dialogs.question import Choice, one_of
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.registry import command
from roomswap_tui.screen.arrangement import PANES, SECOND_FORMS
from roomswap_tui.screen.main_screen import MainScreen

_KEY_OF_TAB = {
    "Flow": "F",
    "Distance": "D",
    "Routes": "R",
    "Rooms": "O",
    "Rules": "U",
    "Charges": "C",
    "Gains": "G",
    "Explain": "E",
    "Steps": "S",
    "Cost table": "",
    "Plan": "P",
    "Moves": "M",
    "Budget": "B",
    "Lesson": "L",
}
# Added to these tabs' titles in the palette, so that a hidden tab can be found by what it holds.
_WHAT_TAB_HOLDS = {
    "Rooms": ": their sizes and positions",
    "Rules": ": sizes, pins, shapes, today's layout",
    "Charges": ": costs in rooms, and of trips",
}


@command("View", "Next pane", ["f6", "tab"])
async def next_pane(screen: MainScreen) -> None:
    await screen.panes.next_frame(1)


@command("View", "Previous pane", ["shift+f6", "shift+tab"])
async def previous_pane(screen: MainScreen) -> None:
    await screen.panes.next_frame(-1)


@command("View", "Next tab of this pane", ["]"])
async def next_tab(screen: MainScreen) -> None:
    await screen.panes.next_tab(1)


@command("View", "Previous tab of this pane", ["["])
async def previous_tab(screen: MainScreen) -> None:
    await screen.panes.next_tab(-1)


@command("View", "Enlarge this pane, or shrink it", ["z"])
async def zoom(screen: MainScreen) -> None:
    screen.panes.enlarged = not screen.panes.enlarged
    await screen.panes.arrange_panes()


class _Target(NamedTuple):
    kind: Kind
    name: str
    is_column: bool


async def _go_to(screen: MainScreen, target: _Target) -> None:
    kind, name, is_column = target
    if not screen.panes.current.go_to(kind, name, is_column=is_column):
        pane = await screen.panes.show("Flow" if kind == "department" else "Distance")
        pane.go_to(kind, name, is_column=is_column)


@command("View", "Go to a department or a room by name", ["g"])
def go(screen: MainScreen) -> None:
    pane = screen.panes.current
    is_among_rooms = isinstance(pane, GridPane) and pane.kind == "room"
    kinds: list[Kind] = ["room", "department"] if is_among_rooms else ["department", "room"]
    targets: dict[str, _Target] = {}
    for kind in kinds[:1] if screen.session.draft.site else kinds:
        for is_column in (False, True):
            for name in edits.names(screen.session.draft, kind):
                label = f"to {name}" if is_column else name
                if label in targets:
                    label += f" ({kind})"
                targets.setdefault(label, _Target(kind, name, is_column))
    choices = [
        Choice(label, f"{target.kind}'s {'column' if target.is_column else 'row'}")
        for label, target in targets.items()
    ]
    screen.ask(one_of("Go to", choices, lambda label: screen.call_later(_go_to, screen, targets[label])))


async def _show(screen: MainScreen, tab: str) -> None:
    if tab == "Plan":
        # A large terminal also has a small plan among the tables, but this command opens the plan view.
        await screen.panes.show(tab, "plan")
    else:
        await screen.panes.show_tab(tab)


for _tab, _key in _KEY_OF_TAB.items():
    _ground = None if _tab in SECOND_FORMS else PANES[_tab].only_on
    command(
        "View",
        f"Show {_tab}{_WHAT_TAB_HOLDS.get(_tab, '')}",
        [_key] if _key else [],
        name=f"show_{_tab}",
        only_on=_ground,
    )(partial(_show, tab=_tab))


@command("View", "Show the totals of rows and columns, or hide them", ["T"])
def totals(screen: MainScreen) -> None:
    matrix(screen).toggle_totals()


@command("View", "Shade the numbers by their size, or not")
def shade(screen: MainScreen) -> None:
    matrix(screen).toggle_shading()


@command("View", "Show this pane another way, such as flows as a list", ["t"])
async def other_form(screen: MainScreen) -> None:
    if not screen.panes.current.switch_form():
        await screen.panes.switch_form()
