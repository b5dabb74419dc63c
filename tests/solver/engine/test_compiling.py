"""The compiler and its cache never stand between a user and an answer."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from terminal import COMMAND

# Prints what a small kernel gives for each kind of number, and how often the cache served.
PROGRAM = """
import sys
from roomswap.engine.compiling import kernel

@kernel
def double(number):
    return 2 * number

print(*(double(eval(text)) for text in sys.argv[1:]), sum(double.stats.cache_hits.values()))
"""


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    Path("program.py").write_text(PROGRAM)


def doubled(*numbers):
    run = subprocess.run([sys.executable, "program.py", *numbers], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout.split()


def cached(ending):
    found = list(Path("cache").rglob(f"*.{ending}"))
    assert found
    return found


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.sweep
def test_a_damaged_cache_file_is_replaced(ending):
    assert doubled("2", "0.25") == ["4", "0.5", "0"]
    empty, cut_off = cached(ending)
    empty.write_bytes(b"")
    cut_off.write_bytes(cut_off.read_bytes()[:50])
    assert doubled("2", "0.25") == ["4", "0.5", "0"]
    assert doubled("2", "0.25") == ["4", "0.5", "2"]


def test_a_cache_file_that_cannot_be_read_or_written_is_done_without():
    doubled("2")
    for path in cached("nb?"):
        path.unlink()
        path.mkdir()
    assert doubled("2") == ["4", "0"]


def test_two_first_uses_at_once_write_no_file_in_common():
    doubled("2")
    first = {path.name for path in cached("nb?")}
    Path("cache").rename("first")
    doubled("0.25")
    assert first.isdisjoint(path.name for path in cached("nb?"))


def test_ctrl_c_ends_the_process_without_waiting_for_the_compiler():
    command = [COMMAND, "solve", "--sample", "broadcast-45"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert "compiling" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=120)
    assert process.returncode == 0 and "Cost" in out and "Traceback" not in err
    assert not list(Path("cache").rglob("*.nbc"))


@pytest.mark.parametrize(("method", "status"), [("search", 2), ("exact", 2), ("steps", 0)])
def test_a_disabled_compiler_gets_a_clear_message(method, status):
    run = subprocess.run(
        [COMMAND, "solve", "--sample", "broadcast-45", "--method", method],
        env={**os.environ, "NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == status and "Traceback" not in run.stderr
    assert ("NUMBA_DISABLE_JIT is set" in run.stderr) == bool(status)
