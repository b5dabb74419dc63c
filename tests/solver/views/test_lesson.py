import re
from collections import Counter
from itertools import combinations, permutations

import numpy as np
import pytest

from helpers import fresh_tables, random_parts, same
from roomswap import Problem, Rules, Stepper, load
from roomswap.views.lesson import practice
from roomswap.views.lesson.all_starts import AllStarts
from roomswap.views.lesson.sheet import EDGE
from roomswap.views.lesson.stages import PaperLesson


def table(lesson, stage, key):
    """The numbers as they are shown."""
    sheet = next(sheet for sheet in lesson.stages[stage]().sheets if sheet.key == key)
    return [
        [float(sheet.text(i, j).lstrip("▶▷×=")) for j in sheet.columns if sheet.holds(i, j)]
        for i in sheet.rows
    ]


def test_the_papers_example_has_the_papers_numbers():
    stepper = Stepper(load(sample="paper-rooms"))
    lesson = PaperLesson(stepper)
    assert table(lesson, "T", "T")[3] == [0.83, 0.83, 0.67, 1.74, 1.41]
    assert table(lesson, "F", "F")[3] == [1.41, 1.5, 1.17, 1.74, 1.41]
    assert (table(lesson, "Sums", "now")[0][3], table(lesson, "Sums", "after")[0][3]) == (1.37, 1)
    assert table(lesson, "Gains", "gain") == [
        [0.12, -0.12, 0.33, 0.37],
        [-0.04, 0.37, 0.33],
        [0.21, 0.12],
        [0.29],
    ]
    assert table(lesson, "Vectors", "a") == [[0], [-0.17], [0.5], [0.33], [0]]
    assert table(lesson, "Vectors", "b") == [[-1], [-0.73], [0], [0.73], [1]]
    assert table(lesson, "Correct T", "corrected")[2] == [1.37, 1.87, 1, 0.5, 0.5]
    assert "n² + 4n = 45, where P S takes n³ = 125" in lesson.stages["Correct U"]().footnote
    stepper.run()
    assert PaperLesson(stepper).stages["End"]().sentence.endswith("1 ⇄ 3, 2 ⇄ 5.")


@pytest.mark.parametrize("seed", range(40))
def test_the_corrected_tables_are_those_of_a_full_product(seed):
    problem = Problem(**random_parts(seed))
    stepper = Stepper(problem)
    while (lesson := PaperLesson(stepper)).pair:
        stages = {"T": "Exchange", "S": "Exchange", "U": "Correct U"}
        shown = {letter: table(lesson, stage, f"new {letter}") for letter, stage in stages.items()}
        assert stepper.step()[:2] == lesson.pair
        for letter, expected in fresh_tables(problem, stepper.places).items():
            assert np.allclose(shown[letter], expected.astype(float), rtol=1e-12, atol=0.00501)
    assert stepper.cost == same(problem.cost(stepper.assignment))


def sums_in(text):
    """Each "arithmetic = number" in a text, as the two values."""
    plain = re.sub(r" from \d+ more| for being in that room|, wh(ere|ich).*", "", text)
    sides = plain.replace("×", "*").replace("−", "-").split(" = ")
    if len(sides) > 2 and re.fullmatch(r"[-+*/()\d. ]+", sides[-2]):
        yield eval(sides[-2]), float(sides[-1])


@pytest.mark.parametrize("seed", range(0, 60, 5))
def test_the_arithmetic_of_every_cell_comes_to_its_number(seed):
    problem, checked = Problem(**random_parts(seed, largest=9)), 0
    for build in PaperLesson(Stepper(problem)).stages.values():
        stage = build()
        sheets = {sheet.key: sheet for sheet in stage.sheets}
        assert sheets[stage.start].holds(*stage.cell)
        for sheet in stage.sheets:
            cells = [(i, j) for i in [EDGE, *sheet.rows] for j in [EDGE, *sheet.columns] if sheet.holds(i, j)]
            for cell in cells:
                arithmetic = sheet.arithmetic(*cell)
                texts = [arithmetic.text, *arithmetic.remarks]
                assert any(sheet.text(*cell).lstrip("▶▷×=+") in text for text in texts)
                for left, right in (pair for text in texts for pair in sums_in(text)):
                    assert left == right, texts
                    checked += 1
    assert checked


def test_U_falls_by_the_papers_beta():
    lesson = PaperLesson(Stepper(load(sample="paper-rooms")))
    # P[1,4] × (S[1,4] − S[5,4]) and P[5,2] × (S[5,2] − S[1,2]), which are (√3 − 1) / 3 and / 6.
    assert table(lesson, "Correct U", "β of r") == [[0], [0], [0], [0.24], [0]]
    assert table(lesson, "Correct U", "β of s") == [[0], [0.12], [0], [0], [0]]


def test_only_the_papers_own_tables_say_where_it_prints_other_gains():
    def notes(problem):
        stepper = Stepper(problem)
        yield PaperLesson(stepper).stages["Gains"]().footnote
        while stepper.step():
            yield PaperLesson(stepper).stages["Gains"]().footnote

    rooms, tour = load(sample="paper-rooms"), load(sample="paper-tour")
    printed = [re.findall(r"gain\((\d,\d)\) as (\S+),", note) for note in (*notes(rooms), *notes(tour))]
    assert printed == [
        [("1,2", "0.08")],
        [("3,5", "-0.33")],
        [("2,4", "-0.77"), ("4,5", "-0.35")],
        [("4,6", "-0.56")],
        [],
    ]
    assert not any(notes(Problem(rooms.flow * 2, rooms.distance)))


TRIPS = [[0, 2, 5, 3, 5], [0, 0, 0, 6, 9], [0, 0, 0, 3, 0], [0, 0, 0, 0, 8], [0] * 5]
IN_A_ROW = [[abs(a - b) for b in range(5)] for a in (0, 1, 2, 3, 4)]
UNEVEN = [[abs(a - b) for b in (0, 1, 3, 7, 8)] for a in (0, 1, 3, 7, 8)]


def plain_descent(problem, layout, movers):
    """By the cost of every swapped layout, with no tables."""
    while True:
        swapped = [[layout[{i: j, j: i}.get(k, k)] for k in range(5)] for i, j in combinations(movers, 2)]
        if problem.cost(best := min(swapped, key=problem.cost)) >= problem.cost(layout):
            return problem.cost(layout)
        layout = best


def tried(problem):
    starts = AllStarts(problem)
    while not starts.is_done:
        starts.advance()
    return starts


@pytest.mark.parametrize("is_pinned", [False, True])
def test_the_bars_are_the_ends_of_the_descent_from_every_start(is_pinned):
    problem = Problem(TRIPS, UNEVEN, rules=Rules(pins={"1": "1"} if is_pinned else {}))
    layouts = [layout for layout in permutations(range(5)) if layout[0] == 0 or not is_pinned]
    ends = Counter(plain_descent(problem, layout, range(is_pinned, 5)) for layout in layouts)
    starts = tried(problem)
    assert len(ends) > 1 and f"all {len(layouts)} starts" in starts.sentence()
    assert starts.bars(max(ends), 14) == [
        (str(cost), ends[cost] / len(layouts), cost == max(ends)) for cost in sorted(ends)
    ]


def test_more_rooms_give_a_sample_in_ranges_and_very_many_give_none():
    random = np.random.default_rng(0)
    starts = tried(Problem(*random.integers(0, 9, (2, 10, 10))))
    bars = starts.bars(0, 5)
    assert "200 random starts" in starts.sentence() and sum(bar.share for bar in bars) == pytest.approx(1)
    assert len(bars) <= 5 and bars[0] == ("0", 0, True)
    assert "too large" in tried(Problem(*np.ones((2, 300, 300), int))).sentence()


@pytest.mark.parametrize(
    ("typed", "is_right"), [("1.74", True), ("1.73", True), ("sqrt(3)/3 + 7/6", True), ("1.7", False)]
)
def test_an_answer_from_rounded_numbers_may_be_a_little_off(typed, is_right):
    present = PaperLesson(Stepper(load(sample="paper-rooms"))).present
    assert practice.of_number(present, present.table("T"), (3, 3), typed).is_right == is_right


@pytest.mark.parametrize("scale", [100, 100.5])
def test_an_answer_from_exact_numbers_must_be_exact(scale):
    present = PaperLesson(Stepper(Problem(np.array(TRIPS) * scale, IN_A_ROW))).present
    right = scale * (2 * 1 + 5 * 2 + 3 * 3 + 5 * 4)
    verdicts = [practice.of_number(present, present.table("T"), (0, 0), str(right + off)) for off in (0, 0.1)]
    assert [verdict.is_right for verdict in verdicts] == [True, False]


def test_a_picked_swap_is_right_if_none_saves_more():
    stepper = Stepper(load(sample="paper-rooms"))
    picks = [(0, 4), (1, 3), (0, 3), None]
    assert [practice.of_pair(PaperLesson(stepper).present, pair).is_right for pair in picks] == [1, 1, 0, 0]
    stepper.run()
    assert [practice.of_pair(PaperLesson(stepper).present, pair).is_right for pair in picks] == [0, 0, 0, 1]
