"""Commands that save, export and quit."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from roomswap.basics import disk
from roomswap.basics.names import printable
from roomswap.files import saving
from roomswap.formats import catalog
from roomswap.views import blocks
from roomswap_tui.commands.registry import command
from roomswap_tui.dialogs.question import Choice, for_a_path
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state.session import Session

# What to do once the problem is saved.
Then = Callable[[], object] | None


def before_leaving(screen: MainScreen, then: Callable[[], object]) -> None:
    """Go on once a search has ended, and unsaved edits are saved or given up."""
    screen.auto_step.pause()
    screen.end_search()
    if screen.session.unsaved:
        question = f"{screen.session.document.name} has edits that are not saved."
        screen.confirm(
            "Unsaved edits", question, {"Save": partial(save, screen, then), "Discard": then, "Cancel": None}
        )
    else:
        then()


def _if_it_may_replace(screen: MainScreen, path: Path, write: Callable[[], object]) -> None:
    saving.check(path, screen.session.problem, screen.session.document.read)
    if os.path.exists(path):
        question = f"{path} already exists. All that it holds now would be lost."
        screen.confirm("Replace the file?", question, {"No": None, "Yes, replace it": write})
    else:
        write()


def _write(session: Session, path: Path) -> bytes:
    return saving.write(
        path,
        session.draft,
        session.problem,
        session.result(),
        session.document.read,
        notes=session.notes,
        is_edited=session.draft is not session.draft_as_read,
        budget=session.budget,
    )


def _save_to(screen: MainScreen, path: Path, then: Then) -> None:
    session = screen.session
    opened_as = session.document
    session.document = opened_as.saved_as(path, _write(session, path))
    session.mark_saved()
    screen.keeper.note_saved(opened_as)
    screen.say(f"Saved {path}")
    if then:
        then()


@command("Files", "Save", ["ctrl+s"])
def save(screen: MainScreen, then: Then = None) -> None:
    if (path := screen.session.document.path) is None:
        save_as(screen, then)
    elif screen.session.document.changed_on_disk:
        answers = {
            "Save as": partial(save_as, screen, then),
            "Overwrite": partial(_save_to, screen, path, then),
            "Cancel": None,
        }
        screen.confirm(
            "The file has changed", f"{path.name} has changed on disk since it was opened.", answers
        )
    else:
        _save_to(screen, path, then)


@command("Files", "Save as")
def save_as(screen: MainScreen, then: Then = None) -> None:
    def accept(path: Path) -> None:
        if path.suffix.lower() != ".toml":
            path = path.with_name(f"{path.name}.toml")
        _if_it_may_replace(screen, path, partial(_save_to, screen, path, then))

    document = screen.session.document
    for_a_path(screen.ask, "Save as", accept, text=str(document.path or f"{Path(document.name).stem}.toml"))


@command("Files", "Export a report, the layout or the problem", ["w"])
def export(screen: MainScreen) -> None:
    document = screen.session.document

    def write(path: Path) -> None:
        _write(screen.session, path)
        screen.say(f"Wrote {path}")

    def accept(path: Path) -> None:
        if document.path and disk.is_same(path, document.path):
            save(screen)
        else:
            _if_it_may_replace(screen, path, partial(write, path))

    stem = Path(document.name).stem
    menu = [
        Choice(stem + ending, stem + ending, words) for words, ending in catalog.menu(screen.session.problem)
    ]
    for_a_path(
        screen.ask,
        "Export",
        accept,
        about="Choose one, or type a name. Its ending picks the format.",
        menu=menu,
    )


def _last_words(session: Session, layout_stays: bool) -> str:
    """What stays in the terminal: the layout that swaps or a search reached."""
    from roomswap.formats import reports

    if (step := session.trail.reached()) is None:
        return ""
    text = reports.in_brief(session.problem, session.model.layout_of(step.places))
    for warning in filter(
        None, [session.gaps(), blocks.warning(session.draft, session.problem, step.places)]
    ):
        text += f"\n{printable(warning)}"
    if layout_stays:
        text += (
            f"\nThis layout is kept aside. Open {printable(session.document.name)} again and press Ctrl+R."
        )
    return text


@command("Files", "Quit", ["q", "ctrl+q"], name="quit")
def leave(screen: MainScreen) -> None:
    def exit_app() -> None:
        with screen.keeper.leaving(for_good=True) as layout_stays:
            screen.app.exit(_last_words(screen.session, layout_stays))

    before_leaving(screen, exit_app)
