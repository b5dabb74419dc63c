"""Writing the text of floor plans: generating ones to start from, and aligning their columns."""

import math
from collections.abc import Sequence
from itertools import zip_longest

from roomswap.basics.names import width_of
from roomswap.draft.floor_plans import FLOOR, WALL, cells_as_typed, is_drawn, token

# A floor with more rooms than this is drawn as open desks, several deep, to keep the corridor short.
_MOST_OFFICES = 48
# The floor is about this many times as long as it is deep.
_LENGTH_TO_DEPTH = 4
_LIFT, _STEPS_A_FLOOR = "^Lift", 10
_USUAL_FLOORS = (
    "Ground",
    "First",
    "Second",
    "Third",
    "Fourth",
    "Fifth",
    "Sixth",
    "Seventh",
    "Eighth",
    "Ninth",
)


def aligned(text: str) -> str:
    """The plan with its columns of cells lined up. A plan drawn without spaces is left as it is."""
    lines = text.split("\n")
    rows = {k: list(cells_as_typed(line)) for k, line in enumerate(lines) if is_drawn(line)}
    if all(len(lines[k].split()) == 1 for k in rows):
        return text
    widths = [max(map(width_of, column)) for column in zip_longest(*rows.values(), fillvalue="")]
    for k, cells in rows.items():
        padded = (cell + " " * (width - width_of(cell)) for cell, width in zip(cells, widths, strict=False))
        lines[k] = " ".join(padded).rstrip()
    return "\n".join(lines)


def spaced_as(original: str, text: str) -> str:
    """`text` with its unchanged rows spaced as in `original`, unless `original` was already aligned."""
    if aligned(original) == original:
        return text
    spelt = {tuple(cells_as_typed(line)): line for line in original.split("\n") if is_drawn(line)}
    return "\n".join(spelt.get(tuple(cells_as_typed(line)), line) for line in text.split("\n"))


def _text_of(rows: Sequence[Sequence[str]]) -> str:
    return "".join(" ".join(row) + "\n" for row in rows)


def _offices(names: Sequence[str]) -> list[list[str]]:
    half = (len(names) + 1) // 2
    north, south = ([cell for name in side for cell in (WALL, name)] for side in (names[:half], names[half:]))
    rows = [[], north, [WALL] + [FLOOR] * (2 * half - 1), south, []]
    return [row + [WALL] * (2 * half + 1 - len(row)) for row in rows]


def _desks(names: Sequence[str], *, has_lift: bool) -> list[list[str]]:
    """Rows of desks along a corridor. Names run across it, so that a stretch of the floor is one range."""
    depth = max(1, round(math.sqrt(len(names) / _LENGTH_TO_DEPTH) / 2))
    length = math.ceil(len(names) / (2 * depth))
    rows = [list(names[k :: 2 * depth]) for k in range(2 * depth)]
    corridor = [_LIFT if has_lift and x == length // 2 else FLOOR for x in range(length)]
    return [row + [FLOOR] * (length - len(row)) for row in (*rows[:depth], corridor, *rows[depth:])]


def along_a_corridor(rooms: Sequence[str]) -> str:
    """The plan of one floor, with the rooms on both sides of a corridor."""
    names = list(map(token, rooms))
    return aligned(
        _text_of(_offices(names) if len(names) <= _MOST_OFFICES else _desks(names, has_lift=False))
    )


def floor_names(count: int) -> Sequence[str]:
    return _USUAL_FLOORS[:count] if count <= len(_USUAL_FLOORS) else [f"Level {k}" for k in range(count)]


def of_floors(floors: Sequence[str], desks: int) -> str:
    """A plan in which each floor has `desks` desks along a corridor. A central lift joins the floors."""
    parts = [f"{_LIFT} = {_STEPS_A_FLOOR}\n"] if len(floors) > 1 else []
    for level, floor in enumerate(floors):
        names = [str(level * desks + k + 1) for k in range(desks)]
        parts.append(f"floor: {floor}\n{_text_of(_desks(names, has_lift=len(floors) > 1))}")
    return aligned("\n".join(parts))
