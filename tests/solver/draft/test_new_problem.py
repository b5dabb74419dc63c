import pytest

from roomswap import InputError
from roomswap.draft import new_problem


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Saw, Post room,Lab,", ("Saw", "Post room", "Lab")),
        ("Saw\tSales, north\n", ("Saw", "Sales, north")),
        ("Saw\n\nSales, north\n", ("Saw", "Sales, north")),
        ('"Sales, north", Lab', ("Sales, north", "Lab")),
        ("Säge; Lager", ("Säge", "Lager")),
        ("A B C", ("A", "B", "C")),
        ("101 102", ("101", "102")),
        ("101,102,103", ("101", "102", "103")),
        ("1,2,3", ("1", "2", "3")),
        ("Studio A", ("Studio A",)),
        ("1 " * 60 + "Lab", ("1 " * 60 + "Lab",)),
        (" 3 ", ("1", "2", "3")),
    ],
)
def test_names_come_as_people_type_and_paste_them(text, names):
    assert new_problem.names_in(text, "department") == names


@pytest.mark.parametrize(
    ("departments", "way", "rooms", "message"),
    [
        ("", "grid", "1x1", "no departments yet"),
        ("0", "grid", "1x1", "no departments yet"),
        ("Lab, lab", "grid", "1x2", "used twice"),
        ("A\t1\t3\nB\t2\t4", "grid", "1x2", "that is a table"),
        ("A\t1\nB\t2", "grid", "1x2", "need 3 rooms"),
        ("A, B", "floors", "0", "how many floors"),
        ("A, B", "floors", "9999 x 9999", "more than the limit"),
        ("5", "grid", "2x2", "5 departments do not fit in 4 rooms"),
        ("5", "grid", "six", "is not a grid"),
        ("5", "plan", "North, South", "do not fit in 2 rooms"),
        ("5", "distances", "9000", "more than the limit"),
    ],
)
def test_what_cannot_be_a_problem_is_refused(departments, way, rooms, message):
    with pytest.raises(InputError, match=message):
        new_problem.draft_of(departments, way, rooms)


def test_the_suggested_grid_is_compact_and_holds_everyone():
    shapes = {count: new_problem.suggestion("grid", count) for count in (1, 2, 5, 6, 7, 9, 12, 45)}
    assert shapes == {1: "1x1", 2: "1x2", 5: "2x3", 6: "2x3", 7: "2x4", 9: "3x3", 12: "3x4", 45: "5x9"}
