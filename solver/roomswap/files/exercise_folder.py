"""Writing a folder of exercises: a file to open for each, pages to print, and an answer key."""

from dataclasses import replace
from itertools import islice
from pathlib import Path

from roomswap.basics import disk
from roomswap.descent import descend
from roomswap.draft import exercises
from roomswap.draft.draft import Draft
from roomswap.errors import InputError
from roomswap.files.saving import Outcome
from roomswap.formats import toml_writer
from roomswap.formats.pages import html
from roomswap.proving import prove
from roomswap.views.working import exercise_pages
from roomswap.views.working.document import Working

QUESTIONS, KEY = "exercises.html", "answers.html"
_MOST = 500


def _worked(draft: Draft, *, gains_only: bool) -> Working:
    problem = draft.problem()
    working = Outcome(draft, problem, descend(problem)).working(gains_only=gains_only)
    # One worker and a fixed seed give the same layout every time, even if several are optimal.
    proof = prove(problem, seed=0, workers=1)
    return replace(working, best=proof.assignment if proof.status == "optimal" else None)


def _files(departments: int, count: int, seed: int, *, gains_only: bool) -> dict[str, str]:
    invented = islice(exercises.invented(departments, seed), count)
    drafts = {k: replace(draft, title=f"Exercise {k}") for k, draft in enumerate(invented, 1)}
    workings = [_worked(draft, gains_only=gains_only) for draft in drafts.values()]
    command = f"roomswap exercise --departments {departments} --count {count} --seed {seed}"
    return {
        **{f"exercise-{k:0{len(str(count))}}.toml": toml_writer.dumps(draft) for k, draft in drafts.items()},
        QUESTIONS: html.written(
            block for draft in drafts.values() for block in exercise_pages.question(draft)
        ),
        KEY: html.written(exercise_pages.key(workings, command)),
    }


def write(folder: Path, departments: int, count: int, seed: int, *, gains_only: bool) -> None:
    """Write the exercises. No file is replaced by a different one, so a set handed out keeps its answers."""
    if not 1 <= count <= _MOST:
        raise InputError(f"--count is from 1 to {_MOST}, not {count}.")
    if seed < 0:
        raise InputError(f"--seed is 0 or more, not {seed}.")
    texts = _files(departments, count, seed, gains_only=gains_only)
    files = {folder / name: text.encode() for name, text in texts.items()}
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise InputError(
            f"{folder}: this folder cannot be made: {disk.reason_for(error)}. Choose another."
        ) from None
    for path, content in files.items():
        if path.exists() and disk.read(path) != content:
            raise InputError(
                f"{path} is already there, and differs. Nothing was written. Choose another folder."
            )
    for path, content in files.items():
        disk.write(path, content)
