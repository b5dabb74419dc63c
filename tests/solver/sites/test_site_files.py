"""A site from its tables to its saved file and its reports."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from forms import write_workbook
from helpers import FIXTURES
from roomswap import InputError, Shape, Stepper, load, save, search
from roomswap.formats import toml_file, toml_writer
from site_checks import faults_of, random_row, random_site

FLOW = "From,To,Trips|Dock,Lab,3|Lab,Saw,2|Saw,Ward,1"
SHAPES = "Department,Area,Max ratio,Length,Width,X,Y|Dock,,,,,0,1|Lab,12,3,,,,|Saw,,,3,2,,|Ward,9,,,,,"
TODAY = "Department,X,Y,Width,Depth|Lab,0,0,4,3|Saw,4,0,3,2|Ward,0,3,3,3"
# From centre to centre: 3 × 2.5, 2 × 4 and 1 × 7.5.
TODAY_COST = 23


def flags(flow=FLOW, departments=SHAPES, site="8x6", **tables):
    words = ["--row"] if site == "row" else ["--site", site] if site else []
    for kind, text in {"flow": flow, "departments": departments, **tables}.items():
        Path(f"{kind}.csv").write_text(text.replace("|", "\n") + "\n")
        words += [f"--{kind}", f"{kind}.csv"]
    return [*words, "--method", "steps"]


def answer(solve, *words):
    status, printed, errors = solve(*words, "--json")
    assert status == 0, errors
    return json.loads(printed), errors


def test_today_is_scored_by_its_centres(solve):
    found, errors = answer(solve, *flags(start=TODAY))
    assert found["today_cost"] == found["start_cost"] == TODAY_COST and "warning" not in errors
    assert found["blocks"]["Dock"] == {"x": 0, "y": 1, "width": 0, "depth": 0}


@pytest.mark.parametrize(
    ("today", "words"),
    [
        (TODAY.replace("Saw,4", "Saw,3"), "Lab overlaps Saw"),
        (TODAY.replace("Saw,4", "Saw,6"), "Saw reaches past the edge"),
        (TODAY.replace("4,3|", "4,2.5|"), "As given, Lab is 4 × 2.5, but has an area of 12"),
        (
            TODAY.replace("0,3,3,3", "0,3,7.2,1.25"),
            "Ward is 7.2 × 1.25, but has an area of 9 and the default",
        ),
        (TODAY.replace("X,Y,Width", "X (ft),Y (ft),Width (m)"), '"Y (ft)" is in ft and "Width (m)" is in m'),
    ],
)
def test_doubtful_rectangles_are_named(solve, today, words):
    assert words in answer(solve, *flags(start=today))[1]


@pytest.mark.parametrize(
    ("tables", "more", "words"),
    [
        ({}, ["--pin", "Lab=1"], "no rooms"),
        ({}, ["--max-moves", "1"], "no rooms"),
        ({}, ["--grid", "2x2"], "--grid"),
        ({}, ["--gap", "1"], "needs --row"),
        ({}, ["-o", "x.dat"], "site"),
        ({"site": "8"}, [], "as in 25x51"),
        ({"departments": "Department,Area,Pin|Lab,12,3"}, [], "a rule about rooms"),
        ({"departments": "Department,Area|Lab,12|Ward,9"}, [], "Dock has no area"),
        ({"start": TODAY.rpartition("|")[0]}, [], "no rectangle for Ward"),
        ({"start": TODAY.replace("X,Y", "Centre X,Centre Y")}, [], "centres"),
    ],
)
def test_what_makes_no_sense_on_a_site_is_refused(solve, tables, more, words):
    status, _, errors = solve(*flags(**tables), *more)
    assert status == 2 and words in errors


def test_areas_with_no_rooms_lead_to_a_site(solve):
    given = flags(site="")
    advice = shlex.split(solve(*given)[2].partition(" Give ")[2].partition(" to ")[0])
    assert advice[0] == "--site" and len(answer(solve, *given, *advice)[0]["blocks"]) == 4


def test_without_the_flag_the_headings_of_shapes_mean_nothing():
    flags()
    problem = load(flow="flow.csv", departments="departments.csv", grid="2x2")
    assert problem.rules.department_sizes == {"Lab": 12, "Ward": 9} and not hasattr(problem, "shapes")


@pytest.mark.parametrize("ground", ["8x6", "row"])
def test_the_layout_that_is_written_reads_back_as_today(solve, ground):
    given = flags(
        site=ground, departments=SHAPES if "x" in ground else "Name,Length|Dock,1|Lab,4|Saw,3|Ward,2"
    )
    first, _ = answer(solve, *given, "-o", "layout.csv")
    assert answer(solve, *given, "--start", "layout.csv")[0]["today_cost"] == pytest.approx(first["cost"])


@pytest.mark.parametrize("make", [random_site, random_row])
@pytest.mark.parametrize("seed", range(6))
def test_a_saved_site_has_the_same_rectangles_and_gains(make, seed):
    site = make(seed)
    found = search(site, iterations=2000, seed=seed, workers=1)
    save("site.toml", site, found)
    again = load("site.toml")
    assert again.blocks_of(again.start) == site.blocks_of(found.assignment)
    assert (again.shapes, again.size, again.gap, again.metric) == (
        site.shapes,
        site.size,
        site.gap,
        site.metric,
    )
    assert np.allclose(Stepper(again).gains, Stepper(site, found.assignment).gains)


def test_the_saved_site_of_format_3_opens_whole(solve):
    path = FIXTURES / "format-3-site.toml"
    site, text = load(path), path.read_text()
    assert site.shapes == (Shape(x=0, y=1), Shape(12, 3), Shape(length=3, width=2), Shape(9))
    assert (site.size, site.max_ratio, site.cost(site.today)) == ((8, 6), 5, 35)
    assert site.cost(site.start) < 35 and not faults_of(site, site.blocks_of(site.start))
    assert "Step 1: swap" in solve(path, "--trace")[1]
    draft = toml_file.loads(text, "site")
    assert toml_file.loads(toml_writer.dumps(draft), "again").steps == draft.steps and len(draft.steps) == 3


@pytest.mark.parametrize("entry", ['"9"', '"1 | |"', '"1(7,0,0)"', '"at 1 2"', "3", '""'])
def test_a_damaged_layout_is_refused(entry):
    text = (FIXTURES / "format-3-site.toml").read_text()
    Path("site.toml").write_text(re.sub(r"(\[layout\]\n(?:.*\n)*?Lab = ).*", rf"\g<1>{entry}", text))
    with pytest.raises(InputError, match="layout"):
        load("site.toml")


def test_the_drawing_has_names_as_text_and_each_rectangle_to_scale(solve):
    name = "<b>&Lab"
    found, _ = answer(solve, *flags(FLOW.replace("Lab", name), SHAPES.replace("Lab", name)), "-o", "plan.svg")
    picture = ElementTree.parse("plan.svg").getroot()
    drawn = [(float(box.get("width")), float(box.get("height"))) for box in picture.findall(".//{*}rect[@x]")]
    scale = next(width / 8 for width, height in drawn if width / height == pytest.approx(8 / 6, rel=1e-3))
    for block in (found["blocks"][each] for each in (name, "Saw", "Ward")):
        assert pytest.approx((block["width"] * scale, block["depth"] * scale), abs=0.2) in drawn
    assert name in "".join(picture.itertext())


def test_the_report_and_the_working_speak_of_rectangles(solve):
    answer(solve, *flags(start=TODAY), "-o", "report.html", "-o", "report.xlsx", "--working", "working.md")
    report, working = Path("report.html").read_text(), Path("working.md").read_text()
    assert "a site of 8 × 6" in report and "Depth" in report and "a machine of 3 × 2" in report
    assert "correction does not apply" in working and "centre" in working


def test_opening_and_stepping_a_site_compile_nothing():
    code = "import sys, roomswap as r; r.Stepper(r.load(sample='machine-shop')).run(); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert "roomswap.sites.swaps" in modules.split() and "numba" not in modules.split()


@pytest.mark.parametrize(
    "shapes",
    [
        "Name,Length (m),Width [cm]|Dock,1,1|Lab,4,2|Saw,3,2|Ward,1,1",
        "Name,Area (sq ft),Min side in m|Dock,4,1|Lab,4,1|Saw,4,1|Ward,4,",
        "Name,Length,Width|Dock,1 m,1 cm|Lab,4 m,2 cm|Saw,3 m,2 cm|Ward,1 m,1 cm",
    ],
)
def test_mixed_units_get_a_warning(solve, shapes):
    assert "converts no units" in answer(solve, *flags(departments=shapes))[1]


def test_one_unit_gets_none(solve):
    shapes = "Name,Area in m²,Min side (metres)|Dock,4,1|Lab,4,1|Saw,4,1|Ward,4,"
    assert "warning" not in answer(solve, *flags(departments=shapes))[1]


@pytest.mark.parametrize("heading", ["Max ratio", "Max L/W", "Aspect", "Length to width"])
def test_ratios_as_people_write_them(heading):
    flags(departments=f"Name,Area,{heading}|Dock,4,2:1|Lab,4,1 : 2.5|Saw,4,3|Ward,4,")
    site = load(flow="flow.csv", departments="departments.csv", site="8x6")
    assert [shape.max_ratio for shape in site.shapes] == [2, 2.5, 3, None]


def test_among_rooms_no_shape_is_offered_as_the_sizes(solve):
    words = [*flags(site=None), "--grid", "3x3", "--room-area", "12"]
    errors = answer(solve, *words)[1]
    assert "only on a site or in a row" in errors and "--column" not in errors
    for settled in (
        ["--column", "size=Area"],
        [f"--skip={name}" for name in SHAPES.split("|")[0].split(",")[2:]],
    ):
        assert "warning" not in answer(solve, *words, *settled, "--strict")[1]


def write_book(*names):
    areas = [["Name", "Area (m2)", "Max ratio"], ["Lab", 12, 2], ["Ward", 9, 3]]
    write_workbook(
        "book.xlsx", {"From-To": [["From", "To", "Trips"], ["Lab", "Ward", 2]]} | dict.fromkeys(names, areas)
    )


def test_a_sheet_of_shapes_is_known_by_its_headings(solve):
    write_book("Space")
    assert "Give --site" in solve("book.xlsx")[2]
    assert load("book.xlsx", site="8x6", strict=True).shapes == (Shape(12, 2), Shape(9, 3))


def test_of_two_sheets_of_shapes_neither_is_guessed(solve):
    write_book("2024", "2025")
    status, _, errors = solve("book.xlsx", "--site", "8x6")
    assert status == 2 and "--departments 'book.xlsx#2025'" in errors
