"""An office of teams in the app: from N to the moves."""

import re
from pathlib import Path

import pytest

from driving import running
from roomswap import Result, load, savings, search
from roomswap.draft import plan_text
from roomswap.views import colours, figures

TEAMS = ", ".join(load(sample="office").departments)
SIZES = " ".join(map(str, load(sample="office").room_counts))


async def searched(app):
    app.session.jump("search", search(app.session.problem, iterations=20_000, seed=1, workers=1).assignment)
    await app.keys("M")


async def test_the_office_is_made_in_few_keys_and_has_no_made_up_figures():
    office = load(sample="office")
    form, today = ["tab", *SIZES, "enter", *"2 x 60", "enter"], ["U", "end", "left"]
    for desks in office.rooms_of(office.today).values():
        today += [*f"{min(map(int, desks))}-{max(map(int, desks))}", "enter"]
    async with running() as app:
        await app.keys("N", f"'{TEAMS}'", *form)
        assert (app.session.problem.distance == office.distance).all() and "cost 0  step 0" in app.text
        await app.keys("9", "enter", "s", "M")
        assert "No layout of today" in app.text and "%" not in app.text and "Stage" not in app.text
        await app.keys(*today)
        problem = app.session.problem
        assert problem.has_today and 1 + len(form) + len(today) < 150
        for name, desks in office.rooms_of(office.today).items():
            assert set(problem.rooms_of(problem.today)[name]) == set(desks)


async def test_names_and_sizes_may_be_pasted_together():
    async with running() as app:
        await app.keys("N")
        await app.paste("Team\tDesks\nSales\t3\nLegal\t2\n")
        assert "2 departments in 5 rooms: Sales and Legal" in app.text
        await app.keys("enter", "'2 x 4'", "enter")
        assert list(app.session.draft.floors) == ["Ground", "First"] and len(app.session.problem.rooms) == 8


async def test_a_cap_takes_the_budgets_best_layout_and_keeps_the_budget():
    async with running(sample="office") as app:
        await searched(app)
        app.session.remember_budget(budget := savings(app.session.problem, 6))
        await app.keys("#", "'7'", "enter")
        assert app.session.budget is budget and app.session.draft.max_moves == 7
        assert app.session.stepper.cost in [found.cost for found in budget.values()]


@pytest.mark.parametrize("size", [(80, 24), (200, 50)])
async def test_each_team_has_one_whole_line(size):
    async with running(sample="office", size=size) as app:
        await searched(app)
        lines = [line for line in app.text.split("\n") if re.search(r"\d+ % (less|more) *│$", line)]
        assert len(lines) >= 12 and not any("…" in line.split("│")[-2] for line in lines)
        assert "from 10,414.01" in app.text and "assumed" in app.text.split("\n")[0]


async def test_a_team_has_its_colour_of_the_report_and_no_asterisks():
    async with running(sample="office", size=(120, 40)) as app:
        await searched(app)
        await app.keys("P")
        k = app.session.problem.departments.index("Engineering")
        assert "Engineering" in "".join(app.on_colour(colours.of_department(k).name)) and "*" not in app.text
        await app.keys("w", "enter")
        assert (
            f'{colours.of_department(k).tint}"></span>Engineering' in Path("office-report.html").read_text()
        )


async def test_the_new_inputs_can_be_given_in_the_app_and_costs_are_saved_back():
    Path("routes.txt").write_text("P0: Lab -> Ward\nP1: Ward -> Shop\n")
    Path("volumes.csv").write_text("Part,Volume\nP1,3\nP0,7\n")
    Path("rent.csv").write_text("Rent\nDept;1;2;3;4\nLab;1,5;2;3;4\nWard;5;6;7;8\nShop;0;0;0;0\nIn;0;0;0;0\n")
    async with running(routes="routes.txt", grid="1x4") as app:
        await app.import_("volumes", "volumes.csv")
        await app.command("Set the entry")
        await app.keys("'In'", "enter")
        assert app.session.problem.flow.tolist() == [[0, 7, 0, 0], [0, 0, 3, 0], [0, 0, 0, 0], [7, 3, 0, 0]]
        await app.keys("U", "right", "right", "right", "'2-4'", "enter", "home")
        assert app.session.problem.rules.only == {"Lab": ["2", "3", "4"]}
        await app.import_("what departments cost", "rent.csv")
        await app.keys("C", "'2.25'", "enter", "ctrl+s", "enter")
        assert Path("rent.csv").read_text().startswith("Rent\nDept;1;2;3;4\nLab;2,25;2;3;4\nWard;5")
        assert Path("routes.txt").read_text() == "P0: Lab -> Ward\nP1: Ward -> Shop\n"


async def test_the_plan_editor_keeps_its_columns_in_line_while_a_name_is_typed():
    Path("plan.txt").write_text("a b c\nd e f\n")
    async with running(sample="paper-rooms", plan="plan.txt") as app:
        await app.keys("e", "right", "'ttic x'")
        assert "attic x b c" in app.text and "d     e f" in app.text
        await app.keys("backspace", "backspace", "backspace", "ctrl+s")
        assert app.session.draft.plan == "atti b c\nd    e f\n"


def test_a_plan_that_was_not_aligned_keeps_the_rows_that_were_not_edited():
    original = "Hall . b\nc d   e\n"
    assert (
        plan_text.spaced_as(original, plan_text.aligned(original).replace("b", "x")) == "Hall . x\nc d   e\n"
    )
    assert plan_text.aligned("A.#B\n#.") == "A.#B\n#."


def test_many_rooms_do_not_make_one_long_corridor():
    rows = plan_text.along_a_corridor([str(k) for k in range(120)]).splitlines()
    assert len(rows) == 7 and {len(row.split()) for row in rows} == {20}


async def test_rooms_that_begin_alike_stay_apart_in_a_narrow_list():
    Path("flow.csv").write_text("From,To,Trips\nA,C,9\nA,B,1\n")
    Path("plan.txt").write_text(" ".join(f'"Outpatient consulting room {k}"' for k in (1, 2, 3)) + "\n")
    async with running(flow="flow.csv", plan="plan.txt", in_order=True, size=(120, 30)) as app:
        await app.keys("s", "M")
        old, new = re.search(r"│ \w +(\S*…\S*) +→ (\S*…\S*)", app.text).groups()
        assert old[-1] != new[-1] and {old[-1], new[-1]} < set("123")


async def test_a_cap_passes_over_a_row_of_the_budget_that_walks_further_than_today():
    async with running(sample="office") as app:
        problem = app.session.problem
        worse = problem.today.copy()
        worse[[2, 5]] = worse[[5, 2]]
        assert figures.own_travel(problem, worse) > figures.own_travel(problem, problem.today)
        await searched(app)
        app.session.remember_budget({2: Result(problem.cost(worse), worse, "best found", worse, 0)})
        await app.keys("#", "'2'", "enter")
        assert figures.own_travel(problem, app.session.places) <= figures.own_travel(problem, problem.today)
