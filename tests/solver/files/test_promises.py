"""What the library and the command line promise about notes, warnings and files that older releases read."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from plain_tables import flows_of, outcome, with_each_advice, written
from roomswap import InputError, load
from roomswap.basics.input_kinds import KINDS
from roomswap.files.readers import READERS
from roomswap_tui import cli

FLOW = [["From", "To", "Trips"], ["Lab", "Ward", 28], ["Ward", "Shop", 5], ["Shop", "Lab", 16]]
UNTIDY = [["", "A", "B"], ["A", 0, 2], ["B", 1, 0], ["Staff", 3, 9]]


def noted(**given):
    notes = []
    return load(**given, notify=notes.append), " ".join(notes)


def with_desks(*counts, **given):
    rows = [["Team", "Desks"], *map(list, zip(["Lab", "Ward", "Shop"], counts, strict=True))]
    return {"flow": written(FLOW), "departments": written(rows, name="teams.csv"), "grid": "2x3"} | given


def test_every_kind_of_input_has_a_reader():
    assert list(READERS) == list(KINDS)


def test_the_library_prints_nothing_where_logging_is_not_set_up():
    code = f"import roomswap; roomswap.load(flow={written(UNTIDY)!r}, grid='2x2')"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (run.returncode, run.stdout, run.stderr) == (0, "", "")


def test_a_refusal_can_be_sent_to_another_process():
    with pytest.raises(InputError) as refusal:
        load(flow=written([["From", "To", "Trips"], ["A", "B", "lots"], ["B", "A", 2]]), grid="1x2")
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


@pytest.mark.parametrize("command", ["solve", "read"])
def test_strict_refuses_a_warning_until_a_flag_settles_it(command, capsys):
    flags = [command, "--flow", written(UNTIDY), "--grid", "2x2", "--strict"]
    assert cli.main(flags) == 2
    assert "--strict allows no warning: table.csv: it has Staff only as a row" in capsys.readouterr().err
    assert cli.main([*flags, "--skip", "Staff"]) == cli.main([*flags, "--keep", "Staff"]) == 0


def test_strict_holds_for_half_a_problem_and_for_the_library():
    assert cli.main(["read", "--flow", written(UNTIDY), "--strict"]) == 2
    with pytest.raises(InputError, match="--ratings has no effect"):
        load(sample="paper-rooms", ratings="A=5", strict=True)


def test_a_report_describes_files_of_one_name_each_by_its_own_notes(solve):
    for folder in ("flow", "dist"):
        Path(folder).mkdir()
    written(UNTIDY, name="flow/data.csv")
    written([[0, 1, 2], [1, 0, 1], [2, 1, 0]], name="dist/data.csv")
    solve("--flow", "flow/data.csv", "--distance", "dist/data.csv", "-o", "r.html")
    page = Path("r.html").read_text("utf-8")
    flows, distances = (
        page.partition(f">{what}<")[2].partition("</tr>")[0] for what in ("Flows", "Distances")
    )
    assert "3 departments" in flows and "3 rooms" not in flows
    assert "3 rooms" in distances and "departments" not in distances
    assert "data.csv (the flows): it has Staff" in page and "flow/" not in page


@pytest.mark.parametrize("flags", [{"decimal": "comma"}, {"names": "none"}])
def test_a_flag_that_no_table_can_obey_is_not_passed_over_in_silence(flags):
    problem, message = outcome(
        flow=written([["", "A", "B"], ["A", 0, 2.5], ["B", 1, 0]]), grid="1x2", **flags
    )
    assert problem.flow[0, 1] == 2.5 and f"--{next(iter(flags))}" in message


@pytest.mark.parametrize(
    "given",
    [
        lambda: with_desks(2, 1, 5),
        lambda: with_desks(2, 0, 1),
        lambda: with_desks(1.5, 1, 1),
        lambda: with_desks(2, 1, 2, start=written([["Lab", 3], ["Ward", 1], ["Shop", 2]], name="today.csv")),
    ],
)
def test_desks_that_cannot_be_rooms_are_read_as_the_first_release_read_them(given):
    problem, message = outcome(**given())
    assert problem.room_counts == (1, 1, 1) and problem.rules.department_sizes["Shop"] > 0
    assert 'cannot take as many rooms as "Desks" says' in message


@pytest.mark.parametrize("flags", [{"column": "rooms=Desks"}, {"room_area": 10}])
def test_desks_that_the_user_meant_as_rooms_are_refused_if_too_many(flags):
    assert "need 8 rooms" in outcome(**with_desks(2, 1, 5, **flags))[1]


def test_a_unit_cost_with_a_gap_is_passed_over_as_the_first_release_did():
    rows = [[*row, cost] for row, cost in zip(FLOW, ["Unit cost", 2, "", 3], strict=True)]
    problem, message = outcome(flow=written(rows), grid="2x2")
    assert problem.flow[0, 1] == 28 and '"Unit cost" does not give every trip a cost' in message


def test_ratings_beside_trips_leave_the_trips_and_offer_the_ratings():
    given = {
        "flow": written([[*row, letter] for row, letter in zip(FLOW, ["Rating", *"AEI"], strict=True)]),
        "grid": "2x2",
    }
    problem, message = outcome(**given)
    assert problem.flow[0, 1] == 28
    assert [load(**changed).flow[0, 1] for changed in with_each_advice(given, message)] == [4, 28]


def test_the_line_about_desks_offers_the_older_meaning():
    problem, notes = noted(**(given := with_desks(2, 1, 2)))
    (older,) = with_each_advice(given, notes)
    assert problem.room_counts == (2, 1, 2) and "warning" not in notes
    assert load(**older).rules.department_sizes == {"Lab": 2, "Ward": 1, "Shop": 2}


def test_the_line_about_a_unit_cost_offers_the_older_meaning():
    given = {
        "flow": written([[*row, cost] for row, cost in zip(FLOW, ["Unit cost", 2, 1, 3], strict=True)]),
        "grid": "2x2",
    }
    problem, notes = noted(**given)
    (older,) = with_each_advice(given, notes)
    assert flows_of(problem)["Lab", "Ward"] == 56 and '"Unit cost" multiplies the flows' in notes
    assert flows_of(load(**older, strict=True))["Lab", "Ward"] == 28


def test_the_line_about_rooms_by_name_offers_the_older_meaning():
    Path("plan.txt").write_text("Shop Lab Ward\n")
    problem, notes = noted(**(given := {"flow": written(FLOW), "plan": "plan.txt"}))
    (older,) = with_each_advice(given, notes)
    assert (problem.today.tolist(), load(**older, max_moves=1, strict=True).today.tolist()) == (
        [1, 2, 0],
        [0, 1, 2],
    )
