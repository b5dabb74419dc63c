"""From the inputs that a user names to a draft, and to its problem."""

import logging
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from roomswap.basics import decoding, disk
from roomswap.basics.input_kinds import DISTANCE, ENTRY, EXIT
from roomswap.basics.names import printable
from roomswap.basics.notes import Level, Note, Notify
from roomswap.draft.draft import Draft
from roomswap.errors import InputError
from roomswap.files import flag_edits, samples
from roomswap.files.inputs import File, Inputs
from roomswap.formats import catalog
from roomswap.problem import Problem
from roomswap.views import sentences

if TYPE_CHECKING:
    from roomswap.files.chosen_tables import Choices
    from roomswap.formats.sheets.source import Source

_LOG = logging.getLogger("roomswap")
# With no handler at all, logging would print the warnings itself.
_LOG.addHandler(logging.NullHandler())


def check_strictly(inputs: Inputs, notes: list[Note]) -> None:
    """With --strict, take any warnings out of `notes` and raise them as one error."""
    if inputs.strict and (
        warnings := [str(note._replace(level=Level.REFUSAL)) for note in notes if note.is_warning]
    ):
        notes[:] = [note for note in notes if not note.is_warning]
        raise InputError(f"--strict allows no warning: {' '.join(warnings)}")


class OpenFiles:
    """Inputs whose files are open. `choices` says which table gives which input, and may be changed.

    The many table readers are imported only if there is a table, so that the app starts sooner.
    """

    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self._notes = inputs, list[Note]()
        self.whole: Draft | None = None
        # The format of the whole problem, and its bytes.
        self.whole_format: catalog.Format | None = None
        self.whole_data = b""
        # A file of tables that was given as the whole problem, and what followed its #.
        self.source: Source | None = None
        self.place = ""
        self.choices: Choices = {}
        path = Path(inputs.file) if inputs.file else samples.path(inputs.sample) if inputs.sample else None
        if path and (found := catalog.by_ending(path)) and found.read:
            self.whole_format, self.whole_data = found, disk.read(path)
            text = decoding.text_of(self.whole_data, path, inputs.encoding, self._notes.append)
            self.whole = found.read(text, path, self._notes.append)
        if self.whole is None or inputs.tables:
            self._open_tables()

    @property
    def has_tables(self) -> bool:
        return bool(self.choices or self.source)

    def _open_tables(self) -> None:
        from roomswap.files import chosen_tables
        from roomswap.formats.sheets.source import Source

        inputs = self.inputs
        if inputs.file and self.whole is None:
            source, place = Source.open(inputs.file, inputs.encoding)
            if source.text and not place and (found := catalog.by_contents(source.text)) and found.read:
                self.whole_format, self.whole_data = found, source.data
                self.whole = found.read(source.text, Path(source.file), self._notes.append)
            else:
                self.source, self.place = source, place
                self.choices = chosen_tables.in_whole_file(source, place, inputs, self._notes.append)
        for kind, file in inputs.tables.items():
            self.choices[kind] = chosen_tables.ChosenTable.of(kind, file, inputs)

    def _built(self, choices: "Choices", notes: list[Note]) -> Draft:
        inputs, draft = self.inputs, self.whole
        changes_it = choices or inputs.tour or inputs.building or inputs.room_area is not None
        if (
            draft is None
            or changes_it
            or inputs.column
            or inputs.skip
            or inputs.values.keys() & {ENTRY, EXIT}
        ):
            from roomswap.files import advice, chosen_tables, into_draft

            if draft is None:
                advice.check_whole(choices, self.source, inputs)
            draft = into_draft.with_all(draft, choices, inputs, notes)
            # If the user has since chosen other tables, an unused flag is no mistake.
            if choices == self.choices:
                into_draft.check_flags_were_used(
                    chosen_tables.readings_of(choices.values()), inputs, notes.append
                )
        return flag_edits.applied(draft, inputs, notes.append, has_distance_table=DISTANCE in choices)

    def draft(self, notify: Notify, choices: "Choices | None" = None) -> Draft:
        """Read the files into a draft. Any `choices` replace the tables that the inputs name."""
        notes = list(self._notes)
        try:
            draft = self._built(self.choices if choices is None else choices, notes)
            check_strictly(self.inputs, notes)
        finally:
            # A warning may be the very reason for a refusal.
            for note in notes:
                notify(note)
        return draft


def problem_of(draft: Draft, notify: Notify, *, may_be_unfinished: bool = False) -> Problem:
    """The draft's problem. The user is told if its layout had to be mended."""
    problem = draft.problem(may_be_unfinished=may_be_unfinished)
    if text := sentences.mending(problem, np.array(draft.layout)):
        notify(Note(text))
    return problem


def load(
    file: File | None = None, *, notify: Callable[[str], object] | None = None, **inputs: Any
) -> Problem:
    """Read a problem from files. The keywords are the command line's inputs.

    Args:
        file: roomswap's own .toml, a workbook, QAPLIB's .dat, or TSPLIB's .tsp or .atsp. With
            another ending, it goes by its contents.
        notify: Called with each note and warning on how the files were read. By default, notes are
            dropped, and warnings go to the logger "roomswap", which by itself prints nothing.
        **inputs: Any of these. Beside `file` or `sample`, each replaces that part of it.
            sample: The name of a problem that comes with roomswap.
            flow, routes: Files that say who goes where. The two add up.
            volumes: A file of each route's volume, by its name or in order.
            entry, exit: The departments at which every route begins and ends.
            ratings: What the flows' closeness letters are worth, such as "A=8,X=-8".
            trip_cost: A file of the cost of one trip over one unit of distance. It multiplies the flows.
            tour: True to visit every room once and come back.
            open, first, last: True for a walk that does not come back, and the rooms at its ends.
            distance, rooms, plan: Files of distances, of rooms' positions and sizes, or of a floor plan.
            fill_gaps: True to take the shortest way through other rooms where a distance is missing.
            grid: Rooms in a grid, such as "3x4".
            site: An open floor in place of rooms, such as "25x51" or (25, 51). It gives a Site.
            row, gap: True for one row of machines, which is a Site too, and the clearance between them.
            max_ratio: On a site, the limit of shape for departments that have none of their own.
            metric: "rectilinear" or "straight", for positions, grids and sites.
            start: A file of today's layout. On a site it has rectangles.
            in_order: True if today the departments take the rooms in order, whatever those are called.
            departments: A file of departments' sizes, counts of rooms, pins and forbidden rooms. On a site
                it has their areas and limits of shape, the sides of machines, and the places of doors.
            room_area: The area of each room. A department takes as many as its size needs.
            placement: A file of what each department costs in each room.
            pin, forbid, only: Lists of rules, each written "DEPARTMENT=ROOM". Several rooms have commas
                between, and a floor's name stands for its rooms.
            max_moves, move_cost: A cap on moves, and the price of each.
            encoding, decimal, names: Settle a table that can be read two ways.
            column: A list of columns' roles, each written "KIND=HEADING".
            skip: A list of the labels of rows, columns and stops to leave out.
            keep: A list of names that are real, though they look like totals, titles or slips.
            strict: True to refuse the inputs if reading them gives any warning.

    Returns:
        The problem, with its start mended if that breaks the rules.

    Raises:
        InputError: If a file is missing or cannot be understood, or the inputs do not make a problem.

    >>> load(sample="paper-rooms")
    <Problem: 5 departments, 5 rooms>
    """

    def tell(note: Note) -> None:
        if notify:
            notify(str(note))
        elif note.is_warning:
            _LOG.warning("%s", printable(str(note)))

    return problem_of(OpenFiles(Inputs.of(file, **inputs)).draft(tell), tell)
