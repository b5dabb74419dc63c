"""Compiling ahead, and what a killed search leaves."""

import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

from roomswap import load, warming
from roomswap_tui.state import recovery
from roomswap_tui.state.warmer import Warmer
from terminal import Terminal

KILLED = """
import functools, os, subprocess, sys, roomswap, roomswap.warming
subprocess.Popen = functools.partial(subprocess.Popen, pass_fds=[pipe := int(sys.argv[1])])
del os.setpriority
roomswap.warming.begin(roomswap.load(sample="broadcast-45"))
os.write(pipe, b"begun")
os._exit(0)
"""
SEARCH = "from roomswap import load, search; search(load(sample='machine-shop'), iterations=9000)"


def test_each_kind_of_problem_is_compiled_for_once_and_one_at_a_time(monkeypatch):
    process, session = Mock(), Mock()
    monkeypatch.setattr(warming, "begin", begin := Mock(return_value=process))
    warmer = Warmer(session)
    for sample, status, begun in [
        ("paper-rooms", None, 0),
        ("broadcast-45", None, 1),
        ("machine-shop", None, 1),
        ("broadcast-45", 0, 1),
        ("machine-shop", 0, 2),
    ]:
        session.problem, process.poll.return_value = load(sample=sample), status
        warmer.look()
        assert begin.call_count == begun
    warmer.end()
    assert process.kill.called


@pytest.mark.skipif(not hasattr(os, "getpriority"), reason="there is no such priority")
def test_it_has_the_lowest_priority():
    with warming.begin(load(sample="machine-shop")) as process:
        priority = os.getpriority(os.PRIO_PROCESS, process.pid)
        process.kill()
    assert priority == 19


def test_after_it_a_search_compiles_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    # At the lowest priority, a busy machine would hardly let it run.
    monkeypatch.delattr(os, "setpriority", raising=False)
    assert warming.begin(load(sample="machine-shop")).wait() == 0
    compiled = sorted((tmp_path / "cache").rglob("*.nbc"))
    subprocess.run([sys.executable, "-c", SEARCH], check=True)
    assert compiled and compiled == sorted((tmp_path / "cache").rglob("*.nbc"))


def test_a_search_that_is_killed_keeps_its_best_layout():
    with Terminal("--sample", "broadcast-45") as terminal:
        terminal.send(":search for a minute\r")
        terminal.until(lambda: any(recovery.home().rglob("layout.json")))
        assert "step 1" not in terminal.text
        terminal.process.kill()
        terminal.process.wait(60)
    with Terminal("--sample", "broadcast-45") as terminal:
        terminal.expect("Ctrl+R")
        terminal.send("\x12")
        terminal.expect("is back")


@pytest.mark.skipif(sys.platform == "win32", reason="there the console ends it")
def test_it_ends_when_the_app_is_killed(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    # The pipe ends only when the last process that has it does.
    reader, writer = os.pipe()
    subprocess.run([sys.executable, "-c", KILLED, str(writer)], pass_fds=[writer])
    os.close(writer)
    with open(reader, "rb") as pipe:
        assert pipe.read() == b"begun"
    assert not list((tmp_path / "cache").rglob("*branching*.nbc"))
