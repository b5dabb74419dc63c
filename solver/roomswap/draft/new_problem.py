"""A new problem from typed or pasted names, and a few words about its rooms."""

import csv
import re
from dataclasses import replace
from typing import Literal

from roomswap.basics import limits
from roomswap.basics.names import Index, numbered, tidy
from roomswap.draft import edits, floor_plans, sizing
from roomswap.draft.draft import Draft
from roomswap.errors import InputError

Way = Literal["grid", "distances", "plan"]


def _count(text: str) -> int | None:
    """1,500 is a count, and 101,102 are two names."""
    return int(text.replace(",", "")) if re.fullmatch(r"\s*(\d{1,19}|\d,\d{3})\s*", text) else None


def _parts(text: str) -> list[str]:
    """Commas part the names of a single line only, so that a pasted column may have commas in its names."""
    lines = [line for line in text.split("\n") if line.strip()]
    if len(lines) > 1 and any(len([cell for cell in line.split("\t") if cell.strip()]) > 1 for line in lines):
        raise InputError("that is a table. Give only the names here, and paste the table afterwards.")
    if len(lines) != 1:
        return lines
    (line,) = lines
    if separator := next((sign for sign in "\t;," if sign in line), None):
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    # A B C are three, and Post room is one.
    words = line.split()
    return words if all(len(word) == 1 or word.isdecimal() for word in words) else [line]


def names_in(text: str, kind: edits.Kind) -> tuple[str, ...]:
    """A count stands for names that are numbers."""
    if len(text) > 100 * limits.ROOMS:
        raise InputError("that is too long for a list of names.")
    if (count := _count(text)) is not None:
        limits.check_size(count, f"{kind}s")
        names = numbered(count)
    else:
        names = tuple(Index(filter(None, map(tidy, _parts(text))), kind, takes_twins=False).names)
    if not names:
        raise InputError(f"there are no {kind}s yet. Type their names, or how many there are.")
    limits.check_size(len(names), f"{kind}s")
    return names


def is_whole_list(text: str) -> bool:
    """Whether no more names are to be expected, as after a count, a line with commas, or an empty line."""
    if not text.strip():
        return False
    is_one_line = "\n" not in text.strip()
    has_several = is_one_line and (_count(text) is not None or len(_parts(text)) > 1)
    return has_several or not text.rpartition("\n")[2].strip()


def suggestion(way: Way, departments: int) -> str:
    """As many rooms as departments."""
    return sizing.grid_for(departments) if way == "grid" else str(departments)


def draft_of(departments: str, way: Way, rooms: str) -> Draft:
    """For a grid, `rooms` is its shape. A floor plan begins as rooms along a corridor."""
    names = names_in(departments, "department")
    if way == "grid":
        draft = edits.with_grid(Draft.blank(len(names), len(names)), rooms)
        return replace(draft, departments=names)
    room_names = names_in(rooms, "room")
    limits.check_room_count(len(names), len(room_names))
    draft = replace(Draft.blank(len(names), len(room_names)), departments=names, rooms=room_names)
    return edits.with_plan(draft, floor_plans.along_a_corridor(room_names)) if way == "plan" else draft
