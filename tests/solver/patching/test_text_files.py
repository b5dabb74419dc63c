"""The very bytes that each form of table has after an edit. A bar stands for a line's end."""

from pathlib import Path

import numpy as np
import pytest

from patched_files import Opened, by_pair
from roomswap.basics import ratings
from roomswap.basics.cells import Cell
from roomswap.draft import edits, rule_edits, table_edits
from roomswap.patching import large_tables, saving_back
from roomswap.patching.patch import CannotPatchError

D, R = "department", "room"
FLOWS, ROOMS = "From,To,Trips|Lab,Ward,4|Ward,Shop,2|", "Room,X,Y|a,0,0|b,1,0|c,2,0|d,3,0|"


def opened(**texts):
    for flag, text in texts.items():
        Path(f"{flag}.csv").write_text(text.replace("|", "\n").replace("¦", "|"), "utf-8")
    given = {flag: f"{flag}.csv" for flag in texts}
    if not texts.keys() & {"flow", "routes"}:
        Path("pair.csv").write_text("From,To,Trips\nP,Q,1\n")
        given["flow"] = "pair.csv"
    return Opened(**given, **({} if texts.keys() & {"distance", "rooms", "plan"} else {"grid": "3x3"}))


def text_of(flag):
    return Path(f"{flag}.csv").read_text("utf-8").replace("|", "¦").replace("\n", "|")


@pytest.mark.parametrize(
    ("flag", "before", "steps", "after"),
    [
        ("flow", ',A,B|A,0,"4"|B,2.50,0', [("set", "A", "B", "1/4")], ',A,B|A,0,"0.25"|B,2.50,0'),
        ("flow", ";A;B|A;0;4|B;2,5;0|", [("set", "A", "B", 1.125)], ";A;B|A;0;1,1250|B;2,5;0|"),
        ("flow", ",A,B|A,-,4 // guess|B,2,-|", [("set", "A", "B", 12)], ",A,B|A,-,12 // guess|B,2,-|"),
        ("flow", ",A,B,C|A,,4,|B,2,,1|C,,3,|", [("set", "B", "C", 0)], ",A,B,C|A,,4,|B,2,,|C,,3,|"),
        ("flow", ",A,B,C|A,0,4|B,2|C,1,1,0|", [("set", "B", "C", 5)], ",A,B,C|A,0,4|B,2,,5|C,1,1,0|"),
        (
            "flow",
            ",A,B,Total|A,0,4,4|B,2,0,3|Total,2,4,7|",
            [("set", "A", "B", 10), ("set", "B", "A", 5)],
            ",A,B,Total|A,0,10,10|B,5,0,3|Total,5,10,13|",
        ),
        (
            "flow",
            "March|,A,B,Total|A,x,4,4|B,2,x,2|Total,2,4,6||Counted by day|",
            [("add", "New", 1), ("set", "New", "B", 7)],
            "March|,A,New,B,Total|A,x,0,4,4|New,0,x,7,7|B,2,0,x,2|Total,2,0,11,13||Counted by day|",
        ),
        ("flow", ",A,B,C|A,0,4,1|B,2,0,3|C,5,6,0", [("remove", "C")], ",A,B|A,0,4|B,2,0|"),
        ("flow", ",A,B|A,0,4|B,2,0", [("add", "=1+1")], ",A,B,'=1+1|A,0,4,0|B,2,0,0|'=1+1,0,0,0"),
        ("flow", ",A,B|A,0,4|B,2,0|", [("rename", "A", 'x, "y"')], ',"x, ""y""",B|"x, ""y""",0,4|B,2,0|'),
        ("flow", ",A,B,Head|A,0,4,Ann|B,2,0,Bo|", [("move", "B", 0)], ",B,A,Head|B,0,2,Bo|A,4,0,Ann|"),
        ("flow", ',"A|a",B|"A|a",0,4|B,2,0|', [("set", "B", "A a", 9)], ',"A|a",B|"A|a",0,4|B,9,0|'),
        (
            "flow",
            "No,Name,1,2|1,Lab,0,4|2,Ward,2,0|",
            [("add", "Shop", 0), ("rename", "Ward", "Hall")],
            "No,Name,1,2,3|1,Shop,0,0,0|2,Lab,0,0,4|3,Hall,0,2,0|",
        ),
        (
            "flow",
            "¦     ¦ Lab ¦ Ward ¦|¦-----¦-----¦------¦|¦ Lab ¦   0 ¦    4 ¦|¦ Ward ¦  2 ¦    0 ¦|",
            [("set", "Lab", "Ward", 125)],
            "¦     ¦ Lab ¦ Ward ¦|¦-----¦-----¦------¦|¦ Lab ¦   0 ¦  125 ¦|¦ Ward ¦  2 ¦    0 ¦|",
        ),
        (
            "flow",
            "       Lab  Ward|Lab      0     4|Ward    12     0|",
            [("set", "Ward", "Lab", 1234)],
            "       Lab  Ward|Lab      0     4|Ward  1234     0|",
        ),
        ("flow", "3|0 4 1|12 0 2|3 5 0|", [("set", "2", "1", 7), ("remove", "3")], "2|0 4|7 0|"),
        ("flow", "A,B,C|A,0,4,0|B,0,0,2|C,1,0,0|", [("remove", "A")], "B,C|B,0,2|C,0,0|"),
        ("distance", "0 1 3|0 2|0|", [("set", "3", "2", 8)], "0 1 3|0 8|0|"),
        ("distance", "1|3 2|4 5 6|", [("remove", "1")], "2|5 6|"),
        ("distance", ",a,b,c|a,0,,|b,4,0,|c,5,3,0|", [("move", "c", 0)], ",c,a,b|c,0,,|a,5,0,|b,3,4,0|"),
        ("distance", ",a,b|a,0,4 m|b,4 m,0|", [("set", "a", "b", 6)], ",a,b|a,0,6 m|b,6 m,0|"),
        ("distance", "a|4,b|5,3,c|", [("rename", "b", "Hall"), ("set", "a", "c", 6)], "a|4,Hall|6,3,c|"),
        ("distance", "From,To,m|a,b,4|a,c,5|b,c,3|", [("set", "c", "a", 6)], "From,To,m|a,b,4|a,c,6|b,c,3|"),
        ("distance", "From,To,m|a,b,4|", [("set", "a", "b", 6, False)], "From,To,m|a,b,6|b,a,4|"),
        (
            "flow",
            "From,To,Trips|A,B,4|B,C,2|C,A,1|C,B,8|",
            [("set", "A", "C", 3), ("set", "C", "A", 0), ("set", "B", "A", 5)],
            "From,To,Trips|A,B,4|B,C,2|B,A,5|C,B,8|A,C,3|",
        ),
        (
            "flow",
            "From,To,N,Note|A,B,4,|B,A,2,by van|",
            [("set", "B", "A", 0)],
            "From,To,N,Note|A,B,4,|B,A,0,by van|",
        ),
        ("flow", "From,To,Trips|A,B,4|", [("add", "New")], "From,To,Trips|A,B,4|A,New,0|"),
        (
            "flow",
            "From,To,Trips|Lab,Ward,4|,Shop,1|Total Lab,,5|Ward,Lab,2|,Shop,7|Total Ward,,9|Total,,14|",
            [("set", "Lab", "Shop", 3), ("rename", "Ward", "Hall")],
            "From,To,Trips|Lab,Hall,4|,Shop,3|Total Lab,,7|Hall,Lab,2|,Shop,7|Total Hall,,9|Total,,16|",
        ),
        (
            "flow",
            "From,To,N|Lab,Ward,4|,Shop,1|Shop,Lab,2|",
            [("remove", "Ward")],
            "From,To,N|Lab,Shop,1|Shop,Lab,2|",
        ),
        ("flow", "From,To,N|B,A,4|A,B,1|", [("move", "A", 0)], "From,To,N|A,B,1|B,A,4|"),
        ("routes", "Title|Lab -> Ward: 2|", [("rename", "Ward", "Hall")], "Title|Lab -> Hall: 2|"),
        (
            "routes",
            "Lab > Ward: 2|Shop > Lab: 1|",
            [("rename", "Ward", "Hall")],
            "Lab > Hall: 2|Shop > Lab: 1|",
        ),
        (
            "flow",
            ",A,B,C,Area|A,0,40,1,40|B,20,0,2,20|C,3,4,0,9|",
            [("set", "A", "B", 7)],
            ",A,B,C,Area|A,0,7,1,40|B,20,0,2,20|C,3,4,0,9|",
        ),
        (
            "flow",
            ",A,B,Area,Head|A,0,4,8,Ann|B,2,0,9,Bo|",
            [("add", "C", 0)],
            ",C,A,B,Area,Head|C,0,0,0,,|A,0,0,4,8,Ann|B,0,2,0,9,Bo|",
        ),
        (
            "flow",
            "¦¦A¦B¦|¦---¦--:¦--:¦|¦A¦0¦4¦|¦B¦2¦0¦|",
            [("add", "C")],
            "¦¦A¦B¦C¦|¦---¦--:¦--:¦--:¦|¦A¦0¦4¦0¦|¦B¦2¦0¦0¦|¦C¦0¦0¦0¦|",
        ),
        ("plan", "a . b|c . d|", [("rename", "d", "e")], "a . b|c . e|"),
    ],
)
def test_the_patched_text(flag, before, steps, after):
    files = opened(**{flag: before})
    for action, *arguments in steps:
        getattr(files, action)(R if flag in ("distance", "plan") else D, *arguments)
    files.save()
    assert text_of(flag) == after


@pytest.mark.parametrize(
    ("encoding", "end", "text"),
    [
        ("utf-8", "\r\n", "\ufeff,Café,B|Café,0,4|B,2,0|\x1a"),
        ("utf-16-be", "\r", "\ufeff,Café,B|Café,0,4|B,2,0"),
        ("utf-8", "\r\r\n", ",Café,Büro|Café,0,4|Büro,2,0|# caf\udce9|"),
    ],
)
def test_marks_line_ends_and_stray_bytes_stay(encoding, end, text):
    Path("t.csv").write_bytes(
        before := text.replace("|", end).encode(encoding, "surrogateescape" if "\udce9" in text else "strict")
    )
    files = Opened(flow="t.csv", grid="1x2")
    files.set(D, "Café", files.draft.departments[1], 9)
    files.save()
    assert Path("t.csv").read_bytes() == before.replace(",4".encode(encoding), ",9".encode(encoding))


def test_a_letter_keeps_the_one_of_its_two_codes_that_the_file_has():
    name = b"\xfb\xfc" + "橋研究室".encode("cp932")
    Path("t.csv").write_bytes(
        before := b"From,To,Trips\r\n" + name + b"," + "受付".encode("cp932") + b",4\r\n"
    )
    files = Opened(flow="t.csv", grid="1x2", encoding="cp932")
    files.set(D, *files.draft.departments, 9)
    files.save()
    assert Path("t.csv").read_bytes() == before.replace(b",4", b",9")


def test_a_rating_goes_in_as_its_letter_whatever_it_is_worth():
    files = opened(flow=",Lab,Ward,Shop|Lab,,A,U|Ward,,,X|Shop,,,|")
    files.draft = edits.set_flows(
        edits.with_ratings(files.draft, "A=9,E=5"), {(0, 2): ratings.flow_cell("e")}
    )
    files.save()
    assert text_of("flow") == ",Lab,Ward,Shop|Lab,,A,E|Ward,,,X|Shop,,,|"
    assert files.not_held() == ["what the ratings are worth"]


def test_every_file_that_names_a_department_or_a_room_follows():
    files = opened(
        flow=FLOWS,
        rooms="Room,X,Y,Area,Note|a,0,0,20,north|b,1,0,30,|c,2,0,30,|d,3,0,9,damp|Total,,,89,|",
        departments="Department,Area,Pin,Notes|Lab,10,a,loud|Ward,25,,|Shop,5,,new|Total,40,,|",
        start="Department,Room|Ward,c|Lab,a|Shop,b|",
    )
    files.rename(D, "Lab", "Works")
    files.rename(R, "a", "Hall 1")
    files.remove(R, "d")
    files.remove(D, "Shop")
    files.add(D, "Post")
    files.draft = rule_edits.set_departments(files.draft, {(1, "size"): "26", (2, "pin"): "b"})
    files.draft = rule_edits.set_rooms(files.draft, {(1, "x"): "1.5"})
    files.save()
    assert text_of("flow") == "From,To,Trips|Works,Ward,4|Works,Post,0|"
    assert text_of("rooms") == "Room,X,Y,Area,Note|Hall 1,0,0,20,north|b,1.5,0,30,|c,2,0,30,|Total,,,80,|"
    assert (
        text_of("departments")
        == "Department,Area,Pin,Notes|Works,10,Hall 1,loud|Ward,26,,|Post,,b,|Total,36,,|"
    )
    assert text_of("start") == "Department,Room|Ward,c|Works,Hall 1|Post,b|"
    assert files.not_held() == []


def test_a_column_of_yes_and_no_stays_one():
    files = opened(flow=FLOWS, rooms=ROOMS, departments="Department,Fixed|Lab,yes|Ward,no|Shop,no|")
    files.draft = rule_edits.set_departments(files.draft, {(0, "pin"): "", (1, "pin"): "b"})
    files.save()
    assert text_of("departments") == "Department,Fixed|Lab,no|Ward,yes|Shop,no|"


def test_a_new_trip_gets_the_cost_that_it_needs_to_be_read():
    files = opened(flow=FLOWS, trip_cost="From,To,Cost|Lab,Ward,2|Ward,Shop,3|")
    files.set(D, "Lab", "Shop", 6)
    files.save()
    assert Opened(**files.given).draft.total_flow().tolist() == [[0, 8, 6], [0, 0, 6], [0, 0, 0]]


def test_two_tables_of_one_file_are_patched_together():
    Path("t.csv").write_text("Flows\n,A,B\nA,0,4\nB,2,0\n\nDistances\n,a,b\na,0,7\nb,7,0\n")
    files = Opened("t.csv")
    files.add(D, "C")
    for room in "ab":
        files.set(R, room, "3", 9)
    files.save()
    assert Path("t.csv").read_text() == (
        "Flows\n,A,B,C\nA,0,4,0\nB,2,0,0\nC,0,0,0\n\nDistances\n,a,b,3\na,0,7,9\nb,7,0,9\n3,9,9,0\n"
    )


@pytest.mark.parametrize(
    ("texts", "step", "reason"),
    [
        (
            {"flow": "From,To,N|A,B,4|B,A,1|A,B,2|"},
            ("set", "A", "B", 9),
            "A to B is listed more than once, in rows 2 and 4",
        ),
        ({"flow": ",A,B|A,0,4|B,2,0|"}, ("add", "Total"), '"Total" would be read as a total'),
        ({"flow": "From,To|A,B|B,C|"}, ("set", "A", "B", 9), "each of its rows is one trip"),
        (
            {"flow": ",A,B,,Key|A,0,4,,trips|B,2,0,,a day|"},
            ("remove", "A"),
            "other cells stand beside the table",
        ),
        (
            {"flow": "0,4,1|2,0,3|5,6,0|", "departments": "Department,Area|1,5|2,6|3,7|"},
            ("remove", "1"),
            "has no names",
        ),
    ],
)
def test_what_cannot_be_patched_is_explained_and_can_be_copied(texts, step, reason):
    files = opened(**texts)
    getattr(files, step[0])(D, *step[1:])
    (change, *_) = saving_back.changes(files.tables, files.draft)
    assert reason in change.reason
    (copy,) = saving_back.as_copies(change, files.draft)
    copy.path.write_bytes(copy.data)
    assert copy.path.name == "flow-edited.csv"
    assert by_pair(Opened(flow=copy.path, grid="3x3").draft, D) == by_pair(files.draft, D)


def test_a_name_that_the_encoding_lacks_is_refused():
    Path("t.csv").write_bytes(",Café,B\nCafé,0,4\nB,2,0\n".encode("cp1252"))
    files = Opened(flow="t.csv", grid="1x2")
    files.rename(D, "B", "受付")
    with pytest.raises(CannotPatchError, match='cp1252, has no "受"'):
        files.save()


@pytest.mark.parametrize(
    ("change", "lost"),
    [
        (lambda draft: rule_edits.add_rule(draft, "Lab=a", "pin"), ["the pins"]),
        (lambda draft: rule_edits.set_cap(draft, "2"), ["the cap on moves"]),
        (lambda draft: rule_edits.set_rooms(draft, {(0, "z"): "3"}), ["the rooms' heights"]),
        (lambda draft: edits.remove(draft, D, 0), ["today's layout"]),
        (lambda draft: edits.remove(draft, D, 2), []),
        (lambda draft: table_edits.sorted_by_name(draft, D), ["today's layout"]),
        (lambda draft: edits.by_positions(draft, "straight"), ["how distances are measured"]),
        (edits.by_hand, ["the distances"]),
    ],
)
def test_what_no_file_holds_is_named(change, lost):
    files = opened(flow=",Lab,Ward,Shop|Lab,0,4,0|Ward,0,0,2|Shop,1,0,0|", rooms=ROOMS)
    files.draft = change(files.draft)
    files.save()
    assert files.not_held() == lost


def test_numbers_typed_as_names_and_a_layout_that_went_by_name_are_missed_too():
    files = opened(flow="0,4|2,0|")
    files.rename(D, "1", "101")
    files.save()
    assert files.not_held() == ["the name 101"]
    files = opened(flow=FLOWS, rooms="Room,X,Y|Shop,0,0|Lab,1,0|Ward,2,0|")
    files.rename(D, "Lab", "Works")
    files.rename(D, "Shop", "Till")
    files.save()
    assert files.not_held() == ["today's layout"]


DAT = "3 24\n\n 0 12  3\n 1  0\n 4\n 5  6  0\n\n0 1 2\n1 0 1\n2 1 0\n"


def test_a_dat_keeps_its_columns_and_its_wrapped_rows():
    Path("p.dat").write_text(DAT)
    files = Opened("p.dat")
    files.set(D, "2", "3", 77)
    files.set(D, "1", "2", 5)
    files.save()
    assert Path("p.dat").read_text() == DAT.replace(" 4\n", "77\n").replace("12", " 5")
    files.rename(D, "1", "Lab")
    files.save()
    assert files.not_held() == ["the name Lab"]


def test_a_dat_loses_a_department_only_with_a_room():
    Path("p.dat").write_text("3\n\n0 12 3\n1 0 4\n5 6 0\n\n0 1 2\n1 0 1\n2 1 0\n")
    files = Opened("p.dat")
    files.remove(D, "2")
    with pytest.raises(CannotPatchError, match="as many departments as rooms, not 2 and 3"):
        files.save()
    files.remove(R, "2")
    files.save()
    assert Path("p.dat").read_text() == "2\n\n0 3\n5 0\n\n0 2\n2 0\n"
    files.add(D, "9")
    files.set(D, "9", "1", 8)
    files.save()
    assert Path("p.dat").read_text() == "3\n\n0 3 0\n5 0 0\n8 0 0\n\n0 2 0\n2 0 0\n0 0 0\n"


@pytest.mark.parametrize("separator", [",", ";", " "])
def test_of_a_large_matrix_only_the_changed_rows_are_read_again(monkeypatch, separator):
    monkeypatch.setattr(large_tables, "LARGE", 60)
    values = np.random.default_rng(1).integers(1, 50, (60, 60))
    np.savetxt("t.csv", values, "%d", separator)
    files = Opened(flow="t.csv", grid="8x8")
    with monkeypatch.context() as patch:
        patch.delattr("roomswap.tables.charts.read")
        for text, value in (("2.5", 2.5), ("0", 0)):
            files.set(D, "41", str(int(8 + 2 * value)), text)
            files.save()
    expected = values.astype(float)
    expected[40, 12], expected[40, 7] = 2.5, 0
    assert Opened(**files.given).draft.flow.values().tolist() == expected.tolist()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "Rent|Dept,a,b,c,d|Shop,1,2,3,4|Lab,5,6,7,8|Ward,0,0,0,0|",
            "Rent|Dept,a,b,c,Annex|Shop,1,2,3,4|Lab,5,9,7,8|Post,0,0,0,0|",
        ),
        ("Room,Lab,Ward,Shop|a,1,2,3|d,4,5,6|", "Room,Lab,Shop,Post|a,1,3,0|Annex,4,6,0|b,9,0,0|"),
        ("Dept,Room,Cost|Ward,a,1|Shop,d,2|", "Dept,Room,Cost|Shop,Annex,2|Lab,b,9|"),
    ],
)
def test_costs_in_rooms_go_back_into_their_file(before, after):
    files = opened(flow=",Lab,Ward,Shop|Lab,0,4,1|Ward,0,0,2|Shop,1,0,0|", rooms=ROOMS, placement=before)
    files.draft = edits.set_placement_costs(files.draft, {(0, 1): Cell.typed("9")})
    files.rename(R, "d", "Annex")
    files.remove(D, "Ward")
    files.add(D, "Post")
    files.save()
    assert text_of("placement") == after
