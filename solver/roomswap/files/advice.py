"""Advice on which table of a file to read as what, and how. Each piece is tried before it is given."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

from roomswap.basics.arithmetic import readable
from roomswap.basics.input_kinds import DEPARTMENTS, DISTANCE, FLOW, KINDS, ROUTES, Half, InputKind
from roomswap.basics.names import counted
from roomswap.basics.notes import Fix, Note, TableError, about
from roomswap.draft import geometry, open_floor, site_edits, sizing
from roomswap.draft.draft import Draft
from roomswap.errors import InputError, at
from roomswap.files import readers
from roomswap.files.chosen_tables import Choices, ChosenTable, unnamed_shapes, which_is_unclear
from roomswap.files.inputs import Inputs
from roomswap.formats import route_text
from roomswap.formats.sheets.delimited import WIDEST_LIST
from roomswap.formats.sheets.source import Source, area_in
from roomswap.tables import vocabulary
from roomswap.tables.lists import shapes
from roomswap.tables.reading import Reading
from roomswap.tables.settings import Settings

_MOST_TRIED, _MOST_OFFERED = 12, 4
# Trying a larger or a wider table again and again would hold up the answer.
_MOST_CELLS, _TEXT_SAMPLE = 20_000, 100_000
_FLAG_FOR = {Half.TRIPS: "--tour", Half.ROOMS: "--grid, --site"}
_GUESSED = [kind for kind in KINDS if kind.button]


class NoRoomsError(TableError):
    """Departments with areas or counts, and no rooms. Its fixes are a site and a grid that fit them."""


class _Doubts(NamedTuple):
    """What speaks against a table being of some kind, the weightiest first."""

    warnings: int
    is_hidden: bool
    # Flows are mostly one-way, and distances mostly not.
    is_unusual: bool
    is_routes: bool


def _doubts_about(table: ChosenTable) -> _Doubts | None:
    """What speaks against reading the table as its kind, or None if it cannot be read so at all."""
    kind, trial = table.kind, replace(table, settings=replace(table.settings, metric=geometry.METRICS[0]))
    if kind is not ROUTES and route_text.fits((table.source.text or "")[:_TEXT_SAMPLE]):
        return None
    try:
        reading = trial.begin_reading()
        if len(reading.columns) > WIDEST_LIST and not kind.amount:
            return None
        readers.read(readers.EMPTY, reading)
    except InputError:
        return None
    named = vocabulary.kind_named(reading.table.sheet)
    if named and (named.half is Half.TRIPS) != (kind.half is Half.TRIPS) and not area_in(table.place):
        return None
    is_unusual = {FLOW: not reading.is_one_way, DISTANCE: reading.is_one_way}.get(kind, False)
    # Any rows of words can be read as routes without volumes, so that reading is weak evidence.
    lacks_volumes = kind is ROUTES and not reading.table.is_lines and not reading.columns_of("flow")
    return _Doubts(len(reading.warnings) + lacks_volumes, reading.table.hidden, is_unusual, kind is ROUTES)


def _offers(
    source: Source, places: Iterable[str], kinds: Iterable[InputKind], settings: Settings
) -> list[ChosenTable]:
    """The places that can be read as one of these kinds with the fewest warnings, the likeliest first."""
    tables = [
        ChosenTable(kind, source, place, settings) for kind, place in product(kinds, places) if kind.button
    ]
    found = sorted((doubts, k) for k, table in enumerate(tables) if (doubts := _doubts_about(table)))
    return [tables[k] for doubts, k in found if doubts.warnings == found[0][0].warnings]


def _single_tables(source: Source) -> list[str]:
    """The places of a file's tables. A sheet that holds several is listed as those, and not whole."""
    places = source.places
    in_parts = {table.sheet for place, table in places.items() if area_in(place)}
    return [place for place in places if area_in(place) or places[place].sheet not in in_parts][:_MOST_TRIED]


def _ways(source: Source, halves: list[Half], settings: Settings) -> list[tuple[ChosenTable, ...]]:
    """Choices of tables that supply all the missing halves, or failing that, one of them."""
    places, whole = _single_tables(source), []
    if len(places) >= len(halves):
        offers = [_offers(source, places, half.kinds, settings) for half in halves]
        whole = [way for way in product(*offers) if len({table.place for table in way}) == len(way)]
    kinds = [kind for half in halves for kind in half.kinds]
    return whole or [(table,) for table in _offers(source, places, kinds, settings)]


def as_fix(way: Sequence[ChosenTable]) -> Fix:
    purposes = [f"{table.place or 'it'} as the {table.kind.noun}" for table in way]
    return Fix(f"read {' and '.join(purposes)}", tuple((table.kind.flag, table.name) for table in way))


def _not_whole(source: Source, halves: list[Half], settings: Settings) -> TableError:
    fixes, usual = list(map(as_fix, _ways(source, halves, settings)[:_MOST_OFFERED])), halves[0].kinds[0]
    if len(halves) > 1 and len(source.places) == 1:
        text = "this is one table, and a problem needs two: who goes where, and the rooms."
        advice = "" if fixes else " Say what each file holds, as in --flow FILE --distance FILE."
        return TableError(about(source.file, text + advice, *fixes))
    text = which_is_unclear(source, [half.kinds[0] for half in halves])
    advice = (
        "" if fixes else f" None of its tables can be read as that. Name another file with --{usual.flag}."
    )
    return TableError(about(source.file, text + advice, *fixes))


def _is_used_up(source: Source, choices: Choices) -> bool:
    """Whether all the tables of a file are in use."""
    return (
        0 < len(_single_tables(source)) <= sum(each.source.file == source.file for each in choices.values())
    )


def _read_without_rooms(draft: Draft, choices: Choices) -> Draft:
    # Any fault in these tables is named once there are rooms.
    with suppress(InputError):
        for kind in filter(choices.__contains__, [*Half.TRIPS.kinds, DEPARTMENTS]):
            settings = replace(choices[kind].settings, other_kinds=frozenset(choices.keys() - {kind}))
            draft = readers.read(draft, replace(choices[kind], settings=settings).begin_reading())
    return draft


def _site_that_fits(choices: Choices) -> tuple[str, Fix] | None:
    """What the departments need of a site or a row, and the fix that gives it."""
    shapes = _read_without_rooms(site_edits.with_site(readers.EMPTY, "1x1"), choices).shapes()
    if size := open_floor.fitting_size(shapes):
        needed = readable(sum(map(open_floor.area_of, shapes)))
        return f"an area of {needed}", Fix.of("lay them out as rectangles on a site", "site", size)
    if length := sum(shape.length or 0 for shape in shapes):
        return f"a length of {readable(length)}", Fix.of("lay them out in one row", "row", "")
    return None


def _grid_that_fits(draft: Draft, inputs: Inputs) -> tuple[str, Fix] | None:
    has_counts = any(about.rooms for about in draft.about_departments)
    area = str(inputs.room_area or ("" if has_counts else sizing.fitting_room_area(draft)))
    if not area and not has_counts:
        return None
    with at("--room-area"):
        needed = len(sizing.with_room_area(draft, area).parts)
    flags = {"grid": sizing.grid_for(needed)} | ({"room-area": area} if area and not inputs.room_area else {})
    cells = f"{counted(needed, 'cell')} of area {area}" if area else counted(needed, "room")
    return cells, Fix("lay them out on a grid that fits", tuple(flags.items()))


def _only_other_sheet(source: Source | None, settings: Settings) -> Choices:
    """The one sheet whose name says nothing of its kind, if it holds shapes. Only a site reads those."""
    if not source or sum(not each.kind for each in source.tables("", FLOW)) != 1:
        return {}
    return {table.kind: table for table in unnamed_shapes(source, "", settings)}


def check_has_rooms(choices: Choices, source: Source | None, inputs: Inputs) -> None:
    """Refuse a problem without rooms. Areas suggest a site, and counts of rooms or --room-area a grid."""
    if inputs.missing_halves(choices) != [Half.ROOMS]:
        return
    for_a_site = choices if DEPARTMENTS in choices else choices | _only_other_sheet(source, inputs.settings)
    if DEPARTMENTS not in for_a_site:
        return
    draft = _read_without_rooms(readers.EMPTY, choices)
    wants_rooms = inputs.room_area or any(about.rooms for about in draft.about_departments)
    site = None if wants_rooms else _site_that_fits(for_a_site)
    is_row = site is not None and site[1].flags[0][0] == "row"
    grid = _grid_that_fits(draft, inputs) if DEPARTMENTS in choices and not is_row else None
    if offers := list(filter(None, [site, grid])):
        text = f"the departments need {offers[0][0]}, and no rooms are given."
        raise NoRoomsError(about(for_a_site[DEPARTMENTS].name, text, *(fix for _, fix in offers)))


def check_whole(choices: Choices, source: Source | None, inputs: Inputs) -> None:
    """Refuse tables that make only half a problem. `source` is the file that was to give the rest."""
    check_has_rooms(choices, source, inputs)
    if not (halves := inputs.missing_halves(choices)):
        return
    if source and not _is_used_up(source, choices):
        raise _not_whole(source, halves, inputs.settings)
    flags = {
        half: ", ".join([*(f"--{kind.flag}" for kind in half.kinds), _FLAG_FOR[half]]) for half in halves
    }
    needs = " with ".join(f"{half.value} ({flags[half]})" for half in halves)
    if len(halves) > 1:
        raise InputError(f"give a file, or --sample, or {needs}.")
    raise InputError(f"this is half a problem. Also give {needs}.")


def _leads_on(draft: Draft, table: ChosenTable, note: Note, fix: Fix) -> bool:
    """Whether a fix settles the note, and gives a reading or at least another fault that can be mended."""
    if not table.can_take(fix):
        return True
    try:
        readers.read(draft, reading := (fixed := table.fixed(fix)).begin_reading())
    except TableError as error:
        is_same = (error.note.text, error.note.where) == (note.text, note.where)
        is_a_choice = any(flag == "column" for other in error.note.fixes for flag, _ in other.flags)
        can_be_mended = bool(error.note.fixes) or (not note.is_warning and error.note.where.row is not None)
        return not is_same and (can_be_mended if fixed.place == table.place else is_a_choice)
    return all(other.text != note.text for other in reading.warnings)


def _with_fixes_tried(draft: Draft, table: ChosenTable, note: Note) -> Note:
    rows = table.reading.table.rows if table.reading else []
    if not note.fixes or sum(len(row.cells) for row in rows[:_MOST_CELLS]) >= _MOST_CELLS:
        return note
    fixes = tuple(fix for fix in note.fixes if _leads_on(draft, table, note, fix))
    # A choice that must be made stays on offer, though each answer meets a further fault.
    return note if not fixes and not note.is_warning and len(note.fixes) > 1 else note._replace(fixes=fixes)


def try_fixes_of(draft: Draft, table: ChosenTable, reading: Reading) -> None:
    """Drop the advice in a reading's first warnings that leads nowhere."""
    first = reading.warnings[:_MOST_OFFERED]
    reading.warnings[: len(first)] = [_with_fixes_tried(draft, table, note) for note in first]


def for_refusal(draft: Draft, table: ChosenTable, error: TableError) -> TableError:
    """The refusal, with advice that was tried.

    The file's other tables are offered if no one cell is at fault and there is no better advice.
    """
    note, source, reading = _with_fixes_tried(draft, table, error.note), table.source, table.reading
    is_about_shape = (
        not reading
        or not reading.table.has_numbers
        or (None in (note.where.row, note.where.column) and not reading.headline)
    )
    # Text that is read line by line has no other tables, and splitting it to look for some is slow.
    if note.fixes or not is_about_shape or area_in(table.place) or (reading and reading.table.is_lines):
        return TableError(note)
    sheet, tables = reading.table.sheet if reading else None, source.places
    places = [
        place
        for place in _single_tables(source)
        if sheet is None or (area_in(place) if tables[place].sheet == sheet else not table.place)
    ]
    # Two rows can be read as almost anything.
    places = [place for place in places if len(tables[place].rows) > 2]
    offers = [offer for place in places for offer in _offers(source, [place], [table.kind], table.settings)]
    if not table.kind.button and not reading:
        offers = [replace(table, place=place) for place in places]
    return TableError(note._replace(fixes=tuple(as_fix([offer]) for offer in offers[:_MOST_OFFERED])))


def guessed(source: Source, choices: Choices, inputs: Inputs) -> Choices:
    """A first try at the missing halves of a file, for the user to check."""
    halves, settings = inputs.missing_halves(choices), inputs.settings
    if not halves or _is_used_up(source, choices):
        return {}
    first = ChosenTable(halves[0].kinds[0], source, next(iter(source.places), ""), settings)
    return {
        table.kind: table for table in next(iter(_ways(source, halves, settings)), [] if choices else [first])
    }


def kind_announced(source: Source, place: str) -> InputKind | None:
    """The kind of a table, judged by its file's name or by a word for distances at its top."""
    if (kind := vocabulary.kind_named(Path(source.file).stem)) and kind.button:
        return kind
    top = [cell for sheet in source.sheets_at(place) for row in sheet.rows[:3] for cell in row.cells[:4]]
    return DISTANCE if DISTANCE in map(vocabulary.kind_named, top) else None


def likeliest(source: Source, place: str, settings: Settings) -> list[ChosenTable]:
    """Each table of a file, as the kind that it reads best as."""
    places = [place] if place else _single_tables(source)
    best = [offers[0] for each in places if (offers := _offers(source, [each], _GUESSED, settings))]
    sound = [table for table in best if (doubts := _doubts_about(table)) and not doubts.warnings]
    return sound or best or [ChosenTable(FLOW, source, each, settings) for each in places[:1]]


def or_as_shapes(guess: ChosenTable) -> ChosenTable:
    """A doubtful guess gives way to the departments' shapes, if the table has headings for those."""
    if not any(map(shapes.has_header, guess.source.sheets_at(guess.place))):
        return guess
    doubts = _doubts_about(guess)
    return guess if doubts and not doubts.warnings else replace(guess, kind=DEPARTMENTS)
