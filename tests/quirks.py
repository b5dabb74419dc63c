"""Known tables, dressed in the quirks of real files. Every heading is a random word, so no word can help."""

import csv
import random
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from forms import write_workbook

ALPHABETS = [("bdfgklmnprstvz", "aeiou"), ("бвгдклмнпрст", "аеиоу"), ("βγδκλμνπρστ", "αειου")]


@dataclass
class Case:
    """`truth` is what must come out. If it does not, a message must have one of `names`.

    Where `names` is empty, shape and arithmetic settle everything, and the result must be right.
    """

    rng: random.Random
    part: str = ""
    rows: list = field(default_factory=list)
    text: str = ""
    truth: object = None
    names: list = field(default_factory=list)
    quirks: list = field(default_factory=list)

    def __post_init__(self):
        self.alphabet, self.used = self.rng.choice(ALPHABETS), set()
        self.size = self.rng.randint(5, 8)
        self.departments = [self.word() for _ in range(self.size)]
        self.rooms = self.rng.choice(
            [
                [str(101 + k) for k in range(self.size)],
                [f"{1 + k // 4}.{[1, 2, 10, 11][k % 4]:02}" for k in range(self.size)],
                [self.word() for _ in range(self.size)],
            ]
        )

    def word(self):
        consonants, vowels = self.alphabet
        while True:
            word = "".join(self.rng.choice(consonants) + self.rng.choice(vowels) for _ in range(4)).title()
            if word[:4] not in self.used:
                self.used.add(word[:4])
                return word

    def has(self, quirk, odds=0.2):
        if found := self.rng.random() < odds:
            self.quirks.append(quirk)
        return found

    def doubtful(self, name=None):
        """A label that nothing explains."""
        self.names.append(name or self.word())
        return self.names[-1]

    def numbers(self, count, low=2, high=60):
        return [self.rng.randint(low, high) for _ in range(count)]

    def flows(self):
        n = self.size
        return [
            [
                0 if i == j or (self.rng.random() < 0.25 and (j - i) % n > 2) else self.rng.randint(2, 90)
                for j in range(n)
            ]
            for i in range(n)
        ]

    def distances(self):
        points = [(x, self.rng.randint(0, 30)) for x in self.rng.sample(range(0, 60, 5), self.size)]
        return [[abs(a - c) + abs(b - d) for c, d in points] for a, b in points]

    def add_column(self, place, cells):
        for row, cell in zip(self.rows, [*cells, *[""] * len(self.rows)], strict=False):
            row.insert(len(row) if place is None else place, cell)

    def surround(self):
        """Titles, notes and a second table."""
        if self.has("second table", 0.12):
            below = [[self.word(), *self.numbers(2)] for _ in range(3)]
            self.rows += [[], [self.word() for _ in range(3)], *below]
        elif self.has("note"):
            self.rows += [[], [f"{self.word()} {self.word()}"]]
        if self.has("title", 0.3):
            self.rows[:0] = [[f"{self.word()} {self.word()}"], *[[]] * self.has("gap", 0.5)]
        if self.has("margin", 0.15):
            self.rows = [["", *row] if row else [] for row in self.rows]

    def write(self):
        if self.text:
            Path("case.txt").write_text(self.text, "utf-8")
            return "case.txt"
        if self.has("workbook", 0.04):
            write_workbook(
                name := "case" + self.rng.choice([".xlsx", ".xls", ".ods"]), {self.word(): self.rows}
            )
            return name
        width = max(map(len, self.rows)) * self.has("padded", 0.5)
        with open("case.csv", "w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, delimiter=self.rng.choice(",;\t"))
            writer.writerows(row + [""] * (width - len(row)) for row in self.rows)
        return "case.csv"


def by_pair(names, values):
    return {(a, b): values[i][j] for i, a in enumerate(names) for j, b in enumerate(names) if values[i][j]}


def _summaries(case, values):
    label, n = case.word(), case.size
    summary = case.rng.choice(
        [sum, sum, lambda line: round(sum(line) / n, 2), lambda line: round(sum(line) / (n - 1), 1)]
    )
    edges = case.rng.choice(["row", "column", "both"])
    if edges != "row":
        case.add_column(None, [label, *map(summary, values)])
    if edges != "column":
        corner = [case.rng.choice(["", sum(map(sum, values)) if summary is sum else ""])] * (edges == "both")
        case.rows.append(
            [case.rng.choice([label, case.word()]), *map(summary, zip(*values, strict=True)), *corner]
        )


def matrix(case):
    case.part, n = case.rng.choice(["flow", "distance"]), case.size
    names, values = (
        (case.departments, case.flows()) if case.part == "flow" else (case.rooms, case.distances())
    )
    case.truth, cells = by_pair(names, values), [list(row) for row in values]
    unit = f" {case.word().lower()}" if case.has("unit", 0.08) else ""
    marks = ["-", "x", 0] + ([case.word(), "9999", "5M", "#DIV/0!", -1] if case.part == "distance" else [])
    mark = case.rng.choice([*marks, ""])
    for i in range(n):
        cells[i] = [
            mark if i == j else f"{cell}{unit}" if unit and cell else cell for j, cell in enumerate(cells[i])
        ]
    if not unit and case.part == "flow" and case.has("brackets", 0.06):
        cells[1][2], case.truth[names[1], names[2]] = f"({values[1][2]})", -values[1][2]
        values[1][2] *= -1
    if case.has("error value", 0.05):
        cells[0][1], case.truth = case.doubtful(case.rng.choice(["#N/A", "#REF!", "#WERT!"])), None
    case.rows = [
        [case.rng.choice(["", case.word()]), *names],
        *([name, *row] for name, row in zip(names, cells, strict=True)),
    ]
    if case.has("name twice", 0.04):
        case.rows[0][-1] = case.rows[-1][0] = case.doubtful(names[-2])
        case.truth = None
    elif names[2].isalpha() and case.has("slip", 0.08):
        case.rows[0][3] = case.doubtful(names[2][:3] + names[2][4:])
    if not unit and case.has("summaries", 0.45):
        _summaries(case, values)
    if case.has("other row", 0.1):
        case.rows.insert(case.rng.choice([1, len(case.rows)]), [case.doubtful(), *case.numbers(n)])
    elif case.has("other column", 0.1):
        case.add_column(case.rng.choice([1, None]), [case.doubtful(), *case.numbers(n)])
    elif case.has("codes", 0.3):
        codes = case.rng.choice(
            [range(1, n + 1), [f"{k:02}" for k in range(1, n + 1)], [f"K{k}" for k in range(n)]]
        )
        case.add_column(0, [case.word(), *codes])
    elif case.has("names last", 0.1) and names[0].isalpha():
        case.rows = [[*row[1:], *[""] * (len(case.rows[0]) - len(row)), row[0]] for row in case.rows]
    if case.has("sizes above", 0.08):
        case.rows.insert(0, [case.doubtful(), *case.numbers(n)])
    case.surround()


def bare_matrix(case):
    case.part, n = case.rng.choice(["flow", "distance"]), case.size
    values, names = case.flows() if case.part == "flow" else case.distances(), [str(k + 1) for k in range(n)]
    case.rows = [list(row) for row in values]
    if case.part == "distance" and case.has("diagonal"):
        mark = case.rng.choice(["M", "100M", case.word(), 99999])
        for k in range(n):
            case.rows[k][k] = mark
    elif case.has("names after", 0.3):
        case.add_column(None, names := case.departments)
    elif case.has("totals", 0.3):
        case.add_column(None, map(sum, values))
        case.rows.append([sum(column) for column in zip(*case.rows, strict=True)])
    elif case.has("count", 0.7):
        case.rows[:0] = [[n], *[case.numbers(n)] * case.has("sizes", 0.6)]
    case.truth = by_pair(names, values)
    if case.has("title"):
        case.rows.insert(0, [f"{case.word()} {case.word()}"])


def from_to_list(case):
    case.part = case.rng.choice(["flow", "distance"])
    names, values = (
        (case.departments, case.flows()) if case.part == "flow" else (case.rooms, case.distances())
    )
    case.truth, has_totals = by_pair(names, values), case.part == "flow" and case.has("subtotals", 0.35)
    label, form, unit = (
        case.word(),
        case.rng.randrange(4),
        " km" * (case.part == "distance" and case.has("unit")),
    )
    for i, start in enumerate(names):
        ends = [j for j in range(case.size) if values[i][j] and (case.part == "flow" or j < i)]
        case.rows += [[start, names[j], f"{values[i][j]}{unit}"] for j in ends]
        if has_totals:
            ends_of = [[start, label], [f"{label} {start}", ""], [start, f"{label} {start}"], ["", ""]][form]
            case.rows.append([*ends_of, sum(values[i])])
    if case.part == "flow" and case.has("grand total"):
        case.rows.append([case.word(), "", sum(map(sum, values))])
    if case.has("error value", 0.08):
        case.rows[0][2], case.truth = case.doubtful("#N/A"), None
    count, has_header = len(case.rows), not case.has("no header", 0.15)
    case.rows[:0] = [[case.word() for _ in range(3)]] * has_header
    if has_header and case.has("other numbers"):
        case.add_column(case.rng.choice([2, 3]), [case.doubtful(), *case.numbers(count)])
    elif (
        has_header
        and case.part == "flow"
        and not has_totals
        and count == len(case.truth or ())
        and case.has("no amounts", 0.15)
    ):
        case.rows, case.truth = [row[:2] for row in case.rows], dict.fromkeys(case.truth, 1)
    if case.has("kind first"):
        case.add_column(0, [case.word()] * has_header + [case.word()] * count)
    if has_header and case.has("codes", 0.3):
        first = case.rng.choice([1, 1000])
        case.add_column(0, [case.word(), *range(first, first + count)])
    case.surround()


def routes(case):
    case.part, rng, stem = "routes", case.rng, case.word()
    visits = [case.departments, *(rng.sample(case.departments, rng.randint(2, 4)) for _ in range(4))]
    visits[1][-1:] = [case.departments[0]] * (case.departments[0] not in visits[1]) or visits[1][-1:]
    volumes, labels = rng.sample(range(2, 90, 3), 5), [f"{case.word()} {k}" for k in range(5)]
    listed, case.truth = list(zip(labels, volumes, visits, strict=True)), {}
    for _, volume, stops in listed:
        for leg in pairwise(stops):
            case.truth[leg] = case.truth.get(leg, 0) + volume
    form = rng.choice(["text", "rows", "rows", "path", "operations"])
    case.quirks.append(form)
    if form == "text":
        is_labelled = case.has("labels", 0.5)
        lines = [
            f"{label + ': ' if is_labelled else ''}{' -> '.join(stops)}: {volume}"
            for label, volume, stops in listed
        ]
        if case.has("no colon", 0.4):
            lines[2] = " ".join(lines[2].rsplit(": ", 1))
        case.text = "\n".join([case.word()] * case.has("title") + lines)
        return
    if form == "rows":
        headings = [f"{stem} {k + 1}" for k in range(case.size)]
        if case.has("first stop", 0.3):
            headings = [case.word(), *headings[:-1]]
            if not {stops[0] for stops in visits} & {stop for stops in visits for stop in stops[1:]}:
                case.doubtful(headings[0])
        elif case.has("own words"):
            headings = [case.word() for _ in headings]
        grid = [headings, *([*stops, *[""] * (case.size - len(stops))] for stops in visits)]
        if headings[0] == f"{stem} 1" and case.has("falling"):
            grid = [row[::-1] for row in grid]
        case.rows = grid
        case.add_column(rng.choice([0, None]), [case.word(), *volumes])
        case.add_column(0, [case.word(), *labels])
    elif form == "path":
        joint = rng.choice(["-", " > ", " → ", ", "])
        case.rows = [
            [case.word() for _ in range(3)],
            *([label, joint.join(stops), volume] for label, volume, stops in listed),
        ]
    else:
        step, is_once = rng.choice([1, 10]), case.has("volume once")
        entries = [
            [label, step * (k + 1), stop, "" if is_once and k else volume]
            for label, volume, stops in listed
            for k, stop in enumerate(stops)
        ]
        if case.has("shuffled"):
            rng.shuffle(entries)
        order = rng.sample(range(4), 4)
        case.rows = [[case.word() for _ in order], *([entry[k] for k in order] for entry in entries)]
    if case.has("other numbers", 0.15):
        case.add_column(None, [case.doubtful(), *case.numbers(len(case.rows) - 1)])
    case.surround()


def sizes(case):
    case.part, n = "departments", case.size
    widths, lengths = case.numbers(n, 2, 6), case.numbers(n, 3, 9)
    areas = [width * length for width, length in zip(widths, lengths, strict=True)]
    case.truth = dict(zip(case.departments, areas, strict=True))
    case.rows = [[case.word(), case.word()], *map(list, case.truth.items())]
    if case.has("total"):
        case.rows.append([case.word(), sum(areas)])
    if case.has("sides", 0.4):
        for side in (widths, lengths):
            case.add_column(case.rng.choice([1, None]), [case.word(), *side])
    elif case.has("head count", 0.4):
        case.add_column(case.rng.choice([1, None]), [case.doubtful(), *case.numbers(n)])
    if case.has("unknown rule"):
        case.add_column(None, [case.doubtful(), "", case.rooms[3]])
    if case.has("codes"):
        case.add_column(0, [case.word(), *range(1, n + 1)])
    case.surround()


def today(case):
    case.part, n = "start", case.size
    case.truth = dict(zip(case.departments, case.rng.sample(case.rooms, n), strict=True))
    case.rows = [[case.word(), case.word()], *map(list, case.truth.items())]
    if case.has("rooms first"):
        case.rows = [row[::-1] for row in case.rows]
    if case.has("other rooms", 0.3):
        case.add_column(case.rng.choice([1, None]), [case.doubtful(), *case.rng.sample(case.rooms, n)])
    if case.has("other numbers"):
        case.add_column(case.rng.choice([1, None]), [case.word(), *case.numbers(n)])
    if case.has("codes"):
        case.add_column(0, [case.word(), *range(1, n + 1)])
    case.surround()


KINDS = [matrix, matrix, bare_matrix, from_to_list, routes, sizes, today]


def dressed(seed):
    case = Case(random.Random(seed))
    KINDS[seed % len(KINDS)](case)
    return case


def inputs_for(case):
    """The dressed table, and plain ones for the rest of the problem."""
    spare = [f"spare{k}" for k in range(12)]
    Path("rooms.csv").write_text(
        "Room,X,Y,Area\n" + "".join(f"{name},{k},0,999\n" for k, name in enumerate(case.rooms + spare)),
        "utf-8",
    )
    Path("flow.csv").write_text(
        "From,To,Trips\n" + "".join(f"{name},{name},1\n" for name in case.departments), "utf-8"
    )
    given = {"tour": True} if case.part == "distance" else {"rooms": "rooms.csv"}
    if case.part in ("departments", "start"):
        given["flow"] = "flow.csv"
    return given | {case.part: case.write()}
