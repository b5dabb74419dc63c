"""Where `roomswap` begins: it picks the app or a subcommand, and turns errors into exit statuses."""

import gc
import io
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from roomswap_tui.terminal import modes


def _run(command: str, argv: Sequence[str], restore: Callable[[], None] = lambda: None) -> int:
    """`restore` is given for the app, and puts the terminal back as it was."""
    # Imported only now, so that keys typed while numpy loads are already safe.
    from roomswap import InputError
    from roomswap.basics.names import printable

    try:
        if command == "solve":
            from roomswap_tui.cli import flags, solve

            return solve.main(flags.solve_parser().parse_args(argv))
        if command == "read":
            from roomswap_tui.cli import flags, read

            return read.main(flags.read_parser().parse_args(argv))
        if command == "exercise":
            from roomswap_tui.cli import exercise, flags

            return exercise.main(flags.exercise_parser().parse_args(argv))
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


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        if argv and argv[0] in ("solve", "read", "exercise"):
            return _run(argv[0], argv[1:])
        with modes.taken() as restore, _no_collecting():
            return _run("app", argv, restore)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
