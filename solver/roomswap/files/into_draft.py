"""Reading chosen tables into a draft: one into an open problem, or all of a problem's in their order."""

from dataclasses import replace
from pathlib import Path

from roomswap.basics.input_kinds import DISTANCE, FLOW, PLAN, READING_ORDER, ROOMS, START, VOLUMES, Half
from roomswap.basics.limits import check_room_count
from roomswap.basics.names import Index, key, listed, numbered, quoted
from roomswap.basics.notes import CONFIRM, Note, Notify, TableError, about, warning
from roomswap.draft import (
    building_edits,
    edits,
    floor_plans,
    geometry,
    rule_edits,
    site_edits,
    sizing,
    today_by_name,
    walks,
)
from roomswap.draft.draft import NOBODY, Draft
from roomswap.errors import InputError, at
from roomswap.files import advice, flag_edits, readers
from roomswap.files.chosen_tables import Choices, ChosenTable, readings_of
from roomswap.files.inputs import Inputs
from roomswap.formats import qaplib, tsplib
from roomswap.tables.reading import Reading
from roomswap.views import readings


def _bare_layout(draft: Draft, table: ChosenTable, notify: Notify) -> Draft | None:
    """Read today's layout from a QAPLIB or TSPLIB list of rooms. None if the file is not such a list."""
    text, path = table.source.text, Path(table.source.file)
    if (
        table.kind is not START
        or text is None
        or table.place
        or draft.parts.are_split
        or draft.site
        or draft is readers.EMPTY
    ):
        return None
    if tsplib.is_layout(text, path):
        return edits.as_today(draft, tsplib.read_layout(text, path, draft.problem(may_be_unfinished=True)))
    if qaplib.is_layout(text, path, len(draft.departments)):
        layout = qaplib.read_layout(text, path, draft.problem(may_be_unfinished=True), notify)
        first = f"{draft.departments[0]} is in {draft.rooms[layout[0]]}"
        notify(about(path, f"a room for each department in order, so {first}")._replace(kind=START))
        return edits.as_today(draft, layout)
    return None


def _check_fits(draft: Draft, rooms: int, reading: Reading) -> None:
    try:
        check_room_count(len(draft.departments), rooms, len(draft.parts))
    except InputError as error:
        raise reading.error(str(error)) from None


def with_table(draft: Draft, table: ChosenTable, notify: Notify, *, may_add_rooms: bool = True) -> Draft:
    if laid_out := _bare_layout(draft, table, notify):
        return laid_out
    try:
        result = readers.read(draft, reading := table.begin_reading())
        if not (may_add_rooms or result.site):
            _check_fits(result, len(draft.rooms), reading)
        notify(readings.summary(reading))
    except TableError as error:
        raise advice.for_refusal(draft, table, error) from None
    finally:
        # A warning may be the very reason for a refusal.
        for begun in readings_of([table]):
            advice.try_fixes_of(draft, table, begun)
            for note in begun.warnings:
                notify(note)
    return result


def _with_stays_pinned(draft: Draft, tables: list[ChosenTable], notify: Notify) -> Draft:
    """Pin the departments that a table says must stay. This comes last, as it needs today's layout."""
    is_assumed = today_by_name.takes_rooms_in_order(draft) and all(
        table.kind is not START for table in tables
    )
    for reading in readings_of(tables):
        if not (staying := reading.staying_departments):
            continue
        draft = rule_edits.with_pins_of_today(draft, staying)
        if is_assumed:
            text = "no layout of today (--start) is given, so the departments take the rooms in order"
            reading.warn(f"{text}, and {listed(staying, 4)} must stay there.")
            notify(reading.warnings[-1])
    return draft


def imported(draft: Draft, table: ChosenTable, notify: Notify, metric: str | None = None) -> Draft:
    """The draft of an open problem with one more table read into it."""
    table.settings = replace(table.settings, metric=metric or geometry.METRICS[0])
    result = with_table(draft, table, notify)
    if table.kind is not START:
        result = today_by_name.applied(draft, result, notify)
    return _with_stays_pinned(result, [table], notify)


def half_a_problem(table: ChosenTable, notify: Notify, metric: str | None = None) -> Draft:
    """A draft from one table alone. The departments or rooms that it does not name are numbered.

    If it is a floor plan with blocks, the names drawn in it become the departments.
    """
    table.settings = replace(table.settings, metric=metric or geometry.METRICS[0])
    draft = with_table(readers.EMPTY, table, notify)
    if draft.blocks:
        named = edits.rearranged(draft, floor_plans.parse(draft.plan).drawn_names)
        return today_by_name.applied(readers.EMPTY, named, notify)
    if NOBODY in draft.departments:
        return edits.rearranged(draft, numbered(len(draft.rooms)))
    return replace(draft, rooms=numbered(len(draft.rooms)))


def check_flags_were_used(found: list[Reading], inputs: Inputs, notify: Notify) -> None:
    used, settings = {flag for reading in found for flag in reading.flags_used}, inputs.settings
    for role, heading in settings.columns:
        if ("column", key(heading)) not in used:
            headers = [reading.header for reading in found if reading.header and not reading.column_names]
            cells = {key(cell): cell for header in headers for cell in header.cells if cell}
            with at(f"--column {role}={heading}"):
                if not cells:
                    raise InputError("no list has headings. Give the column's letter.")
                raise Index(cells.values(), "heading").unknown(heading)
    for label in settings.skip:
        if ("skip", key(label)) not in used:
            notify(warning(f"--skip has no effect, since no row or column has the label {quoted(label)}."))
    for flag, choice in (("decimal", settings.decimal), ("names", settings.names)):
        if choice and (flag, choice) not in used and any(name == flag for name, _ in used):
            notify(warning(f"--{flag} {choice} has no effect, since no table can be read that way."))


def _with_room_area(draft: Draft, inputs: Inputs) -> Draft:
    if inputs.room_area is None:
        return draft
    with at("--room-area"):
        sized = today_by_name.kept_in_order(draft, sizing.with_room_area(draft, str(inputs.room_area)))
        check_room_count(len(draft.departments), len(draft.rooms), len(sized.parts))
    return sized


def _with_entry_and_exit(draft: Draft, inputs: Inputs, notify: Notify) -> Draft:
    longer = flag_edits.with_entry_and_exit(draft, inputs)
    if longer is draft:
        return draft
    with at("with the entry and the exit"):
        check_room_count(
            len(longer.departments), len((longer if draft.site else draft).rooms), len(longer.parts)
        )
    if len(longer.legs.walks) > len(draft.legs.walks):
        notify(Note("with an entry or an exit, the routes of one stop count too"))
    return longer


def _in_reading_order(whole: Draft | None, choices: Choices, inputs: Inputs, notify: Notify) -> Draft:
    draft = before = whole or readers.EMPTY
    if inputs.room_area is not None and (inputs.grid or choices.keys() & Half.ROOMS.kinds):
        # The new rooms may be too few for the counts of the old area.
        draft = sizing.with_room_area(draft, "")
    if inputs.grid:
        with at("--grid"):
            draft = building_edits.with_grid(draft, inputs.grid, inputs.metric)
    if (size := inputs.site_size) is not None:
        with at("--row" if inputs.row else "--site"):
            draft = site_edits.with_site(draft, size, inputs.metric)
    # The max ratio and the gap come before the tables, since today's rectangles are checked against them.
    draft = flag_edits.with_limits_of_site(draft, inputs)
    metric = (
        None if choices.keys() & {DISTANCE, PLAN} or inputs.grid else inputs.metric or geometry.METRICS[0]
    )
    for kind in READING_ORDER:
        if kind is FLOW and inputs.tour:
            draft = walks.touring(draft)
        if kind is VOLUMES:
            draft = _with_entry_and_exit(draft, inputs, notify)
        if kind is START:
            # The stops of a tour are no departments, and have no rooms of their own.
            counts_only = START in choices or inputs.tour or inputs.in_order
            draft = today_by_name.applied(
                before, _with_room_area(draft, inputs), notify, counts_only=counts_only
            )
        if table := choices.get(kind):
            table.settings = replace(
                table.settings, metric=metric, other_kinds=frozenset(choices.keys() - {kind})
            )
            draft = with_table(draft, table, notify, may_add_rooms=kind.half is Half.ROOMS)
    if inputs.tour and ROOMS in choices and draft.metric and not inputs.metric:
        notify(
            Note("the tour follows the axes, as corridors do. For straight lines, give --metric straight.")
        )
    return _with_stays_pinned(draft, list(choices.values()), notify)


def _as_first_released(
    whole: Draft | None, choices: Choices, inputs: Inputs
) -> tuple[Draft, list[Note]] | None:
    """Read the tables again as the first release did. Returns the draft and its notes, or None on failure."""
    older = {
        reading.kind: reading.older_meaning
        for reading in readings_of(choices.values())
        if reading.older_meaning
    }
    # The first release had no --room-area, so inputs with it cannot be meant as they were then.
    if not older or inputs.room_area is not None:
        return None
    trial = {kind: replace(table) for kind, table in choices.items()}
    trial |= {kind: choices[kind].fixed(meaning.fix) for kind, meaning in older.items()}
    notes: list[Note] = []
    try:
        draft = _in_reading_order(whole, trial, inputs, notes.append)
        draft.problem(may_be_unfinished=True)
    except InputError:
        return None
    for reading in readings_of(trial.values()):
        choices[reading.kind].reading = reading
        if meaning := older.get(reading.kind):
            reading.warn(meaning.warning, meaning.fix._replace(purpose=CONFIRM))
            notes.append(reading.warnings[-1])
    return draft, notes


def with_all(whole: Draft | None, choices: Choices, inputs: Inputs, notes: list[Note]) -> Draft:
    """Read all the tables into a draft, on top of any `whole` problem. Notes are appended to `notes`."""
    earlier = len(notes)
    try:
        draft = _in_reading_order(whole, choices, inputs, notes.append)
        if any(reading.older_meaning for reading in readings_of(choices.values())):
            draft.problem(may_be_unfinished=True)
    except InputError:
        if not (answer := _as_first_released(whole, choices, inputs)):
            raise
        draft, notes[earlier:] = answer
    return draft
