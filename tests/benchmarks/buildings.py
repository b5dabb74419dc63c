"""The search on large invented buildings, beside an outside annealer."""

import csv
import resource
import runpy
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from measuring import head, outside, parser_for, row, run

from roomswap import Problem, Rules, load, search
from roomswap.descent import descend
from roomswap.draft.of_problem import draft_of
from roomswap.views import blocks

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from offices import mesh, nested_rooms, wings

SEEDS = (1, 2, 3)


def office(options, desks):
    return runpy.run_path(options.offices)["office"](desks, 1)


def annealed(options, flow, distance, seeds):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "office.dat")
        np.savetxt(path, np.vstack([flow, distance]), "%d", header=str(len(flow)), comments="")
        return statistics.mean(outside(options.annealer, path, options.seconds, seed)[0] for seed in seeds)


def searched(options, problem, workers, seeds):
    return statistics.mean(
        search(problem, seconds=options.seconds, seed=seed, workers=workers).cost for seed in seeds
    )


def offices(options):
    head("Desks", "The annealer's cost", "One worker")
    for desks in (250, 500, 1000, 2000, 4000):
        tables = office(options, desks)
        base = annealed(options, *tables, SEEDS)
        row(f"{desks:,}", f"{base:,.0f}", f"{searched(options, Problem(*tables), 1, SEEDS) / base:.3f}")


def by_scotch(flow, sizes, distances):
    """Its cost, in rooms that nest as in `nested_rooms`."""
    both, count = flow + flow.T, len(flow)
    edges = (
        f"{np.count_nonzero(row)} {' '.join(f'{row[k]} {k}' for k in np.flatnonzero(row))}" for row in both
    )
    widths = [outer // inner for outer, inner in zip((count, *sizes[::-1]), (*sizes[::-1], 1), strict=True)]
    steps = np.diff([0, *distances])[::-1]
    tree = f"tleaf {len(widths)} " + " ".join(f"{w} {step}" for w, step in zip(widths, steps, strict=True))
    with tempfile.TemporaryDirectory() as folder:
        graph, target = Path(folder, "graph"), Path(folder, "target")
        graph.write_text("\n".join([f"0\n{count} {np.count_nonzero(both)}\n0 010", *edges]))
        target.write_text(tree)
        printed = subprocess.run(
            ["scotch_gmap", "-b0", "-cqb", graph, target], capture_output=True, check=True
        )
    parts, rooms = np.array(printed.stdout.split()[1:], int).reshape(-1, 2).T
    assert len(set(rooms)) == count
    starts, ends = (rooms[np.argsort(parts)][each] for each in np.nonzero(flow))
    apart = np.array(distances)[sum(starts // size != ends // size for size in sizes)]
    return int(flow[np.nonzero(flow)] @ apart)


def nested(options):
    head("Flows", "Groups", "Over VieM's", "Over Scotch's")
    usual, cases = ((4, 64), (1, 10, 100)), []
    if options.graphs:
        for entry in csv.DictReader((options.graphs / "best_known.csv").read_text().splitlines()):
            flow = load(
                flow=options.graphs / f"{entry['name']}.csv", grid=f"{int(entry['rooms']) // 64}x64"
            ).flow
            cases.append((entry["name"], flow, usual, int(entry["viem"])))
    cases += [
        ("An invented mesh of 2,048", mesh(2048, 1), ((8, 32, 512), (1, 5, 20, 100)), np.nan),
        ("An invented mesh of 900", mesh(900, 1), ((3, 45), (1, 3, 9)), np.nan),
    ]
    for name, flow, nesting, viem in cases:
        cost = searched(options, Problem(flow, nested_rooms(len(flow), 1, *nesting)), 1, SEEDS)
        row(name, nesting[0], f"{cost / viem:.3f}", f"{cost / by_scotch(flow, *nesting):.3f}")


def other_buildings(options):
    head("Building", "One worker")
    rng, (flow, distance) = np.random.default_rng(1), office(options, 1000)
    cells, points, order = np.argwhere(np.ones((25, 40))), rng.random((1000, 2)) * 300, rng.permutation(1000)
    grid, busy = abs(cells[:, None] - cells).sum(2), np.ceil(rng.lognormal(0, 1, 1000)).astype(int)
    for name, *tables in [
        ("Teams on one open floor", flow, grid),
        (
            "Teams of very uneven traffic, on scattered sites",
            flow * busy,
            np.hypot(*(points[:, None] - points).T),
        ),
        ("A third of the desks spare", np.pad(office(options, 667)[0], (0, 333)), distance),
        ("A shuffled mesh of flows, on a grid", (grid == 1)[np.ix_(order, order)], grid),
        (
            "Five random partners each, on a grid",
            rng.integers(1, 99, grid.shape) * (rng.random(grid.shape) < 0.005),
            grid,
        ),
        ("800 rooms in wings, with hubs and no teams", *wings(800, 1)),
        ("A mesh of flows, on floors around a lift", mesh(1000, 1), distance),
    ]:
        A, B = (table.astype(int) * (1 - np.eye(len(table), dtype=int)) for table in tables)
        row(name, f"{searched(options, Problem(A, B), 1, SEEDS) / annealed(options, A, B, SEEDS):.3f}")


def _default_search(options, kind):
    (flow, distance), rng = office(options, 4096), np.random.default_rng(1)
    names = [str(k + 1) for k in range(4096)]
    sizes = {name: k % 3 for k, name in enumerate(names)}
    rules = Rules({name: name for name in names[::30]}, (), dict(list(sizes.items())[::2]), sizes)
    problem = {
        "An office": lambda: Problem(flow, distance),
        "With pins and sizes": lambda: Problem(flow, distance, rules=rules),
        "At most 400 moves": lambda: Problem(flow, distance, rules=Rules(max_moves=400)),
        "800 teams of 1 to 8 desks": lambda: Problem(
            office(options, 800)[0], distance, room_counts=rng.integers(1, 9, 800)
        ),
        "20 departments of 200 desks": lambda: Problem(
            rng.integers(0, 9, (20, 20)), distance, room_counts=[200] * 20
        ),
        "Random full tables": lambda: Problem(*rng.integers(0, 99, (2, 4096, 4096))),
    }[kind]()
    search(Problem(*office(options, 200)), iterations=1)
    began = time.perf_counter()
    result = search(problem, seed=1)
    took, peak = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"{result.cost / result.start_cost:.4f}", f"{took:.1f} s", f"{peak:,.0f} MB"


def largest(options):
    head("4,096 rooms", "Cost over the start's", "Time", "Peak memory")
    for kind in (
        "An office",
        "With pins and sizes",
        "At most 400 moves",
        "800 teams of 1 to 8 desks",
        "20 departments of 200 desks",
        "Random full tables",
    ):
        with ProcessPoolExecutor(1) as process:
            row(kind, *process.submit(_default_search, options, kind).result())


def caps(options):
    head("3,000 desks: most moves", "Descent's time", "The search's saving over descent's")
    tables = office(options, 3000)
    for moves in (10, 50, 300):
        problem = Problem(*tables, rules=Rules(max_moves=moves))
        stepped = descend(problem)
        saved = stepped.start_cost - searched(options, problem, 2, SEEDS)
        row(moves, f"{stepped.seconds:.0f} s", f"{saved / (stepped.start_cost - stepped.cost):.2f}")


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
        row(seed, f"{result.seconds:.1f}", len(blocks.pieces(draft_of(problem), problem, result.assignment)))


if __name__ == "__main__":
    parser, own_offices = parser_for(__doc__), Path(__file__).parents[1] / "offices.py"
    parser.add_argument("annealer", help="run as PROGRAM FILE.dat SECONDS SEED; prints its cost")
    parser.add_argument("--offices", default=str(own_offices), help="a Python file with office(desks, seed)")
    parser.add_argument("--graphs", type=Path, help="a folder of from-to lists, with VieM's costs")
    run(parser, largest, offices, nested, other_buildings, caps, block_layouts)
