"""Guards on writing over an input file, so that nothing in it that roomswap did not read is lost."""

import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from roomswap.basics import decoding, disk
from roomswap.basics.input_kinds import START
from roomswap.errors import InputError
from roomswap.files.inputs import WHOLE, InputFile
from roomswap.formats import catalog, toml_text
from roomswap.formats.sheets import delimited
from roomswap.formats.sheets.source import split_name
from roomswap.tables.lists import layouts


def _flags(path: Path, read: Iterable[InputFile]) -> set[str]:
    """The flags under which the file was read. Empty if it is not an input."""
    return {flag for flag, name in read if disk.is_same(path, split_name(name)[0])}


def _content(path: Path) -> str:
    data = disk.read(path)
    with suppress(InputError):
        return decoding.decode(data)[0]
    # The user had to name this file's encoding. Any single-byte encoding is enough to see its structure.
    return decoding.decode(data, "latin-1")[0]


def _holds_only_a_layout(path: Path, entries: int) -> bool:
    content, ending = _content(path), path.suffix.lower()
    if ending == ".sln":
        return True
    if ending == ".tour":
        known = r"(?:NAME[ :]+roomswap|TYPE[ :]+TOUR|DIMENSION[ :]+\d+|\s)*TOUR_SECTION[\s\d]+(?:-1|EOF|\s)*"
        return re.fullmatch(known, content) is not None
    table = delimited.parse(content, str(path), comments=False)
    rows = [row for row in table.rows if row.filled]
    if len(rows) == entries + 1 and layouts.has_header(table.with_rows(rows[:1])):
        entries += 1
    return len(rows) == entries and all(row.filled == 2 for row in rows)


def check(path: Path, read: Iterable[InputFile], entries: int | None = None) -> None:
    """Refuse to write over an input, unless it is roomswap's own file or just a layout.

    `entries` is the number of rows that such a layout has. With None, a layout is refused too.
    """
    flags, own_format = _flags(path, read), catalog.by_ending(path) is catalog.OWN
    if not flags or (flags == {WHOLE} and own_format):
        return
    if flags == {START.flag} and entries is not None:
        with suppress(InputError):
            if _holds_only_a_layout(path, entries):
                return
    raise InputError(
        f"{path}: this is one of the inputs, and writing over it would lose what else it holds. "
        "Choose another name."
    )


def with_comments_kept(path: Path, read: Iterable[InputFile], content: str) -> str:
    """`content` with the comments of the file that it replaces, if that is the .toml that was opened."""
    if catalog.by_ending(path) is catalog.OWN and WHOLE in _flags(path, read):
        # A file that can no longer be read has no comments to give, and must not hold up the save.
        with suppress(InputError):
            return toml_text.with_comments_of(_content(path), content)
    return content
