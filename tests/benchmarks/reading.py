"""Time and memory to read a large CSV table, each form in a process of its own.  Usage: reading.py"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

READ = """
import resource, sys, time
from roomswap.basics.input_kinds import FLOW
from roomswap.files.into_draft import half_a_problem
from roomswap.files.inputs import Inputs
from roomswap.files.chosen_tables import ChosenTable
began = time.perf_counter()
half_a_problem(ChosenTable.of(FLOW, sys.argv[1], Inputs()), lambda _: None)
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
print(f"{time.perf_counter() - began:.2f} s | {peak:.0f} MB")
"""
FORMS = {
    "whole numbers": (",", lambda: str(random.randrange(1000))),
    "decimal commas and empty cells": (
        ";",
        lambda: random.choice(["", f"{random.randrange(999)},{random.randrange(99)}"]),
    ),
    "thousands separators": (",", lambda: f'"{random.randrange(10**7) / 10:,.1f}"'),
    "aligned spaces": (" ", lambda: f"{random.randrange(1000):5}"),
}

if __name__ == "__main__":
    print("| Form | n | Time | Peak memory |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for form, n in [*((form, 1000) for form in FORMS), ("whole numbers", 2000)]:
            (mark, cell), names, path = FORMS[form], [f"D{k}" for k in range(n)], Path(folder, "flow.csv")
            with path.open("w") as file:
                print("", *names, sep=mark, file=file)
                for name in names:
                    print(name, *(cell() for _ in names), sep=mark, file=file)
            figures = subprocess.run(
                [sys.executable, "-c", READ, path], capture_output=True, text=True, check=True
            )
            print(f"| {form} | {n} | {figures.stdout.strip()} |")
