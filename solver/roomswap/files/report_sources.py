"""What was read from which file, for a report. Folders are left out, since the report is sent to others."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from roomswap.basics.input_kinds import BY_FLAG
from roomswap.basics.names import capitalized
from roomswap.basics.notes import Note
from roomswap.formats.sheets.source import split_name
from roomswap.views.summary import Answer, Source

# Each file that was read: its flag, and its full name with any place after a #.
Read = Sequence[tuple[str, str]]
_EDITS = Source("Edits", "", "changed in roomswap after the files were read")


def _source(flag: str, name: str, notes: Sequence[Note], read: Read) -> Source:
    """A report's line on one file, with the notes on how it was read.

    A note belongs to the file under its kind's flag, or failing that to the file of the whole problem.
    """
    (path, place), kind = split_name(name), BY_FLAG.get(flag)
    flagged = {BY_FLAG.get(other) for other, _ in read} - {None}
    own = [
        ": ".join(filter(None, [note.where.sheet and f"sheet {note.where.sheet}", note.text]))
        for note in notes
        if note.where.file and Path(note.where.file).absolute() == path
        if (note.kind is kind if kind else note.kind not in flagged)
    ]
    what = capitalized(kind.noun if kind else "the problem")
    return Source(what, f"{path.name}#{place}" if place else path.name, " · ".join(own))


def _for_a_reader(warning: Note, read: Read) -> str:
    """A note without its advice on flags, which only whoever runs roomswap could use."""
    if not warning.where.file:
        return capitalized(warning.text)
    name = Path(warning.where.file).name
    namesakes = {path for _, other in read if (path := split_name(other)[0]).name == name}
    if len(namesakes) > 1 and warning.kind:
        name += f" (the {warning.kind.noun})"
    return f"{warning.where._replace(file=name)}: {warning.text}"


def added_to(answer: Answer, read: Read, notes: Sequence[Note], *, is_edited: bool) -> Answer:
    lines = [note for note in notes if not note.is_warning]
    sources = [_source(flag, name, lines, read) for flag, name in dict.fromkeys(read)]
    return replace(
        answer,
        sources=[*sources, _EDITS] if is_edited and read else sources,
        warnings=[_for_a_reader(note, read) for note in notes if note.is_warning],
    )
