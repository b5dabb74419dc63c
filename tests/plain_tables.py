"""Plain invented tables, and the ways in which text can spell them."""

import csv
import io
import re
import shlex
from itertools import pairwise
from pathlib import Path

from roomswap import InputError, load

WORDS = ["Lab", "Ward", "Shop", "Desk", "Mill", "Store", "Gate", "Dock", "Café"]
PHRASES = ["Screw machine", "Goods in", "Main post room", "Dept 1", "Dept 2", "Work cell 3"]
TITLES = [
    "Survey",
    "Site B",
    "Survey, March 2024",
    "Trips; per day",
    "Counts of 2024",
    "Survey 2024",
    "As counted by the night staff",
]
NOTES = ["Counted by the night staff", "Source: survey, second round", "Checked in May 2024"]
ALIGNED = "aligned"


def pairs_among(rng, names, count=None):
    """A ring through all the names, and some further pairs, each with its trips."""
    pairs = dict.fromkeys(pairwise([*names, names[0]]))
    while len(pairs) < min(count or len(names) + 2, len(names) * (len(names) - 1)):
        pairs[tuple(rng.sample(names, 2))] = None
    return {pair: rng.randint(2, 90) for pair in rng.sample(list(pairs), len(pairs))}


def as_matrix(names, flows, corner=""):
    return [[corner, *names], *([a, *(flows.get((a, b), 0) for b in names)] for a in names)]


def legs_of(routes):
    flows = {}
    for stops, volume in routes:
        for leg in pairwise(stops):
            flows[leg] = flows.get(leg, 0) + volume
    return flows


def as_text(rows, separator):
    """A row that is a string is a line of prose, and is written as it stands."""
    widths = [
        max(len(str(row[k])) for row in rows if isinstance(row, list) and k < len(row))
        for k in range(max(len(row) for row in rows if isinstance(row, list)))
    ]
    out = io.StringIO()
    for row in rows:
        if isinstance(row, str):
            out.write(row + "\n")
        elif separator == ALIGNED:
            out.write(
                "  ".join(str(cell).ljust(width) for cell, width in zip(row, widths, strict=False)).rstrip()
                + "\n"
            )
        else:
            csv.writer(out, delimiter=separator, lineterminator="\n").writerow(row)
    return out.getvalue()


def written(rows, separator=",", name="table.csv"):
    Path(name).write_text(as_text(rows, separator), "utf-8")
    return name


def flows_of(problem):
    names, values = problem.departments, problem.flow.tolist()
    return {(a, b): values[i][j] for i, a in enumerate(names) for j, b in enumerate(names) if values[i][j]}


def outcome(**given):
    """The problem, or None, and the warnings or the refusal."""
    notes = []
    try:
        problem = load(**given, notify=notes.append)
    except InputError as error:
        return None, str(error)
    return problem, " ".join(note for note in notes if "warning: " in note)


def with_each_advice(given, message):
    """The inputs with each piece of advice in a message, pasted as it stands."""
    for advice in re.findall(r"(?:Give|, or) (--.+?) to ", message):
        changed, words = dict(given), shlex.split(re.sub(r"(--\w+)=", r"\1 ", advice))
        while words:
            name = words.pop(0).removeprefix("--").replace("-", "_")
            value = words.pop(0) if words and not words[0].startswith("--") else True
            changed[name] = [*changed.get(name, []), value] if name in ("skip", "keep", "column") else value
        yield changed
