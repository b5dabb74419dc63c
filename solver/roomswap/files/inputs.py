"""From the files that a user names to a draft."""

import csv
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from roomswap import layouts, routes
from roomswap.arithmetic import evaluate
from roomswap.arrays import numbers
from roomswap.cells import Cells
from roomswap.draft import Draft
from roomswap.errors import InputError, at
from roomswap.files import native, qaplib, samples, text, tsplib
from roomswap.names import Index, numbered
from roomswap.problem import Problem

File = str | os.PathLike[str]
Notify = Callable[[str], object]


@dataclass(frozen=True)
class Inputs:
    """The command line's inputs, under the names of its flags."""

    file: File | None = None
    sample: str | None = None
    flow: File | None = None
    tour: bool = False
    distance: File | None = None
    start: File | None = None


def _rows(path: Path) -> list[list[str]]:
    return [row for row in csv.reader(text.read(path).splitlines()) if row]


def _matrix(path: Path) -> tuple[tuple[str, ...], Cells]:
    head, *body = _rows(path) or [[]]
    if not body or [row[0] for row in body] != head[1:]:
        raise InputError(f"{path}: the table needs the same names along the top and down the side.")
    values = []
    for number, row in enumerate(body, 2):
        with at(f"{path}, row {number} ({row[0]})"):
            values.append([evaluate(cell) for cell in row[1:]])
    return tuple(head[1:]), Cells(numbers(values))


def _touring(rooms: tuple[str, ...], distance: Cells) -> Draft:
    draft = Draft.blank(len(rooms), len(rooms))
    return replace(draft, rooms=rooms, distance=distance, routes=routes.tour(draft.departments))


def _whole_problem(path: Path) -> Draft:
    if path.suffix.lower() == ".dat":
        return Draft.of(qaplib.read_problem(text.read(path), path))
    if path.suffix.lower() in (".tsp", ".atsp"):
        distance, _ = tsplib.read_problem(text.read(path), path)
        return _touring(numbered(len(distance)), Cells(distance))
    return native.loads(text.read(path), path)


def read(inputs: Inputs, notify: Notify) -> Draft:
    if inputs.file or inputs.sample:
        draft = _whole_problem(Path(inputs.file or samples.path(inputs.sample or "")))
    elif inputs.flow and inputs.distance:
        (departments, flow), (rooms, distance) = _matrix(Path(inputs.flow)), _matrix(Path(inputs.distance))
        draft = Draft(departments, rooms, flow, distance, tuple(range(len(departments))))
    elif inputs.tour and inputs.distance:
        draft = _touring(*_matrix(Path(inputs.distance)))
    else:
        raise InputError("give a file, --sample, or --flow with --distance.")
    if inputs.start and (path := Path(inputs.start)).suffix.lower() == ".sln":
        return draft.at(qaplib.read_layout(text.read(path), path, draft.problem(), notify))
    if inputs.start and path.suffix.lower() == ".tour":
        return draft.at(tsplib.read_layout(text.read(path), path, draft.problem()))
    if inputs.start:
        pairs = [(row[0], row[-1]) for row in _rows(path)[1:]]
        with at(path):
            layout = layouts.from_names(
                pairs, Index(draft.departments, "department"), Index(draft.rooms, "room")
            )
        return replace(draft, layout=layout)
    return draft


def load(file: File | None = None, *, notify: Notify | None = None, **inputs: Any) -> Problem:
    """Read a problem. Keywords are the command line's inputs; `notify` gets notes and warnings.

    >>> load(sample="paper-rooms")
    <Problem: 5 departments, 5 rooms>
    """
    return read(Inputs(file, **inputs), notify or (lambda _: None)).problem()
