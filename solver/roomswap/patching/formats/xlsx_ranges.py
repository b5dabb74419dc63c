"""Updating the ranges in a workbook that refer to cells, when rows or columns are added or removed."""

import posixpath
import re
from collections.abc import Sequence
from functools import partial
from xml.sax.saxutils import escape

from roomswap.basics.addresses import column_number, letters
from roomswap.patching.patch import CannotPatchError, Patch
from roomswap.tables.table import Area

_RANGE = r"\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?"
_ATTRIBUTE = re.compile(r'(<(?:\w+:)?(\w+)\b[^>]*?\s(?:ref|sqref)=")([^"]*)"')
# These elements are tied to particular cells, so a patch that moves those cells is refused.
_TIED = {"mergeCell": "merged cells", "hyperlink": "links"}
_CANNOT_FOLLOW = {
    r"<(?:\w+:)?legacyDrawing\b": "notes on its cells",
    r"<(?:\w+:)?formula\d?>[^<]*[A-Z]\$?\d": "rules that point to cells",
}


def _area(text: str) -> Area:
    cells = re.findall(r"([A-Z]+)\$?(\d+)", text)
    return Area(int(cells[0][1]), column_number(cells[0][0]), int(cells[-1][1]), column_number(cells[-1][0]))


def _moved_range(patches: Sequence[Patch], found: re.Match[str]) -> str:
    old = _area(found[0])
    new = max((patch.moved_area(old) for patch in patches), key=lambda area: area[1::2] != old[1::2])
    if new == old:
        return found[0]
    fixed = "$" if "$" in found[0] else ""
    corners = [
        f"{fixed}{letters(k)}{fixed}{number}" for number, k in ((new.top, new.left), (new.bottom, new.right))
    ]
    return ":".join(dict.fromkeys(corners))


def _with_ranges_moved(xml: str, patches: Sequence[Patch]) -> str:
    def moved(found: re.Match[str]) -> str:
        if found[2] in _TIED and re.fullmatch(_RANGE, found[3]):
            area = _area(found[3])
            for patch in patches:
                rows = range(area.top, area.bottom + 1)
                in_columns = patch.table_rows.intersection(rows) and any(
                    area.left <= k <= area.right for k in patch.columns.slots
                )
                if in_columns or patch.rows.slots.keys() & set(rows):
                    raise CannotPatchError(
                        f"it has {_TIED[found[2]]} in {found[3]}, where cells would have to move"
                    )
        return found[1] + re.sub(_RANGE, partial(_moved_range, patches), found[3]) + '"'

    return _ATTRIBUTE.sub(moved, xml)


def _tables_on(members: dict[str, bytes], sheet: str) -> list[str]:
    """The archive members that define this sheet's Excel tables (ranges formatted as tables)."""
    folder, name = posixpath.split(sheet)
    links = members.get(f"{folder}/_rels/{name}.rels", b"").decode(errors="replace")
    return [f"xl/tables/{table}" for table in re.findall(r'Target="[^"]*tables/([^"/]+)"', links)]


def _check_headings_stay(xml: str, patches: Sequence[Patch]) -> None:
    """Refuses a patch that changes an Excel table's headings, since its definition keeps a copy of them."""
    area = _area(found[3]) if (found := _ATTRIBUTE.search(xml)) else Area(0, 0, 0, 0)
    for patch in patches:
        if area.top in patch.cells or (patch.columns.slots and area.top in patch.table_rows):
            raise CannotPatchError(
                f"{area} is formatted as a table, whose headings only a spreadsheet can change"
            )


def follow(members: dict[str, bytes], sheet: str, patches: Sequence[Patch]) -> None:
    """Updates in place the ranges in `members` that refer to the patched `sheet`, or refuses the patches."""

    def text(name: str) -> str:
        return members[name].decode(errors="surrogateescape")

    tables = _tables_on(members, sheet)
    for table in tables:
        _check_headings_stay(text(table), patches)
    if not any(patch.rows.slots or patch.columns.slots for patch in patches):
        return
    for pattern, what in _CANNOT_FOLLOW.items():
        if re.search(pattern, text(sheet)):
            raise CannotPatchError(f"it has {what}, which could not follow the rows and columns")
    if any(name.startswith("xl/pivotCache/") for name in members):
        raise CannotPatchError("it has a pivot table, which could not follow the rows and columns")
    changed = {name: _with_ranges_moved(text(name), patches) for name in [sheet, *tables]}
    title = escape(patches[0].places.sheet)
    on_this_sheet = rf"(?<=[>,(])(?:{re.escape(title)}|'{re.escape(title.replace(chr(39), chr(39) * 2))}')!"

    def moved(found: re.Match[str]) -> str:
        return found[1] + re.sub(_RANGE, partial(_moved_range, patches), found[2])

    for name in [name for name in members if re.fullmatch(r"xl/workbook\.xml|xl/charts/\w+\.xml", name)]:
        changed[name] = re.sub(rf"({on_this_sheet})({_RANGE})", moved, text(name))
    members |= {name: xml.encode(errors="surrogateescape") for name, xml in changed.items()}
