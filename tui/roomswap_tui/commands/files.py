"""Commands that open, save and leave."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from roomswap import InputError
from roomswap.draft import Draft
from roomswap.files import outputs, samples
from roomswap.files.options import Inputs
from roomswap.names import quoted
from roomswap.problem import check_room_count
from roomswap.result import Result
from roomswap_tui import arguments, document
from roomswap_tui.commands import recovering
from roomswap_tui.commands.registry import command
from roomswap_tui.document import Document

if TYPE_CHECKING:
    from roomswap_tui.desk import Desk


_PARTS = {
    "flow": "flows",
    "distance": "distances",
    "routes": "routes",
    "plan": "a floor plan",
    "rooms": "rooms",
    "departments": "departments' sizes and rules",
    "start": "today's layout",
}
_HALVES = {"Flows": "flow", "Distances": "distance", "Routes": "routes", "Positions of rooms": "rooms"}
_PATH_HELP = "Tab completes a path. After it may come #Sheet!B2:H9, --encoding, --decimal or --names."


def _paths(text: str) -> list[tuple[str, str]]:
    folder, begun = os.path.split(text)
    with suppress(OSError, ValueError):
        names = [entry.name + "/" * entry.is_dir() for entry in os.scandir(os.path.expanduser(folder or "."))]
        wanted = (
            name for name in names if name.lower().startswith(begun.lower()) and (begun or name[0] != ".")
        )
        return [(os.path.join(folder, name), "") for name in sorted(wanted, key=str.lower)]
    return []


def ask_path(
    desk: Desk,
    title: str,
    accept: Callable[[Path], object],
    text: str = "",
    about: str = "",
    extra: Sequence[str] = (),
) -> None:
    """`extra` are the samples to offer before the files."""

    def answered(answer: str) -> None:
        if os.path.isdir(path := os.path.expanduser(answer or ".")):
            ask_path(desk, title, accept, os.path.join(answer, ""), about, extra)
        else:
            accept(Path(path))

    def choices(typed: str) -> list[tuple[str, str]]:
        return [(name, "sample") for name in extra if name.startswith(typed)] + _paths(typed)

    desk.ask(title, answered, text=text, about=about, choices=choices)


def _leaving(desk: Desk, then: Callable[[], object]) -> None:
    """Go on once unsaved edits are saved or given up."""
    if not desk.session.unsaved:
        then()
        return
    question = f"{desk.session.document.name} has edits that are not saved."
    desk.confirm(
        "Unsaved edits", question, {"Save": lambda: save(desk, then), "Discard": then, "Cancel": None}
    )


def _open(desk: Desk, given: Inputs) -> None:
    notes: list[str] = []
    draft, source = document.opened(given, notes.append)
    draft.problem(skip_bad_routes=True)

    def show() -> None:
        desk.open(draft, source, notes)
        desk.call_later(recovering.offer, desk)

    _leaving(desk, show)


def _open_table(desk: Desk, file: str, settings: Inputs) -> None:
    """One table is half a problem. Ask which half, and start with it."""

    from roomswap.files import assembly

    def start(role: str) -> None:
        notes: list[str] = []
        draft = assembly.add_file(assembly.nothing(), role, file, settings, notes.append)
        notes.append(f"i imports the {'distances' if role in ('flow', 'routes') else 'flows'}.")
        _leaving(desk, lambda: desk.open(assembly.completed(draft), Document(Path(file).name), notes))

    answers = {label: partial(start, role) for label, role in _HALVES.items()}
    desk.confirm("Open one table", f"What does {Path(file).name} hold?", answers)


@command("Files", "Open a file or a sample", "o ctrl+o", "open")
def open_file(desk: Desk) -> None:
    from roomswap.files import assembly

    def accept(path: Path) -> None:
        if str(path) in samples.names() and not os.path.exists(path):
            _open(desk, Inputs(sample=str(path)))
            return
        file, settings = arguments.with_settings(str(path))
        try:
            _open(desk, replace(settings, file=file))
        except assembly.HalfError:
            _open_table(desk, file, settings)

    ask_path(desk, "Open a file or a sample", accept, about=_PATH_HELP, extra=samples.names())


@command("Files", "Open a sample")
def sample(desk: Desk) -> None:
    desk.pick(
        "Open a sample",
        [(name, "") for name in samples.names()],
        lambda name: _open(desk, Inputs(sample=name)),
    )


@command("Files", "New blank problem", "N ctrl+n")
def new(desk: Desk) -> None:
    def accept(text: str) -> None:
        counts = text.replace(",", " ").split()
        if not 1 <= len(counts) <= 2 or not all(count.isdecimal() and len(count) < 20 for count in counts):
            raise InputError(
                f"{quoted(text)} is not a count. Type 6, or 6 8 for six departments in eight rooms."
            )
        check_room_count(int(counts[0]), int(counts[-1]))
        hint = "n renames a row, D shows the distances, and Ctrl+S saves."
        _leaving(
            desk,
            lambda: desk.open(Draft.blank(int(counts[0]), int(counts[-1])), document.UNTITLED, [hint]),
        )

    desk.ask(
        "New problem", accept, text="6", about="How many departments? Add a second number for more rooms."
    )


def _import(role: str, desk: Desk) -> None:
    from roomswap.files import assembly

    def accept(path: Path) -> None:
        file, settings = arguments.with_settings(str(path))
        notes: list[str] = []
        rooms = len(desk.session.draft.rooms)
        desk.edit(
            f"import {Path(file).name}",
            lambda draft: assembly.add_file(draft, role, file, settings, notes.append),
        )
        if role in ("flow", "routes") and len(desk.session.draft.rooms) > rooms:
            notes.append("Rooms were added for them, and need distances.")
        desk.say(" · ".join(notes))

    ask_path(desk, f"Import {_PARTS[role]}", accept, about=_PATH_HELP)


for _role, _part in _PARTS.items():
    command("Files", f"Import {_part}", name=f"import_{_role}")(partial(_import, _role))


@command("Files", "Import a table into this problem", "i", "import")
def import_any(desk: Desk) -> None:
    def accept(part: str) -> None:
        _import(next(role for role in _PARTS if _PARTS[role] == part), desk)

    desk.pick("Import what?", [(part, "") for part in _PARTS.values()], accept)


def _replacing(desk: Desk, path: Path, write: Callable[[], object]) -> None:
    if os.path.exists(path):
        desk.confirm("Replace the file?", f"{path} already exists.", {"No": None, "Yes, replace it": write})
    else:
        write()


def _write(desk: Desk, path: Path, then: Callable[[], object] | None) -> None:
    session = desk.session
    session.document, session.saved = document.saved(session.current(), path), session.draft
    desk.say(f"Saved {path}")
    if then:
        then()


@command("Files", "Save", "ctrl+s")
def save(desk: Desk, then: Callable[[], object] | None = None) -> None:
    if (path := desk.session.document.path) is None:
        save_as(desk, then)
    elif desk.session.document.changed_on_disk:
        answers = {
            "Save as": partial(save_as, desk, then),
            "Overwrite": partial(_write, desk, path, then),
            "Cancel": None,
        }
        desk.confirm("The file has changed", f"{path.name} has changed on disk since it was opened.", answers)
    else:
        _write(desk, path, then)


@command("Files", "Save as")
def save_as(desk: Desk, then: Callable[[], object] | None = None) -> None:
    def accept(path: Path) -> None:
        path = path if path.suffix.lower() == ".toml" else path.with_name(path.name + ".toml")
        _replacing(desk, path, lambda: _write(desk, path, then))

    source = desk.session.document
    ask_path(desk, "Save as", accept, str(source.path or Path(source.name).stem + ".toml"))


@command("Files", "Export the layout, the problem or a report", "w")
def export(desk: Desk) -> None:
    session = desk.session

    def write(path: Path) -> None:
        stepper, start = session.stepper, session.state.steps[0]
        result = Result(
            stepper.cost,
            stepper.assignment,
            "best found" if stepper.best() else "local optimum",
            start.places[: len(stepper.assignment)],
            start.cost,
        )
        outputs.write(path, session.draft, session.problem, result)
        desk.say(f"Wrote {path}")

    def accept(path: Path) -> None:
        outputs.writer_for(path)
        _replacing(desk, path, lambda: write(path))

    ask_path(desk, "Export", accept, f"{Path(session.document.name).stem}-layout.csv", outputs.ENDINGS)


@command("Files", "Quit", "q ctrl+q", "quit")
def leave(desk: Desk) -> None:
    def exit_app() -> None:
        desk.keeper.close()
        desk.app.exit()

    _leaving(desk, exit_app)
