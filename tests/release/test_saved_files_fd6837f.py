"""What the release fd6837f wrote opens whole. Its files are never written again."""

import os
import pickle
import tomllib
from pathlib import Path

import numpy as np
import pytest

import roomswap
from helpers import FIXTURES
from releases import recovered

SAVED = FIXTURES / "release-fd6837f"
DEPARTMENTS = ("Entrance", "Café", "X-ray: 2", "=Lab")
ROOMS = ("Hall", "G1", "Top room", "12", "13")
FLOW = [[0, 1.5, 0, 4], [0.25, 0, 1.5, 0], [0, 0, 0, 2], [0, -1, 0, 0]]
DISTANCE = [[0, 2, 9, 8, 7], [2, 0, 7, 6, 5], [9, 7, 0, 1, 2], [8, 6, 1, 0, 1], [7, 5, 2, 1, 0]]
LAYOUT = [0, 2, 3, 1]
RULES = roomswap.Rules(
    {"Entrance": "Hall"}, [("Café", "13")], {"X-ray: 2": 20}, {"G1": 10, "12": 30}, max_moves=2, move_cost=0.5
)


def assert_is_the_clinic(problem):
    assert (problem.departments, problem.rooms) == (DEPARTMENTS, ROOMS)
    assert (problem.flow.tolist(), problem.distance.tolist()) == (FLOW, DISTANCE)
    assert problem.start.tolist() == LAYOUT


def test_a_toml_file_keeps_its_routes_plan_and_rules(solve):
    problem = roomswap.load(SAVED / "clinic.toml")
    assert_is_the_clinic(problem)
    assert (problem.rules, problem.today.tolist()) == (RULES, [0, 2, 3, 4])
    assert solve(SAVED / "clinic.toml", "--method", "steps", "-o", "again.toml")[0] == 0
    before, after = (
        tomllib.loads(path.read_text("utf-8")) for path in (SAVED / "clinic.toml", Path("again.toml"))
    )
    del before["format"]
    assert {key: after[key] for key in before} == before


def test_a_workbook():
    assert_is_the_clinic(roomswap.load(SAVED / "clinic.xlsx"))


def test_csv_tables():
    flow, distance, start = (SAVED / f"clinic{end}.csv" for end in (".flow", ".distance", "-layout"))
    assert_is_the_clinic(roomswap.load(flow=flow, distance=distance, start=start))


def test_pickled_objects_still_work():
    objects = pickle.loads((SAVED / "objects.pickle").read_bytes())
    problem, stepper = objects["problem"], objects["stepper"]
    assert_is_the_clinic(problem)
    assert problem.rules == RULES
    assert roomswap.prove(problem).cost == problem.cost(objects["result"].assignment) == 30.75
    assert stepper.undo() == objects["swap"] and stepper.cost == 45.25
    assert stepper.step().cost == 30.75
    assert objects["progress"] == roomswap.Progress("searching", 1, 2.0, 0.5, 3)
    assert isinstance(objects["error"], roomswap.InputError)


def test_unsaved_work_with_a_half_typed_cell():
    problem = recovered(SAVED / "unsaved-cell", "paper-rooms", "y\r")
    assert (problem.flow[0, 1], problem.flow[1, 1]) == (41, pytest.approx(1 / 7))
    assert (problem.start.tolist(), problem.today.tolist()) == ([4, 1, 2, 3, 0], [0, 1, 2, 3, 4])


def test_unsaved_work_with_a_half_typed_plan():
    problem = recovered(SAVED / "unsaved-plan", "paper-rooms", "y\x13")
    assert problem.flow[0, 1] == 41
    assert "1 2 3 . 4 5" in tomllib.loads(Path("back.toml").read_text("utf-8"))["plan"]


def test_unsaved_work_on_large_tables():
    Path("large.dat").write_text("1\n0\n0\n")
    problem = recovered(SAVED / "unsaved-large", os.path.realpath("large.dat"), "y", "large.dat")
    i, j = np.indices((51, 51))
    flow = (i * j + i) % 7.0
    flow[1, 0], flow[1, 1], flow[2, 1] = 0, 1 / 3, 9
    assert np.array_equal(problem.flow, flow) and np.array_equal(problem.distance, abs(i - j))
