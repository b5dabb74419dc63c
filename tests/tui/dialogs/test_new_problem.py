import pytest

from driving import running

NAMES = ("Saw", "Lathe", "Mill", "Drill", "Paint", "Post room")


@pytest.mark.parametrize("how", ["commas", "lines", "pasted row", "pasted column"])
async def test_names_and_a_grid_make_a_problem_that_says_what_to_type(how):
    async with running() as app:
        await app.keys("N")
        if how == "commas":
            await app.keys(f"'{', '.join(NAMES)}'")
        elif how == "lines":
            await app.keys(*(key for name in NAMES for key in (f"'{name}'", "enter")))
        else:
            await app.paste(("\t" if how == "pasted row" else "\r\n").join(NAMES) + "\r\n")
        await app.keys("enter", "enter")
        problem = app.session.problem
        assert problem.departments == NAMES and problem.distance[0].tolist() == [0, 1, 2, 1, 2, 3]
        for key in "srf":
            await app.keys(key)
            assert "No trips yet" in app.text and "optimum" not in app.text and not app.main.busy
        await app.keys("4", "tab", "-", "tab", "2", "enter")
        assert app.session.problem.flow[0].tolist() == [0, 4, 0, 2, 0, 0]


async def test_typed_names_are_not_lost_without_a_question():
    async with running() as app:
        await app.keys("N", "'A, B'", "enter", "enter", "q")
        assert "not saved" in app.text


async def test_distances_come_first_if_they_are_to_be_typed():
    async with running() as app:
        await app.keys(
            "N", "3", "tab", "tab", "tab", "right", "enter", "down", "'North, South, East'", "enter"
        )
        assert "No distances yet" in app.text
        await app.keys("5", "tab")
        assert "Rooms North and East are 0 apart" in app.text
        await app.keys("6", "enter", "7", "enter")
        assert app.session.problem.distance.tolist() == [[0, 5, 6], [5, 0, 7], [6, 7, 0]]
        assert "No trips yet" in app.text


async def test_a_floor_plan_opens_to_be_drawn():
    async with running() as app:
        await app.keys("N", "3", "enter", "down", "down", "4", "enter")
        assert "4 rooms, all within reach" in app.text


async def test_a_refusal_keeps_what_was_typed():
    async with running() as app:
        await app.keys("N", "'A, B, C'", "enter", "'1x2'", "enter")
        assert "3 departments do not fit in 2 rooms" in app.text
        await app.keys("backspace", "3", "enter")
        assert app.session.problem.departments == ("A", "B", "C")


async def test_a_flow_on_the_diagonal_is_pointed_out():
    async with running() as app:
        await app.keys("5", "enter")
        assert "Trips on the diagonal cost nothing: 1." in app.text


async def test_a_distance_on_the_diagonal_is_pointed_out():
    async with running() as app:
        await app.keys("D", "5", "enter")
        assert "Room 1 has a distance to itself" in app.text


async def test_distances_never_change_or_go_missing_the_other_way_in_silence():
    async with running() as app:
        await app.keys("D", "':mirror'", "enter")
        await app.blank(2)
        await app.keys("D", "ctrl+home", "right", "2", "tab", "3", "tab")
        assert "1 → 2 changed with it" in app.text
        await app.keys("':mirror'", "enter", "left", "delete", "right")
        assert "From room 2 to 1 is 0, but not the way back" in app.text
