"""The folders in which unsaved work is kept aside, and finding them again.

Each running app has its own folder and holds a lock on it. A folder that nobody locks was left behind.
It holds the whole draft if there were edits, and else only the layout that swaps or a search reached.
"""

import json
import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

from platformdirs import user_state_path

from roomswap.basics import disk
from roomswap.draft.draft import Draft
from roomswap.formats import snapshots
from roomswap.patching.open_tables import OpenTable
from roomswap_tui.state.document import Document

_LAYOUT = "layout.json"
# This many of a problem's latest layouts are kept, and also its cheapest.
_MOST_LAYOUTS = 5


class Typing(NamedTuple):
    pane: str
    row: int
    column: int
    text: str


class Work(NamedTuple):
    """What is to be kept aside. Unless it is `edited`, only the layout differs from what was saved."""

    document: Document
    draft: Draft
    layout: tuple[int, ...]
    cost: float
    edited: bool
    typing: Typing | None
    # The open tables as they were last read or saved.
    tables: tuple[OpenTable, ...] = ()


class LeftEdits(NamedTuple):
    folder: Path
    time: float


class LeftLayout(NamedTuple):
    folder: Path
    time: float
    rooms: dict[str, str | list[str]]
    cost: float


def home() -> Path:
    return user_state_path("roomswap")


def _folder(origin: str) -> Path:
    return home() / disk.stamp_of(os.fsencode(origin))[:16]


def _locked(folder: Path) -> IO[bytes] | None:
    """The folder's lock, or None if another app holds it."""
    file = (folder / "lock").open("ab")
    if disk.take_lock(file):
        return file
    file.close()
    return None


def delete(folder: Path) -> None:
    # The index goes first, so that a folder half deleted is never offered.
    with suppress(OSError):
        (folder / snapshots.INDEX).unlink()
    shutil.rmtree(folder, ignore_errors=True)


def _left_behind(origin: str, name: str) -> list[tuple[Path, float]]:
    """The unlocked folders that hold a file of this name, each with the file's time, the latest first."""
    found = []
    with suppress(OSError):
        for path in _folder(origin).glob(f"*/{name}"):
            with suppress(OSError):
                if lock := _locked(path.parent):
                    lock.close()
                    found.append((path.parent, path.stat().st_mtime))
    return sorted(found, key=lambda entry: -entry[1])


def left_edits(origin: str) -> list[LeftEdits]:
    return [LeftEdits(*entry) for entry in _left_behind(origin, snapshots.INDEX)]


def _all_layouts(origin: str) -> list[LeftLayout]:
    found = []
    for folder, written in _left_behind(origin, _LAYOUT):
        with suppress(ValueError, KeyError, TypeError, AttributeError):
            kept = json.loads(disk.read(folder / _LAYOUT))
            rooms = {
                name: list(map(str, own)) if isinstance(own, list) else str(own)
                for name, own in kept["layout"].items()
            }
            found.append(LeftLayout(folder, written, rooms, float(kept["cost"])))
    return found


def _distinct(layouts: list[LeftLayout]) -> list[LeftLayout]:
    """The layouts without duplicates. An app that is cut off just as a search ends leaves two copies."""
    distinct: list[LeftLayout] = []
    for layout in layouts:
        if not any(layout.rooms == other.rooms for other in distinct):
            distinct.append(layout)
    return distinct


def left_layouts(origin: str) -> list[LeftLayout]:
    return _distinct(_all_layouts(origin))


def _drop_old_layouts(origin: str) -> None:
    everything = _all_layouts(origin)
    distinct = _distinct(everything)
    cheapest = sorted(distinct, key=lambda layout: layout.cost)[:1]
    for layout in everything:
        if layout not in distinct[:_MOST_LAYOUTS] + cheapest:
            delete(layout.folder)


def delete_layout(origin: str, draft: Draft) -> None:
    """Drop any kept copy of the draft's layout."""
    for left in _all_layouts(origin):
        if left.rooms == draft.by_name(draft.layout):
            delete(left.folder)


class OwnFolder:
    """This app's folder for one problem."""

    def __init__(self, origin: str) -> None:
        self.origin, self.path = origin, _folder(origin) / os.urandom(6).hex()
        self.path.mkdir(0o700, parents=True)
        self._lock = _locked(self.path)
        self._writer = snapshots.Writer(self.path)

    def write(self, work: Work) -> None:
        draft, document = work.draft, work.document
        if work.edited:
            about = {
                "typing": work.typing,
                "stamp": document.stamp,
                "name": document.name,
                "read": document.read,
                "tables": {table.kind.flag: table.as_kept(draft) for table in work.tables},
            }
            self._writer.write(draft.at(work.layout), about)
            (self.path / _LAYOUT).unlink(missing_ok=True)
        else:
            rooms = draft.by_name(work.layout)
            disk.write(self.path / _LAYOUT, json.dumps({"layout": rooms, "cost": work.cost}).encode())
            self._writer.clear()

    def release(self) -> None:
        if self._lock:
            self._lock.close()

    def delete(self) -> None:
        self.release()
        delete(self.path)

    def leave_behind(self) -> None:
        self.release()
        _drop_old_layouts(self.origin)
