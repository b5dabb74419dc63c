"""The five laws of reading, each as a seeded property test over generated tables."""

import os
import random

import pytest

import quirks
from plain_tables import (
    ALIGNED,
    NOTES,
    PHRASES,
    TITLES,
    WORDS,
    as_matrix,
    flows_of,
    legs_of,
    outcome,
    pairs_among,
    with_each_advice,
    written,
)
from roomswap import Problem, load, save

SCALE = int(os.environ.get("ROOMSWAP_FUZZ", "1"))
GRID = "5x5"


def seeds(count):
    return pytest.mark.parametrize("seed", range(count * SCALE))


def random_routes(rng, names):
    """The first visits every name, so that each comes again."""
    visits = [
        rng.sample(names, len(names)),
        *(rng.sample(names, rng.randint(2, 4)) for _ in range(rng.randint(2, 4))),
    ]
    return list(zip(rng.sample(visits, len(visits)), rng.sample(range(11, 90, 3), len(visits)), strict=True))


# 1. What the user says decides.


@seeds(80)
def test_columns_that_flags_name_have_those_roles_whatever_the_table_looks_like(seed):
    rng = random.Random(seed)
    codes = [str(k) for k in rng.choice([range(1, 10), range(7001, 7010)])]
    names = rng.sample(rng.choice([WORDS, codes, WORDS + codes]), rng.randint(3, 6))
    flows = pairs_among(rng, names, rng.choice([None, 3, 4, 5]))
    headings = rng.sample(["Item 1", "Item 2", "Total", "Distance", "Seen", "ID", "Mistä", "To", "From"], 5)
    others = rng.randint(0, 2)
    entries = [
        [*pair, trips, rng.choice([0, trips, k + 1]), rng.choice(names)]
        for k, (pair, trips) in enumerate(flows.items())
    ]
    order, has_header = rng.sample(range(3 + others), 3 + others), rng.random() < 0.7
    rows = [[row[k] for k in order] for row in ([headings] if has_header else []) + entries]
    handles = [headings[k] if has_header and seed % 4 else "ABCDE"[order.index(k)] for k in range(3)]
    flags = [f"{role}={handle}" for role, handle in zip(("from", "to", "flow"), handles, strict=True)]
    problem, message = outcome(flow=written(rows, rng.choice(",;\t")), column=flags, grid=GRID)
    assert problem and flows_of(problem) == flows, message


@seeds(30)
def test_the_amounts_alone_may_be_named_wherever_they_stand(seed):
    rng = random.Random(seed)
    flows = pairs_among(rng, rng.sample(rng.choice([WORDS, list("1234567")]), rng.randint(3, 6)))
    rows = [["Item 1", "Item 2"], *map(list, flows)]
    for row, cell in zip(rows, ["Affinity", *flows.values()], strict=True):
        row.insert(seed % 3, cell)
    assert flows_of(load(flow=written(rows), column="flow=Affinity", grid=GRID)) == flows


@seeds(45)
def test_a_skipped_stop_is_passed_by_in_every_form_of_routes(seed):
    rng = random.Random(seed)
    names = rng.sample(WORDS, 5)
    routes, gone = random_routes(rng, names), rng.choice(names)
    rows = [
        [f"{' -> '.join(stops)}: {volume}" for stops, volume in routes] + [[]],
        [[*stops, volume] for stops, volume in routes],
        [
            ["Part", "Volume", *(f"Step {k}" for k in range(1, 6))],
            *([f"P{k}", volume, *stops] for k, (stops, volume) in enumerate(routes)),
        ],
        [["Route", "Trips"], *(["-".join(stops), volume] for stops, volume in routes)],
        [
            ["Part", "Seq", "Machine", "Qty"],
            *(
                [f"P{k}", n + 1, stop, volume]
                for k, (stops, volume) in enumerate(routes)
                for n, stop in enumerate(stops)
            ),
        ],
    ][seed % 5]
    expected = legs_of(([stop for stop in stops if stop != gone], volume) for stops, volume in routes)
    problem, message = outcome(routes=written(rows), skip=gone, grid=GRID)
    assert problem and flows_of(problem) == expected and not message, message


@seeds(30)
def test_a_name_that_is_kept_stays_though_it_adds_up_the_others(seed):
    rng = random.Random(seed)
    names, sink = rng.sample(WORDS, rng.randint(3, 6)), rng.choice(["Exit", "Total", "Area"])
    flows = pairs_among(rng, names, 99)
    flows |= {(a, sink): sum(flows.get((a, b), 0) for b in names) for a in names}
    rows = (
        as_matrix([*names, sink], flows)[:-1]
        if seed % 2
        else [["From", "To", "Trips"], *([*pair, trips] for pair, trips in flows.items())]
    )
    problem, message = outcome(flow=written(rows), keep=sink, grid=GRID)
    assert problem and flows_of(problem) == flows and not message, message


# 2. A line that is shaped like the data is data.


@seeds(200)
def test_titles_and_notes_go_and_every_entry_stays(seed):
    rng = random.Random(seed)
    separator, kind = rng.choice([",", ";", "\t", " ", ALIGNED, ALIGNED]), "flow"
    names = rng.sample(WORDS, rng.randint(4, 6))
    flows = pairs_among(rng, names)
    if seed % 3 == 0:
        # The only names with spaces stand in the first and the last row.
        first, last = rng.sample(PHRASES, 2)
        flows = {(first, names[0]): 3} | flows | {(names[1], last): 4}
        rows = [["From", "To", "Trips"]] * rng.randint(0, 1) + [
            [*pair, trips] for pair, trips in flows.items()
        ]
    elif seed % 3 == 1:
        rows = as_matrix(names, flows, "From/To")
    else:
        routes, kind = random_routes(rng, names), "routes"
        flows, rows = legs_of(routes), [[*stops, volume] for stops, volume in routes]
    if seed % 3 != 1 and rng.random() < 0.3:
        rows.insert(-1, "")
    title = [rng.choice(TITLES), *[""] * rng.randint(0, 1)] * rng.randint(0, 1)
    note = ["", rng.choice(NOTES)] * rng.randint(0, 1)
    name = written([*title, *rows, *note], separator, rng.choice(["t.csv", "t.txt"]))
    problem, message = outcome(**{kind: name}, grid=GRID)
    assert problem and flows_of(problem) == flows, message


@seeds(30)
def test_a_short_route_without_a_volume_is_no_note(seed):
    rng = random.Random(seed)
    routes = [stops for stops, _ in random_routes(rng, rng.sample(WORDS, 5))]
    routes.append(rng.sample(routes[0], 2))
    rows = [["-".join(stops)] for stops in routes] if seed % 2 else list(routes)
    rows.insert(-1, "")
    assert flows_of(load(routes=written(rows), grid=GRID)) == legs_of((stops, 1) for stops in routes)


@seeds(20)
def test_a_reading_that_would_leave_out_most_of_a_file_is_refused(seed):
    rng = random.Random(seed)
    table = [[a, b, trips] for (a, b), trips in pairs_among(rng, WORDS[:3], 3).items()]
    others = [
        f"{word}{rng.choice([': ', ' = '])}{rng.randint(1, 99)}"
        for word in rng.sample(WORDS, rng.randint(5, 9))
    ]
    problem, message = outcome(flow=written(table + others if seed % 2 else others + table), grid=GRID)
    assert problem is None and "table.csv" in message


# 3. The separator gives the most even rows and the plainest cells.


@seeds(150)
def test_other_separators_inside_cells_change_nothing(seed):
    rng = random.Random(seed)
    separator = rng.choice([",", ";", "\t", "|"])
    names = rng.sample(rng.choice([WORDS, PHRASES, [str(101 + k) for k in range(9)]]), rng.randint(3, 6))
    flows = pairs_among(rng, names, rng.choice([4, 30]))
    inner = rng.choice([sign for sign in (",", ";", "|", " ", ", ") if sign[0] != separator])
    modes = inner.join(rng.choice([["1", "2", "3"], ["walk", "lift"], ["a", "b", "c", "d"]]))
    rows = [["From", "To", "Trips", "Note"], *([*pair, trips, modes] for pair, trips in flows.items())]
    rows = [rng.choice(TITLES)] * rng.randint(0, 1) + rows
    problem, message = outcome(flow=written(rows, separator, rng.choice(["t.csv", "t.txt"])), grid=GRID)
    assert problem and flows_of(problem) == flows, message


@seeds(40)
def test_a_space_never_wins_over_a_comma_that_stands_in_every_line(seed):
    rng = random.Random(seed)
    stem = rng.choice(["Dept", "Work cell", "Bay 2 row"])
    areas = {f"{stem} {k + 1}": rng.randint(1, 900) for k in range(rng.randint(2, 9))}
    flow = written(as_matrix(list(areas), {}), name="flow.csv")
    has_header = rng.random() < 0.5
    rows = [rng.choice([["Department", "Area"], ["Name of department", "Area in m2"]])] * has_header + list(
        map(list, areas.items())
    )
    name = written(rows, ",", rng.choice(["t.csv", "t.txt"]) if has_header else "t.csv")
    assert load(flow=flow, departments=name, grid=GRID).rules.department_sizes == areas


# 4. Arithmetic is evidence only where chance is unlikely.


def with_a_summary(rng, size, values, summary):
    names = rng.sample(WORDS, size)
    flows = {(a, b): rng.choice(values) for a in names for b in names if a != b}
    summaries = {(a, "Utgång"): summary([flows[a, b] for b in names if b != a]) for a in names}
    rows = as_matrix([*names, "Utgång"], flows | summaries)[:-1]
    return flows, flows | summaries, rows


@seeds(60)
def test_a_few_small_numbers_that_fit_are_a_warning_that_a_flag_settles(seed):
    rng = random.Random(seed)
    summary, values = rng.choice([(min, range(1, 10)), (max, range(1, 10)), (sum, (1, 2)), (sum, (10, 20))])
    without, with_it, rows = with_a_summary(rng, 3, values, summary)
    given = {
        "flow": written(rows if seed % 2 else [list(line) for line in zip(*rows, strict=True)]),
        "grid": GRID,
    }
    if not seed % 2:
        without, with_it = ({(b, a): trips for (a, b), trips in each.items()} for each in (without, with_it))
    _, message = outcome(**given)
    assert "Utgång" in message
    settled = [outcome(**changed) for changed in with_each_advice(given, message)]
    assert all(
        flows in [flows_of(problem) for problem, warning in settled if not warning]
        for flows in (without, with_it)
    )


@seeds(30)
def test_many_varied_numbers_that_fit_are_a_proof(seed):
    rng = random.Random(seed)
    without, _, rows = with_a_summary(rng, 8, range(11, 900), rng.choice([min, max, sum]))
    problem, message = outcome(flow=written(rows), grid=GRID)
    assert flows_of(problem) == without and not message


# 5. What roomswap writes it reads back, and its advice leads to a right reading.

NAME_SETS = [
    [f"Dept {k}" for k in range(1, 10)],
    [f"Work cell {k}" for k in range(1, 10)],
    ["a", "A", "b", "B", "x", "X", "é", "É", "e"],
    ["Lab, north", "Lab; south", "a|b", "1 500", "1,5", "Lab:", "Area", "Total", "Picking"],
    ["department", "room", "Rooms", "From", "To", "yes", "-", "0", "Packing"],
    ["# 1", "// 2", "% 3", '"', "'", "=1+1", "A -> B", "2024-01-02", "sep=;"],
    [str(k) for k in range(9, 0, -1)],
]


@seeds(70)
def test_what_roomswap_writes_reads_back_with_any_names(seed):
    rng = random.Random(seed)
    departments, rooms = (
        rng.sample(NAME_SETS[seed % 7], rng.randint(2, 4)),
        rng.sample(rng.choice(NAME_SETS), 9),
    )
    counts = [rng.randint(1, 2) if seed % 2 else 1 for _ in departments]
    problem = Problem(
        [[rng.randint(0, 3) for _ in departments] for _ in departments],
        [[abs(a - b) for a in range(9)] for b in range(9)],
        departments,
        rooms,
        start=rng.sample(range(9), sum(counts)),
        room_counts=counts,
    )
    workbook = ["p.xlsx"] * (seed % 5 == 0)
    for name in ("p.flow.csv", "p.distance.csv", "p.csv", "p.toml", *workbook):
        save(name, problem)
    for given in [
        {"flow": "p.flow.csv", "distance": "p.distance.csv", "start": "p.csv"},
        *({"file": name} for name in ["p.toml", *workbook]),
    ]:
        again, message = outcome(**given)
        assert again and (again.departments, again.rooms) == (problem.departments, problem.rooms), message
        assert (again.flow.tolist(), again.distance.tolist()) == (
            problem.flow.tolist(),
            problem.distance.tolist(),
        )
        assert again.rooms_of(again.start) == problem.rooms_of(problem.start)


@seeds(140)
def test_no_advice_leads_back_to_itself_or_to_a_dead_end(seed):
    case = quirks.dressed(seed)
    given = quirks.inputs_for(case)
    problem, message = outcome(**given)
    for changed in with_each_advice(given, message) if case.truth is not None else ():
        after, next_message = outcome(**changed)
        assert next_message != message
        assert after or not problem or " Give --" in next_message, (changed, next_message)


@seeds(40)
def test_advice_on_blocks_of_different_shape_never_joins_them(seed):
    rng = random.Random(seed)
    flows = pairs_among(rng, ["1", "2", "3", "4"], rng.randint(5, 9))
    first = [[*pair, trips, trips + 0.5] for pair, trips in flows.items()]
    second = [[rng.randint(11, 19) for _ in range(3)] for _ in range(rng.randint(3, 6))]
    rows = [[3], [2], ""] * rng.randint(0, 1) + [*first, "", *second]
    tried, readings = [{"flow": written(rows, rng.choice(" ,")), "grid": GRID}], []
    for given in tried:
        problem, message = outcome(**given)
        tried += list(with_each_advice(given, message)) if len(tried) < 40 else []
        readings += [flows_of(problem)] if problem else []
    assert flows in readings
    assert not any(
        {len(name) for pair in reading for name in pair} == {1, 2} and ("1", "2") in reading
        for reading in readings
    )
