"""Windows, macOS and other versions of the libraries, by simulation."""

import ast
import ctypes
import os
import subprocess
import sys
import threading
import zipfile
from pathlib import Path
from unittest.mock import MagicMock

import openpyxl
import pytest

from helpers import ROOT
from roomswap import InputError, load
from roomswap.basics import disk
from roomswap.basics.notes import Fix
from roomswap.formats.sheets import workbook
from roomswap_tui.terminal import drivers, modes
from terminal import Terminal


@pytest.fixture
def windows(monkeypatch):
    """Modules that are imported meanwhile are forgotten again."""
    before = set(sys.modules)
    monkeypatch.setitem(sys.modules, "msvcrt", MagicMock())
    monkeypatch.setattr(ctypes, "WinDLL", MagicMock(), raising=False)
    monkeypatch.setattr(sys, "platform", "win32")
    yield
    for name in set(sys.modules) - before - {"msvcrt"}:
        if name.startswith("textual.drivers"):
            del sys.modules[name]


def test_on_windows_a_quick_escape_and_a_digit_stay_two_keys(windows, monkeypatch):
    assert drivers.refined().__name__ == "WindowsDriver"
    win32, keys, done = sys.modules["textual.drivers.win32"], [], threading.Event()

    def read_console(_handle, records, _most, count):
        for record, character in zip(records._obj, "\x1b5", strict=False):
            record.EventType, record.Event.KeyEvent.bKeyDown = 1, True
            record.Event.KeyEvent.uChar.UnicodeChar = character
        count._obj.value = 2
        done.set()

    monkeypatch.setattr(win32, "wait_for_handles", lambda *_: 1)
    monkeypatch.setattr(win32.KERNEL32, "ReadConsoleInputW", read_console)
    win32.EventMonitor(None, MagicMock(), done, keys.append).run()
    assert [key.key for key in keys] == ["escape", "5"]


@pytest.mark.parametrize(
    ("value", "typed"),
    [
        ("Lab", "Lab"),
        ("flow=Trips", "flow=Trips"),
        ("Unit cost", '"Unit cost"'),
        ("Nurses' room", '"Nurses\' room"'),
        ("R&D", '"R&D"'),
        ("C:\\data\\b.xlsx#May!B2:H9", '"C:\\data\\b.xlsx#May!B2:H9"'),
        ('12" pipe', '"12"" pipe"'),
        ("a b\\", '"a b\\\\"'),
    ],
)
def test_on_windows_advice_is_quoted_for_its_shell(windows, value, typed):
    assert Fix.of("leave it out", "skip", value).typed == f"--skip {typed}"


def test_on_windows_a_file_is_saved_and_the_terminal_left_alone(windows, monkeypatch):
    for name in ("fcntl", "termios", "tty"):
        monkeypatch.setitem(sys.modules, name, None)
    for name in ("fchown", "geteuid", "listxattr", "O_TMPFILE"):
        monkeypatch.delattr(os, name, raising=False)
    monkeypatch.setattr(modes, "is_present", lambda: True)
    with modes.taken():
        for data in (b"old", b"new"):
            disk.write(Path("t.csv"), data)
    assert os.listdir() == ["t.csv"] and Path("t.csv").read_bytes() == b"new" and not modes.is_ascii()


def test_on_a_mac_a_file_is_saved_with_its_rights(monkeypatch):
    for name in ("listxattr", "O_TMPFILE"):
        monkeypatch.delattr(os, name, raising=False)
    (path := Path("t.csv")).touch(0o640)
    rights = path.stat().st_mode
    disk.write(path, b"new")
    assert (os.listdir(), path.read_bytes(), path.stat().st_mode) == (["t.csv"], b"new", rights)


def test_a_pipe_gets_utf8_whatever_the_code_page():
    Path("f.csv").write_text("From,To,Trips\n受付,薬局,3\n受付,病棟,2\n薬局,受付,多い", "utf-8")
    command = [sys.executable, "-m", "roomswap_tui", "read", "--flow", "f.csv"]
    run = subprocess.run(command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True)
    assert "受付" in run.stdout.decode() and "多い" in run.stderr.decode()


def far_xlsx():
    book = openpyxl.Workbook()
    book.active.title, book.active["A1"], book.active["CV1000000"] = "Flow", 1, 2
    book.save("far.xlsx")
    return "far.xlsx"


def far_ods():
    cell = '<t:table-cell o:value-type="float" o:value="1"/>'
    with zipfile.ZipFile("far.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            f'<d xmlns:t="t" xmlns:o="o"><t:table t:name="Flow"><t:table-row>{cell}</t:table-row>'
            '<t:table-row t:number-rows-repeated="999998"><t:table-cell/></t:table-row>'
            f'<t:table-row><t:table-cell t:number-columns-repeated="99"/>{cell}</t:table-row></t:table></d>',
        )
    return "far.ods"


def far_xlsb():
    def row_with_a_number(row, column):
        return b"\x00\x04" + row.to_bytes(4, "little") + b"\x05\x10" + column.to_bytes(16, "little")

    with zipfile.ZipFile("far.xlsb", "w") as archive:
        archive.writestr("xl/worksheets/Flow.bin", row_with_a_number(0, 0) + row_with_a_number(999_999, 99))
    return "far.xlsb"


@pytest.mark.parametrize("make", [far_xlsx, far_ods, far_xlsb])
def test_a_far_cell_is_refused_before_the_workbook_is_read(make, monkeypatch):
    monkeypatch.setattr(workbook, "_printed_by_reader", lambda *_: pytest.fail("it was read"))
    with pytest.raises(InputError, match='"Flow" has values as far as row 1,000,000 and column CV'):
        load(flow=make(), grid="2x2")


def test_a_far_cell_that_has_only_a_style_does_not_count():
    book = openpyxl.Workbook()
    for row in (["", "A", "B"], ["A", 0, 3], ["B", 1, 0]):
        book.active.append(row)
    book.active["CV1000000"].number_format = "0.00"
    book.save("styled.xlsx")
    assert load(flow="styled.xlsx", grid="1x2").flow.tolist() == [[0, 3], [1, 0]]


def test_no_test_needs_a_module_that_windows_lacks_to_be_collected():
    tests = [path for path in (ROOT / "tests").rglob("*.py") if path.parent.name != "benchmarks"]
    imported = {
        getattr(node, "module", None) or alias.name
        for path in tests
        for node in ast.parse(path.read_bytes()).body
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
    }
    assert "pytest" in imported and not imported & {"fcntl", "termios", "tty", "pty", "resource", "pwd"}


def test_the_app_runs_without_textuals_private_names():
    code = (
        "import textual.app, textual.drivers.linux_driver, textual._ansi_sequences as private;"
        "del private.ANSI_SEQUENCES_KEYS; from roomswap_tui import cli; cli.main([])"
    )
    with Terminal("-c", code, command=sys.executable) as terminal:
        terminal.expect("cost 2.533")
        terminal.send("ss")
        terminal.expect("Local optimum")


def test_a_kernel_is_compiled_without_numbas_private_names():
    code = (
        "import numba.core.caching as private; del private.IndexDataCacheFile\n"
        "from roomswap.engine.compiling import kernel\n"
        "assert kernel(lambda x: 2 * x)(21) == 42"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
