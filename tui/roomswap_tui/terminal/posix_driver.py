"""Textual's driver for Linux and macOS, with the app's own modes."""

import asyncio
import codecs
import os
import signal
from functools import partial
from typing import Any

from textual import constants
from textual.app import App
from textual.drivers import linux_driver

from roomswap_tui.terminal import modes

# The mouse is reported only while a button is down, since reporting every move would clog a slow link.
_MOUSE_WHILE_DRAGGING = "\x1b[?1003l\x1b[?1002h"
# Turns on just two parts of kitty's keyboard protocol: unambiguous codes, and each key's Latin name.
# Text then arrives as in any other terminal.
_PLAIN_TEXT_KEYS = "\x1b[=5u"


def _is_in_background() -> bool:
    try:
        return os.tcgetpgrp(0) != os.getpgrp()
    except OSError:
        return False


class PosixDriver(linux_driver.LinuxDriver):
    """A driver whose start and stop methods also run when the process is resumed and suspended."""

    def __init__(self, app: App[Any], **keywords: Any) -> None:
        super().__init__(app, **keywords)
        self._own_app, self._own_loop = app, asyncio.get_running_loop()
        # Textual's own handlers can interrupt a paint, and do not wake an idle loop if another thread gets
        # the signal. The loop's handlers run between its tasks, and from now on every signal wakes the loop.
        self._own_loop.add_signal_handler(signal.SIGTSTP, self._suspend)
        self._own_loop.add_signal_handler(signal.SIGCONT, self._restart)

    def _suspend(self) -> None:
        self._own_loop.remove_signal_handler(signal.SIGCONT)
        self.suspend_application_mode()
        os.kill(os.getpid(), signal.SIGSTOP)
        self._resume()
        self._own_loop.add_signal_handler(signal.SIGCONT, self._restart)

    def _restart(self) -> None:
        """Set the terminal up again after a stop without warning (SIGSTOP), since the shell has used it."""
        self.suspend_application_mode()
        self._resume()

    def _resume(self) -> None:
        while _is_in_background():
            os.kill(os.getpid(), signal.SIGSTOP)
        self.resume_application_mode()
        self._own_app.refresh(layout=True)

    def start_application_mode(self) -> None:
        # Bytes that are not UTF-8 crash Textual, and it has no setting for them, so its decoder is replaced.
        module: Any = linux_driver
        module.getincrementaldecoder = lambda name: partial(codecs.getincrementaldecoder(name), "replace")
        super().start_application_mode()  # type: ignore[no-untyped-call]
        # In the background, Textual does not start.
        if getattr(self, "_writer_thread", None) is not None:
            self.write(_MOUSE_WHILE_DRAGGING)
            # Textual has had this setting since 8.2.7.
            if not getattr(constants, "DISABLE_KITTY_KEY", False):
                self.write(_PLAIN_TEXT_KEYS)

    def stop_application_mode(self) -> None:
        self.write(modes.REPORTS_OFF)
        super().stop_application_mode()
