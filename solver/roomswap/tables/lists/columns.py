"""The columns of a list: what each holds, and choosing among those that could have one role."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from roomswap.basics.addresses import letters
from roomswap.basics.input_kinds import COLUMN_ROLES
from roomswap.basics.names import key, listed, quoted
from roomswap.basics.notes import CONFIRM, Fix
from roomswap.tables import evidence, vocabulary
from roomswap.tables.cell_kinds import MARKS, is_error, is_number, is_text, is_word, rough
from roomswap.tables.reading import NOT_USED, OUT, Grounds, Reading, Role
from roomswap.tables.table import Row

# Evidence is taken from at most this many entries.
ENTRIES = 5000
# At most this many columns are compared with each other. Comparing all takes minutes on a large matrix.
MOST_COMPARED = 12


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a list, with a cell for each entry.

    `is_apart` says that an empty column separates it from the first columns.
    """

    index: int
    heading: str
    # Its heading in quotes, or its letter if it has none of its own.
    label: str
    cells: list[str]
    is_first: bool
    is_apart: bool

    @cached_property
    def filled(self) -> list[str]:
        """The cells that are neither empty nor a mark such as a dash. X and M stay, as they may be names."""
        return [cell for cell in self.cells if cell and (cell.lower() not in MARKS or cell.isalpha())]

    @cached_property
    def keys(self) -> set[str]:
        return {key(cell) for cell in set(self.filled)}

    @cached_property
    def numbers(self) -> list[float]:
        """Each cell's approximate number, with NaN for a cell that has none."""
        return [rough(cell) for cell in self.cells]

    @cached_property
    def is_numeric(self) -> bool:
        words = sum(map(is_word, self.filled))
        return sum(is_number(cell) or is_error(cell) for cell in self.filled) > words

    @cached_property
    def is_text(self) -> bool:
        return not self.is_numeric and any(map(is_text, self.filled))

    @property
    def is_full(self) -> bool:
        return len(self.filled) == len(self.cells)

    @property
    def is_distinct(self) -> bool:
        return len(self.keys) == len(self.filled)

    @property
    def is_running(self) -> bool:
        return len(self.filled) > 2 and evidence.is_running(self.filled)

    @property
    def counts_the_rows(self) -> bool:
        return self.is_first and self.is_running

    @property
    def name(self) -> str:
        return self.heading or f"column {letters(self.index)}"

    def share_in(self, names: Container[str]) -> float:
        return sum(name in names for name in self.keys) / max(1, len(self.keys))

    def fit(self, *hints: str) -> int:
        """How well its heading fits the words for these roles. 0 is not at all."""
        return vocabulary.fit(self.heading, *hints) if self.heading else 0

    def is_called(self, *hints: str) -> bool:
        return self.fit(*hints) == vocabulary.IS


def preferring(columns: Sequence[Column], test: Callable[[Column], object]) -> list[Column]:
    """The columns that pass the test, or all of them if none does."""
    return list(filter(test, columns)) or list(columns)


def sharing_names(columns: Sequence[Column]) -> list[Column]:
    """The columns that share a name with another of these columns."""
    uses = Counter(name for column in columns for name in column.keys)
    return [column for column in columns if any(uses[name] > 1 for name in column.keys)]


def best_fits(columns: Sequence[Column], *hints: str) -> list[Column]:
    best = max((column.fit(*hints) for column in columns), default=0)
    return [column for column in columns if column.fit(*hints) == best > 0]


class Columns:
    """A snapshot of the columns of a reading's entries. Later changes to its rows do not show here."""

    def __init__(self, reading: Reading) -> None:
        self.reading, self.all = reading, list[Column]()
        rows, is_apart = reading.rows[:ENTRIES], False
        for k in reading.columns:
            is_apart = is_apart or (len(self.all) > 1 and reading.role_of_column(k - 1) == Role(OUT))
            heading, cells = reading.heading(k), [row.at(k) for row in rows]
            label = quoted(heading) if heading == reading.handle(k) else f"column {letters(k)}"
            self.all.append(Column(k, heading, label, cells, not self.all, is_apart))

    @property
    def free(self) -> list[Column]:
        """The columns that have no role yet."""
        return [column for column in self.all if column.index not in self.reading.column_roles]

    @property
    def usable(self) -> list[Column]:
        return [column for column in self.free if column.filled]

    def holding(self, *roles: str) -> list[Column]:
        return [column for column in self.all if self.reading.role_of_column(column.index).name in roles]

    def one(self, role: str) -> Column | None:
        return next(iter(self.holding(role)), None)

    def first_row_with(self, column: Column) -> Row:
        return next(row for row in self.reading.rows if row.at(column.index))

    def was_chosen(self, role: str) -> bool:
        """Whether the user said which column has this role."""
        settings = self.reading.settings
        flagged = {key(heading) for wanted, heading in settings.columns if wanted == role}
        indices = self.reading.columns_of(role)
        return any(k in settings.column_roles or key(self.reading.handle(k)) in flagged for k in indices)

    # Advice

    def naming(self, purpose: str, roles: dict[str, Column]) -> Fix:
        flags = (f"{role}={self.reading.handle(column.index)}" for role, column in roles.items())
        return Fix.of(purpose, "column", *flags)

    def reading_as(self, column: Column, *roles: str) -> list[Fix]:
        return [
            self.naming(f"read {column.label} as {COLUMN_ROLES[role].meaning}", {role: column})
            for role in roles
        ]

    def each_as(self, columns: Iterable[Column], role: str) -> list[Fix]:
        return [fix for column in columns for fix in self.reading_as(column, role)]

    def skipping(self, column: Column, purpose: str = CONFIRM) -> list[Fix]:
        return self.reading.skipping([column.index], purpose)

    # Giving roles

    def take(self, role: str, *columns: Column) -> None:
        for column in columns:
            self.reading.take_column(column.index, role)

    def take_one(self, role: str, candidates: Sequence[Column]) -> Column | None:
        """Give the role to the only candidate. Among several, the user must choose."""
        candidates = preferring(candidates, lambda column: not column.is_apart)
        if len(candidates) > 1:
            choices = listed([column.label for column in candidates])
            text = f"any of {choices} could hold {COLUMN_ROLES[role].meaning}."
            raise self.reading.doubt(text, *self.each_as(candidates[:6], role))
        self.take(role, *candidates)
        return next(iter(candidates), None)

    def leave_out(self, columns: Iterable[Column], grounds: Grounds = Grounds.SHOWN, *fixes: Fix) -> None:
        self.reading.leave_out_columns([column.index for column in columns], NOT_USED, grounds, *fixes)

    def leave_out_unused(self, columns: Sequence[Column], *roles: str) -> None:
        """Leave out columns, warning of numbers other than codes, which might have had one of `roles`."""
        codes = [c for c in columns if c.counts_the_rows or (c.is_called("code") and c.is_distinct)]
        doubtful = [column for column in columns if column.is_numeric and column not in codes]
        self.leave_out(column for column in columns if column not in doubtful)
        batches = best_fits(doubtful, "batch") if "batch" in self.reading.kind.roles else []
        fixes = self.each_as(batches[:1], "batch")
        fixes += [fix for role in roles for fix in self.each_as(doubtful[:3], role)]
        self.leave_out(
            doubtful, Grounds.CERTAIN if any(map(self.was_chosen, roles)) else Grounds.NONE, *fixes[:4]
        )

    def note_those_used(self) -> None:
        """List the used columns in the summary, each with its role unless its heading is the role's name."""
        stops, phrases = self.holding("stop"), []
        for column in self.all:
            role = self.reading.role_of_column(column.index).name
            if role == "stop" and len(stops) > 1:
                phrases.append(f"{stops[0].name} to {stops[-1].name} as stops")
            elif role != OUT:
                words = role.replace("_", " ")
                phrases.append(column.name if key(column.name) == words else f"{column.name} as {words}")
        self.reading.details.append(f"uses {listed(list(dict.fromkeys(phrases)))}")
