"""The page, the picture and the workbook."""

import io
import json
import re
import shutil
import subprocess
import zipfile
from html import unescape
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from roomswap import Problem, Rules, load, prove, save
from roomswap.formats import lettering

BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
NAMES = ["Human Resources", '<script>alert("x")</script>', "Qualitätssicherungsabteilung", "総務部 & WWW"]
FLAGS = ["--flow", "in/flow.csv", "--grid", "1x5", "--start", "in/today.csv", "--method", "exact"]


@pytest.fixture(autouse=True)
def office():
    """Today costs 10 × 4 + 3 × 1 + 2 × 1 = 45."""
    quoted = ['"' + name.replace('"', '""') + '"' for name in NAMES]
    Path("in").mkdir()
    flows = [(0, 3, 10), (1, 2, 3), (2, 3, 2)]
    Path("in/flow.csv").write_text(
        "From,To,Trips\n" + "".join(f"{quoted[i]},{quoted[j]},{k}\n" for i, j, k in flows)
    )
    Path("in/today.csv").write_text(
        "".join(f"{name},{room}\n" for name, room in zip(quoted, "5321", strict=True))
    )


def words_of(page):
    return " ".join(unescape(re.sub("<[^>]*>", " ", page.partition("<body>")[2])).split())


def test_the_page_tells_the_answer_in_order_and_stands_alone(solve):
    solve(*FLAGS, "--max-moves", "1", "--savings", "2", "-o", "report.html")
    page = Path("report.html").read_text()
    words = words_of(page)
    # With the last department in room 4, the only free one, that is 10 × 1 + 3 × 1 + 2 × 2 = 17.
    assert words.startswith("Move 1 department and walk 62 % less; proved best")
    parts = [
        "Today: cost 45",
        "After: cost 17",
        f"1 {NAMES[3]} 1 4",
        "1 17 28 28",
        "At most 1 department may move",
    ]
    places = [
        words.index(part) for part in [*parts, "Flows flow.csv 4 departments", "Layout of today today.csv"]
    ]
    assert places == sorted(places) and NAMES[1] in words
    assert not re.search(r"<script|<link|<img|href|src=|url\(|https?:|in/flow", page)


@pytest.mark.parametrize(
    ("problem", "headline"),
    [
        (Problem([[0, 1], [0, 0]], [[0, 1], [1, 0]], today=[0, 1]), "Keep today's layout; proved best"),
        (
            Problem([[0, 1], [0, 0]], [[0, 2], [1, 0]]),
            "A layout of 2 departments, for a cost of 1; proved best",
        ),
        (
            Problem([[0, -1], [0, 0]], [[0, 2], [1, 0]], start=[1, 0]),
            "Move 2 departments and lower the cost from -1 to -2",
        ),
        (
            Problem([[0, 1], [0, 0]], [[0, 2], [3, 0]], today=[0, 1], rules=Rules({"1": "2"})),
            "Move 2 departments and walk 50 % more",
        ),
        (
            Problem([[0, 1], [0, 0]], [[0, 1000], [999, 0]], today=[0, 1]),
            "Move 2 departments and walk 0.1 % less",
        ),
        (Problem(np.roll(np.eye(3), 1, 1), 1 - np.eye(3)), "Visit 3 places by a way of length 3"),
    ],
)
def test_the_headline_claims_only_what_is_so(problem, headline):
    save("report.html", problem, prove(problem))
    assert words_of(Path("report.html").read_text()).startswith(headline)


def test_a_made_up_layout_of_today_and_a_doubtful_reading_are_owned_up_to(solve):
    Path("f.csv").write_text("From,To,Trips,Cost\nLab,Ward,4,2\nWard,Shop,1,3\n")
    solve("--flow", Path("f.csv").absolute(), "--grid", "1x3", "-o", "report.html")
    words = words_of(Path("report.html").read_text())
    assert (
        "No layout of today was given" in words and 'f.csv: "Cost" is read as the cost of one trip' in words
    )
    assert str(Path.cwd()) not in words


def test_a_department_is_drawn_as_one_block_with_one_name():
    save("plan.svg", load(sample="workshop"))
    picture = ElementTree.parse("plan.svg")
    names = [title.text for title in picture.iterfind(".//{*}title")]
    assert sorted(names) == sorted(2 * load(sample="workshop").departments)
    # Of the 60 cells' 240 sides, those between two cells of one department are not drawn.
    holder = {
        int(room) - 1: name
        for name, own in load(sample="workshop").rooms_of(load(sample="workshop").today).items()
        for room in own
    }
    inner = sum(
        holder.get(k) == holder.get(k + step)
        for k in range(60)
        for step in (1, 10)
        if k + step < 60 and (step > 1 or k % 10 < 9)
    )
    assert next(picture.iterfind(".//{*}path")).get("d").count("M") == 240 - 2 * inner


@pytest.mark.parametrize("name", [*NAMES, "W" * 300, "a b " * 80])
def test_a_name_is_made_to_fit(name):
    lettered = lettering.fitted(name, 90, 45, 13)
    assert lettered.width <= 90 and lettered.height <= 45
    assert "".join(lettered.lines).replace(" ", "") == name.replace(" ", "") or len(name) > 100


def test_the_workbook_opens_on_the_summary_prints_one_page_wide_and_reads_back(solve):
    Path("teams.csv").write_text("Team,Desks\nHuman Resources,2\n")
    answer = json.loads(
        solve(*FLAGS[:4], "--departments", "teams.csv", "--json", "-o", "out.xlsx", "-o", "out.html")[1]
    )
    with zipfile.ZipFile(io.BytesIO(Path("out.xlsx").read_bytes())) as book:
        summary, moves = (book.read(f"xl/worksheets/sheet{k}.xml").decode() for k in (1, 3))
    texts = [unescape(text) for text in re.findall("<t[^>]*>([^<]*)</t>", summary)]
    assert words_of(Path("out.html").read_text()).startswith(texts[0]) and 'tabSelected="1"' in summary
    assert {move["department"] for move in answer["moves"]} <= set(texts)
    assert all('fitToPage="1"' in sheet and 'fitToHeight="0"' in sheet for sheet in (summary, moves))
    again = load("out.xlsx")
    assert again.rooms_of(again.today) == answer["rooms"] and again.cost(again.today) == answer["cost"]


MEASURE = """<script>
const apart = (a, b) => a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
const within = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
const boxes = (which) => [...document.querySelectorAll(which)].map((each) => each.getBoundingClientRect());
const rooms = boxes("rect.stays, rect.moves"), names = boxes("text.name");
const [today, after] = boxes("figure");
document.body.textContent = JSON.stringify({
  names: names.length,
  spilt: names.filter((name) => !rooms.some((room) => within(name, room))).length,
  sideBySide: today.top == after.top && apart(today, after),
  scrolls: document.documentElement.scrollWidth > innerWidth,
  scripts: document.scripts.length,
});
</script>"""


@pytest.mark.skipif(not BROWSER, reason="there is no browser")
def test_in_a_browser_the_names_fit_their_rooms_and_stay_text(solve):
    solve(*FLAGS, "-o", "report.html")
    # The page forbids all scripts, and so would forbid the one that measures it.
    page = re.sub("<meta http-equiv[^>]*>", "", Path("report.html").read_text())
    Path("measured.html").write_text(page.replace("</body>", f"{MEASURE}</body>"))
    flags = [
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--window-size=1200,900",
        "--user-data-dir=profile",
    ]
    shown = subprocess.run(
        [BROWSER, *flags, "--dump-dom", Path("measured.html").absolute().as_uri()],
        capture_output=True,
        text=True,
        timeout=120,
    )
    found = json.loads(re.search(r'\{"names".*?\}', shown.stdout)[0])
    assert found.pop("names") >= 8 and found == {
        "spilt": 0,
        "sideBySide": True,
        "scrolls": False,
        "scripts": 1,
    }
