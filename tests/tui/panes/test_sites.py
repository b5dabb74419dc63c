"""The app on a site: from areas to a drawing, and back into the files."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from driving import running
from roomswap import Shape, load
from roomswap.files import samples
from site_checks import faults_of, slow_site_cost
from terminal import Terminal

SHOP = {"flow": "machine-shop-loads.csv", "departments": "machine-shop-areas.csv"}


@pytest.fixture(autouse=True)
def tables():
    for name in SHOP.values():
        shutil.copy(samples.FOLDER / name, ".")


def sound_blocks(app):
    site = app.session.problem
    blocks = site.blocks_of(app.session.stepper.assignment)
    assert not faults_of(site, blocks)
    assert app.session.stepper.cost == pytest.approx(slow_site_cost(site, blocks))
    return blocks


def test_the_manuals_way_from_areas_to_a_drawing():
    with Terminal(*(f"--{kind}={name}" for kind, name in SHOP.items())) as terminal:
        for words, keys in [
            ("[S]ite 40x25", "\r"),
            ("site of 40 × 25", "@\r40x24\r"),
            ("site of 40 × 24", "s"),
            ("step 1", "w\r\r"),
        ]:
            terminal.expect(words)
            terminal.send(keys)
        terminal.expect("Wrote")
    assert "a site of 40 × 24" in next(Path().glob("*.html")).read_text()


@pytest.mark.parametrize("size", [(80, 24), (160, 50)])
async def test_steps_a_search_and_undo_keep_every_shape(size):
    async with running(sample="machine-shop", size=size) as app:
        today = sound_blocks(app)
        assert "▶+" in app.text and "Distance" not in app.text.splitlines()[1]
        await app.keys("s", "P")
        assert sound_blocks(app) != today and "Assembly" in app.text
        stepped = app.session.stepper.cost
        await app.keys("f")
        await app.until(lambda: not app.main.busy)
        assert sound_blocks(app) and app.session.stepper.cost < stepped
        await app.keys("u", "u")
        assert sound_blocks(app) == today


async def test_an_edited_shape_goes_back_into_its_cell_and_the_rest_into_a_toml():
    before = Path(SHOP["departments"]).read_text()
    async with running(**SHOP, site="40x24") as app:
        await app.keys("U", "down", "'125'", "enter", "ctrl+s", "enter")
        assert Path(SHOP["departments"]).read_text() == before.replace("store,120", "store,125")
        await app.keys("escape", "s")
        await app.command("Save as")
        await app.keys("'shop.toml'", "enter")
        again = load("shop.toml")
        assert again.blocks_of(again.start) == sound_blocks(app) and again.shapes[1] == Shape(125, 3)


async def test_a_shape_that_cannot_fit_changes_nothing():
    async with running(sample="machine-shop") as app:
        await app.keys("U", "down", "'500'", "enter")
        assert "need an area of 1,271" in app.text and app.session.problem.shapes[1].area == 120


async def test_typed_areas_lead_to_a_site():
    async with running() as app:
        await app.keys("N", "'Lab, Ward, Shop'", "tab", "tab", "'20 30 10'", "enter", "'10x6'", "enter")
        await app.keys("5", "enter")
        assert [block.width * block.depth for block in sound_blocks(app).values()] == pytest.approx(
            [20, 30, 10]
        )
        assert app.session.problem.size == (10, 6) and app.session.stepper.cost > 0


async def test_rooms_become_a_site_and_undo_brings_them_back_under_any_pane():
    async with running(sample="workshop") as app:
        before = app.session.draft
        for pane in "DUMP":
            await app.keys(pane, "@", "'A site'", "enter", "enter")
            assert sound_blocks(app) and "Ratio" in app.text
            await app.keys("ctrl+z")
            assert app.session.draft == before and "Ratio" not in app.text


async def test_a_layout_becomes_todays():
    async with running(**SHOP, site="40x24") as app:
        await app.keys("s")
        blocks = sound_blocks(app)
        await app.command("Make this layout today")
        site = app.session.problem
        assert site.has_today
        for same in (site.blocks_of(site.today), sound_blocks(app)):
            assert np.allclose(list(same.values()), list(blocks.values()), rtol=1e-9)


@pytest.mark.parametrize("key", "p#eXDB")
async def test_what_needs_rooms_is_refused(key):
    async with running(sample="machine-shop") as app:
        await app.keys(key)
        assert "A site has no rooms" in app.text and not app.session.unsaved


async def test_the_lesson_shows_centres_in_place_of_the_correction():
    async with running(sample="machine-shop", size=(140, 40)) as app:
        await app.keys("L")
        seen = []
        while not app.session.stepper.history:
            seen.append(app.text)
            await app.keys("space")
            assert len(seen) < 20
        assert any("Centres" in text for text in seen) and any("not apply" in text for text in seen)


async def test_a_new_row_with_its_lengths_begins_among_the_trips():
    async with running() as app:
        await app.keys("N", "'A, B, C'", "tab", "tab", "'4 3 5'", "enter", "'row'", "enter", "7", "enter")
        assert app.session.problem.flow[0, 1] == 7 and app.session.problem.shapes[0] == Shape(length=4)


async def test_imported_sides_make_a_machine_of_an_area():
    Path("sides.csv").write_text("Machine,L (m),W (m)\nSaws,4,2\n")
    async with running(sample="machine-shop") as app:
        await app.import_("departments", "sides.csv")
        assert sorted(sound_blocks(app)["Saws"][2:]) == pytest.approx([2, 4])


async def test_no_swap_with_a_door_is_explained():
    async with running(sample="machine-shop", size=(140, 40)) as app:
        await app.keys("r")
        await app.until(lambda: not app.session.stepper.best())
        assert not app.session.stepper.objection(*app.session.pair)
        await app.keys("escape", "G", "K", "home")
        assert "There is no such swap: Goods in is a door" in app.text
