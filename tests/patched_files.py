"""Opening tables as the app does, editing the draft, and saving back."""

from pathlib import Path

from roomswap.basics.cells import Cell
from roomswap.draft import edits, table_edits
from roomswap.files.inputs import Inputs
from roomswap.files.load import OpenFiles
from roomswap.patching import not_held, open_tables, saving_back
from roomswap.patching.patch import CannotPatchError


class Opened:
    def __init__(self, file=None, **given):
        self.given, files = {"file": file, **given}, OpenFiles(Inputs.of(file, **given))
        self.first = self.draft = files.draft(lambda _: None)
        self.tables = open_tables.of_files(files, self.draft)

    def set(self, kind, start, end, text, mirror=True):
        names = edits.names(self.draft, kind)
        cells = {(names.index(start), names.index(end)): Cell.typed(str(text))}
        if kind == "department":
            self.draft = edits.set_flows(self.draft, cells)
        else:
            self.draft = edits.set_distances(self.draft, cells, mirror=mirror)

    def rename(self, kind, old, new):
        self.draft = edits.with_names(self.draft, kind, {edits.names(self.draft, kind).index(old): new})

    def remove(self, kind, name):
        self.draft = edits.remove(self.draft, kind, edits.names(self.draft, kind).index(name))

    def add(self, kind, name, position=None):
        last = len(edits.names(self.draft, kind))
        self.draft = table_edits.inserted(self.draft, kind, last if position is None else position, name)

    def move(self, kind, name, position):
        self.draft = table_edits.moved(self.draft, kind, edits.names(self.draft, kind).index(name), position)

    def save(self):
        """Raises if a file cannot take its edits."""
        changes = saving_back.changes([table for table in self.tables if table.gives(self.draft)], self.draft)
        for change in changes:
            if change.reason:
                raise CannotPatchError(change.reason)
        new = {table.key: table for change in changes for table in change.after}
        for table in new.values():
            Path(table.path).write_bytes(table.data)
        self.tables = [new.get(table.key, table) for table in self.tables]

    def not_held(self):
        return not_held.in_words(self.first, self.draft, self.tables)


def by_pair(draft, kind):
    names, cells = edits.names(draft, kind), draft.flow if kind == "department" else draft.distance
    return {
        (a, b): cells[i, j].value
        for i, a in enumerate(names)
        for j, b in enumerate(names)
        if cells[i, j].value
    }
