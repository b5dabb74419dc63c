"""Writing a problem or a result in the format that a file's ending names."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from roomswap.basics import disk
from roomswap.basics.notes import Note, Notify, warning
from roomswap.draft.draft import Draft
from roomswap.draft.of_problem import draft_of
from roomswap.errors import at
from roomswap.files import trails
from roomswap.files.inputs import InputFile
from roomswap.formats import catalog
from roomswap.model.trail import Trail
from roomswap.problem import Problem
from roomswap.result import Result

if TYPE_CHECKING:
    from roomswap.views.summary import Answer
    from roomswap.views.working.document import Working


def check(path: Path, problem: Problem, read: Sequence[InputFile] = ()) -> None:
    """Refuse, before any work, a file that cannot hold the problem or would destroy one that was `read`."""
    # Imported here, so that a program which writes nothing starts sooner.
    from roomswap.files import overwriting

    found, _ = catalog.for_writing(path)
    overwriting.check(path, read, sum(problem.room_counts))
    if found.check_fits:
        with at(path):
            found.check_fits(problem)


def check_working(path: Path, read: Sequence[InputFile]) -> None:
    from roomswap.files import overwriting

    catalog.for_the_working(path)
    overwriting.check(path, read)


@dataclass(frozen=True)
class Outcome:
    """All that can be written of a problem and its result.

    `read` has the input files, `notes` say how they were read, and `is_edited` whether the draft has changed
    since. `trail` is for a result that was reached step by step. Without one, the result follows any steps
    that the draft was saved with.
    """

    draft: Draft
    problem: Problem
    result: Result
    read: Sequence[InputFile] = ()
    notes: Sequence[Note] = ()
    is_edited: bool = False
    budget: Mapping[int, Result] | None = None
    trail: Trail | None = None
    notify: Notify = lambda _: None
    metric: str | None = None

    @cached_property
    def answer(self) -> "Answer":
        from roomswap.files import report_sources
        from roomswap.views.summary import Answer

        answer = Answer(self.draft, self.problem, self.result, self.budget, metric=self.metric)
        return report_sources.added_to(answer, self.read, self.notes, is_edited=self.is_edited)

    @cached_property
    def _steps(self) -> Trail:
        return self.trail or trails.with_result(
            trails.of_draft(self.draft, self.problem, self.notify), self.problem, self.result
        )

    def working(self, *, gains_only: bool = False) -> "Working":
        from roomswap.views.working.document import Working

        best = self.result.assignment if self.result.status == "optimal" else None
        return Working(self.answer, self._steps, gains_only, best)

    def write(self, path: Path, preface: str = "") -> bytes:
        """Write the format that the path's ending names, and return the bytes. Text begins with `preface`."""
        from roomswap.files import overwriting

        check(path, self.problem, self.read)
        found, writer = catalog.for_writing(path)
        answer = self.answer
        if found is catalog.OWN:
            answer = replace(answer, draft=trails.into_draft(self.draft, self._steps))
        with at(path):
            content = writer(answer)
        if isinstance(content, str):
            content = overwriting.with_comments_kept(path, self.read, preface + content).encode(
                errors="replace"
            )
        disk.write(path, content)
        return content

    def write_working(self, path: Path, *, gains_only: bool = False) -> None:
        check_working(path, self.read)
        title = f"The working: {self.draft.title}" if self.draft.title else "The working"
        found = catalog.for_the_working(path)
        text = found.write(self.working(gains_only=gains_only).blocks(title))
        disk.write(path, text.encode(errors="replace"))
        if found.beyond_ascii and not text.isascii():
            self.notify(warning(found.beyond_ascii))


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
    Outcome(draft_of(problem), problem, result).write(Path(file))
