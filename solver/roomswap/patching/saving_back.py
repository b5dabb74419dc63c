"""What saving a draft would do to each of its open files, and what none of them can hold."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from roomswap.basics import disk
from roomswap.basics.input_kinds import (
    DEPARTMENTS,
    DISTANCE,
    FLOW,
    PLAN,
    ROOMS,
    ROUTES,
    START,
    TRIP_COST,
    Half,
)
from roomswap.basics.names import counted, key, listed, numbered
from roomswap.draft import edits, today_by_name
from roomswap.draft.changes import NameChanges, Part, changed_parts
from roomswap.draft.draft import Draft
from roomswap.draft.edits import Kind
from roomswap.errors import InputError
from roomswap.patching import copies, files
from roomswap.patching.contents import Edit, noun_of
from roomswap.patching.open_tables import OpenTable
from roomswap.patching.patch import CannotPatchError


class FileChange(NamedTuple):
    """The open tables of one file, `before` and `after`. If it cannot be patched, `reason` says why not."""

    before: list[OpenTable]
    after: list[OpenTable]
    summary: str
    reason: str = ""

    @property
    def path(self) -> Path:
        return self.before[0].path

    @property
    def needs_writing(self) -> bool:
        return bool(self.reason) or self.after[0].data != self.before[0].data

    def agreed(self) -> "FileChange":
        """Once the user has said that it may be written."""
        before, after = (
            [replace(table, is_agreed=True, is_newer_than_the_edits=False) for table in tables]
            for tables in (self.before, self.after)
        )
        return self._replace(before=before, after=after)

    @property
    def has_changed_on_disk(self) -> bool:
        with suppress(InputError):
            return self.before[0].is_newer_than_the_edits or disk.read(self.path) != self.before[0].data
        return os.path.lexists(self.path)


def _summary(tables: Sequence[OpenTable], own_edits: Sequence[Edit]) -> str:
    """Such as: 2 cells, and 1 department renamed."""
    cells = sum(edit.cell_count for edit in own_edits)
    words = [counted(cells, "cell")] if cells else []
    for noun, names in {
        noun_of(table.kind): edit.names for table, edit in zip(tables, own_edits, strict=True)
    }.items():
        counts = {
            "renamed": sum(names.former_name(k) is not None for k in range(len(names.after))),
            "added": len(names.after) - len(names.new_positions),
            "removed": len(names.before) - len(names.new_positions),
        }
        words += [f"{counted(count, noun)} {fate}" for fate, count in counts.items() if count]
        words += ["a new order"] if names.are_reordered else []
    return listed(words) or f"the {tables[0].kind.noun}"


def _check_numbers_stay(table: OpenTable, tables: Sequence[OpenTable], draft: Draft) -> None:
    """A table without names is read as 1, 2, 3 and so on, and other files go by those numbers."""
    noun = noun_of(table.kind)
    before, after = edits.names(table.draft, noun), edits.names(draft, noun)
    if table.has_names or before != numbered(len(before)) or after == numbered(len(after)):
        return
    for other in tables:
        if other.has_names and (noun_of(other.kind) == noun or other.kind in (DEPARTMENTS, START)):
            raise CannotPatchError(
                f"it has no names, and {other.path.name} would then call its {noun}s otherwise"
            )


def changes(tables: Sequence[OpenTable], draft: Draft) -> list[FileChange]:
    """For each file with a table that was edited."""
    by_file: dict[str, list[OpenTable]] = {}
    for table in tables:
        by_file.setdefault(os.path.realpath(table.path), []).append(table)
    found = []
    for own in by_file.values():
        own_edits = [files.edit_in(table, draft) for table in own]
        if all(edit.is_empty for edit in own_edits):
            continue
        try:
            for table in own:
                _check_numbers_stay(table, tables, draft)
            found.append(FileChange(own, files.patched(own, own_edits, draft), _summary(own, own_edits)))
        except CannotPatchError as error:
            found.append(FileChange(own, [], _summary(own, own_edits), str(error)))
    return found


def as_copies(change: FileChange, draft: Draft) -> list[OpenTable]:
    """New files beside one that stays as it is: itself with the patch, or else its edited tables plainly.

    There are none if no plain table could hold the edits either.
    """
    path = change.path
    if not change.reason:
        return moved_to(change.after, disk.free_name(path.with_stem(f"{path.stem}-edited")))
    found = []
    # A .dat is a whole problem, which a table cannot stand for.
    for table in [
        table for table in change.before if table.places and not files.edit_in(table, draft).is_empty
    ]:
        name = (
            f"{path.stem}-{table.kind.flag if len(change.before) > 1 else 'edited'}{copies.ending_of(table)}"
        )
        try:
            found.append(copies.plain(table, draft, disk.free_name(path.with_name(name))))
        except CannotPatchError:
            return []
    return found


def under_another_name(
    table: OpenTable, tables: Sequence[OpenTable], draft: Draft, path: Path
) -> list[OpenTable]:
    """The table's file with its edits, if the name has the same ending. Else the table alone, plainly."""
    own = [other for other in tables if other.path == table.path]
    if path.suffix.lower() == table.path.suffix.lower():
        try:
            return moved_to(files.patched(own, [files.edit_in(each, draft) for each in own], draft), path)
        except CannotPatchError as error:
            if path.suffix.lower() != copies.ending_of(table):
                raise InputError(f"{path} cannot be written, because {error}. Use .csv or .toml.") from None
    return [copies.plain(table, draft, Path(os.path.abspath(path)))]


def moved_to(tables: Sequence[OpenTable], path: Path) -> list[OpenTable]:
    return [
        replace(table, path=Path(os.path.abspath(path)), is_agreed=True, is_newer_than_the_edits=False)
        for table in tables
    ]


_PART_OF_KIND = {
    FLOW: Part.FLOWS,
    TRIP_COST: Part.TRIP_COSTS,
    ROUTES: Part.ROUTES,
    DISTANCE: Part.DISTANCES,
    PLAN: Part.PLAN,
    START: Part.TODAY,
}
_PART_OF_COLUMN = {
    (ROOMS, "x"): Part.POSITIONS,
    (ROOMS, "latitude"): Part.POSITIONS,
    (ROOMS, "z"): Part.HEIGHTS,
    (ROOMS, "size"): Part.ROOM_SIZES,
    (DEPARTMENTS, "size"): Part.SIZES,
    (DEPARTMENTS, "rooms"): Part.COUNTS,
    (DEPARTMENTS, "pin"): Part.PINS,
    (DEPARTMENTS, "forbid"): Part.FORBIDDEN,
}


def _parts_held(table: OpenTable, draft: Draft) -> set[Part]:
    roles = [role.name for role in table.places.column_roles.values()] if table.places else []
    held = {_PART_OF_KIND.get(table.kind), *(_PART_OF_COLUMN.get((table.kind, role)) for role in roles)}
    # Some parts follow from a table that does not hold them, and last for as long as they are left alone.
    follow = {ROOMS: {Part.METRIC, Part.DISTANCES}, PLAN: {Part.COUNTS, Part.TODAY}}.get(table.kind, set())
    gives_them = Part.POSITIONS in held or (table.kind is PLAN and draft.blocks)
    return set(filter(None, held)) | (
        follow - set(changed_parts(table.draft, draft)) if gives_them else set()
    )


def _names_on_reopening(tables: Sequence[OpenTable], noun: Kind) -> list[str]:
    """In the order in which the files give them."""
    own = sorted(
        (table for table in tables if noun_of(table.kind) == noun), key=lambda table: not table.kind.half
    )
    return list(
        {key(name): name for table in own if table.kind is not START for name in table.names}.values()
    )


def _names_are_lost(names: NameChanges, given: list[str], has_table: bool) -> bool:
    if not has_table:
        return not names.are_unchanged
    known = set(map(key, given))
    return any(names.is_news(k) and key(name) not in known for k, name in enumerate(names.after))


def _today_is_lost(draft: Draft, tables: Sequence[OpenTable]) -> bool:
    """With no file of today's layout, the departments take the rooms in the order of the files."""
    orders = []
    for noun in edits.KINDS:
        place = {key(name): k for k, name in enumerate(_names_on_reopening(tables, noun))}
        is_by_name = any(table.has_names and noun_of(table.kind) == noun for table in tables)
        orders.append(
            sorted(edits.names(draft, noun), key=lambda name: place.get(key(name), len(place)) * is_by_name)
        )
    reopened = edits.rearranged(draft, *orders)
    today, in_a_row = (reopened.parts.held(each) for each in (reopened.today, reopened.parts.in_a_row()))
    return list(map(sorted, today)) != in_a_row


def not_held(
    saved: Draft, draft: Draft, tables: Sequence[OpenTable], missing: Half | None = None
) -> list[str]:
    """In words, what has changed since `saved` and is in no table. The `missing` half is no loss."""
    lost = set(changed_parts(saved, draft))
    if today_by_name.is_today_assumed(saved) and not today_by_name.rooms_of_names(draft):
        lost = lost - {Part.TODAY} | ({Part.TODAY} if _today_is_lost(draft, tables) else set())
    lost = lost.difference(*(_parts_held(table, draft) for table in tables), [Part.TODAY] if missing else [])
    words = []
    for noun, half in zip(edits.KINDS, Half, strict=True):
        names, given = NameChanges.between(saved, draft, noun), _names_on_reopening(tables, noun)
        own = [table for table in tables if noun_of(table.kind) == noun and table.kind.half]
        are_mere_numbers = all(name.isdecimal() for name in names.after) and not any(
            table.has_names for table in own
        )
        if are_mere_numbers and (own or half is missing):
            continue
        if _names_are_lost(names, given, bool(own)):
            words.append(f"the {noun}s' names")
        elif names.are_reordered and [key(name) for name in names.after if name in given] != list(
            map(key, given)
        ):
            words.append(f"the order of the {noun}s")
    return words + [part.value for part in Part if part in lost]
