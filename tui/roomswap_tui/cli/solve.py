"""`roomswap solve`: the answer without the app."""

import argparse
import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event
from typing import Any

from roomswap import Problem, Progress, Result, Stepper, prove, savings, search
from roomswap.basics.names import printable
from roomswap.basics.notes import Note, warning
from roomswap.descent import descend
from roomswap.files import load, saving
from roomswap.formats import catalog, reports
from roomswap.searching import check_options
from roomswap.views import blocks, sentences
from roomswap_tui.cli import flags

_ERASE = "\r\x1b[K"
_BAR_WIDTH = 20
# The flags that each method takes.
_FLAGS = {
    "search": ("seconds", "iterations", "target", "seed", "workers"),
    "exact": ("seconds", "seed", "workers"),
    "steps": ("trace",),
}


def _note(note: Note | str) -> None:
    erase_bar = _ERASE if sys.stderr.isatty() else ""
    print(erase_bar + printable(str(note)), file=sys.stderr)


def _progress_bar() -> Callable[[Progress], None]:
    """On a terminal, a bar. Elsewhere, only the news that the first use compiles."""
    told = False

    def show(state: Progress) -> None:
        nonlocal told
        if sys.stderr.isatty():
            bar = ("#" * round(_BAR_WIDTH * state.share)).ljust(_BAR_WIDTH, "-")
            text = f"[{bar}] {sentences.progress(state)}"[: shutil.get_terminal_size().columns - 1]
            print(_ERASE + text, end="", file=sys.stderr, flush=True)
        elif state.phase == "compiling" and not told:
            told = True
            _note(sentences.COMPILING)

    return show


@contextmanager
def _interruptible() -> Iterator[Event]:
    """Ctrl+C sets the event, so that the best so far is printed. A second one ends the program."""
    stop = Event()

    def interrupted(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    before = signal.signal(signal.SIGINT, interrupted)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, before)
        if sys.stderr.isatty():
            print(_ERASE, end="", file=sys.stderr)
    if stop.is_set():
        _note("Stopped. This is the best so far.")


def _options_for(method: str, options: argparse.Namespace) -> dict[str, Any]:
    return {name: vars(options)[name] for name in _FLAGS[method]}


def _warn_of_idle_flags(method: str, options: argparse.Namespace) -> None:
    given = ["trace"] if options.trace else []
    given += [name for name, value in _options_for("search", options).items() if value is not None]
    for name in given:
        if name not in _FLAGS[method]:
            _note(warning(f"--{name} has no effect with --method {method}."))


def _solved(problem: Problem, method: str, options: argparse.Namespace, stop: Event) -> Result:
    def trace(stepper: Stepper) -> None:
        stream = sys.stderr if options.json else sys.stdout
        stream.write(reports.trace(stepper))

    if method == "steps":
        return descend(problem, trace if options.trace else None, stop)
    solver = search if method == "search" else prove
    return solver(problem, **_options_for(method, options), progress=_progress_bar(), stop=stop)


def main(options: argparse.Namespace) -> int:
    method = options.method or ("steps" if options.trace else "search")
    check_options(**_options_for("search", options))
    _warn_of_idle_flags(method, options)
    given = flags.inputs_of(options)
    for path in options.output:
        catalog.for_writing(path)  # Refuses an unknown ending before anything is read.
    notes: list[Note] = []

    def keep_and_tell(note: Note) -> None:
        notes.append(note)
        _note(note)

    draft = load.OpenFiles(given).draft(keep_and_tell)
    problem = load.problem_of(draft, _note)
    for path in options.output:
        saving.check(path, problem, given.input_files)
    if str(given.file).lower().endswith(".toml") and (gaps := sentences.gaps(problem)):
        load.check_strictly(given, [warning(gaps)])
        keep_and_tell(warning(gaps))
    with _interruptible() as stop:
        result = _solved(problem, method, options, stop)
        budget = None
        if options.savings is not None:
            limits = _options_for("exact", options)
            budget = savings(problem, options.savings, **limits, progress=_progress_bar(), stop=stop)
    if pieces := blocks.warning(draft, problem, result.assignment):
        _note(warning(pieces))
    try:
        for path in options.output:
            saving.write(path, draft, problem, result, given.input_files, notes=notes, budget=budget)
    finally:
        # The answer is printed even if a file could not be written.
        report = reports.as_json if options.json else reports.as_text
        sys.stdout.write(report(problem, result, budget))
        sys.stdout.flush()
    return 0
