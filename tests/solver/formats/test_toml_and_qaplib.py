"""roomswap's own file, and QAPLIB's files."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from helpers import DATA, FIXTURES, needs_data, random_problem
from roomswap import InputError, Problem, load, save
from roomswap.basics.cells import Cell
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap.formats import toml_file, toml_writer


def assert_same(first, second):
    assert (first.departments, first.rooms) == (second.departments, second.rooms)
    for name in ("flow", "distance", "start"):
        assert getattr(first, name).tolist() == getattr(second, name).tolist()


@pytest.mark.parametrize("seed", range(25))
def test_toml_keeps_any_problem(seed):
    problem = random_problem(seed, 8 if seed else 130)
    save("p.toml", problem)
    again = load("p.toml")
    assert_same(again, problem)
    assert again.cost(again.start) == problem.cost(problem.start)


def test_toml_keeps_what_was_typed():
    draft = replace(
        Draft.blank(3, 4), routes='# a "note" \\ """\n\n1 -> 9: oops"', layout=(3, 0, 1), title="a\nb"
    )
    draft = edits.set_flows(draft, {(0, 1): Cell.typed("1/3"), (1, 0): Cell.typed("0.50")})
    draft = edits.set_distances(draft, {(0, 1): Cell.typed("=sqrt(3)")}, mirror=True)
    draft = edits.with_names(draft, "room", {0: 'a."b"\x1b[31m 室'})
    again = toml_file.loads(toml_writer.dumps(draft), "x")
    assert [again.flow[0, 1].text, again.flow[1, 0].text, again.distance[1, 0].text] == [
        "1/3",
        "0.50",
        "=sqrt(3)",
    ]
    assert (again.routes, again.layout, again.rooms, again.title) == (
        draft.routes,
        (3, 0, 1),
        draft.rooms,
        "a\nb",
    )


def test_a_saved_file_of_format_1_opens_whole():
    text = (FIXTURES / "format-1.toml").read_text(encoding="utf-8")
    draft = toml_file.loads(text, "x")
    assert draft.problem().flow.tolist() == [[0, 2.5, 0], [0, 0, 2], [1 / 3, 0, 0]]
    assert draft.layout == (3, 0, 1)
    assert toml_writer.dumps(draft) == text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 7", "format 7.*newer"),
        ("format = 1", "", "format is missing"),
        ("[distance]", "[distanse]", 'Did you mean "distance"'),
        ('"1/3"', '"lots"', r'\[flow\], row Café: "lots"'),
        ("[layout]", "[layout", "line"),
    ],
)
def test_a_faulty_toml_is_refused_by_name(old, new, message):
    text = (FIXTURES / "format-1.toml").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=f"bad.toml: .*{message}"):
        toml_file.loads(text.replace(old, new), "bad.toml")


@pytest.mark.parametrize(
    "text", ["2\n0 1\n2 0\n0 3\n4 0", " 2 11\n0 1 2\n0 0 3 4 0\n", "2\n0 1 2 0 0 3 4 0\n11"]
)
def test_dat_quirks(text):
    Path("p.dat").write_text(text)
    problem = load("p.dat")
    assert (problem.flow.tolist(), problem.distance.tolist()) == ([[0, 1], [2, 0]], [[0, 3], [4, 0]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("2\n0 1 2", "cut off"),
        ("4097\n1", "4,096"),
        ("1\n0\nx", 'line 3: "x"'),
        ("1\n1 2 3 4", "Check n"),
    ],
)
def test_a_faulty_dat_is_refused(text, message):
    Path("p.dat").write_text(text)
    with pytest.raises(InputError, match=f"p.dat.*{message}"):
        load("p.dat")


@pytest.mark.parametrize(
    "text", ["3 5\n2 3 1", "3 5\n1 2 0", "3 5\n2,3,\n1", "5\n1 2 0", "3 5\n3 1 2", "2 3 1"]
)
def test_sln_quirks(text):
    save("p.dat", Problem([[0, 1, 0], [0, 0, 0], [0, 0, 0]], [[0, 1, 2], [3, 0, 5], [7, 8, 0]]))
    Path("p.sln").write_text(text)
    assert load("p.dat", start="p.sln").start.tolist() == [1, 2, 0]


def test_dat_sln_and_csv_read_back():
    flow, distance = np.random.default_rng(0).integers(1, 9, (2, 4, 4))
    problem = Problem(flow / 3, distance, start=[1, 2, 0, 3])
    for name in ("p.dat", "p.sln", "p.csv", "p.flow.csv", "p.distance.csv"):
        save(name, problem)
    assert_same(load("p.dat", start="p.sln"), problem)
    assert_same(load(flow="p.flow.csv", distance="p.distance.csv", start="p.csv"), problem)


@needs_data
@pytest.mark.parametrize("library", ["qaplib", "hard"])
def test_every_published_layout_has_its_published_cost(library):
    warned = []
    for row in csv.DictReader((DATA / library / "best_known.csv").read_text().splitlines()):
        path = DATA / library / f"{row['name']}.dat"
        layout = path.with_suffix(".sln")
        problem = load(path, start=layout if layout.exists() else None, notify=warned.append)
        assert len(problem.rooms) == int(row["n"])
        if layout.exists() and row["name"] != "tai100a":
            assert problem.cost(problem.start) == int(row["best_known"])
    assert ["kra32" in note for note in warned if "warning" in note] == [True] * (library == "qaplib")
