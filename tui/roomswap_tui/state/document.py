"""Where the open problem came from, and where saving puts it."""

import hashlib
import os
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from roomswap.basics.input_kinds import Half
from roomswap.basics.notes import Notify
from roomswap.draft.draft import Draft
from roomswap.files.inputs import WHOLE, InputFile, Inputs
from roomswap.files.load import OpenFiles
from roomswap.formats import catalog

DEFAULT_SAMPLE = "paper-rooms"


def _stamp(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, ValueError):
        return None


@dataclass(frozen=True)
class Document:
    """`path` is set for roomswap's own files alone, so saving never writes over an imported one.

    `origin` tells one problem from another when unsaved work is offered back. `read` has every file that
    was opened or imported.
    """

    name: str
    # A new problem has no file to be opened by, so it is offered back when the app starts with no input.
    origin: str = DEFAULT_SAMPLE
    path: Path | None = None
    stamp: str | None = None
    read: tuple[InputFile, ...] = ()

    @property
    def changed_on_disk(self) -> bool:
        return self.path is not None and _stamp(self.path) not in (None, self.stamp)

    @property
    def origin_of_layouts(self) -> str:
        """A new problem's layouts must not be offered for the default sample."""
        return self.name if self.name == UNTITLED.name and self.origin == DEFAULT_SAMPLE else self.origin

    @property
    def is_published(self) -> bool:
        """Whether it is in one of the formats of the public libraries."""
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

    def saved_as(self, path: Path, content: bytes) -> "Document":
        stamp = hashlib.sha256(content).hexdigest()
        saved = Document(path.name, os.path.realpath(path), Path(os.path.abspath(path)), stamp, self.read)
        return saved.having_read(WHOLE, str(path))


UNTITLED = Document("untitled")


def of_one_table(flag: str, file: str) -> Document:
    return Document(Path(file).name, os.path.realpath(file)).having_read(flag, file)


def of_inputs(given: Inputs) -> Document:
    """Call it before the files are read, so that a change during the reading is noticed too."""
    trips = [given.tables[kind] for kind in Half.TRIPS.kinds if kind in given.tables]
    first = Path(given.file or given.sample or next(iter(trips), "tour"))
    files = [os.path.realpath(file.name) for file in given.input_files]
    is_own = given.file is not None and first.suffix.lower() == ".toml"
    origin = "\n".join(filter(None, [given.sample, *(files[:1] if is_own else files), given.grid]))
    source = Document(first.name, origin, read=given.input_files)
    return replace(source, path=Path(os.path.abspath(first)), stamp=_stamp(first)) if is_own else source


def opened(given: Inputs, notify: Notify) -> tuple[Draft, Document]:
    source = of_inputs(given)
    return OpenFiles(given).draft(notify), source
