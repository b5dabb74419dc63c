"""Where the open problem came from, and where saving puts it."""

import os
from dataclasses import dataclass
from pathlib import Path

from roomswap.draft import Draft
from roomswap.files import disk, inputs, native
from roomswap.files.inputs import Inputs


@dataclass(frozen=True)
class Document:
    """`path` is set for roomswap's own files alone, so saving never writes over an imported one."""

    name: str
    path: Path | None = None


def opened(given: Inputs, notify: inputs.Notify) -> tuple[Draft, Document]:
    draft = inputs.read(given, notify)
    first = Path(given.file or given.sample or given.flow or given.routes or "tour")
    own = given.file is not None and first.suffix.lower() == ".toml"
    return draft, Document(first.name, Path(os.path.abspath(first)) if own else None)


def saved(draft: Draft, path: Path) -> Document:
    disk.write(path, native.dumps(draft).encode(errors="replace"))
    return Document(path.name, Path(os.path.abspath(path)))
