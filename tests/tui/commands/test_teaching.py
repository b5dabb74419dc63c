import re
from pathlib import Path

from driving import running

# Half of a chart for six invented departments, row by row.
ROWS = [[2, 5, 3, 5, 1], [0, 6, 9, 0], [3, 0, 0], [0, 8], [0]]


async def test_six_departments_go_from_a_new_problem_to_a_page():
    async with running() as app:
        await app.keys("N", "'A B C D E F'", "enter", "shift+tab", "right", "enter", "enter")
        for row in ROWS:
            await app.keys(*(key for trips in row[:-1] for key in (str(trips), "tab")), str(row[-1]), "enter")
        await app.keys("w", "down", "enter")
        assert "not a local optimum yet" in app.text
        await app.keys("enter", "enter")
        page = Path("untitled-working.html").read_text("utf-8")
        assert (
            re.findall(r"<h2>.*cost (\d+)", page) == ["74", "58", "52", "52"] and "The best costs 48" in page
        )


async def test_the_working_follows_the_swaps_that_were_made_and_a_search():
    async with running() as app:
        await app.keys("G", "ctrl+home", "right", "enter")
        app.session.jump("search", [4, 1, 3, 2, 0])
        await app.keys("L", "w", "enter", "up", "enter", "'mine.txt'", "enter")
        text = " ".join(Path("mine.txt").read_text("utf-8").split())
        assert "-0.1220*" in text and "Made instead (*): swap 1 and 3, costs 0.122." in text
        assert "Step 2 was not a swap" in text and "T = P S" not in text


async def test_a_typed_name_in_the_export_menu_can_ask_for_the_working():
    async with running() as app:
        await app.keys("s")
        for name in ("a.md", "my-working.html", "answer.txt"):
            await app.keys("w", f"'{name}'", "enter")
        assert all("After step 1" in Path(name).read_text("utf-8") for name in ("a.md", "my-working.html"))
        assert re.search(r"1 +swap 1 and 5 +0.366", Path("answer.txt").read_text("utf-8"))


async def test_stepping_back_works_after_reopening():
    async with running() as app:
        await app.keys("s", "s", "ctrl+s", "enter")
    async with running("paper-rooms.toml") as app:
        assert "cost 1.833  ▼ 27.6 % from 2.533  step 2" in app.text and "3 ⇄ 4" in app.text
        await app.keys("L", *["space"] * 4, "backspace")
        assert "[Correct U]" in app.text and "cost 2.167" in app.text
        await app.keys("b", "ctrl+s")
        assert "cost 2.533" in app.text
    async with running("paper-rooms.toml") as app:
        assert (app.session.trail.position, len(app.session.trail.steps)) == (
            0,
            3,
        ) and not app.session.unsaved


async def test_one_command_opens_a_fresh_exercise_to_practise_on():
    async with running() as app:
        flows = set()
        for _ in range(2):
            await app.command("new exercise")
            assert "Practice · swap 1 " in app.text and app.session.problem.departments == tuple("ABCDEF")
            flows.add(app.session.problem.flow.tobytes())
        assert len(flows) == 2


async def test_after_going_back_the_working_can_still_have_every_step_under_the_new_names():
    async with running() as app:
        await app.keys("s", "s", "b", "left", "'Lab'", "enter", "escape")
        assert "Lab ⇄ 5" in app.text
        await app.keys("w", "down", "enter")
        assert "gone back to step 0 of 2" in app.text
        await app.keys("enter", "enter")
        assert "Step 2: swap 3 and 4" in Path("paper-rooms-working.html").read_text("utf-8")


async def test_swaps_between_departments_of_several_rooms_stay_swaps_after_an_edit():
    async with running(sample="workshop") as app:
        await app.keys("s", "s", "s", "right", "'7'", "enter", "w", "'a.md'", "enter")
        text = Path("a.md").read_text("utf-8")
        assert re.findall(r"Step (\d)(.)", text) == [("1", ":"), ("2", ":"), ("3", ":")]
