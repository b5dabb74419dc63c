import json
from pathlib import Path

import pytest

from helpers import FIXTURES, random_problem, same, slow_cost
from roomswap import InputError, Stepper, load, save
from roomswap.descent import descend
from roomswap.files import trails
from roomswap.formats import toml_file, toml_writer

SAVED = FIXTURES / "format-3.toml"


def trail_in(file, notes=None):
    draft = toml_file.loads(Path(file).read_text("utf-8"), file)
    return trails.of_draft(draft, draft.problem(), pytest.fail if notes is None else notes.append)


def test_format_3_opens_whole_and_is_written_the_same():
    trail = trail_in(SAVED)
    assert [step.label for step in trail.steps] == ["start", "Lab ⇄ Ward", "Shop → 4", "search"]
    assert [step.cost for step in trail.steps] == [24, 15, 24, 15] and trail.position == 2
    assert load(SAVED).start.tolist() == [1, 0, 3]
    draft = trails.into_draft(toml_file.loads(SAVED.read_text("utf-8"), SAVED), trail)
    assert toml_writer.dumps(draft) == SAVED.read_text("utf-8")


@pytest.mark.parametrize("seed", range(20))
def test_saved_swaps_come_back_with_their_layouts_and_costs(seed):
    problem = random_problem(seed)
    save("p.toml", problem, descend(problem))
    stepper, count = Stepper(problem), len(problem.departments)
    for step in trail_in("p.toml").steps:
        assert (step.places == stepper.places).all() and step.cost == same(
            slow_cost(problem, step.places[:count])
        )
        last = stepper.step()
    assert last is None


def test_departments_of_several_rooms_keep_their_steps(solve):
    steps = json.loads(solve("--sample", "workshop", "--method", "steps", "--json", "-o", "p.toml")[1])[
        "steps"
    ]
    assert [step.cost for step in trail_in("p.toml").steps[1:]] == pytest.approx(
        [step["cost"] for step in steps]
    )


def test_the_trace_of_a_saved_file_has_its_steps_and_the_method_still_begins_at_its_layout(solve):
    trace = solve("--sample", "paper-rooms", "--trace", "--json", "-o", "p.toml")[2].partition(
        "The trace is"
    )[0]
    _, out, again = solve("p.toml", "--trace", "--json")
    assert "Step 2: swap 3 and 4" in again and again == trace
    assert json.loads(out)["steps"] == [] and json.loads(out)["start_cost"] == pytest.approx(11 / 6)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('swap = ["1", "2"]', 'swap = ["1", "Attic"]'),
        ('[layout]\nLab = "2"\nWard = "1"', '[layout]\nLab = "1"\nWard = "2"'),
        ("[layout]", '[department]\nLab = { forbid = ["1"] }\n[layout]'),
    ],
)
def test_steps_that_a_change_by_hand_has_outdated_are_left_out_with_a_warning(old, new):
    text, notes = SAVED.read_text("utf-8").replace(old, new), []
    Path("p.toml").write_text(text, "utf-8")
    assert len(trail_in("p.toml", notes).steps) == 1 and "no longer fit" in str(notes[0])


@pytest.mark.parametrize(
    "steps",
    [
        "3",
        "[3]",
        '[{ swap = ["1", "2"] }]',
        "[{ layout = {} }, { swap = [1] }]",
        "[{ layout = {} }]\nsteps_back = 1",
    ],
)
def test_steps_of_the_wrong_form_are_refused(steps):
    with pytest.raises(InputError, match="steps"):
        toml_file.loads(f'format = 3\ndepartments = ["A"]\nrooms = ["1", "2"]\nsteps = {steps}', "p.toml")


def test_a_saved_swap_of_two_empty_rooms_is_left_out_with_a_warning():
    steps, notes = '[{ layout = { A = "1" } }, { swap = ["2", "3"] }]', []
    Path("p.toml").write_text(f'format = 3\ndepartments = ["A"]\nrooms = ["1", "2", "3"]\nsteps = {steps}')
    assert len(trail_in("p.toml", notes).steps) == 1 and "two empty rooms" in str(notes[0])
