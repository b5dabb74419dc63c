"""What was read from which file, for a report. Folders are left out, since the report is sent to others."""

import re
from collections.abc import Sequence
from dataclasses import replace

from roomswap.basics.names import capitalized
from roomswap.draft import homes
from roomswap.draft.draft import Draft
from roomswap.files.inputs import EDITED, WARNING, InputFile
from roomswap.files.picking import NOUNS
from roomswap.tables.sources.locating import split_name
from roomswap.views.summary import Answer, Source


def _without_folders(note: str, names: Sequence[str]) -> str:
    for name in names:
        if start := re.match(rf"(?:\w:)?[^:]*?[/\\](?={re.escape(name)})", note):
            return note.replace(start[0] + name, name)
    return note


def _file_name(file: InputFile) -> str:
    return split_name(file.name)[0].name


def _sources(read: Sequence[InputFile], notes: Sequence[str]) -> list[Source]:
    """Each note begins with its file's name."""
    found = []
    for file in dict.fromkeys(read):
        name, place = _file_name(file), split_name(file.name)[1]
        own = [note for note in notes if re.match(rf"{re.escape(name)}[:,#]", note)]
        own = [note for note in own if place.partition("!")[0].lower() in note.lower()] or own
        reading = " · ".join(note.removeprefix(name).lstrip(":,# ") for note in own)
        part = capitalized(NOUNS.get(file.role, "the problem"))
        found.append(Source(part, f"{name}#{place}" if place else name, reading))
    return [*found, Source("Edits", "", EDITED)] if EDITED in notes else found


def _for_a_reader(warning: str) -> str:
    """Without its flags, which only whoever runs roomswap could use."""
    text = WARNING.sub("", warning.partition(" Give --")[0])
    return capitalized(text) if warning.startswith("warning: ") else text


def _is_today_assumed(draft: Draft, read: Sequence[InputFile]) -> bool:
    """Samples, and problems that were typed or saved, show their layout of today to whoever made them."""
    is_own = any(role == "start" or name.lower().endswith(".toml") for role, name in read)
    return bool(read) and not is_own and homes.is_today_assumed(draft)


def added_to(answer: Answer, read: Sequence[InputFile], notes: Sequence[str]) -> Answer:
    names = list(map(_file_name, read))
    notes = [_without_folders(note, names) for note in notes]
    return replace(
        answer,
        sources=_sources(read, [note for note in notes if not WARNING.search(note)]),
        warnings=[_for_a_reader(note) for note in notes if WARNING.search(note)],
        is_today_assumed=_is_today_assumed(answer.draft, read),
    )
