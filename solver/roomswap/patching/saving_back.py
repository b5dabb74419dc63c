"""What saving a draft would do to each of its open files."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from roomswap.basics import disk
from roomswap.basics.input_kinds import (
    DEPARTMENTS,
    PLACEMENT,
    START,
)
from roomswap.basics.names import counted, listed, numbered
from roomswap.draft.draft import Draft
from roomswap.errors import InputError
from roomswap.patching import copies, files
from roomswap.patching.contents import Edit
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
        return (
            bool(self.reason) or self.after[0].data != self.before[0].data or not os.path.lexists(self.path)
        )

    def agreed(self) -> "FileChange":
        """This change, marked with the user's agreement that the file may be written."""
        before, after = (
            [replace(table, is_agreed=True, is_newer_than_the_edits=False) for table in tables]
            for tables in (self.before, self.after)
        )
        return self._replace(before=before, after=after)

    @property
    def has_changed_on_disk(self) -> bool:
        with suppress(InputError):
            return self.before[0].is_newer_than_the_edits or self.before[0].differs_on_disk
        return os.path.lexists(self.path)


def _is_renumbered(table: OpenTable, edit: Edit) -> bool:
    """Whether a table without names will be read back as 1, 2, 3 although the screen now has other names."""
    before, after = edit.names.before, edit.names.after
    return not table.has_names and before == numbered(len(before)) and after != numbered(len(after))


def _summary(tables: Sequence[OpenTable], own_edits: Sequence[Edit]) -> str:
    """A summary of the edits, such as "2 cells and 1 department renamed"."""
    cells = sum(edit.cell_count for edit in own_edits)
    words = [counted(cells, "cell")] if cells else []
    for noun, names in {
        table.kind.named: edit.names for table, edit in zip(tables, own_edits, strict=True)
    }.items():
        counts = {
            "renamed": sum(names.former_name(k) is not None for k in range(len(names.after))),
            "added": len(names.after) - len(names.new_positions),
            "removed": len(names.before) - len(names.new_positions),
        }
        words += [f"{counted(count, noun)} {fate}" for fate, count in counts.items() if count]
        words += ["the lines in a new order"] if names.are_reordered else []
    is_renumbered = any(map(_is_renumbered, tables, own_edits))
    summary = listed(words) or f"the {tables[0].kind.noun}"
    return f"{summary} (it has no names, and will be numbered 1, 2, 3)" if is_renumbered else summary


def _check_none_goes_by_numbers(table: OpenTable, tables: Sequence[OpenTable]) -> None:
    noun = table.kind.named
    for other in tables:
        if other.has_names and (other.kind.named == noun or other.kind in (DEPARTMENTS, PLACEMENT, START)):
            raise CannotPatchError(
                f"it has no names, and {other.path.name} would then call its {noun}s otherwise"
            )


def _difference_from(edits: Sequence[Edit]) -> tuple[int, int]:
    """How much a file version differs from the draft. Missing rows count most, since their notes are lost."""
    missing = sum(len(edit.names.after) - len(edit.names.new_positions) for edit in edits)
    return missing, sum(edit.cell_count + (not edit.is_empty) for edit in edits)


def _patched(tables: Sequence[OpenTable], own_edits: Sequence[Edit], draft: Draft) -> list[OpenTable]:
    """Patches the remembered version of the file that is closest to the draft, usually the latest."""
    versions = [(tables, own_edits)]
    for earlier in zip(*(table.earlier for table in tables), strict=False):
        versions.append((earlier, [files.edit_in(table, draft) for table in earlier]))
    saved = files.patched(*min(versions, key=lambda version: _difference_from(version[1])), draft)
    return list(map(OpenTable.followed_by, tables, saved))


def changes(tables: Sequence[OpenTable], draft: Draft) -> list[FileChange]:
    """One change for each file with a table that was edited."""
    by_file: dict[str, list[OpenTable]] = {}
    for table in tables:
        by_file.setdefault(os.path.realpath(table.path), []).append(table)
    found = []
    for own in by_file.values():
        own_edits = [files.edit_in(table, draft) for table in own]
        if all(edit.is_empty for edit in own_edits):
            if not os.path.lexists(own[0].path):
                found.append(FileChange(own, own, "it was gone, and is written again"))
            continue
        try:
            for table, edit in zip(own, own_edits, strict=True):
                if _is_renumbered(table, edit):
                    _check_none_goes_by_numbers(table, tables)
            found.append(FileChange(own, _patched(own, own_edits, draft), _summary(own, own_edits)))
        except CannotPatchError as error:
            found.append(FileChange(own, [], _summary(own, own_edits), str(error)))
    return found


def as_copies(change: FileChange, draft: Draft) -> list[OpenTable]:
    """New files to write beside the original: the patched file, or else a plain copy of each edited table.

    The list is empty if a plain copy cannot hold the edits either.
    """
    path = change.path
    if not change.reason:
        return moved_to(change.after, disk.free_name(path.with_stem(f"{path.stem}-edited")))
    found = []
    # A .dat file has no `places`, and is skipped: it is a whole problem, which one table cannot replace.
    for table in change.before:
        if table.places is None or files.edit_in(table, draft).is_empty:
            continue
        word = table.kind.flag if len(change.before) > 1 else "edited"
        name = f"{path.stem}-{word}{copies.ending_of(table)}"
        try:
            found.append(copies.plain(table, draft, disk.free_name(path.with_name(name))))
        except CannotPatchError:
            return []
    return found


def under_another_name(
    table: OpenTable, tables: Sequence[OpenTable], draft: Draft, path: Path
) -> list[OpenTable]:
    """The tables to save at `path`: the whole patched file if the ending is the same, else a plain copy."""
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
