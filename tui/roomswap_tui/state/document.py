"""Where the open problem came from, and where saving puts it."""

import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from roomswap.basics import disk
from roomswap.basics.input_kinds import Half, InputKind
from roomswap.basics.notes import Notify
from roomswap.draft.draft import Draft
from roomswap.files.inputs import WHOLE, InputFile, Inputs
from roomswap.files.load import OpenFiles
from roomswap.formats import catalog
from roomswap.patching import open_tables
from roomswap.patching.open_tables import OpenTable

if TYPE_CHECKING:
    from roomswap.files.preview import TablePreview

DEFAULT_SAMPLE = "paper-rooms"


def _stamp(path: Path) -> str | None:
    try:
        return disk.stamp_of(path.read_bytes())
    except (OSError, ValueError):
        return None


@dataclass(frozen=True)
class Document:
    """The files behind the open problem. `path` is its .toml, if any, and `stamp` a hash of that file.

    `tables` are the ones that edits can be saved back to. `origin` tells one problem from another when
    unsaved work is offered back. `read` has every file that was opened or imported.
    """

    name: str
    # A new problem has no file to be opened by, so it is offered back when the app starts with no input.
    origin: str = DEFAULT_SAMPLE
    path: Path | None = None
    stamp: str | None = None
    read: tuple[InputFile, ...] = ()
    tables: tuple[OpenTable, ...] = ()
    # For a table that was opened by itself, the kind of input that it was read as.
    lone_kind: InputKind | None = None

    @property
    def changed_on_disk(self) -> bool:
        return self.path is not None and _stamp(self.path) not in (None, self.stamp)

    @property
    def origin_of_layouts(self) -> str:
        """The key for kept layouts. A new problem's layouts must not be offered for the default sample."""
        return self.name if self.name == UNTITLED.name and self.origin == DEFAULT_SAMPLE else self.origin

    @property
    def is_published(self) -> bool:
        """Whether the problem's file is in a format of the public libraries, QAPLIB and TSPLIB."""
        found = catalog.by_ending(self.name)
        return found is not None and found.is_published

    @property
    def saved_at(self) -> float:
        """When its file was last written, or 0."""
        with suppress(OSError):
            return self.path.stat().st_mtime if self.path else 0
        return 0

    def having_read(self, flag: str, file: str) -> "Document":
        return replace(self, read=(*self.read, InputFile.here(flag, file)))

    def with_tables(self, tables: Iterable[OpenTable]) -> "Document":
        """A copy with these tables added. Each replaces any table that has the same key."""
        return replace(self, tables=tuple({table.key: table for table in [*self.tables, *tables]}.values()))

    def with_own_file(self, path: Path, content: bytes) -> "Document":
        own = replace(self, path=Path(os.path.abspath(path)), stamp=disk.stamp_of(content))
        return own.having_read(WHOLE, str(path))

    def named_after(self, path: Path) -> "Document":
        return replace(self, name=path.name, origin=os.path.realpath(path))


UNTITLED = Document("untitled")


def _of_files(files: OpenFiles) -> Document:
    given = files.inputs
    trips = [given.tables[kind] for kind in Half.TRIPS.kinds if kind in given.tables]
    first = Path(given.file or given.sample or next(iter(trips), "tour"))
    paths = [os.path.realpath(file.name) for file in given.input_files]
    for folder in {Path(path).parent for path in paths}:
        disk.sweep(folder)
    is_own = given.file is not None and first.suffix.lower() == ".toml"
    origin = "\n".join(filter(None, [given.sample, *(paths[:1] if is_own else paths), given.building]))
    source = Document(first.name, origin, read=given.input_files)
    if not is_own:
        return source
    # The stamp is of the bytes that were read, so that a change since then is noticed.
    return replace(source, path=Path(os.path.abspath(first)), stamp=disk.stamp_of(files.whole_data))


def of_preview(files: OpenFiles, tables: "TablePreview", draft: Draft) -> Document:
    from roomswap.files.preview import is_half

    source = _of_files(files)
    if is_half(tables.choices, files):
        (kind,), file = tables.choices, files.inputs.input_files[0].name
        source = Document(Path(file).name, os.path.realpath(file), lone_kind=kind).having_read(
            kind.flag, file
        )
    return source.with_tables(open_tables.of_files(files, draft, tables.choices))


def opened(given: Inputs, notify: Notify, files: OpenFiles | None = None) -> tuple[Draft, Document]:
    """Read the inputs into a draft and its document. Pass `files` if the inputs are open already."""
    files = files or OpenFiles(given)
    draft = files.draft(notify)
    return draft, _of_files(files).with_tables(open_tables.of_files(files, draft))
