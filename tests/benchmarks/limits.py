"""Time and memory at and past the limits, each case in a process of its own.  Usage: limits.py"""

import subprocess
import sys
import tempfile

SETUP = """
import resource, time
import numpy as np
from roomswap.draft import building_edits
from roomswap import InputError, Problem, load, save
from roomswap.draft import edits, rule_edits
from roomswap.draft.draft import Draft
from roomswap_tui.state import document, session
rng = np.random.default_rng(0)
def problem(n, filled):
    return Problem(rng.integers(1, 99, (n, n)) * (rng.random((n, n)) < filled), rng.integers(1, 99, (n, n)))
def write(text):
    open("in.txt", "w").write(text)
def edit_positions():
    work = session.Session(building_edits.with_grid(Draft.blank(450, 450), "18x25"), document.UNTITLED)
    for k in range(500):
        work.edit("x", lambda draft: rule_edits.set_rooms(draft, {(k % 450, "x"): str(k + 30)}))
"""
TIMED = """
began, outcome = time.perf_counter(), "done"
try:
    {}
except InputError:
    outcome = "refused"
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(f"{{outcome}} | {{time.perf_counter() - began:.1f}} s | {{peak:,.0f}} MB")
"""
# For each case, what prepares it and what is measured.
CASES = {
    "Open a dense `.toml` of 4,096 rooms": ("save('p.toml', problem(4096, 1))", "load('p.toml')"),
    "The same with a fifth of the flows": ("save('p.toml', problem(4096, 0.2))", "load('p.toml')"),
    "An 8,000² table with spaces": (
        "write(('12 7 ' * 4000 + '\\n') * 8000)",
        "load(flow='in.txt', grid='2x2')",
    ),
    "A 4,097² CSV table with names": (
        "names = [f'd{k}' for k in range(4097)]\n"
        "write(','.join(['', *names]) + ''.join('\\n' + name + ',7' * 4097 for name in names))",
        "load(flow='in.txt', grid='2x2')",
    ),
    "A CSV table of 17 million cells in ten columns": (
        "write(('12,7,' * 4 + '3,5\\n') * 1_700_000)",
        "load(flow='in.txt', grid='2x2')",
    ),
    "A 1,000² matrix given as a whole problem": (
        "np.savetxt('in.txt', rng.integers(0, 99, (1000, 1000)), '%d', ',')",
        "load('in.txt')",
    ),
    "The same given as routes": (
        "np.savetxt('in.txt', rng.integers(0, 99, (1000, 1000)), '%d', ',')",
        "load(routes='in.txt', grid='2x2')",
    ),
    "A plan of 3,000² cells": (
        "write('A B\\n' + ('. ' * 3000 + '\\n') * 3000)",
        "load(plan='in.txt', tour=True)",
    ),
    "Write a workbook of 1,000 rooms": ("", "save('p.xlsx', problem(1000, 1))"),
    "Write a workbook of 2,392 rooms": ("", "save('p.xlsx', problem(2392, 1))"),
    "500 edits of positions at 450 rooms": ("", "edit_positions()"),
}

if __name__ == "__main__":
    print("| Case | Outcome | Time | Peak memory |\n|---|---|---|---|")
    for name, (prepare, measured) in CASES.items():
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([sys.executable, "-c", SETUP + prepare], cwd=folder, check=True)
            print(f"| {name} | ", end="", flush=True)
            program = [sys.executable, "-c", SETUP + TIMED.format(measured)]
            print(subprocess.check_output(program, cwd=folder, text=True).strip(), "|")
