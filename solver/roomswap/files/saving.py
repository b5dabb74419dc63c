"""Writing a problem or a result in the format that a file's ending names."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from roomswap.basics import disk
from roomswap.basics.arrays import Array
from roomswap.basics.names import listed
from roomswap.draft.draft import Draft
from roomswap.errors import InputError, at
from roomswap.files.inputs import InputFile
from roomswap.problem import Problem, model_of
from roomswap.result import Result

if TYPE_CHECKING:
    from roomswap.views.summary import Answer

# What can be written, in plain words, and a name for it after the problem's own. The likeliest comes first.
_MENU = {
    "A report to send or print": "-report.html",
    "The report as a workbook": "-report.xlsx",
    "A picture of today and after": "-plan.svg",
    "Who is in which room, as a table": "-layout.csv",
    "The flows, as a table": ".flow.csv",
    "The distances, as a table": ".distance.csv",
    "The answer as plain text": "-answer.txt",
    "The answer for a program": "-answer.json",
    "The whole problem, to open again": "-copy.toml",
    "The problem in QAPLIB's format": ".dat",
    "The layout in QAPLIB's format": ".sln",
    "The tour in TSPLIB's format": ".tour",
}
ENDINGS = (
    "The ending picks the format. A report: .html, .xlsx, .svg. The layout: .csv, .json, .txt, .sln, .tour. "
    "The problem: .toml, .dat, .flow.csv, .distance.csv."
)


class Format(NamedTuple):
    """`check_fits` refuses a problem that the format cannot hold."""

    content: Callable[["Answer"], str | bytes]
    check_fits: Callable[[Problem], None] | None = None


def _formats() -> dict[str, Format]:
    """By ending, with .flow.csv before .csv."""
    # Imported here, so that a program which writes nothing starts sooner.
    from roomswap.formats import qaplib, reports, spreadsheets, svg, toml_file, tsplib, web_page, workbook

    def of_layout(write: Callable[[Problem, Array], str]) -> Callable[["Answer"], str]:
        return lambda answer: write(answer.problem, answer.result.assignment)

    return {
        ".html": Format(web_page.page),
        ".xlsx": Format(workbook.written, workbook.check_fits),
        ".svg": Format(svg.drawn),
        ".toml": Format(lambda answer: toml_file.dumps(answer.draft.at(answer.result.assignment))),
        ".flow.csv": Format(lambda answer: spreadsheets.matrix_csv(answer.problem, "flow")),
        ".distance.csv": Format(lambda answer: spreadsheets.matrix_csv(answer.problem, "distance")),
        ".csv": Format(of_layout(spreadsheets.layout_csv)),
        ".json": Format(lambda answer: reports.as_json(answer.problem, answer.result, answer.budget or None)),
        ".txt": Format(lambda answer: reports.as_text(answer.problem, answer.result, answer.budget)),
        ".dat": Format(lambda answer: qaplib.write_problem(answer.problem), qaplib.check_fits),
        ".sln": Format(of_layout(qaplib.write_layout), qaplib.check_has_one_room_each),
        ".tour": Format(of_layout(tsplib.write_layout), qaplib.check_has_one_room_each),
    }


def format_of(path: Path) -> Format:
    formats = _formats()
    for ending, found in formats.items():
        if path.name.lower().endswith(ending):
            return found
    raise InputError(f"{path}: the ending picks the format. Use one of {listed(list(formats), 20)}.")


def menu(problem: Problem) -> list[tuple[str, str]]:
    """What can be written of this problem, each with the end of a name for it."""
    unfit = {".tour"} if model_of(problem).tour is None else set()
    for ending, found in _formats().items():
        try:
            if found.check_fits:
                found.check_fits(problem)
        except InputError:
            unfit.add(ending)
    return [(words, name) for words, name in _MENU.items() if not name.endswith(tuple(unfit))]


def check(path: Path, problem: Problem, read: Sequence[InputFile] = ()) -> None:
    """Refuse, before any work, a file that cannot hold the problem or would destroy one that was `read`."""
    from roomswap.files import overwriting

    check_fits = format_of(path).check_fits
    overwriting.check(path, read, len(problem.today))
    if check_fits:
        with at(path):
            check_fits(problem)


def write(
    path: Path,
    draft: Draft,
    problem: Problem,
    result: Result,
    read: Sequence[InputFile] = (),
    *,
    notes: Sequence[str] = (),
    budget: Mapping[int, Result] | None = None,
) -> bytes:
    """Returns what was written. `notes` say how the files were `read`."""
    from roomswap.files import overwriting, provenance
    from roomswap.views.summary import Answer

    check(path, problem, read)
    answer = provenance.added_to(Answer(draft, problem, result, budget or {}), read, notes)
    with at(path):
        content = format_of(path).content(answer)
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
