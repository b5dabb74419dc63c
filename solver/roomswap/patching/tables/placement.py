"""The patch of what departments cost in rooms, as a matrix or as a list."""

from collections.abc import Mapping

from roomswap.basics.cells import Place
from roomswap.draft.changes import NameChanges
from roomswap.patching.contents import PlacementEdit
from roomswap.patching.patch import CannotPatchError, Lines, Name, Patch
from roomswap.patching.tables.spelling import Spelling
from roomswap.tables import evidence
from roomswap.tables.reading import NAMES, Form


def _position_now(names: NameChanges, old_name: str) -> int | None:
    old = names.old_position_of(old_name)
    return None if old is None else names.new_positions.get(old)


def _rename(patch: Patch, cell: Place, names: NameChanges, position: int) -> None:
    if names.is_new_or_renamed(position) or min(cell) < 0:
        patch.set(*cell, Name(names.after[position]))


def _lines_of(lines: Lines, named: Mapping[int, str], names: NameChanges, needed: set[int]) -> dict[int, int]:
    """The row or the column of each name that stays, and a new one for each that is new or `needed`."""
    found = {k: line for line, name in named.items() if (k := _position_now(names, name)) is not None}
    wanted = needed | {k for k, old in enumerate(names.old_positions) if old is None}
    return found | {k: lines.new(max(named)) for k in sorted(wanted - found.keys())}


def _matrix(patch: Patch, edit: PlacementEdit) -> dict[Place, Place]:
    """Rearranges and renames the rows and columns. Returns the place in the file of each changed cell."""
    places, step = patch.places, -1 if patch.places.is_turned else 1
    down, across = (edit.names, edit.rooms)[::step]
    cells = {place: place[::step] for place in edit.changed}
    rows = _lines_of(patch.rows, places.row_names, down, {i for i, _ in cells.values()})
    columns = _lines_of(patch.columns, places.column_names, across, {j for _, j in cells.values()})
    patch.table_rows = {*places.rows, *filter(None, [places.header])}
    patch.arrange_rows(places.rows, list(rows.values()))
    patch.columns.arrange(list(places.column_names), list(columns.values()))
    if places.header and (side := places.column_of(NAMES)) is not None:
        for i, row in rows.items():
            _rename(patch, (row, side), down, i)
        for j, column in columns.items():
            _rename(patch, (places.header, column), across, j)
    for row in rows.values():
        for column in columns.values() if row < 0 else (k for k in columns.values() if k < 0):
            patch.set(row, column, "0")
    return {place: (rows[i], columns[j]) for place, (i, j) in cells.items()}


def _list(patch: Patch, edit: PlacementEdit) -> dict[Place, Place]:
    places, rows = patch.places, dict[Place, int]()
    who, where, cost = (places.columns_of(role)[0] for role in ("department", "room", "cost"))
    for row in places.rows:
        i, j = (
            _position_now(edit.names, places.name(row, who)),
            _position_now(edit.rooms, places.name(row, where)),
        )
        if i is not None and j is not None:
            rows[i, j] = row
    rows |= {place: patch.rows.new(places.rows[-1]) for place in edit.changed if place not in rows}
    patch.arrange_rows(places.rows, list(rows.values()))
    for (i, j), row in rows.items():
        _rename(patch, (row, who), edit.names, i)
        _rename(patch, (row, where), edit.rooms, j)
    return {place: (rows[place], cost) for place in edit.changed}


def make(patch: Patch, edit: PlacementEdit) -> None:
    places = patch.places
    if any(
        role.reason == evidence.TOTALS for role in [*places.row_roles.values(), *places.column_roles.values()]
    ):
        raise CannotPatchError("its totals would no longer add up")
    numbers = places.columns_of("cost") or list(places.column_names)
    spelling = Spelling(places, (places.text(row, k) for row in places.rows[:40] for k in numbers[:40]))
    for place, cell in (_matrix if places.form is Form.MATRIX else _list)(patch, edit).items():
        patch.set(*cell, spelling.of_cell(edit.after[place]))
