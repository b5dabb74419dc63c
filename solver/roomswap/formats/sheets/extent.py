"""How far a workbook's values reach, found without reading them.

The reading library makes room for every cell between a sheet's corners, so one value in a far corner of a
tiny file would take gigabytes. An .xls sheet cannot be large enough for that.
"""

import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import PurePosixPath

from roomswap.basics import limits
from roomswap.formats.sheets.workbook_process import (
    column_of,
    members_of_sheets,
    xlsb_cells,
    xlsx_cells,
)

# A row and a column, from 0.
Place = tuple[int, int]
# Like the reading library, these do not ask for well-formed XML.
_ODS_TAG = re.compile(rb"<\w+:(table|table-row|table-cell|covered-table-cell)(?=[\s/>])([^>]*)")
_ODS_REPEATS = re.compile(rb"""-repeated\s*=\s*["'](\d+)""")


def _is_plainly_small(xml: bytes) -> bool:
    """Whether the cells' addresses, those of empty cells included, show at a glance that a sheet is small.

    False unless every cell has an address in the usual form.
    """
    columns = re.findall(rb'<c r="([A-Z]+)', xml)
    if not columns or len(columns) != len(re.findall(rb"[<:]c[\s/>]", xml)):
        return False
    width = 1 + max(column_of(letters.decode()) for letters in set(columns))
    return width * max(map(int, set(re.findall(rb'<c r="[A-Z]+(\d+)', xml)))) <= limits.SHEET_CELLS


def _in_xlsx(xml: bytes) -> Iterator[Place]:
    if not _is_plainly_small(xml):
        yield from ((i, j) for i, j, cell in xlsx_cells(xml) if len(cell))


def _in_ods(content: bytes) -> Iterator[tuple[str, list[Place]]]:
    """Each sheet's name, and the corners of its filled cells. An .ods row or cell may have a repeat count."""
    name, places = "", list[Place]()
    top = bottom = right = 0
    for tag in _ODS_TAG.finditer(content):
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(tag[2])) else 1
        if tag[1] == b"table":
            yield name, places
            found = re.search(rb""":name=["']([^"']*)""", tag[2])
            name, places, bottom = found[1].decode(errors="replace") if found else "", [], 0
        elif tag[1] == b"table-row":
            top, bottom, right = bottom, bottom + repeats, 0
        else:
            right += repeats
            if b":value" in tag[2] or b":formula" in tag[2]:
                places += [(top, right - 1), (bottom - 1, right - 1)]
    yield name, places


def _sheets(archive: zipfile.ZipFile) -> Iterator[tuple[str, Iterable[Place]]]:
    names = archive.namelist()
    if "content.xml" in names:
        yield from _in_ods(archive.read("content.xml"))
    for path in map(PurePosixPath, names):
        if path.parent.name == "worksheets" and path.suffix == ".bin":
            yield path.stem, ((i, j) for i, j, _ in xlsb_cells(archive.read(str(path))))
    with suppress(KeyError):
        for name, member in members_of_sheets(archive).items():
            yield name, _in_xlsx(archive.read(member))


def first_too_large(archive: zipfile.ZipFile) -> tuple[str, Place] | None:
    """The name of a sheet whose values reach too far, and its last row and column."""
    for name, places in _sheets(archive):
        rows, last_column = set[int](), 0
        for i, j in places:
            rows.add(i)
            last_column = max(last_column, j)
        if rows and (max(rows) - min(rows) + 1) * (last_column + 1) > limits.SHEET_CELLS:
            return name, (max(rows), last_column)
    return None
