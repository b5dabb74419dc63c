"""A reading knows where each number stands, so that a patch there changes that number alone."""

import os
import random
from pathlib import Path

import pytest

import quirks
from forms import matrix_rows, write_text, write_workbook
from plain_tables import flows_of
from roomswap import load
from roomswap.basics.input_kinds import BY_FLAG
from roomswap.files.inputs import Inputs
from roomswap.files.load import OpenFiles
from roomswap.tables import places

SCALE = int(os.environ.get("ROOMSWAP_FUZZ", "1"))


def opened(flag, **given):
    files = OpenFiles(Inputs.of(**given))
    files.draft(lambda _: None)
    return files.choices[BY_FLAG[flag]]


def texts_at(table, role, *names):
    text = table.source.text
    spans = [
        places.span_in(text, table.reading.table, at.row, at.column)
        for at in places.of_number(table.reading, role, *names)
    ]
    return [text[span.start : span.stop] for span in spans]


def patch(table, names, new):
    (at,) = places.of_number(table.reading, "flow", *names)
    span, text = places.span_in(table.source.text, table.reading.table, at.row, at.column), table.source.text
    Path(table.source.file).write_text(text[: span.start] + new.rjust(len(span)) + text[span.stop :], "utf-8")


@pytest.mark.parametrize("seed", range(60 * SCALE))
def test_a_patched_cell_of_a_matrix_changes_one_flow(seed):
    rng = random.Random(seed)
    names = rng.sample(["Café", "X-ray", "Post room", "Lab", "Ward 1", "R&D <2>"], rng.randint(3, 6))
    values = [[0 if a == b else rng.randint(11, 99) for b in names] for a in names]
    rows = matrix_rows(rng, names, values, "flow", rng.choice(["both", "both", "top", "side", "none"]))
    write_text(rng, "t.csv", rows, rng.choice(",;\t "), ["utf-8", "utf-16", "cp1252"])
    before = flows_of(load(flow="t.csv", grid="3x3"))
    patch(opened("flow", flow="t.csv", grid="3x3"), pair := rng.choice(list(before)), "7")
    assert flows_of(load(flow="t.csv", grid="3x3")) == before | {pair: 7}


@pytest.mark.parametrize("seed", range(40 * SCALE))
def test_every_number_of_a_dressed_list_is_found(seed):
    case = quirks.dressed(7 * seed + 3)
    given = quirks.inputs_for(case) | {"skip": [name for name in case.names if name[0] != "#"]}
    if case.truth is None or not given[case.part].endswith(".csv") or "no amounts" in case.quirks:
        pytest.skip("it has no numbers as text")
    table = opened(case.part, **given)
    assert {
        pair: texts_at(table, case.part, *pair)[0].split()[0]
        for pair in case.truth
        if texts_at(table, case.part, *pair)
    } == {
        pair: str(value)
        for pair, value in case.truth.items()
        if case.part == "flow" or case.rooms.index(pair[1]) < case.rooms.index(pair[0])
    }


@pytest.mark.parametrize(
    ("flag", "text", "role", "names", "expected"),
    [
        ("distance", "0 1 3|0 2|0", "distance", ["2", "3"], ["2"]),
        ("distance", "0 1 3|0 2|0", "distance", ["3", "2"], []),
        ("distance", "1|3 2", "distance", ["3", "1"], ["3"]),
        ("flow", "Lab,4,1,6|Ward,2,5|Shop,3|Post", "flow", ["Ward", "Post"], ["5"]),
        ("flow", "Lab|Ward,4|Shop,1,2", "flow", ["Shop", "Ward"], ["2"]),
        ("flow", "A,B,C|A,0,4,0|B,0,0,2|C,1,0,0", "flow", ["B", "C"], ["2"]),
        (
            "flow",
            'From,To,Trips|"A, ""1""",B, 3 |B,C,"1,000.5"|B,C,4',
            "flow",
            ["B", "C"],
            ['"1,000.5"', "4"],
        ),
        ("flow", "From,To,Trips|a,A,28|A,a,5", "flow", ["A", "a"], ["5"]),
        ("flow", "From,To,Trips|A,B,2|,C,3|B,A,1", "flow", ["A", "C"], ["3"]),
        ("routes", "A,B,12|C,A,B,30", "flow", [], ["12", "30"]),
        ("routes", "Lab Ward 12|Shop Lab Ward 30|Ward Desk Shop 8", "flow", [], ["12", "30", "8"]),
        ("rooms", "Room,X,Y|a,0,5|b,6,7", "y", ["b"], ["7"]),
        ("rooms", 'Room,"Lat, Lon"|a,"60.1, 9.3"|b,"61.2, 9.4"', "longitude", ["b"], ['"61.2, 9.4"']),
    ],
)
def test_numbers_are_found_where_rows_were_lined_up_or_repeated(flag, text, role, names, expected):
    Path("t.csv").write_text(text.replace("|", "\n"))
    other_half = {"grid": "2x2"} if flag in ("flow", "routes") else {"tour": True}
    assert texts_at(opened(flag, **{flag: "t.csv"}, **other_half), role, *names) == expected


def test_a_number_in_a_workbook_is_known_by_its_sheet_and_cell():
    write_workbook("b.xlsx", {"Flow": [["March"], [], ["", "", "b", "a"], ["", "a", 5, 0], ["", "b", 0, 1]]})
    (at,) = places.of_number(opened("flow", flow="b.xlsx", grid="1x2").reading, "flow", "b", "a")
    assert str(at) == "b.xlsx, sheet Flow, row 5, column D"
