import re

import numpy as np
import pytest

from driving import running
from roomswap import Problem, save

TRADES = ["Reception", "Shipping dock", "Machine shop", "Assembly north", "Assembly south", "Inspection"]


def workshop(count, scale):
    names = [f"{TRADES[k % 6]} {'ABCDE'[k // 6]}" for k in range(count)]
    flow, distance = np.random.default_rng(count).integers(1, 10, (2, count, count)) * (
        1 - np.eye(count, dtype=int)
    )
    save("workshop.toml", Problem(flow * scale, distance + distance.T, names))
    return "workshop.toml"


def gains_shown(app):
    region = app.main.panes.shown("Gains").content_region
    lines = [line[region.x : region.right] for line in app.text.split("\n")[region.y + 1 : region.bottom]]
    return [text for line in lines for text in re.findall(r"[-+][\d.]+[kM]?|=0", line)]


@pytest.mark.parametrize("scale", [1, 30, 10_000, 0.37])
@pytest.mark.parametrize(
    ("count", "size", "keys"), [(6, (80, 24), ""), (12, (120, 40), ""), (30, (200, 55), "Gz")]
)
async def test_the_whole_triangle_shows(count, size, keys, scale):
    async with running(workshop(count, scale), size=size) as app:
        await app.keys(*keys)
        gains, shown = app.session.stepper.gains[np.triu_indices(count, 1)], gains_shown(app)
        values = [float(text.replace("k", "e3").replace("M", "e6").lstrip("=")) for text in shown]
        assert values == pytest.approx(gains.tolist(), rel=0.05, abs=0.5)
        assert all(name in app.text for name in app.session.problem.departments[3:])


async def test_a_triangle_that_cannot_fit_says_which_part_shows():
    async with running(sample="broadcast-45") as app:
        assert re.search(r"Rows 2\d–2\d, columns 4\d–48", app.text)
        await app.keys("G", "ctrl+home")
        assert re.search(r"█░+ Rows 1–\d+, columns 2–\d", app.text)
        await app.keys("t")
        assert re.search(r"│ +2 +\d+ .*Best swaps", app.text) and "█ to +596" in app.text


async def test_the_best_pair_stands_out_on_both_edges():
    async with running(workshop(6, 1)) as app:
        best, gains = app.session.stepper.best(), app.main.panes.shown("Gains")
        marked = [part.text.strip() for y in range(7) for part in gains.render_line(y) if part.style.reverse]
        assert marked[:2] == [
            str(best.second + 1),
            f"{best.first + 1} {app.session.gain_table.labels[best.first]}",
        ]


@pytest.mark.parametrize("key", ["F", "P", "L"])
async def test_help_opens_on_one_page_for_the_view(key):
    last_line = {"F": "q                 Quit", "P": "Back to the tables", "L": "Back to the tables"}
    marks = {"F": "rounded to fit", "P": "too many would have moved", "L": "Row 3 and column 2"}
    async with running() as app:
        await app.keys(key, "?")
        assert last_line[key] in app.text and "Run or pause" not in app.text
        await app.keys("tab")
        assert marks[key] in app.text and "Run or pause" in app.text


async def test_the_first_screen_states_the_problem_and_names_the_lesson():
    async with running() as app:
        *_, statement, controls = app.text.split("\n")
        assert "Put 5 departments in 5 rooms" in statement and "L Lesson" in controls and "q Quit" in controls


async def test_the_first_screen_explains_its_tables_and_has_buttons():
    async with running() as app:
        for words in ("Dept", "Trips from row to column", "▶ best  ▷ as good", "dept 1 to room 5"):
            assert words in app.text
        await app.click("[s Step]")
        assert app.session.trail.position == 1
        await app.keys("D")
        assert "│ Room" in app.text
        await app.click("[r Run]")
        await app.until(lambda: app.session.trail.position == 2)


async def test_a_large_first_screen_gives_the_plan_most_space_and_has_the_cost_table():
    async with running(size=(200, 55)) as app:
        assert app.main.panes.shown("Plan").region.area > 200 * 55 * 0.45
        await app.keys("s", "s")
        assert re.search(r"2 – 4 +0.333 +1 +0.333", app.text) and re.search(r"Total +1.833", app.text)
