"""No write loses a part of an input that roomswap did not read, and names stay text."""

import csv
import shutil
import tomllib
from pathlib import Path

import openpyxl
import pytest

from helpers import FIXTURES
from roomswap import Problem, load, save
from roomswap.files import pasting
from roomswap.formats import toml_text

LAYOUT = "1,1\n2,2\n3,3\n4,4\n5,5\n"
STEPS = ["--sample", "paper-rooms", "--method", "steps"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("today.csv", "Department,Room,Phone\n" + LAYOUT.replace("\n", ",555\n")),
        ("today.csv", "Department,Room\n" + LAYOUT.replace("3,3", "3,3,ask first")),
        ("today.csv", "As of March\nDepartment,Room\n" + LAYOUT),
        ("today.csv", "Checked by:,Kim\n" + LAYOUT),
        ("today.csv", "# from the survey\n" + LAYOUT),
        ("today.csv", LAYOUT + "\nRoom 3 has no window\n"),
        ("today.txt", "Department\tRoom\tPhone\n" + LAYOUT.replace(",", "\t").replace("\n", "\t555\n")),
        ("today.tour", "NAME : roomswap\nCOMMENT : by hand\nTOUR_SECTION\n1 2 3 4 5\n-1\nEOF\n"),
    ],
)
def test_a_layout_with_anything_else_in_it_is_not_written_over(name, text, solve):
    Path(name).write_text(text)
    Path(link := f"link-{name}").symlink_to(name)
    assert solve(*STEPS, "--start", name)[0] == 0
    for output in (name, f"./{name}", link):
        status, out, err = solve(*STEPS, "--start", name, "-o", output)
        assert (status, out, Path(name).read_text()) == (2, "", text)
        assert "one of the inputs" in err


@pytest.mark.parametrize("name", ["today.csv", "today.sln", "today.tour"])
def test_a_layout_that_roomswap_wrote_may_be_written_over(name, solve):
    save(name, load(sample="paper-rooms"))
    assert solve(*STEPS, "--start", name, "-o", name)[0] == 0
    assert load(sample="paper-rooms", start=name).start.tolist() == [4, 1, 3, 2, 0]


def test_a_table_is_not_written_over_by_way_of_a_range_or_an_ending(solve):
    for name in ("flow.toml", "flow.csv"):
        Path(name).write_text(text := "From,To,Trips\n1,2,3\n")
        assert solve(*STEPS, "--flow", f"{name}#A1:C2", "-o", name)[0] == 2
        assert Path(name).read_text() == text


COMMENTED = """\
# Surveyed in March
format = 1  # do not change
departments = [
    "A",  # the lab
    "#B",
]
rooms = ["1", '2']
routes = '''
# not a comment [
A -> "#B": 2
'''

# Metres
[distance]
# Through the yard
1 = [0, 7]  # or 9 in winter
'2' = [5, 0]

[department]  # nothing yet
# The end
"""


def test_comments_stay_by_their_keys_when_the_file_is_saved_again(solve):
    Path("p.toml").write_text(COMMENTED)
    assert solve("p.toml", "--method", "steps", "-o", "p.toml")[0] == 0
    text = Path("p.toml").read_text()
    for part in (
        "# Surveyed in March\nformat = 3  # do not change\n",
        '# the lab\ndepartments = ["A", "#B"]\n',
        "# Metres\n[distance]\n# Through the yard\n1 = [0, 7]  # or 9 in winter\n",
        "# nothing yet\n# The end\n",
    ):
        assert part in text
    assert tomllib.loads(text)["routes"] == tomllib.loads(COMMENTED)["routes"]
    assert load("p.toml").start.tolist() == [1, 0]
    assert solve("p.toml", "--method", "steps", "-o", "p.toml")[0] == 0
    assert Path("p.toml").read_text() == text


def test_a_file_without_comments_gains_none():
    text = Path(shutil.copy(FIXTURES / "release-fd6837f/clinic.toml", ".")).read_text("utf-8")
    assert toml_text.with_comments_of(text, text) == text


@pytest.mark.parametrize(
    "name",
    ["\t=1+1", "\r=1+1", "\n@SUM(A1)", " -2+3", "Lab\t=1+1", "Lab\r=1+1", "\u200b=1", "＝1+1", "\t'=1"],
)
def test_no_cell_starts_like_a_formula_whatever_stands_before_the_sign(name):
    problem = Problem([[0, 1], [2, 0]], [[0, 3], [4, 0]], [name, "B"], [name, "S"], start=[1, 0])
    files = {"start": "p.csv", "flow": "p.flow.csv", "distance": "p.distance.csv"}
    for file in files.values():
        save(file, problem)
    texts = [Path(file).read_bytes().decode("utf-8-sig") for file in files.values()]
    cells = [cell for text in texts for row in csv.reader(text.splitlines()) for cell in row]
    for cell in [*cells, pasting.as_text([[name]])]:
        assert cell.lstrip(" \u200b")[0] not in "=+-@＝" and not set(cell) & set("\t\r\n")
    again = load(**files)
    assert again.departments == (" ".join(name.split()), "B") and again.cost(again.start) == 10


def test_a_name_that_looks_like_a_workbooks_markup_stays_text():
    name = "<r><t>A</t></r>"
    save("r.xlsx", Problem([[0, 1], [0, 0]], [[0, 1], [1, 0]], [name, "B"]))
    assert openpyxl.load_workbook("r.xlsx")["Layout"]["A2"].value == load("r.xlsx").departments[0] == name
