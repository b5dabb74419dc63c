"""Which of Textual's drivers the app uses, and how it gets the app's own parser."""

import sys
from importlib import import_module
from typing import Any

from textual.driver import Driver


def refined() -> type[Driver] | None:
    """The driver to use, after installing the app's own input parser.

    None if this version of Textual lacks a private name that the parser needs. Textual's own driver and
    parser are then used.
    """
    try:
        from roomswap_tui.terminal.input_parser import Parser

        # Textual has no setting for its parser.
        reader: Any = import_module(
            f"textual.drivers.{'win32' if sys.platform == 'win32' else 'linux_driver'}"
        )
        reader.XTermParser = Parser
        if sys.platform == "win32":
            from textual.drivers.windows_driver import WindowsDriver

            return WindowsDriver
        from roomswap_tui.terminal.posix_driver import PosixDriver

        return PosixDriver
    except ImportError:
        return None
