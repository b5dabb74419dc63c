"""Commands that open a problem, or import a table into one."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from roomswap import InputError
from roomswap.basics.input_kinds import DISTANCE, FLOW, KINDS, InputKind
from roomswap.basics.names import capitalized, listed, numbered
from roomswap.basics.notes import Note
from roomswap.draft import table_edits
from roomswap.draft.draft import Draft
from roomswap.files import samples
from roomswap.files.inputs import Inputs
from roomswap.files.load import OpenFiles
from roomswap.sites.site import as_site
from roomswap_tui.commands import planning, recovering
from roomswap_tui.commands.saving import before_leaving
from roomswap_tui.dialogs.question import for_a_path
from roomswap_tui.panes.pane import GridPane
from roomswap_tui.registry import Ground, command, key_of
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state import document
from roomswap_tui.state.document import Document

if TYPE_CHECKING:
    from roomswap.draft.new_problem import Way
    from roomswap.files.preview import TablePreview

PATH_HELP = "Tab completes a path. If the file's text comes out garbled, add --encoding cp1251 or the like."
_EXCHANGE_QUESTION = (
    "Take the flows as distances, and the distances as flows? Departments and rooms change roles."
)
_SETTING = re.compile(r"\s+--(encoding|decimal|names|metric)[ =]+(\S+)")


def with_settings(typed: Path) -> tuple[str, Inputs]:
    """Split what was typed into a path and the flags for reading tables that follow it."""
    settings: dict[str, Any] = dict(_SETTING.findall(str(typed)))
    return _SETTING.sub("", str(typed)), Inputs(**settings)


def _show(screen: MainScreen, draft: Draft, source: Document, notes: list[Note]) -> None:
    screen.open(draft, source, notes)
    screen.call_later(recovering.offer, screen)


def _open_whole(screen: MainScreen, given: Inputs, first_reading: OpenFiles | None = None) -> None:
    def checked(files: OpenFiles | None) -> tuple[Draft, Document, list[Note]]:
        notes = list[Note]()
        draft, source = document.opened(given, notes.append, files)
        draft.problem(may_be_unfinished=True)
        return draft, source, notes

    # A bad file is refused before any question. After one it is read again, since Save may have changed it.
    opened, will_ask = checked(first_reading), screen.session.unsaved
    before_leaving(screen, lambda: _show(screen, *(checked(None) if will_ask else opened)))


def _open_sample(screen: MainScreen, name: str) -> None:
    _open_whole(screen, Inputs(sample=name))


def _open_checked(screen: MainScreen, files: OpenFiles, tables: "TablePreview") -> None:
    def show(draft: Draft, source: Document) -> None:
        # The edits of the last problem may just have been saved into these very files.
        if will_ask and any(table.differs_on_disk for table in source.tables):
            open_tables(screen, OpenFiles(files.inputs))
        else:
            _show(screen, draft, source, tables.notes)

    def accept(draft: Draft) -> None:
        before_leaving(screen, partial(show, draft, document.of_preview(files, tables, draft)))

    will_ask = screen.session.unsaved
    screen.check(tables, accept)


def _offer_rooms(screen: MainScreen, given: Inputs, lack: Note) -> None:
    """Ask what rooms to use. Each fix of the note gives a site, a row or a grid."""
    answers: dict[str, Callable[[], object]] = {}
    for fix in lack.fixes:
        (flag, size), *_ = fix.flags
        changes: dict[str, Any] = {name.replace("-", "_"): value or True for name, value in fix.flags}
        files = OpenFiles(replace(given, **changes))
        answers[f"{capitalized(flag)} {size}".strip()] = partial(open_tables, screen, files)
    question = f"{capitalized(lack.text)} Where shall they be laid out?"
    names = listed([Path(file.name).name for file in given.input_files])
    # The problem behind the dialog must not pass for the one that it asks about.
    screen.confirm(f"No rooms in {names}", question, answers, screen.say_nothing_was_read, is_opaque=True)


def open_tables(screen: MainScreen, files: OpenFiles) -> None:
    # Imported here, since it loads the table readers and the app starts sooner without them.
    from roomswap.files import advice, preview

    try:
        advice.check_has_rooms(files.choices, files.source, files.inputs)
        tables = preview.of_files(files)
    except advice.NoRoomsError as error:
        _offer_rooms(screen, files.inputs, error.note)
        return
    _open_checked(screen, files, tables)


def _take_for(screen: MainScreen, kind: InputKind) -> None:
    """Read a table that was opened by itself again, as another kind."""
    from roomswap.files import preview

    if not screen.session.missing_half or not (tables := screen.session.tables):
        raise InputError("That works on a table that was opened by itself.")
    if screen.session.unsaved:
        raise InputError(
            "That reads the file again. "
            f"First save your edits ({key_of('save')}), or undo them ({key_of('undo')})."
        )
    name = f"{os.path.relpath(tables[0].path)}#{tables[0].place}".removesuffix("#")
    files = OpenFiles(Inputs(tables={kind: name}, encoding=tables[0].encoding))
    chosen = replace(files.choices[kind], settings=replace(tables[0].settings, column_roles={}))
    _open_checked(screen, files, preview.as_kind(files, chosen, kind))


@command("Files", "Read this table as another kind, such as routes")
def take_for(screen: MainScreen) -> None:
    kinds = {kind.button: kind for kind in KINDS if kind.button}
    screen.pick("Read this table as", list(kinds), lambda words: _take_for(screen, kinds[words]))


@command("Editing", "Exchange the flows and the distances", ["X"], only_on=Ground.ROOMS)
def exchange(screen: MainScreen) -> None:
    def go_on() -> None:
        screen.edit("exchange of the tables", table_edits.with_tables_exchanged)
        screen.say_done("The tables are exchanged, and the cost is the same.")

    if screen.session.missing_half:
        _take_for(screen, DISTANCE if screen.session.document.lone_kind is FLOW else FLOW)
    else:
        screen.confirm("Exchange the tables", _EXCHANGE_QUESTION, {"Go on": go_on, "Cancel": None})


@command("Files", "Open a file or a sample", ["o", "ctrl+o"], name="open")
def open_file(screen: MainScreen) -> None:
    def accept(path: Path) -> None:
        if str(path) in samples.names() and not os.path.exists(path):
            _open_sample(screen, str(path))
            return
        file, settings = with_settings(path)
        given = replace(settings, file=file)
        if (files := OpenFiles(given)).has_tables:
            open_tables(screen, files)
        else:
            _open_whole(screen, given, files)

    title = "Open a file or a sample"
    for_a_path(screen.ask, title, accept, about=PATH_HELP, samples=samples.names(), existing=True)


async def _begin(screen: MainScreen, way: "Way") -> None:
    """Go to the first cell that is to be typed."""
    for name in ("Flow", "Distance") if way == "distances" else ("Flow",):
        if isinstance(pane := await screen.panes.show(name), GridPane):
            pane.prepare()
            # Reach the first cell by Tab from the diagonal, so that Enter later returns to a row's start.
            pane.move(0, 0)
            pane.press("tab", None)
    if way == "plan":
        planning.floor_plan(screen)
    elif way == "site" and as_site(screen.session.problem).lack():
        await screen.panes.show("Shapes")
    screen.sync()


@command("Files", "New problem", ["N", "ctrl+n"])
def new(screen: MainScreen) -> None:
    from roomswap_tui.dialogs.new_problem import NewProblem

    def begin(draft: Draft, way: "Way", is_half: bool) -> None:
        screen.open(draft, document.UNTITLED, [])
        has_names = any(names != numbered(len(names)) for names in (draft.departments, draft.rooms))
        screen.session.was_never_saved, screen.session.types_half = has_names, is_half
        screen.call_later(_begin, screen, way)

    def accept(draft: Draft, way: "Way", is_half: bool) -> None:
        with screen.acting():
            before_leaving(screen, partial(begin, draft, way, is_half))

    screen.auto_step.pause()
    screen.app.push_screen(NewProblem(accept))
