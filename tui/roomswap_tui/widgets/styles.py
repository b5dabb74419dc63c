"""Styles. Colours are the terminal's own, so they suit any background."""

from dataclasses import replace
from functools import cache

from rich.style import Style
from textual.theme import BUILTIN_THEMES

from roomswap.views.colours import MOVER, Colour

PLAIN = Style()
BOLD = Style(bold=True)
FAINT = Style(dim=True)
ACCENT = Style(color="cyan")
KEY = Style(color="cyan", bold=True)
GAIN = Style(color="green", bold=True)
LOSS = Style(color="red")
ERROR = Style(color="red", bold=True)
LEVEL = Style(color="magenta")
BEST = Style(color="green", bold=True, reverse=True)
CURSOR = Style(color="cyan", dim=False, bold=True, reverse=True, underline=True)
SELECTED = Style(dim=False, reverse=True)
BUTTON = Style(reverse=True)
LEFT_OUT = Style(dim=True, strike=True)
UNDERLINE = Style(underline=True)
UNSAVED = Style(color="yellow", dim=False, underline=True)
FLOW = Style(color="yellow")
SHADE = Style(color="green")
LIT = Style(color="magenta", bold=True, underline=True)
MOVED = Style(color=MOVER.ink, bgcolor=MOVER.name, dim=False, italic=True, underline=True)
USED = Style(color="green", dim=False, bold=True, reverse=True)

_BASE = BUILTIN_THEMES["ansi-dark"]
THEME = replace(
    _BASE,
    name="roomswap",
    primary="ansi_cyan",
    accent="ansi_cyan",
    variables={
        **_BASE.variables,
        "ansi-background": "ansi_default",
        "ansi-foreground": "ansi_default",
        "block-cursor-background": "ansi_cyan",
        "input-cursor-background": "ansi_default",
        "input-cursor-foreground": "ansi_default",
        "input-cursor-text-style": "reverse",
        "input-selection-background": "ansi_cyan",
    },
)


@cache
def of_colour(colour: Colour) -> Style:
    """The style of text on this colour. Black text is never bold, which many terminals show as grey."""
    return Style(
        color=colour.ink, bgcolor=colour.name, dim=False, bold=None if colour.ink != "black" else False
    )


def of_gain(gain: float) -> Style:
    if not gain:
        return LEVEL
    return GAIN if gain > 0 else LOSS
