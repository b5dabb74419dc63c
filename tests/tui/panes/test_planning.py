from driving import running
from roomswap import load


async def test_a_pin_dims_swaps_says_why_and_moves_the_best_pair():
    async with running() as app:
        await app.keys("p", "y")
        assert "×+0.37" in app.text and "Best: swap 2 and 4" in app.text
        await app.keys("G", "up")
        assert "Not allowed: 1 is pinned to 1" in app.text
        await app.keys("enter")
        assert app.session.trail.position == 0
        await app.keys("u")
        assert "Best: swap 1 and 5" in app.text


async def test_rules_are_edited_mended_and_saved():
    async with running() as app:
        await app.keys("U", "right", "3", "enter")
        assert "mended with 2 moves" in app.text and app.session.places[0] == 2
        await app.keys("3", "enter")
        assert "collide" in app.text
        await app.keys(
            "escape", "escape", "#", "3", "enter", "':price'", "enter", "'1/8'", "enter", "ctrl+s", "enter"
        )
        rules = load("paper-rooms.toml").rules
        assert (rules.pins, rules.max_moves, rules.move_cost) == ({"1": "3"}, 3, 0.125)


async def test_the_gains_follow_an_edited_plan():
    async with running() as app:
        await app.keys("e", "f7", "delete", "'1 2 3 4 # 5'", "ctrl+s")
        assert "5 cannot be reached" in app.text
        await app.keys("enter", "'. . . . . 6'", "ctrl+s")
        assert app.session.problem.distance[3, 4] == 4 and "(6)" in "".join(app.session.gain_table.labels)
        await app.keys("D", "right", "9", "enter")
        assert "follow from the floor plan" in app.text


async def test_choosing_from_the_map_or_the_list_goes_to_that_cell():
    async with running() as app:
        await app.keys("G", "t", "down", "enter")
        assert "Enter: swap 2 and 4" in app.text
        await app.keys("t", "left", "up", "enter")
        assert "Swap 1 and 5, saves 0.366" in app.text and "shorter" in app.text


async def test_the_budget_gives_a_move_list():
    async with running(sample="broadcast-45") as app:
        assert "move Ingest to 116" in app.text
        await app.keys("B", "enter")
        await app.until(lambda: app.session.budget)
        await app.keys("down", "enter", "M")
        assert "2 moves, cost 7,352" in app.text and app.session.draft.max_moves == 2


async def test_a_pin_after_a_step_keeps_the_saving_against_today():
    async with running() as app:
        await app.keys("s", "s", "down", "down", "p", "y")
        assert "27.6 % from 2.533" in app.text


async def test_distances_that_were_never_typed_are_pointed_out():
    async with running() as app:
        await app.blank(3)
        await app.keys("right", "2", "enter", "D", "5", "enter", "s")
        assert "Rooms 1 and 3 are 0 apart, like 1 other pair" in app.text


async def test_whoever_is_displaced_from_todays_room_is_named():
    async with running() as app:
        await app.keys("U", "end", "left", "2", "enter")
        assert "2 now has 1 instead" in app.text and app.session.draft.today[:2] == (1, 0)
