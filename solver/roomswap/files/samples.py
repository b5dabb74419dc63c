"""The problems that come with roomswap."""

import tomllib
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from roomswap.basics import disk
from roomswap.basics.names import Index
from roomswap.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]
# In a checkout the samples stand beside the packages. A wheel has them inside.
FOLDER = _PACKAGE / "samples" if (_PACKAGE / "samples").is_dir() else _PACKAGE.parents[1] / "samples"


def names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def path(name: str) -> Path:
    known = names()
    return FOLDER / f"{known[Index(known, 'sample').find(name)]}.toml"


def summary(name: str) -> str:
    """The first sentence of a sample's note."""
    note: str = tomllib.loads(path(name).read_text("utf-8"))["note"]
    return f"{note.partition('. ')[0].rstrip('.')}."


def _files_of(name: str) -> list[Path]:
    stem = path(name).stem
    return sorted([*FOLDER.glob(f"{stem}.*"), *FOLDER.glob(f"{stem}-*")])


def copy(wanted: Iterable[str], folder: Path) -> list[Path]:
    """Copy the samples' files into a folder, and return the copies.

    If any would replace a different file, nothing is written.
    """
    if folder.is_file():
        raise InputError(f"{folder} is a file. Give a folder to copy the samples into.")
    contents = {folder / file.name: disk.read(file) for name in wanted for file in _files_of(name)}
    for target, data in contents.items():
        if target.exists() and disk.read(target) != data:
            raise InputError(
                f"{target} is there already, and differs. Move it, or choose another folder with -o."
            )
    # If the folder cannot be made, the writing below fails too and gives the reason.
    with suppress(OSError, ValueError):
        folder.mkdir(parents=True, exist_ok=True)
    for target, data in contents.items():
        disk.write(target, data)
    return list(contents)
