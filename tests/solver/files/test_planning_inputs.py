"""Ratings, trip costs, gaps, counts of rooms and blocks, as people write them."""

import json
import shlex
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from xlsxwriter import Workbook

from roomswap import InputError, load
from roomswap.basics import ratings
from roomswap.basics.cells import Cell, Cells
from roomswap.draft import edits, rule_edits
from roomswap.draft.draft import Draft
from roomswap.formats import snapshots, toml_file, toml_writer

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
FLOW = ",Lab,Ward,Shop|Lab,0,4,1|Ward,0,0,2|Shop,0,0,0"
RATED = [[0, 4, -1], [0, 0, 2], [0, 0, 0]]


def files(**given):
    """Values with a bar are the lines of a file."""
    for name, value in given.items():
        if isinstance(value, str) and "|" in value:
            Path(f"{name}.csv").write_text(value.replace("|", "\n") + "\n")
            given[name] = f"{name}.csv"
    return given


def read(**given):
    notes = []
    return load(**files(**given), notify=notes.append), " ".join(note for note in notes if "warning" in note)


@pytest.mark.parametrize(
    "chart",
    [
        ",Lab,Ward,Shop|Lab,-,A,X|Ward,,-,I|Shop,,,-",
        ",Lab,Ward,Shop|Lab,x,a,x|Ward,u,x,i|Shop,u,u,x",
        ",Ward,Shop|Lab,A,X|Ward,,I",
        ",A,B,C|A,,A,X|B,,,I|C,,,",
        ",A,E,I|A,,A,X|E,,,I|I,,,",
        ",1,2,3|1,-,A,X|2,,-,I|3,,,-",
        "-,A,X|U,-,I|U,U,-",
        "Lab,-,A,X|Ward,U,-,I|Shop,U,U,-",
        "Lab,A,X|Ward,I|Shop",
        "Lab,Ward,Shop|-,A,X|U,-,I|U,U,-",
        "No,Area,1,2,3|1,Lab,-,A,X|2,Ward,,-,I|3,Shop,,,-",
        "REL chart|;Lab;Ward;Shop|Lab;-;A/1,2;X (3)|Ward;;-;I4|Shop;;;-",
        ",Lab,Ward,Shop|Lab,-,A,X|Ward,,-,I|Shop,,,-||A,Absolutely necessary|E,Especially important",
        "From,To,Rating|Lab,Ward,A|Lab,Shop,x|Ward,Shop,I",
        "Lab,Ward,A|Lab,Shop,X|Ward,Shop,I",
        "From,To,Closeness,Reason|A,B,A,shared staff|A,C,X,noise|B,C,I,samples",
        "Dept 1,Dept 2,Nähe|Lab,Ward,A|Lab,Shop,X|Ward,Shop,I",
    ],
)
def test_forms_of_ratings(chart):
    assert read(flow=chart, grid="1x3")[0].flow.tolist() == RATED


@pytest.mark.parametrize(
    ("flow", "expected"),
    [
        ("From,To,Trips|A,E,4|A,I,1|E,I,2", [[0, 4, 1], [0, 0, 2], [0, 0, 0]]),
        ("A,E,4|A,I,1|E,I,2", [[0, 4, 1], [0, 0, 2], [0, 0, 0]]),
        ("From,To|A,E|A,I|E,I", [[0, 1, 1], [0, 0, 1], [0, 0, 0]]),
        (",A,E,I|A,0,4,1|E,0,0,2|I,0,0,0", [[0, 4, 1], [0, 0, 2], [0, 0, 0]]),
        ("From,To,Trips,Class|Lab,Ward,4,A|Lab,Shop,1,A|Ward,Shop,2,E", [[0, 4, 1], [0, 0, 2], [0, 0, 0]]),
    ],
)
def test_letters_that_are_names_or_classes_are_no_ratings(flow, expected):
    assert read(flow=flow, grid="1x3")[0].flow.tolist() == expected


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"flow": ",Lab,Ward,Shop|Lab,0,4,O|Ward,1,0,2|Shop,3,5,0"}, '"O" is not a number'),
        ({"flow": ",Lab,Ward,Shop|Lab,,x,x|Ward,,,x|Shop,,,"}, '"x" is not a number'),
        (
            {"flow": ",Lab,Ward,Shop|Lab,-,A,E|Ward,A,-,B|Shop,E,U,-"},
            r'\(Ward\).*\(Shop\): "B" is not a rating',
        ),
        ({"flow": "From,To,Rating|Lab,Ward,A|Lab,Shop,Q|Ward,Shop,I"}, '"Q" is not a rating'),
        ({"flow": "From,To,Rating|Lab,Ward,A|Lab,Ward,E|Ward,Shop,I"}, "differs from an earlier row"),
        ({"ratings": "A=4,B=3"}, '--ratings: "B=3" gives no value'),
        ({"ratings": "A=4,a=3"}, "A is given twice"),
        ({"ratings": "A=lots"}, "not a number"),
        ({"trip_cost": "From,To,Cost|Lab,Ward,2|Lab,Shop,3"}, "trips from Ward to Shop, but no cost"),
        ({"trip_cost": "From,To,Cost|Lab,Ward,2|Lab,Shop,-3|Ward,Shop,1"}, "negative"),
        ({"trip_cost": "1,2|3,4"}, "a row for each of 3"),
        ({"departments": "Department,Rooms|Lab,1.5|Ward,1"}, 'row 2, column B: "1.5" is not a count'),
        ({"departments": "Department,Rooms|Lab,0|Ward,1"}, "not a count"),
        ({"departments": "Department,Rooms|Lab,9|Ward,1"}, "need 11 rooms, but there are only 6"),
        ({"departments": "Department,Rooms|Lab,4|Ward,5|Shop,6"}, "names rooms.*--column pin=Rooms"),
        ({"departments": "Department,Area|Lab,1e50|Ward,1", "room_area": 1}, "past the limit"),
        ({"departments": "Department,Area,Rooms|Lab,50,1", "room_area": 25}, "size 50 needs 2"),
        ({"room_area": 0}, "above 0"),
        ({"departments": "Department,Rooms|Lab,2", "pin": ["Lab=1 2 3"]}, "takes 2 rooms, but is pinned"),
        (
            {"departments": "Department,Rooms|Lab,2", "start": "Lab,1|Ward,2|Shop,3"},
            "takes 2 rooms, but is given 1",
        ),
        ({"start": "Lab,1|Lab,4|Ward,2|Shop,3"}, "listed twice.*Rooms"),
        ({"open": True}, "Also give --tour"),
        ({"flow": None, "tour": True, "open": True, "first": "2", "last": "2"}, "cannot both begin and end"),
        ({"flow": None, "tour": True, "first": "9"}, '--first: "9" is not a room'),
        ({"grid": None, "plan": "A . a|B . C"}, 'line 1: the room "A" is drawn twice'),
        ({"grid": None, "distance": ",a,b,c|a,0,1,inf|b,1,0,2|c,inf,2,0"}, "--fill-gaps"),
        ({"grid": None, "distance": "From,To,Metres|a,b,1|b,c,2|a,c,inf"}, "--fill-gaps"),
        (
            {"grid": None, "distance": "From,To,Metres|a,b,1|c,d,2", "fill_gaps": True},
            "no way leads from a to c",
        ),
    ],
)
def test_a_refusal_names_its_cause(given, message):
    with pytest.raises(InputError, match=message):
        read(**{"flow": FLOW, "grid": "2x3"} | given)


def test_letters_are_saved_as_letters_and_take_a_new_scale(solve):
    given = files(flow=",Lab,Ward,Shop|Lab,-,a,X|Ward,,-,U|Shop,,,-")
    solve("--flow", given["flow"], "--grid", "1x3", "--ratings", "a=10", "-o", "saved.toml")
    assert '"A", "X"' in Path("saved.toml").read_text() and '"U"' in Path("saved.toml").read_text()
    assert load("saved.toml").flow[0].tolist() == [0, 10, -1]
    assert load("saved.toml", ratings={"X": -50, "U": 1}).flow.tolist() == [[0, 4, -50], [0, 0, 1], [0, 0, 0]]


@pytest.mark.parametrize(
    "given",
    [
        {"trip_cost": ",Shop,Ward,Lab|Shop,,,|Ward,5,,|Lab,3,2,"},
        {"trip_cost": ",Lab,Ward,Shop|Lab,0,0,0|Ward,2,0,0|Shop,3,5,0"},
        {"trip_cost": "From,To,Cost per load|Ward,Lab,$2|Lab,Shop,$3|Ward,Shop,$5"},
        {"trip_cost": "0,2,3|2,0,5|3,5,0"},
        {"flow": "From,To,Unit cost,Volume|Lab,Ward,2,4|Lab,Shop,3,1|Ward,Shop,5,2"},
        {"flow": "From,To,Loads,Cost/m|Lab,Ward,3,2|Lab,Shop,1,3|Ward,Shop,2,5|Lab,Ward,1,2"},
    ],
)
def test_forms_of_trip_costs(given):
    problem, warnings = read(**{"flow": FLOW, "grid": "1x3"} | given)
    assert problem.flow.tolist() == [[0, 8, 3], [0, 0, 10], [0, 0, 0]] and not warnings


@pytest.mark.parametrize(("heading", "factor"), [("Cost", 2), ("Total cost", 1), ("Cost per day", 1)])
def test_a_cost_that_may_not_be_that_of_one_trip_is_warned_of(heading, factor):
    problem, warnings = read(flow=f"From,To,Trips,{heading}|Lab,Ward,4,2|Ward,Shop,1,3", grid="1x3")
    assert problem.flow[0, 1] == 4 * factor and heading in warnings


def test_one_list_given_for_both_flows_and_costs_is_multiplied_once():
    given = files(flow="From,To,Loads,Cost per load|Lab,Ward,4,2|Ward,Shop,1,3")
    assert load(**given, trip_cost="flow.csv", grid="1x3").flow[0, 1] == 8


@pytest.mark.parametrize(
    ("distance", "expected"),
    [
        ("From,To,Metres|a,b,1|b,c,2", [[0, 1, 3], [1, 0, 2], [3, 2, 0]]),
        ("From,To,Metres|a,b,1|b,c,2|a,c,∞", [[0, 1, 3], [1, 0, 2], [3, 2, 0]]),
        ("From,To,Metres|a,b,1|b,c,2|a,c,", [[0, 1, 3], [1, 0, 2], [3, 2, 0]]),
        (",a,b,c|a,0,1,-|b,,0,2|c,,,0", [[0, 1, 3], [1, 0, 2], [3, 2, 0]]),
        (",a,b,c|a,inf,1,inf|b,inf,inf,2|c,4,inf,inf", [[0, 1, 3], [6, 0, 2], [4, 5, 0]]),
        ("From,To,Metres|a,b,1|b,c,2|a,c,9", [[0, 1, 9], [1, 0, 2], [9, 2, 0]]),
    ],
)
def test_gaps_take_the_shortest_way_and_given_distances_stay(distance, expected):
    assert read(flow=FLOW, distance=distance, fill_gaps=True)[0].distance.tolist() == expected


def test_a_zero_is_no_gap_and_the_user_is_told():
    assert "a to c is 0" in read(flow=FLOW, distance=",a,b,c|a,0,1,0|b,1,0,2|c,0,2,0", fill_gaps=True)[1]


@pytest.mark.parametrize(
    "given",
    [
        {"departments": "Team,Desks|Lab,3|Ward,2|Shop,"},
        {"departments": "Number of rooms,Department,Pin|3,Lab,1-2|2,Ward,|1,Shop,"},
        {"departments": "Team,Desks 2026|Lab,3|Ward,2"},
        {"departments": "Abteilung,Räume|Lab,3|Ward,2", "column": ["rooms=Räume"]},
        {"departments": "Department,Area|Lab,0.3|Ward,0.11|Shop,0", "room_area": 0.1},
    ],
)
def test_forms_of_counts(given):
    problem, warnings = read(flow=FLOW, grid="2x3", **given)
    assert problem.rooms_of(problem.today) == {"Lab": ["1", "2", "3"], "Ward": ["4", "5"], "Shop": ["6"]}
    assert not warnings


def test_today_may_list_several_rooms_in_a_cell():
    start = "Department,Room|Lab,4-6|Ward,1 3|Shop,2"
    problem, _ = read(flow=FLOW, grid="2x3", departments="Team,Desks|Lab,3|Ward,2", start=start)
    assert problem.rooms_of(problem.today) == {"Lab": ["4", "5", "6"], "Ward": ["1", "3"], "Shop": ["2"]}


@pytest.mark.parametrize("plan", ["Ward Lab lab|Shop . Lab", "Ward,Lab,Lab|Shop,,Lab"])
def test_a_plan_that_repeats_names_gives_todays_blocks_and_their_cost(plan):
    problem, warnings = read(flow=FLOW, plan=plan)
    assert problem.room_counts == (3, 1, 1) and not warnings
    to_ward, to_shop, inside = (1 + 2 + 3) / 3, (2 + 3 + 2) / 3, (1 + 1 + 2) / 3
    assert problem.cost(problem.today) == pytest.approx(4 * to_ward + to_shop + 2 * 1 + 5 / 2 * inside)


def test_blocks_that_are_no_department_or_too_small_are_warned_of():
    problem, warnings = read(flow=FLOW, plan="Ward Lab Lab|Shop Free Free", departments="Team,Desks|Lab,3")
    assert problem.rooms_of(problem.today)["Lab"] == ["Lab 1", "Lab 2", "Free 1"]
    assert '"Free", so 2 cells count as empty' in warnings and "Lab takes 3 and has 2" in warnings


@pytest.mark.parametrize(
    ("departments", "flags", "counts"),
    [
        ("Department,Area|Lab,75|Ward,41|Shop,50", [], [3, 2, 2]),
        ("Department,Area|Lab,75|Ward,41|Shop,50", ["--room-area", "20"], [4, 3, 3]),
        ("Team,Desks,Pin|Lab,3,1|Ward,2,", [], [3, 2, 1]),
    ],
)
def test_with_areas_and_no_rooms_the_grid_on_offer_works(departments, flags, counts, solve):
    files(flow=FLOW, departments=departments)
    flags = ["--flow", "flow.csv", "--departments", "departments.csv", "--method", "steps", *flags]
    status, _, message = solve(*flags)
    advice = shlex.split("--grid" + message.partition(" --grid")[2].partition(" to ")[0])
    assert (
        status == 2
        and list(map(len, json.loads(solve(*flags, *advice, "--json")[1])["rooms"].values())) == counts
    )


def test_a_department_that_ends_in_pieces_is_warned_of(solve):
    files(flow=FLOW, departments="Team,Desks,Pin|Lab,2,1 5|Ward,2,3 6")
    errors = solve("--flow", "flow.csv", "--departments", "departments.csv", "--grid", "2x3")[2]
    assert "warning: Lab is in 2 pieces." in errors


def saved_without_steps(file):
    return toml_writer.dumps(replace(toml_file.loads(Path(file).read_text(), file), steps=()))


def test_a_tour_file_can_be_opened_up_and_saved(solve):
    flags = ["--sample", "paper-tour", "--open", "--first", load(sample="paper-tour").rooms[2], "--json"]
    walk = json.loads(solve(*flags, "-o", "walk.toml")[1])
    again = json.loads(solve("walk.toml", "--json")[1])
    assert (again["tour"], again["cost"]) == (walk["tour"], walk["cost"]) and walk["tour"][0] == flags[-2]
    assert "format = 1" in saved_without_steps("walk.toml")


def test_a_chain_of_named_departments_is_no_walk(solve):
    files(flow="From,To|Lab,Ward|Ward,Shop")
    assert "tour" not in json.loads(solve("--flow", "flow.csv", "--grid", "1x3", "--json")[1])


def test_a_file_of_format_2_opens_whole_and_is_saved_as_it_was(solve):
    problem = load(FIXTURES / "format-2.toml")
    assert problem.room_counts == (3, 2, 1) and problem.flow.tolist() == [[0, 20, -1], [0, 7, 2], [0, 0, 0]]
    assert problem.rooms_of(problem.start)["Lab"] == ["Lab 1", "Lab 2", "Ward 1"]
    assert problem.rules.pins == {"Lab": ["Lab 1", "Lab 2"]} and problem.rooms_of(problem.today)["Shop"] == [
        "Shop"
    ]
    solve(FIXTURES / "format-2.toml", "--iterations", "0", "-o", "again.toml")
    assert Path("again.toml").read_text() == (FIXTURES / "format-2.toml").read_text()


@pytest.mark.parametrize(
    ("given", "version"),
    [
        ({"pin": "Lab=1"}, 1),
        ({"grid": None, "distance": "From,To,Metres|a,b,1|b,c,2", "fill-gaps": True}, 1),
        ({"ratings": "A=4"}, 1),
        ({"flow": "From,To,Rating|Lab,Ward,A|Ward,Shop,I"}, 2),
        ({"ratings": "A=5"}, 2),
        ({"trip-cost": "0,2,3|2,0,5|3,5,0"}, 2),
        ({"departments": "Department,Rooms|Lab,2"}, 2),
        ({"departments": "Team,Desks|Lab,2"}, 3),
        ({"only": "Lab=1,2"}, 3),
        ({"room-area": "5"}, 2),
        ({"grid": None, "plan": "Ward Lab Lab|Shop . Lab"}, 2),
    ],
)
def test_a_later_format_is_written_only_where_it_is_needed(given, version, solve):
    given = files(**{"flow": FLOW, "grid": "2x3"} | given)
    solve(
        *(f"--{flag}" if value is True else f"--{flag}={value}" for flag, value in given.items() if value),
        "-o",
        "a.toml",
    )
    assert f"format = {version}\n" in saved_without_steps("a.toml") and load("a.toml").departments[0] == "Lab"


@pytest.mark.parametrize("chart", ["Lab,4,1,6|Ward,2,5|Shop,3|Post", "Trips|Lab|Ward,4|Shop,1,2|Post,6,5,3"])
def test_a_name_alone_ends_a_triangle_without_its_diagonal(chart):
    flow = read(flow=chart, grid="2x2")[0].flow
    assert (flow + flow.T).tolist() == [[0, 4, 1, 6], [4, 0, 2, 5], [1, 2, 0, 3], [6, 5, 3, 0]]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"departments": "Team,Seats|Lab,3|Ward,2", "room_area": 20}, "--column rooms=Seats"),
        (
            {"flow": "From,To,Loads,Metres,Unit cost|Lab,Ward,10,5,50|Ward,Shop,20,3,60"},
            '"Unit cost" are not used',
        ),
        (
            {"grid": None, "fill_gaps": True, "distance": "From,To,Metres,One way|a,b,5,yes|b,c,2,no"},
            "both ways",
        ),
        ({"grid": None, "plan": "Lab Ward Shop|Store Store Storee|Lab . ."}, "Is one misspelt"),
    ],
)
def test_a_doubt_is_warned_of(given, words):
    assert words in read(**{"flow": FLOW, "grid": "2x3"} | given)[1]


def test_an_area_per_room_holds_for_each():
    problem, _ = read(flow=FLOW, grid="2x3", departments="Team,Area per room,Rooms|Lab,20,2|Ward,15,")
    assert problem.rules.department_sizes == {"Lab": 40, "Ward": 15}


def test_a_block_is_pinned_by_its_name():
    assert read(flow=FLOW, plan="Ward Lab Lab|Shop . .", pin=["Lab=lab"])[0].rules.pins == {
        "Lab": ["Lab 1", "Lab 2"]
    }


def test_a_workbook_gives_costs_counts_and_today_and_warns_of_merged_cells():
    sheets = {
        "Trips": FLOW,
        "Cost per trip": ",Lab,Ward,Shop|Lab,0,2,3|Ward,2,0,5|Shop,3,5,0",
        "Departments": "Team,Desks|Lab,2",
        "Layout": "Team,Desks|Lab,b d|Ward,a|Shop,c",
        "Floor plan": "a,b|c,d",
    }
    with Workbook("book.xlsx", {"strings_to_numbers": True}) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for k, line in enumerate(text.split("|")):
                sheet.write_row(k, 0, line.split(","))
        sheet.merge_range("C1:C2", "Hall")
    problem, warnings = read(file="book.xlsx")
    assert problem.rooms_of(problem.today)["Lab"] == ["b", "d"] and problem.flow[0].tolist() == [0, 8, 3]
    assert "merged cells count as one room: Hall (C1:C2)" in warnings


@pytest.mark.parametrize("size", [3, 60])
def test_work_kept_aside_has_its_letters_costs_and_counts(size, tmp_path):
    draft = edits.set_flows(
        Draft.blank(size, size), {(0, 1): ratings.flow_cell("e"), (1, 2): Cell.typed("5")}
    )
    draft = replace(draft, trip_cost=Cells(np.full((size, size), 2), blank=1))
    draft = edits.with_ratings(edits.set_trip_costs(draft, {(1, 2): Cell.typed("1")}), "E=7")
    snapshots.Writer(tmp_path).write(rule_edits.set_departments(draft, {(0, "rooms"): "2"}), {})
    back, _ = snapshots.read(tmp_path)
    assert (back.flow[0, 1].text, back.counts[:2], back.total_flow()[[0, 1], [1, 2]].tolist()) == (
        "E",
        (2, 1),
        [14, 5],
    )
    assert edits.with_names(back, "department", {size: "New"}).trip_cost[0, size].value == 1
