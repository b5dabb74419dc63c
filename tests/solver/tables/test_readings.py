"""What is made of particular tables: the right value, or a warning or a refusal that names the doubt."""

import logging
import math
import re
from pathlib import Path

import pytest

from quirks import by_pair
from roomswap import InputError, load

FLOWS = {("A", "B"): 2, ("A", "C"): 3, ("B", "A"): 1, ("B", "C"): 4, ("C", "A"): 6, ("C", "B"): 7}
LEGS = {("A", "B"): 4, ("B", "C"): 4, ("C", "A"): 7}
PAIR = {
    "flow": ",Lab,Ward,Shop|Lab,0,4,1|Ward,2,0,7|Shop,3,5,0",
    "distance": ",101,102,103,104|101,0,1,3,4|102,1,0,2,3|103,3,2,0,1|104,4,3,1,0",
}
FILES = ("file", "flow", "routes", "distance", "rooms", "plan", "departments", "start")


def read(**given):
    """Files are given as their texts, with | for a line's end. Returns the problem and its notes."""
    for part in given.keys() & FILES:
        Path(f"{part}.csv").write_text(given[part].replace("|", "\n") + "\n", "utf-8")
        given[part] = f"{part}.csv"
    notes = []
    return load(**given, notify=notes.append), notes


def warnings(notes):
    return " ".join(note for note in notes if "warning: " in note)


def flows(problem):
    return by_pair(problem.departments, problem.flow.tolist())


def today(problem):
    return [problem.rooms[room] for room in problem.today]


@pytest.mark.parametrize(
    "text",
    [
        "No,Name,1,2,3|1,A,0,2,3|2,B,1,0,4|3,C,6,7,0",
        ",,1,2,3|,,A,B,C|1,A,0,2,3|2,B,1,0,4|3,C,6,7,0",
        ",,A,B,C|,,1,2,3|A,1,0,2,3|B,2,1,0,4|C,3,6,7,0",
        ",A,B,C|,m,m,m|A,0,2,3|B,1,0,4|C,6,7,0",
        "No,A,B,C|1,0,2,3|2,1,0,4|3,6,7,0",
        "A,B,C|0,2,3|1,0,4|6,7,0|7,9,7",
        "A,B,C,Summa|0,2,3,5|1,0,4,5|6,7,0,13",
        "A,0,2,3|B,1,0,4|C,6,7,0|Summa,7,9,7",
        "0 2 3 A|1 0 4 B|6 7 0 C",
        ",A,B,C|A,0,$2,$3|B,$1,0,$4|C,$6,$7,0",
        "Von,Nach,Wege|A,B,2|,C,3|B,A,1|,C,4|C,A,6|,B,7",
        ",,East,,West|,,A,B,C|East,A,0,2,3|,B,1,0,4|West,C,6,7,0",
        "From,To,Trips|A,B,2|A,C,3|A,Subtotal A,5|B,A,1|B,C,4|C,A,6|C,B,7",
        "To,From,2023|B,A,2|C,A,3|A,B,1|C,B,4|A,C,6|B,C,7",
        "I,Mistä,J,Mihin,N|1,A,2,B,2|1,A,3,C,3|2,B,1,A,1|2,B,3,C,4|3,C,1,A,6|3,C,2,B,7",
        "p,q,r|A,B,2|A,C,3|A,Z,5|B,A,1|B,C,4|B,Z,5|C,A,6|C,B,7|C,Z,13|Z,A,7|Z,B,9|Z,C,7|Z,Z,23",
    ],
)
def test_shape_and_arithmetic_settle_flows_without_a_warning(text):
    problem, notes = read(flow=text, grid="1x3")
    assert flows(problem) == FLOWS and not warnings(notes)


def test_a_chart_may_visit_a_department_twice():
    problem, _ = read(routes='Part,A,B,C,Volume|P,1,"2,4",3,5|Q,,2,1,7', grid="1x3")
    assert flows(problem) == {("A", "B"): 5, ("B", "C"): 5, ("C", "B"): 12}


def test_a_last_row_without_flows_is_no_note():
    assert read(flow=",1,2,3|In,,4,5|Mill,,,3|Out,,,", grid="1x3")[0].departments == ("In", "Mill", "Out")


def test_subtotals_on_both_edges_of_a_matrix():
    text = (
        ",A,B,W1,C,D,W2,All|A,0,2,2,3,1,4,6|B,1,0,1,4,2,6,7|W1,1,2,3,7,3,10,13|"
        "C,6,7,13,0,5,5,18|D,1,1,2,8,0,8,10|W2,7,8,15,8,5,13,28|All,8,10,18,15,8,23,41"
    )
    assert read(flow=text, grid="2x4")[0].departments == ("A", "B", "C", "D")


@pytest.mark.parametrize(
    ("part", "text", "count"),
    [
        ("flow", "0,1,2,3|1,0,5,6|2,5,0,7|3,6,7,0", 4),
        ("flow", "From,To,Trips|1,2,3|1,3,3|1,4,3|2,1,2|2,3,2|2,4,4|3,1,1|3,2,1|3,4,2|4,1,2|4,2,2|4,3,4", 4),
        ("flow", "i,j,w|X,Lab,1|X,Ward,1|Lab,X,1|Lab,Ward,1|Ward,X,2", 3),
        ("flow", "-,3,1|1,-,1|3,1,-", 3),
        ("flow", ",1F,2F,3F|1F,0,2,3|2F,1,0,4|3F,6,7,0", 3),
        ("distance", ",1,2,3,4|1,0,1,1,2|2,1,0,1,2|3,1,1,0,2|4,2,2,2,0", 4),
        ("distance", "A,,1,2,3,4|B,1,,1,2,3|C,2,1,,1,2|D,3,2,1,,1|E,4,3,2,1,", 5),
        ("routes", "Part,Volume,Step 1,Step 2,Step 3|P,1,A,B,C|Q,2,C,A,B|R,3,D,A", 4),
    ],
)
def test_small_numbers_that_add_up_by_chance_are_still_data(part, text, count):
    problem, _ = read(**{part: text}, **({"tour": True} if part == "distance" else {"grid": "3x3"}))
    assert len(problem.departments) == count


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c|a,0,4 m,5 m|b,4 m,0,3 m|c,5 m,3 m,0",
        "0 m,4 m,5 m|4 m,0 m,3 m|5 m,3 m,0 m",
        "   a     b     c|a  0     4 m   5 m|b  4 m   0     3 m|c  5 m   3 m   0",
        "a|4,b|5,3,c",
        "3|0 4 5|4 0 3|5 3 0",
        "0 4 5 New York|4 0 3 Bergen|5 3 0 San Luis",
        "999,4,5|4,999,3|5,3,999",
        ",a,b,c|a,-1,4,5|b,4,#DIV/0!,3|c,5,3,never",
        "101,102,103|,,|4,,|5,3,",
        ",a,b,c|a,0:00,0:04,0:05|b,0:04,0:00,0:03|c,0:05,0:03,0:00",
    ],
)
def test_forms_of_distance(text):
    assert read(distance=text, tour=True)[0].distance.tolist() == [[0, 4, 5], [4, 0, 3], [5, 3, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "Part,Op 1,Time 1,Op 2,Time 2,Op 3,Qty|P1,A,3,B,4,C,4|P2,C,1,A,2,,7",
        "Step 1,Step 10,Step 2,Volume|A,C,B,4|C,,A,7",
        "Part,Volume,Step 1,Step 2,End|P1,4,A,B,C|P2,7,C,,A",
        "Part,A,B,C,Volume|P1,1,2,3,4|P2,2,,1,7",
        "Osa,Nro,Kone,Kpl|P1,30,C,4|P1,20,B,4|P1,10,A,4|P2,20,A,7|P2,10,C,7",
        "Part,Op,Machine,Qty|P1,10,A,4|,20,B,|,30,C,|P2,10,C,7|,20,A,",
        "P1,1,A,4|P1,2,B,4|P1,3,C,4|P2,1,C,7|P2,2,A,7",
        "Morning round:,4,A,B,C|P2,7,C,A",
        "Osa,Määrä,Vaihe 1,Vaihe 2,Vaihe 3|P1,4,A,B,C|P2,7,C,A,|Summa,11,,,",
        "Part,Volume,Step 1,Step 2,Step 3|P1,4,A,B,C|P2,7,C,A,N/A",
        "Part,A,B,C,Volume|P1,1,2,4,4|P2,2,,1,7",
        "Peça,Nº,Máquina,Lote|P,10,A,4|Q,10,C,7|P,20,B,4|Q,20,A,7|P,30,C,4",
        "1. A -> B -> C: 4|2. C -> A: 7",
        "P1: A > B > C: 4|P2: C > A: 7",
        "A -> B -> C: 4 trips|C -> A: 7 trips",
        "A -> B -> C 4|C -> A 7",
    ],
)
def test_forms_of_routes(text):
    assert flows(read(routes=text, grid="1x3")[0]) == LEGS


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"flow": ",A,B,C,Toplam|A,0,2,3,5|B,1,0,4,5|C,6,7,0,99|Toplam,7,9,7,109"}, '"Toplam" is read as a'),
        ({"flow": "Wie,Ploeg,Bureau|1,1,11|2,1,12|3,1,13|4,2,14"}, '"Wie" and "Ploeg"'),
        ({"flow": "Mistä,Mihin,Tilaus|A,B,50231|B,C,50231|A,B,50244"}, '"Tilaus" .* could be codes'),
        ({"flow": "From,To,Tilaus|A,B,503|B,C,510|C,D,522|D,A,540|A,C,541|B,D,570"}, "like serial numbers"),
        ({"rooms": "Room,X,Y|101,0,0|102,6,0|103,0,0"}, "101 and 103 have the same position"),
        ({"start": "101,Lab|102,vacant|103,Ward|104,Shop"}, '"vacant"'),
        ({"flow": ",L,W,C|Lab,0,2,3|Ward,1,0,4|Shop,6,7,0"}, '"L" is read as "Lab"'),
        ({"flow": ",A,B,,Name,Area|A,0,2,,A,10|B,1,0,,B,20"}, '"Area" are not used'),
        ({"flow": "From,To,Trips|X-ray,Lab,4|Lab,Xray,2"}, "X-ray and Xray are read as two"),
        ({"flow": "From,To,Trips|A,B,4|#Lab,B,2"}, "#Lab"),
        ({"flow": "Mistä,Mihin,2023|A,B,4|B,A,2"}, "row 1 .* may be a header"),
        ({"flow": ",A,B|A,0,(6)|B,1,0"}, r"\(6\) in C2"),
        ({"distance": "p,q,r,s|1,2,3,4|5,6,7,8|9,1,2,3|4,5,6,7"}, "its diagonal has numbers"),
        ({"distance": "0,101,102,103|101,0,4,5|102,4,0,3|103,5,3,0"}, "--names both"),
        ({"departments": "Department,Area,Near|Lab,10,Ward|Ward,5,"}, '"Near" is not used'),
        ({"start": "Department,Room,New room|Lab,103,101|Ward,101,102|Shop,104,103"}, 'not "New room"'),
    ],
)
def test_a_doubt_is_warned_of_by_name(given, words):
    assert re.search(words, warnings(read(**PAIR | given)[1]))


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"flow": "From,To,Distance|A,B,4|B,C,2"}, '"Distance", do not seem to be flows'),
        ({"flow": "From,To,Rating|A,B,high|B,C,low"}, '"high" is not a number.*--skip Rating'),
        ({"flow": "P,Q,n/a|B,C,2|C,D,1|D,B,3"}, '"n/a" is not a number'),
        ({"flow": "0,#N/A,3|1,0,4|6,7,0"}, "B1 holds an error value"),
        ({"routes": "Step,Shaft,Gear|1,A,A|2,B,C|3,C,"}, "each route seems to have a column"),
        (
            {"routes": "Machine,P1,P2,P3|A,1,1,|B,2,,1|C,3,2,2|Demand,9,8,7"},
            "each route seems to have a column",
        ),
        ({"routes": "Part,Qty,Route|a,1,1-2-4|b,2,2005-01-03"}, "row 3, column C: 2005-01-03 is a date"),
        ({"flow": "From,To,N,,From,To,N|A,B,1,,B,C,2|B,A,3,,C,A,4"}, "side by side"),
        ({"routes": "Morning: A -> B: #N/A"}, "line 1: the volume is an error value"),
        ({"distance": ",201,202,202|201,0,4,5|202,4,0,3|203,5,3,0"}, '"202" is used twice'),
        ({"start": "Wer,Raum künftig,Heute|Lab,102,104|Ward,103,101|Shop,101,103"}, "--column room=Heute"),
        ({"flow": "A,B,#N/A|B,C,1|C,A,2"}, "C1 holds an error value, #N/A"),
        ({"flow": ",A,#REF!|A,0,2|#REF!,1,0"}, "A3 holds an error value"),
        ({"flow": ",A,B|A,0,2|B,1,0||,A,B|A,0,1|B,1,0"}, "two tables.*#A1:C3.*#A5:C7"),
        ({"flow": '{"flow": [[0, 1], [1, 0]]}'}, "this is JSON"),
        ({"flow": "[[0, 1], [1, 0]]"}, "this is JSON"),
        ({"flow": "<html><table></table></html>"}, "this is a web page"),
        ({"flow": "%PDF-1.7"}, "this is a PDF"),
        ({"flow": "2|0 1|1 0|0 2|2 0"}, "QAPLIB's format. Give it without --flow"),
        ({"distance": ",a,b,c|a,0,4m,5m|b,4m,0,1km|c,5m,1km,0"}, '"1km" and "4m" differ'),
        ({"routes": "Part,M1,M2,M3|P1,1,0,1|P2,0,1,1"}, "not in which order"),
        ({"routes": "Part,Seq,Machine|P,1,A|P,1,B|P,2,C|Q,1,B|Q,2,A"}, "row 3.*that of row 2"),
        ({"routes": "Part,Seq,Machine,Qty|P,1,A,4|P,2,B,5|Q,1,B,1|Q,2,A,1"}, '"P" needs one volume'),
        ({"departments": "Department,Must be in|Lab,101"}, "'pin=Must be in'.*'forbid=Must be in'"),
        (
            {"departments": "Department,Forbid,Pin|Lab,101,102,103"},
            "column D: this room's column has no heading",
        ),
        ({"departments": "Department,Area|Lab,1|Zzz,2"}, "The departments are Lab, Ward and Shop"),
        ({"rooms": "Room,Lat,Lon|101,95,3|102,4,5"}, '"95" is no latitude'),
        ({"flow": "From,To,Visits|A,B,1", "column": "flow=Vists"}, 'Did you mean "Visits"'),
        ({"column": "trips=Visits"}, "KIND=HEADING"),
    ],
)
def test_a_refusal_names_its_cause(given, words):
    with pytest.raises(InputError, match=words):
        read(**PAIR | given)


def test_the_summary_names_the_columns_that_were_used():
    _, notes = read(flow="ID,From,To,Visits,Mode|1,A,B,4,walk|2,B,C,2,lift|3,C,A,9,walk", grid="1x3")
    assert notes == [
        "flow.csv: 3 departments, one-way flows; a from-to list; uses From, To and Visits as flow; "
        'left out the columns "ID" and "Mode"'
    ]


def test_one_list_can_give_both_flows_and_distances():
    text = "P,Q,R,S|A,B,4,10|B,C,2,20|A,C,1,25"
    problem, notes = read(flow=text, distance=text, column=["flow=R", "distance=S"])
    assert problem.cost(problem.today) == 4 * 10 + 2 * 20 + 25 and not warnings(notes)


def test_a_column_of_costs_multiplies_the_flows():
    problem, _ = read(flow="From,To,Loads,Each|A,B,4,2.5|B,A,1,3|Total,,5,", grid="1x2", column="cost=Each")
    assert problem.flow.tolist() == [[0, 10], [3, 0]]


def test_skip_takes_a_name_from_a_matrix_and_a_list_and_warns_if_idle():
    lists = {"departments": "Department,Pin|Lab,101|Ward,102", "skip": ["Ward", "Attic"]}
    problem, notes = read(**PAIR | lists)
    assert problem.departments == ("Lab", "Shop") and problem.rules.pins == {"Lab": "101"}
    assert "Attic" in warnings(notes) and "Ward" not in warnings(notes)


def test_a_flag_for_one_table_does_not_spoil_the_other():
    problem, _ = read(flow=",A,B|A,0,2.5|B,1,0", distance="0;1,200|1,200;0", decimal="comma", names="none")
    assert problem.cost([0, 1]) == pytest.approx(3.5 * 1.2)
    Path("cyrillic.csv").write_bytes(",Склад\nСклад,0".encode("cp1251"))
    Path("utf8.csv").write_text(",Büro\nBüro,0", "utf-8")
    assert load(flow="cyrillic.csv", distance="utf8.csv", encoding="cp1251").rooms == ("Büro",)


def test_without_notify_warnings_are_logged(caplog):
    read(flow=",A,B|A,0,2|B,1,0|Staff,3,9", grid="2x2")
    with caplog.at_level(logging.WARNING, "roomswap"):
        load(flow="flow.csv", grid="2x2")
    assert len(caplog.messages) == 1 and "Staff" in caplog.messages[0]


# Today's rooms, by name


def test_rooms_that_carry_their_occupants_names():
    problem, notes = read(flow=PAIR["flow"], plan="Shop . Lab . Empty . Ward")
    assert today(problem) == ["Lab", "Ward", "Shop"] and not warnings(notes)
    problem, notes = read(flow=PAIR["flow"], plan="Shop . Lab . Hall")
    assert today(problem) == ["Lab", "Hall", "Shop"] and "Ward in Hall" in warnings(notes)


def test_names_that_are_numbers_count_only_if_all_match():
    assert today(read(flow="0,1,2|3,0,4|5,6,0", plan="3 1 9 2")[0]) == ["1", "2", "3"]
    assert today(read(flow="0,1,2|3,0,4|5,6,0", plan="3 1 9 8")[0]) == ["3", "1", "9"]
    assert today(read(tour=True, plan="3 1 2")[0]) == ["3", "1", "2"]


def test_a_start_and_a_saved_file_keep_their_meaning():
    assert today(read(flow=",A,B|A,0,1|B,1,0", plan="B A", start="A,B|B,A")[0]) == ["B", "A"]
    Path("p.toml").write_text('format = 1\ndepartments = ["A", "B"]\nrooms = ["B", "A"]\n')
    assert today(load("p.toml")) == today(load("p.toml", flow="flow.csv")) == ["B", "A"]


@pytest.mark.parametrize("text", ["3 1 4", "103|101|104", "# best|(3,1,4)", "2 0 3", "3 50|3 1 4"])
def test_a_bare_list_of_rooms_is_a_layout(text):
    assert today(read(**PAIR, start=text)[0]) == ["103", "101", "104"]


# Positions


@pytest.mark.parametrize(
    "text",
    [
        "Name,Lat,Long|a,0,179.5|b,0,-179.5",
        "Name,Lat,Lon|a,6.05E+01,5|b,61.5,5|Total,122,10",
        "Ort;Länge;Breite|a;10,25;59,25|b;10,25;60,25",
        "Город,Широта,Долгота|a,0.50,37.62|b,-0.50,37.62",
        "no,name,lng,lat|1,a,10°45′E,0°30′N|2,b,10.75 E,0.5 S",
    ],
)
def test_one_degree_is_a_360th_of_the_way_round(text):
    problem, _ = read(tour=True, rooms=text)
    assert problem.distance[0, 1] == pytest.approx(2 * math.pi * 6371 / 360, rel=1e-9)


@pytest.mark.parametrize("header", ["Paikka,Pohjoinen,Itä|", "Name,X,Y|", ""])
def test_what_looks_like_degrees_is_not_taken_as_metres_in_silence(header):
    _, notes = read(tour=True, rooms=f"{header}a,60.1699,24.9384|b,61.4978,23.7610")
    assert "could be degrees" in warnings(notes) and "latitude=" in warnings(notes)


def test_a_tour_of_x_and_y_names_the_other_metric():
    rooms = "Name,X,Y|a,0,0|b,3,4"
    problem, notes = read(tour=True, rooms=rooms)
    assert problem.distance[0, 1] == 7 and "--metric straight" in notes[-1]
    assert "--metric" not in " ".join(read(tour=True, rooms=rooms, metric="straight")[1])


# Whole problems under other names


@pytest.mark.parametrize(
    "text",
    [
        "# by hand|2|0 1|3 0||// distances|0 2|5 0",
        "2 0 1 3 0 0 2 5 0",
        "2|0,1|3,0||0,2|5,0",
        "format = 1|departments = [1, 2]|rooms = [1, 2]|"
        "[flow]|1 = [0, 1]|2 = [3, 0]|[distance]|1 = [0, 2]|2 = [5, 0]",
    ],
)
def test_a_whole_problem_goes_by_its_contents(text):
    assert read(file=text)[0].cost([0, 1]) == 1 * 2 + 3 * 5


MATRIX = "Dept,D0,D1,D2,D3|D0,0,2,3,1|D1,1,0,4,5|D2,6,7,0,2|D3,8,1,9,0"
POSITIONS = (
    "Tila,Itä,Pohja,Ala|Hall,0,0,20|Lab,1,0,30|Ward,2,0,20|Yard,0,1,25|Shop,1,1,10|Gym,2,1,40|Bar,0,2,9"
)
STOPS = "|p,5,Hall,Lab,Ward|q,3,Lab,Hall,|r,7,Hall,Lab,Yard"
OTHER_HALF = {"flow": {"grid": "5x5"}, "routes": {"grid": "5x5"}, "distance": {"tour": True}}


@pytest.mark.parametrize(("part", "advice"), [("routes", "--flow"), ("rooms", "--distance")])
def test_a_matrix_given_as_a_list_is_refused_as_a_matrix(part, advice):
    with pytest.raises(InputError, match=f"it is a matrix.*{advice}"):
        read(**{part: MATRIX}, **OTHER_HALF.get(part, {"tour": True}))


@pytest.mark.parametrize(
    ("part", "text", "advice"),
    [
        ("flow", POSITIONS, "--rooms"),
        ("distance", POSITIONS, "--rooms"),
        ("routes", POSITIONS, "--rooms"),
        ("flow", "Route,Volume,Step 1,Step 2,Step 3" + STOPS, "--routes"),
        ("flow", "Tuote,Määrä,Alku,Keski,Loppu" + STOPS, "--routes"),
    ],
)
def test_a_list_given_as_another_part_gets_a_warning_that_its_flags_settle(part, text, advice):
    warning = warnings(read(**{part: text}, **OTHER_HALF[part])[1])
    assert f"({advice})" in warning
    flags = re.findall(r"--(column|skip) ('[^']+'|\S+)", warning)
    given = {flag: [value.strip("'") for name, value in flags if name == flag] for flag in ("column", "skip")}
    assert advice not in warnings(read(**{part: text}, **OTHER_HALF[part], **given)[1])


def test_rooms_may_be_called_x_y_and_z():
    problem, _ = read(rooms="Room,X,Y,Z|X,0,0,0|Y,1,0,0|Z,4,1,2", tour=True)
    assert problem.distance[0].tolist() == [0, 1, 7]


@pytest.mark.parametrize("header", ["Tunnus,Vaihe,Kone", "Routing,Op,Work center"])
def test_a_routes_code_with_hyphens_is_not_its_stops(header):
    rows = "|RT-PUMP-10,1,Saw|RT-PUMP-10,2,Drill|RT-PUMP-10,3,Paint|RT-FAN-30,1,Saw|RT-FAN-30,2,Paint"
    problem, _ = read(routes=header + rows, grid="2x2")
    assert flows(problem) == {("Saw", "Drill"): 1, ("Drill", "Paint"): 1, ("Saw", "Paint"): 1}


def test_a_lone_routes_code_is_known_by_its_heading():
    problem, _ = read(routes="routing_name,station|RT-A-1,Saw|RT-A-1,Drill|RT-A-1,Paint", grid="2x2")
    assert flows(problem) == {("Saw", "Drill"): 1, ("Drill", "Paint"): 1}


def test_parts_may_share_a_route_with_hyphens():
    problem, _ = read(routes="Part,Routing,Qty|p,A-B-C,1|q,A-B-C,2|r,C-A,1|s,C-A,2", grid="2x2")
    assert flows(problem) == {("A", "B"): 3, ("B", "C"): 3, ("C", "A"): 3}
