"""The tables that a problem was read from, as they must be remembered for saving back."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from roomswap.basics import disk
from roomswap.basics.input_kinds import (
    DISTANCE,
    FLOW,
    PLACEMENT,
    PLAN,
    ROUTES,
    START,
    VOLUMES,
    Half,
    InputKind,
)
from roomswap.draft import edits, table_edits
from roomswap.draft.draft import Draft
from roomswap.errors import InputError
from roomswap.files.load import OpenFiles
from roomswap.formats import catalog
from roomswap.tables.settings import Settings

if TYPE_CHECKING:
    from roomswap.files.chosen_tables import Choices, ChosenTable
    from roomswap.patching.places import Places

_MOST_VERSIONS = 6
# Routes and their volumes are merged into one text, which cannot be saved back into either file.
MIXED = (ROUTES, VOLUMES)


@dataclass(frozen=True, eq=False)
class OpenTable:
    """A table, its file's bytes as last read or written, and the `draft` that those bytes agree with."""

    kind: InputKind
    path: Path
    data: bytes
    draft: Draft
    # The departments or the rooms that it names, in its own order.
    names: tuple[str, ...]
    encoding: str | None = None
    # None for a .dat file, which has no rows and columns of cells.
    places: "Places | None" = None
    place: str = ""
    settings: Settings = field(default_factory=Settings)
    # Whether the user has agreed to its file being changed.
    is_agreed: bool = False
    # Whether the edits are recovered unsaved work, and the file has changed since they were made.
    is_newer_than_the_edits: bool = False
    # This table before earlier saves, so that saving after an undo can restore the file's original lines.
    earlier: tuple["OpenTable", ...] = ()
    # Identifies the table from one save to the next.
    key: object = field(default_factory=object)

    @property
    def has_names(self) -> bool:
        return self.places is not None and self.places.has_names

    @property
    def roles(self) -> list[str]:
        """The roles of its columns."""
        return [role.name for role in self.places.column_roles.values()] if self.places else []

    @property
    def differs_on_disk(self) -> bool:
        """Raises InputError if its file can no longer be read."""
        return disk.read(self.path) != self.data

    @cached_property
    def stamp(self) -> str:
        return disk.stamp_of(self.data)

    def followed_by(self, saved: "OpenTable") -> "OpenTable":
        """This table after a save. Its first version and its latest few are remembered."""
        versions = (replace(self, earlier=()), *self.earlier)
        versions = (
            versions if len(versions) <= _MOST_VERSIONS else (*versions[: _MOST_VERSIONS - 1], versions[-1])
        )
        return replace(saved, path=self.path, is_agreed=self.is_agreed, earlier=versions)

    def as_kept(self, draft: Draft) -> dict[str, Any]:
        """What to store with unsaved work, so that `recovered` can match the work to this table."""
        from roomswap.draft.changes import NameChanges

        names = NameChanges.between(self.draft, draft, self.kind.named)
        former = [None if old is None else names.before[old] for old in names.old_positions]
        return {"file": os.path.realpath(self.path), "stamp": self.stamp, "former_names": former}

    def gives(self, draft: Draft) -> bool:
        """Whether the draft still uses this table: some of its names remain, and no input replaced it."""
        is_replaced = {
            DISTANCE: draft.plan or draft.metric,
            PLAN: not draft.plan,
            START: bool(draft.site) != bool(self.draft.site),
            PLACEMENT: draft.site,
        }.get(self.kind) or (draft.site and self.kind.half is Half.ROOMS)
        noun = self.kind.named
        return not is_replaced and not set(edits.ids(draft, noun)).isdisjoint(edits.ids(self.draft, noun))


def places_of(table: "ChosenTable") -> "Places | None":
    """The `Places` of a table that has been read. None for a bare list of rooms, which has no `Reading`."""
    from roomswap.formats.sheets import delimited
    from roomswap.patching.places import Places

    if (reading := table.reading) is None:
        return None
    if reading.table.is_lines:
        return Places(reading, delimited.as_lines(table.source.text or "", "", ()))
    return Places(reading, next(sheet for sheet in table.source.sheets if sheet.sheet == reading.table.sheet))


def of_choices(tables: Iterable["ChosenTable"], draft: Draft) -> tuple[OpenTable, ...]:
    """Open tables for the chosen `tables`, which gave `draft`. Piped input has no file, and is left out."""
    tables = list(tables)
    mixed = MIXED if any(table.kind is VOLUMES for table in tables) else ()
    return tuple(
        OpenTable(
            table.kind,
            Path(os.path.abspath(table.source.file)),
            table.source.data,
            draft,
            edits.names(draft, table.kind.named),
            table.source.encoding,
            places,
            table.place,
            table.settings,
        )
        for table in tables
        if table.kind not in mixed and os.path.isfile(table.source.file) and (places := places_of(table))
    )


def of_files(files: OpenFiles, draft: Draft, choices: "Choices | None" = None) -> tuple[OpenTable, ...]:
    """The open tables of `files`. If `choices` is given, it is used instead of `files.choices`."""
    choices, file = files.choices if choices is None else choices, files.inputs.file
    tables = of_choices(choices.values(), draft)
    if not (file and files.whole and files.whole_format is catalog.QAPLIB and os.path.isfile(file)):
        return tables
    path, whole = Path(os.path.abspath(file)), files.whole
    halves = [
        OpenTable(kind, path, files.whole_data, whole, edits.names(whole, kind.named), files.inputs.encoding)
        for kind in (FLOW, DISTANCE)
        if kind not in choices and not (kind is FLOW and files.inputs.tour)
    ]
    return (*halves, *tables)


def recovered(
    tables: Sequence[OpenTable], opened: Draft, draft: Draft, kept: Mapping[str, Any]
) -> tuple[Draft, list[OpenTable]]:
    """Restores unsaved work as an edit of `opened`. Also returns the tables that the work was made from.

    `kept` maps each table's flag to the result of its `as_kept`.
    """
    from roomswap.draft.changes import with_ids_of

    own = [
        table for table in tables if kept.get(table.kind.flag, {}).get("file") == os.path.realpath(table.path)
    ]
    former = {table.kind.named: kept[table.kind.flag]["former_names"] for table in own}
    return with_ids_of(opened, draft, former), [
        replace(table, is_newer_than_the_edits=kept[table.kind.flag]["stamp"] != table.stamp) for table in own
    ]


def as_in_files(draft: Draft, tables: Sequence[OpenTable]) -> Draft:
    """Undoes any exchange of the flows and the distances, so that each table is saved to its own file."""
    if any(not set(draft.room_ids).isdisjoint(table.draft.department_ids) for table in tables):
        with suppress(InputError):
            return table_edits.with_tables_exchanged(draft)
    return draft
