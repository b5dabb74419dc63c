"""Volumes in a second file, batches, an entry and an exit, costs in rooms, and only some rooms."""

import itertools
import json
import pickle
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from openpyxl import Workbook

from helpers import FIXTURES, same
from roomswap import InputError, Problem, Rules, load
from roomswap.basics.input_kinds import VALUE_FLAGS
from roomswap.basics.names import Index
from roomswap.basics.ranges import in_ranges, rooms_in
from roomswap.draft import building_edits, edits, sizing
from roomswap.files.flag_edits import EDITS
from roomswap.files.inputs import Inputs
from roomswap.files.load import OpenFiles
from roomswap.formats import toml_file, toml_writer

ROUTES = "Part,Step 1,Step 2,Step 3|P0,Lab,Ward|P1,Shop,Lab,Ward|P2,Ward,Desk,Shop"
LEGS = {"Lab Ward": 42, "Shop Lab": 30, "Ward Desk": 8, "Desk Shop": 8}
FLOW = "From,To,Trips|Lab,Ward,4|Ward,Shop,2"
TWO_FLOORS = "^Lift = 5|floor: Ground|G1 G2 G3 ^Lift|floor: 2|1 2 3 ^Lift"
_TABLES = ("flow", "routes", "volumes", "placement", "departments", "plan", "start")


def written(**given):
    """Each table becomes a file, with | for its line ends."""
    for name in given.keys() & _TABLES:
        Path(f"{name}.txt").write_text(given[name].replace("|", "\n") + "\n")
    return {name: f"{name}.txt" if name in _TABLES else value for name, value in given.items()}


def loaded(notes=None, **given):
    rooms = {} if "plan" in given else {"grid": "2x4"}
    return load(notify=None if notes is None else notes.append, **written(**rooms | given))


def legs_of(problem):
    names = problem.departments
    return {f"{names[i]} {names[j]}": problem.flow[i, j] for i, j in np.argwhere(problem.flow)}


def test_every_flag_with_a_value_has_its_edit():
    assert list(EDITS) == list(VALUE_FLAGS)


@pytest.mark.parametrize(
    ("routes", "volumes", "column"),
    [
        (ROUTES, "Part,Volume|P2,8|p1,30|P0,12", []),
        (ROUTES, "P2;8,0|P1;30,0|P0;12,0", []),
        (ROUTES, "Demand in March||Product,Demand|P2,8|P1,30|P0,12|Total,50", []),
        (ROUTES, "12|30|8", []),
        (ROUTES, "Volume|12|30|8", []),
        (ROUTES, "12 30 8", []),
        (ROUTES, "Part,Demand,Lot|P2,80,10|P1,90,3|P0,24,2", ["batch=Lot"]),
        ("Lab,Ward|Shop,Lab,Ward|Ward,Desk,Shop", "12,30,8", []),
        ("Lab -> Ward|Shop -> Lab -> Ward|Ward -> Desk -> Shop", "12|30|8", []),
        ("P0: Lab -> Ward|P1: Shop -> Lab -> Ward: 99|P2: Ward -> Desk -> Shop", "P2,8|P1,30|P0,12", []),
        ("No,Route|7,Lab-Ward|3,Shop-Lab-Ward|5,Ward-Desk-Shop", "No,Volume|5,8|3,30|7,12", []),
        (
            "Part,Batch,Route|P0,2,Lab>Ward|P1,3,Shop>Lab>Ward|P2,10,Ward>Desk>Shop",
            "24|90|80",
            ["batch=Batch"],
        ),
        ("Lab,Ward|Shop,Lab,Ward|Ward,Desk,Shop", "Route,Volume|3,8|1,12|2,30", []),
        (ROUTES, "Part,Batch qty,Pieces a year|P2,1,8|P1,5,30|P0,2,12", []),
        (ROUTES.replace("|P1", "|P9,Lab|P1"), "12|99|30|8", []),
        (
            "Part,Seq,Machine|P0,1,Lab|P0,2,Ward|P1,1,Shop|P1,2,Lab|P1,3,Ward|P2,1,Ward|P2,2,Desk|P2,3,Shop",
            "Part,Qty|P2,8|P1,30|P0,12",
            [],
        ),
    ],
)
def test_volumes_go_by_name_or_in_order(routes, volumes, column):
    assert legs_of(loaded(routes=routes, volumes=volumes, column=column)) == LEGS


@pytest.mark.parametrize(
    "routes",
    [
        "1 2|3 1 2|2 4 3",
        "1,2|3,1,2|2,4,3",
        "1-2|3-1-2|2-4-3",
        "A,1-2|B,3-1-2|C,2-4-3",
        "1 1 2|2 3 1 2|3 2 4 3",
    ],
)
def test_beside_volumes_every_number_of_a_route_is_a_stop(routes):
    assert legs_of(loaded(routes=routes, volumes="12|30|8")) == {"1 2": 42, "3 1": 30, "2 4": 8, "4 3": 8}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"routes": ROUTES, "volumes": "Part,Volume|P0,3|P2,4"}, "no volume is given for P1"),
        ({"routes": ROUTES, "volumes": "3|4"}, "2 volumes for 3 routes"),
        ({"routes": ROUTES, "volumes": "P0,1|P1,2|P2,3|P1,4"}, "listed twice"),
        ({"routes": ROUTES, "volumes": "Part,Volume|P0,1|P1,lots|P2,3"}, "row 3.*lots"),
        ({"flow": FLOW, "volumes": "3|4"}, "no routes"),
        ({"flow": FLOW, "entry": "In"}, "--entry: there are no routes"),
        ({"routes": ROUTES, "entry": "In", "grid": "2x2"}, "5 departments do not fit in 4 rooms"),
        (
            {"routes": "Part,Demand,Lot,Route|P0,4,0,A-B-C|P1,4,2,B-A-C", "column": "batch=Lot"},
            "row 2.*above 0",
        ),
        ({"flow": FLOW, "placement": "Dept,1,2|Lab,3,4|Wart,1,1|Shop,0,0"}, 'Did you mean "Ward"'),
        ({"flow": FLOW, "placement": "Dept,1,2,99|Lab,3,4,5"}, '"99" is not a room'),
        ({"flow": FLOW, "placement": "Dept,1,2|Lab,3,x"}, "row 2"),
        ({"flow": FLOW, "placement": "Dept,Room,Cost|Lab,1,3|Lab,1,4"}, "given twice"),
        ({"flow": FLOW, "placement": "1,2,3,4|5,6,7,8"}, "3 rows of 8 numbers"),
        ({"flow": FLOW, "only": ["Lab=9"]}, '"9" is not a room'),
        ({"flow": FLOW, "only": ["Lab=1", "Ward=1"]}, "collide: Lab may be only in 1; Ward may be only in 1"),
    ],
)
def test_what_does_not_fit_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        loaded(**given)


@pytest.mark.parametrize(
    "given",
    [
        {"routes": "Part,Demand,Batch,Route|P0,24,2,Lab>Ward|P1,90,3,Shop>Lab>Ward|P2,32,4,Ward>Desk>Shop"},
        {"flow": "From,To,Demand,Batch|Lab,Ward,84,2|Shop,Lab,90,3|Ward,Desk,8,1|Desk,Shop,4,0.5"},
    ],
)
def test_a_batch_column_counts_only_when_it_is_named_and_that_is_offered(given):
    notes = []
    assert legs_of(loaded(notes, **given)) != LEGS and "--column batch=Batch" in " ".join(notes)
    assert legs_of(loaded(column="batch=Batch", **given)) == LEGS


def test_every_route_has_the_entry_and_the_exit_once_and_other_files_may_name_them():
    routes = "Part,Volume,Step 1,Step 2|P0,2,In,Lab|P1,3,Lab,Ward|P2,5,Shop"
    problem = loaded(routes=routes, entry="in", exit="Out", departments="Department,Pin|Out,8")
    legs = {"In Lab": 5, "Lab Out": 2, "Lab Ward": 3, "Ward Out": 3, "In Shop": 5, "Shop Out": 5}
    assert legs_of(problem) == legs and problem.rules.pins == {"Out": "8"}


def test_the_entry_follows_its_department_and_is_saved():
    draft = OpenFiles(Inputs.of(**written(routes=ROUTES, grid="2x4", entry="In", exit="In"))).draft(print)
    renamed = edits.with_names(draft, "department", {draft.departments.index("In"): "Gate"})
    again = toml_file.loads(toml_writer.dumps(renamed), "")
    assert legs_of(again.problem())["Ward Gate"] == 2 and (again.entry, again.exit) == ("Gate", "Gate")
    assert edits.remove(again, "department", again.departments.index("Gate")).problem().flow.sum() == 5


@pytest.mark.parametrize(
    "table",
    [
        "Department,1,2,3,4|Shop,0,0,0,7|Lab,1,2,0,0|Ward,0,0,2.5,0",
        "Rent a month||,4,3,2,1,Total|Lab,,,2,1,3|Ward,,2.5,,,2.5|Shop,7,,,,7|Total,7,2.5,2,1,12.5",
        "Room;Lab;Ward;Shop|1;1;0;0|2;2;0;0|3;0;2,5;0|4;0;0;7",
        "1,2,0,0|0,0,2.5,0|0,0,0,7",
        "1 0 0|2 0 0|0 2.5 0|0 0 7",
        "      1 2 3 4|Lab   1 2 0 0|Ward  0 0 2.5 0|Shop  0 0 0 7",
        "Department,Room,Cost|Lab,1,1|Lab,2,2|Ward,3,2.5|Shop,4,7",
        "Room,Rent,Team|1,1,Lab|2,2,Lab|3,2.5,Ward|4,7,Shop",
        "Lab,1,1|Lab,2,2|Ward,3,2.5|Shop,4,7",
    ],
)
def test_costs_in_rooms_are_read_in_any_form(table):
    problem = loaded(flow=FLOW, placement=table, grid="1x4", strict=True)
    assert problem.placement.tolist() == [[1, 2, 0, 0], [0, 0, 2.5, 0], [0, 0, 0, 7]]


def test_costs_without_names_go_by_the_departments_numbers():
    problem = loaded(flow="From,To,Trips|2,1,5", placement="1,2,3,4|5,6,7,8", grid="1x4")
    assert dict(zip(problem.departments, problem.placement[:, 0], strict=True)) == {"1": 1, "2": 5}


def test_a_room_or_a_department_without_costs_is_warned_of():
    notes = []
    loaded(notes, flow=FLOW, placement="Dept,1,2,3|Lab,1,2,3|Ward,4,5,6", grid="1x4")
    assert "department Shop, so those are 0" in notes[-2] and "room 4, so those are 0" in notes[-1]


def test_a_sheet_of_costs_counts_only_with_its_flag():
    book = Workbook()
    book.active.title = "Flow"
    for row in [["From", "To", "Trips"], ["Lab", "Ward", 4]]:
        book.active.append(row)
    sheet = book.create_sheet("Placement")
    for row in [["Department", 1, 2], ["Lab", 5, 6], ["Ward", 7, 8]]:
        sheet.append(row)
    book.save("book.xlsx")
    notes = []
    assert load("book.xlsx", grid="1x2", notify=notes.append).placement is None
    assert "--placement 'book.xlsx#Placement'" in " ".join(notes)
    assert load("book.xlsx", grid="1x2", placement="book.xlsx").placement.tolist() == [[5, 6], [7, 8]]


def test_a_floor_stands_for_its_rooms_and_a_column_counts_only_when_it_is_named():
    given = {
        "flow": FLOW,
        "plan": TWO_FLOORS,
        "departments": "Department,Only|Lab,ground|Ward,floor 2; G1|Shop,2",
    }
    notes, wanted = [], {"Lab": ["G1", "G2", "G3"], "Ward": ["1", "2", "3", "G1"], "Shop": ["2"]}
    assert loaded(notes, column="only=Only", **given).rules.only == wanted
    given["departments"] = "Department,Only|Lab,Ground"
    assert not loaded(notes, **given).rules.only and "--column only=Only" in " ".join(notes)


def test_a_rule_for_a_floor_is_saved_by_name_and_grows_with_the_floor():
    draft = OpenFiles(Inputs.of(**written(flow=FLOW, plan=TWO_FLOORS, only="Lab=Ground"))).draft(print)
    text = toml_writer.dumps(building_edits.with_plan(draft, draft.plan.replace("G3", "G3 G4")))
    assert 'only = ["Ground"]' in text and len(toml_file.loads(text, "").rules().only["Lab"]) == 4
    with pytest.raises(InputError, match="Lab may be only in"):
        building_edits.with_plan(draft, "a b c")


@pytest.mark.parametrize("stem", ["{}", "G{}", "G{:02}", "Lab {}", "1.{:02}", "2-{:03}", "North wing B{}"])
def test_ranges_of_rooms_read_back(stem):
    rooms = [stem.format(k) for k in range(1, 15)]
    some = rooms[1:3] + rooms[6:12]
    assert in_ranges(some[::-1]).count("–") == 1 and rooms_in(in_ranges(some), Index(rooms, "room")) == (
        *some,
    )


def test_a_saved_file_with_the_keys_for_moving_opens_whole():
    text = (FIXTURES / "format-3-moving.toml").read_text()
    draft = toml_file.loads(text, "")
    problem = draft.problem()
    assert legs_of(problem) == {"In Lab": 12, "Lab Ward": 12, "Ward In": 12} and not problem.has_today
    assert problem.rules.only == {"Lab": ["G1", "G2", "G3", "1"]} and draft.nouns == ("team", "desk")
    assert problem.rooms_of(problem.today)["Lab"] == ["G3", "1"] and toml_writer.dumps(draft) == text


@pytest.mark.parametrize(
    "start",
    ["Name,Team,Desk|a,Lab,1|b,Ward,3|c,Lab,2|d,Shop,6|e,Ward,4", "Team,Desks|Lab,1-2|Ward,3 4|Shop,6"],
)
def test_a_seating_list_gives_the_teams_sizes(start):
    problem = loaded(flow=FLOW, start=start)
    assert problem.rooms_of(problem.today) == {"Lab": ["1", "2"], "Ward": ["3", "4"], "Shop": ["6"]}


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"departments": "Machine,a,b,c|Lab,x,x,|Ward,,,x", "plan": "a b c"}, "marks under"),
        (
            {"departments": "Team,Headcount|Lab,2|Ward,3|Shop,1", "plan": "1 3 5|2 4 6"},
            "--column rooms=Headcount",
        ),
        ({"plan": "a,b,c|First floor,,|d,e,f"}, 'write "floor: First floor"'),
        ({"plan": "^Lift = 5,,||floor: G,,|a,b,^Lift|floor: F,,|c,d,^Lift"}, "on 2 floors"),
        ({"placement": "Dept,Room,Cost|Lab,1,5|Lab,2,6"}, "lists 2 costs, and every other room is free"),
    ],
)
def test_the_user_is_told_what_was_made_of_a_planners_file(given, words, solve):
    flags = [f"--{flag}={file}" for flag, file in written(flow=FLOW, **given).items()]
    assert words in solve(*flags, *([] if "plan" in given else ["--grid=2x2"]))[2]


def test_a_grid_for_the_areas_drops_the_rules_that_named_the_old_rooms():
    given = written(
        flow=FLOW, plan=TWO_FLOORS, only="Lab=Ground", departments="Department,Area|Lab,20|Ward,10"
    )
    gridded = sizing.on_a_fitting_grid(OpenFiles(Inputs.of(**given)).draft(print), "10")
    assert not gridded.rules().only and gridded.counts == (2, 1, 1)


def test_only_is_a_rule_of_the_library_too():
    problem = Problem(np.ones((2, 2)), np.ones((3, 3)), rules=Rules(only={"1": ["3"]}))
    assert pickle.loads(pickle.dumps(problem)).start.tolist() == [2, 1]


@pytest.mark.parametrize("seed", range(40))
def test_the_new_inputs_agree_with_brute_force_beside_the_other_rules(seed, solve):
    rng, names, rooms = np.random.default_rng(seed), ["Lab", "Ward", "Shop", "In", "Out"], range(1, 7)
    stops = [names[:3], *(rng.permutation(names[:3])[: rng.integers(2, 4)].tolist() for _ in range(3))]
    demands, batches, rent = rng.integers(1, 99, 4), rng.integers(1, 9, 4), rng.integers(0, 60, (5, 6))
    today = dict(zip(names, rng.permutation(rooms).tolist(), strict=False))
    only = {name: set(rng.choice(rooms, 4).tolist()) for name in rng.choice(names, 2).tolist()}
    pin, barred = ((str(rng.choice(names)), int(rng.choice(rooms))) for _ in range(2))
    cap, price, trips = int(rng.integers(2, 6)), int(rng.integers(9)), Counter()
    for route, demand, batch in zip(stops, demands, batches, strict=True):
        for leg in itertools.pairwise(["In", *route, "Out"]):
            trips[leg] += demand / batch

    def cost(room):
        moves = sum(room[name] != today[name] for name in names)
        keeps = room[pin[0]] == pin[1] and room[barred[0]] != barred[1] and moves <= cap
        if not keeps or any(room[name] not in own for name, own in only.items()):
            return np.inf
        spot = {name: np.array(divmod(room[name] - 1, 3)) for name in names}
        travel = sum(count * abs(spot[a] - spot[b]).sum() for (a, b), count in trips.items())
        return travel + price * moves + sum(rent[k, room[name] - 1] for k, name in enumerate(names))

    files = written(
        routes="Part,Route|" + "|".join(f"P{k},{' > '.join(route)}" for k, route in enumerate(stops)),
        volumes="Part,Demand,Lot|" + "|".join(f"P{k},{demands[k]},{batches[k]}" for k in (2, 0, 3, 1)),
        placement="Dept,1,2,3,4,5,6|"
        + "|".join(",".join(map(str, [n, *r])) for n, r in zip(names, rent, strict=True)),
        start="|".join(f"{name},{room}" for name, room in today.items()),
    )
    flags = [f"--{flag}={file}" for flag, file in files.items()]
    flags += [f"--only={name}={','.join(map(str, own))}" for name, own in only.items()]
    flags += ["--pin={}={}".format(*pin), "--forbid={}={}".format(*barred), f"--max-moves={cap}"]
    flags += [
        f"--move-cost={price}",
        "--column=batch=Lot",
        "--entry=In",
        "--exit=Out",
        "--grid=2x3",
        "--json",
    ]
    least = min(cost(dict(zip(names, each, strict=True))) for each in itertools.permutations(rooms, 5))
    status, printed, message = solve(*flags, "--method", "exact", "-o", "saved.toml")
    if least == np.inf:
        assert status == 2 and "collide" in message
        return
    for answer in map(json.loads, (printed, solve("saved.toml", "--json")[1])):
        layout = {name: int(room) for name, room in answer["assignment"].items()}
        assert answer["cost"] == same(least) and cost(layout) == same(least)
