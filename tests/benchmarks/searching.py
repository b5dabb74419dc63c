"""Speed and quality of the search and the proof. Prints the tables of docs/performance.md."""

import argparse
import csv
import resource
import statistics
import subprocess
import time
from pathlib import Path
from threading import Event, Timer

import numpy as np
from scipy.optimize import quadratic_assignment

from roomswap import Problem, Rules, Stepper, load, prove, search
from roomswap.draft.draft import Draft
from roomswap.views import blocks

HARD = [
    "tai50a",
    "tai100a",
    "tai80b",
    "tai150b",
    "sko100a",
    "wil100",
    "tho150",
    "lipa90a",
    "tai75e01",
    "dre56",
]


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


def outside(options, path, seconds, seed):
    """The outside program's best cost and iterations."""
    printed = subprocess.run(
        [options.baseline, path, str(seconds), str(seed)], capture_output=True, check=True
    )
    return [int(word) for word in printed.stdout.split()]


def restarted_faq(problem, seconds):
    A, B, rng = problem.flow.astype(float), problem.distance.astype(float), np.random.default_rng(1)
    end, best = time.perf_counter() + seconds, quadratic_assignment(A, B).fun
    while time.perf_counter() < end:
        best = min(best, quadratic_assignment(A, B, options={"P0": "randomized", "rng": rng}).fun)
    return best


def gap(cost, best):
    return 100 * (cost - best) / (best or 1)


def rates(options):
    head("Instance", "One worker", "Baseline", "Ratio", "Two workers over one")
    for name in ("tai50a", "tai100a", "tho150", "tai100b", "bur26a"):
        problem = load(path := options.data / "qaplib" / f"{name}.dat")
        one, two = (
            r.iterations / r.seconds for r in (search(problem, seconds=4, seed=1, workers=k) for k in (1, 2))
        )
        base = outside(options, path, 2, 1)[1] / 2 if options.baseline else float("nan")
        row(name, f"{one:,.0f}", f"{base:,.0f}", f"{one / base:.0f}×", f"{two / one:.2f}×")


def rules(options):
    head("Instance", "Pins", "Sizes", "At most 10 moves", "A price", "All four")
    for name in ("kra30a", "tai50a", "sko100a"):
        free = load(options.data / "qaplib" / f"{name}.dat")
        names = free.rooms
        sizes = {room: k % 3 for k, room in enumerate(names)}
        kinds = [
            {"pins": {room: room for room in names[::10]}},
            {"room_sizes": sizes, "department_sizes": dict(list(sizes.items())[::2])},
            {"max_moves": 10},
            {"move_cost": 20},
        ]
        kinds = [{}, *kinds, {name: value for kind in kinds for name, value in kind.items()}]
        results = [
            search(Problem(free.flow, free.distance, rules=Rules(**kind)), seconds=2, seed=1, workers=1)
            for kind in kinds
        ]
        base, *others = (result.iterations / result.seconds for result in results)
        row(name, *(f"{rate / base:.2f}" for rate in others))


def qaplib(options):
    gaps = {}
    for name, (path, best) in library(options, "qaplib").items():
        gaps[name] = gap(
            search(load(path), seconds=options.seconds, target=best, seed=1, workers=2).cost, best
        )
    missed = {name: value for name, value in gaps.items() if value > 0}
    print(f"\nBest known reached on {len(gaps) - len(missed)} of {len(gaps)}.", end=" ")
    print(f"Mean gap {statistics.mean(gaps.values()):.4f} %. Missed:")
    print(", ".join(f"{name} {value:.3f}" for name, value in missed.items()), flush=True)


def quality(options):
    head("Instance", "roomswap", "Baseline", "SciPy's `faq`, restarted")
    known = library(options, "qaplib", "hard")
    for name in HARD:
        path, best = known[name]
        problem, seconds = load(path), options.seconds
        ours = statistics.mean(
            search(problem, seconds=seconds, target=best, seed=k, workers=1).cost for k in (1, 2, 3)
        )
        base = outside(options, path, seconds, 1)[0] if options.baseline else float("nan")
        row(name, *(f"{gap(cost, best):.3f}" for cost in (ours, base, restarted_faq(problem, seconds))))


def proofs(options):
    head("Instance", "Status", "Seconds")
    for name in ("nug12", "had14", "nug15"):
        result = prove(load(options.data / "qaplib" / f"{name}.dat"), seed=1)
        row(name, result.status, f"{result.seconds:.2f}")


def tours(options):
    head("Instance", "Per cent above the optimum", "Seconds")
    for name, (path, best) in library(options, "tsplib").items():
        problem = load(path)
        result = search(problem, seconds=5 if len(problem.rooms) <= 200 else 10, target=best, seed=1)
        row(name, f"{gap(result.cost, best):.3f}", f"{result.seconds:.2f}")


def walks(options):
    head("Instance", "Closed", "Open", "With both ends")
    for name in ("kroA100", "pr1002"):
        path, _ = library(options, "tsplib")[name]
        kinds = {}, {"open": True}, {"open": True, "first": "1", "last": "50"}
        results = (search(load(path, **kind), seconds=3, seed=1, workers=1) for kind in kinds)
        row(name, *(f"{result.iterations / result.seconds:,.0f}" for result in results))


def block_layouts(options):
    """Twenty departments on 20 × 30 cells, with sparse to full flows, some of them very uneven."""
    head("Seed", "Seconds", "Departments in pieces")
    cells = np.argwhere(np.ones((20, 30)))
    for seed in range(12):
        rng = np.random.default_rng(seed)
        trips = rng.integers(1, 50, (20, 20)) if seed % 3 else np.ceil(rng.lognormal(2, 1.5, (20, 20)))
        flow = trips * (rng.random((20, 20)) < [0.1, 0.3, 0.6, 1][seed % 4]) * (1 - np.eye(20))
        counts = 5 + rng.multinomial(470 if seed % 2 else 500, rng.dirichlet(np.full(20, 4)))
        problem = Problem(flow, abs(cells[:, None] - cells).sum(2), room_counts=counts)
        result = search(problem, seconds=0.9 * options.seconds, seed=1)
        row(seed, f"{result.seconds:.1f}", len(blocks.pieces(Draft.of(problem), problem, result.assignment)))


def large(options):
    head("n = 1,000", "Seconds", "Peak memory", "Descent, per cent worse", "`faq`, per cent worse")
    rng = np.random.default_rng(1)
    flow, distance = np.triu(rng.integers(0, 100, (2, 1000, 1000)), 1)
    cells = np.argwhere(np.ones((25, 40)))
    grid = abs(cells[:, None] - cells).sum(2)
    for name, A, B in [
        ("random", flow, distance + distance.T),
        ("sparse flows on a grid", flow * (distance == 1), grid),
    ]:
        problem, stop = Problem(A + A.T, B), Event()
        search(problem, iterations=1, workers=1)
        began = time.perf_counter()
        ours = search(problem, seconds=options.seconds, seed=1).cost
        took, peak = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        Timer(options.seconds, stop.set).start()
        descent = Stepper(problem).run(stop=stop)[-1].cost
        worse = (f"{gap(cost, ours):.2f}" for cost in (descent, restarted_faq(problem, options.seconds)))
        row(name, f"{took:.2f}", f"{peak:.0f} MB", *worse)


if __name__ == "__main__":
    parts = {
        part.__name__: part
        for part in (rates, rules, qaplib, quality, proofs, tours, walks, block_layouts, large)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="a folder that holds qaplib/, hard/ and tsplib/")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    parser.add_argument("--baseline", help="run as PROGRAM FILE.dat SECONDS SEED; prints cost and iterations")
    parser.add_argument("--seconds", type=float, default=10)
    chosen = parser.parse_args()
    for name in chosen.only:
        parts[name](chosen)
