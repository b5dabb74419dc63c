"""Particular forms of table, and the messages for those that cannot be read."""

import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from forms import write_workbook
from roomswap import InputError, Problem, load, save
from roomswap.basics import limits
from roomswap.files import samples

LINE = "0,1,3\n1,0,2\n3,2,0\n"
FLOW = [[0, 4, 0], [0, 0, 2.5], [1, 0, 0]]


def read(notes=None, **given):
    options = {name: given.pop(name) for name in ("decimal", "names", "encoding", "metric") if name in given}
    given = {"flow": LINE} | given if "routes" not in given else given
    given = {"distance": LINE} | given if "rooms" not in given else given
    for role, text in given.items():
        Path(f"{role}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return load(
        **{role: f"{role}.csv" for role in given},
        **options,
        notify=notes.append if notes is not None else None,
    )


@pytest.mark.parametrize(
    "text",
    [
        "From,To,Trips\nA,B,3\nB,C,2.5\nC,A,1\na , b,1",
        "A;B;4\nB;C;2,5\nC;A;1",
        "Trips, March\nTrips per day,Origin,Destination,Note\n4,A,B,busy\n2.5,B,C\n1,C,A\n7.5,Total",
        "From   To   Trips\nA      B    4\nB      C    2.5\nC      A    1",
        "C,B,A,\n0,4,0,A\n2.5,0,0,B\n0,0,1,C",
        "A B 4\nB C 2.5\nC A 1",
        "A,B,C\nA,0,4,0\nB,0,0,2.5\nC,1,0,0",
        "A B C\nA 0 4 0\nB 0 0 2.5\nC 1 0 0",
        ",,To\n,,A,B,C\nFrom,A,,4,\n,B,,,5/2\n,C,1,,",
        "Exported:,2024\n\n,A,B,C,,Notes\n\nA,-,4,-,,busy\n\nB,-,-,2.5\n\nC,1,-,-\n\nSource:,2024",
        "| | A | B | C |\n|---|---|---|---|\n| A | 0 | 4 | 0 |\n| B | 0 | 0 | 2.5 |\n| C | 1 | 0 | 0 |",
        "#,A,B,C,\nA,0,4,0,4\nB,0,0,2.5,2.5\nC,1,0,0,1\n,1,4,2.5,7.5",
    ],
)
def test_forms_of_flow(text):
    problem = read(flow=text)
    assert (problem.departments, problem.flow.tolist()) == (("A", "B", "C"), FLOW)


@pytest.mark.parametrize(
    "text",
    [
        "A -> B: 4\nB → C: 2,5\nC -> A",
        "A > B: 4\nB > C: 2.5\nC > A: 1",
        "A, B, C, A: 1\nA, B: 3\nB, C: 1.5",
        "Our routes\nA -> B: 2*2 # twice\nB -> C: 5/2\nC -> A: 1",
        "Route,Volume,Step 1,Step 2\nP0,1,A,B,C,A\nP1,3,A,B\nP2,1.5,B,C",
        "Part;Op 1;Op 2;Qty\nP0;A;B;4\nP1;B;C;2,5\nP2;C;A;1",
        "Part,Sequence,Units per day\nP0,A-B,4\nP1,B-C,2.5\nP2,C-A,1",
        "Route,Trips\nA -> B,4\nB -> C,2.5\nC -> A,1",
        "1,A,B,C,A\n3,A,B\n1.5,B,C",
        "A,B,C,A,1\nA,B,3\nB,C,1.5",
        "P0,1,A,B,C,A\nP1,3,A,B\nP2,1.5,B,C",
    ],
)
def test_forms_of_routes(text):
    problem = read(routes=text)
    assert (problem.departments, problem.flow.tolist()) == (("A", "B", "C"), FLOW)


@pytest.mark.parametrize(
    "given",
    [
        {"distance": "0\n1,0\n3,2,0"},
        {"distance": "1\n3 2"},
        {"distance": "0 1 3\n0 2\n0"},
        {"distance": ",a,b,c\na,0,1,3\nb,0,2\nc,0"},
        {"distance": "a,0\nb,1,0\nc,3,2,0"},
        {"distance": ",a,b,c\na\nb,1\nc,3,2"},
        {"distance": ",b,c\na,1,3\nb,,2"},
        {"distance": ",a,b,c\na,0,,3\nb,1,0,2\nc,,2,0"},
        {"distance": "From,To,Metres\na,b,1\na,c,3\nc,b,2"},
        {"rooms": "Name;Y (m);X (m)\na;0;0\nb;0,5;0,5\nc;1;2"},
        {"rooms": "Room,X,Y,Z\na,0,0,0\nb,1,0,0\nc,1,0,2"},
        {"rooms": "a 0 0\nb 1 0\nc 1 2"},
    ],
)
def test_forms_of_distance(given):
    assert read(**given).distance.tolist() == [[0, 1, 3], [1, 0, 2], [3, 2, 0]]


@pytest.mark.parametrize(
    "text", ["department,room\n1,2\n2,3\n3,1", "3;1\n1;2\n2;3", "Today\n\nRoom,Dept\n2,1\n3,2\n1,3"]
)
def test_forms_of_layout(text):
    assert read(start=text).start.tolist() == [1, 2, 0]


def test_a_table_that_only_looks_square():
    notes = []
    problem = read(notes, flow=",Mill,Shipping\nReceiving,5,1\nMill,,4")
    assert problem.departments == ("Receiving", "Mill", "Shipping")
    assert problem.flow.tolist() == [[0, 5, 1], [0, 0, 4], [0, 0, 0]]
    assert "Receiving only as a row; Shipping only as a column" in notes[1]


def test_one_line_says_what_was_understood_and_totals_are_checked():
    notes = []
    read(notes, flow="Trips\n,A,B,Total\nA,-,2,2\nB,1,-,9\n")
    assert notes[1:] == [
        "flow.csv: 2 departments, one-way flows; left out the title and the totals",
        "flow.csv: warning: the total of row B is 9, but its cells add up to 1.",
    ]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (
            {"flow": ",A,B\nA,0,lots\nB,1,0"},
            r'flow.csv, row 2 \(A\), column C \(B\): "lots" is not a number. Type',
        ),
        ({"flow": ",A,B\nA,0,2024-01-02\nB,1,0"}, "2024-01-02"),
        ({"flow": ",A,B\nA,0,x\nB,1,0"}, '"x" is not a number'),
        ({"flow": ",A,B\nA,0,9**9**9\nB,1,0"}, "too large"),
        ({"flow": ",A,a\nA,0,1\nB,1,0"}, "used twice"),
        ({"flow": "0,1,2\n1,0,2"}, "square"),
        ({"flow": "0 1 2\n1 2\n3 1 0"}, "row 2: it has too few cells"),
        ({"flow": ",A,B\nA,0,1,7\nB,1,0"}, "no name"),
        ({"flow": "0;1.200\n5;0"}, "1200 or 1.200.*--decimal"),
        ({"flow": "0;1.5\n2,5;0"}, "one decimal mark"),
        ({"flow": 'From,To,Trips\nA,B,1\n"B,C,2\nC,A,3'}, "row 3: a quote"),
        ({"flow": "From,To,Monday,Friday\nA,B,1,2"}, "Monday"),
        ({"flow": ",Склад,Касса\nСклад,0,1\nКасса,1,0".encode("cp1251")}, "--encoding"),
        ({"distance": ",a,b,c\na,0,1,\nb,1,0,2\nc,,2,0"}, "row a, column c is empty"),
        ({"distance": "0,1,3\n1,0,-2\n3,2,0"}, "row 2 .*-2 is negative"),
        ({"distance": ",a,bb,c\na,0,1,3\nb,1,0,2\nc,3,2,0"}, "row b and column bb look like one room"),
        (
            {"distance": ",,2,3,4\n1,0,5,6,7\n2,5,0,8,9\n3,6,8,0,9\n4,7,9,9,0"},
            "column B: this column has numbers",
        ),
        ({"departments": "department,area"}, "lists no departments"),
        ({"distance": "0,1\n1,0"}, "3 departments do not fit in 2 rooms"),
        (
            {"flow": ",Lab,Ward\nLab,0,1\nWard,1,0", "start": "Lab,1\nWrad,2"},
            'row 2, column A.*Did you mean "Ward"',
        ),
        ({"rooms": "Room,X,Y\na,0,0\nb,,1\nc,1,1"}, "row 3, column B: the cell is empty"),
    ],
)
def test_a_fault_is_named_with_its_place(given, message):
    with pytest.raises(InputError, match=message):
        read(**given)


def test_flags_settle_what_can_be_read_two_ways():
    assert read(flow="0;1.200\n5;0", decimal="comma").flow[0, 1] == 1200
    assert read(flow="0;1.200\n5;0", decimal="point").flow[0, 1] == 1.2
    assert read(flow=",Склад\nСклад,0".encode("cp1251"), encoding="cp1251").departments == ("Склад",)
    notes, text = [], ",1,2,3\n1,,1,2\n2,1,,1\n3,2,1,\n"
    assert len(read(notes, distance=text).rooms) == 3 and "--names" in notes[1]
    assert len(read(distance=text, names="none").rooms) == 4


def test_the_sample_workbook_is_the_sample_pair():
    book = load(samples.FOLDER / "clinic.xlsx")
    pair = load(flow=samples.FOLDER / "clinic-flow.csv", distance=samples.FOLDER / "clinic-distance.csv")
    assert book.rooms == pair.rooms == ("101", "102", "103", "104", "105", "106")
    assert book.cost(range(6)) == pair.cost(range(6))


def test_unnamed_tables_are_never_guessed_but_can_be_pointed_to():
    table = [["", "a", "b"], ["a", 0, 1], ["b", 2, 0]]
    write_workbook("b.xlsx", {"One": table, "Two": [*table, [], *table]})
    with pytest.raises(InputError, match=r"no sheets or titles say Flow.*--flow 'b.xlsx#"):
        load("b.xlsx")
    assert load(flow="b.xlsx#one", distance="b.xlsx#Two!A5:C7").cost([0, 1]) == 5


@pytest.mark.parametrize(
    ("result", "message"), [(6, None), ("#DIV/0!", "an error value"), ("", "no saved result")]
)
def test_a_formula_counts_as_its_result_or_is_refused(result, message):
    with xlsxwriter.Workbook("b.xlsx") as book:
        for name in ("Flow", "Distance"):
            sheet = book.add_worksheet(name)
            for k, row in enumerate([["", "a", "b"], ["a", 0, 1], ["b", 1, 0]]):
                sheet.write_row(k, 0, row)
            sheet.write_formula("C2", "=2*3", None, result)
            sheet.write_blank("Z1048576", None, book.add_format({"bold": True}))
    if message:
        with pytest.raises(InputError, match=f"row 2.*column C.*{message}"):
            load("b.xlsx")
    else:
        assert load("b.xlsx").cost([0, 1]) == 37


def test_limits_are_refused(monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save("far.xlsx")
    with pytest.raises(InputError, match="far outside"):
        load("far.xlsx")
    with pytest.raises(InputError, match="limit of 4,096"):
        read(flow="".join(f"a{k},b{k},1\n" for k in range(2100)))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    with zipfile.ZipFile("big.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/big.xml", " " * 2000)
    with pytest.raises(InputError, match="unpacks to more"):
        load("big.xlsx")
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    with pytest.raises(InputError, match="larger than the limit"):
        read()


def test_names_stay_text_in_spreadsheets():
    problem = Problem([[0, 1], [0, 0]], [[0, 1], [1, 0]], ["=SUM(A1)", "007"])
    save("r.xlsx", problem)
    save("r.csv", problem)
    cells = openpyxl.load_workbook("r.xlsx")["Layout"]["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [("=SUM(A1)", "s"), ("007", "s")]
    assert "'=SUM(A1),1" in Path("r.csv").read_text()


def test_a_misspelt_first_entry_is_named_and_a_room_may_end_in_point_zero():
    with pytest.raises(InputError, match='row 2, column A: "one" is not a department'):
        read(start="department,room\none,1\n2,2\n3,3")
    assert read(start="department,room\n1,2.0\n2,3.0\n3,1.0").start.tolist() == [1, 2, 0]


def test_a_sparse_first_row_is_no_title_and_a_second_header_is():
    assert read(flow="A,,4,\nB,1,1,2\nC,1,3,1").flow[0].tolist() == [0, 4, 0]
    assert read(flow="Who,Who,Count\nFrom,To,Trips\nA,B,4\nB,C,2.5\nC,A,1").flow.tolist() == FLOW


def test_a_title_may_stand_left_of_its_table():
    flow = [["", "", "b", "a"], ["", "a", 5, ""], ["", "b", "", 1]]
    distance = [["", "", "r", "s"], ["", "r", "", 3], ["", "s", 2, ""]]
    write_workbook("b.xlsx", {"Data": [["Flows"], [], *flow, [], ["Distances"], *distance]})
    assert load("b.xlsx").cost([0, 1]) == 5 * 3 + 1 * 2


def test_aligned_columns_in_which_every_row_has_gaps():
    text = "A      2\nB         3\nC   1\n"
    assert read(flow=text).flow.tolist() == [[0, 2, 0], [0, 0, 3], [1, 0, 0]]


def test_a_bare_list_of_numbered_departments():
    assert read(flow="1,2,3\n2,3,2.5\n3,1,1\n1,2,1\n2,1,0").flow.tolist() == FLOW
