"""Commands that open a problem, or import a table into one."""

import os
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from roomswap.basics.names import capitalized, numbered
from roomswap.draft.draft import Draft
from roomswap.files import samples
from roomswap.files.inputs import Inputs
from roomswap.files.loading import Opening
from roomswap_tui.commands import planning, recovering
from roomswap_tui.commands.registry import command
from roomswap_tui.commands.saving import before_leaving
from roomswap_tui.dialogs.question import for_a_path
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state import document
from roomswap_tui.state.document import Document

if TYPE_CHECKING:
    from roomswap.files.starting import Way

# What can be imported, and its role.
_PARTS = {
    "flows": "flow",
    "the costs of trips": "trip-cost",
    "distances": "distance",
    "routes": "routes",
    "a floor plan": "plan",
    "rooms": "rooms",
    "departments' sizes and rules": "departments",
    "today's layout": "start",
}
# What a table can hold that is opened by itself.
_HALVES = {"Flows": "flow", "Distances": "distance", "Routes": "routes", "Positions": "rooms"}
_PATH_HELP = "Tab completes a path. If its letters come out wrong, add --encoding and its name."
_SETTING = re.compile(r"\s+--(encoding|decimal|names|metric)[ =]+(\S+)")


def _with_settings(typed: Path) -> tuple[str, Inputs]:
    """A typed path, and the flags for reading tables that follow it."""
    settings: dict[str, Any] = dict(_SETTING.findall(str(typed)))
    return _SETTING.sub("", str(typed)), Inputs(**settings)


def _show(screen: MainScreen, draft: Draft, source: Document, notes: list[str]) -> None:
    screen.open(draft, source, notes)
    screen.call_later(recovering.offer, screen)


def _open_whole(screen: MainScreen, given: Inputs, first_reading: Opening | None = None) -> None:
    def checked(opening: Opening | None) -> tuple[Draft, Document, list[str]]:
        notes, source = list[str](), document.of_inputs(given)
        draft = (opening or Opening(given)).draft(notes.append)
        draft.problem(skip_bad_routes=True)
        return draft, source, notes

    # A bad file is refused before any question. After one it is read again, since Save may have changed it.
    opened, will_ask = checked(first_reading), screen.session.unsaved
    before_leaving(screen, lambda: _show(screen, *(checked(None) if will_ask else opened)))


def _open_sample(screen: MainScreen, name: str) -> None:
    _open_whole(screen, Inputs(sample=name))


def open_tables(screen: MainScreen, opening: Opening, part: str | None = None) -> None:
    """One table is half a problem. If the file does not say which half, the user is asked."""
    # The table readers come with this, and the app starts sooner without them.
    from roomswap.files import reviewing
    from roomswap.files.advice import OneTableError
    from roomswap.files.assembling import NoRoomsError, check_has_rooms
    from roomswap.files.picking import FLOW_HALF

    try:
        check_has_rooms(opening.picks, opening.inputs)
        review = reviewing.of_opening(opening, part)
    except NoRoomsError as error:
        on_a_grid = Opening(replace(opening.inputs, grid=error.grid, room_area=error.room_area or None))
        question = f"{capitalized(error.remark.text)} Lay them out on a grid of {error.grid}?"
        screen.confirm(
            "A grid that fits",
            question,
            {"Yes": partial(open_tables, screen, on_a_grid), "No": screen.say_nothing_was_read},
            screen.say_nothing_was_read,
        )
        return
    except OneTableError as error:
        answers = {label: partial(open_tables, screen, opening, role) for label, role in _HALVES.items()}
        question = f"What does {Path(error.source).name} hold?"
        screen.confirm("Open one table", question, answers, screen.say_nothing_was_read)
        return

    def accept(draft: Draft) -> None:
        source, notes = document.of_inputs(opening.inputs), review.notes
        if reviewing.is_half(review.picks, opening):
            (pick,) = review.picks.values()
            source = document.of_one_table(pick.part, opening.inputs.input_files[0].name)
            notes = [*notes, "i imports the distances." if pick.part in FLOW_HALF else "i imports the flows."]
        before_leaving(screen, partial(_show, screen, draft, source, notes))

    screen.check(review, accept)


@command("Files", "Open a file or a sample", ["o", "ctrl+o"], name="open")
def open_file(screen: MainScreen) -> None:
    def accept(path: Path) -> None:
        if str(path) in samples.names() and not os.path.exists(path):
            _open_sample(screen, str(path))
            return
        file, settings = _with_settings(path)
        given = replace(settings, file=file)
        if document.of_inputs(given).path:
            _open_whole(screen, given)
        elif (opening := Opening(given)).has_tables:
            open_tables(screen, opening)
        else:
            _open_whole(screen, given, opening)

    title = "Open a file or a sample"
    for_a_path(screen.ask, title, accept, about=_PATH_HELP, samples=samples.names(), existing=True)


async def _begin(screen: MainScreen, way: "Way") -> None:
    """Go to the first cell that is to be typed."""
    for name in ("Flow", "Distance") if way == "distances" else ("Flow",):
        if isinstance(pane := await screen.panes.show(name), GridPane):
            pane.prepare()
            pane.move(0, 1)
    if way == "plan":
        planning.floor_plan(screen)
    screen.sync()


@command("Files", "New problem", ["N", "ctrl+n"])
def new(screen: MainScreen) -> None:
    from roomswap_tui.dialogs.new_problem import NewProblem

    def begin(draft: Draft, way: "Way") -> None:
        screen.open(draft, document.UNTITLED, [])
        if (draft.departments, draft.rooms) != (numbered(len(draft.departments)), numbered(len(draft.rooms))):
            screen.session.mark_unsaved()
        screen.call_later(_begin, screen, way)

    def accept(draft: Draft, way: "Way") -> None:
        with screen.acting():
            before_leaving(screen, partial(begin, draft, way))

    screen.auto_step.pause()
    screen.app.push_screen(NewProblem(accept))


def _import(screen: MainScreen, part: str) -> None:
    from roomswap.files import importing
    from roomswap.files.picking import Pick
    from roomswap.files.reviewing import Review

    session, role = screen.session, _PARTS[part]

    def accept(path: Path) -> None:
        file, settings = _with_settings(path)
        screen.end_search()
        before, was_as_read = session.current(), session.draft is session.draft_as_read
        review = Review(
            {role: Pick.of(role, file, settings)},
            lambda picks, notify: importing.added(before, picks[role], notify, settings.metric),
        )

        def take(draft: Draft) -> None:
            screen.edit(f"import {Path(file).name}", lambda _: draft)
            session.document = session.document.having_read(role, file)
            session.notes += review.notes
            if was_as_read:
                session.draft_as_read = session.draft
            needs_distances = role in ("flow", "routes") and len(draft.rooms) > len(before.rooms)
            advice = ["Rooms were added for them, and need distances."] if needs_distances else []
            screen.say(" · ".join(review.notes + advice))

        screen.check(review, take)

    for_a_path(screen.ask, f"Import {part}", accept, about=_PATH_HELP, existing=True)


for _part, _role in _PARTS.items():
    command("Files", f"Import {_part}", name=f"import_{_role}")(partial(_import, part=_part))


@command("Files", "Import a table into this problem", ["i"], name="import")
def import_any(screen: MainScreen) -> None:
    screen.pick("Import what?", list(_PARTS), partial(_import, screen))
