"""What programs written against the release fd6837f rely on. Later releases may only add to it."""

import json
from pathlib import Path

import pytest

import roomswap
from releases import ANY_DEFAULT, REQUIRED, as_flags, assert_keeps_parameters, released_part

LONG_CALL = dict.fromkeys(["seconds", "seed", "workers", "progress", "stop"])

# For each call, its positional parameters in order and then its keyword ones, with their defaults.
CALLS = {
    "Problem": (
        {"flow": REQUIRED, "distance": REQUIRED, "departments": None, "rooms": None},
        {"placement": None, "start": None, "today": None, "rules": None},
    ),
    "Problem.cost": ({"self": REQUIRED, "assignment": REQUIRED}, {}),
    "Rules": (
        {
            "pins": ANY_DEFAULT,
            "forbidden": (),
            "department_sizes": ANY_DEFAULT,
            "room_sizes": ANY_DEFAULT,
            "max_moves": None,
            "move_cost": 0,
        },
        {},
    ),
    "Progress": (
        dict.fromkeys(["phase", "cost", "seconds", "share", "iterations"], REQUIRED) | {"lower_bound": None},
        {},
    ),
    "Result": (
        dict.fromkeys(["cost", "assignment", "status", "start", "start_cost"], REQUIRED)
        | {"iterations": 0, "seconds": 0.0, "lower_bound": None, "seed": None, "steps": ()},
        {},
    ),
    "Swap": (dict.fromkeys(["first", "second", "gain", "cost"], REQUIRED), {}),
    "Stepper": ({"problem": REQUIRED, "start": None}, {}),
    "Stepper.best": ({"self": REQUIRED}, {}),
    "Stepper.equivalent": ({"self": REQUIRED, "most": None}, {}),
    "Stepper.gain": (dict.fromkeys(["self", "first", "second"], REQUIRED), {}),
    "Stepper.objection": (dict.fromkeys(["self", "first", "second"], REQUIRED), {}),
    "Stepper.redo": ({"self": REQUIRED}, {}),
    "Stepper.run": ({"self": REQUIRED, "progress": None, "stop": None}, {}),
    "Stepper.step": ({"self": REQUIRED}, {}),
    "Stepper.swap": (dict.fromkeys(["self", "first", "second"], REQUIRED), {}),
    "Stepper.undo": ({"self": REQUIRED}, {}),
    "load": ({"file": None}, {"notify": None}),
    "save": ({"file": REQUIRED, "problem": REQUIRED, "result": None}, {}),
    "search": ({"problem": REQUIRED}, LONG_CALL | {"iterations": None, "target": None, "start": None}),
    "prove": ({"problem": REQUIRED}, LONG_CALL | {"start": None}),
    "savings": ({"problem": REQUIRED, "most": 10}, LONG_CALL),
    "quadratic_assignment": ({"A": REQUIRED, "B": REQUIRED, "method": "faq", "options": None}, {}),
}

FILES = {
    "flow.csv": ",A,B,C\nA,0,3,0\nB,0,0,1\nC,0,0,0\n",
    "routes.txt": "A -> B: 3\nB -> C: 1\n",
    "distance.csv": ",1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n",
    "rooms.csv": "Room,X,Y\n1,0,0\n2,3,4\n3,6,8\n",
    "plan.txt": "1 . 2 . 3\n",
    "today.csv": "department,room\nA,2\nB,1\nC,3\n",
    "departments.csv": "Department,Pin\nB,1\n",
    "commas.csv": "0;1,500;0\n0;0;1\n0;0;0\n",
}
PAIR = {"flow": "flow.csv", "distance": "distance.csv"}
# Every input, with the least cost that it leads to. B belongs between A and C, for 3 + 1.
INPUTS = [
    ({"sample": "paper-rooms"}, 11 / 6),
    (PAIR, 4),
    ({"routes": "routes.txt", "grid": "1x3"}, 4),
    ({"flow": "flow.csv", "rooms": "rooms.csv", "metric": "straight"}, 20),
    ({"flow": "flow.csv", "rooms": "rooms.csv", "metric": "rectilinear"}, 28),
    ({"flow": "flow.csv", "plan": "plan.txt"}, 8),
    ({"tour": True, "distance": "distance.csv"}, 4),
    (PAIR | {"start": "today.csv", "max_moves": 0}, 5),
    (PAIR | {"start": "today.csv", "move_cost": 0.25}, 4.5),
    (PAIR | {"departments": "departments.csv"}, 5),
    (PAIR | {"pin": ["B=1"]}, 5),
    (PAIR | {"forbid": ["B=2"]}, 5),
    (PAIR | {"flow": "commas.csv", "decimal": "comma", "names": "none", "encoding": "cp1251"}, 2.5),
    (PAIR | {"flow": "commas.csv", "decimal": "point"}, 1501),
]
PAIR_FLAGS = ["--flow", "flow.csv", "--distance", "distance.csv"]


@pytest.fixture(autouse=True)
def files_at_hand():
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize("name", CALLS)
def test_every_call_keeps_its_parameters(name):
    assert_keeps_parameters(name, *CALLS[name])


def test_objects_keep_their_attributes():
    problem = roomswap.load(**PAIR, start="today.csv")
    stepper = roomswap.Stepper(problem)
    attributes = {
        problem: "flow distance departments rooms placement start today rules",
        stepper: "problem cost assignment places history gains P S T U F correction",
    }
    missing = [
        name for owner, names in attributes.items() for name in names.split() if not hasattr(owner, name)
    ]
    assert missing == []
    assert tuple(stepper.step()) == (0, 1, 1, 4)
    assert issubclass(roomswap.InputError, ValueError)


@pytest.mark.parametrize(("inputs", "cost"), INPUTS)
def test_every_input_works_as_a_keyword_and_as_a_flag(inputs, cost, solve):
    assert roomswap.prove(roomswap.load(**inputs)).cost == pytest.approx(cost)
    status, out, _ = solve(*as_flags(inputs), "--method", "exact", "--json")
    assert (status, json.loads(out)["cost"]) == (0, pytest.approx(cost))


def test_json_keeps_its_fields(solve):
    flags = ["--start", "today.csv", "--move-cost", "0.25", "--method", "steps", "--trace", "--savings", "2"]
    answer = json.loads(solve(*PAIR_FLAGS, *flags, "--json")[1])
    moves = [{"department": "A", "from": "2", "to": "1"}, {"department": "B", "from": "1", "to": "2"}]
    expected = {
        "cost": 4.5,
        "start_cost": 5,
        "today_cost": 5,
        "travel_cost": 4,
        "moving_cost": 0.5,
        "status": "local optimum",
        "assignment": {"A": "1", "B": "2", "C": "3"},
        "steps": [{"swap": ["A", "B"], "gain": 0.5, "cost": 4.5}],
        "moves": moves,
        "savings": [{"max_moves": 2, "cost": 4.5, "saved": 0.5, "moves": moves}],
        "lower_bound": None,
        "iterations": 1,
        "seed": None,
    }
    assert released_part(answer, expected) == expected
    assert answer["seconds"] >= 0


def test_json_of_a_search_a_proof_a_tour_and_an_empty_room(solve):
    def answer(*flags):
        return json.loads(solve(*flags, "--json")[1])

    limits = ["--seconds", "60", "--iterations", "500", "--target", "0", "--seed", "7", "--workers", "1"]
    found = answer(*PAIR_FLAGS, "--method", "search", *limits)
    assert (found["status"], found["seed"], found["iterations"]) == ("best found", 7, 500)
    proved = answer("--tour", "--distance", "distance.csv", "--method", "exact")
    assert (proved["status"], proved["lower_bound"], sorted(proved["tour"])) == (
        "optimal",
        4,
        ["1", "2", "3"],
    )
    Path("far.csv").write_text("Room,X,Y\nFar,9,0\n1,1,0\n2,2,0\nFree,0,0\n")
    step = answer("--flow", "flow.csv", "--rooms", "far.csv", "--method", "steps")["steps"][0]
    assert (step["swap"], step["room"], step["gain"]) == (["A", None], "Free", 21)


def test_every_ending_is_still_written(solve):
    endings = ["toml", "flow.csv", "distance.csv", "csv", "xlsx", "svg", "json", "txt", "dat", "sln", "tour"]
    outputs = [part for ending in endings[1:] for part in ("-o", f"out.{ending}")]
    assert solve(*PAIR_FLAGS, "--method", "steps", "--output", "out.toml", *outputs)[0] == 0
    assert all(Path(f"out.{ending}").stat().st_size for ending in endings)


def test_a_plain_layout_may_be_replaced_by_its_answer(solve):
    assert solve(*PAIR_FLAGS, "--start", "today.csv", "--method", "steps", "-o", "today.csv")[0] == 0
    assert roomswap.load(**PAIR, start="today.csv").today.tolist() == [0, 1, 2]


@pytest.mark.parametrize(("flag", "status"), [("--help", 0), ("--version", 0), ("--nonsense", 2)])
def test_exit_statuses(flag, status, solve):
    assert solve(flag)[0] == status
