import csv
from pathlib import Path

import pytest

from helpers import DATA, needs_data
from roomswap import InputError, load, save, search


def written(body):
    Path("t.tsp").write_text(f"NAME: t\nCOMMENT : 3 towns\nTYPE: TSP\nDIMENSION : 3\n{body}\nEOF\n")
    return "t.tsp"


@pytest.mark.parametrize(
    ("shape", "numbers"),
    [
        ("FULL_MATRIX", "9 1 2 1 9 3 2 3 9"),
        ("UPPER_ROW", "1 2\n3"),
        ("LOWER_COL", "1 2 3"),
        ("LOWER_DIAG_ROW", "0 1 0 2 3 0"),
        ("UPPER_DIAG_ROW", "0 1 2 0 3 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 3 0"),
    ],
)
def test_matrix_shapes(shape, numbers):
    path = written(f"EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {shape}\nEDGE_WEIGHT_SECTION\n{numbers}")
    assert load(path).distance.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]


@pytest.mark.parametrize(
    ("kind", "distance"),
    [("EUC_2D", 10), ("CEIL_2D", 11), ("MAN_2D", 12), ("MAX_2D", 10), ("ATT", 4), ("GEO", 1136)],
)
def test_distance_types(kind, distance):
    path = written(f"EDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 0 0\n2 1.0e1 2\n3 5 5")
    assert load(path).distance[0, 1] == distance


def test_a_cut_off_file_is_refused():
    with pytest.raises(InputError, match=r"t\.tsp, line 6: NODE_COORD_SECTION needs 9 numbers but has 3"):
        load(written("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0"))


def test_a_tour_reads_back_and_prints_as_visits(solve):
    problem = load(sample="paper-tour")
    result = search(problem, iterations=500, seed=1)
    save("best.tour", problem, result)
    assert load(sample="paper-tour", start="best.tour").start.tolist() == result.assignment.tolist()
    assert "1 -> 2 -> 6 -> 4 -> 5 -> 3 -> 7 -> 1" in solve("--sample", "paper-tour", "--method", "steps")[1]


@needs_data
def test_every_published_tour_has_its_published_length():
    for row in csv.DictReader((DATA / "tsplib/best_known.csv").read_text().splitlines()):
        tour = DATA / f"tsplib/{row['name']}.opt.tour"
        problem = load(next(tour.parent.glob(f"{row['name']}.*tsp")), start=tour if tour.exists() else None)
        assert len(problem.rooms) == int(row["n"])
        assert not tour.exists() or problem.cost(problem.start) == int(row["best_known"])


@pytest.mark.parametrize("text", ["", "NAME: t\nTYPE: TSP\nEOF\n"])
def test_a_missing_dimension_is_named(text):
    Path("t.tsp").write_text(text)
    with pytest.raises(InputError, match="it has no DIMENSION"):
        load("t.tsp")
