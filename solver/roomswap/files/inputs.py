"""The files and flags that a user has named."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from roomswap.basics.input_kinds import (
    DISTANCE,
    FLOW,
    KINDS,
    PLACEMENT,
    PLAN,
    READING_ORDER,
    ROUTES,
    TRIP_COST,
    VALUE_FLAGS,
    Half,
    InputKind,
    ValueFlag,
)
from roomswap.basics.names import listed
from roomswap.draft import geometry
from roomswap.draft.open_floor import NO_ROOMS, ROW
from roomswap.errors import InputError
from roomswap.tables.settings import NAMED_EDGES, Settings

File = str | os.PathLike[str]
CHOICES = {"metric": geometry.METRICS, "decimal": ("point", "comma"), "names": tuple(NAMED_EDGES)}
# Used in place of a flag for the file that holds a whole problem.
WHOLE = "file"


def each_of(values: Sequence[str] | None) -> list[str]:
    """The values of a repeatable flag, as a list. A caller of `load` may give a single string instead."""
    return [values] if isinstance(values, str) else [str(value) for value in values or ()]


class InputFile(NamedTuple):
    """A file that was read, with its flag or WHOLE. Unsaved work stores these tuples on disk as they are."""

    flag: str
    name: str

    @classmethod
    def here(cls, flag: str, file: File) -> "InputFile":
        return cls(flag, os.path.join(os.getcwd(), file))


@dataclass(frozen=True)
class Inputs:
    """The files and flags that a user named.

    The keys of `tables` are from KINDS, and those of `values` from VALUE_FLAGS. The other fields have the
    names of their flags.
    """

    file: File | None = None
    tables: Mapping[InputKind, File] = field(default_factory=dict)
    values: Mapping[ValueFlag, list[str]] = field(default_factory=dict)
    sample: str | None = None
    ratings: str | Mapping[str, float] | None = None
    tour: bool = False
    open: bool = False
    first: str | None = None
    last: str | None = None
    grid: str | None = None
    site: str | Sequence[float] | None = None
    row: bool = False
    metric: str | None = None
    fill_gaps: bool = False
    room_area: float | str | None = None
    in_order: bool = False
    encoding: str | None = None
    decimal: str | None = None
    names: str | None = None
    column: Sequence[str] = ()
    skip: Sequence[str] = ()
    keep: Sequence[str] = ()
    strict: bool = False

    @classmethod
    def of(cls, file: File | None = None, **keywords: Any) -> "Inputs":
        """Build from the keywords of `load`, which has one for each kind of input."""
        tables = {kind: given for kind in KINDS if (given := keywords.pop(kind.keyword, None))}
        values = {
            flag: each_of(given) if flag.may_repeat else [str(given)]
            for flag in VALUE_FLAGS
            if (given := keywords.pop(flag.keyword, None)) is not None
        }
        return cls(file, tables, values, **keywords)

    def __post_init__(self) -> None:
        for name, value in (("metric", self.metric), ("decimal", self.decimal), ("names", self.names)):
            if value is not None and value not in CHOICES[name]:
                raise InputError(f"{name} must be one of {listed(CHOICES[name])}, not {value!r}.")
        if len(self.tables.keys() & {DISTANCE, PLAN}) + bool(self.grid) > 1:
            raise InputError("give only one of --distance, --plan and --grid.")
        if self.site is not None or self.row:
            self._check_has_no_rooms()
        if self.tour and self.tables.keys() & {FLOW, ROUTES}:
            raise InputError("give --tour, or --flow and --routes, not both.")
        if self.tour and (TRIP_COST in self.tables or self.room_area is not None):
            raise InputError("a tour has no departments, so --trip-cost and --room-area do not go with it.")
        if self.file and self.sample:
            raise InputError("give a file or --sample, not both.")

    def _check_has_no_rooms(self) -> None:
        if self.site is not None and self.row:
            raise InputError("give --site or --row, not both.")
        of_rooms = {kind.flag: kind in self.tables for kind in (*Half.ROOMS.kinds, PLACEMENT)} | {
            "grid": self.grid,
            "tour": self.tour or self.open or self.first or self.last,
            "room-area": self.room_area is not None,
            "fill-gaps": self.fill_gaps,
            "in-order": self.in_order,
        }
        if given := [flag for flag, is_given in of_rooms.items() if is_given]:
            raise InputError(f"--{given[0]} does not go with --{ROW if self.row else 'site'}. {NO_ROOMS}")

    @property
    def site_size(self) -> str | None:
        """The site's size as a draft stores it, such as 25x51 or ROW. None if there is no site."""
        if self.site is None or isinstance(self.site, str):
            return ROW if self.row else self.site
        return "x".join(map(str, self.site))

    @property
    def building(self) -> str | None:
        """A name for the grid or the site, if a flag gives one in place of a file of rooms."""
        return self.grid or (None if self.site_size is None else f"site {self.site_size}")

    @property
    def settings(self) -> Settings:
        settings = Settings(self.decimal, self.names, fill_gaps=self.fill_gaps)
        for flag, values in (("column", self.column), ("skip", self.skip), ("keep", self.keep)):
            for value in each_of(values):
                settings = settings.with_flag(flag, value)
        return settings

    def missing_halves(self, kinds: Mapping[InputKind, object]) -> list[Half]:
        """What a problem would still lack with tables of these kinds."""
        by_flag = {Half.TRIPS: self.tour, Half.ROOMS: self.building}
        return [half for half in Half if not by_flag[half] and not kinds.keys() & half.kinds]

    @property
    def names_a_problem(self) -> bool:
        """Whether the inputs give a problem or half of one. Rules and today's layout alone do not."""
        return bool(self.file or self.sample) or len(self.missing_halves(self.tables)) < len(Half)

    @property
    def input_files(self) -> tuple[InputFile, ...]:
        """Every file that is named. Unsaved work is found by these names in this order, so keep the order."""
        named = {WHOLE: self.file} | {kind.flag: self.tables.get(kind) for kind in READING_ORDER}
        return tuple(InputFile.here(flag, file) for flag, file in named.items() if file)
