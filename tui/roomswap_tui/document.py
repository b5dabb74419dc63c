"""Where the open problem came from, and where saving puts it."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from roomswap.draft import Draft
from roomswap.files import disk, inputs, native
from roomswap.files.options import Inputs, Notify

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

    `origin` tells one problem from another when unsaved work is offered back.
    """

    name: str
    # A new problem has no file to be opened by, so it is offered back when the app starts with no input.
    origin: str = DEFAULT_SAMPLE
    path: Path | None = None
    stamp: str | None = None

    @property
    def changed_on_disk(self) -> bool:
        return self.path is not None and _stamp(self.path) not in (None, self.stamp)


UNTITLED = Document("untitled")


def opened(given: Inputs, notify: Notify) -> tuple[Draft, Document]:
    first = Path(given.file or given.sample or given.flow or given.routes or "tour")
    own = given.file is not None and first.suffix.lower() == ".toml"
    files = [os.path.realpath(file) for file in (given.file, *given.files.values()) if file]
    origin = "\n".join(
        [
            *([given.sample] if given.sample else []),
            *(files[:1] if own else files),
            *filter(None, [given.grid]),
        ]
    )
    # The stamp is taken first, so that a change during the reading is noticed too.
    source = Document(
        first.name, origin, *((Path(os.path.abspath(first)), _stamp(first)) if own else (None, None))
    )
    return inputs.read(given, notify), source


def saved(draft: Draft, path: Path) -> Document:
    data = native.dumps(draft).encode(errors="replace")
    disk.write(path, data)
    return Document(
        path.name, os.path.realpath(path), Path(os.path.abspath(path)), hashlib.sha256(data).hexdigest()
    )
