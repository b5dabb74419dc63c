from pathlib import Path

import pytest

from driving import running
from roomswap import load
from roomswap_tui.registry import COMMANDS


async def test_typing_changes_the_gains():
    async with running() as app:
        await app.keys("right", "'=sqrt(16)'", "enter")
        assert app.session.draft.flow[0, 1] == ("=sqrt(16)", 4)
        assert "cost 6.533" in app.text and "▶+0.37" not in app.text


async def test_tab_goes_right_and_enter_returns_to_the_first_column():
    async with running() as app:
        await app.blank(3)
        await app.keys("1", "tab", "tab", "3", "enter", "4", "right", "5", "down", "6", "escape")
        assert app.session.problem.flow.tolist() == [[1, 0, 3], [4, 5, 0], [0, 0, 0]]


async def test_f2_amends_and_delete_clears():
    async with running() as app:
        await app.keys("'13'", "enter", "up", "f2", "left", "/", "enter")
        assert app.session.draft.flow[0, 0].text == "1/3"
        await app.keys("up", "delete")
        assert app.session.draft.flow[0, 0].value == 0


async def test_a_bad_entry_says_why_and_keeps_the_old_value():
    async with running() as app:
        await app.keys("D", "right", "'1/0'", "enter")
        assert "divides by zero" in app.text
        assert not app.session.unsaved


async def test_distances_mirror_until_that_is_turned_off():
    async with running() as app:
        await app.keys("D", "right", "7", "enter", "':mirror'", "enter", "up", "9", "enter")
        assert (app.session.problem.distance[0, 1], app.session.problem.distance[1, 0]) == (9, 7)


async def test_a_click_picks_a_cell_and_typing_adds_to_routes():
    async with running() as app:
        await app.click("1/6")
        await app.keys("2")
        assert "adds to 1/6 from routes" in app.text
        await app.keys("enter", "up")
        assert "13/6 = 2 typed + 1/6 routes" in app.text


async def test_routes_are_live_and_a_bad_line_is_kept_but_not_counted():
    async with running() as app:
        await app.keys("R", "'5 -> 1: 3'", "enter", "'5 -> q'", "escape")
        assert app.session.problem.flow[4, 0] == 3
        assert "Not counted: line 5" in app.text
        await app.keys("u")
        assert not app.session.unsaved and "5 -> 1" not in app.text


async def test_add_rename_and_remove_with_names_that_look_like_markup():
    async with running() as app:
        await app.command("add a department")
        await app.keys("'[/]'", "enter", "ctrl+home", "left", "'[b]x'", "enter", "delete", "y")
        await app.keys("escape", "D", "left", "delete", "y")
        assert app.session.problem.departments == ("[b]x", "3", "4", "5", "[/]")
        assert app.session.problem.rooms == ("2", "3", "4", "5", "6")
        await app.keys("escape", "F", "left", "'[/]'", "enter")
        assert '"[/]" is used twice' in app.text


async def test_save_quit_and_open():
    async with running() as app:
        await app.keys("right", "'1/7'", "enter", "s", "q")
        assert "not saved" in app.text
        await app.keys("c", "ctrl+s", "'mine'", "enter", "o", "'paper-t'", "tab", "enter")
        assert "cost 9.196" in app.text
        assert '"1/7"' in Path("mine.toml").read_text()
        await app.keys("o", "'mine.toml'", "enter")
        assert app.session.stepper.assignment.tolist() == load("mine.toml").start.tolist() != [0, 1, 2, 3, 4]


async def test_the_palette_runs_commands():
    async with running() as app:
        await app.keys("ctrl+p", "'best swap'", "enter", "s")
        assert "cost 1.833" in app.text


@pytest.mark.parametrize("is_filled", [False, True])
@pytest.mark.parametrize("count", ["1", "2", "1 3"])
@pytest.mark.sweep
async def test_every_command_works_on_tiny_problems(count, is_filled):
    async with running() as app:
        await app.blank(*count.split())
        if is_filled:
            await app.keys("end", "3", "enter", "D", "end", "2", "enter")
        for name in [name for name in COMMANDS if name != "quit"]:
            await app.main.run_command(name)
            await app.keys("down", "space", "escape")
        assert "roomswap · untitled" in app.text
