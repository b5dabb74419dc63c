"""Writing a problem or a result in the format that a file's ending names."""

import csv
import io
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from roomswap.draft import Draft
from roomswap.errors import InputError, at
from roomswap.files import disk, native, qaplib, report, tsplib
from roomswap.names import listed
from roomswap.problem import Problem
from roomswap.result import Result


def _csv(rows: Iterable[Sequence[object]]) -> str:
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue()


def _matrix(names: Sequence[str], values: list[list[float]]) -> str:
    return _csv([["", *names], *([name, *row] for name, row in zip(names, values, strict=True))])


def _layout(problem: Problem, result: Result) -> str:
    rooms = (problem.rooms[room] for room in result.assignment)
    return _csv([("department", "room"), *zip(problem.departments, rooms, strict=True)])


Writer = Callable[[Draft, Problem, Result], str | bytes]
WRITERS: dict[str, Writer] = {
    ".toml": lambda draft, _, result: native.dumps(draft.at(result.assignment)),
    ".flow.csv": lambda _, problem, __: _matrix(problem.departments, problem.flow.tolist()),
    ".distance.csv": lambda _, problem, __: _matrix(problem.rooms, problem.distance.tolist()),
    ".csv": lambda _, problem, result: _layout(problem, result),
    ".json": lambda _, problem, result: report.as_json(problem, result),
    ".txt": lambda _, problem, result: report.as_text(problem, result),
    ".dat": lambda _, problem, __: qaplib.write_problem(problem),
    ".sln": lambda _, problem, result: qaplib.write_layout(problem, result.assignment),
    ".tour": lambda _, problem, result: tsplib.write_layout(problem, result.assignment),
}


ENDINGS = (
    "The ending picks the format. The layout: .csv, .json, .txt, .sln, .tour. "
    "The problem: .toml, .dat, .flow.csv, .distance.csv."
)


def writer_for(path: Path) -> Writer:
    for ending, writer in WRITERS.items():
        if path.name.lower().endswith(ending):
            return writer
    raise InputError(f"{path}: the ending picks the format. Use one of {listed(list(WRITERS), 20)}.")


def write(path: Path, draft: Draft, problem: Problem, result: Result) -> None:
    writer = writer_for(path)
    with at(path):
        content = writer(draft, problem, result)
    disk.write(path, content.encode(errors="replace") if isinstance(content, str) else content)


def save(file: str | os.PathLike[str], problem: Problem, result: Result | None = None) -> None:
    """Write a problem or its result, as `-o` does. With no result, the layout is the problem's start."""
    cost = problem.cost(problem.start)
    result = result or Result(cost, problem.start, "best found", problem.start, cost)
    write(Path(file), Draft.of(problem), problem, result)
