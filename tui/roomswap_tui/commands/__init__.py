"""The app's actions, on top of everything else. Importing a module registers its commands."""

from roomswap_tui.commands import (
    clipboard,
    editing,
    exporting,
    finding,
    help_page,
    importing,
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

__all__ = [
    "clipboard",
    "editing",
    "exporting",
    "finding",
    "help_page",
    "importing",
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
