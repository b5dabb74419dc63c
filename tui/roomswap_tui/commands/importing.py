"""Importing one table into the open problem."""

from pathlib import Path
from typing import TYPE_CHECKING

from roomswap.basics.input_kinds import DISTANCE, FLOW, KINDS, VOLUMES, Half, InputKind
from roomswap.basics.names import capitalized
from roomswap.basics.notes import Note
from roomswap.draft.draft import Draft
from roomswap.patching.open_tables import MIXED, of_choices
from roomswap_tui.commands.opening import PATH_HELP, with_settings
from roomswap_tui.commands.saving_tables import kind_at_hand
from roomswap_tui.dialogs.question import for_a_path
from roomswap_tui.registry import chord_of, command
from roomswap_tui.screen.main_screen import MainScreen

if TYPE_CHECKING:
    from roomswap.files.chosen_tables import ChosenTable


def _import(screen: MainScreen, table: "ChosenTable", metric: str | None) -> None:
    from roomswap.files import into_draft
    from roomswap.files.preview import TablePreview

    screen.end_search()
    session, kind, file = screen.session, table.kind, table.name
    before, was_as_read = session.current(), session.draft is session.sources.draft
    earlier = {FLOW: before.flow, DISTANCE: before.distance}.get(kind)
    replaces = earlier is not None and bool(earlier.values().any())
    preview = TablePreview(
        {kind: table}, lambda choices, notify: into_draft.imported(before, choices[kind], notify, metric)
    )

    def take(draft: Draft) -> None:
        screen.edit(f"import {Path(file).name}", lambda _: draft)
        session.document = session.document.having_read(kind.flag, file)
        session.take_tables(of_choices(preview.choices.values(), session.draft))
        if kind is VOLUMES:
            session.use_tables(each for each in session.tables if each.kind not in MIXED)
        sources = session.sources.after_import(kind, file, preview.notes)
        session.sources = sources._replace(draft=session.draft) if was_as_read else sources
        needs_distances = kind.half is Half.TRIPS and len(draft.rooms) > len(before.rooms) and not draft.site
        advice = [Note("Rooms were added for them, and need distances.")] if needs_distances else []
        if replaces:
            advice.insert(0, Note(f"They replace the earlier {kind.noun}. {chord_of('undo')} undoes that."))
        screen.tell([*preview.notes, *advice])

    screen.check(preview, take)


def _likeliest_first(screen: MainScreen, name: str) -> list[InputKind]:
    """All kinds of input. The file's name counts first, then what the problem lacks, then the pane."""
    from roomswap.tables.vocabulary import kind_named

    half = screen.session.missing_half
    guesses = [kind_named(name), half and half.kinds[0], kind_at_hand(screen)]
    return list(dict.fromkeys(kind for kind in (*guesses, *KINDS) if kind))


@command("Files", "Import a table into this problem", ["i"], name="import")
def import_table(screen: MainScreen) -> None:
    from roomswap.files.chosen_tables import ChosenTable
    from roomswap.formats.sheets.source import Source

    def ask_for_its_kind(path: Path) -> None:
        file, given = with_settings(path)
        source, place = Source.open(file, given.encoding)
        kinds = {
            capitalized(kind.menu): kind for kind in _likeliest_first(screen, place or Path(source.file).stem)
        }

        def accept(words: str) -> None:
            with screen.acting():
                _import(screen, ChosenTable(kinds[words], source, place, given.settings), given.metric)

        screen.pick(f"What does {Path(file).name} hold?", list(kinds), accept)

    for_a_path(screen.ask, "Import a table", ask_for_its_kind, about=PATH_HELP, existing=True)
