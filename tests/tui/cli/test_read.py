"""`roomswap read` shows how each table is understood."""

from pathlib import Path

import pytest

from helpers import ROOT, UNTIDY
from roomswap.files import samples
from roomswap_tui import cli


@pytest.fixture
def read(capsys):
    def run(*arguments):
        status = cli.main(["read", *map(str, arguments)])
        out, err = capsys.readouterr()
        return status, [" ".join(line.split()) for line in out.splitlines()], err

    return run


def test_it_shows_the_range_the_roles_some_rows_and_what_is_left_out(read):
    Path("f.csv").write_text(UNTIDY)
    status, lines, _ = read("--flow", "f.csv")
    assert status == 0 and lines[0] == "f.csv, B2:E6: the flows, as a matrix"
    for line in [
        "3 Lab 0 2 3",
        'column A "No" left out: the codes',
        "column B names",
        'columns C to E "Lab" to "Shop" numbers',
        'column F "Summa" left out: the totals',
        'row 1 "March" left out: the title',
        "row 2 header",
    ]:
        assert line in lines
    assert any(line.startswith("warning: it has Staff only as a row") for line in lines)


def test_it_shows_every_table_of_a_problem_and_solves_nothing(read):
    status, lines, _ = read(samples.FOLDER / "clinic.xlsx")
    assert status == 0 and sum("as a matrix" in line for line in lines) == 2
    assert lines[-1] == "6 rooms: 101, 102, 103, 104, 105 and 106" and "cost" not in " ".join(lines)


def test_a_refused_table_is_shown_as_far_as_it_was_understood(read):
    Path("f.csv").write_text("From,To,Monday,Friday\nA,B,1,2\n")
    status, lines, err = read("--flow", "f.csv")
    assert status == 2 and 'column A "From" from' in lines and "--column flow=Monday" in err
    assert 'column D "Friday" flow' in read("--flow", "f.csv", "--column", "flow=Friday")[1]


@pytest.mark.parametrize(
    ("text", "flag"),
    [
        ("Name,X,Y\na,0,0\nb,1,2\n", "--rooms"),
        ("A -> B: 2\n", "--routes"),
        (",a,b\na,0,3\nb,3,0\n", "--distance"),
    ],
)
def test_a_file_by_itself_is_read_as_what_it_most_likely_is(read, text, flag):
    Path("t.csv").write_text(text)
    status, lines, _ = read("t.csv")
    assert status == 0 and f"Give {flag} t.csv" in lines[-1]


@pytest.mark.parametrize("flag", ["--departments", "--start", "--rooms"])
def test_a_list_can_be_read_without_its_problem(read, flag):
    Path("t.csv").write_text("Department,Room,Area\nLab\x1b[31m,101,20\nWard,102,30\n")
    status, lines, _ = read(flag, "t.csv")
    assert status == 0 and "row 1 header" in lines and "\x1b" not in "".join(lines)


def test_a_table_of_shapes_is_not_taken_for_flows(capsys):
    assert cli.main(["read", str(ROOT / "samples" / "machine-shop-areas.csv")]) == 0
    out = capsys.readouterr().out
    assert "the shapes of 13 departments" in out and "warning" not in out and "Give --departments" in out
