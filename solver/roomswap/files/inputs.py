"""From the files that a user names to a draft."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from roomswap import describe, edits, geometry, routes, rule_edits
from roomswap.arithmetic import spell
from roomswap.cells import Cells
from roomswap.draft import Draft, Room
from roomswap.errors import InputError, at
from roomswap.files import edges, importing, lists, native, plans, qaplib, route_sheets, samples, text, tsplib
from roomswap.files.locating import Source
from roomswap.files.table import Table
from roomswap.names import counted, listed, numbered
from roomswap.problem import Problem, check_room_count

File = str | os.PathLike[str]
Notify = Callable[[str], object]
CHOICES = {"metric": geometry.METRICS, "decimal": ("point", "comma"), "names": tuple(edges.CHOICES)}
# Rooms come first, so that departments find their places among them.
ROLES = ("distance", "plan", "rooms", "flow", "routes", "departments", "start")
_ROOMS, _FLOWS = {"distance", "plan", "rooms"}, {"flow", "routes"}
# The name of the one department and room of a draft that has none yet. No file can hold it.
_NOBODY = "\0"


class HalfError(InputError):
    """A file holds one table, where a whole problem was wanted."""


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

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) is not None and value not in choices:
                raise InputError(f"{name} must be one of {listed(choices)}, not {value!r}.")
        if sum(map(bool, (self.distance, self.plan, self.grid))) > 1:
            raise InputError("give only one of --distance, --plan and --grid.")
        if self.tour and (self.flow or self.routes):
            raise InputError("give --tour, or --flow and --routes, not both.")
        if self.file and self.sample:
            raise InputError("give a file or --sample, not both.")

    @property
    def files(self) -> dict[str, File]:
        return {role: file for role in ROLES if (file := getattr(self, role))}


def nothing() -> Draft:
    """A draft to import into."""
    return replace(Draft.blank(1, 1), departments=(_NOBODY,), rooms=(_NOBODY,))


def completed(draft: Draft) -> Draft:
    """A draft of one table, with numbers for the names that it lacks."""
    if _NOBODY in draft.departments:
        return edits.rearranged(draft, numbered(len(draft.rooms)))
    return replace(draft, rooms=numbered(len(draft.rooms)))


def _touring(draft: Draft) -> Draft:
    stops = numbered(len(draft.rooms))
    draft = edits.rearranged(draft, stops)
    return replace(draft, flow=Cells.zeros(len(stops)), routes=routes.tour(stops))


def _whole_problem(path: Path, inputs: Inputs, notify: Notify) -> Draft | None:
    """The problem in a file of a format made for it. None for a file of tables."""
    if (ending := path.suffix.lower()) not in (".toml", ".dat", ".tsp", ".atsp"):
        return None
    content = text.read(path, inputs.encoding)
    if ending == ".toml":
        return native.loads(content, path)
    if ending == ".dat":
        draft = Draft.of(qaplib.read_problem(content, path))
        notify(f"{path}: {counted(len(draft.rooms), 'department')} and rooms, in QAPLIB's format")
        return draft
    distance, points = tsplib.read_problem(content, path)
    draft = replace(Draft.blank(len(distance), len(distance)), distance=Cells(distance))
    if points is not None:
        draft = replace(draft, about_rooms=tuple(Room(x=spell(x), y=spell(y)) for x, y in points.tolist()))
    notify(f"{path}: a tour of {counted(len(distance), 'place')}")
    return _touring(draft)


def _imported(
    draft: Draft, table: Table, importer: importing.Importer, inputs: Inputs, notify: Notify
) -> Draft:
    table = replace(table, decimal=inputs.decimal, names=inputs.names)
    try:
        draft, found = importer(draft, table)
    except InputError as error:
        raise InputError(
            error if str(error).startswith(table.source) else f"{table.source}: {error}"
        ) from None
    for line in table.remarks.lines(table.source, found):
        notify(line)
    return draft


def _importer(role: str, inputs: Inputs, measure: bool) -> importing.Importer:
    if role == "rooms":
        return partial(importing.rooms, metric=inputs.metric, measure=measure)
    importer: importing.Importer = importing.route_table if role == "routes" else getattr(importing, role)
    return importer


def add_file(
    draft: Draft, role: str, file: File, inputs: Inputs, notify: Notify, *, measure: bool = True
) -> Draft:
    """The draft with one part taken from a file."""
    path = Path(file)
    if role == "start" and path.suffix.lower() in (".sln", ".tour"):
        content, problem = text.read(path, inputs.encoding), draft.problem(skip_bad_routes=True)
        if path.suffix.lower() == ".tour":
            return edits.as_today(draft, tsplib.read_layout(content, path, problem))
        return edits.as_today(draft, qaplib.read_layout(content, path, problem, notify))
    source = Source(os.fspath(file), inputs.encoding)
    if role == "plan" and (drawing := source.text):
        table = Table(str(path), [])
        return _imported(
            draft,
            table,
            lambda d, _: importing.plan_text(d, plans.from_text(drawing, str(path))),
            inputs,
            notify,
        )
    if role == "routes" and (typed := source.text) and route_sheets.is_route_text(typed):
        table = Table(str(path), [], ",")
        table.remarks.notes += source.notes
        return _imported(
            draft,
            table,
            lambda d, t: importing.route_text(d, t, route_sheets.from_text(typed, t)),
            inputs,
            notify,
        )
    return _imported(draft, source.only(role), _importer(role, inputs, measure), inputs, notify)


def _tables_of(inputs: Inputs) -> dict[str, Table]:
    """The tables of a workbook that no flag replaces."""
    source, given = Source(os.fspath(inputs.file or ""), inputs.encoding), set(inputs.files)
    found: dict[str, list[Table]] = {}
    for role, table in source.tables():
        if role in ROLES and role not in given and (role != "start" or lists.has_layout_header(table)):
            found.setdefault(role, []).append(table)
    # A matrix is the whole story. Routes or a list of rooms beside it are its workings.
    if "flow" in found or given & _FLOWS or inputs.tour:
        found = {role: tables for role, tables in found.items() if role != "routes"}
    if given & _FLOWS or inputs.tour:
        found.pop("flow", None)
    if "distance" in found or given & {"distance", "plan"} or inputs.grid:
        found.pop("plan", None)
    if given & {"distance", "plan"} or inputs.grid:
        found.pop("distance", None)
    for role, group, supplied in (("flow", _FLOWS, inputs.tour), ("distance", _ROOMS, inputs.grid)):
        if not (group & (given | set(found)) or supplied):
            if len(source.tables()) == 1:
                raise HalfError(
                    f"{source.path}: no sheet or title says {role.title()}, and a problem needs two tables. "
                    "Name each, as in --flow FILE --distance FILE, or --flow 'FILE#Sheet!A1:G7'."
                )
            raise source.unclear(role, 0)
    for role, tables in found.items():
        if len(tables) > 1:
            raise source.unclear(role, len(tables))
    return {role: tables[0] for role, tables in found.items()}


def _with_rules(draft: Draft, inputs: Inputs) -> Draft:
    for field, rules in (("pin", inputs.pin), ("forbid", inputs.forbid)):
        for rule in [rules] if isinstance(rules, str) else rules:
            with at(f"--{field} {rule}"):
                draft = rule_edits.add_rule(draft, field, rule)
    if inputs.max_moves is not None:
        with at("--max-moves"):
            draft = rule_edits.set_cap(draft, str(inputs.max_moves))
    if inputs.move_cost is not None:
        with at("--move-cost"):
            draft = rule_edits.set_price(draft, str(inputs.move_cost))
    return draft


def read(inputs: Inputs, notify: Notify) -> Draft:
    file = inputs.file or (inputs.sample and samples.path(inputs.sample))
    whole = _whole_problem(Path(file), inputs, notify) if file else None
    tables, files = _tables_of(inputs) if file and not whole else {}, inputs.files
    roles = {*tables, *files}
    if not whole and not ((roles & _ROOMS or inputs.grid) and (roles & _FLOWS or inputs.tour)):
        raise InputError(
            "give a file, or --sample, or who goes where (--flow, --routes, --tour) "
            "with the rooms (--distance, --rooms, --plan, --grid)."
        )
    draft = whole or nothing()
    if inputs.grid:
        with at("--grid"):
            draft = edits.with_grid(draft, inputs.grid, inputs.metric)
    for role in ROLES:
        if role == "flow" and inputs.tour:
            draft = _touring(draft)
        count, measure = len(draft.rooms), not (roles & {"distance", "plan"} or inputs.grid)
        if role in tables:
            draft = _imported(draft, tables[role], _importer(role, inputs, measure), inputs, notify)
        elif role in files:
            draft = add_file(draft, role, files[role], inputs, notify, measure=measure)
        if role in roles - _ROOMS:
            with at(files.get(role, file)):
                check_room_count(len(draft.departments), count)
    if inputs.metric and not draft.metric:
        notify("warning: --metric has no effect, since the distances do not come from positions.")
    elif inputs.metric:
        draft = edits.measured(replace(draft, metric=inputs.metric))
    draft = _with_rules(draft, inputs)
    if any(about.size for about in draft.about_departments) and not any(
        about.size for about in draft.about_rooms
    ):
        notify(
            "warning: no room has a size, so the departments' sizes have no effect. "
            "Give --rooms an Area column."
        )
    return draft


def problem_of(draft: Draft, notify: Notify, *, skip_bad_routes: bool = False) -> Problem:
    """The draft's problem. The user is told if its layout had to be mended."""
    problem = draft.problem(skip_bad_routes=skip_bad_routes)
    if note := describe.mending(problem, np.array(draft.layout)):
        notify(note)
    return problem


def load(file: File | None = None, *, notify: Notify | None = None, **inputs: Any) -> Problem:
    """Read a problem. Keywords are the command line's inputs; `notify` gets notes and warnings.

    >>> load(sample="paper-rooms")
    <Problem: 5 departments, 5 rooms>
    """
    notify = notify or (lambda _: None)
    return problem_of(read(Inputs(file, **inputs), notify), notify)
