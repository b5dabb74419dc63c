"""Nothing that the user made is lost: layouts, edits, files, or the work at a crash."""

import re
import shutil
import tracemalloc
from pathlib import Path

import pytest

from driving import running
from roomswap import load
from roomswap.draft import building_edits, edits, rule_edits
from roomswap.draft.draft import Draft
from roomswap.files import samples
from roomswap_tui.panes.gains import Gains
from roomswap_tui.registry import COMMANDS
from roomswap_tui.state import document, history, recovery, session
from terminal import Terminal


def test_quitting_prints_the_layout_and_the_next_start_says_how_to_get_it_back():
    with Terminal() as terminal:
        terminal.send("ssq")
        assert terminal.status() == 0
        printed = terminal.raw.rpartition(b"\x1b[?1049l")[2].decode()
        assert "Cost 1.833, 27.6 % less" in printed and re.search(r"\n\d +3 +3 +4 +same\r", printed)
    with Terminal() as terminal:
        terminal.expect("Ctrl+R brings back your layout")
        assert "cost 2.533" in terminal.text and "Recover them?" not in terminal.text
        terminal.send("\x12")
        terminal.expect("27.6 % from 2.533")


@pytest.mark.parametrize("ending", ["quit", "hang-up"])
@pytest.mark.sweep
def test_a_search_under_way_is_not_lost(ending):
    with Terminal("--sample", "broadcast-45", size=(120, 40)) as terminal:
        terminal.send(":search for a minute\r")
        terminal.until(lambda: re.search("searching [1-9]", terminal.text))
        if ending == "quit":
            terminal.send("q")
            assert terminal.status() == 0 and b"Who moves" in terminal.raw
        else:
            terminal.hang_up()
            terminal.process.wait(60)
    (kept,) = recovery.left_layouts("broadcast-45")
    assert kept.cost < 8064


def test_a_layout_that_was_left_twice_is_offered_once():
    draft = Draft.blank(2, 2)
    for _ in range(2):
        folder = recovery.OwnFolder("twice")
        folder.write(recovery.Work(document.UNTITLED, draft, (1, 0), 7, False, None))
        folder.release()
    assert [left.rooms for left in recovery.left_layouts("twice")] == [{"1": "2", "2": "1"}]


@pytest.mark.parametrize(
    ("keys", "kept"), [("ss", "1.833"), ("ssb", "1.833"), ("ssu", "2.167"), ("su", None)]
)
async def test_which_layout_is_kept(keys, kept):
    async with running() as app:
        await app.keys(*keys, "o", "'paper-tour'", "enter")
        assert "Ctrl+R" not in app.text
        await app.keys("o", "'paper-rooms'", "enter", "ctrl+r")
        assert f"cost {kept or 2.533} " in app.text.split("\n")[0] and not app.session.unsaved


async def test_later_layouts_never_push_out_the_best():
    async with running(sample="broadcast-45") as app:
        costs = []
        for count in (9, 1, 2, 3, 3, 4, 5, 6, 7):
            await app.keys(*"s" * count)
            costs.append(app.session.stepper.cost)
            await app.keys("o", "'broadcast'", "enter")
        assert len(list(Path(".state").rglob("layout.json"))) == 6
        await app.keys("ctrl+r", "up", "enter")
        assert app.session.stepper.cost == min(costs)


async def test_a_kept_layout_leaves_the_file_as_it_now_is_and_a_saved_one_is_not_mentioned():
    path = Path(shutil.copy(samples.path("paper-rooms"), "mine.toml"))
    async with running(path) as app:
        await app.keys("s", "s", "o", "'paper-tour'", "enter")
        path.write_text(path.read_text().replace("2 -> 5: 1/6", "2 -> 5: 1"))
        await app.keys("o", "'mine'", "enter", "ctrl+r")
        assert (app.session.problem.flow[1, 4], app.session.places.tolist()) == (1, [4, 1, 3, 2, 0])
        await app.keys("G", "enter", "ctrl+s", "o", "'mine'", "enter")
        assert "Ctrl+R" not in app.text


async def test_a_step_does_not_drop_a_search():
    async with running(sample="broadcast-45") as app:
        await app.command("search for a minute")
        job = app.main.search.job
        await app.until(lambda: job.reports and job.reports[-1].cost < 7000)
        await app.keys("s", "f")
        await app.until(lambda: "lowered the cost" in app.text)
        assert app.session.stepper.cost == job.outcome.cost


async def test_opening_the_file_that_was_just_saved_shows_the_edit():
    path = Path(shutil.copy(samples.path("paper-rooms"), "mine.toml"))
    path.write_text(path.read_text() + "# Ask about room 3\n")
    async with running(path) as app:
        await app.keys("right", "7", "enter", "o", "'mine.toml'", "enter", "s")
        assert app.session.problem.flow[0, 1] == 7
        await app.keys("right", "right", "8", "enter", "w", "'mine.toml'", "enter", "9", "enter", "ctrl+s")
        assert not app.session.unsaved
    assert load(path).flow[:2, 1:3].tolist() == [[7, 8.5], [0, 9]]
    assert path.read_text().count("# Ask about room 3") == 1


async def test_export_refuses_every_file_that_was_read():
    workbook = Path(shutil.copy(samples.FOLDER / "clinic.xlsx", "."))
    table = Path(shutil.copy(samples.FOLDER / "clinic-flow.csv", "."))
    before = workbook.read_bytes(), table.read_bytes()
    async with running(workbook) as app:
        await app.keys("i", f"'{table}'", "enter", "enter", ":", "'save as'", "enter", "enter")
        for path in (workbook, table):
            await app.keys("w", f"'{path}'", "enter")
            assert "one of the inputs" in app.text
            await app.keys("escape")
    assert (workbook.read_bytes(), table.read_bytes()) == before


@pytest.mark.parametrize(("opening", "name"), [("of.csv\r", "f.csv"), ("N3\r\r", "untitled")])
def test_work_without_a_file_of_its_own_comes_back_under_its_name(opening, name):
    Path("f.csv").write_text("From,To,Trips\nA,B,1")
    with Terminal() as terminal:
        terminal.send(f"{opening}41\r")
        terminal.until(
            lambda: any(re.search(r"\b41\b", path.read_text()) for path in Path(".state").rglob("work.json"))
        )
    with Terminal() as terminal:
        if name != "untitled":
            terminal.expect("cost 2.533")
            assert "Recover" not in terminal.text
            terminal.send(opening)
        terminal.expect("Recover them?")
        terminal.send("y")
        terminal.expect(f"roomswap · {name} *")
        terminal.expect("41")


def fail(*_):
    raise TypeError("planted")


@pytest.mark.parametrize("place", ["command", "draw", "measure", "press"])
async def test_an_unexpected_error_keeps_the_work_and_says_where(place, monkeypatch):
    async with running(size=(200, 40)) as app:
        app.expects_faults = True
        await app.keys("right", "'41'", "enter")
        if place == "command":
            monkeypatch.setitem(COMMANDS, "step", COMMANDS["step"]._replace(action=fail))
        else:
            monkeypatch.setattr(Gains, place, fail)
        await app.keys(*{"press": "Gj"}.get(place, "s"))
        await app.until(lambda: "TypeError in test_keeping.py" in app.text)
        (kept,) = Path(".state").rglob("work.json")
        assert "= 41" in kept.read_text() and str(kept.parent) in app.main.controls.message
        assert "planted" in Path(".state/roomswap/last-error.txt").read_text()
        monkeypatch.setattr(Gains, "press", Gains.__base__.press)
        await app.keys("F", "ctrl+s", "enter")
        assert load("paper-rooms.toml").flow[0, 1] == 41


def test_an_error_that_ends_the_app_says_where_the_work_is():
    program = (
        "import sys; from roomswap_tui import cli; from roomswap_tui.state import session; "
        "session.Session.step = lambda self, calls=[]: calls.append(1) or 1 // (len(calls) < 2); "
        "sys.exit(cli.main([]))"
    )
    with Terminal("-c", program, command=Terminal.PYTHON) as terminal:
        terminal.send("41\rr")
        assert terminal.status() == 1
        printed = terminal.raw.rpartition(b"\x1b[?1049l")[2].decode()
    (kept,) = Path(".state").rglob("work.json")
    assert "ZeroDivisionError" in printed and str(kept.parent) in printed and "Traceback" not in printed


def test_edits_of_positions_keep_no_distances_and_all_undo():
    work = session.Session(building_edits.with_grid(Draft.blank(5, 5), "15x20"), document.UNTITLED)
    first, table_bytes = work.problem.distance, work.problem.distance.nbytes
    tracemalloc.start()
    for k in range(60):
        work.edit("x", lambda draft, k=k: rule_edits.set_rooms(draft, {(k, "x"): str(k + 50)}))
    held = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert held < 15 * table_bytes and work.problem.distance[0, 60] == 53
    assert all(work.undo() for _ in range(60)) and (work.problem.distance == first).all()


def test_the_history_of_large_edits_has_a_limit(monkeypatch):
    monkeypatch.setattr(history, "_HISTORY_BYTES", 10 * 100**2 * 8)
    work = session.Session(Draft.blank(5, 100), document.UNTITLED)
    for k in range(30):
        work.edit("add", lambda draft, k=k: edits.with_names(draft, "room", {100 + k: f"R{k}"}))
    undone = len(list(iter(work.undo, None)))
    assert 5 <= undone <= 10 and work.history.forgot_edits and len(work.problem.rooms) == 130 - undone


async def searched(app):
    await app.keys("f")
    await app.until(lambda: "lowered the cost" in app.text)
    return app.session.stepper.cost


@pytest.mark.parametrize(
    "keys",
    [["u", "s"], ["b", "s"], ["':random'", "enter"], ["u", "5", "enter", "o", "'paper-r'", "enter", "d"]],
)
async def test_what_a_search_found_outlives_whatever_comes_after(keys):
    async with running() as app:
        found = await searched(app)
        await app.keys(*keys, "b", "ctrl+r")
        assert app.session.stepper.cost == pytest.approx(found) and "is back" in app.text


@pytest.mark.parametrize(("before", "after"), [([], ["ctrl+s", "enter", "q"]), (["5", "enter"], ["q", "d"])])
async def test_a_found_layout_is_not_kept_once_it_is_saved_or_its_edits_are_discarded(before, after):
    async with running() as app:
        await app.keys(*before)
        await searched(app)
        assert list(Path(".state").rglob("layout.json"))
        await app.keys(*after)
    assert not list(Path(".state").rglob("*.json"))


async def test_missing_distances_are_pointed_out_with_the_result():
    async with running() as app:
        await app.command("add a room")
        await app.keys("'Attic'", "enter", "escape")
        await searched(app)
        assert "Attic are 0 apart" in app.main.controls.message
        await app.keys("q", "d")
    assert "Attic are 0 apart" in app.app.return_value
