import pytest
from rich.cells import cell_len

from driving import running
from roomswap_tui.widgets.number_text import fit_number


def flow(app):
    return app.session.problem.flow.tolist()


async def test_copy_cut_clear_and_fill_are_each_one_undo_step():
    async with running() as app:
        await app.blank(3)
        await app.keys("shift+right", "shift+down", "'1/4'", "enter")
        assert flow(app) == [[0.25, 0.25, 0], [0.25, 0.25, 0], [0, 0, 0]]
        await app.keys("K", "v", "l", "ctrl+x")
        assert app.app.clipboard == "0.25\t0.25" and flow(app)[0] == [0, 0, 0]
        await app.keys("J", "l", "ctrl+v")
        assert flow(app)[2] == [0, 0.25, 0.25] and app.session.draft.flow[2, 2].text == "1/4"
        await app.keys("v", "K", "ctrl+d")
        assert [row[1] for row in flow(app)] == [0.25] * 3
        await app.keys("ctrl+a", "delete")
        assert flow(app) == [[0] * 3] * 3
        await app.keys(*"uuuu")
        assert flow(app) == [[0.25, 0.25, 0], [0.25, 0.25, 0], [0, 0, 0]]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
async def test_a_block_is_pasted_at_the_cursor(end):
    async with running() as app:
        await app.blank(3)
        await app.keys("right")
        await app.paste(f"1,5\t{end}3\t4{end}")
        assert flow(app) == [[0, 1.5, 0], [0, 3, 4], [0, 0, 0]]
        await app.paste("7\tlots")
        assert '"lots" is not a number' in app.text and flow(app)[0][1] == 1.5
        await app.paste("1,200")
        await app.keys("w")
        assert flow(app)[0][1] == 1200


async def test_a_paste_grows_the_problem_only_if_the_user_agrees():
    async with running() as app:
        await app.blank(2)
        for answer, expected in [
            ("n", [[0, 0], [0, 0]]),
            ("o", [[1, 2], [0, 0]]),
            ("y", [[1, 2, 3], [0] * 3, [0] * 3]),
        ]:
            await app.paste("1\t2\t3")
            assert "Grow the problem to 3" in app.text
            await app.keys(answer)
            assert flow(app) == expected
        await app.keys("u")
        assert flow(app) == [[1, 2], [0, 0]]


async def test_a_block_with_names_goes_by_them():
    async with running() as app:
        await app.blank(3)
        await app.paste("\tLab\tWard\tCafé\nLab\t\t5\t\nWard\t2\t\t1\nCafé\t9\t\t\n")
        await app.keys("y")
        await app.paste("\tCafé\tward\nLab\t7\t8\n")
        assert app.session.problem.departments == ("Lab", "Ward", "Café")
        assert flow(app) == [[0, 8, 7], [2, 0, 1], [9, 0, 0]]
        await app.keys("D")
        await app.paste("\t101\t102\t103\n101\t0\t4\t6\n102\t\t0\t5\n103\t\t\t0")
        await app.keys("y")
        assert (app.session.problem.rooms[2], app.session.problem.distance[2].tolist()) == ("103", [6, 5, 0])


async def test_go_to_a_name_and_enlarge():
    async with running(sample="broadcast-45") as app:
        await app.keys("g", "'servers'", "enter", "g", "'to playout'", "enter")
        assert "Servers → Playout: 9" in app.text
        await app.keys("g", "'216'", "enter", "z")
        assert "216 → G01" in app.text and "Gains" not in app.text
        await app.keys("z")
        assert "Gains" in app.text


async def test_wide_and_long_names_keep_the_columns_aligned():
    async with running() as app:
        await app.keys("left", "'第一スタジオの調整室'", "enter", "'Cafe\u0301 of the night staff'", "enter")
        await app.keys("up", "up", "right", "right")
        lines = app.text.split("\n")
        assert {cell_len(line) for line in lines} == {80}
        assert {cell_len(line[: line.index("││")]) for line in lines[2:12]} == {lines[1].index("╮")}
        assert "第一スタジオの調整室 → Cafe\u0301" in app.text and "night staff" in app.text


@pytest.mark.parametrize(
    ("text", "value", "width", "shown"),
    [
        ("123456789", 123456789, 6, "~1.2e8"),
        ("123456789", 123456789, 4, "~1e8"),
        ("123456789", 123456789, 3, "###"),
        ("1/3", 1 / 3, 2, "~0"),
        ("sqrt(3)", 3**0.5, 5, "~1.73"),
        ("1000000", 10**6, 4, "1e6"),
    ],
)
def test_a_number_that_does_not_fit_is_never_cut_short(text, value, width, shown):
    assert fit_number(text, value, width) == shown


@pytest.mark.parametrize("sample", ["paper-tour", "broadcast-45"])
@pytest.mark.sweep
async def test_every_pane_survives_any_size(sample):
    async with running(sample=sample) as app:
        for size in [(1, 1), (12, 6), (30, 9), (61, 18), (200, 70), (80, 24)]:
            await app.pilot.resize_terminal(*size)
            for key in "DROUGtPMBLSEFttF":
                await app.keys(key, "down", "pagedown")
                assert len(app.text.split("\n")) == size[1]
        assert "Flow Distance Routes" in app.text and "Gains" in app.text


@pytest.mark.parametrize(("answer", "expected"), [("o", [[1500, 0], [20, 0]]), ("s", [[1, 500], [20, 0]])])
async def test_a_number_with_a_space_in_it_is_asked_about(answer, expected):
    async with running() as app:
        await app.blank(2)
        await app.paste("1 500\n20\n")
        await app.keys(answer)
        assert flow(app) == expected


async def test_fill_takes_each_column_down_from_its_own_first_cell():
    async with running() as app:
        await app.blank(3)
        await app.keys("1", "tab", "2", "enter", "up", "shift+right", "shift+down", "ctrl+d")
        assert flow(app) == [[1, 2, 0], [1, 2, 0], [0, 0, 0]]
        await app.keys("right", "shift+right", "ctrl+d")
        assert flow(app)[0] == [1, 2, 2]
