"""Departments of several rooms, ratings, costs, gaps, walks and the report, in the app."""

import re
from pathlib import Path

import pytest

from driving import running
from roomswap import load
from roomswap.files import samples
from roomswap.views.lesson.stages import follows_best_swap
from terminal import Terminal


async def test_the_gain_table_and_the_map_go_by_department():
    async with running(sample="workshop", size=(160, 45)) as app:
        best = app.session.stepper.best()
        assert "│ (empty) " in app.text and f"▶+{best.gain:.1f}" in app.text
        await app.keys("G", "enter")
        assert app.session.stepper.cost == pytest.approx(best.cost) and "Machining ⇄ Sanding" in app.text
        await app.keys("t", "enter", "enter")
        assert app.session.trail.position == 2 and follows_best_swap(app.session.problem, app.session.trail)


async def test_the_plan_names_each_block_once_and_exchanges_one_room():
    async with running(sample="workshop") as app:
        await app.keys("P")
        picture = "".join(app.text.split("\n")[3:16])
        assert [picture.count(name) for name in app.session.problem.departments] == [1] * 10
        await app.keys("enter")
        assert app.session.problem.rooms_of(app.session.stepper.assignment)["Sanding"].count("36") == 1
        await app.keys("M")
        assert "2 moves" in app.text


async def test_a_large_block_layout_shows_whole():
    Path("teams.csv").write_text("Team,Desks\n" + "".join(f"T{k},30\n" for k in range(20)))
    Path("flow.csv").write_text("From,To\n" + "".join(f"T{k},T{k + 1}\n" for k in range(19)))
    async with running(flow="flow.csv", departments="teams.csv", grid="20x30", size=(100, 32)) as app:
        await app.keys("P")
        assert " more" not in app.text.split("\n")[2] and "T19" in app.text


async def test_a_count_is_typed_the_grid_grows_and_a_pin_holds_every_room():
    async with running() as app:
        await app.keys("N", "'Lab, Ward, Shop, Post'", "enter", "enter", "U", "end", "3", "enter")
        assert app.session.problem.rooms_of(app.session.problem.today)["Lab"] == ["1", "5", "6"]
        assert "Lab is taken to have 1, 5, 6. The grid has grown to 6 rooms" in app.text
        await app.keys("up", "p", "y", "ctrl+s", "enter")
        assert load("untitled.toml").rules.pins == {"Lab": ["1", "5", "6"]}
        await app.keys("1", "enter")
        assert "is pinned to 1, 5 and 6" in app.text and app.session.problem.room_counts[0] == 3


async def test_areas_bring_the_offer_of_a_grid():
    async with running() as app:
        await app.keys(
            "N", "'Lab, Ward'", "enter", "enter", "5", "enter", "U", "'75'", "enter", "'50'", "enter"
        )
        assert "@ offers a site that fits" in app.text
        await app.keys("@", "'grid that fits'", "enter", "enter")
        assert app.session.problem.room_counts == (3, 2) and len(app.session.problem.rooms) == 6
        await app.keys("up", "'100'", "enter")
        assert app.session.problem.room_counts == (4, 2)


async def test_blocks_drawn_in_the_plan_editor_become_today_and_follow_a_redrawing():
    async with running() as app:
        await app.keys("N", "'Lab, Ward'", "enter", "enter")
        for plan, counts in (("Ward Lab Lab Lab", (3, 1)), ("Ward Ward Lab", (1, 2))):
            await app.keys("e")
            app.app.screen.query_one("TextBox").select_all()
            await app.paste(plan)
            await app.keys("ctrl+s")
            assert app.session.problem.room_counts == counts and app.session.problem.today[1] == 0


async def test_ratings_are_typed_shown_saved_and_rescaled():
    async with running() as app:
        await app.blank(3)
        await app.keys("right", "enter", "e", "tab", "x", "enter", "U", "enter")
        assert app.session.problem.flow.tolist() == [[0, 3, -1], [0, 0, 0], [0, 0, 0]]
        await app.keys("escape", "u", "y", "up", "left", "A", "enter")
        assert app.session.problem.flow[1, 0] == 4 and " E " in app.text and " X " in app.text
        await app.keys("escape")
        await app.command("ratings")
        await app.keys("'E=30'", "enter", "ctrl+s", "enter")
        assert load("untitled.toml").flow[0, 1] == 30 and '"E"' in Path("untitled.toml").read_text()


@pytest.mark.parametrize("block", ["\tA\tx\n\t\ti", "\t1\t2\t3\n1\t-\tA\tX\n2\t\t-\tI\n3\t\t\t-"])
async def test_ratings_are_pasted(block):
    async with running() as app:
        await app.blank(3)
        await app.paste(block)
        assert app.session.problem.flow.tolist() == [[0, 4, -1], [0, 0, 2], [0, 0, 0]]
        assert app.session.draft.flow[0, 2].text == "X"


async def test_costs_of_rooms_and_of_trips_are_typed_pasted_and_cleared():
    async with running() as app:
        before = app.session.stepper.cost
        await app.keys("C", "7", "enter")
        assert app.session.stepper.cost == pytest.approx(before + 7)
        await app.paste("\t2\t1\n2\t5\t9")
        assert app.session.problem.placement[1, :2].tolist() == [9, 5]
        await app.keys("ctrl+a", "delete", "t", "ctrl+a", "2", "enter")
        assert app.session.draft.placement is None and app.session.stepper.cost == pytest.approx(2 * before)
        await app.keys("F")
        assert re.search(r"│ 1 +· +· +0.5 +1/3", app.text)
        await app.keys("C", "ctrl+a", "delete")
        assert app.session.draft.trip_cost is None


async def test_typed_corridors_fill_the_gaps():
    async with running() as app:
        await app.blank(3)
        await app.keys(
            "D", "home", "K", "right", "4", "enter", "right", "5", "enter", "@", "'shortest'", "enter"
        )
        assert app.session.problem.distance.tolist() == [[0, 4, 9], [4, 0, 5], [9, 5, 0]]


async def test_a_walk_is_given_its_ends():
    async with running() as app:
        await app.command("Visit every room")
        await app.keys("'walk'", "enter", "3", "enter", "2", "enter", "f")
        await app.until(lambda: "Proved" in app.main.controls.message)
        walk = app.session.stepper.assignment
        assert (walk[0], walk[-1]) == (2, 1) and "without coming back" in app.session.advice().line


async def test_the_export_menu_begins_with_the_report_which_knows_of_the_proof():
    async with running() as app:
        await app.keys("f")
        await app.until(lambda: "Proved" in app.main.controls.message)
        await app.keys("w")
        assert "A report to send or print" in app.text
        await app.keys("enter")
        assert "walk 28 % less; proved best" in Path("paper-rooms-report.html").read_text()


def test_areas_with_no_rooms_are_offered_a_grid_and_the_layout_is_kept_aside():
    flags = [
        "--flow",
        samples.FOLDER / "workshop-loads.csv",
        "--departments",
        samples.FOLDER / "workshop-areas.csv",
    ]
    for keys, words in (("s", "step 1"), ("\x12", "is back")):
        with Terminal(*flags) as terminal:
            terminal.expect("[G]rid 5x6")
            terminal.send("g")
            terminal.expect("Put 10 departments in 30 rooms")
            terminal.send(keys)
            terminal.expect(words)
            terminal.send("q")
            assert terminal.status() == 0
