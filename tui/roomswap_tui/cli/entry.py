"""Where `roomswap` begins: it picks the app or a subcommand, and turns errors into exit statuses."""

import gc
import io
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from roomswap_tui.terminal import modes

# `flags` has their parsers, and is too slow to import before the terminal is taken.
_SUBCOMMANDS = ("solve", "read", "exercise", "samples")


def _run(command: str, argv: Sequence[str], restore: Callable[[], None] = lambda: None) -> int:
    """`restore` is given for the app, and puts the terminal back as it was."""
    # Imported only now, so that keys typed while numpy loads are already safe.
    from roomswap import InputError
    from roomswap.basics.names import printable

    try:
        if command in _SUBCOMMANDS:
            from roomswap_tui.cli import flags

            options = flags.SUBCOMMANDS[command]().parse_args(argv)
            return int(import_module(f"roomswap_tui.cli.{command}").main(options))
        from roomswap_tui.cli import launch

        return launch.main(argv, restore)
    except InputError as error:
        print(f"roomswap: {printable(str(error))}", file=sys.stderr)
        return 2
    except MemoryError:
        print("roomswap: this machine has too little memory for the problem. Split it.", file=sys.stderr)
        return 2


@contextmanager
def _no_collecting() -> Iterator[None]:
    """The start makes hardly any garbage, and looking for it would take a tenth of the time.

    The app turns the collector on again once it has painted.
    """
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _set_encodings() -> None:
    """A file or a pipe gets UTF-8. Windows would give it a code page that lacks most letters of the world."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            errors = "replace" if stream is sys.stdout else stream.errors
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors=errors)


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if "_ARGCOMPLETE" in os.environ:
        from roomswap_tui.cli import completion

        completion.answer()
    _set_encodings()
    try:
        if argv and argv[0] in _SUBCOMMANDS:
            return _run(argv[0], argv[1:])
        with modes.taken() as restore, _no_collecting():
            return _run("app", argv, restore)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
