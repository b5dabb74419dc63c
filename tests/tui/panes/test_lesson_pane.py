import re
from pathlib import Path

import pytest

from driving import running
from terminal import Terminal

STAGES = [*"PSTUF", "Sums", "Gains", "Vectors", "Product", "Correct T", "Exchange", "Correct U"]


async def test_space_walks_through_the_paper_and_backspace_walks_back():
    async with running() as app:
        await app.keys("L")
        screens = []
        for stage in [*STAGES, *STAGES[4:], *STAGES[4:7], "End", "All starts"]:
            assert f"[{stage}]" in app.text and "Part of the tables" not in app.text
            screens.append(app.text.split("\n")[1:-2])
            await app.keys("space")
        assert "cost 1.833" in app.text and any("1 ⇄ 3, 2 ⇄ 5" in line for line in screens[-2])
        assert any("1.50 − 0.50 × (-0.73) = 1.87" in line for line in screens[9])
        for screen in reversed(screens[:-1]):
            await app.keys("backspace")
            assert app.text.split("\n")[1:-2] == screen
        assert "cost 2.533" in app.text


async def test_going_back_to_the_start_begins_the_lesson_again():
    async with running() as app:
        await app.keys("s", "s", "L", *["space"] * 7, "b")
        assert "[P]" in app.text


async def test_any_cell_shows_its_arithmetic():
    async with running() as app:
        await app.keys("L")
        assert "1 → 3 → 4" in app.text
        await app.keys("space", "space", "down", "right", "right")
        assert "T[4,4] = 0.33 × 1.73 + 0.33 × 2.00 + 0.50 × 1.00 = 1.74" in app.text
        await app.click("Product")
        assert "0.50 × 1.00 + 0 × 1.73 = 0.50" in app.text
        assert "0.50 × 1.73 + 0 × 1.00 = 0.87, which is 0.37 more" in app.text
        await app.click("-0.73")
        assert "b[2] = S[2,1] − S[2,5] = 1.00 − 1.73 = -0.73" in app.text
        await app.click("Sums")
        await app.keys("tab", "tab")
        assert "F[1,5] = T[1,5] + U[1,5]" in app.text


@pytest.mark.parametrize("size", [(80, 24), (120, 40), (40, 12)])
@pytest.mark.parametrize("sample", ["broadcast-45", "paper-tour"])
@pytest.mark.sweep
async def test_the_cursor_is_in_view_at_every_stage_of_any_problem(sample, size):
    async with running(sample=sample, size=size) as app:
        await app.keys("L")
        bookmark = app.main.panes.current.bookmark
        for _ in STAGES:
            for key in ("ctrl+end", "tab", "ctrl+home"):
                await app.keys(key)
                spots = [
                    spot for spot in bookmark.spread.spots if spot.region.right <= size[0] or size[0] < 80
                ]
                assert (bookmark.sheet, bookmark.cell) in [spot[1:] for spot in spots]
            await app.keys("space")
        assert app.session.trail.position == 1


def test_the_flag_opens_it_and_escape_leaves():
    with Terminal("--lesson") as terminal:
        terminal.expect("[P]")
        terminal.send("\x1b")
        terminal.expect("Best: swap 1 and 5")


async def test_the_last_stage_shows_where_other_starts_end():
    Path("f.csv").write_text("0,2,5,3,5,1\n0,0,0,6,9,0\n0,0,0,3,0,0\n0,0,0,0,0,8\n" + "0,0,0,0,0,0\n" * 2)
    async with running(flow="f.csv", grid="2x3") as app:
        await app.keys("s", "s", "L")
        await app.click("All starts")
        await app.until(lambda: "all 720 starts" in app.text)
        assert re.search(r"\n +48 +[\d.]+ % █+ *\n", app.text) and re.search(r" 52 .*█ ← this one", app.text)


async def test_practice_hides_the_number_and_a_wrong_answer_gets_the_arithmetic():
    async with running() as app:
        await app.keys("L", "p", "space", "space")
        assert " ? " in app.text and "T[" not in app.text.partition("room.")[2]
        await app.keys("ctrl+home", "down", "down", "down", "right", "right", "right")
        assert "1.74" not in app.text
        await app.keys("'1.s'", "enter")
        assert "is not a number" in app.text and app.session.trail.position == 0
        await app.keys("backspace", "5", "enter")
        assert "Not 1.5: it is 1.74." in app.text and "0.33 × 1.73 + 0.33 × 2.00 + 0.50 × 1.00" in app.text
        await app.keys("right", "'1.41'", "enter")
        assert "Right: it is 1.41." in app.text
        await app.keys("left", "1", "escape", "p")
        assert "T[4,4] = " in app.text


@pytest.mark.parametrize("size", [(80, 24), (200, 55)])
async def test_practice_gives_the_best_pair_away_only_once_one_is_picked(size):
    async with running(size=size) as app:
        await app.keys("L", "p")
        for _ in range(2):
            while "[Pick]" not in app.text:
                assert not re.search("[▶▷⇄]", "\n".join(app.text.split("\n")[:-2]))
                await app.keys("space")
            await app.keys("right", "enter")
            assert "No: the largest gain is taken" in app.text and "gain(1,3) = " in app.text
            await app.keys(*["space"] * 6)
        await app.keys("space", "space", "space", "0")
        assert "Right: no allowed swap has a gain above 0" in app.text and app.session.trail.position == 2


async def test_a_large_terminal_has_the_plan_the_cost_table_and_the_earlier_stages():
    async with running(size=(200, 55)) as app:
        await app.keys("L", *["space"] * 8)
        # A row of T, one of the gains, and one of the cost table.
        for numbers in ("0.83 0.83 0.67 1.74 1.41", "+0.12 -0.12 +0.33 ▶+0.37", "1 – 4 0.333 1.732 0.577"):
            assert numbers in " ".join(app.text.split())
        assert "room 5" in app.text and re.search("[⠁-⣿]", app.text)


@pytest.mark.parametrize("answer", ["sqrt(3)", "1 + 0.73", "3x0.577"])
async def test_an_answer_may_be_any_sum_and_its_mirror_image_is_hidden_too(answer):
    async with running(size=(120, 36)) as app:
        await app.keys("L", "p", "space", "right", "right")
        assert app.text.count(" ? ") == 3 and "Total" not in app.text
        await app.keys(f"'{answer}'", "enter")
        assert "Right: it is 1.73." in app.text
