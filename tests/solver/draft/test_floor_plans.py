from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from forms import write_workbook
from roomswap import InputError, Problem, load, save
from roomswap.draft import building_edits, edits, floor_plans, geometry
from roomswap.draft.draft import Draft

AROUND = [[0, 4, 1], [4, 0, 3], [1, 3, 0]]


@pytest.mark.parametrize(
    "text", ["A # B\nC . .", "A#B\nC..", "A,#,B\r\nC,,", "A;#;B\nC;.;.", "// note\n\nA # B\nC ..\n\n"]
)
def test_a_walk_goes_round_walls(text):
    Path("p.txt").write_text(text)
    problem = load(tour=True, plan="p.txt")
    assert (problem.rooms, problem.distance.tolist()) == (("A", "B", "C"), AROUND)


def test_a_plan_in_a_workbook():
    plan = [[], ["", "Room A", "#", 101], ["", "C"]]
    write_workbook("b.xlsx", {"Floor plan": plan, "Flow": [["From", "To", "Trips"], ["a", "b", 1]]})
    problem = load("b.xlsx")
    assert (problem.rooms, problem.distance.tolist()) == (("Room A", "101", "C"), AROUND)


def test_floors_join_at_the_cheaper_of_lift_and_stairs():
    text = (
        "^Lift = 1\n^Stairs = 4\nfloor: 0\n^Lift . . A ^Stairs\n"
        "floor: 1\n# . . B ^Stairs\nfloor: 2\n^Lift . . C ^Stairs"
    )
    assert floor_plans.distances(text).tolist() == [[0, 6, 8], [6, 0, 6], [8, 6, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Vault # A B", "Vault cannot be reached"),
        ("floor: 1\nA B\nfloor: 2\nC", r"C cannot be reached.*\^Lift"),
        ("floor: 1\nA ^Lift\nfloor: 2\nC ^Lift", "has no cost"),
        ("A .\n\nB .", "line 3: an empty line"),
        ("#####\n#A B#", "runs a wall into a name"),
        ("# . #", "no rooms"),
        ("A" + " ." * 400 + "\n." * 400, "more than 100,000 cells"),
    ],
)
def test_a_faulty_plan_is_named(text, message):
    with pytest.raises(InputError, match=message):
        floor_plans.distances(text)


def test_renaming_a_room_rewrites_the_plan():
    draft = edits.with_names(
        building_edits.with_plan(Draft.blank(2, 2), "A#B\nC.."), "room", {1: "Back office"}
    )
    assert list(floor_plans.parse(draft.plan).rooms) == ["A", "Back office", "C"]
    assert floor_plans.distances(draft.plan).tolist() == AROUND


def test_a_grid_is_numbered_row_by_row():
    assert load(tour=True, grid="2x3").distance[0].tolist() == [0, 1, 2, 1, 2, 3]
    assert load(tour=True, grid="2x3", metric="straight").distance[0, 5] == 5**0.5
    with pytest.raises(InputError, match="limit"):
        load(tour=True, grid="9999x9999")


@pytest.mark.parametrize("n", [2, 7, 300])
def test_estimated_positions_have_the_shape_of_the_true_ones(n):
    true = geometry.distances(np.random.default_rng(n).random((n, 2)), "straight")
    found = geometry.distances(geometry.estimated(true), "straight")
    np.testing.assert_allclose(found / found.max(), true / true.max(), atol=1e-6)


def test_names_stay_text_in_the_picture():
    names = ["<script>&", 'a"\x1b]]>']
    save("p.svg", Problem([[0, 1], [0, 0]], [[0, 1], [1, 0]], names, start=[1, 0], today=[0, 1]))
    texts = [element.text for element in ElementTree.parse("p.svg").iterfind(".//{*}text")]
    assert texts.count("<script>&") == 2 and "Stage 1 · <script>&: from 1 to 2 · walking: same" in texts
    assert any("estimated" in text for text in texts if text)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Plan of the ward,,\nA,,B\n", "is read as a title"),
        ("Plan of the ward,,C\nA,,B\n", "Start a title with //"),
    ],
)
def test_a_title_over_a_plan_is_pointed_out(text, words):
    Path("p.csv").write_text(text)
    notes = []
    load(tour=True, plan="p.csv", notify=notes.append)
    assert '"Plan of the ward"' in notes[1] and words in notes[1]


def test_a_lift_may_cost_any_amount():
    assert floor_plans.distances(f"^L = {10**30}\nfloor: 1\nA ^L\nfloor: 2\nB ^L")[0, 1] == int(1e30)
