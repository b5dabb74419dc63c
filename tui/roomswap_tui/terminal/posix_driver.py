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

# The mouse is reported only while a button is down: its every move would load a slow link.
_MOUSE_WHILE_DRAGGING = "\x1b[?1003l\x1b[?1002h"
# Of kitty's protocol, clear codes and each key's Latin name. Text then comes as in any other terminal.
_PLAIN_TEXT_KEYS = "\x1b[=5u"


def _is_in_background() -> bool:
    try:
        return os.tcgetpgrp(0) != os.getpgrp()
    except OSError:
        return False


class PosixDriver(linux_driver.LinuxDriver):
    """Its start and stop also run when the process is suspended and resumed."""

    def __init__(self, app: App[Any], **keywords: Any) -> None:
        super().__init__(app, **keywords)
        self._own_app, self._own_loop = app, asyncio.get_running_loop()
        # Textual's own handlers can break into a paint, and do not wake an idle loop if another thread
        # gets the signal. The loop's run between its tasks, and from now on every signal wakes it.
        self._own_loop.add_signal_handler(signal.SIGTSTP, self._suspend)
        self._own_loop.add_signal_handler(signal.SIGCONT, self._restart)

    def _suspend(self) -> None:
        self._own_loop.remove_signal_handler(signal.SIGCONT)
        self.suspend_application_mode()
        os.kill(os.getpid(), signal.SIGSTOP)
        self._resume()
        self._own_loop.add_signal_handler(signal.SIGCONT, self._restart)

    def _restart(self) -> None:
        """After a stop that gave no warning, the shell has had the terminal."""
        self.suspend_application_mode()
        self._resume()

    def _resume(self) -> None:
        while _is_in_background():
            os.kill(os.getpid(), signal.SIGSTOP)
        self.resume_application_mode()
        self._own_app.refresh(layout=True)

    def start_application_mode(self) -> None:
        # Textual has no setting for bytes that are not UTF-8, which crash it.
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
