"""Writing a problem or a result in the format that a file's ending names."""

import os
from collections.abc import Callable
from pathlib import Path

from roomswap.draft import Draft
from roomswap.errors import InputError, at
from roomswap.files import disk, native
from roomswap.files.options import Inputs
from roomswap.names import listed
from roomswap.problem import Problem
from roomswap.result import Result

Writer = Callable[[Draft, Problem, Result], str | bytes]


def _writers() -> dict[str, Writer]:
    # Imported here, so that a program which writes nothing starts sooner.
    from roomswap.files import qaplib, report, svg, tsplib
    from roomswap.files.spreadsheets import as_csv, as_xlsx, layout_rows, matrix_rows, report_sheets

    return {
        ".toml": lambda draft, _, result: native.dumps(draft.at(result.assignment)),
        ".flow.csv": lambda _, problem, __: as_csv(matrix_rows(problem, "flow")),
        ".distance.csv": lambda _, problem, __: as_csv(matrix_rows(problem, "distance")),
        ".csv": lambda _, problem, result: as_csv(layout_rows(problem, result.assignment)),
        ".xlsx": lambda _, problem, result: as_xlsx(report_sheets(problem, result)),
        ".svg": svg.drawn,
        ".json": lambda _, problem, result: report.as_json(problem, result),
        ".txt": lambda _, problem, result: report.as_text(problem, result),
        ".dat": lambda _, problem, __: qaplib.write_problem(problem),
        ".sln": lambda _, problem, result: qaplib.write_layout(problem, result.assignment),
        ".tour": lambda _, problem, result: tsplib.write_layout(problem, result.assignment),
    }


ENDINGS = (
    "The ending picks the format. The layout: .csv, .json, .txt, .sln, .tour. "
    "The problem: .toml, .dat, .flow.csv, .distance.csv. A report: .xlsx, .svg."
)


def writer_for(path: Path) -> Writer:
    for ending, writer in (writers := _writers()).items():
        if path.name.lower().endswith(ending):
            return writer
    raise InputError(f"{path}: the ending picks the format. Use one of {listed(list(writers), 20)}.")


def check(path: Path, inputs: Inputs) -> None:
    """Refuse an unknown ending, or a file that was read and holds more than would be written back."""
    writer_for(path)
    sources = [
        inputs.file,
        *(file for role, file in inputs.files.items() if role != "start" or path.suffix == ".xlsx"),
    ]
    names = [part for file in sources if file for part in (str(file), str(file).rpartition("#")[0])]
    if path.suffix.lower() != ".toml" and os.path.realpath(path) in map(
        os.path.realpath, filter(None, names)
    ):
        raise InputError(
            f"{path}: this is one of the inputs, and writing would destroy it. Choose another name."
        )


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
