"""Keeping unsaved work aside, in a thread of its own so that a stalled screen cannot hold it up."""

import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import RLock, Thread

from roomswap import InputError
from roomswap_tui.state import recovery
from roomswap_tui.state.background_search import BackgroundSearch
from roomswap_tui.state.document import UNTITLED, Document
from roomswap_tui.state.recovery import OwnFolder, Typing, Work
from roomswap_tui.state.session import Session

_LOOK_SECONDS = 0.2


def _bug_report(error: Exception) -> str:
    """Write an error's traceback to a file, and return a message for the user."""
    frames = traceback.extract_tb(error.__traceback__)
    place = f" in {Path(frames[-1].filename).name}, line {frames[-1].lineno}" if frames else ""
    text = f"roomswap has a bug: {type(error).__name__}{place}"
    path = recovery.home() / "last-error.txt"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("".join(traceback.format_exception(error)), "utf-8", "replace")
    except OSError:
        return f"{text}: {error}."
    return f"{text}. Details are in {path}."


class Keeper:
    """Keeps a copy of the session's unsaved work on disk.

    `typing` returns what is half typed, if anything. `failed` is called if the work cannot be kept.
    Any thread may call the methods, and so the two callbacks.
    """

    def __init__(
        self,
        session: Session,
        search: BackgroundSearch,
        typing: Callable[[], Typing | None],
        failed: Callable[[str], object],
    ) -> None:
        self._session, self._search, self._typing, self._failed = session, search, typing, failed
        self._turn = RLock()
        self._kept: Work | None = None
        self._own: OwnFolder | None = None
        self._closed = self._warned = False
        # The folders of the layouts that were found while there were unsaved edits.
        self._found_for_edits: list[Path] = []

    def start(self) -> None:
        def watch() -> None:
            while not self._closed:
                time.sleep(_LOOK_SECONDS)
                self.keep()

        Thread(target=watch, daemon=True).start()

    def _unsaved_work(self) -> Work | None:
        session, state, typing = self._session, self._session.state, self._typing()
        edited = typing is not None or session.unsaved
        step = self._search.uncollected() or (state.trail.present if edited else state.trail.reached())
        if step is None:
            return None
        layout = state.draft.at(step.places).layout
        # A blank problem has no flows, so any layout is as good as another.
        if not edited and (layout == session.saved_layout or session.document is UNTITLED):
            return None
        return Work(session.document, state.draft, layout, step.cost, edited, typing, tuple(session.tables))

    def keep(self) -> bool:
        """Bring the copy on disk up to date. Returns False if that failed."""
        with self._turn:
            try:
                if not self._closed and (work := self._unsaved_work()) != self._kept:
                    self._write(work)
            except Exception as error:  # Whatever it was, the thread must go on trying.
                if not self._warned:
                    self._failed(f"Unsaved work cannot be kept aside, so save often. {error}")
                self._warned = True
                return False
            return True

    def keep_found_layout(self) -> None:
        """Write the present layout to a folder of its own now, so that no undo, swap or edit can lose it."""
        session, draft = self._session, self._session.current()
        with self._turn, suppress(OSError, InputError):  # keep() tells the user if nothing can be written.
            folder = OwnFolder(session.document.origin_of_layouts)
            folder.write(Work(session.document, draft, draft.layout, session.stepper.cost, False, None))
            folder.leave_behind()
            if session.unsaved:
                self._found_for_edits.append(folder.path)

    def note_edits_saved(self) -> None:
        self._found_for_edits.clear()

    def note_saved(self, document: Document) -> None:
        """After a save, drop any kept copy of the present layout. `document` is from before the save."""
        self.note_edits_saved()
        recovery.delete_layout(document.origin_of_layouts, self._session.current())

    def keep_at_the_end(self) -> None:
        """Stop any search, and keep the work together with the search's best layout."""
        self.keep()
        self._search.stop_and_wait()
        self.keep()

    def keep_after(self, error: Exception) -> str:
        """Keep the work after an unexpected error. Returns what to tell the user."""
        with self._turn:
            if not self.keep():
                whereabouts = "Your work could not be kept aside."
            elif self._own:
                whereabouts = f"Your work is kept in {self._own.path}, and is offered at the next start."
            else:
                whereabouts = "No work is lost."
        return f"{_bug_report(error)} {whereabouts}"

    def _write(self, work: Work | None) -> None:
        if self._own and (work is None or work.document.origin != self._own.origin):
            self._own.delete()
            self._own = None
        if work:
            self._own = self._own or OwnFolder(work.document.origin)
            self._own.write(work)
        self._kept = work

    @contextmanager
    def leaving(self, *, for_good: bool = False) -> Iterator[bool]:
        """Leave the open problem, whose edits are saved or given up. Yields whether its layout is kept."""
        with self._turn:
            work = self._unsaved_work()
            layout_stays = work is not None and not work.edited and self.keep()
            if layout_stays and self._own:
                self._own.leave_behind()
                self._own = None
            self._write(None)
            while self._found_for_edits:
                recovery.delete(self._found_for_edits.pop())
            self._closed = for_good
            yield layout_stays
