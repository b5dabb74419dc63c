"""What is too large is refused before the work, and the rest takes memory in proportion."""

import cProfile
import pstats
import tomllib
import tracemalloc
import zipfile
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import pytest

from roomswap import InputError, Problem, load, save
from roomswap.basics import limits


@contextmanager
def memory_below(most):
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < most
    finally:
        tracemalloc.stop()


@pytest.fixture(autouse=True)
def readers_are_imported():
    Path("warm.csv").write_text("0,1\n1,0")
    load(flow="warm.csv", grid="1x2")


@pytest.mark.parametrize("role", ["flow", "distance", "routes", "rooms", "start"])
@pytest.mark.parametrize(("title", "mark"), [("", " "), ("Trips; per day\n", ","), ("a|b\tc\n", ";")])
@pytest.mark.sweep
def test_an_oversize_table_is_refused_before_it_is_split(role, title, mark, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_CELLS", 10_000)
    size = Path("big.txt").write_text(title + (mark.join(["123"] * 700) + "\n") * 700)
    with memory_below(6 * size), pytest.raises(InputError, match="past the limit"):
        load(sample="paper-rooms", **{role: "big.txt"})


@pytest.mark.parametrize("mark", ["", " ", ","])
def test_an_oversize_plan_is_refused_before_its_last_line_is_read(mark):
    row = mark.join("." * 400) + "\n"
    Path("plan.txt").write_text("A" + row[1:] + row * 400 + "A" + row[1:])
    with pytest.raises(InputError, match="more than 100,000 cells"):
        load(tour=True, plan="plan.txt")


def test_an_oversize_toml_is_refused_before_its_tables_are_read():
    Path("p.toml").write_text(f"format = 1\nrooms = {list(range(5000))}\n[flow]\nnot even TOML")
    with pytest.raises(InputError, match="5,000 rooms are more than the limit"):
        load("p.toml")


def test_a_run_of_too_many_numbers_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "TABLE_CELLS", 10)
    Path("p.dat").write_text("2\n" + "1 " * 50)
    with pytest.raises(InputError, match="more numbers than two tables"):
        load("p.dat")


@pytest.mark.parametrize("scale", [1, 0.1, 10**17])
def test_long_sparse_rows_read_as_tomllib_reads_them(scale):
    rng = np.random.default_rng(0)
    flow = (rng.integers(-9, 99, (120, 120)) * (rng.random((120, 120)) < 0.2)).astype(object) * scale
    names = ["a = 1, b", 'say "x"', "'''", "室", "#", "}", *(f"D{k}" for k in range(114))]
    save("p.toml", Problem(flow, np.ones((120, 120)), names))
    rows = tomllib.loads(Path("p.toml").read_text("utf-8"))["flow"]
    expected = [[float(rows[i].get(j, 0)) for j in names] for i in names]
    assert load("p.toml").flow.astype(float).tolist() == expected == flow.astype(float).tolist()


@pytest.mark.parametrize(
    ("extra", "message"), [("1 = 2", "column twice"), ("x = 2", '"x" is not a department')]
)
def test_a_fault_in_a_long_sparse_row_is_named(extra, message):
    names, cells = [str(k) for k in range(30)], ", ".join(f"{k} = 1" for k in range(30))
    Path("p.toml").write_text(
        f"format = 1\ndepartments = {names}\nrooms = {names}\n[flow]\n7 = {{ {cells}, {extra} }}\n"
    )
    with pytest.raises(InputError, match=f"row 7: .*{message}"):
        load("p.toml")


def test_text_that_looks_like_a_long_row_stays_as_it_is(solve):
    routes = "# a = { " + ", ".join(f"{k} = 1" for k in range(30)) + " }\n"
    Path("p.toml").write_text(f'format = 1\ndepartments = [1]\nrooms = [1]\nroutes = """\n{routes}"""\n')
    assert solve("p.toml", "--method", "steps", "-o", "q.toml")[0] == 0
    assert tomllib.loads(Path("q.toml").read_text())["routes"] == routes


@pytest.mark.parametrize("scale", [1, 1 / 7])
def test_a_workbook_is_refused_just_where_it_could_not_be_read_back(scale, monkeypatch):
    problem = Problem(*np.random.default_rng(0).integers(1, 999, (2, 150, 150)) * scale)
    save("fits.xlsx", problem)
    size = sum(member.file_size for member in zipfile.ZipFile("fits.xlsx").infolist())
    monkeypatch.setattr(limits, "UNPACKED_BYTES", int(size * 1.05))
    save("fits.xlsx", problem)
    assert np.array_equal(load("fits.xlsx").distance, problem.distance)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", size - 1)
    with pytest.raises(InputError, match="past the limit"):
        save("large.xlsx", problem)
    assert not Path("large.xlsx").exists()


@pytest.mark.parametrize(("name", "limit"), [("out.xlsx", "UNPACKED_BYTES"), ("out.dat", "FILE_BYTES")])
def test_an_oversize_output_is_refused_before_the_search(name, limit, solve, monkeypatch):
    monkeypatch.setattr(limits, limit, 100)
    status, out, err = solve("--tour", "--grid", "4x4", "--seconds", "3600", "-o", name)
    assert (status, out) == (2, "") and "past the limit" in err


@pytest.mark.parametrize(
    ("cell", "words"), [(". ", "more than 100,000 cells"), ("A ", "more than the limit of 4,096")]
)
def test_a_refused_plan_is_not_split_into_cells_in_search_of_advice(cell, words):
    size = Path("plan.txt").write_text((cell * 1000 + "\n") * 1000)
    with memory_below(15 * size), pytest.raises(InputError, match=words):
        load(tour=True, plan="plan.txt")


WIDE_TABLES = {
    "bare numbers": lambda row, k, number: number,
    "a matrix": lambda row, k, number: number if row and k else f"D{row + k}",
    "numbers under names": lambda row, k, number: number if row else f"Part {k}",
    "repeated words": lambda row, k, number: f"w{number}",
    "distinct words": lambda row, k, number: f"w{row}x{k}",
    "a word a row, and steps": lambda row, k, number: f"w{number}" if row else f"Step {k}",
}


@pytest.mark.parametrize("role", ["file", "flow", "distance", "routes", "rooms", "departments", "start"])
@pytest.mark.parametrize("cell", WIDE_TABLES.values(), ids=WIDE_TABLES)
@pytest.mark.sweep
def test_the_work_on_a_wide_table_grows_no_faster_than_its_cells(cell, role):
    def calls(n):
        numbers = np.random.default_rng(n).integers(0, n // 2, (n, n))
        rows = (",".join(str(cell(row, k, numbers[row, k])) for k in range(n)) for row in range(n))
        Path("t.csv").write_text("\n".join(rows))
        with cProfile.Profile() as profile, suppress(InputError):
            load("t.csv") if role == "file" else load(sample="paper-rooms", **{role: "t.csv"})
        return pstats.Stats(profile).total_calls

    calls(4)
    assert calls(96) < 5 * calls(48)
