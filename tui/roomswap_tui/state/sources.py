"""What a report says that the problem was read from."""

from collections.abc import Iterable
from typing import NamedTuple

from roomswap.basics.input_kinds import InputKind
from roomswap.basics.notes import Note
from roomswap.draft.draft import Draft
from roomswap.files.inputs import InputFile


class Sources(NamedTuple):
    """The files that a draft was made from, how they were read, and the draft that they gave."""

    files: tuple[InputFile, ...]
    notes: tuple[Note, ...]
    draft: Draft

    def after_import(self, kind: InputKind, file: str, notes: Iterable[Note]) -> "Sources":
        """The sources with an imported file added.

        A table of amounts, such as flows, replaces earlier files of its kind. Other kinds add to them.
        """
        replaced = kind.flag if kind.amount else None
        files = (each for each in self.files if each.flag != replaced)
        kept = (note for note in self.notes if not (note.kind and note.kind.flag == replaced))
        return Sources((*files, InputFile.here(kind.flag, file)), (*kept, *notes), self.draft)
