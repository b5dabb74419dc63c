"""Commands that save, export and quit."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from roomswap import InputError
from roomswap.basics import disk
from roomswap.basics.names import listed, printable
from roomswap.files import saving
from roomswap.formats import catalog
from roomswap.views import blocks
from roomswap_tui.commands import saving_tables
from roomswap_tui.dialogs.question import for_a_path
from roomswap_tui.registry import command, key_of
from roomswap_tui.screen.main_screen import MainScreen
from roomswap_tui.state.session import Session

# What to do once the problem is saved.
Then = Callable[[], object] | None


def before_leaving(screen: MainScreen, then: Callable[[], object]) -> None:
    """End any search, and call `then` once any unsaved edits are saved or given up."""
    screen.auto_step.pause()
    screen.end_search()
    if screen.session.unsaved:
        paths = {table.path for table in screen.session.tables}
        name = "This problem" if len(paths) > 1 else screen.session.document.name
        question = f"{name} has edits that are not saved."
        screen.confirm(
            "Unsaved edits", question, {"Save": partial(save, screen, then), "Discard": then, "Cancel": None}
        )
    else:
        then()


def outcome(session: Session) -> saving.Outcome:
    return saving.Outcome(
        session.draft,
        session.problem,
        session.result(),
        session.sources.files,
        session.sources.notes,
        is_edited=session.draft is not session.sources.draft,
        budget=session.budget,
        trail=session.trail,
        notify=session.notice,
    )


def _save_whole(
    screen: MainScreen, path: Path, then: Then, news: str = "", *, is_its_new_home: bool = False
) -> None:
    """Write the problem as a .toml. With `is_its_new_home`, later saves no longer go to its tables' files."""
    session, opened_as = screen.session, screen.session.document
    session.document = opened_as.with_own_file(path, outcome(session).write(path))
    if is_its_new_home:
        session.document = replace(session.document.named_after(path), tables=())
    session.mark_saved()
    screen.keeper.note_saved(opened_as)
    screen.say(f"{news} Saved {saving_tables.shown(path)}".lstrip())
    if then:
        then()


def _save_own_file(screen: MainScreen, path: Path, then: Then, news: str = "") -> None:
    write = partial(_save_whole, screen, path, then, news)
    if screen.session.document.changed_on_disk:
        answers = {"Save as": partial(save_as, screen, then), "Overwrite": write, "Cancel": None}
        screen.confirm(
            "The file has changed", f"{path.name} has changed on disk since it was opened.", answers
        )
    else:
        write()


def _save_the_rest(screen: MainScreen, then: Then, news: str) -> None:
    """After the tables are saved, put what they cannot hold in a .toml. `news` says what was written."""
    session = screen.session
    if session.document.path:
        _save_own_file(screen, session.document.path, then, news)
        return
    lost = saving_tables.edits_not_held(session)
    if not lost:
        session.mark_saved(with_layout=False)
        screen.keeper.note_edits_saved()
    # An unsaved layout alone does not hold up quitting, which prints it and keeps it aside.
    lost += ["the layout"] if session.trail.reached() is session.trail.present and (lost or not then) else []
    if not lost:
        screen.say(news or screen.controls.message or saving_tables.no_news(session))
        if then:
            then()
        return
    first = min((table.path for table in session.tables), key=lambda path: path.name != session.document.name)
    path, warning = (
        disk.free_name(first.with_suffix(".toml")),
        f"{news} No open file can hold {listed(lost)}.".lstrip(),
    )
    if news and not then and lost == session.declined:
        screen.say(f"{warning} {key_of('save')} offers a .toml.")
        return

    def decline() -> None:
        session.declined = lost
        screen.say(warning)

    answers: dict[str, Then] = {
        f"Save {path.name}": partial(_save_whole, screen, path, then, news),
        "Not now": decline,
    }
    screen.confirm("More to save", f"{warning} A .toml holds the whole problem.", answers, decline)


@command("Files", "Save: each table to its own file, or the problem to its .toml", ["ctrl+s"])
def save(screen: MainScreen, then: Then = None) -> None:
    document = screen.session.document
    if screen.session.tables:
        saving_tables.write(screen, partial(_save_the_rest, screen, then), partial(save_as, screen, then))
    elif document.path:
        _save_own_file(screen, document.path, then)
    else:
        save_as(screen, then)


def _is_open(session: Session, path: Path) -> bool:
    files = [session.document.path, *(table.path for table in session.tables)]
    return any(file and disk.is_same(path, file) for file in files)


def if_it_may_replace(screen: MainScreen, path: Path, write: Callable[[], object]) -> None:
    if os.path.exists(path):
        question = f"{path} already exists. All that it holds now would be lost."
        screen.confirm("Replace the file?", question, {"No": None, "Yes, replace it": write})
    else:
        write()


def export_to(screen: MainScreen, path: Path, then: Then = None) -> None:
    def write() -> None:
        outcome(screen.session).write(path)
        screen.say(f"Wrote {path}")
        if then:
            then()

    saving.check(path, screen.session.problem, screen.session.document.read)
    if_it_may_replace(screen, path, write)


def write_to(screen: MainScreen, path: Path, then: Then = None, *, moves_there: bool = False) -> None:
    """Write what the path's ending names: the focused table, an export, or else the whole problem.

    Later saves go to the new file with `moves_there`, or if it is a .toml for a problem that had no file.
    """
    session, found = screen.session, catalog.by_ending(path)
    # Whatever the new file does not hold must still be saved before the problem is left.
    go_on = partial(save, screen, then) if moves_there else then and partial(before_leaving, screen, then)
    if _is_open(session, path):
        save(screen, then)
    elif table := saving_tables.table_for(screen, path):
        if_it_may_replace(
            screen, path, saving_tables.copier(screen, table, path, go_on, moves_there=moves_there)
        )
    elif found is None:
        write_to(screen, path.with_name(f"{path.name}.toml"), then, moves_there=moves_there)
    elif found is catalog.OWN and (moves_there or not (session.tables or session.document.path)):
        saving.check(path, session.problem, session.document.read)
        if_it_may_replace(screen, path, partial(_save_whole, screen, path, then, is_its_new_home=True))
    elif moves_there:
        raise InputError(
            f"{path.name} could not hold the whole problem. Use .toml, or export it with {key_of('export')}."
        )
    else:
        export_to(screen, path, go_on)


@command("Files", "Save as")
def save_as(screen: MainScreen, then: Then = None) -> None:
    document, about = screen.session.document, "A .toml holds the whole problem."
    if table := saving_tables.table_at_hand(screen):
        about += f" A {table.path.suffix or 'name with no ending'} holds the {table.kind.noun}."
    text = str(document.path or f"{Path(document.name).stem}.toml")
    for_a_path(
        screen.ask, "Save as", partial(write_to, screen, then=then, moves_there=True), text=text, about=about
    )


def _last_words(session: Session, layout_stays: bool) -> str:
    """The text to print on quitting: the layout that swaps or a search reached, if any."""
    from roomswap.formats import reports

    if (step := session.trail.reached()) is None:
        return ""
    text = reports.in_brief(session.draft, session.problem, session.model.layout_of(step.places))
    for warning in filter(
        None, [session.gaps(), blocks.warning(session.draft, session.problem, step.places)]
    ):
        text += f"\n{printable(warning)}"
    if layout_stays:
        text += (
            "\nThis layout is kept aside. "
            f"Open {printable(session.document.name)} again and press {key_of('recover')}."
        )
    return text


def leave_at_once(screen: MainScreen) -> None:
    """Quit, giving up any unsaved edits."""
    screen.end_search()
    with screen.keeper.leaving(for_good=True) as layout_stays:
        screen.app.exit(_last_words(screen.session, layout_stays))


@command("Files", "Quit", ["q", "ctrl+q"], name="quit")
def leave(screen: MainScreen) -> None:
    before_leaving(screen, partial(leave_at_once, screen))
