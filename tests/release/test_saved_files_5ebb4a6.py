"""What the release 5ebb4a6 wrote opens whole. Its files are never written again."""

import os
import pickle
import tomllib
from pathlib import Path

import pytest

import roomswap
from helpers import FIXTURES
from releases import recovered

SAVED = FIXTURES / "release-5ebb4a6"
# The ratings A, X and I are worth 10, -1 and 2, and their trips cost 2, 1 and 0.5.
FLOW = [[0, 20, -1], [0, 0, 1], [0, 0, 0]]
DISTANCE = [[abs(a // 4 - b // 4) + abs(a % 4 - b % 4) for b in range(8)] for a in range(8)]
LAYOUT = {"Goods in": ["1", "2", "6"], "Café": ["3", "7"], "=Lab": ["8"]}
RULES = roomswap.Rules({"Goods in": ["1", "2"]}, [("Café", "6")], {"Goods in": 70, "=Lab": 20}, max_moves=4)


def assert_is_the_teams(problem):
    assert (problem.flow.tolist(), problem.distance.tolist()) == (FLOW, DISTANCE)
    assert problem.rooms_of(problem.start) == LAYOUT


def test_a_toml_file_keeps_its_ratings_costs_areas_and_rules(solve):
    problem = roomswap.load(SAVED / "teams.toml")
    assert_is_the_teams(problem)
    assert problem.rules == RULES and problem.rooms_of(problem.today)["Café"] == ["4", "8"]
    assert solve(SAVED / "teams.toml", "--method", "steps", "-o", "again.toml")[0] == 0
    before, after = (
        tomllib.loads(path.read_text("utf-8")) for path in (SAVED / "teams.toml", Path("again.toml"))
    )
    del before["format"]
    assert {key: after[key] for key in before} == before


def test_a_workbook():
    assert_is_the_teams(roomswap.load(SAVED / "teams.xlsx"))


def test_csv_tables():
    flow, distance, start = (SAVED / f"teams{end}.csv" for end in (".flow", ".distance", "-layout"))
    assert_is_the_teams(roomswap.load(flow=flow, distance=distance, start=start))


def test_pickled_objects_still_work():
    objects = pickle.loads((SAVED / "objects.pickle").read_bytes())
    problem, stepper = objects["problem"], objects["stepper"]
    assert_is_the_teams(problem)
    assert problem.rules == RULES
    assert roomswap.prove(problem).cost == pytest.approx(problem.cost(objects["result"].assignment))
    assert stepper.undo() == objects["swap"] and stepper.cost == pytest.approx(76)
    assert isinstance(objects["error"], roomswap.InputError)


def test_unsaved_edits_with_a_half_typed_cell():
    Path("flow.csv").write_text(",A,B\nA,0,1\nB,1,0\n")
    origin = f"{os.path.realpath('flow.csv')}\n2x4"
    problem = recovered(SAVED / "unsaved-edits", origin, "y4\r", "--flow", "flow.csv", "--grid", "2x4")
    assert problem.flow.tolist() == [[0, 14, -1], [0, 0.25, 1], [0, 0, 0]]
    assert problem.room_counts == (3, 2, 1) and problem.rules.pins == RULES.pins


def test_a_layout_that_was_kept_aside():
    problem = recovered(SAVED / "unsaved-layout", "workshop", "\x12", "--sample", "workshop", offer="Ctrl+R")
    assert problem.rooms_of(problem.start)["Sanding"] == ["34", "35", "36", "45"]
    assert problem.cost(problem.start) == pytest.approx(5609.198412698)
