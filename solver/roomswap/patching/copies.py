"""Copies of a table in roomswap's own plain form, for when its original file cannot be patched."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from roomswap.basics import ratings
from roomswap.basics.arithmetic import evaluate
from roomswap.basics.input_kinds import PLAN, ROUTES, START
from roomswap.draft.draft import Draft
from roomswap.files.chosen_tables import ChosenTable
from roomswap.formats import spreadsheets
from roomswap.formats.sheets.source import Source
from roomswap.patching import files
from roomswap.patching.contents import (
    NUMBER_ROLES,
    ChartEdit,
    Edit,
    PlacementEdit,
    RecordsEdit,
    TextEdit,
    edit_of,
)
from roomswap.patching.open_tables import OpenTable
from roomswap.patching.patch import CannotPatchError
from roomswap.tables.charts import AS_WRITTEN
from roomswap.tables.matrix.values import CORNER
from roomswap.tables.settings import Settings


def _matrix(edit: ChartEdit, corner: str) -> spreadsheets.Rows:
    cells = edit.after.values().astype(object)
    for place, cell in edit.after.edits.items():
        if cell.text in ratings.USUAL:
            cells[place] = cell.text
    return spreadsheets.with_names(corner, edit.names.after, cells)


def _list(edit: RecordsEdit, table: OpenTable) -> spreadsheets.Rows:
    if table.kind is START and "room" in edit.after:
        held = zip(edit.names.after, edit.after["room"], strict=True)
        return [START.roles, *((name, room) for name, rooms in held for room in rooms)]

    def cell(role: str, texts: tuple[str, ...]) -> str | float:
        return evaluate(texts[0]) if texts and role in NUMBER_ROLES else "; ".join(texts)

    roles = [role for role in edit.roles if any(edit.after[role])]
    body = (
        [name, *(cell(role, edit.after[role][k]) for role in roles)]
        for k, name in enumerate(edit.names.after)
    )
    return [[heading.replace("_", " ").capitalize() for heading in (edit.noun, *roles)], *body]


def _versions(edit: Edit, table: OpenTable) -> Iterator[str]:
    if isinstance(edit, TextEdit):
        yield edit.after
    elif isinstance(edit, RecordsEdit):
        yield spreadsheets.as_csv(_list(edit, table))
    elif isinstance(edit, PlacementEdit):
        yield spreadsheets.as_csv(
            spreadsheets.placement_rows(edit.names.after, edit.rooms.after, edit.after.values())
        )
    else:
        yield from (spreadsheets.as_csv(_matrix(edit, corner)) for corner in (CORNER, AS_WRITTEN))


def ending_of(table: OpenTable) -> str:
    return ".txt" if table.kind in (ROUTES, PLAN) else ".csv"


def plain(table: OpenTable, draft: Draft, path: Path) -> OpenTable:
    roles = [
        role for role in (*table.kind.roles, *table.kind.site_roles) if role != "only" or role in table.roles
    ]
    edit = edit_of(table.draft, draft, table.kind, roles)
    copy, failure = (
        replace(table, path=path, encoding=None, is_agreed=True, is_newer_than_the_edits=False, earlier=()),
        CannotPatchError(""),
    )
    # The "Only" column, of allowed rooms, is read only if the settings name it.
    settings = Settings(columns=(("only", "Only"),)) if "only" in table.roles else Settings()
    for text in _versions(edit, table):
        source = Source.of(text.encode(errors="replace"), str(path), None)
        try:
            return files.read_back(copy, ChosenTable(table.kind, source, "", settings), edit, draft)
        except CannotPatchError as error:
            failure = error
    raise failure
