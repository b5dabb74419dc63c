"""What the benchmarks of the search and the proof share."""

import argparse
import csv
import subprocess
from pathlib import Path


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def head(*cells):
    print()
    row(*cells)
    row(*["---"] * len(cells))


def library(options, *folders):
    """Each instance's file and best known cost."""
    return {
        entry["name"]: (
            next(p for p in folder.glob(f"{entry['name']}.*") if p.suffix in (".dat", ".tsp", ".atsp")),
            int(entry["best_known"]),
        )
        for folder in (options.data / name for name in folders)
        for entry in csv.DictReader((folder / "best_known.csv").read_text().splitlines())
    }


def outside(program, path, seconds, seed):
    """The outside program's best cost and iterations."""
    printed = subprocess.run([program, path, str(seconds), str(seed)], capture_output=True, check=True)
    return [int(word) for word in printed.stdout.split()]


def gap(cost, best):
    return 100 * (cost - best) / (best or 1)


def parser_for(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--seconds", type=float, default=10)
    return parser


def with_data(parser):
    parser.add_argument(
        "data", type=Path, help="a folder that holds qaplib/, hard/, tsplib/, sites/ and rows/"
    )
    return parser


def run(parser, *parts):
    named = {part.__name__: part for part in parts}
    parser.add_argument("--only", nargs="+", choices=named, default=named)
    options = parser.parse_args()
    for name in options.only:
        named[name](options)
