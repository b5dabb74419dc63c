"""A very large matrix takes seconds to read. If a few numbers changed, only their rows are read again."""

from roomswap.basics import decoding
from roomswap.basics.input_kinds import TRIP_COST
from roomswap.formats.sheets import delimited
from roomswap.patching.contents import ChartEdit, Edit
from roomswap.patching.open_tables import OpenTable
from roomswap.patching.patch import Patch
from roomswap.patching.places import Places
from roomswap.patching.tables.spelling import Spelling
from roomswap.tables.reading import Form
from roomswap.tables.table import Row

# With this many names, a few numbers cannot change what the rows and columns are taken for.
LARGE = 500


def _has_only_new_numbers(table: OpenTable, patch: Patch, edit: ChartEdit) -> bool:
    """Whether the edit changes only a few numbers, each of which is read independently of other cells."""
    is_plain = table.kind is not TRIP_COST and not table.settings.fill_gaps and not edit.insisted
    has_same_lines = edit.names.are_unchanged and not patch.rows.slots and not patch.columns.slots
    return (
        is_plain
        and has_same_lines
        and 0 < len(edit.changed) < LARGE
        and all(i != j and (edit.is_same_back(i, j) or not edit.is_mirrored) for i, j in edit.changed)
    )


def read_back(table: OpenTable, patch: Patch, edit: Edit, data: bytes) -> Places | None:
    """The patched file's `Places`, if its changed rows alone prove the patch right. Otherwise None."""
    places = patch.places
    is_large = places.form is Form.MATRIX and places.separator and len(places.rows) >= LARGE
    if not (is_large and isinstance(edit, ChartEdit) and _has_only_new_numbers(table, patch, edit)):
        return None
    lines = decoding.decode(data, table.encoding)[0].split("\n")
    if len(lines) != len(decoding.decode(table.data, table.encoding)[0].split("\n")):
        return None
    rows = [
        Row(
            number,
            line.split()
            if places.separator == " "
            else delimited.split([line], places.separator, "")[0].cells,
        )
        for number in patch.cells
        for line in lines[number - 1 : number]
    ]
    changed, spelling = places.with_rows(rows), Spelling(places, [])
    for number, _ in rows:
        columns = range(max(places.width(number), changed.width(number)))
        if any(changed.text(number, k) != patch.text(number, k) for k in columns):
            return None
    written = {spelling.value(text or "0") for cells in patch.cells.values() for text in cells.values()}
    return changed if {edit.cell(*place).value for place in edit.changed} <= written else None
