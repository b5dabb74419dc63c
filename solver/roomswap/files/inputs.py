"""The inputs that a user can name."""

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from roomswap.basics.names import listed
from roomswap.draft import geometry
from roomswap.errors import InputError
from roomswap.tables.settings import NAMED_EDGES, Settings

File = str | os.PathLike[str]
WARNING = re.compile("(?:^|(?<=: ))warning: ")
CHOICES = {
    "metric": geometry.METRICS,
    "decimal": ("point", "comma"),
    "names": tuple(NAMED_EDGES),
}
# Rooms come first, so that departments find their places among them.
ROLES = ("distance", "plan", "rooms", "flow", "routes", "trip-cost", "departments", "start")
# Among the notes on how files were read, this says that the problem has changed since.
EDITED = "changed in roomswap after the files were read"


def each_of(values: Sequence[str] | None) -> list[str]:
    """The values of a flag that may be repeated. A program may give one by itself."""
    return [values] if isinstance(values, str) else [str(value) for value in values or ()]


class InputFile(NamedTuple):
    """A file that was read. Its role is one of ROLES, or "file" for a whole problem."""

    role: str
    name: str


@dataclass(frozen=True)
class Inputs:
    """The command line's inputs, under the names of its flags."""

    file: File | None = None
    sample: str | None = None
    flow: File | None = None
    routes: File | None = None
    tour: bool = False
    distance: File | None = None
    rooms: File | None = None
    plan: File | None = None
    grid: str | None = None
    metric: str | None = None
    start: File | None = None
    departments: File | None = None
    pin: Sequence[str] = ()
    forbid: Sequence[str] = ()
    max_moves: int | str | None = None
    move_cost: float | str | None = None
    encoding: str | None = None
    decimal: str | None = None
    names: str | None = None
    column: Sequence[str] = ()
    skip: Sequence[str] = ()
    trip_cost: File | None = None
    ratings: str | Mapping[str, float] | None = None
    fill_gaps: bool = False
    open: bool = False
    first: str | None = None
    last: str | None = None
    room_area: float | str | None = None

    def __post_init__(self) -> None:
        for name, value in (("metric", self.metric), ("decimal", self.decimal), ("names", self.names)):
            if value is not None and value not in CHOICES[name]:
                raise InputError(f"{name} must be one of {listed(CHOICES[name])}, not {value!r}.")
        if sum(map(bool, (self.distance, self.plan, self.grid))) > 1:
            raise InputError("give only one of --distance, --plan and --grid.")
        if self.tour and (self.flow or self.routes):
            raise InputError("give --tour, or --flow and --routes, not both.")
        if self.tour and (self.trip_cost or self.room_area is not None):
            raise InputError("a tour has no departments, so --trip-cost and --room-area do not go with it.")
        if self.file and self.sample:
            raise InputError("give a file or --sample, not both.")

    @property
    def settings(self) -> Settings:
        settings = Settings(
            self.decimal, self.names, fill_gaps=self.fill_gaps, has_trip_costs=bool(self.trip_cost)
        )
        for flag, values in (("column", self.column), ("skip", self.skip)):
            for value in each_of(values):
                settings = settings.with_flag(flag, value)
        return settings

    @property
    def files(self) -> dict[str, File]:
        """The files given for parts of the problem, by their roles."""
        given = (
            self.distance,
            self.plan,
            self.rooms,
            self.flow,
            self.routes,
            self.trip_cost,
            self.departments,
            self.start,
        )
        return {role: file for role, file in zip(ROLES, given, strict=True) if file}

    @property
    def replaces_parts(self) -> bool:
        return bool(self.files or self.tour or self.grid or self.room_area is not None)

    @property
    def names_a_problem(self) -> bool:
        """Rules and today's layout alone do not."""
        tables = self.files.keys() - {"start", "departments", "trip-cost"}
        return any((self.file, self.sample, self.tour, self.grid, tables))

    @property
    def input_files(self) -> tuple[InputFile, ...]:
        named = {"file": self.file, **self.files}
        return tuple(InputFile(role, os.path.join(os.getcwd(), file)) for role, file in named.items() if file)
