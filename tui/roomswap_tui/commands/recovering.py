"""Offering back the work that an earlier run left unsaved."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from roomswap.files import snapshots
from roomswap_tui import recovery
from roomswap_tui.commands import planning
from roomswap_tui.commands.registry import command
from roomswap_tui.panes.editor import Editor

if TYPE_CHECKING:
    from roomswap_tui.desk import Desk


async def _resume_typing(desk: Desk, name: str, i: int, j: int, text: str) -> None:
    if name == planning.PLAN_EDITOR:
        planning.floor_plan(desk, text)
    elif isinstance(pane := await desk.board.show(name), Editor):
        pane.resume(i, j, text)


def offer(desk: Desk) -> bool:
    """Ask about the latest unsaved work on this problem, if there is any."""
    session = desk.session
    if not (held := next(recovery.left_behind([session.document.origin]), None)):
        return False

    def recover() -> None:
        draft, about = snapshots.read(held.folder)
        desk.edit("recover unsaved work", lambda _: draft)
        # If the file has changed since that work began, saving must ask.
        session.document = replace(session.document, stamp=about["stamp"])
        if about["typing"]:
            desk.call_later(_resume_typing, desk, *about["typing"])
        if desk.keeper.keep():
            held.delete()
        desk.say("The work is back, and not yet saved. u undoes that.")

    def discard() -> None:
        held.delete()
        offer(desk)

    question = f"Edits from {held.when()} were never saved. Recover them?"
    desk.confirm(
        "Unsaved work", question, {"Yes, recover": recover, "No, discard": discard, "Ask next time": None}
    )
    return True


@command("Files", "Recover unsaved work")
def recover_work(desk: Desk) -> None:
    if not offer(desk):
        desk.say("No unsaved work was left behind on this problem.")
