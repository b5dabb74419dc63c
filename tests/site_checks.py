"""Random sites, and the cost and the geometry of rectangles by code that shares nothing with the solver."""

import math
from itertools import combinations

import numpy as np

from roomswap import Shape, Site

SLACK = 1e-7


def slow_site_cost(site, blocks):
    middles = [(x + width / 2, y + depth / 2) for x, y, width, depth in blocks.values()]
    apart = math.dist if site.metric == "straight" else lambda a, b: abs(a[0] - b[0]) + abs(a[1] - b[1])
    return sum(trips * apart(middles[i], middles[j]) for (i, j), trips in np.ndenumerate(site.flow) if trips)


def _keeps_shape(site, shape, block):
    x, y, width, depth = block
    short, long = sorted((width, depth))
    if shape.x is not None:
        return np.allclose((x, long), (shape.x, 0)) and (shape.y is None or math.isclose(y, shape.y))
    if not site.size:
        return math.isclose(width, shape.length)
    if not shape.area:
        return np.allclose((short, long), sorted((shape.length, shape.width)), SLACK, 0)
    ratio = shape.max_ratio or (math.inf if shape.min_side is not None else site.max_ratio)
    return (
        math.isclose(width * depth, shape.area, rel_tol=SLACK)
        and long <= ratio * short * (1 + SLACK)
        and short >= (shape.min_side or 0) * (1 - SLACK)
    )


def faults_of(site, blocks):
    """Every broken shape, overlap and overhang."""
    shapes = dict(zip(site.departments, site.shapes, strict=True))
    faults = [f"{name}: shape" for name in shapes if not _keeps_shape(site, shapes[name], blocks[name])]
    solid = {name: block for name, block in blocks.items() if block[2]}
    ends = site.size or (sum(block[2] for block in solid.values()) + site.gap * (len(solid) - 1),)
    for name, block in solid.items():
        if any(block[k] < -SLACK or block[k] + block[2 + k] > end + SLACK for k, end in enumerate(ends)):
            faults.append(f"{name}: outside")
    for (one, a), (other, b) in combinations(solid.items(), 2):
        shared = (min(a[k] + a[2 + k], b[k] + b[2 + k]) - max(a[k], b[k]) for k in range(len(ends)))
        if min(shared) + site.gap > SLACK:
            faults.append(f"{one}, {other}: overlap")
    return faults


def _trips(rng, count):
    return rng.integers(1, 20, (count, count)) * (rng.random((count, count)) < 0.5)


def random_site(seed, count=8):
    """By the seed, it is full or has spare floor, machines, doors or straight distances."""
    rng, spare = np.random.default_rng(seed), (0, 0.15, 0.6)[seed % 3]
    limits = [{}, {"max_ratio": 5}, {"min_side": 1.5}, {"max_ratio": 6, "min_side": 1}]
    shapes = [Shape(area, **rng.choice(limits)) for area in rng.integers(8, 40, count).tolist()]
    if spare:
        shapes[:2] = Shape(length=4, width=2.5), Shape(length=1.5, width=3)
    area = sum(shape.area or shape.length * shape.width for shape in shapes) * (1 + spare)
    width = math.sqrt(area * rng.uniform(0.6, 1.8))
    if seed % 2:
        shapes.insert(rng.integers(count), Shape(x=0, y=area / width / 3))
    metric = "straight" if seed % 4 == 2 else "rectilinear"
    return Site(_trips(rng, len(shapes)), shapes, (width, area / width), metric=metric)


def random_row(seed, count=6):
    rng = np.random.default_rng(seed)
    shapes = [Shape(length=half / 2) for half in rng.integers(1, 20, count).tolist()]
    if seed % 2:
        shapes.insert(rng.integers(count), Shape(x=float(rng.integers(12))))
    return Site(_trips(rng, len(shapes)), shapes, None, gap=seed % 3 / 2)
