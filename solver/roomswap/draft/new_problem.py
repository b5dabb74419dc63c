"""A new problem from typed or pasted names, and a few words about its rooms."""

import csv
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

from roomswap.basics import limits
from roomswap.basics.arithmetic import evaluate
from roomswap.basics.names import Index, counted, numbered, tidy
from roomswap.basics.parts import checked_count
from roomswap.draft import building_edits, edits, open_floor, plan_text, site_edits, sizing
from roomswap.draft.draft import Department, Draft, Nouns
from roomswap.errors import InputError
from roomswap.sites.floor import Shape

Way = Literal["grid", "distances", "plan", "floors", "site"]
# The suggested number of floors puts at most this many desks on each.
_DESKS_A_FLOOR = 80
_AREA = r"area|\b(m|ft)[2²]|\bsq"


def _count(text: str) -> int | None:
    """The count that the text gives, or None. 1,500 is a count, but 101,102 is two names."""
    return int(text.replace(",", "")) if re.fullmatch(r"\s*(\d{1,19}|\d,\d{3})\s*", text) else None


def _split_names(text: str) -> list[str]:
    """Split text into names. Commas separate only on a single line, so names in a column may hold commas."""
    lines = [line for line in text.split("\n") if line.strip()]
    if len(lines) > 1 and any(len([cell for cell in line.split("\t") if cell.strip()]) > 1 for line in lines):
        raise InputError("that is a table. Give only the names here, and paste the table afterwards.")
    if len(lines) != 1:
        return lines
    (line,) = lines
    if separator := next((sign for sign in "\t;," if sign in line), None):
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    # "A B C" is three names, but "Post room" is one.
    words = line.split()
    return words if all(len(word) == 1 or word.isdecimal() for word in words) else [line]


class _Pasted(NamedTuple):
    """Pasted names, with any second column of numbers as either `sizes` (counts of rooms) or `areas`."""

    names: str
    sizes: str = ""
    areas: str = ""


def _pasted(text: str) -> _Pasted:
    """Split pasted text into names and any second column of numbers, dropping that table's header.

    The numbers are areas if the header says so, or if any has a decimal point.
    """
    rows = [line.rpartition("\t") for line in text.split("\n") if line.strip()]
    sizes = [size.strip() for _, _, size in rows]
    are_numbers = [bool(re.fullmatch(r"\d+(\.\d+)?", size)) for size in sizes]
    if len(rows) < 2 or not all(name.strip() for name, _, _ in rows) or not all(are_numbers[1:]):
        return _Pasted(text)
    first = 0 if are_numbers[0] else 1
    names, numbers = "\n".join(name for name, _, _ in rows[first:]), " ".join(sizes[first:])
    are_areas = "." in numbers or re.search(_AREA, sizes[0], re.IGNORECASE)
    return _Pasted(names, areas=numbers) if are_areas else _Pasted(names, sizes=numbers)


def names_in(text: str, kind: str) -> tuple[str, ...]:
    """The names in typed text. A count, such as 12, gives the names 1 to 12."""
    if len(text) > 100 * limits.ROOMS:
        raise InputError("that is too long for a list of names.")
    if (count := _count(text)) is not None:
        limits.check_size(count, f"{kind}s")
        names = numbered(count)
    else:
        names = tuple(Index(filter(None, map(tidy, _split_names(text))), kind, takes_case_pairs=False).names)
    if not names:
        raise InputError(f"there are no {kind}s yet. Type their names, or how many there are.")
    limits.check_size(len(names), f"{kind}s")
    return names


def is_whole_list(text: str) -> bool:
    """Whether no more names are to be expected, as after a count, a line with commas, or an empty line."""
    if not text.strip():
        return False
    is_one_line = "\n" not in text.strip()
    has_several = is_one_line and (_count(text) is not None or len(_split_names(text)) > 1)
    return has_several or not text.rpartition("\n")[2].strip()


def _for_each(names: Sequence[str], text: str, noun: str) -> dict[str, str]:
    """Pair each name with its value in `text`. A single value applies to every name."""
    texts = re.findall(r"[^\s,;]+", text)
    if len(texts) not in (1, len(names)):
        raise InputError(
            f"{counted(len(texts), noun)} for {counted(len(names), 'department')}. Give each one."
        )
    return dict(zip(names, texts * (len(names) // len(texts)), strict=True))


def departments_in(names: str, sizes: str) -> dict[str, int]:
    """Each department's name and count of rooms. If no sizes are typed or pasted, each takes one room."""
    pasted = _pasted(names)
    typed = _for_each(names_in(pasted.names, "department"), sizes.strip(" ,;") or pasted.sizes or "1", "size")
    counts = {name: int(evaluate(checked_count(text))) for name, text in typed.items()}
    limits.check_size(sum(counts.values()))
    return counts


def areas_in(names: str, areas: str) -> list[str]:
    """Each department's area as text. Empty if no areas are typed or pasted."""
    pasted = _pasted(names)
    if not (text := areas.strip(" ,;") or pasted.areas):
        return []
    typed = _for_each(names_in(pasted.names, "department"), text, "area")
    return [site_edits.checked("size", area) for area in typed.values()]


def suggestion(way: Way, rooms: int, areas: Sequence[str] = ()) -> str:
    """A size to suggest for this many rooms, or for a site with these areas."""
    if way == "site":
        return open_floor.fitting_size([Shape(area=evaluate(area)) for area in areas])
    if way == "floors":
        return str(math.ceil(rooms / _DESKS_A_FLOOR))
    return sizing.grid_for(rooms) if way == "grid" else str(rooms)


def floors_in(text: str, needed: int) -> tuple[Sequence[str], int]:
    """The floors' names, and the number of desks on each.

    `text` is a count or names, then optionally "x 60" for the desks. Otherwise `needed` is shared out.
    """
    found = re.fullmatch(r"(.*?[\d\s])[x×]\s*(\d{1,9})\s*", text, re.IGNORECASE)
    floors, count = (found[1], int(found[2])) if found else (text, None)
    if not floors.strip() or _count(floors) == 0 or count == 0:
        raise InputError("type how many floors there are, as in 2, or 2 x 60 with the desks on each.")
    names = names_in(floors, "floor")
    desks = count or math.ceil(needed / len(names))
    limits.check_size(len(names) * desks)
    return names if _count(floors) is None else plan_text.floor_names(len(names)), desks


def _with_rooms(draft: Draft, way: Way, rooms: str, needed: int) -> Draft:
    if way == "grid":
        return building_edits.with_grid(draft, rooms)
    if way == "floors":
        on_floors = building_edits.with_plan(draft, plan_text.of_floors(*floors_in(rooms, needed)))
        return replace(on_floors, nouns=Nouns("team", "desk"))
    names = names_in(rooms, "room")
    return (
        building_edits.with_plan(draft, plan_text.along_a_corridor(names))
        if way == "plan"
        else edits.rearranged(draft, rooms=names)
    )


def _on_a_site(counts: Mapping[str, int], areas: Sequence[str], size: str) -> Draft:
    """A new draft on a site or a row. With no areas, the counts serve as areas if any is above 1."""
    if not size.strip():
        raise InputError(
            "type the site's width and depth, as in 25x51. Or type row, for one row of machines."
        )
    draft = edits.rearranged(site_edits.with_site(Draft.blank(1, 1), size), list(counts))
    areas = areas or ([str(count) for count in counts.values()] if max(counts.values()) > 1 else [])
    field = "length" if draft.site and draft.site.is_row else "size"
    draft = site_edits.set_shapes(draft, {(k, field): area for k, area in enumerate(areas)})
    # Building the problem refuses departments that cannot fit.
    draft.problem(may_be_unfinished=True)
    return draft


def draft_of(departments: str, way: Way, rooms: str, sizes: str = "", areas: str = "") -> Draft:
    """A new draft from what the user typed. For a grid or a site, `rooms` is its shape.

    A floor plan begins as rooms along a corridor.
    """
    counts, each_area = departments_in(departments, sizes), areas_in(departments, areas)
    if way == "site":
        return _on_a_site(counts, each_area, rooms)
    building = _with_rooms(Draft.blank(1, 1), way, rooms, needed := sum(counts.values()))
    limits.check_room_count(len(counts), len(building.rooms), needed)
    draft = replace(
        edits.rearranged(building, list(counts)),
        about_departments=tuple(
            Department(size=area, rooms=str(count) if count > 1 else "")
            for count, area in zip(counts.values(), each_area or [""] * len(counts), strict=True)
        ),
    )
    # Desks are numbered across the corridor, so taking them by number starts each team in one piece.
    order = sorted(range(len(draft.rooms)), key=lambda k: int(draft.rooms[k]) if way == "floors" else k)
    return edits.as_today(draft, [order[k] for k in draft.parts.in_a_row()], is_made_up=True)
