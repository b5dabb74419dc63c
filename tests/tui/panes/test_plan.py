import re
from pathlib import Path

import numpy as np
import pytest

from driving import running
from roomswap import Problem, save

FLOWS = "From,To,Trips\nSaw,Pack,10\nSaw,Mill,3\nLathe,Drill,4\nDrill,Paint,1\nMill,Paint,2"


def shop(**more):
    Path("flows.csv").write_text(FLOWS)
    return running(flow="flows.csv", grid="2x3", **more)


def line_of(app, text):
    return next(y for y, line in enumerate(app.text.split("\n")) if y > 3 and text in line[1:50])


async def test_a_grid_has_its_own_rows_and_each_room_the_gain_of_moving_there():
    async with shop() as app:
        await app.keys("P", "g", "'Saw'", "enter")
        names = app.session.problem.departments
        lines = [line_of(app, name) for name in names]
        assert len(set(lines[:3])) == len(set(lines[3:])) == 1 and lines[0] < lines[3]
        picture = "\n".join(line[:56] for line in app.text.split("\n")[3:-5])
        shown = [int(text.lstrip("=")) for text in re.findall(r"[-+]\d+|=0", picture)]
        assert shown == [app.session.stepper.gain(0, k) for k in range(1, 6)]
        assert re.search(r"Pack: +10 × 1", app.text)


async def test_keys_choose_and_enter_swaps():
    async with shop() as app:
        await app.keys("P", "left", "left", "up", "space", "down", "right", "right")
        assert "Enter: swap Saw and Paint" in app.text
        await app.keys("enter")
        assert app.session.stepper.assignment.tolist() == [5, 1, 2, 3, 4, 0]
        assert "Saw, in room 6" in app.text


async def test_a_click_chooses_and_only_a_drag_swaps():
    async with running(sample="broadcast-45", size=(120, 40)) as app:
        await app.keys("P")
        await app.click("Legal")
        assert "Legal, in 203" in app.text and app.session.trail.position == 0
        await app.drag("Finance", "Casting")
        assert app.session.trail.present.label == "Finance ⇄ Casting"
        await app.drag("Drama", "G15")
        assert "not allowed: Garage is pinned" in app.text and app.session.trail.position == 1


async def test_barred_rooms_say_why_and_pins_are_marked():
    async with shop(pin=["Mill=3"], forbid=["Saw=4"]) as app:
        await app.keys("P", "g", "'Saw'", "enter", "down")
        assert all(
            text in app.text for text in ("× pin", "× rule", "room 3◆", "◆ pinned", "Saw may not be in 4")
        )
        await app.keys("enter", "p", "y")
        assert app.session.trail.position == 0 and app.session.problem.rules.pins["Saw"] == "1"


@pytest.mark.parametrize("size", [(80, 24), (50, 16)])
async def test_the_arrows_reach_every_floor_of_a_plan_that_scrolls(size):
    async with running(sample="broadcast-45", size=size) as app:
        await app.keys("P", *["up"] * 6, *["left"] * 8, "space")
        assert "Reception, in G01" in app.text and "Ground" in app.text and "Security" in app.text
        await app.keys(*["down"] * 6, *["right"] * 6, "space")
        assert "Servers, in 215" in app.text and "216" in app.text


async def test_a_tour_opens_on_its_loop():
    async with running(sample="paper-tour") as app:
        assert re.search("[\u2801-\u28ff]", app.text) and "3 in 3" in app.text and "▶+2.20" in app.text
        await app.keys("enter")
        assert "cost 7 " in app.text and "3 in 6" in app.text and "1 → 2 → 6 → 4 → 5 → 3 → 7 → 1" in app.text


@pytest.mark.parametrize("distances_first", [True, False])
async def test_a_file_with_its_distances_first_is_offered_an_exchange(distances_first):
    points = np.array([(k % 3, k // 3) for k in range(6)])
    distance = np.abs(points[:, None] - points).sum(2)
    flow = np.triu(np.arange(36).reshape(6, 6) % 7, 1)
    save("problem.dat", Problem(distance, flow) if distances_first else Problem(flow, distance))
    async with running("problem.dat") as app:
        assert ("X exchanges" in app.text) == distances_first
        await app.keys("s", "s")
        cost = app.session.stepper.cost
        await app.keys("X", "enter")
        assert app.session.stepper.cost == cost
        assert app.session.problem.flow.tolist() == (flow if distances_first else distance).tolist()


async def test_tables_with_routes_are_not_exchanged():
    async with running() as app:
        await app.keys("X", "enter")
        assert "only if both are typed" in app.text and not app.session.unsaved


async def test_undo_keeps_the_chosen_department():
    async with running(sample="broadcast-45") as app:
        await app.keys("P", "g", "'Sport'", "enter", "enter", "u")
        assert "Sport, in 104" in app.text and app.session.trail.position == 0


def dots_on(app):
    """Those of the plan's lines, without the legend's."""
    return sum(
        (ord(sign) - 0x2800).bit_count() for sign in re.findall("[⠁-⣿]", app.text.replace("⠶⠶ trips", ""))
    )


async def test_the_flows_are_lines_that_shorten_with_each_swap():
    async with running(size=(110, 40)) as app:
        await app.keys("P")
        dots = [dots_on(app)]
        for key in "sst":
            await app.keys(key)
            dots.append(dots_on(app))
        assert dots[0] > dots[1] > dots[2] > dots[3] == 0


async def test_more_trips_make_a_heavier_line():
    dots = []
    for trips in (1, 5, 9):
        Path("f.csv").write_text(f"0,{trips},0\n0,0,9\n0,0,0\n")
        async with running(flow="f.csv", grid="1x3") as app:
            await app.keys("P")
            dots.append(dots_on(app))
    assert dots[0] < dots[1] < dots[2]
