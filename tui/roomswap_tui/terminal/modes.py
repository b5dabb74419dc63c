"""The terminal's modes before and after the app, and what to do if it is lost. This must import quickly."""

import locale
import os
import select
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Thread
from typing import Any

# Turns off the reports of mouse, focus, paste and size. Each mode is named, as VTE terminals keep them apart.
REPORTS_OFF = "".join(f"\x1b[?{mode}l" for mode in (1000, 1002, 1003, 1004, 1006, 1015, 1016, 2004, 2048))
# Cancel any half-sent code, then turn off all that the app turns on, and show the cursor.
_RESET = f"\x18\x1b[0m\x1b[?2026l\x1b[<u{REPORTS_OFF}\x1b[?1049l\x1b[?7h\x1b[?25h".encode()
_ENDING_SIGNALS = [
    number for number in signal.Signals if number.name in ("SIGHUP", "SIGTERM", "SIGINT", "SIGQUIT")
]


def is_present() -> bool:
    return all(os.isatty(stream) for stream in (0, 1, 2)) and os.environ.get("TERM") != "dumb"


def is_ascii() -> bool:
    # Python replaces a plain C locale with a UTF-8 one, and turns on its UTF-8 mode when it does.
    asked_for_c = os.environ.get("LANG") in ("C", "POSIX") and "LC_ALL" not in os.environ
    was_replaced = bool(sys.flags.utf8_mode) and asked_for_c
    is_utf8 = locale.getencoding().lower().replace("-", "") == "utf8"
    return sys.platform != "win32" and (was_replaced or not is_utf8)


@contextmanager
def taken() -> Iterator[Callable[[], None]]:
    """Turn off echo and line editing, so that keys typed during start-up reach the app unchanged.

    Yields a function that restores the terminal's modes.
    """
    if sys.platform == "win32" or not is_present():
        yield lambda: None
        return
    import termios
    import tty

    before, modes = termios.tcgetattr(0), termios.tcgetattr(0)
    modes[tty.IFLAG] &= ~(termios.ICRNL | termios.IXON)
    modes[tty.LFLAG] &= ~(termios.ECHO | termios.ICANON | termios.IEXTEN)

    def restore() -> None:
        with suppress(termios.error):
            termios.tcsetattr(0, termios.TCSANOW, before)

    def end(number: int, _: Any) -> None:
        # Exit at once: an exception could be caught, or turned into another, by the import it interrupts.
        restore()
        os._exit(128 + number)

    for number in _ENDING_SIGNALS:
        signal.signal(number, end)
    try:
        termios.tcsetattr(0, termios.TCSANOW, modes)
        yield restore
    finally:
        restore()


def _is_gone() -> bool:
    if hasattr(select, "poll") and sys.platform != "darwin":
        poller = select.poll()
        poller.register(0, 0)
        return bool(poller.poll(0))
    return not os.isatty(0)


def _reset_screen() -> None:
    own, nowhere = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(nowhere, stream)
    with suppress(OSError):
        os.write(own, _RESET)


def _briefly(action: Callable[[], object], seconds: float) -> None:
    thread = Thread(target=action, daemon=True)
    thread.start()
    thread.join(seconds)


def guard(keep: Callable[[], object], restore: Callable[[], None]) -> None:
    """On a signal or a lost terminal, call `keep` to rescue unsaved work, restore the terminal, and exit.

    A thread does it, because a stalled terminal blocks the app's own loop.
    """
    caught: list[int] = []

    def note(number: int, _: Any) -> None:
        caught.append(number)

    def watch() -> None:
        while not caught and not _is_gone():
            time.sleep(0.1)
        _briefly(keep, 2.0)
        _briefly(_reset_screen, 0.4)
        _briefly(restore, 0.2)
        os._exit(128 + (caught[0] if caught else 1))

    for number in _ENDING_SIGNALS:
        signal.signal(number, note)
    Thread(target=watch, daemon=True).start()
