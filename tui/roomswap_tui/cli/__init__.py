"""The `roomswap` command: its flags, its subcommands, and the start of the app."""

from roomswap_tui.cli.entry import main

__all__ = ["main"]
