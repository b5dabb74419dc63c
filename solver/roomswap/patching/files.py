"""From the edits of a draft to the new bytes of one file. Nothing is written here."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from roomswap.basics import decoding
from roomswap.basics.notes import TableError
from roomswap.draft.draft import Draft
from roomswap.errors import InputError
from roomswap.files.chosen_tables import ChosenTable
from roomswap.formats import qaplib
from roomswap.formats.sheets import workbook
from roomswap.formats.sheets.source import Source, area_in
from roomswap.patching import large_tables, reading_back
from roomswap.patching.contents import (
    CELLS_OF,
    ChartEdit,
    Edit,
    PlacementEdit,
    RecordsEdit,
    TextEdit,
    edit_of,
)
from roomswap.patching.formats import dat, text, xlsx
from roomswap.patching.open_tables import OpenTable, places_of
from roomswap.patching.patch import CannotPatchError, Lines, Patch
from roomswap.patching.reading_back import MisreadError
from roomswap.patching.tables import matrices, pair_lists, placement, record_lists, typed_text
from roomswap.tables.reading import Form


def edit_in(table: OpenTable, draft: Draft) -> Edit:
    return edit_of(table.draft, draft, table.kind, table.roles)


def _make(patch: Patch, edit: Edit, *, is_second_try: bool) -> None:
    places = patch.places
    if isinstance(edit, ChartEdit):
        (matrices if places.form is Form.MATRIX else pair_lists).make(patch, edit)
    elif isinstance(edit, RecordsEdit):
        record_lists.make(patch, edit)
    elif isinstance(edit, PlacementEdit):
        placement.make(patch, edit)
    elif places.is_lines and not is_second_try and len(places.sheet_rows) == edit.before.count("\n") + 1:
        typed_text.by_lines(patch, edit.before, edit.after)
    else:
        typed_text.by_names(patch, edit.names)


def _moved(table: OpenTable, patch: Patch, source: Source) -> ChosenTable:
    """The table in the patched file. The user's range and chosen roles move with their rows and columns."""
    settings, place = table.settings, table.place
    rows = {patch.rows.place_of(k): role for k, role in settings.row_roles.items()}
    columns = {patch.columns.place_of(k): role for k, role in settings.column_roles.items()}
    settings = replace(
        settings,
        row_roles={k: role for k, role in rows.items() if k is not None},
        column_roles={k: role for k, role in columns.items() if k is not None},
    )
    if area := area_in(place):
        place = "!".join(filter(None, [place.rpartition("!")[0], str(patch.moved_area(area))]))
    return ChosenTable(table.kind, source, place, settings)


@contextmanager
def _reading_again() -> Iterator[None]:
    try:
        yield
    except CannotPatchError:
        raise
    except InputError as error:
        fault = error.note.text if isinstance(error, TableError) else str(error)
        raise CannotPatchError(
            f"it could not be read again: {fault.partition('. ')[0].rstrip('.')}"
        ) from None


def read_back(table: OpenTable, chosen: ChosenTable, edit: Edit, draft: Draft) -> OpenTable:
    """Returns `table` as read again from `chosen`. Raises CannotPatchError if it differs from the draft."""
    with _reading_again():
        reading = chosen.begin_reading()
        if isinstance(edit, ChartEdit):
            names = reading_back.chart(reading, edit, draft, table.places)
        elif isinstance(edit, RecordsEdit):
            names = reading_back.records(reading, edit, draft)
        elif isinstance(edit, PlacementEdit):
            names = reading_back.costs_in_rooms(reading, edit, draft)
        else:
            names = reading_back.typed_text(reading, draft)
    return replace(
        table,
        data=chosen.source.data,
        draft=draft,
        names=names,
        places=places_of(chosen),
        place=chosen.place,
        settings=chosen.settings,
    )


def _patched_dat(tables: Sequence[OpenTable], own_edits: Sequence[Edit], draft: Draft) -> list[OpenTable]:
    first, pairs = tables[0], zip(tables, own_edits, strict=True)
    edits = {table.kind: edit for table, edit in pairs if isinstance(edit, ChartEdit)}
    data = dat.patched(first.data, first.encoding, edits)
    back = qaplib.read_draft(decoding.decode(data, first.encoding)[0], first.path, lambda _: None)
    for kind, edit in edits.items():
        reading_back.check_cells(edit, CELLS_OF[kind](back), range(len(back.rooms)))
    return [replace(table, data=data, draft=draft, names=back.rooms) for table in tables]


def _patches(tables: Sequence[OpenTable], edits: Sequence[Edit], *, is_second_try: bool) -> list[Patch]:
    rows_of_sheet, patches = dict[str, Lines](), list[Patch]()
    for table, edit in zip(tables, edits, strict=True):
        assert table.places
        patches.append(Patch(table.places, rows_of_sheet.setdefault(table.places.sheet, Lines())))
        if not edit.is_empty:
            _make(patches[-1], edit, is_second_try=is_second_try)
    return patches


def _versions(table: OpenTable, patches: Sequence[Patch]) -> Iterator[bytes]:
    """Candidates for the patched file's bytes, in the order in which to try them."""
    if not any(patch.cells or patch.rows.slots for patch in patches):
        yield table.data
    elif workbook.is_workbook(table.data):
        yield xlsx.patched(table.data, patches)
    else:
        yield from text.versions(table.data, table.encoding, patches)


def _attempt(
    tables: Sequence[OpenTable], edits: Sequence[Edit], draft: Draft, *, is_second_try: bool
) -> list[OpenTable]:
    first, patches, failures = tables[0], _patches(tables, edits, is_second_try=is_second_try), []
    for data in _versions(first, patches):
        if len(tables) == 1 and (places := large_tables.read_back(first, patches[0], edits[0], data)):
            return [replace(first, data=data, draft=draft, places=places)]
        try:
            with _reading_again():
                source = Source.of(data, first.path.name, first.encoding)
            return [
                read_back(table, _moved(table, patch, source), edit, draft)
                for table, patch, edit in zip(tables, patches, edits, strict=True)
            ]
        except CannotPatchError as error:
            failures.append(error)
    raise failures[-1]


def patched(tables: Sequence[OpenTable], edits: Sequence[Edit], draft: Draft) -> list[OpenTable]:
    """The open tables of one file, with its patched bytes. Raises CannotPatchError if no patch works."""
    if any(table.data != tables[0].data for table in tables):
        raise CannotPatchError("it changed on disk between the reading of one table and the next")
    if tables[0].places is None:
        return _patched_dat(tables, edits, draft)
    try:
        return _attempt(tables, edits, draft, is_second_try=False)
    except CannotPatchError as error:
        # Try once more: write out the cells that were misread, and in routes or a plan change only the names.
        if isinstance(error, MisreadError):
            edits = [error.edit.insisting_on(error.cells) if edit is error.edit else edit for edit in edits]
        elif not any(isinstance(edit, TextEdit) for edit in edits):
            raise
        try:
            return _attempt(tables, edits, draft, is_second_try=True)
        except CannotPatchError:
            raise error from None
