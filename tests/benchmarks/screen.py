"""The app in a real pseudo-terminal at 120×40, beside plain Textual apps."""

import compileall
import os
import statistics
import sys
import tempfile
import time
from itertools import cycle, takewhile
from pathlib import Path

import numpy as np
from measuring import head, parser_for, row, run

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from helpers import ROOT
from roomswap import Problem, save
from terminal import Terminal

SIZE, DOWN, RIGHT, LEFT = (120, 40), "\x1b[B", "\x1b[C", "\x1b[D"
BARE = """
import numpy
from textual.app import App
from textual.widgets import Static
class Bare(App):
    def compose(self): yield Static("cost")
Bare().run()
"""
TABLE = """
from textual.app import App
from textual.widgets import DataTable
class Table(App):
    def compose(self): yield DataTable()
    def on_mount(self):
        table = self.query_one(DataTable)
        table.add_columns("cost", *map(str, range(255)))
        table.add_rows([[i * j % 97 for j in range(256)] for i in range(256)])
Table().run()
"""


def python(code):
    return Terminal("-c", code, command=sys.executable, size=SIZE)


def seconds_until(terminal, wanted):
    began, seen = time.perf_counter(), b""
    while wanted not in seen:
        seen += terminal.receive(60)
    return time.perf_counter() - began


def quiet(terminal, seconds=1.0):
    """All bytes until none come for a while."""
    return b"".join(iter(lambda: terminal.receive(seconds), b""))


def first_paints(*starts):
    """The median for each. They take turns, so that a slow spell of the machine hits all alike."""
    times = {start: [] for start in starts}
    for start in starts * 41:
        with start() as terminal:
            times[start].append(seconds_until(terminal, b"cost"))
    return [statistics.median(own) for own in times.values()]


def presses(terminal, keys, silence=0.25):
    """The median time to the last byte of each key's answer, and the bytes of each. Silence ends it."""
    times, sizes = [], []
    for key in keys:
        began = time.perf_counter()
        terminal.send(key)
        size, ended = len(terminal.receive(10)), time.perf_counter()
        while more := terminal.receive(silence):
            size, ended = size + len(more), time.perf_counter()
        times.append(ended - began)
        sizes.append(size)
    return (
        f"{statistics.median(times) * 1e3:.0f} ms",
        f"{statistics.median(sizes):,.0f}",
        f"{statistics.mean(sizes):,.0f}",
        f"{max(sizes):,}",
    )


def write_flows(n):
    names, values = [f"Team {k + 1}" for k in range(n)], np.random.default_rng(1).integers(0, 50, (n, n))
    rows = [["", *names], *([name, *row] for name, row in zip(names, values.tolist(), strict=True))]
    Path("flows.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))


def saves(terminal):
    """The times from the key that asks for a save to its message. The first has its question too."""
    times = []
    for k in range(5):
        terminal.send(f"{RIGHT * 2}{60 + k}\r")
        quiet(terminal, 2)
        terminal.send("\x13" if k else "\x13\r")
        times.append(f"{seconds_until(terminal, b'Saved'):.2f}")
    return ", ".join(times)


def first_paint(_):
    # Both apps start from compiled bytecode, as they do once installed.
    for package in ("solver", "tui"):
        compileall.compile_dir(ROOT / package, quiet=1)
    ours, bare = first_paints(lambda: Terminal(size=SIZE), lambda: python(BARE))
    print(f"First paint {ours * 1e3:.0f} ms, bare app {bare * 1e3:.0f} ms: {ours / bare:.2f} times")


def new_install(_):
    """The cursor moves for 20 s, and then a search begins. The second opening finds all compiled."""
    head("Sample", "Opening", "Median cursor move", "A search of 3 s ends after")
    for sample in ("broadcast-45", "office", "machine-shop"):
        for opening in ("first", "second"):
            with Terminal("--sample", sample, size=SIZE, NUMBA_CACHE_DIR=os.path.abspath(sample)) as terminal:
                seconds_until(terminal, b"cost")
                end = time.perf_counter() + 20
                quiet(terminal)
                moves = takewhile(lambda _, end=end: time.perf_counter() < end, cycle([RIGHT, LEFT]))
                median, *_ = presses(terminal, moves)
                terminal.send("f")
                row(sample, opening, median, f"{seconds_until(terminal, b'P shows it'):.2f} s")


def keys(_):
    head("Key", "Median time", "Bytes, median", "mean", "most")
    walk, rates = [DOWN, DOWN, RIGHT] * 15, []
    with python(TABLE) as terminal:
        seconds_until(terminal, b"cost")
        quiet(terminal)
        row("Cursor move in DataTable, n = 256", *presses(terminal, walk))
    for n in (256, 2000):
        flow, distance = np.random.default_rng(1).integers(0, 50, (2, n, n))
        save(f"{n}.dat", Problem(flow, distance + distance.T))
        with Terminal(f"{n}.dat", size=SIZE) as terminal:
            seconds_until(terminal, b"cost")
            idle = len(quiet(terminal, 3) and quiet(terminal, 3))
            row(f"Cursor move, n = {n}", *presses(terminal, walk))
            row(f"Step, n = {n}", *presses(terminal, "s" * 15))
            row(f"Cell edit, n = {n}", *presses(terminal, [f"{60 + k}\r" for k in range(9)], silence=1.5))
            terminal.send(">>>>")
            quiet(terminal)
            terminal.send("r")
            began, size = time.perf_counter(), 0
            while time.perf_counter() - began < 4 and (data := terminal.receive(1)):
                size, ended = size + len(data), time.perf_counter()
            rates.append(
                f"n = {n}: idle {idle} bytes; at full speed {size / (ended - began) / 1e3:.0f} KB a second"
            )
    write_flows(60)
    with Terminal("--flow", "flows.csv", "--grid", "6x10", size=SIZE) as terminal:
        seconds_until(terminal, b"cost")
        quiet(terminal, 3)
        row("Cursor move, 60 names", *presses(terminal, walk))
        row("Cell edit, 60 names", *presses(terminal, [f"{60 + k}\r" for k in range(9)], silence=1.5))
    write_flows(2000)
    with Terminal("flows.csv", size=SIZE) as terminal:
        opened = seconds_until(terminal, b"Read as")
        rates.append(f"A CSV of 2,000 names opens in {opened:.1f} s, and saves a cell in {saves(terminal)} s")
    print("", *rates, sep="\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["XDG_STATE_HOME"] = folder
        run(parser_for(__doc__), first_paint, new_install, keys)
