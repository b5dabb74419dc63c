import json
import subprocess
import sys
from pathlib import Path

import pytest


def test_json_has_the_agreed_fields(solve):
    status, out, _ = solve(
        "--sample", "paper-rooms", "--method", "steps", "--json", "--trace", "-o", "out.csv"
    )
    answer = json.loads(out)
    assert (status, answer["status"], answer["iterations"]) == (0, "local optimum", 2)
    assert answer["assignment"] == {"1": "5", "2": "2", "3": "4", "4": "3", "5": "1"}
    assert [step["swap"] for step in answer["steps"]] == [["1", "5"], ["3", "4"]]
    assert answer["lower_bound"] is answer["seed"] is None
    assert "1,5" in Path("out.csv").read_text()


def test_the_trace_shows_the_papers_tables(solve):
    out = solve("--sample", "paper-rooms", "--method", "steps", "--trace")[1]
    for text in ("T = P S", "1.0774", "[0.3660]", "[0.3333]", "1 ⇄ 3, 2 ⇄ 5"):
        assert text in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.dat"], "absent.dat"),
        (["--sample", "paper-room"], "paper-rooms"),
        (["--sample", "paper-rooms", "-o", "x.doc"], "x.doc"),
        (["--method", "magic"], "magic"),
        ([], "--sample"),
    ],
)
def test_bad_input_gives_status_2(solve, arguments, message):
    status, out, err = solve(*arguments)
    assert (status, out) == (2, "")
    assert message in err


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        (
            "import roomswap; roomswap.Stepper(roomswap.load(sample='paper-rooms')).run()",
            "textual rich numba scipy",
        ),
        (
            "from roomswap_tui.cli import main; main('solve --sample paper-rooms --method steps'.split())",
            "textual numba",
        ),
        ("import roomswap_tui.app", "numba scipy"),
    ],
)
def test_heavy_libraries_stay_unloaded(code, unwanted):
    check = f"{code}; import sys; sys.exit(' '.join(set({unwanted.split()}) & set(sys.modules)) or 0)"
    run = subprocess.run([sys.executable, "-c", check], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


def test_an_input_is_never_overwritten_and_slips_are_pointed_out(solve):
    Path("f.csv").write_text(text := "From,To,Trips\nFinance,Ward 1,1\nWard 2,Finanse,2\n")
    flags = ["--flow", "f.csv", "--grid", "2x2", "--method", "steps"]
    assert solve(*flags, "-o", "./f.csv")[0] == 2 and Path("f.csv").read_text() == text
    warnings = [line for line in solve(*flags, "--max-moves", "2")[2].splitlines() if "warning" in line]
    assert len(warnings) == 2 and "Finance and Finanse" in warnings[0] and "no --start" in warnings[1]


def test_a_search_that_tried_every_layout_says_that_none_is_better(solve):
    assert solve("--sample", "clinic")[1].endswith("Status: best found.\nProved: no layout is better.\n")
    assert "Proved" not in solve("--sample", "broadcast-45", "--iterations", "0")[1]
