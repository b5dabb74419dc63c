"""The app's actions, on top of everything else. Importing a module registers its commands."""

from roomswap_tui.commands import (
    clipboard,
    editing,
    finding,
    help_page,
    opening,
    palette,
    planning,
    rearranging,
    recovering,
    saving,
    stepping,
    viewing,
)
from roomswap_tui.commands.registry import COMMANDS

__all__ = [
    "COMMANDS",
    "clipboard",
    "editing",
    "finding",
    "help_page",
    "opening",
    "palette",
    "planning",
    "rearranging",
    "recovering",
    "saving",
    "stepping",
    "viewing",
]
