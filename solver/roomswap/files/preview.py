"""The state behind the app's preview. When the user changes how a table is read, it is read again."""

from collections.abc import Callable
from dataclasses import replace

from roomswap.basics.addresses import Location
from roomswap.basics.input_kinds import (
    BY_FLAG,
    DISTANCE,
    FLOW,
    KINDS,
    READING_ORDER,
    REPEATED_ROLES,
    InputKind,
)
from roomswap.basics.notes import Fix, Note, Notify, TableError
from roomswap.draft.draft import Draft
from roomswap.errors import InputError
from roomswap.files import advice, into_draft
from roomswap.files.chosen_tables import Choices, ChosenTable, are_clean
from roomswap.files.load import OpenFiles
from roomswap.tables.reading import DATA, HEADER, NAMES, NUMBERS, OUT, Form
from roomswap.tables.settings import Settings
from roomswap.tables.table import Area, Table
from roomswap.views import guidance

Build = Callable[[Choices, Notify], Draft]


class TablePreview:
    """The chosen tables and what reading them gives. After each change, either `draft` or `error` is set.

    `kinds_are_open` lets the user say what each table is, as in a file given as the whole problem.
    `is_guess` means that the file did not say. `is_whole` means that the tables make a whole problem, and
    only then may a fix add a table.
    """

    def __init__(
        self,
        choices: Choices,
        build: Build,
        *,
        kinds_are_open: bool = False,
        is_guess: bool = False,
        is_whole: bool = False,
    ) -> None:
        self._build, self.kinds_are_open, self.is_guess = build, kinds_are_open, is_guess
        self._is_whole = is_whole
        self._try(choices)

    def _try(self, choices: Choices) -> None:
        self.choices = {kind: replace(choices[kind]) for kind in READING_ORDER if kind in choices}
        self.draft: Draft | None = None
        self.error: InputError | None = None
        self.notes: list[Note] = []
        try:
            draft = self._build(self.choices, self.notes.append)
            draft.problem(may_be_unfinished=True)
            self.draft = draft
        except InputError as error:
            self.error = error

    # What to show

    @property
    def kinds(self) -> list[InputKind]:
        """The chosen tables' kinds in the order shown: flows first, though they are read after rooms."""
        return [kind for kind in KINDS if kind in self.choices]

    @property
    def is_clean(self) -> bool:
        return not self.error and not self.is_guess and are_clean(self.choices)

    @property
    def can_be_shown(self) -> bool:
        """Whether every table has cells to show. A file that could not be split into cells has none."""
        try:
            return bool(self.choices) and all(self.sheet(kind).rows for kind in self.choices)
        except (InputError, IndexError):
            return False

    @property
    def kind_at_fault(self) -> InputKind | None:
        """The kind of the table that caused the error, if any: the last one whose reading began."""
        begun = [kind for kind, table in self.choices.items() if table.is_begun]
        return (begun[-1] if begun else next(iter(self.choices))) if self.error else None

    def place_at_fault(self, kind: InputKind) -> Location:
        """The row and the column at which this table was refused, as far as they are known."""
        is_own = kind is self.kind_at_fault
        return self.error.note.where if is_own and isinstance(self.error, TableError) else Location()

    def is_doubtful(self, kind: InputKind) -> bool:
        reading = self.choices[kind].reading
        return self.is_guess or kind is self.kind_at_fault or (reading is not None and not reading.is_clean)

    def remarks(self, kind: InputKind) -> list[Note]:
        """This table's refusal, if any, then its warnings, each with only the fixes that can be made."""
        table = self.choices[kind]
        notes = list(table.reading.warnings) if table.reading else []
        if kind is self.kind_at_fault:
            notes.insert(0, self.error.note if isinstance(self.error, TableError) else Note(str(self.error)))
        if self._is_whole:
            return notes
        return [note._replace(fixes=tuple(filter(table.can_take, note.fixes))) for note in notes]

    def sheet(self, kind: InputKind) -> Table:
        """The whole sheet that the table is on, or the file's first sheet if that is not known."""
        reading, source = self.choices[kind].reading, self.choices[kind].source
        if reading and reading.table.is_lines:
            return reading.table
        name = reading.table.sheet if reading else None
        return next((sheet for sheet in source.sheets if sheet.sheet == name), source.sheets[0])

    def row_roles(self, kind: InputKind) -> list[str]:
        return [DATA, HEADER, OUT] if self.column_roles(kind) else [DATA, OUT]

    def column_roles(self, kind: InputKind) -> list[str]:
        reading = self.choices[kind].reading
        if not kind.roles or self.sheet(kind).is_lines:
            return []
        if reading and reading.form is Form.MATRIX:
            return [NUMBERS, NAMES, OUT, "from", "to"]
        return [*kind.roles, OUT, NAMES] if kind.amount else [*(reading or kind).roles, OUT]

    def kinds_in_place_of(self, kind: InputKind) -> list[InputKind]:
        others = [
            other for other in KINDS if other.half and other not in self.choices and self.kinds_are_open
        ]
        return [other for other in others if other.half is kind.half or len(self.choices) == 1]

    # Changes

    def _settle(self, kind: InputKind, settings: Settings) -> None:
        self._try(self.choices | {kind: replace(self.choices[kind], settings=settings)})

    def set_row_role(self, kind: InputKind, numbers: list[int], role: str | None) -> None:
        """Give these rows a role. With None, roomswap works out their roles again."""
        settings = self.choices[kind].settings
        self._settle(kind, replace(settings, row_roles=_with_role(dict(settings.row_roles), numbers, role)))

    def set_column_role(self, kind: InputKind, columns: list[int], role: str | None) -> None:
        settings = self.choices[kind].settings
        roles = _with_role(dict(settings.column_roles), columns, role)
        flagged = tuple(each for each in settings.columns if each[0] != role)
        self._settle(kind, replace(settings, column_roles=roles, columns=flagged))

    def set_place(self, kind: InputKind, place: str) -> None:
        self._try(self.choices | {kind: self.choices[kind].moved(place, kind)})

    def set_kind(self, kind: InputKind, new_kind: InputKind | None) -> None:
        """Read the table as another kind, or for None not at all."""
        chosen = self.choices[kind]
        others = {each: table for each, table in self.choices.items() if each is not kind}
        place = chosen.place
        # A table that was found by its title must now be pointed to.
        if not place and chosen.reading and (table := chosen.reading.table).sheet and table.filled_rows:
            place = table.place_name(Area.around(table.filled_rows))
        self._try(others | ({new_kind: chosen.moved(place, new_kind)} if new_kind else {}))

    def apply(self, kind: InputKind, fix: Fix) -> None:
        table = self.choices[kind]
        if not table.can_take(fix):
            table = table.moved(table.place, BY_FLAG[fix.flags[0][0]])
        self._try(self.choices | {table.kind: table.fixed(fix)})


def _with_role(roles: dict[int, str], places: list[int], role: str | None) -> dict[int, str]:
    """`roles` with `role` given to `places`, or with their roles cleared for None.

    Only one row can be the header, and most roles fit only one column. Such a role moves to `places[0]`.
    """
    kept = {k: other for k, other in roles.items() if k not in places}
    if role is None:
        return kept
    if role in (DATA, OUT, NUMBERS, *REPEATED_ROLES):
        return kept | dict.fromkeys(places, role)
    return {k: other for k, other in kept.items() if other != role} | {places[0]: role}


def is_half(choices: Choices, files: OpenFiles) -> bool:
    """Whether all there is to open is one table that gives half a problem: the trips or the rooms."""
    has_more = files.whole or files.inputs.tour or files.inputs.building
    return not has_more and len(choices) == 1 and all(kind.half for kind in choices)


def _only_place(files: OpenFiles) -> str | None:
    """The place of the only table in the file given as the problem, or None. Sheets of notes do not count."""
    if (source := files.source) is None or files.place or len(source.places) == 1:
        return files.place if source else None
    places = [
        place for place, table in source.places.items() if sum(row.filled > 1 for row in table.rows) > 1
    ]
    return places[0] if len(places) == 1 else None


def _is_unnamed_table(files: OpenFiles) -> bool:
    """Whether all there is to open is one table, and nothing says what kind of input it is."""
    return len(files.inputs.missing_halves(files.choices)) > 1 and _only_place(files) is not None


def is_lone(files: OpenFiles) -> bool:
    is_all = files.source is None or (not files.inputs.tables and _only_place(files) is not None)
    return _is_unnamed_table(files) or (is_half(files.choices, files) and is_all)


def _of_choices(files: OpenFiles, choices: Choices, *, is_guess: bool = False) -> TablePreview:
    def build(choices: Choices, notify: Notify) -> Draft:
        if is_half(choices, files):
            return into_draft.half_a_problem(next(iter(choices.values())), notify, files.inputs.metric)
        return files.draft(notify, choices)

    return TablePreview(
        choices,
        build,
        kinds_are_open=files.source is not None,
        is_guess=is_guess,
        is_whole=not is_half(choices, files),
    )


def as_kind(files: OpenFiles, table: ChosenTable, kind: InputKind) -> TablePreview:
    """A preview of one table by itself, read as this kind."""
    return _of_choices(files, {kind: ChosenTable(kind, table.source, table.place, table.settings)})


def _of_unnamed_table(files: OpenFiles, table: ChosenTable) -> TablePreview:
    """Preview a table as the kind that its name says, or else as flows unless another kind is likelier."""
    named = advice.kind_announced(table.source, table.place)
    if named and (preview := as_kind(files, table, named)).draft:
        return preview
    as_flows = as_kind(files, table, FLOW)
    if as_flows.draft and not as_flows.remarks(FLOW):
        kind = DISTANCE if guidance.looks_like_distances(as_flows.draft.flow.values()) else FLOW
    else:
        kind = advice.likeliest(table.source, table.place, table.settings)[0].kind
    return as_flows if kind is FLOW or not (other := as_kind(files, table, kind)).draft else other


def of_files(files: OpenFiles) -> TablePreview:
    choices, inputs, source = dict(files.choices), files.inputs, files.source
    if source and _is_unnamed_table(files):
        return _of_unnamed_table(files, ChosenTable(FLOW, source, _only_place(files) or "", inputs.settings))
    if source and not is_lone(files):
        choices |= advice.guessed(source, choices, inputs)
    return _of_choices(files, choices, is_guess=choices.keys() != files.choices.keys())
