"""Commands for students and teachers: the working to hand in, exercises and practice."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from roomswap import InputError
from roomswap.files import saving
from roomswap.formats import catalog
from roomswap_tui.commands.saving import before_leaving, if_it_may_replace, outcome
from roomswap_tui.dialogs.question import Choice, for_a_path
from roomswap_tui.registry import command
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state import document

_GAINS_ONLY, _ALL_TABLES = "Gains only", "All tables"


def write_working(screen: MainScreen, path: Path, *, gains_only: bool = False) -> None:
    def write() -> None:
        advice = " Open it in a browser to print it." if path.suffix.lower() == ".html" else ""
        outcome(screen.session).write_working(path, gains_only=gains_only)
        screen.say(f"Wrote {path}.{advice}")

    saving.check_working(path, screen.session.document.read)
    if_it_may_replace(screen, path, write)


def _ask_for_file(screen: MainScreen, *, gains_only: bool = False) -> None:
    def accept(path: Path) -> None:
        if str(path) in (_GAINS_ONLY, _ALL_TABLES):
            _ask_for_file(screen, gains_only=not gains_only)
        else:
            write_working(screen, path, gains_only=gains_only)

    stem = f"{Path(screen.session.document.name).stem}-working"
    menu = [
        Choice(stem + ending, stem + ending, found.menu) for ending, found in catalog.WORKING_FORMATS.items()
    ]
    title, other = "The working", Choice(_GAINS_ONLY, "no T, U, F or correction", "Switch to gains only")
    if gains_only:
        title, other = (
            "The working, with gains only",
            Choice(_ALL_TABLES, "T, U, F and the correction", "Switch to all tables"),
        )
    about = "Choose one, or type a name. Its ending picks the format."
    for_a_path(screen.ask, title, accept, about=about, menu=[*menu, other])


@command("Files", "Write the working: every step with its tables")
def working(screen: MainScreen) -> None:
    def step_to_the_end() -> None:
        while session.step():
            pass
        _ask_for_file(screen)

    def go_to_the_last() -> None:
        session.go_to(last)
        working(screen)

    session = screen.session
    screen.end_search()
    if lack := session.lack():
        raise InputError(lack)
    as_it_stands, last = partial(_ask_for_file, screen), len(session.trail.steps) - 1
    if session.trail.position < last:
        question = f"You have gone back to step {session.trail.position} of {last}."
        screen.confirm("The working", question, {"Every step": go_to_the_last, "As it stands": as_it_stands})
    elif session.stepper.best():
        question = "This is not a local optimum yet: a swap can still save something."
        screen.confirm(
            "The working", question, {"Step to the end first": step_to_the_end, "As it stands": as_it_stands}
        )
    else:
        _ask_for_file(screen)


@command("Method", "Practise: hide the lesson's answers, or show them")
async def practice(screen: MainScreen) -> None:
    await _show_practice(screen, is_on=None)


async def _show_practice(screen: MainScreen, *, is_on: bool | None) -> None:
    from roomswap_tui.panes.lesson.lesson import Lesson

    if isinstance(pane := await screen.panes.show("Lesson"), Lesson):
        pane.bookmark.set_practice(not pane.bookmark.is_practice if is_on is None else is_on)
    screen.sync()


@command("Files", "New exercise, to practise on")
def exercise(screen: MainScreen) -> None:
    from roomswap.draft import exercises

    def begin() -> None:
        screen.open(replace(next(exercises.invented()), title="An exercise"), document.UNTITLED, [])
        screen.call_later(_show_practice, screen, is_on=True)

    before_leaving(screen, begin)
