"""Writing edited tables back to their files. Every question is asked before anything is written."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from roomswap import InputError
from roomswap.basics import disk
from roomswap.basics.input_kinds import InputKind
from roomswap.basics.names import listed
from roomswap.draft.draft import Draft
from roomswap.patching import open_tables
from roomswap.patching.open_tables import OpenTable
from roomswap_tui.panes.editors.editor import Editor
from roomswap_tui.registry import key_of
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state.session import Session

if TYPE_CHECKING:
    from roomswap.patching.saving_back import FileChange


def shown(path: Path) -> str:
    """A path for a message: relative to the working folder if it lies inside that."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)


def _draft_of(session: Session) -> Draft:
    return open_tables.as_in_files(session.draft, session.tables)


def _write_files(tables: Sequence[OpenTable]) -> None:
    for path, data in {table.path: table.data for table in tables}.items():
        disk.write(path, data)


def _adopt(session: Session, tables: Sequence[OpenTable]) -> None:
    for table in tables:
        session.document = session.document.having_read(table.kind.flag, str(table.path))
    session.take_tables(tables)


class _Saving:
    """One save of the tables. `done` is told what was written, and `as_toml` saves a .toml instead."""

    def __init__(
        self, screen: MainScreen, done: Callable[[str], object], as_toml: Callable[[], object]
    ) -> None:
        # Imported here because it brings in the table readers, and the app starts sooner without them.
        from roomswap.patching import saving_back

        self._screen, self._done, self._as_toml = screen, done, as_toml
        self._draft = _draft_of(screen.session)
        changes = saving_back.changes(screen.session.tables, self._draft)
        self._to_ask = [change for change in changes if change.needs_writing]
        # The tables whose files need no writing.
        self._settled = [table for change in changes if not change.needs_writing for table in change.after]
        self._in_place: list[FileChange] = []
        self._to_overwrite: set[Path] = set()
        # For each file that stays as it is, the copies that take its place.
        self._copies: dict[Path, list[OpenTable]] = {}

    def _offer_a_copy(
        self, change: "FileChange", title: str, trouble: str, *, may_overwrite: bool = False
    ) -> None:
        from roomswap.patching import saving_back

        def take_copies() -> None:
            self._copies[change.path] = copies
            self.go_on()

        def overwrite() -> None:
            self._in_place.append(change.agreed())
            self._to_overwrite.add(change.path)
            self.go_on()

        answers: dict[str, Callable[[], object] | None] = {}
        if copies := saving_back.as_copies(change, self._draft):
            what = (
                "A plain copy, with just the names and numbers," if change.reason else "A copy with the edits"
            )
            trouble += f" {what} can go beside it: {listed(list({each.path.name: 0 for each in copies}))}."
            answers["Write the copy"] = take_copies
        answers |= {"Overwrite": overwrite} if may_overwrite else {"Save as .toml": self._as_toml}
        self._screen.confirm(title, trouble, answers | {"Cancel": None})

    def go_on(self) -> None:
        while self._to_ask:
            change = self._to_ask.pop(0)
            if reason := change.reason or disk.obstacle(change.path):
                trouble = f"{change.path.name} cannot take the edits, because {reason}."
                self._offer_a_copy(change, "Not saved", trouble)
                return
            if change.has_changed_on_disk:
                trouble = (
                    f"{change.path.name} has changed on disk since it was read. Overwriting it loses that."
                )
                self._offer_a_copy(change, "The file has changed", trouble, may_overwrite=True)
                return
            self._in_place.append(change)
        if new := [change for change in self._in_place if not change.before[0].is_agreed]:
            what = "; ".join(f"{shown(change.path)}: {change.summary}" for change in new)
            answers = {"Write": self._write, "Save as": self._as_toml, "Cancel": None}
            self._screen.confirm(
                "Save back", f"Write the edits into {what}? Other lines stay as they are.", answers
            )
        else:
            self._write()

    def _write(self) -> None:
        session, news = self._screen.session, []
        # The file may have changed while a question was open.
        if late := [
            change
            for change in self._in_place
            if change.path not in self._to_overwrite and change.has_changed_on_disk
        ]:
            raise InputError(f"{late[0].path.name} has just changed on disk, so nothing was saved.")
        try:
            for change in self._in_place:
                _write_files(change.after)
                session.take_tables(change.agreed().after)
                news.append(f"Saved {shown(change.path)}: {change.summary}.")
            for path, copies in self._copies.items():
                _write_files(copies)
                _adopt(session, copies)
                names = listed(list({shown(each.path): 0 for each in copies}))
                news.append(f"Wrote {names}, where later saves go too. {path.name} is unchanged.")
        except InputError as error:
            raise InputError(" ".join([*news, str(error)])) from None
        session.take_tables(self._settled)
        self._done(" ".join(news))


def write(screen: MainScreen, done: Callable[[str], object], as_toml: Callable[[], object]) -> None:
    _Saving(screen, done, as_toml).go_on()


def edits_not_held(session: Session) -> list[str]:
    """Descriptions of the edits that none of the open tables' files can hold."""
    from roomswap.patching import not_held

    opened = open_tables.as_in_files(session.sources.draft, session.tables)
    return not_held.in_words(opened, _draft_of(session), session.tables, session.missing_half)


def no_news(session: Session) -> str:
    """What to say of a save that had nothing to write."""
    stale = {table.path.name for table in session.tables if table.differs_on_disk}
    if stale:
        return (
            f"No edits to save, but {listed(sorted(stale))} changed on disk. "
            f"{key_of('open')} opens a file afresh."
        )
    return "No edits to save."


def kind_at_hand(screen: MainScreen) -> InputKind | None:
    """The kind of input that the focused pane edits, if any."""
    pane = screen.panes.current
    return pane.input_kind if isinstance(pane, Editor) else None


def table_at_hand(screen: MainScreen) -> OpenTable | None:
    """The open table that the focused pane edits, or else the flows, or any."""
    kind, tables = kind_at_hand(screen), screen.session.tables
    return min(tables, key=lambda table: (table.kind is not kind, table.kind.flag != "flow"), default=None)


def table_for(screen: MainScreen, path: Path) -> OpenTable | None:
    """The table at hand, if a file of this name can hold it."""
    table = table_at_hand(screen)
    return table if table and path.suffix.lower() in (table.path.suffix.lower(), ".csv") else None


def copier(
    screen: MainScreen, table: OpenTable, path: Path, then: Callable[[], object] | None, *, moves_there: bool
) -> Callable[[], None]:
    """A function that writes a table under another name. Any refusal is raised before it is returned."""
    from roomswap.files import overwriting
    from roomswap.patching import saving_back

    session = screen.session
    overwriting.check(path, session.document.read, 0)
    copies = saving_back.under_another_name(table, session.tables, _draft_of(session), path)

    def write() -> None:
        _write_files(copies)
        others = "The other files are" if len(session.tables) > len(copies) else f"{table.path.name} is"
        screen.say(f"Wrote the {table.kind.noun} to {path}. {others} unchanged.")
        if moves_there:
            _adopt(session, copies)
            if session.document.origin == os.path.realpath(table.path):
                session.document = session.document.named_after(path)
        if then:
            then()

    return write
