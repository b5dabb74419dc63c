import shutil
from pathlib import Path

import pytest

from driving import running
from roomswap.files import samples


async def test_every_kind_of_dialog_answers_the_mouse():
    async with running() as app:
        await app.keys("?")
        await app.click("Close")
        await app.keys("#", "3")
        await app.click("Cancel")
        await app.keys("#", "2")
        await app.click("OK")
        assert app.session.draft.max_moves == 2
        await app.keys("e")
        await app.click("Use it")
        assert app.session.draft.plan
        await app.keys("o")
        await app.click("paper-tour")
        await app.click("[D]iscard")
        assert app.session.document.name == "paper-tour"


@pytest.mark.parametrize("keys", [["o", "'ab'"], ["R", "enter"], ["e"]])
async def test_the_caret_is_the_terminals_own_colours_reversed(keys):
    async with running() as app:
        await app.keys(*keys)
        region, screen = app.app.focused.region, app.app.screen
        styles = [screen.get_style_at(x, y) for y in region.line_range for x in region.column_range]
        (caret,) = [style for style in styles if style.reverse]
        assert caret.color.is_default and caret.bgcolor.is_default


async def test_open_takes_its_only_match_and_save_does_not():
    shutil.copy(samples.FOLDER / "clinic.xlsx", "mine.xlsx")
    async with running() as app:
        await app.keys("o", "'paper'", "enter")
        assert "no such file" in app.text
        await app.keys("'-t'", "enter")
        assert app.session.document.name == "paper-tour"
        await app.keys("o", "'min'", "enter", ":", "'save as'", "enter", "'min'", "enter")
        assert app.session.problem.departments[0] == "Entrance" and Path("min.toml").exists()


@pytest.mark.parametrize("elsewhere", [[], ["?"], ["5"], ["R", "enter"]])
async def test_ctrl_c_stops_a_search_from_anywhere(elsewhere):
    async with running(sample="broadcast-45") as app:
        await app.command("search for a minute")
        job = app.main.search.job
        await app.keys(*elsewhere, "ctrl+c")
        assert job.stop.is_set()


async def test_ctrl_c_stops_a_run_and_else_copies():
    async with running(sample="broadcast-45") as app:
        await app.keys("<", "<", "r", "ctrl+c")
        assert not app.main.auto_step.running and "Copied" not in app.text
        await app.keys("ctrl+c")
        assert "Copied 1 cell" in app.text
