"""Opening the app in the terminal."""

import os
import sys
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from importlib import import_module

from roomswap import InputError
from roomswap.basics.names import printable
from roomswap.basics.notes import Note, TableError
from roomswap.engine.supervisor import THREAD_NAME
from roomswap.files.inputs import Inputs
from roomswap.files.load import OpenFiles
from roomswap_tui.cli import flags
from roomswap_tui.state import document
from roomswap_tui.state.session import Session
from roomswap_tui.state.warmer import Warmer
from roomswap_tui.terminal import modes


def _first_session(given: Inputs, notes: list[Note]) -> tuple[Session, OpenFiles | None]:
    """The session to start with, and any tables to preview. Until those are read, it is the sample."""
    files = OpenFiles(given)
    if not files.has_tables:
        return Session(*document.opened(given, notes.append, files)), None
    from roomswap.files import preview
    from roomswap.files.chosen_tables import are_clean

    try:
        if not preview.is_lone(files) or given.strict or not modes.is_present():
            opened = document.opened(given, notes.append, files)
            if are_clean(files.choices):
                return Session(*opened), None
        elif (tables := preview.of_files(files)).is_clean and tables.draft:
            notes += tables.notes
            return Session(tables.draft, document.of_preview(files, tables, tables.draft)), None
    except InputError as error:
        is_half = len(files.choices) == 1 and not files.whole and given.missing_halves(files.choices)
        has_fixes = isinstance(error, TableError) and error.note.fixes
        if (
            given.strict
            or not modes.is_present()
            or not (is_half or has_fixes or not are_clean(files.choices))
        ):
            raise
    notes.clear()
    return Session(*document.opened(Inputs(sample=document.DEFAULT_SAMPLE), notes.append)), files


def _prepare_for_textual() -> None:
    # Textual reads this when it is imported. At its usual 60, a key waits up to 17 ms to be painted.
    os.environ.setdefault("TEXTUAL_FPS", "240")
    # asyncio loads OpenSSL if it can. That takes a fiftieth of the start, and the app opens no connection.
    if "ssl" not in sys.modules:
        sys.modules["ssl"] = None  # type: ignore[assignment]
        import_module("asyncio")
        del sys.modules["ssl"]


def main(argv: Sequence[str], restore: Callable[[], None]) -> int:
    options = flags.app_parser().parse_args(argv)
    given = flags.inputs_of(options)
    if not given.names_a_problem:
        given = replace(given, sample=document.DEFAULT_SAMPLE)
    notes: list[Note] = []
    session, to_check = _first_session(given, notes)
    if not modes.is_present():
        raise InputError(
            "the app needs a terminal (over SSH, use ssh -t). To print an answer instead, run: roomswap solve"
        )
    _prepare_for_textual()
    from roomswap_tui.app import RoomswapApp

    app = RoomswapApp(
        session, notes, ascii_only=options.ascii or modes.is_ascii(), to_check=to_check, lesson=options.lesson
    )
    modes.guard(app.main.keeper.keep_at_the_end, restore)
    app.main.keeper.start()
    (warmer := Warmer(session)).start()
    try:
        app.run()
    finally:
        warmer.end()
        app.main.keeper.keep_at_the_end()
    if app.fatal:
        print(printable(app.main.keeper.keep_after(app.fatal)), file=sys.stderr)
    elif app.return_value:
        print(app.return_value, flush=True)
    if any(thread.name == THREAD_NAME for thread in threading.enumerate()):
        # A kernel is being compiled. Nothing needs it now, and it cannot be interrupted.
        restore()
        os._exit(app.return_code or 0)
    return app.return_code or 0
