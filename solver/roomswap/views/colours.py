"""A department's colour. It is one of a terminal's sixteen, and a report has a tint of the same hue."""

from typing import NamedTuple


class Colour(NamedTuple):
    """`name` and `ink` are the terminal's colours for the block and for text on it."""

    name: str
    ink: str
    tint: str


# Neighbours in the list differ in hue. Black and bright white may be the background, so they are left out.
_COLOURS = (
    Colour("bright_blue", "black", "#b9cdfb"),
    Colour("bright_yellow", "black", "#fbf3a4"),
    Colour("bright_green", "black", "#bff0b4"),
    Colour("bright_red", "black", "#fbc0bb"),
    Colour("bright_cyan", "black", "#bdf3f3"),
    Colour("bright_magenta", "black", "#f8c8f3"),
    Colour("blue", "bright_white", "#8398e6"),
    Colour("yellow", "black", "#d9c25f"),
    Colour("green", "black", "#77bf78"),
    Colour("red", "bright_white", "#e2807b"),
    Colour("cyan", "black", "#6bc0c4"),
    Colour("magenta", "bright_white", "#c683cb"),
    Colour("white", "black", "#d9d9d9"),
    Colour("bright_black", "bright_white", "#a3a3a3"),
)
# Where each department has one room, all that move get this colour.
MOVER = _COLOURS[1]


def of_department(department: int) -> Colour:
    return _COLOURS[department % len(_COLOURS)]
