"""The app's actions, on top of everything else. Importing a module registers its commands."""

from roomswap_tui.commands import (
    clipboard,
    editing,
    exporting,
    finding,
    help_page,
    opening,
    palette,
    planning,
    rearranging,
    recovering,
    saving,
    sites,
    stepping,
    teaching,
    viewing,
)
from roomswap_tui.commands.registry import COMMANDS

__all__ = [
    "COMMANDS",
    "clipboard",
    "editing",
    "exporting",
    "finding",
    "help_page",
    "opening",
    "palette",
    "planning",
    "rearranging",
    "recovering",
    "saving",
    "sites",
    "stepping",
    "teaching",
    "viewing",
]
