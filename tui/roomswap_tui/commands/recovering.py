"""Offering back the work that an earlier run left unsaved."""

import time
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from roomswap import InputError
from roomswap.basics.arithmetic import readable
from roomswap.basics.arrays import Array
from roomswap.files.inputs import InputFile
from roomswap.formats import snapshots
from roomswap.patching import open_tables
from roomswap_tui.commands import planning
from roomswap_tui.panes.editors.editor import Editor
from roomswap_tui.registry import command, key_of
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state import document, recovery
from roomswap_tui.state.session import Session


class _KeptLayout(NamedTuple):
    time: float
    assignment: Array
    description: str


def _when(seconds: float) -> str:
    return time.strftime("%Y-%m-%d %H:%M", time.localtime(seconds))


def _kept_layouts(session: Session) -> list[_KeptLayout]:
    """The kept layouts that fit the open problem and differ from its own, the latest first."""
    found = []
    for left in recovery.left_layouts(session.document.origin_of_layouts):
        with suppress(InputError):
            assignment = session.model.beginning(session.draft.layout_from(left.rooms))
            if not session.model.is_same(assignment, session.stepper.assignment):
                cost = readable(session.problem.cost(assignment))
                found.append(_KeptLayout(left.time, assignment, f"{_when(left.time)}, cost {cost}"))
    return found


def _take_layout(screen: MainScreen, layout: _KeptLayout) -> None:
    screen.auto_step.pause()
    screen.session.jump("kept layout", layout.assignment)
    screen.say_done(f"The layout of {layout.description}, is back.")


async def _resume_typing(screen: MainScreen, typing: recovery.Typing) -> None:
    if typing.pane == planning.PLAN_EDITOR:
        planning.floor_plan(screen, typing.text)
    elif isinstance(pane := await screen.panes.show(typing.pane), Editor):
        pane.resume(typing.row, typing.column, typing.text)


def _take_edits(screen: MainScreen, left: recovery.LeftEdits) -> None:
    session = screen.session
    draft, about = snapshots.read(left.folder)
    # Older kept work has no name, and is filed under the default sample if its problem had no file.
    is_foreign = session.document.origin == document.DEFAULT_SAMPLE and draft.title != session.draft.title
    name = about.get("name", document.UNTITLED.name if is_foreign else session.document.name)
    draft, tables = open_tables.recovered(session.tables, session.draft, draft, about.get("tables", {}))
    screen.edit("recover unsaved work", lambda _: draft)
    session.document = session.document.with_tables(tables)
    session.use_tables(tables)
    read = (*session.document.read, *(InputFile(*file) for file in about.get("read", ())))
    # Restore the old stamp, so that saving asks first if the file has changed since that work began.
    session.document = replace(session.document, name=name, stamp=about["stamp"], read=read)
    session.sources = session.sources._replace(files=read)
    if about["typing"]:
        screen.call_later(_resume_typing, screen, recovery.Typing(*about["typing"]))
    if screen.keeper.keep():
        recovery.delete(left.folder)
    screen.say_done("The work is back, and not yet saved.")


def _ask_about(screen: MainScreen, left: recovery.LeftEdits) -> None:
    def discard() -> None:
        recovery.delete(left.folder)
        offer(screen)

    answers = {
        "Yes, recover": lambda: _take_edits(screen, left),
        "No, discard": discard,
        "Ask next time": None,
    }
    screen.confirm("Unsaved work", f"Edits from {_when(left.time)} were never saved. Recover them?", answers)


def offer(screen: MainScreen) -> None:
    """Ask about the latest unsaved edits to this problem. A mere layout is only mentioned."""
    source = screen.session.document
    if edits := recovery.left_edits(source.origin):
        _ask_about(screen, edits[0])
    elif (layouts := _kept_layouts(screen.session)) and layouts[0].time > source.saved_at:
        news = f"{key_of('recover')} brings back your layout of {layouts[0].description}."
        screen.say(" · ".join(filter(None, [news, screen.controls.message])))


@command("Files", "Recover a kept layout or unsaved edits", ["ctrl+r"])
def recover(screen: MainScreen) -> None:
    layouts = {f"{k}. {kept.description}": kept for k, kept in enumerate(_kept_layouts(screen.session), 1)}
    if edits := recovery.left_edits(screen.session.document.origin):
        _ask_about(screen, edits[0])
    elif len(layouts) > 1:
        screen.pick(
            "Bring back which layout?", list(layouts), lambda label: _take_layout(screen, layouts[label])
        )
    elif layouts:
        _take_layout(screen, *layouts.values())
    else:
        screen.say("There is nothing to recover for this problem.")
