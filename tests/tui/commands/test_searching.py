import json
import re
import signal

from driving import running
from terminal import Terminal


async def test_a_search_lands_as_one_undoable_step():
    async with running() as app:
        await app.keys("f")
        await app.until(lambda: "The search lowered the cost" in app.text)
        assert "cost 1.833" in app.text
        await app.keys("u")
        assert "cost 2.533" in app.text


async def test_a_small_search_goes_on_to_a_proof_that_holds_until_an_edit():
    async with running() as app:
        await app.keys("f")
        await app.until(lambda: "Proved: no layout is better." in app.main.controls.message)
        await app.keys("right")
        assert "Proved: no layout is better." in app.text and "Local optimum" not in app.text
        await app.keys("u")
        assert "Proved" not in app.text
        await app.keys("y", "'0.001'", "enter")
        assert "Proved" not in app.text


async def test_a_search_under_a_small_cap_goes_on_to_a_proof():
    async with running(sample="broadcast-45", max_moves=2) as app:
        await app.keys("f")
        await app.until(lambda: "Proved: no layout is better." in app.main.controls.message)
        assert app.session.stepper.cost == 7352


async def test_the_plan_and_the_cost_follow_a_search():
    async with running(sample="broadcast-45", size=(120, 40)) as app:
        await app.keys("P")
        assert app.on_colour("bright_yellow") == ["moved"]
        await app.keys(":", "'search for a minute'", "enter")
        await app.until(lambda: app.session.leading)
        text, cost = app.text, app.session.leading.cost
        assert cost == app.session.problem.cost(app.session.leading.places[:45]) < 8064
        assert (
            f"cost {cost:,}" in text
            and "best layout so far" in text
            and len(app.on_colour("bright_yellow")) > 5
        )
        await app.keys("enter")
        assert app.session.trail.position == 0
        await app.keys("f")
        await app.until(lambda: "A better layout may exist" in app.text)
        assert app.session.stepper.cost <= cost and "so far" not in app.text


async def test_a_stopped_search_lands_its_best():
    async with running(sample="broadcast-45", size=(120, 40)) as app:
        await app.keys(":", "'search for a minute'", "enter")
        await app.until(
            lambda: app.session.leading and app.session.reports and app.session.reports[-1].iterations
        )
        job = app.main.search.job
        await app.keys("f")
        await app.until(lambda: "The search lowered the cost" in app.text)
        assert app.session.trail.position == 1
        assert f"{job.outcome.iterations:,} swaps" in app.text


async def test_an_edit_drops_a_search():
    async with running() as app:
        await app.keys(":", "'search for a minute'", "enter")
        job = app.main.search.job
        await app.keys("5", "enter")
        await app.until(lambda: job.outcome and not app.main.search.job)
        assert "was dropped" in app.text and app.session.trail.position == 0


async def test_prove_is_in_the_palette():
    async with running() as app:
        await app.keys(":", "'prove'", "enter")
        await app.until(lambda: "no layout is better" in app.main.controls.message)
        assert "cost 1.833" in app.text


def test_ctrl_c_prints_the_best_so_far():
    with Terminal("solve", "--sample", "broadcast-45", "--seconds", "3600", "--json") as terminal:
        terminal.until(lambda: re.search("searching [1-9]", terminal.text))
        terminal.process.send_signal(signal.SIGINT)
        assert terminal.status() == 0
        answer = json.loads(terminal.raw[terminal.raw.index(b'{"cost"') :])
        assert answer["cost"] < answer["start_cost"]
