"""A move by team, in the user's own numbers."""

import json
import re
import shutil
import subprocess
from html import unescape
from pathlib import Path

import numpy as np
import pytest
from openpyxl import load_workbook

from helpers import same
from roomswap import Problem, Rules, load, savings, search
from roomswap.draft import new_problem
from roomswap.views import figures, moves
from roomswap.views.whereabouts import Whereabouts

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
DRAWN = ["--flow", "flow.csv", "--plan", "plan.txt", "--method", "exact"]


@pytest.fixture(autouse=True)
def three_teams():
    """Lab and Shop are 4 apart on average, and Lab and Ward 2, so today's trips cost 10 × 4 + 1 × 2 = 42."""
    Path("flow.csv").write_text("From,To,Trips\nLab,Shop,10\nLab,Ward,1\n")
    Path("plan.txt").write_text("floor: Ground\nLab Lab Ward Ward Shop Shop\n")


def words_of(file):
    return " ".join(unescape(re.sub("<[^>]*>", " ", Path(file).read_text().split("</style>")[1])).split())


def test_every_report_counts_the_users_own_trips_and_names_no_occupant(solve):
    """With Lab in the middle, they cost 10 × 2 + 1 × 2 = 22. The assumed ones are (11 + 1 + 10) / 2 = 11."""
    text = solve(*DRAWN, "-o", "r.html", "-o", "r.svg", "-o", "r.xlsx", "-o", "r.json")[1]
    summary = " ".join(str(cell) for row in load_workbook("r.xlsx")["Summary"].values for cell in row if cell)
    assert "Cost 22, 47.6 % less than 42 before" in text
    for words in (words_of("r.html"), words_of("r.svg"), summary):
        assert words.startswith("Move 2 departments (4 rooms) and walk 48 % less")
    for words in (text, words_of("r.html"), words_of("r.svg"), summary):
        assert "Assumed trips" in words and "11 today and 11 after" in words
        assert "Only Lab with Shop (saves 20) gains" in words and "Nobody walks further" in words
        assert "Ground, west end" in words and not re.search(r"(from|to|,) (Lab|Ward|Shop) \d", words)
    assert "1 Lab Ground, west end Ground, centre 2 48 % less" in words_of("r.html")
    assert "1 Lab Ground, 1 Ground, 3" in words_of("r.html").partition("Appendix")[2]
    assert json.loads(Path("r.json").read_text())["cost"] == 33


def test_trips_inside_a_team_that_were_typed_are_the_users_own(solve):
    Path("flow.csv").write_text("From,To,Trips\nLab,Shop,10\nLab,Ward,1\nLab,Lab,8\n")
    assert "Cost 30, 40.0 % less than 50 before" in solve(*DRAWN)[1]


def test_whoever_walks_further_is_named(solve):
    assert "Who walks further than before: Ward (100 % more)." in solve(*DRAWN, "--pin", "Lab=Lab")[1]


@pytest.mark.parametrize(("before", "after"), [(-4, -8), (4, -1), (0, 3), (-2, 1)])
def test_a_negative_cost_has_no_percentage(before, after):
    assert figures.percent_saved(before, after) is None


@pytest.mark.parametrize(
    ("flow", "flags", "has_today"),
    [
        ("A,C,5\nA,B,1", ["--grid", "1x3"], False),
        ("1,3,5\n1,2,1", ["--grid", "1x3"], False),
        ("1,3,5\n1,2,1", ["--plan", "1 2 3"], False),
        ("A,C,5\nA,B,1", ["--plan", "A y z"], False),
        ("A,C,5\nA,B,1", ["--plan", "A B C"], True),
        ("1,3,5\n1,2,1", ["--plan", "3 2 1"], True),
        ("1,3,5\n1,2,1", ["--grid", "1x3", "--start", "1,1\n2,2\n3,3"], True),
        ("A,B,1\nA,C,5", ["--grid", "1x3", "--in-order"], True),
    ],
)
def test_only_a_layout_of_today_gives_a_saving_and_moves_also_after_saving(flow, flags, has_today, solve):
    Path("flow.csv").write_text(f"From,To,Trips\n{flow}\n")
    if flags[-2] in ("--plan", "--start"):
        Path("given.txt").write_text(flags[-1] + "\n")
        flags = [*flags[:-1], "given.txt"]
    for given in (["--flow", "flow.csv", *flags], ["saved.toml"]):
        text = solve(*given, "-o", "r.html", "-o", "r.svg", "-o", "saved.toml", "-o", "r.json")[1]
        for words in (text, words_of("r.html"), words_of("r.svg")):
            assert [bool(re.search(sign, words)) for sign in ("% less", "Stage")] == [has_today] * 2
        assert json.loads(Path("r.json").read_text())["today_cost"] >= 6


def test_a_new_building_has_no_layout_of_today():
    assert load(sample="paper-rooms").has_today
    Path("new.txt").write_text("a b c d e\n")
    assert not load(sample="paper-rooms", plan="new.txt").has_today


def test_a_cap_still_lists_its_moves_from_the_order_given(solve):
    solve("--flow", "flow.csv", "--grid", "1x3", "--max-moves", "2", "-o", "r.html")
    words = words_of("r.html")
    assert words.startswith("Move 2 departments for a cost of 11") and "No layout of today" in words


def test_the_cost_between_centres_is_that_of_the_textbooks(solve):
    Path("flow.csv").write_text(",A,B,C,D\nA,0,2,4,4\nB,1,0,1,3\nC,2,1,0,2\nD,4,1,0,0\n")
    Path("plan.txt").write_text("A A A A A B B B\n" * 2 + "C C C C D D D D\n" * 2)
    Path("far.csv").write_text("0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n")
    flags = [*DRAWN[:4], "--method", "steps", "--json"]
    assert json.loads(solve(*flags)[1])["today_centre_cost"] == 102
    centres = np.array([(2, 0.5), (6, 0.5), (1.5, 2.5), (5.5, 2.5)])
    straight = (load(flow="flow.csv", grid="2x2").flow * np.hypot(*(centres[:, None] - centres).T)).sum()
    assert json.loads(solve(*flags, "--metric", "straight")[1])["today_centre_cost"] == same(straight)
    assert (
        json.loads(solve("--flow", "flow.csv", "--distance", "far.csv", "--json")[1])["centre_cost"] is None
    )


def test_a_long_chain_of_teams_is_cut_into_four_stages():
    problem = Problem(np.ones((8, 8)), np.ones((18, 18)), room_counts=[2] * 8)
    found = moves.by_department(problem, problem.today + 2)
    assert [move.stage for move in found[::2]] == [4, 4, 3, 3, 2, 2, 1, 1]


@pytest.mark.parametrize(
    ("desks", "words"),
    [
        (range(1, 29), "Ground, west half"),
        (range(113, 121), "First, east end"),
        (range(25, 37), "Ground, centre"),
        (range(41, 49), "Ground, east of centre"),
        ([1, 2, 5, 6], "Ground, north-west"),
        (range(4, 61, 4), "Ground, south side"),
        ([1, 2, 3, 58, 59, 60], "Ground, 1–3, 58–60"),
        ([60, *range(61, 121)], "Ground, desk 60; First, throughout"),
    ],
)
def test_a_place_is_given_by_its_floor_and_the_compass(desks, words):
    draft = new_problem.draft_of("A, B", "floors", "2 x 60", "3")
    assert Whereabouts(draft, draft.problem()).roughly([draft.rooms.index(str(k)) for k in desks]) == words


@pytest.fixture(scope="module")
def office_and_answer():
    office = load(sample="office")
    return office, search(office, iterations=20_000, seed=1, workers=1)


@pytest.mark.parametrize("cap", [2, 5, 10, 20, 40, 80])
def test_a_cap_after_a_search_leaves_no_layout_worse_than_today(cap, office_and_answer):
    office, found = office_and_answer
    capped = Problem(
        office.flow,
        office.distance,
        start=found.assignment,
        today=office.today,
        rules=Rules(max_moves=cap),
        room_counts=office.room_counts,
    )
    assert capped.cost(capped.start) <= capped.cost(capped.today)
    assert figures.own_travel(capped, capped.start) <= figures.own_travel(capped, capped.today)


def test_the_savings_reach_over_the_whole_range_and_never_fall(office_and_answer):
    office, best = office_and_answer
    found = savings(office, None, start=best.assignment)
    saved = [row.saved for row in figures.by_cap(office, found)]
    assert len(found) < 22 and max(found) > 60 and found[max(found)].cost <= best.cost
    assert saved == sorted(saved) and all(
        len(moves.by_department(office, found[k].assignment)) <= k for k in found
    )


def test_the_report_draws_the_savings_as_a_curve(solve):
    solve(*DRAWN, "--savings", "-o", "r.html", "-o", "r.xlsx")
    assert (
        len(re.search('<polyline class="curve" points="(.*?)"', Path("r.html").read_text())[1].split()) == 6
    )
    assert len(load_workbook("r.xlsx")["Summary"]._charts) == 1


@pytest.mark.skipif(not BROWSER or not shutil.which("pdftotext"), reason="there is no browser to print with")
def test_the_offices_answer_is_on_one_printed_page(solve):
    solve("--sample", "office", "--iterations", "20000", "--seed", "1", "-o", "r.html")
    flags = ["--headless", "--no-sandbox", "--user-data-dir=profile", "--print-to-pdf=r.pdf"]
    subprocess.run([BROWSER, *flags, Path("r.html").absolute().as_uri()], capture_output=True, timeout=120)
    first = subprocess.run(["pdftotext", "-l", "1", "r.pdf", "-"], capture_output=True, text=True).stdout
    assert (
        "walks further" in first and "The rules" not in first and len(re.findall("% (less|more)", first)) > 12
    )
