"""Patching an .xlsx workbook. Only the rows that change are rewritten, and they keep their styles."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape

from roomswap.basics.addresses import address, column_number
from roomswap.basics.names import printable, quoted
from roomswap.formats.sheets import workbook_process
from roomswap.patching.formats import xlsx_ranges
from roomswap.patching.patch import CannotPatchError, NewRow, NewRows, Patch, Written, new_rows
from roomswap.tables.table import Stored

_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")
_CELLS = re.compile(r"<(\w+:|)sheetData>(.*)</\1sheetData>", re.DOTALL)
_PLACE = re.compile(r"""\s+r=["']([A-Z]*)(\d+)["']""")
_STYLE = re.compile(r"""\ss=["']\d+["']""")


def _elements(xml: str, tag: str) -> Iterator[tuple[str, str]]:
    """The XML of each `tag` element, and the attributes of its opening tag."""
    return (
        (found[0], found[1]) for found in re.finditer(rf"<{tag}\b([^>]*?)(?:/>|>.*?</{tag}>)", xml, re.DOTALL)
    )


class _Sheet:
    """The rows of one sheet's XML. A row or a cell without an address comes right after the previous one."""

    def __init__(self, prefix: str, xml: str) -> None:
        self._prefix, self._rows, number = prefix, dict[int, tuple[str, str]](), 0
        for whole, attributes in _elements(xml, f"{prefix}row"):
            number = int(place[2]) if (place := _PLACE.search(attributes)) else number + 1
            self._rows[number] = whole, attributes

    def _cells(self, number: int) -> dict[int, tuple[str, str]]:
        cells, column = {}, -1
        for whole, attributes in _elements(self._rows.get(number, ("", ""))[0], f"{self._prefix}c"):
            column = column_number(place[1]) if (place := _PLACE.search(attributes)) else column + 1
            cells[column] = whole, attributes
        return cells

    def _new_cell(self, place: str, text: str, like: str) -> str:
        p, style = self._prefix, found[0] if (found := _STYLE.search(like)) else ""
        if not text:
            return f'<{p}c r="{place}"{style}/>' if style else ""
        if isinstance(text, Stored):
            return f'<{p}c r="{place}"{style}><{p}v>{text}</{p}v></{p}c>'
        # A spreadsheet would take _x0041_ for the code of a letter.
        safe = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", escape(printable(text)))
        return f'<{p}c r="{place}"{style} t="inlineStr"><{p}is><{p}t>{safe}</{p}t></{p}is></{p}c>'

    def _row(self, number: int, row: NewRow) -> str:
        whole, attributes = self._rows.get(row.like, ("", ""))
        if row.cells is None and (number == row.like or not whole) and _PLACE.search(attributes or ' r="1"'):
            return whole
        old, cells = self._cells(row.like), []
        wanted = list(row.cells or [])
        # Keep the empty cells at the end of the row, which only carry a style.
        wanted += (
            range(len(wanted), max(old, default=-1) + 1) if row.cells is None else self._beyond(row, old)
        )
        for column, cell in enumerate(wanted):
            if isinstance(cell, Written):
                cells.append(
                    self._new_cell(address(number, column), cell.text, old.get(cell.like, ("", ""))[1])
                )
            elif cell in old:
                xml, own = old[cell]
                rest = xml[len(f"<{self._prefix}c{own}") :]
                cells.append(f'<{self._prefix}c r="{address(number, column)}"{_PLACE.sub("", own)}{rest}')
        kept = re.sub(r"""\s+spans=["'][^"']*["']""", "", _PLACE.sub("", attributes))
        return f'<{self._prefix}row r="{number}"{kept}>{"".join(cells)}</{self._prefix}row>'

    def _beyond(self, row: NewRow, old: dict[int, tuple[str, str]]) -> list[int]:
        used = [cell.like if isinstance(cell, Written) else cell for cell in row.cells or []]
        empty = [k for k, (xml, _) in old.items() if not re.search(r"<(?:\w+:)?(?:v|is)>", xml)]
        return [k if k in empty else -1 for k in range(max(used, default=-1) + 1, max(empty, default=-1) + 1)]

    def patched(self, changes: NewRows) -> str:
        rows, added = [], 0
        for slot in sorted({*self._rows, *changes}):
            own = changes.get(slot, [NewRow(slot, False, None)])
            rows += [self._row(slot + added + k, row) for k, row in enumerate(own)]
            added += len(own) - 1
        return "".join(rows)


def _unpacked(data: bytes) -> tuple[list[zipfile.ZipInfo], dict[str, bytes], dict[str, str]]:
    """An .xlsx's entries, their contents by name, and the name of each sheet's entry."""
    if data.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "xl/workbook.xml" in archive.namelist():
                members = {name: archive.read(name) for name in archive.namelist()}
                return archive.infolist(), members, workbook_process.members_of_sheets(archive)
    raise CannotPatchError("of workbooks, only an .xlsx can be changed in place")


def patched(data: bytes, patches: Sequence[Patch]) -> bytes:
    infos, members, sheets = _unpacked(data)
    for name, member in sheets.items():
        if _FORMULA.search(members[member]):
            raise CannotPatchError(f"its sheet {quoted(name)} has formulas, whose results would go stale")
    by_sheet = defaultdict[str, list[Patch]](list)
    for patch in patches:
        by_sheet[patch.places.sheet].append(patch)
    for name, own in by_sheet.items():
        if not (changes := new_rows(own)):
            continue
        xlsx_ranges.follow(members, sheets[name], own)
        xml = members[sheets[name]].decode(errors="surrogateescape")
        if not (found := _CELLS.search(xml)):
            raise CannotPatchError(f"its sheet {quoted(name)} is stored in an unusual way")
        xml = xml[: found.start(2)] + _Sheet(found[1], found[2]).patched(changes) + xml[found.end(2) :]
        members[sheets[name]] = xml.encode(errors="surrogateescape")
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for info in infos:
            archive.writestr(info, members[info.filename])
    return out.getvalue()
