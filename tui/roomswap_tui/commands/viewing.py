"""Commands that change what is shown."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from roomswap_tui.arrangement import PANES
from roomswap_tui.commands.registry import COMMANDS, command
from roomswap_tui.panes.workings import Workings

if TYPE_CHECKING:
    from roomswap_tui.desk import Desk


@command("View", "Next pane", "tab")
async def next_pane(desk: Desk) -> None:
    await desk.board.next_frame(1)


@command("View", "Previous pane", "shift+tab")
async def previous_pane(desk: Desk) -> None:
    await desk.board.next_frame(-1)


@command("View", "Next tab of this pane", "]")
async def next_tab(desk: Desk) -> None:
    await desk.board.next_tab(1)


@command("View", "Previous tab of this pane", "[")
async def previous_tab(desk: Desk) -> None:
    await desk.board.next_tab(-1)


async def _show(name: str, desk: Desk) -> None:
    await desk.board.show(name)


for _name, (_key, _) in PANES.items():
    command("View", f"Show {_name}", _key, f"show_{_name}")(partial(_show, _name))


@command("View", "Next table of the workings", "t")
async def next_table(desk: Desk) -> None:
    pane = desk.board.panes.get("Workings")
    if isinstance(pane, Workings) and pane.display:
        pane.next_table()
    else:
        await desk.board.show("Workings")


@command("View", "All commands", ": ctrl+p")
def palette(desk: Desk) -> None:
    def accept(title: str) -> None:
        desk.call_later(
            desk.action_do, next(name for name, entry in COMMANDS.items() if entry.title == title)
        )

    desk.pick("Commands", [(entry.title, entry.key_names) for entry in COMMANDS.values()], accept)


@command("View", "Help", "? f1", "help")
def show_help(desk: Desk) -> None:
    from roomswap_tui import help_page

    desk.app.push_screen(help_page.page(desk.session.draft))
