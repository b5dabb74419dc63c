"""What the release 5ebb4a6 added to fd6837f for programs to rely on. Later releases may only add to it."""

import json
from pathlib import Path

import pytest

import roomswap
from releases import REQUIRED, as_flags, assert_keeps_parameters, released_part
from roomswap_tui import cli

LONG_CALL = dict.fromkeys(["seconds", "seed", "workers", "start", "progress", "stop", "improved"])
# For each call that changed, its positional parameters in order and then its keyword ones.
CALLS = {
    "Problem": (
        {"flow": REQUIRED, "distance": REQUIRED, "departments": None, "rooms": None},
        dict.fromkeys(["placement", "start", "today", "rules", "room_counts"]),
    ),
    "Problem.rooms_of": ({"self": REQUIRED, "assignment": REQUIRED}, {}),
    "search": ({"problem": REQUIRED}, LONG_CALL | {"iterations": None, "target": None}),
    "prove": ({"problem": REQUIRED}, LONG_CALL),
}

FILES = {
    "flow.csv": ",A,B,C\nA,0,3,0\nB,0,0,1\nC,0,0,0\n",
    "ratings.csv": "From,To,Rating\nA,B,E\nB,C,O\n",
    "days.csv": "From,To,Monday,Friday\nA,B,3,30\nB,C,1,10\n",
    "priced.csv": "From,To,Loads,Unit cost\nA,B,3,2\nB,C,1,5\n",
    "costs.csv": "From,To,Cost\nA,B,2\nB,C,5\n",
    "corridors.csv": "From,To,Metres\n1,2,1\n2,3,2\n",
    "desks.csv": "Team,Desks\nA,2\nB,1\nC,1\n",
    "areas.csv": "Department,Area\nA,20\nB,10\nC,10\n",
    "blocks.txt": "A A B C\n",
    "named.csv": ",B,A,C\nB,0,1,2\nA,1,0,1\nC,2,1,0\n",
}
LINE = {"flow": "flow.csv", "grid": "1x3"}
WALK = {"tour": True, "grid": "1x3", "open": True}
# Every new input, with the least cost that it leads to. B belongs between A and C, for 3 + 1.
# With two rooms, A is 1.5 from B on average, and half of its 3 trips go 1 between its own rooms.
INPUTS = [
    (LINE | {"flow": "ratings.csv"}, 4),
    (LINE | {"flow": "ratings.csv", "ratings": "E=30"}, 31),
    (LINE | {"flow": "days.csv", "column": ["from=From", "to=To", "flow=Friday"]}, 40),
    (LINE | {"flow": "days.csv", "skip": ["Friday"]}, 4),
    (LINE | {"skip": ["C"]}, 3),
    (LINE | {"flow": "flow.csv#A1:C3"}, 3),
    (LINE | {"flow": "priced.csv"}, 11),
    (LINE | {"trip_cost": "costs.csv"}, 11),
    ({"flow": "flow.csv", "distance": "corridors.csv", "fill_gaps": True}, 5),
    (LINE | {"grid": "1x4", "departments": "desks.csv"}, 7),
    (LINE | {"grid": "1x4", "departments": "areas.csv", "room_area": 10}, 7),
    ({"flow": "flow.csv", "plan": "blocks.txt"}, 7),
    ({"flow": "flow.csv", "distance": "named.csv", "max_moves": 0}, 5),
    (WALK, 2),
    (WALK | {"first": "2"}, 3),
    (WALK | {"first": "1", "last": "2"}, 3),
]


@pytest.fixture(autouse=True)
def files_at_hand():
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize("name", CALLS)
def test_every_call_keeps_its_parameters(name):
    assert_keeps_parameters(name, *CALLS[name])


def test_departments_of_several_rooms_keep_their_attributes():
    problem = roomswap.load(flow="flow.csv", plan="blocks.txt")
    assert (problem.room_counts, problem.today.tolist()) == ((2, 1, 1), [0, 2, 3, 1])
    assert problem.rooms_of(problem.today) == {"A": ["A 1", "A 2"], "B": ["B"], "C": ["C"]}


@pytest.mark.parametrize(("inputs", "cost"), INPUTS)
def test_every_input_works_as_a_keyword_and_as_a_flag(inputs, cost, solve):
    assert roomswap.prove(roomswap.load(**inputs)).cost == pytest.approx(cost)
    status, out, _ = solve(*as_flags(inputs), "--method", "exact", "--json")
    assert (status, json.loads(out)["cost"]) == (0, pytest.approx(cost))


def test_notify_gets_plain_strings_with_the_file_in_front():
    notes = []
    roomswap.load(**LINE | {"flow": "flow.csv#A1:C3", "skip": "D"}, notify=notes.append)
    assert {type(note) for note in notes} == {str}
    assert notes == [
        "flow.csv: 2 departments, a triangle of flows, so each pair counts once",
        "flow.csv: warning: the range A1:C3 cuts through a table, which fills A1:D4. "
        "Give --flow 'flow.csv#A1:D4' to read all of it.",
        'warning: --skip has no effect, since no row or column has the label "D".',
    ]


def test_json_keeps_its_fields(solve):
    Path("today.csv").write_text("department,room\nA,1\nA,3\nB,2\nC,4\n")
    flags = as_flags(LINE | {"grid": "1x4", "departments": "desks.csv", "start": "today.csv", "pin": "A=1"})
    answer = json.loads(solve(*flags, "--method", "steps", "--json", "-o", "report.html")[1])
    expected = {
        "cost": 7,
        "spread_cost": 1.5,
        "assignment": {"A": "1", "B": "3", "C": "4"},
        "rooms": {"A": ["1", "2"], "B": ["3"], "C": ["4"]},
        "steps": [{"swap": ["B", "A"], "rooms": ["2", "3"], "gain": 1, "cost": 7}],
        "moves": [
            {"department": "A", "from": "3", "to": "2", "stage": 1},
            {"department": "B", "from": "2", "to": "3", "stage": 1},
        ],
    }
    assert released_part(answer, expected) == expected
    assert "<html" in Path("report.html").read_text("utf-8")


@pytest.mark.parametrize(("arguments", "status"), [("flow.csv", 0), ("--flow=days.csv", 2)])
def test_read_keeps_its_exit_statuses(arguments, status, capsys):
    assert cli.main(["read", arguments]) == status
    assert ".csv, A1:D" in capsys.readouterr().out
