"""Writing a problem or a result in the format that a file's ending names."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from roomswap.basics import disk
from roomswap.basics.notes import Note
from roomswap.draft.draft import Draft
from roomswap.errors import at
from roomswap.files.inputs import InputFile
from roomswap.formats import catalog
from roomswap.problem import Problem
from roomswap.result import Result


def check(path: Path, problem: Problem, read: Sequence[InputFile] = ()) -> None:
    """Refuse, before any work, a file that cannot hold the problem or would destroy one that was `read`."""
    # Imported here, so that a program which writes nothing starts sooner.
    from roomswap.files import overwriting

    found, _ = catalog.for_writing(path)
    overwriting.check(path, read, len(problem.today))
    if found.check_fits:
        with at(path):
            found.check_fits(problem)


def write(
    path: Path,
    draft: Draft,
    problem: Problem,
    result: Result,
    read: Sequence[InputFile] = (),
    *,
    notes: Sequence[Note] = (),
    is_edited: bool = False,
    budget: Mapping[int, Result] | None = None,
) -> bytes:
    """Returns what was written. `notes` say how the files were `read`, and the draft `is_edited` since."""
    from roomswap.files import overwriting, report_sources
    from roomswap.views.summary import Answer

    check(path, problem, read)
    answer = report_sources.added_to(
        Answer(draft, problem, result, budget or {}), read, notes, is_edited=is_edited
    )
    _, writer = catalog.for_writing(path)
    with at(path):
        content = writer(answer)
    if isinstance(content, str):
        content = overwriting.with_comments_kept(path, read, content).encode(errors="replace")
    disk.write(path, content)
    return content


def save(file: str | os.PathLike[str], problem: Problem, result: Result | None = None) -> None:
    """Write a problem or its result, as the command line's -o does. The file is replaced whole or not at all.

    A Problem holds only numbers, so routes, plans and sums are not written as they were typed.

    Args:
        file: Its ending picks the format. The layout: .csv, .json, .txt, .sln or .tour. The problem:
            .toml, .dat, .flow.csv or .distance.csv. A report: .html, .xlsx or .svg.
        problem: The problem to write, or the one that the result belongs to.
        result: The layout to write. By default the problem's start.

    Raises:
        InputError: If the ending is unknown, the format cannot hold the problem, or the write fails.
    """
    cost = problem.cost(problem.start)
    result = result or Result(cost, problem.start, "best found", problem.start, cost)
    write(Path(file), Draft.of(problem), problem, result)
