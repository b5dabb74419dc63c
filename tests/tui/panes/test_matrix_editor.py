"""Working on a whole matrix: sums, order, finding, totals and names."""

from pathlib import Path

import pytest

from driving import alone, running
from roomswap.draft import rule_edits
from roomswap_tui.widgets import headings
from roomswap_tui.widgets.number_text import fit_gain

FLOWS = [[0, 4, 1], [12, 0, 30], [1, 6, 0]]
NAMES = ("Ward 10", "Laboratory", "Ward 2")


@pytest.fixture(autouse=True)
def table():
    rows = [["", *NAMES], *([name, *row] for name, row in zip(NAMES, FLOWS, strict=True))]
    Path("t.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))


def flows(app):
    return app.session.problem.flow.tolist()


async def test_x_in_a_sum_is_each_cells_own_number():
    async with alone("t.csv") as app:
        await app.keys("ctrl+a")
        assert "3 × 3 selected: sum 54, 6 of 9 filled" in app.text
        await app.keys("'*2'", "enter")
        assert flows(app) == [[0, 8, 2], [24, 0, 60], [2, 12, 0]]
        await app.keys("u", "down", "shift+right", "'=x*1.1+5'", "enter")
        assert flows(app)[1] == [18.2, 5, 30]
        await app.keys("'=1/(x-x)'", "enter")
        assert "divides by zero" in app.text and flows(app)[1] == [18.2, 5, 30]


async def test_a_sum_with_x_leaves_empty_records_empty():
    async with running() as app:
        await app.keys("U", "8", "enter", "up", "shift+down", "'*3'", "enter")
        assert [about.size for about in app.session.draft.about_departments[:2]] == ["24", ""]


async def test_transposing_and_each_way_to_symmetry_are_one_undo_each():
    ways = {
        "sum": (16, 2, 36),
        "mean": (8, 1, 18),
        "larger": (12, 1, 30),
        "upper": (4, 1, 30),
        "lower": (12, 1, 6),
    }
    async with alone("t.csv") as app:
        await app.command("transpose")
        assert flows(app) == [[0, 12, 1], [4, 0, 6], [1, 30, 0]]
        for way, (a, b, c) in ways.items():
            await app.keys("u", "':symm'", "enter", f"'{way}'", "enter")
            assert flows(app) == [[0, a, b], [a, 0, c], [b, c, 0]]
        await app.keys("u")
        assert not app.session.unsaved


async def test_layout_rules_and_routes_follow_their_departments_into_a_new_order():
    Path("r.txt").write_text("Ward 2 -> Ward 10: 100\n")
    async with running(flow="t.csv", routes="r.txt", grid="2x2", pin=["Ward 2=4"]) as app:
        app.main.edit("size", lambda draft: rule_edits.set_departments(draft, {(1, "size"): "7"}))
        await app.keys("s")
        session, first = app.session, app.session.state

        def facts():
            draft = session.current()
            return (
                session.stepper.cost,
                draft.by_name(draft.layout),
                draft.by_name(draft.today),
                draft.rules(),
            )

        before = facts()
        for keys, order in [
            (["':sort by name'", "enter"], ("Laboratory", "Ward 2", "Ward 10")),
            (["':sort by total'", "enter"], ("Ward 2", "Ward 10", "Laboratory")),
            (["K", "alt+down"], ("Laboratory", "Ward 10", "Ward 2")),
            (
                ["K", "':move this row before'", "enter", "'end'", "enter"],
                ("Laboratory", "Ward 2", "Ward 10"),
            ),
        ]:
            await app.keys(*keys)
            assert (session.problem.departments, facts()) == (order, before)
            await app.keys("u")
            assert session.state is first
        await app.keys("K", "down", "insert", "'Post'", "enter")
        assert session.problem.departments == ("Ward 10", "Post", "Laboratory", "Ward 2")
        assert session.stepper.cost == before[0] and app.main.panes.current.name_here == "Post"


async def test_finding_names_pairs_numbers_and_comparisons():
    async with alone("t.csv") as app:
        pane = app.main.panes.current
        for typed, places in {
            "lab ward 2": [(1, 2)],
            "ward 2": [(2, 2)],
            "ward to lab": [(0, 1), (2, 1), (0, 1)],
            "1": [(0, 2), (2, 0)],
            ">5": [(2, 1), (1, 0), (1, 2)],
        }.items():
            await app.keys(f"'/{typed}'", "enter")
            for k, place in enumerate(places):
                await app.keys(*"n" * bool(k))
                assert pane.cursor == place
        assert "2 of 3" in app.text
        await app.command("pairs that differ")
        assert pane.cursor == (0, 1) and "1 of 2, where the way back is 12" in app.text
        await app.keys("'/zebra'", "enter")
        assert 'Nothing matches "zebra"' in app.text and not app.session.unsaved


async def test_totals_and_shading_come_on_request():
    async with alone("t.csv") as app:
        await app.keys("T")
        lines = [line.strip("│ ").split() for line in app.text.split("\n")]
        assert ["Laboratory", "12", "·", "30", "42"] in lines and ["Total", "13", "10", "31", "54"] in lines
        await app.keys("':shade'", "enter")
        assert all(text in app.text for text in ("░4", "▒12", "█30"))
        await app.keys("T", "':shade'", "enter")
        assert "░" not in app.text and "54" not in app.text


async def test_a_wide_terminal_has_both_tables_with_names_over_their_columns():
    async with running(sample=None, flow="t.csv", grid="2x2", size=(200, 50)) as app:
        frames = app.text.split("\n")[1]
        assert frames.index("Flow") < frames.index("╮") < frames.index("Distance")
        assert "Laboratory" in app.text.split("\n")[2]


def test_names_in_two_lines_fit_and_stay_apart():
    names = ["Post room", "Reception", "Physiotherapy east", "Physiotherapy eastern", "Lab", "受付と会議室"]
    parted = [headings.in_two_lines(names, k, 6) for k in range(len(names))]
    assert parted[:2] == [("Post", "room"), ("Recep-", "tion")] and parted[4:] == [
        ("", "Lab"),
        ("受付と", "会議室"),
    ]
    assert len(set(parted)) == len(names) and max(len(line) for lines in parted for line in lines) == 6
    assert not headings.for_a_matrix(names * 10, 2, 198).are_numbered


@pytest.mark.parametrize("gain", [0.333, 0.04, -0.0004, 0.96, 12.345, -999.5])
@pytest.mark.parametrize("decimals", [0, 1, 3])
def test_a_gain_keeps_its_sign_and_needs_no_exponent(gain, decimals):
    for width in range(len(f"{gain:+.0f}"), 8):
        text = fit_gain(gain, decimals, width)
        assert text[0] == "+-"[gain < 0] and len(text) <= width and not {"#", "e"} & set(text)
        assert abs(float(text.replace("~", "0")) - gain) <= (0.5 if "~" not in text else 1)


@pytest.mark.parametrize(
    ("form", "keys", "typed"),
    [
        ([], "1\t2\r3\t\t4\r5\t6\r", [[0, 1, 2], [3, 0, 4], [5, 6, 0]]),
        ([], "1\t2\t3\t0\t4\t\t6\r", [[0, 1, 2], [3, 0, 4], [0, 6, 0]]),
        (["tab", "tab", "tab", "right"], "1\t2\r3\r", [[0, 1, 2], [0, 0, 3], [0, 0, 0]]),
        (["tab", "tab", "tab", "right"], "1\t2\t3\r", [[0, 1, 2], [0, 0, 3], [0, 0, 0]]),
    ],
)
async def test_a_new_chart_is_typed_in_full_or_as_a_half_as_the_form_says(form, keys, typed):
    async with running() as app:
        await app.keys("N", "3", *form, "enter", "enter")
        await app.codes(keys)
        assert flows(app) == typed
