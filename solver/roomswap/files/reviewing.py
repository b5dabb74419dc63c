"""Tables on their way into a draft. The user changes how they are read, and they are read again at once."""

from collections.abc import Callable
from dataclasses import replace

from roomswap.draft.draft import Draft
from roomswap.errors import InputError, Notify
from roomswap.files import advice, importing, picking
from roomswap.files.inputs import ROLES
from roomswap.files.loading import Opening
from roomswap.files.picking import FLOW_HALF, ROOM_HALF, Pick, Picks
from roomswap.tables import charts
from roomswap.tables.lists import departments, layouts, pairs, rooms, route_forms
from roomswap.tables.reading import DATA, HEADER, NAMES, NUMBERS, OUT
from roomswap.tables.remarks import Fix, Remark, TableError
from roomswap.tables.settings import Settings
from roomswap.tables.table import LINES, Area, Table

Build = Callable[[Picks, Notify], Draft]
_LIST_KINDS = {
    **pairs.KINDS,
    "routes": route_forms.KINDS,
    "rooms": rooms.KINDS,
    "departments": departments.KINDS,
    "start": layouts.KINDS,
}


class Review:
    """After each change, either `draft` or `error` is set.

    In a whole file, the user may also say what each table is, so `parts_are_open`. `is_guess` means that
    the file did not say.
    """

    def __init__(
        self, picks: Picks, build: Build, *, parts_are_open: bool = False, is_guess: bool = False
    ) -> None:
        self._build, self.parts_are_open, self.is_guess = build, parts_are_open, is_guess
        self.draft: Draft | None = None
        self.error: InputError | None = None
        self.notes: list[str] = []
        self._try(picks)

    def _try(self, picks: Picks) -> None:
        self.picks = {part: replace(picks[part]) for part in ROLES if part in picks}
        self.draft, self.error, self.notes = None, None, []
        try:
            draft = self._build(self.picks, self.notes.append)
            draft.problem(skip_bad_routes=True)
            self.draft = draft
        except InputError as error:
            self.error = error

    # What to show

    @property
    def parts(self) -> list[str]:
        """Flows first, though they are read after the rooms."""
        return [part for part in picking.NOUNS if part in self.picks]

    @property
    def is_clean(self) -> bool:
        return not self.error and not self.is_guess and picking.are_clean(self.picks)

    @property
    def can_be_shown(self) -> bool:
        """A file that could not be split into cells has nothing to show."""
        try:
            return bool(self.picks) and all(self.sheet(part).rows for part in self.picks)
        except (InputError, IndexError):
            return False

    @property
    def part_at_fault(self) -> str | None:
        """Tables are read in order, so it is the last that was begun."""
        begun = [part for part, pick in self.picks.items() if pick.is_begun]
        return (begun[-1] if begun else next(iter(self.picks))) if self.error else None

    def place_at_fault(self, part: str) -> tuple[int | None, int | None]:
        """The row's number and the column for which this table is refused, as far as they are known."""
        if isinstance(self.error, TableError) and part == self.part_at_fault:
            return self.error.place
        return None, None

    def is_doubtful(self, part: str) -> bool:
        reading = self.picks[part].reading
        return self.is_guess or part == self.part_at_fault or (reading is not None and not reading.is_clean)

    def remarks(self, part: str) -> list[Remark]:
        """The refusal first, if it is this table's, and then its warnings."""
        reading, error = self.picks[part].reading, self.error if part == self.part_at_fault else None
        warnings = reading.warnings if reading else []
        if not isinstance(error, TableError):
            return [Remark(str(error)), *warnings] if error else warnings
        place = error.source.removeprefix(reading.table.source if reading else error.source).lstrip(", ")
        return [
            error.remark._replace(text=f"{place}: {error.remark.text}" if place else error.remark.text),
            *warnings,
        ]

    def sheet(self, part: str) -> Table:
        """All of the sheet that the table is on, or the first if that is not known."""
        pick = self.picks[part]
        if pick.reading and pick.reading.table.separator == LINES:
            return pick.reading.table
        name = pick.reading.table.sheet if pick.reading else None
        return next((sheet for sheet in pick.source.sheets if sheet.sheet == name), pick.source.sheets[0])

    def row_roles(self, part: str) -> list[str]:
        return [DATA, OUT] if part == "plan" or self.sheet(part).separator == LINES else [DATA, HEADER, OUT]

    def column_roles(self, part: str) -> list[str]:
        if part == "plan" or self.sheet(part).separator == LINES:
            return []
        reading, in_a_list = self.picks[part].reading, list(_LIST_KINDS[part])
        if part not in pairs.KINDS:
            return [*in_a_list, OUT]
        is_matrix = reading is not None and reading.form == charts.MATRIX
        return [NUMBERS, NAMES, OUT, "from", "to"] if is_matrix else [*in_a_list, OUT, NAMES]

    def parts_in_place_of(self, part: str) -> list[str]:
        half = FLOW_HALF if part in FLOW_HALF else ROOM_HALF if part in ROOM_HALF else ()
        choices = FLOW_HALF + ROOM_HALF if len(self.picks) == 1 else half
        return [other for other in choices if other not in self.picks and self.parts_are_open]

    # Changes

    def _settle(self, part: str, settings: Settings) -> None:
        self._try(self.picks | {part: replace(self.picks[part], settings=settings)})

    def set_row_role(self, part: str, numbers: list[int], role: str | None) -> None:
        """None leaves it to roomswap again."""
        settings = self.picks[part].settings
        self._settle(part, replace(settings, row_roles=_with_role(dict(settings.row_roles), numbers, role)))

    def set_column_role(self, part: str, columns: list[int], role: str | None) -> None:
        settings = self.picks[part].settings
        roles = _with_role(dict(settings.column_roles), columns, role)
        flagged = tuple(each for each in settings.columns if each[0] != role)
        self._settle(part, replace(settings, column_roles=roles, columns=flagged))

    def _moved(self, part: str, place: str, new_part: str) -> Pick:
        """Roles that were chosen by place do not hold for another table."""
        pick = self.picks[part]
        settings = replace(pick.settings, row_roles={}, column_roles={})
        return replace(pick, part=new_part, place=place, settings=settings)

    def set_place(self, part: str, place: str) -> None:
        self._try(self.picks | {part: self._moved(part, place, part)})

    def set_part(self, part: str, new_part: str | None) -> None:
        """Read the table as another part, or for None not at all."""
        pick = self.picks[part]
        place = pick.place
        # A table that was found by its title must now be pointed to.
        if not place and pick.reading and (table := pick.reading.table).sheet and table.filled_rows:
            place = table.part_name(Area.around(table.filled_rows))
        others = {name: other for name, other in self.picks.items() if name != part}
        self._try(others | ({new_part: self._moved(part, place, new_part)} if new_part else {}))

    def apply(self, part: str, fix: Fix) -> None:
        pick = self.picks[part]
        for flag, value in fix.flags:
            if flag in ROLES:
                pick = self._moved(part, value.removeprefix(pick.source.file).removeprefix("#"), part)
            else:
                pick = replace(pick, settings=pick.settings.with_flag(flag, value))
        self._try(self.picks | {part: pick})


def _with_role(roles: dict[int, str], places: list[int], role: str | None) -> dict[int, str]:
    """Only one row is the header, and most roles of columns are for one alone."""
    kept = {k: other for k, other in roles.items() if k not in places}
    if role is None:
        return kept
    if role in (DATA, OUT, NUMBERS, "stop", "forbid"):
        return kept | dict.fromkeys(places, role)
    return {k: other for k, other in kept.items() if other != role} | {places[0]: role}


def is_half(picks: Picks, opening: Opening) -> bool:
    """Whether a single table is all there is to open."""
    has_more = opening.whole or opening.inputs.tour or opening.inputs.grid
    return not has_more and len(picks) == 1 and picks.keys() <= {*FLOW_HALF, *ROOM_HALF}


def of_opening(opening: Opening, part: str | None = None) -> Review:
    """`part` is what a file of one table holds. Without it, such a file raises OneTableError."""
    picks, inputs, source = dict(opening.picks), opening.inputs, opening.source
    if source and part:
        picks = {part: Pick(part, source, opening.place, inputs.settings)}
    elif source:
        picks |= advice.guessed(source, opening.place, picks, inputs)

    def build(picks: Picks, notify: Notify) -> Draft:
        if is_half(picks, opening):
            return importing.from_one_table(next(iter(picks.values())), notify, inputs.metric)
        return opening.draft(notify, picks)

    return Review(
        picks,
        build,
        parts_are_open=source is not None,
        is_guess=not part and picks.keys() != opening.picks.keys(),
    )
