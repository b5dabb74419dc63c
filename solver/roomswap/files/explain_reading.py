"""What `roomswap read` prints: how each table is read. The inputs need not make a whole problem."""

from dataclasses import replace
from typing import NamedTuple

from roomswap.basics.input_kinds import DEPARTMENTS, READING_ORDER
from roomswap.basics.names import counted, listed
from roomswap.basics.notes import Note, Notify
from roomswap.draft import site_edits
from roomswap.errors import InputError
from roomswap.files import advice, into_draft, readers
from roomswap.files.chosen_tables import ChosenTable, readings_of
from roomswap.files.inputs import Inputs
from roomswap.files.load import OpenFiles, check_strictly, problem_of
from roomswap.problem import model_of
from roomswap.views import readings


class Explanation(NamedTuple):
    tables: list[str]
    notes: list[Note]
    error: InputError | None


def _read(files: OpenFiles, tables: list[ChosenTable], notify: Notify) -> None:
    if files.whole or not files.inputs.missing_halves(files.choices) or not tables:
        problem = problem_of(files.draft(notify), notify)
        rooms = [("room", problem.rooms)] if model_of(problem).has_fixed_rooms else []
        for noun, names in (("department", problem.departments), *rooms):
            notify(Note(f"{counted(len(names), noun)}: {listed(names)}"))
        return
    notes: list[Note] = []
    size = files.inputs.site_size
    if size is None and DEPARTMENTS not in files.choices and any(each.kind is DEPARTMENTS for each in tables):
        # These were guessed to be shapes, and any site will do to show how they are read.
        size = "1x1"
    empty = readers.EMPTY if size is None else site_edits.with_site(readers.EMPTY, size)
    for table in tables:
        table.settings = replace(table.settings, other_kinds=frozenset(files.choices.keys() - {table.kind}))
        into_draft.with_table(empty, table, notes.append)
    into_draft.check_flags_were_used(readings_of(tables), files.inputs, notes.append)
    for note in notes:
        notify(note)
    check_strictly(files.inputs, notes)


def explained(inputs: Inputs) -> Explanation:
    files, notes, error = OpenFiles(inputs), list[Note](), None
    tables = [files.choices[kind] for kind in READING_ORDER if kind in files.choices]
    if not tables and files.source:
        tables = list(map(advice.or_as_shapes, advice.likeliest(files.source, files.place, inputs.settings)))
        for table in tables:
            purpose = "read it so on a site" if table.kind is DEPARTMENTS else "read it so"
            fix = advice.as_fix([table])._replace(purpose=purpose)
            notes.append(Note(f"Nothing says what {table.name} holds.", (fix,)))
    try:
        _read(files, tables, notes.append)
    except InputError as refusal:
        error = refusal
    found = readings_of(tables)
    shown = {reading.kind for reading in found}
    return Explanation(
        list(map(readings.described, found)), [note for note in notes if note.kind not in shown], error
    )
