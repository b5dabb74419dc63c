"""From the user's own file to that file again."""

import os
import shutil
from pathlib import Path

import pytest

from driving import alone, running
from forms import write_workbook
from roomswap import load
from roomswap.files import samples
from roomswap.files.inputs import Inputs
from roomswap.files.load import OpenFiles
from roomswap_tui.state import document
from roomswap_tui.widgets import styles
from terminal import Terminal

FLOWS = b"Survey\r\n,Lab,Ward,Shop\r\nLab,0,4,1\r\nWard,2.0,0,3\r\nShop,5,6,0\r\n"
EDITED = FLOWS.replace(b"0,4,1", b"0,9,1")
DISTANCES = ",a,b,c\na,0,1,3\nb,1,0,2\nc,3,2,0\n"
EDIT = ("right", "9", "enter")
BOTH = {"flow": "t.csv", "distance": "d.csv"}


@pytest.fixture(autouse=True)
def tables():
    Path("t.csv").write_bytes(FLOWS)
    Path("d.csv").write_text(DISTANCES)


def files():
    return sorted(name for name in os.listdir() if name != ".state")


def is_marked(app, i, j):
    return app.main.panes.current.cell(i, j, 5)[1].color == styles.UNSAVED.color


async def test_the_first_save_asks_and_later_ones_do_not():
    async with alone("t.csv") as app:
        await app.keys(*EDIT, "up")
        assert is_marked(app, 0, 1) and not is_marked(app, 0, 2) and "(was 4)" in app.text
        await app.keys("ctrl+s")
        assert "t.csv: 1 cell" in app.text and Path("t.csv").read_bytes() == FLOWS
        await app.keys("enter")
        assert Path("t.csv").read_bytes() == EDITED and not app.session.unsaved and not is_marked(app, 0, 1)
        await app.keys("u")
        assert app.session.unsaved and is_marked(app, 0, 1)
        await app.keys("':w'", "enter")
        assert Path("t.csv").read_bytes() == FLOWS and files() == ["d.csv", "t.csv"]


def test_a_table_opens_alone_and_vims_commands_save_and_quit():
    with Terminal("t.csv") as terminal:
        terminal.expect("Read as flows")
        assert "Gains" not in terminal.text and "paper" not in terminal.raw.decode()
        terminal.send("/lab ward\r9\r:wq\r\r")
        assert terminal.status() == 0
    assert Path("t.csv").read_bytes() == EDITED


@pytest.mark.parametrize(
    ("name", "text", "taken"),
    [
        ("t.csv", ",a,b,c\na,0,4,5\nb,4,0,3\nc,5,3,0\n", "distances"),
        ("t.csv", ",a,b,c\na,0,40,0\nb,40,0,3\nc,0,3,0\n", "flows"),
        ("trips.csv", ",a,b,c\na,0,4,5\nb,4,0,3\nc,5,3,0\n", "flows"),
        ("t.csv", "From,To,Distance\na,b,1\n", "distances"),
        ("t.csv", "Room,X,Y\na,0,0\nb,1,5\nc,7,2\n", "rooms"),
        ("t.txt", "Lab -> Ward -> Shop: 2\n", "routes"),
    ],
)
async def test_it_says_what_a_table_was_taken_for(name, text, taken):
    Path(name).write_text(text)
    async with alone(name) as app:
        assert f"Read as {taken}" in app.text


async def test_one_key_takes_it_for_the_other_kind_and_a_room_can_then_go():
    async with alone("t.csv") as app:
        await app.keys("X")
        assert "Read as distances" in app.text and app.session.problem.rooms == ("Lab", "Ward", "Shop")
        await app.keys("left", "delete", "y", "escape", "X")
        assert "First save your edits" in app.text
        await app.keys("ctrl+s", "enter")
        assert Path("t.csv").read_bytes() == b"Survey\r\n,Ward,Shop\r\nWard,0,3\r\nShop,6,0\r\n"
        assert not app.session.unsaved


async def test_what_no_file_holds_is_named_and_one_key_saves_it_beside_them():
    async with running(**BOTH) as app:
        await app.keys(*EDIT, "p", "y", "G", "right", "enter", "F", "ctrl+s", "enter")
        assert "No open file can hold the pins and the layout." in app.app.screen._question
        await app.keys("n")
        assert Path("t.csv").read_bytes() == EDITED and app.session.unsaved and not is_marked(app, 0, 1)
        await app.keys("ctrl+s", "s")
        assert load("t.toml").rules.pins and not app.session.unsaved
        await app.keys("8", "enter", "ctrl+s")
        assert load("t.toml").flow.tolist() == load(**BOTH).flow.tolist() == app.session.problem.flow.tolist()


async def test_a_file_that_changed_on_disk_is_not_lost_unasked():
    async with alone("t.csv") as app:
        Path("t.csv").write_bytes(theirs := FLOWS + b"Checked\r\n")
        await app.keys(*EDIT, "ctrl+s")
        assert "changed on disk" in app.text
        await app.keys("enter")
        assert (Path("t.csv").read_bytes(), Path("t-edited.csv").read_bytes()) == (theirs, EDITED)
        assert "t.csv is unchanged" in app.text and "Saved" not in app.text


async def test_a_file_that_changes_while_the_question_is_open_is_left_alone():
    async with alone("t.csv") as app:
        await app.keys(*EDIT, "ctrl+s")
        Path("t.csv").write_bytes(b"theirs")
        await app.keys("enter")
        assert Path("t.csv").read_bytes() == b"theirs" and app.session.unsaved


async def test_so_is_one_that_was_saved_before_and_changes_during_the_question_about_another():
    async with running(**BOTH) as app:
        await app.keys(*EDIT, "ctrl+s", "enter", *EDIT, "D", *EDIT, "ctrl+s")
        Path("t.csv").write_bytes(b"theirs")
        await app.keys("enter")
        assert Path("t.csv").read_bytes() == b"theirs" and app.session.unsaved


def test_a_toml_that_changes_just_after_it_is_read_counts_as_changed():
    path = Path(shutil.copyfile(samples.FOLDER / "paper-rooms.toml", "p.toml"))
    opened = OpenFiles(given := Inputs(path))
    path.write_bytes(path.read_bytes() + b"# theirs\n")
    assert document.opened(given, lambda _: None, opened)[1].changed_on_disk


async def test_one_file_that_cannot_be_patched_holds_up_all_until_that_is_settled():
    write_workbook(
        "d.xls", {"Distance": [["", "a", "b", "c"], ["a", 0, 1, 3], ["b", 1, 0, 2], ["c", 3, 2, 0]]}
    )
    async with running(flow="t.csv", distance="d.xls") as app:
        await app.keys(*EDIT, "D", *EDIT, "ctrl+s")
        assert "only an .xlsx" in app.text
        await app.keys("c")
        assert Path("t.csv").read_bytes() == FLOWS and app.session.unsaved
        await app.keys("ctrl+s", "enter", "enter")
        assert load(flow="t.csv", distance="d-edited.csv").distance[1, 0] == 9 and not app.session.unsaved


async def test_the_samples_workbook_is_saved_in_place():
    shutil.copyfile(samples.FOLDER / "clinic.xlsx", "clinic.xlsx")
    async with running("clinic.xlsx") as app:
        await app.keys(*EDIT, "ctrl+s", "enter")
        assert (
            load("clinic.xlsx").flow.tolist() == app.session.problem.flow.tolist() and not app.session.unsaved
        )


async def test_another_name_gets_the_same_file_with_its_edits():
    async with alone("t.csv") as app:
        await app.keys(*EDIT, "':w a.csv'", "enter", "w", "'b.csv'", "enter")
        assert app.session.unsaved and app.session.document.name == "t.csv"
        await app.command("save as")
        await app.keys("'c.csv'", "enter")
        assert not app.session.unsaved and app.session.document.name == "c.csv"
        assert [Path(f"{name}.csv").read_bytes() for name in "tabc"] == [FLOWS, EDITED, EDITED, EDITED]
        await app.keys("u")
        await app.command("save as")
        await app.keys("'c.csv'", "enter")
        assert Path("c.csv").read_bytes() == FLOWS and "c.csv.toml" not in files()


async def test_a_file_that_is_opened_again_has_the_edits_that_were_saved_on_the_way():
    async with alone("t.csv") as app:
        await app.keys(*EDIT, "o", "'t.csv'", "enter", "s", "enter")
        assert app.session.problem.flow[0, 1] == 9 and not app.session.unsaved


async def test_an_undo_after_a_save_brings_back_the_lines_as_they_were():
    Path("t.csv").write_text(text := "From,To,Trips,Note\nA,B,4.0,van\nB,C,1,am\nB,C,2,pm\nC,A,3,\n")
    async with alone("t.csv") as app:
        await app.keys("down", "':remove'", "enter", "y", "ctrl+s", "enter")
        assert "van" not in Path("t.csv").read_text()
        await app.keys("u", "'/c a'", "enter", "8", "enter", "ctrl+s")
        assert Path("t.csv").read_text() == text.replace("C,A,3", "C,A,8")


async def test_a_save_with_no_edits_tells_of_the_disk_and_a_toml_by_name_is_only_a_copy():
    async with alone("t.csv") as app:
        Path("t.csv").write_bytes(EDITED)
        await app.keys("ctrl+s")
        assert "t.csv changed on disk" in app.text
        Path("t.csv").unlink()
        await app.keys("ctrl+s", "enter")
        assert Path("t.csv").read_bytes() == FLOWS
        await app.keys(*EDIT, "':w backup'", "enter", "ctrl+s")
        assert Path("t.csv").read_bytes() == EDITED and load("backup.toml").flow[0, 1] == 9


async def test_after_renaming_by_command_letters_are_commands_again():
    async with alone("t.csv") as app:
        await app.keys("':rename'", "enter", "s", "enter", "u")
        assert not app.session.unsaved and app.main.panes.current.entry is None


@pytest.mark.parametrize("sheet", ["Flow", "Sheet1"])
async def test_a_workbook_with_one_table_and_a_note_opens_at_once(sheet):
    write_workbook("b.xlsx", {sheet: [["", "A", "B"], ["A", 0, 4], ["B", 2, 0]], "Sum": [[6]]})
    async with alone("b.xlsx") as app:
        await app.keys(*EDIT, "ctrl+s", "enter")
        assert load(flow=f"b.xlsx#{sheet}", grid="1x2").flow.tolist() == [[0, 9], [2, 0]]


async def test_an_import_that_was_undone_is_not_written_to():
    Path("other.csv").write_bytes(other := FLOWS.replace(b"5,6", b"7,7"))
    async with running(**BOTH) as app:
        await app.keys("i", "'other.csv'", "enter", "enter", "u", *EDIT, "ctrl+s", "enter")
        assert (Path("t.csv").read_bytes(), Path("other.csv").read_bytes()) == (EDITED, other)


async def test_after_an_exchange_each_table_still_goes_to_its_own_file():
    async with running(**BOTH) as app:
        await app.keys("X", "g", "D", "':mirror'", "enter", *EDIT, "ctrl+s", "enter")
        assert "Shop" in app.text and Path("d.csv").read_text() == DISTANCES
        assert load(**BOTH).flow[0, 1] == 9


@pytest.mark.parametrize("has_changed", [False, True])
async def test_recovered_work_goes_back_to_the_lines_that_it_came_from(has_changed):
    Path("t.csv").write_text(",Lab,Ward,Head\nLab,0,4,Ann\nWard,2,0,Bo\n")
    async with alone("t.csv") as app:
        await app.keys("left", "'Works'", "enter", "escape")
        await app.command("sort by name")
        app.main.keeper.keep()
        app.main.keeper._own.release()
    if has_changed:
        Path("t.csv").write_text(",Lab,Ward,Head\nLab,0,5,Ann\nWard,2,0,Bo\n")
    async with alone("t.csv") as app:
        await app.keys("y", "ctrl+s")
        assert ("changed on disk" in app.text) == has_changed
        await app.keys("o" if has_changed else "enter")
        assert Path("t.csv").read_text() == ",Ward,Works,Head\nWard,0,2,Bo\nWorks,4,0,Ann\n"


@pytest.mark.parametrize("typed", [":w", ":x", ":set nu", ":re", ":a", ":", ":12", ":the", ":e x", ":wq"])
async def test_habits_from_vim_change_no_data(typed):
    async with running() as app:
        app.app.exit, leave = (lambda *_, **__: None), app.app.exit
        await app.keys(f"'{typed}'", "enter", "':q'", "enter")
        assert app.session.state.action == "open" and files() == ["d.csv", "t.csv"]
        app.app.exit = leave


async def test_the_palette_says_when_nothing_matches_and_runs_what_is_chosen():
    async with running() as app:
        await app.keys("':zebra'")
        assert "Nothing matches." in app.text
        await app.keys("enter")
        assert 'Nothing matches "zebra"' in app.text
        await app.keys("':tr'", "enter")
        assert "could mean several" in app.text and not app.session.unsaved
        await app.keys("escape", "':so'", "down", "enter")
        assert app.session.state.action == "sort by name"


async def test_a_misspelt_name_is_merged_and_saved_back():
    Path("t.csv").write_text("From,To,Trips\nLab,Pharmacy,4\nPharmacy,Ward,2\nWard,Lab,1\nLab,Pharmcy,3\n")
    async with alone("t.csv") as app:
        await app.keys("enter")
        assert "misspelt" in app.text and "--keep" not in app.text
        await app.keys("J", "home", "left", "'Pharmacy'", "enter")
        assert "choose Merge" in app.main.controls.message
        await app.keys("escape")
        await app.command("Merge")
        await app.keys("enter", "ctrl+s", "enter")
        assert Path("t.csv").read_text() == "From,To,Trips\nLab,Pharmacy,7\nPharmacy,Ward,2\nWard,Lab,1\n"
