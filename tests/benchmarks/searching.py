"""Speed and quality of the search on published and random problems."""

import resource
import statistics
import time
from threading import Event, Timer

import numpy as np
from measuring import gap, head, library, outside, parser_for, row, run, with_data
from scipy.optimize import quadratic_assignment

from roomswap import Problem, Rules, Stepper, load, search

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


def restarted_faq(problem, seconds):
    A, B, rng = problem.flow.astype(float), problem.distance.astype(float), np.random.default_rng(1)
    end, best = time.perf_counter() + seconds, quadratic_assignment(A, B).fun
    while time.perf_counter() < end:
        best = min(best, quadratic_assignment(A, B, options={"P0": "randomized", "rng": rng}).fun)
    return best


def rates(options):
    head("Instance", "One worker", "Baseline", "Ratio", "Two workers over one")
    for name in ("tai50a", "tai100a", "tho150", "tai100b", "bur26a"):
        problem = load(path := options.data / "qaplib" / f"{name}.dat")
        one, two = (
            r.iterations / r.seconds for r in (search(problem, seconds=4, seed=1, workers=k) for k in (1, 2))
        )
        base = outside(options.baseline, path, 2, 1)[1] / 2 if options.baseline else float("nan")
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
    head("Seed", "Best known reached", "Mean gap", "Missed")
    for seed in (1, 2, 3):
        gaps = {
            name: gap(
                search(load(path), seconds=options.seconds, target=best, seed=seed, workers=2).cost, best
            )
            for name, (path, best) in library(options, "qaplib").items()
        }
        missed = [f"{name} {value:.3f}" for name, value in gaps.items() if value > 0]
        reached = f"{len(gaps) - len(missed)} of {len(gaps)}"
        row(seed, reached, f"{statistics.mean(gaps.values()):.4f} %", ", ".join(missed))


def quality(options):
    head("Instance", "roomswap", "Baseline", "SciPy's `faq`, restarted")
    known = library(options, "qaplib", "hard")
    for name in HARD:
        path, best = known[name]
        problem, seconds = load(path), options.seconds
        ours = statistics.mean(
            search(problem, seconds=seconds, target=best, seed=k, workers=1).cost for k in (1, 2, 3)
        )
        base = outside(options.baseline, path, seconds, 1)[0] if options.baseline else float("nan")
        row(name, *(f"{gap(cost, best):.3f}" for cost in (ours, base, restarted_faq(problem, seconds))))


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
    parser = with_data(parser_for(__doc__))
    parser.add_argument("--baseline", help="run as PROGRAM FILE.dat SECONDS SEED; prints cost and iterations")
    run(parser, rates, rules, qaplib, quality, tours, walks, large)
