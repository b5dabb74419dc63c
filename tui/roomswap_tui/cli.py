"""The `roomswap` command."""

import io
import os
import sys
import threading
from collections.abc import Sequence
from dataclasses import replace

from roomswap import InputError
from roomswap.names import printable
from roomswap_tui import arguments


def _open_app(argv: Sequence[str]) -> int:
    given = arguments.inputs_of(arguments.app_parser().parse_args(argv))
    from roomswap_tui import document
    from roomswap_tui.session import Session

    if not (
        given.file
        or given.sample
        or given.tour
        or given.grid
        or given.files.keys() - {"start", "departments"}
    ):
        given = replace(given, sample="paper-rooms")
    notes: list[str] = []
    session = Session(*document.opened(given, notes.append))
    from roomswap_tui.app import RoomswapApp

    app = RoomswapApp(session, notes)
    app.run()
    if any(thread.name == "roomswap" for thread in threading.enumerate()):
        # A kernel is being compiled. Nothing needs it now, and it cannot be interrupted.
        os._exit(app.return_code or 0)
    return app.return_code or 0


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        if not argv or argv[0] != "solve":
            return _open_app(argv)
        from roomswap_tui import solve

        return solve.main(arguments.solve_parser().parse_args(argv[1:]))
    except InputError as error:
        print(f"roomswap: {printable(str(error))}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
