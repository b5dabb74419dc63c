import re
import shutil
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest

from helpers import fresh_tables, random_problem, slow_cost
from roomswap import Problem, Result, Stepper, load, save
from roomswap.draft.of_problem import draft_of
from roomswap.files.saving import Outcome
from roomswap.model.trail import Step, Trail
from roomswap.views import cost_table
from roomswap.views.working.pages import Heading

NAMES = [
    "R&D 50% #1_{x}",
    r"\input{a} $^~",
    "[Café] *Łódź*",
    "日本語 😀 Склад",
    "<b>|a|</b> `x`",
    "1. [a](b) " * 9,
]


def sections(problem, trail):
    """The tables under each heading, by their titles."""
    cost, found = trail.present.cost, []
    result = Result(cost, problem.start, "best found", problem.start, cost)
    for block in Outcome(draft_of(problem), problem, result, trail=trail).working().blocks("Title"):
        if isinstance(block, Heading):
            found.append({})
        elif isinstance(block, list):
            found[-1] |= {table.title: table for table in block}
    return found[1:]


def numbers(table):
    return np.array([[float(text.strip("[]()* ") or "nan") for text in row[1:]] for row in table.rows])


def assert_same(shown, exact, scale):
    assert np.allclose(shown, np.array(exact, float), rtol=0, atol=5.1e-5 + 1e-14 * scale, equal_nan=True)


def after_any_swap_and_a_descent(problem):
    stepper = Stepper(problem)
    trail = Trail.from_start(stepper.places, stepper.cost)
    swap = stepper.swap(0, len(problem.rooms) - 1) if len(problem.rooms) > 1 else None
    while swap:
        trail = trail.followed_by(Step("swap", stepper.places, stepper.cost, is_swap=True))
        swap = stepper.step()
    return trail


@pytest.mark.parametrize("seed", range(40))
def test_every_table_is_what_a_fresh_full_product_gives(seed):
    problem = random_problem(seed)
    trail, count, size = after_any_swap_and_a_descent(problem), len(problem.departments), len(problem.rooms)
    _, *steps, _ = sections(problem, trail)
    assert len(steps) == len(trail.steps)
    for k, (tables, step) in enumerate(zip(steps, trail.steps, strict=True)):
        fresh = fresh_tables(problem, step.places)
        fresh["F"], scale = fresh["T"] + fresh["U"], float(np.abs(fresh["T"]).max())
        for letter, exact in fresh.items():
            (shown,) = (table for title, table in tables.items() if re.match(f"{letter}[ ,:]", title))
            assert_same(numbers(shown), exact, scale)
        gains = np.full((size, size), np.nan)
        for i, j in zip(*np.triu_indices(count, 1, size), strict=True):
            swapped = step.places.copy()
            swapped[[i, j]] = swapped[[j, i]]
            gains[i, j] = slow_cost(problem, step.places[:count]) - slow_cost(problem, swapped[:count])
        if size > 1:
            assert_same(numbers(tables["Gains"]), gains[:-1, 1:], scale)
        if pair := k < trail.position and trail.swap_to(k + 1):
            after, order = fresh_tables(problem, trail.steps[k + 1].places), np.arange(size)
            order[list(pair)] = pair[::-1]
            products = [numbers(table)[1:, 1:] for title, table in tables.items() if "of T" in title]
            assert_same(sum(products) / 2, (fresh["T"] - after["T"][:, order]) / 2, scale)
            assert_same(numbers(tables["The correction of U"]), (fresh["U"] - after["U"])[:, pair], scale)


@pytest.mark.parametrize("most", [1, 4, 1000])
@pytest.mark.parametrize("source", [*range(10), "workshop", "broadcast-45"])
def test_the_cost_table_multiplies_out_and_adds_up(source, most):
    problem = random_problem(source) if isinstance(source, int) else load(sample=source, move_cost=7)
    stepper = Stepper(problem)
    stepper.step()
    rows = cost_table.rows(problem, stepper.places, most)
    assert sum(row.cost for row in rows) == pytest.approx(problem.cost(stepper.assignment))
    assert all(row.trips is None or row.trips * row.distance == pytest.approx(row.cost) for row in rows)
    assert len(rows) <= max(most, 3)


def written(solve, ending, *inputs):
    assert solve(*inputs, "--working", f"w.{ending}")[0] == 0
    return Path(f"w.{ending}").read_text("utf-8")


@pytest.mark.parametrize("ending", ["html", "md", "tex", "txt"])
def test_each_format_has_the_papers_steps_and_can_have_gains_only(ending, solve):
    full = written(solve, ending, "--sample", "paper-rooms")
    brief = written(solve, ending, "--sample", "paper-rooms", "--gains-only")
    for text in (full.replace("{[}", "[").replace("{]}", "]"), brief.replace("{[}", "[").replace("{]}", "]")):
        parts = ["2.5327", "[0.3660]", "swap 1 and 5", "[0.3333]", "swap 3 and 4", "0.7440", "Local optimum"]
        assert re.search(".*".join(map(re.escape, parts)), text, re.S)
    assert "F = T + U" in full and "F = T + U" not in brief and "correction" not in brief


def test_the_trace_is_the_workings_steps(solve):
    trace = solve("--sample", "paper-rooms", "--trace")[1].partition("Step     ")[0]
    assert "[0.3333]" in trace and trace in written(solve, "txt", "--sample", "paper-rooms")


def test_the_trace_goes_into_a_text_file_and_is_not_left_out_of_another_in_silence(solve):
    _, out, err = solve("--sample", "paper-rooms", "--trace", "-o", "a.txt")
    assert Path("a.txt").read_text("utf-8") == out and not err
    assert "--working" in solve("--sample", "paper-rooms", "--trace", "-o", "a.html")[2]


def test_a_large_problem_gives_the_rows_that_matter_and_says_so(solve):
    text = written(solve, "md", "--sample", "broadcast-45", "--gains-only")
    first = text.partition("### Gains")[2].partition("###")[0]
    assert "too large to show whole" in text and "**[596]**" in first and first.count("\n|") == 2 + 7


def test_a_long_descent_lists_its_later_steps_and_still_ends_on_the_local_optimum(solve):
    save("p.toml", Problem(*np.random.default_rng(0).integers(0, 9, (2, 170, 170))))
    text, count = written(solve, "txt", "p.toml", "--gains-only"), len(Stepper(load("p.toml")).run())
    assert count > 101 and re.findall(r"After step (\d+)", text)[-2:] == ["99", str(count)]
    assert "are only listed" in text and "Local optimum" in text


@pytest.fixture
def awkward():
    flow, distance = np.random.default_rng(1).integers(0, 9, (2, 6, 6)) * (1 - np.eye(6, dtype=int))
    save("awkward.toml", Problem(flow, distance, NAMES, NAMES[::-1]))
    return "awkward.toml"


def test_names_stay_text_on_a_page_and_in_markdown(awkward, solve):
    class Reader(HTMLParser):
        def handle_data(self, data):
            texts.append(data)

    texts, page = [], written(solve, "html", awkward)
    Reader().feed(page)
    assert all(name.strip() in "".join(texts) for name in NAMES) and "<b>" not in page
    markdown = written(solve, "md", awkward)
    assert not re.search(r"(?<!\\)[<`]|\]\(", markdown)
    for table in re.findall(r"(?:^\|.*\n)+", markdown, re.M):
        assert len({len(re.findall(r"(?<!\\)\|", line)) for line in table.splitlines()}) == 1


def test_names_stay_text_in_latex(awkward, solve):
    assert "shows their codes" in solve(awkward, "--working", "w.tex")[2]
    body = Path("w.tex").read_text("utf-8").partition(r"\begin{document}")[2]
    assert r"\input" not in body and not re.search(r"(?<!\\)[%#_]", body)
    assert r"Caf\'{e}" in body and re.sub(r"\\letter\{\w+\}\{.\}", "", body).isascii()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles_and_fits_its_pages(awkward, solve):
    written(solve, "tex", awkward)
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "w.tex"], capture_output=True
    )
    assert run.returncode == 0 and b"Overfull" not in run.stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--working", "w.pdf"], "print the .html"),
        (["--working", "w.md", "--method", "exact"], "--method steps"),
        (["--working", "w.html", "-o", "w.html"], "its own file"),
        (["--working", "routes.txt", "--routes", "routes.txt"], "one of the inputs"),
        (["-o", "w.tex"], "--working"),
    ],
)
def test_a_working_that_cannot_be_written_is_refused(arguments, message, solve):
    Path("routes.txt").write_text("1 -> 2: 3\n")
    status, _, err = solve("--sample", "paper-rooms", *arguments)
    assert status == 2 and message in err and Path("routes.txt").read_text() == "1 -> 2: 3\n"
