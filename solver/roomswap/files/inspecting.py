"""How the inputs are read, for the user to check. They need not make a whole problem."""

from typing import NamedTuple

from roomswap.basics.names import Index, counted, listed
from roomswap.errors import InputError, Notify
from roomswap.files import advice, assembling, importing, picking
from roomswap.files.inputs import ROLES, Inputs
from roomswap.files.loading import Opening, problem_of
from roomswap.files.picking import NOUNS, Pick
from roomswap.tables import charts
from roomswap.tables.lists import departments, layouts, rooms
from roomswap.views import readings


class Report(NamedTuple):
    tables: list[str]
    notes: list[str]
    error: InputError | None


def _by_itself(pick: Pick) -> None:
    """With no names known from other tables."""
    nobody = Index([], "department"), Index([], "room")
    if pick.part == "departments":
        departments.read(pick.begin_reading(), *nobody)
    elif pick.part == "trip-cost":
        charts.read_costs(pick.begin_reading())
    elif pick.part == "start":
        layouts.find(pick.begin_reading(), *nobody)
    elif pick.part == "rooms":
        reading = pick.begin_reading()
        reading.found = counted(len(rooms.read(reading).names), "room")
    else:
        importing.from_one_table(pick, lambda _: None)


def _guesses(opening: Opening, notify: Notify) -> list[Pick]:
    """Each table of a file that does not say what it holds, read as what it most likely is."""
    if not opening.source:
        return []
    picks = advice.likeliest(opening.source, opening.place, opening.inputs.settings)
    for pick in picks:
        notify(f"Nothing says what {pick.name} holds. Give {pick.as_flag} to read it so.")
    return picks


def _read(opening: Opening, picks: list[Pick], notify: Notify) -> None:
    if opening.whole or not picking.missing_halves(opening.picks, opening.inputs) or not picks:
        problem = problem_of(opening.draft(notify), notify)
        for kind, names in (("department", problem.departments), ("room", problem.rooms)):
            notify(f"{counted(len(names), kind)}: {listed(names)}")
        return
    for pick in picks:
        _by_itself(pick)
    assembling.check_flags_were_used(picking.readings_of(picks), opening.inputs, notify)


def inspected(inputs: Inputs) -> Report:
    opening, notes, error = Opening(inputs), list[str](), None
    picks = [opening.picks[part] for part in ROLES if part in opening.picks] or _guesses(
        opening, notes.append
    )
    try:
        _read(opening, picks, notes.append)
    except InputError as refusal:
        error = refusal
    found = picking.readings_of(picks)
    said = tuple(f"{reading.table.source}: " for reading in found)
    tables = [readings.described(reading, NOUNS[reading.part]) for reading in found]
    return Report(tables, [note for note in notes if not note.startswith(said)], error)
