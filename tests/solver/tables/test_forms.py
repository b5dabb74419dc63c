"""Seeded property tests: any mix of forms gives the same problem, and damage gives the one error."""

import os
import random
from contextlib import suppress
from pathlib import Path

import pytest

from forms import NAMES, matrix_rows, write_text, write_workbook
from helpers import FIXTURES, random_problem
from roomswap import InputError, Problem, load, save
from roomswap.files import samples

SCALE = int(os.environ.get("ROOMSWAP_FUZZ", "1"))


def invented(rng):
    n, script = rng.randint(3, 8), rng.choice(["latin", "latin", "japanese"])
    flow = [
        [0 if i == j else rng.choice([0, 0, 3, 12.5, 1250, rng.randint(1, 99)]) for j in range(n)]
        for i in range(n)
    ]
    flow[0][1], flow[1][0], flow[-1][0] = 2.5, 7, 4
    xs = rng.sample(range(60), n)
    distance = [[abs(a - b) for b in xs] for a in xs]
    return (
        rng.sample(NAMES[script], n),
        rng.choice([NAMES["numbers"], NAMES[script]])[:n],
        flow,
        distance,
        script,
    )


def expected(names, edges):
    return tuple(names) if edges != "none" else tuple(str(k + 1) for k in range(len(names)))


@pytest.mark.parametrize("seed", range(300 * SCALE))
def test_text_tables_in_any_form_read_the_same(seed):
    rng = random.Random(seed)
    departments, rooms, flow, distance, script = invented(rng)
    encodings = ["utf-8", "utf-8-sig", "utf-16", "cp1252" if script == "latin" else "cp932"]
    edges = rng.choices(["both", "both", "both", "top", "side", "none"], k=2)
    for kind, names, values, edge in zip(
        ["flow", "distance"], [departments, rooms], [flow, distance], edges, strict=True
    ):
        rows = matrix_rows(rng, names, values, kind, edge)
        write_text(rng, f"{kind}.csv", rows, rng.choice(",;\t "), encodings)
    notes = []
    problem = load(flow="flow.csv", distance="distance.csv", notify=notes.append)
    assert (problem.flow.tolist(), problem.distance.tolist()) == (flow, distance)
    assert (problem.departments, problem.rooms) == (
        expected(departments, edges[0]),
        expected(rooms, edges[1]),
    )
    assert len([note for note in notes if ".csv: " in note]) == 2


@pytest.mark.parametrize("seed", range(36 * SCALE))
def test_workbooks_in_any_form_read_the_same(seed):
    rng = random.Random(seed)
    departments, rooms, flow, distance, _ = invented(rng)
    first = matrix_rows(rng, departments, flow, "flow", "both")
    second = matrix_rows(rng, rooms, distance, "distance", "both")
    second = [[int(cell) if cell in NAMES["numbers"] else cell for cell in row] for row in second]
    first[-2] = [*first[-2], *[""] * (11 - len(first[-2])), "check this"] if first[-2] else []
    sheets = {"Notes": [["Fill in the flow"], ["and the distances."]]}
    titled = [["Trips per day"], *first], [["Distance (m)"], *second]
    if seed % 4 == 0:
        sheets["Data"] = [[], *(["", *row] for row in [*titled[1], [], *titled[0]])]
    elif seed % 4 == 1:
        left, right = ([*rows, *[[]] * 20][:20] for rows in titled)
        sheets["Data"] = [[*a, *[""] * (14 - len(a)), *b] for a, b in zip(left, right, strict=True)]
    else:
        sheets |= {"Distances": second, "flow_matrix": first}
    write_workbook(path := "book" + [".xlsx", ".xls", ".ods"][seed % 3], sheets)
    problem = load(path)
    assert (problem.flow.tolist(), problem.distance.tolist()) == (flow, distance)
    assert (problem.departments, problem.rooms) == (tuple(departments), tuple(rooms))


ODD = [
    "=SUM(A1)",
    "'=x",
    "-",
    "Total",
    "# one",
    'The "A"',
    "a;b",
    "007",
    "7",
    "M",
    "\x1b[31m",
    "From",
    "To",
    "室",
    "1,5",
    "4 m",
    "#REF!",
]


@pytest.mark.parametrize("seed", range(40 * SCALE))
def test_what_roomswap_writes_reads_back(seed):
    rng, plain = random.Random(seed), random_problem(seed)
    m, n = len(plain.departments), len(plain.rooms)
    problem = Problem(
        plain.flow, plain.distance, rng.sample(ODD, m), rng.sample(ODD, n), start=rng.sample(range(n), m)
    )
    for name in ("p.flow.csv", "p.distance.csv", "p.csv", "p.xlsx"):
        save(name, problem)
    for again in (load(flow="p.flow.csv", distance="p.distance.csv", start="p.csv"), load("p.xlsx")):
        assert (again.departments, again.rooms) == (problem.departments, problem.rooms)
        for part in ("flow", "distance", "start"):
            assert getattr(again, part).tolist() == getattr(problem, part).tolist()


FLOW, DISTANCE = (samples.FOLDER / f"clinic-{kind}.csv" for kind in ("flow", "distance"))
WHOLE = {
    ("flow", "x.csv"): FLOW.read_bytes(),
    ("flow", "x.txt"): FLOW.read_bytes().replace(b",", b"   "),
    ("flow", "list.csv"): b"From,To,Trips\nA,B,1\nB,C,2.5\n",
    ("distance", "x.csv"): DISTANCE.read_bytes(),
    ("distance", "bare.txt"): b"0 1 2\n1 0 3\n2 3 0\n",
    ("routes", "x.txt"): b"A -> B -> C: 1/2\nC -> A: 3\n",
    ("routes", "x.csv"): b"Route,Volume,Step 1,Step 2\nP,4,A,B,C\nQ,1,C,A\n",
    ("routes", "bare.csv"): b"4,A,B,C\n1,C,A\n",
    ("rooms", "x.csv"): b"Room,X,Y,Area\n" + b"".join(b"R%d,%d,1,9\n" % (k, k) for k in range(6)),
    ("start", "x.csv"): b"department,room\nEntrance,101\nWaiting,102\n",
    ("plan", "x.txt"): b"^L = 2\nfloor: 1\nA B # C\n^L . . .\nfloor: 2\n^L D E F\n",
    ("plan", "x.csv"): b"A,B,#,C\n,,,\nD,E,F,\n",
    ("departments", "x.csv"): b"department,area,pin,forbid\nEntrance,5,101,\nWaiting,,,102 103\n",
    ("start", "x.sln"): b"6 10\n1 2 3 4 5 6\n",
    ("start", "x.tour"): b"TOUR_SECTION\n1 2 3 4 5 6\n-1\n",
    ("file", "x.toml"): (FIXTURES / "format-1.toml").read_bytes(),
    ("file", "rules.toml"): (FIXTURES / "format-1-rules.toml").read_bytes(),
    ("file", "x.dat"): b"2\n0 1\n1 0\n0 2\n2 0\n",
    ("file", "x.tsp"): b"DIMENSION: 3\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1 2\n3 5 5\nEOF",
    ("file", "x.xlsx"): (samples.FOLDER / "clinic.xlsx").read_bytes(),
}
DEBRIS = [
    b"",
    b"",
    b",",
    b"\n",
    b'"',
    b" ",
    b"  ",
    b"\t",
    b"-",
    b"9**9**9",
    b"\xff",
    b"\0",
    b"1e999",
    b"#",
    b"0",
    b"[",
    b"Total",
    b"9" * 30,
    b"=",
]


@pytest.mark.parametrize(("role", "name"), WHOLE)
@pytest.mark.sweep
def test_damage_raises_only_the_librarys_error(role, name):
    rng, refused = random.Random(name), 0
    for _ in range((8 if name == "x.xlsx" else 150) * SCALE):
        data = WHOLE[role, name]
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data = data[:at] + rng.choice(DEBRIS) + data[at + rng.choice([0, 1, 1, 5, 20, 10**6]) :]
        Path(name).write_bytes(data)
        others = {"flow": FLOW, "distance": DISTANCE} if role != "file" else {}
        others.pop({"routes": "flow", "rooms": "distance", "plan": "distance"}.get(role), None)
        refused += 1
        with suppress(InputError):
            load(**{**others, role: name})
            refused -= 1
    assert refused
