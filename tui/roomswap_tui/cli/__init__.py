"""The `roomswap` command: its flags, `solve`, `read`, `exercise`, and the start of the app."""

from roomswap_tui.cli.entry import main

__all__ = ["main"]
