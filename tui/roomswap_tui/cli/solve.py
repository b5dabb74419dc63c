"""`roomswap solve`: the answer without the app."""

import argparse
import os
import shutil
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Event
from typing import Any

from roomswap import InputError, Problem, Progress, Result, prove, savings, search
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
    "steps": (),
}


def _note(note: Note | str) -> None:
    erase_bar = _ERASE if sys.stderr.isatty() else ""
    print(erase_bar + printable(str(note)), file=sys.stderr)


def _progress_bar() -> Callable[[Progress], None]:
    """Shows a bar on a terminal. Elsewhere it says only that the first use compiles."""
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


def _method(options: argparse.Namespace) -> str:
    """The method that the flags ask for. The user is told of flags that it would ignore."""
    method: str = options.method or ("steps" if options.trace or options.working else "search")
    if options.working and method != "steps":
        raise InputError(f"--working shows the steps of --method steps. Leave out --method {method}.")
    idle = ["trace"] if options.trace and method != "steps" else []
    idle += [
        name
        for name, value in _options_for("search", options).items()
        if value is not None and name not in _FLAGS[method]
    ]
    for name in idle:
        _note(warning(f"--{name} has no effect with --method {method}."))
    if options.gains_only and not (options.trace or options.working):
        _note(warning("--gains-only has no effect without --working or --trace."))
    return method


def _check_outputs(options: argparse.Namespace) -> None:
    """Refuse an unknown ending before anything is read."""
    for path in options.output:
        catalog.for_writing(path)
    if options.working:
        catalog.for_the_working(options.working)
        if any(os.path.realpath(path) == os.path.realpath(options.working) for path in options.output):
            raise InputError(f"{options.working} is named by both --working and -o. Give each its own file.")


def _takes_trace(path: Path) -> bool:
    return path.suffix.lower() == ".txt"


def _print_trace(outcome: saving.Outcome, options: argparse.Namespace, stop: Event) -> str:
    """Print the trace, and return it too if it is also to be written to a file."""
    from roomswap.formats.pages import text

    stream, kept = sys.stderr if options.json else sys.stdout, []
    for block in outcome.working(gains_only=options.gains_only).steps():
        stream.write(words := text.of_block(block))
        if any(map(_takes_trace, options.output)):
            kept.append(words)
        if stop.is_set():
            break
    if not kept and options.output and not options.working:
        _note(
            f"The trace is printed, but is not in {options.output[0]}. "
            "To keep it, use -o FILE.txt or --working FILE."
        )
    return "".join(kept)


def _solved(problem: Problem, method: str, options: argparse.Namespace, stop: Event) -> Result:
    if method == "steps":
        return descend(problem, stop)
    solver = search if method == "search" else prove
    return solver(problem, **_options_for(method, options), progress=_progress_bar(), stop=stop)


def main(options: argparse.Namespace) -> int:
    check_options(**_options_for("search", options))
    method, given = _method(options), flags.inputs_of(options)
    _check_outputs(options)
    notes: list[Note] = []

    def keep_and_tell(note: Note) -> None:
        notes.append(note)
        _note(note)

    draft = load.OpenFiles(given).draft(keep_and_tell)
    problem = load.problem_of(draft, _note)
    for path in options.output:
        saving.check(path, problem, given.input_files)
    if options.working:
        saving.check_working(options.working, given.input_files)
    if str(given.file).lower().endswith(".toml") and (gaps := sentences.gaps(problem)):
        load.check_strictly(given, [warning(gaps)])
        keep_and_tell(warning(gaps))
    with _interruptible() as stop:
        result = _solved(problem, method, options, stop)
        budget = None
        if options.savings is not None:
            limits = _options_for("exact", options)
            most = None if options.savings is flags.WHOLE_RANGE else options.savings
            budget = savings(
                problem, most, **limits, progress=_progress_bar(), stop=stop, start=result.assignment
            )
        outcome = saving.Outcome(
            draft, problem, result, given.input_files, notes, budget=budget, notify=_note, metric=given.metric
        )
        trace = _print_trace(outcome, options, stop) if options.trace and method == "steps" else ""
    if pieces := blocks.warning(draft, problem, result.assignment):
        _note(warning(pieces))
    try:
        for path in options.output:
            outcome.write(path, trace if _takes_trace(path) else "")
        if options.working:
            outcome.write_working(options.working, gains_only=options.gains_only)
    finally:
        # The answer is printed even if a file could not be written.
        report = reports.as_json if options.json else reports.as_text
        sys.stdout.write(report(outcome.answer))
        sys.stdout.flush()
    return 0
