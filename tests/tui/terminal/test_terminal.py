"""The real command in a real pseudo-terminal."""

import ast
import base64
import os
import re
import shutil
import signal
import subprocess
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from driving import running
from helpers import ROOT
from roomswap.basics.cells import Cell, Cells
from roomswap.draft import edits
from roomswap.draft.draft import Draft
from roomswap.files import samples
from roomswap.formats import snapshots
from roomswap_tui.terminal import ascii_filter, input_parser
from terminal import COMMAND, Terminal

termios = pytest.importorskip("termios")

RIGHT = "\x1b[C"


def kept(text=""):
    return [path for path in Path(".state").glob("roomswap/*/*/work.json") if text in path.read_text()]


def edited(terminal, number="41"):
    terminal.expect("cost 2.533")
    terminal.send(f"{RIGHT}{number}\r")
    terminal.expect(f"cost {int(number) + 2}.53")


@pytest.mark.parametrize("ending", ["hang-up", signal.SIGHUP, signal.SIGTERM, signal.SIGKILL])
@pytest.mark.sweep
def test_work_is_offered_back_with_the_half_typed_cell(ending):
    with Terminal() as terminal:
        edited(terminal)
        terminal.send("1/7")
        terminal.until(lambda: kept("1/7") if ending == signal.SIGKILL else "1/7" in terminal.text)
        terminal.hang_up() if ending == "hang-up" else terminal.process.send_signal(ending)
        terminal.process.wait(60)
    with Terminal() as terminal:
        terminal.expect("Recover them?")
        terminal.send("y")
        terminal.expect("cost 43.53")
        terminal.send("\r\x13\r")
        terminal.expect("Saved")
        terminal.send("q")
        assert terminal.status() == 0
    assert '"1/7"' in Path("paper-rooms.toml").read_text() and not kept()


def test_two_apps_keep_their_work_apart():
    with Terminal() as first:
        edited(first)
        first.until(kept)
        with Terminal() as second:
            edited(second, "52")
            second.until(lambda: len(kept()) == 2)
            second.send("qd")
            assert second.status() == 0
        assert len(kept()) == len(kept("= 41")) == 1


@pytest.mark.parametrize("keys", [">>>>r", ":search for a minute\r"])
def test_the_process_ends_when_a_stalled_terminal_goes_away(keys):
    with Terminal("--sample", "broadcast-45", size=(200, 60)) as terminal:
        terminal.expect("cost 8,064")
        termios.tcflow(terminal.slave, termios.TCOOFF)
        terminal.send(f"5\r{keys}")
        terminal.until(kept)
        terminal.hang_up()
        assert terminal.process.wait(60) == 128 + signal.SIGHUP


def test_sigterm_restores_the_terminal():
    with Terminal() as terminal:
        terminal.expect("cost 2.533")
        terminal.process.terminate()
        assert terminal.status() == 128 + signal.SIGTERM
        assert termios.tcgetattr(terminal.slave)[3] & termios.ECHO
        assert terminal.raw.endswith(b"\x1b[?1049l\x1b[?7h\x1b[?25h")


def test_keys_sent_all_at_once_before_the_start_land_in_order():
    with Terminal() as terminal:
        terminal.send(
            "N3\r\r\x1b[D"
            "1\t2\t3\r4\t5\x7f6\t9\x1b\x1b[D\x1b[D\x1b[DLab\r\x1b[A\x1b[A\t\t\tc:save as\rburst\rq"
        )
        assert terminal.status() == 0
    assert "[flow]\n1 = { 1 = 1, Lab = 2, 3 = 3 }\nLab = { 1 = 4, Lab = 6 }" in Path("burst.toml").read_text()
    assert b"\x1b]52;c;" + base64.b64encode(b"3") in terminal.raw


@pytest.mark.parametrize(
    ("pieces", "keys"),
    [
        (["\x1b5\x1bs\x1b\r"], ["escape", "5", "escape", "s", "escape", "enter"]),
        (["\x1b", "f", "\x1bf"], ["escape", "f", "ctrl+right"]),
        (["1\x1b[574", "41;2u*"], ["1", "asterisk"]),
        (["\x1b[M ", "!!7"], ["7"]),
        (["\x1b[?2026;", "2$", "y7"], ["7"]),
        (["\x1b[<35;1", "0;5M7"], ["7"]),
        (["\x1b", "[<35;10;5M7"], ["escape", "7"]),
        (["\x1b[", "B\n"], ["down", "enter"]),
        (["\x1b[200~1\n2\x1b", "[201~s"], ["1\n2", "s"]),
    ],
)
def test_joined_and_split_codes_give_the_keys_that_were_pressed(pieces, keys, monkeypatch):
    parser, found, clock = input_parser.Parser(), [], [0.0]
    monkeypatch.setattr(input_parser, "time", SimpleNamespace(monotonic=lambda: clock[0]))
    for piece in pieces:
        found += parser.feed(piece)
        clock[0] += 0.5
        found += parser.tick()
    assert [name for event in found if (name := getattr(event, "key", getattr(event, "text", None)))] == keys


def test_every_sign_that_the_app_can_show_has_a_plain_form():
    signs = set()
    for path in [*(ROOT / "tui").rglob("*.py"), *(ROOT / "solver/roomswap/views").rglob("*.py")]:
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        for node in nodes:
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in docstrings:
                signs.update(node.value)
    assert {sign for sign in signs if "?" in ascii_filter._plain(sign)} == {"?"}


@pytest.mark.parametrize(("flags", "environment"), [(["--ascii"], {}), ([], {"LC_ALL": "C"})])
def test_ascii_only(flags, environment):
    with Terminal("--sample", "broadcast-45", *flags, **environment) as terminal:
        terminal.expect(">+596")
        for keys, sign in [
            ("sGt", "Best swaps"),
            ("R", "Their legs"),
            ("P", "barred, and"),
            ("M", "1 move, cost"),
        ]:
            terminal.send(keys)
            terminal.expect(sign)
        terminal.send("L")
        for stage in ("P", "S", "T", "U", "F", "Sums", "Gains", "Vectors", "Product", "Correct T"):
            terminal.expect(f"[{stage}]")
            assert "?" not in terminal.text.replace("? Help", "")
            terminal.send(" ")
        terminal.send("?")
        terminal.expect("Every key")
        assert terminal.raw.isascii()


@pytest.mark.parametrize(
    ("environment", "unwanted"), [({"TERM": "xterm"}, rb"[34]8;[25]"), ({"NO_COLOR": "1"}, rb"[349][0-8]")]
)
def test_colours_are_the_terminals_own_or_none(environment, unwanted):
    with Terminal(**environment) as terminal:
        terminal.expect("▶+0.37")
        terminal.send("R\r\x1b:")
        terminal.expect("Commands")
        assert not re.search(rb"\x1b\[(?:\d+;)*" + unwanted + rb"[;\d]*m", terminal.raw)


def test_without_a_terminal_it_points_to_solve():
    run = subprocess.run([COMMAND], capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert run.returncode == 2 and "roomswap solve" in run.stderr


async def test_a_file_changed_on_disk_is_not_overwritten_without_asking():
    path = Path(shutil.copy(samples.path("paper-rooms"), "mine.toml"))
    async with running(path) as app:
        path.write_text(theirs := path.read_text() + "# theirs\n")
        await app.keys("5", "enter", "ctrl+s")
        assert "changed on disk" in app.text and path.read_text() == theirs
        await app.keys("o")
        assert "[flow]" in path.read_text() and not app.session.unsaved


async def test_a_failed_save_keeps_the_edits_and_the_app():
    path = Path(shutil.copy(samples.path("paper-rooms"), "mine.toml"))
    os.chmod(path, 0o444)
    async with running(path) as app:
        await app.keys("5", "enter", "q", "s")
        assert "read-only" in app.text and app.session.unsaved and app.app.is_running


def test_a_large_draft_is_kept_without_writing_its_arrays_again():
    base = np.random.default_rng(0).integers(1, 9, (60, 60))
    draft, writer = replace(Draft.blank(60, 60), flow=Cells(base)), snapshots.Writer(Path())
    writer.write(draft, {})
    arrays = list(Path().glob("*.npy"))
    draft = edits.set_flows(draft, {(1, 2): Cell.typed("1/3"), (3, 4): Cell.typed("")})
    writer.write(draft, {})
    again = snapshots.read(Path())[0]
    assert list(Path().glob("*.npy")) == arrays != []
    assert again.flow[1, 2].text == "1/3" and (again.flow.values() == draft.flow.values()).all()


def modes_left_on(raw):
    """Modes as a VTE terminal counts them, each by itself, and the depth of kitty's stack."""
    modes = {mode: switch == b"h" for mode, switch in re.findall(rb"\x1b\[\?(\d+)([hl])", raw)}
    on_by_default = {b"7", b"25"}
    changed = {mode for mode, is_on in modes.items() if is_on != (mode in on_by_default)}
    return changed, len(re.findall(rb"\x1b\[>\d+u", raw)) - raw.count(b"\x1b[<u")


@pytest.mark.parametrize("ending", ["q", signal.SIGTERM, signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP])
@pytest.mark.sweep
def test_every_way_out_restores_every_mode(ending):
    with Terminal() as terminal:
        terminal.expect("cost 2.533")
        # A terminal that reports its size in band is also asked for the mouse in pixels.
        terminal.send("\x1b[?2048;2$y")
        terminal.until(lambda: {b"1002", b"1016", b"2048"} <= modes_left_on(terminal.raw)[0])
        terminal.send(ending) if ending == "q" else terminal.process.send_signal(ending)
        terminal.until(lambda: modes_left_on(terminal.raw) == (set(), 0))
        if ending == signal.SIGTSTP:
            os.waitpid(terminal.process.pid, os.WUNTRACED)
            terminal.process.send_signal(signal.SIGCONT)
            terminal.until(lambda: b"1002" in modes_left_on(terminal.raw)[0])
            terminal.send("q")
        terminal.status()
        assert modes_left_on(terminal.raw) == (set(), 0)
        assert termios.tcgetattr(terminal.slave)[3] & termios.ECHO


@pytest.mark.parametrize("stop", [signal.SIGTSTP, signal.SIGSTOP])
@pytest.mark.sweep
def test_the_app_comes_back_whole_from_each_suspension(stop):
    with Terminal() as terminal:
        terminal.expect("cost 2.533")
        for _ in range(4):
            terminal.process.send_signal(stop)
            os.waitpid(terminal.process.pid, os.WUNTRACED)
            while terminal.read():
                pass
            terminal.screen.reset()
            terminal.process.send_signal(signal.SIGCONT)
            terminal.expect("cost 2.533")
        terminal.send("q")
        assert terminal.status() == 0
        assert modes_left_on(terminal.raw) == (set(), 0)
        assert termios.tcgetattr(terminal.slave)[3] & termios.ECHO


def test_a_signal_while_a_file_is_read_restores_the_echo():
    os.mkfifo("slow.toml")
    with Terminal("slow.toml") as terminal:
        terminal.until(lambda: not termios.tcgetattr(terminal.slave)[3] & termios.ECHO)
        terminal.process.terminate()
        assert terminal.status() == 128 + signal.SIGTERM
        assert termios.tcgetattr(terminal.slave)[3] & termios.ECHO


@pytest.mark.parametrize("environment", [{}, {"TEXTUAL_DISABLE_KITTY_KEY": "1"}])
def test_escape_shift_and_word_keys_work_whatever_textual_is_told(environment):
    with Terminal(**environment) as terminal:
        terminal.expect("cost 2.533")
        terminal.send(f"9\x1b{RIGHT}12\x1b[57441;2u*77\x1b\x7f5\r\x13\r")
        terminal.until(Path("paper-rooms.toml").exists)
    assert '[flow]\n1 = { 2 = "12*5" }\n' in Path("paper-rooms.toml").read_text()
