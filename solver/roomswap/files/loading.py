"""From the inputs that a user names to a draft, and to its problem."""

import logging
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from roomswap.basics import decoding, ratings
from roomswap.basics.arithmetic import spell
from roomswap.basics.cells import Cells
from roomswap.basics.names import counted, key, printable
from roomswap.draft import edits, homes, rule_edits, sizing, walks
from roomswap.draft.draft import Draft, Room
from roomswap.errors import InputError, Notify, at
from roomswap.files import samples
from roomswap.files.inputs import WARNING, File, Inputs, each_of
from roomswap.formats import qaplib, toml_file, tsplib
from roomswap.problem import Problem, model_of
from roomswap.views import sentences

if TYPE_CHECKING:
    from roomswap.files.picking import Picks
    from roomswap.tables.sources.locating import Source


def _from_toml(content: str, path: Path, _: Notify) -> Draft:
    return toml_file.loads(content, path)


def _from_qaplib(content: str, path: Path, notify: Notify) -> Draft:
    draft = Draft.of(qaplib.read_problem(content, path))
    notify(f"{path}: {counted(len(draft.rooms), 'department')} and rooms, in QAPLIB's format")
    return draft


def _from_tsplib(content: str, path: Path, notify: Notify) -> Draft:
    distance, points = tsplib.read_problem(content, path)
    draft = replace(Draft.blank(len(distance), len(distance)), distance=Cells(distance))
    if points is not None:
        draft = replace(draft, about_rooms=tuple(Room(x=spell(x), y=spell(y)) for x, y in points.tolist()))
    notify(f"{path}: a tour of {counted(len(distance), 'place')}")
    return walks.touring(draft)


_Reader = Callable[[str, Path, Notify], Draft]
# The formats that hold a whole problem, by their endings. Any other file goes by its contents.
_READERS: dict[str, _Reader] = {
    ".toml": _from_toml,
    ".dat": _from_qaplib,
    ".tsp": _from_tsplib,
    ".atsp": _from_tsplib,
}


def _reader_by_contents(content: str) -> _Reader | None:
    head = content[:20_000]
    if re.search(r"(?m)^format *= *\d+", head):
        return _from_toml
    if re.search(r"(?m)^\s*DIMENSION\b", head) and re.search(r"(?m)^\s*[A-Z_]+_SECTION", head):
        return _from_tsplib
    return _from_qaplib if qaplib.is_problem(content) else None


def _with_gaps_filled(draft: Draft, notify: Notify) -> Draft:
    """For distances that came from no table."""
    if draft.plan or draft.metric:
        notify("warning: --fill-gaps has no effect, since no distance is missing.")
        return draft
    with at("--fill-gaps"):
        return edits.with_gaps_filled(draft)


def _with_scale(draft: Draft, inputs: Inputs) -> Draft:
    if (scale := inputs.ratings) is None:
        return draft
    with at("--ratings"):
        return edits.with_ratings(draft, scale if isinstance(scale, str) else ratings.in_words(scale))


def _with_ends(draft: Draft, inputs: Inputs, notify: Notify) -> Draft:
    first, last = (str(room) if room is not None else "" for room in (inputs.first, inputs.last))
    if not (inputs.open or first or last):
        return draft
    model = model_of(draft.problem(skip_bad_routes=True))
    if model.tour is None and not inputs.tour:
        raise InputError("--open, --first and --last are for a walk through all rooms. Also give --tour.")
    stops = list(range(len(draft.rooms))) if model.tour is None else model.tour.tolist()
    if inputs.open:
        draft, stops = walks.touring(draft, is_open=True), sorted(stops)
    elif last and not model.is_open_walk:
        notify(
            "warning: after --last the tour still comes back to its start. For a walk that ends, give --open."
        )
        if key(first) == key(last):
            last = ""
    with at("--first and --last" if first and last else "--first" if first else "--last"):
        return walks.with_ends(draft, stops, first, last)


def _with_rules(draft: Draft, inputs: Inputs) -> Draft:
    for field, rules in (("pin", inputs.pin), ("forbid", inputs.forbid)):
        for rule in each_of(rules):
            with at(f"--{field} {rule}"):
                draft = rule_edits.add_rule(draft, field, rule)
    if inputs.max_moves is not None:
        with at("--max-moves"):
            draft = rule_edits.set_cap(draft, str(inputs.max_moves))
    if inputs.move_cost is not None:
        with at("--move-cost"):
            draft = rule_edits.set_price(draft, str(inputs.move_cost))
    return draft


def _warn_of_idle_rules(draft: Draft, inputs: Inputs, notify: Notify) -> None:
    knows_today = inputs.start or inputs.file or inputs.sample or homes.at_home(draft)
    counts_moves = draft.max_moves is not None or draft.move_cost
    if counts_moves and not knows_today:
        notify("warning: with no --start, moves are counted from department k in room k.")
    if inputs.ratings is not None and not draft.has_ratings:
        notify("warning: --ratings has no effect, since the flows have no letters.")
    if inputs.room_area is not None and not sizing.areas_of(draft):
        notify("warning: --room-area has no effect, since no department has an area. Give --departments.")
    if sizing.has_idle_areas(draft):
        notify(
            "warning: no room has a size, so the departments' sizes have no effect. "
            "Give --rooms an Area column, or give --room-area to have them take several rooms."
        )


class Opening:
    """Inputs whose files are open. `picks` says which table gives which part, and may be changed.

    The table readers are many, and the app starts sooner without them. They are imported only for tables.
    """

    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self._notes = inputs, list[str]()
        self.whole: Draft | None = None
        # A file of tables that was given as the whole problem, and what followed its #.
        self.source: Source | None = None
        self.place = ""
        self.picks: Picks = {}
        path = Path(inputs.file) if inputs.file else samples.path(inputs.sample) if inputs.sample else None
        if path and (reader := _READERS.get(path.suffix.lower())):
            self.whole = reader(decoding.read(path, inputs.encoding), path, self._notes.append)
        if self.whole is None or inputs.files:
            self._open_tables()

    @property
    def has_tables(self) -> bool:
        return bool(self.picks or self.source)

    def _open_tables(self) -> None:
        from roomswap.files import picking

        inputs = self.inputs
        if inputs.file and self.whole is None:
            given = picking.Pick.of("file", inputs.file, inputs)
            text, path = given.source.text, Path(given.source.file)
            if text and not given.place and (reader := _reader_by_contents(text)):
                self.whole = reader(text, path, self._notes.append)
            else:
                self.source, self.place = given.source, given.place
                self.picks = picking.in_whole_file(given.source, given.place, inputs, self._notes.append)
        self.picks |= {role: picking.Pick.of(role, file, inputs) for role, file in inputs.files.items()}

    def draft(self, notify: Notify, picks: "Picks | None" = None) -> Draft:
        inputs, picks, draft = self.inputs, self.picks if picks is None else picks, self.whole
        for note in self._notes:
            notify(note)
        if draft is None or inputs.replaces_parts or inputs.column or inputs.skip:
            from roomswap.files import advice, assembling, picking

            if draft is None:
                assembling.check_has_rooms(picks, inputs)
                advice.check_whole(picks, self.source, inputs)
            draft = assembling.assembled(draft, picks, inputs, notify)
            # Where the user has chosen other tables since, the flags may well be idle.
            if picks == self.picks:
                assembling.check_flags_were_used(picking.readings_of(picks.values()), inputs, notify)
        if inputs.metric and not draft.metric:
            notify("warning: --metric has no effect, since the distances do not come from x and y.")
        elif inputs.metric:
            draft = edits.measured(replace(draft, metric=inputs.metric))
        if inputs.fill_gaps and "distance" not in picks:
            draft = _with_gaps_filled(draft, notify)
        draft = _with_rules(_with_ends(_with_scale(draft, inputs), inputs, notify), inputs)
        _warn_of_idle_rules(draft, inputs, notify)
        return draft


def read(inputs: Inputs, notify: Notify) -> Draft:
    return Opening(inputs).draft(notify)


def problem_of(draft: Draft, notify: Notify, *, skip_bad_routes: bool = False) -> Problem:
    """The draft's problem. The user is told if its layout had to be mended."""
    problem = draft.problem(skip_bad_routes=skip_bad_routes)
    if note := sentences.mending(problem, np.array(draft.layout)):
        notify(note)
    return problem


def _log_warning(note: str) -> None:
    if WARNING.search(note):
        logging.getLogger("roomswap").warning("%s", printable(note))


def load(file: File | None = None, *, notify: Notify | None = None, **inputs: Any) -> Problem:
    """Read a problem from files. The keywords are the command line's inputs.

    Args:
        file: roomswap's own .toml, a workbook, QAPLIB's .dat, or TSPLIB's .tsp or .atsp. With
            another ending, it goes by its contents.
        notify: Called with each note and warning on how the files were read. By default, notes are
            dropped, and warnings go to the logger "roomswap".
        **inputs: Any of these. Beside `file` or `sample`, each replaces that part of it.
            sample: The name of a problem that comes with roomswap.
            flow, routes: Files that say who goes where. The two add up.
            ratings: What the flows' closeness letters are worth, such as "A=8,X=-8".
            trip_cost: A file of the cost of one trip over one unit of distance. It multiplies the flows.
            tour: True to visit every room once and come back.
            open, first, last: True for a walk that does not come back, and the rooms at its ends.
            distance, rooms, plan: Files of distances, of rooms' positions and sizes, or of a floor plan.
            fill_gaps: True to take the shortest way through other rooms where a distance is missing.
            grid: Rooms in a grid, such as "3x4".
            metric: "rectilinear" or "straight", for positions and grids.
            start: A file of today's layout.
            departments: A file of departments' sizes, counts of rooms, pins and forbidden rooms.
            room_area: The area of each room. A department takes as many as its size needs.
            pin, forbid: Lists of rules, each written "DEPARTMENT=ROOM".
            max_moves, move_cost: A cap on moves, and the price of each.
            encoding, decimal, names: Settle a table that can be read two ways.
            column: A list of columns' roles, each written "KIND=HEADING".
            skip: A list of the labels of rows and columns to leave out.

    Returns:
        The problem, with its start mended if that breaks the rules.

    Raises:
        InputError: If a file is missing or cannot be understood, or the inputs do not make a problem.

    >>> load(sample="paper-rooms")
    <Problem: 5 departments, 5 rooms>
    """
    notify = notify or _log_warning
    return problem_of(read(Inputs(file, **inputs), notify), notify)
