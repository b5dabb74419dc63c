"""Sites and rows: the search beside an outside annealer, and the time of a step."""

import csv
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
from measuring import gap, head, parser_for, row, run, with_data

from roomswap import Stepper, load, search

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from site_checks import faults_of, random_site, slow_site_cost

SEEDS, WORKERS = (1, 2, 3), 2
# The annealer takes spare floor as so many departments of equal area.
SPARE_PIECES = 4


def instances(folder):
    for entry in csv.DictReader((folder / "best_known.csv").read_text().splitlines()):
        name = entry["name"]
        ground = {"site": entry["site"], "metric": entry["metric"]} if "site" in entry else {"row": True}
        tables = {kind: folder / f"{name}-{kind}.csv" for kind in ("flow", "departments")}
        yield name, load(**tables, **ground), float(entry["best_known"])


def checked_cost(site, result):
    blocks = site.blocks_of(result.assignment)
    assert not faults_of(site, blocks)
    return slow_site_cost(site, blocks)


def for_the_annealer(site):
    needs = [(shape.area, shape.max_ratio or 0, shape.min_side or 0) for shape in site.shapes]
    spare = np.prod(site.size) - sum(area for area, *_ in needs)
    if spare > 1e-3 * np.prod(site.size):
        needs += [(spare / SPARE_PIECES, 0, 0)] * SPARE_PIECES
    trips = [(i, j, site.flow[i, j]) for i, j in np.argwhere(site.flow)]
    lines = [(len(needs), *site.size, int(site.metric == "straight")), *needs, *trips]
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def annealed(options, site, seed):
    """The better of as many runs at once as roomswap has workers."""

    def once(worker):
        command = [options.baseline, str(options.seconds), str(WORKERS * seed + worker)]
        printed = subprocess.run(
            command, input=for_the_annealer(site), capture_output=True, text=True, check=True
        )
        return float(printed.stdout.split()[0])

    with ThreadPoolExecutor(WORKERS) as pool:
        return min(pool.map(once, range(WORKERS)))


def sites(options):
    head("Instance", "Departments", "Best known", "roomswap", "Its worst seed", "Baseline")
    for name, site, best in instances(options.data / "sites"):
        results = [search(site, seconds=options.seconds, seed=seed, workers=WORKERS) for seed in SEEDS]
        ours = [gap(checked_cost(site, result), best) for result in results]
        theirs = [gap(annealed(options, site, seed), best) if options.baseline else np.nan for seed in SEEDS]
        gaps = statistics.mean(ours), max(ours), statistics.mean(theirs)
        row(name, len(site.departments), f"{best:,.2f}", *(f"{each:z.2f}" for each in gaps))


def rows(options):
    head("Instance", "Machines", "Seeds that reach the best known", "The slowest takes")
    for name, site, best in instances(options.data / "rows"):
        search(site, seconds=0.1)
        reached, times = 0, []
        for seed in SEEDS:
            began = time.perf_counter()
            result = search(site, seconds=2, seed=seed, workers=WORKERS, target=best)
            times.append(time.perf_counter() - began)
            reached += checked_cost(site, result) <= best + 1e-6
        row(name, len(site.departments), f"{reached} of {len(SEEDS)}", f"{max(times):.2f} s")


def steps(_):
    head("Departments", "Opening", "A step with its whole triangle")
    for count in (30, 60, 120, 250):
        began = time.perf_counter()
        stepper = Stepper(random_site(4, count))
        opening, times = time.perf_counter() - began, []
        for _ in range(5):
            began = time.perf_counter()
            assert stepper.step() and stepper.gains.size
            times.append(time.perf_counter() - began)
        row(count, f"{1000 * opening:,.0f} ms", f"{1000 * statistics.median(times):,.0f} ms")


if __name__ == "__main__":
    parser = with_data(parser_for(__doc__))
    parser.add_argument("--baseline", help="run as PROGRAM SECONDS SEED < problem; prints its cost")
    run(parser, sites, rows, steps)
