"""Ordinary tables that are easily misread or refused: each gives its right value."""

import gzip
import math
from pathlib import Path

import pytest

from plain_tables import flows_of, outcome, with_each_advice
from roomswap import InputError, load
from roomswap.basics import limits
from roomswap.draft import edits
from roomswap.files.inputs import Inputs
from roomswap.files.load import OpenFiles

FLOW = "From,To,Trips|Lab,Ward,28|Ward,Shop,5|Shop,Lab,16"
TODAY = "department,room|Lab,3|Ward,4|Shop,1"


def files(**given):
    """Values with a bar are the lines of a file."""
    for name, value in given.items():
        if isinstance(value, str) and "|" in value:
            Path(f"{name}.csv").write_text(value.replace("|", "\n") + "\n", "utf-8")
            given[name] = f"{name}.csv"
    return given


def read(**given):
    return outcome(**files(**given))


@pytest.mark.parametrize(
    ("yes", "no"),
    [("yes", "no"), ("TRUE", "FALSE"), ("Y", "N"), ("x", ""), ("1", "0"), ("Ja", "Nein"), ("1", "")],
)
def test_fixed_as_yes_or_no_keeps_a_department_where_it_is_today(yes, no):
    problem, message = read(
        flow=FLOW, grid="2x2", start=TODAY, departments=f"Machine,Fixed|Lab,{yes}|Ward,{no}|Shop,{yes}"
    )
    assert problem.rules.pins == {"Lab": "3", "Shop": "1"} and not message


def test_yes_may_stand_beside_rooms_and_a_lone_1_is_a_room():
    assert read(flow=FLOW, grid="2x2", start=TODAY, departments="Name,Pin|Lab,yes|Ward,2|Shop,no")[
        0
    ].rules.pins == {"Lab": "3", "Ward": "2"}
    assert read(flow=FLOW, grid="2x2", start=TODAY, departments="Name,Fixed|Lab,1|Ward,")[0].rules.pins == {
        "Lab": "1"
    }


def test_staying_with_no_layout_of_today_is_warned_of():
    problem, message = read(flow=FLOW, grid="2x2", departments="Department,Fixed|Ward,yes")
    assert problem.rules.pins == {"Ward": "2"} and "no layout of today" in message


@pytest.mark.parametrize(
    "text",
    [
        "Dept,Lab,Ward,Shop,Area|Lab,0,28,0,40|Ward,0,0,5,20|Shop,16,0,0,60",
        ",Area (m²),Lab,Ward,Shop|Lab,40,-,28,|Ward,20,,-,5|Shop,60,16,,-",
        "Size,Name,Lab,Ward,Shop|40,Lab,0,28,0|20,Ward,0,0,5|60,Shop,16,0,0",
        ",1,2,3,Area|1,0,28,0,40|2,0,0,5,20|3,16,0,0,60",
    ],
)
def test_areas_beside_the_matrix_are_no_department_and_are_offered_as_sizes(text):
    given = files(flow=text, grid="2x3")
    problem, message = outcome(**given)
    assert problem.flow.tolist() == [[0, 28, 0], [0, 0, 5], [16, 0, 0]]
    sized, message = outcome(**next(with_each_advice(given, message)), room_area=20)
    assert sized.room_counts == (2, 1, 3) and "flow.csv" not in message


def test_areas_beside_a_matrix_of_distances_are_the_rooms_sizes():
    given = files(flow=FLOW, distance=",a,b,c,Area|a,0,1,2,30|b,1,0,1,10|c,2,1,0,25")
    assert load(**given, rooms="distance.csv", strict=True).rules.room_sizes == {"a": 30, "b": 10, "c": 25}


@pytest.mark.parametrize(
    ("text", "is_warned_of"),
    [
        ('Place,"Latitude, Longitude"|a,"60.25, 9.5"|b,"61.25, 9.5"', False),
        ('Place,Lon/Lat|a,"9.5,60.25"|b,"9.5,61.25"', False),
        ("Place;Where|a;60°15′N 9°30′E|b;61°15′N 9°30′E", False),
        ("Place,Geometry|a,POINT(9.5 60.25)|b,POINT(9.5 61.25)", False),
        ('Place,GPS|a,"(60.25, 9.50)"|b,"(61.25, 9.50)"', True),
    ],
)
def test_latitude_and_longitude_may_share_a_cell(text, is_warned_of):
    problem, message = read(tour=True, rooms=text)
    assert problem.distance[0, 1] == pytest.approx(2 * math.pi * 6371 / 360) and bool(message) == is_warned_of


def test_x_and_y_may_share_a_cell_and_a_flag_says_what_comes_first():
    assert read(tour=True, rooms='Room,"X, Y"|a,"0, 0"|b,"3, 4"')[0].distance[0, 1] == 7
    problem, message = read(
        tour=True, rooms='Place,GPS|a,"9.50, 60.25"|b,"9.50, 61.25"', column="longitude=GPS"
    )
    assert problem.distance[0, 1] == pytest.approx(2 * math.pi * 6371 / 360) and not message


def test_names_one_letter_apart_are_joined_only_in_one_place_and_can_be_parted():
    source_and_sink, _ = read(flow=",Store,Packing|Picking,5,|Store,,4", grid="2x2")
    assert source_and_sink.departments == ("Picking", "Store", "Packing")
    given = files(flow=",Store,Packing|Store,,4|Picking,5,", grid="2x2")
    joined, message = outcome(**given)
    parted, message = outcome(**next(with_each_advice(given, message)))
    assert len(joined.departments) == 2 and not message
    assert flows_of(parted) == {("Store", "Packing"): 4, ("Picking", "Store"): 5}


@pytest.mark.parametrize(
    "given",
    [
        {"flow": "From,To,Trips|a,A,28|A,b,5"},
        {"flow": ",a,A,b|a,-,28,|A,,-,5|b,,,-"},
        {"routes": "a -> A: 28|A -> b: 5"},
    ],
)
def test_names_that_differ_in_case_are_two_where_trips_go_between_them(given):
    problem, _ = read(
        **given, grid="1x3", start="department,room|A,1|a,3|B,2", pin="A=1", departments="Name,Area|a,5|A,7"
    )
    assert flows_of(problem) == {("a", "A"): 28, ("A", "b"): 5} and problem.today.tolist() == [2, 0, 1]
    assert problem.rules.pins == {"A": "1"} and problem.rules.department_sizes == {"a": 5, "A": 7}


def test_one_of_two_such_names_can_be_renamed_or_removed_alone():
    draft = OpenFiles(Inputs.of(**files(routes="a -> A -> b: 2|b -> a: 3"), grid="1x3")).draft(lambda _: None)
    assert edits.with_names(draft, "department", {1: "C"}).routes == "a -> C -> b: 2\nb -> a: 3\n"
    assert flows_of(edits.remove(draft, "department", 1).problem()) == {("a", "b"): 2, ("b", "a"): 3}


def test_a_title_over_a_plan_is_no_room_unless_it_is_kept():
    given = files(tour=True, plan="Ground floor,,|A,.,B|D,.,C")
    problem, message = outcome(**given)
    assert problem.rooms == ("A", "B", "D", "C") and '"Ground floor"' in message
    assert [len(load(**changed, strict=True).rooms) for changed in with_each_advice(given, message)] == [4, 5]


def test_zeros_that_pad_routes_are_no_department():
    problem, message = read(routes="Job,Step 1,Step 2,Step 3,Step 4|J0,1,2,0,0.0|J1,3,1,2,4", grid="2x2")
    assert problem.departments == ("1", "2", "3", "4") and "--skip 0" in message


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (
            {"routes": "Order,SKU,Qty|1,Lab,2|1,Ward,2|2,Lab,1|2,Shop,5|2,Ward,1|3,Desk,1"},
            '"Qty" holds quantities',
        ),
        ({"routes": "Lab,Ward,12|Shop,Lab,Ward,30|Ward,Shop"}, "row 3: this route lacks the volume"),
        (
            {"routes": "Route,Trips|Lab-Ward,12|Ward-Shop-Lab,3|Shop-Lab"},
            "row 4, column B: the cell is empty",
        ),
        ({"routes": "Lab - Ward|Ward -> Lab: 3"}, "line 1"),
        ({"flow": "names:1,2,3|size:6,2,3|links:8,1,4,7|rows:2,1"}, "keys with values"),
        ({"flow": "th: 90|he: 70|et: 40|te: 30"}, "must be square"),
        ({"flow": "Lab Ward 5|Ward Shop 7|Shop Lab 2|Shop Screw machine 16"}, "row 4"),
    ],
)
def test_what_would_be_misread_is_refused(given, words):
    problem, message = read(**given, grid="3x3")
    assert problem is None and words in message


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"])
def test_one_stray_byte_spoils_no_other_name(mark):
    Path("f.csv").write_bytes(mark + "From,To,Trips\nBüro,Café,3\nCafé,".encode() + b"Caf\xe9 2,4\n")
    problem, message = outcome(flow="f.csv", grid="2x2")
    assert problem.departments == ("Büro", "Café", "Café 2") and "line 3" in message


def test_a_packed_file_is_to_be_unpacked():
    Path("nug12.dat.gz").write_bytes(gzip.compress(b"1\n0\n0\n"))
    with pytest.raises(InputError, match=r"gzip archive.*Unpack it"):
        load("nug12.dat.gz")


def square(size, sign, edges, last=""):
    names = [f"D{k}" for k in range(size)]
    rows = [[name] * (edges != "none") + ["1"] * size + [str(size)] * bool(last) for name in names]
    head = [["From", *names, *[last] * bool(last)]] * (edges == "both")
    Path("big.csv").write_text("\n".join(map(sign.join, head + rows)))


@pytest.mark.parametrize("sign", ", ")
@pytest.mark.parametrize(
    ("edges", "last"), [("both", ""), ("both", "Total"), ("both", "Summa"), ("side", ""), ("none", "")]
)
def test_a_matrix_just_past_the_limit_is_refused_unsplit_and_one_at_it_is_read(
    sign, edges, last, monkeypatch
):
    monkeypatch.setattr(limits, "ROOMS", 120)
    monkeypatch.setattr("roomswap.formats.sheets.delimited._MANY_CELLS", 1000)
    square(120, sign, edges, last)
    assert len(load(flow="big.csv", grid="10x12").departments) == 120
    square(121, sign, edges, last)
    monkeypatch.setattr("roomswap.formats.sheets.delimited.split", None)
    monkeypatch.setattr("roomswap.formats.sheets.spaced.split", None)
    with pytest.raises(InputError, match="121 rooms are more than the limit of 120"):
        load(flow="big.csv", grid="10x12")


@pytest.mark.parametrize(
    ("rows", "columns", "words"),
    [
        (400, 110, "400 rows are more"),
        (30, 400, "400 columns are more"),
        (100_001, 8, "first 5,000 rows have more"),
    ],
)
def test_an_oblong_table_past_the_limit_is_refused_by_what_is_too_long(rows, columns, words, monkeypatch):
    monkeypatch.setattr(limits, "ROOMS", 120)
    monkeypatch.setattr("roomswap.formats.sheets.delimited._MANY_CELLS", 1000)
    Path("big.csv").write_text((",".join(["7"] * columns) + "\n") * rows)
    with pytest.raises(InputError, match=words):
        load(flow="big.csv", grid="2x2")


def test_a_route_between_no_break_spaces_is_no_note():
    problem, _ = read(routes="Lab Ward 12|Shop\u00a0Lab\u00a0Ward\u00a030|Ward Shop 8", grid="2x2")
    assert flows_of(problem) == {("Lab", "Ward"): 42, ("Shop", "Lab"): 30, ("Ward", "Shop"): 8}


@pytest.mark.parametrize("first", ["Lab,4,,6", "Lab,4,-,6", "Lab,4,0,6"])
def test_a_triangle_without_its_diagonal_may_have_gaps(first):
    problem, _ = read(flow=f"{first}|Ward,2,5|Shop,3|Post", grid="2x2")
    assert problem.flow.tolist() == [[0, 4, 0, 6], [0, 0, 2, 5], [0, 0, 0, 3], [0, 0, 0, 0]]


LIST = "From,To,Trips|Lab,Ward,12|Ward,Shop,30|Shop,Lab,7"


@pytest.mark.parametrize(
    "text",
    [
        f"{LIST}|Counted by Ann, week 12",
        f"{LIST}||Working days,250",
        f"{LIST}||Distances|Lab,Ward,100|Ward,Shop,150",
        f"{LIST}||Department,Area|Lab,40|Ward,120|Shop,25",
        f"Site,Leeds|Year,2024||{LIST}",
        f"Trips, March, 2024|{LIST}",
        "Trips in week 12|Lab Ward 12|Ward Shop 30|Shop Lab 7",
    ],
)
def test_lines_of_another_shape_around_a_list_are_no_entries(text):
    assert flows_of(read(flow=text, grid="3x3")[0]) == {
        ("Lab", "Ward"): 12,
        ("Ward", "Shop"): 30,
        ("Shop", "Lab"): 7,
    }
    assert len(read(flow=text, grid="3x3")[0].departments) == 3


@pytest.mark.parametrize(
    ("given", "count"),
    [
        ({"flow": f"{LIST}||Prepared by J. Smith, March 3, 2024"}, 3),
        ({"routes": "Saw,Drill,Paint|Saw,Paint|Drill,Paint,Pack|Counted in March, by Ann"}, 4),
        ({"routes": "Routes (from -> to)|Gate -> Lab -> Ward: 12|Gate -> Ward: 4"}, 3),
        ({"routes": "Part,Route,Volume|P1,Desk-X-ray-Lab,12|P2,Desk-Lab,5|P3,Lab-X-ray,3"}, 3),
        ({"flow": "Hour,From,To|8,Lab,Ward|8,Ward,Shop|9,Lab,Ward|14,Shop,Lab"}, 3),
    ],
)
def test_a_line_that_may_be_no_entry_gets_a_warning_that_its_advice_settles(given, count):
    given = files(**given, grid="3x3")
    problem, message = outcome(**next(with_each_advice(given, outcome(**given)[1])))
    assert len(problem.departments) == count and not message


def test_a_list_of_edges_may_begin_with_its_counts():
    assert read(flow="4 5|1 2 10|1 3 20|2 3 5|3 4 8|2 4 9", grid="3x3")[0].departments == ("1", "2", "3", "4")


def test_flows_that_are_a_total_cost_are_not_multiplied_again():
    text = "From,To,Trips,Unit cost,Total cost|Lab,Ward,12,2,24|Ward,Shop,30,0.5,15|Shop,Lab,7,3,21"
    assert read(flow=text, grid="2x2", column="flow=Total cost")[0].flow[0, 1] == 24


def test_a_room_beside_yes_is_where_the_department_stays():
    problem, message = read(
        flow=FLOW, grid="2x3", departments="Department,Room,Fixed|Lab,3,yes|Ward,2,no|Shop,5,no"
    )
    assert problem.rules.pins == {"Lab": "3"} and not message


@pytest.mark.parametrize(
    "plan",
    [
        "Ground floor|A B C|. . .|D E F",
        "Ground floor, March 2024|A,B,C|.,.,.|D,E,F",
        "A,B,C|.,.,.|D,E,F||Legend,,|#,wall,|.,corridor,",
    ],
)
def test_captions_around_a_plan_are_no_rooms(plan):
    problem, message = read(tour=True, plan=plan)
    assert problem.rooms == tuple("ABCDEF") and "caption" in message


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("From,To,Trips,Notes|Lab,Ward,1,200,|Ward,Lab,300,busy", "1,200 is cut in two"),
        ('From,To,Trips|Lab,Ward,12|",Shop,5|Ward,Shop,30|",Lab,3', "row 3 has a quote alone"),
    ],
)
def test_a_comma_or_a_quote_that_breaks_a_row_is_named(text, words):
    assert words in read(flow=text, grid="3x3")[1]
