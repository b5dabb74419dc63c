"""Several rooms in one text, such as 4–9, 12: writing it, and reading it."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from roomswap.basics.names import Index, key, tidy

_NUMBERED = re.compile(r"(.{0,200}?)([0-9]{1,9})")
# Such as 4-9, G4-G9 and Lab 4-9.
_RANGE = re.compile(
    r"((?:.{0,200} )?)(\S{0,200}?)([0-9]{1,9}) ?[-–] ?(?:\1)?(?:\2)?([0-9]{1,9})", re.IGNORECASE
)


@lru_cache(maxsize=2**13)
def _next_name(name: str) -> str | None:
    """The name with its final number raised by one, such as G10 for G09. None if it ends in no number."""
    found = _NUMBERED.fullmatch(name)
    return found and f"{found[1]}{int(found[2]) + 1:0{len(found[2])}}"


@lru_cache(maxsize=2**13)
def in_natural_order(name: str) -> tuple[str, int]:
    """A key that sorts G9 before G10."""
    found = _NUMBERED.fullmatch(name)
    return (found[1], int(found[2])) if found else (name, -1)


def runs_of(names: Iterable[str]) -> list[list[str]]:
    """The names in natural order, grouped into runs of consecutive numbers."""
    runs: list[list[str]] = []
    for name in sorted(names, key=in_natural_order):
        if runs and name == _next_name(runs[-1][-1]):
            runs[-1].append(name)
        else:
            runs.append([name])
    return runs


def in_ranges(names: Iterable[str]) -> str:
    """Names with commas between. Three or more in a row are written as 4–9, G4–G9 or Lab 4–9."""
    return ", ".join(
        f"{run[0]}–{run[-1].rpartition(' ')[2]}" if len(run) > 2 else ", ".join(run) for run in runs_of(names)
    )


def _range_in(text: str, most: int) -> list[str]:
    if not (found := _RANGE.fullmatch(tidy(text))):
        return []
    words, letters, first, last = found.groups()
    numbers = range(int(first), int(last) + 1)
    return [f"{words}{letters}{k:0{len(first)}}" for k in numbers] if 1 < len(numbers) <= most else []


def rooms_in(text: str, rooms: Index) -> tuple[str, ...]:
    """The rooms that a text lists, by name, by group or as a range such as 4-9.

    Commas, semicolons or spaces separate the items, but may also be part of a room's name.
    """

    def named(name: str) -> Sequence[str]:
        return [name] if name in rooms else rooms.groups.get(key(name), [])

    names: list[str] = []
    for part in [text] if named(text) else re.split("[,;]", text):
        words = list(map(named, part.split()))
        if whole := named(part) or _range_in(part, len(rooms.names)):
            names += whole
        elif all(words):
            names += [name for word in words for name in word]
        else:
            names.append(part.strip())
    return tuple(dict.fromkeys(map(rooms.spelling, names)))
