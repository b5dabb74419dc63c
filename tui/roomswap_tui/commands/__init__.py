"""The app's actions. Importing a module registers its commands."""

from roomswap_tui.commands import editing, files, planning, stepping, viewing
from roomswap_tui.commands.registry import COMMANDS

__all__ = ["COMMANDS", "editing", "files", "planning", "stepping", "viewing"]
