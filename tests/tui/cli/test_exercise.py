import re
from itertools import combinations, islice
from pathlib import Path

import pytest

from helpers import every_layout, slow_cost
from roomswap import load
from roomswap.descent import descend
from roomswap.draft import exercises
from roomswap_tui import cli


def exercise(*arguments):
    return cli.main(["exercise", *map(str, arguments)])


def plain_steps(problem):
    """The costs along the descent, from the cost of every swapped layout. No best swap may have an equal."""
    layout, rows = problem.start.tolist(), range(len(problem.rooms))
    costs = [slow_cost(problem, layout)]
    while True:
        swapped = [[layout[{i: j, j: i}.get(k, k)] for k in rows] for i, j in combinations(rows, 2)]
        (least, layout), (second, _), *_ = sorted((slow_cost(problem, each), each) for each in swapped)
        if least >= costs[-1]:
            return costs
        assert least < second
        costs.append(least)


@pytest.mark.parametrize("departments", range(4, 13))
def test_each_takes_two_to_four_steps_with_one_best_swap_at_each(departments):
    problems = [draft.problem() for draft in islice(exercises.invented(departments, 7), 8)]
    assert len({problem.flow.tobytes() for problem in problems}) == 8
    for problem in problems:
        assert (
            problem.flow.dtype == problem.distance.dtype == int
            and 0 <= problem.flow.min() < problem.flow.max() < 10
        )
        assert len(problem.departments) == departments and 2 <= len(plain_steps(problem)) - 1 <= 4


def test_the_key_says_where_the_local_optimum_is_not_the_best():
    assert exercise("--departments", 6, "--count", 10, "--seed", 1, "-o", "set") == 0
    problems = [load(path) for path in sorted(Path("set").glob("*.toml"))]
    questions, key = (Path("set", name).read_text("utf-8") for name in ("exercises.html", "answers.html"))
    assert len(problems) == questions.count("<h1>") == 10 and not re.search("seed|Best:", questions)
    are_best = []
    for problem, working in zip(problems, key.split("<h1>Exercise")[1:], strict=True):
        costs, least = plain_steps(problem), min(slow_cost(problem, each) for each in every_layout(problem))
        assert re.findall(r"<h2>(?:Start|After step \d): cost (\d+)", working) == list(map(str, costs))
        are_best.append(least == costs[-1])
        assert ("This is the best layout" if are_best[-1] else f"The best costs {least}.") in working
    assert set(are_best) == {True, False}


def test_the_same_seed_repeats_them_and_another_set_does_not_replace_them(capsys):
    def files(folder):
        return {path.name: path.read_bytes() for path in Path(folder).iterdir()}

    assert exercise("--count", 2, "-o", "first") == 0
    seed, first = int(re.search(r"seed (\d+)", capsys.readouterr().out)[1]), files("first")
    assert exercise("--count", 2, "--seed", seed, "-o", "again") == 0 and files("again") == first
    assert exercise("--count", 2, "--seed", seed, "-o", "first") == 0
    assert exercise("--count", 2, "--seed", seed + 1, "-o", "first") == 2 and files("first") == first


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--departments", 3], "from 4 to 12"),
        (["--count", 0], "--count"),
        (["--seed", -1], "--seed"),
        (["--count", 1, "-o", "file"], "cannot be made"),
    ],
)
def test_bad_flags_are_refused(arguments, message, capsys):
    Path("file").touch()
    assert exercise(*arguments) == 2 and message in capsys.readouterr().err
    assert not Path("exercises").exists()


def test_the_key_calls_no_layout_the_best_without_a_proof(monkeypatch):
    monkeypatch.setattr("roomswap.files.exercise_folder.prove", lambda problem, **_: descend(problem))
    assert exercise("--departments", 9, "--count", 1, "--seed", 1) == 0
    key = Path("exercises", "answers.html").read_text("utf-8")
    assert "may not be the best" in key and "is the best" not in key
