"""The app's actions. Importing a module registers its commands."""

from roomswap_tui.commands import clipboard, editing, files, planning, recovering, stepping, viewing
from roomswap_tui.commands.registry import COMMANDS

__all__ = ["COMMANDS", "clipboard", "editing", "files", "planning", "recovering", "stepping", "viewing"]
